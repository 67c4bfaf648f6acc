//! clingo or Z3 on the completion of causal laws.

use std::cell::RefCell;
use std::rc::Rc;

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
    Smt(Rc<RefCell<Z3>>),
}

impl SystemSolver {
    /// It is Z3 for [`Engine::Smt`], and else clingo, for which all values must be listed.
    pub fn new(
        description: &Description,
        engine: Engine,
        request: &Request,
        observer: &mut dyn Observer,
    ) -> Result<Self, Failure> {
        let founding = if engine == Engine::Smt { Founding::Ranks } else { Founding::Definitions };
        Self::of_system(description.completion(founding).system, engine, request, observer)
    }

    /// Likewise, for a `system` that this `engine` takes.
    pub fn of_system(
        system: System,
        engine: Engine,
        request: &Request,
        observer: &mut dyn Observer,
    ) -> Result<Self, Failure> {
        let solver = match engine {
            Engine::Smt => Solver::Smt(Rc::new(Z3::start(request, observer)?.into())),
            _ => Solver::Asp(Unrolling::new()?),
        };
        Ok(Self { system, solver })
    }

    /// The same engine on another `system`. Z3 keeps nothing between questions, so one process serves both.
    pub fn sibling(&self, system: System) -> Result<Self, Failure> {
        let solver = match &self.solver {
            Solver::Smt(z3) => Solver::Smt(z3.clone()),
            Solver::Asp(_) => Solver::Asp(Unrolling::new()?),
        };
        Ok(Self { system, solver })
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
                let histories = z3.borrow_mut().models(&self.system, length, limit);
                self.system.assertions.truncate(laws);
                histories
            }
        }
    }
}
