//! The solver against a direct evaluation of random small programs. The definition is written here once
//! more, by brute force, and shares nothing with the product.

mod debugger;
mod definition;
mod programs;
mod search;
mod verification;

use actlang_lang::diagnostic::Code;
use actlang_lang::ide::Inquiry;
use actlang_lang::{Analysis, Budget, Program, functional};
use actlang_planner::{Engine, Found, Request, Task, Value};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use definition::{State, models, trajectories};
use programs::{NAMES, Theory, theory};

const LONGEST: u32 = 2;

fn config(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() }
}

/// Gives nothing for a program that is refused, as a constant in it is outside its set.
fn analysed(theory: &Theory) -> Option<(Program, Analysis)> {
    let program = Program::from_text("random.act", &theory.to_string());
    let analysis = program.analyse(&Budget::default()).unwrap();
    let errors = analysis.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).collect_vec();
    assert!(errors.iter().all(|error| error.code == Code::OutOfDomain), "{theory}{errors:?}");
    errors.is_empty().then_some((program, analysis))
}

fn is_stepwise(theory: &Theory) -> bool {
    let entanglement =
        |analysis: Analysis| analysis.meaning.get::<functional::theory::Theory>().unwrap().entanglement();
    analysed(theory).is_some_and(|(_, analysis)| entanglement(analysis).is_none())
}

fn solve(theory: &Theory, request: Request) -> Option<Found> {
    let (program, analysis) = analysed(theory)?;
    let task = Task { program: &program, analysis: &analysis, request: &Request { limit: usize::MAX, ..request } };
    Some(task.solve(Engine::Asp, &mut ()).unwrap_or_else(|error| panic!("{theory}{error}")).found)
}

fn state<'a>(values: impl Iterator<Item = (&'a String, &'a Value)>) -> State {
    let mut state = State::default();
    for (name, value) in values {
        state[NAMES.iter().position(|known| known == name).unwrap()] = Some(value.to_string().parse().unwrap());
    }
    state
}

fn plans(found: &Found) -> Vec<Vec<State>> {
    let Found::Plans(plans) = found else { return Vec::new() };
    let trajectory = |plan: &actlang_planner::Plan| {
        let of_state = |(time, values): (usize, &Vec<Option<Value>>)| {
            let fluents = plans.fluents.iter().zip(values).filter_map(|(name, value)| Some((name, value.as_ref()?)));
            state(fluents.chain(plan.steps.get(time).into_iter().flatten().map(|(name, value)| (name, value))))
        };
        plan.states.iter().enumerate().map(of_state).collect()
    };
    plans.plans.iter().map(trajectory).sorted().collect()
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn models_are_the_stable_ones(theory in theory(false)) {
        let found = match solve(&theory, Request::new(Inquiry::Models)) {
            Some(Found::Models(found)) => found.models,
            Some(_) => Vec::new(),
            None => return Ok(()),
        };
        let found = found.iter().map(|model| state(model.iter().map(|(name, value)| (name, value))));
        prop_assert_eq!(found.sorted().collect_vec(), models(&theory), "{}", theory);
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn plans_are_the_trajectories_that_reach_the_goal(theory in theory(true)) {
        let request = Request::new(Inquiry::Plan);
        let all = (0..=LONGEST).map(|length| trajectories(&theory, length as usize)).collect_vec();
        for (length, expected) in (0..).zip(&all) {
            let Some(found) = solve(&theory, Request { length: Some(length), ..request.clone() }) else { return Ok(()) };
            prop_assert_eq!(&plans(&found), expected, "{} steps of {}", length, theory);
        }
        debugger::agrees(&theory, &all)?;
        // With no bound the solver tries to prove that there is no plan, and must then fail to.
        let shortest = all.into_iter().find(|plans| !plans.is_empty());
        let found = solve(&theory, Request { max_length: shortest.is_none().then_some(LONGEST), ..request }).unwrap();
        prop_assert_eq!(plans(&found), shortest.unwrap_or_default(), "{}", theory);
    }
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn states_built_one_by_one_give_the_same_plans(theory in theory(true).prop_filter("entangled", is_stepwise)) {
        let all = (0..=LONGEST).map(|length| trajectories(&theory, length as usize)).collect_vec();
        debugger::agrees(&theory, &all)?;
        let (program, analysis) = analysed(&theory).unwrap();
        let task = Task { program: &program, analysis: &analysis, request: &Request::new(Inquiry::Plan) };
        let found = plans(&task.solve(Engine::Search, &mut ()).unwrap_or_else(|error| panic!("{theory}{error}")).found);
        // There are too few states for a shortest plan to be longer.
        let by_clingo = plans(&solve(&theory, Request { max_length: Some(36), ..Request::new(Inquiry::Plan) }).unwrap());
        prop_assert!(found.first().map_or(by_clingo.is_empty(), |plan| by_clingo.contains(plan)), "{:?}\n{}", found, theory);
    }
}
