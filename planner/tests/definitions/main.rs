//! The engines against the definitions, on random small theories. The definitions are written
//! here once more, by brute force, and share nothing with the product.

mod al;
mod b;
mod bmv;
mod costs;
mod debugger;
mod defaults;
mod diagram;
mod heuristics;
mod lowering;
mod replay;
mod smt;
#[path = "../common/verdicts.rs"]
mod verdicts;
mod verification;

use actlang_lang::diagnostic::Code;
use actlang_lang::ide::Inquiry;
use actlang_lang::theories::transitions::{ActionId, FluentId, Theory, Trajectory};
use actlang_lang::{Budget, Program};
use actlang_planner::transitions::Solver;
use actlang_planner::{Answer, Engine, Length, Question, Request};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const LONGEST: usize = 3;
const ENGINES: [Engine; 3] = [Engine::Search, Engine::Asp, Engine::Smt];
const ACTIONS: usize = 2;

fn config(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() }
}

/// With the Z3 that scripts/test names.
fn request() -> Request {
    Request { z3: std::env::var_os("ACTLANG_Z3").map(Into::into), ..Request::new(Inquiry::Plan) }
}

trait Definition {
    fn text(&self) -> String;

    fn all_states(&self) -> Vec<Vec<i64>>;

    /// Whether the last state may start the trajectory, or follow what comes before it.
    fn allows_last(&self, trajectory: &Trajectory) -> bool;

    fn reaches_goal(&self, trajectory: &Trajectory) -> bool;

    /// The trajectories of each length, whatever their last state.
    fn trajectories(&self, longest: usize) -> Vec<Vec<Trajectory>> {
        let states = self.all_states();
        let starts = states.iter().map(|state| Trajectory { states: vec![state.clone()], actions: Vec::new() });
        let mut all = vec![starts.filter(|start| self.allows_last(start)).collect_vec()];
        for length in 0..longest {
            let longer = itertools::iproduct!(&all[length], 0..ACTIONS, &states)
                .map(|(start, action, state)| extended(start, action, state));
            all.push(longer.filter(|longer| self.allows_last(longer)).collect());
        }
        all
    }
}

fn extended(start: &Trajectory, action: usize, state: &[i64]) -> Trajectory {
    let mut longer = start.clone();
    longer.actions.push(ActionId(action as u32));
    longer.states.push(state.to_vec());
    longer
}

fn agree(definition: &impl Definition) -> Result<(), TestCaseError> {
    let text = definition.text();
    let program = Program::from_text("random.act", &text);
    let analysis = program.analyse(&Budget::default()).unwrap();
    let trajectories = definition.trajectories(LONGEST);
    let errors =
        analysis.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).map(|error| error.code).collect_vec();
    prop_assert!(
        errors.iter().all(|code| matches!(code, Code::InitialInconsistent | Code::OutOfDomain)),
        "{errors:?}\n{text}"
    );
    prop_assert_eq!(errors.is_empty(), !trajectories[0].is_empty(), "{}", text);

    if errors.is_empty() {
        let theory = analysis.meaning.get::<Theory>().unwrap();
        let varies =
            |fluent: &FluentId| !trajectories[0].iter().map(|start| start.states[0][fluent.index()]).all_equal();
        let inertial = theory.fluent_ids().filter(|fluent| theory.fluents[fluent.index()].default.is_none());
        prop_assert_eq!(theory.open_fluents(), inertial.filter(varies).collect_vec(), "{}", text);
        debugger::agrees(definition, &program, &analysis, &trajectories)?;
        diagram::agrees(definition, &program, &analysis, &trajectories[0])?;
    }

    let plans = trajectories
        .into_iter()
        .map(|all| all.into_iter().filter(|trajectory| definition.reaches_goal(trajectory)).sorted().collect_vec())
        .collect_vec();
    let shortest = plans.iter().find(|plans| !plans.is_empty()).cloned().unwrap_or_default();
    let exact = (0..).zip(&plans).map(|(length, plans)| (Length::Exactly(length), plans));
    for ((length, expected), engine) in
        exact.chain([(Length::Shortest(Some(LONGEST as u32)), &shortest)]).cartesian_product(ENGINES)
    {
        // Z3 takes a while to start, and for each model.
        if engine == Engine::Smt && (length != Length::Exactly(2) || expected.len() > 20) {
            continue;
        }
        let find = |limit| match (Solver { program: &program, request: &Request { warm_up: 0, ..request() }, engine })
            .plan(analysis.meaning.get().unwrap(), Question { length, limit }, &mut ())
        {
            Ok(Answer::Plans(plans)) => plans.into_iter().sorted().collect_vec(),
            Ok(Answer::Unsolvable) if !shortest.is_empty() => {
                panic!("{engine:?} finds no plan of any length in\n{text}")
            }
            Ok(_) => Vec::new(),
            Err(failure) => panic!("{engine:?}: {failure} in\n{text}"),
        };
        prop_assert_eq!(&find(usize::MAX), expected, "{:?} {:?}\n{}", engine, length, text);
        let first = find(1);
        prop_assert!(
            first.len() == expected.len().min(1) && first.iter().all(|plan| expected.contains(plan)),
            "{engine:?} {length:?}\n{text}"
        );
    }
    Ok(())
}

fn declare_actions() -> String {
    (0..ACTIONS).map(|action| format!("action(a{action}).\n")).collect()
}
