//! What the abbreviations, declarations and queries of C+ mean.

use serde_json::json;

use super::plans;
use crate::Folder;
use crate::cli::json;

const LAMP: &str = ":- constants lit, broken :: inertialFluent; press, kick :: exogenousAction.\n";

/// The histories of one step from a dark, whole lamp.
fn from_dark(laws: &str, conditions: &str) -> usize {
    plans("", &format!("{LAMP}{laws}\n:- query maxstep :: 1; 0: -lit, -broken; {conditions}."))
}

#[test]
fn abbreviations() {
    assert_eq!(from_dark("", "true"), 4);
    assert_eq!(from_dark("noconcurrency.", "true"), 3);
    assert_eq!(from_dark("press causes lit & broken if -kick.", "1: lit, broken"), 1);
    assert_eq!(from_dark("kick may cause broken.", "0: kick, -press"), 2);
    assert_eq!(from_dark("nonexecutable press if kick ++ -lit.", "true"), 2);
    assert_eq!(from_dark("press causes kick.", "true"), 3);
    assert_eq!(from_dark("exogenous lit, broken.", "0: -press, -kick"), 4);
    assert_eq!(from_dark("press causes lit. rigid lit.", "true"), 2);
    assert_eq!(from_dark("press causes lit. constraint -lit.", "true"), 2);
    assert_eq!(from_dark("press causes lit. always -lit.", "true"), 4);
    assert_eq!(from_dark("possibly caused lit if broken. kick causes broken.", "1: lit"), 2);
}

#[test]
fn an_abnormality_defeats_a_law() {
    let laws = "press causes lit unless ab. kick causes ab.";
    assert_eq!(from_dark(laws, "1: lit"), 1);
    assert_eq!(from_dark(laws, "0: press; 1: -lit"), 1);
    assert_eq!(
        from_dark("constraint -lit unless odd. press causes lit. kick causes broken. caused odd if broken.", "1: lit"),
        1
    );
}

#[test]
fn static_laws_support_themselves() {
    assert_eq!(from_dark("caused lit if broken. caused broken if lit.", "0: -press, -kick"), 2);
}

#[test]
fn stamps_beyond_the_plan_are_not_reached() {
    assert_eq!(from_dark("", "2: -lit"), 0);
    assert_eq!(from_dark("", "1: press"), 0);
    assert_eq!(from_dark("", "[/\\ var(step, t) | var(step, t): -press]"), 2);
    assert_eq!(from_dark("press causes lit.", "0: kick, 1: lit"), 1);
    assert_eq!(from_dark("press causes lit.", "(0: lit) \\= (maxstep: lit)"), 2);
}

#[test]
fn variables_range_over_actions() {
    assert_eq!(from_dark(":- variables A, B :: exogenousAction. nonexecutable A & B where A @< B.", "true"), 3);
    assert_eq!(from_dark(":- variables A :: exogenousAction. A causes lit where A == kick.", "1: lit"), 2);
}

#[test]
fn a_big_conjunction_may_be_a_head() {
    let text = ":- variables N :: 1..3. :- constants p(1..3) :: inertialFluent; clear :: exogenousAction.
        clear causes [/\\ N | -p(N)]. :- query maxstep :: 1; 0: p(N); 1: -p(2).";
    assert_eq!(plans("", text), 1);
}

#[test]
fn arithmetic_and_none() {
    let count = |formula: &str| {
        plans(
            "",
            &format!(
                ":- constants set :: exogenousAction; to :: attribute(-3..3) of set.\n:- query maxstep :: 1; 0: {formula}."
            ),
        )
    };
    assert_eq!(count("to \\= 0"), 7);
    assert_eq!(count("to + 0 \\= 0"), 6);
    assert_eq!(count("to // 2 = 0"), 3);
    assert_eq!(count("to mod -3 = -1"), 2);
    assert_eq!(count("6 / to > 2.5"), 2);
    assert_eq!(count("abs(to) = max(2, -to)"), 3);
}

#[test]
fn a_head_outside_the_domain_is_false() {
    let text = ":- constants n :: inertialFluent(0..2); up :: exogenousAction. :- variables N :: 0..2.
        up causes n = N + 1 if n = N. :- query maxstep :: 1; 0: up.";
    assert_eq!(plans("", text), 2);
}

#[test]
fn contributions_add_up() {
    let result = json("plan examples/cplus/lift.cp", "");
    assert_eq!((&result["length"], &result["shortest"]), (&json!(2), &json!(true)));
    assert_eq!(result["plans"][0]["states"][2]["load"], 9);
    let ride = json!({"up": true, "override": true, "forced": true});
    assert!(result["plans"][0]["steps"].as_array().unwrap().contains(&ride), "{result}");
    assert_eq!(json("plan examples/cplus/lift.cp -c maxAdditive=8", "")["outcome"], "none-within-bound");
}

#[test]
fn queries_are_chosen_by_label_and_lengths_by_options() {
    let river = |options: &str| json(&format!("plan examples/cplus/river.cp {options}"), "");
    assert_eq!(river("--all")["plans"].as_array().unwrap().len(), 2);
    assert_eq!(river("--length 8")["length"], 8);
    assert_eq!(river("--max-length 6")["outcome"], "none-within-bound");
    assert_eq!(river("--query other_start")["outcome"], "none-within-bound");
    assert_eq!(river("--query 3")["outcome"], "invalid-input");
}

