//! STRIPS operators: each action, split into the cases of its conditional effects.

use itertools::Itertools;

use super::mutexes::Mutexes;
use super::{Action, Bits, Effect, Literal, StripsTask, Work};
use crate::search::StepCost;

pub const MOST_OPERATORS: usize = 50_000;

/// All its literals are basic.
pub struct Operator {
    pub conditions: Vec<Literal>,
    /// The atoms that may be true where it applies.
    pub possible: Bits,
    /// Sorted; only those that may change something.
    pub effects: Vec<Literal>,
    pub cost: StepCost,
}

/// Gives nothing if there would be too many.
pub fn operators(task: &StripsTask, mutexes: &Mutexes, work: &mut Work) -> Option<Vec<Operator>> {
    let mut operators = Vec::new();
    for action in &task.actions {
        let mut cases = action
            .preconditions
            .iter()
            .filter_map(|precondition| Case::new(action, precondition, mutexes))
            .collect_vec();
        while let Some(mut case) = cases.pop() {
            work.spend(case.size())?;
            case.decide_effects(task);
            if case.fired.iter().any(|literal| task.fatal.contains(literal)) {
                continue;
            }
            match case.open_condition(task) {
                Some(condition) => {
                    let sides = [condition.complement(), condition];
                    cases.extend(sides.into_iter().filter_map(|side| case.assuming(side, mutexes)));
                }
                None => operators.extend(case.into_operator(task, action.cost)),
            }
            if operators.len() > MOST_OPERATORS {
                return None;
            }
        }
    }
    Some(operators)
}

/// An action under some assumptions about the state.
struct Case<'a> {
    assumptions: Assumptions,
    /// The literals of the effects whose conditions are known to hold.
    fired: Vec<Literal>,
    /// The effects of which that is not known yet.
    undecided: Vec<&'a Effect>,
}

struct Assumptions {
    literals: Vec<Literal>,
    /// The basic atoms that may be true with them.
    possible: Bits,
}

impl Assumptions {
    /// Whether `literal` holds, if that follows.
    fn truth(&self, literal: Literal, task: &StripsTask) -> Option<bool> {
        match self.literals.iter().find(|assumed| assumed.atom() == literal.atom()) {
            Some(&assumed) => Some(assumed == literal),
            None if task.is_basic(literal) && !self.possible.has(literal.atom()) => Some(!literal.value()),
            None => None,
        }
    }
}

impl<'a> Case<'a> {
    /// Gives nothing if `precondition` never holds.
    fn new(action: &'a Action, precondition: &[Literal], mutexes: &Mutexes) -> Option<Self> {
        let possible = mutexes.compatible(mutexes.reachable.clone(), precondition)?;
        let assumptions = Assumptions { literals: precondition.to_vec(), possible };
        Some(Self { assumptions, fired: Vec::new(), undecided: action.effects.iter().collect() })
    }

    /// Gives nothing if `literal` never holds in this case.
    fn assuming(&self, literal: Literal, mutexes: &Mutexes) -> Option<Self> {
        let possible = mutexes.compatible(self.assumptions.possible.clone(), &[literal])?;
        let assumptions = Assumptions { literals: [&self.assumptions.literals[..], &[literal]].concat(), possible };
        Some(Self { assumptions, fired: self.fired.clone(), undecided: self.undecided.clone() })
    }

    /// About the work of handling it.
    fn size(&self) -> usize {
        let Assumptions { literals, possible } = &self.assumptions;
        possible.0.len() + self.fired.len() + (1 + self.undecided.len()) * (4 + literals.len())
    }

    /// Drops the effects that cannot fire, and fires those that must.
    fn decide_effects(&mut self, task: &StripsTask) {
        let truth = |condition: &Literal| self.assumptions.truth(*condition, task);
        self.undecided.retain(|effect| effect.conditions.iter().all(|condition| truth(condition) != Some(false)));
        let must_fire = |effect: &mut &Effect| effect.conditions.iter().all(|condition| truth(condition).is_some());
        self.fired.extend(self.undecided.extract_if(.., must_fire).flat_map(|effect| &effect.literals));
    }

    /// A condition that keeps some effect undecided.
    fn open_condition(&self, task: &StripsTask) -> Option<Literal> {
        let mut conditions = self.undecided.iter().flat_map(|effect| &effect.conditions).copied();
        conditions.find(|&condition| self.assumptions.truth(condition, task).is_none())
    }

    /// Gives nothing if the effects contradict each other or change nothing.
    fn into_operator(self, task: &StripsTask, cost: StepCost) -> Option<Operator> {
        let mut effects = self.fired.into_iter().sorted().dedup().collect_vec();
        if effects.iter().tuple_windows().any(|(literal, next)| literal.atom() == next.atom()) {
            return None;
        }
        effects.retain(|&effect| self.assumptions.truth(effect, task) != Some(true));
        let Assumptions { literals: mut conditions, possible } = self.assumptions;
        conditions.retain(|&condition| task.is_basic(condition));
        (!effects.is_empty()).then_some(Operator { conditions, possible, effects, cost })
    }
}
