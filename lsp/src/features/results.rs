//! A solver's results in words, and as inlay hints.

use std::sync::Arc;

use actlang_lang::Program;
use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::ide::{EntryPoint, Inquiry};
use actlang_lang::source::TextEdit;
use actlang_lang::wording::count;
use actlang_planner::{Found, Plans, Remark, Value};
use itertools::Itertools;
use tower_lsp::lsp_types::{Command, InlayHint, InlayHintLabel, InlayHintTooltip, Range};

use super::lenses::entry_point;
use super::{View, expectations, plan_files};
use crate::project::Project;
use crate::protocol::markup::Markup;
use crate::protocol::projects::StepThroughArguments;
use crate::protocol::{self, Question, Trajectory, convert};
use crate::report::json::Assignment;
use crate::report::{Outcome, Report, Words, step_text};

const MOST_STEPS_ON_A_LINE: usize = 40;
const MOST_LINES_ON_A_LINE: usize = 3;
const MODELS_SHOWN: usize = 3;

/// A result, in words.
pub struct Shown {
    /// What was solved.
    pub project: Arc<Project>,
    pub lens: EntryPoint,
    pub outcome: Outcome,
    /// Whether it is a plan of no steps only in an initial state that was chosen, which is mostly a slip.
    pub is_doubtful: bool,
    pub words: Words,
    /// What follows the summary where there is only one line.
    gist: String,
    notes: Vec<Remark>,
    /// Of the deep checks.
    pub findings: Vec<Diagnostic>,
}

impl Shown {
    pub fn new(project: Arc<Project>, program: &Program, lens: EntryPoint, report: &Report) -> Self {
        let most_shown = if report.outcome == Outcome::Models { MODELS_SHOWN } else { 1 };
        let mut words = Words::of(report, Some(program), most_shown);
        if let Some(summary) = summary_of_errors(report, program, lens.inquiry) {
            words.summary = summary;
        }
        Self {
            project,
            lens,
            outcome: report.outcome,
            is_doubtful: plans_of(report).is_some_and(|plans| plans.length() == 0 && !plans.open.is_empty()),
            gist: gist(report, &words),
            words,
            findings: report.findings().iter().map(|finding| finding.diagnostic.clone()).collect(),
            notes: report.solution().map(|solution| solution.notes.clone()).unwrap_or_default(),
        }
    }

    pub fn one_line(&self, is_stale: bool) -> String {
        format!("{}{}{}", if is_stale { "(stale) " } else { "" }, self.words.summary, self.gist)
    }
}

/// Names the first error, if there is one.
fn summary_of_errors(report: &Report, program: &Program, inquiry: Inquiry) -> Option<String> {
    let mut errors = report.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    let error = errors.next()?;
    let place = error.span.map(|span| format!("{}: ", program.place(span))).unwrap_or_default();
    let more = match errors.count() {
        0 => String::new(),
        more => format!(" (and {})", count(more, "more error")),
    };
    let verb = match inquiry {
        _ if error.code == Code::InvalidPlan => "read the plan",
        Inquiry::Plan if error.code != Code::Unsupported => "plan",
        _ => "answer",
    };
    Some(format!("Cannot {verb}: {place}{}{more}", error.message))
}

fn plans_of(report: &Report) -> Option<&Plans> {
    if let Found::Plans(plans) = &report.solution()?.found { Some(plans) } else { None }
}

/// The steps of a plan, or else the first lines of the result, on one line.
fn gist(report: &Report, words: &Words) -> String {
    if let Some(plans) = plans_of(report).filter(|plans| plans.length() > 0) {
        let steps = (1..).zip(&plans.plans[0].steps);
        let steps = steps.map(|(number, step)| format!("{number}. {}", step_text(plans, step)));
        return on_one_line(steps, MOST_STEPS_ON_A_LINE);
    }
    on_one_line(words.lines.iter().map(|line| line.trim()).filter(|line| !line.is_empty()), MOST_LINES_ON_A_LINE)
}

fn on_one_line(mut parts: impl Iterator<Item: std::fmt::Display>, most: usize) -> String {
    let line = parts.by_ref().take(most).map(|part| format!("  {part}")).join("");
    if parts.next().is_some() { line + "  …" } else { line }
}

pub fn hints(view: &View, range: Range) -> Vec<InlayHint> {
    let project = view.project();
    let mut hints = Vec::new();
    for shown in &view.results {
        let is_stale = !shown.project.has_same_text(project);
        if !view.client.shows_results {
            let carried = TextEdit::between(&shown.project.source().text, &view.source().text).carry(shown.lens.range);
            let place = carried
                .unwrap_or_else(|| entry_point(project, Some(shown.lens.inquiry), shown.lens.query.as_deref()).range);
            hints.push(hint(view, place.end, shown.one_line(is_stale), &shown.words.lines));
        }
        if is_stale {
            continue;
        }
        for note in &shown.notes {
            if let Some(span) = note.span.filter(|span| span.file == project.file) {
                hints.push(hint(view, span.range.end, note.message.clone(), &[]));
            }
        }
    }
    hints.extend(expectations::hints(view));
    hints.extend(plan_files::replay::hints(view, range));
    hints.retain(|hint| (range.start.line..=range.end.line).contains(&hint.position.line));
    hints
}

pub(super) fn hint(view: &View, offset: usize, label: String, tooltip: &[String]) -> InlayHint {
    let tooltip = (!tooltip.is_empty()).then(|| match view.client.markup {
        Markup::Plain => InlayHintTooltip::String(tooltip.join("\n")),
        markup => InlayHintTooltip::MarkupContent(markup.content(markup.block("text", &tooltip.join("\n")))),
    });
    InlayHint {
        position: convert::position(view.source(), offset),
        label: InlayHintLabel::String(label),
        tooltip,
        padding_left: Some(true),
        padding_right: None,
        kind: None,
        text_edits: None,
        data: None,
    }
}

/// Opens the first of `plans` in the stepper, if the client has one.
pub(super) fn stepper_command(view: &View, title: &str, plans: &Plans, query: Option<&str>) -> Option<Command> {
    /// A lens is sent again after each edit. Past this many values it has only the initial state.
    const MOST_VALUES: usize = 20_000;
    let plan = plans.plans.first().filter(|_| view.client.shows_results)?;
    let state = |values: &Vec<Option<Value>>| {
        let known = plans.fluents.iter().zip(values).filter_map(|(name, value)| Some((name.clone(), value.clone()?)));
        Assignment::new(&known.collect())
    };
    let states = if plan.states.len() * plans.fluents.len() > MOST_VALUES { &plan.states[..1] } else { &plan.states };
    let arguments = StepThroughArguments {
        question: Question { uri: view.revision.text.uri.clone(), query: query.map(str::to_owned) },
        plan: Trajectory {
            steps: plan.steps.iter().map(Assignment::new).collect(),
            states: states.iter().map(state).collect(),
        },
    };
    Some(Command::new(title.to_owned(), protocol::STEP_THROUGH.to_owned(), Some(vec![serde_json::json!(arguments)])))
}
