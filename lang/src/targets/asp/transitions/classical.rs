//! AL: the program of Gelfond and Kahl's textbook, with classical negation, and their planning module.

use itertools::Itertools;

use super::goals;
use super::names::Negation;
use super::writer::{Part, Writer};
use crate::theories::transitions::{ActionId, Boolean, Literal, Theory};

pub fn encode(out: &mut Writer, theory: &Theory, boolean: &Boolean) {
    for (fluent, name) in theory.fluents.iter().zip(&out.names.fluents) {
        if out.begin(fluent.source) {
            out.fact(format!("fluent({},{name})", if fluent.is_defined { "defined" } else { "inertial" }));
        }
    }
    axioms(out);
    initial_facts(out, theory, boolean);
    laws(out, boolean);
    restrictions(out, theory, boolean);
    goals::encode(out, boolean, Negation::Classical);
}

fn axioms(out: &mut Writer) {
    out.occurrence = "occurs";
    out.describe(
        "AL: the program of Gelfond and Kahl. holds(F,T), -holds(F,T): the fluent F is true, or false, in state T.",
        "#defined fluent/2. #defined action/1.\n#show occurs/2. #show holds/2.\n",
    );
    out.section(
        Part::Initial,
        "Inertial fluents that the initial state leaves open take any value.",
        &["1 { holds(F,0); -holds(F,0) } 1 :- fluent(inertial,F)."],
    );
    out.section(
        Part::Step,
        "One action at each step, and the closed world assumption for actions.",
        &["1 { occurs(A,$p) : action(A) } 1.", "-occurs(A,$p) :- action(A), not occurs(A,$p)."],
    );
    out.section(
        Part::Step,
        "The inertia axioms.",
        &[
            "holds(F,$t) :- fluent(inertial,F), holds(F,$p), not -holds(F,$t).",
            "-holds(F,$t) :- fluent(inertial,F), -holds(F,$p), not holds(F,$t).",
        ],
    );
    out.section(
        Part::Always,
        "The closed world assumption for defined fluents.",
        &["-holds(F,$t) :- fluent(defined,F), not holds(F,$t)."],
    );
}

fn initial_facts(out: &mut Writer, theory: &Theory, boolean: &Boolean) {
    for fact in &boolean.laws.initially {
        if !out.begin(fact.source) {
            continue;
        }
        // As a fact it would make a defined fluent true without a derivation.
        if theory.is_defined(fact.what) {
            out.rule(Part::Initial, "", &[format!("not {}", holds(out, fact.what, "0"))]);
        } else {
            out.fact(holds(out, fact.what, "0"));
        }
    }
}

fn laws(out: &mut Writer, boolean: &Boolean) {
    let now = out.time(Part::Step, 0);
    let before = out.time(Part::Step, 1);
    for law in &boolean.laws.dynamic {
        if out.begin(law.source) {
            let mut body = all(out, &law.conditions, &before);
            body.push(occurs(out, law.action));
            out.rule(Part::Step, &holds(out, law.effect, &now), &body);
        }
    }
    for law in &boolean.laws.impossibility {
        if out.begin(law.source) {
            out.rule(Part::Step, &format!("-{}", occurs(out, law.action)), &all(out, &law.conditions, &before));
        }
    }
    for law in &boolean.laws.statics {
        if out.begin(law.source) {
            out.rule(Part::Always, &holds(out, law.head, &now), &all(out, &law.conditions, &now));
        }
    }
}

/// A theory of AL allows every action outright, and so has none of these rules. One that is derived from it, as for
/// a query, says by its executability laws when it is the turn of an action.
fn restrictions(out: &mut Writer, theory: &Theory, boolean: &Boolean) {
    let before = out.time(Part::Step, 1);
    let by_action = boolean.laws.executability.iter().into_group_map_by(|law| law.action);
    for (action, declared) in theory.action_ids().zip(&theory.actions) {
        let alternatives = by_action.get(&action).map_or(&[][..], Vec::as_slice);
        if alternatives.iter().any(|law| law.conditions.is_empty()) || !out.begin(declared.source) {
            continue;
        }
        let possible = format!("possible({},{before})", out.names.actions[action.index()]);
        for law in alternatives {
            out.rule(Part::Step, &possible, &all(out, &law.conditions, &before));
        }
        let is_impossible = (!alternatives.is_empty()).then(|| format!("not {possible}"));
        out.rule(Part::Step, &format!("-{}", occurs(out, action)), is_impossible.as_slice());
    }
}

fn holds(out: &Writer, literal: Literal, time: &str) -> String {
    out.names.holds(literal, time, Negation::Classical)
}

fn all(out: &Writer, literals: &[Literal], time: &str) -> Vec<String> {
    literals.iter().map(|&literal| holds(out, literal, time)).collect()
}

/// On the step to the state that a rule is about.
fn occurs(out: &Writer, action: ActionId) -> String {
    format!("occurs({},{})", out.names.actions[action.index()], out.time(Part::Step, 1))
}
