//! The engine that searches the space of states.

use std::time::{Duration, Instant};

use actlang_lang::encoding::Refusal;
use actlang_lang::languages::cplus::{CausalTheory, Query};
use actlang_lang::theories::causal::Founding;
use actlang_lang::theories::formulas::Valuation;
use actlang_lang::wording::abridged;
use itertools::Itertools;

use super::conditions::StepwiseQuery;
use super::{Histories, self_support};
use crate::base::{Activity, Answer, Failure, Length, Observer, Plans, Progress, Question, Task};
use crate::bounded::Lengths;
use crate::search::{self, AStar, Effort, Graph, Outcome, SpaceError, Strategy, TieBreaking};
use crate::spaces::causal::{CausalSpace, without_inapplicable_laws};

pub fn histories(
    task: Task,
    query: Option<&Query>,
    lengths: Lengths,
    observer: &mut dyn Observer,
) -> Result<Option<Histories>, Failure> {
    let theory: &CausalTheory = task.theory();
    refuse_numeric(theory)?;
    let (length, fewest_steps) = match lengths.longest {
        Some(longest) if longest == lengths.shortest => (Length::Exactly(longest), 0),
        longest => (Length::Shortest(longest), lengths.shortest),
    };
    let description = without_inapplicable_laws(theory.description());
    let mut completion = description.completion(Founding::Definitions).system;
    let StepwiseQuery { conditions, left_out } = StepwiseQuery::new(task, query, fewest_steps, &mut completion.nodes)?;
    if let Some((query, span)) = query.zip(left_out) {
        let reason = format!(
            "the state search takes conditions on one numbered state or on the last, which `{}` is not; use `asp`",
            abridged(&task.program.text(span).split_whitespace().join(" "))
        );
        return Err(Refusal::at(query.source, reason).into());
    }
    if lengths.longest.is_some_and(|longest| longest < conditions.fewest_steps) {
        return Ok(None);
    }

    let space = CausalSpace::new(&description, completion, conditions)?;
    let question = Question { length, limit: task.request.limit };
    let observer = &mut WithinRange { observer, starts_at_zero: lengths.shortest == 0 };
    let read = |space: &CausalSpace, nodes: &[&[u64]], steps: &[_]| (space.history(nodes, steps), steps.len() as u32);
    let on_plan = &mut |observer: &mut dyn Observer, (history, length)| {
        if question.limit == 1 {
            report(task, query, history, length, observer);
        }
    };
    let answer = search::plans(space, question, Strategy::of(task.request), observer, read, on_plan)?;
    let Answer::Plans(found) = answer else { return Ok(None) };
    let length = found[0].1;
    Histories::replayed(task, query, found.into_iter().map(|(history, _)| history).collect(), length).map(Some)
}

pub fn refuse_numeric(theory: &CausalTheory) -> Result<(), Refusal> {
    if let Some(constant) = theory.numeric_constant() {
        let reason = format!(
            "`{}` has the values `{}`, which the state search cannot list; use `smt`",
            constant.name, constant.domain
        );
        return Err(Refusal::at(constant.source, reason));
    }
    Ok(())
}

/// Tells of a plan that may not be the shortest, unless it needs a caveat, for which such a plan has no place.
fn report(task: Task, query: Option<&Query>, history: Valuation, length: u32, observer: &mut dyn Observer) {
    if self_support::caveat(task, &history, length).is_none()
        && let Ok(histories) = Histories::replayed(task, query, vec![history], length)
    {
        observer.provisional(&|| histories.plans(task, false));
    }
}

/// If the lengths have a lower end, there may be plans below it, so the search proves no lower bound for all plans.
struct WithinRange<'a> {
    observer: &'a mut dyn Observer,
    starts_at_zero: bool,
}

impl Observer for WithinRange<'_> {
    fn progress(&mut self, progress: Progress) {
        self.observer.progress(if self.starts_at_zero { progress } else { Progress { lower_bound: 0, ..progress } });
    }

    fn activities(&mut self, activities: &[Activity]) {
        self.observer.activities(activities);
    }

    fn provisional(&mut self, plans: &dyn Fn() -> Plans) {
        self.observer.provisional(plans);
    }
}

pub enum Unsolvability {
    Proved,
    NeedsMoreTime,
    /// More time would show no more.
    Unprovable,
}

/// Tries for this `time` to show that there is no plan of `fewest_steps` or more. It leaves out the conditions that
/// a search cannot check.
pub fn prove_unsolvable(
    task: Task,
    query: Option<&Query>,
    fewest_steps: u32,
    time: Duration,
) -> Result<Unsolvability, Failure> {
    let description = without_inapplicable_laws(task.theory::<CausalTheory>().description());
    let mut completion = description.completion(Founding::Definitions).system;
    let conditions = StepwiseQuery::new(task, query, fewest_steps, &mut completion.nodes)?.conditions;
    let outcome = Graph::new(CausalSpace::new(&description, completion, conditions)?).and_then(|mut graph| {
        let effort = Effort { deadline: Some(Instant::now() + time), ..Effort::UNLIMITED };
        AStar::new(&mut graph, None, TieBreaking::FirstInFirstOut)?.run(&mut graph, effort, &mut ())
    });
    match outcome {
        Ok(Outcome::Unsolvable) => Ok(Unsolvability::Proved),
        Ok(Outcome::Paused) => Ok(Unsolvability::NeedsMoreTime),
        Ok(Outcome::Found(_) | Outcome::NoneWithinBound) | Err(SpaceError::TooWide(_)) => Ok(Unsolvability::Unprovable),
        Err(SpaceError::Failed(failure)) => Err(*failure),
    }
}
