//! Starts the workers of a job, holds them to the limits, and takes the first answer.

use std::time::Duration;

use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::wording::{abridged, grouped};
use actlang_planner::{Activity, Engine, Found, Objective, Plans, Progress, Remark, Solution};
use itertools::Itertools;
use tokio::sync::mpsc;
use tokio::time::Instant;

use super::child::{Event, Worker};
use super::{EngineChoice, Finish, Job, Limits, Message, Sources, Status, Task, process};
use crate::report::statistics::EngineStatistics;
use crate::report::{Outcome, Payload, Report};

/// How many engines `auto` runs at once.
const SEATS: usize = 2;
/// The system takes a while to free the memory of a killed worker, and the answer does not wait for that.
const LONGEST_FAREWELL: Duration = Duration::from_millis(20);

/// What the workers say, each with its seat.
type Events = mpsc::UnboundedReceiver<(usize, Event)>;

struct Supervisor {
    task: Task,
    limits: Limits,
    workers: Vec<Worker>,
    diagnostics: Vec<Diagnostic>,
    status: Status,
    /// Why each worker that is out of the race is.
    losses: Vec<Setback>,
    refusals: Vec<Diagnostic>,
    best: Option<Provisional>,
    unexplained: Option<Unexplained>,
    /// By seat, once its engine has started.
    records: [Option<Record>; SEATS],
}

struct Record {
    began: Instant,
    statistics: EngineStatistics,
}

/// Why a worker, or the whole job, gives no answer.
struct Setback {
    outcome: Outcome,
    reason: String,
}

/// The best plans so far, which are not known to be shortest or cheapest.
struct Provisional {
    plans: Plans,
    engine: Option<Engine>,
}

/// The answer that there is no plan, while its reasons are sought.
struct Unexplained {
    solution: Solution,
    engine: Option<Engine>,
    reasons: Vec<Remark>,
    deadline: Instant,
}

/// `on_status` also gets each plan that may not be the best. All workers are killed when this returns.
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
        records: Default::default(),
    };
    let ending = tokio::select! {
        biased;
        () = cancelled => Err(Setback::new(Outcome::Cancelled, "cancelled")),
        () = tokio::time::sleep(limits.time) => {
            Err(Setback::new(Outcome::Timeout, format!("gave up after {} s", limits.time.as_secs_f64())))
        }
        ending = supervisor.race(sources, &mut on_status) => ending,
    };
    supervisor.workers.iter_mut().for_each(Worker::kill);
    let deadline = Instant::now() + LONGEST_FAREWELL;
    for worker in &mut supervisor.workers {
        let _ = tokio::time::timeout_at(deadline, worker.stop()).await;
    }
    let mut report = ending.unwrap_or_else(|setback| supervisor.gave_up(setback));
    report.diagnostics.splice(0..0, supervisor.diagnostics);
    report.statistics = Some(supervisor.records.into_iter().flatten().map(|record| record.statistics).collect());
    report
}

impl Supervisor {
    async fn race(
        &mut self,
        sources: Sources,
        on_status: &mut impl FnMut(Status, Option<Report>),
    ) -> Result<Report, Setback> {
        let mut events = self.start_workers(sources)?;
        while let Some((seat, event)) = self.next_event(&mut events).await? {
            if !self.workers[seat].is_running() {
                continue;
            }
            if let Some(Record { began, statistics }) = &mut self.records[seat] {
                statistics.seconds = began.elapsed().as_secs_f64();
            }
            let before = self.status.clone();
            if let Some(report) = self.handle(seat, event).await? {
                return Ok(report);
            }
            if self.status != before {
                let better = if self.minimises_cost() { "cheaper" } else { "shorter" };
                let has_better_plan = self.status.upper_bound != before.upper_bound;
                let plan =
                    if has_better_plan { self.provisional(&format!("a {better} one may yet be found")) } else { None };
                on_status(self.status.clone(), plan);
            }
        }
        self.all_lost()
    }

