//! Cheapest plans, and what is said of costs.

use serde_json::{Value, json};

use crate::cli::stock_clingo::clingo;
use crate::cli::{json, run};
use crate::lsp::editor::Editor;
use crate::{Folder, example};

const ENGINES: [&str; 3] = ["search", "asp", "auto"];

/// To fly costs 9, and to walk, ride and walk 4.
const TOLL: &str = "fluent(place, 0, 3). action(walk). action(ride). action(fly).
executable(walk, [place neq 1]). executable(ride, [place eq 1]). executable(fly, [place eq 0]).
causes(walk, place eq place^(-1) + 1, []). causes(ride, place eq 2, []). causes(fly, place eq 3, []).
action_cost(walk, 2). action_cost(ride, 0).
action_cost(fly, 9).
initially(place eq 0). goal(place eq 3).
";

/// B with defaults as it stands, and AL with an `impossible` law.
const KEYWORDS: &str = "fluent half, there. action fly, roll, walk.
fly causes there. roll causes half. walk causes there if half.
action_cost(fly, 9). action_cost(roll, 0). minimize_cost(plan).
initially -half, -there. goal there.
";

fn commute() -> String {
    example("b/commute.act")
}

/// Switches that are flipped for nothing, and have no part in the goal.
fn with_switches(switches: usize, cost: u32) -> String {
    format!(
        "fluent(done). fluent(on(S)) :- between(1, {switches}, S).
action(finish). action(flip(S)) :- fluent(on(S)).
executable(A, []) :- action(A).
causes(finish, done, []).
causes(flip(S), on(S), [neg(on(S))]) :- fluent(on(S)).
causes(flip(S), neg(on(S)), [on(S)]) :- fluent(on(S)).
action_cost(finish, 1000000). action_cost(flip(S), {cost}) :- fluent(on(S)).
initially(neg(F)) :- fluent(F).
goal(done). minimize_cost(plan).
"
    )
}

/// The length and the cost, and whether each is proved the least.
fn claims(result: &Value) -> Value {
    json!([result["length"], result["cost"], result["shortest"], result["cheapest"]])
}

#[track_caller]
fn plans(options: &str, text: &str, expected: Value) {
    for engine in ENGINES {
        let result = json(&format!("plan - {options} --engine {engine}"), text);
        assert_eq!(claims(&result), expected, "{engine}: {result}");
    }
}

#[track_caller]
fn refuses(command: &str, text: &str, line: Value, words: &str) {
    let result = json(command, text);
    assert_eq!(result["outcome"], "invalid-input", "{result}");
    let error = &result["diagnostics"][0];
    assert!(error["line"] == line && error["message"].as_str().unwrap().contains(words), "{result}");
}

#[test]
fn the_option_overrides_what_the_files_ask() {
    plans("", TOLL, json!([1, 9, true, false]));
    plans("--minimize cost", TOLL, json!([3, 4, false, true]));
    plans("", &commute(), json!([4, 6, false, true]));
    plans("--minimize steps", &commute(), json!([1, 24, true, false]));
    assert_eq!(json("plan - --any", &commute())["cheapest"], false);
}

#[test]
fn b_with_defaults_and_al_have_costs() {
    for laws in ["A executable_if true :- action(A).", "impossible roll if half."] {
        let text = format!("{KEYWORDS}{laws}");
        assert_eq!(json("check -", &text)["diagnostics"], json!([]));
        plans("", &text, json!([2, 1, false, true]));
    }
}

#[test]
fn the_cheapest_of_some_lengths_is_not_called_the_cheapest_unless_no_other_length_can_beat_it() {
    plans("--max-length 3", &commute(), json!([3, 13, false, false]));
    plans("--length 1", &commute(), json!([1, 24, false, false]));
    let message = "no plan of at most 3 steps costs less, but one of another length may";
    assert_eq!(json("plan - --max-length 3", &commute())["message"], message);
    plans("--minimize cost --max-length 4", &TOLL.replace("ride, 0", "ride, 1"), json!([3, 5, false, true]));
}

#[test]
fn without_costs_each_step_counts_one() {
    for file in ["b/hanoi.act", "functional/hanoi.act", "pddl/towers-sussman.pddl"] {
        let by_cost = json(&format!("plan examples/{file} --minimize cost"), "");
        assert_eq!(claims(&by_cost), json!([json(&format!("plan examples/{file}"), "")["length"], null, true, null]));
    }
    let asking = example("b/hanoi.act") + "minimize_cost(plan).";
    plans("-c disks=2", &asking, json!([3, 3, true, true]));
    assert_eq!(claims(&json("plan - -c disks=2 --engine smt", &asking)), json!([3, 3, true, true]));
}

#[test]
fn what_cannot_be_minimised_is_refused_with_its_place() {
    let negative = TOLL.replace("fly, 9", "fly, -9");
    refuses("plan - --minimize cost", &negative, json!(5), "`fly` costs -9");
    plans("", &format!("{negative}plan_cost(plan leq 0)."), json!([1, -9, true, false]));
    refuses("plan - --minimize cost", &TOLL.replace("fly, 9", "fly, 5000000000"), json!(5), "above 2,147,483,647");
    refuses("plan - --minimize cost --engine smt", TOLL, json!(null), "does not minimise costs");
    let preferring = format!("{KEYWORDS}impossible roll if half.\nprefer(roll, fly).");
    refuses("plan -", &preferring, json!(6), "both by preferences and by cost");
    assert_eq!(json("plan - --minimize steps", &preferring)["preferred"], true);
}

