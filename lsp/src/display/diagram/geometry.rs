//! Boxes, and the arrows between them.

use crate::display::svg::{rounded, text_width};

pub const ARROW_FONT: f64 = 12.0;
pub const HEAD_LENGTH: f64 = 9.0;
const LOOP_HEIGHT: f64 = 22.0;

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

/// The box of a state.
#[derive(Clone, Copy)]
pub struct Frame {
    pub centre: Point,
    pub size: Size,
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
    pub fn around_loop(self, text: &str) -> Self {
        let centre = Point { y: self.centre.y - self.size.height / 2.0 - LOOP_HEIGHT, ..self.centre };
        Self { centre, size: Size { width: text_width(text, ARROW_FONT), height: 2.0 * ARROW_FONT } }
    }
}

/// The paths of an arrow, and where its label goes.
pub struct Curve {
    pub line: String,
    pub head: String,
    pub label: Point,
    /// Of the label, in degrees.
    pub slope: f64,
}

impl Curve {
    /// It bends to its left, where its label is, so that the arrow back has the other side.
    pub fn between(from: Frame, to: Frame, bend: f64) -> Self {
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

    pub fn looping(frame: Frame) -> Self {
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

    pub fn moved(self, direction: Self, distance: f64) -> Self {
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
