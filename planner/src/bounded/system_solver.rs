//! clingo or Z3 on the completion of causal laws.

use actlang_lang::theories::causal::{Description, Founding};
use actlang_lang::theories::formulas::{NodeId, System, Valuation, When};

use crate::base::{Engine, Failure, Observer, Request};
use crate::solvers::unrolling::Unrolling;
use crate::solvers::z3::Z3;

pub struct SystemSolver {
    /// The completion. Its nodes grow as goals are ground for more lengths.
    pub system: System,
    solver: Solver,
}

enum Solver {
    Asp(Unrolling),
    Smt(Z3),
}

impl SystemSolver {
    /// It is Z3 for [`Engine::Smt`], and else clingo, for which all values must be listed.
    pub fn new(description: &Description, engine: Engine, request: &Request, observer: &mut dyn Observer) -> Result<Self, Failure> {
        let (solver, founding) = match engine {
            Engine::Smt => (Solver::Smt(Z3::start(request, observer)?), Founding::Ranks),
            _ => (Solver::Asp(Unrolling::new()?), Founding::Definitions),
        };
        Ok(Self { system: description.completion(founding).system, solver })
    }

    /// As [`super::BoundedSolver::extend_to`].
    pub fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        match &mut self.solver {
            Solver::Asp(unrolling) => unrolling.extend_to(&self.system, length),
            Solver::Smt(_) => Ok(true),
        }
    }

    /// Up to `limit` histories of the latest `length` in which `goal` holds at state 0.
    pub fn histories(&mut self, goal: NodeId, length: u32, limit: usize) -> Result<Vec<Valuation>, Failure> {
        match &mut self.solver {
            Solver::Asp(unrolling) => unrolling.models(&self.system, goal, limit),
            Solver::Smt(z3) => {
                let laws = self.system.assertions.len();
                self.system.assert(When::At(0), goal, None);
                let histories = z3.models(&self.system, length, limit)?;
                self.system.assertions.truncate(laws);
                Ok(histories)
            }
        }
    }
}
