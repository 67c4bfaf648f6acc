//! The completion of causal laws as two ground programs: one for the initial states, and one for a step.

use std::collections::BTreeMap;

use actlang_lang::theories::causal::{Constant, Kind};
use actlang_lang::theories::formulas::{Life, System, Value};
use itertools::Itertools;

use super::{Atom, Conditions, idle_value};
use crate::base::Failure;
use crate::solvers::propagation::{Enumerator, GroundProgram, Literal};
use crate::solvers::rule_sink::RuleSink;
use crate::solvers::rules::{Atoms, Rules};

/// How many assignments the search for values that are never reached may take.
const REACHABILITY_WORK: usize = 10_000_000;

/// By constant and position in its domain. A constant that has no value at that time has no literals.
pub type Literals = Vec<Vec<Literal>>;

/// Its models are the initial states.
pub struct StartProgram {
    pub solver: Enumerator,
    pub state: Literals,
}

/// Its models in which a state holds `before` are the transitions from that state.
pub struct StepProgram {
    pub solver: Enumerator,
    pub before: Literals,
    pub actions: Literals,
    /// A rigid constant has the same literals as before.
    pub after: Literals,
    /// By the number of a step, what switches on the condition on it.
    pub switches: BTreeMap<u32, Literal>,
}

impl StartProgram {
    pub fn new(system: &System, conditions: &Conditions) -> Result<Self, Failure> {
        let mut atoms = Atoms::default();
        let mut rules = Rules { backend: GroundProgram::default(), system, atoms: &mut atoms };
        rules.choose_values(0)?;
        rules.require_all(&system.assertions, 0)?;
        rules.require(conditions.initial, 0, &[])?;
        let program = rules.backend;
        let state = literals(system, &atoms, |life| (life != Life::Step).then_some(0));
        Ok(Self { solver: Enumerator::new(program, &state.concat(), &[]), state })
    }

    /// By constant and value, false if no initial state has it.
    pub fn possible_values(&mut self) -> Vec<Vec<bool>> {
        let known = self.solver.consequences([]);
        let is_possible = |&literal: &Literal| known.is_some_and(|known| !known.is_false(literal));
        self.state.iter().map(|values| values.iter().map(is_possible).collect()).collect()
    }
}

impl StepProgram {
    /// Of two steps from a state, one whose actions are among those of the other is the earlier model.
    pub fn new(constants: &[Constant], system: &System, conditions: &Conditions) -> Result<Self, Failure> {
        let mut atoms = Atoms::default();
        let mut rules = Rules { backend: GroundProgram::default(), system, atoms: &mut atoms };
        rules.choose_values(0)?;
        rules.choose_values(1)?;
        rules.require_all(&system.assertions, 1)?;
        let switches = rules.backend.free_atoms(conditions.numbered.len())?;
        for (condition, &switch) in conditions.numbered.values().zip(&switches) {
            rules.require(condition.going_on, 0, &[switch])?;
        }
        let program = rules.backend;

        let before = literals(system, &atoms, |life| (life != Life::Step).then_some(0));
        let actions = literals(system, &atoms, |life| (life == Life::Step).then_some(0));
        let after = literals(system, &atoms, |life| (life != Life::Step).then_some(life.index(1)));
        let deciding_order = constants.iter().zip(&actions).sorted_by_key(|(constant, _)| rank(constant.kind));
        let choices =
            deciding_order.flat_map(|(constant, values)| values.get(usual_value(constant)).into_iter().chain(values));
        let projected = choices.chain(after.iter().flatten()).copied().collect_vec();
        let assumed = before.iter().flatten().chain(&switches).copied().collect_vec();
        let switches = conditions.numbered.keys().copied().zip(switches).collect();
        Ok(Self { solver: Enumerator::new(program, &projected, &assumed), before, actions, after, switches })
    }

    /// Rules out the values that propagation shows no history to reach from those that are `possible` at first. The
    /// laws about them then cost nothing, nor do those about constants that never change.
    pub fn drop_unreachable_values(&mut self, mut possible: Vec<Vec<bool>>) {
        let mut work = 0;
        while work < REACHABILITY_WORK {
            let values = self.before.iter().flatten().zip(possible.iter().flatten());
            let unreached =
                values.filter(|(_, is_possible)| !**is_possible).map(|(&literal, _)| !literal).collect_vec();
            let mut has_grown = false;
            if let Some(known) = self.solver.consequences(unreached.iter().copied()) {
                for (&literal, is_possible) in self.after.iter().flatten().zip(possible.iter_mut().flatten()) {
                    if !*is_possible && !known.is_false(literal) {
                        *is_possible = true;
                        has_grown = true;
                    }
                }
            }
            if !has_grown {
                return self.solver.restrict(unreached);
            }
            work += self.solver.work() + possible.iter().map(Vec::len).sum::<usize>();
        }
    }
}

/// The atoms among `literals` that some model of the `solver` may have.
pub fn possible_atoms(solver: &mut Enumerator, literals: &Literals) -> Vec<(Atom, Literal)> {
    let Some(known) = solver.consequences([]) else { return Vec::new() };
    let atoms = literals.iter().enumerate().flat_map(|(constant, values)| {
        values.iter().enumerate().map(move |(value, &literal)| (Atom { constant, value }, literal))
    });
    atoms.filter(|&(_, literal)| !known.is_false(literal)).collect()
}

/// The position of the value that an action constant has in most steps.
pub fn usual_value(action: &Constant) -> usize {
    idle_value(action).or(action.domain.position(&Value::integer(0))).unwrap_or(0)
}

/// What is chosen freely is decided first, and the rest mostly follows from it.
fn rank(kind: Kind) -> u8 {
    match kind {
        Kind::ExogenousAction => 0,
        Kind::Attribute => 1,
        Kind::Action | Kind::AbAction => 2,
        _ => 3,
    }
}

/// Those of each variable at the `time` that is given for its life.
fn literals(system: &System, atoms: &Atoms<Literal>, time: impl Fn(Life) -> Option<u32>) -> Literals {
    let variables = system.variables.iter().zip(&atoms.values);
    variables
        .map(|(variable, times)| time(variable.life).map_or(Vec::new(), |time| times[time as usize].clone()))
        .collect()
}
