//! Starts the workers of a job, holds them to the limits, and takes the first answer.

use std::io;
use std::process::{ExitStatus, Stdio};

use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::wording::{abridged, count, grouped};
use actlang_planner::{Engine, Progress};
use itertools::Itertools;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::process::{Child, Command};
use tokio::sync::mpsc;

use super::{EngineChoice, Finish, Job, Limits, Message, Sources, Task, process};
use crate::report::{Outcome, Payload, Report};

/// How many engines `auto` runs at once.
const SEATS: usize = 2;
const LONGEST_ERROR_OUTPUT: u64 = 1 << 16;

/// How far all workers together have come; nothing while the theory is being grounded.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Status(Option<Progress>);

impl std::fmt::Display for Status {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Some(Progress { lower_bound, states }) = self.0 else { return formatter.write_str("expanding the laws") };
        match lower_bound {
            0 => formatter.write_str("searching")?,
            _ => write!(formatter, "trying {}", count(lower_bound as usize, "step"))?,
        }
        if states > 0 { write!(formatter, ", {} seen", count(states, "state")) } else { Ok(()) }
    }
}

struct Worker {
    engine: Option<Engine>,
    /// Absent once it is stopped.
    child: Option<Child>,
    memory: u64,
}

enum Event {
    Message(Message),
    Garbage(String),
    /// With what the worker wrote to standard error.
    Ended(String),
}

struct Supervisor {
    task: Task,
    limits: Limits,
    workers: Vec<Worker>,
    diagnostics: Vec<Diagnostic>,
    status: Status,
    /// Why each worker that is out of the race is.
    losses: Vec<(Outcome, String)>,
    refusals: Vec<Diagnostic>,
}

/// No worker is left when this returns.
pub async fn run(
    sources: Sources,
    task: Task,
    limits: Limits,
    cancelled: impl Future<Output = ()>,
    mut on_status: impl FnMut(Status),
) -> Report {
    let mut supervisor = Supervisor {
        task,
        limits,
        workers: Vec::new(),
        diagnostics: Vec::new(),
        status: Status::default(),
        losses: Vec::new(),
        refusals: Vec::new(),
    };
    let ending = tokio::select! {
        biased;
        () = cancelled => Err((Outcome::Cancelled, "cancelled".to_owned())),
        () = tokio::time::sleep(limits.time) => Err((Outcome::Timeout, format!("gave up after {} s", limits.time.as_secs_f64()))),
        ending = supervisor.race(sources, &mut on_status) => ending,
    };
    for worker in &mut supervisor.workers {
        worker.stop().await;
    }
    let mut report = ending.unwrap_or_else(|(outcome, reason)| supervisor.gave_up(outcome, reason));
    report.diagnostics.splice(0..0, supervisor.diagnostics);
    report
}

impl Supervisor {
    async fn race(
        &mut self,
        sources: Sources,
        on_status: &mut impl FnMut(Status),
    ) -> Result<Report, (Outcome, String)> {
        let seats = if matches!(self.task, Task::Solve(EngineChoice::Auto, _)) { SEATS } else { 1 };
        let (sender, mut events) = mpsc::unbounded_channel();
        for seat in 0..seats {
            let job = Job {
                sources: sources.clone(),
                evaluation_limit: self.limits.evaluation_steps,
                task: self.task.clone(),
                seat,
            };
            let worker = Worker::start(&job, sender.clone());
            self.workers
                .push(worker.map_err(|error| (Outcome::SolverFailure, format!("cannot start the solver: {error}")))?);
        }
        drop(sender);
        while let Some((number, event)) = events.recv().await {
            if self.workers[number].child.is_none() {
                continue;
            }
            let before = self.status;
            if let Some(report) = self.handle(number, event).await? {
                return Ok(report);
            }
            if self.status != before {
                on_status(self.status);
            }
        }
        if self.refusals.len() == self.losses.len() {
            self.refusals.dedup();
            return Ok(Report {
                diagnostics: std::mem::take(&mut self.refusals),
                ..Report::new(Outcome::InvalidInput)
            });
        }
        let outcome = self.losses.iter().map(|&(outcome, _)| outcome).find(|&outcome| outcome == Outcome::OutOfMemory);
        let reasons: Vec<_> = self.losses.drain(..).map(|(_, reason)| reason).dedup().collect();
        Err((outcome.unwrap_or(Outcome::SolverFailure), reasons.join("; ")))
    }

