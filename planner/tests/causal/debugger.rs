//! The debugger's verdicts against the histories that the definition gives.

use actlang_lang::ide::Inquiry;
use actlang_lang::source::FileId;
use actlang_lang::{Budget, Program};
use actlang_planner::debug::{Debugging, Script};
use actlang_planner::{Found, Request, Task};
use itertools::Itertools;
use proptest::prelude::*;

use crate::theory::{ACTIONS, History, NAMES, Theory};

/// Each with the values of the actions.
const STEPS: [(&str, [i64; 2]); 4] = [("(nothing)", [0, 0]), ("a", [1, 0]), ("b", [0, 1]), ("a, b", [1, 1])];

pub fn agrees(theory: &Theory) -> Result<(), TestCaseError> {
    let text = theory.text();
    let program = Program::from_text("random.cp", &text);
    let analysis = program.analyse(&Budget::default()).unwrap();
    let request = Request { explanation_seconds: 100.0, ..Request::new(Inquiry::Plan) };
    let ask = |debugging| Task { program: &program, analysis: &analysis, request: &request }.debug(&debugging, &mut ());
    let plans = (0..=2).map(|length| theory.plans(length)).collect_vec();
    for steps in (0..=2).flat_map(|length| std::iter::repeat_n(STEPS, length).multi_cartesian_product()) {
        let written = steps.iter().map(|step| step.0).join("\n");
        let script = || Script::read(&written, FileId(0)).unwrap();
        let begins = |plan: &History| steps.iter().zip(plan).all(|(step, moment)| moment[ACTIONS] == step.1);
        let solution = ask(Debugging::Validate(script())).unwrap();
        let Found::Validation(validation) = &solution.found else { panic!("{solution:?}") };
        prop_assert_eq!(validation.is_valid, plans[steps.len()].iter().any(begins), "{}\n{}", written, text);
        prop_assert_eq!(solution.reasons.is_empty(), validation.always == Some(true), "{}\n{}", written, text);

        let shortest = (steps.len()..=2).find(|&length| plans[length].iter().any(begins));
        let found = ask(Debugging::Continue(script())).unwrap().found;
        let length = if let Found::Plans(plans) = found { Some(plans.length()) } else { None };
        prop_assert_eq!(length, shortest, "{}\n{}", written, text);

        for fluent in NAMES[..ACTIONS.start].iter().filter(|_| validation.is_valid) {
            let cause = ask(Debugging::Why { script: script(), fluent: fluent.to_string(), state: None }).unwrap();
            prop_assert!(steps.is_empty() || !cause.reasons[0].message.contains("initially"), "{cause:?}\n{text}");
        }
    }
    if plans.iter().all(|plans| plans.is_empty()) {
        let reasons = ask(Debugging::NoPlan { is_unsolvable: false }).unwrap().reasons;
        let reason = &reasons[0].message;
        let is_denied = !reason.contains("is in the way");
        prop_assert_eq!(
            reason.ends_with("the shortest plan has 3 steps"),
            !theory.plans(3).is_empty(),
            "{}\n{}",
            reason,
            text
        );
        prop_assert!(!is_denied || theory.plans(4).is_empty(), "{reason}\n{text}");
        let names_length = reason.contains("cannot") && reason.contains(" steps");
        prop_assert!(!names_length || reason.contains("in at most 2 steps"), "{reason}\n{text}");
    }
    Ok(())
}
