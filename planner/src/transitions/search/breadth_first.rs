//! Finds a shortest plan, or proves that there is none.

use actlang_lang::theory::{ActionId, Trajectory};

use super::Space;
use super::registry::Registry;
use crate::transitions::Answer;
use crate::{Observer, Progress};

const NODES_PER_REPORT: u32 = 1 << 12;

pub struct Found {
    pub plan: Trajectory,
    /// For each depth below the plan's length, where the numbers of its nodes end.
    pub layers: Vec<u32>,
}

/// Starts from the nodes in `registry`.
pub fn search(
    space: &mut impl Space,
    registry: &mut Registry,
    bound: Option<u32>,
    observer: &mut dyn Observer,
) -> Result<Found, Answer> {
    let initial = registry.len() as u32;
    let mut parents: Vec<(u32, ActionId)> = Vec::new();
    let mut layers: Vec<u32> = Vec::new();
    let mut unchecked = 0;
    let mut node = Vec::new();
    for expanded in 0.. {
        let count = registry.len() as u32;
        if let Some(goal) = (unchecked..count).find(|&id| space.is_goal(registry.get(id))) {
            let parent = |&id: &u32| id.checked_sub(initial).map(|index| parents[index as usize]);
            let mut path: Vec<_> = std::iter::successors(Some(goal), |id| parent(id).map(|(id, _)| id)).collect();
            path.reverse();
            let states = path.iter().map(|&id| space.state(registry.get(id))).collect();
            let actions = path.iter().filter_map(parent).map(|(_, action)| action).collect();
            return Ok(Found { plan: Trajectory { states, actions }, layers });
        }
        unchecked = count;
        if expanded == count {
            break;
        }
        let starts_layer = layers.last().is_none_or(|&end| end == expanded);
        if starts_layer {
            if bound == Some(layers.len() as u32) {
                return Err(Answer::NoneWithinBound);
            }
            layers.push(count);
        }
        if starts_layer || expanded % NODES_PER_REPORT == 0 {
            observer.progress(Progress { lower_bound: layers.len() as u32, states: registry.len() });
        }
        registry.get(expanded).clone_into(&mut node);
        space.successors(&node, &mut |action, successor| {
            if registry.insert(successor).1 {
                parents.push((expanded, action));
            }
        });
    }
    Err(Answer::Unsolvable)
}
