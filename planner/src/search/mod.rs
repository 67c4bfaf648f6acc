//! Searches over any [`Space`] of states. They know no action language.
//!
//! A [`Graph`] holds the part of a space that has been seen. On it run [`AStar`], which can be paused and resumed,
//! and [`plans`], which chooses and combines searches and runs them to their end.

mod astar;
mod cheapest;
mod counted;
mod depth_first;
mod effort;
mod exclusions;
mod graph;
mod greedy;
mod guidance;
pub mod heuristics;
mod open_list;
mod packing;
mod portfolio;
mod questions;
mod registry;
mod schedule;
mod space;
mod statistics;
mod stubborn_sets;
mod symbolic;
#[cfg(test)]
mod tests;

pub use astar::{AStar, Outcome};
pub use effort::Effort;
pub use exclusions::exclusions;
pub use graph::{Graph, Path};
pub use open_list::TieBreaking;
pub use packing::{Field, Packer};
pub use questions::{Strategy, plans, some_path};
pub use space::{Cost, Space, SpaceError, StepCost};
