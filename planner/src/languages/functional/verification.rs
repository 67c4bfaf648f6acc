//! `always`, `never` and `possible`: the plans of the program that has to pass through a sought state.

use actlang_lang::StatementId;
use actlang_lang::encoding::Refusal;
use actlang_lang::targets::asp::functional::{Mode, Translation};
use actlang_lang::theories::functional::Theory;

use super::Solver;
use crate::base::{Engine, Failure, Found, Observer, Plans, Progress, Task, Value};
use crate::bounded::verification::{Proof, Reachability, Verifier};
use crate::solvers::clingo::Clingo;
use crate::spaces::functional::{Window, Windows, overflow};

const LONGEST_INDUCTION: u32 = 3;
/// clingo is still to look for a witness, so the induction gives up soon.
const EFFORT: &str = "--solve-limit=50000";

pub fn verify(
    task: Task,
    source: StatementId,
    verifier: Verifier,
    observer: &mut dyn Observer,
) -> Result<Reachability, Failure> {
    let theory = &task.theory::<Theory>().seeking(task.program, source).map_err(Failure::Invalid)?;
    let solver = Solver { program: task.program, theory };
    if theory.entanglement().is_none()
        && Windows::new(task.program, theory).last_states(Window::default(), 1)?.is_empty()
    {
        return Ok(Reachability::Unreachable(Proof::NoInitialState));
    }
    let observer = &mut Unmarking { observer, task, source };
    let (solution, proof) = match verifier.engine {
        Engine::Smt => return Err(Refusal::new("the functional language has no translation to SMT").into()),
        Engine::Search => (solver.search(task.request, observer)?, Proof::Search),
        Engine::Asp
            if verifier.tries_induction
                && let Some(steps) = induction(theory)? =>
        {
            return Ok(Reachability::Unreachable(Proof::Induction { steps, invariants: 0 }));
        }
        Engine::Asp => (solver.plans(task.request, observer)?, Proof::SimplePaths),
    };
    match solution.found {
        Found::Plans(plans) => Ok(Reachability::Reached(unmarked(plans, task, source))),
        Found::Unsolvable => Ok(Reachability::Unreachable(proof)),
        _ => Err(Failure::Solver("there is neither a witness nor a proof within the bound".into())),
    }
}

/// The number of steps over which an induction shows that no sought state is reached.
fn induction(theory: &Theory) -> Result<Option<u32>, Failure> {
    let Some(later) = Translation::for_later_window(theory).filter(|_| theory.entanglement().is_none()) else {
        return Ok(None);
    };
    let first = Translation::for_window(theory, Mode::Whole) + "_first.\n";
    for steps in 0..=LONGEST_INDUCTION {
        if !rules_out(&first, steps)? {
            break;
        } else if steps > 0 && rules_out(&later, steps)? {
            return Ok(Some(steps));
        }
    }
    Ok(None)
}

/// Whether it is sure that no window of these `rules` has its first sought state after so many `steps`.
fn rules_out(rules: &str, steps: u32) -> Result<bool, Failure> {
    let mark = Theory::MARK;
    let text = format!(
        "{rules}time(0..{steps}). step(1..{steps}). query({steps}). _settled(0..{steps}-1).\n\
         :- holds({mark},true,T), T < {steps}.\n:- not holds({mark},true,{steps}).\n"
    );
    let mut clingo = Clingo::grounded(&text, &[EFFORT])?;
    Ok(overflow(&mut clingo)?.is_none() && clingo.models(1, |_| Ok(()))?.is_empty() && clingo.is_exhausted()?)
}

/// Up to the first sought state, and without the mark, which is the last fluent.
fn unmarked(mut plans: Plans, task: Task, source: StatementId) -> Plans {
    let mark = plans.fluents.len() - 1;
    plans.fluents.truncate(mark);
    plans.open.retain(|&fluent| fluent != mark);
    for plan in &mut plans.plans {
        let length = plan.states.iter().take_while(|state| state[mark] != Some(Value::Boolean(true))).count();
        plan.steps.truncate(length);
        plan.laws.truncate(length);
        plan.laws.iter_mut().for_each(|laws| laws.retain(|&law| law != task.program.head_span(source)));
        plan.states.truncate(length + 1);
        plan.states.iter_mut().for_each(|state| state.truncate(mark));
    }
    plans
}

/// Passes plans on as witnesses.
struct Unmarking<'a> {
    observer: &'a mut dyn Observer,
    task: Task<'a>,
    source: StatementId,
}

impl Observer for Unmarking<'_> {
    fn progress(&mut self, progress: Progress) {
        self.observer.progress(progress);
    }

    fn provisional(&mut self, plans: &dyn Fn() -> Plans) {
        self.observer.provisional(&|| unmarked(plans(), self.task, self.source));
    }

    fn lower_bound(&self) -> u32 {
        self.observer.lower_bound()
    }
}
