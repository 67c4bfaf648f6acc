//! Runs a feature on a view of a document, on another thread, where a panic fails only that request.

use std::sync::Arc;
use std::time::Duration;

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use super::failure::in_background;
use super::freshness;
use super::workspace::State;
use crate::features::View;
use crate::project::Analysed;

/// A theory that was last ground within this time is worth waiting for, rather than answering from the old one.
const QUICK_GROUNDING: Duration = Duration::from_millis(5);
/// The longest that a request waits for grounding.
const LONGEST_WAIT: Duration = Duration::from_millis(250);

/// How much a request depends on the ground theory of the very latest text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    None,
    /// An older one will do, if the new one is not quick to come.
    Preferred,
    Wanted,
}

/// Gives nothing for a document that is not open.
pub async fn answer<T: Send + 'static>(
    state: &State,
    uri: &Url,
    need: Need,
    feature: impl FnOnce(&View) -> Option<T> + Send + 'static,
) -> Result<Option<T>> {
    let Some(view) = view_of(state, uri) else { return Ok(None) };
    run(view, need, feature).await
}

/// For a feature that gives places or edits in other files, which must be as they are on disk now.
pub async fn answer_across_files<T: Send + 'static>(
    state: &State,
    uri: &Url,
    need: Need,
    feature: impl FnOnce(&View) -> Option<T> + Send + 'static,
) -> Result<Option<T>> {
    let Some(mut view) = view_of(state, uri) else { return Ok(None) };
    view.revision = freshness::with_current_files(state, view.revision).await?;
    run(view, need, feature).await
}

fn view_of(state: &State, uri: &Url) -> Option<View> {
    let workspace = state.lock();
    let document = workspace.documents.get(uri)?;
    let revision = document.current();
    let others = workspace.documents.iter().filter(|(other_uri, _)| *other_uri != uri);
    let analyses = others.filter_map(|(_, document)| document.current().finished_analysis());
    let shares_file = |analysed: &Arc<Analysed>| analysed.project.file_with(&revision.text.identity).is_some();
    Some(View {
        latest: document.latest.clone(),
        sharing_analyses: analyses.filter(shares_file).collect(),
        files: workspace.files.with(&revision.text),
        results: document.plan.shown.clone(),
        verdicts: document.verdicts.all.clone(),
        replayed: document.plan_file.replayed.clone(),
        client: workspace.client,
        revision,
    })
}

async fn run<T: Send + 'static>(
    mut view: View,
    need: Need,
    feature: impl FnOnce(&View) -> Option<T> + Send + 'static,
) -> Result<Option<T>> {
    let is_quick = view.latest.as_ref().is_none_or(|latest| latest.took < QUICK_GROUNDING);
    if (need == Need::Wanted || (need == Need::Preferred && is_quick))
        && let Ok(Some(analysed)) = tokio::time::timeout(LONGEST_WAIT, view.revision.analysis()).await
    {
        view.latest = Some(analysed);
    }
    in_background(move || feature(&view)).await
}
