//! `view grid`: a board, with row 1 at the top.

use std::collections::{BTreeMap, HashSet};

use actlang_lang::syntax::annotations::Role;
use indexmap::IndexSet;
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::facts::{Fact, Facts};
use super::{Board, MARGIN, Placement, centred, faint, fitted, tile};
use crate::display::svg::{Element, text_width};

const CELL: f64 = 52.0;
const HEADING_SIZE: f64 = 11.0;
/// Numbers that no fluent has get their rows or columns too, unless that would make more than these.
const MOST_LINES_FILLED_IN: i64 = 60;
/// These labels are drawn as a free cell.
const BLANKS: [&str; 5] = ["empty", "blank", "none", "nothing", "nil"];

pub struct Grid {
    facts: Facts,
    rows: IndexSet<String>,
    columns: IndexSet<String>,
    labels: IndexSet<String>,
    /// The labels that are the same on several cells in every state, such as walls. They lie under the others.
    terrain: HashSet<String>,
    /// As on the board of a sliding puzzle, where every cell has its own number.
    is_zero_blank: bool,
}

impl Grid {
    pub fn new(facts: Facts) -> Self {
        let rows = filled_in(facts.sorted_fillers(Role::Row));
        let columns = filled_in(facts.sorted_fillers(Role::Column));
        let labels = facts.sorted_fillers(Role::Label);
        let is_zero_blank = labels.len() == rows.len() * columns.len()
            && labels.iter().enumerate().all(|(number, label)| *label == number.to_string());
        Self { terrain: terrain(&facts), facts, rows, columns, labels, is_zero_blank }
    }

    fn is_blank(&self, label: &str) -> bool {
        BLANKS.contains(&label) || self.is_zero_blank && label == "0"
    }

    /// Of the top left cell.
    fn corner(&self) -> (f64, f64) {
        let widest = self.rows.iter().map(|row| text_width(row, HEADING_SIZE)).fold(0.0, f64::max);
        ((widest + 2.0 * MARGIN).ceil(), HEADING_SIZE + 2.0 * MARGIN)
    }

    fn centre(corner: (f64, f64), row: usize, column: usize) -> (f64, f64) {
        (corner.0 + (column as f64 + 0.5) * CELL, corner.1 + (row as f64 + 0.5) * CELL)
    }

    /// By row and column.
    fn cells(&self, state: usize) -> BTreeMap<(usize, usize), Vec<&Fact>> {
        let mut cells: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for fact in self.facts.in_state(state) {
            let cell =
                self.rows.get_index_of(fact.get(Role::Row)).zip(self.columns.get_index_of(fact.get(Role::Column)));
            cell.into_iter().for_each(|cell| cells.entry(cell).or_default().push(fact));
        }
        cells
    }
}

