//! The completion of definite causal laws (sections 2 and 3.2 of Lee and Meng): every law holds, and each
//! constant's value is the head of a law whose body holds.
//!
//! That is exact for tight laws, such as all of C+. Where a cycle runs through derived parts, [`super::founding`] adds
//! that its atoms do not support themselves. So the models are the histories in either case.

use super::founding::{Founder, Founding};
use super::{Constant, Description, Head, Law, LawKind};
use crate::base::source::StatementId;
use crate::theories::formulas::{Life, Node, NodeId, Slot, System, When};

pub struct Completion {
    /// Its first variables are the constants, and its nodes extend the description's.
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
    /// The constants and the formulas, with no assertion.
    pub fn signature(&self) -> System {
        let variables = self.constants.iter().map(Constant::variable).collect();
        System { variables, nodes: self.nodes.as_ref().clone(), ..System::default() }
    }

    pub fn completion(&self, founding: Founding) -> Completion {
        self.partial_completion(|_| true, Some(founding))
    }

    /// That the `selected` laws hold and, if there is a `founding`, that all values have causes.
    pub(crate) fn partial_completion(&self, selected: impl Fn(&Law) -> bool, founding: Option<Founding>) -> Completion {
        let system = self.signature();
        let mut founder = founding.map(|founding| Founder::new(self.loops(), founding, &system));
        let mut completion = Completion { system, origins: Vec::new() };
        let mut supports = vec![Vec::new(); self.constants.len()];

        for (position, law) in self.laws.iter().enumerate() {
            let supported = law.constant().zip(founder.as_mut());
            if !selected(law) && supported.is_none() {
                continue;
            }
            let nodes = &mut completion.system.nodes;
            let head = law.head_formula(nodes);
            let conjuncts = law.body().iter().flat_map(|part| nodes.conjuncts(part)).copied().collect::<Vec<_>>();
            let body = nodes.all(conjuncts.iter().copied().filter(|&conjunct| conjunct != head));
            if let Some((constant, founder)) = supported {
                let (value, further) = match law.head {
                    Head::Is(_, value) => (Some(value), founder.founded_part(&mut completion.system, law)),
                    _ => (None, head),
                };
                let formula = if further == NodeId::TRUE { body } else { completion.system.nodes.all([body, further]) };
                supports[constant].push(Support { kind: law.kind, value, formula });
            }
            // A default has its head in its body, so it holds whatever the values are.
            if selected(law) && !conjuncts.contains(&head) {
                let formula = completion.system.nodes.implies(body, head);
                completion.assert(law.kind.when(), formula, Origin::Law(position), Some(law.source));
            }
        }
        let Some(founder) = founder else { return completion };
        for (variable, (constant, supports)) in self.constants.iter().zip(supports).enumerate() {
            // The law for a sum always applies, and is its own cause.
            if !constant.kind.is_additive() {
                for when in times_of_causes(constant, &supports) {
                    completion.demand_cause(variable, constant, when, &supports, &founder);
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

    fn demand_cause(
        &mut self,
        variable: usize,
        constant: &Constant,
        when: When,
        supports: &[Support],
        founder: &Founder,
    ) {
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
            let slot = Slot { variable, time };
            let atom = self.system.nodes.add(Node::Is(slot, value));
            let mut cause = self.system.nodes.any(bodies.into_iter().chain([computed]));
            if founder.founding == Founding::Definitions && founder.loops.has((variable, value)) {
                let founded = self.system.nodes.add(Node::Founded(slot, value));
                let definitions = self.system.definitions.entry(founded).or_default();
                definitions.push((when, cause));
                definitions.extend(constant.kind.is_simple().then_some((When::At(0), atom)));
                cause = founded;
            }
            let formula = self.system.nodes.implies(atom, cause);
            self.assert(when, formula, Origin::Cause(variable), None);
        }
    }
}
