//! The debugger over LSP.

use serde_json::json;

use super::COIN;
use crate::lsp::editor::Editor;

fn editor() -> Editor {
    let mut editor = Editor::new(&[]);
    editor.open("coin.bmv", COIN);
    editor
}

#[test]
fn a_plan_is_checked_and_its_mistakes_are_placed_in_its_own_file() {
    let mut editor = editor();
    editor.command("actlang.validatePlan", "coin.bmv", json!({"plan": "collect"}));
    let result = editor.result();
    assert_eq!(json!([result["result"]["step"], result["result"]["reasons"][0]["line"]]), json!([1, 4]));
    editor.command("actlang.validatePlan", "coin.bmv", json!({"plan": "toss\nfly", "planPath": "mine.plan"}));
    assert_eq!(editor.result()["summary"], "Cannot read the plan: mine.plan:2: `fly` is not an action of the domain");
}

#[test]
fn stepping_takes_an_action_asks_why_and_plans_from_there() {
    let mut editor = editor();
    let mut step = |plan| editor.request("actlang/step", json!({"uri": editor.uri("coin.bmv"), "plan": plan}));
    let start = step(json!(null));
    assert_eq!(start["actions"][1]["reasons"][0]["message"], "`collect` needs `coin eq 1`, but `coin` is 0");
    let tossed = step(json!({"steps": [start["actions"][0]["step"]], "states": start["plans"][0]["states"]}));
    let heads = tossed["plans"].as_array().unwrap().iter().find(|plan| plan["states"][1]["coin"] == 1).unwrap();
    let why = editor.request("actlang/why", json!({"uri": editor.uri("coin.bmv"), "plan": heads, "fluent": "coin"}));
    assert_eq!(json!([why["message"], why["reasons"][0]["line"]]), json!(["`coin` is 1 after step 1", 3]));
    editor.command("actlang.findPlan", "coin.bmv", json!({"after": heads}));
    assert_eq!(editor.result()["result"]["length"], 2);
}

#[test]
fn a_walk_keeps_its_outcome_and_goes_as_far_as_the_laws_allow() {
    let mut editor = editor();
    let mut walk = |steps: &[&str], coins: &[u8]| {
        let steps: Vec<_> = steps.iter().map(|&action| json!({action: true})).collect();
        let states: Vec<_> = coins.iter().map(|coin| json!({"coin": coin})).collect();
        let params = json!({"uri": editor.uri("coin.bmv"), "plan": {"steps": steps, "states": states}});
        let walk = editor.request("actlang/walk", params);
        let outcomes = walk["position"]["outcomes"].as_array().unwrap();
        let index = &walk["position"]["index"];
        let states = outcomes[index.as_u64().unwrap() as usize]["states"].as_array().unwrap();
        json!([states.iter().map(|state| &state["coin"]).collect::<Vec<_>>(), outcomes.len(), walk["failure"]["step"]])
    };
    assert_eq!(walk(&["toss"], &[0, 0]), json!([[0, 0], 2, null]));
    assert_eq!(walk(&["toss"], &[0, 1]), json!([[0, 1], 2, null]));
    assert_eq!(walk(&["toss", "collect"], &[0, 0])[0], json!([0, 1, 1]));
    assert_eq!(walk(&["collect"], &[]), json!([[0], 1, 1]));
}

#[test]
fn deep_findings_are_diagnostics_until_the_text_changes() {
    let mut editor = editor();
    editor.command("actlang.deepCheck", "coin.bmv", json!({}));
    editor.diagnostics("coin.bmv", &["nondeterministic"]);
    editor.edit("coin.bmv", [0, 0], [0, 0], " ");
    editor.diagnostics("coin.bmv", &[]);
}
