//! What a domain and its problem declare.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::lists::{self, Written, head, items, typed_list};
use crate::base::source::{FileId, Span};
use crate::syntax::{Program, Term};

/// By the name in lower case, in the order of the text.
type Table<T> = IndexMap<Arc<str>, T, FxBuildHasher>;

#[derive(Default)]
pub struct Declarations {
    /// Each with the types directly above it.
    pub types: Table<Written>,
    pub constants: Table<Written>,
    pub objects: Table<Written>,
    pub predicates: Table<Signature>,
    pub functions: Table<Signature>,
    pub actions: Table<Signature>,
    /// The predicates that have a `:derived` rule.
    pub derived: FxHashSet<Arc<str>>,
}

pub struct Signature {
    /// The name in the author's letter case.
    pub written: String,
    pub parameters: Vec<Written>,
    /// The whole declaration.
    pub span: Span,
}

impl Declarations {
    pub fn of(program: &Program) -> Self {
        let mut declarations = Self::default();
        lists::sections(program).for_each(|(_, file, section)| declarations.add(program, file, &section));
        declarations
    }

    pub fn add(&mut self, program: &Program, file: FileId, section: &Term) {
        let text = &**program.file(file).text();
        let list = items(section);
        let Some(rest) = list.get(1..) else { return };
        let add_signature = |table: &mut Table<Signature>, whole: &Term, name: &Term, parameters: &[Term]| {
            let Some(key) = lists::name(name, text) else { return };
            table.entry(key).or_insert_with(|| Signature {
                written: name.range.of(text).to_owned(),
                parameters: typed_list(parameters).map(|typed| typed.written(text)).collect(),
                span: whole.range.in_file(file),
            });
        };
        let add_skeletons = |table: &mut Table<Signature>| {
            for skeleton in rest {
                if let [name, parameters @ ..] = items(skeleton) {
                    add_signature(table, skeleton, name, parameters);
                }
            }
        };
        match (head(list), rest.first()) {
            (Some(":types"), _) => add_names(&mut self.types, rest, text),
            (Some(":constants"), _) => add_names(&mut self.constants, rest, text),
            (Some(":objects"), _) => add_names(&mut self.objects, rest, text),
            (Some(":predicates"), _) => add_skeletons(&mut self.predicates),
            (Some(":functions"), _) => add_skeletons(&mut self.functions),
            (Some(":action" | ":durative-action"), Some(name)) => {
                add_signature(&mut self.actions, section, name, lists::parameters(list))
            }
            (Some(":derived"), Some(atom)) => self.derived.extend(head(items(atom)).map(Arc::from)),
            _ => {}
        }
    }

    pub fn has_object(&self, name: &str) -> bool {
        self.objects.contains_key(name) || self.constants.contains_key(name)
    }

    /// Whether one of `types` is one of `others`, or below it. No types stand for `object`.
    pub fn is_within(&self, types: &[String], others: &[String]) -> bool {
        let others: Vec<_> = others.iter().map(|name| name.to_lowercase()).collect();
        if others.is_empty() || others.iter().any(|name| name == "object") {
            return true;
        }
        let mut pending: Vec<_> = types.iter().collect();
        let mut seen = FxHashSet::default();
        while let Some(name) = pending.pop().map(|name| name.to_lowercase()) {
            if others.contains(&name) {
                return true;
            }
            let above = self.types.get(&*name).filter(|_| seen.insert(name));
            pending.extend(above.into_iter().flat_map(|declared| &declared.types));
        }
        false
    }
}

/// A name that is listed twice has the types of both.
fn add_names(table: &mut Table<Written>, list: &[Term], text: &str) {
    for typed in typed_list(list) {
        let Some(key) = lists::name(typed.name, text) else { continue };
        let written = typed.written(text);
        table.entry(key).and_modify(|known| known.types.extend_from_slice(&written.types)).or_insert(written);
    }
}
