//! Causal laws as the chain of reasons reads them.

use actlang_lang::StatementId;
use actlang_lang::theories::causal::{Law, LawKind};
use actlang_lang::theories::formulas::{Life, Node, NodeId, Slot};

use super::{CausalSystem, Explainer, Extent, Manner};
use crate::base::Failure;
use crate::debug::Run;
use crate::debug::explainer::laws::{Laws, has_successor};
use crate::spaces::causal::{Atom, Stage, Truths};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Condition {
    /// About a fluent or a rigid constant, at whatever time.
    Atom(Atom),
    /// Any other formula, whose fluents are all at the time `now`.
    Formula { formula: NodeId, now: i32 },
}

impl<S: CausalSystem> Explainer<'_, S> {
    /// Those of the `conjuncts` that are no actions.
    fn conditions(&self, conjuncts: &[NodeId], now: i32) -> Vec<Condition> {
        let condition = |&formula: &NodeId| match Atom::of(self.lawbook.nodes(), formula) {
            Some(atom) if self.lawbook.life(atom.constant) != Life::Step => Some(Condition::Atom(atom)),
            Some(atom) if self.lawbook.actions.find(atom).is_some() => None,
            _ => Some(Condition::Formula { formula, now }),
        };
        conjuncts.iter().filter_map(condition).collect()
    }

    fn is_plain_default(&self, law: &Law) -> bool {
        matches!(law.kind, LawKind::Static | LawKind::Rigid)
            && self.lawbook.manner(law) == Manner::Default
            && self.lawbook.premises(law).is_empty()
    }
}

impl<'a, S: CausalSystem> Laws for Explainer<'a, S> {
    type System = S;
    type Condition = Condition;
    type Law = &'a Law;

    fn system(&self) -> &S {
        self.system
    }

    fn source(&self, law: &Law) -> StatementId {
        law.source
    }

    fn actions(&self, law: &Law) -> Vec<usize> {
        self.lawbook.premises(law).into_iter().filter_map(|premise| self.lawbook.action(premise)).collect()
    }

    fn needs(&self, law: &Law) -> Vec<Condition> {
        let nodes = self.lawbook.nodes();
        let after = self.conditions(nodes.conjuncts(&law.after), -1);
        let derived = self.conditions(nodes.conjuncts(&law.derived), law.kind.time());
        let assumed = self.conditions(&self.lawbook.conjuncts(law, law.condition), law.kind.time());
        [after, derived, assumed].concat()
    }

    fn preconditions(&self, law: &Law) -> Vec<Condition> {
        // What a law assumes of the state of its head may hold only because the head does.
        match law.kind {
            LawKind::ActionDynamic => self.needs(law),
            LawKind::FluentDynamic => self.conditions(self.lawbook.nodes().conjuncts(&law.after), -1),
            _ => self.conditions(self.lawbook.nodes().conjuncts(&law.derived), 0),
        }
    }

    fn causes(&self, condition: Condition) -> Option<Vec<&'a Law>> {
        let Condition::Atom(atom) = condition else { return None };
        let is_cause = |law: &&Law| {
            law.kind != LawKind::Initial && self.lawbook.manner(law) != Manner::Inertia && !self.is_plain_default(law)
        };
        let is_sum = self.lawbook.constant(atom.constant).kind.is_additive();
        (!is_sum).then(|| self.lawbook.laws_for(atom).filter(is_cause).collect())
    }

    fn default(&self, condition: Condition) -> Option<&'a Law> {
        let Condition::Atom(atom) = condition else { return None };
        self.lawbook.laws_for(atom).find(|law| self.is_plain_default(law))
    }

    fn is_defeasible(&self, law: &Law) -> bool {
        self.lawbook.manner(law) != Manner::Strict
    }

    fn constraints_on(&self, condition: Condition) -> Vec<&'a Law> {
        let constraints = self.lawbook.description.laws.iter().filter(|law| law.constant().is_none());
        constraints.filter(|law| law.kind == LawKind::Static && self.needs(law).contains(&condition)).collect()
    }

    fn permissions(&self, action: usize) -> Vec<&'a Law> {
        let atom = self.lawbook.actions.atoms[action];
        // The law for a sum has no one value as its head.
        match self.lawbook.constant(atom.constant).kind.is_additive() {
            true => self.lawbook.laws_of(atom.constant).collect(),
            false => self.lawbook.laws_for(atom).collect(),
        }
    }

    fn prohibitions(&self, action: usize) -> Vec<&'a Law> {
        self.lawbook.prohibitions(action).collect()
    }

    fn wanted(&self, condition: Condition, truth: bool) -> Option<Condition> {
        match condition {
            Condition::Atom(_) if truth => Some(condition),
            Condition::Atom(Atom { constant, value }) => {
                let has_two_values = self.lawbook.constant(constant).domain.iter().count() == 2;
                has_two_values.then(|| Condition::Atom(Atom { constant, value: 1 - value }))
            }
            Condition::Formula { formula, now } => {
                let Node::Not(inner) = self.lawbook.nodes()[formula] else { return None };
                self.wanted(self.conditions(&[inner], now).pop()?, !truth)
            }
        }
    }

    fn parts(&self, condition: Condition) -> Vec<Condition> {
        let Condition::Formula { formula, .. } = condition else { return Vec::new() };
        let atoms = self.lawbook.nodes().positive_atoms(formula).into_iter();
        let of_states = atoms.filter(|(slot, _)| self.lawbook.life(slot.variable) != Life::Step);
        of_states.map(|(slot, value)| Condition::Atom(Atom { constant: slot.variable, value })).collect()
    }

    fn truth(&self, condition: Condition, run: &Run<S>) -> Option<bool> {
        let position = |constant| self.system.position(run, run.steps.len(), constant);
        match condition {
            Condition::Atom(atom) => Some(position(atom.constant) == atom.value),
            Condition::Formula { formula, .. } => {
                let known =
                    |slot: Slot| (self.lawbook.life(slot.variable) != Life::Step).then(|| position(slot.variable));
                Truths::new(self.lawbook.nodes(), known).of(formula)
            }
        }
    }

    fn may_hold_initially(&self, condition: Condition) -> Result<bool, Failure> {
        let (Condition::Atom(atom), Some(solver)) = (condition, self.system.solver()) else { return Ok(true) };
        solver.has_state(Stage::Initial, solver.assume(atom, 0).as_slice())
    }

    fn can_do(&self, run: &Run<S>, actions: &[usize]) -> Result<bool, Failure> {
        match self.system.solver() {
            Some(solver) => solver.has_state(Stage::Successor, &self.assume(solver, run, actions, Extent::AtLeast)),
            None => has_successor(self.system, run, actions),
        }
    }
}
