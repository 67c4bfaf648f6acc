//! Invariants that strengthen an induction. Conjectures are dropped until those that are left hold initially and are
//! kept by every step (Houdini, of Flanagan and Leino), so it does no harm if some are wrong.

use actlang_lang::theories::causal::ValueAtom;
use actlang_lang::theories::formulas::{Evaluation, Life, Node, NodeId, Nodes, Reading, Slot, System, Valuation};
use actlang_lang::theories::transitions::Relation;
use itertools::Itertools;

use super::step_case::StepCase;
use crate::base::Failure;
use crate::bounded::SystemSolver;
use crate::search::heuristics::Work;

/// Each question to the solver takes a unit for each conjecture in it.
const WORK: usize = 2_000_000;

/// What may hold in every reachable state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Conjecture {
    /// They do not both hold.
    Exclusion([ValueAtom; 2]),
    Value(ValueAtom),
    Bound {
        variable: usize,
        relation: Relation,
        bound: i64,
    },
}

impl Conjecture {
    /// That each fluent keeps the value that it has in this `state`, or stays on one side of it or of zero.
    pub fn from_state(system: &System, state: &Valuation) -> Vec<Self> {
        let mut conjectures = Vec::new();
        for (variable, declared) in system.variables.iter().enumerate() {
            let bound = match state[variable].first() {
                _ if declared.is_auxiliary || declared.life == Life::Step => continue,
                Some(&Reading::Position(value)) => {
                    conjectures.push(Self::Value((variable, value)));
                    continue;
                }
                Some(&Reading::Integer(value)) => value,
                _ => 0,
            };
            let sides = [bound, 0].into_iter().dedup().cartesian_product([Relation::AtMost, Relation::AtLeast]);
            conjectures.extend(sides.map(|(bound, relation)| Self::Bound { variable, relation, bound }));
        }
        conjectures
    }

    pub fn formula(self, nodes: &mut Nodes, time: i32) -> NodeId {
        let mut holds = |(variable, value): ValueAtom| nodes.add(Node::Is(Slot { variable, time }, value));
        match self {
            Self::Value(atom) => holds(atom),
            Self::Exclusion(atoms) => {
                let atoms = atoms.map(holds);
                let both = nodes.all(atoms);
                nodes.not(both)
            }
            Self::Bound { variable, relation, bound } => {
                let value = nodes.add(Node::Of(Slot { variable, time }));
                let bound = nodes.number(bound);
                nodes.compare(value, relation, bound)
            }
        }
    }
}

/// Some of the `conjectures` that hold along every trajectory until it has reached a sought state. The histories of
/// `start` are the initial states.
pub fn proved(
    mut conjectures: Vec<Conjecture>,
    start: &mut SystemSolver,
    step_case: &StepCase,
) -> Result<Vec<Conjecture>, Failure> {
    let mut work = Work(WORK);
    keep_unrefuted(&mut conjectures, start, 0, &mut work)?;
    if !conjectures.is_empty() {
        keep_unrefuted(&mut conjectures, &mut step_case.before_sought()?, 1, &mut work)?;
    }
    Ok(conjectures)
}

/// Keeps those that hold in the `last` state of every history in whose earlier states they all do. If the `work` does not
/// suffice, it keeps none.
fn keep_unrefuted(
    conjectures: &mut Vec<Conjecture>,
    solver: &mut SystemSolver,
    last: i32,
    work: &mut Work,
) -> Result<(), Failure> {
    while !conjectures.is_empty() && work.spend(conjectures.len()).is_some() {
        let nodes = &mut solver.system.nodes;
        let mut at = |time| conjectures.iter().map(|conjecture| conjecture.formula(nodes, time)).collect_vec();
        let hypotheses = (0..last).flat_map(&mut at).collect_vec();
        let conclusions = at(last);
        let all_hold = nodes.all(conclusions.iter().copied());
        let some_fails = nodes.not(all_hold);
        let refuting = nodes.all(hypotheses.into_iter().chain([some_fails]));
        let Some(history) = solver.history(refuting, last as u32)? else { return Ok(()) };

        let mut evaluation = Evaluation::new(&solver.system, &history);
        let mut truths = conclusions.iter().map(|&conclusion| evaluation.truth(conclusion, 0));
        conjectures.retain(|_| truths.next() == Some(Some(true)));
        // The rounding of reals may hide which one fails.
        if conjectures.len() == conclusions.len() {
            break;
        }
    }
    conjectures.clear();
    Ok(())
}
