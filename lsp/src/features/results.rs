//! A solver's results in words, and as inlay hints.

use std::sync::Arc;

use actlang_lang::Program;
use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::ide::{EntryPoint, Inquiry};
use actlang_lang::source::TextEdit;
use actlang_lang::wording::count;
use actlang_planner::{Found, Remark};
use itertools::Itertools;
use tower_lsp::lsp_types::{InlayHint, InlayHintLabel, InlayHintTooltip, Range};

use super::View;
use super::lenses::entry_point;
use crate::project::Project;
use crate::protocol::convert;
use crate::protocol::markup::Markup;
use crate::report::{Outcome, Payload, Report, Words, step_text};

const MOST_STEPS_ON_A_LINE: usize = 40;
const MOST_LINES_ON_A_LINE: usize = 3;
const MODELS_SHOWN: usize = 3;

/// A result, in words.
pub struct Shown {
    /// What was solved.
    pub project: Arc<Project>,
    pub lens: EntryPoint,
    pub outcome: Outcome,
    pub words: Words,
    /// What follows the summary where there is only one line.
    gist: String,
    notes: Vec<Remark>,
    /// Of the deep checks.
    pub findings: Vec<Diagnostic>,
}

impl Shown {
    pub fn new(project: Arc<Project>, program: &Program, lens: EntryPoint, report: &Report) -> Self {
        let mut words =
            Words::of(report, Some(program), if report.outcome == Outcome::Models { MODELS_SHOWN } else { 1 });
        let mut errors = report.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        if let Some(error) = errors.next() {
            let place = error.span.map(|span| format!("{}: ", program.place(span))).unwrap_or_default();
            let more = Some(errors.count())
                .filter(|&more| more > 0)
                .map(|more| format!(" (and {})", count(more, "more error")));
            let verb = match lens.inquiry {
                _ if error.code == Code::InvalidPlan => "read the plan",
                Inquiry::Plan if error.code != Code::Unsupported => "plan",
                _ => "answer",
            };
            words.summary = format!("Cannot {verb}: {place}{}{}", error.message, more.unwrap_or_default());
        }
        let solution = if let Payload::Solution(solution) = &report.payload { Some(solution) } else { None };
        let (parts, most) = match solution.map(|solution| &solution.found) {
            Some(Found::Plans(plans)) => {
                let steps = (1..)
                    .zip(&plans.plans[0].steps)
                    .map(|(number, step)| format!("{number}. {}", step_text(plans, step)));
                (steps.collect_vec(), MOST_STEPS_ON_A_LINE)
            }
            _ => (
                words.lines.iter().map(|line| line.trim().to_owned()).filter(|line| !line.is_empty()).collect(),
                MOST_LINES_ON_A_LINE,
            ),
        };
        let gist = parts
            .iter()
            .take(most)
            .map(String::as_str)
            .chain((parts.len() > most).then_some("…"))
            .map(|part| format!("  {part}"))
            .join("");
        Self {
            project,
            lens,
            outcome: report.outcome,
            words,
            gist,
            findings: report.findings().iter().map(|finding| finding.diagnostic.clone()).collect(),
            notes: solution.map(|solution| solution.notes.clone()).unwrap_or_default(),
        }
    }

    pub fn one_line(&self, is_stale: bool) -> String {
        format!("{}{}{}", if is_stale { "(stale) " } else { "" }, self.words.summary, self.gist)
    }
}

pub fn hints(view: &View, range: Range) -> Vec<InlayHint> {
    let (project, mut hints) = (view.project(), Vec::new());
    let mut add = |offset, label, lines: &[String]| {
        let position = convert::position(view.source(), offset);
        let tooltip = (!lines.is_empty()).then(|| match view.client.markup {
            Markup::Plain => InlayHintTooltip::String(lines.join("\n")),
            markup => InlayHintTooltip::MarkupContent(markup.content(markup.block("text", &lines.join("\n")))),
        });
        let (label, padding_left) = (InlayHintLabel::String(label), Some(true));
        let hint = InlayHint {
            position,
            label,
            tooltip,
            padding_left,
            padding_right: None,
            kind: None,
            text_edits: None,
            data: None,
        };
        hints.extend((range.start.line..=range.end.line).contains(&position.line).then_some(hint));
    };
    for shown in &view.results {
        let is_stale = !shown.project.has_same_text(project);
        if !view.client.shows_results {
            let carried = TextEdit::between(&shown.project.source().text, &view.source().text).carry(shown.lens.range);
            let place = carried
                .unwrap_or_else(|| entry_point(project, Some(shown.lens.inquiry), shown.lens.query.as_deref()).range);
            add(place.end, shown.one_line(is_stale), &shown.words.lines);
        }
        for note in shown.notes.iter().filter(|_| !is_stale) {
            note.span
                .iter()
                .filter(|span| span.file == project.file)
                .for_each(|span| add(span.range.end, note.message.clone(), &[]));
        }
    }
    hints
}
