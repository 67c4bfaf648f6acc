//! Does the steps of an open plan file in a worker: all of them after each change, and those before the cursor for completion.

use std::sync::Arc;
use std::time::Duration;

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::ide::Inquiry;
use actlang_planner::Found;
use actlang_planner::debug::Debugging;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{CompletionResponse, TextDocumentPositionParams};

use super::failure::in_background;
use super::views::{self, Need};
use super::workspace::State;
use super::{diagnostics, plans};
use crate::features::View;
use crate::features::plan_files::completion;
use crate::features::plan_files::replay::Replay;
use crate::job::{self, Task};
use crate::project::plan_file::PlanFile;
use crate::project::revision::Revision;
use crate::project::{Analysed, Project};
use crate::protocol::{CommandArguments, convert};
use crate::report::{Report, full_message};

/// No worker starts while the keys come quicker than this.
const PAUSE: Duration = Duration::from_millis(150);

#[derive(Default)]
pub struct PlanFileState {
    /// The last that ended, perhaps of an earlier text.
    pub replay: Option<Arc<Replay>>,
    /// Dropping it stops the worker of the last completion.
    completing: Option<oneshot::Sender<()>>,
}

/// Does nothing for another kind of document. The next edit drops this, and the worker with it.
pub async fn replay(state: &State, revision: &Arc<Revision>) -> Option<()> {
    let analysed = revision.finished_analysis().filter(|_| revision.text.is_plan())?;
    tokio::time::sleep(PAUSE).await;
    let replay = of_steps(state, analysed).await.map(Arc::new);
    let mut workspace = state.lock();
    workspace.documents.get_mut(&revision.text.uri)?.plan_file.replay = replay;
    diagnostics::publish_again(&mut workspace, &revision.text.uri);
    workspace.refresh_hints();
    workspace.refresh_lenses();
    Some(())
}

async fn of_steps(state: &State, analysed: Arc<Analysed>) -> Option<Replay> {
    let project = analysed.project.clone();
    let plan = read(project.clone()).await?;
    if let Some(error) = analysed.analysis.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        // One in the plan file is in plain view.
        let span = error.span.filter(|span| span.file != project.file)?;
        let reason = format!("{}: {}", project.program.place(span), full_message(error));
        return Some(Replay::prevented(project, &reason));
    }
    let mut mistakes = plan.mistakes.clone();
    let mut count = plan.readable_steps();
    let report = loop {
        let report = debug(state, &project, Debugging::Validate(plan.first_steps(count)), std::future::pending()).await;
        // A step that names no action stops the worker before the first, so it is asked again for those before that.
        let is_in_plan = |found: &&Diagnostic| found.code == Code::InvalidPlan && found.span.is_some();
        let Some(mistake) = report.diagnostics.iter().find(is_in_plan) else { break report };
        let before = plan.steps_before(mistake.span?.range.start);
        if before >= count {
            break report;
        }
        count = before;
        mistakes.insert(0, mistake.clone());
    };
    in_background(move || Replay::new(project, &plan, mistakes, &report)).await.ok()
}

async fn read(project: Arc<Project>) -> Option<PlanFile> {
    in_background(move || PlanFile::of(&project.program)).await.ok()?
}

async fn debug(state: &State, project: &Project, question: Debugging, cancelled: impl Future<Output = ()>) -> Report {
    let settings = state.lock().configuration.settings.clone();
    let request =
        plans::request(&settings, Inquiry::Plan, &CommandArguments::for_document(project.uri(project.file).clone()));
    job::run(project.sources.clone(), Task::Debug(question, request), settings.limits(), cancelled, |_, _| {}).await
}

/// Nothing unless the cursor is among the steps of a plan file.
pub async fn complete(state: &State, at: &TextDocumentPositionParams) -> Result<Option<CompletionResponse>> {
    let (uri, position) = (&at.text_document.uri, at.position);
    let (completing, replaced) = oneshot::channel();
    match state.lock().documents.get_mut(uri).filter(|document| document.current().text.is_plan()) {
        Some(document) => document.plan_file.completing = Some(completing),
        None => return Ok(None),
    }
    let locate = move |view: &View| {
        let offset = convert::offset(view.source(), position);
        Some((view.clone(), offset, completion::step_at(view.source(), offset)?))
    };
    let Some((view, offset, step)) = views::answer(state, uri, Need::None, locate).await? else { return Ok(None) };
    let revision = view.revision.clone();
    let project = in_background(move || revision.project().clone()).await?;
    let nothing = Ok(Some(CompletionResponse::Array(Vec::new())));
    let Some(plan) = read(project.clone()).await else { return nothing };
    let count = plan.steps_before(step.start);
    if count > plan.readable_steps() {
        return nothing;
    }
    let cancelled = async { drop(replaced.await) };
    let report = debug(state, &project, Debugging::Executable(plan.first_steps(count)), cancelled).await;
    in_background(move || match report.solution().map(|solution| &solution.found) {
        Some(Found::Situation(situation)) => Ok(Some(completion::list(&view, situation, step, offset).into())),
        _ => nothing,
    })
    .await?
}
