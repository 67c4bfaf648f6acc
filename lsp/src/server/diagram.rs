//! The transition diagram of a document.

use actlang_lang::Program;
use actlang_lang::ide::Inquiry;
use actlang_planner::debug::{self, Debugging, DiagramExtent};
use itertools::Itertools;
use serde_json::json;
use tower_lsp::jsonrpc::Result;

use super::failure::in_background;
use super::workspace::State;
use super::{debugging, plans};
use crate::display::diagram::{LabelledDiagram, MOST_STATES_DRAWN};
use crate::job::{self, Task};
use crate::protocol::drawing::{Diagram, DiagramState, DiagramTransition, GraphParams, GraphResult};
use crate::protocol::{CommandArguments, Trajectory};
use crate::report::json::{Answer, Assignment, Place};
use crate::report::{Report, Words, full_message, sentence};

/// A part of a large space says little, so unless more is asked for, it is small enough to be read.
const STATES_IF_CUT: usize = 60;

pub async fn graph(state: &State, params: GraphParams) -> Result<GraphResult> {
    let (project, settings) = debugging::current(state, &params.uri).await?;
    let script = |trajectory: &Trajectory| debugging::script(&project, Some(&json!(trajectory)), None).1.ok();
    let extent = DiagramExtent {
        most_states: params.max_states.unwrap_or(DiagramExtent::DEFAULT_STATES).clamp(1, MOST_STATES_DRAWN),
        states_if_cut: params.max_states.is_none().then_some(STATES_IF_CUT),
        plan: params.plan.as_ref().and_then(script),
        unfolded: params.unfolded.iter().flatten().filter_map(script).collect(),
        traces_laws: true,
    };
    let arguments = CommandArguments { query: params.query, ..CommandArguments::for_document(params.uri) };
    let task = Task::Debug(Debugging::Diagram(extent), plans::request(&settings, Inquiry::Plan, &arguments));
    let report = job::run(project.sources.clone(), task, settings.limits(), std::future::pending(), |_, _| {}).await;
    in_background(move || match report.diagram().filter(|diagram| !diagram.states.is_empty()) {
        Some(diagram) => drawn(diagram, &project.program, params.svg.unwrap_or_default()),
        None => failure(&report, &project.program),
    })
    .await
}

fn failure(report: &Report, program: &Program) -> GraphResult {
    let error = report.diagnostics.iter().find(|diagnostic| diagnostic.is_error());
    let summary =
        error.map_or_else(|| Words::of(report, Some(program), 1).summary, |error| sentence(&full_message(error)));
    GraphResult { summary, diagram: None, failure: Some(Answer::new(report, Some(program))) }
}

fn drawn(diagram: &debug::Diagram, program: &Program, wants_svg: bool) -> GraphResult {
    let labelled = LabelledDiagram::new(diagram);
    let drawing = labelled.drawing(&program.views());
    let (lines, state_lines) = labelled.listing();
    let varies = |fluent: usize| !diagram.states.iter().map(|state| &state.values[fluent]).all_equal();
    let varying = (0..diagram.fluents.len()).map(varies).collect_vec();
    let state = |(position, state): (usize, &debug::DiagramState)| {
        // A diagram that is cut may have only some of the initial states, so the rest must be told from those too.
        let telling = itertools::izip!(&diagram.fluents, &state.values, &varying)
            .filter(|(.., varies)| **varies || state.is_initial);
        DiagramState {
            label: labelled.labels.lines[position].clone(),
            values: Assignment::new(
                &telling.filter_map(|(name, value, _)| Some((name.clone(), value.clone()?))).collect(),
            ),
            initial: state.is_initial,
            goal: state.is_goal,
            dead_end: state.is_dead_end,
            cut: state.is_cut,
            on_plan: state.is_on_plan,
            via: state.via,
            x: drawing.centres[position].x,
            y: drawing.centres[position].y,
            line: state_lines[position],
        }
    };
    let transition = |(transition, label): (&debug::Transition, &String)| DiagramTransition {
        from: transition.from,
        to: transition.to,
        step: Assignment::new(&transition.step),
        label: label.clone(),
        laws: transition.laws.iter().map(|&law| Place::new(law, program)).collect(),
        on_plan: transition.is_on_plan,
    };
    let diagram = Diagram {
        complete: diagram.is_complete,
        states: diagram.states.iter().enumerate().map(state).collect(),
        transitions: diagram.transitions.iter().zip(&labelled.steps).map(transition).collect(),
        lines,
        svg: wants_svg.then(|| drawing.svg()),
        width: drawing.width,
        height: drawing.height,
        elements: drawing.elements,
    };
    GraphResult { summary: drawing.summary, diagram: Some(diagram), failure: None }
}
