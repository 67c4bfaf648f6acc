//! A state or a whole trajectory, as lines for a terminal or as an SVG file.

use actlang_lang::syntax::annotations::View;
use actlang_planner::{Plan, Plans};
use itertools::Itertools;

use super::pictures::{self, Board};
use super::svg::{self, Element, text_width};
use super::variables::{self, Variable};
use super::{States, step_caption};

const LINE_WIDTH: usize = 90;
const FONT_SIZE: f64 = 14.0;
const LINE_HEIGHT: f64 = 22.0;
const GAP: f64 = 20.0;
/// The states of a trajectory are wrapped to about this width, or to the shape of a slide if they are many.
const STRIP_WIDTH: f64 = 1100.0;
/// Of a strip. No program could open a much larger one.
const MOST_SHAPES: usize = 100_000;

pub struct Sheet<'a> {
    plans: &'a Plans,
    plan: &'a Plan,
    boards: Vec<Box<dyn Board>>,
    variables: Vec<Variable>,
}

impl<'a> Sheet<'a> {
    pub fn new(plans: &'a Plans, plan: &'a Plan, views: &[&View]) -> Self {
        let states = States::of(plans, plan);
        Self { plans, plan, boards: pictures::boards(states, views), variables: variables::of(states, &plans.open) }
    }

    pub fn has_pictures(&self) -> bool {
        !self.boards.is_empty()
    }

    fn caption(&self, state: usize) -> String {
        match state.checked_sub(1) {
            None => "Initially".to_owned(),
            Some(step) => {
                format!(
                    "After {state}. {}",
                    step_caption(&self.plan.steps[step], &self.plans.hidden, self.plans.notation)
                )
            }
        }
    }

    fn pictures(&self, state: usize) -> Vec<String> {
        let pictures = self.boards.iter().map(|board| board.lines(state));
        Itertools::intersperse(pictures, vec![String::new()]).flatten().map(|line| line.trim_end().to_owned()).collect()
    }

    /// What holds, with a new line for each name.
    fn facts(&self, state: usize) -> Vec<String> {
        let of_group = |group: &[Variable]| {
            let facts = group.iter().filter_map(|variable| variable.fact(state, self.plans.notation));
            let wrap = |line: String, fact: String| match line.len() + fact.len() < LINE_WIDTH {
                true => Ok(format!("{line}, {fact}")),
                false => Err((line + ",", fact)),
            };
            facts.coalesce(wrap).collect_vec()
        };
        let lines = self.variables.chunk_by(|one, next| one.group == next.group).flat_map(of_group);
        lines.pad_using(1, |_| "(no fluent is true)".to_owned()).collect()
    }

    /// The pictures, and then what holds.
    pub fn state_lines(&self, state: usize) -> Vec<String> {
        let gap = self.has_pictures().then(String::new);
        self.pictures(state).into_iter().chain(gap).chain(self.facts(state)).collect()
    }

    /// Each state under a caption: its pictures, or if there are none, what holds.
    pub fn lines(&self) -> Vec<String> {
        let section = |state| {
            let lines = if self.has_pictures() { self.pictures(state) } else { self.facts(state) };
            let indented = lines.into_iter().map(|line| format!("  {line}").trim_end().to_owned());
            std::iter::once(self.caption(state)).chain(indented).collect_vec()
        };
        Itertools::intersperse((0..self.plan.states.len()).map(section), vec![String::new()]).flatten().collect()
    }

    pub fn state_svg(&self, state: usize) -> String {
        if !self.has_pictures() {
            return page_of(&self.facts(state));
        }
        let (width, height) = self.frame_size();
        svg::document(width + 2.0 * GAP, height + 2.0 * GAP, [self.frame(state).placed(GAP, GAP, 1.0)])
    }

    /// A strip of pictures; or if there are none or too many, the initial state and what each step changes.
    pub fn svg(&self) -> String {
        let shapes: usize = self.boards.iter().map(|board| board.scenery().len() + board.placements(0).len()).sum();
        if !self.has_pictures() || shapes * self.plan.states.len() > MOST_SHAPES {
            return page_of(&self.changes());
        }
        let captions = (0..self.plan.states.len()).map(|state| self.caption(state)).collect_vec();
        let (width, height) = self.frame_size();
        let width = captions.iter().map(|caption| text_width(caption, FONT_SIZE)).fold(width, f64::max) + GAP;
        let height = height + LINE_HEIGHT + GAP;
        let strip_width = (captions.len() as f64 * width * height * 16.0 / 9.0).sqrt().max(STRIP_WIDTH);
        let columns = ((strip_width / width) as usize).clamp(1, captions.len());
        let frames = captions.iter().enumerate().map(|(state, caption)| {
            let caption = Element::text(caption, 0.0, LINE_HEIGHT / 2.0, FONT_SIZE).with("fill", svg::INK);
            let frame = Element::group([caption, self.frame(state).placed(0.0, LINE_HEIGHT, 1.0)]);
            frame.placed(GAP + (state % columns) as f64 * width, GAP + (state / columns) as f64 * height, 1.0)
        });
        svg::document(GAP + columns as f64 * width, GAP + captions.len().div_ceil(columns) as f64 * height, frames)
    }

    fn frame_size(&self) -> (f64, f64) {
        let sizes = self.boards.iter().map(|board| board.size());
        sizes.reduce(|(width, height), next| (width.max(next.0), height + GAP + next.1)).unwrap_or_default()
    }

    /// The pictures of a state, one below the other.
    fn frame(&self, state: usize) -> Element {
        Element::group(self.boards.iter().scan(0.0, |top, board| {
            let picture = pictures::still(&**board, state).placed(0.0, *top, 1.0);
            *top += board.size().1 + GAP;
            Some(picture)
        }))
    }

    fn changes(&self) -> Vec<String> {
        let mut changes = vec![Vec::new(); self.plan.states.len()];
        for variable in &self.variables {
            for value in &variable.values[1..] {
                changes[value.from].push(variable.literal(value.from, self.plans.notation));
            }
        }
        let initial = self.facts(0).into_iter().map(|line| format!("  {line}"));
        let steps = changes.iter().enumerate().skip(1).flat_map(|(state, changes)| {
            [self.caption(state)].into_iter().chain(changes.chunks(4).map(|line| format!("  {}", line.join(", "))))
        });
        [self.caption(0)].into_iter().chain(initial).chain(steps).collect()
    }
}

/// Lines that are not indented are bold, if some are.
fn page_of(lines: &[String]) -> String {
    let has_headings = lines.iter().any(|line| line.starts_with(' '));
    let width = lines.iter().map(|line| text_width(line, FONT_SIZE)).fold(0.0, f64::max);
    let texts = lines.iter().enumerate().map(|(number, line)| {
        let indent = text_width(&line[..line.len() - line.trim_start().len()], FONT_SIZE);
        let text = Element::text(line.trim_start(), GAP + indent, GAP + (number as f64 + 0.5) * LINE_HEIGHT, FONT_SIZE);
        text.with("fill", svg::INK).with("font-weight", if has_headings && indent == 0.0 { "bold" } else { "normal" })
    });
    svg::document(width + 2.0 * GAP, lines.len() as f64 * LINE_HEIGHT + 2.0 * GAP, texts)
}
