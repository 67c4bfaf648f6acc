//! The child process: does one job and tells its parent how it goes.

use std::io::{self, Write};
use std::sync::Mutex;
use std::time::Duration;

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::encoding::{Refusal, Selection};
use actlang_lang::theory::{Dialect, Theory, Trajectory};
use actlang_lang::{Budget, Program, asp};
use actlang_planner::{Answer, Failure, Progress, laws_of_step};

use super::{Finish, Job, Message, Plan, Plans, Target, Task};

const HEARTBEAT: Duration = Duration::from_millis(25);
/// Finding a step's laws reads the whole theory, which is too slow for each of thousands of plans.
const MOST_TRACED_PLANS: usize = 100;

static PROGRESS: Mutex<Option<Progress>> = Mutex::new(None);

pub fn run() -> io::Result<()> {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let job: Job = serde_json::from_str(&line)?;
    drop(line);
    watch(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
    })?;
    watch(|| {
        let alive = || Message::Alive {
            memory: memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64),
            progress: PROGRESS.lock().ok().and_then(|progress| *progress),
        };
        while send(&alive()).is_ok() {
            std::thread::sleep(HEARTBEAT);
        }
    })?;

    let program = job.sources.program();
    let analysis = program.analyse(&Budget::of_steps(job.evaluation_limit)).map_err(io::Error::other)?;
    send(&Message::Checked(analysis.diagnostics.clone()))?;
    let finish = if analysis.has_errors() { Finish::Checked } else { work(&program, &analysis.theory, job.task) };
    send(&Message::Finished(finish))?;
    // Freeing a large theory piece by piece would only cost time.
    std::process::exit(0)
}

/// Ends the process when `parent_is_gone` returns.
fn watch(parent_is_gone: fn()) -> io::Result<()> {
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(move || {
        parent_is_gone();
        std::process::exit(1)
    });
    thread.map(drop)
}

fn send(message: &Message) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    io::stdout().lock().write_all(&line)
}

fn work(program: &Program, theory: &Theory, task: Task) -> Finish {
    let refused = |refusal: Refusal| {
        let mut diagnostic = Diagnostic::unlocated(Code::Unsupported, refusal.reason);
        diagnostic.span = refusal.source_statement.map(|statement| program.head_span(statement));
        Finish::Refused(Box::new(diagnostic))
    };
    match task {
        Task::Check => Finish::Checked,
        Task::Translate { target: target @ Target::Asp, horizon } => {
            asp::encode(program, theory, horizon, Selection::default())
                .map_or_else(refused, |encoding| Finish::Translated(target, encoding.text))
        }
        Task::Plan { engine, question } => {
            let Some(engine) = engine.engine() else { return Finish::Failed("a worker runs one engine".into()) };
            let mut report = |progress| PROGRESS.lock().into_iter().for_each(|mut latest| *latest = Some(progress));
            report(Progress::default());
            match actlang_planner::plan(program, theory, engine, question, &mut report) {
                Ok(Answer::Plans(plans)) => Finish::Plans(named(program, theory, plans)),
                Ok(Answer::Unsolvable) => Finish::Unsolvable,
                Ok(Answer::NoneWithinBound) => Finish::NoneWithinBound,
                Err(Failure::Refused(refusal)) => refused(refusal),
                Err(failure @ Failure::Replay(_)) => Finish::Unsound(failure.to_string()),
                Err(failure) => Finish::Failed(failure.to_string()),
            }
        }
    }
}

fn named(program: &Program, theory: &Theory, plans: Vec<Trajectory>) -> Plans {
    let plan = |(number, plan): (usize, Trajectory)| {
        let steps = if number < MOST_TRACED_PLANS { plan.actions.len() } else { 0 };
        let laws = (0..steps)
            .map(|step| laws_of_step(theory, &plan, step).into_iter().map(|law| program.head_span(law)).collect());
        Plan {
            laws: laws.collect(),
            actions: plan.actions.iter().map(|&action| theory.action_name(action)).collect(),
            states: plan.states,
        }
    };
    Plans {
        fluents: theory.fluent_ids().map(|fluent| theory.fluent_name(fluent)).collect(),
        are_boolean: matches!(theory.dialect, Dialect::Boolean(_)),
        open: theory.open_fluents().into_iter().map(|fluent| fluent.index()).collect(),
        plans: plans.into_iter().enumerate().map(plan).collect(),
    }
}
