//! `actlang query`

use itertools::Itertools;
use serde_json::json;

use super::answers;
use crate::Folder;
use crate::cli::{json, run};

#[test]
fn the_robot_cleans_all_that_it_can_know_to_be_free() {
    let result = json("query examples/flux/cleaning.act --goal main", "");
    assert_eq!(result["queries"][0]["output"], "cleaned 20, occupied [1-4,3-1,3-3,5-3], undecided [5-1], at 1-1\n");
}

#[test]
fn the_office_queries() {
    let result = json("query examples/flux/office.act", "");
    let verdicts = result["queries"].as_array().unwrap().iter().map(|query| &query["verdict"]).collect_vec();
    assert_eq!(verdicts, ["yes", "no", "no", "yes", "yes"]);
}

#[test]
fn a_run_shows_its_actions_and_what_they_taught() {
    insta::assert_snapshot!(run("query examples/flux/wumpus.act", "").transcript());
}

#[test]
fn an_answer_as_json() {
    let result = json("query examples/flux/cleaning.act --query 2", "");
    insta::assert_snapshot!(serde_json::to_string_pretty(&result["queries"]).unwrap());
}

#[test]
fn output() {
    let goal = r#"write('A b'-[x|T]), writeq('A b'), nl, format("~a~t~6|~d ~2f~n", [ab, 3, 0.5]), print(T), fail"#;
    assert_eq!(answers("", [goal])[0]["output"], "A b-[x|_1]'A b'\nab    3 0.50\n_1");
}

#[test]
fn a_run_that_goes_wrong_says_where() {
    let cases = [
        "?- X #> a.",
        "?- X #> 1, indomain(X).",
        "?- holds(f, state).",
        "?- update([], lit, [], _).",
        "?- execute(go, [], _).",
        "p. ?- G = p, assertz(G).",
        "?- X #= 9223372036854775807 + 1.",
        "?- format('~w and ~w', [one]).",
        "?- Z = [f | Z], knows(g, Z).",
        "perform(go, []).\nstate_update(Z, go, Z, []).\nmain :- execute(go, [], _), _ is 1/0.\n?- main.",
        "perform(go, [x]).\nstate_update(Z, go, Z, []).\n?- execute(go, [], _).",
        "deep(N) :- deep(M), N is M + 1.\n?- deep(_).",
        "p.",
    ];
    let transcript = |text| format!("===== {text}\n{}\n", run("query - --language flux", text).transcript());
    insta::assert_snapshot!(cases.map(transcript).join(""));
    assert_eq!(json("query examples/flux/office.act --goal foo(", "")["diagnostics"][0]["code"], "invalid-option");
}

