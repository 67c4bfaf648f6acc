//! The lenses that start a solver.

use actlang_lang::ide::{EntryPoint, Inquiry};
use actlang_lang::source::TextRange;
use tower_lsp::lsp_types::{CodeLens, Command};

use super::{View, expectations, plan_files, problems};
use crate::project::Project;
use crate::protocol;

/// The lens that a command stands for. With no `inquiry`, one for a plan if there is one.
pub fn entry_point(project: &Project, inquiry: Option<Inquiry>, query: Option<&str>) -> EntryPoint {
    let mut all = project.program.entry_points(project.file);
    if all.is_empty() {
        all.extend(problems::entry_point_of_problem(project));
    }
    let inquiry = inquiry.unwrap_or(match all.first() {
        Some(first) if all.iter().all(|lens| lens.inquiry != Inquiry::Plan) => first.inquiry,
        _ => Inquiry::Plan,
    });
    let is_meant = |lens: &EntryPoint| lens.inquiry == inquiry && (query.is_none() || lens.query.as_deref() == query);
    let unplaced = || EntryPoint { inquiry, title: "", range: TextRange::default(), query: query.map(str::to_owned) };
    all.into_iter().find(is_meant).unwrap_or_else(unplaced)
}

/// Those of the document. A domain that asks nothing gets that of its problem, if there is a choice of these.
fn entry_points(view: &View) -> Vec<EntryPoint> {
    let mut all = view.project().program.entry_points(view.project().file);
    if all.is_empty() && view.revision.problem_name().is_some() {
        all.extend(problems::entry_point_of_problem(view.project()));
    }
    all
}

fn command(view: &View, lens: &EntryPoint) -> Command {
    let name = match lens.inquiry {
        Inquiry::Plan => protocol::FIND_PLAN,
        Inquiry::Models => protocol::SHOW_MODELS,
        Inquiry::Query => protocol::RUN_QUERY,
    };
    let problem = view.revision.problem_name().map(|problem| format!(" ({problem})")).unwrap_or_default();
    protocol::command(&format!("{}{problem}", lens.title), name, &view.revision.text.uri, lens.query.as_deref())
}

fn preview(view: &View, lens: &EntryPoint) -> Option<Command> {
    let title = format!("Show {}", view.project().program.targets().first()?.title());
    (lens.inquiry != Inquiry::Query)
        .then(|| protocol::command(&title, protocol::SHOW_ENCODING, &view.revision.text.uri, lens.query.as_deref()))
}

fn deep_check(view: &View, lens: &EntryPoint) -> Option<Command> {
    let uri = &view.revision.text.uri;
    let query = lens.query.as_deref();
    (lens.inquiry == Inquiry::Plan && !view.project().program.has_reals())
        .then(|| protocol::command("Deep check", protocol::DEEP_CHECK, uri, query))
}

/// The stepper and the diagram.
fn explorers(view: &View, lens: &EntryPoint) -> Vec<Command> {
    if lens.inquiry != Inquiry::Plan || !view.project().program.has_states_to_list() {
        return Vec::new();
    }
    let command = |title, name| protocol::command(title, name, &view.revision.text.uri, lens.query.as_deref());
    let stepper = view.client.shows_results.then(|| command("Step through", protocol::STEP_THROUGH));
    stepper.into_iter().chain([command("Diagram", protocol::SHOW_DIAGRAM)]).collect()
}

/// Those of the lens at `offset`, or else of the first.
pub fn commands_at(view: &View, offset: usize) -> Vec<Command> {
    let all = entry_points(view);
    let lens = all.iter().rfind(|lens| lens.range.touches(offset)).or(all.first());
    lens.into_iter()
        .flat_map(|lens| {
            std::iter::once(command(view, lens))
                .chain(preview(view, lens))
                .chain(deep_check(view, lens))
                .chain(explorers(view, lens))
        })
        .chain(problems::change(view))
        .chain(expectations::commands_at(view, offset))
        .collect()
}

pub fn all(view: &View) -> Vec<CodeLens> {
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
        commands.into_iter().flatten().chain(explorers(view, &lens)).map(move |command| CodeLens {
            range,
            command: Some(command),
            data: None,
        })
    };
    let mut lenses = entry_points(view).into_iter().flat_map(of_entry_point).collect();
    problems::add_lens(view, &mut lenses);
    lenses.extend(expectations::lenses(view));
    lenses.extend(plan_files::replay::lens(view));
    lenses
}
