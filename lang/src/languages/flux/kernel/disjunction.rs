//! `or_holds` (rules 9 to 18).

use std::rc::Rc;

use super::state::Fact;
use super::store::Change;
use crate::prolog::extension::{Cell, Evaluation, Formula, Heap, Match};

/// Formula (18): one of the fluents holds, or one of the pairs is equal.
#[derive(Clone, Default)]
pub struct Disjunction {
    pub fluents: Vec<Cell>,
    pub equations: Vec<(Cell, Cell)>,
}

impl Disjunction {
    pub fn of(fluents: Vec<Cell>) -> Rc<Self> {
        Rc::new(Self { fluents, equations: Vec::new() })
    }

    fn len(&self) -> usize {
        self.fluents.len() + self.equations.len()
    }
}

impl Heap<'_> {
    pub(super) fn or_holds(&mut self, disjunction: &Disjunction, listed: &[Cell], end: Cell) -> Evaluation<bool> {
        let tail = self.tail_of(end);
        let Some(passed) = self.pass(disjunction, listed)? else { return Ok(true) };
        let Some(rest) = self.simplify(&passed, tail)? else { return Ok(true) };
        let Cell::Reference(address) = end else { return self.post_equations(&rest) };
        if rest.fluents.is_empty() {
            return self.post_equations(&rest);
        }
        // A percept that comes again adds nothing, so that the cost of an action does not grow.
        for known in tail.map(|tail| self.kernel().tails[tail].disjunctions.clone()).unwrap_or_default() {
            if self.subsumes(&known, &rest)? {
                return Ok(true);
            }
        }
        let tail = self.tail_at(address);
        let rest = Rc::new(rest);
        if rest.len() == 1 {
            self.revise_later(tail);
        }
        self.add_disjunction(tail, rest.clone())?;
        self.carry(tail, &Fact::OneOf(rest))?;
        Ok(true)
    }

    pub(super) fn add_disjunction(&mut self, tail: usize, disjunction: Rc<Disjunction>) -> Evaluation<()> {
        let sides = disjunction.equations.iter().flat_map(|&(left, right)| [left, right]);
        for term in disjunction.fluents.iter().copied().chain(sides) {
            self.revise_on_change(term, tail)?;
        }
        self.change(|store| {
            store.tails[tail].disjunctions.push(disjunction);
            Change::NewDisjunction { tail }
        });
        Ok(())
    }

    /// Puts `new`, if any, in place of the disjunction at `index`; the earlier ones keep their places.
    fn replace_disjunction(&mut self, tail: usize, index: usize, new: Option<Disjunction>) -> Evaluation<()> {
        self.change(|store| {
            let old = store.tails[tail].disjunctions.remove(index);
            Change::RemovedDisjunction { tail, index, old }
        });
        new.map_or(Ok(()), |new| self.add_disjunction(tail, Rc::new(new)))
    }

    /// Proposition 4: what the disjunction says of the state after `listed`. Nothing if one of those satisfies it.
    fn pass(&mut self, disjunction: &Disjunction, listed: &[Cell]) -> Evaluation<Option<Disjunction>> {
        let mut passed = disjunction.clone();
        self.spend(disjunction.fluents.len() * listed.len())?;
        for &fluent in &disjunction.fluents {
            for &other in listed {
                match self.matches(fluent, other)? {
                    Match::Always => return Ok(None),
                    Match::Never => {}
                    _ => passed.equations.push((fluent, other)),
                }
            }
        }
        Ok(Some(passed))
    }

    pub(super) fn pass_disjunctions(&mut self, tail: usize, listed: &[Cell]) -> Evaluation<bool> {
        for (index, old) in self.kernel().tails[tail].disjunctions.clone().iter().enumerate().rev() {
            let passed = self.pass(old, listed)?;
            if passed.as_ref().is_none_or(|passed| passed.len() > old.len()) {
                self.replace_disjunction(tail, index, passed)?;
            }
        }
        self.revise_later(tail);
        Ok(true)
    }

    /// Rules 12 to 15: without the parts that are false. Nothing if one is true.
    pub(super) fn simplify(
        &mut self,
        disjunction: &Disjunction,
        tail: Option<usize>,
    ) -> Evaluation<Option<Disjunction>> {
        let mut rest = Disjunction::default();
        for &(left, right) in &disjunction.equations {
            match self.matches(left, right)? {
                Match::Always => return Ok(None),
                Match::Never => {}
                _ => rest.equations.push((left, right)),
            }
        }
        for &fluent in &disjunction.fluents {
            if !tail.map_or(Ok(false), |tail| self.lacks(tail, fluent))? && !self.is_among(fluent, &rest.fluents)? {
                rest.fluents.push(fluent);
            }
        }
        Ok(Some(rest))
    }

    pub(super) fn revise_disjunctions(&mut self, tail: usize) -> Evaluation<bool> {
        for (index, old) in self.kernel().tails[tail].disjunctions.clone().iter().enumerate().rev() {
            // If the tail is bound, that is still to be followed, and brings it here again.
            let variable = self.kernel().tails[tail].variable;
            let Some(end) = variable.map(Cell::Reference).filter(|&end| self.resolve(end) == end) else { break };
            let alive = match self.simplify(old, Some(tail))? {
                Some(rest) if rest.fluents.is_empty() => self.post_equations(&rest)?,
                // Rule 9.
                Some(rest) if rest.len() == 1 => {
                    let further = Cell::Reference(self.variables(1));
                    let list = self.list(&rest.fluents, further);
                    self.unify(end, list)?
                }
                Some(rest) if rest.len() == old.len() => continue,
                rest => {
                    self.replace_disjunction(tail, index, rest)?;
                    continue;
                }
            };
            if !alive {
                return Ok(false);
            }
            self.replace_disjunction(tail, index, None)?;
        }
        Ok(true)
    }

    /// Rules 10 and 11.
    fn post_equations(&mut self, disjunction: &Disjunction) -> Evaluation<bool> {
        self.post(Formula::Any(disjunction.equations.iter().map(|&(left, right)| Formula::Same(left, right)).collect()))
    }

    /// Whether each part of `strong` is a part of `weak`.
    pub(super) fn subsumes(&mut self, strong: &Disjunction, weak: &Disjunction) -> Evaluation<bool> {
        let lacks_equation = |heap: &mut Self, (left, right): (Cell, Cell)| {
            heap.for_all(&weak.equations, |heap, &(weak_left, weak_right)| {
                Ok(heap.matches(weak_left, left)? != Match::Always || heap.matches(weak_right, right)? != Match::Always)
            })
        };
        Ok(self.for_all(&strong.fluents, |heap, &fluent| heap.is_among(fluent, &weak.fluents))?
            && self.for_all(&strong.equations, |heap, &equation| Ok(!lacks_equation(heap, equation)?))?)
    }

    pub(super) fn is_among(&mut self, fluent: Cell, fluents: &[Cell]) -> Evaluation<bool> {
        Ok(!self.for_all(fluents, |heap, &other| Ok(heap.matches(other, fluent)? != Match::Always))?)
    }
}
