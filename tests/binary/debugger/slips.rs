//! The possible causes of there being no plan, on one ferry in each language.

use super::{blames, debug};
use crate::repository;

/// With one piece of text replaced.
fn ferry(name: &str, old: &str, new: &str) -> String {
    let text = std::fs::read_to_string(repository().join("tests/fixtures/ferry").join(name)).unwrap();
    assert!(text.contains(old), "{name} has no `{old}`");
    text.replacen(old, new, 1)
}

fn reasons(domain: &str, options: &str) -> String {
    debug(&format!("plan domain --explain 100 {options}"), domain, "").transcript()
}

#[test]
fn a_forgotten_effect_is_named_by_what_is_used_up() {
    let slips = [
        ferry("b.act", "-on(C), empty.", "-on(C)."),
        ferry("bmv.act", "causes(leave(C), room eq 1, []) :- car(C).", ""),
        ferry("cplus.cp", "leave(C) causes empty.", ""),
        ferry("functional.act", "empty' = true :- do = leave.", ""),
    ];
    insta::assert_snapshot!(slips.map(|domain| reasons(&domain, "")).join("\n\n"));
}

#[test]
fn a_condition_too_many_is_named_by_the_plan_without_it() {
    for (name, old, new, condition) in [
        ("b.act", "executable_if -ferry(B)", "executable_if -ferry(B), empty", "the condition `empty` here"),
        ("bmv.act", "executable(sail, [])", "executable(sail, [room eq 0])", "the condition `room eq 0` here"),
        ("cplus.cp", "causes ferry = B", "causes ferry = B if empty", "the condition `empty` here"),
        ("cplus.cp", "noconcurrency.", "noconcurrency. nonexecutable sail(B) if empty.", "this law"),
        ("functional.act", "ferry != B", "ferry != B, empty = true", "the condition `empty` here"),
    ] {
        blames(&ferry(name, old, new), "", new, &format!("without {condition}, there is a plan of 7 steps"));
    }
}

#[test]
fn what_something_gives_back_is_not_said_to_be_gone() {
    let domain = ferry("b.act", "goal at(c1, right), at(c2, right).", "goal on(c1), on(c2).");
    let reasons = reasons(&domain, "");
    assert!(reasons.contains("cannot hold together") && !reasons.contains("nothing"), "{reasons}");
}

#[test]
fn a_value_that_is_lost_only_later_is_told_with_the_steps() {
    let domain = "fluent coin, door, tea, cake.
action pay, refund, buy_tea, buy_cake.
pay executable_if coin, -door.
pay causes door, -coin.
refund executable_if door.
refund causes coin, -door.
buy_tea executable_if door.
buy_tea causes tea, -door.
buy_cake executable_if door.
buy_cake causes cake, -door.
initially coin, -door, -tea, -cake.
goal tea, cake.";
    blames(domain, "", "pay causes", "`pay` uses up `coin`, and after `pay; buy_tea` nothing gives it back");
}

#[test]
fn a_plan_past_the_bound_is_not_offered() {
    let domain = ferry("b.act", "executable_if -ferry(B)", "executable_if -ferry(B), empty");
    let reasons = reasons(&domain, "--max-length 6");
    assert!(reasons.contains("is never reached") && !reasons.contains("7 steps"), "{reasons}");
}
