//! `--any` and `--statistics`.

use serde_json::{Value, json as value};

use super::{json, run};

const HANOI: &str = "plan examples/b/hanoi.act -c disks=9 --engine search";

fn activities(result: &Value) -> Vec<&Value> {
    result["statistics"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|engine| engine["activities"].as_array().unwrap())
        .collect()
}

#[test]
fn any_plan_is_valid_and_claims_nothing() {
    for file in [
        "examples/b/blocks.act",
        "examples/bmv/rover.act",
        "examples/pddl/delivery-village.pddl",
        "examples/cplus/river.cp",
        "examples/functional/hanoi.act",
    ] {
        let result = json(&format!("plan {file} --any --engine search"), "");
        assert!(result["shortest"] == false && result["cheapest"] != true, "{result}");
        assert_eq!(json(&format!("validate {file} --plan -"), &result.to_string())["valid"], true);
    }
}

#[test]
fn any_plan_keeps_to_the_bound_and_its_reasons_speak_of_the_shortest() {
    let within = |bound| {
        json(&format!("plan examples/b/hanoi.act --any --engine search --max-length {bound} --explain 100"), "")
    };
    assert_eq!(within(7)["length"], 7);
    assert_eq!(within(6)["reasons"][0]["message"], "only the bound is in the way: the shortest plan has 7 steps");
}

#[test]
fn statistics_name_what_ran_only_when_asked() {
    assert_eq!(json(HANOI, "").get("statistics"), None);
    let result = json(&format!("{HANOI} --statistics"), "");
    assert_eq!(value!([result["length"], result["statistics"][0]["engine"]]), value!([511, "search"]));
    let blind = activities(&result)[0];
    assert!(blind["name"] == "blind search" && blind["counts"]["expanded"].as_u64() > Some(1000), "{blind}");
    let text = run(&format!("{HANOI} --statistics"), "").output;
    assert!(text.contains("\nThe engine `search` ran for ") && text.contains("\n  blind search "), "{text}");
}

#[test]
fn statistics_name_the_limit_that_switched_a_heuristic_off() {
    // The lamps never change, but each is an atom.
    let lamps = "fluent(lamp(N)) :- between(1, 10001, N). initially(lamp(N)) :- fluent(lamp(N)).";
    let result = json("plan examples/b/hanoi.act - -c disks=10 --engine search --statistics", lamps);
    let databases = activities(&result).into_iter().find(|activity| activity["name"] == "pattern databases").unwrap();
    assert_eq!(value!([result["length"], databases["limit"]]), value!([1023, "there are more than 10,000 atoms"]));
}

#[test]
fn the_functional_language_has_statistics_too() {
    let result = json("plan examples/functional/hanoi.act --engine search --statistics", "");
    assert_eq!(activities(&result)[0]["name"], "blind search");
}
