//! Which programs each question can be asked of.

use actlang_lang::encoding::Refusal;
use actlang_lang::theories::functional::{Kind, Theory};

use super::Debugger;
use crate::base::{Failure, Found, Observer, Solution, Task};
use crate::debug::{self, Debugging, Survey};

pub fn answer(task: Task, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
    let theory: &Theory = task.theory();
    if !theory.has_time() {
        return match debugging {
            Debugging::Survey(_) => Ok(Solution::from(Found::Survey(Survey::default()))
                .saying("a program without time has no states, so there is nothing deep to check")),
            _ => Err(Refusal::new("a program without time has models, not plans; use `actlang models`").into()),
        };
    }
    let debugger = Debugger { seeks_dead_ends: !matches!(debugging, Debugging::Diagram(_)), ..Debugger::new(task)? };
    match (debugging, theory.entanglement()) {
        (&Debugging::NoPlan { is_unsolvable }, _) => debugger.why_no_plan(task, is_unsolvable, observer),
        (Debugging::Validate(script), Some(_)) => debugger.validate_whole(script),
        (Debugging::Continue(script), Some(_)) => debugger.continue_whole(script),
        (_, Some((statement, how))) => {
            Err(Refusal::at(statement, format!("this needs the states one by one, but {how}")).into())
        }
        (Debugging::Why { fluent, .. }, None) if let Some(refusal) = refusal_of_attribute(&debugger, fluent) => {
            Err(refusal.into())
        }
        (_, None) => {
            let mut solution = debug::answer(&debugger, task, debugging, observer)?;
            debug::keep_chosen(&debugger, &mut solution.found)?;
            Ok(solution)
        }
    }
}

/// For what an engine has found.
pub fn keep_chosen(task: Task, mut solution: Solution) -> Result<Solution, Failure> {
    if solution.found.has_open_fluents() && task.theory::<Theory>().entanglement().is_none() {
        debug::keep_chosen(&Debugger::new(task)?, &mut solution.found)?;
    }
    Ok(solution)
}

/// If `asked` names an action or an attribute, which a state does not have.
fn refusal_of_attribute(debugger: &Debugger, asked: &str) -> Option<Refusal> {
    let theory = debugger.theory;
    let name = asked.split('(').next().unwrap_or_default().trim();
    let id = *debugger.windows.attributes.iter().find(|&&id| &*theory.function(id).name == name)?;
    let function = theory.function(id);
    let rule = theory.rules.iter().find(|rule| theory.defined_by(rule) == Some(id));
    let what = if function.kind == Kind::Action { "is an action" } else { "follows from the actions of a step" };
    let reason = format!("`{name}` {what}, and is no part of the state before it; ask about a fluent that it changes");
    Some(Refusal::at(rule.map_or(function.statement, |rule| rule.statement), reason))
}
