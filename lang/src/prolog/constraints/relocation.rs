//! Every place where the constraints refer to the heap, for the garbage collector.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::disjunction::Disjunction;
use super::formula::Formula;
use super::state::{Fact, Rule};
use super::{Change, Constraints};
use crate::prolog::collector::map_address;
use crate::prolog::heap::Cell;

type Map<'a> = &'a mut dyn FnMut(Cell) -> Cell;

impl Constraints {
    /// The agenda must be empty.
    pub fn map_cells(&mut self, map: Map) {
        self.watchers.retain(|_, watchers| !watchers.is_empty());
        map_keys(&mut self.domains, map);
        map_keys(&mut self.watchers, map);
        map_keys(&mut self.tail_of, map);
        self.formulas.iter_mut().flatten().for_each(|one| *one = Rc::new(formula(one, map)));
        for tail in &mut self.tails {
            tail.variable = tail.variable.map(|address| map_address(address, map));
            tail.rules.iter_mut().for_each(|one| rule(one, map));
            tail.disjunctions.iter_mut().for_each(|one| disjunction(one, map));
        }
        for lesson in &mut self.lessons {
            match lesson {
                Fact::Absent(fluent) => *fluent = map(*fluent),
                Fact::OneOf(one) => disjunction(one, map),
            }
        }
        for change in &mut self.changes {
            match change {
                Change::Domain(address, _)
                | Change::Watched(address)
                | Change::BecameTail(address)
                | Change::Moved(_, Some(address)) => {
                    *address = map_address(*address, map);
                }
                Change::Entailed(_, one) => *one = Rc::new(formula(one, map)),
                Change::Rule(.., one) => rule(one, map),
                Change::RemovedDisjunction(.., one) => disjunction(one, map),
                Change::Moved(_, None)
                | Change::NewFormula
                | Change::NewTail
                | Change::NewAbsent(_)
                | Change::NewRule(_)
                | Change::NewDisjunction(_)
                | Change::NewLesson => {}
            }
        }
        self.is_constrained.clear();
        let constrained: Vec<_> =
            self.domains.keys().chain(self.watchers.keys()).chain(self.tail_of.keys()).copied().collect();
        constrained.into_iter().for_each(|address| self.mark(address));
    }
}

fn map_keys<T>(table: &mut FxHashMap<usize, T>, map: Map) {
    *table = table.drain().map(|(address, value)| (map_address(address, map), value)).collect();
}

fn formula(old: &Formula, map: Map) -> Formula {
    match *old {
        Formula::Same(left, right) => Formula::Same(map(left), map(right)),
        Formula::Distinct(left, right) => Formula::Distinct(map(left), map(right)),
        Formula::Compare(relation, left, right) => Formula::Compare(relation, map(left), map(right)),
        Formula::In(term, ref domain) => Formula::In(map(term), domain.clone()),
        Formula::NotIn(term, ref domain) => Formula::NotIn(map(term), domain.clone()),
        Formula::All(ref parts) => Formula::All(parts.iter().map(|part| formula(part, map)).collect()),
        Formula::Any(ref parts) => Formula::Any(parts.iter().map(|part| formula(part, map)).collect()),
    }
}

fn rule(rule: &mut Rule, map: Map) {
    match rule {
        Rule::Absent(fluent) => *fluent = map(*fluent),
        Rule::DuplicateFree => {}
        Rule::Within(all) => *all = all.iter().map(|&one| map(one)).collect(),
        Rule::Persists { except, later } => {
            (*except, *later) = (except.iter().map(|&one| map(one)).collect(), map(*later))
        }
    }
}

fn disjunction(shared: &mut Rc<Disjunction>, map: Map) {
    let Disjunction { fluents, equations } = Rc::make_mut(shared);
    let sides = equations.iter_mut().flat_map(|(left, right)| [left, right]);
    fluents.iter_mut().chain(sides).for_each(|cell| *cell = map(*cell));
}
