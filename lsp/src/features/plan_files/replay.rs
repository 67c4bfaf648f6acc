//! What doing the steps of a plan file has shown, as diagnostics, hints and a lens.

use std::sync::Arc;

use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::source::TextEdit;
use tower_lsp::lsp_types::{CodeLens, InlayHint, Range};

use crate::features::View;
use crate::features::results::{hint, stepper_command};
use crate::project::Project;
use crate::project::plan_file::PlanFile;
use crate::project::replay::{Conclusion, Replay};
use crate::protocol::convert;
use crate::report::changes;

/// The replay of one text. What an edit has not touched stays in view until the next is there.
pub struct Replayed {
    pub project: Arc<Project>,
    pub plan: PlanFile,
    pub replay: Replay,
}

impl Replayed {
    fn is_current(&self, now: &Project) -> bool {
        self.project.has_same_text(now)
    }

    /// The offset before which it is still true of the plan file of `now`.
    fn true_until(&self, now: &Project) -> usize {
        if self.is_current(now) {
            return usize::MAX;
        }
        let [before, after] = [&*self.project, now].map(|project| project.program.files.iter().map(|file| file.text()));
        if !before.skip(1).eq(after.skip(1)) {
            return 0;
        }
        // What is added to a line may be a further action of its step.
        let source = self.project.source();
        source.line(source.line_of(TextEdit::between(&source.text, &now.source().text).range.start)).start
    }

    pub fn diagnostics(&self, now: &Project) -> Vec<Diagnostic> {
        let end = self.true_until(now);
        let errors = self.replay.errors.iter().filter(|error| error.span.is_some_and(|span| span.range.end < end));
        errors.chain(self.replay.warning().filter(|_| self.is_current(now))).cloned().collect()
    }
}

pub fn hints(view: &View, range: Range) -> Vec<InlayHint> {
    let Some(replayed) = &view.replayed else { return Vec::new() };
    let mut hints = Vec::new();
    if let Some(Conclusion::Valid(verdict)) = &replayed.replay.conclusion
        && replayed.is_current(view.project())
    {
        hints.push(hint(view, replayed.plan.header.range.end, verdict.clone(), &[]));
    }
    let Some(plans) = &replayed.replay.trajectory else { return hints };
    let trajectory = &plans.plans[0];
    let start = view.source().line(range.start.line as usize).start;
    let end = replayed.true_until(view.project()).min(view.source().line(range.end.line as usize).end + 1);
    let done = replayed.plan.steps.iter().take(trajectory.steps.len()).enumerate();
    for (position, step) in done.filter(|(_, step)| (start..end).contains(&step.range.end)) {
        let label = Some(changes(plans, trajectory, position)).filter(|label| !label.is_empty());
        hints.push(hint(view, step.range.end, label.unwrap_or_else(|| "changes nothing".to_owned()), &[]));
    }
    hints
}

pub fn lens(view: &View) -> Option<CodeLens> {
    let Replayed { project, plan, replay } = view.replayed.as_deref()?;
    let command = stepper_command(view, "Step through", replay.trajectory.as_ref()?, None)?;
    Some(CodeLens { range: convert::range(project.source(), plan.header.range), command: Some(command), data: None })
}
