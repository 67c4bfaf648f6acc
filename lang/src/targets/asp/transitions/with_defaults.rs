//! B with defaults: the program of its prioritized default theory, by section 6.1 of Son and Pontelli.

use super::goals;
use super::names::Negation;
use super::writer::{Part, Writer};
use crate::theories::transitions::{Boolean, Literal, Theory};

pub fn encode(out: &mut Writer, theory: &Theory, boolean: &Boolean) {
    let names = out.names;
    let literal = |literal: Literal| {
        let name = &names.fluents[literal.fluent().index()];
        if literal.value() { name.clone() } else { format!("neg({name})") }
    };
    let now = out.time(Part::Step, 0);
    let before = out.time(Part::Step, 1);
    // Rule (36): an atom stands for each list.
    let body = |out: &mut Writer, part, conditions: &[Literal], time: &str| {
        if conditions.is_empty() {
            return "nil".to_owned();
        }
        let name = format!("body({})", out.instance());
        let literals: Vec<_> =
            conditions.iter().map(|&condition| format!("holds({},{time})", literal(condition))).collect();
        out.rule(part, &format!("hold({name},{now})"), &literals);
        name
    };
    frame(out);
    for (fluent, name) in theory.fluents.iter().zip(&names.fluents) {
        if out.begin(fluent.source) {
            out.fact(format!("fluent({name})"));
        }
    }
    for fluent in theory.fluent_ids() {
        if let Some(default) = theory.fluents[fluent.index()].default.filter(|default| out.begin(default.source)) {
            let head = literal(Literal::new(fluent, default.what));
            out.fact(format!("non_inertial({})", names.fluents[fluent.index()]));
            out.rule(Part::Always, &format!("default(def({head}),{head},nil,{now})"), &[]);
        }
    }
    for fact in &boolean.laws.initially {
        if out.begin(fact.source) {
            out.fact(format!("holds({},0)", literal(fact.what)));
        }
    }
    for law in &boolean.laws.executability {
        if out.begin(law.source) {
            let action = &names.actions[law.action.index()];
            let body = body(out, Part::Always, &law.conditions, &now);
            out.rule(Part::Always, &format!("rule(executable({action}),possible'({action}),{body},{now})"), &[]);
        }
    }
    for law in &boolean.laws.dynamic {
        if out.begin(law.source) {
            let action = &names.actions[law.action.index()];
            let head = literal(law.effect);
            let body = body(out, Part::Step, &law.conditions, &before);
            out.rule(
                Part::Step,
                &format!("rule(dynamic({head},{action}),{head},{body},{now})"),
                &[format!("occ({action},{before})")],
            );
        }
    }
    for law in &boolean.laws.statics {
        if out.begin(law.source) {
            let head = literal(law.head);
            let body = body(out, Part::Always, &law.conditions, &now);
            out.rule(Part::Always, &format!("rule(causal({head}),{head},{body},{now})"), &[]);
        }
    }
    goals::encode(out, boolean, Negation::Term);
}

fn frame(out: &mut Writer) {
    out.describe(
        "B with defaults: section 6.1 of Son and Pontelli. holds(L,T): the literal L holds in state T.\n\
         % Preferences are left out: the planner ranks these plans.",
        "#defined fluent/1. #defined action/1. #defined non_inertial/1. #defined rule/4. #defined blocked/2.\n#show occ/2. #show holds/2.\n",
    );
    out.section(
        Part::Initial,
        "Literals. Inertial fluents that the initial state leaves open take any value.",
        &[
            "contrary(F,neg(F); neg(F),F) :- fluent(F).",
            "inertial(F; neg(F)) :- fluent(F), not non_inertial(F).",
            "1 { holds(F,0); holds(neg(F),0) } 1 :- fluent(F), inertial(F).",
        ],
    );
    out.section(
        Part::Step,
        "Inertia is a default (33), and an action needs to be possible (35).",
        &[
            "default(inertial(L),L,was(L),$t) :- inertial(L).",
            "hold(was(L),$t) :- inertial(L), holds(L,$p).",
            "possible(A,$p) :- holds(possible'(A),$p).",
        ],
    );
    out.section(
        Part::Always,
        "The axioms (24), (11), (12) and (14), and consistency.",
        &[
            "holds(L,$t) :- rule(R,L,Body,$t), hold(Body,$t), not blocked(R,$t).",
            "holds(L,$t) :- default(D,L,Body,$t), hold(Body,$t), not defeated(D,$t).",
            "hold(nil,$t).",
            "defeated(D,$t) :- default(D,L,_,$t), contrary(L,M), holds(M,$t).",
            ":- contrary(L,M), holds(L,$t), holds(M,$t).",
        ],
    );
}
