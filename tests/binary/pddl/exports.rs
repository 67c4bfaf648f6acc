//! The encodings, in stock solvers.

use std::process::Command;

use crate::cli::stock_clingo::clingo;
use crate::cli::{json, run};
use crate::{Folder, z3};

const PROBLEMS: [&str; 3] = ["delivery-village", "grid-storm", "towers-sussman"];

/// The length of the shortest plans, and how many there are.
fn shortest(file: &str) -> (u64, usize) {
    let result = json(&format!("plan {file} --minimize steps --max-length 9 --all --engine asp"), "");
    (result["length"].as_u64().unwrap(), result["plans"].as_array().unwrap().len())
}

#[test]
fn answer_sets_are_the_plans() {
    for file in PROBLEMS.map(|name| format!("examples/pddl/{name}.pddl")) {
        let (length, count) = shortest(&file);
        for (length, count) in [(length, count), (length - 1, 0)] {
            let program = run(&format!("translate {file} --to asp --length {length}"), "").output;
            assert_eq!(clingo(&program)["Models"]["Number"], count, "{file}");
        }
    }
}

#[test]
fn z3_finds_a_plan_just_where_there_is_one() {
    for file in PROBLEMS.map(|name| format!("examples/pddl/{name}.pddl")) {
        let (length, _) = shortest(&file);
        for (length, verdict) in [(length, "sat"), (length - 1, "unsat")] {
            let script = run(&format!("translate {file} --to smt --length {length}"), "").output;
            let folder = Folder::new(&[("task.smt2", &script)]);
            let output = Command::new(z3()).arg(folder.path("task.smt2")).output().unwrap().stdout;
            assert_eq!(String::from_utf8(output).unwrap().lines().next(), Some(verdict), "{file}");
        }
    }
}
