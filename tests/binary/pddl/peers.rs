//! Random tasks, beside Fast Downward and the validator of the Unified Planning library.

use std::process::Command;

use super::random_tasks::RandomTask;
use crate::Folder;

/// Its arguments are folders with a domain, a problem and a plan.
const VALIDATOR: &str = "
import sys
from unified_planning.engines import SequentialPlanValidator
from unified_planning.io import PDDLReader
for folder in sys.argv[1:]:
    reader = PDDLReader()
    task = reader.parse_problem(folder + '/domain.pddl', folder + '/problem.pddl')
    result = SequentialPlanValidator().validate(task, reader.parse_plan(task, folder + '/ours'))
    print(result.status.name)
";

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("PROPTEST_CASES").map_or(40, |cases| cases.parse().unwrap())
}

fn files(task: &RandomTask) -> Folder {
    Folder::new(&[("domain.pddl", &task.domain), ("problem.pddl", &task.problem)])
}

/// The least cost. The plan goes to `sas_plan`.
fn fast_downward(folder: &Folder) -> Option<u64> {
    let planner = std::env::var("FAST_DOWNWARD").expect("scripts/test installs Fast Downward and sets FAST_DOWNWARD");
    let arguments = [&planner, "domain.pddl", "problem.pddl", "--search", "astar(blind())"];
    let output = Command::new("python3").args(arguments).current_dir(folder.path("")).output().unwrap();
    let log = String::from_utf8(output.stdout).unwrap();
    // 10 to 12 are its words for "no plan".
    assert!(matches!(output.status.code(), Some(0 | 10..=12)), "{log}");
    log.split_once("Plan cost: ").map(|(_, rest)| rest.lines().next().unwrap().parse().unwrap())
}

#[test]
fn outcomes_and_least_costs_are_fast_downwards_and_its_plans_are_valid() {
    let mut lengths = Vec::new();
    for task in seeds().map(RandomTask::new) {
        let (folder, text) = (files(&task), format!("{}{}", task.domain, task.problem));
        let ours = folder.run("plan problem.pddl --json").json();
        let least = fast_downward(&folder);
        assert_eq!(ours["outcome"], if least.is_some() { "plan" } else { "unsolvable" }, "{text}");
        assert_eq!(ours[if task.has_metric { "cost" } else { "length" }].as_u64(), least, "{text}");
        if least.is_some() {
            assert_eq!(folder.run("validate problem.pddl --plan sas_plan --json").json()["valid"], true, "{text}");
        }
        lengths.push(ours["length"].as_u64());
    }
    assert!(lengths.contains(&None) && lengths.iter().any(|&length| length > Some(2)), "too easy: {lengths:?}");
}

#[test]
fn clingo_z3_and_the_search_find_as_many_plans() {
    for task in seeds().map(RandomTask::new) {
        let folder = files(&task);
        let [search, asp, smt] = ["search", "asp", "smt"].map(|engine| {
            let options = format!("--length 2 --all --minimize steps --engine {engine}");
            let result = folder.run(&format!("plan problem.pddl {options} --json")).json();
            assert_ne!(result["outcome"], "invalid-input", "{result}");
            result["plans"].as_array().map(Vec::len)
        });
        assert_eq!((asp, smt), (search, search), "{}{}", task.domain, task.problem);
    }
}

#[test]
fn clingo_and_the_search_find_the_same_least_costs() {
    for task in seeds().map(RandomTask::new).filter(|task| task.has_metric) {
        let folder = files(&task);
        for lengths in ["", "--max-length 2", "--length 3"] {
            let solve = |engine: &str| {
                let result = folder.run(&format!("plan problem.pddl {lengths} --engine {engine} --json")).json();
                (result["cost"].as_u64(), result["cheapest"].as_bool())
            };
            let search = solve("search");
            // Without a plan or a bound, clingo would go on until the time is up.
            if search.0.is_some() || !lengths.is_empty() {
                assert_eq!(solve("asp"), search, "{lengths}\n{}{}", task.domain, task.problem);
            }
        }
    }
}

/// It knows no derived predicates.
#[test]
fn an_outside_validator_accepts_the_plans() {
    let tasks = (0..).map(RandomTask::new).filter(|task| !task.has_axioms);
    let is_solved = |folder: &Folder| folder.run("plan problem.pddl --plan-file ours").status == 0;
    let solved: Vec<_> = tasks.map(|task| files(&task)).filter(is_solved).take(seeds().count() / 2).collect();
    let python = std::env::var("ACTLANG_TEST_PYTHON").unwrap_or("python3".into());
    let folders = solved.iter().map(|folder| folder.path(""));
    let output = Command::new(python).args(["-c", VALIDATOR]).args(folders).output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(String::from_utf8_lossy(&output.stdout), "VALID\n".repeat(solved.len()), "{errors}");
}
