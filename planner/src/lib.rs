//! Plans, models and answers to queries, by a search over states, by clingo or by Z3.
//!
//! Nothing here stops by itself on a hard problem, and clingo can abort: callers that need limits
//! run this in a process of its own.

mod base;
mod bounded;
pub mod debug;
mod languages;
mod released;
mod search;
mod solvers;
mod spaces;

use actlang_lang::syntax::annotations::StatedClaim;

pub use base::{
    Activity, AgentRun, Answer, Engine, ExecutedAction, Failure, Found, KnowledgeState, Length, Models, Notation,
    Objective, Observer, Plan, Plans, Progress, QueryAnswer, Question, RankingOutcome, Remark, Request, Solution, Task,
    Valuation, Value, Verdict,
};
pub use bounded::verification::{Proof, Reachability, Verifier};
use debug::Debugging;
use languages::backend;
#[doc(hidden)]
pub use released::*;

impl Task<'_> {
    /// The one or two engines that `auto` runs at once.
    pub fn engines(self) -> Vec<Engine> {
        backend(self.program.language).engines(self)
    }

    pub fn solve(self, engine: Engine, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        let mut solution = backend(self.program.language).solve(self, engine, observer)?;
        if let Found::Models(models) = &mut solution.found {
            models.may_be_more |= models.models.len() == self.request.limit;
        }
        if let (Found::Plans(plans), true, Engine::Search) = (&mut solution.found, self.request.is_any, engine) {
            (plans.shortest, plans.is_cheapest) = (false, false);
        }
        Ok(released::with_extra(solution))
    }

    /// The one or two ways of deciding `always`, `never` and `possible` that `auto` runs at once.
    pub fn verifiers(self) -> Vec<Verifier> {
        backend(self.program.language).verifiers(self)
    }

    /// Whether a state can be reached that breaks the `claim`, if that is `always` or `never`, or else shows it.
    /// Goals, bounds on the length, costs and preferences have no say.
    pub fn verify(
        self,
        claim: &StatedClaim,
        verifier: Verifier,
        observer: &mut dyn Observer,
    ) -> Result<Reachability, Failure> {
        let request = &Request { query: claim.query.clone(), is_any: false, limit: 1, ..self.request.clone() };
        backend(self.program.language).verify(Task { request, ..self }, claim.source, verifier, observer)
    }

    pub fn debug(self, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        // Reasons speak of the shortest plan.
        let request = &Request { is_any: false, ..self.request.clone() };
        backend(self.program.language).debug(Task { request, ..self }, debugging, observer).map(released::with_extra)
    }
}
