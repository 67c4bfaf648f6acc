//! Logical combinations of equations, inequalities and ranges. A disjunction waits until one part is left.

use std::rc::Rc;

use super::linear::Relation;
use super::matching::Match;
use super::value_set::ValueSet;
use super::{Change, Task, Watcher};
use crate::prolog::fault::Evaluation;
use crate::prolog::heap::{Cell, Heap};

pub enum Formula {
    Same(Cell, Cell),
    /// The second is no instance of the first, which may be schematic.
    Distinct(Cell, Cell),
    Compare(Relation, Cell, Cell),
    In(Cell, ValueSet),
    NotIn(Cell, ValueSet),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    /// The parts of a disjunction of equations, which are worth trying out one by one.
    fn cases(&self) -> Option<&[Self]> {
        let Self::Any(parts) = self else { return None };
        parts.iter().all(|part| matches!(part, Self::Same(..))).then_some(parts)
    }

    fn terms(&self) -> Vec<Cell> {
        match *self {
            Self::Same(left, right) | Self::Distinct(left, right) | Self::Compare(_, left, right) => vec![left, right],
            Self::In(term, _) | Self::NotIn(term, _) => vec![term],
            Self::All(ref parts) | Self::Any(ref parts) => parts.iter().flat_map(Self::terms).collect(),
        }
    }
}

