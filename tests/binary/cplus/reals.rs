//! Continuous change, rule files, and what Z3 may answer.

use super::assert_near;
use crate::cli::json;

#[test]
fn durations_may_be_irrational() {
    let result = json("plan examples/cplus/car.cp", "");
    assert_eq!(result["length"], 3);
    assert_near(&result["plans"][0]["steps"][0]["dur"], 2.0 - 6f64.sqrt() / 3.0);
    assert_eq!(json("plan examples/cplus/car.cp --length 2", "")["outcome"], "none-within-bound");
    assert_eq!(json("plan examples/cplus/car.cp --engine asp", "")["diagnostics"][0]["code"], "unsupported");
}

#[test]
fn processes_and_actions_add_to_reals() {
    assert_near(&json("plan examples/cplus/tank.cp", "")["plans"][0]["steps"][1]["dur"], 2.0);
    assert_near(&json("plan examples/cplus/spacecraft.cp -c steps=4", "")["plans"][0]["states"][4]["vel(y)"], 8.0);
}

#[test]
fn decimals_are_exact() {
    let outcome = |goal: &str| {
        let text = format!(":- constants x :: inertialFluent(real). :- query maxstep :: 0; 0: x = 0.1 + 0.2 & {goal}.");
        json("plan -", &text)["outcome"].take()
    };
    assert_eq!(
        [outcome("x = 0.3"), outcome("x > 0.3"), outcome("1 / (x - 0.3) = 0")],
        ["plan", "none-within-bound", "none-within-bound"]
    );
}

#[test]
fn rule_files_have_models() {
    let result = json("models examples/aspmt/cooling.aspmt --all", "");
    assert_eq!(result["models"].as_array().unwrap().len(), 1);
    assert_near(&result["models"][0]["heat(4)"], 23.0);
    assert_eq!(json("models examples/aspmt/cooling.aspmt -c last=3", "")["outcome"], "no-models");
}

#[test]
fn only_positive_dependencies_make_a_cycle() {
    let models = |body: &str| {
        json(
            "models - --all",
            &format!(
                ":- constants p, q :: boolean. {{p = false}}. {{q = false}}. p = true <- q = true. q = true <- {body}."
            ),
        )
    };
    assert_eq!(models("not not p = true")["models"].as_array().unwrap().len(), 2);
    assert_eq!(models("p = true")["diagnostics"][0]["code"], "not-tight");
}

#[test]
fn without_z3_finite_theories_work_and_others_say_how_to_get_it() {
    assert_eq!(json("plan examples/cplus/river.cp --z3 no-such-z3", "")["length"], 7);
    let result = json("plan examples/cplus/car.cp --z3 no-such-z3", "");
    assert_eq!(result["outcome"], "solver-failure");
    assert!(result["message"].as_str().unwrap().contains("apt install z3"), "{result}");
}

#[cfg(unix)]
#[test]
fn a_solver_that_gives_up_proves_nothing() {
    let answering = |answer: &str| {
        format!("while read line; do case $line in '(check-sat'*|'(get-'*) echo '{answer}';; esac; done")
    };
    let scripts = [
        answering("unknown"),
        answering("timeout"),
        answering("(error \"out of memory\")"),
        answering("sat"),
        "exit 139".into(),
    ];
    for script in scripts {
        let folder = crate::Folder::new(&[("z3", &format!("#!/bin/sh\n{script}\n"))]);
        assert!(std::process::Command::new("chmod").arg("+x").arg(folder.path("z3")).status().unwrap().success());
        let result = json(&format!("plan examples/cplus/car.cp --z3 {}", folder.path("z3").display()), "");
        assert_eq!(result["outcome"], "solver-failure", "{script}");
    }
}

#[test]
fn a_quantified_number_keeps_its_value_under_a_later_stamp() {
    let outcome = |later: &str| {
        let text = format!(
            r":- variables X.
:- constants c :: inertialFluent(0..3); up :: exogenousAction.
up causes c = X + 1 if c = X.
:- query maxstep :: 1; 0: c = 0; 0: up; 0: [\/ X | c = X & (1: c = {later})]."
        );
        json("plan -", &text)["outcome"].clone()
    };
    assert_eq!([outcome("X + 1"), outcome("X")], ["plan", "none-within-bound"]);
}

#[test]
fn a_fraction_that_rounds_to_a_whole_number_is_not_one() {
    let text = ":- constants x :: inertialFluent(real).\n:- query maxstep :: 0; 0: x = 1; 0: x > 0.99999999999999999.";
    assert_eq!(json("plan -", text)["outcome"], "plan");
}
