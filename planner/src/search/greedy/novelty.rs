//! Novelty (Lipovetzky and Geffner): the size of the smallest set of atoms that a node has and that no earlier node with
//! the same estimate had.

use rustc_hash::FxHashMap;

use crate::search::heuristics::ones;

/// With longer nodes, a table of pairs would be too large, and only single atoms count.
const MOST_WORDS_FOR_PAIRS: usize = 32;

#[derive(Default)]
pub struct Novelty {
    /// By estimate, the atoms seen, and then for each atom those seen with it.
    seen: FxHashMap<u32, Vec<u64>>,
}

impl Novelty {
    /// 1, 2, or 3 for any more. The node then counts as seen.
    pub fn of(&mut self, atoms: &[u64], estimate: u32) -> u32 {
        let words = atoms.len();
        let rows = if words <= MOST_WORDS_FOR_PAIRS { 64 * words } else { 0 };
        let table = self.seen.entry(estimate).or_insert_with(|| vec![0; words * (1 + rows)]);
        let mut is_new_in = |row: usize| {
            let seen = table[row * words..].iter_mut().zip(atoms);
            seen.fold(false, |is_new, (seen, atoms)| (std::mem::replace(seen, *seen | atoms) != *seen) | is_new)
        };
        let has_new_atom = is_new_in(0);
        let new_pairs = ones(atoms.iter().copied()).filter(|&atom| atom < rows && is_new_in(1 + atom)).count();
        match (has_new_atom, new_pairs) {
            (true, _) => 1,
            (false, 1..) => 2,
            (false, 0) => 3,
        }
    }
}
