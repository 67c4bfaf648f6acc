//! Does the steps of a plan file in a worker, and says in the file what is wrong with them.

use actlang_lang::Program;
use actlang_lang::diagnostic::{Code, Diagnostic, Severity};
use actlang_lang::source::Span;
use actlang_planner::debug::{Debugging, Validation};
use actlang_planner::{Found, Plans, Remark, Request};

use super::plan_file::PlanFile;
use crate::job::{self, Limits, Sources, Task};
use crate::report::{Payload, Report, full_message};

pub struct Replay {
    /// Each rests only on the text up to its end.
    pub errors: Vec<Diagnostic>,
    /// Nothing after an error.
    pub conclusion: Option<Conclusion>,
    /// As far as the steps can be done.
    pub trajectory: Option<Plans>,
}

/// What is said of the plan as a whole.
pub enum Conclusion {
    Valid(String),
    /// With a warning, as every plan misses its goal while it is being written.
    Doubtful(Box<Diagnostic>),
}

impl Replay {
    /// The workers end when this is dropped.
    pub async fn run(plan: &PlanFile, sources: &Sources, request: &Request, limits: Limits) -> Self {
        let mut errors = plan.mistakes.clone();
        let mut count = plan.readable_steps();
        loop {
            let task = Task::Debug(Debugging::Validate(plan.first_steps(count)), request.clone());
            let report = job::run(sources.clone(), task, limits, std::future::pending(), |_, _| {}).await;
            // A step that names no action stops the worker at once, so it is asked again for the steps before that.
            let mistake = report.diagnostics.iter().find(|diagnostic| diagnostic.code == Code::InvalidPlan);
            let before = mistake.and_then(|mistake| Some(plan.steps_before(mistake.span?.range.start)));
            let Some(before) = before.filter(|&before| before < count) else { return Self::of(plan, errors, report) };
            count = before;
            errors.splice(0..0, mistake.cloned());
        }
    }

    /// Of a plan whose `program` has this error.
    pub fn prevented(plan: &PlanFile, program: &Program, error: &Diagnostic) -> Self {
        let place = error.span.map(|span| format!("{}: ", program.place(span))).unwrap_or_default();
        Self::unchecked(plan, plan.mistakes.clone(), &(place + &full_message(error)))
    }

    fn unchecked(plan: &PlanFile, errors: Vec<Diagnostic>, reason: &str) -> Self {
        let doubt = Diagnostic::new(Code::InvalidPlan, plan.header, format!("the steps are not checked: {reason}"));
        Self { errors, conclusion: Some(Conclusion::doubtful(doubt)), trajectory: None }
    }

    /// `report` is about the steps before the first of the `errors`.
    fn of(plan: &PlanFile, mut errors: Vec<Diagnostic>, report: Report) -> Self {
        let found =
            if let Payload::Solution(found) = report.payload { Some((found.found, found.reasons)) } else { None };
        let Some((Found::Validation(validation), reasons)) = found else {
            let refusal = report.diagnostics.iter().find(|diagnostic| diagnostic.is_error());
            return Self::unchecked(plan, errors, &refusal.map(full_message).or(report.message).unwrap_or_default());
        };
        let mut conclusion = None;
        if let Some(&step) = validation.step.and_then(|number| plan.steps.get(number - 1)) {
            errors.insert(0, finding(step, &validation, &reasons));
        } else if validation.trajectory.is_none() {
            // There is no initial state, so no step is to blame.
            errors.insert(0, finding(plan.header, &validation, &reasons));
        } else if errors.is_empty() {
            let last = plan.steps.last().copied().unwrap_or(plan.header);
            conclusion = Some(match validation.is_valid && validation.always != Some(false) {
                true => Conclusion::Valid(validation.headline),
                false => Conclusion::doubtful(finding(last, &validation, &reasons)),
            });
        }
        Self { errors, conclusion, trajectory: validation.trajectory }
    }

    pub fn warning(&self) -> Option<&Diagnostic> {
        if let Conclusion::Doubtful(warning) = self.conclusion.as_ref()? { Some(warning) } else { None }
    }
}

impl Conclusion {
    fn doubtful(diagnostic: Diagnostic) -> Self {
        Self::Doubtful(Box::new(diagnostic.severity(Severity::Warning)))
    }
}

fn finding(span: Span, validation: &Validation, reasons: &[Remark]) -> Diagnostic {
    let mut finding = Diagnostic::new(Code::InvalidPlan, span, &validation.headline);
    finding.help = reasons.first().map(|reason| reason.message.clone());
    reasons.iter().fold(finding, |finding, reason| finding.related(reason.span.unwrap_or(span), &reason.message))
}
