//! Decides one expectation, with workers and limits of its own.

mod judgement;

use std::io;
use std::path::{Path, PathBuf};
use std::time::Instant;

use actlang_lang::Program;
use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::ide::Inquiry;
use actlang_lang::source::{SourceFile, Span};
use actlang_lang::syntax::annotations::{Claim, Keyword, StatedClaim};
use actlang_planner::debug::{Debugging, Script};
use actlang_planner::{Notation, Objective, Request};

use super::{EngineChoice, Limits, Sources, Status, Task};
use crate::files;
use crate::report::{Outcome, Report, Test, full_message};
use judgement::Judgement;

/// A program whose expectations can be decided.
pub struct Tester<'a> {
    pub program: &'a Program,
    /// Those that it was made from.
    pub sources: &'a Sources,
    /// For each expectation.
    pub limits: Limits,
    pub engine: EngineChoice,
    pub z3: Option<PathBuf>,
    /// The time for finding out why there is no plan, where one is expected.
    pub explanation_seconds: f64,
    /// Gives the text of the plan file of `expect valid` or `expect invalid`.
    pub read_plan: &'a (dyn Fn(&Path) -> io::Result<String> + Sync),
}

impl Tester<'_> {
    /// `stated` is one of the program's claims. If it is `cancelled`, the verdict is mostly "undecided".
    pub async fn decide(
        &self,
        stated: &StatedClaim,
        cancelled: impl Future<Output = ()>,
        mut on_status: impl FnMut(&Status),
    ) -> Test {
        let began = Instant::now();
        // It gains the plan file, if there is one.
        let mut program = self.program.clone();
        let mut lower_bound = 0;
        let report = match self.task(stated, &mut program) {
            Ok(task) => {
                let on_status = |status: Status, _| {
                    lower_bound = status.lower_bound();
                    on_status(&status);
                };
                super::run(self.sources.clone(), task, self.limits, cancelled, on_status).await
            }
            Err(mistake) => Report::invalid(*mistake),
        };
        let ignored = report.diagnostics.iter().find(|diagnostic| self.ignores_a_part(diagnostic));
        let is_invalid = report.outcome == Outcome::InvalidInput || ignored.is_some();
        let judgement = match &stated.claim {
            Ok(claim) if !is_invalid => Judgement::of(claim, &report, lower_bound),
            _ => Judgement::undecided(mistake(&report, ignored, stated, &program)),
        };

        // Callers know only the files of the program.
        let is_in_plan = |span: &Span| span.file.0 as usize >= self.program.files.len();
        let mut reasons = judgement.reasons;
        for reason in &mut reasons {
            if let Some(span) = reason.span.take_if(|span| is_in_plan(span)) {
                reason.message = format!("{}: {}", program.place(span), reason.message);
            }
        }
        let mut diagnostics = report.diagnostics;
        diagnostics.retain(|diagnostic| !diagnostic.span.as_ref().is_some_and(is_in_plan));
        Test {
            span: stated.span,
            expectation: stated.text.clone(),
            query: stated.query.clone(),
            verdict: judgement.verdict,
            message: judgement.message,
            method: judgement.method,
            witness: judgement.witness,
            reasons,
            seconds: began.elapsed().as_secs_f64(),
            is_invalid,
            diagnostics,
        }
    }

    /// Whether it says that a `with` or a `set` has no effect, so that the program is not the one that was meant.
    fn ignores_a_part(&self, diagnostic: &Diagnostic) -> bool {
        let Some(span) = diagnostic.span.filter(|_| diagnostic.code == Code::InvalidAnnotation) else { return false };
        self.program.annotations().any(|(_, file, annotation)| {
            matches!(annotation.keyword, Keyword::With | Keyword::Set)
                && file == span.file
                && annotation.range.covers(span.range)
        })
    }

    fn task(&self, stated: &StatedClaim, program: &mut Program) -> Result<Task, Box<Diagnostic>> {
        let request = Request {
            query: stated.query.clone(),
            z3: self.z3.clone(),
            explanation_seconds: self.explanation_seconds,
            is_for_expectation: true,
            ..self.limits.request(Inquiry::Plan)
        };
        let request = match stated.claim.as_ref().map_err(Box::clone)? {
            Claim::Plan => Request { is_any: true, ..request },
            Claim::NoPlan => Request { is_any: true, explanation_seconds: 0.0, ..request },
            Claim::PlanOfSteps(_) => Request { objective: Some(Objective::Steps), ..request },
            Claim::PlanOfCost(_) => Request { objective: Some(Objective::Cost), ..request },
            Claim::Models(count) => {
                Request { inquiry: Inquiry::Models, limit: count.saturating_add(judgement::SURPLUS_MODELS), ..request }
            }
            Claim::Valid((range, path)) | Claim::Invalid((range, path)) => {
                let script = self.script(range.in_file(stated.span.file), path, program)?;
                return Ok(Task::Debug(Debugging::Validate(script), request));
            }
            Claim::Always(_) | Claim::Never(_) | Claim::Possible(_) => {
                return Ok(Task::Verify(stated.span, self.engine, request));
            }
        };
        Ok(Task::Solve(self.engine, request))
    }

    /// The plan whose path is `written` at `span`, from the folder of that file.
    fn script(&self, span: Span, written: &str, program: &mut Program) -> Result<Script, Box<Diagnostic>> {
        let path = program.file(span.file).source.path.parent().unwrap_or(Path::new("")).join(written);
        let text = (self.read_plan)(&path).map_err(|error| {
            Diagnostic::new(Code::UnreadableFile, span, format!("cannot read `{written}`: {}", files::reason(&error)))
        })?;
        Script::read_in(Notation::of(program.language), &text, program.attach(SourceFile::new(path, &*text)))
    }
}

/// Why the input is invalid. What is wrong with a broken expectation is only a warning, and comes last.
fn mistake(report: &Report, ignored: Option<&Diagnostic>, stated: &StatedClaim, program: &Program) -> String {
    let first_error = report.diagnostics.iter().find(|diagnostic| diagnostic.is_error());
    let Some(diagnostic) = first_error.or(ignored).or(report.diagnostics.last()) else {
        return "the input is invalid".into();
    };
    let is_elsewhere = |span: &Span| span.file != stated.span.file || !stated.span.range.covers(span.range);
    match diagnostic.span.filter(is_elsewhere) {
        Some(span) => format!("{}: {}", program.place(span), full_message(diagnostic)),
        None => full_message(diagnostic),
    }
}
