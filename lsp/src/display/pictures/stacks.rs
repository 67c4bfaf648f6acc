//! `view stacks`: towers. What can never be on top of anything, such as a table, is a base for towers to stand on.

use std::collections::HashMap;

use actlang_lang::syntax::annotations::Role;
use indexmap::IndexSet;
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::facts::Facts;
use super::{Board, FONT_SIZE, MARGIN, Placement, centred, faint, piece_width, tile};
use crate::display::svg::{Element, text_width};

const BLOCK_HEIGHT: f64 = 34.0;
const GAP: f64 = 14.0;
const BASE_HEIGHT: f64 = 28.0;

pub struct Stacks {
    blocks: IndexSet<String>,
    /// The last has no name, and is for the blocks that are on nothing.
    bases: Vec<Base>,
    /// For each state.
    positions: Vec<Vec<Position>>,
    levels: usize,
    block_width: f64,
}

struct Base {
    name: String,
    /// The most that its towers take up in any state.
    columns: usize,
}

#[derive(Clone, Copy)]
struct Position {
    block: usize,
    fluent: usize,
    base: usize,
    column: usize,
    level: usize,
}

/// Builds the towers of one state after another. A tower keeps its column for as long as it stands.
struct Builder<'a> {
    facts: &'a Facts,
    blocks: &'a IndexSet<String>,
    bases: &'a IndexSet<String>,
    /// For each block, the fluent that last put it on something.
    fluents: Vec<usize>,
    /// By base and lowest block, in the last state.
    columns: HashMap<(usize, usize), usize>,
}

/// The lowest block first, with columns that start at 0.
type Tower = Vec<Position>;

impl Builder<'_> {
    fn towers(&mut self, state: usize) -> Vec<Tower> {
        let nothing = self.bases.len();
        let mut above = vec![Vec::new(); self.blocks.len()];
        let mut lowest = Vec::new();
        let mut is_supported = vec![false; self.blocks.len()];
        for fact in self.facts.in_state(state) {
            let Some(block) = self.blocks.get_index_of(fact.get(Role::Top)) else { continue };
            let position = |base| Position { block, fluent: fact.fluent, base, column: 0, level: 0 };
            match self.blocks.get_index_of(fact.get(Role::Below)) {
                Some(below) => above[below].push(position(nothing)),
                None => lowest.push(position(self.bases.get_index_of(fact.get(Role::Below)).unwrap_or(nothing))),
            }
            is_supported[block] = true;
            self.fluents[block] = fact.fluent;
        }
        let loose = |block: usize| Position { block, fluent: self.fluents[block], base: nothing, column: 0, level: 0 };
        lowest.extend(is_supported.iter().positions(|is_supported| !is_supported).map(loose));
        let mut towers = lowest.into_iter().map(|lowest| tower(lowest, &mut above)).collect_vec();
        // What is left stands in a circle, so its tower has one block twice.
        while let Some(block) = above.iter().position(|blocks| !blocks.is_empty()) {
            towers.push(tower(loose(block), &mut above));
        }
        towers
    }

    fn positions(&mut self, state: usize) -> Vec<Position> {
        let towers = self.towers(state);
        let before = std::mem::take(&mut self.columns);
        let key = |tower: &Tower| (tower[0].base, tower[0].block);
        let mut taken = IndexSet::new();
        let mut positions = Vec::new();
        for tower in towers.into_iter().sorted_by_key(|tower| (!before.contains_key(&key(tower)), key(tower))) {
            let base = tower[0].base;
            let width = tower.iter().map(|position| position.column + 1).max().unwrap_or(1);
            let is_free = |&first: &usize| (first..first + width).all(|column| !taken.contains(&(base, column)));
            let first = before.get(&key(&tower)).copied().into_iter().chain(0..).find(is_free).unwrap_or_default();
            taken.extend((first..first + width).map(|column| (base, column)));
            self.columns.insert(key(&tower), first);
            positions
                .extend(tower.into_iter().map(|position| Position { column: first + position.column, ..position }));
        }
        positions
    }
}

/// Takes from `above` all that stands on `lowest`. Several blocks on one stand side by side.
fn tower(lowest: Position, above: &mut [Vec<Position>]) -> Tower {
    let mut tower = Vec::new();
    let mut pending = vec![lowest];
    let mut column = 0;
    while let Some(position) = pending.pop() {
        tower.push(Position { column, base: lowest.base, ..position });
        let on_it = std::mem::take(&mut above[position.block]);
        column += usize::from(on_it.is_empty());
        pending.extend(on_it.into_iter().rev().map(|higher| Position { level: position.level + 1, ..higher }));
    }
    tower
}

