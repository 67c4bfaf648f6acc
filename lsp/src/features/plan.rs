//! The lenses that start a solver, and its results as inlay hints.

use std::sync::Arc;

use actlang_lang::Program;
use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::ide::{EntryPoint, Inquiry};
use actlang_lang::source::{TextEdit, TextRange};
use actlang_lang::wording::count;
use actlang_planner::{Found, Remark};
use itertools::Itertools;
use tower_lsp::lsp_types::{CodeLens, Command, InlayHint, InlayHintLabel, InlayHintTooltip, Range};

use super::{View, markdown};
use crate::report::{Outcome, Payload, Report, Words, step_text};
use crate::server::project::Project;
use crate::server::{convert, protocol};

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

/// The lens that a command stands for. With no `inquiry`, one for a plan if there is one.
pub fn entry_point(project: &Project, inquiry: Option<Inquiry>, query: Option<&str>) -> EntryPoint {
    let all = project.program.entry_points(project.file);
    let inquiry = inquiry
        .or(all.first().map(|first| first.inquiry).filter(|_| all.iter().all(|lens| lens.inquiry != Inquiry::Plan)));
    let inquiry = inquiry.unwrap_or(Inquiry::Plan);
    let own =
        all.into_iter().find(|lens| lens.inquiry == inquiry && (query.is_none() || lens.query.as_deref() == query));
    own.unwrap_or(EntryPoint { inquiry, title: "", range: TextRange::default(), query: query.map(str::to_owned) })
}

fn command(view: &View, lens: &EntryPoint) -> Command {
    let name = match lens.inquiry {
        Inquiry::Plan => protocol::FIND_PLAN,
        Inquiry::Models => protocol::SHOW_MODELS,
        Inquiry::Query => protocol::RUN_QUERY,
    };
    protocol::command(lens.title, name, &view.revision.text.uri, lens.query.as_deref())
}

fn preview(view: &View, lens: &EntryPoint) -> Option<Command> {
    let title = format!("Show {}", view.project().program.targets().first()?.title());
    (lens.inquiry != Inquiry::Query)
        .then(|| protocol::command(&title, protocol::SHOW_ENCODING, &view.revision.text.uri, lens.query.as_deref()))
}

fn deep_check(view: &View, lens: &EntryPoint) -> Option<Command> {
    let (uri, query) = (&view.revision.text.uri, lens.query.as_deref());
    (lens.inquiry == Inquiry::Plan).then(|| protocol::command("Deep check", protocol::DEEP_CHECK, uri, query))
}

/// Those of the lens at `offset`, or else of the first.
pub fn commands_at(view: &View, offset: usize) -> Vec<Command> {
    let all = view.project().program.entry_points(view.project().file);
    let lens = all.iter().rfind(|lens| lens.range.touches(offset)).or(all.first());
    lens.into_iter()
        .flat_map(|lens| std::iter::once(command(view, lens)).chain(preview(view, lens)).chain(deep_check(view, lens)))
        .collect()
}

pub fn lenses(view: &View) -> Vec<CodeLens> {
    let of_entry_point = |lens: EntryPoint| {
        let first_line = view.source().line(view.source().line_of(lens.range.start));
        let range = view.range(TextRange::new(lens.range.start, lens.range.end.min(first_line.end)));
        let with_length = protocol::command(
            "With length…",
            protocol::FIND_PLAN_OF_LENGTH,
            &view.revision.text.uri,
            lens.query.as_deref(),
        );
        let commands = [
            Some(command(view, &lens)),
            (lens.inquiry == Inquiry::Plan).then_some(with_length),
            preview(view, &lens),
            deep_check(view, &lens),
        ];
        commands.into_iter().flatten().map(move |command| CodeLens { range, command: Some(command), data: None })
    };
    view.project().program.entry_points(view.project().file).into_iter().flat_map(of_entry_point).collect()
}

pub fn hints(view: &View, range: Range) -> Vec<InlayHint> {
    let (project, mut hints) = (view.project(), Vec::new());
    let mut add = |offset, label, lines: &[String]| {
        let position = convert::position(view.source(), offset);
        let tooltip = (!lines.is_empty())
            .then(|| InlayHintTooltip::MarkupContent(markdown::content(markdown::block("text", &lines.join("\n")))));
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
