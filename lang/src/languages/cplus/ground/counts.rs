//! Counts of the instances of a formula.

use std::sync::Arc;

use itertools::Itertools;

use super::terms::Term;
use super::{Ground, Grounder, Stop};
use crate::languages::cplus::read::Expression;
use crate::theories::formulas::NodeId;

impl Grounder<'_> {
    /// Of each of the `formulas`, for all values of its `variables`. The false ones are left out.
    pub(super) fn instances(
        &mut self,
        variables: &[Arc<[usize]>],
        formulas: &[Expression],
        is_distinct: bool,
    ) -> Ground<Vec<NodeId>> {
        let mut instances = Vec::new();
        for (variables, formula) in variables.iter().zip(formulas) {
            self.add_instances(variables, formula, &mut instances)?;
        }
        Ok(if is_distinct { instances.into_iter().unique().collect() } else { instances })
    }

    /// That as many of the `instances` hold as `bound` says, or more than that if `is_strict`.
    pub(super) fn count(&mut self, instances: &[NodeId], bound: &Expression, is_strict: bool) -> Ground<NodeId> {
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
