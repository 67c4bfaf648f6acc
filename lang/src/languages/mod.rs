//! One folder for each language: from its statements to a theory, with its checks and its wording.

pub(crate) mod b;
mod clauses;
pub mod cplus;
pub mod flux;
mod frontend;
pub(crate) mod functional;
mod pairing;
pub mod pddl;
mod settings;

pub(crate) use frontend::{CERTAIN, Frontend};
pub(crate) use pairing::{Pairing, Part};
