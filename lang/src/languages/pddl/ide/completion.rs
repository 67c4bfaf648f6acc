//! What may be written at a cursor.

use itertools::Itertools;

use super::declarations::{Declarations, Signature};
use super::lists::{Written, head, is_keyword, word};
use super::place::{Definition, Place};
use super::vocabulary::{self, Word};
use crate::base::language::Language;
use crate::ide::{Suggestion, SymbolKind};
use crate::syntax::Term;

/// The most likely first.
pub fn at(place: &Place, declarations: &Declarations) -> Vec<Suggestion> {
    let completion = Completion { place, declarations };
    let lists = place.open_lists();
    let Some(&list) = lists.last() else { return in_brackets(completion.sections()) };
    let previous = list.last().and_then(word);
    match (&lists[..], head(list)) {
        ([[]], _) => completion.sections(),
        ([_], Some(":requirements")) => unused(vocabulary::REQUIREMENTS, list),
        ([_], Some(":functions")) if previous == Some("-") => vec![plain(SymbolKind::Sort, "number", "type")],
        (_, Some("either")) => completion.types(),
        _ if previous == Some("-") && !place.is_in_formula() => completion.types(),
        ([.., [.., dash, _], []], _) if word(dash) == Some("-") => {
            provided(SymbolKind::Connective, &[vocabulary::EITHER])
        }
        ([_], Some(":action")) if list.len() > 1 && !list.last().is_some_and(is_keyword) => {
            unused(vocabulary::ACTION_PARTS, list)
        }
        ([_], Some(":init" | ":goal")) => in_brackets(completion.heads(list)),
        ([[rule, _], []], _) if word(rule) == Some(":derived") => completion.derived_heads(),
        _ if !place.is_in_formula() => Vec::new(),
        ([.., outer, []], _) => completion.heads(outer),
        (_, Some("and" | "or" | "not" | "imply")) => in_brackets(completion.heads(list)),
        _ => completion.arguments(list),
    }
}

struct Completion<'a> {
    place: &'a Place<'a>,
    declarations: &'a Declarations,
}

impl Completion<'_> {
    fn sections(&self) -> Vec<Suggestion> {
        let words = match self.place.definition {
            None => vocabulary::DEFINITIONS,
            Some(Definition::Domain) => vocabulary::DOMAIN_SECTIONS,
            Some(Definition::Problem) => vocabulary::PROBLEM_SECTIONS,
        };
        provided(SymbolKind::Law, words)
    }

    fn types(&self) -> Vec<Suggestion> {
        let declared = self.declarations.types.values();
        let above = declared.clone().flat_map(|declared| &declared.types).map(String::as_str);
        let others = above.chain(["object"]).map(|name| plain(SymbolKind::Sort, name, "type"));
        let all = declared.map(|declared| typed(SymbolKind::Sort, declared)).chain(others);
        all.unique_by(|suggestion| suggestion.name.to_lowercase()).collect()
    }

    /// What a list in `outer` may start with.
    fn heads(&self, outer: &[Term]) -> Vec<Suggestion> {
        let Declarations { predicates, functions, derived, .. } = self.declarations;
        if head(outer).is_some_and(|name| name == ":metric" || vocabulary::takes_numbers(name)) {
            return functions.values().map(|function| applied(SymbolKind::Function, function)).collect();
        }
        let is_fact = head(self.place.open_lists()[0]) == Some(":init");
        let is_effect = self.place.is_in_effect();
        let operators = match head(outer) {
            _ if is_fact && !functions.is_empty() => &[vocabulary::EQUALS][..],
            _ if is_fact => &[],
            Some("not") if is_effect => &[],
            _ if is_effect => vocabulary::IN_EFFECTS,
            _ => vocabulary::IN_CONDITIONS,
        };
        // Only its rules make a derived predicate true.
        let fitting = predicates.iter().filter(|(name, _)| !((is_fact || is_effect) && derived.contains(*name)));
        let atoms = fitting.map(|(_, predicate)| applied(SymbolKind::Fluent, predicate));
        atoms.chain(provided(SymbolKind::Connective, operators)).collect()
    }

    fn derived_heads(&self) -> Vec<Suggestion> {
        let with_parameters = |predicate: &Signature| {
            let parameters = predicate.parameters.iter().map(|parameter| format!(" {parameter}")).join("");
            Suggestion {
                snippet: Some(predicate.written.clone() + &parameters),
                ..applied(SymbolKind::Fluent, predicate)
            }
        };
        self.declarations.predicates.values().map(with_parameters).collect()
    }

    /// The variables and objects that fit the next argument of `atom`.
    fn arguments(&self, atom: &[Term]) -> Vec<Suggestion> {
        let Declarations { predicates, functions, constants, objects, .. } = self.declarations;
        let Some(name) = head(atom) else { return Vec::new() };
        let wanted = match predicates.get(name).or(functions.get(name)) {
            Some(signature) if let Some(parameter) = signature.parameters.get(atom.len() - 1) => &parameter.types[..],
            None if name == "=" || !vocabulary::is_operator(name) => &[],
            _ => return Vec::new(),
        };
        let fits = |written: &Written| self.declarations.is_within(&written.types, wanted);
        let variables = self.place.variables().into_iter().unique_by(|variable| variable.name.to_lowercase());
        let (fitting, others): (Vec<_>, Vec<_>) = variables.partition(fits);
        // Some values of a variable of a wider type fit too.
        let wider = others.iter().filter(|variable| self.declarations.is_within(wanted, &variable.types));
        let in_problem = objects.values().filter(|_| self.place.definition == Some(Definition::Problem));
        let objects = in_problem.chain(constants.values()).filter(|object| fits(object));
        let variables = fitting.iter().chain(wider).map(|variable| typed(SymbolKind::Variable, variable));
        let all = variables.chain(objects.map(|object| typed(SymbolKind::Object, object)));
        all.unique_by(|suggestion| suggestion.name.to_lowercase()).collect()
    }
}

