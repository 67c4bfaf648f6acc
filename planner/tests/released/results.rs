//! Results as earlier releases gave them: with details in the `extra` maps.

use actlang_lang::ide::Inquiry;
use actlang_lang::{Budget, Program};
use actlang_planner::{Engine, Found, QueryAnswer, Request, Solution, Task};
use serde_json::json;

fn solve(text: &'static str, inquiry: Inquiry) -> Solution {
    let solving = std::thread::Builder::new().stack_size(actlang_lang::STACK_SIZE).spawn(move || {
        let program = Program::from_text("domain.act", text);
        let analysis = program.analyse(&Budget::default()).unwrap();
        let task = Task { program: &program, analysis: &analysis, request: &Request::new(inquiry) };
        task.solve(Engine::Search, &mut ()).unwrap()
    });
    solving.unwrap().join().unwrap()
}

fn first_answer(solution: Solution) -> QueryAnswer {
    let Found::Queries(mut answers) = solution.found else { panic!("{solution:?} answers no query") };
    answers.remove(0)
}

#[test]
fn a_preferred_plan_has_its_bound() {
    let text = "fluent p. action a, b. A executable_if -p. a causes p. b causes p. initially -p. goal p. prefer(a, b).";
    assert_eq!(json!(solve(text, Inquiry::Plan).extra), json!({"preferred": true, "bound": 2}));
}

#[test]
fn a_query_that_is_not_executable_has_the_step() {
    let text = "fluent p. action a. a executable_if -p. a causes p. initially -p. query p after [a, a].";
    assert_eq!(json!(first_answer(solve(text, Inquiry::Query)).extra), json!({"step": 2}));
}

#[test]
fn a_flux_query_has_its_run() {
    let text = "% language: flux
        state_update(Z1, go, Z2, []) :- update(Z1, [there], [], Z2).
        perform(go, []).
        ?- X = 1, execute(go, [here], Z), write(done).";
    let expected = json!({
        "bindings": {"X": "1", "Z": "[there,here]"},
        "states": {"Z": {"true": ["here", "there"], "closed": true}},
        "constraints": [],
        "output": "done",
        "actions": [{"action": "go", "percepts": [], "taught": {}}],
        "executed": 1,
        "warnings": [],
    });
    assert_eq!(json!(first_answer(solve(text, Inquiry::Query)).extra), expected);
}

#[test]
fn a_solution_that_a_release_serialised_is_read() {
    let answer = json!({
        "query": "p after [a]", "span": null, "verdict": "not-executable", "lines": [], "counterexample": null,
        "extra": {"step": 1},
    });
    let saved = json!({"found": {"Queries": [answer]}, "message": null, "reasons": [], "notes": [], "extra": {}});
    assert_eq!(first_answer(serde_json::from_value(saved).unwrap()).extra["step"], 1);
}
