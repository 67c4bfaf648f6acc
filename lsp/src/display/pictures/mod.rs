//! The pictures that `%! view` asks for. A [`Board`] has one size for all states, so that only its pieces move.

mod facts;
mod grid;
mod places;
mod stacks;

use std::collections::HashMap;

use actlang_lang::syntax::annotations::{View, ViewKind};
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use unicode_width::UnicodeWidthStr;

use super::States;
use super::svg::{Element, INK, rounded, text_width};
use facts::Facts;

/// Dark text can be read on each, and each on a light or a dark page.
const COLOURS: [&str; 10] =
    ["#8ec5ff", "#ffc078", "#8ce99a", "#ffa8a8", "#d0bfff", "#ffe066", "#66d9e8", "#faa2c1", "#c0eb75", "#d9bfa3"];
const FONT_SIZE: f64 = 14.0;
const MARGIN: f64 = 6.0;

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Picture {
    #[cfg_attr(test, ts(type = "\"grid\" | \"stacks\" | \"places\""))]
    pub kind: String,
    pub width: f64,
    pub height: f64,
    /// What is the same in every state. It is drawn in `currentColor`.
    pub scenery: Vec<Element>,
    /// The lowest first.
    pub pieces: Vec<Piece>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Piece {
    pub label: String,
    /// Drawn around the origin.
    pub elements: Vec<Element>,
    /// One for state 0, and one for each move.
    pub places: Vec<PiecePlace>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct PiecePlace {
    /// The first state that has it there.
    pub from: usize,
    /// Absent while the piece is not in the picture.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<Spot>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Spot {
    pub x: f64,
    pub y: f64,
    pub scale: f64,
    /// The fluent to ask about, to learn why it is there.
    pub fluent: String,
}

/// A piece in one state.
pub struct Placement<'a> {
    label: &'a str,
    /// Its centre.
    x: f64,
    y: f64,
    scale: f64,
    fluent: usize,
}

/// The views of one kind, laid out for some states.
pub trait Board {
    fn kind(&self) -> &'static str;

    /// Width and height.
    fn size(&self) -> (f64, f64);

    fn scenery(&self) -> Vec<Element>;

    fn piece(&self, label: &str) -> Vec<Element>;

    /// The lowest first.
    fn placements(&self, state: usize) -> Vec<Placement<'_>>;

    /// A state as text.
    fn lines(&self, state: usize) -> Vec<String>;
}

/// One for each kind of view that fits some fluent.
pub fn boards(states: States, views: &[&View]) -> Vec<Box<dyn Board>> {
    let board = |kind: ViewKind| -> Option<Box<dyn Board>> {
        // Several files may have the same view.
        let distinct = views.iter().enumerate().filter(|&(position, view)| !views[..position].contains(view));
        let facts = Facts::new(states, distinct.map(|(_, &view)| view).filter(|view| view.kind == kind))?;
        Some(match kind {
            ViewKind::Grid => Box::new(grid::Grid::new(facts)),
            ViewKind::Stacks => Box::new(stacks::Stacks::new(&facts)),
            ViewKind::Places => Box::new(places::Places::new(&facts)),
        })
    };
    views.iter().map(|view| view.kind).unique().filter_map(board).collect()
}

/// One state, in a box of the board's size.
pub fn still(board: &dyn Board, state: usize) -> Element {
    let pieces = board.placements(state).into_iter().map(|placement| {
        Element::group(board.piece(placement.label)).placed(placement.x, placement.y, placement.scale)
    });
    Element::group(board.scenery().into_iter().chain(pieces))
}

/// Whether no two of the first so many states look the same.
pub fn tells_apart(board: &dyn Board, states: usize) -> bool {
    (0..states).map(|state| board.lines(state)).all_unique()
}

impl Picture {
    pub fn of(board: &dyn Board, states: States) -> Self {
        let mut cast = Cast::default();
        (0..states.values.len()).for_each(|state| cast.enter(board, states, state));
        let (width, height) = board.size();
        Self { kind: board.kind().to_owned(), width, height, scenery: board.scenery(), pieces: cast.pieces }
    }
}

/// Keeps track of which piece is which, where several have one label.
#[derive(Default)]
struct Cast<'a> {
    pieces: Vec<Piece>,
    by_label: HashMap<&'a str, Vec<usize>>,
    /// Of the pieces in the last state.
    by_fact: HashMap<(&'a str, usize), usize>,
}

impl<'a> Cast<'a> {
    fn enter(&mut self, board: &'a dyn Board, states: States, state: usize) {
        let mut spots = vec![None; self.pieces.len()];
        let mut before = std::mem::take(&mut self.by_fact);
        let placements = board.placements(state).into_iter().map(|placement| {
            let piece = before.remove(&(placement.label, placement.fluent));
            (placement, piece)
        });
        // Those that stay are cast first, so that the one that leaves is the one that arrives.
        for (placement, piece) in placements.sorted_by_key(|(_, piece)| piece.is_none()) {
            let piece = piece.or_else(|| self.spare(placement.label, &spots)).unwrap_or_else(|| {
                spots.push(None);
                self.add(board, placement.label, state)
            });
            self.by_fact.insert((placement.label, placement.fluent), piece);
            let Placement { x, y, scale, fluent, .. } = placement;
            let fluent = states.fluents[fluent].clone();
            spots[piece] = Some(Spot { x: rounded(x), y: rounded(y), scale: rounded(scale), fluent });
        }
        for (piece, at) in self.pieces.iter_mut().zip(spots) {
            if piece.places.last().is_none_or(|last| last.at != at) {
                piece.places.push(PiecePlace { from: state, at });
            }
        }
    }

    /// A piece that has no spot yet; if possible, one that was in the last state.
    fn spare(&self, label: &str, spots: &[Option<Spot>]) -> Option<usize> {
        let spare = self.by_label.get(label)?.iter().copied().filter(|&piece| spots[piece].is_none());
        spare.min_by_key(|&piece| self.pieces[piece].places.last().is_none_or(|last| last.at.is_none()))
    }

    fn add(&mut self, board: &dyn Board, label: &'a str, state: usize) -> usize {
        let places = Vec::from_iter((state > 0).then_some(PiecePlace { from: 0, at: None }));
        self.by_label.entry(label).or_default().push(self.pieces.len());
        self.pieces.push(Piece { label: label.to_owned(), elements: board.piece(label), places });
        self.pieces.len() - 1
    }
}

/// A coloured box with its label, which is made smaller if it does not fit.
fn tile(label: &str, width: f64, height: f64, font_size: f64, colour: usize) -> Vec<Element> {
    let shape = Element::centred_rect(width, height).with("rx", "6").with("fill", COLOURS[colour % COLOURS.len()]);
    let text = Element::centred_text(label, 0.0, 0.0, fitted(label, font_size, width - 8.0));
    vec![shape.with("stroke", INK).with("stroke-opacity", "0.35"), text.with("fill", INK).with("font-weight", "600")]
}

/// The largest size, up to `font_size`, at which `text` is no wider than `width`.
fn fitted(text: &str, font_size: f64, width: f64) -> f64 {
    font_size * (width / text_width(text, font_size)).min(1.0)
}

/// That of a piece on which each of `labels` fits.
fn piece_width<'a>(labels: impl Iterator<Item = &'a String>) -> f64 {
    labels.map(|label| text_width(label, FONT_SIZE) + 16.0).fold(44.0, f64::max).min(180.0).ceil()
}

fn faint(element: Element, opacity: f64) -> Element {
    element.with("fill", "currentColor").number("fill-opacity", opacity)
}

/// `text` in the middle of `width` columns of a terminal.
fn centred(text: &str, width: usize) -> String {
    let spare = width.saturating_sub(text.width());
    format!("{}{text}{}", " ".repeat(spare / 2), " ".repeat(spare - spare / 2))
}