fn plain(kind: SymbolKind, name: &str, detail: &str) -> Suggestion {
    Suggestion {
        kind,
        name: name.to_owned(),
        detail: detail.to_owned(),
        documentation: "",
        text: name.to_owned(),
        snippet: None,
    }
}

fn typed(kind: SymbolKind, written: &Written) -> Suggestion {
    plain(kind, &written.name, &format!("{} {written}", Language::Pddl.noun(kind)))
}

fn applied(kind: SymbolKind, Signature { written, parameters, .. }: &Signature) -> Suggestion {
    let pattern = Language::Pddl.applied(written, &parameters.iter().map(ToString::to_string).collect_vec());
    let places = (1..).zip(parameters).map(|(number, parameter)| {
        // What stands for a parameter's name may be anything while it is being typed.
        format!(" ${{{number}:{}}}", parameter.name.replace(['$', '}', '\\'], ""))
    });
    let snippet = (!parameters.is_empty()).then(|| written.clone() + &places.collect::<String>());
    Suggestion { snippet, ..plain(kind, written, &format!("{} {pattern}", Language::Pddl.noun(kind))) }
}

fn provided(kind: SymbolKind, words: &[Word]) -> Vec<Suggestion> {
    let suggestion = |word: &Word| Suggestion {
        documentation: word.documentation,
        snippet: (!word.rest.is_empty()).then(|| format!("{}{}", word.name, word.rest)),
        ..plain(kind, word.name, Language::Pddl.noun(kind))
    };
    words.iter().map(suggestion).collect()
}

/// The keywords that `list` does not have yet.
fn unused(keywords: &[Word], list: &[Term]) -> Vec<Suggestion> {
    let mut suggestions = provided(SymbolKind::Law, keywords);
    suggestions.retain(|suggestion| list.iter().all(|item| word(item) != Some(&suggestion.name)));
    suggestions
}

/// For a place at which the bracket has not been typed.
fn in_brackets(suggestions: Vec<Suggestion>) -> Vec<Suggestion> {
    let bracketed = |suggestion: Suggestion| Suggestion {
        snippet: Some(format!("({})", suggestion.snippet.as_ref().unwrap_or(&suggestion.text))),
        text: format!("({}", suggestion.text),
        ..suggestion
    };
    suggestions.into_iter().map(bracketed).collect()
}
