//! The diagram as SVG elements. Editors know its parts by their classes, and restyle them for a theme.

use std::collections::{BTreeMap, HashSet};

use actlang_lang::wording::grouped;
use itertools::Itertools;

use super::layout::{self, Edge, Point, Size};
use super::{Arrow, LabelledDiagram, colours, marks};
use crate::display::svg::{self, Element, INK, rounded, text_width};

const STATE_FONT: f64 = 15.0;
const ARROW_FONT: f64 = 12.0;
const LINE_HEIGHT: f64 = 18.0;
const PADDING: f64 = 8.0;
const MARGIN: f64 = 24.0;
/// The rest of a longer label is in its tooltip.
const MOST_LINES: usize = 8;
const MOST_LETTERS_ON_AN_ARROW: usize = 30;
/// With more arrows than this for each state, the faint ones do not shape the layout.
const MOST_ARROWS_PER_STATE: usize = 16;
/// Of an arrow with a short label.
const CLEAR_LENGTH: f64 = 50.0;
const HEAD_LENGTH: f64 = 9.0;
const LOOP_HEIGHT: f64 = 22.0;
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
}

/// The box of a state.
#[derive(Clone, Copy)]
struct Frame {
    centre: Point,
    size: Size,
}

impl LabelledDiagram<'_> {
    pub fn drawing(&self) -> Drawing {
        let labels = self.labels.lines.iter().map(|lines| shortened(lines)).collect_vec();
        let sizes = labels.iter().map(|lines| size_of(lines)).collect_vec();
        let arrows = self.arrows();
        let text = |arrow: &Arrow| if arrow.is_faint { String::new() } else { abbreviated(self.label_of(arrow)) };
        let texts = arrows.iter().map(text).collect_vec();
        let centres = layout::of(&sizes, &self.edges(&arrows, &texts));
        let mut frames = centres.into_iter().zip(sizes).map(|(centre, size)| Frame { centre, size }).collect_vec();
        let loops = arrows.iter().zip(&texts).filter(|(arrow, _)| arrow.from == arrow.to);
        let loops = loops.map(|(arrow, text)| frames[arrow.from].around_loop(text)).collect_vec();
        let page = move_onto_page(&mut frames, &loops);

        let ends: HashSet<_> = arrows.iter().map(|arrow| (arrow.from, arrow.to)).collect();
        let plan_last = arrows.iter().zip(&texts).sorted_by_key(|(arrow, _)| arrow.is_on_plan);
        let arrows =
            plan_last.map(|(arrow, text)| self.arrow(arrow, text, &frames, ends.contains(&(arrow.to, arrow.from))));
        let states = frames.iter().enumerate().map(|(state, &frame)| self.state(state, &labels[state], frame));
        Drawing {
            width: page.width,
            height: page.height,
            elements: arrows.chain(states).collect(),
            centres: frames
                .iter()
                .map(|frame| Point { x: rounded(frame.centre.x), y: rounded(frame.centre.y) })
                .collect(),
        }
    }

    /// With the summary below it, so that a file says whether it is the whole.
    pub fn svg(&self, drawing: &Drawing) -> String {
        let summary = self.summary();
        let caption = Element::text(&summary, MARGIN, drawing.height, STATE_FONT).with("fill", ARROW_COLOUR);
        let width = drawing.width.max(text_width(&summary, STATE_FONT) + 2.0 * MARGIN);
        svg::document(width, drawing.height + MARGIN, drawing.elements.iter().cloned().chain([caption]))
    }

    /// The pairs of states that the layout keeps near each other.
    fn edges(&self, arrows: &[Arrow], texts: &[String]) -> Vec<Edge> {
        let is_dense = arrows.len() > MOST_ARROWS_PER_STATE * self.diagram.states.len();
        let kept =
            arrows.iter().zip(texts).filter(|(arrow, _)| arrow.from != arrow.to && (!is_dense || !arrow.is_faint));
        let mut rooms = BTreeMap::new();
        for (arrow, text) in kept {
            let room = rooms.entry((arrow.from.min(arrow.to), arrow.from.max(arrow.to))).or_insert(CLEAR_LENGTH);
            *room = room.max(text_width(text, ARROW_FONT) + 2.0 * HEAD_LENGTH);
        }
        rooms.into_iter().map(|(ends, room)| Edge { ends, room }).collect()
    }

    fn state(&self, position: usize, lines: &[String], Frame { centre, size }: Frame) -> Element {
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
        let texts = lines.iter().enumerate().map(|(number, line)| {
            let y = (number as f64 + 0.5 - lines.len() as f64 / 2.0) * LINE_HEIGHT;
            Element::centred_text(line, 0.0, y, STATE_FONT).with("fill", INK)
        });
        let title = Element::title(&self.labels.lines[position]);
        let classes = std::iter::once("state").chain(marks(state)).map(|mark| mark.replace(' ', "-")).join(" ");
        Element::group([title, shape].into_iter().chain(ring).chain(texts))
            .placed(centre.x, centre.y, 1.0)
            .with("class", classes)
            .with("data-state", position.to_string())
    }

    fn arrow(&self, arrow: &Arrow, text: &str, frames: &[Frame], has_reverse: bool) -> Element {
        let curve = match arrow.from == arrow.to {
            true => Curve::looping(frames[arrow.from]),
            false => Curve::between(frames[arrow.from], frames[arrow.to], if has_reverse { BEND } else { 0.0 }),
        };
        let (colour, ink, width) =
            if arrow.is_on_plan { (PLAN_COLOUR, PLAN_COLOUR, "2.5") } else { (ARROW_COLOUR, "#495057", "1.2") };
        let line = Element::path(curve.line).with("class", "line").with("fill", "none").with("stroke", colour);
        let head = Element::path(curve.head).with("class", "head").with("fill", colour);
        let label = (!text.is_empty()).then(|| {
            let Point { x, y } = curve.label;
            let transform = format!("translate({} {}) rotate({})", rounded(x), rounded(y), rounded(curve.slope));
            Element::centred_text(text, 0.0, 0.0, ARROW_FONT)
                .with("class", "label")
                .with("fill", ink)
                .with("transform", transform)
        });
        Element::group(
            [Element::title(&self.steps_of(arrow)), line.with("stroke-width", width), head].into_iter().chain(label),
        )
        .with("class", if arrow.is_on_plan { "transition on-plan" } else { "transition" })
        .with("data-transitions", arrow.transitions.iter().join(" "))
    }
}

