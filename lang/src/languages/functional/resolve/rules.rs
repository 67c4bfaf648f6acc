//! Rules, constraints, `initially` and `goal`.

use std::collections::BTreeSet;

use super::Resolver;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::syntax::{StatementKind, Term as Written};
use crate::theories::functional::walk::Node;
use crate::theories::functional::{Body, Head, Kind, Literal, Relation, Rule, Term, TermKind, When};

impl<'a> Resolver<'a> {
    pub(super) fn rules(&mut self) {
        for (id, _, statement) in self.program.statements() {
            self.enter(id);
            let (when, heads, body) = match &statement.kind {
                StatementKind::Clause { head, body, .. } => (None, std::slice::from_ref(head), body.as_ref()),
                StatementKind::Directive(term) => {
                    let (when, parts) = match term.as_apply() {
                        Some(("constraint", parts)) => (None, parts),
                        Some(("initially", parts)) => (Some(When::Initially), parts),
                        Some(("goal", parts)) => (Some(When::Finally), parts),
                        _ => continue,
                    };
                    match parts.split_last() {
                        Some((body, heads)) if super::name_of(body) == "," => (when, heads, Some(body)),
                        _ => (when, parts, None),
                    }
                }
                StatementKind::Broken => continue,
            };
            self.rule(when, heads, body);
        }
    }

    fn rule(&mut self, when: Option<When>, heads: &'a [Written], body: Option<&'a Written>) -> Option<()> {
        let resolve = |this: &mut Self, head| match when {
            Some(When::Finally) => this.literal(head).map(Head::Goal),
            _ => this.head(head),
        };
        let written: BTreeSet<_> =
            body.into_iter().flat_map(Written::descendants).filter_map(Written::as_variable).collect();
        let (mut heads, body) = self.scoped(heads, body, resolve, |head| Node::Head(head))?;
        let mut nodes = heads.iter().map(Node::Head).chain([Node::Body(&body)]).flat_map(Node::descendants);
        let primed = nodes.find_map(|node| match node {
            Node::Reference(reference) if reference.is_primed => Some(reference.span),
            _ => None,
        });
        drop(nodes);
        if let Some(span) = primed.filter(|_| when.is_some()) {
            let message = "`initially` and `goal` speak of one state, so they take no primes";
            return self.report(Diagnostic::new(Code::MisplacedPrime, span, message));
        }
        let in_heads: BTreeSet<_> = heads.iter().flat_map(|head| Node::Head(head).free_variables()).collect();
        heads.extend(heads.is_empty().then_some(Head::Falsity));
        for head in heads {
            // The variables of the other heads would only multiply the instances, unless the body binds them.
            let mut needed = Node::Head(&head).free_variables();
            needed.extend(body.literals.iter().flat_map(|literal| Node::Literal(literal).free_variables()));
            let mut bindings = Vec::new();
            for binding in body.bindings.iter().rev() {
                let is_in_body = written.contains(&*self.theory.variables[binding.variable.0]);
                if is_in_body || needed.contains(&binding.variable) || !in_heads.contains(&binding.variable) {
                    needed.extend(binding.sets.iter().flat_map(|set| Node::Set(set).free_variables()));
                    bindings.push(binding.clone());
                }
            }
            bindings.reverse();
            let body = Body { bindings, literals: body.literals.clone() };
            let when = when.unwrap_or_else(|| self.when(&head, &body, primed.is_some()));
            self.theory.rules.push(Rule { statement: self.statement, when, head, body });
        }
        Some(())
    }

    fn when(&self, head: &Head, body: &Body, has_prime: bool) -> When {
        let kind = |function| self.theory.function(function).kind;
        let functions = Node::Head(head).functions().chain(Node::Body(body).functions());
        let kinds: Vec<_> = functions.map(|(function, _)| kind(function)).collect();
        let is_about_action =
            head.reference().map_or(kinds.contains(&Kind::Action), |head| kind(head.function) == Kind::Action);
        match () {
            () if has_prime => When::Transition,
            () if is_about_action => When::Acting,
            () if kinds.iter().all(|&kind| kind == Kind::Static) => When::Once,
            () => When::Always,
        }
    }

    fn head(&mut self, written: &'a Written) -> Option<Head> {
        match self.literal(written)? {
            Literal::Compare(Relation::Equal, Term { kind: TermKind::Reference(reference), .. }, value) => {
                Some(Head::Value(reference, value))
            }
            Literal::Member(Term { kind: TermKind::Reference(reference), .. }, set) => {
                Some(Head::Choice(reference, set))
            }
            _ => self.ill_formed(
                written,
                "a head gives a function a value: `f(X) = t`, `f(X) in SET`, `p(X)` or `not p(X)`",
            ),
        }
    }
}