    fn start_workers(&mut self, sources: Sources) -> Result<Events, Setback> {
        let is_race = matches!(self.task, Task::Solve(EngineChoice::Auto, _) | Task::Verify(_, EngineChoice::Auto, _));
        let seats = if is_race { SEATS } else { 1 };
        let (sender, events) = mpsc::unbounded_channel();
        for seat in 0..seats {
            let job = Job {
                sources: sources.clone(),
                evaluation_limit: self.limits.evaluation_steps,
                is_background: self.limits.is_background,
                task: self.task.clone(),
                seat,
            };
            let worker = Worker::start(&job, sender.clone())
                .map_err(|error| Setback::failure(format!("cannot start the solver: {error}")))?;
            self.workers.push(worker);
        }
        Ok(events)
    }

    /// Nothing once all workers have ended.
    async fn next_event(&self, events: &mut Events) -> Result<Option<(usize, Event)>, Setback> {
        let Some(unexplained) = &self.unexplained else { return Ok(events.recv().await) };
        let next = tokio::time::timeout_at(unexplained.deadline, events.recv()).await;
        next.map_err(|_| Setback::new(Outcome::Timeout, ""))
    }

    /// Gives the answer, if this event decides the job.
    async fn handle(&mut self, seat: usize, event: Event) -> Result<Option<Report>, Setback> {
        match event {
            Event::Message(message) => return self.handle_message(seat, message).await,
            Event::Garbage(line) => {
                let name = self.workers[seat].name();
                let reason = format!("{name} printed something unreadable: {}", abridged(line.trim()));
                self.drop_out(seat, Setback::failure(reason)).await;
            }
            Event::Ended(errors) => self.handle_crash(seat, &errors).await?,
        }
        Ok(None)
    }

    async fn handle_message(&mut self, seat: usize, message: Message) -> Result<Option<Report>, Setback> {
        match message {
            Message::Alive { memory, progress } => {
                self.workers[seat].memory = memory;
                self.share(progress);
                if let Some(report) = self.take_proved_shortest() {
                    return Ok(Some(report));
                }
                self.enforce_memory_limit().await;
            }
            Message::Checked(diagnostics) => {
                self.diagnostics = diagnostics;
                self.status.add(Progress::default());
            }
            Message::Started(engine) => {
                self.workers[seat].engine = Some(engine);
                let statistics = EngineStatistics { engine, seconds: 0.0, activities: Vec::new() };
                self.records[seat] = Some(Record { began: Instant::now(), statistics });
            }
            Message::Activities(activities) => self.note(seat, activities),
            Message::Provisional(plans) => self.keep_if_better(seat, plans),
            Message::Unexplained(solution) => self.await_reasons(seat, *solution).await,
            Message::Reasons(reasons) => {
                if let Some(unexplained) = &mut self.unexplained {
                    unexplained.reasons = reasons;
                }
            }
            Message::Finished(finish) => return self.handle_finish(seat, finish).await,
        }
        Ok(None)
    }

    async fn handle_finish(&mut self, seat: usize, finish: Finish) -> Result<Option<Report>, Setback> {
        let name = self.workers[seat].name();
        match finish {
            Finish::Unsound(reason) => return Err(Setback::failure(reason)),
            Finish::Idle => _ = self.workers[seat].stop().await,
            Finish::Refused(refusal) => {
                let reason = format!("{name} cannot take this theory: {}", refusal.message);
                self.refusals.push(*refusal);
                self.drop_out(seat, Setback::failure(reason)).await;
            }
            Finish::Failed(reason) => {
                let setback = Setback::lack_of_memory(name, &reason).unwrap_or(Setback::failure(reason));
                self.drop_out(seat, setback).await;
            }
            // The other engine may yet find a better plan, or prove that there is none.
            Finish::Solved(ref solution)
                if let Found::Plans(plans) = &solution.found
                    && plans.is_provisional =>
            {
                self.keep_if_better(seat, plans.clone());
                self.drop_out(seat, Setback::new(Outcome::Timeout, solution.message.clone().unwrap_or_default())).await;
            }
            answer => return Ok(Some(self.answer(answer, self.workers[seat].engine))),
        }
        Ok(None)
    }

