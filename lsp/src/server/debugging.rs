//! The debugger's requests, which are answered when they are done.

use std::sync::Arc;

use actlang_lang::Program;
use actlang_lang::ide::Inquiry;
use actlang_lang::source::SourceFile;
use actlang_planner::debug::{Debugging, Script};
use actlang_planner::{Found, Notation};
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use super::failure::{in_background, not_open};
use super::settings::Settings;
use super::workspace::State;
use super::{freshness, plans};
use crate::job::{self, Task};
use crate::project::Project;
use crate::protocol::drawing::GoalsResult;
use crate::protocol::{self, CommandArguments};
use crate::report::Report;
use crate::report::json::{Answer, Place, Remark};

/// The plan that a client sent, and the program in which its mistakes have a place.
pub fn script(
    project: &Project,
    plan: Option<&Value>,
    path: Option<&str>,
) -> (Program, std::result::Result<Script, Report>) {
    let text = protocol::text(plan).unwrap_or_default();
    let text = text.trim_start_matches('\u{feff}');
    let mut program = project.program.clone();
    let file = program.attach(SourceFile::new(path.unwrap_or("plan"), text));
    let script = Script::read_in(Notation::of(program.language), text, file);
    (program, script.map_err(|mistake| Report::invalid(*mistake)))
}

/// The program of a document as it is now, on disk too.
pub async fn current(state: &State, uri: &Url) -> Result<(Arc<Project>, Settings)> {
    let (revision, settings) = {
        let workspace = state.lock();
        let document = workspace.documents.get(uri).ok_or_else(|| not_open(uri))?;
        (document.current(), workspace.configuration.settings.clone())
    };
    let revision = freshness::with_current_files(state, revision).await?;
    Ok((in_background(move || revision.project().clone()).await?, settings))
}

async fn report(
    state: &State,
    arguments: CommandArguments,
    question: impl FnOnce(Script) -> Debugging,
) -> Result<(Report, Program)> {
    let (project, settings) = current(state, &arguments.uri).await?;
    let (program, script) = script(&project, arguments.plan.as_ref(), arguments.plan_path.as_deref());
    let report = match script {
        Ok(script) => {
            let task = Task::Debug(question(script), plans::request(&settings, Inquiry::Plan, &arguments));
            // A cancelled request is dropped, and its worker with it.
            job::run(project.sources.clone(), task, settings.limits(), std::future::pending(), |_, _| {}).await
        }
        Err(report) => report,
    };
    Ok((report, program))
}

pub async fn answer(
    state: &State,
    arguments: CommandArguments,
    question: impl FnOnce(Script) -> Debugging,
) -> Result<Answer> {
    let (report, program) = report(state, arguments, question).await?;
    in_background(move || Answer::new(&report, Some(&program))).await
}

/// Gives no goals if the debugger cannot follow the plan.
pub async fn remaining_goals(state: &State, arguments: CommandArguments) -> Result<GoalsResult> {
    let (report, program) = report(state, arguments, Debugging::RemainingGoals).await?;
    let Some(Found::RemainingGoals(remaining)) = report.solution().map(|solution| &solution.found) else {
        return Ok(GoalsResult::default());
    };
    let goals = remaining.goals.iter().map(|goal| Remark {
        place: goal.span.map(|span| Place::new(span, &program)).unwrap_or_default(),
        message: format!("`{}`", goal.message),
    });
    Ok(GoalsResult { goals: goals.collect(), unmet: remaining.unmet.clone() })
}
