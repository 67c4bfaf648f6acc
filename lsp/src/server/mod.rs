//! The language server.

mod backend;
pub mod capabilities;
mod commands;
pub mod convert;
mod debugging;
mod diagnostics;
mod includers;
mod outbox;
mod plans;
pub mod project;
pub mod protocol;
mod settings;
mod transport;
mod workspace;

use std::io;

use tower_lsp::{LspService, Server};

use backend::Backend;

/// tower-lsp starts no further message while this many wait, not even an edit.
const MOST_PENDING_REQUESTS: usize = 256;
const MOST_BLOCKING_THREADS: usize = 8;

/// Gives the exit status: 0 after an orderly shutdown.
pub fn run() -> io::Result<u8> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .thread_stack_size(actlang_lang::STACK_SIZE)
        .max_blocking_threads(MOST_BLOCKING_THREADS)
        .build()?;
    let status = runtime.block_on(async {
        let (service, socket) = LspService::build(Backend::new)
            .custom_method("actlang/encoding", Backend::encoding)
            .custom_method("actlang/step", Backend::step)
            .custom_method("actlang/why", Backend::why)
            .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
            .finish();
        let state = service.inner().state();
        let (input, output, ended) = transport::stdio();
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
