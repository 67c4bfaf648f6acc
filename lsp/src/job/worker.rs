//! The child process: does one job and tells its parent how it goes.

use std::io::{self, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::encoding::{Refusal, Selection};
use actlang_lang::{Analysis, Budget, Program};
use actlang_planner::debug::Debugging;
use actlang_planner::{Activity, Failure, Found, Observer, Plans, Progress, Reachability, Remark, Solution, Verifier};

use super::{Finish, Job, Message, Task, process};

const HEARTBEAT: Duration = Duration::from_millis(25);

static PROGRESS: Mutex<Option<Progress>> = Mutex::new(None);
/// The solver that runs as a process of its own; 0 for none.
static SOLVER: AtomicU32 = AtomicU32::new(0);

static LOWER_BOUND: AtomicU32 = AtomicU32::new(0);

struct Heartbeat;

impl Observer for Heartbeat {
    fn progress(&mut self, progress: Progress) {
        if let Ok(mut latest) = PROGRESS.lock() {
            *latest = Some(progress);
        }
    }

    fn activities(&mut self, activities: &[Activity]) {
        let _ = send(&Message::Activities(activities.to_vec()));
    }

    fn provisional(&mut self, plans: &dyn Fn() -> Plans) {
        // If the parent is gone, another thread ends the process.
        let _ = send(&Message::Provisional(plans()));
    }

    fn reasons(&mut self, reasons: &[Remark]) {
        let _ = send(&Message::Reasons(reasons.to_vec()));
    }

    fn lower_bound(&self) -> u32 {
        LOWER_BOUND.load(Ordering::Relaxed)
    }

    fn started(&mut self, process: u32) {
        SOLVER.store(process, Ordering::Relaxed);
    }
}

pub fn run() -> io::Result<()> {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let job: Job = serde_json::from_str(&line)?;
    drop(line);
    watch(|| {
        io::stdin()
            .lines()
            .map_while(Result::ok)
            .filter_map(|line| line.parse().ok())
            .for_each(|bound| LOWER_BOUND.store(bound, Ordering::Relaxed));
    })?;
    watch(|| {
        let alive = || Message::Alive {
            memory: memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64)
                + process::memory_of(SOLVER.load(Ordering::Relaxed)),
            progress: PROGRESS.lock().ok().and_then(|progress| *progress),
        };
        while send(&alive()).is_ok() {
            std::thread::sleep(HEARTBEAT);
        }
    })?;

    if job.is_background {
        process::give_way();
    }
    let program = job.sources.program();
    let mut analysis = program.analyse(&Budget::of_steps(job.evaluation_limit)).map_err(io::Error::other)?;
    if !matches!(job.task, Task::Check) {
        analysis.require_domain();
    }
    send(&Message::Checked(analysis.diagnostics.clone()))?;
    let finish = if analysis.has_errors() { Finish::Checked } else { work(&program, &analysis, &job)? };
    send(&Message::Finished(finish))?;
    // Freeing a large theory piece by piece would only cost time.
    std::process::exit(0)
}

/// Ends the process when `parent_is_gone` returns.
fn watch(parent_is_gone: fn()) -> io::Result<()> {
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(move || {
        parent_is_gone();
        process::kill_this_group();
        std::process::exit(1)
    });
    thread.map(drop)
}

fn send(message: &Message) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    io::stdout().lock().write_all(&line)
}

fn work(program: &Program, analysis: &Analysis, job: &Job) -> io::Result<Finish> {
    let refused = |refusal: Refusal| {
        let mut diagnostic = Diagnostic::unlocated(Code::Unsupported, refusal.reason);
        diagnostic.span = refusal.source_statement.map(|statement| program.head_span(statement));
        Finish::Refused(Box::new(diagnostic))
    };
    let solved = match &job.task {
        Task::Check => return Ok(Finish::Checked),
        Task::Translate(target, scope) => {
            let encoding = analysis.encode(program, Some(*target), scope, Selection::default());
            return Ok(encoding.map_or_else(refused, |(target, encoding)| Finish::Translated(target, encoding.text)));
        }
        Task::Debug(debugging, request) => {
            actlang_planner::Task { program, analysis, request }.debug(debugging, &mut Heartbeat)
        }
        Task::Solve(_, request) if request.goal.is_none() && program.statements().next().is_none() => {
            return Ok(refused(Refusal::new("there is nothing to solve, as the files have no statements")));
        }
        Task::Solve(choice, request) => {
            let task = actlang_planner::Task { program, analysis, request };
            let Some(engine) = choice.engine().or_else(|| task.engines().get(job.seat).copied()) else {
                return Ok(Finish::Idle);
            };
            send(&Message::Started(engine))?;
            let mut solved = task.solve(engine, &mut Heartbeat);
            solved.iter_mut().try_for_each(|solution| explain(task, solution))?;
            solved
        }
        Task::Verify(span, choice, request) => {
            let task = actlang_planner::Task { program, analysis, request };
            let claim = program.claims(span.file).into_iter().find(|claim| claim.span == *span);
            let verifier = choice.engine().map(Verifier::of).or_else(|| task.verifiers().get(job.seat).copied());
            let Some((claim, verifier)) = claim.zip(verifier) else { return Ok(Finish::Idle) };
            send(&Message::Started(verifier.engine))?;
            match task.verify(&claim, verifier, &mut Heartbeat) {
                Ok(Reachability::Unreachable(proof)) => return Ok(Finish::Proved(proof)),
                Ok(Reachability::Reached(witness)) => Ok(Found::Plans(witness).into()),
                Err(failure) => Err(failure),
            }
        }
    };
    Ok(match solved {
        Ok(solution) => Finish::Solved(Box::new(solution.without_extra())),
        Err(Failure::Refused(refusal)) => refused(refusal),
        Err(Failure::Invalid(diagnostic)) => Finish::Invalid(diagnostic),
        Err(Failure::Solver(reason)) => Finish::Failed(reason),
        Err(failure @ Failure::Unsound(_)) => Finish::Unsound(failure.to_string()),
    })
}

/// Adds the reasons why there is no plan. The parent keeps the time, and has the answer if this never ends.
fn explain(task: actlang_planner::Task, solution: &mut Solution) -> io::Result<()> {
    let is_unsolvable = matches!(solution.found, Found::Unsolvable);
    if (is_unsolvable || matches!(solution.found, Found::NoneWithinBound)) && task.request.explanation_seconds > 0.0 {
        send(&Message::Unexplained(Box::new(solution.clone())))?;
        let explained = task.debug(&Debugging::NoPlan { is_unsolvable }, &mut Heartbeat);
        solution.reasons.extend(explained.into_iter().flat_map(|explained| explained.reasons));
    }
    Ok(())
}
