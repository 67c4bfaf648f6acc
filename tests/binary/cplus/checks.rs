//! The messages for mistakes in C+ descriptions and rule files.

use crate::cli::{json, run};

const DECLARATIONS: &str = ":- sorts room. :- objects hall, attic :: room. :- variables R :: room; X :: real.
:- constants at :: inertialFluent(room); lit(room) :: sdFluent; heat :: additiveFluent(real); go(room) :: exogenousAction.
default -lit(R).
";

fn messages(laws: &str) -> String {
    run("check - --language cplus", &format!("{DECLARATIONS}{laws}")).transcript()
}

#[test]
fn names() {
    insta::assert_snapshot!(messages(
        "go(R) causes at = atic.
caused lit if at = R.
nonexecutable go(3).
constraint at.
:- macros loop -> loop + 1.
constraint heat > loop.
:- shw at."
    ));
}

#[test]
fn laws() {
    insta::assert_snapshot!(messages(
        "go(R) causes lit(R).
go(R) causes heat = 0.
caused lit(R) if go(R).
go(R) causes at = R ++ at = hall.
go(R) increments heat by X if X > 0.
go(R) increments at by 1.
go(R) causes at = 4.
:- constants n :: inertialFluent(0..3). go(R) causes n = n + 1.
nonexecutable go(R) where at = R.
caused lit(R) ifcons at = R.
:- query at = hall."
    ));
}

#[test]
fn syntax() {
    insta::assert_snapshot!(messages(
        "go(R) causes at = R
nonexecutable go(R) if at = R &.
derivative of heat is 1.
:- begin_asp.
p(1..3). q :- p(X).
:- end_asp.
constraint lit(hall)
:- query maxstep :: 1
    0: at = hall."
    ));
}

#[test]
fn a_cycle_of_rules_is_named() {
    let text = ":- sorts t. :- objects 0..2 :: t. :- variables T :: t. :- constants x(t) :: real.
x(T + 1) = Y <- x(T) = Y.
x(0) = Y <- x(2) = Z & Y = Z / 2.";
    insta::assert_snapshot!(run("models -", text).transcript());
}

#[test]
fn limits_are_errors() {
    let code = |text: &str| json("check -", text)["diagnostics"][0]["code"].take();
    assert_eq!(code(":- constants n :: inertialFluent(0..9223372036854775807)."), "evaluation-limit");
    assert_eq!(code(":- constants p(0..9999, 0..9999) :: inertialFluent."), "evaluation-limit");
    assert_eq!(
        code(":- constants n :: inertialFluent(0..2). constraint n * 9223372036854775807 > 0."),
        "integer-overflow"
    );
    assert_eq!(code(&format!(":- constants p :: inertialFluent. constraint {}p.", "-".repeat(6_000))), "syntax");
    assert_eq!(
        code(&format!(
            ":- constants p :: inertialFluent. :- macros d(#1) -> #1 & #1. constraint {}p{}.",
            "d(".repeat(40),
            ")".repeat(40)
        )),
        "ill-formed-law"
    );
}
