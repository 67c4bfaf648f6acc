//! One folder for each family of languages: which engines take it, its answers in the user's names, and its wording.

mod cplus;
mod defaults;
mod flux;
mod functional;
mod pddl;
pub mod transitions;

use actlang_lang::Language;
use actlang_lang::encoding::Refusal;

use crate::base::{Engine, Failure, Observer, Solution, Task};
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
