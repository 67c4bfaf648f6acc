//! Reasons, plan files and the other debugging commands.

use super::{edited, task};
use crate::cli::{json, run};
use crate::{Folder, example};

const VILLAGE: &str = "examples/pddl/delivery-village.pddl";

fn reasons(folder: &Folder) -> String {
    let run = folder.run("plan problem.pddl --explain 100");
    assert_eq!(run.status, 1, "{}", run.transcript());
    run.output
}

#[test]
fn a_forgotten_fact_is_named_although_grounding_dropped_what_needs_it() {
    insta::assert_snapshot!(
        [
            edited("delivery", "delivery-village", "(road farm depot)", ""),
            edited("towers", "towers-sussman", "(clear c) ", ""),
            edited("grid", "grid-storm", "(source plant)", ""),
        ]
        .map(|folder| reasons(&folder))
        .join("\n")
    );
}

#[test]
fn a_forgotten_effect_is_named() {
    insta::assert_snapshot!(
        [
            edited("delivery", "delivery-village", "(empty ?t) (at ?p ?where)", "(at ?p ?where)"),
            edited("delivery", "delivery-village", " (in ?p ?t)\n", "\n"),
            edited("towers", "towers-sussman", "(clear ?below) (not (clear ?x))", "(not (clear ?x))"),
            edited("grid", "grid-storm", ":effect (closed ?a ?b)", ":effect ()"),
        ]
        .map(|folder| reasons(&folder))
        .join("\n")
    );
}

#[test]
fn a_step_that_was_never_ground_is_explained() {
    let steps = "(drive van depot mill)\n(drive van mill depot)\n";
    insta::assert_snapshot!(run(&format!("validate {VILLAGE} --plan -"), steps).transcript());
}

#[test]
fn plan_files_of_other_tools_are_read() {
    let steps = ["lift c a", "put-down c", "pick-up b", "stack b c", "pick-up a", "stack a b"];
    let styles: [fn(usize, &str) -> String; 4] = [
        |_, step| format!("({step})\n; a comment\n"),
        |time, step| format!("{time}: ({})\r\n", step.to_uppercase()),
        |time, step| format!("{time}.000: ( {step} ) [1.000] ; done\n"),
        |_, step| format!("{})\n", step.replacen(' ', "(", 1).replace(' ', ",")),
    ];
    for style in styles {
        let text: String = steps.iter().enumerate().map(|(time, step)| style(time, step)).collect();
        assert_eq!(json("validate examples/pddl/towers-sussman.pddl --plan -", &text)["valid"], true, "{text}");
    }
}

#[test]
fn every_form_of_a_found_plan_validates() {
    let [domain, problem] = ["pddl/delivery.pddl", "pddl/delivery-village.pddl"].map(example);
    let folder = Folder::new(&[("domain.pddl", &domain), ("p.pddl", &problem)]);
    folder.write("printed", folder.run("plan p.pddl --plan-file written").output);
    folder.write("json", folder.run("plan p.pddl --json").output);
    for file in ["written", "printed", "json"] {
        let verdict = folder.run(&format!("validate p.pddl --plan {file}")).output;
        assert!(verdict.contains("valid") && verdict.contains("at a cost of 18"), "{verdict}");
    }
}

#[test]
fn steps_that_name_nothing_are_located() {
    let messages =
        ["(fly van)", "(drive van depot)", "(drive van depot town)", "(drive flour depot mill)"].map(|step| {
            let result = json(&format!("validate {VILLAGE} --plan -"), &format!("; first\n{step}\n"));
            let error = &result["diagnostics"][0];
            assert!(error["code"] == "invalid-plan" && error["line"] == 2, "{result}");
            error["message"].as_str().unwrap().to_owned()
        });
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn values_and_steps_are_explained_in_pddls_notation() {
    let steps = "(repair barn)\n(close plant station)\n";
    let commands = ["why --fluent live(school)", "why --fluent faulty(barn)", "why --fluent line(barn,plant)", "step"];
    let answers = commands.map(|command| run(&format!("{command} examples/pddl/grid-storm.pddl --plan -"), steps));
    insta::assert_snapshot!(answers.map(|answer| answer.transcript()).join("\n\n"));
}

#[test]
fn an_atom_that_is_never_deleted_is_followed_too() {
    let domain = "(:predicates (locked ?d) (fits ?d) (passed ?d) (busy))
(:action unlock :parameters (?d) :precondition (fits ?d) :effect (not (locked ?d)))
(:action pass :parameters (?d) :precondition (and (not (locked ?d)) (not (busy))) :effect (and (passed ?d) (busy)))";
    let problems = ["(:init (locked a) (fits b)) (:goal (passed a))", "(:init) (:goal (and (passed a) (passed b)))"];
    let folders =
        problems.map(|rest| Folder::new(&[("problem.pddl", &task(domain, &format!("(:objects a b) {rest}")))]));
    insta::assert_snapshot!(folders.map(|folder| reasons(&folder)).join("\n"));
}

#[test]
fn why_takes_no_function_for_an_atom() {
    for term in ["total-cost", "length(depot,mill)"] {
        let result = json(&format!("why {VILLAGE} --fluent {term}"), "");
        let message = result["diagnostics"][0]["message"].as_str().unwrap();
        assert!(message.ends_with("is a function, and `why` explains only atoms"), "{message}");
    }
}