    /// A worker has ended without an answer, and wrote `errors` to standard error.
    async fn handle_crash(&mut self, seat: usize, errors: &str) -> Result<(), Setback> {
        let name = self.workers[seat].name();
        let status = self.workers[seat].stop().await;
        // Someone wants this job to end, so the other engine should not go on.
        if let Some(status) = status.filter(|&status| process::was_killed(status)) {
            return Err(Setback::failure(format!("the solver was killed ({status})")));
        }
        let said = errors.lines().find(|line| !line.is_empty() && !line.starts_with("thread ")).map(abridged);
        let cause = said.or(status.map(|status| status.to_string())).unwrap_or_default();
        let crash = Setback::failure(format!("{name} stopped unexpectedly ({cause})"));
        self.losses.push(Setback::lack_of_memory(name, errors).unwrap_or(crash));
        Ok(())
    }

    fn note(&mut self, seat: usize, activities: Vec<Activity>) {
        let remark = |activity: &Activity| match activity.limit {
            Some(_) => Some(format!("no {}", activity.name)),
            None => activity.is_running.then(|| activity.name.clone()),
        };
        self.status.remarks = activities.iter().filter_map(remark).collect();
        if let Some(record) = &mut self.records[seat] {
            record.statistics.activities = activities;
        }
    }

    /// The other engine may have sent a better one.
    fn keep_if_better(&mut self, seat: usize, plans: Plans) {
        let cost = plans.cost.filter(|_| plans.objective == Objective::Cost);
        if self.status.upper_bound.is_none_or(|(steps, least)| cost.map_or(plans.length() < steps, |_| cost < least)) {
            self.status.upper_bound = Some((plans.length(), cost));
            self.best = Some(Provisional { plans, engine: self.workers[seat].engine });
        }
    }

    /// Tells every worker the best lower bound that any has proved.
    fn share(&mut self, progress: Option<Progress>) {
        if let Some(progress) = progress {
            self.status.add(progress);
        }
        let bound = self.status.lower_bound();
        for worker in &self.workers {
            worker.lower_bound.send_if_modified(|known| std::mem::replace(known, bound) != bound);
        }
    }

    /// One engine may prove that the other's plan is a shortest one.
    fn take_proved_shortest(&mut self) -> Option<Report> {
        let bound = self.status.lower_bound() as usize;
        let Provisional { plans, engine } =
            self.best.take_if(|best| best.plans.length() <= bound && best.plans.objective == Objective::Steps)?;
        let plans = Plans { shortest: true, ..plans };
        Some(Report { engine, ..Report::solved(Found::Plans(plans).into()) })
    }

    /// Stops the largest worker if all together take too much.
    async fn enforce_memory_limit(&mut self) {
        let used_mib = self.workers.iter().map(|worker| worker.memory).sum::<u64>() >> 20;
        if used_mib >= self.limits.memory_mib
            && let Some(largest) = self.workers.iter().position_max_by_key(|worker| worker.memory)
        {
            let limit = grouped(self.limits.memory_mib as usize);
            let reason = format!("{} passed the memory limit of {limit} MiB", self.workers[largest].name());
            self.drop_out(largest, Setback::new(Outcome::OutOfMemory, reason)).await;
        }
    }

    /// Leaves the worker that found no plan to say why, and stops the others.
    async fn await_reasons(&mut self, seat: usize, solution: Solution) {
        let seconds = if let Task::Solve(_, request) = &self.task { request.explanation_seconds } else { 0.0 };
        self.unexplained = Some(Unexplained {
            solution,
            engine: self.workers[seat].engine,
            reasons: Vec::new(),
            deadline: Instant::now() + Duration::from_secs_f64(seconds),
        });
        for other_seat in (0..self.workers.len()).filter(|&other_seat| other_seat != seat) {
            self.workers[other_seat].stop().await;
        }
    }

