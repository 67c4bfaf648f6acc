//! What the explainer finds, in the words of C+, BC and BC+.

mod clashes;
mod links;
mod values;

use actlang_lang::source::Span;
use actlang_lang::theories::causal::{Kind, Law};
use actlang_lang::theories::formulas::{Node, NodeId};
use actlang_lang::wording::{abridged, is_too_long};
use itertools::Itertools;

use super::Debugger;
use crate::spaces::causal::Atom;

/// The body of a law, as in "if `p` after `a & q`".
struct Body {
    text: String,
    is_abridged: bool,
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

    fn name(&self, constant: usize) -> &str {
        &self.theory.constants[constant].name
    }

    /// Ends a sentence that says that `constant` lacks a cause.
    fn in_bc(&self, constant: usize) -> &'static str {
        match self.theory.constants[constant].kind {
            Kind::Action => "; BC would read this differently, as there every `action` is exogenous",
            _ => "",
        }
    }

    fn atom_text(&self, atom: Atom) -> String {
        self.theory.atom_text(atom.constant, atom.value)
    }

    /// Nothing if the law has no body but its own head.
    fn body(&self, law: &Law) -> Option<Body> {
        let conditions =
            [self.theory.nodes.conjuncts(&law.derived), &self.lawbook.conjuncts(law, law.condition)].concat();
        let parts = [
            ("if", self.conjunction_text(&conditions, law.kind.time())),
            ("after", self.conjunction_text(&self.lawbook.conjuncts(law, law.after), -1)),
        ];
        let written = parts.iter().filter(|(_, text)| !text.is_empty()).collect_vec();
        (!written.is_empty()).then(|| Body {
            text: written.iter().map(|(keyword, text)| format!("{keyword} `{}`", abridged(text))).join(" "),
            is_abridged: written.iter().any(|(_, text)| is_too_long(text)),
        })
    }

    /// The body after `lead`, or nothing if there is none.
    fn body_after(&self, lead: &str, law: &Law) -> String {
        self.body(law).map_or(String::new(), |body| format!("{lead}{}", body.text))
    }

    fn conjunction_text(&self, conjuncts: &[NodeId], now: i32) -> String {
        let nodes = &self.theory.nodes;
        let text = |&conjunct: &NodeId| match (self.theory.text_in(nodes, conjunct, now), &nodes[conjunct]) {
            (text, Node::Any(_) | Node::Iff(..)) if conjuncts.len() > 1 => format!("({text})"),
            (text, _) => text,
        };
        conjuncts.iter().map(text).join(" & ")
    }
}
