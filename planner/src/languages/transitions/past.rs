//! How much of a trajectory decides what may follow it.

use actlang_lang::theories::transitions::{Dialect, MultiValued, Relation, Theory};

use crate::bounded::Past;
use crate::debug::Memory;

pub fn of(theory: &Theory) -> Past {
    let Dialect::MultiValued(multivalued) = &theory.dialect else { return Past::LAST_STATE };
    let Memory { states, steps } = memory(multivalued);
    let bounds = multivalued.cost_bounds.iter().map(|bound| bound.what);
    // A cheaper plan keeps a bound from above, and any other if it still exceeds that.
    let others = bounds.filter(|(relation, _)| !matches!(relation, Relation::Less | Relation::AtMost));
    Past { states, steps, cost: others.map(|(_, bound)| u64::try_from(bound + 1).unwrap_or(0)).max().unwrap_or(0) }
}

pub fn memory(multivalued: &MultiValued) -> Memory {
    let effects: rustc_hash::FxHashSet<_> =
        multivalued.laws.dynamic.iter().map(|law| std::ptr::from_ref(&law.effect)).collect();
    let mut states = 1;
    for (_, constraint) in multivalued.constraints() {
        // An effect is read one state later than its conditions.
        let present = usize::from(!effects.contains(&std::ptr::from_ref(constraint)));
        constraint.for_each_fluent(&mut |_, back| states = states.max(back as usize + present));
    }
    Memory { states, steps: multivalued.timed.iter().map(|timed| timed.what.0 as usize).max().unwrap_or(0) }
}
