//! The explainer on causal laws, whichever language they came from. Fluents are known by their constants here.

mod actions;
mod cause;
mod conditions;
mod derivation;
mod lawbook;
mod obstacles;

pub use actions::{Actions, Extent};
use actlang_lang::theories::causal::{Law, LawKind};
use actlang_lang::theories::formulas::{Life, Slot};
pub use cause::Cause;
pub use conditions::Condition;
pub use lawbook::{Lawbook, Manner};
pub use obstacles::{InitialClash, Obstacles, Premise, Prohibition};

use crate::debug::{Run, TransitionSystem};
use crate::spaces::causal::{TransitionSolver, Truths};

/// A transition system whose laws are causal laws. Its actions are those of the lawbook, in the same order.
pub trait CausalSystem: TransitionSystem {
    fn lawbook(&self) -> &Lawbook<'_>;

    /// The position of the value that `constant` has in a state of `run`, or for an action on the step to it.
    fn position(&self, run: &Run<Self>, state: usize, constant: usize) -> usize;

    /// A solver for the completion, which can name the fewest laws that clash.
    fn solver(&self) -> Option<&TransitionSolver> {
        None
    }
}

pub struct Explainer<'a, S> {
    system: &'a S,
    pub lawbook: &'a Lawbook<'a>,
}

impl<'a, S: CausalSystem> Explainer<'a, S> {
    pub fn new(system: &'a S) -> Self {
        Self { system, lawbook: system.lawbook() }
    }

    /// The value of a slot of a formula that is read at `state`. Nothing if `run` does not have its time.
    pub fn read(&self, run: &Run<S>, state: usize, slot: Slot) -> Option<usize> {
        let time = state.checked_add_signed(slot.time as isize);
        let state = match self.lawbook.life(slot.variable) {
            Life::Rigid => 0,
            Life::State => time?,
            Life::Step => time? + 1,
        };
        (state < run.states.len()).then(|| self.system.position(run, state, slot.variable))
    }

    /// Those of `laws` whose bodies hold in a state of `run`, or on the step to it.
    pub fn applying<'l>(
        &self,
        laws: impl Iterator<Item = &'l Law>,
        run: &Run<S>,
        state: usize,
    ) -> impl Iterator<Item = &'l Law> {
        let mut truths = Truths::new(self.lawbook.nodes(), move |slot| self.read(run, state, slot));
        laws.filter(move |law| is_read_at(law, state) && law.body().into_iter().all(|part| truths.holds(part)))
    }
}

/// A law about rigid constants holds throughout.
fn is_read_at(law: &Law, state: usize) -> bool {
    match law.kind {
        LawKind::Rigid | LawKind::Static => true,
        LawKind::Initial => state == 0,
        LawKind::ActionDynamic | LawKind::FluentDynamic => state > 0,
    }
}
