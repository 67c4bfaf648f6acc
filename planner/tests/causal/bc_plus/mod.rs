//! The engines, the exported program and the debugger against the stable models of random BC+ theories.

mod theory;

use std::collections::BTreeSet;

use actlang_lang::diagnostic::Code;
use actlang_lang::encoding::{Scope, Selection, Target};
use actlang_lang::ide::Inquiry;
use actlang_lang::source::FileId;
use actlang_lang::{Analysis, Budget, Program};
use actlang_planner::debug::{Debugging, Script};
use actlang_planner::{Engine, Found, Request, Task};
use itertools::Itertools;
use proptest::prelude::*;

use crate::{config, history};
use theory::{ACTIONS, History, NAMES, Theory};

/// A theory that recurses through both sides of an implication is refused, and then rejected here.
fn analysed(text: &str) -> Result<(Program, Analysis), TestCaseError> {
    let program = Program::from_text("random.bcp", text);
    let analysis = program.analyse(&Budget::default()).unwrap();
    let errors = analysis.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).collect_vec();
    prop_assert!(errors.iter().all(|error| error.code == Code::NotTight), "{errors:?}\n{text}");
    prop_assume!(errors.is_empty());
    Ok((program, analysis))
}

fn finds_the_stable_models(theory: &Theory, engine: Engine, limit: usize) -> Result<(), TestCaseError> {
    let text = theory.text();
    let (program, analysis) = analysed(&text)?;
    for length in 0..=1 {
        let expected = theory.plans(length as usize);
        let z3 = std::env::var_os("ACTLANG_Z3").map(Into::into);
        let request = Request { length: Some(length), limit, z3, warm_up: 0, ..Request::new(Inquiry::Plan) };
        let solution = Task { program: &program, analysis: &analysis, request: &request }.solve(engine, &mut ());
        let found: Vec<History> = match solution.unwrap_or_else(|failure| panic!("{failure} in\n{text}")).found {
            Found::Plans(plans) => plans.plans.iter().map(|plan| history(NAMES, &plans, plan)).collect(),
            _ => Vec::new(),
        };
        let distinct: BTreeSet<_> = found.iter().cloned().collect();
        prop_assert!(distinct.len() == found.len() && distinct.is_subset(&expected), "{length}\n{text}");
        prop_assert_eq!(found.len(), expected.len().min(limit), "{}\n{}", length, text);
    }
    Ok(())
}

fn answer_sets(program: &str) -> usize {
    let mut control = clingo::control(vec!["--models=0".into(), "--warn=none".into()]).unwrap();
    control.add("base", &[], program).unwrap();
    control.ground(&[clingo::Part::new("base", Vec::new()).unwrap()]).unwrap();
    control.all_models().unwrap().count()
}

fn debugs_by_the_stable_models(theory: &Theory) -> Result<(), TestCaseError> {
    let text = theory.text();
    let (program, analysis) = analysed(&text)?;
    let request = Request { explanation_seconds: 100.0, ..Request::new(Inquiry::Plan) };
    let ask = |debugging| Task { program: &program, analysis: &analysis, request: &request }.debug(&debugging, &mut ());
    let plans = theory.plans(1);
    for step in ACTIONS.powerset() {
        let written =
            if step.is_empty() { "(nothing)".into() } else { step.iter().map(|&action| NAMES[action]).join(", ") };
        let script = || Script::read(&written, FileId(0)).unwrap();
        let is_plan = plans.iter().any(|plan| ACTIONS.filter(|&action| plan[0][action] == 1).eq(step.iter().copied()));
        let solution = ask(Debugging::Validate(script())).unwrap();
        let Found::Validation(validation) = &solution.found else { panic!("{solution:?}") };
        prop_assert_eq!(validation.is_valid, is_plan, "{}\n{}", written, text);
        prop_assert!(is_plan || !solution.reasons.is_empty(), "{written}\n{text}");

        // Only a simple fluent in state 0 can have its value without a law.
        for fluent in NAMES[..ACTIONS.start].iter().filter(|_| is_plan) {
            let cause = ask(Debugging::Why { script: script(), fluent: fluent.to_string(), state: None }).unwrap();
            let is_lawless = |message: &str| {
                message.contains("initially")
                    && !message.contains("initially by this law")
                    && !message.contains("initially by default")
                    && !message.contains("this law allows")
                    && !message.contains("exogenous")
            };
            let may_be_lawless = |message: &str| message.starts_with("`p`") || message.starts_with("`c`");
            let mut messages = cause.reasons.iter().map(|reason| &reason.message);
            prop_assert!(messages.all(|message| !is_lawless(message) || may_be_lawless(message)), "{cause:?}\n{text}");
            prop_assert!(!is_lawless(&cause.reasons[0].message), "{cause:?}\n{text}");
        }
    }
    if plans.is_empty() && theory.plans(0).is_empty() {
        let reasons = ask(Debugging::NoPlan { is_unsolvable: false }).unwrap().reasons;
        let has_longer_plan = reasons[0].message.ends_with("the shortest plan has 2 steps");
        prop_assert_eq!(has_longer_plan, !theory.plans(2).is_empty(), "{:?}\n{}", reasons, text);
    }
    Ok(())
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn clingo_finds_the_stable_models(theory in theory::any()) {
        finds_the_stable_models(&theory, Engine::Asp, usize::MAX)?;
    }

    #[test]
    fn the_search_finds_the_stable_models(theory in theory::any()) {
        finds_the_stable_models(&theory, Engine::Search, usize::MAX)?;
    }

    #[test]
    fn the_exported_program_has_an_answer_set_for_each_plan(theory in theory::any()) {
        let text = theory.text();
        let (program, analysis) = analysed(&text)?;
        let scope = Scope { length: Some(1), ..Scope::default() };
        let (_, encoding) = analysis.encode(&program, Some(Target::Asp), &scope, Selection::default()).unwrap();
        prop_assert_eq!(answer_sets(&encoding.text), theory.plans(1).len(), "{}\n{}", text, encoding.text);
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn z3_finds_the_stable_models(theory in theory::any()) {
        // Z3 takes a while for each model.
        finds_the_stable_models(&theory, Engine::Smt, 40)?;
    }

    #[test]
    fn the_debugger_agrees_with_the_stable_models(theory in theory::any()) {
        debugs_by_the_stable_models(&theory)?;
    }
}
