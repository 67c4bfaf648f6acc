//! Drops the laws about actions that can never be done. A declaration has an action for all arguments, of which
//! `nonexecutable ... where` often leaves few.

use actlang_lang::theories::causal::{Description, Head, Law};
use actlang_lang::theories::formulas::NodeId;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Atom;

/// It has the same histories.
pub fn without_inapplicable_laws(mut description: Description) -> Description {
    let Description { constants, nodes, laws } = &description;
    let forbidden_by = |law: &Law| {
        let only = law.body().into_iter().filter(|&part| part != NodeId::TRUE).exactly_one().ok()?;
        (law.head == Head::False && constants[Atom::of(nodes, only)?.constant].kind.is_action()).then_some(only)
    };
    let forbidden: FxHashSet<_> = laws.iter().filter_map(forbidden_by).collect();
    let is_needed = |law: &&Law| {
        forbidden_by(law).is_some()
            || !law.body().iter().flat_map(|part| nodes.conjuncts(part)).any(|conjunct| forbidden.contains(conjunct))
    };
    description.laws = laws.iter().filter(is_needed).copied().collect();
    description
}
