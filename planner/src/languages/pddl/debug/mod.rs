//! PDDL, for the debugger. It works on a copy of the ground task that also has what the question is about, even if
//! grounding left that out.

mod forgotten_facts;
mod suspects;
mod system;
mod wording;

use actlang_lang::Budget;
use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::languages::pddl::PddlTheory;
use actlang_lang::theories::operators::{Givers, GroundTask, LiftedTask, MIRRORED, Part, Role, Stop};

use super::plans::Planner;
use crate::base::{Failure, Found, Notation, Observer, Solution, Task};
use crate::debug::explainer::causal::{Actions, Lawbook};
use crate::debug::{Debugging, Item, Survey};
use crate::spaces::operators::Transitions;
use forgotten_facts::{ForgottenFact, forgotten_facts};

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
    /// They are sought beforehand if grounding has shown that there is no plan.
    forgotten: Option<Vec<ForgottenFact>>,
    /// Whether the ground task has been given the steps of the plan for one of those.
    follows_a_plan: bool,
    /// Whether a plan is for the user, and so a cheapest one if the problem asks for that.
    minds_costs: bool,
}

pub fn answer(task: Task, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
    let theory: &PddlTheory = task.theory();
    let lifted = &theory.lifted;
    let ground = match (theory.ground(), debugging) {
        (Err(refusal), Debugging::Survey(_)) => {
            return Ok(Solution::from(Found::Survey(Survey::default()))
                .saying(format!("the deep checks do not apply: {refusal}")));
        }
        (ground, _) => ground?,
    };
    let lacks_a_goal = ground.goals.iter().any(|&(goal, _)| ground.is_never(lifted, goal));
    let forgotten = (lacks_a_goal && matches!(debugging, Debugging::NoPlan { .. }))
        .then(|| forgotten_facts(lifted, ground, task.request));
    // An idle action is likelier to be the slip than any fact but the way back.
    let is_convincing = |fact: &&ForgottenFact| fact.expectation >= MIRRORED || lifted.idle_actions().next().is_none();
    let givers = forgotten.iter().flatten().find(is_convincing).map(|fact| &fact.givers);
    let ground = widened(task, lifted, ground.clone(), debugging, givers.unwrap_or(&Givers::default()))?;
    let transitions = &Transitions::new(lifted, &ground);
    let debugger = Debugger {
        follows_a_plan: givers.is_some(),
        forgotten,
        ..Debugger::new(task, Planner { lifted, transitions }, matches!(debugging, Debugging::Continue(_)))
    };
    crate::debug::answer(&debugger, task, debugging, observer)
}

/// `ground`, with the instances and atoms that the question is about. The reasons for no plan follow the `givers`.
fn widened(
    task: Task,
    lifted: &LiftedTask,
    mut ground: GroundTask,
    debugging: &Debugging,
    givers: &Givers,
) -> Result<GroundTask, Failure> {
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
    match debugging {
        Debugging::NoPlan { .. } => ground.add_near_misses(lifted, givers, &budget).map_err(stopped)?,
        Debugging::Why { fluent, .. } if let Some(atom) = lifted.atom_named(&Notation::Lists.read(fluent)) => {
            if lifted.predicates[atom.predicate].role == Role::Function {
                let name = lifted.atom_text(&atom);
                return Err(Failure::invalid_option(format!("`{name}` is a function, and `why` explains only atoms")));
            }
            ground.add_atom_with_axioms(lifted, &atom, &budget).map_err(stopped)?;
        }
        _ => {}
    }
    Ok(ground)
}

impl<'a> Debugger<'a> {
    fn new(task: Task<'a>, planner: Planner<'a>, minds_costs: bool) -> Self {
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
            forgotten: None,
            follows_a_plan: false,
            minds_costs,
        }
    }
}
