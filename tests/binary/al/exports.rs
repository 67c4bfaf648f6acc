//! The exports run in their own tools, with the planner's answers.

use std::collections::BTreeSet;
use std::process::Command;

use itertools::Itertools;

use super::DOOR;
use crate::cli::pddl::fast_downward;
use crate::cli::stock_clingo::clingo;
use crate::cli::{json, run};
use crate::{Folder, example};

const OBSERVED: &str = "fluent p, q. defined d. action off, rest. off causes -p. d if p. d if q.
    impossible rest if d. initially d. goal -d.";

#[test]
fn the_program_is_the_textbooks() {
    let text = format!("{DOOR}defined shut.\nshut if -open.\ninitially shut.\n");
    insta::assert_snapshot!(run("translate - --to asp --length 2", &text).output);
}

#[test]
fn its_answer_sets_are_the_plans() {
    for text in [&example("al/courier.al"), &example("al/irrigation.al"), DOOR, OBSERVED] {
        let shortest = json("plan - --all --engine search", text);
        let length = shortest["length"].as_u64().unwrap();
        let plans = shortest["plans"].as_array().unwrap().iter().map(|plan| {
            let actions = plan["steps"].as_array().unwrap().iter().flat_map(|step| step.as_object().unwrap().keys());
            actions.enumerate().map(|(step, action)| format!("occurs({action},{step})")).collect::<BTreeSet<_>>()
        });
        let plans = plans.sorted().collect_vec();

        let solved = |options: String| clingo(&run(&format!("translate - --to asp {options}"), text).output);
        let report = solved(format!("--length {length}"));
        let models = report["Call"][0]["Witnesses"].as_array().unwrap().iter().map(|model| {
            let atoms = model["Value"].as_array().unwrap().iter().map(|atom| atom.as_str().unwrap().to_owned());
            atoms.filter(|atom| atom.starts_with("occurs(")).collect::<BTreeSet<_>>()
        });
        assert_eq!(models.sorted().collect_vec(), plans, "{text}");
        assert_eq!(solved(format!("--length {}", length - 1))["Models"]["Number"], 0, "{text}");
        assert_eq!(solved(format!("--max-length {}", length + 1))["Models"]["Optimal"], plans.len(), "{text}");
    }
}

#[test]
fn clpfd_and_pddl_keep_the_impossible_laws() {
    for (text, length) in [(DOOR, 2), (OBSERVED, 1)] {
        let folder = Folder::new(&[("model.pl", &run("translate - --to clpfd", text).output)]);
        let output = Command::new("swipl").arg(folder.path("model.pl")).output().unwrap().stdout;
        assert!(String::from_utf8(output).unwrap().starts_with(&format!("plan of length {length}")), "{text}");
    }
    assert_eq!(fast_downward(DOOR), Some(2));
    assert_eq!(fast_downward(&DOOR.replace("if locked", "if locked, -open")), Some(2));
    assert_eq!(fast_downward(&format!("{DOOR}impossible unlock.")), None);
}

#[test]
fn what_cannot_be_exported_is_refused() {
    for (arguments, reason) in [
        ("irrigation.al --to clpfd", "depends on itself through static laws"),
        ("irrigation.al --to pddl", "PDDL cannot express a static law"),
        ("courier.al --to defaults", "AL has no translation to `defaults`"),
    ] {
        let refusal = run(&format!("translate examples/al/{arguments}"), "").transcript();
        assert!(refusal.contains(reason), "{refusal}");
    }
}
