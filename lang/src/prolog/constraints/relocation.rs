//! Every place where the constraints refer to the heap, for the garbage collector.

use std::rc::Rc;

use super::formula::Formula;
use super::{Change, Constraints};
use crate::prolog::collector::{MapCell, map_address, map_keys};

impl Constraints {
    /// The agenda must be empty.
    pub fn map_cells(&mut self, map: MapCell) {
        self.watchers.retain(|_, watchers| !watchers.is_empty());
        map_keys(&mut self.domains, map);
        map_keys(&mut self.watchers, map);
        for formula in self.formulas.iter_mut().flatten() {
            *formula = Rc::new(mapped(formula, map));
        }
        for change in &mut self.changes {
            match change {
                Change::Domain(address, _) | Change::Watched(address) => *address = map_address(*address, map),
                Change::Entailed(_, formula) => *formula = Rc::new(mapped(formula, map)),
                Change::NewFormula | Change::OfSolver => {}
            }
        }
        let mut constrained: Vec<_> = self.domains.keys().chain(self.watchers.keys()).copied().collect();
        if let Some(attached) = &mut self.solver {
            attached.solver.map_cells(map);
            constrained.extend(attached.solver.awaited_variables());
        }
        self.is_constrained.clear();
        constrained.into_iter().for_each(|address| self.mark(address));
    }
}

fn mapped(formula: &Formula, map: MapCell) -> Formula {
    match *formula {
        Formula::Same(left, right) => Formula::Same(map(left), map(right)),
        Formula::Distinct(left, right) => Formula::Distinct(map(left), map(right)),
        Formula::Compare(relation, left, right) => Formula::Compare(relation, map(left), map(right)),
        Formula::In(term, ref domain) => Formula::In(map(term), domain.clone()),
        Formula::NotIn(term, ref domain) => Formula::NotIn(map(term), domain.clone()),
        Formula::All(ref parts) => Formula::All(parts.iter().map(|part| mapped(part, map)).collect()),
        Formula::Any(ref parts) => Formula::Any(parts.iter().map(|part| mapped(part, map)).collect()),
    }
}
