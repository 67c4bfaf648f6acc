//! `view places`: a box for each place, with its things inside.

use std::collections::{HashMap, HashSet};

use actlang_lang::syntax::annotations::Role;
use indexmap::IndexSet;
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::facts::Facts;
use super::{Board, FONT_SIZE, MARGIN, Placement, faint, piece_width, tile};
use crate::display::svg::{Element, text_width};
use actlang_lang::names::natural_order;

const SLOT_HEIGHT: f64 = 32.0;
const HEADING_HEIGHT: f64 = 28.0;
const PADDING: f64 = 8.0;
const GAP: f64 = 14.0;
/// Of more places than these, only those are drawn that have a thing in some state.
const MOST_PLACES_ALWAYS_DRAWN: usize = 24;
/// The heading of the box for the things that are in no place. No place has brackets around its name.
const ELSEWHERE: &str = "(elsewhere)";

pub struct Places {
    things: IndexSet<String>,
    places: IndexSet<String>,
    /// For each state.
    positions: Vec<Vec<Position>>,
    thing_width: f64,
    /// The rows and columns of slots in each box.
    rows: usize,
    columns: usize,
    box_width: f64,
}

#[derive(Clone, Copy)]
struct Position {
    thing: usize,
    fluent: usize,
    place: usize,
    slot: usize,
}

impl Places {
    pub fn new(facts: &Facts) -> Self {
        let things = facts.sorted_fillers(Role::Thing);
        let mut places = places(facts);
        let mut fluents = facts.fluents_of(&things, Role::Thing);
        let mut positions: Vec<Vec<Position>> = Vec::new();
        for state in 0..facts.holding.len() {
            let mut present = Vec::new();
            let mut is_placed = vec![false; things.len()];
            for fact in facts.in_state(state) {
                let thing = things.get_index_of(fact.get(Role::Thing));
                if let Some((thing, place)) = thing.zip(places.get_index_of(fact.get(Role::Place))) {
                    present.push(Position { thing, fluent: fact.fluent, place, slot: 0 });
                    is_placed[thing] = true;
                    fluents[thing] = fact.fluent;
                }
            }
            for thing in is_placed.iter().positions(|is_placed| !is_placed) {
                let (place, _) = places.insert_full(ELSEWHERE.to_owned());
                present.push(Position { thing, fluent: fluents[thing], place, slot: 0 });
            }
            positions.push(in_slots(present, positions.last().map_or(&[], Vec::as_slice)));
        }
        let slots = positions.iter().flatten().map(|position| position.slot + 1).max().unwrap_or(1);
        let columns = if slots <= 5 { 1 } else { (slots as f64 / 2.0).sqrt().ceil() as usize };
        let thing_width = piece_width(things.iter());
        let headings = places.iter().map(|place| text_width(place, FONT_SIZE) + PADDING);
        let box_width = (headings.fold(columns as f64 * (thing_width + 4.0), f64::max) + 2.0 * PADDING).ceil();
        Self { things, places, positions, thing_width, rows: slots.div_ceil(columns), columns, box_width }
    }

    fn box_height(&self) -> f64 {
        HEADING_HEIGHT + self.rows as f64 * SLOT_HEIGHT + PADDING
    }

    fn boxes_in_a_row(&self) -> usize {
        match self.places.len() {
            few @ ..=5 => few,
            many => ((1.6 * many as f64 * self.box_height() / self.box_width).sqrt().ceil() as usize).min(many),
        }
    }

    /// The top left one.
    fn corner(&self, place: usize) -> (f64, f64) {
        let (row, column) = (place / self.boxes_in_a_row(), place % self.boxes_in_a_row());
        (MARGIN + column as f64 * (self.box_width + GAP), MARGIN + row as f64 * (self.box_height() + GAP))
    }
}

