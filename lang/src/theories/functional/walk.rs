//! Walks over the parts of rules and definitions.

use std::collections::BTreeSet;

use super::{Body, Function, FunctionId, Head, Literal, Reference, Rule, Set, Term, TermKind, VariableId};

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Term(&'a Term),
    Reference(&'a Reference),
    Set(&'a Set),
    Literal(&'a Literal),
    Head(&'a Head),
    Body(&'a Body),
    Rule(&'a Rule),
    Definition(&'a Function),
}

impl<'a> Node<'a> {
    fn children(self) -> Vec<Self> {
        match self {
            Self::Term(term) => match &term.kind {
                TermKind::Value(_) | TermKind::Variable(_) => Vec::new(),
                TermKind::Reference(reference) => vec![Self::Reference(reference)],
                TermKind::Arithmetic(_, left, right) => vec![Self::Term(left), Self::Term(right)],
            },
            Self::Reference(Reference { arguments: terms, .. }) | Self::Set(Set::Enumeration(terms)) => {
                terms.iter().map(Self::Term).collect()
            }
            Self::Set(Set::Interval(low, high)) => vec![Self::Term(low), Self::Term(high)],
            Self::Set(Set::Union(sets)) => sets.iter().map(Self::Set).collect(),
            Self::Set(Set::Intersection(left, right) | Set::Difference(left, right)) => {
                vec![Self::Set(left), Self::Set(right)]
            }
            Self::Set(Set::Intensional(term, body)) => vec![Self::Term(term), Self::Body(body)],
            Self::Set(_) | Self::Head(Head::Falsity) => Vec::new(),
            Self::Literal(Literal::Compare(_, left, right)) => vec![Self::Term(left), Self::Term(right)],
            Self::Literal(Literal::Member(term, set)) => vec![Self::Term(term), Self::Set(set)],
            Self::Literal(Literal::Unknown(reference) | Literal::Known(reference)) => vec![Self::Reference(reference)],
            Self::Head(Head::Value(reference, term)) => vec![Self::Reference(reference), Self::Term(term)],
            Self::Head(Head::Choice(reference, set)) => vec![Self::Reference(reference), Self::Set(set)],
            Self::Head(Head::Goal(literal)) => vec![Self::Literal(literal)],
            Self::Body(body) => {
                let sets = body.bindings.iter().flat_map(|binding| &binding.sets);
                body.literals.iter().map(Self::Literal).chain(sets.map(Self::Set)).collect()
            }
            Self::Rule(rule) => vec![Self::Head(&rule.head), Self::Body(&rule.body)],
            Self::Definition(function) => {
                let sets = function.domain.iter().chain([&function.range]);
                sets.map(Self::Set).chain(function.default.iter().map(Self::Term)).collect()
            }
        }
    }

    /// This node and those in it, outer ones first, without the insides of those that are not to be `entered`.
    pub fn walk(self, entered: impl Fn(Self) -> bool) -> impl Iterator<Item = Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            if entered(node) {
                pending.extend(node.children().into_iter().rev());
            }
            Some(node)
        })
    }

    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.walk(|_| true)
    }

    /// The functions that occur in it, each with whether it is primed.
    pub fn functions(self) -> impl Iterator<Item = (FunctionId, bool)> {
        self.descendants().filter_map(|node| match node {
            Self::Reference(reference) => Some((reference.function, reference.is_primed)),
            Self::Set(&Set::Extension(function)) => Some((function, false)),
            _ => None,
        })
    }

    pub fn free_variables(self) -> BTreeSet<VariableId> {
        let mut used = BTreeSet::new();
        let mut bound = BTreeSet::new();
        for node in self.descendants() {
            match node {
                Self::Term(&Term { kind: TermKind::Variable(variable), .. }) => _ = used.insert(variable),
                Self::Body(body) => bound.extend(body.bindings.iter().map(|binding| binding.variable)),
                _ => {}
            }
        }
        &used - &bound
    }
}
