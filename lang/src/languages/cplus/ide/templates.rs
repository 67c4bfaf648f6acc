//! The statements and kinds to complete, and what fits at a cursor.

use crate::base::language::Language;
use crate::ide::{Cursor, Expectation, SymbolKind, Template};

/// Each a name, a snippet and a sentence.
type Rows = &'static [(&'static str, &'static str, &'static str)];

const DECLARATIONS: Rows = &[
    ("sorts", ":- sorts\n    ${1:sort}.", "Declares sorts. In `s >> t`, every object of t is one of s."),
    ("objects", ":- objects\n    ${1:a, b} :: ${2:sort}.", "Declares the objects of sorts."),
    ("variables", ":- variables\n    ${1:X} :: ${2:sort}.", "Declares variables. A law stands for all its instances."),
    ("constants", ":- constants\n    ${1:name} :: ${2:kind}.", "Declares constants, with their kinds and values."),
    ("macros", ":- macros\n    ${1:name} -> ${2:term}.", "Names terms. `-c NAME=VALUE` replaces one."),
    ("include", ":- include '${1:file}'.", "Reads another file here."),
];

const LAWS: Rows = &[
    ("query", ":- query\n    maxstep :: ${1:0..10};\n    0: ${2:start};\n    maxstep: ${3:goal}.", "Asks for a plan."),
    ("causes", "${1:action} causes ${2:effect}.", "There is a cause for the effect after the action."),
    ("may", "${1:action} may cause ${2:effect}.", "The effect may hold after the action, and needs no other cause."),
    ("default", "default ${1:head}.", "The head is caused if it holds."),
    ("possibly", "possibly caused ${1:head}.", "The head is caused if it holds."),
    ("constraint", "constraint ${1:formula}.", "The formula holds in every state."),
    ("always", "always ${1:formula}.", "The formula holds at every step, so it is not read in the last state."),
    (
        "nonexecutable",
        "nonexecutable ${1:action} if ${2:condition}.",
        "The action cannot be done if the condition holds.",
    ),
    (
        "increments",
        "${1:action} increments ${2:constant} by ${3:amount}.",
        "Gives the action's contribution to an additive constant.",
    ),
    (
        "decrements",
        "${1:action} decrements ${2:constant} by ${3:amount}.",
        "Gives the action's contribution, negated, to an additive constant.",
    ),
    ("exogenous", "exogenous ${1:constant}.", "Any value of the constant is its own cause."),
    ("inertial", "inertial ${1:fluent}.", "The fluent keeps its value unless another is caused."),
    ("rigid", "rigid ${1:fluent}.", "The fluent never changes."),
];

const LAWS_OF_CPLUS: Rows = &[
    ("caused", "caused ${1:head} if ${2:condition}.", "There is a cause for the head if the condition holds."),
    ("noconcurrency", "noconcurrency.", "No two Boolean actions are done at once."),
    ("strong_noconcurrency", "strong_noconcurrency.", NO_CONCURRENCY),
];

const LAWS_OF_BC: Rows = &[
    ("caused", "caused ${1:head} if ${2:condition}.", "The head is derived once the condition is."),
    (
        "ifcons",
        "${1:head} ifcons ${2:condition}.",
        "The head is derived if the condition holds, even if only because of it.",
    ),
    ("impossible", "impossible ${1:formula}.", "The formula holds in no state."),
    ("never", "never ${1:formula}.", "The formula holds in no state."),
    ("noconcurrency", "noconcurrency.", NO_CONCURRENCY),
];

const NO_CONCURRENCY: &str = "No two actions are done at once. One that can be `none` is done if it has another value.";
const ACTION_OF_BC: &str = "May take any value at any step.";

const QUERY_WORDS: &[(&str, &str)] = &[
    ("maxstep", "The number of steps, as in `maxstep :: 0..9`, or the last state, as in `maxstep: goal`."),
    ("label", "Names the query, as in `label :: 1`."),
];

const VALUES: &[(&str, &str)] = &[
    ("boolean", "The values false and true."),
    ("real", "The real numbers, or with `real[a..b]` those from a to b."),
    ("integer", "The integers, or with `integer[a..b]` those from a to b."),
];

const KINDS: &[(&str, &str)] = &[
    ("inertialFluent", "Free in state 0, and keeps its value unless another is caused."),
    ("simpleFluent", "Free in state 0, and needs a cause in every later state."),
    ("sdFluent", "Needs a cause in every state, and only static laws give one."),
    ("additiveFluent", "Its old value plus all contributions."),
    ("rigid", "Has one value for all time, which needs a cause."),
    ("exogenousAction", "May take any value at any step."),
    ("action", "Needs a cause at every step."),
    ("abAction", "False unless it is caused."),
    ("attribute", "An exogenous action that is `none` exactly when the action after `of` is not done."),
    ("additiveAction", "The sum of all contributions."),
];

pub fn templates(language: Language) -> Vec<Template> {
    let (laws, kinds) = match language {
        Language::Aspmt => Default::default(),
        Language::Cplus => ([LAWS, LAWS_OF_CPLUS], KINDS),
        _ => ([LAWS, LAWS_OF_BC], KINDS),
    };
    let words_of = |name, words| if (name, language) == ("action", Language::Bc) { ACTION_OF_BC } else { words };
    let template = |kind, name, statement, documentation| Template {
        kind,
        name,
        parameters: Vec::new(),
        statement,
        documentation,
    };
    let statements = DECLARATIONS
        .iter()
        .chain(laws.into_iter().flatten())
        .map(|&(name, snippet, words)| template(SymbolKind::Law, name, Some(snippet), words));
    statements
        .chain(
            kinds
                .iter()
                .chain(VALUES)
                .map(|&(name, words)| template(SymbolKind::Library, name, None, words_of(name, words))),
        )
        .chain(QUERY_WORDS.iter().map(|&(name, words)| template(SymbolKind::Connective, name, None, words)))
        .collect()
}

pub fn expectation(cursor: &Cursor) -> Expectation {
    use SymbolKind::{Action, Connective, Fluent, Function, Library, Macro, Object, Sort, Variable};
    let words: Vec<_> = cursor.tokens.iter().map(|token| token.text).collect();
    let last_mark = words.iter().rfind(|word| matches!(**word, ";" | "::" | "of"));
    let kinds = match (&words[..], last_mark) {
        ([":-"] | [":-", "include", ..], _) => Vec::new(),
        ([":-", "sorts", ..], _) => vec![Sort],
        ([":-", "constants", ..], Some(&"of")) if cursor.brackets.is_empty() => vec![Action],
        ([":-", "constants", ..], Some(&"::")) if cursor.brackets.is_empty() => vec![Library, Sort, Macro],
        ([":-", "objects" | "variables" | "constants", ..], mark)
            if mark == Some(&"::") || !cursor.brackets.is_empty() =>
        {
            vec![Sort, Macro, Library]
        }
        ([":-", "objects" | "variables" | "constants", ..], _) => vec![Macro],
        _ if cursor.calls().next().is_some() || matches!(words.last(), Some(&("=" | "\\=" | "!="))) => {
            vec![Variable, Object, Function, Fluent, Action, Macro]
        }
        ([":-", "query"] | [":-", "query", .., ";"], _) => vec![Connective, Fluent, Action, Function, Macro],
        ([] | ["nonexecutable"], _) => vec![Action, Fluent, Function, Macro, Variable],
        _ => vec![Fluent, Action, Function, Macro, Variable, Object],
    };
    Expectation { starts_statement: words.is_empty(), kinds }
}
