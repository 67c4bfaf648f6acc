//! The engine `search`: a shortest plan from the space of states, or the proof that there is none once every state has
//! been seen.

use std::rc::Rc;

use actlang_lang::encoding::Refusal;
use actlang_lang::theories::functional::Theory;

use super::Solver;
use super::answers::{self, Reader};
use super::plans::no_plan;
use crate::base::{Failure, Found, Length, Observer, Plans, Request, Solution};
use crate::search::{Effort, Graph, Outcome};
use crate::spaces::functional::{
    FunctionalSpace, Moves, Origin, Problem, TOO_WIDE, Trajectory, Window, Windows, interpretation,
};

/// Initial states, or moves from one state. Actions that are done at once multiply them.
const WIDEST: usize = 20_000;

/// Why the search cannot take this request, if it cannot.
pub fn refusal(theory: &Theory, request: &Request) -> Option<Refusal> {
    if request.length.is_some() || request.limit > 1 {
        return Some(Refusal::new("the search finds one shortest plan of a functional program; use `--engine asp`"));
    }
    let (statement, how) = theory.entanglement()?;
    Some(Refusal::at(statement, format!("the search builds states one by one, but {how}; use `--engine asp`")))
}

struct WholeGoal<'a>(&'a Windows<'a>);

impl Problem for WholeGoal<'_> {
    fn moves(&self, from: Origin) -> Result<Rc<Moves>, Failure> {
        self.0.moves(from, WIDEST).map(Rc::new)
    }

    fn is_goal(&self, at: Origin) -> Result<bool, Failure> {
        Ok(at.state.notes.unmet.is_empty() && self.0.may_end(at)?)
    }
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
        let mut graph = Graph::new(FunctionalSpace::new(WholeGoal(&windows), &windows, starts, true))?;
        let mut search = FunctionalSpace::breadth_first(&mut graph, request.max_length)?;
        loop {
            // Each run reports its progress, and one expansion is slow enough to be worth a report.
            match search.run(&mut graph, Effort::ONE_EXPANSION, observer)? {
                Outcome::Paused => {}
                Outcome::Found(path) => return self.replayed(&windows, &FunctionalSpace::trajectory(&graph, &path)),
                // Under a bound it says what clingo would, so that the answer does not depend on which is first.
                Outcome::Unsolvable | Outcome::NoneWithinBound => {
                    return Ok(no_plan(Length::Shortest(request.max_length)));
                }
            }
        }
    }

    fn replayed(self, windows: &Windows, plan: &Trajectory) -> Result<Solution, Failure> {
        let ending = windows.ending(Origin { state: plan.last(), is_first: plan.steps.is_empty() })?;
        let ending = ending.ok_or_else(|| Failure::Unsound("the plan cannot end in its last state".to_owned()))?;
        let model =
            Reader::new(self.theory).replayed(interpretation(&plan.states, &ending), plan.steps.len() as u32)?;
        Ok(Found::Plans(Plans { shortest: true, ..answers::plans(self.program, self.theory, &[model]) }).into())
    }
}
