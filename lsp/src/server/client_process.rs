//! Tells when the editor has died. Its end of standard input may stay open in a process that it started.

use std::time::Duration;

use crate::job::process::is_running;

const INTERVAL: Duration = Duration::from_millis(500);

/// Never ends for a process that is not seen running at first: from inside a container, the editor is never seen.
pub fn death_of(process: Option<u32>) -> impl Future<Output = ()> {
    let seen = process.filter(|&process| is_running(process));
    async move {
        let Some(process) = seen else { return std::future::pending().await };
        while is_running(process) {
            tokio::time::sleep(INTERVAL).await;
        }
    }
}
