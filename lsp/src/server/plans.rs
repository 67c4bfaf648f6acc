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
        if let Some(search) = &document.plan.running
            && is_meant(uri, &search.token)
        {
            let _ = search.cancelled.send(true);
        }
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
    let (status, statuses) = watch::channel(Status::default());
    show_progress(&state.lock(), purpose, &token, statuses);
    let Ok(revision) = freshness::with_current_includer(&state, revision).await else { return };
    let Some((project, lens)) = find_lens(revision.clone(), purpose, &arguments).await else { return };
    let settings = state.lock().configuration.settings.clone();
    let request = request(&settings, lens.inquiry, &arguments);
    let limits = settings.limits();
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
        if let Some(plan) = plan {
            let _ = provisional.send(plan);
        }
    });
    let showing = async {
        while let Some(plan) = plans.recv().await {
            search.show(plan, false).await;
        }
    };
    let (report, ()) = tokio::join!(solving, showing);
    search.show(report, true).await;
}

fn show_progress(workspace: &Workspace, purpose: Purpose, token: &ProgressToken, statuses: watch::Receiver<Status>) {
    let title = match purpose {
        Purpose::Solve(_) => "Finding a plan",
        Purpose::Validate => "Checking the plan",
        Purpose::Survey => "Checking the states",
    };
    if workspace.client.progress {
        tokio::spawn(progress::show(workspace.outbox.clone(), token.clone(), title, statuses));
    }
}

/// Loads the document's program, and finds the lens that the command stands for.
async fn find_lens(
    revision: Arc<Revision>,
    purpose: Purpose,
    arguments: &CommandArguments,
) -> Option<(Arc<Project>, EntryPoint)> {
    let inquiry = if let Purpose::Solve(inquiry) = purpose { inquiry } else { None };
    let query = protocol::text(arguments.query.as_ref());
    let finding = spawn_blocking(move || {
        let project = revision.project().clone();
        let lens = lenses::entry_point(&project, inquiry, query.as_deref());
        (project, lens)
    });
    finding.await.ok()
}

/// A search that has started, and where its results go.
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
        let uri = &self.revision.text.uri;
        let (shown, params) = self.present(report, is_final).await?;
        let is_stale = params.stale;
        let mut workspace = self.state.lock();
        let plan = &mut workspace.documents.get_mut(uri)?.plan;
        if plan.running.as_ref()?.token != self.token {
            return None;
        }
        if is_final {
            plan.running = None;
        }
        let had_findings = plan.shown.iter().any(|shown| !shown.findings.is_empty());
        if shown.outcome != Outcome::Cancelled {
            plan.keep(shown.clone(), is_stale);
        }
        workspace.outbox.notify::<ResultParams>(params);
        refresh_hints(&workspace);
        if !shown.findings.is_empty() || had_findings {
            diagnostics::publish_again(&mut workspace, uri);
        }
        if is_final && !workspace.client.shows_results {
            workspace.outbox.show(message_type(shown.outcome), shown.one_line(is_stale));
        }
        Some(())
    }

    /// Puts a report into words and into a notification, on another thread.
    async fn present(&self, report: Report, is_final: bool) -> Option<(Arc<Shown>, ResultParams)> {
        let text = self.revision.text.clone();
        let now = self.state.lock().documents.get(&text.uri)?.current();
        let now = freshness::with_current_files(&self.state, now).await.ok()?;
        let project = self.project.clone();
        let program = self.program.clone();
        let lens = self.lens.clone();
        let revision = self.revision.clone();
        let presenting = spawn_blocking(move || {
            let mut shown = Shown::new(project, &program, lens, &report);
            if let Some(name) = revision.problem_name() {
                shown.words.summary.insert_str(0, &format!("{name}: "));
            }
            if !is_final {
                let better = if report.minimises_cost() { "cheaper" } else { "shorter" };
                shown.words.summary += &format!(" (looking for a {better} one…)");
            }
            let params = ResultParams {
                uri: text.uri.clone(),
                version: text.version,
                range: convert::range(shown.project.source(), shown.lens.range),
                result: Answer::new(&report, Some(&program)),
                summary: shown.words.summary.clone(),
                lines: shown.words.lines.clone(),
                stale: !shown.project.has_same_text(now.project()),
                provisional: !is_final,
                problem: revision.problem().cloned(),
            };
            (Arc::new(shown), params)
        });
        presenting.await.ok()
    }
}

impl PlanState {
    /// A result takes the place of that of the same lens, and of all for another text.
    fn keep(&mut self, result: Arc<Shown>, is_stale: bool) {
        self.shown.retain(|kept| kept.lens.range != result.lens.range && kept.project.has_same_text(&result.project));
        self.shown.push(result);
        self.is_stale = is_stale;
    }
}

fn message_type(outcome: Outcome) -> MessageType {
    if outcome == Outcome::Cancelled || outcome.exit_status() == 0 {
        MessageType::INFO
    } else if outcome.is_negative() {
        MessageType::WARNING
    } else {
        MessageType::ERROR
    }
}
