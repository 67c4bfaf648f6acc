//! PDDL, for the debugger. It works on a copy of the ground task that also has what the question is about, even if
//! grounding left that out.

mod dead_ends;
mod forgotten_facts;
mod system;
mod wording;

use actlang_lang::Budget;
use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::languages::pddl::PddlTheory;
use actlang_lang::theories::operators::{GroundLiteral, GroundTask, LiftedTask, Part, Stop};
use actlang_lang::wording::grouped;

use super::plans::Planner;
use crate::base::{Failure, Found, Notation, Observer, Solution, Task};
use crate::debug::explainer::causal::{Actions, Lawbook};
use crate::debug::{Debugging, Item, Survey};
use crate::spaces::operators::Transitions;

struct Debugger<'a> {
    task: Task<'a>,
    lifted: &'a LiftedTask,
    ground: &'a GroundTask,
    planner: Planner<'a>,
    lawbook: Lawbook<'a>,
    /// For each law of the lawbook.
    parts: Vec<Part>,
    fluents: Vec<Item>,
    actions: Vec<(Item, usize)>,
    goals: Vec<Item>,
    /// What a goal needs, directly or not, and never gets.
    lacking: Vec<GroundLiteral>,
    /// Whether a plan is for the user, and so a cheapest one if the problem asks for that.
    minds_costs: bool,
}

pub fn answer(task: Task, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
    let theory: &PddlTheory = task.theory();
    let lifted = &theory.lifted;
    let (ground, lacking) = match (theory.ground(), debugging) {
        (Err(refusal), Debugging::Survey(_)) => {
            return Ok(Solution::from(Found::Survey(Survey::default()))
                .saying(format!("the deep checks do not apply: {refusal}")));
        }
        (ground, _) => widened(task, lifted, ground?.clone(), debugging)?,
    };
    let transitions = &Transitions::new(lifted, &ground);
    let debugger =
        Debugger::new(task, Planner { lifted, transitions }, lacking, matches!(debugging, Debugging::Continue(_)));
    let mut solution = crate::debug::answer(&debugger, task, debugging, observer)?;
    if let Found::Validation(validation) = &mut solution.found
        && let Some(cost) = validation.trajectory.as_ref().and_then(|plans| plans.cost).filter(|_| validation.is_valid)
    {
        validation.headline += &format!(", at a cost of {}", grouped(cost as usize));
        solution.message = Some(validation.headline.clone());
    }
    Ok(solution)
}

/// And what the goal lacks, if the question is why there is no plan.
fn widened(
    task: Task,
    lifted: &LiftedTask,
    mut ground: GroundTask,
    debugging: &Debugging,
) -> Result<(GroundTask, Vec<GroundLiteral>), Failure> {
    let budget = Budget::of_steps(task.request.evaluation_steps);
    let stopped = |stop: Stop| match stop.diagnostic(task.program) {
        Some(diagnostic) => Failure::Invalid(Box::new(diagnostic)),
        None => Failure::Solver("grounding was cancelled".into()),
    };
    for (name, span) in debugging.script().into_iter().flat_map(|script| script.steps.iter().flatten()) {
        let invalid = |message| Failure::Invalid(Box::new(Diagnostic::new(Code::InvalidPlan, *span, message)));
        let (action, arguments) = lifted.instance_named(name).map_err(invalid)?;
        ground.add_operator(lifted, action, arguments, &budget).map_err(stopped)?;
    }
    let mut lacking = Vec::new();
    match debugging {
        Debugging::NoPlan { .. } => lacking = ground.add_near_misses(lifted, &budget).map_err(stopped)?,
        Debugging::Why { fluent, .. } if let Some(atom) = lifted.atom_named(&Notation::Lists.read(fluent)) => {
            ground.add_atom(atom.predicate, &atom.arguments);
        }
        _ => {}
    }
    Ok((ground, lacking))
}

impl<'a> Debugger<'a> {
    fn new(task: Task<'a>, planner: Planner<'a>, lacking: Vec<GroundLiteral>, minds_costs: bool) -> Self {
        let lifted = planner.lifted;
        let ground = planner.transitions.task;
        let lowered = ground.lowered(lifted);
        let actions = Actions::new(&lowered.description.constants, |_| false);
        let fluents = ground
            .atoms
            .iter()
            .map(|atom| Item { name: lifted.atom_text(atom), span: lifted.predicates[atom.predicate].span });
        let operators = ground.operators.iter().enumerate().map(|(position, operator)| {
            (
                Item { name: ground.operator_text(lifted, position), span: lifted.actions[operator.schema].span },
                position,
            )
        });
        let goals = ground.goals.iter().enumerate().filter_map(|(position, &(_, origin))| {
            Some(Item {
                name: ground.goal_text(lifted, position),
                span: lifted.goal.as_ref()?.preconditions[origin].span,
            })
        });
        Self {
            task,
            lifted,
            ground,
            planner,
            lawbook: Lawbook::new(lowered.description, actions),
            parts: lowered.parts,
            fluents: fluents.collect(),
            actions: operators.collect(),
            goals: goals.collect(),
            lacking,
            minds_costs,
        }
    }
}
