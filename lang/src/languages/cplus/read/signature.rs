//! What the declarations declare.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::Range;
use crate::base::source::{Span, StatementId};
use crate::theories::formulas::{Domain, Life, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Rigid,
    SimpleFluent,
    InertialFluent,
    SdFluent,
    AdditiveFluent,
    Action,
    ExogenousAction,
    AbAction,
    Attribute,
    AdditiveAction,
    /// What an action adds to an additive constant. It is never declared.
    Contribution,
}

const KINDS: &[(&str, Kind)] = &[
    ("rigid", Kind::Rigid),
    ("simpleFluent", Kind::SimpleFluent),
    ("inertialFluent", Kind::InertialFluent),
    ("sdFluent", Kind::SdFluent),
    ("additiveFluent", Kind::AdditiveFluent),
    ("action", Kind::Action),
    ("exogenousAction", Kind::ExogenousAction),
    ("abAction", Kind::AbAction),
    ("attribute", Kind::Attribute),
    ("additiveAction", Kind::AdditiveAction),
];

impl Kind {
    pub fn names() -> impl Iterator<Item = &'static str> {
        KINDS.iter().map(|kind| kind.0)
    }

    pub fn named(name: &str) -> Option<Self> {
        KINDS.iter().find(|kind| kind.0 == name).map(|kind| kind.1)
    }

    pub fn name(self) -> &'static str {
        KINDS.iter().find(|kind| kind.1 == self).map_or("contribution", |kind| kind.0)
    }

    pub fn life(self) -> Life {
        match self {
            Self::Rigid => Life::Rigid,
            Self::SimpleFluent | Self::InertialFluent | Self::SdFluent | Self::AdditiveFluent => Life::State,
            _ => Life::Step,
        }
    }

    pub fn is_action(self) -> bool {
        self.life() == Life::Step
    }

    /// Whether it needs no cause in state 0.
    pub fn is_simple(self) -> bool {
        self.life() == Life::State && self != Self::SdFluent
    }

    pub fn is_additive(self) -> bool {
        matches!(self, Self::AdditiveFluent | Self::AdditiveAction)
    }

    /// Whether a variable of this sort ranges over the constants of the `other` kind.
    pub fn includes(self, other: Self) -> bool {
        self == other
            || self == Self::Action && matches!(other, Self::ExogenousAction | Self::AbAction)
            || self == Self::SimpleFluent && other == Self::InertialFluent
    }
}

/// The constants of one declaration.
#[derive(Clone, Debug)]
pub struct Family {
    pub name: Arc<str>,
    pub arguments: Vec<Arc<Domain>>,
    pub domain: Arc<Domain>,
    pub kind: Kind,
    /// The family of the action that it is an attribute of.
    pub owner: Option<usize>,
    /// Whether only `unless` declares it.
    pub is_implicit: bool,
    pub source: StatementId,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Sort {
    pub objects: IndexSet<Value, FxBuildHasher>,
    pub subsorts: Vec<usize>,
}

type Map<K, V> = IndexMap<K, V, FxBuildHasher>;

#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub sorts: Map<Arc<str>, Sort>,
    /// The names and arities of the objects.
    pub objects: IndexSet<(Arc<str>, usize), FxBuildHasher>,
    pub variables: Map<Arc<str>, Vec<(StatementId, Range)>>,
    pub families: Map<(Arc<str>, usize), Family>,
}

impl Signature {
    pub fn family(&self, name: &str, arity: usize) -> Option<usize> {
        self.families.get_index_of(&(Arc::from(name), arity))
    }

    /// The objects of a sort and of its subsorts.
    pub fn objects_of(&self, sort: usize) -> Domain {
        let mut sorts = IndexSet::<_, FxBuildHasher>::from_iter([sort]);
        let mut next = 0;
        while let Some(&sort) = sorts.get_index(next) {
            sorts.extend(&self.sorts[sort].subsorts);
            next += 1;
        }
        Domain::listing(sorts.iter().flat_map(|&sort| self.sorts[sort].objects.iter().cloned()))
    }
}

/// As in `on(a,1)`.
pub fn compound<'a>(name: &Arc<str>, arguments: impl IntoIterator<Item = &'a Value>) -> Arc<str> {
    use std::fmt::Write;
    let mut text = name.to_string();
    for (position, argument) in arguments.into_iter().enumerate() {
        _ = write!(text, "{}{argument}", if position == 0 { '(' } else { ',' });
    }
    if text.len() == name.len() { name.clone() } else { (text + ")").into() }
}
