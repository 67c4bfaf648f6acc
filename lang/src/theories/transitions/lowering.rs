//! A theory of B or AL as causal laws, with the same trajectories.
//!
//! | In B | As a causal law |
//! |---|---|
//! | `causes(a, l, C)` | `l after a & C` |
//! | `caused(C, l)` | `l if C` |
//! | `executable(a, C)` | `a ifcons a & C`, and for every action `-a ifcons -a` |
//! | `impossible a if C` | `false after a & C` |
//! | `initially(l)` | `l` in state 0; for a defined fluent, `false ifcons -l` in state 0 |
//! | an inertial fluent | `l ifcons l after l`, for both its literals |
//! | a fluent with the default `l` | `l ifcons l` |
//! | one action a step | `false after` not exactly one action |

use std::borrow::Cow;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{ActionId, Boolean, Literal, Theory};
use crate::base::source::StatementId;
use crate::theories::causal::{Constant, Description, Head, Kind, Law, LawKind};
use crate::theories::formulas::{Domain, Node, NodeId, Nodes, Slot};

const NOW: i32 = 0;
const BEFORE: i32 = -1;

struct Lowering<'a> {
    theory: &'a Theory,
    nodes: Nodes,
    laws: Vec<Law>,
}

impl Boolean {
    /// These laws of `theory`, without the goal. The first constants are its fluents, and the rest its actions.
    pub fn description(&self, theory: &Theory) -> Description<'static> {
        let mut lowering = Lowering { theory, nodes: Nodes::default(), laws: Vec::new() };
        lowering.add_stated_laws(self);
        lowering.add_inertia_and_defaults();
        lowering.add_one_action_a_step();
        Description {
            constants: constants(theory).into(),
            nodes: Cow::Owned(lowering.nodes),
            laws: lowering.laws.into(),
        }
    }
}

fn constants(theory: &Theory) -> Vec<Constant> {
    let domain = Arc::new(Domain::boolean());
    let constant =
        |term, kind, source| Constant { name: theory.terms.compact(term).into(), kind, domain: domain.clone(), source };
    let fluents = theory.fluents.iter().map(|fluent| {
        let kind = if fluent.default.is_some() { Kind::SdFluent } else { Kind::InertialFluent };
        constant(fluent.term, kind, fluent.source)
    });
    fluents.chain(theory.actions.iter().map(|action| constant(action.term, Kind::Action, action.source))).collect()
}

fn head(literal: Literal) -> Head {
    Head::Is(literal.fluent().index(), literal.value().into())
}

impl Lowering<'_> {
    fn add_stated_laws(&mut self, boolean: &Boolean) {
        for fact in &boolean.laws.initially {
            let law = if self.theory.is_defined(fact.what) {
                let condition = self.literal(fact.what.complement(), NOW);
                Law { condition, ..Law::fact(LawKind::Initial, Head::False, fact.source) }
            } else {
                Law::fact(LawKind::Initial, head(fact.what), fact.source)
            };
            self.laws.push(law);
        }
        for law in &boolean.laws.impossibility {
            let done = self.action(law.action, true);
            let after = self.conjunction(Some(done), &law.conditions, BEFORE);
            self.laws.push(Law { after, ..Law::fact(LawKind::FluentDynamic, Head::False, law.source) });
        }
        // So that an action which is forbidden outright is seen to be so without a look at any state.
        let outright = boolean.laws.impossibility.iter().filter(|law| law.conditions.is_empty());
        let never_done: FxHashSet<_> = outright.map(|law| law.action).collect();
        for law in boolean.laws.executability.iter().filter(|law| !never_done.contains(&law.action)) {
            let done = self.action(law.action, true);
            let condition = self.conjunction(Some(done), &law.conditions, BEFORE);
            let head = Head::Is(self.constant(law.action), 1);
            self.laws.push(Law { condition, ..Law::fact(LawKind::ActionDynamic, head, law.source) });
        }
        // Explanations list the causes of a literal in the order of the actions.
        for law in boolean.laws.dynamic.iter().sorted_by_key(|law| law.action) {
            let done = self.action(law.action, true);
            let after = self.conjunction(Some(done), &law.conditions, BEFORE);
            self.laws.push(Law { after, ..Law::fact(LawKind::FluentDynamic, head(law.effect), law.source) });
        }
        for law in &boolean.laws.statics {
            let derived = self.conjunction(None, &law.conditions, NOW);
            self.laws.push(Law { derived, ..Law::fact(LawKind::Static, head(law.head), law.source) });
        }
    }

    fn add_inertia_and_defaults(&mut self) {
        for (id, fluent) in self.theory.fluent_ids().zip(&self.theory.fluents) {
            if let Some(default) = fluent.default {
                let literal = Literal::new(id, default.what);
                let condition = self.literal(literal, NOW);
                self.laws.push(Law { condition, ..Law::fact(LawKind::Static, head(literal), default.source) });
                continue;
            }
            for literal in [false, true].map(|value| Literal::new(id, value)) {
                let condition = self.literal(literal, NOW);
                let after = self.literal(literal, BEFORE);
                self.laws.push(Law {
                    condition,
                    after,
                    ..Law::fact(LawKind::FluentDynamic, head(literal), fluent.source)
                });
            }
        }
    }

    fn add_one_action_a_step(&mut self) {
        for (id, action) in self.theory.action_ids().zip(&self.theory.actions) {
            let condition = self.action(id, false);
            let head = Head::Is(self.constant(id), 0);
            self.laws.push(Law { condition, ..Law::fact(LawKind::ActionDynamic, head, action.source) });
        }
        let actions = self.theory.action_ids().map(|action| self.action(action, true)).collect();
        let is_one = self.nodes.add(Node::ExactlyOne(actions));
        let after = self.nodes.not(is_one);
        let source = self.theory.actions.first().map_or(StatementId(0), |first| first.source);
        self.laws.push(Law { after, ..Law::fact(LawKind::FluentDynamic, Head::False, source) });
    }

    fn constant(&self, action: ActionId) -> usize {
        self.theory.fluents.len() + action.index()
    }

    fn action(&mut self, action: ActionId, is_done: bool) -> NodeId {
        self.nodes.add(Node::Is(Slot { variable: self.constant(action), time: BEFORE }, is_done.into()))
    }

    fn literal(&mut self, literal: Literal, time: i32) -> NodeId {
        self.nodes.add(Node::Is(Slot { variable: literal.fluent().index(), time }, literal.value().into()))
    }

    /// [`Nodes::all`] would sort the parts, but explanations quote them in the order that the user wrote.
    fn conjunction(&mut self, action: Option<NodeId>, literals: &[Literal], time: i32) -> NodeId {
        let parts: Box<[_]> =
            action.into_iter().chain(literals.iter().map(|&literal| self.literal(literal, time))).collect();
        if let [only] = *parts { only } else { self.nodes.add(Node::All(parts)) }
    }
}
