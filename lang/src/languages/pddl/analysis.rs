//! Reads, checks and grounds a domain and its problem.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::checks::{unreachable, unused};
use super::meaning::PddlTheory;
use super::read::{Reading, read};
use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::StatementId;
use crate::base::wording::grouped;
use crate::ide::{Analysis, Instances};
use crate::syntax::Program;
use crate::syntax::annotations::Pattern;
use crate::theories::operators::{GroundTask, LiftedTask, Role, Stop};

pub fn check_names(program: &Program) -> Vec<Diagnostic> {
    checked(program).0.diagnostics
}

/// And whether all could be read.
fn checked(program: &Program) -> (Reading, bool) {
    let mut reading = read(program);
    let settings = program.constants.iter().filter(|(name, value)| program.setting(name, value).is_some());
    let refusal =
        |(name, value): &(String, String)| program.invalid_constant(name, value, "PDDL has no parameters".into());
    reading.diagnostics.extend(settings.map(refusal));
    let is_left_out = |diagnostic: &Diagnostic| {
        diagnostic.is_error() || diagnostic.code == Code::UndeclaredName && reading.problem.is_none()
    };
    let is_whole = !reading.diagnostics.iter().any(is_left_out)
        && program.statements().all(|(.., statement)| statement.error.is_none());
    if is_whole {
        reading.diagnostics.extend(unused::check(&reading.task, reading.problem.is_some()));
        let without_goal = reading.problem.filter(|_| reading.task.goal.is_none());
        let no_goal =
            |span| Diagnostic::new(Code::NoGoal, span, "this problem has no `:goal`, so doing nothing is a plan");
        reading.diagnostics.extend(without_goal.map(no_goal));
    }
    (reading, is_whole)
}

pub fn analyse(program: &Program, budget: &Budget) -> Result<Analysis, Cancelled> {
    let (Reading { task: mut lifted, mut diagnostics, problem }, is_whole) = checked(program);
    lifted.scenery = scenery(program, &lifted);
    let ground = match (is_whole && problem.is_some()).then(|| GroundTask::new(&lifted, budget)) {
        None => None,
        Some(Ok(ground)) => Some(ground),
        Some(Err(stop)) => {
            diagnostics.push(stop.diagnostic(program).ok_or(Cancelled)?);
            None
        }
    };
    diagnostics.extend(ground.iter().flat_map(|ground| unreachable::check(&lifted, ground)));
    let instances = ground.as_ref().map(|ground| instances(&lifted, ground)).unwrap_or_default();
    Ok(Analysis { diagnostics, meaning: Box::new(PddlTheory::new(lifted, ground)), instances })
}

fn scenery(program: &Program, lifted: &LiftedTask) -> Vec<usize> {
    let views = program.views();
    let is_drawn =
        |name: &str| views.iter().any(|view| matches!(&view.fluent, Pattern::Apply(drawn, _) if drawn == name));
    let predicates = lifted.predicates.iter().enumerate();
    predicates
        .filter(|(_, predicate)| predicate.role == Role::Static && is_drawn(&predicate.name))
        .map(|(position, _)| position)
        .collect()
}

fn instances(lifted: &LiftedTask, ground: &GroundTask) -> FxHashMap<StatementId, Instances> {
    let of_kind =
        [(&lifted.actions, &ground.operators), (&lifted.axioms, &ground.axioms)].map(|(schemas, instances)| {
            let totals = instances.iter().counts_by(|instance| instance.schema);
            let total = move |position| Instances { total: totals.get(&position).copied().unwrap_or(0), dropped: 0 };
            schemas.iter().enumerate().map(move |(position, schema)| (schema.source, total(position)))
        });
    of_kind.into_iter().flatten().collect()
}

impl Stop {
    /// Nothing if it was cancelled.
    pub fn diagnostic(self, program: &Program) -> Option<Diagnostic> {
        let (source, what) = match self {
            Self::Cancelled => return None,
            Self::Limit { source, what, most } => (source, format!("more than {} {what}", grouped(most))),
            Self::Memory(source) => (source, "more memory than the system gives".to_owned()),
        };
        let diagnostic = Diagnostic::new(
            Code::EvaluationLimit,
            program.span(source),
            format!("grounding takes {what}, and had come to this"),
        );
        Some(diagnostic.help("use fewer objects, or give each parameter a narrow type or a precondition"))
    }
}
