//! Checks a document after each change, at two speeds: syntax and names at once, and the ground
//! theory in the background.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::source::{FileId, Span, TextEdit};
use tokio::sync::{Mutex, watch};
use tokio::task::spawn_blocking;
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::request::SemanticTokensRefresh;
use tower_lsp::lsp_types::{MessageType, PublishDiagnosticsParams, Url};

use super::plans;
use super::project::{Analysed, Project, Revision};
use super::workspace::{State, Workspace};
use crate::features;

/// A theory that is ground within this time gets its diagnostics all at once.
const PATIENCE: Duration = Duration::from_millis(8);
/// A slower one is left alone until typing pauses.
const PAUSE: Duration = Duration::from_millis(120);

/// Runs until the document is closed.
pub async fn follow(state: State, mut revisions: watch::Receiver<Arc<Revision>>) {
    let grounding = Arc::new(Mutex::new(()));
    loop {
        let revision = revisions.borrow_and_update().clone();
        let changed = tokio::select! {
            biased;
            changed = revisions.changed() => changed,
            () = check(&state, &revision, &grounding) => revisions.changed().await,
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
        let (turn, revision) = (grounding.clone().lock_owned().await, revision.clone());
        spawn_blocking(move || {
            let (_turn, project, start) = (turn, revision.project().clone(), Instant::now());
            let analysis = project.program.analyse(&revision.budget).ok()?;
            let (took, symbols) = (start.elapsed(), project.program.symbols(Some(&*analysis.meaning)));
            Some(Arc::new(Analysed { took, symbols, quick: project.program.check_names(), project, analysis }))
        })
        .await
    };
    let quick = async {
        // This also lets a completion or a hover have the processor first.
        tokio::time::sleep(PATIENCE).await;
        let (own, earlier) = (revision.clone(), earlier.clone());
        if let Ok(diagnostics) = spawn_blocking(move || provisional(own.project(), earlier.as_deref())).await {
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
                format!("Internal error while checking {}: {error}", revision.text.path.display()),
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
    let known = earlier.as_ref().map_or(&[][..], |earlier| &earlier.project.dependencies);
    let is_new = |other: &Revision| {
        analysed.project.dependencies.contains(&other.text.path) && !known.contains(&other.text.path)
    };
    if earlier.is_some() {
        workspace.renew(true, |other| other.includer.get() == Some(&None) && is_new(other));
    }
}

/// The quick checks, with what the last grounding found in statements that are still there, so that nothing flickers.
fn provisional(project: &Project, earlier: Option<&Analysed>) -> Vec<Diagnostic> {
    let mut diagnostics = project.program.check_names();
    let Some(earlier) = earlier else { return diagnostics };
    // What the quick checks found then, they would find again if it were still there.
    let quick: HashSet<_> = earlier.quick.iter().map(|diagnostic| (diagnostic.code, diagnostic.span)).collect();
    let edit = TextEdit::between(&earlier.project.source().text, &project.source().text);
    let carry = |span: Span| {
        let statement = earlier
            .project
            .program
            .statement_at(span.file, span.range.start)
            .map(|id| earlier.project.program.span(id));
        edit.carry(statement.filter(|_| span.file == earlier.project.file)?.range)?;
        Some(edit.carry(span.range)?.in_file(project.file))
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

/// For when the findings of the deep checks have come or gone. A check that is under way will add them itself.
pub fn publish_again(workspace: &mut Workspace, uri: &Url) {
    let Some(revision) = workspace.documents.get(uri).map(|document| document.current()) else { return };
    let analysed = revision.analysed.borrow().clone().flatten();
    analysed.into_iter().for_each(|analysed| _ = publish(workspace, &revision, &analysed.analysis.diagnostics));
}

/// False if the revision is outdated.
fn publish(workspace: &mut Workspace, revision: &Arc<Revision>, diagnostics: &[Diagnostic]) -> bool {
    let (uri, project) = (&revision.text.uri, revision.project());
    let Some(document) = workspace.documents.get(uri).filter(|document| Arc::ptr_eq(&document.current(), revision))
    else {
        return false;
    };
    let surveys =
        document.plan.shown.iter().filter(|shown| !shown.findings.is_empty() && shown.project.has_same_text(project));
    let diagnostics: Vec<_> = diagnostics.iter().chain(surveys.flat_map(|shown| &shown.findings)).cloned().collect();
    let mut marked = Vec::new();
    for file in (0..project.program.files.len() as u32).map(FileId) {
        let diagnostics = features::diagnostics::of_file(project, file, &diagnostics);
        let is_closed = !workspace.files.open.contains_key(&project.program.file(file).source.path);
        if file == project.file {
            workspace.outbox.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                uri.clone(),
                diagnostics,
                Some(revision.text.version),
            ));
        } else if is_closed && !diagnostics.is_empty() {
            marked.push(project.uri(file).clone());
            workspace.outbox.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                project.uri(file).clone(),
                diagnostics,
                None,
            ));
        }
    }
    let before = workspace.documents.get_mut(uri).map(|document| std::mem::replace(&mut document.marked, marked));
    clear(workspace, before.iter().flatten());
    plans::text_changed(workspace, uri, project);
    true
}

/// Removes the diagnostics of those of `uris` that no open document has a say on.
pub fn clear<'a>(workspace: &Workspace, uris: impl Iterator<Item = &'a Url>) {
    let is_wanted =
        |uri: &Url| workspace.documents.iter().any(|(own, document)| own == uri || document.marked.contains(uri));
    for uri in uris.filter(|uri| !is_wanted(uri)) {
        workspace.outbox.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri.clone(), Vec::new(), None));
    }
}
