//! The completion of a definite causal theory (sections 2 and 3.2 of Lee and Meng).

use super::read::Kind;
use super::theory::{CausalTheory, Head, Law};
use crate::theories::formulas::{Life, Node, NodeId, Slot, System, Variable, When};

impl CausalTheory {
    /// Every law holds, and each constant's value is the head of a law whose body holds.
    /// The system's variables are the constants, and its nodes extend the theory's.
    pub fn completion(&self) -> System {
        self.completion_of(|_| true, |_| true)
    }

    /// The part that says that some `laws` hold, and that some `constants` have causes.
    pub(super) fn completion_of(&self, laws: impl Fn(&Law) -> bool, constants: impl Fn(usize) -> bool) -> System {
        let variables = self.constants.iter().map(|constant| Variable {
            name: constant.name.clone(),
            life: constant.kind.life(),
            domain: constant.domain.clone(),
            is_auxiliary: constant.kind == Kind::Contribution,
        });
        let mut system = System { variables: variables.collect(), nodes: self.nodes.clone(), assertions: Vec::new() };
        // For each constant, the bodies that support each listed value, and last the causes that bring their own values.
        let places = |constant: &super::Constant| vec![Vec::new(); constant.domain.iter().count() + 1];
        let mut causes: Vec<Vec<Vec<NodeId>>> = self.constants.iter().map(places).collect();
        for law in &self.laws {
            let (is_wanted, constant) = (laws(law), law.constant().filter(|&constant| constants(constant)));
            if !is_wanted && constant.is_none() {
                continue;
            }
            let nodes = &mut system.nodes;
            let head = law.head_formula(nodes);
            let parts = [nodes.conjuncts(&law.condition), nodes.conjuncts(&law.after)].concat();
            let body = nodes.all(parts.iter().copied().filter(|&part| part != head));
            match (constant, law.head) {
                (Some(constant), Head::Is(_, value)) => causes[constant][value].push(body),
                (Some(constant), _) => {
                    causes[constant].last_mut().into_iter().for_each(|own| own.push(nodes.all([body, head])))
                }
                _ => {}
            }
            // A default holds whatever the values are.
            if is_wanted && !parts.contains(&head) {
                let formula = nodes.implies(body, head);
                system.assert(law.kind.when(), formula, Some(law.source));
            }
        }
        for (variable, (constant, mut causes)) in self.constants.iter().zip(causes).enumerate() {
            // The law for a sum always applies, and is its own cause.
            if !constants(variable) || constant.kind.is_additive() {
                continue;
            }
            let (when, time) = match constant.kind.life() {
                Life::Rigid => (When::At(0), 0),
                Life::Step => (When::Later, -1),
                Life::State => (if constant.kind.is_simple() { When::Later } else { When::Always }, 0),
            };
            let general = system.nodes.any(causes.pop().unwrap_or_default());
            if constant.domain.values().is_none() {
                system.assert(when, general, None);
            }
            for (value, bodies) in causes.into_iter().enumerate() {
                let atom = system.nodes.add(Node::Is(Slot { variable, time }, value));
                let cause = system.nodes.any(bodies.into_iter().chain([general]));
                let formula = system.nodes.implies(atom, cause);
                system.assert(when, formula, None);
            }
        }
        system
    }
}
