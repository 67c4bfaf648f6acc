//! The engines against a brute-force completion, on random small C+ theories. It shares nothing with the product.

mod bc_plus;
mod debugger;
mod diagram;
mod replay;
mod search;
mod theory;
#[path = "../common/verdicts.rs"]
mod verdicts;
mod verification;

use std::collections::BTreeSet;

use actlang_lang::ide::Inquiry;
use actlang_lang::{Budget, Program};
use actlang_planner::{Engine, Found, Plan, Plans, Request, Task, Value};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use theory::{NAMES, Theory};

fn config(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() }
}

/// For each state, the values of the constants with these `names` in it and on the step after it.
fn history<const N: usize>(names: [&str; N], plans: &Plans, plan: &Plan) -> Vec<[i64; N]> {
    let number = |value: &Value| match *value {
        Value::Boolean(truth) => truth.into(),
        Value::Integer(number) => number,
        _ => panic!("{value} is no value of these theories"),
    };
    let moment = |(time, state): (usize, &Vec<Option<Value>>)| {
        std::array::from_fn(|constant| match plans.fluents.iter().position(|name| name == names[constant]) {
            Some(fluent) => number(state[fluent].as_ref().unwrap()),
            None => plan
                .steps
                .get(time)
                .into_iter()
                .flatten()
                .find(|done| done.0 == names[constant])
                .map_or(0, |done| number(&done.1)),
        })
    };
    assert!(plans.fluents.iter().all(|fluent| names.contains(&fluent.as_str())));
    plan.states.iter().enumerate().map(moment).collect()
}

/// `warm_up` is for the search.
fn agrees(theory: &Theory, engine: Engine, warm_up: usize) -> Result<(), TestCaseError> {
    let text = theory.text();
    let program = Program::from_text("random.cp", &text);
    let analysis = program.analyse(&Budget::default()).unwrap();
    prop_assert!(!analysis.has_errors(), "{:?}\n{text}", analysis.diagnostics);
    let expected: Vec<_> = (0..=2).map(|length| theory.plans(length)).collect();
    let shortest = expected.iter().find(|plans| !plans.is_empty()).cloned().unwrap_or_default();
    for (length, expected) in [(Some(1), &expected[1]), (Some(2), &expected[2]), (None, &shortest)] {
        // Z3 takes a while for each model.
        let limit = if engine == Engine::Smt { 40 } else { usize::MAX };
        let z3 = std::env::var_os("ACTLANG_Z3").map(Into::into);
        let request = Request { length, limit, z3, warm_up, ..Request::new(Inquiry::Plan) };
        let solution = Task { program: &program, analysis: &analysis, request: &request }.solve(engine, &mut ());
        let found: Vec<_> = match solution.unwrap_or_else(|failure| panic!("{failure} in\n{text}")).found {
            Found::Plans(plans) => plans.plans.iter().map(|plan| history(NAMES, &plans, plan)).collect(),
            _ => Vec::new(),
        };
        let distinct: BTreeSet<_> = found.iter().cloned().collect();
        prop_assert!(distinct.len() == found.len() && distinct.is_subset(expected), "{length:?}\n{text}");
        prop_assert_eq!(found.len(), expected.len().min(limit), "{:?}\n{}", length, text);
    }
    Ok(())
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn clingo_finds_the_models_of_the_completion(theory in theory::any()) {
        agrees(&theory, Engine::Asp, 0)?;
    }

    #[test]
    fn the_search_finds_the_models_of_the_completion(theory in theory::any(), is_blind: bool) {
        agrees(&theory, Engine::Search, if is_blind { usize::MAX } else { 0 })?;
    }
}

proptest! {
    #![proptest_config(config(30))]

    #[test]
    fn z3_finds_the_models_of_the_completion(theory in theory::any()) {
        agrees(&theory, Engine::Smt, 0)?;
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn the_debugger_agrees_with_the_models(theory in theory::any()) {
        debugger::agrees(&theory)?;
    }

    #[test]
    fn the_diagram_is_the_transition_system(theory in theory::any()) {
        diagram::agrees(&theory.without_numbered_condition())?;
    }

    #[test]
    fn replaying_accepts_just_the_models(theory in theory::any()) {
        replay::agrees(&theory.without_contributions())?;
    }

    #[test]
    fn an_endless_query_gets_a_plan_or_a_proof_that_there_is_none(theory in theory::any()) {
        let theory = theory.without_numbered_condition();
        let text = theory.text().replace("maxstep :: 0..2", "maxstep :: 0..infinity");
        let program = Program::from_text("random.cp", &text);
        let analysis = program.analyse(&Budget::default()).unwrap();
        let task = Task { program: &program, analysis: &analysis, request: &Request::new(Inquiry::Plan) };
        for engine in [Engine::Asp, Engine::Search] {
            match task.solve(engine, &mut ()).unwrap().found {
                Found::Plans(_) => prop_assert!(theory.is_solvable(), "{}", text),
                Found::Unsolvable => prop_assert!(!theory.is_solvable(), "{}", text),
                other => panic!("{other:?} in\n{text}"),
            }
        }
    }
}
