//! Finds the predicates that nothing calls and that look like a kind of statement.

use super::declared_fluents::DeclaredFluents;
use super::foreign_laws;
use crate::base::language::Language;
use crate::languages::b::vocabulary::{LAW_PREDICATES, LawPredicate, joins_formulas, prefers_keywords, relation};
use crate::languages::clauses::{Predicates, Signature};
use crate::syntax::{Term, TermKind};

/// What a predicate was probably meant to be.
#[derive(Clone, Copy)]
pub enum NearStatement {
    /// A statement of this or another dialect, but for its spelling or the number of its arguments.
    Law(&'static LawPredicate),
    /// A statement of another action language or solver, with advice.
    Foreign(&'static str),
    /// A keyword with a sign after it; see [`signed_keyword`].
    SignedKeyword,
    /// Its arguments are conditions on the declared fluents.
    ShapedLikeALaw,
}

const MINIMISING: &str = "a plan has the fewest steps; in B^MV, `plan_cost(plan leq N)` bounds its cost";

/// What other action languages call their statements.
const FOREIGN: &[(&[&str], &str)] = &[
    (
        &["nonexecutable", "notexecutable", "inexecutable", "impossible", "impossibleif"],
        "say when the action can be done, with `executable(Action, Conditions)`",
    ),
    (
        &["poss", "possible", "precond", "precondition", "preconditions", "exec", "executableif"],
        "write `executable(Action, Conditions)`",
    ),
    (&["effect", "effects", "initiates", "terminates", "maycause"], "write `causes(Action, Effect, Conditions)`"),
    (&["static", "staticlaw", "ramification"], "write `caused(Conditions, Consequence)`"),
    (&["init", "initial", "initialstate"], "write `initially(Fact)`"),
    (&["finally", "goalstate", "finalstate"], "write `goal(Condition)`"),
    (&["inertial"], "every fluent is inertial, unless it has `non_inertial` or `by_default`"),
    (&["exogenous", "determines", "observes", "senses", "oneof"], "there are no exogenous or sensing actions"),
    (
        &["constraint", "never", "invariant"],
        "B^MV has `always(Constraint)`; in B, have a static law deny one of its own conditions",
    ),
    (&["maxstep", "maxsteps", "horizon"], "bound the plan with `--max-length`, or in B with defaults `max_length(N)`"),
];

/// Where the advice for AL is not that for B.
const FOREIGN_TO_AL: &[(&[&str], &str)] = &[
    (
        &[
            "nonexecutable",
            "notexecutable",
            "inexecutable",
            "impossibleif",
            "poss",
            "possible",
            "precond",
            "precondition",
            "preconditions",
            "exec",
            "executable",
            "executableif",
        ],
        "say when the action cannot be done, with `impossible Action if Conditions`",
    ),
    (
        &["fluent", "inertial", "noninertial", "bydefault"],
        "write `fluent Name` for an inertial fluent, and `defined Name` for a defined one",
    ),
];

impl NearStatement {
    pub fn law(self) -> Option<&'static LawPredicate> {
        if let Self::Law(law) = self { Some(law) } else { None }
    }
}

pub fn all<'a>(predicates: &Predicates<'a>) -> impl Iterator<Item = (Signature<'a>, NearStatement)> {
    let program = predicates.program;
    let heads = move |signature: Signature<'a>| {
        let clauses = predicates.clauses.get(&signature).into_iter().flatten();
        clauses.filter_map(move |&id| program.statement(id).1.head())
    };
    let fluents = DeclaredFluents::new(predicates);
    let is_unread = move |signature: &Signature<'a>| {
        let is_foreign_law = |&id| foreign_laws::advice(predicates, program.statement(id).1).is_some();
        LawPredicate::find(*signature, program.language).is_none()
            && !predicates.callers.contains_key(signature)
            && !predicates.clauses[signature].iter().any(is_foreign_law)
    };
    predicates.clauses.keys().copied().filter(is_unread).filter_map(move |signature| {
        let is_shaped_like_a_law =
            || heads(signature).flat_map(Term::children).any(|part| is_condition(part, &fluents));
        let near = by_name(signature, program.language)
            .or_else(|| heads(signature).find_map(|head| without_keyword(head, &fluents, program.language)))
            .or_else(|| is_shaped_like_a_law().then_some(NearStatement::ShapedLikeALaw))?;
        Some((signature, near))
    })
}

/// Without what only tells `nonInertial` from `non_inertial`.
fn letters(name: &str) -> String {
    name.to_lowercase().replace('_', "")
}

