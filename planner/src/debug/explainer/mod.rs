//! The one explainer. It finds out which laws are behind a value, a step that fails or a goal that is never reached.
//! What it finds is data, which each language puts into its own words.
//!
//! [`causal`] answers all three questions for causal laws. The walks that it takes, [`chain`] and [`trace`], do not
//! depend on the form of a condition, so B^MV takes them too.

pub mod causal;
mod chain;
mod laws;
mod reach;
mod trace;

pub use chain::{Hindrance, Lack, Link, MOST_LINKS, chain, chain_of_up_to};
pub use laws::{Laws, Miss, misses, up_to_most_alternatives};
pub use trace::{Reason, Timed, trace};
