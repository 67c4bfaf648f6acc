//! What doing the steps of a plan file has shown, as diagnostics, hints and a lens.

use std::sync::Arc;

use actlang_lang::diagnostic::{Code, Diagnostic, Severity};
use actlang_lang::source::{Span, TextEdit, TextRange};
use actlang_lang::syntax::annotations::Keyword;
use actlang_planner::debug::Validation;
use actlang_planner::{Found, Plans, Remark};
use tower_lsp::lsp_types::{CodeLens, InlayHint};

use crate::features::View;
use crate::features::results::{hint, stepper_command};
use crate::project::Project;
use crate::project::plan_file::PlanFile;
use crate::report::{Report, changes, full_message};

pub struct Replay {
    project: Arc<Project>,
    /// Each rests only on the text up to its end.
    diagnostics: Vec<Diagnostic>,
    /// What each step changed, with where it ends.
    changes: Vec<(usize, String)>,
    conclusion: Option<Conclusion>,
    /// As far as the steps can be done.
    trajectory: Option<Plans>,
}

/// What is said of the plan as a whole.
enum Conclusion {
    Valid(String),
    Doubtful(Box<Diagnostic>),
}

impl Replay {
    /// Of a plan whose steps were not tried, because of `reason`.
    pub fn prevented(project: Arc<Project>, reason: &str) -> Self {
        let warning =
            Diagnostic::new(Code::InvalidPlan, header(&project), format!("the steps are not checked: {reason}"));
        let conclusion = Some(Conclusion::Doubtful(Box::new(warning.severity(Severity::Warning))));
        Self { project, diagnostics: Vec::new(), changes: Vec::new(), conclusion, trajectory: None }
    }

    /// `report` is about the steps before the first of the `mistakes`.
    pub fn new(project: Arc<Project>, plan: &PlanFile, mistakes: Vec<Diagnostic>, report: &Report) -> Self {
        let Some((Found::Validation(validation), reasons)) =
            report.solution().map(|found| (&found.found, &found.reasons))
        else {
            let error = report.diagnostics.iter().find(|diagnostic| diagnostic.is_error());
            let reason = error.map(full_message).or(report.message.clone()).unwrap_or_default();
            return Self { diagnostics: mistakes, ..Self::prevented(project, &reason) };
        };
        let trajectory = validation.trajectory.clone();
        let changes = trajectory.iter().flat_map(|plans| {
            let done = plan.steps.iter().take(plans.plans[0].steps.len()).enumerate();
            done.map(|(position, step)| (step.end, changes(plans, &plans.plans[0], position)))
        });
        let changes = changes.collect();
        let mut replay = Self { project, diagnostics: mistakes, changes, conclusion: None, trajectory };
        replay.judge(plan, validation, reasons);
        replay
    }

    fn judge(&mut self, plan: &PlanFile, validation: &Validation, reasons: &[Remark]) {
        let finding = |span| {
            let finding = Diagnostic::new(Code::InvalidPlan, span, &validation.headline);
            reasons
                .iter()
                .fold(finding, |finding, reason| finding.related(reason.span.unwrap_or(span), &reason.message))
        };
        let with_first_reason = |finding: Diagnostic| match reasons.first() {
            Some(reason) => finding.help(&reason.message),
            None => finding,
        };
        let at = |step: &TextRange| step.in_file(self.project.file);
        if let Some(step) = validation.step.and_then(|number| plan.steps.get(number - 1)) {
            self.diagnostics.insert(0, with_first_reason(finding(at(step))));
        } else if validation.trajectory.is_none() {
            // There is no initial state, so no step is to blame.
            self.diagnostics.insert(0, with_first_reason(finding(header(&self.project))));
        } else if self.diagnostics.is_empty() {
            let last = plan.steps.last().map_or_else(|| header(&self.project), at);
            self.conclusion = Some(match validation.is_valid && validation.always != Some(false) {
                true => Conclusion::Valid(validation.headline.clone()),
                // Every plan is so while it is being written.
                false => Conclusion::Doubtful(Box::new(with_first_reason(finding(last)).severity(Severity::Warning))),
            });
        }
    }

    /// Up to where it is still true of the plan file of `now`. It is all true if that is `usize::MAX`.
    fn true_until(&self, now: &Project) -> usize {
        let [before, after] = [&*self.project, now].map(|project| project.program.files.iter().map(|file| file.text()));
        if !before.skip(1).eq(after.skip(1)) {
            return 0;
        }
        let (before, after) = (self.project.source(), now.source());
        if before.text == after.text {
            return usize::MAX;
        }
        // What is added to a line may be a further action of its step.
        before.line(before.line_of(TextEdit::between(&before.text, &after.text).range.start)).start
    }

    pub fn diagnostics(&self, now: &Project) -> Vec<Diagnostic> {
        let end = self.true_until(now);
        let is_true = |diagnostic: &&Diagnostic| diagnostic.span.is_some_and(|span| span.range.end < end);
        let doubt = match &self.conclusion {
            Some(Conclusion::Doubtful(doubt)) if end == usize::MAX => Some(&**doubt),
            _ => None,
        };
        self.diagnostics.iter().filter(is_true).chain(doubt).cloned().collect()
    }
}

/// The line that names the problem.
fn header(project: &Project) -> Span {
    let with = project.parsed().annotations().iter().find(|annotation| annotation.keyword == Keyword::With);
    with.map(|annotation| annotation.range).unwrap_or_default().in_file(project.file)
}

pub fn hints(view: &View) -> Vec<InlayHint> {
    let Some(replay) = &view.replay else { return Vec::new() };
    let end = replay.true_until(view.project());
    let verdict = match &replay.conclusion {
        Some(Conclusion::Valid(verdict)) if end == usize::MAX => Some((header(view.project()).range.end, verdict)),
        _ => None,
    };
    let changes = replay.changes.iter().filter(|(offset, _)| *offset < end).map(|(offset, changes)| (*offset, changes));
    let label = |text: &String| if text.is_empty() { "changes nothing".to_owned() } else { text.clone() };
    verdict.into_iter().chain(changes).map(|(offset, text)| hint(view, offset, label(text), &[])).collect()
}

pub fn lens(view: &View) -> Option<CodeLens> {
    let command = stepper_command(view, "Step through", view.replay.as_ref()?.trajectory.as_ref()?, None)?;
    Some(CodeLens { range: view.range(header(view.project()).range), command: Some(command), data: None })
}
