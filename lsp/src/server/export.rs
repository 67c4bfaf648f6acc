//! A trajectory as a plan file, as SVG or as text, for a client to save or show.

use std::path::Path;

use actlang_lang::syntax::annotations::Keyword;
use actlang_planner::{Notation, Plan, Plans, Valuation, Value};
use indexmap::IndexSet;
use itertools::Itertools;
use serde::Deserialize;
use tower_lsp::jsonrpc::{Error, Result};

use super::debugging;
use super::failure::in_background;
use super::workspace::State;
use crate::display::sheets::Sheet;
use crate::project::{Project, paths};
use crate::protocol::Trajectory;
use crate::protocol::drawing::{ExportFormat, ExportParams, ExportResult};
use crate::report::json::Assignment;
use crate::report::step_line;

pub async fn text(state: &State, params: ExportParams) -> Result<ExportResult> {
    let (project, _) = debugging::current(state, &params.uri).await?;
    Ok(ExportResult { text: in_background(move || exported(&project, params)).await?? })
}

fn exported(project: &Project, ExportParams { format, plan, state, path, hidden, .. }: ExportParams) -> Result<String> {
    let notation = Notation::of(project.program.language);
    let plans = Plans { notation, hidden: hidden.unwrap_or_default(), ..plans_of(&plan) };
    let sheet = || match state {
        _ if plan.states.len() != plan.steps.len() + 1 => {
            Err(Error::invalid_params("`plan` needs one state more than it has steps"))
        }
        Some(state) if state >= plan.states.len() => Err(Error::invalid_params(format!("`plan` has no state {state}"))),
        _ => Ok(Sheet::new(&plans, &plans.plans[0], &project.program.views())),
    };
    Ok(match (format, state) {
        (ExportFormat::Plan, _) => plan_file(project, &plans, path.as_deref().map(Path::new)),
        (ExportFormat::Svg, Some(state)) => sheet()?.state_svg(state),
        (ExportFormat::Svg, None) => sheet()?.svg(),
        (ExportFormat::Text, Some(state)) => sheet()?.state_lines(state).join("\n"),
        (ExportFormat::Text, None) => sheet()?.lines().join("\n"),
    })
}

fn plans_of(trajectory: &Trajectory) -> Plans {
    let fluents: IndexSet<_> = trajectory.states.iter().flat_map(|state| state.0.keys()).collect();
    let values =
        |state: &Assignment| fluents.iter().map(|&fluent| Value::deserialize(state.0.get(fluent)?).ok()).collect();
    let actions = |step: &Assignment| -> Valuation {
        step.0.iter().filter_map(|(name, value)| Some((name.clone(), Value::deserialize(value).ok()?))).collect()
    };
    let plan = Plan {
        steps: trajectory.steps.iter().map(actions).collect(),
        states: trajectory.states.iter().map(values).collect(),
        laws: Vec::new(),
    };
    Plans { fluents: fluents.into_iter().cloned().collect(), plans: vec![plan], ..Plans::default() }
}

/// One that will be saved at `path`, or else beside the problem.
fn plan_file(project: &Project, plans: &Plans, path: Option<&Path>) -> String {
    let mark = project.parsed().annotation_mark();
    let files: Option<Vec<_>> = project.problem_files().into_iter().map(|file| problem_from(file, path)).collect();
    let with = files.filter(|files| !files.is_empty()).map(|files| format!("{mark} with {}", files.join(" ")));
    // What a plan file sets belongs to its problem.
    let settings = project.parsed().annotations().iter().filter(|annotation| annotation.keyword == Keyword::Set);
    let settings = settings.filter(|_| project.parsed().is_plan());
    let header = with.into_iter().chain(settings.map(|setting| setting.range.of(&project.source().text).to_owned()));
    let steps = plans.plans[0].steps.iter().map(|step| step_line(plans, step));
    header.chain(steps).map(|line| line + "\n").join("")
}

/// Nothing for a document that is no file, or a name that no annotation can hold.
fn problem_from(problem: &Path, plan: Option<&Path>) -> Option<String> {
    let problem = problem.is_absolute().then(|| paths::directory_entry(problem))?;
    let plan = paths::directory_entry(plan.filter(|plan| plan.is_absolute()).unwrap_or(&problem));
    let relative = pathdiff::diff_paths(&problem, plan.parent()?).unwrap_or(problem);
    actlang_lang::with_spelling(&relative.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"))
}
