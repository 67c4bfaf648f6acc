//! Lets the user say with which of its problems a domain is read.

use std::path::PathBuf;
use std::sync::Arc;

use itertools::Itertools;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{MessageActionItem, MessageType, Url};

use super::failure::{in_background, not_open};
use super::freshness;
use super::workspace::State;
use crate::project::revision::Revision;
use crate::project::{paths, problems};
use crate::protocol::projects::{ProblemArguments, ProblemsResult};

struct Problem {
    root: PathBuf,
    uri: Url,
}

/// Looks afresh, since a problem may have been written since the domain was opened.
async fn find(state: &State, uri: &Url) -> Result<(Arc<Revision>, Vec<Problem>)> {
    let revision = state.lock().documents.get(uri).ok_or_else(|| not_open(uri))?.current();
    let revision = freshness::with_current_includer(state, revision).await?;
    let files = state.lock().files.with(&revision.text);
    in_background(move || {
        let roots = revision.needs_problem().then(|| problems::all(&files, revision.project()).sorted());
        let problem = |root: PathBuf| Some(Problem { uri: files.uri(&files.identity(&root))?, root });
        let found = roots.into_iter().flatten().filter_map(problem).collect();
        (revision, found)
    })
    .await
}

pub async fn list(state: &State, uri: &Url) -> Result<ProblemsResult> {
    let (revision, found) = find(state, uri).await?;
    let current = revision.problem().cloned();
    Ok(ProblemsResult { problems: found.into_iter().map(|problem| problem.uri).collect(), current })
}

pub async fn choose(state: State, arguments: ProblemArguments) {
    if let Err(error) = try_to_choose(&state, arguments).await {
        state.lock().outbox.show(MessageType::WARNING, error.message);
    }
}

async fn try_to_choose(state: &State, ProblemArguments { uri, problem }: ProblemArguments) -> Result<()> {
    let (revision, found) = find(state, &uri).await?;
    let domain = &revision.text.name;
    let chosen = match problem {
        Some(wanted) => {
            let identity = paths::identity(&paths::path_of(&wanted));
            let problem = found.iter().find(|problem| paths::identity(&problem.root) == identity);
            let refusal = || format!("{} is no problem of {}", paths::path_of(&wanted).display(), domain.display());
            Some(problem.ok_or_else(|| Error::invalid_params(refusal()))?)
        }
        None if found.is_empty() => {
            return Err(Error::invalid_params(format!("{} has no problems to choose from", domain.display())));
        }
        None => {
            let title = |problem: &Problem| problems::name(&problem.root, domain);
            let item = |problem| MessageActionItem { title: title(problem), properties: Default::default() };
            let client = state.lock().outbox.client.clone();
            let question = "Which problem should the domain be read with?";
            let items = found.iter().map(item).collect();
            let answer = client.show_message_request(MessageType::INFO, question, Some(items)).await?;
            answer.and_then(|answer| found.iter().find(|problem| title(problem) == answer.title))
        }
    };
    if let Some(chosen) = chosen {
        state.lock().choose_problem(&revision.text.identity, chosen.root.clone());
    }
    Ok(())
}
