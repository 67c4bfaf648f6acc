//! What the search for possible causes asks of a PDDL task.

use std::time::Instant;

use actlang_lang::Budget;
use actlang_lang::theories::operators::{GroundTask, LiftedTask, Role, Schema};
use itertools::Itertools;

use super::Debugger;
use crate::base::{Request, Value};
use crate::debug::{Loss, Run, Waived, Waiver, predicate, steps_of_some_plan};
use crate::spaces::operators::{OperatorSpace, Transitions};

/// Grounding cannot be stopped by the clock, so its time is turned into a budget at about this rate.
const GROUNDING_STEPS_PER_SECOND: f64 = 1e8;

/// Nothing if that takes past the `deadline`, or shows that a goal never holds.
pub fn ground_hopefully(lifted: &LiftedTask, request: &Request, deadline: Instant) -> Option<GroundTask> {
    let seconds = deadline.saturating_duration_since(Instant::now()).as_secs_f64();
    let budget = Budget::of_steps(request.evaluation_steps.min((seconds * GROUNDING_STEPS_PER_SECOND) as u64));
    let ground = GroundTask::new(lifted, &budget).ok()?;
    ground.goals.iter().all(|&(goal, _)| !ground.is_never(lifted, goal)).then_some(ground)
}

pub fn space_of<'a>(transitions: &'a Transitions) -> OperatorSpace<'a> {
    let goals = transitions.task.goals.iter().map(|&(goal, _)| goal).collect();
    OperatorSpace::new(transitions, transitions.initial.clone(), goals, false)
}

impl Debugger<'_> {
    /// The `losses` that the relaxation cannot undo, and with each of which a goal that is out of reach would not be.
    pub(super) fn losses_of_a_goal(&self, run: &Run<Self>, losses: &[Loss]) -> Vec<Loss> {
        let ground = self.ground;
        let possible = ground.possible_from(self.lifted, |atom| run.last().has(atom));
        let Some(&(goal, _)) = ground.goals.iter().find(|&&(goal, _)| !ground.may_hold(goal, &possible)) else {
            return Vec::new();
        };
        let is_fatal = |loss: &&Loss| {
            let (atom, value) = (loss.fluent, loss.value == Value::Boolean(true));
            !matches!(self.lifted.predicates[ground.atoms[atom].predicate].role, Role::Derived { .. })
                && !possible.has(atom, value)
                && ground.may_hold(goal, &ground.closure(possible.clone().with(atom, value)))
        };
        losses.iter().filter(is_fatal).cloned().collect()
    }

    /// One for each conjunct of a precondition.
    pub(super) fn waivers_of_preconditions(&self) -> Vec<Waiver<'_>> {
        let positions =
            |(action, schema): (usize, &Schema)| (0..schema.preconditions.len()).map(move |at| (action, at));
        let waiver = |(action, position): (usize, usize)| {
            let schema = &self.lifted.actions[action];
            let text = self.lifted.formula_text(schema, &schema.preconditions[position], &[]);
            Waiver {
                span: schema.preconditions[position].span,
                predicates: vec![predicate(text.trim_start_matches("(not ")).to_owned()],
                waived: Waived::Condition(text),
                steps_of_plan: Box::new(move |deadline| {
                    let mut lifted = self.lifted.clone();
                    lifted.actions[action].preconditions.remove(position);
                    let ground = ground_hopefully(&lifted, self.task.request, deadline)?;
                    steps_of_some_plan(space_of(&Transitions::new(&lifted, &ground)), deadline)
                }),
            }
        };
        self.lifted.actions.iter().enumerate().flat_map(positions).map(waiver).collect_vec()
    }
}
