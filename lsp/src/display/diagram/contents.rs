//! What is inside the box of each state: its picture where a view gives a small one, or else its label.

use actlang_lang::syntax::annotations::{View, ViewKind};
use actlang_lang::wording::grouped;
use itertools::Itertools;

use super::LabelledDiagram;
use super::geometry::Size;
use crate::display::svg::{Element, INK, text_width};
use crate::display::{States, pictures};

pub const STATE_FONT: f64 = 15.0;
const LINE_HEIGHT: f64 = 18.0;
const PADDING: f64 = 8.0;
/// The rest of a longer label is in its tooltip.
const MOST_LINES: usize = 8;
const MOST_PICTURES: usize = 150;
/// A larger board could not be read at the size of a box.
const LONGEST_SIDE_OF_A_BOARD: f64 = 330.0;
const PICTURE_SCALE: f64 = 0.8;

/// Drawn around the origin.
pub struct Content {
    pub size: Size,
    pub elements: Vec<Element>,
}

impl LabelledDiagram<'_> {
    /// Nothing unless they tell all states apart. Places are left to the labels, which say as much in less room.
    pub(super) fn pictures(&self, views: &[&View]) -> Option<Vec<Content>> {
        let diagram = Some(self.diagram).filter(|diagram| diagram.states.len() <= MOST_PICTURES)?;
        let views = views.iter().copied().filter(|view| view.kind != ViewKind::Places).collect_vec();
        let values = diagram.states.iter().map(|state| state.values.clone()).collect_vec();
        let states = States { fluents: &diagram.fluents, values: &values, hidden: &[], notation: diagram.notation };
        let board = pictures::boards(states, &views).into_iter().find(|board| {
            let (width, height) = board.size();
            width.max(height) <= LONGEST_SIDE_OF_A_BOARD && pictures::tells_apart(&**board, values.len())
        })?;
        let (width, height) = (board.size().0 * PICTURE_SCALE, board.size().1 * PICTURE_SCALE);
        let content = |state| {
            let picture = pictures::still(&*board, state).placed(-width / 2.0, -height / 2.0, PICTURE_SCALE);
            Content {
                size: Size { width: width + PADDING, height: height + PADDING },
                elements: vec![picture.with("class", "picture")],
            }
        };
        Some((0..values.len()).map(content).collect())
    }

    pub(super) fn texts(&self) -> Vec<Content> {
        self.labels.lines.iter().map(|lines| of_lines(&shortened(lines))).collect()
    }
}

fn shortened(lines: &[String]) -> Vec<String> {
    match lines.len() {
        ..=MOST_LINES => lines.to_vec(),
        all => [&lines[..MOST_LINES - 1], &[format!("and {} more", grouped(all + 1 - MOST_LINES))]].concat(),
    }
}

fn of_lines(lines: &[String]) -> Content {
    let width = lines.iter().map(|line| text_width(line, STATE_FONT)).fold(LINE_HEIGHT, f64::max);
    let texts = lines.iter().enumerate().map(|(number, line)| {
        let y = (number as f64 + 0.5 - lines.len() as f64 / 2.0) * LINE_HEIGHT;
        Element::centred_text(line, 0.0, y, STATE_FONT).with("fill", INK)
    });
    let size = Size { width: (width + 2.0 * PADDING).ceil(), height: lines.len() as f64 * LINE_HEIGHT + 1.5 * PADDING };
    Content { size, elements: texts.collect() }
}
