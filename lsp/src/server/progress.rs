//! The progress of a search, as LSP shows it.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use tokio::sync::watch;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::outbox::Outbox;
use super::workspace::Workspace;
use crate::job::Status;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

pub fn new_token(work: &str) -> ProgressToken {
    static TOKENS: AtomicU64 = AtomicU64::new(0);
    ProgressToken::String(format!("actlang/{work}/{}", TOKENS.fetch_add(1, Ordering::Relaxed)))
}

/// It ends when the sender of `statuses` is dropped.
pub fn start(workspace: &Workspace, token: ProgressToken, title: &'static str, statuses: watch::Receiver<Status>) {
    if workspace.client.progress {
        tokio::spawn(show(workspace.outbox.clone(), token, title, statuses));
    }
}

async fn show(outbox: Outbox, token: ProgressToken, title: &str, mut statuses: watch::Receiver<Status>) {
    if outbox
        .client
        .send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() })
        .await
        .is_err()
    {
        return;
    }
    let send = |progress| {
        outbox
            .notify::<Progress>(ProgressParams { token: token.clone(), value: ProgressParamsValue::WorkDone(progress) })
    };
    let message = |statuses: &watch::Receiver<Status>| Some(statuses.borrow().to_string());
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
        title: title.to_owned(),
        cancellable: Some(true),
        message: message(&statuses),
        percentage: None,
    }));
    let mut last = tokio::time::Instant::now();
    while statuses.changed().await.is_ok() {
        if last.elapsed() >= PROGRESS_INTERVAL {
            last = tokio::time::Instant::now();
            send(WorkDoneProgress::Report(WorkDoneProgressReport {
                cancellable: Some(true),
                message: message(&statuses),
                percentage: None,
            }));
        }
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
}
