//! Runs the solvers on the client's behalf, and keeps the last result for each lens.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use actlang_lang::Program;
use actlang_lang::ide::{EntryPoint, Inquiry};
use actlang_planner::Request;
use actlang_planner::debug::Debugging;
use tokio::sync::{mpsc, watch};
use tokio::task::{JoinHandle, spawn_blocking};
use tower_lsp::lsp_types::request::InlayHintRefreshRequest;
use tower_lsp::lsp_types::*;

use super::settings::Settings;
use super::workspace::{State, Workspace};
use super::{debugging, diagnostics, freshness, progress};
use crate::features::lenses;
use crate::features::results::Shown;
use crate::job::{self, Limits, Status, Task};
use crate::project::Project;
use crate::project::revision::Revision;
use crate::protocol::convert;
use crate::protocol::{self, CommandArguments, ResultParams, StatusParams};
use crate::report::json::Answer;
use crate::report::{Outcome, Report};

/// An editor has room for the first few, and counts the others up to this.
const MOST_MODELS: u32 = 100;

#[derive(Default)]
pub struct PlanState {
    running: Option<Search>,
    /// All for one text, the latest last.
    pub shown: Vec<Arc<Shown>>,
    is_stale: bool,
}

/// Dropping it cancels the search.
struct Search {
    token: ProgressToken,
    cancelled: watch::Sender<bool>,
    task: JoinHandle<()>,
}

#[derive(Clone, Copy)]
pub enum Purpose {
    /// With no inquiry, that of the document's first lens: `findPlan` is what every client has a key for.
    Solve(Option<Inquiry>),
    Validate,
    Survey,
}

pub fn start(state: &State, purpose: Purpose, arguments: CommandArguments) {
    static SEARCHES: AtomicU64 = AtomicU64::new(0);
    let mut workspace = state.lock();
    let uri = arguments.uri.clone();
    let Some(document) = workspace.documents.get_mut(&uri) else { return };
    let token = ProgressToken::String(format!("actlang/plan/{}", SEARCHES.fetch_add(1, Ordering::Relaxed)));
    let (cancelled, cancellation) = watch::channel(false);
    let task = tokio::spawn(search(state.clone(), document.current(), purpose, arguments, token.clone(), cancellation));
    document.plan.running = Some(Search { token: token.clone(), cancelled, task });
    workspace.outbox.notify::<StatusParams>(StatusParams {
        uri,
        status: protocol::Status::Running,
        token: Some(token),
    });
}

pub fn request(settings: &Settings, inquiry: Inquiry, arguments: &CommandArguments) -> Request {
    Request {
        length: arguments.length,
        max_length: arguments.max_length.or(settings.max_length),
        limit: arguments.limit.unwrap_or(if inquiry == Inquiry::Models { MOST_MODELS } else { 1 }).max(1) as usize,
        query: protocol::text(arguments.query.as_ref()),
        z3: Some(settings.z3.clone().into())
            .filter(|_| !settings.z3.is_empty())
            .or_else(|| std::env::var_os("ACTLANG_Z3").map(Into::into)),
        ..settings.limits().request(inquiry)
    }
}

pub fn cancel(workspace: &Workspace, is_meant: impl Fn(&Url, &ProgressToken) -> bool) {
    for (uri, document) in &workspace.documents {
        document
            .plan
            .running
            .iter()
            .filter(|search| is_meant(uri, &search.token))
            .for_each(|search| _ = search.cancelled.send(true));
    }
}

pub fn clear(workspace: &mut Workspace, uri: &Url) {
    if let Some(document) = workspace.documents.get_mut(uri) {
        document.plan = PlanState::default();
        announce(workspace, uri, protocol::Status::Cleared);
        diagnostics::publish_again(workspace, uri);
    }
}

/// Waits until no worker is left.
pub async fn stop_all(state: &State) {
    let tasks: Vec<_> = {
        let mut workspace = state.lock();
        workspace.previews = None;
        workspace
            .documents
            .values_mut()
            .filter_map(|document| document.plan.running.take())
            .map(|search| search.task)
            .collect()
    };
    for task in tasks {
        let _ = task.await;
    }
}

pub fn text_changed(workspace: &mut Workspace, uri: &Url, project: &Project) {
    let Some(plan) = workspace.documents.get_mut(uri).map(|document| &mut document.plan) else { return };
    let is_stale = plan.shown.last().is_some_and(|shown| !shown.project.has_same_text(project));
    if std::mem::replace(&mut plan.is_stale, is_stale) != is_stale {
        announce(workspace, uri, if is_stale { protocol::Status::Stale } else { protocol::Status::Current });
    }
}

fn announce(workspace: &Workspace, uri: &Url, status: protocol::Status) {
    workspace.outbox.notify::<StatusParams>(StatusParams { uri: uri.clone(), status, token: None });
    refresh_hints(workspace);
}

fn refresh_hints(workspace: &Workspace) {
    if workspace.client.refreshes_hints {
        workspace.outbox.ask::<InlayHintRefreshRequest>(());
    }
}

