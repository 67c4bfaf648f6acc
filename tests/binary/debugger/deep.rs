//! `actlang check --deep`.

use actlang_lang::diagnostic::Code;
use itertools::Itertools;

use super::debug;
use crate::{ENDLESS, example};

#[test]
fn each_example_of_the_manual_gives_its_finding_with_a_witness_that_can_be_followed() {
    let examples = Code::ALL
        .iter()
        .filter_map(|code| Some((code, code.page().split("```prolog deep").nth(1)?.split("```").next()?)))
        .collect_vec();
    assert_eq!(examples.len(), 5);
    for (code, domain) in examples {
        let result = debug("check domain --deep --json", domain, "").json();
        let found = result["diagnostics"].as_array().unwrap().iter().find(|found| found["code"] == code.name());
        let witness = found.unwrap_or_else(|| panic!("{result}"))["witness"].to_string();
        assert_eq!(debug("step domain --plan steps --json", domain, &witness).json()["outcome"], "ok");
        let check = result["checks"].as_array().unwrap().iter().find(|check| check["check"] == code.name());
        assert_eq!(check.unwrap()["verdict"], "found");
    }
}

#[test]
fn a_dead_action_is_one_finding_at_its_own_name() {
    let domain = "fluent key, inside.\naction wait, enter.\nwait executable_if true.\nenter executable_if key.
enter causes inside.\ninitially -key, -inside.\ngoal inside.";
    let result = debug("check domain --deep --json", domain, "").json();
    let warnings = result["diagnostics"].as_array().unwrap().iter().filter(|found| found["severity"] == "warning");
    assert_eq!(
        warnings.map(|found| format!("{} {}", found["code"], found["column"])).collect_vec(),
        ["\"dead-action\" 14"]
    );
}

#[test]
fn findings_for_people() {
    let check = |name| debug("check domain --deep", &example(name), "").transcript();
    insta::assert_snapshot!(["b/blocks.act", "bmv/rover.act"].map(check).join("\n\n"));
}

#[test]
fn a_check_that_ran_out_of_budget_has_not_passed() {
    let domain = format!("{ENDLESS}action(rest). executable(rest, [laps eq 1000]).");
    let result = debug("check domain --deep --budget 0.2 --json", &domain, "").json();
    let verdicts =
        result["checks"].as_array().unwrap().iter().map(|check| check["verdict"].as_str().unwrap()).collect_vec();
    assert_eq!([verdicts[0], verdicts[1], verdicts[2], verdicts[4]], ["out-of-budget"; 4]);
    assert_eq!(result["diagnostics"], serde_json::json!([]));
}
