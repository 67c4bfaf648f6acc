//! Says why: there is no plan, a plan fails, a fluent has a value. Also steps through a theory and
//! checks its reachable states. Each language gives a [`TransitionSystem`], and the rest is common.

mod blocking;
mod chosen;
mod diagram;
pub(crate) mod explainer;
mod exploration;
mod following;
mod json;
mod list_script;
mod no_plan;
mod omission;
mod remaining_goals;
mod script;
mod situation;
mod stepping;
mod survey;
mod suspects;
mod validation;

use std::cell::Cell;
use std::hash::Hash;

use actlang_lang::source::Span;
use actlang_lang::wording::count;
use serde::{Deserialize, Serialize};

pub use crate::base::{BlockedGroup, Check, CheckVerdict, Choice, Finding, Situation, Survey, Validation};
pub use crate::base::{Diagram, DiagramState, RemainingGoals, Transition};
pub(crate) use blocking::{Blockage, Need, Objection};
pub(crate) use chosen::keep_chosen;
pub use diagram::DiagramExtent;
pub(crate) use exploration::Exploration;
pub(crate) use following::resolve;
pub(crate) use no_plan::in_lengths_asked;
pub(crate) use omission::{Omission, choose_omission};
pub(crate) use script::spaceless;
pub use script::{Script, WrittenStep};
pub(crate) use survey::when;
pub(crate) use suspects::{Loss, Waived, Waiver, predicate, steps_of_some_plan};

use crate::base::{Answer, Failure, Length, Notation, Observer, Plans, Remark, Solution, Task, Valuation, Value};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Debugging {
    /// Why the request has no plan. The reasons go to the observer as they are found.
    NoPlan {
        is_unsolvable: bool,
    },
    Validate(Script),
    /// Why a fluent has its value in a state, by default the last.
    Why {
        script: Script,
        fluent: String,
        state: Option<usize>,
    },
    /// What can be done next.
    Step(Script),
    /// The same, but quicker, as it does not say why the other actions cannot be done.
    Executable(Script),
    /// A plan that starts so.
    Continue(Script),
    /// The deep checks, for about so many seconds.
    Survey(f64),
    /// The transition diagram.
    Diagram(DiagramExtent),
    /// The goals that each state on the way leaves unmet.
    RemainingGoals(Script),
}

impl Debugging {
    /// The steps that it is about.
    pub(crate) fn script(&self) -> Option<&Script> {
        match self {
            Self::Validate(script)
            | Self::Why { script, .. }
            | Self::Step(script)
            | Self::Executable(script)
            | Self::RemainingGoals(script)
            | Self::Continue(script) => Some(script),
            Self::NoPlan { .. } | Self::Survey(_) | Self::Diagram(_) => None,
        }
    }
}

/// A trajectory, or what is known of its start.
pub(crate) struct Run<D: TransitionSystem> {
    pub states: Vec<D::State>,
    pub steps: Vec<D::Step>,
}

/// A ground fluent, action or goal, as the user writes it, and where it is declared or stated.
#[derive(Clone)]
pub(crate) struct Item {
    pub name: String,
    pub span: Span,
}

/// A step that its conditions allow, and the states that it may lead to. There may be none.
pub(crate) type Move<D> = (<D as TransitionSystem>::Step, Vec<<D as TransitionSystem>::State>);

/// How much of the past decides what may follow.
#[derive(Clone, Copy)]
pub(crate) struct Memory {
    /// The last so many states.
    pub states: usize,
    /// The number of steps, up to this.
    pub steps: usize,
}

impl Memory {
    /// So many last states of a run tell all that its past does.
    fn tail(self) -> usize {
        self.states.max(self.steps + 1).saturating_add(1)
    }
}

/// A transition system, and the laws behind it. Whatever takes a `limit` gives that many if there are as many.
pub(crate) trait TransitionSystem: Sized {
    /// Cheap to clone.
    type State: Clone + Eq + Hash;
    /// The actions done at once.
    type Step: Clone + Eq;

    /// How many trajectories are followed side by side.
    const BREADTH: usize;

    /// That of the names of its items.
    const NOTATION: Notation = Notation::Terms;

    fn fluents(&self) -> &[Item];

    /// The steps of one action each.
    fn actions(&self) -> &[(Item, Self::Step)];

    /// The parts of the goal, all of which must hold.
    fn goals(&self) -> &[Item];

    /// The statements that should fire in some trajectory. A constraint is not one.
    fn laws(&self) -> Vec<Span>;

    /// The actions of which one must be done for a law to fire; none if it needs no action.
    fn actions_of(&self, _law: Span) -> Vec<usize> {
        Vec::new()
    }

    fn memory(&self) -> Memory {
        Memory { states: 1, steps: 0 }
    }

    /// Whether the language says that it never changes.
    fn is_rigid(&self, _fluent: usize) -> bool {
        false
    }

    /// Whether it is only there so that laws which are added later can defeat others, and so need never be done.
    fn is_abnormality(&self, _action: usize) -> bool {
        false
    }

