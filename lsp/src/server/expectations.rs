//! Lists and runs expectations on the client's behalf, and keeps the last verdict on each.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use actlang_lang::ide::Inquiry;
use actlang_lang::syntax::annotations::StatedClaim;
use tokio::sync::watch;
use tokio::task::AbortHandle;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{MessageType, ProgressToken, Url};

use super::failure::{failed, in_background};
use super::workspace::{State, Workspace};
use super::{diagnostics, plans, progress};
use crate::features::expectations::{self, Stated, Verdict};
use crate::files;
use crate::job::Status;
use crate::job::expectation::Tester;
use crate::project::overlay::Files;
use crate::project::{Project, includers, paths};
use crate::protocol::convert;
use crate::protocol::projects::{TestArguments, TestFile, TestPlace, TestsResult, VerdictParams};
use crate::report::json::{self, Answer};
use crate::report::{Report, Test};

#[derive(Default)]
pub struct Verdicts {
    pub all: Vec<Arc<Verdict>>,
    /// How many were stale when the client last had reason to ask for hints.
    stale: usize,
}

impl Verdicts {
    /// Whether one is about the plan file with this identity, which is no part of the program.
    pub fn rest_on_plan(&self, identity: &Path) -> bool {
        self.all.iter().any(|verdict| verdict.plan.as_ref().is_some_and(|(plan, _)| plan == identity))
    }
}

/// A run that a command has started. Dropping it stops the run.
pub struct Run {
    arguments: TestArguments,
    token: ProgressToken,
    task: AbortHandle,
}

impl Drop for Run {
    fn drop(&mut self) {
        self.task.abort();
    }
}

/// Of a document, open or not, or of all the files below a folder.
pub async fn list(state: &State, uri: Url) -> Result<TestsResult> {
    let files = state.lock().files.clone();
    in_background(move || {
        let path = paths::path_of(&uri);
        let names =
            if path.is_dir() { includers::annotated_below(&files, &path) } else { vec![paths::directory_entry(&path)] };
        let of_file = |name: PathBuf| {
            let file = files.parsed(&name)?;
            let place = |stated: Stated| TestPlace {
                range: convert::range(&file.source, stated.range),
                expectation: stated.name.text,
            };
            let tests: Vec<_> = expectations::stated(&file).into_iter().map(place).collect();
            Some(TestFile { uri: files.uri(&files.identity(&name)).filter(|_| !tests.is_empty())?, tests })
        };
        TestsResult { files: names.into_iter().filter_map(of_file).collect() }
    })
    .await
}

/// A cancelled request is dropped, and its workers with it.
pub async fn answer(state: &State, arguments: TestArguments) -> Result<Answer> {
    let (project, report) = run(state, &arguments, None).await?;
    in_background(move || Answer::new(&report, Some(&project.program))).await
}

/// It takes the place of a run of the same lines.
pub fn start(state: &State, arguments: TestArguments) {
    let token = progress::new_token("tests");
    let task = tokio::spawn(run_as_command(state.clone(), arguments.clone(), token.clone())).abort_handle();
    let runs = &mut state.lock().test_runs;
    runs.retain(|run| !run.task.is_finished() && run.arguments != arguments);
    runs.push(Run { arguments, token, task });
}

pub fn cancel(workspace: &mut Workspace, is_meant: impl Fn(&Url, &ProgressToken) -> bool) {
    workspace.test_runs.retain(|run| !is_meant(&run.arguments.uri, &run.token));
}

async fn run_as_command(state: State, arguments: TestArguments, token: ProgressToken) {
    let (status, statuses) = watch::channel(Status::default());
    progress::start(&state.lock(), token, "Checking the expectations", statuses);
    let ending = run(&state, &arguments, Some(status)).await;
    let workspace = state.lock();
    match ending {
        Ok(_) if workspace.client.shows_results => {}
        Ok((_, report)) => {
            workspace.outbox.show(plans::message_type(report.outcome), report.message.unwrap_or_default())
        }
        Err(error) => workspace.outbox.show(MessageType::ERROR, error.message),
    }
}