impl Heap<'_> {
    pub fn post(&mut self, formula: Formula) -> Evaluation<bool> {
        if let Some(truth) = self.truth(&formula)? {
            return Ok(truth);
        }
        if !self.enforce(&formula)? {
            return Ok(false);
        }
        if let Some(truth) = self.truth(&formula)? {
            return Ok(truth);
        }
        let terms = self.list(&formula.terms(), Cell::NIL);
        let variables = self.variables_in(terms)?;
        // A formula that comes again adds nothing, so that a loop which posts it does not slow down.
        let least_watched =
            variables.iter().map(|&variable| self.constraints.watchers_of(variable)).min_by_key(|all| all.len());
        for watcher in least_watched.unwrap_or_default().to_vec() {
            if let Watcher::Formula(number) = watcher
                && let Some(known) = self.constraints.formulas[number].clone()
            {
                if self.is_repetition(&known, &formula)? {
                    return Ok(true);
                }
                self.constraints.agenda.extend(known.cases().map(|_| Task::Revise(watcher)));
            }
        }
        let watcher = Watcher::Formula(self.constraints.formulas.len());
        variables.into_iter().for_each(|variable| self.watch_variable(variable, watcher));
        self.constraints.formulas.push(Some(Rc::new(formula)));
        self.record(Change::NewFormula);
        // It was not yet watching when it narrowed its own variables.
        self.constraints.agenda.push_back(Task::Revise(watcher));
        Ok(true)
    }

    pub(super) fn revise_formula(&mut self, number: usize) -> Evaluation<bool> {
        let Some(formula) = self.constraints.formulas[number].clone() else { return Ok(true) };
        match self.truth(&formula)? {
            None => Ok(self.enforce(&formula)? && self.probe(&formula)?),
            Some(false) => Ok(false),
            Some(true) => {
                self.constraints.formulas[number] = None;
                self.record(Change::Entailed(number, formula));
                Ok(true)
            }
        }
    }

    fn is_repetition(&mut self, known: &Formula, new: &Formula) -> Evaluation<bool> {
        self.spend(1)?;
        Ok(match (known, new) {
            (&Formula::Same(a, b), &Formula::Same(c, d)) | (&Formula::Distinct(a, b), &Formula::Distinct(c, d)) => {
                self.are_identical([a, b], [c, d])?
            }
            (&Formula::Compare(one, a, b), &Formula::Compare(other, c, d)) => {
                one == other && self.are_identical([a, b], [c, d])?
            }
            (Formula::All(old), Formula::All(new)) | (Formula::Any(old), Formula::Any(new)) => {
                old.len() == new.len()
                    && self.for_all(old.iter().zip(new), |heap, (old, new)| heap.is_repetition(old, new))?
            }
            _ => false,
        })
    }

    fn are_identical(&mut self, some: [Cell; 2], others: [Cell; 2]) -> Evaluation<bool> {
        self.for_all(some.into_iter().zip(others), |heap, (one, other)| {
            Ok(heap.matches(one, other)? == Match::Always && heap.matches(other, one)? == Match::Always)
        })
    }

    /// Tries out the cases of a disjunction of equations. Domains alone do not show that
    /// `wumpus(X, Y)` is not `wumpus(2, 2)`.
    fn probe(&mut self, formula: &Formula) -> Evaluation<bool> {
        let Some(cases) = formula.cases().filter(|_| !self.constraints.is_probing) else { return Ok(true) };
        self.constraints.is_probing = true;
        let mut possible = Vec::new();
        for case in cases {
            if possible.len() < 2 && self.is_possible(|heap| heap.enforce(case))? {
                possible.push(case);
            }
        }
        self.constraints.is_probing = false;
        if let [only] = possible[..] { self.enforce(only) } else { Ok(!possible.is_empty()) }
    }

    /// Nothing if it is not yet decided.
    pub(super) fn truth(&mut self, formula: &Formula) -> Evaluation<Option<bool>> {
        Ok(match *formula {
            Formula::Same(left, right) => self.matches(left, right)?.truth(),
            Formula::Distinct(left, right) => self.matches(left, right)?.truth().map(|same| !same),
            Formula::Compare(relation, left, right) => self.relation_truth(relation, left, right)?,
            Formula::In(term, ref domain) => self.membership(term, domain),
            Formula::NotIn(term, ref domain) => self.membership(term, domain).map(|is_in| !is_in),
            Formula::All(ref parts) | Formula::Any(ref parts) => {
                let decisive = matches!(formula, Formula::Any(_));
                let mut truth = Some(!decisive);
                for part in parts {
                    match self.truth(part)? {
                        Some(of_part) if of_part == decisive => return Ok(Some(decisive)),
                        of_part => truth = truth.and(of_part),
                    }
                }
                truth
            }
        })
    }

    fn membership(&self, term: Cell, domain: &ValueSet) -> Option<bool> {
        let term = self.resolve(term);
        let Cell::Reference(_) = term else { return Some(domain.contains(term)) };
        let current = self.domain(term)?;
        let common = current.intersection(domain);
        if common.is_empty() { Some(false) } else { (common == **current).then_some(true) }
    }

    /// Draws the consequences that it can; a formula that is false need not fail here.
    fn enforce(&mut self, formula: &Formula) -> Evaluation<bool> {
        match *formula {
            Formula::Same(left, right) => self.unify(self.resolve(left), self.resolve(right)),
            Formula::Distinct(left, right) => match self.matches(left, right)? {
                Match::If(variable, value) => self.remove_values(variable, &ValueSet::of(value)),
                found => Ok(found != Match::Always),
            },
            Formula::Compare(relation, left, right) => self.enforce_relation(relation, left, right),
            Formula::In(term, ref domain) => self.narrow(term, domain),
            Formula::NotIn(term, ref domain) => self.remove_values(self.resolve(term), domain),
            Formula::All(ref parts) => self.for_all(parts, Self::enforce),
            Formula::Any(ref parts) => {
                let mut open = None;
                for part in parts {
                    if self.truth(part)? != Some(false) && open.replace(part).is_some() {
                        return Ok(true);
                    }
                }
                open.map_or(Ok(false), |only| self.enforce(only))
            }
        }
    }

    /// Without a domain, the variable could be any term, so there is nothing to take them from.
    fn remove_values(&mut self, variable: Cell, values: &ValueSet) -> Evaluation<bool> {
        let rest = self.domain(variable).map(|domain| domain.without(values));
        rest.map_or(Ok(true), |rest| self.narrow(variable, &rest))
    }

    /// Stops at the first item that fails.
    pub fn for_all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut act: impl FnMut(&mut Self, T) -> Evaluation<bool>,
    ) -> Evaluation<bool> {
        for item in items {
            if !act(self, item)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
