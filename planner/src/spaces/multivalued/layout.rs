//! How a node of a B^MV theory is packed: the state, the past values that laws read, the number
//! of the state while that matters, and the cost so far.

use actlang_lang::theories::transitions::{Constraint, History, Interval, MultiValued, Theory};

use crate::search::{Field, Packer};

/// The value of a fluent so many states back.
pub struct Slot {
    pub field: Field,
    pub fluent: usize,
    pub back: usize,
    /// Whether only timed constraints read it, so that it can be forgotten after the last of them.
    is_for_timed: bool,
}

pub struct Layout {
    pub words: usize,
    /// Ordered by how far back they are; the first make the state.
    pub slots: Vec<Slot>,
    /// The furthest back that a slot is.
    pub depth: usize,
    /// The number of the last state that has a timed constraint.
    last_timed: u32,
    /// The number of the state, which stops counting at `horizon`.
    pub clock: Field,
    horizon: u32,
    pub cost: Field,
}

impl Layout {
    /// `costs` are the sums of the actions' costs that must be told apart.
    pub fn new(theory: &Theory, multivalued: &MultiValued, costs: Interval) -> Self {
        let lasting_depths = lasting_depths(theory, multivalued);
        let mut depths = lasting_depths.clone();
        multivalued.timed.iter().for_each(|timed| deepen(&mut depths, &timed.what.1, 1));
        let depth = depths.iter().copied().max().unwrap_or(0);

        let mut packer = Packer::default();
        let mut slots = Vec::new();
        for back in 0..=depth {
            for (fluent, declared) in theory.fluents.iter().enumerate().filter(|&(fluent, _)| back <= depths[fluent]) {
                let values = declared.domain.hull();
                let field = packer.field(values.low..=values.high);
                slots.push(Slot { field, fluent, back: back as usize, is_for_timed: back > lasting_depths[fluent] });
            }
        }
        let last_timed = multivalued.timed.iter().map(|timed| timed.what.0).max().unwrap_or(0);
        let horizon = depth.max(last_timed);
        let clock = packer.field(0..=horizon.into());
        let cost = packer.field(costs.low..=costs.high);
        Self { words: packer.words(), slots, depth: depth as usize, last_timed, clock, horizon, cost }
    }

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

    /// The states of a node, the latest first. Only the values that have slots are right.
    pub fn unpack<'v>(&self, node: &[u64], fluents: usize, values: &'v mut Vec<i64>) -> History<'v> {
        let states = 1 + self.depth.min(self.clock.get(node) as usize);
        values.resize(states * fluents, 0);
        for slot in self.slots.iter().take_while(|slot| slot.back < states) {
            values[slot.back * fluents + slot.fluent] = slot.field.get(node);
        }
        History { values, fluents }
    }
}

/// By fluent, how many states back the constraints that are not timed read it.
fn lasting_depths(theory: &Theory, multivalued: &MultiValued) -> Vec<u32> {
    let laws = &multivalued.laws;
    let mut depths = vec![0; theory.fluents.len()];
    let of_effects = laws.dynamic.iter().flat_map(|law| &law.conditions);
    let of_actions = laws.executability.iter().flat_map(|law| &law.conditions);
    for constraint in of_effects.chain(of_actions).chain(multivalued.goals.iter().map(|goal| &goal.what)) {
        deepen(&mut depths, constraint, 0);
    }
    let always = multivalued.always.iter().map(|always| &always.what);
    for constraint in laws.parts().map(|(_, constraint)| constraint).chain(always) {
        deepen(&mut depths, constraint, 1);
    }
    depths
}

/// For a constraint that is read so many states `ahead` of a node, and so reaches that much less far back from it.
fn deepen(depths: &mut [u32], constraint: &Constraint, ahead: u32) {
    constraint.for_each_fluent(&mut |fluent, back| {
        depths[fluent.index()] = back.saturating_sub(ahead).max(depths[fluent.index()])
    });
}