impl Stacks {
    pub fn new(facts: &Facts) -> Self {
        let blocks = facts.sorted_fillers(Role::Top);
        let names: IndexSet<_> = facts.fillers(Role::Below).difference(&blocks).cloned().collect();
        let fluents = facts.fluents_of(&blocks, Role::Top);
        let mut builder = Builder { facts, blocks: &blocks, bases: &names, fluents, columns: HashMap::new() };
        let positions = (0..facts.holding.len()).map(|state| builder.positions(state)).collect_vec();
        let mut bases = names.into_iter().map(|name| Base { name, columns: 1 }).collect_vec();
        bases.push(Base { name: String::new(), columns: 0 });
        let mut levels = 1;
        for position in positions.iter().flatten() {
            bases[position.base].columns = bases[position.base].columns.max(position.column + 1);
            levels = levels.max(position.level + 1);
        }
        bases.pop_if(|nothing| nothing.columns == 0);
        Self { block_width: piece_width(blocks.iter()), blocks, bases, positions, levels }
    }

    fn column_width(&self) -> f64 {
        self.block_width + GAP
    }

    /// The left end and the width of each base.
    fn extents(&self) -> impl Iterator<Item = (f64, f64)> {
        self.bases.iter().scan(MARGIN, |left, base| {
            let width = (base.columns as f64 * self.column_width()).max(text_width(&base.name, FONT_SIZE) + GAP);
            Some((std::mem::replace(left, *left + width + GAP), width))
        })
    }

    fn floor(&self) -> f64 {
        MARGIN + self.levels as f64 * BLOCK_HEIGHT
    }
}

impl Board for Stacks {
    fn kind(&self) -> &'static str {
        "stacks"
    }

    fn size(&self) -> (f64, f64) {
        let right = self.extents().last().map_or(0.0, |(left, width)| left + width);
        (right + MARGIN, self.floor() + BASE_HEIGHT)
    }

    fn scenery(&self) -> Vec<Element> {
        let base = |(base, (left, width)): (&Base, (f64, f64))| {
            let slab = Element::rect(left, self.floor() + 1.0, width, 5.0).with("rx", "2");
            let name = Element::centred_text(&base.name, left + width / 2.0, self.floor() + 17.0, FONT_SIZE - 1.0);
            [faint(slab, if base.name.is_empty() { 0.25 } else { 0.5 }), faint(name, 0.75)]
        };
        self.bases.iter().zip(self.extents()).flat_map(base).collect()
    }

    fn piece(&self, label: &str) -> Vec<Element> {
        tile(
            label,
            self.block_width,
            BLOCK_HEIGHT - 2.0,
            FONT_SIZE,
            self.blocks.get_index_of(label).unwrap_or_default(),
        )
    }

    fn placements(&self, state: usize) -> Vec<Placement<'_>> {
        let extents = self.extents().collect_vec();
        let placement = |position: &Position| {
            let (left, width) = extents[position.base];
            Placement {
                label: &self.blocks[position.block],
                x: left + (position.column as f64 + 0.5) * width / self.bases[position.base].columns as f64,
                y: self.floor() - (position.level as f64 + 0.5) * BLOCK_HEIGHT,
                scale: 1.0,
                fluent: position.fluent,
            }
        };
        self.positions[state].iter().map(placement).collect()
    }

    fn lines(&self, state: usize) -> Vec<String> {
        let positions = &self.positions[state];
        let cells: HashMap<_, _> = positions
            .iter()
            .map(|position| ((position.base, position.column, position.level), position.block))
            .collect();
        let block_width = self.blocks.iter().map(|block| block.width()).max().unwrap_or(1);
        let width = |base: &Base| (base.columns * (block_width + 3) - 1).max(base.name.width());
        let across = |text: &dyn Fn(usize, &Base) -> String| {
            self.bases.iter().enumerate().map(|(number, base)| centred(&text(number, base), width(base))).join("  ")
        };
        let level = |level: usize| {
            across(&|number, base| {
                let cell = |column| match cells.get(&(number, column, level)) {
                    Some(&block) => format!("[{}]", centred(&self.blocks[block], block_width)),
                    None => " ".repeat(block_width + 2),
                };
                (0..base.columns).map(cell).join(" ")
            })
        };
        let levels = positions.iter().map(|position| position.level + 1).max().unwrap_or(0);
        let names = Some(across(&|_, base| base.name.clone())).filter(|names| !names.trim().is_empty());
        (0..levels).rev().map(level).chain([across(&|_, base| "─".repeat(width(base)))]).chain(names).collect()
    }
}