#[test]
fn an_included_file_uses_the_macros_and_objects_of_its_includer() {
    let folder = Folder::new(&[
        (
            "rooms",
            ":- sorts room. :- variables R :: room.
            :- constants at :: inertialFluent(room); moves :: additiveFluent(0..most); go(room) :: exogenousAction.
            go(R) causes at = R. go(R) increments moves by 1.",
        ),
        (
            "trip",
            ":- macros most -> 2. :- include rooms. :- objects hall, attic :: room. :- show at.
            :- query maxstep :: 0..3; 0: at = hall, moves = 0; maxstep: at = attic.",
        ),
    ]);
    assert_eq!(
        folder.run("plan trip").transcript(),
        "Shortest plan: 1 step\n  1. go(attic)  at = attic\n[exit status 0]"
    );
    assert_eq!(folder.run("check rooms --json").json()["diagnostics"][0]["code"], "fragment");
    assert_eq!(folder.run("plan rooms --length 1 --json").json()["outcome"], "invalid-input");
}

#[test]
fn objects_with_arguments_may_come_in_any_order() {
    let text = ":- macros PLACE -> place.
:- sorts peg; slot; place >> shelf.
:- objects near(PLACE) :: spot; top(slot) :: shelf; on(peg) :: slot; a :: peg; floor :: place.
:- sorts spot.
:- constants at :: inertialFluent(spot).
:- query maxstep :: 0.";
    assert_eq!(plans("", text), 2);
}

#[test]
fn a_negated_default_leaves_none_possible() {
    let text = ":- constants p :: sdFluent(boolean*). default -p. default p = none. :- query maxstep :: 0.";
    assert_eq!(plans("", text), 2);
}

#[test]
fn a_rule_file_has_no_actions() {
    let result = json("models - --language aspmt", ":- constants p :: boolean; a :: exogenousAction.\np.");
    assert_eq!(
        (&result["outcome"], &result["diagnostics"][0]["code"]),
        (&json!("invalid-input"), &json!("unsupported"))
    );
}

#[test]
fn minus_negates_an_equality_where_the_values_are_not_all_numbers() {
    let text = |goal| {
        format!(
            ":- sorts place. :- objects 1..2, table :: place.
:- constants at :: inertialFluent(place); held :: inertialFluent(1..2*).
:- query maxstep :: 0; 0: {goal}."
        )
    };
    assert_eq!(plans("", &text("-at = table, -held = none")), 4);
    assert_eq!(plans("", &text("-at = 1, -held = -1")), 2);
}

#[test]
fn an_abnormality_has_one_kind_whatever_the_order_of_its_laws() {
    let [first, second] = ["press causes lit unless ab.", "caused broken if lit unless ab."];
    assert_eq!([[first, second], [second, first]].map(|laws| from_dark(&laws.join(" "), "1: lit")), [2, 2]);
}

#[test]
fn a_goal_that_no_state_meets_is_unsolvable() {
    let outcome = |goal| {
        let text = format!(
            ":- constants n :: inertialFluent(0..40); up :: exogenousAction. :- variables N :: 0..39.
up causes n = N + 1 if n = N. nonexecutable up if n = 39. :- query 0: n = 0; maxstep: {goal}."
        );
        json("plan -", &text)["outcome"].clone()
    };
    assert_eq!([outcome("n = 40"), outcome("n = 39"), outcome("n + 70 = maxstep")], ["unsolvable", "plan", "plan"]);
}

#[test]
fn a_fluent_that_the_laws_decide_is_not_open() {
    let text = |laws| format!(":- constants p :: inertialFluent; q :: sdFluent. {laws} :- query maxstep :: 0; 0: p.");
    assert_eq!(json("plan -", &text("default -q. caused q if p."))["open"], json!([]));
    assert_eq!(json("plan -", &text("exogenous q."))["open"], json!(["q"]));
}

#[test]
fn slips_in_declarations_and_heads_are_reported() {
    let start = ":- sorts block; place. :- objects a :: block; l :: place. :- variables X.
:- constants c :: inertialFluent(0..5); move(block) :: exogenousAction.\n";
    for (slip, code) in [
        (":- constants to(place, block) :: attribute of move(block).", "ill-formed-law"),
        ("move(a) causes c = -1.", "out-of-domain"),
        (":- constants p :: inertialFluent. move(a) causes p = X if c = X.", "out-of-domain"),
        (":- sorts item. nonexecutable mover(a).", "undeclared-name"),
    ] {
        let found = json("check -", &format!("{start}{slip}"))["diagnostics"].clone();
        assert!(found.as_array().unwrap().iter().any(|diagnostic| diagnostic["code"] == code), "{slip}: {found}");
    }
}

#[test]
fn an_interval_takes_the_suffixes_of_a_sort() {
    let values = |sort| {
        let start = ":- macros n -> 3. :- sorts place. :- objects table :: place.";
        plans("", &format!("{start} :- constants c :: inertialFluent({sort}). :- query maxstep :: 0."))
    };
    assert_eq!(["1..2*", "0..n-1*", "1..2 + none", "1..n + 1 + table", "1..2* + table"].map(values), [3, 4, 3, 5, 4]);
}
