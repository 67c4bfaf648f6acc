//! Notices closed files that have changed on disk. A client need not watch files, and one that does
//! watches only some names, and tells of a change late.

use std::sync::Arc;
use std::time::Duration;

use tower_lsp::jsonrpc::Result;

use super::failure::in_background;
use super::workspace::State;
use crate::project::revision::Revision;

/// How often diagnostics and the staleness of results are brought up to date unasked.
const INTERVAL: Duration = Duration::from_secs(1);

/// Runs as long as the server does.
pub async fn poll(state: State) {
    loop {
        tokio::time::sleep(INTERVAL).await;
        let revisions: Vec<_> = state.lock().documents.values().map(|document| document.current()).collect();
        for revision in revisions.into_iter().filter(|revision| revision.loaded_project().is_some()) {
            let _ = with_current_files(&state, revision).await;
        }
    }
}

/// A revision of the same text whose closed files are as they are on disk now.
pub async fn with_current_files(state: &State, revision: Arc<Revision>) -> Result<Arc<Revision>> {
    let checked = revision.clone();
    let is_current = in_background(move || checked.is_current()).await?;
    Ok(if is_current { revision } else { state.lock().reload(&revision) })
}

/// The same, after another look for an includer if the document lacks one, which is too slow to do often.
pub async fn with_current_includer(state: &State, revision: Arc<Revision>) -> Result<Arc<Revision>> {
    let revision = with_current_files(state, revision).await?;
    let checked = revision.clone();
    let files = state.lock().files.with(&revision.text);
    let has_new_includer = in_background(move || checked.lacks_includer() && checked.find_includer(&files).is_some());
    Ok(if has_new_includer.await? { state.lock().reload(&revision) } else { revision })
}
