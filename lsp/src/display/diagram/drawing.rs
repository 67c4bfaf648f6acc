//! The diagram as SVG elements. Editors know its parts by their classes, and restyle them for a theme.

use std::collections::{BTreeMap, HashSet};

use actlang_lang::syntax::annotations::View;
use itertools::Itertools;

use super::contents::{Content, STATE_FONT};
use super::geometry::{ARROW_FONT, Curve, Frame, HEAD_LENGTH, Point, Size};
use super::layout::{self, Edge};
use super::{Arrow, LabelledDiagram, colours, marks};
use crate::display::svg::{self, Element, rounded, text_width};

const MARGIN: f64 = 24.0;
const MOST_LETTERS_ON_AN_ARROW: usize = 26;
/// With more arrows than this for each state, the minor ones do not shape the layout.
const MOST_ARROWS_PER_STATE: usize = 16;
/// Of an arrow with a short label.
const CLEAR_LENGTH: f64 = 50.0;
/// How far the arrows of a pair bend away from each other.
const BEND: f64 = 14.0;
const ARROW_COLOUR: &str = "#868e96";
const PLAN_COLOUR: &str = "#e8590c";

pub struct Drawing {
    pub width: f64,
    pub height: f64,
    pub elements: Vec<Element>,
    /// Of each state.
    pub centres: Vec<Point>,
    /// What the reader must know of it.
    pub summary: String,
}

impl Drawing {
    /// With the summary below it, so that a file says whether it is the whole.
    pub fn svg(&self) -> String {
        let caption = Element::text(&self.summary, MARGIN, self.height, STATE_FONT).with("fill", ARROW_COLOUR);
        let width = self.width.max(text_width(&self.summary, STATE_FONT) + 2.0 * MARGIN);
        svg::document(width, self.height + MARGIN, self.elements.iter().cloned().chain([caption]))
    }
}