    /// Gives the answer, if this event decides the job.
    async fn handle(&mut self, number: usize, event: Event) -> Result<Option<Report>, (Outcome, String)> {
        let name = self.workers[number].name();
        let (loser, outcome, reason) = match event {
            Event::Message(Message::Alive { memory, progress }) => {
                self.workers[number].memory = memory;
                if let Some(Progress { lower_bound, states }) = progress {
                    let known = self.status.0.unwrap_or_default();
                    self.status.0 = Some(Progress {
                        lower_bound: lower_bound.max(known.lower_bound),
                        states: states.max(known.states),
                    });
                }
                if self.workers.iter().map(|worker| worker.memory).sum::<u64>() >> 20 < self.limits.memory_mib {
                    return Ok(None);
                }
                let largest = (0..self.workers.len()).max_by_key(|&other| self.workers[other].memory).unwrap_or(number);
                let limit = grouped(self.limits.memory_mib as usize);
                (
                    largest,
                    Outcome::OutOfMemory,
                    format!("{} passed the memory limit of {limit} MiB", self.workers[largest].name()),
                )
            }
            Event::Message(Message::Checked(diagnostics)) => {
                self.diagnostics = diagnostics;
                return Ok(None);
            }
            Event::Message(Message::Finished(Finish::Unsound(reason))) => return Err((Outcome::SolverFailure, reason)),
            Event::Message(Message::Started(engine)) => {
                self.workers[number].engine = Some(engine);
                return Ok(None);
            }
            Event::Message(Message::Finished(Finish::Idle)) => {
                self.workers[number].stop().await;
                return Ok(None);
            }
            Event::Message(Message::Finished(Finish::Refused(refusal))) => {
                let reason = format!("{name} cannot take this theory: {}", refusal.message);
                self.refusals.push(*refusal);
                (number, Outcome::SolverFailure, reason)
            }
            Event::Message(Message::Finished(Finish::Failed(reason))) => failure(number, name, &reason.clone(), reason),
            Event::Message(Message::Finished(finish)) => {
                return Ok(Some(self.answer(finish, self.workers[number].engine)));
            }
            Event::Garbage(line) => (
                number,
                Outcome::SolverFailure,
                format!("{name} printed something unreadable: {}", abridged(line.trim())),
            ),
            Event::Ended(errors) => match self.workers[number].stop().await {
                // Someone wants this job to end, so the other engine should not go on.
                Some(status) if process::was_killed(status) => {
                    return Err((Outcome::SolverFailure, format!("the solver was killed ({status})")));
                }
                status => {
                    let said =
                        errors.lines().find(|line| !line.is_empty() && !line.starts_with("thread ")).map(abridged);
                    let cause = said.or(status.map(|status| status.to_string())).unwrap_or_default();
                    failure(number, name, &errors, format!("{name} stopped unexpectedly ({cause})"))
                }
            },
        };
        self.workers[loser].stop().await;
        self.losses.push((outcome, reason));
        Ok(None)
    }

    fn answer(&self, finish: Finish, engine: Option<Engine>) -> Report {
        let report = match finish {
            Finish::Translated(target, text) => Report::new(Outcome::Ok).with(Payload::Translation(target, text)),
            Finish::Solved(solution) => Report::solved(*solution),
            Finish::Invalid(diagnostic) => Report::invalid(*diagnostic),
            _ if self.diagnostics.iter().any(Diagnostic::is_error) => return Report::new(Outcome::InvalidInput),
            _ => Report::new(Outcome::Ok),
        };
        Report { engine, ..report }
    }

    fn gave_up(&self, outcome: Outcome, reason: String) -> Report {
        let ruled_out = match self.status.0 {
            None => "the laws were still being expanded".to_owned(),
            Some(Progress { lower_bound: 0, .. }) => "nothing was ruled out".to_owned(),
            Some(Progress { lower_bound, .. }) => {
                format!("no plan has fewer than {}", count(lower_bound as usize, "step"))
            }
        };
        let earlier = self.losses.iter().map(|(_, reason)| reason.clone());
        Report::new(outcome)
            .saying(std::iter::once(reason).chain(earlier).chain([ruled_out]).collect::<Vec<_>>().join("; "))
    }
}

/// A worker's failure, which is for lack of memory if its `output` says so.
fn failure(number: usize, name: &str, output: &str, reason: String) -> (usize, Outcome, String) {
    if ["memory allocation", "bad_alloc", "cannot start a thread"].iter().any(|sign| output.contains(sign)) {
        (number, Outcome::OutOfMemory, format!("{name} got no more memory from the system"))
    } else {
        (number, Outcome::SolverFailure, reason)
    }
}

impl Worker {
    fn start(job: &Job, events: mpsc::UnboundedSender<(usize, Event)>) -> io::Result<Self> {
        let mut command = Command::new(process::own_program()?);
        command.arg("worker").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).kill_on_drop(true);
        process::isolate(&mut command);
        let mut child = command.spawn()?;
        let pipes = child.stdin.take().zip(child.stdout.take()).zip(child.stderr.take());
        let ((mut input, output), errors) = pipes.ok_or_else(|| io::Error::other("it has no pipes"))?;
        let mut line = serde_json::to_vec(job)?;
        line.push(b'\n');
        let number = job.seat;
        tokio::spawn(async move {
            let messages = async {
                // If this fails the worker is dead, and the end of its output will tell.
                let _ = input.write_all(&line).await;
                let mut lines = BufReader::new(output).split(b'\n');
                while let Ok(Some(line)) = lines.next_segment().await {
                    let event = match serde_json::from_slice(&line) {
                        Ok(message) => Event::Message(message),
                        Err(error) if error.is_eof() => continue,
                        Err(_) => Event::Garbage(String::from_utf8_lossy(&line).into()),
                    };
                    let _ = events.send((number, event));
                }
            };
            let mut said = Vec::new();
            let mut errors = errors.take(LONGEST_ERROR_OUTPUT);
            let _ = tokio::join!(messages, errors.read_to_end(&mut said));
            let _ = events.send((number, Event::Ended(String::from_utf8_lossy(&said).into())));
        });
        Ok(Self { engine: None, child: Some(child), memory: 0 })
    }

    fn name(&self) -> &'static str {
        match self.engine {
            Some(Engine::Search) => "the search",
            Some(Engine::Asp) => "clingo",
            Some(Engine::Smt) => "Z3",
            None => "the solver",
        }
    }

    async fn stop(&mut self) -> Option<ExitStatus> {
        self.memory = 0;
        let child = self.child.as_mut()?;
        child.id().into_iter().for_each(process::kill_group);
        let _ = child.start_kill();
        let status = child.wait().await.ok();
        self.child = None;
        status
    }
}