#[test]
fn what_reaches_outside_is_lacking_and_named() {
    let folder = Folder::new(&[("a.pl", ":- [flux].\nmain :-\n    open('made.txt', write, _).\n")]);
    let result = folder.run("query a.pl --goal main --json").json();
    let error = result["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .find(|diagnostic| diagnostic["code"] == "evaluation-error")
        .unwrap();
    assert_eq!(error["message"], "`open/3` is not provided here, and the program does not define it");
    let result = json("query - --language flux", "main :-\n    opn(a).\n?- main.");
    assert!(
        result["queries"][0]["warnings"][0]
            .as_str()
            .unwrap()
            .ends_with(":2: `opn/1` is not defined, so its call failed")
    );
    assert!(!folder.path("made.txt").exists());
}

#[test]
fn a_runaway_agent_meets_the_limit_on_time_and_is_not_run_by_a_check() {
    let program = "loop :- loop.\n?- loop.";
    assert_eq!(json("query - --timeout 0.5", program)["outcome"], "timeout");
    assert_eq!(json("check -", program)["diagnostics"], json!([]));
}

#[test]
fn a_long_run_needs_neither_stack_nor_old_terms() {
    let program = "count(0, Sum, Sum).
        count(N, Old, Sum) :- N > 0, functor(_, junk, 40), M is N - 1, New is Old + N, count(M, New, Sum).";
    let goal = "member(X, [g(Y), h]), between(1, 2, Y), count(1100000, 0, Sum), X = g(2), count(9, Sum, R)";
    assert_eq!(answers(program, [goal])[0]["bindings"]["R"], "605000550045");
}

#[test]
fn a_relation_without_a_value_is_false() {
    super::check(
        "",
        &[
            (r"X in 1..3, #\ (6 // (X - 1) #= 3), X = 1", "yes"),
            (r"X in 1..3, #\ (6 // (X - 1) #= 3), X = 3", "no"),
            (r"X in 1..3, 6 // (X - 1) #\= 3, X = 1", "no"),
            ("X :: [1, red], X #< 5, X = red", "no"),
        ],
    );
}

#[test]
fn an_initial_state_may_need_its_caller() {
    super::check("init([at(P)]) :- retract(start(P)).", &[("assertz(start(hall)), init([at(R)])", "hall")]);
    super::check("init([fuel(F), range(R)]) :- R is F * 10.", &[("init([fuel(3), range(R)])", "30")]);
}

#[test]
fn a_constant_reaches_a_query_and_codes_are_printed_as_text() {
    let result = json("query - --language flux -c n=104", "?- n(X), format('~s', [[X, 105]]).");
    assert_eq!(result["queries"][0]["output"], "hi");
}

#[test]
fn unifying_cyclic_terms_ends() {
    let result = json("query - --language flux", "?- X = f(X), Y = f(Y), X = Y.");
    assert_eq!(result["diagnostics"][0]["code"], "evaluation-limit");
}

#[test]
fn constraints_that_chase_each_other_end() {
    let result = json("query - --language flux", "?- X #> 0, X #> Y, Y #> X.");
    assert_eq!(result["diagnostics"][0]["code"], "evaluation-limit");
}

#[test]
fn an_answer_shows_a_repeated_variable_and_an_action_that_was_not_performed() {
    let answers = super::answers("perform(look, []).", ["not_holds_all(on(X, X, _), Z)", "execute(lok, [], _)"]);
    assert_eq!(answers[0]["states"]["Z"]["false"][0], "on(_A1,_A1,_)");
    assert_eq!(answers[1]["warnings"][0], "`perform` failed for `lok`");
}

#[test]
fn a_disjunction_is_shown_only_of_the_states_that_it_holds_of() {
    let program = "go(X, Z0, Z1) :-
        Z0 = [at(X) | _], or_holds([at(1), at(2)], Z0), duplicate_free(Z0), update(Z0, [at(3)], [at(X)], Z1).";
    let answers = answers(program, ["go(_, Z0, Z1)", "go(X, _, Z1)"]);
    assert_eq!(answers[0]["states"]["Z0"]["disjunctions"], json!([["at(1)", "at(2)"]]));
    assert_eq!(
        answers[0]["states"]["Z1"]["disjunctions"],
        json!([["at(1)", "at(2)", "at(1) = at(_1)", "at(2) = at(_1)"]])
    );
    assert_eq!(
        answers[1]["states"]["Z1"]["disjunctions"],
        json!([["at(1)", "at(2)", "at(1) = at(X)", "at(2) = at(X)"]])
    );
    assert_eq!(super::answers(program, ["go(_, _, Z1)"])[0]["states"]["Z1"], json!({"true": ["at(3)"]}));
}

#[test]
fn a_variable_has_one_name_in_the_actions_the_output_and_the_answer() {
    let program = "init(Z) :- Z = [at(X) | T], X in 1..3, not_holds_all(at(_), T), duplicate_free(Z).
state_update(Z1, fwd, Z2, [_]) :- holds(at(X), Z1), Y #= X + 1, update(Z1, [at(Y)], [at(X)], Z2), not_holds(pit(Y), Z2).
state_update(Z, look, Z, [_]) :- holds(at(X), Z), not_holds(gold(X), Z).
perform(_, [false]).
?- init(Z0), execute(fwd, Z0, Z1).
?- init(_Z0), execute([fwd, fwd], _Z0, Z2), Z2 = [_At | _], write(_At).
?- init(_Z0), _Z0 = [at(Start) | _], execute(look, _Z0, _).
?- init(_Z0), execute(fwd, _Z0, _Z1), _Z1 = [at(4) | _].
?- ( init(_Z), execute(fwd, _Z, _), fail ; init(_Z0), execute(fwd, _Z0, Z1) ).";
    insta::assert_snapshot!(run("query -", program).transcript());
}

#[test]
fn a_lesson_keeps_a_part_that_only_the_effects_make_false() {
    let program = "perform(smell, [yes]).
        state_update(Z1, smell, Z2, [yes]) :- or_holds([a, b, c], Z1), minus(Z1, [a], Z2).";
    let answers = answers(program, ["execute(smell, _, _)"]);
    assert_eq!(answers[0]["actions"][0]["taught"]["disjunctions"], json!([["a", "b", "c"]]));
}

#[test]
fn a_lesson_about_the_tail_does_not_deny_a_listed_fluent() {
    let program = "perform(look, [alone]).
state_update(Z, look, Z, [alone]) :- Z = [_ | Tail], not_holds_all(at(_), Tail), not_holds(dark, Tail).
?- execute(look, [at(1) | _], _).";
    assert!(run("query -", program).output.contains("learns not dark; no other at(_)"));
}

#[test]
fn symbols_and_declared_operators_are_written_as_in_prolog() {
    let program = ":- op(700, xfx, then).\ntest(?(ready) then ...).";
    super::check(program, &[("test(R)", "?(ready)then...")]);
    let folder =
        Folder::new(&[("a.pl", ":- [flux, syntax].\nstep(a then b)."), ("syntax.pl", "?- op(700, xfx, then).")]);
    assert_eq!(
        folder.run("query a.pl --goal step(X),step((a)then(_))").transcript(),
        "Yes.\n  X = a then b\n[exit status 0]"
    );
}

#[test]
fn a_ball_is_caught_after_garbage_has_been_collected() {
    let program = "litter(0, Ball) :- throw(Ball).\nlitter(N, Ball) :- N > 0, functor(_, junk, 9999), M is N - 1, litter(M, Ball).";
    super::check(program, &[("member(X, [1, 2]), catch(litter(60, b(X, _)), b(Y, Y), R = X-Y), X > 1", "2-2")]);
}
