//! Counts of the instances of a formula.

use super::terms::Term;
use super::{Ground, Grounder, Stop};
use crate::languages::cplus::read::Expression;
use crate::theories::formulas::NodeId;

impl Grounder<'_> {
    /// That as many instances of `formula` hold as `bound` says, or more than that if `is_strict`.
    pub(super) fn count(
        &mut self,
        variables: &[usize],
        is_strict: bool,
        bound: &Expression,
        formula: &Expression,
    ) -> Ground<NodeId> {
        let mut instances = Vec::new();
        self.add_instances(variables, formula, &mut instances)?;
        let mut cases = Vec::new();
        for (condition, bound) in self.cases(bound)? {
            let Term::Known(bound) = bound else { return Err(Stop::Unlisted) };
            let Some(bound) = bound.as_number() else { continue };
            self.spend(instances.len())?;
            let whole = bound.numer().div_euclid(*bound.denom());
            let least = whole.saturating_add((is_strict || !bound.is_integer()).into());
            let count = self.nodes.at_least(least.try_into().unwrap_or(0), instances.iter().copied());
            cases.push(self.both(condition, count));
        }
        Ok(self.nodes.any(cases))
    }

    fn add_instances(&mut self, variables: &[usize], formula: &Expression, instances: &mut Vec<NodeId>) -> Ground<()> {
        match variables {
            [] => {
                self.formula(formula).map(|instance| instances.extend((instance != NodeId::FALSE).then_some(instance)))
            }
            [first, others @ ..] => {
                self.each_value(*first, |this| this.add_instances(others, formula, instances).map(|()| true))
            }
        }
    }
}
