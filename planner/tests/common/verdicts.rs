//! Holds the verdicts on `always`, `never` and `possible` to the states that brute force reaches.

use actlang_lang::ide::Inquiry;
use actlang_lang::source::FileId;
use actlang_lang::{Budget, Program};
use actlang_planner::{Engine, Failure, Reachability, Request, Task, Verifier};
use itertools::Itertools;
use proptest::prelude::*;

/// The states of a theory, each as a formula that only it meets.
pub struct States {
    /// The reachable ones, by the fewest steps that lead to them.
    pub layers: Vec<Vec<String>>,
    pub unreachable: Vec<String>,
    /// The language's disjunction.
    pub or: &'static str,
}

impl States {
    /// Each with the length of its shortest witness. The last state to be reached is the one that an unsound induction
    /// misses, and the unreachable ones are what tempts it.
    fn claims(&self) -> Vec<(String, Option<usize>)> {
        let any_of = |states: &[String]| states.iter().map(|state| format!("({state})")).join(self.or);
        let mut claims = Vec::new();
        claims.extend(self.unreachable.first().map(|state| (format!("never {state}"), None)));
        claims.extend(self.unreachable.last().map(|state| (format!("possible {state}"), None)));
        if let Some((last, earlier)) = self.layers.split_last() {
            claims.push((format!("always {}", any_of(&self.layers.concat())), None));
            claims.push((format!("never {}", last[0]), Some(earlier.len())));
            if !earlier.is_empty() {
                claims.push((format!("always {}", any_of(&earlier.concat())), Some(earlier.len())));
            }
        }
        claims
    }
}

/// Each engine decides each claim on its own, so clingo and Z3 have to prove it. They may give up after the
/// `bound`, if there is one.
pub fn agree(text: &str, states: &States, engine: Engine, bound: Option<u32>) -> Result<(), TestCaseError> {
    let claims = states.claims();
    let text = format!("{text}\n{}", claims.iter().map(|(claim, _)| format!("%! {claim}\n")).join(""));
    let program = Program::from_text("random", &text);
    let analysis = program.analyse(&Budget::default()).unwrap();
    if analysis.has_errors() {
        prop_assert!(states.layers.is_empty(), "{:?}\n{text}", analysis.diagnostics);
        return Ok(());
    }
    let z3 = std::env::var_os("ACTLANG_Z3").map(Into::into);
    let request = Request { z3, max_length: bound, warm_up: 0, ..Request::new(Inquiry::Plan) };
    let task = Task { program: &program, analysis: &analysis, request: &request };
    for (stated, (claim, expected)) in program.claims(FileId(0)).iter().zip_eq(claims) {
        let may_give_up = bound.is_some_and(|bound| expected.is_none_or(|length| length > bound as usize));
        let found = match task.verify(stated, Verifier::of(engine), &mut ()) {
            Ok(Reachability::Reached(witness)) => Some(witness.length()),
            Ok(Reachability::Unreachable(_)) => None,
            Err(Failure::Solver(reason)) if may_give_up && reason.contains("neither a witness nor a proof") => continue,
            Err(failure) => panic!("{engine:?} on `{claim}`: {failure} in\n{text}"),
        };
        prop_assert_eq!(found, expected, "{:?} on `{}` in\n{}", engine, claim, text);
    }
    Ok(())
}
