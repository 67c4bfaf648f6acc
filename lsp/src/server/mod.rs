//! The language server.

mod backend;
mod capabilities;
mod client_process;
mod commands;
mod debugging;
mod diagnostics;
mod diagram;
mod expectations;
mod export;
mod failure;
mod freshness;
mod live;
mod outbox;
mod plan_files;
mod plans;
mod problems;
mod progress;
mod publishing;
mod settings;
mod temporary;
mod transport;
mod views;
mod walk;
mod workspace;

use std::io;

use tower_lsp::{LspService, Server};

use backend::Backend;

/// tower-lsp starts no further message while this many wait, not even an edit.
const MOST_PENDING_REQUESTS: usize = 256;

/// A thread reserves 128 MiB of addresses for its stack and its heap. Under `ulimit -v`, most must be left for theories.
fn blocking_threads() -> usize {
    #[cfg(unix)]
    if let Some(bytes) = rustix::process::getrlimit(rustix::process::Resource::As).current {
        return (bytes >> 29).clamp(3, 8) as usize;
    }
    8
}

/// glibc gives each thread a heap of its own, and each would grow to hold a whole parse.
#[allow(unsafe_code, reason = "`mallopt` has no safe wrapper")]
fn share_heaps() {
    // SAFETY: it takes two integers, and no other thread allocates yet.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 2);
    }
}

/// Gives the exit status: 0 after an orderly shutdown. The server ends with the process `editor`.
pub fn run(editor: Option<u32>) -> io::Result<u8> {
    share_heaps();
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .thread_stack_size(actlang_lang::STACK_SIZE)
        .max_blocking_threads(blocking_threads())
        .build()?;
    let status = runtime.block_on(async {
        let (service, socket) = LspService::build(Backend::new)
            .custom_method("actlang/encoding", Backend::encoding)
            .custom_method("actlang/export", Backend::export)
            .custom_method("actlang/goals", Backend::goals)
            .custom_method("actlang/graph", Backend::graph)
            .custom_method("actlang/step", Backend::step)
            .custom_method("actlang/walk", Backend::walk)
            .custom_method("actlang/why", Backend::why)
            .custom_method("actlang/problems", Backend::problems)
            .custom_method("actlang/tests", Backend::tests)
            .custom_method("actlang/test", Backend::test)
            .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
            .finish();
        let state = service.inner().state();
        let (input, output, ended) = transport::stdio(editor);
        tokio::spawn(freshness::poll(state.clone()));
        let serving = Server::new(input, output, socket).concurrency_level(MOST_PENDING_REQUESTS).serve(service);
        let status = tokio::select! {
            biased;
            status = ended => status,
            () = serving => 1,
        };
        plans::stop_all(&state).await;
        status
    });
    // Grounding may still be going on in a blocking thread.
    runtime.shutdown_background();
    Ok(status)
}
