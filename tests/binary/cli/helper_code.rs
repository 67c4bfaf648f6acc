//! Prolog in the bodies of laws, as far as it shows in plans.

use crate::Folder;
use crate::cli::json;

const ROADS: &str = "road(Edge) :- member(Edge:_, [a-b:3, b-c:1]).
fluent(at(P)) :- member(P, [a, b, c]).
action(go(X, Y)) :- road(X-Y).
executable(go(X, Y), [at(X)]) :- road(X-Y).
causes(go(X, Y), at(Y), []) :- road(X-Y).
initially(at(a)). initially(neg(at(b))). initially(neg(at(c))).
goal(at(c)).";

#[test]
fn a_colon_binds_less_tightly_than_a_minus() {
    assert_eq!(json("plan -", ROADS)["length"], 2);
}

#[test]
fn a_saved_plan_may_leave_out_the_parentheses_around_a_colon() {
    let domain = "fluent(done). action(go(A-B)) :- A = 1:2, B = 3:4. executable(A, []) :- action(A).
        causes(A, done, []) :- action(A). initially(neg(done)). goal(done).";
    let folder = Folder::new(&[("a.act", domain), ("a.plan", "go(1:2-3:4)\ngo((1:2)-(3:4))")]);
    assert_eq!(folder.run("validate a.act --plan a.plan --json").json()["outcome"], "valid");
}

#[test]
fn an_operator_holds_in_the_files_that_are_included_and_that_include() {
    let folder = Folder::new(&[
        ("main.act", ":- op(200, xfx, to).\n:- [map].\ngoal(at(X)) :- a to _ via X."),
        ("map.act", ":- op(300, xfx, via).\na to c via b.\nfluent(at(b)). initially(at(b))."),
    ]);
    assert_eq!(folder.run("plan main.act --json").json()["length"], 0);
}
