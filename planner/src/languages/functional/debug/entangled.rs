//! Programs whose states cannot be built one by one. clingo takes each trajectory whole.

use actlang_lang::wording::count;
use itertools::Itertools;

use super::Debugger;
use crate::base::{Failure, Found, Plans, Remark, Solution};
use crate::bounded::{Lengths, first_plans};
use crate::debug::{Script, TransitionSystem, Validation, choose_omission, resolve};
use crate::languages::functional::answers::{self, Model};
use crate::spaces::functional::{Step, Trajectory, Window, interpretation};

const WHOLE_GOAL: &str = ":- _unmet(_,_).\n";
const MISSED_GOAL: &str = ":- not _unmet(_,_).\n";
/// Among so many trajectories that miss the goal, the nearest to it is shown.
const MOST_MISSES: usize = 100;

/// From an initial state to an ending, and beginning with `steps`.
fn whole<'a>(steps: &'a [Step], length: u32, extra_rules: &'a str) -> Window<'a> {
    Window { from: None, length, steps, ends: true, extra_rules }
}

impl Debugger<'_> {
    /// One that meets the goal is replayed.
    fn shown(&self, trajectory: &Trajectory) -> Result<Plans, Failure> {
        let values = interpretation(&trajectory.states, &trajectory.ending);
        let length = trajectory.steps.len() as u32;
        let model = if self.missed_goals(trajectory).is_empty() {
            self.reader.replayed(values, length)?
        } else {
            Model { values, length, support: None }
        };
        Ok(answers::plans(self.solver.program, self.theory, &[model]))
    }

    fn missed_goals(&self, trajectory: &Trajectory) -> Vec<usize> {
        self.parts_of_goal.iter().positions(|goal| goal.is_among(&trajectory.last().notes.unmet)).collect()
    }

    /// It never says "always": a start of a trajectory that gets stuck has no meaning here.
    pub(super) fn validate_whole(&self, script: &Script) -> Result<Solution, Failure> {
        let steps = resolve(self, &script.steps)?;
        let window = |extra_rules| whole(&steps, steps.len() as u32, extra_rules);
        let find = |extra_rules, limit| self.windows.trajectories(window(extra_rules), limit);
        choose_omission(self, || Ok((!find("", 1)?.is_empty(), !find(WHOLE_GOAL, 1)?.is_empty())))?;
        let success = find(WHOLE_GOAL, 1)?.pop();
        let miss = find(MISSED_GOAL, MOST_MISSES)?.into_iter().min_by_key(|miss| self.missed_goals(miss).len());

        let unmet = miss.iter().flat_map(|miss| self.missed_goals(miss)).map(|goal| &self.goals[goal]);
        let mut reasons =
            unmet.map(|goal| Remark::at(goal.span, format!("the goal `{}` does not hold", goal.name))).collect_vec();
        let miss = miss.map(|miss| self.shown(&miss)).transpose()?;
        let lack = "the goal is not reached";
        let reaches = format!("the plan can reach the goal in {}", count(steps.len(), "step"));
        let message = match (&success, &miss) {
            (Some(_), Some(_)) => format!("{reaches}, but does not always: it may be that {lack}"),
            (Some(_), None) => format!("{reaches}, and does in every trajectory that has all its steps"),
            (None, Some(_)) => format!("every step can be done, but {lack}"),
            (None, None) => {
                reasons = self.faults(window(""), 0)?;
                "no trajectory has these steps".to_owned()
            }
        };
        let validation = match success {
            Some(success) => Validation {
                is_valid: true,
                trajectory: Some(self.shown(&success)?),
                always: miss.is_some().then_some(false),
                counterexample: miss,
                ..Validation::default()
            },
            None => Validation { trajectory: miss, ..Validation::default() },
        };
        Ok(validation.because(message, reasons))
    }

    pub(super) fn continue_whole(&self, script: &Script) -> Result<Solution, Failure> {
        let steps = resolve(self, &script.steps)?;
        let start = Window { ends: false, ..whole(&steps, steps.len() as u32, "") };
        choose_omission(self, || Ok(self.windows.trajectories(start, 1)?.len()))?;
        let asked = self.length();
        let lengths = Lengths::from(asked).at_least(steps.len() as u32);
        let mut plans_of_length = |length| self.windows.trajectories(whole(&steps, length, WHOLE_GOAL), 1);
        let given = count(steps.len(), "step");
        Ok(match first_plans(&mut plans_of_length, lengths, &mut ())?.first() {
            Some(plan) => {
                Solution::from(Found::Plans(self.shown(&plan)?)).saying(format!("it goes on from the {given} given"))
            }
            None => Solution::from(Found::NoneWithinBound)
                .saying(format!("no plan of {asked} goes on from the {given} given")),
        })
    }
}
