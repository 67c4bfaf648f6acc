//! Checks a document after each change, at two speeds: syntax and names at once, and the ground
//! theory in the background.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::source::{Span, TextEdit};
use tokio::sync::{Mutex, watch};
use tokio::task::spawn_blocking;
use tower_lsp::lsp_types::request::SemanticTokensRefresh;
use tower_lsp::lsp_types::{MessageType, Url};

use super::publishing::{self, Findings};
use super::workspace::{State, Workspace};
use super::{expectations, live, plan_files, plans};
use crate::project::revision::Revision;
use crate::project::{Analysed, Project};

/// A theory that is ground within this time gets its diagnostics all at once.
const PATIENCE: Duration = Duration::from_millis(8);
/// A slower one is left alone until typing pauses.
const PAUSE: Duration = Duration::from_millis(120);

/// Runs until the document is closed.
pub async fn follow(state: State, mut revisions: watch::Receiver<Arc<Revision>>) {
    let grounding = Arc::new(Mutex::new(()));
    loop {
        let revision = revisions.borrow_and_update().clone();
        let work = async {
            check(&state, &revision, &grounding).await;
            plan_files::replay(&state, &revision).await;
            live::refresh(&state, &revision).await;
        };
        let changed = tokio::select! {
            biased;
            changed = revisions.changed() => changed,
            () = work => revisions.changed().await,
        };
        if changed.is_err() {
            return;
        }
    }
}

async fn check(state: &State, revision: &Arc<Revision>, grounding: &Arc<Mutex<()>>) {
    let earlier = state.lock().documents.get(&revision.text.uri).and_then(|document| document.latest.clone());
    let is_slow = earlier.as_ref().is_some_and(|earlier| earlier.took > PATIENCE);
    let ground = async {
        if is_slow {
            tokio::time::sleep(PAUSE).await;
        }
        // A cancelled grounding takes a moment to stop, and two at once would double the memory.
        let turn = grounding.clone().lock_owned().await;
        let revision = revision.clone();
        spawn_blocking(move || {
            let _turn = turn;
            let project = revision.project().clone();
            let start = Instant::now();
            let analysis = project.program.analyse(&revision.budget).ok()?;
            let took = start.elapsed();
            let symbols = project.symbols(Some(&*analysis.meaning));
            Some(Arc::new(Analysed { took, symbols, quick: project.program.check_names(), project, analysis }))
        })
        .await
    };
    let quick = async {
        // This also lets a completion or a hover have the processor first.
        tokio::time::sleep(PATIENCE).await;
        let checked = revision.clone();
        let earlier = earlier.clone();
        if let Ok(diagnostics) = spawn_blocking(move || provisional(checked.project(), earlier.as_deref())).await {
            publish(&mut state.lock(), revision, &diagnostics);
        }
        std::future::pending().await
    };
    let analysed = tokio::select! {
        biased;
        analysed = ground => analysed,
        never = quick => never,
    };
    let mut workspace = state.lock();
    match analysed {
        Ok(Some(analysed)) => {
            if publish(&mut workspace, revision, &analysed.analysis.diagnostics) {
                revision.analysed.send_replace(Some(Some(analysed.clone())));
                accept(&mut workspace, revision, analysed);
            }
        }
        Ok(None) => {}
        Err(error) => {
            revision.outdate();
            workspace.outbox.show(
                MessageType::ERROR,
                format!("Internal error while checking {}: {error}", revision.text.name.display()),
            );
        }
    }
    // Freeing a large theory takes a while.
    spawn_blocking(move || drop(earlier));
}

fn accept(workspace: &mut Workspace, revision: &Revision, analysed: Arc<Analysed>) {
    let Some(document) = workspace.documents.get_mut(&revision.text.uri) else { return };
    let earlier = document.latest.replace(analysed.clone());
    let declared = |analysed: &Analysed| analysed.analysis.meaning.size();
    if workspace.client.refreshes_tokens && earlier.as_deref().map(declared) != Some(declared(&analysed)) {
        workspace.outbox.ask::<SemanticTokensRefresh>(());
    }
    // An open file that this one has come to include may now be read as a part of it.
    if let Some(earlier) = earlier {
        let is_new = |file: &Path| analysed.project.depends_on(file) && !earlier.project.depends_on(file);
        workspace.renew(true, |open| {
            open.has_sought_includer() && open.text.uri != revision.text.uri && is_new(&open.text.identity)
        });
    }
}

/// The quick checks, with what the last grounding found in statements that are still there, so that nothing flickers.
fn provisional(project: &Project, earlier: Option<&Analysed>) -> Vec<Diagnostic> {
    let mut diagnostics = project.program.check_names();
    let Some(earlier) = earlier else { return diagnostics };
    // What the quick checks found then, they would find again if it were still there.
    let quick: HashSet<_> = earlier.quick.iter().map(|diagnostic| (diagnostic.code, diagnostic.span)).collect();
    let before = &earlier.project.program;
    let now = &project.program;
    // For each earlier file, which it is now and how it has changed.
    let changes: Vec<_> = (earlier.project.files())
        .map(|old| {
            let new = project.file_with(earlier.project.identity(old))?;
            Some((new, TextEdit::between(before.file(old).text(), now.file(new).text())))
        })
        .collect();
    let carry = |span: Span| {
        let (file, edit) = changes.get(span.file.0 as usize)?.as_ref()?;
        edit.carry(before.span(before.statement_at(span.file, span.range.start)?).range)?;
        Some(edit.carry(span.range)?.in_file(*file))
    };
    let carried = earlier
        .analysis
        .diagnostics
        .iter()
        .filter(|diagnostic| !quick.contains(&(diagnostic.code, diagnostic.span)))
        .filter_map(|diagnostic| {
            Some(Diagnostic {
                span: Some(carry(diagnostic.span?)?),
                related: Vec::new(),
                fixes: Vec::new(),
                ..diagnostic.clone()
            })
        });
    diagnostics.extend(carried);
    diagnostics
}

/// For when the findings of a worker have come or gone. A check that is under way will add them itself.
pub fn publish_again(workspace: &mut Workspace, uri: &Url) {
    let Some(revision) = workspace.documents.get(uri).map(|document| document.current()) else { return };
    if let Some(analysed) = revision.finished_analysis() {
        publish(workspace, &revision, &analysed.analysis.diagnostics);
    }
}

/// False if the revision is outdated.
fn publish(workspace: &mut Workspace, revision: &Arc<Revision>, diagnostics: &[Diagnostic]) -> bool {
    let uri = &revision.text.uri;
    let project = revision.project();
    let Some(document) = workspace.documents.get(uri).filter(|document| Arc::ptr_eq(&document.current(), revision))
    else {
        return false;
    };
    let surveys =
        document.plan.shown.iter().filter(|shown| !shown.findings.is_empty() && shown.project.has_same_text(project));
    let mut diagnostics: Vec<_> =
        diagnostics.iter().chain(surveys.flat_map(|shown| &shown.findings)).cloned().collect();
    diagnostics
        .extend(document.verdicts.all.iter().filter_map(|verdict| verdict.diagnostic(project, &workspace.files)));
    diagnostics.extend(document.plan_file.replayed.iter().flat_map(|replayed| replayed.diagnostics(project)));
    let findings = Findings::new(&revision.text, project, &diagnostics, &workspace.client);
    publishing::replace(workspace, &revision.text, findings);
    plans::text_changed(workspace, uri, project);
    expectations::text_changed(workspace, uri, project);
    true
}
