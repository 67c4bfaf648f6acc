//! A domain and a problem, in which every name has been looked up.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use crate::base::source::{Span, StatementId};

/// A position in [`LiftedTask::objects`].
pub type Object = u32;

#[derive(Clone, Debug, Default)]
pub struct LiftedTask {
    pub objects: IndexSet<Arc<str>, FxBuildHasher>,
    /// The objects of each declared type.
    pub types: Vec<Arc<ObjectSet>>,
    /// Functions are among them, as what holds of the arguments that they have a value for.
    pub predicates: Vec<Predicate>,
    pub actions: Vec<Schema>,
    /// In the order of their strata. Each has its head as its one effect.
    pub axioms: Vec<Schema>,
    /// Its preconditions are the conjuncts of the goal.
    pub goal: Option<Schema>,
    /// The section `:init`, or else the start of the problem.
    pub init: Option<(StatementId, Span)>,
    /// The cost before the first step, if the plan wanted is a cheapest one.
    pub initial_cost: Option<u32>,
    /// The static predicates that a view draws. Results have their facts, and those of no other.
    pub scenery: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub name: Arc<str>,
    pub arity: usize,
    pub role: Role,
    /// What `:init` says of it.
    pub facts: IndexMap<Box<[Object]>, Fact, FxBuildHasher>,
    pub source: StatementId,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// No action changes it.
    Static,
    Fluent,
    Derived {
        stratum: usize,
    },
    Function,
}

#[derive(Clone, Copy, Debug)]
pub struct Fact {
    pub span: Span,
    /// Of a function.
    pub value: u32,
}

/// An action, an axiom or the goal.
#[derive(Clone, Debug)]
pub struct Schema {
    pub name: Arc<str>,
    /// Its parameters, and then all that its quantifiers bind.
    pub variables: Vec<Variable>,
    pub arity: usize,
    /// Conjuncts.
    pub preconditions: Vec<Formula>,
    pub effects: Vec<EffectSchema>,
    /// Summands.
    pub costs: Vec<Cost>,
    pub source: StatementId,
    /// Of its name.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Arc<str>,
    pub objects: Arc<ObjectSet>,
    pub span: Span,
}

/// The objects of a type.
#[derive(Debug)]
pub struct ObjectSet {
    /// As in `truck` or `(either truck plane)`.
    pub name: String,
    pub members: Vec<Object>,
    /// For each object of the task.
    pub has: Vec<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    /// A position in [`Schema::variables`].
    Variable(usize),
    Object(Object),
}

#[derive(Clone, Debug)]
pub struct AtomSchema {
    pub predicate: usize,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug)]
pub struct Formula {
    pub form: Form,
    pub span: Span,
    /// An equivalent one that is quicker to evaluate.
    quicker: Option<Arc<Formula>>,
}

#[derive(Clone, Debug)]
pub enum Form {
    Atom(AtomSchema),
    Equal(Argument, Argument),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Imply(Box<[Formula; 2]>),
    Forall(Vec<usize>, Box<Formula>),
    Exists(Vec<usize>, Box<Formula>),
}

/// For all values of the `variables` for which the `conditions` hold, the atom gets the `value`.
#[derive(Clone, Debug)]
pub struct EffectSchema {
    pub variables: Vec<usize>,
    pub conditions: Vec<Formula>,
    pub atom: AtomSchema,
    pub value: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Cost {
    Number(u32),
    Function(AtomSchema),
}

impl Cost {
    /// Its position among the predicates.
    pub(crate) fn function(&self) -> Option<usize> {
        if let Self::Function(term) = self { Some(term.predicate) } else { None }
    }
}

impl Role {
    pub fn is_static(self) -> bool {
        matches!(self, Self::Static | Self::Function)
    }
}

impl Argument {
    /// `binding` has a place for each variable of the schema.
    pub(super) fn under(self, binding: &[Object]) -> Object {
        match self {
            Self::Variable(variable) => binding[variable],
            Self::Object(object) => object,
        }
    }

    pub(crate) fn variable(self) -> Option<usize> {
        if let Self::Variable(variable) = self { Some(variable) } else { None }
    }
}

impl AtomSchema {
    /// Puts its objects in `tuple`, which spares an allocation where that matters.
    pub(super) fn write_under(&self, binding: &[Object], tuple: &mut Vec<Object>) {
        tuple.clear();
        tuple.extend(self.arguments.iter().map(|argument| argument.under(binding)));
    }

    pub(super) fn under(&self, binding: &[Object]) -> Box<[Object]> {
        self.arguments.iter().map(|argument| argument.under(binding)).collect()
    }
}

impl Formula {
    pub(crate) fn new(form: Form, span: Span) -> Self {
        let written = Self { form, span, quicker: None };
        Self { quicker: written.miniscoped().map(Arc::new), ..written }
    }

