//! The progress of a search, as LSP shows it.

use std::time::Duration;

use tokio::sync::watch;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::outbox::Outbox;
use crate::job::Status;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

/// Ends when the sender of `statuses` is dropped.
pub async fn show(outbox: Outbox, token: ProgressToken, title: &str, mut statuses: watch::Receiver<Status>) {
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
