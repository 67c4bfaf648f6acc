//! Variables: which rule or intensional set each belongs to, and what it ranges over.

use std::collections::BTreeSet;

use super::{Resolver, name_of};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::ide::{Symbol, SymbolKind};
use crate::syntax::Term as Written;
use crate::theories::functional::walk::Node;
use crate::theories::functional::{Binding, Body, Head, Literal, Reference, Relation, Set, Term, TermKind, VariableId};

pub struct Variable<'a> {
    id: VariableId,
    /// Where it first stands. Each `_` is a variable of its own.
    first: &'a Written,
    /// Whether a `var` gives its set.
    is_declared: bool,
}

/// The variables of a term that are outside its intensional sets.
fn direct_variables<'a>(term: &'a Written, found: &mut Vec<&'a Written>) {
    match term.as_variable() {
        Some(_) => found.push(term),
        None if name_of(term) == "|" => {}
        None => term.children().for_each(|child| direct_variables(child, found)),
    }
}

impl Variable<'_> {
    fn is(&self, written: &Written) -> bool {
        std::ptr::eq(self.first, written)
            || written.as_variable() != Some("_") && written.as_variable() == self.first.as_variable()
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn variable(&mut self, written: &Written, is_definition: bool) -> Option<VariableId> {
        let name = written.as_variable()?;
        let Some(variable) = self.scope.iter().rfind(|variable| variable.is(written)) else {
            let message = format!("`{name}` is free here; a definition may have variables only in `{{X | ...}}`");
            return self.report(Diagnostic::new(Code::UnboundVariable, self.span(written), message));
        };
        let id = variable.id;
        let scope = (!variable.is_declared).then_some(self.statement);
        if name != "_" {
            let symbol = Symbol { kind: SymbolKind::Variable, name: name.into(), arity: 0, scope, binder: 0 };
            self.occurs_as(written, symbol, is_definition);
        }
        Some(id)
    }

    pub(super) fn intensional(&mut self, term: &'a Written, body: &'a Written) -> Option<Set> {
        let resolve = |this: &mut Self, term| this.term(term);
        let (mut terms, body) =
            self.scoped(std::slice::from_ref(term), Some(body), resolve, |term| Node::Term(term))?;
        Some(Set::Intensional(Box::new(terms.pop()?), body))
    }

    /// Resolves the heads and the body of a rule or an intensional set. Its variables are those that it
    /// binds with `:`, and those that stand in it but in nothing around it.
    pub(super) fn scoped<T>(
        &mut self,
        heads: &'a [Written],
        body: Option<&'a Written>,
        resolve: impl Fn(&mut Self, &'a Written) -> Option<T>,
        node: impl Fn(&T) -> Node<'_>,
    ) -> Option<(Vec<T>, Body)> {
        let mut bound = Vec::new();
        let mut conditions = Vec::new();
        for part in body.into_iter().flat_map(Written::children) {
            if let Some((":", [variable, set])) = part.as_apply() {
                // In `X, Y : node` the binding is that of both.
                let others = conditions.iter().rev().take_while(|other: &&&Written| other.as_variable().is_some());
                let mut variables = conditions.split_off(conditions.len() - others.count());
                variables.push(variable);
                bound.push((variables, set));
            } else {
                conditions.push(part);
            }
        }
        let outer = self.scope.len();
        bound.iter().flat_map(|(variables, _)| variables).for_each(|variable| self.start(variable, Some(outer)));
        let mut direct = Vec::new();
        heads.iter().chain(body).for_each(|term| direct_variables(term, &mut direct));
        direct.into_iter().for_each(|variable| self.start(variable, None));

        let heads = super::all(heads.iter().map(|head| resolve(self, head)));
        let literals = super::all(conditions.into_iter().map(|literal| self.literal(literal)));
        let written = super::all(bound.into_iter().map(|(variables, set)| {
            let variables = super::all(variables.into_iter().map(|variable| self.variable(variable, true)));
            variables.zip(self.set(set, false))
        }));
        let local = self.scope.split_off(outer);
        let heads = heads?;
        let literals = literals?;
        let written = written?;

        let nodes: Vec<_> = literals.iter().map(Node::Literal).chain(heads.iter().map(node)).collect();
        let bindings = super::all(local.iter().map(|variable| {
            let written = written.iter().filter(|(variables, _)| variables.contains(&variable.id));
            let mut sets: Vec<_> = written.map(|(_, set)| set.clone()).collect();
            if variable.is_declared {
                sets.push(self.declared_variables[variable.first.as_variable()?].1.clone()?);
            } else if sets.is_empty() {
                sets = self.implied_sets(variable, &nodes, &literals)?;
            }
            Some(Binding { variable: variable.id, sets })
        }))?;
        let bindings = self.ordered(bindings, &local)?;
        Some((heads, Body { bindings, literals }))
    }

    /// A variable that is bound with `:` hides those before the position `bound_from`.
    fn start(&mut self, first: &'a Written, bound_from: Option<usize>) {
        if !self.scope[bound_from.unwrap_or(0)..].iter().any(|variable| variable.is(first)) {
            let name = first.as_variable().unwrap_or_default();
            let is_declared = bound_from.is_none() && self.declared_variables.contains_key(name);
            self.scope.push(Variable { id: VariableId(self.theory.variables.len()), first, is_declared });
            self.theory.variables.push(name.into());
        }
    }

    /// Section 4: a variable ranges over the sets of the argument and value positions that it stands in.
    fn implied_sets(&mut self, variable: &Variable, nodes: &[Node], literals: &[Literal]) -> Option<Vec<Set>> {
        let is_it = |term: &Term| matches!(term.kind, TermKind::Variable(id) if id == variable.id);
        let range = |reference: &Reference| {
            (!self.theory.function(reference.function).is_infinite).then_some(Set::Range(reference.function))
        };
        let positions = |node: Node| match node {
            Node::Reference(reference) => {
                let positions = reference.arguments.iter().enumerate().filter(|(_, argument)| is_it(argument));
                positions.map(|(position, _)| Set::Domain(reference.function, position)).collect()
            }
            Node::Head(Head::Value(reference, value)) if is_it(value) => Vec::from_iter(range(reference)),
            Node::Literal(Literal::Compare(Relation::Equal | Relation::Different, left, right)) => {
                let others = [(left, right), (right, left)].into_iter().filter(|(side, _)| is_it(side));
                others.filter_map(|(_, other)| range(other.as_reference()?)).collect()
            }
            _ => Vec::new(),
        };
        let found = |is_deep: bool| -> Vec<Set> {
            let entered = move |node| is_deep || !matches!(node, Node::Set(Set::Intensional(..)));
            nodes.iter().flat_map(|node| node.walk(entered)).flat_map(positions).collect()
        };
        // `X in SET` gives a set too, and so does the one value of a function with an infinite range.
        let stated = literals.iter().find_map(|literal| match literal {
            Literal::Member(term, set) if is_it(term) => Some(set.clone()),
            Literal::Compare(Relation::Equal, left, right) => [(left, right), (right, left)]
                .into_iter()
                .find(|(side, opposite)| is_it(side) && opposite.as_reference().is_some())
                .map(|(_, other)| Set::Enumeration(vec![other.clone()])),
            _ => None,
        });
        let sets = [found(false), Vec::from_iter(stated), found(true)].into_iter().find(|sets| !sets.is_empty());
        let name = variable.first.as_variable()?;
        if sets.is_some() || self.in_broken_statements.contains(name) {
            return sets;
        }
        let diagnostic =
            Diagnostic::new(Code::UnboundVariable, self.span(variable.first), format!("`{name}` has no sort"));
        self.report(diagnostic.help(format!("declare it with `var {name} : SET.`, or add `{name} : SET` to the body")))
    }

    /// Puts each binding after those of the variables in its sets.
    fn ordered(&mut self, bindings: Vec<Binding>, local: &[Variable]) -> Option<Vec<Binding>> {
        let mut waiting: BTreeSet<_> = bindings.iter().map(|binding| binding.variable).collect();
        let mut ordered = Vec::new();
        let mut pending = bindings;
        while let Some(stuck) = pending.first().map(|binding| binding.variable) {
            let (ready, later): (Vec<_>, Vec<_>) = pending.into_iter().partition(|binding| {
                binding.sets.iter().all(|set| Node::Set(set).free_variables().is_disjoint(&waiting))
            });
            if ready.is_empty() {
                let first = local.iter().find(|variable| variable.id == stuck)?.first;
                let message = format!("the set of `{}` needs a variable whose set needs itself", first.as_variable()?);
                return self.report(Diagnostic::new(Code::UnboundVariable, self.span(first), message));
            }
            ready.iter().for_each(|binding| _ = waiting.remove(&binding.variable));
            ordered.extend(ready);
            pending = later;
        }
        Some(ordered)
    }
}
