//! PDDL on the command line. `pddl_editing` has the server's part.

mod checks;
mod debugger;
mod exports;
mod meaning;
mod peers;
mod random_tasks;
mod slips;

use itertools::Itertools;
use serde_json::Value;

use crate::cli::json;
use crate::{Folder, example};

/// One file with a domain and its problem.
fn task(domain: &str, problem: &str) -> String {
    format!("(define (domain d)\n{domain})\n(define (problem p) (:domain d)\n{problem})\n")
}

/// An example, with `from` replaced by `to` in one of its two files.
fn edited(domain: &str, problem: &str, from: &str, to: &str) -> Folder {
    let texts = [domain, problem].map(|name| example(&format!("pddl/{name}.pddl")));
    assert_eq!(texts.concat().matches(from).count(), 1, "{from}");
    let [domain, problem] = texts.map(|text| text.replace(from, to));
    Folder::new(&[("domain.pddl", &domain), ("problem.pddl", &problem)])
}

/// The actions of the first plan, or else the outcome.
fn answer(result: &Value) -> String {
    match result["plans"][0]["steps"].as_array() {
        Some(steps) => steps.iter().flat_map(|step| step.as_object().unwrap().keys()).join(" "),
        None => result["outcome"].as_str().unwrap().to_owned(),
    }
}

/// What all engines answer within five steps, with "none" for no plan.
fn plan(text: &str) -> String {
    let answers = ["search", "asp", "smt"].map(|engine| {
        let answer = answer(&json(&format!("plan - --max-length 5 --engine {engine}"), text));
        if answer == "unsolvable" || answer == "none-within-bound" { "none".to_owned() } else { answer }
    });
    assert!(answers.iter().all_equal(), "{answers:?} for\n{text}");
    answers[0].clone()
}
