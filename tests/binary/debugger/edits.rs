//! The edits that declare a variable and close an initial state. `‸` is the cursor.

use serde_json::json;

use super::debug;
use crate::lsp::editor::{Editor, apply};

const REST_FALSE: &str = "Make the rest false";

/// The text after the action with this `title`, if that is offered.
fn edited(name: &str, marked: &str, title: &str) -> Option<String> {
    let mut editor = Editor::new(&[]);
    let at = editor.open(name, marked)["position"].take();
    let actions =
        editor.ask("codeAction", name, json!({"range": {"start": at, "end": at}, "context": {"diagnostics": []}}));
    let action = actions.as_array().unwrap().iter().find(|action| action["title"] == title)?;
    Some(apply(&marked.replace('‸', ""), &action["edit"]["changes"][editor.uri(name)]))
}

/// Asserts that the edit turns `old` into `new`, and leaves a domain that has a plan and no diagnostics.
fn assert_edit(name: &str, marked: &str, title: &str, old: &str, new: &str) {
    let text = edited(name, marked, title).unwrap_or_else(|| panic!("`{title}` is not offered in {marked}"));
    assert_eq!(text, marked.replace('‸', "").replacen(old, new, 1));
    assert_eq!(debug("check domain --json", &text, "").json()["diagnostics"], json!([]), "{text}");
    assert_eq!(debug("plan domain --json", &text, "").json()["outcome"], "plan", "{text}");
}

const BLOCKS: &str = ":- sorts place >> block.
:- objects a, b :: block; table :: place.
:- variables
    X :: block.
:- constants on(block) :: inertialFluent(place); moves :: inertialFluent(0..3); move(block, place) :: exogenousAction.
LAW
:- query 0: on(X) = table & moves = 0; maxstep: moves = 0.
";

#[test]
fn a_variable_is_declared_with_the_sort_that_its_places_need() {
    for (law, title, declared) in [
        ("move(X, ‸P) causes on(X) = P.", "variable `P` as `place`", "P :: place"),
        ("nonexecutable move(X, Y) if on(‸Y) = X.", "variable `Y` as `block`", "Y :: block"),
        ("move(a, b) causes moves = N + 1 if moves = ‸N & N < 3.", "variable `N` as `0..3`", "N :: 0..3"),
        ("move(‸B, P) causes on(B) = P.", "variables `B` and `P`", "B :: block;\n    P :: place"),
    ] {
        for language in ["c+", "bc", "bc+"] {
            let marked = format!("% language: {language}\n{}", BLOCKS.replace("LAW", law));
            assert_edit(
                "a.cp",
                &marked,
                &format!("Declare the {title}"),
                "X :: block",
                &format!("X :: block;\n    {declared}"),
            );
        }
    }
}

#[test]
fn the_first_variable_gets_a_directive() {
    let marked = ":- constants lit(1..2) :: inertialFluent; press(1..2) :: exogenousAction.\r
press(‸N) causes lit(N).\r
:- query 0: -lit(1); maxstep: lit(1).";
    let title = "Declare the variable `N` as `1..2`";
    assert_edit("a.cp", marked, title, ":- constants", ":- variables N :: 1..2.\r\n:- constants");
}

#[test]
fn in_b_the_open_fluents_are_denied_in_the_files_own_style() {
    let keywords = "fluent lit, ‸hot, dark, broken. action press.
press executable_if -broken. press causes lit, hot. -dark if lit. dark if -lit.
initially -lit.
goal hot.";
    assert_edit("a.act", keywords, REST_FALSE, "-lit.\ngoal", "-lit.\ninitially -hot, -broken.\ngoal");
    let clauses = "fluent(‸on(a, b)). fluent(lit). action(go). executable(go, [neg(on(a, b))]). causes(go, lit, []).
initially(neg(lit)).
goal(lit).";
    assert_edit("a.act", clauses, REST_FALSE, "\ngoal", "\ninitially(neg(on(a, b))).\ngoal");
}

const LAMPS: &str = ":- variables N :: 1..3.
:- constants lit(1..3), fan :: inertialFluent; dark :: sdFluent; press(1..3) :: exogenousAction.
press(N) causes lit(N).
caused fan if lit(1).
default dark.
caused -dark if lit(N).
:- ‸query
    0: lit(1);
    maxstep: lit(3).
";

#[test]
fn in_a_query_only_what_the_laws_leave_open_is_denied() {
    assert_edit("a.cp", LAMPS, REST_FALSE, "maxstep:", "0: -lit(2) & -lit(3);\n    maxstep:");
    let bc = format!("% language: bc+\n{}", LAMPS.replace("-dark", "~dark"));
    assert_edit("a.bcp", &bc, REST_FALSE, "maxstep:", "0: ~lit(2) & ~lit(3);\n    maxstep:");
    assert_eq!(edited("a.cp", &LAMPS.replace("0: lit(1)", "0: lit(N)"), REST_FALSE), None);
}

const SWITCHES: &str = "sort switch = {1..3}. var S : switch.
fluent ‸up : switch -> boolean.
action raise : switch.
up'(S) = true :- raise = S, not up(S).
initially up(1) = true.
goal up(2).
";

#[test]
fn a_functional_fluent_gets_a_default() {
    assert_edit("a.fal", SWITCHES, REST_FALSE, "-> boolean.", "-> boolean = false.");
}

#[test]
fn the_rest_is_not_made_false_if_that_leaves_no_initial_state() {
    let b = "fluent ‸day, night, lit. day if -night. night if -day. initially lit. goal day.";
    assert_eq!(edited("a.act", b, REST_FALSE), None);
    assert!(edited("a.act", b, "Complete the initial state").is_some());
    assert_eq!(edited("a.cp", &format!("{LAMPS}constraint lit(2) ++ lit(3)."), REST_FALSE), None);
    assert_eq!(edited("a.fal", &format!("{SWITCHES}:- not up(2), not up(3)."), REST_FALSE), None);
}
