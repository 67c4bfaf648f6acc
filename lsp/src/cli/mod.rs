//! The command line.

mod arguments;
mod check;
mod drawing;
mod format;
mod output;
mod plan_file;
mod progress;
mod test;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::encoding::{Scope, Target};
use actlang_lang::ide::Inquiry;
use actlang_lang::source::SourceFile;
use actlang_lang::syntax::ParsedFile;
use actlang_lang::wording::nearest;
use actlang_lang::{Options, Program};
use actlang_planner::debug::{Debugging, Script};
use actlang_planner::{Notation, Request};
use clap::{CommandFactory, Parser};
use itertools::Itertools;

use crate::files::{self, Disk};
use crate::job::{self, Limits, Sources, Task};
use crate::report::{Outcome, Payload, Report};
use arguments::{Arguments, Check, Command, Input, Models, Part, Plan, Query, Solver, Step, Translate, Validate, Why};
use progress::ProgressLine;

/// Gives the exit status.
pub fn run() -> u8 {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") => {
            let text = error.to_string();
            let first_paragraph = text.split("\n\n").next().unwrap_or_default();
            let message = first_paragraph.trim_start_matches("error: ").split_whitespace().join(" ");
            return output::json(&Report::invalid(Diagnostic::unlocated(Code::InvalidOption, message)), None);
        }
        Err(error) => error.exit(),
    };
    let is_check = matches!(arguments.command, Command::Check(_));
    let plan_path = if let Command::Plan(plan) = &arguments.command { plan.plan_file.clone() } else { None };
    let wants_statistics = matches!(&arguments.command, Command::Plan(plan) if plan.statistics);
    let wants_states = matches!(&arguments.command, Command::Plan(plan) if plan.view);
    let (mut report, program) = match arguments.command {
        Command::Lsp { client_process_id, .. } => return service(crate::server::run(client_process_id)),
        Command::Worker => return service(job::worker::run().map(|()| 0)),
        Command::Test(test) => return test::run(&test, arguments.json),
        Command::Explain { code } => (explain(&code), None),
        Command::Completions { shell } => (completions(shell), None),
        Command::Fmt(arguments) => format::run(arguments),
        Command::Check(Check { input, deep: false, .. }) => check::run(input),
        Command::Check(Check { input, budget, query, .. }) => {
            let request = Request { query: query.label, ..input.limits().request(Inquiry::Plan) };
            let task = Task::survey(budget, input.limits(), request);
            run_job(input, task)
        }
        Command::Validate(Validate { input, plan, query }) => {
            debug(Step { input, plan: Some(plan), query }, Debugging::Validate)
        }
        Command::Step(step) => debug(step, Debugging::Step),
        Command::Why(Why { steps, fluent, step }) => {
            debug(steps, |script| Debugging::Why { script, fluent, state: step })
        }
        Command::Plan(Plan { input, length, max_length, after: Some(plan), minimize, query, .. }) => {
            let request = Request {
                length,
                max_length,
                objective: minimize,
                query: query.label,
                ..input.limits().request(Inquiry::Plan)
            };
            run_with_plan(input, Some(plan), None, |script| Task::Debug(Debugging::Continue(script), request))
        }
        Command::Graph(arguments) => drawing::graph(arguments),
        Command::Translate(arguments) => translate(arguments),
        Command::Plan(Plan { input, length, max_length, any, minimize, query, explain, count, solver, .. }) => {
            solve(input, solver, Inquiry::Plan, |request| Request {
                length,
                max_length,
                query: query.label,
                is_any: any,
                objective: minimize,
                explanation_seconds: explain,
                limit: count.limit(),
                ..request
            })
        }
        Command::Models(Models { input, count, solver }) => {
            solve(input, solver, Inquiry::Models, |request| Request { limit: count.limit(), ..request })
        }
        Command::Query(Query { input, query, goal, solver }) => {
            solve(input, solver, Inquiry::Query, |request| Request { query, goal, ..request })
        }
    };
    if let Some((path, program)) = plan_path.zip(program.as_ref()) {
        plan_file::write(&path, &mut report, program);
    }
    report.statistics.take_if(|_| !wants_statistics);
    if arguments.json {
        output::json(&report, program.as_ref())
    } else {
        let states = program.as_ref().filter(|_| wants_states).map(|program| drawing::states(&report, program));
        output::text(&report, program.as_ref(), is_check, &states.unwrap_or_default())
    }
}

fn service(result: io::Result<u8>) -> u8 {
    result.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        Outcome::SolverFailure.exit_status()
    })
}

fn completions(shell: clap_complete::Shell) -> Report {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "actlang", &mut script);
    Report::new(Outcome::Ok).with(Payload::Text(String::from_utf8_lossy(&script).into()))
}

fn explain(name: &str) -> Report {
    if let Some(code) = Code::from_name(name) {
        return Report::new(Outcome::Ok).with(Payload::Text(format!("# {name}\n\n{}", code.page())));
    }
    let names = || Code::ALL.iter().map(|code| code.name());
    let help = match nearest(name, names(), |name| name) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("the codes are {}", names().join(", ")),
    };
    Report::invalid(Diagnostic::unlocated(Code::InvalidOption, format!("there is no diagnostic `{name}`")).help(help))
}

