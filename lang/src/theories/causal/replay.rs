//! Checks that a history is a stable model of the laws. It shares nothing with the completion that solvers get.

use super::{Constant, Description, Head, Law};
use crate::base::source::StatementId;
use crate::theories::formulas::{Evaluation, Life, Node, NodeId, Slot, Valuation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Violation {
    /// A fault of a step is at the state after it.
    pub state: u32,
    pub fault: Fault,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The body of an instance of this law holds, and its head does not.
    Broken(StatementId),
    /// Nothing derives the value of the constant at this position.
    Uncaused(usize),
}

impl Description<'_> {
    /// The `history` has `length` steps. Where the rounding of reals leaves a formula open, the history is given the
    /// benefit of the doubt.
    pub fn replay(&self, history: &Valuation, length: u32) -> Result<(), Violation> {
        let variables: Vec<_> = self.constants.iter().map(Constant::variable).collect();
        for state in 0..=length {
            let evaluation = Evaluation::of_formulas(&variables, &self.nodes, history);
            let is_derived = self.constants.iter().map(|constant| !needs_cause(constant, state)).collect();
            let mut replay = Replay { description: self, evaluation, state, is_derived };
            replay.check().map_err(|fault| Violation { state, fault })?;
        }
        Ok(())
    }
}

/// In `state`, or for an action on the step to it.
fn needs_cause(constant: &Constant, state: u32) -> bool {
    match constant.kind.life() {
        Life::Rigid => state == 0,
        Life::Step => state > 0,
        Life::State => state > 0 || !constant.kind.is_simple(),
    }
}

/// One state and the step to it.
struct Replay<'a> {
    description: &'a Description<'a>,
    evaluation: Evaluation<'a>,
    state: u32,
    /// For each constant, whether its value has a cause yet, or needs none.
    is_derived: Vec<bool>,
}

impl Replay<'_> {
    fn check(&mut self) -> Result<(), Fault> {
        let mut waiting = self.applying_laws()?;
        loop {
            let before = waiting.len();
            waiting.retain(|&(constant, derived)| {
                let fires = self.derives(derived);
                self.is_derived[constant] |= fires;
                !fires
            });
            if waiting.len() == before {
                break;
            }
        }
        self.is_derived.iter().position(|is_derived| !is_derived).map(Fault::Uncaused).map_or(Ok(()), Err)
    }

    /// The constant and the derived part of each law whose body and head hold.
    fn applying_laws(&mut self) -> Result<Vec<(usize, NodeId)>, Fault> {
        let state = self.state;
        let mut applying = Vec::new();
        for law in self.description.laws.iter().filter(|law| law.kind.when().states(state).contains(&state)) {
            match (self.evaluation.junction(true, &law.body(), state), self.head_holds(law)) {
                (Some(true), Some(false)) => return Err(Fault::Broken(law.source)),
                (Some(false), _) | (_, Some(false)) => {}
                _ => applying.extend(law.constant().map(|constant| (constant, law.derived))),
            }
        }
        Ok(applying)
    }

    fn head_holds(&mut self, law: &Law) -> Option<bool> {
        let slot = |variable| Slot { variable, time: law.kind.time() };
        match law.head {
            Head::False => Some(false),
            Head::Is(constant, value) => Some(self.evaluation.has_value(slot(constant), value, self.state)),
            Head::Equals(constant, term) => self.evaluation.equals(slot(constant), term, self.state),
        }
    }

    /// Whether `formula` holds by the values that have a cause so far.
    fn derives(&mut self, formula: NodeId) -> bool {
        let description = self.description;
        match &description.nodes[formula] {
            Node::All(parts) => parts.iter().all(|&part| self.derives(part)),
            Node::Any(parts) => parts.iter().any(|&part| self.derives(part)),
            Node::AtLeast(least, parts) => parts.iter().filter(|&&part| self.derives(part)).count() >= *least,
            &Node::Is(slot, value) => {
                let is_past = slot.time < 0 && description.constants[slot.variable].kind.life() == Life::State;
                self.evaluation.has_value(slot, value, self.state) && (is_past || self.is_derived[slot.variable])
            }
            _ => self.evaluation.truth(formula, self.state) != Some(false),
        }
    }
}
