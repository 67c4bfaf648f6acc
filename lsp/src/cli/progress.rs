//! The line that says how far a job has come. It is drawn only if standard error is a terminal.

use std::cell::RefCell;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::job::Status;

/// Quicker work ends before the line could be read.
const QUIET_TIME: Duration = Duration::from_millis(400);

#[derive(Default)]
pub struct ProgressLine(RefCell<Status>);

impl ProgressLine {
    pub fn show(&self, status: &Status) {
        self.0.replace(status.clone());
    }

    pub async fn during<T>(&self, work: impl Future<Output = T>) -> T {
        let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let line = ProgressBar::new_spinner().with_style(style);
        let draw = async {
            tokio::time::sleep(QUIET_TIME).await;
            loop {
                line.set_message(self.0.borrow().to_string());
                line.tick();
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
        };
        let result = tokio::select! {
            result = work => result,
            never = draw => never,
        };
        line.finish_and_clear();
        result
    }
}
