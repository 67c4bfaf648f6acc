//! The mutexes of a space, for those who use them outside a search.

use std::ops::ControlFlow::{Break, Continue};

use super::Space;
use super::heuristics::{Mutexes, Work};

const WORK: usize = 40_000_000;
const MOST_INITIAL_NODES: usize = 1_000;

/// Pairs of atoms of the relaxation that seem never to be true together. An atom that seems never to be true is paired
/// with itself. They are only conjectures, as not all initial nodes may be listed, and actions are taken one at a time.
pub fn exclusions(space: &mut impl Space) -> Vec<[usize; 2]> {
    let mut nodes = Vec::new();
    let listed = space.initial_nodes(&mut |node| {
        nodes.push(node.to_vec());
        if nodes.len() < MOST_INITIAL_NODES { Continue(()) } else { Break(()) }
    });
    let Some(task) = listed.ok().and_then(|()| space.relaxation()) else { return Vec::new() };
    let initial: Vec<_> = nodes.iter().map(|node| space.atoms(node, &mut Vec::new()).to_vec()).collect();
    let Some(mutexes) = Mutexes::new(&task, &initial, &mut Work(WORK)) else { return Vec::new() };
    let mut pairs = Vec::new();
    for atom in task.basic.iter() {
        if mutexes.reachable.has(atom) {
            pairs.extend(mutexes.mutex_with(atom).iter().filter(|&other| atom < other).map(|other| [atom, other]));
        } else {
            pairs.push([atom, atom]);
        }
    }
    pairs
}
