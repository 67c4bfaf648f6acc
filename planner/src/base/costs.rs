//! What is minimised in a cheapest plan, and what may be claimed of the result, whichever engine finds it.

use actlang_lang::encoding::Refusal;
use itertools::Itertools;

use super::{Activity, Answer, Found, Length, Objective, Observer, Plans, Progress, Remark, Solution};

/// The cost of each action, in a language that has one action a step.
pub struct Costs {
    pub by_action: Vec<u32>,
}

/// An engine's answer to the question for the cheapest plans of some lengths.
pub struct Cheapest<T> {
    pub answer: Answer<T>,
    /// Why a cheaper plan of those lengths is not ruled out, if so.
    pub doubt: Option<String>,
}

impl<T> From<Answer<T>> for Cheapest<T> {
    fn from(answer: Answer<T>) -> Self {
        Self { answer, doubt: None }
    }
}

impl Costs {
    pub fn least(&self) -> u64 {
        self.by_action.iter().copied().min().unwrap_or(0).into()
    }

    /// If so, a shortest plan is a cheapest one, and engines need only count steps.
    pub fn are_equal(&self) -> bool {
        self.by_action.iter().all_equal()
    }

    pub fn of(&self, actions: impl IntoIterator<Item = usize>) -> u64 {
        actions.into_iter().map(|action| u64::from(self.by_action[action])).sum()
    }

    /// Claims what is proved of `plans`, whose steps come to `cost`. Unless there is a `doubt`, no plan of this `length`
    /// costs less.
    pub fn solution(&self, plans: Plans, cost: u64, length: Length, doubt: Option<String>) -> Solution {
        let is_provisional = doubt.is_some();
        let least_of_other_lengths = match length {
            Length::Shortest(None) => u64::MAX,
            Length::Shortest(Some(bound)) => self.least() * (u64::from(bound) + 1),
            Length::Exactly(_) => 0,
        };
        let is_cheapest = !is_provisional && cost <= least_of_other_lengths;
        let shortest = matches!(length, Length::Shortest(_)) && (self.are_equal() || plans.length() == 0);
        let message = doubt.or_else(|| {
            (!is_cheapest).then(|| format!("no plan of {length} costs less, but one of another length may"))
        });
        let plans = Plans { shortest, is_cheapest, is_provisional, objective: Objective::Cost, ..plans };
        Solution { message, ..Found::Plans(plans).into() }
    }
}

pub fn refusal_of_smt() -> Refusal {
    Refusal::new("the engine `smt` does not minimise costs; use `search` or `asp`, or `--minimize steps`")
}

/// Stands between an engine that minimises the cost and the observer, so that all it passes on is true of that question.
pub struct CostObserver<'a> {
    pub observer: &'a mut dyn Observer,
    pub length: Length,
}

impl Observer for CostObserver<'_> {
    /// The search derives its bound on the steps from the costs of plans of the lengths asked for, and of no others.
    fn progress(&mut self, progress: Progress) {
        let lower_bound = match self.length {
            Length::Shortest(None) => progress.lower_bound,
            Length::Shortest(Some(bound)) => progress.lower_bound.min(bound.saturating_add(1)),
            Length::Exactly(_) => 0,
        };
        self.observer.progress(Progress { lower_bound, ..progress });
    }

    /// A plan that is measured by its cost is not taken for the answer when it turns out to be a shortest one.
    fn provisional(&mut self, plans: &dyn Fn() -> Plans) {
        self.observer.provisional(&|| Plans { objective: Objective::Cost, ..plans() });
    }

    fn activities(&mut self, activities: &[Activity]) {
        self.observer.activities(activities);
    }

    fn reasons(&mut self, reasons: &[Remark]) {
        self.observer.reasons(reasons);
    }

    fn lower_bound(&self) -> u32 {
        self.observer.lower_bound()
    }

    fn started(&mut self, process: u32) {
        self.observer.started(process);
    }
}
