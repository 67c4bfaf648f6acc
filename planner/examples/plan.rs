//! Checks a domain and finds a shortest plan, with the two libraries.
//!
//! cargo run --example plan -- examples/b/blocks.act

use std::error::Error;
use std::io::{self, Write};
use std::sync::Arc;

use actlang_lang::ide::Inquiry;
use actlang_lang::source::SourceFile;
use actlang_lang::syntax::ParsedFile;
use actlang_lang::{Budget, Options, Program};
use actlang_planner::{Found, Request, Task, Value};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("name a file with a domain")?;
    let source = SourceFile::new(&path, std::fs::read_to_string(&path)?);
    // Deeply nested terms need more stack than a thread has by default.
    let thread = std::thread::Builder::new().stack_size(actlang_lang::STACK_SIZE);
    let planning = thread.spawn(|| plan(source, &mut io::stdout()).map_err(|error| error.to_string()))?;
    Ok(planning.join().expect("planning does not panic")?)
}

fn plan(source: SourceFile, output: &mut impl Write) -> Result<(), Box<dyn Error>> {
    // `()` is a loader that finds no included files.
    let program = Program::load(&[Arc::new(ParsedFile::new(source))], &Options::default(), &mut ());
    let analysis = program.analyse(&Budget::default())?;
    for diagnostic in &analysis.diagnostics {
        let place = diagnostic.span.map(|span| program.place(span)).unwrap_or_default();
        writeln!(output, "{place}: {}: {}", diagnostic.code.name(), diagnostic.message)?;
    }
    if analysis.has_errors() {
        return Err("the domain has errors".into());
    }

    let request = Request { max_length: Some(20), ..Request::new(Inquiry::Plan) };
    let task = Task { program: &program, analysis: &analysis, request: &request };
    // `()` is an observer that ignores all progress.
    let solution = task.solve(task.engines()[0], &mut ())?;
    let Found::Plans(found) = solution.found else {
        return Ok(writeln!(output, "{}", solution.message.unwrap_or_default())?);
    };
    for (number, step) in (1..).zip(&found.plans[0].steps) {
        let actions: Vec<_> = step.iter().map(|(action, value)| describe(action, value)).collect();
        writeln!(output, "{number}. {}", actions.join(", "))?;
    }
    Ok(())
}

fn describe(action: &str, value: &Value) -> String {
    match value {
        Value::Boolean(true) => action.to_owned(),
        _ => format!("{action} = {value}"),
    }
}

#[test]
fn it_prints_the_diagnostics_and_then_the_plan() {
    let domain = "fluent(open). fluent(inside). fluent(lit).
        action(unlock). executable(unlock, []). causes(unlock, open, []).
        action(enter). executable(enter, [open]). causes(enter, inside, []).
        initially(neg(open)). initially(neg(inside)).
        goal(inside).";
    let mut output = Vec::new();
    plan(SourceFile::new("door.act", domain), &mut output).unwrap();
    let expected = [
        "door.act:1: initial-incomplete: the initial state leaves `lit` open",
        "door.act:1: unused-fluent: no law or goal mentions `lit`",
        "1. unlock",
        "2. enter",
    ];
    assert_eq!(String::from_utf8(output).unwrap().lines().collect::<Vec<_>>(), expected);
}
