//! Replaying rejects each way in which a trajectory can be wrong.

use actlang_lang::theories::transitions::{ActionId, Trajectory};
use actlang_lang::{Budget, Program};
use actlang_planner::transitions::replay;

fn verdict(text: &str, states: &[&[i64]], actions: &[u32]) -> String {
    let analysis = Program::from_text("test.act", text).analyse(&Budget::default()).unwrap();
    let plan = Trajectory {
        states: states.iter().map(|state| state.to_vec()).collect(),
        actions: actions.iter().copied().map(ActionId).collect(),
    };
    replay(analysis.meaning.get().unwrap(), &plan).map_or_else(|violation| violation.to_string(), |()| "valid".into())
}

#[test]
fn in_b() {
    let text = "fluent(done). fluent(p). fluent(q). action(finish). action(never).
                executable(finish, []). causes(finish, done, []). caused([p], q). caused([q], p).
                initially(neg(F)) :- fluent(F). goal(done).";
    assert_eq!(verdict(text, &[&[0, 0, 0], &[1, 0, 0]], &[0]), "valid");
    assert_eq!(verdict(text, &[&[0, 0, 0], &[1, 1, 1]], &[0]), "in state 1, a fluent has its value without a cause");
    assert_eq!(verdict(text, &[&[0, 0, 0], &[0, 0, 0]], &[0]), "in state 1, an effect or a static law is contradicted");
    assert_eq!(verdict(text, &[&[0, 0, 0], &[1, 0, 0]], &[1]), "in state 0, the next action is not executable");
    assert_eq!(verdict(text, &[&[1, 0, 0]], &[]), "in state 0, an effect or a static law is contradicted");
    assert_eq!(verdict(text, &[&[0, 0, 0]], &[]), "in state 0, the goal does not hold");
}

#[test]
fn in_al() {
    let text = "fluent p. defined d. action set. set causes p. d if p. impossible set if d.";
    assert_eq!(verdict(text, &[&[0, 0], &[1, 1]], &[0]), "valid");
    assert_eq!(verdict(text, &[&[1, 1], &[1, 1]], &[0]), "in state 0, the next action is impossible");
    let observed = format!("{text} initially d.");
    assert_eq!(verdict(&observed, &[&[1, 1]], &[]), "valid");
    assert_eq!(verdict(&observed, &[&[0, 1]], &[]), "in state 0, a fluent has its value without a cause");
    assert_eq!(verdict(&observed, &[&[0, 0]], &[]), "in state 0, an effect or a static law is contradicted");
}

#[test]
fn in_bmv() {
    let text = "fluent(x, 0, 5). fluent(y, 0, 5). action(raise). executable(raise, []). causes(raise, x gt x^(-1), []).
                always(x neq 3). plan_cost(plan lt 2). initially(x + y eq 0). goal(x gt 0).";
    assert_eq!(verdict(text, &[&[0, 0], &[4, 0]], &[0]), "valid");
    assert_eq!(verdict(text, &[&[0, 0], &[4, 1]], &[0]), "in state 1, a fluent changed without being released");
    assert_eq!(verdict(text, &[&[0, 0], &[3, 0]], &[0]), "in state 1, a constraint does not hold");
    assert_eq!(verdict(text, &[&[0, 0], &[6, 0]], &[0]), "in state 1, a fluent has no value from its domain");
    assert_eq!(
        verdict(text, &[&[0, 0], &[1, 0], &[2, 0]], &[0, 0]),
        "in state 2, the cost of the plan is out of bounds"
    );
}
