//! Starts the workers of a job, holds them to the limits, and takes the first answer.

use std::time::Duration;

use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::wording::{abridged, grouped};
use actlang_planner::{Engine, Found, Plans, Remark, Solution};
use itertools::Itertools;
use tokio::sync::mpsc;
use tokio::time::Instant;

use super::child::{Event, Worker};
use super::{EngineChoice, Finish, Job, Limits, Message, Sources, Status, Task, process};
use crate::report::{Outcome, Payload, Report};

/// How many engines `auto` runs at once.
const SEATS: usize = 2;
/// The system takes a while to free the memory of a killed worker, and the answer does not wait for that.
const LONGEST_FAREWELL: Duration = Duration::from_millis(20);

struct Supervisor {
    task: Task,
    limits: Limits,
    workers: Vec<Worker>,
    diagnostics: Vec<Diagnostic>,
    status: Status,
    /// Why each worker that is out of the race is.
    losses: Vec<(Outcome, String)>,
    refusals: Vec<Diagnostic>,
    /// The best plan so far, which is not known to be a shortest one.
    best: Option<(Plans, Option<Engine>)>,
    unexplained: Option<Unexplained>,
}

/// The answer that there is no plan, while its reasons are sought.
struct Unexplained {
    solution: Solution,
    engine: Option<Engine>,
    reasons: Vec<Remark>,
    deadline: Instant,
}

/// `on_status` also gets each plan that may not be the shortest. All workers are killed when this returns.
pub async fn run(
    sources: Sources,
    task: Task,
    limits: Limits,
    cancelled: impl Future<Output = ()>,
    mut on_status: impl FnMut(Status, Option<Report>),
) -> Report {
    let mut supervisor = Supervisor {
        task,
        limits,
        workers: Vec::new(),
        diagnostics: Vec::new(),
        status: Status::default(),
        losses: Vec::new(),
        refusals: Vec::new(),
        best: None,
        unexplained: None,
    };
    let ending = tokio::select! {
        biased;
        () = cancelled => Err((Outcome::Cancelled, "cancelled".to_owned())),
        () = tokio::time::sleep(limits.time) => Err((Outcome::Timeout, format!("gave up after {} s", limits.time.as_secs_f64()))),
        ending = supervisor.race(sources, &mut on_status) => ending,
    };
    supervisor.workers.iter_mut().for_each(Worker::kill);
    let deadline = Instant::now() + LONGEST_FAREWELL;
    for worker in &mut supervisor.workers {
        let _ = tokio::time::timeout_at(deadline, worker.stop()).await;
    }
    let mut report = ending.unwrap_or_else(|(outcome, reason)| supervisor.gave_up(outcome, reason));
    report.diagnostics.splice(0..0, supervisor.diagnostics);
    report
}

impl Supervisor {
    async fn race(
        &mut self,
        sources: Sources,
        on_status: &mut impl FnMut(Status, Option<Report>),
    ) -> Result<Report, (Outcome, String)> {
        let seats = if matches!(self.task, Task::Solve(EngineChoice::Auto, _)) { SEATS } else { 1 };
        let (sender, mut events) = mpsc::unbounded_channel();
        for seat in 0..seats {
            let job = Job {
                sources: sources.clone(),
                evaluation_limit: self.limits.evaluation_steps,
                is_background: self.limits.is_background,
                task: self.task.clone(),
                seat,
            };
            let worker = Worker::start(&job, sender.clone());
            self.workers
                .push(worker.map_err(|error| (Outcome::SolverFailure, format!("cannot start the solver: {error}")))?);
        }
        drop(sender);
        loop {
            let next = match &self.unexplained {
                Some(unexplained) => tokio::time::timeout_at(unexplained.deadline, events.recv()).await,
                None => Ok(events.recv().await),
            };
            let Some((number, event)) = next.map_err(|_| (Outcome::Timeout, String::new()))? else { break };
            if !self.workers[number].is_running() {
                continue;
            }
            let before = self.status;
            if let Some(report) = self.handle(number, event).await? {
                return Ok(report);
            }
            if self.status != before {
                on_status(
                    self.status,
                    self.provisional("a shorter one may yet be found")
                        .filter(|_| self.status.upper_bound != before.upper_bound),
                );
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
                progress.into_iter().for_each(|progress| self.status.add(progress));
                let bound = self.status.lower_bound();
                self.workers.iter().for_each(|worker| {
                    _ = worker.lower_bound.send_if_modified(|own| std::mem::replace(own, bound) != bound)
                });
                // One engine may prove that the other's plan is a shortest one.
                if let Some((plans, engine)) = self.best.take_if(|(plans, _)| plans.length() <= bound as usize) {
                    return Ok(Some(Report {
                        engine,
                        ..Report::solved(Found::Plans(Plans { shortest: true, ..plans }).into())
                    }));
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
                self.status.add(Default::default());
                return Ok(None);
            }
            Event::Message(Message::Finished(Finish::Unsound(reason))) => return Err((Outcome::SolverFailure, reason)),
            Event::Message(Message::Provisional(plans)) => {
                self.status.upper_bound = Some(plans.length());
                self.best = Some((plans, self.workers[number].engine));
                return Ok(None);
            }
            Event::Message(Message::Unexplained(solution)) => {
                let seconds = if let Task::Solve(_, request) = &self.task { request.explanation_seconds } else { 0.0 };
                let (engine, deadline) =
                    (self.workers[number].engine, Instant::now() + Duration::from_secs_f64(seconds));
                self.unexplained = Some(Unexplained { solution: *solution, engine, reasons: Vec::new(), deadline });
                for other in (0..self.workers.len()).filter(|&other| other != number) {
                    self.workers[other].stop().await;
                }
                return Ok(None);
            }
            Event::Message(Message::Reasons(reasons)) => {
                self.unexplained.iter_mut().for_each(|unexplained| unexplained.reasons.clone_from(&reasons));
                return Ok(None);
            }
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

    fn provisional(&self, message: &str) -> Option<Report> {
        let (plans, engine) = self.best.as_ref()?;
        Some(Report { engine: *engine, ..Report::solved(Found::Plans(plans.clone()).into()).saying(message) })
    }

    fn gave_up(&mut self, outcome: Outcome, reason: String) -> Report {
        if let Some(Unexplained { mut solution, engine, reasons, .. }) = self.unexplained.take() {
            let message = match outcome {
                Outcome::Timeout => "the time for finding reasons ran out; `--explain SECONDS` gives more".to_owned(),
                _ => format!("the search for reasons was cut short: {reason}"),
            };
            solution.reasons.extend(reasons.into_iter().chain([Remark { message, span: None }]));
            return Report { engine, ..Report::solved(solution) };
        }
        let earlier = self.losses.iter().map(|(_, reason)| reason.clone());
        let message = std::iter::once(reason).chain(earlier).chain(self.status.ruled_out()).join("; ");
        let plan = self
            .provisional(&format!("it may not be the shortest: {message}"))
            .filter(|_| matches!(outcome, Outcome::Timeout | Outcome::OutOfMemory | Outcome::Cancelled));
        plan.unwrap_or_else(|| Report::new(outcome).saying(message))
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
