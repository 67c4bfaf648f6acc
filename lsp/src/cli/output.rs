//! Prints a report, and gives its exit status.

use std::io::{self, BufWriter, Write};

use actlang_lang::Program;
use actlang_lang::diagnostic::{Diagnostic, Severity};
use actlang_lang::source::Span;
use actlang_lang::wording::{count, printable};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use itertools::Itertools;

use crate::report::{Outcome, Payload, Report, Words, json, statistics, steps};

/// More would scroll the first, which matter most, off the screen.
const MOST_DIAGNOSTICS_SHOWN: usize = 100;

pub fn json(report: &Report, program: Option<&Program>) -> u8 {
    exit_status(report, write_json(&json::streamed(report, program)))
}

pub fn write_json(answer: &impl serde::Serialize) -> io::Result<()> {
    let mut output = BufWriter::new(io::stdout().lock());
    serde_json::to_writer(&mut output, answer)?;
    writeln!(output).and_then(|()| output.flush())
}

/// Diagnostics go to standard error, unless they are what was asked for. The lines of `states` follow the result.
pub fn text(report: &Report, program: Option<&Program>, is_check: bool, states: &[String]) -> u8 {
    let written = match is_check {
        true => diagnostics(&mut anstream::stdout().lock(), report, program).and_then(|()| summary(report)),
        false => diagnostics(&mut anstream::stderr().lock(), report, program),
    };
    exit_status(
        report,
        written.and_then(|()| result(&mut BufWriter::new(io::stdout().lock()), report, program, states)),
    )
}

pub fn exit_status(report: &Report, written: io::Result<()>) -> u8 {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: cannot write the result: {error}");
            Outcome::SolverFailure.exit_status()
        }
        _ => report.outcome.exit_status(),
    }
}

fn result(output: &mut impl Write, report: &Report, program: Option<&Program>, states: &[String]) -> io::Result<()> {
    match &report.payload {
        Payload::None
        | Payload::Solution(_)
        | Payload::Proof(_)
        | Payload::Tests(_)
        | Payload::Changed { were_written: true, .. } => {}
        Payload::Changed { files, .. } => {
            files.iter().try_for_each(|file| writeln!(output, "{file} is not formatted"))?
        }
        Payload::Translation(_, text) | Payload::Text(text) => output.write_all(text.as_bytes())?,
    }
    let Words { summary, lines } = Words::of(report, program, usize::MAX);
    if !summary.is_empty() {
        writeln!(output, "{}", printable(&summary))?;
    }
    lines.iter().try_for_each(|line| writeln!(output, "{}", format!("  {}", printable(line)).trim_end()))?;
    if let (Some(solution), Some(program)) = (report.solution(), program) {
        let notes = solution.notes.iter().filter_map(|note| Some((program.place(note.span?), &note.message)));
        notes
            .into_iter()
            .try_for_each(|(place, message)| writeln!(output, "  {}", printable(&format!("{place}: {message}"))))?;
    }
    if !states.is_empty() {
        writeln!(output, "\n{}", states.iter().map(|line| printable(line)).format("\n"))?;
    }
    report
        .statistics
        .iter()
        .flat_map(|engines| statistics::lines(engines))
        .try_for_each(|line| writeln!(output, "{line}"))?;
    output.flush()
}

fn summary(report: &Report) -> io::Result<()> {
    let severities = [(Severity::Error, "error"), (Severity::Warning, "warning"), (Severity::Information, "note")];
    let counts = severities
        .map(|(severity, noun)| (report.all_diagnostics().filter(|found| found.severity == severity).count(), noun));
    let found = counts.iter().filter(|(number, _)| *number > 0).map(|&(number, noun)| count(number, noun)).join(", ");
    match (found.is_empty(), report.outcome) {
        (true, Outcome::Ok) if matches!(report.payload, Payload::None) => writeln!(io::stdout(), "No problems found."),
        (true, _) => Ok(()),
        (false, _) => writeln!(io::stdout(), "{found}. `actlang explain CODE` says more."),
    }
}

pub fn diagnostics(output: &mut impl Write, report: &Report, program: Option<&Program>) -> io::Result<()> {
    let witnessed = report.findings().iter().map(|finding| (&finding.diagnostic, Some(&finding.witness)));
    let mut shown: Vec<_> = report.diagnostics.iter().map(|diagnostic| (diagnostic, None)).chain(witnessed).collect();
    if shown.len() > MOST_DIAGNOSTICS_SHOWN {
        shown.sort_by_key(|(diagnostic, _)| diagnostic.severity);
    }
    for (diagnostic, witness) in shown.iter().take(MOST_DIAGNOSTICS_SHOWN) {
        let witness = witness.map(|plans| steps(plans, &plans.plans[0])).filter(|lines| !lines.is_empty());
        let note = witness.map(|lines| Level::NOTE.with_name("witness").message(lines.join("\n")));
        writeln!(output, "{}\n", Renderer::styled().render(&[excerpt(diagnostic, program).elements(note)]))?;
    }
    match shown.len().saturating_sub(MOST_DIAGNOSTICS_SHOWN) {
        0 => Ok(()),
        hidden => writeln!(output, "{} not shown; `--json` lists all.", count(hidden, "more diagnostic")),
    }
}

fn excerpt<'a>(diagnostic: &'a Diagnostic, program: Option<&'a Program>) -> Group<'a> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(&diagnostic.message).id(diagnostic.code.name()));
    let primary = diagnostic.span.map(|span| (span, AnnotationKind::Primary, diagnostic.label.as_deref()));
    let related = diagnostic
        .related
        .iter()
        .map(|related| (related.span, AnnotationKind::Context, Some(related.message.as_str())));
    let places: Vec<_> = primary.into_iter().chain(related).collect();
    for (file, program) in places.iter().map(|(span, ..)| span.file).unique().cartesian_product(program) {
        let source = &program.file(file).source;
        let places_in_file = || places.iter().filter(|(span, ..)| span.file == file);
        let lines = |&(span, ..): &(Span, _, _)| [source.line_of(span.range.start), source.line_of(span.range.end)];
        let (first, last) = places_in_file().flat_map(lines).minmax().into_option().unwrap_or_default();
        let start = source.line(first).start;
        let end = source.line(last).end;
        // The renderer breaks lines only at LF. Both are one byte, so the spans stay right.
        let text = &source.text[start..end];
        let text = if text.contains('\n') { text.to_owned() } else { text.replace('\r', "\n") };
        let annotations = places_in_file().map(|&(span, kind, label)| {
            kind.span(span.range.start.min(end) - start..span.range.end.min(end) - start).label(label)
        });
        group = group.element(
            Snippet::source(text).line_start(first + 1).path(source.path.to_string_lossy()).annotations(annotations),
        );
    }
    let fix = diagnostic.fixes.first().map(|fix| fix.title[..1].to_lowercase() + &fix.title[1..]);
    group.elements(diagnostic.help.clone().or(fix).map(|help| Level::HELP.message(help)))
}
