//! Does the steps of an open plan file in a worker: all of them after each change, and those before the cursor for completion.

use std::sync::Arc;
use std::time::Duration;

use actlang_lang::ide::Inquiry;
use actlang_planner::Found;
use actlang_planner::debug::Debugging;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{CompletionResponse, TextDocumentPositionParams};

use super::diagnostics;
use super::failure::in_background;
use super::views::{self, Need};
use super::workspace::State;
use crate::features::View;
use crate::features::plan_files::completion;
use crate::features::plan_files::replay::Replayed;
use crate::job::{self, Task};
use crate::project::plan_file::PlanFile;
use crate::project::replay::Replay;
use crate::project::revision::Revision;
use crate::project::{Analysed, Project};
use crate::protocol::convert;

/// No worker starts while the keys come quicker than this.
const PAUSE: Duration = Duration::from_millis(150);

#[derive(Default)]
pub struct PlanFileState {
    /// The last that ended, perhaps of an earlier text.
    pub replayed: Option<Arc<Replayed>>,
    /// Dropping it stops the worker of the last completion.
    completing: Option<oneshot::Sender<()>>,
}

/// Does nothing for another kind of document. The next edit drops this, and the worker with it.
pub async fn replay(state: &State, revision: &Arc<Revision>) -> Option<()> {
    let analysed = revision.finished_analysis().filter(|_| revision.text.is_plan())?;
    tokio::time::sleep(PAUSE).await;
    let replayed = of_steps(state, &analysed).await.map(Arc::new);
    let mut workspace = state.lock();
    workspace.documents.get_mut(&revision.text.uri)?.plan_file.replayed = replayed;
    diagnostics::publish_again(&mut workspace, &revision.text.uri);
    workspace.refresh_hints();
    workspace.refresh_lenses();
    Some(())
}

async fn of_steps(state: &State, analysed: &Analysed) -> Option<Replayed> {
    let project = analysed.project.clone();
    let plan = read(project.clone()).await?;
    let replay = match analysed.analysis.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        // It is in plain view.
        Some(error) if error.span.is_some_and(|span| span.file == project.file) => return None,
        Some(error) => Replay::prevented(&plan, &project.program, error),
        None => {
            let settings = state.lock().configuration.settings.clone();
            Replay::run(&plan, &project.sources, &settings.request(Inquiry::Plan), settings.limits()).await
        }
    };
    Some(Replayed { project, plan, replay })
}

async fn read(project: Arc<Project>) -> Option<PlanFile> {
    in_background(move || PlanFile::of(&project.program)).await.ok()?
}

/// Nothing outside a plan file, and in its annotations, which are completed like any others.
pub async fn complete(state: &State, at: &TextDocumentPositionParams) -> Result<Option<CompletionResponse>> {
    let (uri, position) = (&at.text_document.uri, at.position);
    let (completing, replaced) = oneshot::channel();
    match state.lock().documents.get_mut(uri).filter(|document| document.current().text.is_plan()) {
        Some(document) => document.plan_file.completing = Some(completing),
        None => return Ok(None),
    }
    let locate = move |view: &View| {
        let offset = convert::offset(view.source(), position);
        let is_in_annotation = view.revision.text.parsed().comments.iter().any(|comment| comment.touches(offset));
        (!is_in_annotation).then(|| (view.clone(), offset))
    };
    let Some((view, offset)) = views::answer(state, uri, Need::None, locate).await? else { return Ok(None) };
    let nothing = Ok(Some(CompletionResponse::Array(Vec::new())));
    let Some(step) = completion::step_at(view.source(), offset) else { return nothing };
    let revision = view.revision.clone();
    let project = in_background(move || revision.project().clone()).await?;
    let plan = read(project.clone()).await.filter(|plan| plan.is_readable_until(step.start));
    let Some(plan) = plan else { return nothing };
    let settings = state.lock().configuration.settings.clone();
    let question = Debugging::Executable(plan.first_steps(plan.steps_before(step.start)));
    let task = Task::Debug(question, settings.request(Inquiry::Plan));
    let cancelled = async { drop(replaced.await) };
    let report = job::run(project.sources.clone(), task, settings.limits(), cancelled, |_, _| {}).await;
    in_background(move || match report.solution().map(|solution| &solution.found) {
        Some(Found::Situation(situation)) => Ok(Some(completion::list(&view, situation, step, offset).into())),
        _ => nothing,
    })
    .await?
}
