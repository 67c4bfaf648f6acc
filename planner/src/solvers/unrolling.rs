//! clingo on the completion of a finite theory, one step after another. The rules are ground already, so they
//! go straight to its solver.

use actlang_lang::theories::formulas::{Assertion, NodeId, Reading, System, Valuation};

use super::clingo::Clingo;
use super::rule_sink::RuleSink;
use super::rules::{Atoms, Rules};
use crate::base::Failure;

pub type Literal = clingo::SolverLiteral;

pub struct Unrolling {
    clingo: Clingo,
    atoms: Atoms<Literal>,
    /// How many have been given to the solver.
    states: u32,
}

impl Unrolling {
    pub fn new() -> Result<Self, Failure> {
        Ok(Self { clingo: Clingo::without_program(&[])?, atoms: Atoms::default(), states: 0 })
    }

    pub fn rules<'a>(&'a mut self, system: &'a System) -> Result<Rules<'a, clingo::Backend<'a>>, Failure> {
        Ok(Rules { backend: self.clingo.control().backend()?, system, atoms: &mut self.atoms })
    }

    /// False if the system is known to have no model at this and every later length.
    pub fn extend_to(&mut self, system: &System, length: u32) -> Result<bool, Failure> {
        self.extend_with(system, &system.assertions, length)
    }

    /// Likewise, with these in place of the system's assertions.
    pub fn extend_with(&mut self, system: &System, assertions: &[Assertion], length: u32) -> Result<bool, Failure> {
        for state in self.states..=length {
            if self.clingo.control().is_conflicting() {
                return Ok(false);
            }
            let mut rules = self.rules(system)?;
            rules.choose_values(state)?;
            rules.require_all(assertions, state)?;
        }
        self.states = length + 1;
        Ok(true)
    }

    /// Up to `limit` models of the present length in which `goal` holds at state 0.
    pub fn models(&mut self, system: &System, goal: NodeId, limit: usize) -> Result<Vec<Valuation>, Failure> {
        let goal = self.rules(system)?.literal(goal, 0)?;
        let models = self.assuming(&[goal], limit)?;
        // More steps only add constraints, so what is impossible now stays so.
        if models.is_empty() {
            self.rules(system)?.backend.forbid(&[goal])?;
        }
        Ok(models)
    }

    /// That a variable has the value at this position, at one of its times.
    pub fn atom(&self, variable: usize, time: usize, position: usize) -> Literal {
        self.atoms.values[variable][time][position]
    }

    pub fn assuming(&mut self, literals: &[Literal], limit: usize) -> Result<Vec<Valuation>, Failure> {
        self.clingo.assuming(literals, limit, |model| {
            let reading = |literals: &Vec<_>| {
                let position = literals.iter().position(|&literal| model.is_true(literal).unwrap_or(false));
                position.map(Reading::Position).ok_or_else(|| Failure::Unsound("a constant has no value".into()))
            };
            self.atoms.values.iter().map(|times| times.iter().map(reading).collect()).collect()
        })
    }
}
