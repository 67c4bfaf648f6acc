//! The constraints that are still undecided, in words.

use indexmap::IndexMap;
use itertools::Itertools;

use super::Watcher;
use super::formula::Formula;
use super::linear::Relation;
use super::value_set::ValueSet;
use crate::prolog::fault::Evaluation;
use crate::prolog::heap::{Cell, Heap};
use crate::prolog::naming::Names;

impl Heap<'_> {
    /// The domains of the named variables, and up to `most` undecided constraints on them.
    pub fn residue(&mut self, names: &mut Names, most: usize) -> Evaluation<Vec<String>> {
        let mut domains = Vec::new();
        let mut formulas = IndexMap::new();
        let mut next = 0;
        while let Some((&address, name)) = names.get_index(next) {
            let domain = self.domain(Cell::Reference(address)).filter(|domain| ***domain != ValueSet::integers());
            domains.extend(domain.map(|domain| format!("{name} in {}", domain.text(self.terms))));
            for watcher in self.constraints.watchers_of(address).to_vec() {
                if let Watcher::Formula(number) = watcher
                    && let Some(formula) = self.constraints.formulas[number].clone()
                    && !formulas.contains_key(&number)
                    && formulas.len() <= most
                {
                    let text =
                        if formulas.len() < most { self.formula_text(&formula, names)? } else { "…".to_owned() };
                    formulas.insert(number, text);
                }
            }
            next += 1;
        }
        Ok(domains.into_iter().chain(formulas.into_values()).unique().collect())
    }

    fn formula_text(&mut self, formula: &Formula, names: &mut Names) -> Evaluation<String> {
        let (left, operator, right) = match *formula {
            Formula::Same(left, right) => (left, "#=", right),
            Formula::Distinct(left, right) => (left, "#\\=", right),
            Formula::Compare(Relation::Equal, left, right) => (left, "#=", right),
            Formula::Compare(Relation::Different, left, right) => (left, "#\\=", right),
            Formula::Compare(Relation::AtMost, left, right) => (left, "#=<", right),
            Formula::Compare(Relation::Less, left, right) => (left, "#<", right),
            Formula::In(term, ref domain) | Formula::NotIn(term, ref domain) => {
                let sign = if matches!(formula, Formula::In(..)) { "" } else { "#\\ " };
                return Ok(format!("{sign}{} in {}", self.text(term, true, names)?, domain.text(self.terms)));
            }
            Formula::All(ref parts) | Formula::Any(ref parts) => {
                let mut open = Vec::new();
                for part in parts {
                    let is_open = match *part {
                        Formula::Same(left, right) => self.may_match(left, right)?,
                        _ => true,
                    };
                    if is_open && self.truth(part)?.is_none() {
                        open.push(self.formula_text(part, names)?);
                    }
                }
                let text = open.join(if matches!(formula, Formula::All(_)) { " #/\\ " } else { " #\\/ " });
                return Ok(if open.len() > 1 { format!("({text})") } else { text });
            }
        };
        Ok(format!("{} {operator} {}", self.text(left, true, names)?, self.text(right, true, names)?))
    }
}