    fn value(&self, state: &Self::State, fluent: usize) -> Option<Value>;

    /// The step that does these of [`Self::actions`] and no others, or why there is none.
    fn step(&self, actions: &[usize]) -> Result<Self::Step, String>;

    /// `step`, of which it is also said that `subject` has a `value` with which it is not done; or why it cannot be.
    /// Nothing if `subject` is no action, or `value` no such value. Both are written without spaces.
    fn leaving_undone(&self, step: &Self::Step, subject: &str, value: &str) -> Option<Result<Self::Step, String>> {
        let action = self.actions().iter().position(|(action, _)| spaceless(&action.name) == subject)?;
        (value == "false").then(|| match self.parts(step).contains(&action) {
            true => Err(format!("`{}` is both done and false", self.actions()[action].0.name)),
            false => Ok(step.clone()),
        })
    }

    /// How its steps are read, if it has an action for which that matters.
    fn omission(&self) -> Option<&Cell<Omission>> {
        None
    }

    /// The reverse of [`Self::step`].
    fn parts(&self, step: &Self::Step) -> Vec<usize>;

    /// As in [`crate::base::Plan::steps`].
    fn written(&self, step: &Self::Step) -> Valuation;

    /// They are of one length, and there is at least one.
    fn show(&self, runs: &[Run<Self>]) -> Plans;

    /// The initial states with these `values`.
    fn starts(&self, values: &[(usize, Value)], limit: usize) -> Result<Vec<Self::State>, Failure>;

    /// The states with these `values` that `step` may lead to.
    fn successors(
        &self,
        run: &Run<Self>,
        step: &Self::Step,
        values: &[(usize, Value)],
        limit: usize,
    ) -> Result<Vec<Self::State>, Failure>;

    /// All that can be done after `run`, and whether nothing was left out for the `limit` on states.
    fn moves(&self, run: &Run<Self>, limit: usize) -> Result<(Vec<Move<Self>>, bool), Failure>;

    /// A trajectory that meets these of the goals, and begins as `start` does; `length` counts all its steps.
    /// `start` has all its states or none.
    fn plan(&self, start: &Run<Self>, goals: &[usize], length: Length) -> Result<Answer<Run<Self>>, Failure>;

    /// What `run` costs, if [`Self::plan`] minimises that and its steps may lead to several states.
    fn minimised_cost(&self, _run: &Run<Self>) -> Option<u64> {
        None
    }

    /// The lengths that the request and the files ask for.
    fn length(&self) -> Length;

    /// Those lengths in words, as in "exactly 2 steps".
    fn lengths_asked(&self) -> String {
        self.length().to_string()
    }

    /// Ends the sentence that these goals cannot be met, when no plan of up to `horizon` steps meets them.
    fn extent_of_conflict(&self, _goals: &[usize], horizon: u32) -> String {
        format!(" within {}", count(horizon as usize, "step"))
    }

    /// How long a plan to look for, when there is none within `bound`. Nothing if a search always ends.
    fn horizon(&self, bound: u32) -> Option<u32> {
        Some(beyond(bound))
    }

    /// Whether a plan that ends in `state` meets the goal, if the rest of the plan does not matter. It spares
    /// [`Self::plan`] the goals that no state meets, so a system whose search always ends need not tell.
    fn meets(&self, _state: &Self::State, _goal: usize) -> Option<bool> {
        None
    }

    /// False for a goal that is about a numbered state or step.
    fn is_about_last_state(&self, _goal: usize) -> bool {
        true
    }

    /// The goals that `run` does not meet.
    fn unmet(&self, run: &Run<Self>) -> Result<Vec<usize>, Failure>;

    /// Those of [`Self::laws`] that fire in the last state of `run` or on the step to it.
    fn fired(&self, run: &Run<Self>) -> Vec<Span>;

    /// Why there is no initial state.
    fn why_no_start(&self) -> Result<Vec<Remark>, Failure>;

    /// Why `step` has no successor: one remark for each false condition, or for each law in a clash.
    fn obstacles(&self, run: &Run<Self>, step: &Self::Step) -> Result<Vec<Remark>, Failure>;

    /// Why `action` is in no step that can be done after `run`.
    fn blockage(&self, run: &Run<Self>, action: usize) -> Result<Blockage, Failure> {
        Ok(Blockage::whole(self.obstacles(run, &self.actions()[action].1)?))
    }

    /// Whether some step can be done after `run` that has `action`, which cannot be done alone.
    fn can_join(&self, _run: &Run<Self>, _action: usize) -> Result<bool, Failure> {
        Ok(false)
    }

    /// What gave `fluent` its value in the last state of `run`, and then what led to that.
    fn cause(&self, run: &Run<Self>, fluent: usize) -> Result<Vec<Remark>, Failure>;

    /// The chain of laws that keeps a goal from ever holding; nothing if that is not certain.
    fn why_never(&self, goal: usize, exploration: &Exploration<Self>) -> Result<Vec<Remark>, Failure>;

