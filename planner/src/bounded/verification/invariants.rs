//! Invariants that strengthen an induction. Conjectures are dropped until those that are left hold initially and are
//! kept by every step (Houdini, of Flanagan and Leino), so it does no harm if some are wrong.

use actlang_lang::theories::causal::ValueAtom;
use actlang_lang::theories::formulas::{Evaluation, Life, Node, NodeId, Nodes, Reading, Slot, System, Valuation};
use actlang_lang::theories::transitions::Relation;
use itertools::Itertools;

use super::step_case::{StepCase, arising};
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

    pub fn formula(self, nodes: &mut Nodes) -> NodeId {
        let mut holds = |(variable, value): ValueAtom| nodes.add(Node::Is(Slot { variable, time: 0 }, value));
        match self {
            Self::Value(atom) => holds(atom),
            Self::Exclusion(atoms) => {
                let atoms = atoms.map(holds);
                let both = nodes.all(atoms);
                nodes.not(both)
            }
            Self::Bound { variable, relation, bound } => {
                let value = nodes.add(Node::Of(Slot { variable, time: 0 }));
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

/// Keeps those that hold in the `last` state, 0 or 1, of every history in whose earlier state they all do. If the `work` does not
/// suffice, it keeps none.
fn keep_unrefuted(
    conjectures: &mut Vec<Conjecture>,
    solver: &mut SystemSolver,
    last: u32,
    work: &mut Work,
) -> Result<(), Failure> {
    while !conjectures.is_empty() && work.spend(conjectures.len()).is_some() {
        let nodes = &mut solver.system.nodes;
        let formulas = conjectures.iter().map(|conjecture| conjecture.formula(nodes)).collect_vec();
        let failures = formulas.iter().map(|&formula| nodes.not(formula)).collect_vec();
        let mut refuting = nodes.any(failures);
        if last > 0 {
            let fails_after = arising(nodes, refuting, last);
            refuting = nodes.all(formulas.iter().copied().chain([fails_after]));
        }
        let Some(history) = solver.history(refuting, last)? else { return Ok(()) };

        let mut evaluation = Evaluation::new(&solver.system, &history);
        let mut truths = formulas.iter().map(|&formula| evaluation.truth(formula, last));
        conjectures.retain(|_| truths.next() == Some(Some(true)));
        // The rounding of reals may hide which one fails.
        if conjectures.len() == formulas.len() {
            break;
        }
    }
    conjectures.clear();
    Ok(())
}
