//! The formulas of `always`, `never` and `possible`, and the functions of views.

use super::Resolver;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::ide::SymbolKind;
use crate::ide::annotations::unmatched;
use crate::syntax::Term as Written;
use crate::syntax::annotations::AnnotationKind;
use crate::theories::functional::walk::Node;
use crate::theories::functional::{Body, Kind, Literal, StateCondition};

impl<'a> Resolver<'a> {
    pub(super) fn annotations(&mut self) {
        // Without its domain, a file of annotations would be wrong in every name.
        let has_domain = !self.functions.is_empty();
        for (source, _, annotation) in self.program.annotations().filter(|_| has_domain) {
            let Some(written) = annotation.term() else { continue };
            self.enter(source);
            let others = std::mem::take(&mut self.diagnostics);
            let earlier = self.symbols.occurrences.len();
            let condition = self.state_condition(written);
            // To list a value here does not declare it.
            for occurrence in &mut self.symbols.occurrences[earlier..] {
                occurrence.is_definition &= self.symbols.all[occurrence.symbol].kind == SymbolKind::Variable;
            }
            let mistakes = std::mem::replace(&mut self.diagnostics, others);
            // A broken view is read only for the names in it.
            if matches!(annotation.kind, AnnotationKind::Broken(_)) {
                continue;
            }
            let first = mistakes.into_iter().next().map(unmatched::as_warning);
            self.diagnostics.extend(first.clone());
            let read = first.map(|mistake| Err(Box::new(mistake))).or(condition.map(Ok));
            self.theory.conditions.extend(read.map(|read| (source, read)));
        }
    }

    fn state_condition(&mut self, written: &'a Written) -> Option<StateCondition> {
        let (_, whole) =
            self.scoped(&[], Some(written), |this, head| this.literal(head), |head| Node::Literal(head))?;
        let theory = &self.theory;
        let misplaced = Node::Body(&whole).descendants().find_map(|node| match node {
            Node::Reference(reference) if reference.is_primed => {
                Some((reference.span, "this is about one state, so it takes no primes"))
            }
            Node::Reference(reference) if theory.function(reference.function).kind == Kind::Action => {
                Some((reference.span, "this is an action, and a state has only fluents"))
            }
            _ => None,
        });
        if let Some((span, message)) = misplaced {
            return self.report(Diagnostic::new(Code::IllFormedLaw, span, message));
        }
        let is_static = |literal: &Literal| {
            Node::Literal(literal).functions().all(|(function, _)| theory.function(function).kind == Kind::Static)
        };
        let (mut guards, mut literals): (Vec<_>, Vec<_>) = whole.literals.into_iter().partition(is_static);
        if literals.is_empty() {
            std::mem::swap(&mut guards, &mut literals);
        }
        Some(StateCondition { body: Body { bindings: whole.bindings, literals: guards }, literals })
    }
}
