//! Types, and lists of names with types.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::requirements::Requirement;
use super::{Read, Reader, Section, call, fail, word};
use crate::base::cycles::cycles;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{Span, StatementId};
use crate::syntax::Term;
use crate::theories::operators::{Object, ObjectSet};

/// The position of the type `object`, which has all objects.
const ROOT: usize = 0;

/// The positions of the types that `either` joins; mostly one.
pub type Type = Arc<[usize]>;

#[derive(Default)]
struct Declaration {
    /// Each with the place that says so.
    supertypes: Vec<(usize, StatementId, Span)>,
    /// Where it first stands before a `-`, or with no supertype.
    listed: Option<Span>,
}

pub struct Types {
    declared: IndexMap<Arc<str>, Declaration, FxBuildHasher>,
    /// For each object, the types that it is declared with, and where it first is.
    pub of_objects: Vec<(Vec<usize>, Span)>,
    sets: FxHashMap<Type, Arc<ObjectSet>>,
}

impl Default for Types {
    fn default() -> Self {
        let declared = IndexMap::from_iter([("object".into(), Declaration::default())]);
        Self { declared, of_objects: Vec::new(), sets: FxHashMap::default() }
    }
}

impl Types {
    /// With the types themselves, and `object`.
    fn above(&self, types: &[usize]) -> IndexSet<usize, FxBuildHasher> {
        let mut found: IndexSet<_, _> = types.iter().copied().collect();
        let mut next = 0;
        while let Some(&position) = found.get_index(next) {
            found.extend(self.declared[position].supertypes.iter().map(|supertype| supertype.0));
            next += 1;
        }
        found.insert(ROOT);
        found
    }

    /// Whether one is within the other in part, so that some object could have both.
    pub fn overlap(&self, one: &[usize], other: &[usize]) -> bool {
        let is_under = |lower, upper: &[usize]| self.above(lower).iter().any(|position| upper.contains(position));
        one == other || is_under(one, other) || is_under(other, one)
    }

    pub fn name(&self, types: &[usize]) -> String {
        let mut names = types.iter().filter_map(|&position| Some(self.declared.get_index(position)?.0));
        if types.len() == 1 { names.join("") } else { format!("(either {})", names.join(" ")) }
    }

    /// It must not be asked before all objects are declared.
    pub fn objects(&mut self, types: &Type) -> Arc<ObjectSet> {
        if !self.sets.contains_key(types) {
            let is_within = |position| self.above(&[position]).iter().any(|upper| types.contains(upper));
            let within = (0..self.declared.len()).map(is_within).collect_vec();
            let has = self
                .of_objects
                .iter()
                .map(|(declared, _)| declared.iter().any(|&position| within[position]))
                .collect_vec();
            let members = has.iter().positions(|&has| has).map(|object| object as Object).collect();
            self.sets.insert(types.clone(), Arc::new(ObjectSet { name: self.name(types), members, has }));
        }
        self.sets[types].clone()
    }

    pub fn objects_of_each(&mut self) -> Vec<Arc<ObjectSet>> {
        (0..self.declared.len()).map(|position| self.objects(&Arc::from([position]))).collect()
    }

    fn position(&mut self, name: Arc<str>) -> usize {
        let entry = self.declared.entry(name);
        let position = entry.index();
        entry.or_default();
        position
    }
}

/// Names, and the type after the `-` that follows them.
pub type Group<'t> = (&'t [Term], Option<&'t Term>);

impl Reader<'_> {
    pub(super) fn typed_list<'t>(&self, mut items: &'t [Term]) -> Read<Vec<Group<'t>>> {
        let mut groups = Vec::new();
        while let Some(dash) = items.iter().position(|item| word(item) == Some("-")) {
            let Some(written) = items.get(dash + 1) else {
                return fail(Diagnostic::new(Code::Syntax, self.span(&items[dash]), "a type must follow this `-`"));
            };
            groups.push((&items[..dash], Some(written)));
            items = &items[dash + 2..];
        }
        groups.extend((!items.is_empty()).then_some((items, None)));
        Ok(groups)
    }

    /// One that is not declared is reported, and counts as `object`.
    pub(super) fn type_of(&mut self, written: Option<&Term>) -> Type {
        let Some(written) = written else { return Arc::new([ROOT]) };
        self.needs(Requirement::Typing, written);
        let position = |term: &Term| {
            let known = self.types.declared.get_index_of(&self.name(term, "the name of a type")?);
            known.ok_or_else(|| self.undeclared(term, "type", ":types", self.types.declared.keys().map(|name| &**name)))
        };
        let positions: Result<Type, _> = alternatives(written).iter().map(position).collect();
        self.report(positions).unwrap_or_else(|| Arc::new([ROOT]))
    }

    pub(super) fn declare_types(&mut self, section: Section) -> Read<()> {
        self.needs(Requirement::Typing, section.keyword);
        for (names, supertype) in self.typed_list(section.items)? {
            let mut supertypes = Vec::new();
            // A type that only stands after a `-` is declared by that.
            for term in supertype.into_iter().flat_map(alternatives) {
                supertypes.push(self.types.position(self.name(term, "the name of a type")?));
            }
            for term in names {
                let position = self.types.position(self.name(term, "the name of a type")?);
                let span = self.span(term);
                let declaration = &mut self.types.declared[position];
                let known = declaration.supertypes.iter().map(|supertype| supertype.0).collect_vec();
                let first = *declaration.listed.get_or_insert(span);
                declaration.supertypes.extend(supertypes.iter().map(|&upper| (upper, section.id, span)));
                if first != span && known == supertypes {
                    self.report_repetition(term, first);
                }
            }
        }
        Ok(())
    }

    pub(super) fn check_type_cycles(&mut self) {
        let declared = &self.types.declared;
        let edges = declared.values().enumerate().flat_map(|(lower, declaration)| {
            declaration.supertypes.iter().map(move |&(upper, source, _)| (lower, upper, source))
        });
        // Files list a type among its own subtypes, as in `place depot - place`, and that does no harm.
        for cycle in cycles(edges.filter(|&(lower, upper, _)| lower != upper)) {
            let path = cycle.written("-", |&position| self.types.name(&[position]));
            let next = cycle.0[1 % cycle.0.len()].0;
            let place = declared[cycle.0[0].0].supertypes.iter().find(|supertype| supertype.0 == next);
            let diagnostic = place.map(|&(.., span)| {
                Diagnostic::new(Code::TypeCycle, span, format!("a type is its own supertype: {path}"))
            });
            self.diagnostics.extend(diagnostic);
        }
    }
}

fn alternatives(written: &Term) -> &[Term] {
    match call(written) {
        Some(("either", types @ [_, ..])) => types,
        _ => std::slice::from_ref(written),
    }
}
