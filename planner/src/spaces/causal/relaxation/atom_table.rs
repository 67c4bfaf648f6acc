//! The atoms of the STRIPS task: one for each value of a fluent or a rigid constant, but one in all if it has two values.

use std::ops::Range;

use actlang_lang::theories::causal::Constant;

use crate::search::heuristics::Literal;
use crate::spaces::causal::Atom;

pub struct AtomTable {
    /// By constant. An action has none.
    ranges: Vec<Range<usize>>,
    has_two_values: Vec<bool>,
}

impl AtomTable {
    pub fn new(constants: &[Constant]) -> Self {
        let mut table = Self { ranges: Vec::new(), has_two_values: Vec::new() };
        for constant in constants {
            let values = if constant.kind.is_action() { 0 } else { constant.domain.iter().count() };
            table.ranges.push(table.len()..table.len() + if values == 2 { 1 } else { values });
            table.has_two_values.push(values == 2);
        }
        table
    }

    pub fn len(&self) -> usize {
        self.ranges.last().map_or(0, |range| range.end)
    }

    pub fn atoms_of(&self, constant: usize) -> Range<usize> {
        self.ranges[constant].clone()
    }

    pub fn literal(&self, Atom { constant, value }: Atom) -> Literal {
        let first = self.ranges[constant].start;
        if self.has_two_values[constant] { Literal::new(first, value == 1) } else { Literal::new(first + value, true) }
    }

    /// What it means that this one of the table's atoms is true.
    pub fn atom(&self, atom: usize) -> Atom {
        let constant = self.ranges.partition_point(|range| range.end <= atom);
        Atom { constant, value: if self.has_two_values[constant] { 1 } else { atom - self.ranges[constant].start } }
    }

    /// Nothing for an atom that comes after those of the table.
    pub fn constant_of(&self, literal: Literal) -> Option<usize> {
        (literal.atom() < self.len()).then(|| self.ranges.partition_point(|range| range.end <= literal.atom()))
    }

    /// Whether a `literal` about the constant of `atom` holds where `atom` does.
    pub fn entails(&self, atom: Atom, literal: Literal) -> bool {
        let holding = self.literal(atom);
        if holding.atom() == literal.atom() { holding == literal } else { !literal.value() }
    }

    /// Makes `bits` the state with these `values`.
    pub fn write(&self, values: impl Iterator<Item = Atom>, bits: &mut Vec<u64>) {
        bits.clear();
        bits.resize(self.len().div_ceil(64).max(1), 0);
        for literal in values.map(|atom| self.literal(atom)) {
            bits[literal.atom() / 64] |= u64::from(literal.value()) << (literal.atom() % 64);
        }
    }
}