fn by_name((name, arity): Signature, language: Language) -> Option<NearStatement> {
    let written = letters(name);
    if language == Language::Al
        && let Some(&(_, advice)) = FOREIGN_TO_AL.iter().find(|(names, _)| names.contains(&written.as_str()))
    {
        return Some(NearStatement::Foreign(advice));
    }
    let is_misspelt = |law: &&LawPredicate| {
        strsim::osa_distance(law.name, name) <= 1 + law.name.len() / 8 || letters(law.name) == written
    };
    let has_arity = |law: &&LawPredicate| law.parameters.len() == arity;
    let of_dialect = || LawPredicate::all(language);
    // The statements of default theories have everyday names, so only their exact forms count elsewhere.
    // So have those of AL, which elsewhere do not count at all.
    let known = || LAW_PREDICATES.iter().filter(|law| language == Language::Al || law.dialects != [Language::Al]);
    let of_actions = || known().filter(|law| law.dialects != [Language::Prioritized]);
    let law = of_actions()
        .find(|law| law.signature() == (name, arity))
        .or_else(|| of_dialect().find(|law| law.name == name))
        .or_else(|| of_dialect().filter(has_arity).find(is_misspelt))
        .or_else(|| known().find(|law| law.signature() == (name, arity) && law.name != "block"))
        .or_else(|| of_actions().filter(|law| law.name.len() > "action".len() || has_arity(law)).find(is_misspelt))
        .or_else(|| of_dialect().filter(|law| law.name.starts_with("cause")).find(is_misspelt));
    let foreign = || match FOREIGN.iter().find(|(names, _)| names.contains(&written.as_str())) {
        _ if language == Language::Prioritized => None,
        Some(&(_, advice)) => Some(advice),
        None => ["minimi", "maximi", "optimi"].iter().any(|stem| written.starts_with(stem)).then_some(MINIMISING),
    };
    law.map(NearStatement::Law).or_else(|| foreign().map(NearStatement::Foreign))
}

/// A clause such as `lit :- up.` or `level eq 1.`, which speaks of the `fluents` as if it were a law.
fn without_keyword(head: &Term, fluents: &DeclaredFluents, language: Language) -> Option<NearStatement> {
    if signed_keyword(head, language).is_some() {
        return Some(NearStatement::SignedKeyword);
    }
    match head.as_apply()? {
        // Prolog reads `always: lit` as a fact of `:/2`.
        (":", [word, _]) if LAW_PREDICATES.iter().any(|law| word.signature() == Some((law.name, 0))) => {
            Some(NearStatement::Foreign("write no colon after the keyword"))
        }
        // Prolog reads `default -lit` as a difference.
        ("-", [word, fluent]) if word.signature() == Some(("default", 0)) && fluents.has(fluent) => {
            Some(NearStatement::Foreign("write `Literal by_default`"))
        }
        ("-", [word, fluent]) if word.signature() == Some(("defined", 0)) && fluents.has(fluent) => {
            Some(NearStatement::Foreign("`defined` declares a fluent, and takes no negation"))
        }
        _ => (fluents.has(head) || is_condition(head, fluents))
            .then(|| NearStatement::Foreign(instead_of_clause(head, fluents, language))),
    }
}

fn instead_of_clause(head: &Term, fluents: &DeclaredFluents, language: Language) -> &'static str {
    if fluents.is_defined(head) {
        "a clause says nothing of a state; derive a defined fluent by a state constraint, `Fluent if Conditions`"
    } else if fluents.in_literal(head).is_some_and(|fluent| fluents.is_defined(fluent)) {
        "a defined fluent is false wherever no law derives it; say when it is true, with `Fluent if Conditions`"
    } else if prefers_keywords(language) {
        "a clause says nothing of a state; write `initially Literal`, or the static law `Literal if Conditions`"
    } else {
        "a clause says nothing of a state; write `initially(Fact)`, or the static law `caused(Conditions, Fact)`"
    }
}

/// The cause and advice for `defined -f` and `impossible -a`, which Prolog reads as differences.
pub fn signed_keyword(term: &Term, language: Language) -> Option<(&'static str, &'static str)> {
    let ("-", [keyword, _]) = term.as_apply().filter(|_| language == Language::Al)? else { return None };
    match keyword.signature()? {
        ("defined", 0) => Some((
            "`defined` declares a fluent, and takes no negation",
            "remove the `-`; a defined fluent is false wherever no law derives it",
        )),
        ("impossible", 0) => Some((
            "`impossible` takes an action, and an action has no negation",
            "to forbid the action, remove the `-`; to require it, forbid the others",
        )),
        _ => None,
    }
}

/// Whether it negates, combines or compares one of the `fluents`, or is a list with one.
fn is_condition(term: &Term, fluents: &DeclaredFluents) -> bool {
    let is_about_fluent = |part: &Term| fluents.has(part) || is_condition(part, fluents);
    let combines = match term.signature() {
        Some((name, arity)) => joins_formulas(name, arity) || arity == 2 && relation(name).is_some(),
        None => matches!(term.kind, TermKind::List { .. }),
    };
    combines && term.children().any(is_about_fluent)
}