#[test]
fn other_objectives_get_a_warning_and_change_nothing() {
    for statement in ["minimize_cost(goal).", "minimize_cost(_).", "minimize_action(fly).", "maximize_cost(plan)."] {
        let result = json("plan -", &format!("{TOLL}{statement}"));
        assert_eq!(json!([result["cost"], result["diagnostics"][0]["code"]]), json!([9, "unknown-statement"]));
        assert_eq!(result["diagnostics"][0]["fixes"], json!([]), "{statement}");
    }
}

#[test]
fn clingo_ends_although_loops_cost_nothing_or_next_to_nothing() {
    for cost in [0, 1] {
        let result = json("plan - --engine asp", &with_switches(6, cost));
        assert_eq!(claims(&result), json!([1, 1_000_000, false, true]), "{result}");
    }
}

#[test]
fn a_loop_is_kept_where_the_laws_can_tell_that_it_was_there() {
    let waiting = "fluent(place, 0, 1). action(fly). action(wait). action(go). action(never).
executable(fly, [place eq 0]). causes(fly, place eq 1, []). action_cost(fly, 20).
executable(wait, [place eq 0]). causes(go, place eq 1, []). action_cost(never, 0).
initially(place eq 0). goal(place eq 1). minimize_cost(plan).";
    for (laws, length) in [
        ("executable(go, [place eq 0, place^(-5) eq 0]).", 6),
        ("executable(go, [place eq 0]). plan_cost(plan geq 7).", 7),
    ] {
        plans("", &format!("{waiting} {laws}"), json!([length, length, false, true]));
    }
}

#[test]
fn clingo_says_when_it_gives_up_and_the_search_goes_on() {
    let text = with_switches(30, 0);
    let result = json("plan - --engine asp --timeout 600", &text);
    assert_eq!(claims(&result), json!([1, 1_000_000, false, false]));
    let message = result["message"].as_str().unwrap();
    assert!(message.starts_with("it may not be the cheapest: clingo") && message.contains("cost 0"), "{message}");
    assert_eq!(json("plan -", &text)["cheapest"], true);
}

#[test]
fn validate_and_after_give_the_cost() {
    let folder = Folder::new(&[("commute.act", &commute()), ("start", "go(taxi,home,station)")]);
    let after = folder.run("plan commute.act --after start --json").json();
    assert_eq!(claims(&after), json!([3, 13, false, false]));
    for options in ["", "--all", "--max-length 4", "--length 4 --all --minimize steps"] {
        folder.write("printed", folder.run(&format!("plan commute.act {options}")).output);
        let verdict = folder.run("validate commute.act --plan printed --json").json();
        assert!(verdict["valid"] == true && verdict["cost"].is_u64(), "{options}: {verdict}");
    }
    folder.write("printed", folder.run("plan commute.act").output);
    assert!(folder.run("validate commute.act --plan printed").output.contains("in 4 steps, at a cost of 6"));
}

#[test]
fn after_takes_the_cheapest_way_on_from_any_outcome() {
    let text = "fluent(place, 0, 4). action(toss). action(fly). action(walk).
executable(toss, [place eq 0]). causes(toss, place eq 1 or place eq 2, []).
executable(fly, [place eq 1]). causes(fly, place eq 4, []). action_cost(fly, 9).
executable(walk, [place geq 2]). causes(walk, place eq place^(-1) + 1, []).
initially(place eq 0). goal(place eq 4).";
    let folder = Folder::new(&[("toss.act", text), ("start", "toss")]);
    assert_eq!(folder.run("plan toss.act --after start --json").json()["cost"], 10);
    assert_eq!(folder.run("plan toss.act --after start --minimize cost --json").json()["cost"], 3);
}

#[test]
fn reasons_for_no_plan_count_steps() {
    let output = run("plan - --max-length 0 --explain 60", &commute()).output;
    assert!(output.contains("the shortest plan has 1 step"), "{output}");
}

#[test]
fn the_asp_export_minimises_the_cost_or_says_that_it_does_not() {
    let texts = [
        (commute(), json!([6, 4])),
        (format!("{TOLL}minimize_cost(plan). plan_cost(plan geq 5)."), json!([9, 1])),
        (format!("{KEYWORDS}impossible roll if half."), json!([1, 2])),
    ];
    for (text, cost_and_steps) in texts {
        let program = run("translate - --to asp --max-length 6", &text).output;
        assert_eq!(clingo(&program)["Models"]["Costs"], cost_and_steps, "{program}");
    }
    for options in ["asp --length 2", "asp --incremental", "smt", "clpfd", "defaults"] {
        let export = run(&format!("translate - --to {options}"), &commute()).output;
        assert!(export.lines().next().unwrap().contains("does not minimise the cost"), "{export}");
    }
}

#[test]
fn the_pddl_export_has_the_costs_and_the_metric() {
    let export = run("translate - --to pddl", &commute()).output;
    assert_eq!(claims(&json("plan -", &export)), json!([4, 6, false, true]));
    assert_eq!(claims(&json("plan - --engine asp", &export)), json!([4, 6, false, true]));
    refuses("translate - --to pddl", &commute().replace("office, 24", "office, -1"), json!(18), "cannot be negative");
}

#[test]
fn the_editor_finds_the_cheapest_plan_and_shows_an_actions_costs() {
    let mut editor = Editor::new(&[]);
    let at = editor.open("commute.act", &commute().replacen("action(go", "action(g‸o", 1));
    editor.wait_for_grounding("commute.act");
    let hover = editor.ask("hover", "commute.act", at);
    assert!(hover.to_string().contains("Costs: 0, 2, 4, 9, 24"), "{hover}");
    editor.command("actlang.findPlan", "commute.act", json!({}));
    let last = editor.receive(|message| message["params"]["provisional"] == false);
    assert_eq!(last["params"]["summary"], "Cheapest plan: 4 steps, cost 6");
}
