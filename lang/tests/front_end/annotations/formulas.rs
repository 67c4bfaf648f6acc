//! The states that each formula seeks: those that break `always` or `never`, or show `possible`.

use actlang_lang::languages::cplus::CausalTheory;
use actlang_lang::languages::pddl::PddlTheory;
use actlang_lang::source::FileId;
use actlang_lang::theories::transitions::{Formula, Literal, Theory};
use actlang_lang::theories::{Sought, functional};
use actlang_lang::{Budget, Program, StatementId};
use itertools::Itertools;

use super::{BLOCKS, CAUSAL, DELIVERY, FUNCTIONAL, ROBOTS};
use crate::with_stack;

/// What `ground` makes of the one expectation in `text`, which must have no diagnostics.
fn with_claim<T: actlang_lang::Meaning, R: Send>(
    text: &str,
    ground: impl FnOnce(&Program, &T, StatementId) -> R + Send,
) -> R {
    with_stack(|| {
        let program = Program::from_text("test.act", text);
        let analysis = program.analyse(&Budget::default()).unwrap();
        assert_eq!(analysis.diagnostics, [], "{text}");
        ground(&program, analysis.meaning.get().unwrap(), program.claims(FileId(0))[0].source)
    })
}

fn written(theory: &Theory, formula: &Formula<Literal>) -> String {
    let joined = |parts: &[_], operator| parts.iter().map(|part| written(theory, part)).sorted().join(operator);
    match formula {
        Formula::Atom(literal) => {
            format!("{}{}", if literal.value() { "" } else { "-" }, theory.fluent_name(literal.fluent()))
        }
        Formula::All(parts) => joined(parts, " "),
        Formula::Any(parts) => format!("[{}]", joined(parts, " | ")),
        Formula::Not(_) => panic!("negation stands only in literals"),
    }
}

#[test]
fn in_b() {
    for (claim, sought) in [
        ("never held(a), held(b)", "held(a) held(b)"),
        ("never(-held(a), idle)", "-held(a) idle"),
        ("possible held(B), heavy(B)", "held(a)"),
        ("never held(B), \\+ heavy(B)", "held(b)"),
        ("never held(B) :- heavy(B)", "held(a)"),
        ("never on(B, X), on(B, Y), X \\= Y", "[on(a,b) on(a,table) | on(b,a) on(b,table)]"),
        ("always on(B, X), on(B, Y) -> X = Y", "[on(a,b) on(a,table) | on(b,a) on(b,table)]"),
        ("always -held(B) or -idle", "[held(a) idle | held(b) idle]"),
        ("always -idle if held(a)", "held(a) idle"),
        ("always -(held(a), idle)", "held(a) idle"),
        ("always neg(held(B)), heavy(B)", "held(a)"),
        ("always heavy(B) -> on(B, table)", "-on(a,table)"),
        ("always held(B) -> heavy(B)", "held(b)"),
        ("always held(a) or held(b), idle", "[-held(a) -held(b) | -idle]"),
        // The table cannot be held, but that does not keep it from the other alternative.
        ("never on(a, X) or held(X)", "[held(a) | held(b) | on(a,b) | on(a,table)]"),
        ("never on(_, table)", "[on(a,table) | on(b,table)]"),
    ] {
        let found = with_claim(&format!("%! {claim}\n{BLOCKS}"), |program, theory: &Theory, source| {
            let Ok(Sought::Boolean(formula)) = theory.sought_states(program, source, &Budget::default()) else {
                panic!()
            };
            written(theory, &formula)
        });
        assert_eq!(found, sought, "{claim}");
    }
}

#[test]
fn in_b_with_values() {
    type Meaning = fn(i64, i64, i64) -> bool;
    let claims: [(&str, Meaning); 8] = [
        ("always fuel geq 2", |_, _, fuel| fuel < 2),
        ("always at(r) + at(s) = 3 or fuel lt 9", |r, s, fuel| r + s != 3 && fuel == 9),
        ("never at(R) eq at(S), R \\= S", |r, s, _| r == s),
        ("never at(R) eq P, at(S) eq P, R neq S, fuel gt P", |r, s, fuel| r == s && fuel > r),
        ("never at(r) = P, at(s) = Q, P \\= Q + 1", |r, s, _| r != s + 1),
        ("never fuel eq N, N / 2 eq 1", |_, _, fuel| fuel == 2 || fuel == 3),
        ("never at(_) eq P, wall(P)", |r, s, _| r == 2 || s == 2),
        ("always at(r) eq P -> \\+ wall(P)", |r, _, _| r == 2),
    ];
    for (claim, meaning) in claims {
        let sought = with_claim(&format!("%! {claim}\n{ROBOTS}"), |program, theory: &Theory, source| {
            theory.sought_states(program, source, &Budget::default())
        });
        let Ok(Sought::MultiValued(constraint)) = sought else { panic!("{claim}") };
        for (r, s, fuel) in itertools::iproduct!(1..=2, 1..=2, 0..=9) {
            let holds = constraint.holds(&|fluent, _| Some([r, s, fuel][fluent.index()]));
            assert_eq!(holds, meaning(r, s, fuel), "{claim} at {r}, {s}, {fuel}");
        }
    }
}

#[test]
fn in_c_plus() {
    let with_speed = CAUSAL.replace("busy ::", "speed :: inertialFluent(real); busy ::");
    for (claim, sought) in [
        ("never loc(B) = B", "loc(a) = a ++ loc(b) = b"),
        ("always busy ->> loc(a) = ground", "-(loc(a) = table ++ -busy)"),
        ("always loc(B) = a where B \\= a", "loc(b) \\= a"),
        ("possible [/\\B | loc(B) = table]", "loc(a) = table & loc(b) = table"),
        ("always speed = X ->> X < 3", "-(speed < 3)"),
    ] {
        let found = with_claim(&format!("%! {claim}\n{with_speed}"), |program, theory: &CausalTheory, source| {
            let mut nodes = theory.nodes.clone();
            let sought = theory.sought_states(program, source, &mut nodes, &Budget::default()).unwrap();
            theory.text_in(&nodes, sought, 0)
        });
        assert_eq!(found, sought, "{claim}");
    }
}

#[test]
fn a_free_variable_of_pddl_has_the_types_of_its_places() {
    for (claim, ranges) in [
        ("never (and (at ?t ?p) (at ?t ?q) (not (= ?p ?q)))", "?t: van, ?p: here there, ?q: here there"),
        ("always (or (sent ?x) (exists (?t - truck) (in ?x ?t)))", "?x: box, ?t: van"),
        ("always (and (sent ?x) (fuelled ?x))", "?x: box, ?x: van"),
    ] {
        let found = with_claim(&format!(";! {claim}\n{DELIVERY}"), |program, theory: &PddlTheory, source| {
            let goal = theory.sought_states(program, source).unwrap();
            let names =
                |objects: &[u32]| objects.iter().map(|&object| &theory.lifted.objects[object as usize]).join(" ");
            goal.variables
                .iter()
                .map(|variable| format!("{}: {}", variable.name, names(&variable.objects.members)))
                .join(", ")
        });
        assert_eq!(found, ranges);
    }
}

#[test]
fn in_the_functional_language_a_literal_without_fluents_picks_the_instances() {
    let text = format!("%! always loc(B) != loc(C), B != C\n{FUNCTIONAL}");
    let sizes = with_claim(&text, |program, theory: &functional::Theory, source| {
        let condition = theory.state_condition(program, source).unwrap();
        [condition.body.bindings.len(), condition.body.literals.len(), condition.literals.len()]
    });
    assert_eq!(sizes, [2, 1, 1]);
}
