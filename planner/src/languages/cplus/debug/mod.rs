//! Finite C+, BC and BC+, for the debugger.

mod planning;
mod query;
mod states;
mod system;
mod waivers;
mod wording;

use std::time::Instant;

use actlang_lang::Language;
use actlang_lang::encoding::Refusal;
use actlang_lang::languages::cplus::CausalTheory;
use actlang_lang::theories::causal::{Founding, Loops};
use actlang_lang::theories::formulas::NodeId;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::lengths;
use crate::base::{Failure, Found, Observer, Solution, Task};
use crate::bounded::Lengths;
use crate::debug::explainer::causal::{Actions, Lawbook};
use crate::debug::{Debugging, DiagramExtent, Item, Survey};
use crate::spaces::causal::TransitionSolver;
use query::SplitQuery;

/// The time after which `step` lists the actions that cannot be done without saying why.
const STEP_SECONDS: f64 = 5.0;
/// The part of the time for reasons in which actions are tried for dead ends.
const DEAD_END_SHARE: f64 = 0.25;

/// Actions of the lawbook, in ascending order.
type Step = Vec<usize>;

pub fn answer(task: Task, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
    let theory = task.theory::<CausalTheory>();
    let obstacle = match theory.numeric_constant() {
        _ if task.program.language == Language::Aspmt => Refusal::new("an ASPMT program has no steps"),
        _ if !theory.lacking.is_empty() => Refusal::new("this file leaves declarations to another"),
        _ if !theory.has_time() => Refusal::new("the description has no fluents or actions"),
        Some(numeric) => Refusal::at(
            numeric.source,
            format!("the values of `{}`, `{}`, cannot be listed", numeric.name, numeric.domain),
        ),
        None => {
            let debugger = Debugger::new(task, debugging)?;
            let mut solution = crate::debug::answer(&debugger, task, debugging, observer)?;
            crate::debug::keep_chosen(&debugger, &mut solution.found)?;
            return Ok(solution);
        }
    };
    let language =
        if task.program.language == Language::Aspmt { Language::Cplus } else { task.program.language }.title();
    match (debugging, theory.lacking.first()) {
        (Debugging::Survey(_), _) => {
            let nothing = Found::Survey(Survey::default());
            Ok(Solution::from(nothing).saying(format!("the deep checks do not apply: {}", obstacle.reason)))
        }
        (_, Some(first)) => Err(Failure::Invalid(Box::new(first.clone()))),
        _ => Err(Refusal {
            reason: format!("the debugger takes only finite {language}: {}", obstacle.reason),
            ..obstacle
        }
        .into()),
    }
}

/// For what an engine has found.
pub fn keep_chosen(task: Task, found: &mut Found) -> Result<(), Failure> {
    let theory = task.theory::<CausalTheory>();
    if theory.numeric_constant().is_some() || !theory.has_time() {
        return Ok(());
    }
    // With no steps the goal is about state 0 too, and has been taken for a statement of initial values.
    if let Found::Plans(plans) = found
        && plans.length() == 0
    {
        let constants = theory.constants.iter().zip(theory.determined_initially());
        let free: FxHashSet<_> =
            constants.filter(|(_, is_determined)| !is_determined).map(|(constant, _)| &*constant.name).collect();
        plans.open = plans.fluents.iter().positions(|fluent| free.contains(fluent.as_str())).collect();
    }
    if !found.has_open_fluents() {
        return Ok(());
    }
    crate::debug::keep_chosen(&Debugger::new(task, &Debugging::Diagram(DiagramExtent::default()))?, found)
}

struct Debugger<'a> {
    task: Task<'a>,
    theory: &'a CausalTheory,
    lawbook: Lawbook<'a>,
    loops: Loops,
    solver: TransitionSolver,
    query: SplitQuery<'a>,
    /// The conjunction of the query's initial conditions.
    start: NodeId,
    lengths: Lengths,
    items: Items,
    mode: Mode,
}

/// The fluents and actions as the user knows them.
struct Items {
    /// Rigid constants are among them.
    fluents: Vec<Item>,
    /// The constant of each fluent.
    fluent_constants: Vec<usize>,
    actions: Vec<(Item, Step)>,
}

/// What depends on the question that is asked.
struct Mode {
    /// Whether it follows a written plan, which may leave out hidden actions, rather than explores.
    is_following: bool,
    /// Whether it lists the steps that are permitted and have no successor, which takes a solver several calls each.
    seeks_dead_ends: bool,
    /// Whether a plan must keep to the lower end of the lengths.
    keeps_to_shortest: bool,
    /// Whether it matters that no step without a successor is overlooked.
    needs_all_dead_ends: bool,
    began: Instant,
    /// The time for answers that are nice to have.
    seconds: f64,
}

impl<'a> Debugger<'a> {
    fn new(task: Task<'a>, debugging: &Debugging) -> Result<Self, Failure> {
        let mode = Mode::new(task, debugging);
        let theory: &CausalTheory = task.theory();
        let asked = theory.query(task.request.query.as_deref())?;
        let description = theory.description();
        let mut completion = description.completion(Founding::Definitions);
        let query = SplitQuery::new(task, asked, &mut completion.system.nodes)?;
        let start = completion.system.nodes.all(query.initial.iter().copied());
        let solver = TransitionSolver::new(&description, completion, &query.initial);
        let actions = Actions::new(&theory.constants, |action| mode.is_following && !theory.is_shown(action));
        let items = Items::new(theory, &actions);
        let loops = description.loops();
        let lawbook = Lawbook::new(description, actions);
        Ok(Self {
            task,
            theory,
            lawbook,
            loops,
            solver,
            query,
            start,
            lengths: lengths::asked(task.request, asked),
            items,
            mode,
        })
    }
}

impl Items {
    fn new(theory: &CausalTheory, actions: &Actions) -> Self {
        let fluent_constants = theory.constants.iter().positions(|constant| !constant.kind.is_action()).collect_vec();
        let item = |name, constant| Item { name, span: theory.declaration(constant) };
        let fluents =
            fluent_constants.iter().map(|&constant| item(theory.constants[constant].name.to_string(), constant));
        let actions = actions
            .atoms
            .iter()
            .enumerate()
            .map(|(action, atom)| (item(theory.atom_text(atom.constant, atom.value), atom.constant), vec![action]));
        Self { fluents: fluents.collect(), actions: actions.collect(), fluent_constants }
    }
}

impl Mode {
    fn new(task: Task, debugging: &Debugging) -> Self {
        let seconds = match *debugging {
            Debugging::NoPlan { .. } => task.request.explanation_seconds * DEAD_END_SHARE,
            Debugging::Survey(seconds) => seconds,
            Debugging::Step(_) => STEP_SECONDS,
            _ => f64::INFINITY,
        };
        let seeks_dead_ends = matches!(debugging, Debugging::NoPlan { .. } | Debugging::Survey(_));
        Self {
            is_following: !seeks_dead_ends && !matches!(debugging, Debugging::Diagram(_)),
            seeks_dead_ends,
            keeps_to_shortest: matches!(debugging, Debugging::Continue(_)),
            needs_all_dead_ends: !matches!(debugging, Debugging::NoPlan { .. }),
            began: Instant::now(),
            seconds,
        }
    }

    fn is_late(&self) -> bool {
        self.began.elapsed().as_secs_f64() > self.seconds
    }
}
