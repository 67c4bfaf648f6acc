//! B with defaults and preferences, and default theories.

mod editor;
mod keywords;
mod paper;

use serde_json::{Value, json};

use crate::cli::stock_clingo::clingo;
use crate::cli::{json, run};
use crate::example;

fn actions(result: &Value) -> Vec<&str> {
    result["plans"][0]["steps"]
        .as_array()
        .unwrap()
        .iter()
        .map(|step| step.as_object().unwrap().keys().next().unwrap().as_str())
        .collect()
}

#[test]
fn results_for_people() {
    insta::assert_snapshot!(
        [
            "plan examples/defaults/airport.act",
            "plan examples/defaults/airport.act -c strike=yes",
            "query examples/defaults/building.act",
            "models examples/defaults/penguin.act",
            "models examples/defaults/legal.act --all",
        ]
        .map(|arguments| format!("$ {arguments}\n{}", run(&format!("{arguments} --engine asp"), "").transcript()))
        .join("\n\n")
    );
}

#[test]
fn a_preferred_plan_says_its_bound_and_is_not_called_shortest() {
    let result = json("plan examples/defaults/airport.act", "");
    assert_eq!(
        (actions(&result), &result["shortest"], &result["bound"]),
        (vec!["walk", "take_bus"], &json!(false), &json!(2))
    );
    assert_eq!(
        result["reasons"][0]["line"],
        example("defaults/airport.act").lines().position(|line| line.starts_with("prefer(walk")).unwrap() + 1
    );
    let result = json("plan examples/defaults/airport.act --max-length 1", "");
    assert_eq!(
        (actions(&result), &result["shortest"], &result["preferred"]),
        (vec!["take_taxi"], &json!(true), &json!(true))
    );
}

#[test]
fn the_only_plan_may_need_the_less_preferred_action() {
    let text = "fluent p, q. action a, b. a causes p. b causes q. a executable_if -p. b executable_if p. initially -p, -q. goal q. prefer(a, b).";
    assert_eq!(actions(&json("plan -", text)), ["a", "b"]);
}

#[test]
fn if_every_plan_is_beaten_that_is_said() {
    let text = "fluent x, y, z. action a, b, c. A executable_if -x, -y, -z. a causes x. b causes y. c causes z. initially -x, -y, -z. goal x or y or z.
                prefer_final(x, y) if x. prefer_final(y, z) if y. prefer_final(z, x) if z.";
    let result = json("plan -", text);
    assert_eq!((&result["length"], &result["preferred"]), (&json!(1), &json!(false)));
    assert!(result["message"].as_str().unwrap().contains("is beaten by another"));
}

#[test]
fn queries_by_number_and_from_the_command_line() {
    let queries =
        |options: &str| json(&format!("query examples/defaults/building.act {options}"), "")["queries"].take();
    let second = &queries("--query 2")[0];
    assert_eq!(
        (&second["verdict"], &second["counterexample"]["states"][4]["police_alerted"]),
        (&json!("no"), &json!(false))
    );
    assert_eq!(queries("--query 3")[0]["step"], 4);
    let given = queries("--goal (alarm)after[goto(back),open(back)]");
    assert_eq!((given.as_array().unwrap().len(), &given[0]["verdict"]), (1, &json!("yes")));
    assert_eq!(json("query examples/b/hanoi.act", "")["outcome"], "invalid-input");
}

#[test]
fn the_default_theory_and_its_program_agree_with_the_planner() {
    let building = example("defaults/building.act");
    assert_eq!(json("plan - --length 5 --all", &building)["plans"].as_array().unwrap().len(), 53);
    let theory = run("translate - --to defaults --length 5", &building).output;
    let result = json("models - --all", &theory);
    assert_eq!((result["models"].as_array().unwrap().len(), &result["diagnostics"]), (53, &json!([])));
    assert_eq!(json("models - -c steps=2", &theory)["outcome"], "no-models");
    for program in [run("translate - --to asp --length 5", &building), run("translate - --to asp", &theory)] {
        assert_eq!(clingo(&program.output)["Models"]["Number"], 53);
    }
}

#[test]
fn both_sets_of_axioms() {
    let models = |name, more| json("models - --all", &format!("{}{more}", example(name)));
    let penguin = models("defaults/penguin.act", "");
    assert_eq!(
        (&penguin["models"][1], &penguin["models"][0]["flies(tweety)"], &penguin["models"][0]["flies(sam)"]),
        (&Value::Null, &json!(false), &json!(true))
    );
    let undecided = models("defaults/penguin.act", "axioms(son_pontelli).");
    assert_eq!(
        (undecided["models"].as_array().unwrap().len(), &undecided["consequences"]["flies(tweety)"]),
        (2, &Value::Null)
    );
    assert_eq!(json("models examples/defaults/legal.act", "")["consequences"].get("perfected"), None);
    assert_eq!(
        models("defaults/legal.act", "prefer(superior(A, B), posterior(B, A)) :- laws(A, B).")["consequences"]["perfected"],
        false
    );
}

#[test]
fn conflicts_blocks_and_inconsistency() {
    let only = |text| json("models - --all", text)["models"].take();
    assert_eq!(
        only("default(tea, tea, []). default(coffee, coffee, []). conflict(coffee, tea). prefer(tea, coffee)."),
        json!([{"prefer(tea,coffee)": true, "tea": true}])
    );
    assert_eq!(only("holds(a). rule(r, b, [a]). rule(s, c, [a]). block(r, [c])."), json!([{"a": true, "c": true}]));
    assert_eq!(only("holds(-b). default(d, b, [])."), json!([{"b": false}]));
    assert_eq!(json("models -", "holds(a). rule(r, -a, [a]).")["outcome"], "no-models");
}
