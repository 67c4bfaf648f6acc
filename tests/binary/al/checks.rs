//! Mistakes in AL, and their messages.

use itertools::Itertools;

use super::{DOOR, codes};
use crate::cli::{json, run};

fn messages(mistakes: &[&str]) -> String {
    let check = |mistake| run("check -", &format!("{DOOR}defined shut. shut if -open.\n{mistake}\n")).transcript();
    mistakes.iter().map(check).join("\n\n")
}

#[test]
fn defined_fluents() {
    insta::assert_snapshot!(messages(&[
        "push causes -shut.",
        "-shut if open.",
        "defined ajar. ajar if open. initially ajar.",
        "defined day, night, dusk.\nday if -night.\nnight if dusk.\ndusk if -day, locked.",
    ]));
}

#[test]
fn what_the_textbook_or_b_would_write() {
    insta::assert_snapshot!(messages(&[
        "impossible push, unlock if locked.",
        "action ring(1), ring(2). impossible ring(X), ring(Y).",
        "unlock executable_if locked.",
        "-open by_default.",
        "impossible(unlock) if open.",
        "rusty(lock). impossible unlock if rusty(lock).",
        "fluent(inertial, barred).",
    ]));
}

#[test]
fn slips() {
    insta::assert_snapshot!(messages(&[
        "imposible unlock if open.",
        "impossible unlock open.",
        "impossible unlock when open.",
        "impossible unlock if open locked.",
        "impossible unlok if open.",
        "impossible unlock if opn.",
        "defined ajar if open.",
    ]));
}

#[test]
fn one_mistake_gives_one_message() {
    for (old, new) in [("if locked.", "if locked,."), ("impossible", "defined d e. d if open. impossible")] {
        assert_eq!(codes(&json("check -", &DOOR.replace(old, new))), ["syntax"], "{new}");
    }
    assert_eq!(codes(&json("check -", &format!("{DOOR}defined d. d if locked,. initially d."))), ["syntax"]);
}

#[test]
fn another_dialect_refuses_the_laws_of_al() {
    let text = format!("{DOOR}A executable_if true.");
    assert_eq!(codes(&json("plan - --language defaults", &text)), ["foreign-law"]);
}

#[test]
fn recursion_and_stratified_negation_are_well_founded() {
    for laws in ["d if e. e if d. e if open.", "d if -e. e if open.", "d if open. open if -d, -locked. e if d."] {
        assert_eq!(codes(&json("check -", &format!("{DOOR}defined d, e. {laws}"))), [""; 0], "{laws}");
    }
}

#[test]
fn a_clash_is_not_blamed_on_a_defined_fluent_that_is_derived() {
    let text = "fluent p, q. defined d.\ninitially d.\ninitially q.\ninitially -q.\nd if p.\ngoal p, q.";
    let result = json("check -", text);
    assert_eq!((codes(&result), &result["diagnostics"][0]["line"]), (vec!["initial-inconsistent"], &4.into()));
}
