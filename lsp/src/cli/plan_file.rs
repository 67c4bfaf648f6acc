//! `plan --plan-file`: the plan as `validate` reads it, and for PDDL as Fast Downward and VAL do.

use std::path::Path;

use actlang_lang::Program;
use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_planner::{Found, Notation, Plans};

use crate::files;
use crate::report::{Outcome, Report, step_line};

/// Writes nothing unless the report has a plan. A failure goes into the report, which keeps its plan.
pub fn write(path: &Path, report: &mut Report, program: &Program) {
    let Some(Found::Plans(plans)) = report.solution().map(|solution| &solution.found) else { return };
    let is_same =
        |other: &Path| path.canonicalize().is_ok_and(|real| other.canonicalize().is_ok_and(|other| other == real));
    let is_source = program.files.iter().any(|file| !file.statements.is_empty() && is_same(&file.source.path));
    let reason = match is_source {
        true => "it is a file of the domain".to_owned(),
        false => match std::fs::write(path, text(plans)) {
            Ok(()) => return,
            Err(error) => files::reason(&error),
        },
    };
    let message = format!("cannot write the plan to `{}`: {reason}", path.display());
    report.diagnostics.push(Diagnostic::unlocated(Code::InvalidOption, message));
    report.outcome = Outcome::InvalidInput;
}

fn text(plans: &Plans) -> String {
    let steps = plans.plans[0].steps.iter().map(|step| step_line(plans, step) + "\n");
    let (cost, kind) = plans.cost.map_or((plans.length() as i64, "unit"), |cost| (cost, "general"));
    steps.chain((plans.notation == Notation::Lists).then(|| format!("; cost = {cost} ({kind} cost)\n"))).collect()
}
