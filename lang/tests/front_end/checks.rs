//! Spans, words and fixes of the checks, and that one mistake gives one diagnostic.

use crate::{analyse_file, examples, report};

const ROOMS: &str = "room(hall). room(kitchen).\nfluent(in(R)) :- room(R).\naction(go(R)) :- room(R).\n";
const MOVES: &str = "executable(go(R), []) :- room(R).\ncauses(go(R), in(R), []) :- room(R).\n";
const TASK: &str = "initially(neg(F)) :- fluent(F).\ngoal(in(hall)).\n";
const TANK: &str = "fluent(fuel, 0, 9).\naction(fill).\nexecutable(fill, [fuel lt 9]).\n";

fn snapshot(cases: &[&[&str]]) -> String {
    let texts: Vec<_> = cases.iter().map(|parts| parts.concat()).collect();
    let report = report(&texts.iter().map(String::as_str).collect::<Vec<_>>());
    [("ROOMS", ROOMS), ("MOVES", MOVES), ("TASK", TASK), ("TANK", TANK)]
        .iter()
        .fold(report, |report, (name, text)| report.replace(text, &format!("{name}\n")))
}

#[test]
fn the_examples_are_clean() {
    for (path, text) in examples() {
        let mut diagnostics = analyse_file(&path, &text).diagnostics;
        // The Hamiltonian circuit is not tight, and rightly so.
        diagnostics.retain(|diagnostic| diagnostic.code != actlang_lang::diagnostic::Code::NotTight);
        assert_eq!(diagnostics, [], "{path:?}");
    }
}

#[test]
fn undeclared_names() {
    insta::assert_snapshot!(snapshot(&[
        &[ROOMS, MOVES, TASK, "caused([in(R)], neg(inn(R))) :- room(R)."],
        &[ROOMS, MOVES, TASK, "goal(in(kitchn))."],
        &[ROOMS, MOVES, TASK, "goal(in(hall, 1))."],
        &[ROOMS, MOVES, TASK, "causes(go(hall), in(R), []) :- member(R, [hall, attic])."],
        &[
            ROOMS,
            MOVES,
            TASK,
            "effects(go(R), [in(R), neg(im(R))]).\ncauses(A, E, []) :- action(A), effects(A, Es), member(E, Es)."
        ],
        &[ROOMS, TASK, "executable(goo(R), []) :- room(R)."],
        &[ROOMS, MOVES, "initially(neg(inn(R))) :- room(R).\ngoal(in(hall))."],
        &[TANK, "causes(fill, fuel eq feul^(-1) + 1, [])."],
        &[TANK, "always(feul gt 0)."],
    ]));
}

#[test]
fn ill_formed_laws() {
    insta::assert_snapshot!(snapshot(&[
        &[ROOMS, MOVES, TASK, "causes(go(hall), [in(hall)], [])."],
        &[ROOMS, MOVES, TASK, "caused(in(hall), in(kitchen))."],
        &[ROOMS, MOVES, TASK, "goal(in(hall) eq 1)."],
        &[ROOMS, MOVES, TASK, "causes(go(R), in(S), []) :- room(R)."],
        &[ROOMS, MOVES, TASK, "causes(go(hall), in(hall))."],
        &[ROOMS, MOVES, TASK, "always(in(hall))."],
        &[TANK, "always(fuel)."],
        &[TANK, "always(fuel^1 gt 0)."],
        &[TANK, "always(fuel@1 gt 0.5)."],
        &[TANK, "time_constraint(fuel@1 gt fuel)."],
        &[TANK, "holds(fuel gt 0, -1)."],
        &[TANK, "plan_cost(10)."],
        &[TANK, "fluent(gear, 3, 1).\nfluent(mode, {on, 1})."],
        &[TANK, "X = X."],
    ]));
}

#[test]
fn values_and_time() {
    insta::assert_snapshot!(snapshot(&[
        &[TANK, "causes(fill, fuel eq N, [fuel eq M]) :- between(0, 9, M), N is M + 2."],
        &[TANK, "initially(fuel gt 9).\ngoal(fuel eq 1)."],
        &[TANK, "initially(fuel eq 12 or fuel eq 1).\ngoal(fuel eq 1)."],
        &[TANK, "fluent(flow, 0, 2).\ncauses(fill, fuel eq fuel + abs(flow) - flow^(-1), [])."],
    ]));
}

#[test]
fn initial_states() {
    insta::assert_snapshot!(snapshot(&[
        &[
            ROOMS,
            MOVES,
            "initially(in(hall)).\ngoal(in(hall)).\ncaused([in(hall)], in(kitchen)).\ninitially(neg(in(kitchen)))."
        ],
        &["fluent(p). fluent(q).\ncaused([p], q).\ncaused([neg(p)], q).\ninitially(neg(q)).\ngoal(p)."],
        &[TANK, "initially(fuel gt 2).\ninitially(fuel neq 7).\nalways(fuel lt 3).\ngoal(fuel eq 1)."],
        &[ROOMS, MOVES, "goal(in(hall)). % the end"],
        &[TANK, "initially(fuel gt 7).\r\ngoal(fuel eq 1)."],
        &[
            TANK,
            "fluent(spare, 0, 9).\ninitially(fuel + spare eq 7).\ninitially(fuel - spare eq 1).\ngoal(spare eq 1)."
        ],
    ]));
}

#[test]
fn a_mistake_does_not_spread() {
    insta::assert_snapshot!(snapshot(&[
        &[&ROOMS.replace("fluent(in(R))", "fluent(in(R)"), MOVES, TASK],
        &[&ROOMS.replace("in(R)) :- room", "in(R)) :- rom"), MOVES, TASK],
        &[&ROOMS.replace("action", "actoin"), MOVES, TASK],
        &[&ROOMS.replace("room(hall). room(kitchen).", "room(R) :- R is 1 / 0."), MOVES, TASK],
        &[&ROOMS.replace("room(hall). room(kitchen).", "room(R) :- room(R)."), MOVES, TASK],
        &[":- include(rooms).\n", MOVES, TASK],
        &[ROOMS, "/* ", MOVES, TASK],
    ]));
}

#[test]
fn keyword_laws_and_default_theories() {
    let rooms = "room(hall). room(kitchen).\nfluent in(R), lit :- room(R).\naction go(R) :- room(R).\ngo(R) executable_if lit.\n";
    let birds = "holds(bird).\ndefault(birds, flies, [bird]).\n";
    let report = snapshot(&[
        &[rooms, "go(R) causes in(R).\n-in(R) if inn(S), R \\= S."],
        &[rooms, "go(R) causes in(R) if -lti."],
        &[rooms, "goo(R) causes in(R)."],
        &[rooms, "go(R) causes in(R) if R = attic."],
        &[rooms, "action wait, nap.\nwait executable_if in(_)."],
        &[rooms, "go(R) causes in(R)\ngo(R) causes lit."],
        &[rooms, "go(R) causes in(R).\nprefer(go(R), go(S)) :- R \\== S."],
        &[rooms, "prefer_final(in(R), -in(R)).\nprefer_final(-in(hall), in(hall)) if lit."],
        &[rooms, "query in(hall) after [go(hal)]."],
        &[birds, "prefer(birds, birds)."],
        &[birds, "block(birds, bird)."],
        &[birds, "axioms(reiter)."],
    ]);
    insta::assert_snapshot!(report.replace(rooms, "KEYWORD ROOMS\n").replace(birds, "BIRDS\n"));
}
