//! The parts of S-expressions, taken as they come.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use itertools::Itertools;

use crate::base::source::{FileId, StatementId};
use crate::languages::pddl::syntax::salvaged;
use crate::languages::pddl::syntax::terms::in_lower_case;
use crate::syntax::{Program, Term, TermKind};

/// Also the broken ones.
pub fn sections(program: &Program) -> impl Iterator<Item = (StatementId, FileId, Cow<'_, Term>)> {
    program.statements().filter_map(|(id, file, statement)| Some((id, file, salvaged(program.file(file), statement)?)))
}

/// A word has none.
pub fn items(term: &Term) -> &[Term] {
    if let TermKind::List { items, .. } = &term.kind { items } else { &[] }
}

pub fn is_list(term: &Term) -> bool {
    matches!(term.kind, TermKind::List { .. })
}

/// A name, a keyword or a sign.
pub fn word(term: &Term) -> Option<&str> {
    term.as_apply().map(|(word, _)| word)
}

pub fn head(list: &[Term]) -> Option<&str> {
    word(list.first()?)
}

pub fn is_keyword(term: &Term) -> bool {
    word(term).is_some_and(|word| word.starts_with(':'))
}

/// In lower case. An object may have a number for its name.
pub fn name(term: &Term, text: &str) -> Option<Arc<str>> {
    match &term.kind {
        TermKind::Apply { name, .. } if name.starts_with(|first: char| first.is_alphanumeric() || first == '_') => {
            Some(name.clone())
        }
        TermKind::Variable(name) => Some(name.clone()),
        TermKind::Integer(_) => Some(in_lower_case(term.range.of(text))),
        _ => None,
    }
}

/// Whether the variables of a list after this keyword hold in the rest of the section.
pub fn binds_parameters(keyword: &Term) -> bool {
    matches!(word(keyword), Some(":parameters" | ":vars"))
}

/// The typed list after an action's `:parameters`.
pub fn parameters(action: &[Term]) -> &[Term] {
    action.iter().tuple_windows().find(|(keyword, _)| binds_parameters(keyword)).map_or(&[], |(_, list)| items(list))
}

/// An entry of a list such as `a b - block c - (either cup jug)`.
#[derive(Clone, Copy)]
pub struct Typed<'a> {
    pub name: &'a Term,
    pub of_type: Option<&'a Term>,
}

/// The runs of a typed list that have one type, each with that type.
pub fn typed_runs(mut list: &[Term]) -> impl Iterator<Item = (&[Term], Option<&Term>)> {
    std::iter::from_fn(move || {
        list.first()?;
        let dash = list.iter().position(|item| word(item) == Some("-")).unwrap_or(list.len());
        let run = (&list[..dash], list.get(dash + 1));
        list = list.get(dash + 2..).unwrap_or_default();
        Some(run)
    })
}

pub fn typed_list(list: &[Term]) -> impl Iterator<Item = Typed<'_>> {
    let entries = typed_runs(list).flat_map(|(names, of_type)| names.iter().map(move |name| Typed { name, of_type }));
    entries.filter(|typed| !is_keyword(typed.name))
}

/// The one name of a type, or those after `either`.
pub fn type_names(of_type: &Term) -> &[Term] {
    if is_list(of_type) { items(of_type).get(1..).unwrap_or_default() } else { std::slice::from_ref(of_type) }
}

/// A name and its types, in the author's letter case.
#[derive(Clone)]
pub struct Written {
    pub name: String,
    /// None for an `object`, and several for an `either`.
    pub types: Vec<String>,
}

impl Typed<'_> {
    pub fn written(self, text: &str) -> Written {
        let types = self.of_type.into_iter().flat_map(type_names).map(|name| name.range.of(text).to_owned());
        Written { name: self.name.range.of(text).to_owned(), types: types.collect() }
    }
}

impl fmt::Display for Written {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.types[..] {
            [] => write!(formatter, "{}", self.name),
            [only] => write!(formatter, "{} - {only}", self.name),
            several => write!(formatter, "{} - (either {})", self.name, several.join(" ")),
        }
    }
}
