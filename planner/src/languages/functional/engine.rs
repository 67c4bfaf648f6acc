//! The engine `search`: a shortest plan from the space of states, or the proof that there is none once every state has
//! been seen.

use actlang_lang::encoding::Refusal;
use actlang_lang::theories::functional::Theory;

use super::Solver;
use super::answers::{self, Reader};
use super::plans::no_plan;
use crate::base::{Failure, Found, Length, Observer, Plans, Question, Request, Solution};
use crate::search::{self, Strategy, TieBreaking};
use crate::spaces::functional::{CompiledSpace, Origin, TOO_WIDE, Trajectory, WIDEST, Window, Windows, interpretation};

/// A transition takes about so many times as long to find as one in B.
const EXPENSE: usize = 10;

/// Why the search cannot take this request, if it cannot.
pub fn refusal(theory: &Theory, request: &Request) -> Option<Refusal> {
    if request.length.is_some() || request.limit > 1 {
        return Some(Refusal::new("the search finds one shortest plan of a functional program; use `--engine asp`"));
    }
    let (statement, how) = theory.entanglement()?;
    Some(Refusal::at(statement, format!("the search builds states one by one, but {how}; use `--engine asp`")))
}

impl Solver<'_> {
    pub(super) fn search(self, request: &Request, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        if let Some(refusal) = refusal(self.theory, request) {
            return Err(refusal.into());
        }
        let windows = Windows::new(self.program, self.theory);
        let starts = windows.last_states(Window::default(), WIDEST)?;
        match starts.len() {
            0 => return Ok(no_plan(Length::Shortest(None))),
            WIDEST => return Err(Refusal::new(TOO_WIDE).into()),
            _ => {}
        }
        let usual = Strategy::of(request);
        // Of equally short plans, the blind search then finds the one whose earliest steps have the fewest actions.
        let strategy = Strategy { ties: TieBreaking::FirstInFirstOut, warm_up: usual.warm_up / EXPENSE, ..usual };
        let question = Question { length: Length::Shortest(request.max_length), limit: 1 };
        let on_plan = &mut |observer: &mut dyn Observer, plan: Trajectory| {
            if let Ok(plans) = self.replayed(&windows, &plan) {
                observer.provisional(&|| plans.clone());
            }
        };
        let space = CompiledSpace::new(&windows, &starts);
        match search::plans(space, question, strategy, observer, CompiledSpace::trajectory, on_plan)?.first() {
            Some(plan) => Ok(Found::Plans(Plans { shortest: true, ..self.replayed(&windows, &plan)? }).into()),
            // Under a bound it says what clingo would, so that the answer does not depend on which is first.
            None => Ok(no_plan(question.length)),
        }
    }

    fn replayed(self, windows: &Windows, plan: &Trajectory) -> Result<Plans, Failure> {
        let ending = windows.ending(Origin { state: plan.last(), is_first: plan.steps.is_empty() })?;
        let ending = ending.ok_or_else(|| Failure::Unsound("the plan cannot end in its last state".to_owned()))?;
        let model =
            Reader::new(self.theory).replayed(interpretation(&plan.states, &ending), plan.steps.len() as u32)?;
        Ok(Plans { shortest: false, ..answers::plans(self.program, self.theory, &[model]) })
    }
}
