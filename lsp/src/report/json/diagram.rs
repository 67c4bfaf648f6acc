//! The JSON of `actlang graph`.

use actlang_planner::debug::{self, DiagramState};
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Assignment;
use super::convert::state;

/// States are known by their positions, from 0.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Graph {
    pub states: Vec<Assignment>,
    pub initial: Vec<usize>,
    pub goals: Vec<usize>,
    pub dead_ends: Vec<usize>,
    /// Those with successors that are left out.
    pub cut: Vec<usize>,
    pub transitions: Vec<Transition>,
    pub complete: bool,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Transition {
    pub from: usize,
    pub step: Assignment,
    pub to: usize,
}

impl Graph {
    pub(super) fn new(diagram: &debug::Diagram) -> Self {
        let marked = |has_mark: fn(&DiagramState) -> bool| diagram.states.iter().positions(has_mark).collect();
        let transition = |transition: &debug::Transition| Transition {
            from: transition.from,
            step: Assignment::new(&transition.step),
            to: transition.to,
        };
        Self {
            states: diagram.states.iter().map(|known| state(&diagram.fluents, &known.values)).collect(),
            initial: marked(|state| state.is_initial),
            goals: if diagram.is_goal_trivial { marked(|_| true) } else { marked(|state| state.is_goal) },
            dead_ends: marked(|state| state.is_dead_end),
            cut: marked(|state| state.is_cut),
            transitions: diagram.transitions.iter().map(transition).collect(),
            complete: diagram.is_complete,
        }
    }
}
