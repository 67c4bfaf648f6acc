//! The `actlang` program: command line, language server, and the worker that both start.

mod cli;
mod display;
mod features;
mod files;
mod job;
mod project;
mod protocol;
mod report;
mod server;

use std::process::ExitCode;

fn main() -> ExitCode {
    let thread =
        std::thread::Builder::new().name("actlang".into()).stack_size(actlang_lang::STACK_SIZE).spawn(cli::run);
    match thread.map(std::thread::JoinHandle::join) {
        Ok(Ok(status)) => ExitCode::from(status),
        Ok(Err(_)) => ExitCode::from(report::Outcome::SolverFailure.exit_status()),
        Err(error) => {
            eprintln!("error: cannot start a thread: {error}");
            ExitCode::from(report::Outcome::OutOfMemory.exit_status())
        }
    }
}
