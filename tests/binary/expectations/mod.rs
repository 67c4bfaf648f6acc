//! Expectations, and `actlang test`.

mod folders;
mod kinds;
mod verification;

use serde_json::Value;

use crate::Folder;
use crate::cli::json;

/// It has 16 reachable states, and a shortest plan of 7 steps.
const FERRY: &str = "car(c1). car(c2). bank(left). bank(right).
fluent at(C, B) :- car(C), bank(B).
fluent on(C) :- car(C).
fluent ferry(B) :- bank(B).
fluent empty.
action board(C, B), leave(C, B) :- car(C), bank(B).
action sail(B) :- bank(B).
board(C, B) executable_if at(C, B), ferry(B), empty.
leave(C, B) executable_if on(C), ferry(B).
sail(B) executable_if -ferry(B).
board(C, B) causes on(C), -at(C, B), -empty.
leave(C, B) causes at(C, B), -on(C), empty.
sail(B) causes ferry(B).
-ferry(A) if ferry(B), A \\= B.
initially ferry(left), empty.
initially at(C, left), -at(C, right), -on(C) :- car(C).
goal at(c1, right), at(c2, right).
";

fn tests(result: &Value) -> &[Value] {
    result["tests"].as_array().unwrap_or_else(|| panic!("{result}"))
}

fn verdicts(result: &Value) -> Vec<&str> {
    tests(result).iter().map(|test| test["verdict"].as_str().unwrap()).collect()
}

/// The one test of `domain` with this `expectation` after it.
fn decide(domain: &str, expectation: &str, options: &str) -> Value {
    let mark = if domain.contains("(define") { ";!" } else { "%!" };
    let folder = Folder::new(&[("domain", &format!("{domain}\n{mark} {expectation}\n"))]);
    let result = folder.run(&format!("test domain --json {options}")).json();
    tests(&result).last().unwrap().clone()
}

/// As in "failed: the shortest plan has 7 steps".
fn said(domain: &str, expectation: &str, options: &str) -> String {
    let test = decide(domain, expectation, options);
    format!("{}: {}", test["verdict"].as_str().unwrap(), test["message"].as_str().unwrap())
}

/// An example without its own expectations.
fn example(name: &str) -> String {
    let is_annotation = |line: &&str| line.starts_with("%!") || line.starts_with(";!");
    crate::example(name).lines().filter(|line| !is_annotation(line)).map(|line| format!("{line}\n")).collect()
}

#[test]
fn every_example_with_plans_or_models_has_expectations_and_meets_them() {
    let result = json("test examples", "");
    let unmet: Vec<_> = tests(&result).iter().filter(|test| test["verdict"] != "passed").collect();
    assert!(unmet.is_empty() && result["outcome"] == "passed", "{unmet:#?}");
    for entry in walkdir::WalkDir::new(crate::repository().join("examples")).min_depth(2) {
        let path = entry.unwrap().into_path();
        // FLUX has runs, and a PDDL domain has no plans without a problem.
        let is_exempt = path.parent().unwrap().ends_with("flux")
            || std::fs::read_to_string(&path).unwrap().contains("(define (domain");
        let is_tested = tests(&result).iter().any(|test| path.ends_with(test["file"].as_str().unwrap()));
        assert!(is_exempt || is_tested, "{path:?} has no expectation");
    }
}