    pub(super) fn form_to_evaluate(&self) -> &Form {
        &self.quicker.as_deref().unwrap_or(self).form
    }

    /// Its atom and its sign, if it is a literal.
    pub fn as_literal(&self) -> Option<(&AtomSchema, bool)> {
        match &self.form {
            Form::Atom(atom) => Some((atom, true)),
            Form::Not(inner) => inner.as_literal().map(|(atom, sign)| (atom, !sign)),
            _ => None,
        }
    }

    /// Calls `visit` with each atom and equality, and whether it stands under an even number of negations.
    pub(crate) fn for_each_leaf<'a>(&'a self, sign: bool, visit: &mut dyn FnMut(&'a Self, bool)) {
        match &self.form {
            Form::Atom(_) | Form::Equal(..) => visit(self, sign),
            Form::Not(inner) => inner.for_each_leaf(!sign, visit),
            Form::And(parts) | Form::Or(parts) => parts.iter().for_each(|part| part.for_each_leaf(sign, visit)),
            Form::Imply(parts) => {
                parts[0].for_each_leaf(!sign, visit);
                parts[1].for_each_leaf(sign, visit);
            }
            Form::Forall(_, body) | Form::Exists(_, body) => body.for_each_leaf(sign, visit),
        }
    }

    /// Those of an atom or an equality.
    pub(crate) fn arguments(&self) -> Vec<Argument> {
        match &self.form {
            Form::Atom(atom) => atom.arguments.clone(),
            &Form::Equal(left, right) => vec![left, right],
            _ => Vec::new(),
        }
    }
}

impl Schema {
    /// The `arguments` for its parameters, with room for its other variables.
    pub(super) fn binding(&self, arguments: &[Object]) -> Vec<Object> {
        let mut binding = arguments.to_vec();
        binding.resize(self.variables.len(), 0);
        binding
    }

    /// Whether `visit` gives true for all values of the `variables`. It stops at the first false.
    pub(super) fn for_all(
        &self,
        variables: &[usize],
        binding: &mut [Object],
        visit: &mut dyn FnMut(&mut [Object]) -> bool,
    ) -> bool {
        let Some((&first, others)) = variables.split_first() else { return visit(binding) };
        self.variables[first].objects.members.iter().all(|&object| {
            binding[first] = object;
            self.for_all(others, binding, visit)
        })
    }

    /// Whether `formula` has the truth `wanted`, where `literal` tells that of an atom.
    pub(super) fn satisfies(
        &self,
        formula: &Formula,
        wanted: bool,
        binding: &mut [Object],
        literal: &mut dyn FnMut(&AtomSchema, &[Object], bool) -> bool,
    ) -> bool {
        match (formula.form_to_evaluate(), wanted) {
            (Form::Atom(atom), _) => literal(atom, binding, wanted),
            (Form::Equal(left, right), _) => (left.under(binding) == right.under(binding)) == wanted,
            (Form::Not(inner), _) => self.satisfies(inner, !wanted, binding, literal),
            (Form::And(parts), true) | (Form::Or(parts), false) => {
                parts.iter().all(|part| self.satisfies(part, wanted, binding, literal))
            }
            (Form::And(parts) | Form::Or(parts), _) => {
                parts.iter().any(|part| self.satisfies(part, wanted, binding, literal))
            }
            (Form::Imply(parts), true) => {
                self.satisfies(&parts[0], false, binding, literal) || self.satisfies(&parts[1], true, binding, literal)
            }
            (Form::Imply(parts), false) => {
                self.satisfies(&parts[0], true, binding, literal) && self.satisfies(&parts[1], false, binding, literal)
            }
            (Form::Forall(variables, body), true) | (Form::Exists(variables, body), false) => {
                self.for_all(variables, binding, &mut |binding| self.satisfies(body, wanted, binding, literal))
            }
            (Form::Forall(variables, body) | Form::Exists(variables, body), _) => {
                !self.for_all(variables, binding, &mut |binding| !self.satisfies(body, wanted, binding, literal))
            }
        }
    }
}

impl LiftedTask {
    pub(super) fn is_in_init(&self, predicate: usize, arguments: &[Object]) -> bool {
        self.predicates[predicate].facts.contains_key(arguments)
    }

    /// Of an instance of an action. Without a metric it is 1. A sum that does not fit is the most that does.
    pub(super) fn cost(&self, action: &Schema, binding: &[Object]) -> u32 {
        let summand = |cost: &Cost| match cost {
            &Cost::Number(number) => number,
            Cost::Function(term) => {
                self.predicates[term.predicate].facts.get(&term.under(binding)).map_or(0, |fact| fact.value)
            }
        };
        if self.initial_cost.is_some() { action.costs.iter().map(summand).fold(0, u32::saturating_add) } else { 1 }
    }
}
