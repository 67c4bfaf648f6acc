//! How a node of a B^MV theory is packed: the state, the past values that laws read, the number
//! of the state while that matters, and the cost so far.

use actlang_lang::theory::{Constraint, History, Interval, MultiValued, Theory};

/// Some bits of a node, which hold a value from an interval.
#[derive(Clone, Copy)]
pub struct Field {
    word: usize,
    shift: u32,
    mask: u64,
    low: i64,
}

impl Field {
    #[inline]
    pub fn get(self, node: &[u64]) -> i64 {
        self.low.wrapping_add((node[self.word] >> self.shift & self.mask) as i64)
    }

    pub fn cover(self, mask: &mut [u64]) {
        mask[self.word] |= self.mask << self.shift;
    }

    /// The bits must be zero before.
    #[inline]
    pub fn set(self, node: &mut [u64], value: i64) {
        node[self.word] |= (value.wrapping_sub(self.low) as u64) << self.shift;
    }
}

/// A value so many states back.
pub struct Slot {
    pub field: Field,
    pub fluent: usize,
    pub back: usize,
    /// Whether only timed constraints read it, so that it can be forgotten after the last of them.
    pub is_for_timed: bool,
}

pub struct Layout {
    pub words: usize,
    /// Ordered by how far back they are; the first make the state.
    pub slots: Vec<Slot>,
    /// The furthest back that a slot is.
    pub depth: usize,
    pub last_timed: u32,
    /// The number of the state, which stops counting at `horizon`.
    pub clock: Field,
    pub horizon: u32,
    pub cost: Field,
}

impl Layout {
    /// Packs `state` as state `number`, after `history`.
    pub fn pack<'p>(
        &self,
        packed: &'p mut Vec<u64>,
        state: &[i64],
        history: History,
        number: u32,
        cost: i64,
    ) -> &'p [u64] {
        packed.clear();
        packed.resize(self.words, 0);
        for slot in self.slots.iter().take_while(|slot| slot.back <= number as usize) {
            if slot.back == 0 {
                slot.field.set(packed, state[slot.fluent]);
            } else if !slot.is_for_timed || number < self.last_timed {
                slot.field.set(packed, history.values[(slot.back - 1) * history.fluents + slot.fluent]);
            }
        }
        self.clock.set(packed, number.min(self.horizon).into());
        self.cost.set(packed, cost);
        packed
    }

    pub fn new(theory: &Theory, multivalued: &MultiValued, costs: Interval) -> Self {
        let laws = &multivalued.laws;
        let mut depths = vec![0; theory.fluents.len()];
        // A constraint on the next state reaches one state less far back from this one.
        let deepen = |depths: &mut [u32], constraint: &Constraint, ahead: u32| {
            constraint.for_each_fluent(&mut |fluent, back| {
                depths[fluent.index()] = back.saturating_sub(ahead).max(depths[fluent.index()])
            });
        };
        let conditions = laws
            .dynamic
            .iter()
            .flat_map(|law| &law.conditions)
            .chain(laws.executability.iter().flat_map(|law| &law.conditions));
        conditions
            .chain(multivalued.goals.iter().map(|goal| &goal.what))
            .for_each(|constraint| deepen(&mut depths, constraint, 0));
        let lasting =
            laws.parts().map(|(_, constraint)| constraint).chain(multivalued.always.iter().map(|always| &always.what));
        lasting.for_each(|constraint| deepen(&mut depths, constraint, 1));
        let lasting = depths.clone();
        multivalued.timed.iter().for_each(|timed| deepen(&mut depths, &timed.what.1, 1));

        let (mut word, mut used) = (0, 0);
        let mut field = |Interval { low, high }| {
            let bits = u64::BITS - high.abs_diff(low).leading_zeros();
            if used + bits.max(1) > u64::BITS {
                (word, used) = (word + 1, 0);
            }
            used += bits;
            Field { word, shift: used - bits, mask: u64::MAX.checked_shr(u64::BITS - bits).unwrap_or(0), low }
        };
        let depth = depths.iter().copied().max().unwrap_or(0);
        let mut slots = Vec::new();
        for back in 0..=depth {
            for (fluent, declared) in theory.fluents.iter().enumerate().filter(|&(fluent, _)| back <= depths[fluent]) {
                slots.push(Slot {
                    field: field(declared.domain.hull()),
                    fluent,
                    back: back as usize,
                    is_for_timed: back > lasting[fluent],
                });
            }
        }
        let last_timed = multivalued.timed.iter().map(|timed| timed.what.0).max().unwrap_or(0);
        let horizon = depth.max(last_timed);
        let (clock, cost) = (field(Interval::new(0, horizon.into())), field(costs));
        Self { words: word + 1, slots, depth: depth as usize, last_timed, clock, horizon, cost }
    }
}
