//! Runs the solvers on the client's behalf, and keeps the last result for each lens.

use std::sync::Arc;

use actlang_lang::Program;
use actlang_lang::ide::{EntryPoint, Inquiry};
use actlang_planner::Request;
use actlang_planner::debug::Debugging;
use tokio::sync::{mpsc, watch};
use tokio::task::{JoinHandle, spawn_blocking};
use tower_lsp::lsp_types::*;

use super::settings::Settings;
use super::workspace::{Document, State, Workspace};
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
    /// What was asked for the latest.
    asked: Option<Order>,
    is_stale: bool,
}

/// What a command asks for.
#[derive(Clone)]
struct Order {
    purpose: Purpose,
    arguments: CommandArguments,
    /// Whether it is repeated after an edit, unasked.
    is_live: bool,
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
    let mut workspace = state.lock();
    let uri = arguments.uri.clone();
    let Some(document) = workspace.documents.get_mut(&uri) else { return };
    let token = Some(launch(state, document, Order { purpose, arguments, is_live: false }));
    workspace.outbox.notify::<StatusParams>(StatusParams { uri, status: protocol::Status::Running, token });
}

fn launch(state: &State, document: &mut Document, order: Order) -> ProgressToken {
    let token = progress::new_token("plan");
    let (cancelled, cancellation) = watch::channel(false);
    let task = tokio::spawn(search(state.clone(), document.current(), order, token.clone(), cancellation));
    document.plan.running = Some(Search { token: token.clone(), cancelled, task });
    token
}

/// Asks again for the latest result if that is not of `project`, and waits. To drop this stops that search.
pub async fn repeat(state: &State, revision: &Revision, project: &Project) -> Option<()> {
    let uri = &revision.text.uri;
    // A search that the user started goes on to its end.
    until_idle(state, uri).await;
    let token = {
        let mut workspace = state.lock();
        let document = workspace.documents.get_mut(uri)?;
        document.plan.shown.last().filter(|shown| !shown.project.has_same_text(project))?;
        let order = document.plan.asked.clone().filter(|order| !matches!(order.purpose, Purpose::Survey))?;
        launch(state, document, Order { is_live: true, ..order })
    };
    let _search = LiveSearch { state, uri, token };
    until_idle(state, uri).await;
    Some(())
}

async fn until_idle(state: &State, uri: &Url) {
    let running = || Some(state.lock().documents.get(uri)?.plan.running.as_ref()?.cancelled.subscribe());
    while let Some(mut search) = running() {
        // Its sender is dropped when it ends or is replaced.
        let _ = search.changed().await;
    }
}

/// Dropping it stops the search, which then gives no result.
struct LiveSearch<'a> {
    state: &'a State,
    uri: &'a Url,
    token: ProgressToken,
}

impl Drop for LiveSearch<'_> {
    fn drop(&mut self) {
        if let Some(document) = self.state.lock().documents.get_mut(self.uri) {
            document.plan.running.take_if(|search| search.token == self.token);
        }
    }
}

pub fn request(settings: &Settings, inquiry: Inquiry, arguments: &CommandArguments) -> Request {
    Request {
        length: arguments.length,
        max_length: arguments.max_length.or(settings.max_length),
        limit: arguments.limit.unwrap_or(if inquiry == Inquiry::Models { MOST_MODELS } else { 1 }).max(1) as usize,
        query: protocol::text(arguments.query.as_ref()),
        ..settings.request(inquiry)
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
        workspace.test_runs.clear();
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
    workspace.refresh_hints();
}

async fn search(
    state: State,
    revision: Arc<Revision>,
    order: Order,
    token: ProgressToken,
    mut cancellation: watch::Receiver<bool>,
) {
    let Order { purpose, arguments, is_live } = order.clone();
    let (status, statuses) = watch::channel(Status::default());
    progress::start(&state.lock(), token.clone(), purpose.title(), statuses);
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
    let search = Running { state, revision, project, program: Arc::new(program), lens, order, token };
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
        // The next edit may stop a live search, and its provisional plan would then stay.
        if let Some(plan) = plan.filter(|_| !is_live) {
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

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::Solve(_) => "Finding a plan",
            Self::Validate => "Checking the plan",
            Self::Survey => "Checking the states",
        }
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
    order: Order,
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
            plan.asked = Some(self.order.clone());
        }
        workspace.outbox.notify::<ResultParams>(params);
        workspace.refresh_hints();
        if !shown.findings.is_empty() || had_findings {
            diagnostics::publish_again(&mut workspace, uri);
        }
        if is_final && !workspace.client.shows_results && !self.order.is_live {
            let kind = if shown.is_doubtful { MessageType::WARNING } else { message_type(shown.outcome) };
            workspace.outbox.show(kind, shown.one_line(is_stale));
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
        let live = self.order.is_live.then_some(true);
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
                live,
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

pub fn message_type(outcome: Outcome) -> MessageType {
    if outcome == Outcome::Cancelled || outcome.exit_status() == 0 {
        MessageType::INFO
    } else if outcome.is_negative() {
        MessageType::WARNING
    } else {
        MessageType::ERROR
    }
}