    async fn drop_out(&mut self, seat: usize, setback: Setback) {
        self.workers[seat].stop().await;
        self.losses.push(setback);
    }

    /// If every engine refused the theory, the fault is in the input.
    fn all_lost(&mut self) -> Result<Report, Setback> {
        if self.refusals.len() == self.losses.len() {
            self.refusals.dedup();
            let diagnostics = std::mem::take(&mut self.refusals);
            return Ok(Report { diagnostics, ..Report::new(Outcome::InvalidInput) });
        }
        let is_met = |outcome: &Outcome| self.losses.iter().any(|loss| loss.outcome == *outcome);
        let outcome =
            [Outcome::OutOfMemory, Outcome::Timeout].into_iter().find(is_met).unwrap_or(Outcome::SolverFailure);
        Err(Setback::new(outcome, self.losses.drain(..).map(|loss| loss.reason).dedup().join("; ")))
    }

    fn answer(&self, finish: Finish, engine: Option<Engine>) -> Report {
        let report = match finish {
            Finish::Translated(target, text) => Report::new(Outcome::Ok).with(Payload::Translation(target, text)),
            Finish::Solved(solution) => Report::solved(*solution),
            Finish::Proved(proof) => Report::new(Outcome::Unsolvable).with(Payload::Proof(proof)),
            Finish::Invalid(diagnostic) => Report::invalid(*diagnostic),
            _ if self.diagnostics.iter().any(Diagnostic::is_error) => return Report::new(Outcome::InvalidInput),
            _ => Report::new(Outcome::Ok),
        };
        Report { engine, ..report }
    }

    fn minimises_cost(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.plans.objective == Objective::Cost)
    }

    fn provisional(&self, message: &str) -> Option<Report> {
        let Provisional { plans, engine } = self.best.as_ref()?;
        let plans = Plans { is_provisional: true, ..plans.clone() };
        Some(Report { engine: *engine, ..Report::solved(Found::Plans(plans).into()).saying(message) })
    }

    fn gave_up(&mut self, Setback { outcome, reason }: Setback) -> Report {
        if let Some(Unexplained { mut solution, engine, reasons, .. }) = self.unexplained.take() {
            let message = match outcome {
                Outcome::Timeout => "the time for finding reasons ran out; `--explain SECONDS` gives more".to_owned(),
                _ => format!("the search for reasons was cut short: {reason}"),
            };
            solution.reasons.extend(reasons.into_iter().chain([Remark { message, span: None }]));
            return Report { engine, ..Report::solved(solution) };
        }
        let earlier = self.losses.iter().map(|loss| loss.reason.clone());
        let sought = if matches!(self.task, Task::Verify(..)) { "witness" } else { "plan" };
        let message = std::iter::once(reason).chain(earlier).chain(self.status.ruled_out(sought)).join("; ");
        let best = if self.minimises_cost() { "cheapest" } else { "shortest" };
        let plan = self
            .provisional(&format!("it may not be the {best}: {message}"))
            .filter(|_| matches!(outcome, Outcome::Timeout | Outcome::OutOfMemory | Outcome::Cancelled));
        plan.unwrap_or_else(|| Report::new(outcome).saying(message))
    }
}

impl Setback {
    fn new(outcome: Outcome, reason: impl Into<String>) -> Self {
        Self { outcome, reason: reason.into() }
    }

    fn failure(reason: String) -> Self {
        Self::new(Outcome::SolverFailure, reason)
    }

    /// If the `output` of the worker with this `name` shows it.
    fn lack_of_memory(name: &str, output: &str) -> Option<Self> {
        const SIGNS: [&str; 3] = ["memory allocation", "bad_alloc", "cannot start a thread"];
        let is_shown = SIGNS.iter().any(|sign| output.contains(sign));
        is_shown.then(|| Self::new(Outcome::OutOfMemory, format!("{name} got no more memory from the system")))
    }
}
