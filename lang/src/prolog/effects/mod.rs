//! What an impure program does that backtracking does not undo. All of it stays in memory.

mod clauses;
mod output;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::builtins::{Builtin, natural};
use super::fault::{Evaluation, Fault};
use super::heap::{Cell, Heap};
use super::library::Signatures;
use super::naming::Names;
use super::terms::Symbol;
use crate::base::source::Span;
use clauses::Clauses;
pub use output::formatted;

#[derive(Default)]
pub struct Effects {
    pub clauses: Clauses,
    /// The user's predicates that are not dynamic.
    pub fixed: FxHashSet<(Symbol, usize)>,
    /// The predicates that the run's library has beyond those of a pure program.
    pub provided: Option<&'static Signatures>,
    /// The predicates that were called without being defined, each with its first call.
    pub undefined: IndexMap<(Symbol, usize), Option<Span>>,
    pub output: output::Output,
    /// Whether the run has drawn a random number.
    pub has_drawn: bool,
    seed: u64,
}

pub const BUILTINS: &[(&str, usize, Builtin)] = &[
    ("assertz", 1, |heap, a| clauses::assert(heap, a[0], true)),
    ("asserta", 1, |heap, a| clauses::assert(heap, a[0], false)),
    ("$declare", 1, |heap, a| clauses::changeable(heap, a[0]).map(|_| true)),
    ("$first_clause", 2, clauses::first),
    ("$clause_at", 4, clauses::at),
    ("$erase", 2, clauses::erase),
    ("$defined", 2, |heap, a| {
        let arity = natural(heap, a[1])?;
        let Effects { fixed, clauses, .. } = &heap.effects;
        Ok(heap.functor(a[0]).is_some_and(|(name, _)| fixed.contains(&(name, arity)) || clauses.has((name, arity))))
    }),
    ("write", 1, |heap, a| output::write(heap, a[0], false)),
    ("writeq", 1, |heap, a| output::write(heap, a[0], true)),
    ("format", 2, output::format),
    ("$random", 2, random),
    ("$seed", 1, |heap, a| {
        heap.effects.seed = natural(heap, a[0])? as u64;
        Ok(true)
    }),
    ("halt", 0, |_, _| Err(Fault::Halted.into())),
    ("$lacks", 2, |heap, a| Err(Fault::Lacks(plain(heap, a[0])?, plain(heap, a[1])?).into())),
];

fn plain(heap: &mut Heap, cell: Cell) -> Evaluation<String> {
    heap.text(cell, false, &mut Names::new())
}

/// `'$random'(Count, X)`: a number below `Count`, by SplitMix64, so that every run draws the same.
fn random(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let count = natural(heap, a[0])? as u128;
    heap.effects.has_drawn = true;
    heap.effects.seed = heap.effects.seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let mix = |bits: u64, shift: u32, factor: u64| (bits ^ bits >> shift).wrapping_mul(factor);
    let bits = mix(mix(mix(heap.effects.seed, 30, 0xbf58_476d_1ce4_e5b9), 27, 0x94d0_49bb_1331_11eb), 31, 1);
    heap.unify(Cell::integer(((u128::from(bits) * count) >> 64) as i64), a[1])
}
