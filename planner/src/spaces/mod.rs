//! Each kind of theory as states and steps: a [`Space`] that can be searched.

pub mod boolean;
pub mod causal;
pub mod functional;
pub mod multivalued;
pub mod operators;
mod trie;

use actlang_lang::theories::transitions::{ActionId, State, Trajectory};

use crate::search::{Graph, Path, Space};

/// The space of a theory of B or B^MV, in which a step is one action.
pub trait TransitionSpace: Space<Step = ActionId> + Sized {
    fn state(&self, node: &[u64]) -> State;

    fn trajectory(graph: &Graph<Self>, path: &Path<ActionId>) -> Trajectory {
        let states = path.nodes.iter().map(|&node| graph.space().state(graph.words(node))).collect();
        Trajectory { states, actions: path.steps.clone() }
    }
}
