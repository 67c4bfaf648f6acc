//! B, B^MV, B with defaults and AL, for the debugger. B is explained through its causal laws. B^MV has none, as its
//! effects are constraints, so it finds its own causes and clashes. The two share their wording.

mod boolean;
mod goals;
mod initial;
mod lawbook;
mod multivalued;
mod redundancy;
mod system;
mod waivers;
mod wording;

use std::ops::ControlFlow;

use actlang_lang::StatementId;
use actlang_lang::theories::transitions::{self, ActionId, FluentId, Laws, Spelling, Theory};

use super::minimised_costs;
use crate::base::costs::Costs;
use crate::base::{Failure, Observer, Remark, Solution, Task};
use crate::debug::explainer::Reason;
use crate::debug::{Blockage, Debugging, Exploration, Item, Memory, Run};
use goals::Goal;
use lawbook::{Condition, Law, Lawbook, State};
use wording::Cause;

pub fn answer(task: Task, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
    let theory: &Theory = task.theory();
    // Only a plan for the user is a cheapest one. Reasons count steps.
    let costs = if let Debugging::Continue(_) = debugging { minimised_costs(task.request, theory)? } else { None };
    match &theory.dialect {
        transitions::Dialect::Boolean(boolean) => {
            let debugger = Debugger::new(task, &boolean.laws, boolean::BooleanDialect::new(theory, boolean), costs);
            crate::debug::answer(&debugger, task, debugging, observer)
        }
        transitions::Dialect::MultiValued(multivalued) => {
            let dialect = multivalued::MultiValuedDialect::new(theory, multivalued);
            crate::debug::answer(&Debugger::new(task, &multivalued.laws, dialect, costs), task, debugging, observer)
        }
    }
}

/// What B and B^MV do differently.
pub trait Dialect<'a>: Sized {
    type Condition: Condition + 'a;

    fn memory(&self) -> Memory {
        Memory { states: 1, steps: 0 }
    }

    /// Whether a static law is only there to rule states out, so that it need never fire.
    fn is_constraint(law: &Law<Self::Condition>) -> bool;

    fn initial_states(&self, collector: &mut Collector);

    /// The states that may follow `past` by these dynamic laws.
    fn successors(&self, past: &[State], effects: &[&Law<Self::Condition>], collector: &mut Collector);

    /// Adds the initial fact that `fluent` does not have `value` to a copy of the theory.
    fn deny_initially(theory: &mut Theory, fluent: FluentId, value: i64);

    fn reasons(debugger: &Debugger<'a, Self>, run: &Run<Debugger<'a, Self>>, fluent: usize) -> Vec<Reason<Cause>>;

    fn blockage(
        debugger: &Debugger<'a, Self>,
        run: &Run<Debugger<'a, Self>>,
        action: ActionId,
    ) -> Result<Blockage, Failure>;

    fn why_never(
        debugger: &Debugger<'a, Self>,
        goal: Goal<'a>,
        exploration: &Exploration<Debugger<'a, Self>>,
    ) -> Result<Vec<Remark>, Failure>;
}

pub struct Debugger<'a, D: Dialect<'a>> {
    task: Task<'a>,
    theory: &'a Theory,
    spelling: Spelling<'a>,
    dialect: D,
    laws: Lawbook<'a, D::Condition>,
    parts_of_goal: Vec<(Goal<'a>, StatementId)>,
    fluents: Vec<Item>,
    actions: Vec<(Item, ActionId)>,
    goals: Vec<Item>,
    /// If its plans are the cheapest, and not the shortest.
    costs: Option<Costs>,
}

impl<'a, D: Dialect<'a>> Debugger<'a, D> {
    fn new(task: Task<'a>, laws: &'a Laws<D::Condition>, dialect: D, costs: Option<Costs>) -> Self {
        let theory: &Theory = task.theory();
        let spelling = theory.spelling_in(task.program);
        let declared = |term, source| Item {
            name: theory.terms.compact(term),
            span: theory.declaration(task.program, source, term),
        };
        let stated =
            |&(goal, source): &(Goal, _)| Item { name: goal.text(spelling), span: task.program.head_span(source) };
        let actions = theory.actions.iter().map(|action| declared(action.term, action.source));
        let parts_of_goal = Goal::all(theory);
        Self {
            task,
            theory,
            spelling,
            dialect,
            laws: Lawbook::new(laws, theory),
            fluents: theory.fluents.iter().map(|fluent| declared(fluent.term, fluent.source)).collect(),
            actions: actions.zip(theory.action_ids()).collect(),
            goals: parts_of_goal.iter().map(stated).collect(),
            parts_of_goal,
            costs,
        }
    }
}

/// Keeps up to `limit` states in which some fluents have the `wanted` values.
pub struct Collector {
    wanted: Vec<(usize, i64)>,
    limit: usize,
    states: Vec<State>,
}

impl Collector {
    fn new(wanted: Vec<(usize, i64)>, limit: usize) -> Self {
        Self { wanted, limit, states: Vec::new() }
    }

    fn offer(&mut self, state: &[i64]) -> ControlFlow<()> {
        if self.wanted.iter().all(|&(fluent, value)| state[fluent] == value) {
            self.states.push(state.into());
        }
        if self.states.len() < self.limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}
