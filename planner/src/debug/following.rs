//! The trajectories that do the steps of a script.

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::wording::{abridged, nearest};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::script::{action_name, regrouped, spaceless};
use super::{Run, Script, TransitionSystem, WrittenStep};
use crate::base::question::longest;
use crate::base::{Failure, Length, Valuation, Value};

pub struct Following<D: TransitionSystem> {
    pub steps: Vec<D::Step>,
    /// Those that get furthest, one for each last state. None if there is no initial state.
    pub runs: Vec<Run<D>>,
    /// Whether no trajectory was left out.
    pub is_exhaustive: bool,
    /// Whether the runs have the states that were asked for.
    pub keeps_to_states: bool,
    /// One after which the next step cannot be done.
    pub stuck: Option<Run<D>>,
}

impl<D: TransitionSystem> Following<D> {
    /// Keeps to `states` wherever the laws allow it.
    pub fn new(system: &D, script: &Script, states: &[Valuation]) -> Result<Self, Failure> {
        let steps = resolve(system, &script.steps)?;
        let fluents = fluents_by_name(system);
        let values = |state: usize| -> Vec<(usize, Value)> {
            let known = states.get(state).into_iter().flatten();
            known.filter_map(|(name, value)| Some((*fluents.get(name)?, value.clone()))).collect()
        };
        let mut starts = system.starts(&values(0), D::BREADTH + 1)?;
        let keeps_to_states = !starts.is_empty() || states.is_empty();
        if !keeps_to_states {
            starts = system.starts(&[], D::BREADTH + 1)?;
        }
        let runs = starts.into_iter().map(Run::from).collect();
        let mut this = Self { steps, runs, is_exhaustive: true, keeps_to_states, stuck: None };
        for number in 0..this.steps.len() {
            let values = values(number + 1);
            if this.advance(system, number, &values)? {
                continue;
            }
            this.keeps_to_states &= values.is_empty();
            if values.is_empty() || !this.advance(system, number, &[])? {
                break;
            }
        }
        this.is_exhaustive &= this.runs.len() <= D::BREADTH;
        if !this.is_exhaustive && !this.is_complete() {
            this.solve(system)?;
        }
        Ok(this)
    }

    /// Whether all the steps can be done.
    pub fn is_complete(&self) -> bool {
        self.runs.first().is_some_and(|run| run.steps.len() == self.steps.len())
    }

    /// Changes nothing if no run can go on.
    fn advance(&mut self, system: &D, number: usize, values: &[(usize, Value)]) -> Result<bool, Failure> {
        self.is_exhaustive &= self.runs.len() <= D::BREADTH;
        let step = &self.steps[number];
        let successors: Vec<_> =
            self.runs.iter().map(|run| system.successors(run, step, values, D::BREADTH + 1)).try_collect()?;
        if successors.iter().all(Vec::is_empty) {
            return Ok(false);
        }
        let mut seen = FxHashSet::default();
        for (run, states) in std::mem::take(&mut self.runs).into_iter().zip(successors) {
            if states.is_empty() {
                self.stuck.get_or_insert(run);
                continue;
            }
            let longer =
                std::iter::repeat_n(run, states.len()).zip(states).map(|(run, state)| run.then(step.clone(), state));
            let room = D::BREADTH + 1 - self.runs.len();
            self.runs.extend(longer.filter(|run| seen.insert(run.key(system.memory()))).take(room));
        }
        Ok(true)
    }

    /// Asks a solver for a longer run.
    fn solve(&mut self, system: &D) -> Result<(), Failure> {
        let find = |length: usize| {
            Ok(system.plan(&Run::of_steps(&self.steps[..length]), &[], Length::Exactly(length as u32))?.first())
        };
        if let Some(run) = longest(self.runs[0].steps.len() + 1..self.steps.len() + 1, find)? {
            self.stuck.get_or_insert(std::mem::replace(&mut self.runs, vec![run]).swap_remove(0));
        }
        Ok(())
    }

    /// Of the runs, if one meets the goal.
    pub fn put_a_success_first(&mut self, system: &D) -> Result<(), Failure> {
        for position in 0..self.runs.len() {
            if system.unmet(&self.runs[position])?.is_empty() {
                self.runs[..=position].rotate_right(1);
                break;
            }
        }
        Ok(())
    }

    /// One that does all the steps and meets the goal.
    pub fn success(&self, system: &D) -> Result<Option<Run<D>>, Failure> {
        for run in self.runs.iter().filter(|_| self.is_complete()) {
            if system.unmet(run)?.is_empty() {
                return Ok(Some(run.clone()));
            }
        }
        if self.is_exhaustive || !self.is_complete() {
            return Ok(None);
        }
        let goals = (0..system.goals().len()).collect_vec();
        let length = Length::Exactly(self.steps.len() as u32);
        Ok(system.plan(&Run::of_steps(&self.steps), &goals, length)?.first())
    }
}

/// The positions of the fluents, by their names as results have them, without spaces.
pub fn fluents_by_name<D: TransitionSystem>(system: &D) -> FxHashMap<String, usize> {
    system.fluents().iter().map(|fluent| spaceless(&D::NOTATION.read(&fluent.name))).zip(0..).collect()
}

pub fn resolve<D: TransitionSystem>(system: &D, steps: &[WrittenStep]) -> Result<Vec<D::Step>, Failure> {
    let names =
        system.actions().iter().map(|(_, step)| system.written(step).iter().map(action_name).join(",")).collect_vec();
    let numbers: FxHashMap<_, _> = names.iter().map(String::as_str).zip(0..).collect();
    let invalid = |diagnostic| Failure::Invalid(Box::new(diagnostic));
    let number = |name: &str| {
        let found = numbers.get(name).or_else(|| numbers.get(name.strip_suffix("=true")?)).copied();
        found.or_else(|| regrouped(name, &names))
    };
    let unknown = |name: &str, span| {
        let message = format!("`{}` is not an action of the domain", abridged(name));
        let mut error = Diagnostic::new(Code::InvalidPlan, span, message);
        error.help = nearest(name, &names, |name| name).map(|meant| format!("did you mean `{meant}`?"));
        invalid(error)
    };
    let step = |(index, written): (usize, &WrittenStep)| {
        let impossible = |reason: String| {
            let error = Diagnostic::unlocated(Code::InvalidPlan, format!("in step {}, {reason}", index + 1));
            invalid(Diagnostic { span: written.last().map(|&(_, span)| span), ..error })
        };
        // What is no action may be a value with which one is not done, such as `false` or its default.
        let (actions, others): (Vec<_>, Vec<_>) =
            written.iter().map(|part| number(&part.0).ok_or(part)).partition_result();
        let undone = |step: &D::Step, name: &str| {
            let (subject, value) = name.rsplit_once('=').unwrap_or((name, "true"));
            system.leaving_undone(step, subject, value)
        };
        let mut step = match (system.step(&actions), others.first()) {
            (Ok(step), _) => step,
            // In a language with one action a step, a misspelt one leaves none.
            (Err(_), Some((name, span))) if actions.is_empty() => {
                return Err(unknown(name, *span));
            }
            (Err(reason), _) => return Err(impossible(reason)),
        };
        for (name, span) in others {
            step = undone(&step, name).ok_or_else(|| unknown(name, *span))?.map_err(impossible)?;
        }
        Ok(step)
    };
    steps.iter().enumerate().map(step).collect()
}

/// As a line of a plan has it.
pub fn step_name<D: TransitionSystem>(system: &D, step: &D::Step) -> String {
    D::NOTATION.write_step(&system.written(step))
}
