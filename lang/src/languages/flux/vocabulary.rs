//! The predicates that users write for the kernel, and those that it provides.

use super::agent_predicates;
use crate::ide::{SymbolKind, Template};
use crate::languages::clauses::{self, Argument, Signature, Vocabulary};
use crate::prolog;

/// A predicate. The names of its parameters tell what stands there; see [`Kernel::argument`].
struct Entry {
    name: &'static str,
    parameters: &'static [&'static str],
    /// Of a predicate that users write.
    snippet: Option<&'static str>,
    documentation: &'static str,
}

macro_rules! entries {
    ($($name:ident($($parameter:ident),*) $snippet:expr, $documentation:literal;)*) => {
        &[$(Entry {
            name: stringify!($name),
            parameters: &[$(stringify!($parameter)),*],
            snippet: $snippet,
            documentation: $documentation,
        }),*]
    };
}

const ENTRIES: &[Entry] = entries! {
    init(Z0) Some("init(Z0) :-\n    Z0 = [${1:fluent} | ${2:_}],\n    duplicate_free(Z0)."),
        "Gives the initial state.";
    state_update(Z1, Action, Z2, Percepts)
        Some("state_update(Z1, ${1:action}, Z2, [$2]) :-\n    update(Z1, [$3], [$4], Z2)."),
        "The action, with these percepts, leads from state Z1 to state Z2.";
    state_update(Z1, Action, Z2) Some("state_update(Z1, ${1:action}, Z2) :-\n    update(Z1, [$2], [$3], Z2)."),
        "The action, which senses nothing, leads from state Z1 to state Z2.";
    poss(Action, Z) Some("poss(${1:action}, Z) :-\n    knows(${2:fluent}, Z)."),
        "The action is possible in state Z.";
    perform(Action, Percepts) Some("perform(${1:action}, [$2])."),
        "Does the action in the agent's world, and gives what the agent senses.";
    complex_action(Action, Z1, Z2) Some("complex_action(${1:action}, Z1, Z2) :-\n    execute([$2], Z1, Z2)."),
        "How execute/3 does an action that perform/2 does not take.";
    plan_cost(Planner, Plan, Zn, Cost) Some("plan_cost(${1:name}, Plan, _, Cost) :-\n    length(Plan, Cost)."),
        "The cost of a plan that ends in state Zn, for plan/3.";
    holds(Fluent, Z) None, "The fluent holds in Z. If that is not known, it is assumed; to ask, use knows/2.";
    holds(Fluent, Z, Rest) None, "The fluent holds in Z, and Rest is Z without it.";
    not_holds(Fluent, Z) None, "Constrains Z: the fluent does not hold.";
    not_holds_all(Fluent, Z) None, "Constrains Z: no instance of the fluent holds.";
    or_holds(Fluents, Z) None, "Constrains Z: at least one of the fluents holds, or an equation eq(Xs, Ys) among them.";
    or(Fluents, Z) None, "The same as or_holds/2.";
    neq(X, Y) None, "Constrains their arguments: the two are not the same fluent.";
    neq_all(Schema, X) None, "Constrains the second: it is no instance of the first.";
    duplicate_free(Z) None, "Constrains Z: no fluent occurs in it twice.";
    update(Z1, Positive, Negative, Z2) None, "Z2 is Z1 without the negative effects, and then with the positive ones.";
    minus(Z1, Negative, Z2) None, "Z2 is Z1 without these fluents.";
    plus(Z1, Positive, Z2) None, "Z2 is Z1 with these fluents.";
    cancel(Fluent, Z1, Z2) None, "Z2 is Z1 without all that is known of the fluent.";
    knows(Fluent, Z) None, "The fluent cannot be false in Z.";
    knows_not(Fluent, Z) None, "The fluent cannot be true in Z.";
    knows_val(Variables, Fluent, Z) None, "The fluent is known to hold in Z, with values for these variables.";
    execute(Actions, Z1, Z2) None, "Performs an action, or a list of them in order, and updates the state.";
    plan(Planner, Z, Plan) None, "Of the solutions of Planner(Z, Plan, Zn), the one with the least plan_cost/4.";
    indomain(X) None, "Gives X each value of its domain in turn.";
    labeling(Options, Variables) None, "Gives the variables values of their domains.";
    assert(Clause) None, "The same as assertz/1.";
    assertz(Clause) None, "Adds the clause after the others, for the rest of the run.";
    asserta(Clause) None, "Adds the clause before the others, for the rest of the run.";
    retract(Clause) None, "Removes the first clause that matches.";
    retractall(Clause) None, "Removes all clauses with this head.";
    random(Low, High, X) None, "Draws a number with Low =< X < High. Every run draws the same numbers.";
};

fn find((name, arity): Signature) -> Option<&'static Entry> {
    ENTRIES.iter().find(|entry| entry.name == name && entry.parameters.len() == arity)
}

pub struct Kernel;

impl Vocabulary for Kernel {
    fn has_queries(&self) -> bool {
        true
    }

    fn is_law(&self, predicate: Signature) -> bool {
        find(predicate).is_some_and(|entry| entry.snippet.is_some())
    }

    fn provides(&self, predicate: Signature) -> bool {
        agent_predicates().contains(&predicate)
    }

    fn is_connective(&self, _: Signature) -> bool {
        false
    }

    fn argument(&self, predicate: Signature, position: usize) -> Option<Argument> {
        if predicate.0.starts_with('#') && !matches!(predicate.0, "#=" | "#\\=" | "#/\\" | "#\\/") {
            return Some(Argument::Expression);
        }
        let named = |kind, declares| Argument::Named { kind, introduces: true, declares };
        Some(match find(predicate)?.parameters[position] {
            "Fluent" | "Fluents" | "Positive" | "Negative" | "Z" | "Z0" | "Z1" | "Z2" => {
                named(SymbolKind::Fluent, false)
            }
            "Action" | "Actions" => named(SymbolKind::Action, matches!(predicate.0, "state_update" | "complex_action")),
            "Planner" => Argument::Goal(3),
            "Clause" => Argument::Clause,
            _ => return None,
        })
    }
}

pub fn templates() -> Vec<Template> {
    let documented = ENTRIES.iter().map(|entry| Template {
        kind: if entry.snippet.is_some() { SymbolKind::Law } else { SymbolKind::Library },
        name: entry.name,
        parameters: entry.parameters.iter().map(|&name| name.to_owned()).collect(),
        statement: entry.snippet,
        documentation: entry.documentation,
    });
    let plain = prolog::provided_predicates().filter(|&predicate| !Kernel.provides(predicate));
    let others = plain.chain(agent_predicates().iter().copied()).filter(|&other| find(other).is_none());
    documented.chain(clauses::directive_templates()).chain(clauses::library_templates(others)).collect()
}
