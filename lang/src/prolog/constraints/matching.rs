//! Compares terms without binding anything. One of the two may be a schema: a term with universal variables, which
//! stand for all values.

use super::Watcher;
use crate::prolog::fault::{Evaluation, Limit};
use crate::prolog::heap::{Cell, Heap};
use crate::prolog::terms::Term;

/// The universal variables of a schema are constants, numbered from here. No stored term has so many.
const FIRST_UNIVERSAL: usize = 1 << 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Match {
    Never,
    Always,
    /// Exactly if the variable has this value.
    If(Cell, Term),
    Maybe,
}

impl Match {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Never, _) | (_, Self::Never) => Self::Never,
            (Self::Always, only) | (only, Self::Always) => only,
            (Self::If(one, _), Self::If(same, _)) if one == same => {
                if self == other {
                    self
                } else {
                    Self::Never
                }
            }
            _ => Self::Maybe,
        }
    }

    pub fn truth(self) -> Option<bool> {
        match self {
            Self::Never => Some(false),
            Self::Always => Some(true),
            _ => None,
        }
    }
}

impl Heap<'_> {
    /// Whether `term` is `schema`, for some values of the schema's universal variables.
    #[inline]
    pub fn matches(&mut self, schema: Cell, term: Cell) -> Evaluation<Match> {
        let schema = self.resolve(schema);
        let term = self.resolve(term);
        match (self.functor(schema), self.functor(term)) {
            (Some(one), Some(other)) if one != other => Ok(Match::Never),
            _ => self.match_nested(schema, term, Some(&mut Vec::new()), 0),
        }
    }

    /// `values` has those of the universal variables met so far; it is absent if `left` is no schema.
    fn match_nested(
        &mut self,
        left: Cell,
        right: Cell,
        mut values: Option<&mut Vec<(usize, Cell)>>,
        depth: usize,
    ) -> Evaluation<Match> {
        if let (Cell::Ground(Term::Variable(universal)), Some(values)) = (left, values.as_deref_mut()) {
            if let Some(&(_, earlier)) = values.iter().find(|(known, _)| *known == universal) {
                return self.match_nested(earlier, right, None, depth);
            }
            values.push((universal, right));
            return Ok(Match::Always);
        }
        Ok(match (left, right) {
            _ if left == right => Match::Always,
            (Cell::Ground(_), Cell::Ground(_)) => Match::Never,
            (Cell::Reference(_), Cell::Reference(_)) => match (self.domain(left), self.domain(right)) {
                (Some(one), Some(other)) if one.intersection(other).is_empty() => Match::Never,
                _ => Match::Maybe,
            },
            (variable @ Cell::Reference(_), value) | (value, variable @ Cell::Reference(_)) => match value {
                _ if self.domain(variable).is_some_and(|domain| !domain.contains(value)) => Match::Never,
                Cell::Ground(value) => Match::If(variable, value),
                _ => Match::Maybe,
            },
            _ if self.functor(left) != self.functor(right) => Match::Never,
            _ if depth > Limit::TERM_DEPTH => return Err(Limit::TermDepth.into()),
            _ => {
                self.spend(1)?;
                let mut all = Match::Always;
                for index in 0..self.functor(left).map_or(0, |(_, arity)| arity) {
                    let (left, right) = (self.argument(left, index), self.argument(right, index));
                    all = all.and(self.match_nested(left, right, values.as_deref_mut(), depth + 1)?);
                    if all == Match::Never {
                        break;
                    }
                }
                all
            }
        })
    }

    /// Like [`Self::matches`], but tries it out, so that all constraints have their say.
    pub fn may_match(&mut self, schema: Cell, term: Cell) -> Evaluation<bool> {
        if let Some(truth) = self.matches(schema, term)?.truth() {
            return Ok(truth);
        }
        self.is_possible(|heap| {
            let instance = heap.instance(schema)?;
            heap.unify(instance, heap.resolve(term))
        })
    }

    /// `term` as a schema: its variables are universal, but for any domain variables that it keeps.
    pub fn schema(&mut self, term: Cell, keeps_domain_variables: bool) -> Evaluation<Cell> {
        let (stored, _) = self.store(self.resolve(term))?;
        let environment = self.cells.len();
        for (number, address) in self.stored_variables().into_iter().enumerate() {
            let is_in_formula = |watcher: &Watcher| matches!(watcher, Watcher::Formula(_));
            let is_domain_variable = self.constraints.domains.contains_key(&address)
                || self.constraints.watchers_of(address).iter().any(is_in_formula);
            let universal = Cell::Ground(Term::Variable(FIRST_UNIVERSAL + number));
            self.cells.push(if keeps_domain_variables && is_domain_variable {
                Cell::Reference(address)
            } else {
                universal
            });
        }
        Ok(self.build(stored, environment))
    }

    /// `schema` with a new variable for each occurrence of a universal one.
    pub fn instance(&mut self, schema: Cell) -> Evaluation<Cell> {
        let (term, _) = self.store(self.resolve(schema))?;
        Ok(self.instantiate(term, &self.stored_variables()))
    }

    fn instantiate(&mut self, term: Term, variables: &[usize]) -> Cell {
        match term {
            Term::Variable(number) => {
                Cell::Reference(variables.get(number).copied().unwrap_or_else(|| self.variables(1)))
            }
            Term::Compound(id) if !self.terms.is_ground(term) => {
                let (items, rest) = self.terms.items(term);
                let (name, arguments) = self.terms.parts(id);
                let parts = if items.is_empty() { arguments.to_vec() } else { items };
                let parts: Vec<_> = parts.into_iter().map(|part| self.instantiate(part, variables)).collect();
                if rest == term {
                    return self.structure(name, &parts);
                }
                let rest = self.instantiate(rest, variables);
                self.list(&parts, rest)
            }
            _ => Cell::Ground(term),
        }
    }

    /// The stored form of a term without variables of either kind.
    pub fn as_ground(&mut self, cell: Cell) -> Evaluation<Option<Term>> {
        let (term, _) = self.store(self.resolve(cell))?;
        Ok(self.terms.is_ground(term).then_some(term))
    }
}
