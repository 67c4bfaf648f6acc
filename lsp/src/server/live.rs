//! Brings the results that a document shows up to date after each pause in typing, if the user wants that.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::workspace::State;
use super::{expectations, plans};
use crate::features::expectations::stated;
use crate::project::Project;
use crate::project::revision::Revision;
use crate::protocol::projects::TestArguments;

const PAUSE: Duration = Duration::from_millis(400);

/// For a revision that has been checked. The next edit drops this, and all its workers with it.
pub async fn refresh(state: &State, revision: &Arc<Revision>) -> Option<()> {
    let uri = &revision.text.uri;
    let analysed = revision.finished_analysis()?;
    let is_wanted = {
        let workspace = state.lock();
        let document = workspace.documents.get(uri)?;
        let matters = |file: &PathBuf| analysed.project.depends_on(file) || document.verdicts.rest_on_plan(file);
        workspace.configuration.settings.live_results && document.edited_files.iter().any(matters)
    };
    // A half-typed statement would put an error in the place of the result.
    if is_wanted && !analysed.analysis.has_errors() {
        tokio::time::sleep(PAUSE).await;
        plans::repeat(state, revision, &analysed.project).await;
        repeat_tests(state, revision, &analysed.project).await;
    }
    state.lock().documents.get_mut(uri)?.edited_files.clear();
    Some(())
}

/// Runs the expectations whose verdicts are stale, and those that have been written since.
async fn repeat_tests(state: &State, revision: &Revision, project: &Project) -> Option<()> {
    let uri = &revision.text.uri;
    let lines: Vec<_> = {
        let workspace = state.lock();
        let verdicts = &workspace.documents.get(uri)?.verdicts.all;
        let earlier = stated(verdicts.last()?.project.parsed());
        let is_due = |name: &_| match verdicts.iter().find(|verdict| verdict.name == *name) {
            Some(verdict) => verdict.is_stale(project, &workspace.files),
            None => earlier.iter().all(|known| known.name != *name),
        };
        stated(project.parsed()).iter().filter(|stated| is_due(&stated.name)).map(|stated| stated.line).collect()
    };
    let arguments = TestArguments { uri: uri.clone(), lines: Some(Some(lines).filter(|lines| !lines.is_empty())?) };
    expectations::run(state, &arguments, None).await.ok().map(drop)
}