fn translate(
    Translate { input, to, length, max_length, incremental, part, query }: Translate,
) -> (Report, Option<Program>) {
    let misfits = [
        ("--length", length.is_some() && to == Target::Pddl),
        ("--max-length", max_length.is_some() && !matches!(to, Target::Asp | Target::Clpfd)),
        ("--incremental", incremental && to != Target::Asp),
        ("--part", part.is_some() && to != Target::Pddl),
    ];
    if let Some((option, _)) = misfits.into_iter().find(|&(_, is_misfit)| is_misfit) {
        let error =
            Diagnostic::unlocated(Code::InvalidOption, format!("`{option}` has no meaning for `--to {}`", to.name()));
        let is_exact = max_length.is_some() && to != Target::Pddl;
        let error = if is_exact { error.help("it encodes one length; use `--length`") } else { error };
        return (Report::invalid(error), None);
    }
    let (mut report, program) =
        run_job(input, Task::Translate(to, Scope { length, max_length, incremental, query: query.label }));
    if let (Payload::Translation(_, text), Some(part)) = (&mut report.payload, part) {
        let problem = text.split_off(text.rfind("(define (problem").unwrap_or(0));
        *text = if let Part::Problem = part { problem } else { std::mem::take(text) };
    }
    (report, program)
}

fn solve(
    input: Input,
    Solver { engine, z3 }: Solver,
    inquiry: Inquiry,
    refine: impl FnOnce(Request) -> Request,
) -> (Report, Option<Program>) {
    let request = refine(Request { z3, ..input.limits().request(inquiry) });
    run_job(input, Task::Solve(engine, request))
}

fn debug(Step { input, plan, query }: Step, question: impl FnOnce(Script) -> Debugging) -> (Report, Option<Program>) {
    let request = Request { query: query.label, ..input.limits().request(Inquiry::Plan) };
    run_with_plan(input, plan, None, |script| Task::Debug(question(script), request))
}

fn run_job(input: Input, task: Task) -> (Report, Option<Program>) {
    let goal = if let Task::Solve(_, request) = &task { request.goal.clone() } else { None };
    run_with_plan(input, None, goal, |_| task)
}

/// With no other file, the plan must name its problem.
fn run_with_plan(
    mut input: Input,
    plan: Option<PathBuf>,
    goal: Option<String>,
    task: impl FnOnce(Script) -> Task,
) -> (Report, Option<Program>) {
    if plan.as_ref().is_some_and(|plan| plan == "-" && input.files.contains(plan)) {
        let message = "the domain and the plan cannot both come from standard input";
        return (Report::invalid(Diagnostic::unlocated(Code::InvalidOption, message)), None);
    }
    let mut disk = Disk::default();
    if let Some(plan) = plan.as_ref().filter(|_| input.files.is_empty()) {
        match disk.open(plan, files::read) {
            Ok(file) if file.is_plan() && file.names_files() => input.files.push(plan.clone()),
            Err(error) if plan != "-" => return (Report::invalid(*unreadable(plan, &error)), None),
            _ => {
                let error = Diagnostic::unlocated(Code::InvalidOption, "no file of a domain is given");
                let help = "name it, or give a `.plan` file that names it with `%! with`";
                return (Report::invalid(error.help(help)), None);
            }
        }
    }
    let limits = input.limits();
    let roots = match open_all(&mut disk, &input.files) {
        Ok(roots) => roots,
        Err(diagnostics) => return (Report { diagnostics, ..Report::new(Outcome::InvalidInput) }, None),
    };
    let (mut program, sources) =
        Sources::record(&roots, Options { language: input.language, constants: input.constants, goal }, &mut disk);
    let task = match plan.map_or(Ok(Script::default()), |path| read_plan(&mut program, &path)) {
        Ok(script) => task(script),
        Err(mistake) => return (Report::invalid(*mistake), Some(program)),
    };
    (run_worker(sources, task, limits), Some(program))
}

fn run_worker(sources: Sources, task: Task, limits: Limits) -> Report {
    let line = ProgressLine::default();
    let job = job::run(sources, task, limits, interrupted(), |status, _| line.show(&status));
    block_on(line.during(job)).unwrap_or_else(|failure| *failure)
}

fn block_on<T>(work: impl Future<Output = T>) -> Result<T, Box<Report>> {
    match tokio::runtime::Builder::new_current_thread().enable_all().build() {
        Ok(runtime) => Ok(runtime.block_on(work)),
        Err(error) => {
            Err(Report::new(Outcome::SolverFailure).saying(format!("cannot start the solver: {error}")).into())
        }
    }
}

/// Ends at Ctrl-C.
async fn interrupted() {
    if tokio::signal::ctrl_c().await.is_err() {
        std::future::pending().await
    }
}

fn open_all(disk: &mut Disk, paths: &[PathBuf]) -> Result<Vec<Arc<ParsedFile>>, Vec<Diagnostic>> {
    let opened = paths.iter().map(|path| (path, disk.open(path, |path| Ok(read(path)?.text))));
    let (files, failures): (Vec<_>, Vec<_>) =
        opened.map(|(path, file)| file.map_err(|error| (path, error))).partition_result();
    if failures.is_empty() {
        Ok(files)
    } else {
        Err(failures.iter().map(|(path, error)| *unreadable(path, error)).collect())
    }
}

fn read_plan(program: &mut Program, path: &Path) -> Result<Script, Box<Diagnostic>> {
    let text = read(path).map_err(|error| unreadable(path, &error))?.text;
    Script::read_in(Notation::of(program.language), &text, program.attach(SourceFile::new(path, &*text)))
}

fn unreadable(path: &Path, error: &io::Error) -> Box<Diagnostic> {
    let message = format!("cannot read `{}`: {}", path.display(), files::reason(error));
    Box::new(Diagnostic::unlocated(Code::UnreadableFile, message))
}

/// A named file may be a pipe, as in `<(...)`; an included one may not.
fn read(path: &Path) -> io::Result<files::Decoded> {
    match path.to_str() {
        Some("-") => files::read_from(io::stdin()),
        _ if path.is_dir() => Err(io::Error::other("it is a folder")),
        _ => files::read_from(std::fs::File::open(path)?),
    }
}
