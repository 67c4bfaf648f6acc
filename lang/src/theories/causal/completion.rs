//! The completion of definite causal laws (sections 2 and 3.2 of Lee and Meng): every law holds, and each
//! constant's value is the head of a law whose body holds.
//!
//! Every history is a model of it. The converse holds if the laws are tight: if no cycle runs through the derived parts of laws.
//! C+ has no such parts.

use super::{Constant, Description, Head, Law, LawKind};
use crate::base::source::StatementId;
use crate::theories::formulas::{Life, Node, NodeId, Slot, System, When};

pub struct Completion {
    /// Its variables are the constants, and its nodes extend the description's.
    pub system: System,
    /// For each assertion of the system.
    pub origins: Vec<Origin>,
}

/// What an assertion of a completion says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// That the law at this position holds.
    Law(usize),
    /// That the value of the constant at this position has a cause.
    Cause(usize),
}

/// What a law does for the constant of its head.
#[derive(Clone, Copy)]
struct Support {
    kind: LawKind,
    /// The position of the value that it causes. A law that computes the value has none.
    value: Option<usize>,
    /// Its body, and its head too if it computes the value.
    formula: NodeId,
}

impl Description<'_> {
    pub fn completion(&self) -> Completion {
        self.partial_completion(|_| true, true)
    }

    /// That the `selected` laws hold and, if `demands_causes`, that all values have causes.
    pub(crate) fn partial_completion(&self, selected: impl Fn(&Law) -> bool, demands_causes: bool) -> Completion {
        let variables = self.constants.iter().map(Constant::variable).collect();
        let system = System { variables, nodes: self.nodes.as_ref().clone(), assertions: Vec::new() };
        let mut completion = Completion { system, origins: Vec::new() };
        let mut supports = vec![Vec::new(); self.constants.len()];

        for (position, law) in self.laws.iter().enumerate() {
            let supported = law.constant().filter(|_| demands_causes);
            if !selected(law) && supported.is_none() {
                continue;
            }
            let nodes = &mut completion.system.nodes;
            let head = law.head_formula(nodes);
            let conjuncts = law.body().iter().flat_map(|part| nodes.conjuncts(part)).copied().collect::<Vec<_>>();
            let body = nodes.all(conjuncts.iter().copied().filter(|&conjunct| conjunct != head));
            if let Some(constant) = supported {
                supports[constant].push(match law.head {
                    Head::Is(_, value) => Support { kind: law.kind, value: Some(value), formula: body },
                    _ => Support { kind: law.kind, value: None, formula: nodes.all([body, head]) },
                });
            }
            // A default has its head in its body, so it holds whatever the values are.
            if selected(law) && !conjuncts.contains(&head) {
                let formula = nodes.implies(body, head);
                completion.assert(law.kind.when(), formula, Origin::Law(position), Some(law.source));
            }
        }
        for (variable, (constant, supports)) in self.constants.iter().zip(supports).enumerate() {
            // The law for a sum always applies, and is its own cause.
            if demands_causes && !constant.kind.is_additive() {
                for when in times_of_causes(constant, &supports) {
                    completion.demand_cause(variable, constant, when, &supports);
                }
            }
        }
        completion
    }
}

/// Where `constant` needs a cause, split so that the same laws are read throughout each part.
fn times_of_causes(constant: &Constant, supports: &[Support]) -> Vec<When> {
    match constant.kind.life() {
        Life::Rigid => vec![When::At(0)],
        Life::Step => vec![When::Later],
        Life::State if constant.kind.is_simple() => vec![When::Later],
        Life::State if supports.iter().all(|support| support.kind == LawKind::Static) => vec![When::Always],
        Life::State => vec![When::At(0), When::Later],
    }
}

impl Completion {
    fn assert(&mut self, when: When, formula: NodeId, origin: Origin, source: Option<StatementId>) {
        self.system.assert(when, formula, source);
        self.origins.resize(self.system.assertions.len(), origin);
    }

    fn demand_cause(&mut self, variable: usize, constant: &Constant, when: When, supports: &[Support]) {
        let mut by_value = vec![Vec::new(); constant.domain.iter().count()];
        let mut computed = Vec::new();
        for support in supports.iter().filter(|support| [when, When::Always].contains(&support.kind.when())) {
            support.value.map_or(&mut computed, |value| &mut by_value[value]).push(support.formula);
        }
        let computed = self.system.nodes.any(computed);
        let time = if constant.kind.is_action() { -1 } else { 0 };
        if constant.domain.values().is_none() {
            self.assert(when, computed, Origin::Cause(variable), None);
        }
        for (value, bodies) in by_value.into_iter().enumerate() {
            let nodes = &mut self.system.nodes;
            let atom = nodes.add(Node::Is(Slot { variable, time }, value));
            let cause = nodes.any(bodies.into_iter().chain([computed]));
            let formula = nodes.implies(atom, cause);
            self.assert(when, formula, Origin::Cause(variable), None);
        }
    }
}
