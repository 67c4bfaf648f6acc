//! Fluents that are named with a colon.

use serde_json::json;

#[test]
fn a_minus_denies_the_whole_name() {
    let text = "fluent lamp:1, lamp:2.\naction press(1), press(2).
press(N) executable_if -lamp:N.\npress(N) causes lamp:N.\ninitially -lamp:1, ¬lamp:2.\ngoal lamp:2, -lamp:1.";
    let result = super::json("plan -", text);
    assert_eq!(json!([result["diagnostics"], result["plans"][0]["steps"]]), json!([[], [{"press(2)": true}]]));
}

#[test]
fn arithmetic_takes_the_whole_name() {
    for (expression, value) in [
        ("x:1 + 1", 4),
        ("2 * x:1", 6),
        ("9 - x:1 - x:2", 4),
        ("20 - x:1 * x:2 + 1", 15),
        ("-x:1 + 5", 2),
        ("2 * (x:1 + x:2)", 10),
        ("x:(a-b) + 1", 8),
        ("abs(x:2 - x:1)", 1),
    ] {
        let text = format!(
            "fluent(x:1, 3, 3). fluent(x:2, 2, 2). fluent(x:(a-b), 7, 7). fluent(y, 0, 20).
             action(wait). initially(y eq {expression}). goal(y geq 0)."
        );
        assert_eq!(super::json("plan -", &text)["plans"][0]["states"][0]["y"], value, "{expression}");
    }
}

#[test]
fn a_name_stays_whole_on_its_way_through_helpers() {
    let lamp = "fluent(lamp:1). action(go). executable(go, []).\n";
    for text in [
        format!("{lamp}effect(-lamp:1). causes(go, L, []) :- effect(L). initially(lamp:1). goal(-lamp:1)."),
        format!("{lamp}causes(go, lamp:1, []). initially(L) :- member(L, [-lamp:1]). goal(lamp:1)."),
        format!("{lamp}causes(go, lamp:1, []). initially(-lamp:1). goal(lamp:1) :- initially(-lamp:1)."),
        "fluent(x:1, 0, 3). action(go). executable(go, []). causes(go, x:1 eq 2, []). initially(x:1 eq 0).
         target(x:1 + 1 eq 3). goal(C) :- target(C)."
            .to_owned(),
    ] {
        let result = super::json("plan -", &text);
        assert_eq!(json!([result["diagnostics"], result["length"]]), json!([[], 1]), "{text}");
    }
}
