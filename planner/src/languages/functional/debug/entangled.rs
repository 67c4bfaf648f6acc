//! Programs whose states cannot be built one by one. clingo takes each trajectory whole.

use actlang_lang::wording::count;
use itertools::Itertools;

use super::Debugger;
use crate::base::{Failure, Found, Plans, Remark, Solution};
use crate::bounded::{Lengths, first_plans};
use crate::debug::{Script, TransitionSystem, Validation, choose_omission, resolve};
use crate::languages::functional::answers::{self, Answer as AnswerSet};
use crate::languages::functional::space::{Path, Step, Window, interpretation};

const WHOLE_GOAL: &str = ":- _unmet(_,_).\n";
const MISSED_GOAL: &str = ":- not _unmet(_,_).\n";
const NEAREST_TO_GOAL: usize = 100;

fn whole<'a>(steps: &'a [Step], length: u32, more: &'a str) -> Window<'a> {
    Window { from: None, length, steps, ends: true, more }
}

impl Debugger<'_> {
    /// One that meets the goal is replayed.
    fn shown(&self, path: &Path) -> Result<Plans, Failure> {
        let (values, length) = (interpretation(&path.states, &path.ending), path.steps.len() as u32);
        let answer = match self.missed(path).is_empty() {
            true => self.space.reader.replayed(values, length)?,
            false => AnswerSet { values, length, support: None },
        };
        Ok(answers::plans(self.solver.program, self.theory, &[answer]))
    }

    fn missed(&self, path: &Path) -> Vec<usize> {
        self.parts_of_goal.iter().positions(|goal| goal.is_among(&path.states[path.steps.len()].notes.unmet)).collect()
    }

    /// It never says "always": a start of a trajectory that gets stuck has no meaning here.
    pub(super) fn validate_whole(&self, script: &Script) -> Result<Solution, Failure> {
        let steps = resolve(self, &script.steps)?;
        let window = |more| whole(&steps, steps.len() as u32, more);
        let has_path = |more| Ok::<_, Failure>(!self.space.paths(window(more), 1)?.is_empty());
        choose_omission(self, || Ok((has_path("")?, has_path(WHOLE_GOAL)?)))?;
        let success = self.space.paths(window(WHOLE_GOAL), 1)?.pop();
        let miss = self
            .space
            .paths(window(MISSED_GOAL), NEAREST_TO_GOAL)?
            .into_iter()
            .min_by_key(|path| self.missed(path).len());
        let unmet = miss.iter().flat_map(|path| self.missed(path)).map(|goal| &self.goals[goal]).collect_vec();
        let lack = "the goal is not reached";
        let mut reasons = unmet
            .iter()
            .map(|goal| Remark::at(goal.span, format!("the goal `{}` does not hold", goal.name)))
            .collect_vec();
        let reaches = format!("the plan can reach the goal in {}", count(steps.len(), "step"));
        let (mut validation, miss) = (Validation::default(), miss.map(|path| self.shown(&path)).transpose()?);
        let message = match (success, miss) {
            (Some(success), miss) => {
                (validation.is_valid, validation.trajectory) = (true, Some(self.shown(&success)?));
                (validation.always, validation.counterexample) = (miss.is_some().then_some(false), miss);
                match validation.always {
                    Some(_) => format!("{reaches}, but does not always: it may be that {lack}"),
                    None => format!("{reaches}, and does in every trajectory that has all its steps"),
                }
            }
            (None, Some(miss)) => {
                validation.trajectory = Some(miss);
                format!("every step can be done, but {lack}")
            }
            (None, None) => {
                reasons = self.faults(window(""), 0)?;
                "no trajectory has these steps".to_owned()
            }
        };
        Ok(validation.because(message, reasons))
    }

    pub(super) fn continue_whole(&self, script: &Script) -> Result<Solution, Failure> {
        let (steps, asked) = (resolve(self, &script.steps)?, self.length());
        let start = Window { ends: false, ..whole(&steps, steps.len() as u32, "") };
        choose_omission(self, || Ok(self.space.paths(start, 1)?.len()))?;
        let lengths = Lengths::from(asked).at_least(steps.len() as u32);
        let mut paths_of_length = |length| self.space.paths(whole(&steps, length, WHOLE_GOAL), 1);
        let given = count(steps.len(), "step");
        Ok(match first_plans(&mut paths_of_length, lengths, &mut ())?.first() {
            Some(path) => {
                Solution::from(Found::Plans(self.shown(&path)?)).saying(format!("it goes on from the {given} given"))
            }
            None => Solution::from(Found::NoneWithinBound)
                .saying(format!("no plan of {asked} goes on from the {given} given")),
        })
    }
}