impl LabelledDiagram<'_> {
    pub fn drawing(&self, views: &[&View]) -> Drawing {
        let pictures = self.pictures(views);
        let summary = if pictures.is_some() { self.extent() } else { self.summary() };
        let contents = pictures.unwrap_or_else(|| self.texts());
        let sizes = contents.iter().map(|content| content.size).collect_vec();
        let arrows = self.arrows();
        let centres = layout::of(&sizes, &self.edges(&arrows));
        let mut frames = centres.into_iter().zip(sizes).map(|(centre, size)| Frame { centre, size }).collect_vec();
        let loops = arrows.iter().filter(|arrow| arrow.from == arrow.to);
        let loops = loops.map(|arrow| frames[arrow.from].around_loop(&self.short_label(arrow))).collect_vec();
        let page = move_onto_page(&mut frames, &loops);

        let ends: HashSet<_> = arrows.iter().map(|arrow| (arrow.from, arrow.to)).collect();
        let lowest_first = arrows.iter().sorted_by_key(|arrow| (arrow.is_on_plan, !arrow.is_minor));
        let arrows = lowest_first.map(|arrow| self.arrow(arrow, &frames, ends.contains(&(arrow.to, arrow.from))));
        let states =
            contents.into_iter().enumerate().map(|(state, content)| self.state(state, content, frames[state].centre));
        Drawing {
            width: page.width,
            height: page.height,
            elements: arrows.chain(states).collect(),
            centres: frames
                .iter()
                .map(|frame| Point { x: rounded(frame.centre.x), y: rounded(frame.centre.y) })
                .collect(),
            summary,
        }
    }

    fn short_label(&self, arrow: &Arrow) -> String {
        let label = self.label_of(arrow);
        match label.chars().count() {
            ..=MOST_LETTERS_ON_AN_ARROW => label,
            _ => label.chars().take(MOST_LETTERS_ON_AN_ARROW - 1).chain(['…']).collect(),
        }
    }

    /// The pairs of states that the layout keeps near each other.
    fn edges(&self, arrows: &[Arrow]) -> Vec<Edge> {
        // A part of a large space has no shape of its own, and is clearest as a tree.
        let has_minor = self.diagram.is_complete && arrows.len() <= MOST_ARROWS_PER_STATE * self.diagram.states.len();
        let mut rooms = BTreeMap::new();
        for arrow in arrows.iter().filter(|arrow| arrow.from != arrow.to && (has_minor || !arrow.is_minor)) {
            let room = rooms.entry((arrow.from.min(arrow.to), arrow.from.max(arrow.to))).or_insert(0.0_f64);
            if !arrow.is_minor {
                *room =
                    room.max(text_width(&self.short_label(arrow), ARROW_FONT) + 2.0 * HEAD_LENGTH).max(CLEAR_LENGTH);
            }
        }
        rooms.into_iter().map(|(ends, room)| Edge { ends, room }).collect()
    }

    fn state(&self, position: usize, Content { size, elements }: Content, centre: Point) -> Element {
        let state = &self.diagram.states[position];
        let (fill, border) = colours(state);
        let outline = |grown: f64| {
            let rect = Element::centred_rect(size.width + 2.0 * grown, size.height + 2.0 * grown);
            rect.number("rx", 8.0 + grown).with("stroke", border)
        };
        let mut shape = outline(0.0).with("class", "box").with("fill", fill);
        if state.is_initial || state.is_on_plan {
            shape = shape.with("stroke-width", "2.5");
        }
        if state.is_on_plan && !state.is_initial && !state.is_goal {
            shape = shape.with("stroke", PLAN_COLOUR);
        }
        if state.is_cut {
            shape = shape.with("stroke-dasharray", "5 3");
        }
        let ring = state.is_goal.then(|| outline(3.5).with("class", "ring").with("fill", "none"));
        let title = Element::title(&self.labels.lines[position]);
        let classes = std::iter::once("state").chain(marks(state)).map(|mark| mark.replace(' ', "-")).join(" ");
        Element::group([title, shape].into_iter().chain(ring).chain(elements))
            .placed(centre.x, centre.y, 1.0)
            .with("class", classes)
            .with("data-state", position.to_string())
    }

    fn arrow(&self, arrow: &Arrow, frames: &[Frame], has_reverse: bool) -> Element {
        let curve = match arrow.from == arrow.to {
            true => Curve::looping(frames[arrow.from]),
            false => Curve::between(frames[arrow.from], frames[arrow.to], if has_reverse { BEND } else { 0.0 }),
        };
        let (class, colour, ink, width) = match arrow {
            Arrow { is_on_plan: true, .. } => ("transition on-plan", PLAN_COLOUR, PLAN_COLOUR, "2.5"),
            Arrow { is_minor: true, .. } => ("transition minor", "#dee2e6", "#495057", "1"),
            _ => ("transition", ARROW_COLOUR, "#495057", "1.2"),
        };
        let line = Element::path(curve.line).with("class", "line").with("fill", "none").with("stroke", colour);
        let head = Element::path(curve.head).with("class", "head").with("fill", colour);
        let label = Some(self.short_label(arrow)).filter(|text| !text.is_empty()).map(|text| {
            let transform = format!("translate({}) rotate({})", curve.label, rounded(curve.slope));
            let label = Element::centred_text(&text, 0.0, 0.0, ARROW_FONT).with("transform", transform);
            let label = label.with("class", "label").with("fill", ink);
            if arrow.is_minor { label.with("display", "none") } else { label }
        });
        let parts = [Element::title(&self.steps_of(arrow)), line.with("stroke-width", width), head];
        Element::group(parts.into_iter().chain(label))
            .with("class", class)
            .with("data-transitions", arrow.transitions.iter().join(" "))
    }
}

/// Gives the size of a page that also has room for the `extras`.
fn move_onto_page(frames: &mut [Frame], extras: &[Frame]) -> Size {
    let extent = |ends: fn(&Frame) -> (f64, f64)| {
        let ends = frames
            .iter()
            .chain(extras)
            .map(ends)
            .flat_map(|(middle, length)| [middle - length / 2.0, middle + length / 2.0]);
        ends.minmax().into_option().unwrap_or_default()
    };
    let (left, right) = extent(|frame| (frame.centre.x, frame.size.width));
    let (top, bottom) = extent(|frame| (frame.centre.y, frame.size.height));
    frames
        .iter_mut()
        .for_each(|frame| frame.centre = frame.centre.moved(Point { x: MARGIN - left, y: MARGIN - top }, 1.0));
    Size { width: (right - left + 2.0 * MARGIN).ceil(), height: (bottom - top + 2.0 * MARGIN).ceil() }
}
