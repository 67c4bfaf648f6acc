//! Possible causes of there being no plan. Each says something that is true; that it is the slip is a guess.

mod losses;
mod waivers;

use std::time::{Duration, Instant};

use actlang_lang::diagnostic::{Code, Severity};
use itertools::Itertools;
pub use losses::Loss;
pub use waivers::{Waived, Waiver, predicate, steps_of_some_plan};

use super::{Exploration, TransitionSystem, survey};
use crate::base::{Failure, Remark};
use losses::FinalLoss;

const MOST_WARNINGS: usize = 3;
const MOST_CONDITIONS: usize = 3;
const MOST_LOSSES: usize = 2;
/// Among so few reasons, one that is about a condition already is easy to find.
const FEW_REASONS: usize = 6;

pub struct Suspects<'a, D: TransitionSystem> {
    system: &'a D,
    /// Those that only this language knows of.
    of_language: Vec<Remark>,
    losses: Vec<FinalLoss>,
    /// What the deep checks warn of.
    warnings: Vec<Remark>,
    /// Whether the reasons have nothing but a set of goals to show, so that a weak suspect is better than none.
    is_conflict: bool,
    is_space_small: bool,
}

impl<'a, D: TransitionSystem> Suspects<'a, D> {
    /// The search for what is used up takes about this `time`.
    pub fn new(
        system: &'a D,
        exploration: &Exploration<D>,
        is_conflict: bool,
        time: Duration,
    ) -> Result<Self, Failure> {
        Ok(Self {
            system,
            of_language: system.suspects(exploration),
            losses: losses::final_losses(system, exploration, Instant::now() + time)?,
            warnings: if is_conflict { warnings(system, exploration)? } else { Vec::new() },
            is_conflict,
            is_space_small: exploration.is_complete,
        })
    }

    /// Those that take no further search.
    pub fn at_first_sight(&self) -> Vec<Remark> {
        [self.of_language.clone(), self.losses(&[]), self.warnings.clone()].concat()
    }

    /// After trying until the `deadline` which conditions are all that stands between the domain and a plan.
    pub fn on_trial(&self, reasons: &[Remark], deadline: Instant) -> Vec<Remark> {
        if !self.is_space_small && !self.of_language.is_empty() {
            return self.at_first_sight();
        }
        let decisive = waivers::decisive(self.system, deadline);
        // A waiver that saves steps is a short cut, and not what was meant.
        let likeliest = decisive.iter().max_set_by_key(|(_, steps)| *steps);
        let telling = if self.is_conflict { decisive.iter().collect() } else { likeliest.clone() };
        let predicates = telling.iter().flat_map(|(waiver, _)| &waiver.predicates).map(String::as_str).collect_vec();
        let is_said =
            |waiver: &Waiver| reasons.len() <= FEW_REASONS && reasons.iter().any(|reason| waiver.is_in(reason));
        let unsaid = likeliest.iter().filter(|(waiver, _)| !is_said(waiver));
        let room = MOST_CONDITIONS.saturating_sub(self.of_language.len()).max(1);
        let conditions = unsaid.take(room).map(|(waiver, steps)| waiver.remark(*steps)).collect();
        [self.of_language.clone(), self.losses(&predicates), conditions, self.warnings.clone()].concat()
    }

    /// Most of what is used up is meant to be. `needed` are the predicates of conditions that stand in a plan's way.
    fn losses(&self, needed: &[&str]) -> Vec<Remark> {
        let is_suspect = |loss: &&FinalLoss| {
            loss.is_known_to_matter
                || loss.was_initial && needed.contains(&predicate(&self.system.fluents()[loss.fluent].name))
                || needed.is_empty() && self.is_conflict && loss.is_final_at_once && !loss.meets_a_goal
        };
        let suspects = self.losses.iter().filter(is_suspect);
        let plainest = suspects.max_set_by_key(|loss| (loss.was_initial, loss.is_final_at_once)).into_iter();
        let distinct = plainest.unique_by(|loss| predicate(&self.system.fluents()[loss.fluent].name));
        distinct.take(MOST_LOSSES).map(|loss| loss.remark.clone()).collect()
    }
}

fn warnings<D: TransitionSystem>(system: &D, exploration: &Exploration<D>) -> Result<Vec<Remark>, Failure> {
    let findings = survey::findings(system, exploration)?.into_iter().map(|finding| finding.diagnostic);
    let warnings = findings
        .filter(|found| found.severity == Severity::Warning)
        .sorted_by_key(|found| found.code != Code::DeadAction);
    let remarks = warnings.take(MOST_WARNINGS).flat_map(|found| {
        let related = found.related.into_iter().map(|related| Remark::at(related.span, related.message));
        [Remark { message: format!("a possible cause: {}", found.message), span: found.span }]
            .into_iter()
            .chain(related)
    });
    Ok(remarks.collect())
}
