//! The values that a variable may take: integers and atoms.

use std::rc::Rc;

use itertools::Itertools;

use super::Change;
use crate::prolog::fault::Evaluation;
use crate::prolog::heap::{Cell, Heap};
use crate::prolog::terms::{Symbol, Term, Terms};

/// The least and the greatest 64-bit integer stand for no bound.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ValueSet {
    /// Ascending, with gaps between them.
    ranges: Vec<(i64, i64)>,
    atoms: Vec<Symbol>,
}

impl ValueSet {
    pub fn new(mut ranges: Vec<(i64, i64)>, atoms: Vec<Symbol>) -> Self {
        ranges.retain(|(low, high)| low <= high);
        ranges.sort_unstable();
        let joined = ranges.into_iter().coalesce(|range, next| {
            if next.0 <= range.1.saturating_add(1) { Ok((range.0, range.1.max(next.1))) } else { Err((range, next)) }
        });
        Self { ranges: joined.collect(), atoms: atoms.into_iter().unique().collect() }
    }

    pub fn range(low: i64, high: i64) -> Self {
        Self::new(vec![(low, high)], Vec::new())
    }

    pub fn integers() -> Self {
        Self::range(i64::MIN, i64::MAX)
    }

    pub fn of(value: Term) -> Self {
        match value {
            Term::Integer(number) => Self::range(number, number),
            Term::Atom(atom) => Self::new(Vec::new(), vec![atom]),
            _ => Self::default(),
        }
    }

    pub fn contains(&self, value: Cell) -> bool {
        match value {
            Cell::Ground(Term::Integer(number)) => {
                self.ranges.iter().any(|&(low, high)| (low..=high).contains(&number))
            }
            Cell::Ground(Term::Atom(atom)) => self.atoms.contains(&atom),
            _ => false,
        }
    }

    pub fn has_atoms(&self) -> bool {
        !self.atoms.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty() && self.atoms.is_empty()
    }

    /// Of its integers.
    pub fn bounds(&self) -> (Option<i64>, Option<i64>) {
        let low = self.ranges.first().map(|first| first.0).filter(|&low| low != i64::MIN);
        (low, self.ranges.last().map(|last| last.1).filter(|&high| high != i64::MAX))
    }

    /// Nothing if it is endless.
    pub fn size(&self) -> Option<u64> {
        let integers = self.ranges.iter().map(|&(low, high)| high.abs_diff(low).saturating_add(1));
        (self.ranges.is_empty() || matches!(self.bounds(), (Some(_), Some(_))))
            .then(|| integers.fold(self.atoms.len() as u64, u64::saturating_add))
    }

    pub fn first(&self) -> Option<Term> {
        self.ranges.first().map(|first| Term::Integer(first.0)).or(self.atoms.first().copied().map(Term::Atom))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let overlaps = self.ranges.iter().cartesian_product(&other.ranges);
        let ranges = overlaps.map(|(one, other)| (one.0.max(other.0), one.1.min(other.1)));
        Self {
            ranges: ranges.filter(|(low, high)| low <= high).collect(),
            atoms: self.atoms.iter().copied().filter(|atom| other.atoms.contains(atom)).collect(),
        }
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut gaps = Vec::new();
        let mut start = Some(i64::MIN);
        for &(low, high) in &other.ranges {
            gaps.extend(start.zip(low.checked_sub(1)));
            start = high.checked_add(1);
        }
        gaps.extend(start.map(|start| (start, i64::MAX)));
        let atoms = self.atoms.iter().copied().filter(|atom| !other.atoms.contains(atom));
        self.intersection(&Self::new(gaps, atoms.collect()))
    }

    pub fn text(&self, terms: &Terms) -> String {
        let range = |&(low, high): &(i64, i64)| match (low, high) {
            (i64::MIN, i64::MAX) => "inf..sup".to_owned(),
            (i64::MIN, _) => format!("inf..{high}"),
            (_, i64::MAX) => format!("{low}..sup"),
            _ if low == high => low.to_string(),
            _ => format!("{low}..{high}"),
        };
        let mut parts =
            self.ranges.iter().map(range).chain(self.atoms.iter().map(|&atom| terms.compact(Term::Atom(atom))));
        if self.atoms.is_empty() { parts.join("\\/") } else { format!("[{}]", parts.join(",")) }
    }
}

impl Heap<'_> {
    pub(super) fn domain(&self, cell: Cell) -> Option<&Rc<ValueSet>> {
        if let Cell::Reference(address) = cell { self.constraints.domains.get(&address) } else { None }
    }

    /// Keeps `cell` within `allowed`, and binds it when one value is left.
    pub(super) fn narrow(&mut self, cell: Cell, allowed: &ValueSet) -> Evaluation<bool> {
        let cell = self.resolve(cell);
        let Cell::Reference(address) = cell else { return Ok(allowed.contains(cell)) };
        let old = self.domain(cell).cloned();
        self.spend(old.as_ref().map_or(1, |old| old.ranges.len() * allowed.ranges.len()))?;
        let new = old.as_ref().map_or_else(|| allowed.clone(), |old| old.intersection(allowed));
        match (new.first(), new.size()) {
            (None, _) => return Ok(false),
            (Some(only), Some(1)) => return self.unify(cell, Cell::Ground(only)),
            _ if old.as_deref() == Some(&new) => {}
            _ => {
                self.constraints.domains.insert(address, Rc::new(new));
                self.constraints.mark(address);
                self.constraints.alert(address);
                self.record(Change::Domain(address, old));
            }
        }
        Ok(true)
    }
}
