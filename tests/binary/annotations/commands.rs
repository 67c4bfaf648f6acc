//! Annotations on the command line.

use super::{CAUSAL, FERRY, FUNCTIONAL, PDDL};
use crate::Folder;

#[test]
fn a_mistake_in_an_annotation_does_not_stop_a_plan() {
    for (name, domain, annotations) in [
        ("a.act", FERRY, "%! never call this twice\n%! always parked(c1)"),
        ("a.cp", CAUSAL, "%! view stack at(C) = B\n%! never parked(c1)"),
        ("a.fal", FUNCTIONAL, "%! expect a plan\n%! never at(left) = c1"),
        ("a.pddl", PDDL, ";! never (at ?c\n;! always (> (load) 1)"),
    ] {
        let folder = Folder::new(&[(name, &format!("{annotations}\n{domain}"))]);
        let result = folder.run(&format!("plan {name} --json")).json();
        assert_eq!(result["outcome"], "plan", "{result}");
        let about_annotations = |found: &&serde_json::Value| found["code"].as_str().unwrap().ends_with("-annotation");
        let diagnostics = result["diagnostics"].as_array().unwrap().iter().filter(about_annotations);
        let places: Vec<_> = diagnostics.map(|found| format!("{} {}", found["severity"], found["line"])).collect();
        assert_eq!(places, ["\"warning\" 1", "\"warning\" 2"], "{result}");
    }
}

#[test]
fn pldoc_is_left_alone() {
    let documented = format!("%! set(+Key, -Value) is det.\n%! possible(?Action) is nondet.\n{FERRY}");
    let folder = Folder::new(&[("documented.act", &documented), ("plain.act", FERRY)]);
    let count = |name| folder.run(&format!("check {name} --json")).json()["diagnostics"].as_array().unwrap().len();
    assert_eq!(count("documented.act"), count("plain.act"));
}

#[test]
fn a_fluent_that_only_an_annotation_names_is_still_unused() {
    let folder = Folder::new(&[("a.act", &format!("%! never sunk\n{FERRY}fluent sunk.\n"))]);
    let report = folder.run("check a.act").transcript();
    assert!(report.contains("[unused-fluent]") && !report.contains("-annotation]"), "{report}");
}
