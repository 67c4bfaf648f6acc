//! The static laws that have exactly one condition.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Literal, StaticLaw};

pub struct Implications(FxHashMap<Literal, Vec<Literal>>);

impl Implications {
    pub fn new(laws: &[StaticLaw<Literal>]) -> Self {
        let mut heads = FxHashMap::<_, Vec<_>>::default();
        laws.iter()
            .filter(|law| law.conditions.len() == 1)
            .for_each(|law| heads.entry(law.conditions[0]).or_default().push(law.head));
        Self(heads)
    }

    /// The literals, with all that these laws derive from them.
    pub fn closure(&self, mut pending: Vec<Literal>) -> BTreeSet<Literal> {
        let mut all = BTreeSet::new();
        while let Some(literal) = pending.pop() {
            if all.insert(literal) {
                pending.extend(self.0.get(&literal).into_iter().flatten());
            }
        }
        all
    }
}
