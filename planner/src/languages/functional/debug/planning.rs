//! Plans for a part of the goal, or from a given start. clingo tries one length after another, and between them the
//! search takes its turn: it is quicker where the states are few, and only it can prove that there is no plan.

use itertools::process_results;

use super::goals::Goal;
use super::{Debugger, origin};
use crate::base::{Answer, Failure, Length};
use crate::debug::{Run, TransitionSystem};
use crate::languages::functional::search::{Advance, Search};
use crate::languages::functional::space::{Origin, Path, Window};

/// In its turn the search builds so many states for each step that clingo has ruled out.
const STATES_OF_A_STEP: u32 = 2;

impl Debugger<'_> {
    pub(super) fn planned(
        &self,
        start: &Run<Self>,
        goals: &[usize],
        length: Length,
    ) -> Result<Answer<Run<Self>>, Failure> {
        let from = (!start.states.is_empty()).then(|| origin(start));
        let (done, steps) = start.steps.split_at(if from.is_some() { start.steps.len() } else { 0 });
        let more: String = goals.iter().map(|&goal| self.parts_of_goal[goal].constraint()).collect();
        let ends = goals.iter().any(|&goal| matches!(self.parts_of_goal[goal], Goal::Ending));
        let window = Window { from, length: 0, steps, ends, more: &more };
        let answer = match length.less(done.len() as u32) {
            None => Answer::NoneWithinBound,
            Some(Length::Exactly(length)) => self.of_length(window, length)?.unwrap_or(Answer::NoneWithinBound),
            Some(Length::Shortest(bound)) => self.shortest(window, goals, bound)?,
        };
        Ok(answer.map(|path| Run {
            states: [&start.states[..done.len()], &path.states].concat(),
            steps: [done, &path.steps].concat(),
        }))
    }

    fn of_length(&self, window: Window, length: u32) -> Result<Option<Answer<Path>>, Failure> {
        let paths = self.space.paths(Window { length, ..window }, 1)?;
        Ok((!paths.is_empty()).then_some(Answer::Plans(paths)))
    }

    fn shortest(&self, window: Window, goals: &[usize], bound: Option<u32>) -> Result<Answer<Path>, Failure> {
        let starts =
            window.from.map_or_else(|| self.starts(&[], Self::BREADTH), |from| Ok(vec![from.state.clone()]))?;
        let moves = |from: Origin| self.moves_from(from);
        let is_goal = |at: Origin| {
            process_results(goals.iter().map(|&goal| self.meets(at, goal)), |mut each| each.all(|is_met| is_met))
        };
        let is_first = window.from.is_none_or(|from| from.is_first);
        let mut search = (starts.len() < Self::BREADTH && window.steps.is_empty())
            .then(|| Search::new(&self.space, starts, is_first, bound, &moves, &is_goal));
        let mut length = window.steps.len() as u32;
        while bound.is_none_or(|bound| length <= bound) {
            // The states that are known already cost nothing.
            let most = self.known_moves.borrow().len() + (STATES_OF_A_STEP * (length + 1)) as usize;
            while let Some(open) = search.as_mut().filter(|_| self.known_moves.borrow().len() < most) {
                match open.advance()? {
                    Advance::Open => length = length.max(open.lower_bound()).min(bound.unwrap_or(u32::MAX)),
                    Advance::TooWide => search = None,
                    Advance::Done(answer) => return Ok(answer),
                }
            }
            if let Some(answer) = self.of_length(window, length)? {
                return Ok(answer);
            }
            length += 1;
        }
        Ok(Answer::NoneWithinBound)
    }
}
