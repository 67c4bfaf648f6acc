//! The completion of definite causal laws (sections 2 and 3.2 of Lee and Meng): every law holds, and each
//! constant's value is the head of a law whose body holds.
//!
//! Every history is a model of it. The converse needs tightness: no cycle may run through the derived parts of laws.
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

/// The bodies of the laws for one constant.
struct Supports {
    /// For each listed value.
    by_value: Vec<Vec<NodeId>>,
    /// Of the laws that compute a value, each joined with its head.
    computed: Vec<NodeId>,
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
        let mut supports: Vec<_> = self.constants.iter().map(Supports::none).collect();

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
                let support = completion.where_read(law.kind, &self.constants[constant], body);
                match law.head {
                    Head::Is(_, value) => supports[constant].by_value[value].push(support),
                    _ => supports[constant].computed.push(completion.system.nodes.all([support, head])),
                }
            }
            // A default has its head in its body, so it holds whatever the values are.
            if selected(law) && !conjuncts.contains(&head) {
                let formula = completion.system.nodes.implies(body, head);
                completion.assert(law.kind.when(), formula, Origin::Law(position), Some(law.source));
            }
        }
        for (variable, (constant, supports)) in self.constants.iter().zip(supports).enumerate() {
            // The law for a sum always applies, and is its own cause.
            if demands_causes && !constant.kind.is_additive() {
                completion.demand_cause(variable, constant, supports);
            }
        }
        completion
    }
}

impl Supports {
    fn none(constant: &Constant) -> Self {
        Self { by_value: vec![Vec::new(); constant.domain.iter().count()], computed: Vec::new() }
    }
}

impl Completion {
    fn assert(&mut self, when: When, formula: NodeId, origin: Origin, source: Option<StatementId>) {
        self.system.assert(when, formula, source);
        self.origins.resize(self.system.assertions.len(), origin);
    }

    /// The `body` of a law for `constant`, made false in the states that need a cause but do not read the law.
    fn where_read(&mut self, kind: LawKind, constant: &Constant, body: NodeId) -> NodeId {
        let nodes = &mut self.system.nodes;
        let guard = match kind {
            LawKind::Initial => {
                let is_later = nodes.add(Node::Since(1));
                nodes.not(is_later)
            }
            LawKind::FluentDynamic if !constant.kind.is_simple() => nodes.add(Node::Since(1)),
            _ => return body,
        };
        nodes.all([guard, body])
    }

    fn demand_cause(&mut self, variable: usize, constant: &Constant, supports: Supports) {
        let (when, time) = match constant.kind.life() {
            Life::Rigid => (When::At(0), 0),
            Life::Step => (When::Later, -1),
            Life::State if constant.kind.is_simple() => (When::Later, 0),
            Life::State => (When::Always, 0),
        };
        let computed = self.system.nodes.any(supports.computed);
        if constant.domain.values().is_none() {
            self.assert(when, computed, Origin::Cause(variable), None);
        }
        for (value, bodies) in supports.by_value.into_iter().enumerate() {
            let nodes = &mut self.system.nodes;
            let atom = nodes.add(Node::Is(Slot { variable, time }, value));
            let cause = nodes.any(bodies.into_iter().chain([computed]));
            let formula = nodes.implies(atom, cause);
            self.assert(when, formula, Origin::Cause(variable), None);
        }
    }
}
