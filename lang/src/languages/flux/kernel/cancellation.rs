//! Cancellation (Figure 5): forgets what is known of a fluent.
//!
//! The paper takes the constraints off the tail that the old and the new state share, which makes
//! answers about the old state wrong. Here the new state gets a tail of its own. It also forgets
//! that the tail lacks a listed fluent that is cancelled, as that one may yet hold.

use super::state::{Fact, Rule};
use crate::prolog::extension::{Cell, Evaluation, Heap, Match};

impl Heap<'_> {
    /// A closed state stays closed unless it `may_open`.
    pub(super) fn cancel(&mut self, fluent: Cell, state: Cell, may_open: bool) -> Evaluation<Cell> {
        let (listed, end) = self.state(state)?;
        let mut kept = Vec::new();
        let mut cancelled = vec![fluent];
        for other in listed {
            (if self.may_match(fluent, other)? { &mut cancelled } else { &mut kept }).push(other);
        }
        let Cell::Reference(address) = end else {
            if !may_open || cancelled.len() == 1 {
                return Ok(self.list(&kept, end));
            }
            let variable = self.variables(1);
            let later = self.tail_at(variable);
            self.add_rule(later, Rule::Within(cancelled[1..].into()));
            self.add_rule(later, Rule::DuplicateFree);
            return self.join(&kept, later, variable);
        };
        let tail = self.tail_at(address);
        let variable = self.variables(1);
        let mut facts = Vec::new();
        for absent in self.kernel().tails[tail].all_absent() {
            if self.for_all(&cancelled, |heap, &other| Ok(!heap.may_match(absent, other)?))? {
                facts.push(Fact::Absent(absent));
            }
        }
        for disjunction in self.kernel().tails[tail].disjunctions.clone() {
            if self.for_all(&disjunction.fluents, |heap, &other| Ok(!heap.may_match(fluent, other)?))? {
                facts.push(Fact::OneOf(disjunction));
            }
        }
        let later = self.tail_at(variable);
        for fact in facts {
            match fact {
                Fact::Absent(absent) => _ = self.add_absent(later, absent)?,
                Fact::OneOf(disjunction) => self.add_disjunction(later, disjunction)?,
            }
        }
        for rule in self.kernel().tails[tail].rules.clone() {
            match rule {
                Rule::DuplicateFree => self.add_rule(later, rule),
                Rule::Within(all) => {
                    self.add_rule(later, Rule::Within(all.iter().chain(&cancelled[1..]).copied().collect()))
                }
                Rule::Absent(_) | Rule::Persists { .. } => {}
            }
        }
        // In `cancel(at(_, _), ...)` the variables stand for all values, even if they are bound later.
        cancelled[0] = self.schema(fluent, false)?;
        self.add_rule(tail, Rule::Persists { except: cancelled.into(), later: Cell::Reference(variable) });
        self.join(&kept, later, variable)
    }

    /// The state with the `kept` fluents before a new tail.
    fn join(&mut self, kept: &[Cell], tail: usize, variable: usize) -> Evaluation<Cell> {
        if self.kernel().tails[tail].is_duplicate_free() {
            kept.iter().try_for_each(|&fluent| self.add_absent(tail, fluent).map(drop))?;
        }
        Ok(self.list(kept, Cell::Reference(variable)))
    }

    /// Passes news of a tail on to the states that cancellation made from it.
    pub(super) fn carry(&mut self, tail: usize, fact: &Fact) -> Evaluation<()> {
        for index in 0..self.kernel().tails[tail].rules.len() {
            if let Rule::Persists { except, later } = self.kernel().tails[tail].rules[index].clone() {
                self.carry_to(&except, later, fact)?;
            }
        }
        Ok(())
    }

    pub(super) fn carry_to(&mut self, except: &[Cell], later: Cell, fact: &Fact) -> Evaluation<()> {
        let fluents = match fact {
            Fact::Absent(fluent) => std::slice::from_ref(fluent),
            Fact::OneOf(disjunction) => &disjunction.fluents,
        };
        let is_unaffected = self.for_all(fluents, |heap, &fluent| {
            // A schematic fluent may overlap an exception without being an instance of it.
            let instance = heap.instance(fluent)?;
            heap.for_all(except, |heap, &schema| Ok(heap.matches(schema, instance)? == Match::Never))
        })?;
        if is_unaffected {
            let fact = fact.clone();
            self.defer(move |heap| heap.impose(fact, later));
        }
        Ok(())
    }
}
