//! `actlang check`. Its files may be several programs, such as all the problems of one domain.

use std::collections::HashSet;
use std::path::PathBuf;

use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::ide::Inquiry;
use actlang_lang::source::{FileId, Span};
use actlang_lang::{Options, Program};

use super::arguments::Input;
use super::{block_on, interrupted, open_all, run_worker};
use crate::files::Disk;
use crate::job::{Limits, Sources, Task};
use crate::project::plan_file::PlanFile;
use crate::project::replay::Replay;
use crate::report::{Outcome, Report};

pub fn run(input: Input) -> (Report, Option<Program>) {
    let mut disk = Disk::default();
    let files = match open_all(&mut disk, &input.files) {
        Ok(files) => files,
        Err(diagnostics) => return (Report { diagnostics, ..Report::new(Outcome::InvalidInput) }, None),
    };
    let options = Options { language: input.language, constants: input.constants.clone(), goal: None };
    let programs = Program::separate(&files, &options);
    let mut joined = Joined::new();
    for roots in &programs {
        let (program, sources) = Sources::record(roots, options.clone(), &mut disk);
        let mut report = run_worker(sources.clone(), Task::Check, input.limits());
        if let Some(plan) = PlanFile::of(&program).filter(|_| report.outcome == Outcome::Ok) {
            report = with_replay(report, &plan, &sources, input.limits());
        }
        if programs.len() == 1 || report.outcome == Outcome::Cancelled {
            return (report, Some(program));
        }
        joined.add(report, &program);
    }
    joined.finish()
}

/// Adds what an editor shows in a plan file.
fn with_replay(mut report: Report, plan: &PlanFile, sources: &Sources, limits: Limits) -> Report {
    let request = limits.request(Inquiry::Plan);
    let replaying = block_on(async {
        tokio::select! {
            replay = Replay::run(plan, sources, &request, limits) => Some(replay),
            () = interrupted() => None,
        }
    });
    match replaying {
        Ok(Some(replay)) => {
            report.diagnostics.extend(replay.errors.iter().chain(replay.warning()).cloned());
            Report { outcome: if replay.errors.is_empty() { Outcome::Ok } else { Outcome::InvalidInput }, ..report }
        }
        Ok(None) => Report::new(Outcome::Cancelled).saying("cancelled"),
        Err(failure) => *failure,
    }
}

/// The reports of several checks as one, in which a diagnostic of a shared file comes once.
struct Joined {
    report: Report,
    /// It only gives the diagnostics a place.
    program: Program,
    paths: Vec<PathBuf>,
    seen: HashSet<(Option<Span>, String)>,
}

impl Joined {
    fn new() -> Self {
        let program = Program::load(&[], &Options::default(), &mut ());
        Self { report: Report::new(Outcome::Ok), program, paths: Vec::new(), seen: HashSet::new() }
    }

    fn add(&mut self, report: Report, program: &Program) {
        let ids: Vec<_> = (0..program.files.len() as u32).map(|file| self.id_of(program, FileId(file))).collect();
        for mut diagnostic in report.diagnostics {
            renumber(&mut diagnostic, &ids);
            if self.seen.insert((diagnostic.span, diagnostic.message.clone())) {
                self.report.diagnostics.push(diagnostic);
            }
        }
        if report.outcome.exit_status() > self.report.outcome.exit_status() {
            self.report.outcome = report.outcome;
            self.report.message = report.message;
        }
    }

    fn id_of(&mut self, program: &Program, file: FileId) -> FileId {
        let source = &program.file(file).source;
        let known = self.paths.iter().position(|path| *path == source.path);
        known.map(|index| FileId(index as u32)).unwrap_or_else(|| {
            self.paths.push(source.path.clone());
            self.program.attach(source.clone())
        })
    }

    fn finish(mut self) -> (Report, Option<Program>) {
        self.report.diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.severity));
        (self.report, Some(self.program))
    }
}

fn renumber(diagnostic: &mut Diagnostic, ids: &[FileId]) {
    let spans = diagnostic.span.iter_mut().chain(diagnostic.related.iter_mut().map(|related| &mut related.span));
    let files = spans.map(|span| &mut span.file).chain(diagnostic.fixes.iter_mut().map(|fix| &mut fix.file));
    files.for_each(|file| *file = ids[file.0 as usize]);
}
