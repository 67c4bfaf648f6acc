//! What kind of law a ground law is to its author, and how to quote it.

use actlang_lang::cplus::{Head, Law, LawKind};
use actlang_lang::smt::{Node, NodeId, Slot};
use actlang_lang::source::Span;
use actlang_lang::wording::abridged;
use itertools::Itertools;

use super::Debugger;
use super::formula::Truths;
use super::states::State;

/// The one that says most about a value comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Manner {
    Strict,
    Inertia,
    Default,
    Exogenous,
}

impl Debugger<'_> {
    /// Whether a declaration stands for it.
    pub(super) fn is_implicit(&self, law: &Law) -> bool {
        law.constant().is_some_and(|constant| self.theory.constants[constant].source == law.source)
    }

    pub(super) fn place(&self, law: &Law) -> Span {
        match law.constant() {
            Some(constant) if self.is_implicit(law) => self.theory.declaration(constant),
            _ => self.task.program.head_span(law.source),
        }
    }

    pub(super) fn laws_for(&self, constant: usize, value: usize) -> impl Iterator<Item = &Law> {
        let laws = self.laws_of[constant].iter().map(|&law| &self.theory.laws[law]);
        laws.filter(move |law| law.head == Head::Is(constant, value))
    }

    fn is_head(&self, law: &Law, part: NodeId, time: i32) -> bool {
        matches!(law.head, Head::Is(variable, value) if self.theory.nodes[part] == Node::Is(Slot { variable, time }, value))
    }

    pub(super) fn manner(&self, law: &Law) -> Manner {
        let has_head = |law: &Law, formula, time| {
            self.theory.nodes.conjuncts(&formula).iter().any(|&part| self.is_head(law, part, time))
        };
        let is_default = |law: &Law| has_head(law, law.condition, law.kind.time());
        match law.head {
            Head::Is(constant, _) if is_default(law) => {
                let is_twin = |other: &Law| (other.source, other.after) == (law.source, law.after) && is_default(other);
                let mut values = 0..self.theory.constants[constant].domain.iter().count();
                if has_head(law, law.after, -1) {
                    Manner::Inertia
                } else if values.all(|value| self.laws_for(constant, value).any(is_twin)) {
                    Manner::Exogenous
                } else {
                    Manner::Default
                }
            }
            _ => Manner::Strict,
        }
    }

    /// The conjuncts of its body, but for its own head.
    pub(super) fn premises(&self, law: &Law) -> Vec<NodeId> {
        let parts = [&law.after, &law.condition].into_iter().flat_map(|part| self.theory.nodes.conjuncts(part));
        parts.copied().filter(|&part| !self.is_head(law, part, law.kind.time())).collect()
    }

    /// As in "`p` after `a & q`", if it has a body.
    pub(super) fn body_text(&self, law: &Law) -> Option<String> {
        let nodes = &self.theory.nodes;
        let text = |formula, now| {
            let parts = nodes.conjuncts(&formula).iter().filter(|&&part| !self.is_head(law, part, law.kind.time()));
            let is_alone = parts.clone().count() == 1;
            let texts = parts.map(|&part| match (self.theory.text_in(nodes, part, now), &nodes[part]) {
                (text, Node::Any(_) | Node::Iff(..)) if !is_alone => format!("({text})"),
                (text, _) => text,
            });
            Some(abridged(&texts.collect_vec().join(" & "))).filter(|text| !text.is_empty())
        };
        let condition = text(law.condition, law.kind.time()).map(|text| format!("if `{text}`"));
        let after = text(law.after, -1).map(|text| format!("after `{text}`"));
        condition.into_iter().chain(after).reduce(|condition, after| format!("{condition} {after}"))
    }

    /// Those of `laws` whose bodies hold in the last of `states`, or on the step to it.
    pub(super) fn applying<'b>(
        &'b self,
        laws: impl Iterator<Item = &'b Law>,
        states: &'b [State],
    ) -> impl Iterator<Item = &'b Law> {
        let mut truths = Truths::new(&self.theory.nodes, move |slot| self.read(states, states.len() - 1, slot));
        let is_read = |law: &Law| states.len() > 1 || matches!(law.kind, LawKind::Rigid | LawKind::Static);
        laws.filter(move |law| is_read(law) && truths.holds(law.after) && truths.holds(law.condition))
    }
}
