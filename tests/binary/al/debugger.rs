//! An `impossible` law is named wherever it stands in the way.

use super::DOOR;
use crate::debugger::{blames, debug};
use crate::example;

#[test]
fn a_condition_of_an_effect_is_no_need_of_the_action() {
    let explain = |laws| {
        let domain =
            format!("fluent f, g, h. action a, b. initially -f, -g, -h. goal f. impossible b if g, h.\n{laws}");
        format!("{laws}\n{}", debug("plan domain --language al --explain 100", &domain, "").transcript())
    };
    let laws = [
        "a causes f if g.",
        "a causes f if f.",
        "a causes f if g, h.\na causes f if g, -h.",
        "a causes f if g.\na causes f if h.",
        "a causes f if g or h.",
        "a causes f if g, -h.\nb causes g, h.",
        "a causes f if f.\na causes f.\na causes f if f.\nimpossible a if -f.\nb causes f if g.",
    ];
    insta::assert_snapshot!(laws.map(explain).join("\n\n"));
}

#[test]
fn a_defined_fluent_without_a_law() {
    let domain = format!("{DOOR}defined ajar. goal ajar.");
    blames(&domain, "", "defined ajar", "`ajar` is a defined fluent, and no law derives it");
}

#[test]
fn in_a_step_a_plan_and_a_value() {
    let irrigation = example("al/irrigation.al");
    let barred = DOOR.replace("if locked", "if locked, -open");
    let transcripts = [
        debug("step domain", DOOR, ""),
        debug("validate domain --plan steps", &barred, "push"),
        debug("validate domain --plan steps", &irrigation, "turn_off(well, shed)"),
        debug("why domain --plan steps --fluent wet(shed)", &irrigation, "stop"),
        debug("why domain --fluent wet(shed)", &irrigation, ""),
        debug(
            "check --deep domain",
            &format!("{DOOR}action kick. kick causes open. impossible kick if -open. impossible kick if -locked."),
            "",
        ),
    ];
    insta::assert_snapshot!(transcripts.map(|run| run.transcript()).join("\n\n"));
}

#[test]
fn when_there_is_no_plan() {
    let stuck = DOOR.replace("unlock causes -locked.", "");
    blames(&stuck, "", "impossible push", "`push` is impossible, as `locked` always holds");
    blames(&stuck, "", "initially", "nothing causes `-locked`");
    blames(&format!("{DOOR}impossible unlock."), "", "impossible unlock", "`unlock` is impossible in every state");
    let either_way = format!("{DOOR}impossible push if -locked.");
    blames(&either_way, "", "impossible push", "`push` is impossible, as `");
    let apart = DOOR
        .replace("push causes open", "fluent key. initially -key. unlock causes key.\npush causes open if key, locked");
    blames(&apart.replace("if locked", "if open"), "", "push causes", "never hold together");
}

#[test]
fn when_the_states_are_too_many_to_list() {
    let lamps = "lamp(N) :- between(1, 1000, N). fluent lit(N) :- lamp(N). action light(N) :- lamp(N).
        light(N) causes lit(N). initially -lit(N).\n";
    let stuck = format!("{lamps}{}", DOOR.replace("unlock causes -locked.", ""));
    blames(&stuck, "", "impossible push", "`push` is impossible, as `locked` always holds");
    let outright = format!("{lamps}{DOOR}impossible unlock.");
    blames(&outright, "", "impossible unlock", "`unlock` is impossible in every state");
}
