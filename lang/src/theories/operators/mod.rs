//! Planning tasks as PDDL has them: operators with preconditions, conditional effects and costs, and stratified axioms.
//!
//! A [`LiftedTask`] has variables. [`GroundTask::new`] keeps the instances that can be reached when deletes are ignored,
//! and [`GroundTask::lowered`] makes causal laws of those.

mod absent_facts;
mod execution;
mod ground;
mod idle_actions;
mod instantiation;
mod lifted;
mod lowering;
mod miniscoping;
mod near_misses;
mod reachability;
mod relation;
mod relaxation;
mod text;

pub use absent_facts::{Expectation, MIRRORED};
pub use ground::{Effect, GroundAtom, GroundTask, Instance, Stop};
pub use lifted::{
    Argument, AtomSchema, Cost, EffectSchema, Fact, Form, Formula, LiftedTask, Object, ObjectSet, Predicate, Role,
    Schema, Variable,
};
pub use lowering::{Lowered, Part};
pub use near_misses::{Givers, NearMiss};
pub use relaxation::Possible;