/// In the order of the domain, as `left`, `middle`, `right` are; but numbers and numbered names count up.
fn places(facts: &Facts) -> IndexSet<String> {
    let mut places = facts.fillers(Role::Place);
    if places.len() > MOST_PLACES_ALWAYS_DRAWN {
        let used: HashSet<_> = facts.holding.iter().flatten().map(|&fact| facts.all[fact].get(Role::Place)).collect();
        places.retain(|place| used.contains(place.as_str()));
    }
    if places.iter().all(|place| place.contains(|character: char| character.is_ascii_digit())) {
        places.sort_by(|one, other| natural_order(one, other));
    }
    places
}

/// A thing keeps its slot while it stays, and one that arrives takes the first that is free.
fn in_slots(mut present: Vec<Position>, before: &[Position]) -> Vec<Position> {
    let slots: HashMap<_, _> =
        before.iter().map(|position| ((position.place, position.thing), position.slot)).collect();
    let last_slot = |position: &Position| slots.get(&(position.place, position.thing)).copied();
    present.sort_by_key(|position| (last_slot(position).is_none(), position.thing));
    let mut taken = HashSet::new();
    let mut first_untried = HashMap::new();
    for position in &mut present {
        let place = position.place;
        let mut slots = last_slot(position).into_iter().chain(first_untried.entry(place).or_insert(0..));
        position.slot = slots.find(|&slot| taken.insert((place, slot))).unwrap_or_default();
    }
    present
}

impl Board for Places {
    fn kind(&self) -> &'static str {
        "places"
    }

    fn size(&self) -> (f64, f64) {
        let right = self.corner(self.boxes_in_a_row() - 1).0 + self.box_width;
        (right + MARGIN, self.corner(self.places.len() - 1).1 + self.box_height() + MARGIN)
    }

    fn scenery(&self) -> Vec<Element> {
        let place = |(place, name): (usize, &String)| {
            let (left, top) = self.corner(place);
            let outline = Element::rect(left, top, self.box_width, self.box_height()).with("rx", "8");
            let outline = outline.with("stroke", "currentColor").with("stroke-opacity", "0.35");
            let heading =
                Element::centred_text(name, left + self.box_width / 2.0, top + HEADING_HEIGHT / 2.0, FONT_SIZE);
            match name == ELSEWHERE {
                true => [faint(outline, 0.0).with("stroke-dasharray", "4 4"), faint(heading, 0.6)],
                false => [faint(outline, 0.06), faint(heading, 0.9)],
            }
        };
        self.places.iter().enumerate().flat_map(place).collect()
    }

    fn piece(&self, label: &str) -> Vec<Element> {
        tile(label, self.thing_width, SLOT_HEIGHT - 4.0, FONT_SIZE, self.things.get_index_of(label).unwrap_or_default())
    }

    fn placements(&self, state: usize) -> Vec<Placement<'_>> {
        let slot_width = (self.box_width - 2.0 * PADDING) / self.columns as f64;
        let placement = |position: &Position| {
            let (left, top) = self.corner(position.place);
            Placement {
                label: &self.things[position.thing],
                x: left + PADDING + ((position.slot % self.columns) as f64 + 0.5) * slot_width,
                y: top + HEADING_HEIGHT + ((position.slot / self.columns) as f64 + 0.5) * SLOT_HEIGHT,
                scale: 1.0,
                fluent: position.fluent,
            }
        };
        self.positions[state].iter().map(placement).collect()
    }

    fn lines(&self, state: usize) -> Vec<String> {
        let by_place = self.positions[state].iter().map(|position| (position.place, position.thing)).into_group_map();
        let width = self.places.iter().map(|place| place.width()).max().unwrap_or(0);
        let line = |(place, name): (usize, &String)| {
            let mut things = by_place.get(&place).into_iter().flatten().sorted().map(|&thing| &self.things[thing]);
            format!("{}{name} │ {}", " ".repeat(width - name.width()), things.join(" "))
        };
        self.places.iter().enumerate().map(line).collect()
    }
}
