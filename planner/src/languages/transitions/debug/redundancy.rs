//! Dynamic laws that add nothing to another. An explanation that cited one would blame a condition that does not matter.

use std::borrow::Cow;

use actlang_lang::theories::transitions::{Boolean, DynamicLaw, Literal};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// Without the copies of a dynamic law, and those with conditions for an effect that their action has anyway.
pub fn without_redundant_effects(boolean: &Boolean) -> Cow<'_, Boolean> {
    let all = &boolean.laws.dynamic;
    let unconditional: FxHashSet<_> =
        all.iter().filter(|law| law.conditions.is_empty()).map(|law| (law.action, law.effect)).collect();
    let matters =
        |law: &&DynamicLaw<Literal>| law.conditions.is_empty() || !unconditional.contains(&(law.action, law.effect));
    let kept = all.iter().filter(matters).unique_by(|&law| (law.action, law.effect, &law.conditions)).collect_vec();
    if kept.len() == all.len() {
        return Cow::Borrowed(boolean);
    }
    let mut reduced = boolean.clone();
    reduced.laws.dynamic = kept.into_iter().cloned().collect();
    Cow::Owned(reduced)
}
