//! What the declarations declare.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::Range;
use crate::base::source::{Span, StatementId};
use crate::theories::causal::Kind;
use crate::theories::formulas::{Domain, Value};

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