/// The file is a program of its own, as it is for `actlang test`. Each verdict is shown as it comes.
pub async fn run(
    state: &State,
    TestArguments { uri, lines }: &TestArguments,
    status: Option<watch::Sender<Status>>,
) -> Result<(Arc<Project>, Report)> {
    let (files, text) = {
        let workspace = state.lock();
        let text = workspace.documents.get(uri).map(|document| document.current().text.clone());
        (text.as_ref().map_or_else(|| workspace.files.clone(), |text| workspace.files.with(text)), text)
    };
    let name = text.as_ref().map_or_else(|| paths::directory_entry(&paths::path_of(uri)), |text| text.name.clone());
    let loading = files.clone();
    let (project, claims) = in_background(move || load(&loading, &name)).await??;
    let is_wanted = |(stated, _): &(Stated, _)| lines.as_ref().is_none_or(|lines| lines.contains(&stated.line));
    let mut tests = Vec::new();
    for (stated, claim) in claims.into_iter().filter(is_wanted) {
        let (test, plan) = decide(state, &files, &project, &claim, status.as_ref()).await;
        tests.push(test.clone());
        let verdict = Arc::new(Verdict { name: stated.name, project: project.clone(), test, plan });
        show(state, uri, text.as_ref().map(|text| text.version), verdict).await?;
    }
    Ok((project, Report::tested(tests)))
}

/// Each as the editor has it, and as its program does.
type Claims = Vec<(Stated, StatedClaim)>;

fn load(files: &Files, name: &Path) -> Result<(Arc<Project>, Claims)> {
    let project = Project::load_as_whole(files, name).ok_or_else(|| {
        let reason = files::read(name).err().map(|error| files::reason(&error)).unwrap_or_default();
        failed(format!("cannot read {}: {reason}", name.display()))
    })?;
    let claims = expectations::stated(project.parsed()).into_iter().zip(project.program.claims(project.file)).collect();
    Ok((Arc::new(project), claims))
}

/// Also gives the identity and the text of the plan file that was read for it.
async fn decide(
    state: &State,
    files: &Files,
    project: &Project,
    claim: &StatedClaim,
    status: Option<&watch::Sender<Status>>,
) -> (Test, Option<(PathBuf, String)>) {
    let settings = state.lock().configuration.settings.clone();
    let request = settings.request(Inquiry::Plan);
    let plan = Mutex::new(None);
    let read_plan = |path: &Path| {
        let identity = files.identity(path);
        let text = files.open.get(&identity).map_or_else(|| files::read(path), |text| Ok(text.rope.to_string()))?;
        *plan.lock().unwrap_or_else(PoisonError::into_inner) = Some((identity, text.clone()));
        Ok(text.trim_start_matches('\u{feff}').to_owned())
    };
    let tester = Tester {
        program: &project.program,
        sources: &project.sources,
        limits: settings.limits(),
        engine: settings.engine,
        z3: request.z3,
        explanation_seconds: request.explanation_seconds,
        read_plan: &read_plan,
    };
    let on_status = |latest: &Status| status.iter().for_each(|status| _ = status.send(latest.clone()));
    let test = tester.decide(claim, std::future::pending(), on_status).await;
    (test, plan.into_inner().unwrap_or_else(PoisonError::into_inner))
}

async fn show(state: &State, uri: &Url, version: Option<i32>, verdict: Arc<Verdict>) -> Result<()> {
    let (shown, notified) = (verdict.clone(), uri.clone());
    let params = in_background(move || VerdictParams {
        uri: notified,
        version,
        range: convert::range(shown.project.source(), shown.test.span.range),
        test: json::Test::new(&shown.test, &shown.project.program),
    });
    let params = params.await?;
    let mut workspace = state.lock();
    if let Some(document) = workspace.documents.get_mut(uri) {
        document.verdicts.all.retain(|kept| kept.name != verdict.name);
        document.verdicts.all.push(verdict);
        changed(&mut workspace, uri);
    }
    workspace.outbox.notify::<VerdictParams>(params);
    Ok(())
}

pub fn clear(workspace: &mut Workspace, uri: &Url) {
    cancel(workspace, |running, _| running == uri);
    if let Some(document) = workspace.documents.get_mut(uri).filter(|document| !document.verdicts.all.is_empty()) {
        document.verdicts = Verdicts::default();
        changed(workspace, uri);
    }
}

fn changed(workspace: &mut Workspace, uri: &Url) {
    diagnostics::publish_again(workspace, uri);
    workspace.refresh_hints();
    workspace.refresh_lenses();
}

/// For when a document's program has been checked.
pub fn text_changed(workspace: &mut Workspace, uri: &Url, project: &Project) {
    let Some(verdicts) = workspace.documents.get_mut(uri).map(|document| &mut document.verdicts) else { return };
    let stale = verdicts.all.iter().filter(|verdict| verdict.is_stale(project, &workspace.files)).count();
    if std::mem::replace(&mut verdicts.stale, stale) != stale {
        workspace.refresh_hints();
    }
}
