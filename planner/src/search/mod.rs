//! Searches over any [`Space`] of states. They know no action language.
//!
//! A [`Graph`] holds the part of a space that has been seen. On it run [`AStar`], which can be paused and resumed,
//! and [`cheapest_path`] and [`paths`], which choose and combine searches and run them to their end.

mod astar;
mod cheapest;
mod depth_first;
mod effort;
mod graph;
pub mod heuristics;
mod open_list;
mod packing;
mod registry;
mod space;
#[cfg(test)]
mod tests;

pub use astar::{AStar, Outcome};
pub use cheapest::{Cheapest, OnPath, cheapest_path};
pub use effort::Effort;
pub use graph::{Graph, Path};
pub use open_list::TieBreaking;
pub use packing::{Field, Packer};
pub use space::{Cost, Space, SpaceError, StepCost};

use crate::base::{Answer, Length, Observer, Progress, Question};
use depth_first::DepthFirst;

/// The paths to a goal that `question` asks for. Its lengths count steps, so it can ask for the shortest only of a
/// space in which every step costs 1. `warm_up` and `on_path` are as for [`cheapest_path`].
pub fn paths<S: Space>(
    graph: &mut Graph<S>,
    question: Question,
    warm_up: usize,
    observer: &mut dyn Observer,
    on_path: OnPath<S>,
) -> Result<Answer<Path<S::Step>>, SpaceError> {
    let mut lower_bound = 0;
    let enumeration = match question.length {
        Length::Exactly(length) => DepthFirst::new(length, question.limit),
        Length::Shortest(bound) => {
            assert_eq!(graph.space().step_costs(), 1..=1, "a cheapest path need not be a shortest one");
            match cheapest_path(graph, bound.map(Cost::from), warm_up, observer, on_path)? {
                Cheapest::Unsolvable => return Ok(Answer::Unsolvable),
                Cheapest::NoneWithinBound => return Ok(Answer::NoneWithinBound),
                Cheapest::Found { path, .. } if question.limit == 1 => return Ok(Answer::Plans(vec![path])),
                Cheapest::Found { path, node_costs } => {
                    lower_bound = path.steps.len() as u32;
                    DepthFirst::new(lower_bound, question.limit).arriving_no_later_than(node_costs)
                }
            }
        }
    };
    let paths = enumeration.run(graph, warm_up, &mut |states| observer.progress(Progress { lower_bound, states }))?;
    Ok(if paths.is_empty() { Answer::NoneWithinBound } else { Answer::Plans(paths) })
}
