//! One folder for each family of languages: which engines take it, its answers in the user's names, and its wording.

mod cplus;
mod defaults;
mod flux;
mod functional;
mod pddl;
pub mod transitions;

use actlang_lang::encoding::Refusal;
use actlang_lang::{Language, StatementId};

use crate::base::{Engine, Failure, Observer, Solution, Task};
use crate::bounded::verification::{Reachability, Verifier};
use crate::debug::Debugging;

/// The solvers of one language.
pub trait Backend: Sync {
    /// The one or two engines that `auto` runs at once.
    fn engines(&self, task: Task) -> Vec<Engine>;

    /// `engine` may be any. What it gives has been checked against the language's definition, where that can be done.
    fn solve(&self, task: Task, engine: Engine, observer: &mut dyn Observer) -> Result<Solution, Failure>;

    fn debug(&self, task: Task, _: &Debugging, _: &mut dyn Observer) -> Result<Solution, Failure> {
        Err(Refusal::new(format!("the debugger does not take {}", task.program.language.title())).into())
    }

    /// The one or two that `auto` runs at once.
    fn verifiers(&self, _: Task) -> Vec<Verifier> {
        [Engine::Search, Engine::Asp].map(Verifier::of).into()
    }

    /// Whether the states that are sought for the claim with this `source` can be reached. A witness has been checked
    /// against the language's definition.
    fn verify(
        &self,
        task: Task,
        _source: StatementId,
        _: Verifier,
        _: &mut dyn Observer,
    ) -> Result<Reachability, Failure> {
        Err(Refusal::new(format!("{} has no reachable states to verify", task.program.language.title())).into())
    }
}

pub fn backend(language: Language) -> &'static dyn Backend {
    match language {
        Language::B | Language::Bmv | Language::Defaults | Language::Al => transitions::BACKEND,
        Language::Prioritized => defaults::BACKEND,
        Language::Functional => functional::BACKEND,
        Language::Cplus | Language::Aspmt | Language::Bc | Language::BcPlus => cplus::BACKEND,
        Language::Pddl => pddl::BACKEND,
        Language::Flux => flux::BACKEND,
    }
}
