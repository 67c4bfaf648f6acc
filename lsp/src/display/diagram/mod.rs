//! The transition diagram with its labels: as a listing, as DOT, and laid out as SVG.

mod contents;
mod dot;
mod drawing;
mod geometry;
mod labels;
mod layout;
mod rings;

use actlang_lang::wording::{count, grouped};
use actlang_planner::debug::{Diagram, DiagramState};
use itertools::Itertools;

use labels::Labels;

use super::step_caption;

/// The layout takes quadratic time, and a picture of more states would show nothing.
pub const MOST_STATES_DRAWN: usize = 5000;
/// Of the steps that share an arrow, so many are written beside it.
const MOST_STEPS_ON_AN_ARROW: usize = 2;
const ARROWS_PER_STATE_IF_CROWDED: usize = 4;

pub struct LabelledDiagram<'a> {
    pub diagram: &'a Diagram,
    pub labels: Labels,
    /// For each transition.
    pub steps: Vec<String>,
}

/// All transitions from one state to another.
struct Arrow {
    from: usize,
    to: usize,
    transitions: Vec<usize>,
    is_on_plan: bool,
    /// In a crowded diagram, only the plan and one way to each state stand out and have labels.
    is_minor: bool,
}

impl<'a> LabelledDiagram<'a> {
    pub fn new(diagram: &'a Diagram) -> Self {
        let steps = diagram.transitions.iter().map(|transition| &transition.step);
        let steps = steps.map(|step| step_caption(step, &diagram.hidden, diagram.notation)).collect();
        Self { diagram, labels: Labels::of(diagram), steps }
    }

    /// A sentence or two, to go with the labels.
    pub fn summary(&self) -> String {
        let relative = if self.labels.are_relative { " Labels give what differs from the first state." } else { "" };
        self.extent() + relative
    }

    fn extent(&self) -> String {
        let Diagram { states, transitions, is_complete, depends_on_past, .. } = self.diagram;
        let size = format!("{} and {}", count(states.len(), "state"), count(transitions.len(), "transition"));
        let size = if *is_complete { size } else { format!("Cut short at {size}; there are more") };
        let goals = match states.iter().filter(|state| state.is_goal).count() {
            0 if self.diagram.is_goal_trivial => " No goal tells them apart.".to_owned(),
            0 => String::new(),
            1 => " The goal holds in 1 state.".to_owned(),
            several => format!(" The goal holds in {} states.", grouped(several)),
        };
        let past = if *depends_on_past { " What can be done also depends on the past." } else { "" };
        format!("{size}.{goals}{past}")
    }

    /// Each state with its transitions below it; and the line of each state.
    pub fn listing(&self) -> (Vec<String>, Vec<usize>) {
        let transitions = self.diagram.transitions.iter().zip(&self.steps);
        let by_state = transitions.into_group_map_by(|(transition, _)| transition.from);
        let (mut lines, mut starts) = (Vec::new(), Vec::new());
        for (position, state) in self.diagram.states.iter().enumerate() {
            let marks = Some(marks(state).join(", ")).filter(|marks| !marks.is_empty());
            let marks = marks.map(|marks| format!(" ({marks})")).unwrap_or_default();
            starts.push(lines.len());
            lines.push(format!("s{position}{marks}: {}", self.labels.lines[position].join(", ")));
            for (transition, step) in by_state.get(&position).into_iter().flatten() {
                let mark = if transition.is_on_plan { "  (on plan)" } else { "" };
                lines.push(format!("  {step} → s{}{mark}", transition.to));
            }
        }
        (lines, starts)
    }

    fn arrows(&self) -> Vec<Arrow> {
        let transitions = &self.diagram.transitions;
        let by_ends =
            (0..transitions.len()).into_group_map_by(|&number| (transitions[number].from, transitions[number].to));
        let is_crowded = by_ends.keys().filter(|(from, to)| from != to).count()
            > ARROWS_PER_STATE_IF_CROWDED * self.diagram.states.len();
        let arrow = |((from, to), mut numbers): ((usize, usize), Vec<usize>)| {
            numbers.sort_by_key(|&number| !transitions[number].is_on_plan);
            let is_on_plan = transitions[numbers[0]].is_on_plan;
            let is_way_there = self.diagram.states[to].via.is_some_and(|via| numbers.contains(&via));
            Arrow { from, to, is_on_plan, is_minor: is_crowded && !is_on_plan && !is_way_there, transitions: numbers }
        };
        by_ends.into_iter().sorted().map(arrow).collect()
    }

    fn steps_of(&self, arrow: &Arrow) -> Vec<String> {
        arrow.transitions.iter().map(|&transition| self.steps[transition].clone()).unique().collect()
    }

    /// A loop on which nothing is done needs none.
    fn label_of(&self, arrow: &Arrow) -> String {
        let is_idle = |&transition: &usize| self.diagram.transitions[transition].step.is_empty();
        if arrow.from == arrow.to && arrow.transitions.iter().all(is_idle) {
            return String::new();
        }
        match &self.steps_of(arrow)[..] {
            steps if steps.len() <= MOST_STEPS_ON_AN_ARROW => steps.join(" | "),
            steps => format!("{} | +{}", steps[0], grouped(steps.len() - 1)),
        }
    }
}

fn marks(state: &DiagramState) -> Vec<&'static str> {
    let all = [
        (state.is_initial, "initial"),
        (state.is_goal, "goal"),
        (state.is_dead_end, "dead end"),
        (state.is_cut, "cut"),
        (state.is_on_plan, "on plan"),
    ];
    all.into_iter().filter_map(|(has_it, mark)| has_it.then_some(mark)).collect()
}

/// The colours of a state's fill and of its border, on a white page.
fn colours(state: &DiagramState) -> (&'static str, &'static str) {
    match state {
        DiagramState { is_goal: true, .. } => ("#d3f9d8", "#2b8a3e"),
        DiagramState { is_initial: true, .. } => ("#d0ebff", "#1864ab"),
        DiagramState { is_dead_end: true, .. } => ("#ffe3e3", "#c92a2a"),
        _ => ("#f8f9fa", "#868e96"),
    }
}
