//! The lenses that start a search, and its result as an inlay hint.

use std::sync::Arc;

use actlang_lang::source::TextRange;
use actlang_lang::wording::count;
use itertools::Itertools;
use tower_lsp::lsp_types::{CodeLens, InlayHint, InlayHintLabel, InlayHintTooltip, Range};

use super::{View, markdown};
use crate::report::{Outcome, Payload, Report, sentence};
use crate::server::project::Project;
use crate::server::{convert, protocol};

const MOST_ACTIONS_ON_A_LINE: usize = 40;

/// The result of a search, in words.
pub struct Shown {
    /// What was planned.
    pub project: Arc<Project>,
    pub outcome: Outcome,
    pub summary: String,
    pub lines: Vec<String>,
    actions: Vec<String>,
}

impl Shown {
    pub fn new(project: Arc<Project>, report: &Report) -> Self {
        let mut shown =
            Self { outcome: report.outcome, summary: String::new(), lines: Vec::new(), actions: Vec::new(), project };
        let mut errors = report.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        shown.summary = match (&report.payload, errors.next()) {
            (Payload::Plans { plans, shortest }, _) => {
                (shown.lines, shown.actions) = (plans.lines(&plans.plans[0]), plans.plans[0].actions.clone());
                plans.headline(*shortest)
            }
            (_, Some(error)) => {
                let place = error.span.map(|span| {
                    let source = &shown.project.program.file(span.file).source;
                    format!(
                        "{}:{}: ",
                        source.path.file_name().unwrap_or_default().display(),
                        source.line_of(span.range.start) + 1
                    )
                });
                let more = Some(errors.count())
                    .filter(|&more| more > 0)
                    .map(|more| format!(" (and {})", count(more, "more error")));
                format!("Cannot plan: {}{}{}", place.unwrap_or_default(), error.message, more.unwrap_or_default())
            }
            _ => sentence(report.message.as_deref().unwrap_or_default()),
        };
        shown
    }

    pub fn one_line(&self, is_stale: bool) -> String {
        let mut steps = (1..)
            .zip(&self.actions)
            .take(MOST_ACTIONS_ON_A_LINE)
            .map(|(number, action)| format!("  {number}. {action}"))
            .join("");
        if self.actions.len() > MOST_ACTIONS_ON_A_LINE {
            steps += "  …";
        }
        format!("{}{}{steps}", if is_stale { "(stale) " } else { "" }, self.summary)
    }
}

/// The goal, or the first statement of a file that has none.
fn goal(project: &Project) -> Option<TextRange> {
    project.program.goal(project.file).or_else(|| Some(project.parsed().statements.first()?.range))
}

/// Where the result belongs.
pub fn anchor(project: &Project) -> Range {
    convert::range(project.source(), goal(project).unwrap_or_default())
}

pub fn lenses(view: &View) -> Vec<CodeLens> {
    let Some(goal) = goal(view.project()) else { return Vec::new() };
    let first_line = view.source().line(view.source().line_of(goal.start));
    let range = view.range(TextRange::new(goal.start, goal.end.min(first_line.end)));
    let lens = |(title, name)| CodeLens {
        range,
        command: Some(protocol::command(title, name, &view.revision.text.uri)),
        data: None,
    };
    [
        ("Find plan", protocol::FIND_PLAN),
        ("With length…", protocol::FIND_PLAN_OF_LENGTH),
        ("Show ASP", protocol::SHOW_ENCODING),
    ]
    .map(lens)
    .into()
}

pub fn hints(view: &View, range: Range) -> Vec<InlayHint> {
    let Some(shown) = view.plan.as_ref().filter(|_| !view.client.shows_results) else { return Vec::new() };
    let position = anchor(view.project()).end;
    let hint = InlayHint {
        position,
        label: InlayHintLabel::String(shown.one_line(!shown.project.has_same_text(view.project()))),
        tooltip: (!shown.lines.is_empty()).then(|| {
            InlayHintTooltip::MarkupContent(markdown::content(markdown::block("text", &shown.lines.join("\n"))))
        }),
        padding_left: Some(true),
        padding_right: None,
        kind: None,
        text_edits: None,
        data: None,
    };
    (range.start.line..=range.end.line).contains(&position.line).then_some(hint).into_iter().collect()
}
