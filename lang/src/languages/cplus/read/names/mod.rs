//! What is said of a name that no declaration fits.

mod new_variables;

use itertools::Itertools;

use super::{Flaw, Kind, Reader};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::TextRange;
use crate::base::wording::{abridged, count, nearest};
use crate::syntax::Term;

/// Where a name stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Sort,
    /// In a declaration or a bound, where only a macro can stand.
    Bound,
    Arithmetic,
    /// In `show` or `hide`, before an arity.
    Constant,
    Other,
}

impl Reader<'_> {
    pub(super) fn undeclared(&self, term: &Term, place: Place) -> Flaw {
        self.undeclared_with_arity(term, term.signature().unwrap_or_default().1, place)
    }

    pub(super) fn undeclared_with_arity(&self, term: &Term, arity: usize, place: Place) -> Flaw {
        let name = term.signature().unwrap_or_default().0;
        if self.spoiled.contains(name) || self.program.lacks_text() {
            return None;
        }
        let signature = &self.found.signature;
        let known = self.names_for(place, arity);
        let span = term.name_range().in_file(self.file);
        let arities = known.iter().filter(|known| known.0 == name).map(|known| known.1).sorted().dedup().collect_vec();
        if let Some((&last, others)) = arities.split_last() {
            let takes = others.iter().map(usize::to_string).chain([count(last, "argument")]).join(" or ");
            let diagnostic = Diagnostic::new(Code::ArityMismatch, span, format!("`{name}` takes {takes}, not {arity}"));
            return Some(Box::new(match signature.family(name, last) {
                Some(family) => diagnostic.related(signature.families[family].span, "declared here"),
                None => diagnostic,
            }));
        }
        let is_capital = name.starts_with(char::is_uppercase);
        let alike = known.iter().filter(|known| known.1 == arity);
        let fitting = nearest(name, alike, |known| known.0).map(|known| known.0);
        let meant = fitting.or(nearest(name, &known, |known| known.0).map(|known| known.0));
        let is_parameter = arity == 0 && (place == Place::Bound || place == Place::Arithmetic && !is_capital);
        if meant.is_none() && (is_parameter || place == Place::Sort) {
            self.misses_context.set(true);
        }
        let noun = if place == Place::Sort { "the sort " } else { "" };
        let diagnostic =
            Diagnostic::new(Code::UndeclaredName, span, format!("{noun}`{}` is not declared", abridged(name)));
        let mut diagnostic = match meant {
            Some(meant) if self.program.text(span) != name => {
                diagnostic.label("this macro uses it").help(format!("did you mean `{meant}`?"))
            }
            Some(meant) if fitting.is_some() && !are_siblings(name, meant) => {
                diagnostic.suggesting(meant, meant, self.occurrences(term))
            }
            Some(meant) => diagnostic.help(format!("did you mean `{meant}`?")),
            None if place == Place::Sort => diagnostic.help("declare it under `:- sorts`"),
            None if place == Place::Constant => diagnostic.help("declare it under `:- constants`"),
            None if name == "maxAdditive" => diagnostic.help("set it, as in `:- maxAdditive :: 10.`"),
            None if is_parameter => {
                diagnostic.help(format!("define it under `:- macros`, or give it with `-c {name}=VALUE`"))
            }
            None if is_capital && arity == 0 => diagnostic.help("a variable is declared under `:- variables`"),
            None => diagnostic.help("declare it under `:- constants` or `:- objects`"),
        };
        // `Speed` is more likely the constant `speed`, but `B` may well be a variable beside the object `b`.
        let is_capitalised = name.len() > 1 && meant.is_some_and(|meant| meant.eq_ignore_ascii_case(name));
        let may_be_variable = is_capital && arity == 0 && matches!(place, Place::Other | Place::Arithmetic);
        if may_be_variable && !is_capitalised && self.annotation_with(term).is_none() {
            diagnostic.fixes.extend(self.declaration_of(name));
        }
        Some(Box::new(diagnostic))
    }

    /// The names that can stand at `place`, with their arities. A sort counts as having the `arity` written.
    fn names_for(&self, place: Place, arity: usize) -> Vec<(&str, usize)> {
        let signature = &self.found.signature;
        match place {
            Place::Sort => {
                let sorts = signature.sorts.keys().map(|sort| &**sort).chain(["boolean", "real", "integer", "afValue"]);
                sorts.map(|sort| (sort, arity)).chain(Kind::names().map(|kind| (kind, arity))).collect()
            }
            Place::Bound => self.macros.signatures().sorted().collect(),
            Place::Constant => signature.families.keys().map(|(name, arity)| (&**name, *arity)).collect(),
            _ => {
                let declared =
                    signature.families.keys().chain(&signature.objects).map(|(name, arity)| (&**name, *arity));
                let variables = signature.variables.keys().map(|name| (&**name, 0));
                declared.chain(variables).chain(self.macros.signatures().sorted()).collect()
            }
        }
    }

    /// All that the annotation says in which `term` stands, if it stands in one.
    fn annotation_with(&self, term: &Term) -> Option<&Term> {
        let mut annotations = self.program.file(self.file).annotations().iter();
        annotations.find(|annotation| annotation.range.covers(term.range))?.term()
    }

    /// Of a name in the statement being read, in which only the first mistake is reported.
    fn occurrences(&self, term: &Term) -> Vec<TextRange> {
        let terms = match self.annotation_with(term) {
            Some(written) => written.descendants().collect_vec(),
            None => self.program.statement(self.statement).1.terms().collect(),
        };
        let alike = terms.into_iter().filter(|written| written.signature() == term.signature()).map(Term::name_range);
        let is_written = |range: &TextRange| {
            Some(self.program.text(range.in_file(self.file))) == term.signature().map(|(name, _)| name)
        };
        alike.filter(is_written).chain([term.name_range()]).sorted().dedup().collect()
    }
}

/// Whether two names are more likely meant for two things, as `tap1` and `tap2` are, or the variable `Ax` and the object `x`.
fn are_siblings(first: &str, second: &str) -> bool {
    let is_numbered = |name: &str| name.ends_with(char::is_numeric);
    let have_one_stem = first.trim_end_matches(char::is_numeric) == second.trim_end_matches(char::is_numeric);
    let differ_in_case = first.starts_with(char::is_uppercase) != second.starts_with(char::is_uppercase);
    is_numbered(first) && is_numbered(second) && have_one_stem
        || differ_in_case && first.to_lowercase() != second.to_lowercase()
}
