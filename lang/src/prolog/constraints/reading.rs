//! Terms such as `X #< 4 #\/ X :: [7..9]` to formulas.

use super::formula::Formula;
use super::linear::{Relation, is_operation};
use super::value_set::ValueSet;
use crate::prolog::builtins::proper_list;
use crate::prolog::fault::{Evaluation, Limit};
use crate::prolog::heap::{Cell, Heap};
use crate::prolog::terms::{Symbol, Term};

/// A conjunction or a disjunction, with no other of its kind directly in it.
fn join(needs_all: bool, parts: Vec<Formula>) -> Formula {
    let flat = parts.into_iter().flat_map(|part| match (part, needs_all) {
        (Formula::All(inner), true) | (Formula::Any(inner), false) => inner,
        (other, _) => vec![other],
    });
    if needs_all { Formula::All(flat.collect()) } else { Formula::Any(flat.collect()) }
}

impl Heap<'_> {
    /// The formula that says that the resolved `term` is as true as `holds`.
    pub(super) fn formula(&mut self, term: Cell, holds: bool, depth: usize) -> Evaluation<Formula> {
        // Equivalences read their sides twice and so multiply; these cells make the limit on memory see that.
        let cells = self.variables(size_of::<Formula>() / size_of::<Cell>());
        self.spend(self.cells.len() - cells)?;
        if depth > Limit::TERM_DEPTH {
            return Err(Limit::TermDepth.into());
        }
        let (name, left, right) = match (term, self.signature(term)) {
            (Cell::Reference(_) | Cell::Ground(Term::Integer(0 | 1)), _) => {
                return Ok(Formula::Same(term, Cell::integer(holds.into())));
            }
            (_, Some(("#\\", 1))) => return self.formula(self.argument(term, 0), !holds, depth + 1),
            (_, Some((name, 2))) => (name.to_owned(), self.argument(term, 0), self.argument(term, 1)),
            _ => return Err(self.expected("a constraint", term)),
        };
        let mut sides = |first, second| {
            Evaluation::Ok(vec![self.formula(left, first, depth + 1)?, self.formula(right, second, depth + 1)?])
        };
        match &*name {
            "#/\\" => Ok(join(holds, sides(holds, holds)?)),
            "#\\/" => Ok(join(!holds, sides(holds, holds)?)),
            "#==>" | "#=>" => Ok(join(!holds, sides(!holds, holds)?)),
            "#<==>" | "#<=>" => {
                Ok(Formula::Any(vec![Formula::All(sides(true, holds)?), Formula::All(sides(false, !holds)?)]))
            }
            "#=" | "#\\=" | "#<" | "#>=" | "#>" | "#=<" | "#<=" => {
                let relation = match &*name {
                    "#=" | "#\\=" => self.equation(holds == (name == "#="), left, right),
                    "#<" | "#>=" if holds == (name == "#<") => self.comparison(Relation::Less, left, right),
                    "#<" | "#>=" => self.comparison(Relation::AtMost, right, left),
                    _ if holds == (name == "#>") => self.comparison(Relation::Less, right, left),
                    _ => self.comparison(Relation::AtMost, left, right),
                }?;
                // A relation is also false where a side has no value.
                let may_lack_value = !holds && matches!(relation, Formula::Compare(..));
                let undefined = if may_lack_value { self.undefined([left, right]) } else { Vec::new() };
                Ok(if undefined.is_empty() {
                    relation
                } else {
                    Formula::Any([relation].into_iter().chain(undefined).collect())
                })
            }
            "in" | "ins" | "::" => {
                let domain = self.read_domain(right)?;
                let is_list = left == Cell::NIL || self.split(left).is_some();
                let terms = if is_list { proper_list(self, left)? } else { vec![left] };
                let member = if holds { Formula::In } else { Formula::NotIn };
                Ok(join(holds, terms.into_iter().map(|term| member(term, domain.clone())).collect()))
            }
            _ => Err(self.expected("a constraint", term)),
        }
    }

    /// Without arithmetic the sides may be any terms, and not only integers.
    fn equation(&mut self, holds: bool, left: Cell, right: Cell) -> Evaluation<Formula> {
        if [left, right].into_iter().any(|side| self.functor(side).is_some_and(is_operation)) {
            return self.comparison(if holds { Relation::Equal } else { Relation::Different }, left, right);
        }
        Ok(if holds { Formula::Same(left, right) } else { Formula::Distinct(left, right) })
    }

    fn comparison(&mut self, relation: Relation, left: Cell, right: Cell) -> Evaluation<Formula> {
        let mut pending = vec![(right, 0), (left, 0)];
        while let Some((term, depth)) = pending.pop() {
            self.spend(1)?;
            match (term, self.functor(term)) {
                (Cell::Reference(_) | Cell::Ground(Term::Integer(_)), _) => {}
                _ if depth > Limit::TERM_DEPTH => return Err(Limit::TermDepth.into()),
                (_, Some(functor)) if is_operation(functor) => {
                    pending.extend((0..functor.1).map(|index| (self.argument(term, index), depth + 1)));
                }
                _ => return Err(self.expected("an integer expression", term)),
            }
        }
        Ok(Formula::Compare(relation, left, right))
    }

    /// The cases in which expressions that [`Self::comparison`] has accepted have no value.
    fn undefined(&self, expressions: [Cell; 2]) -> Vec<Formula> {
        let mut pending = expressions.to_vec();
        let mut cases = Vec::new();
        while let Some(term) = pending.pop() {
            let Some((name, arity)) = self.functor(term) else { continue };
            let compare =
                |index, relation, value| Formula::Compare(relation, self.argument(term, index), Cell::integer(value));
            match name {
                Symbol::DIVIDE | Symbol::QUOTIENT | Symbol::DIV | Symbol::MOD | Symbol::REM => {
                    cases.push(compare(1, Relation::Equal, 0))
                }
                Symbol::CARET => cases.push(Formula::All(vec![
                    compare(1, Relation::Less, 0),
                    compare(0, Relation::Different, 1),
                    compare(0, Relation::Different, -1),
                ])),
                _ => {}
            }
            pending.extend((0..arity).map(|index| self.argument(term, index)));
        }
        cases
    }

    /// Ranges and values, in a list or joined by `\/`.
    fn read_domain(&mut self, term: Cell) -> Evaluation<ValueSet> {
        // Cyclic terms end here.
        let (stored, _) = self.store(term)?;
        if self.terms.size(stored) as usize > Limit::TERM_SIZE {
            return Err(Limit::TermSize.into());
        }
        let mut ranges = Vec::new();
        let mut atoms = Vec::new();
        // Each part comes with whether `..` stands before it. The priorities of `..` and `\/`
        // differ between Prolog systems, so only the order of the parts counts.
        let mut pending = vec![(term, false)];
        while let Some((part, ends_range)) = pending.pop() {
            let value = match (part, self.signature(part)) {
                (Cell::NIL, _) => continue,
                (_, Some((name @ (".." | "\\/" | "[|]"), 2))) => {
                    pending.extend([(self.argument(part, 1), name == ".."), (self.argument(part, 0), ends_range)]);
                    continue;
                }
                (_, Some(("inf", 0))) => i64::MIN,
                (_, Some(("sup", 0))) => i64::MAX,
                (Cell::Ground(Term::Atom(atom)), _) if !ends_range && pending.last().is_none_or(|next| !next.1) => {
                    atoms.push(atom);
                    continue;
                }
                _ => self.integer_value(part)?,
            };
            match ranges.last_mut() {
                Some((_, high)) if ends_range => *high = value,
                _ => ranges.push((value, value)),
            }
        }
        Ok(ValueSet::new(ranges, atoms))
    }

    fn integer_value(&mut self, expression: Cell) -> Evaluation<i64> {
        let environment = self.cells.len();
        self.cells.push(expression);
        match self.evaluate(Term::Variable(0), environment)?.to_cell() {
            Cell::Ground(Term::Integer(number)) => Ok(number),
            real => Err(self.expected("an integer", real)),
        }
    }
}
