//! The statements and words of the language, and what may stand at a cursor.

use crate::ide::SymbolKind::{Action, Connective, Fluent, Function, Law, Macro, Object, Sort, Variable};
use crate::ide::{Cursor, Expectation, SymbolKind, Template};
use crate::syntax::TokenKind;

const STATEMENTS: &[(&str, &str, &str)] = &[
    ("const", "const ${1:n} = ${2:3}.", "A name for a value, which `-c NAME=VALUE` can replace."),
    ("sort", "sort ${1:name} = {${2:a, b}}.", "A name for a set."),
    ("var", "var ${1:X} : ${2:sort}.", "The set of a variable, in every rule that has it."),
    ("static", "static ${1:f} : ${2:sort} -> ${3:sort}.", "A function that is the same in every state."),
    ("fluent", "fluent ${1:f} : ${2:sort} -> ${3:sort}.", "A function that keeps its value until a rule changes it."),
    ("event", "event ${1:e} : ${2:sort}.", "A function of the state that has no inertia."),
    ("action", "action ${1:a} : ${2:sort}.", "A function whose value a plan chooses at each step."),
    ("initially", "initially ${1:f} = ${2:value}.", "Values in state 0."),
    ("goal", "goal ${1:f} = ${2:value}.", "Literals that must hold in the last state."),
];

const WORDS: &[(SymbolKind, &str, &str)] = &[
    (Connective, "unknown", "True if the function has no value at these arguments."),
    (Connective, "not", "`not p(X)` is `p(X) = false`."),
    (Connective, "true", "A value of `boolean`."),
    (Connective, "false", "A value of `boolean`."),
    (Sort, "boolean", "The values `true` and `false`."),
    (Sort, "integer", "All integers. It can only be a range."),
];

pub fn templates() -> Vec<Template> {
    let statements = STATEMENTS.iter().map(|&(name, snippet, documentation)| Template {
        kind: Law,
        name,
        parameters: Vec::new(),
        statement: Some(snippet),
        documentation,
    });
    let words = WORDS.iter().map(|&(kind, name, documentation)| {
        let parameters = Vec::from_iter((name == "unknown").then(|| "Term".to_owned()));
        Template { kind, name, parameters, statement: None, documentation }
    });
    statements.chain(words).collect()
}

pub fn expectation(cursor: &Cursor) -> Expectation {
    let Some((last, earlier)) = cursor.tokens.split_last() else {
        return Expectation { starts_statement: true, kinds: vec![Fluent, Function, Action] };
    };
    let defines_sets = !cursor.in_body
        && cursor.brackets.is_empty()
        && (earlier.iter().any(|token| token.text == ":") && last.text != "=" || cursor.tokens[0].text == "sort");
    let kinds = match last.text {
        "const" | "sort" | "var" | "static" | "fluent" | "event" | "action" if earlier.is_empty() => Vec::new(),
        ":" | "in" | "∈" | "union" | "∪" | "inter" | "∩" | "\\" | "any" => vec![Sort],
        _ if defines_sets => vec![Sort],
        _ if cursor.brackets.is_empty() && last.kind != TokenKind::Symbol => {
            vec![Fluent, Function, Action, Connective, Variable, Macro, Object]
        }
        _ => vec![Variable, Object, Fluent, Function, Action, Macro, Connective],
    };
    Expectation { starts_statement: false, kinds }
}
