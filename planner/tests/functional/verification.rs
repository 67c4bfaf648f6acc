//! `always` and `never`, against the states of all short trajectories.

use actlang_lang::ide::Inquiry;
use actlang_lang::source::FileId;
use actlang_lang::{Budget, Program};
use actlang_planner::{Engine, Failure, Reachability, Request, Task, Verifier};
use itertools::Itertools;
use proptest::prelude::*;

use crate::definition::trajectories;
use crate::programs::{Literal, Term, Theory, theory};
use crate::{analysed, config, is_stepwise};

const LONGEST: usize = 2;

/// Each with the values of `f` that break it. The last is also broken where `f` has none.
const CLAIMS: [(&str, &[Option<i64>]); 4] = [
    ("never f = 0", &[Some(0)]),
    ("never f = 2", &[Some(2)]),
    ("never unknown(f)", &[None]),
    ("always f != 1", &[Some(1), None]),
];

fn agrees(theory: Theory, engine: Engine) -> Result<(), TestCaseError> {
    if analysed(&theory).is_none() || engine == Engine::Search && !is_stepwise(&theory) {
        return Ok(());
    }
    let text = format!("{theory}{}", CLAIMS.map(|(claim, _)| format!("%! {claim}\n")).concat());
    let aimless = Theory { goal: Some(Literal::Compare("=", Term::Number(0), Term::Number(0))), ..theory };
    let all = (0..=LONGEST).map(|length| trajectories(&aimless, length)).collect_vec();

    let program = Program::from_text("random.act", &text);
    let analysis = program.analyse(&Budget::default()).unwrap();
    let request =
        Request { max_length: (engine == Engine::Asp).then_some(LONGEST as u32), ..Request::new(Inquiry::Plan) };
    let task = Task { program: &program, analysis: &analysis, request: &request };
    for (stated, (claim, breaking)) in program.claims(FileId(0)).iter().zip_eq(CLAIMS) {
        let is_broken = all.iter().flatten().flatten().any(|state| breaking.contains(&state[0]));
        let is_right = match task.verify(stated, Verifier::of(engine), &mut ()) {
            Ok(Reachability::Reached(witness)) => is_broken || engine == Engine::Search && witness.length() > LONGEST,
            Ok(Reachability::Unreachable(_)) => !is_broken,
            Err(Failure::Solver(reason)) => !is_broken && reason.contains("neither a witness nor a proof"),
            Err(failure) => panic!("{engine:?} on `{claim}`: {failure} in\n{text}"),
        };
        prop_assert!(is_right, "{:?} on `{}` in\n{}", engine, claim, text);
    }
    Ok(())
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn verdicts_fit_the_states_of_all_short_trajectories(theory in theory(true)) {
        agrees(theory.clone(), Engine::Asp)?;
        agrees(theory, Engine::Search)?;
    }
}
