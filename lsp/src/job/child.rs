//! A worker, as its parent sees it.

use std::io;
use std::process::{ExitStatus, Stdio};

use actlang_planner::Engine;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::process::{Child, Command};
use tokio::sync::{mpsc, watch};

use super::{Job, Message, process};

const LONGEST_ERROR_OUTPUT: u64 = 1 << 16;

pub struct Worker {
    pub engine: Option<Engine>,
    /// Absent once it is stopped.
    child: Option<Child>,
    pub memory: u64,
    pub lower_bound: watch::Sender<u32>,
}

pub enum Event {
    Message(Message),
    Garbage(String),
    /// With what the worker wrote to standard error.
    Ended(String),
}

impl Worker {
    pub fn start(job: &Job, events: mpsc::UnboundedSender<(usize, Event)>) -> io::Result<Self> {
        let mut command = Command::new(process::this_program()?);
        command.arg("worker").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).kill_on_drop(true);
        process::isolate(&mut command);
        process::ask_for_huge_pages(&mut command);
        let mut child = command.spawn()?;
        let pipes = child.stdin.take().zip(child.stdout.take()).zip(child.stderr.take());
        let ((mut input, output), errors) = pipes.ok_or_else(|| io::Error::other("it has no pipes"))?;
        let mut line = serde_json::to_vec(job)?;
        line.push(b'\n');
        let seat = job.seat;
        let (lower_bound, mut bounds) = watch::channel(0);
        tokio::spawn(async move {
            // If writing fails the worker is dead, and the end of its output will tell.
            while input.write_all(&line).await.is_ok() && bounds.changed().await.is_ok() {
                line = format!("{}\n", *bounds.borrow()).into_bytes();
            }
        });
        tokio::spawn(async move {
            let messages = async {
                let mut lines = BufReader::new(output).split(b'\n');
                while let Ok(Some(line)) = lines.next_segment().await {
                    let event = match serde_json::from_slice(&line) {
                        Ok(message) => Event::Message(message),
                        Err(error) if error.is_eof() => continue,
                        Err(_) => Event::Garbage(String::from_utf8_lossy(&line).into()),
                    };
                    let _ = events.send((seat, event));
                }
            };
            let mut said = Vec::new();
            let mut errors = errors.take(LONGEST_ERROR_OUTPUT);
            let _ = tokio::join!(messages, errors.read_to_end(&mut said));
            let _ = events.send((seat, Event::Ended(String::from_utf8_lossy(&said).into())));
        });
        Ok(Self { engine: None, child: Some(child), memory: 0, lower_bound })
    }

    pub fn name(&self) -> &'static str {
        match self.engine {
            Some(Engine::Search) => "the search",
            Some(Engine::Asp) => "clingo",
            Some(Engine::Smt) => "Z3",
            None => "the solver",
        }
    }

    pub fn is_running(&self) -> bool {
        self.child.is_some()
    }

    pub fn kill(&mut self) {
        self.memory = 0;
        if let Some(child) = &mut self.child {
            if let Some(leader) = child.id() {
                process::kill_group(leader);
            }
            let _ = child.start_kill();
        }
    }

    pub async fn stop(&mut self) -> Option<ExitStatus> {
        self.kill();
        let status = self.child.as_mut()?.wait().await.ok();
        self.child = None;
        status
    }
}

/// A request that is cancelled is just dropped, and killing only the worker would leave its solver running.
impl Drop for Worker {
    fn drop(&mut self) {
        self.kill();
    }
}