impl Board for Grid {
    fn kind(&self) -> &'static str {
        "grid"
    }

    fn size(&self) -> (f64, f64) {
        let (left, top) = self.corner();
        (left + self.columns.len() as f64 * CELL + MARGIN, top + self.rows.len() as f64 * CELL + MARGIN)
    }

    fn scenery(&self) -> Vec<Element> {
        let corner @ (left, top) = self.corner();
        let (width, height) = (self.columns.len() as f64 * CELL, self.rows.len() as f64 * CELL);
        let across = (0..=self.rows.len()).map(|row| format!("M{left} {}h{width}", top + row as f64 * CELL));
        let down = (0..=self.columns.len()).map(|column| format!("M{} {top}v{height}", left + column as f64 * CELL));
        let lines =
            Element::path(across.chain(down).collect()).with("stroke", "currentColor").with("stroke-opacity", "0.25");
        let row_headings = self.rows.iter().enumerate().map(|(row, heading)| {
            Element::centred_text(heading, left / 2.0, Self::centre(corner, row, 0).1, HEADING_SIZE)
        });
        let column_headings = self.columns.iter().enumerate().map(|(column, heading)| {
            let size = fitted(heading, HEADING_SIZE, CELL - 4.0);
            Element::centred_text(heading, Self::centre(corner, 0, column).0, top / 2.0, size)
        });
        let headings = row_headings.chain(column_headings).map(|heading| faint(heading, 0.65));
        [faint(Element::rect(left, top, width, height), 0.05), lines].into_iter().chain(headings).collect()
    }

    fn piece(&self, label: &str) -> Vec<Element> {
        if self.is_blank(label) {
            // It cannot be seen, but it can be clicked.
            return vec![faint(Element::centred_rect(CELL - 6.0, CELL - 6.0), 0.0)];
        }
        let colour = self.labels.get_index_of(label).unwrap_or_default();
        if self.terrain.contains(label) {
            let rank = self.labels.iter().take(colour).filter(|other| self.terrain.contains(*other)).count();
            let name = Element::centred_text(label, 0.0, CELL / 2.0 - 7.0, fitted(label, 9.0, CELL - 4.0));
            let shade = if label.contains("wall") { 0.45 } else { 0.12 + 0.08 * (rank % 3) as f64 };
            return vec![faint(Element::centred_rect(CELL, CELL), shade), faint(name, 0.8)];
        }
        // Numbers are told apart at a glance, and many colours would only distract.
        tile(label, CELL - 6.0, CELL - 6.0, 20.0, if label.parse::<i64>().is_ok() { 0 } else { colour })
    }

    fn placements(&self, state: usize) -> Vec<Placement<'_>> {
        let corner = self.corner();
        let (mut below, mut above) = (Vec::new(), Vec::new());
        for ((row, column), facts) in self.cells(state) {
            let (x, y) = Self::centre(corner, row, column);
            let (terrain, pieces): (Vec<_>, Vec<_>) =
                facts.into_iter().partition(|fact| self.terrain.contains(fact.get(Role::Label)));
            // The name of the terrain stays in sight below the pieces.
            let (room, lift) = if terrain.is_empty() { (1.0, 0.0) } else { (0.78, CELL * 0.1) };
            let side = (pieces.len() as f64).sqrt().ceil() as usize;
            let offset = |slot: usize| ((slot as f64 + 0.5) / side as f64 - 0.5) * CELL * room;
            below.extend(terrain.iter().map(|fact| placement(fact, x, y, 1.0)));
            above.extend(pieces.iter().enumerate().map(|(slot, fact)| {
                placement(fact, x + offset(slot % side), y - lift + offset(slot / side), room / side as f64)
            }));
        }
        below.into_iter().chain(above).collect()
    }

    fn lines(&self, state: usize) -> Vec<String> {
        let text = |facts: Vec<&Fact>| {
            facts.iter().map(|fact| fact.get(Role::Label)).filter(|label| !self.is_blank(label)).join("+")
        };
        let cells = self.cells(state).into_iter().map(|(cell, facts)| (cell, text(facts)));
        let cells: BTreeMap<_, _> = cells.filter(|(_, text)| !text.is_empty()).collect();
        let labels = self.labels.iter().filter(|label| !self.is_blank(label));
        let width = cells.values().chain(&self.columns).chain(labels).map(|text| text.width()).max().unwrap_or(1);
        let left = self.rows.iter().map(|row| row.width()).max().unwrap_or(0);
        let headings = self.columns.iter().map(|heading| centred(heading, width)).join(" ");
        let rows = self.rows.iter().enumerate().map(|(row, heading)| {
            let cell = |column| centred(cells.get(&(row, column)).map_or("·", String::as_str), width);
            format!("{} │ {}", centred(heading, left), (0..self.columns.len()).map(cell).join(" "))
        });
        let rule = format!("{} ┌─{}", " ".repeat(left), "─".repeat(headings.width()));
        [format!("{}   {headings}", " ".repeat(left)), rule].into_iter().chain(rows).collect()
    }
}

fn placement(fact: &Fact, x: f64, y: f64, scale: f64) -> Placement<'_> {
    Placement { label: fact.get(Role::Label), x, y, scale, fluent: fact.fluent }
}

fn filled_in(lines: IndexSet<String>) -> IndexSet<String> {
    let numbers: Option<Vec<i64>> = lines.iter().map(|line| line.parse().ok()).collect();
    match numbers.as_deref() {
        Some(&[first, .., last]) if last.saturating_sub(first) < MOST_LINES_FILLED_IN => {
            (first..=last).map(|number| number.to_string()).chain(lines).collect()
        }
        _ => lines,
    }
}

fn terrain(facts: &Facts) -> HashSet<String> {
    let mut states_of = vec![0; facts.all.len()];
    facts.holding.iter().flatten().for_each(|&fact| states_of[fact] += 1);
    let by_label = facts.all.iter().map(|fact| fact.get(Role::Label)).zip(states_of).into_group_map();
    let is_terrain = |label: &str, counts: &[usize]| {
        // A piece that has not moved yet has fluents for the cells that it may move to.
        label.parse::<i64>().is_err() && counts.len() > 1 && counts.iter().all(|&count| count == facts.holding.len())
            || label.contains("wall")
    };
    by_label.iter().filter(|(label, counts)| is_terrain(label, counts)).map(|(&label, _)| label.to_owned()).collect()
}
