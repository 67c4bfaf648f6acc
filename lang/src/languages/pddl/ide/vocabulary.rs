//! The words of PDDL, to complete and to explain.

use crate::ide::{SymbolKind, Template};

pub struct Word {
    pub name: &'static str,
    /// What follows the name, in the snippet syntax of LSP.
    pub rest: &'static str,
    pub documentation: &'static str,
}

const fn word(name: &'static str, rest: &'static str, documentation: &'static str) -> Word {
    Word { name, rest, documentation }
}

pub const DEFINITIONS: &[Word] = &[
    word(
        "define (domain",
        " ${1:name})\n  (:requirements :strips :typing)\n  (:types $2)\n  (:predicates $3)\n  $0",
        "A domain: the types, predicates and actions that its problems share.",
    ),
    word(
        "define (problem",
        " ${1:name})\n  (:domain ${2:domain})\n  (:objects $3)\n  (:init $4)\n  (:goal (and $0))",
        "A problem: the objects, the initial state and the goal.",
    ),
];

pub const DOMAIN_SECTIONS: &[Word] = &[
    word(":requirements", " $0", "The parts of PDDL that are used."),
    word(":types", " $0", "The types of objects. `truck plane - vehicle` puts two below a third."),
    word(":constants", " $0", "The objects that every problem of the domain has."),
    word(":predicates", " ($0)", "The predicates, each with its parameters."),
    word(":functions", " (total-cost)$0 - number", "`total-cost`, and the functions that give the costs of actions."),
    word(
        ":action",
        " ${1:name}\n  :parameters ($2)\n  :precondition (and $3)\n  :effect (and $0)",
        "An action. It has an instance for each choice of objects for its parameters.",
    ),
    word(":derived", " ($1)\n  ($0)", "A rule that makes a predicate true in each state in which its condition holds."),
];

pub const PROBLEM_SECTIONS: &[Word] = &[
    word(":domain", " ${0:name}", "The name of the problem's domain."),
    word(":objects", " $0", "The objects of the problem, besides the constants of its domain."),
    word(":init", " $0", "What is true at the start. All else is false."),
    word(":goal", " (and $0)", "What must hold at the end of a plan."),
    word(":metric", " minimize (total-cost)", "Asks for a cheapest plan, and not for a shortest."),
];

pub const ACTION_PARTS: &[Word] = &[
    word(":parameters", " ($0)", "The action's variables. Two of them may take the same object."),
    word(":precondition", " (and $0)", "What must hold for the action to be done."),
    word(":effect", " (and $0)", "What the action changes. An atom that is both added and deleted is true afterwards."),
];

pub const REQUIREMENTS: &[Word] = &[
    word(":strips", "", "Actions that need, add and delete atoms."),
    word(":typing", "", "Types for objects and variables."),
    word(":negative-preconditions", "", "`not` in conditions."),
    word(":disjunctive-preconditions", "", "`or` and `imply` in conditions."),
    word(":equality", "", "`=` between objects."),
    word(":existential-preconditions", "", "`exists` in conditions."),
    word(":universal-preconditions", "", "`forall` in conditions."),
    word(":quantified-preconditions", "", "`exists` and `forall` in conditions."),
    word(":conditional-effects", "", "`when` and `forall` in effects."),
    word(":adl", "", "Types, equality, all kinds of condition, and conditional effects."),
    word(":derived-predicates", "", "`:derived` rules."),
    word(":action-costs", "", "Effects that increase `total-cost`."),
];

const AND: Word = word("and", " $0", "All of its parts.");
const NOT: Word = word("not", " ($0)", "In a condition, its part is false. In an effect, the atom is deleted.");
const FORALL: Word = word("forall", " ($1) ($0)", "Its condition or effect, for all objects of the variables' types.");
pub const EITHER: Word = word("either", " $0", "The objects of any of these types.");
pub const EQUALS: Word = word("=", " $0", "Two objects are the same. In `:init`, it gives a function its value.");

pub const IN_CONDITIONS: &[Word] = &[
    AND,
    NOT,
    word("or", " $0", "At least one of its parts holds."),
    word("imply", " ($1) ($0)", "The second part holds, or the first does not."),
    word("exists", " ($1) ($0)", "The condition holds for some objects of the variables' types."),
    FORALL,
    EQUALS,
];

pub const IN_EFFECTS: &[Word] = &[
    AND,
    NOT,
    word("when", " ($1) ($0)", "The effect happens if the condition holds in the state before the action."),
    FORALL,
    word("increase", " (total-cost) ${0:1}", "Adds to the cost of the plan."),
];

/// Also those that actlang refuses, as their arguments are no atoms.
pub fn takes_numbers(name: &str) -> bool {
    matches!(
        name,
        "=" | "<"
            | ">"
            | "<="
            | ">="
            | "+"
            | "-"
            | "*"
            | "/"
            | "increase"
            | "decrease"
            | "assign"
            | "scale-up"
            | "scale-down"
    )
}

/// Whether a list that starts with it is no atom.
pub fn is_operator(name: &str) -> bool {
    takes_numbers(name) || IN_CONDITIONS.iter().chain(IN_EFFECTS).any(|word| word.name == name)
}

pub fn is_reserved(name: &str) -> bool {
    is_operator(name) || matches!(name, "define" | "either" | "object" | "number" | "total-cost" | "total-time")
}

pub fn templates() -> Vec<Template> {
    let of_kind = |kind, words: &[&'static [Word]]| {
        let template = |word: &Word| Template {
            kind,
            name: word.name,
            parameters: Vec::new(),
            statement: None,
            documentation: word.documentation,
        };
        words.iter().copied().flatten().map(template).collect::<Vec<_>>()
    };
    let mut templates = of_kind(SymbolKind::Law, &[DOMAIN_SECTIONS, PROBLEM_SECTIONS, ACTION_PARTS, REQUIREMENTS]);
    templates.extend(of_kind(SymbolKind::Connective, &[IN_CONDITIONS, IN_EFFECTS, &[EITHER]]));
    templates
}