async fn search(
    state: State,
    revision: Arc<Revision>,
    purpose: Purpose,
    arguments: CommandArguments,
    token: ProgressToken,
    mut cancellation: watch::Receiver<bool>,
) {
    let (title, inquiry) = match purpose {
        Purpose::Solve(inquiry) => ("Finding a plan", inquiry),
        Purpose::Validate => ("Checking the plan", None),
        Purpose::Survey => ("Checking the states", None),
    };
    let (status, statuses) = watch::channel(Status::default());
    if let Workspace { outbox, client: crate::protocol::client::ClientFlags { progress: true, .. }, .. } =
        &*state.lock()
    {
        tokio::spawn(progress::show(outbox.clone(), token.clone(), title, statuses));
    }
    let Ok(revision) = freshness::with_current_includer(&state, revision).await else { return };
    let own = revision.clone();
    let query = protocol::text(arguments.query.as_ref());
    let find_lens = move || (own.project().clone(), lenses::entry_point(own.project(), inquiry, query.as_deref()));
    let Ok((project, lens)) = spawn_blocking(find_lens).await else { return };
    let settings = state.lock().configuration.settings.clone();
    let (request, limits) = (request(&settings, lens.inquiry, &arguments), settings.limits());
    let (program, script) = debugging::script(
        &project,
        arguments.after.as_ref().or(arguments.plan.as_ref()),
        arguments.plan_path.as_deref(),
    );
    let cancelled = async move { drop(cancellation.wait_for(|&is_cancelled| is_cancelled).await) };
    let search = Running { state, revision, project, program: Arc::new(program), lens, token };
    let task = match (purpose, script) {
        (_, Err(report)) => return search.show(report, true).await.unwrap_or_default(),
        (Purpose::Validate, Ok(script)) => Task::Debug(Debugging::Validate(script), request),
        (Purpose::Survey, _) => Task::survey(Limits::SURVEY_TIME, limits, request),
        (Purpose::Solve(_), Ok(script)) if arguments.after.is_some() => {
            Task::Debug(Debugging::Continue(script), request)
        }
        (Purpose::Solve(_), _) => Task::Solve(settings.engine, request),
    };
    let (provisional, mut plans) = mpsc::unbounded_channel();
    let solving = job::run(search.project.sources.clone(), task, limits, cancelled, move |latest, plan| {
        let _ = status.send(latest);
        plan.into_iter().for_each(|plan| _ = provisional.send(plan));
    });
    let showing = async {
        while let Some(plan) = plans.recv().await {
            search.show(plan, false).await;
        }
    };
    let (report, ()) = tokio::join!(solving, showing);
    search.show(report, true).await;
}

struct Running {
    state: State,
    revision: Arc<Revision>,
    project: Arc<Project>,
    /// The project's, with the plan that the client sent.
    program: Arc<Program>,
    lens: EntryPoint,
    token: ProgressToken,
}

impl Running {
    /// Does nothing if the document is closed or another search has taken this one's place.
    async fn show(&self, report: Report, is_final: bool) -> Option<()> {
        let (uri, project, lens) = (&self.revision.text.uri, self.project.clone(), self.lens.clone());
        let now = self.state.lock().documents.get(uri)?.current();
        let now = freshness::with_current_files(&self.state, now).await.ok()?;
        let program = self.program.clone();
        let present = spawn_blocking(move || {
            let result = Answer::new(&report, Some(&program));
            let (is_stale, mut shown) =
                (!project.has_same_text(now.project()), Shown::new(project, &program, lens, &report));
            shown.words.summary += if is_final { "" } else { " (looking for a shorter one…)" };
            (Arc::new(shown), result, is_stale)
        });
        let (shown, result, stale) = present.await.ok()?;
        let mut workspace = self.state.lock();
        let plan = &mut workspace.documents.get_mut(uri)?.plan;
        plan.running.as_ref().filter(|search| search.token == self.token)?;
        plan.running.take_if(|_| is_final);
        let had_findings = plan.shown.iter().any(|shown| !shown.findings.is_empty());
        if shown.outcome != Outcome::Cancelled {
            plan.shown
                .retain(|other| other.lens.range != shown.lens.range && other.project.has_same_text(&shown.project));
            plan.shown.push(shown.clone());
            plan.is_stale = stale;
        }
        let (range, version) = (convert::range(shown.project.source(), shown.lens.range), self.revision.text.version);
        let (summary, lines) = (shown.words.summary.clone(), shown.words.lines.clone());
        workspace.outbox.notify::<ResultParams>(ResultParams {
            uri: uri.clone(),
            version,
            range,
            result,
            summary,
            lines,
            stale,
            provisional: !is_final,
        });
        refresh_hints(&workspace);
        if !shown.findings.is_empty() || had_findings {
            diagnostics::publish_again(&mut workspace, uri);
        }
        if is_final && !workspace.client.shows_results {
            let typ = match (shown.outcome, shown.outcome.exit_status()) {
                (Outcome::Cancelled, _) | (_, 0) => MessageType::INFO,
                (_, 1) => MessageType::WARNING,
                _ => MessageType::ERROR,
            };
            workspace.outbox.show(typ, shown.one_line(stale));
        }
        Some(())
    }
}