    /// The copies of the domain that each do without one condition.
    fn waivers(&self) -> Vec<Waiver<'_>>;

    /// Those of the `losses` of `run` that nothing can undo and that put a goal out of reach, if it can tell that
    /// without visiting states.
    fn fatal_losses(&self, _run: &Run<Self>, _losses: &[Loss]) -> Option<Vec<Loss>> {
        None
    }

    /// Likely causes of there being no plan, of kinds that only this language has.
    fn suspects(&self, _: &Exploration<Self>) -> Vec<Remark> {
        Vec::new()
    }
}

pub(crate) fn answer<D: TransitionSystem>(
    system: &D,
    task: Task,
    debugging: &Debugging,
    observer: &mut dyn Observer,
) -> Result<Solution, Failure> {
    omission::choose_for(system, debugging)?;
    match debugging {
        Debugging::NoPlan { is_unsolvable } => no_plan::explain(system, task.request, *is_unsolvable, observer),
        Debugging::Validate(script) => validation::validate(system, script),
        Debugging::Why { script, fluent, state } => stepping::why(system, script, fluent, *state),
        Debugging::Step(script) => situation::situation(system, script, situation::MOST_EXPLAINED_ACTIONS),
        Debugging::Executable(script) => situation::situation(system, script, 0),
        Debugging::Continue(script) => stepping::continuation(system, script),
        Debugging::Survey(seconds) => survey::run(system, *seconds, observer),
        Debugging::Diagram(extent) => diagram::answer(system, extent, observer),
        Debugging::RemainingGoals(script) => remaining_goals::answer(system, script),
    }
}

impl<D: TransitionSystem> Run<D> {
    pub fn from(state: D::State) -> Self {
        Self { states: vec![state], steps: Vec::new() }
    }

    /// The start of any trajectory with these steps.
    pub fn of_steps(steps: &[D::Step]) -> Self {
        Self { states: Vec::new(), steps: steps.to_vec() }
    }

    /// The one that ends in `last`, cut to its last `most_states`. `link` gives a node's state, and the node and step before it.
    fn ending_in<'a>(
        last: usize,
        most_states: usize,
        link: impl Fn(usize) -> (&'a D::State, Option<&'a (usize, D::Step)>),
    ) -> Self
    where
        D: 'a,
    {
        let links = std::iter::successors(Some(link(last)), |&(_, from)| from.map(|&(parent, _)| link(parent)));
        let path: Vec<_> = links.take(most_states).collect();
        Self {
            states: path.iter().rev().map(|&(state, _)| state.clone()).collect(),
            steps: path.iter().rev().skip(1).filter_map(|&(_, from)| Some(from?.1.clone())).collect(),
        }
    }

    pub fn then(mut self, step: D::Step, state: D::State) -> Self {
        self.steps.push(step);
        self.states.push(state);
        self
    }

    pub fn up_to(&self, state: usize) -> Self {
        Self { states: self.states[..=state].to_vec(), steps: self.steps[..state].to_vec() }
    }

    pub fn last(&self) -> &D::State {
        &self.states[self.steps.len()]
    }

    /// Its end, which has the same futures.
    fn tail(&self, memory: Memory) -> Self {
        let start = self.states.len().saturating_sub(memory.tail());
        Self { states: self.states[start..].to_vec(), steps: self.steps[start..].to_vec() }
    }

    /// Runs with one key have the same futures.
    fn key(&self, memory: Memory) -> (Vec<D::State>, usize) {
        (self.states[self.states.len().saturating_sub(memory.states)..].to_vec(), self.steps.len().min(memory.steps))
    }
}

impl<D: TransitionSystem> Clone for Run<D> {
    fn clone(&self) -> Self {
        Self { states: self.states.clone(), steps: self.steps.clone() }
    }
}

/// That `fact` has held from state `since` to the later state `now`.
pub(crate) fn by_inertia(fact: &str, since: usize, now: usize) -> String {
    match now - since {
        1 => format!("{fact} by inertia: step {now} does not change it"),
        _ => format!("{fact} by inertia: none of steps {} to {now} changes it", since + 1),
    }
}

/// How far past a bound it is worth looking for a plan.
pub(crate) fn beyond(bound: u32) -> u32 {
    bound.saturating_mul(2).saturating_add(10)
}

/// A subset of `items` of which `is_conflict` holds, as it does of all, but not without any one of its members.
pub(crate) fn minimal<T: Clone, E>(
    mut items: Vec<T>,
    mut is_conflict: impl FnMut(&[T]) -> Result<bool, E>,
) -> Result<Vec<T>, E> {
    // Whole stretches go first, as most items have no part in it.
    let mut stretch = items.len().div_ceil(2);
    while stretch > 0 {
        let mut start = 0;
        while start < items.len() {
            let rest = [&items[..start], &items[(start + stretch).min(items.len())..]].concat();
            if is_conflict(&rest)? { items = rest } else { start += stretch }
        }
        stretch /= 2;
    }
    Ok(items)
}