fn shortened(lines: &[String]) -> Vec<String> {
    match lines.len() {
        ..=MOST_LINES => lines.to_vec(),
        all => [&lines[..MOST_LINES - 1], &[format!("and {} more", grouped(all + 1 - MOST_LINES))]].concat(),
    }
}

fn abbreviated(text: String) -> String {
    match text.chars().count() {
        ..=MOST_LETTERS_ON_AN_ARROW => text,
        _ => text.chars().take(MOST_LETTERS_ON_AN_ARROW - 1).chain(['…']).collect(),
    }
}

fn size_of(lines: &[String]) -> Size {
    let width = lines.iter().map(|line| text_width(line, STATE_FONT)).fold(LINE_HEIGHT, f64::max);
    Size { width: (width + 2.0 * PADDING).ceil(), height: lines.len() as f64 * LINE_HEIGHT + 1.5 * PADDING }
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

impl Frame {
    /// Just outside the box, on the way from its centre to `target`.
    fn exit(self, target: Point) -> Point {
        let direction = self.centre.towards(target);
        let across = (self.size.width / 2.0 + 3.0) / direction.x.abs();
        let down = (self.size.height / 2.0 + 3.0) / direction.y.abs();
        self.centre.moved(direction, across.min(down))
    }

    /// The room that a loop with this label takes above it.
    fn around_loop(self, text: &str) -> Self {
        let centre = Point { y: self.centre.y - self.size.height / 2.0 - LOOP_HEIGHT, ..self.centre };
        Self { centre, size: Size { width: text_width(text, ARROW_FONT), height: 2.0 * ARROW_FONT } }
    }
}

/// The paths of an arrow, and where its label goes.
struct Curve {
    line: String,
    head: String,
    label: Point,
    /// Of the label, in degrees.
    slope: f64,
}

impl Curve {
    /// It bends to its left, where its label is, so that the arrow back has the other side.
    fn between(from: Frame, to: Frame, bend: f64) -> Self {
        let along = from.centre.towards(to.centre);
        let left = Point { x: along.y, y: -along.x };
        let control = from.exit(to.centre).halfway(to.exit(from.centre)).moved(left, bend);
        let (start, tip) = (from.exit(control), to.exit(control));
        let end = tip.moved(tip.towards(control), HEAD_LENGTH - 1.0);
        let angle = along.y.atan2(along.x).to_degrees();
        Self {
            line: format!("M{start}Q{control} {end}"),
            head: head(tip, control),
            label: start.halfway(tip).halfway(control).moved(left, ARROW_FONT * 0.75),
            // Text is never upside down.
            slope: if angle.abs() > 90.0 { angle - 180.0_f64.copysign(angle) } else { angle },
        }
    }

    fn looping(frame: Frame) -> Self {
        let at = |x: f64, up: f64| Point { x: frame.centre.x + x, y: frame.centre.y - frame.size.height / 2.0 - up };
        Self {
            line: format!("M{}C{} {} {}", at(-7.0, 1.0), at(-20.0, LOOP_HEIGHT), at(18.0, LOOP_HEIGHT), at(10.0, 8.0)),
            head: head(at(7.0, 1.0), at(14.0, LOOP_HEIGHT - 4.0)),
            label: at(0.0, LOOP_HEIGHT + 3.0),
            slope: 0.0,
        }
    }
}

fn head(tip: Point, behind: Point) -> String {
    let back = tip.towards(behind);
    let base = tip.moved(back, HEAD_LENGTH);
    let side = Point { x: back.y, y: -back.x };
    format!("M{tip}L{}L{}Z", base.moved(side, 3.5), base.moved(side, -3.5))
}

impl Point {
    /// A vector of length 1.
    fn towards(self, other: Self) -> Self {
        let (sine, cosine) = (other.y - self.y).atan2(other.x - self.x).sin_cos();
        Self { x: cosine, y: sine }
    }

    fn moved(self, direction: Self, distance: f64) -> Self {
        Self { x: self.x + direction.x * distance, y: self.y + direction.y * distance }
    }

    fn halfway(self, other: Self) -> Self {
        Self { x: self.x.midpoint(other.x), y: self.y.midpoint(other.y) }
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} {}", rounded(self.x), rounded(self.y))
    }
}
