//! What the statements of B and B^MV mean.

mod assignments;
mod formulas;
mod initial_states;

use crate::cli::json;

/// The codes of the diagnostics of `text`.
fn codes(text: &str) -> Vec<String> {
    let diagnostics = json("check -", text)["diagnostics"].clone();
    diagnostics.as_array().unwrap().iter().map(|diagnostic| diagnostic["code"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_prolog_program_without_fluents_and_actions_is_no_planning_problem() {
    let helpers = "colour(red).\nnice(X) :- colour(X).\n";
    for command in ["plan -", "plan - --length 0", "query -", "step -"] {
        let result = json(command, helpers);
        assert_eq!(result["outcome"], "invalid-input", "{command}: {result}");
        assert!(result.to_string().contains("declare no fluent and no action"), "{command}: {result}");
    }
    // Another file may include it.
    assert!(codes(helpers).is_empty());
}

#[test]
fn the_empty_plan_of_a_domain_without_a_goal_says_so() {
    let result = json("plan -", "fluent(lit). action(press). executable(press, []). causes(press, lit, []).");
    assert_eq!((&result["length"], &result["message"]), (&0.into(), &"the files state no goal".into()));
}
