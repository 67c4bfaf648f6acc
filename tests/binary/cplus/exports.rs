//! What `translate` prints runs unchanged in Z3, cvc5, SWI-Prolog and clingo, with the planner's answers.

use std::process::Command;

use crate::cli::{json, run};
use crate::{Folder, example, z3};

const SWITCHES: &str = "fluent(F) :- member(F, [on(1), 'a|b\\\\', 'é;\"', and, bright]). non_inertial(bright).
action(flip(F)) :- fluent(F), F \\= bright. action(and).
executable(A, []) :- action(A).
causes(flip(F), F, [neg(F)]) :- action(flip(F)).
causes(flip(F), neg(F), [F]) :- action(flip(F)).
caused(['a|b\\\\', and], bright).
initially(neg(F)) :- action(flip(F)).
goal(bright).";

const SIGNS: &str = "fluent(x, -7, 7). fluent(y, {-2, 0, 2}). action(a). action(b).
executable(a, []). executable(b, [x^(-1) gt 0]). action_cost(a, 2). plan_cost(plan leq 3).
causes(a, x / y + x mod y eq x^(-1) - 3, []).
causes(b, x eq abs(x^(-2) - 4) + rei(y^(-1) lt 0), []).
initially(x eq 1). initially(y eq 0). goal(x neq 1).";

const CYCLE: &str = "fluent(p). fluent(q). action(a). executable(a, []). caused([p], q). caused([q], p).
initially(neg(p)). initially(neg(q)). goal(p).";

/// What a tool prints, for a translation given as its last argument.
fn tool(command: &[&str], options: &str, text: &str) -> String {
    let translation = run(&format!("translate - {options}"), text);
    assert_eq!(translation.status, 0, "{}", translation.errors);
    let folder = Folder::new(&[("program.pl", &translation.output)]);
    let output = Command::new(command[0]).args(&command[1..]).arg(folder.path("program.pl")).output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr).to_lowercase();
    assert!(!errors.contains("error") && !errors.contains("warning"), "{errors}");
    String::from_utf8(output.stdout).unwrap()
}

fn count(length: u32, engine: &str, text: &str) -> usize {
    json(&format!("plan - --all --length {length} --engine {engine}"), text)["plans"].as_array().map_or(0, Vec::len)
}

/// A theory of each language that has SMT, with the length of its shortest plans.
fn shortest_plans() -> Vec<(String, u32)> {
    let one_action =
        "fluent('.p'). action(a). executable(a, []). causes(a, '.p', []). initially(neg('.p')). goal('.p').";
    let one_value = ":- constants c :: inertialFluent(1..1); n :: additiveFluent(0..1); a :: exogenousAction.
        a increments n by 1. :- query 0: n = 0; maxstep: n = c.";
    let ring = ":- constants p, q :: sdFluent; on :: inertialFluent; a :: exogenousAction.
        {~p}. {~q}. p if q. q if p | on. a causes on. :- query 0: ~on; maxstep: p.";
    let written = [(ring, 1), (SWITCHES, 2), (SIGNS, 1), (one_action, 1), (one_value, 1)]
        .map(|(text, length)| (text.into(), length));
    let examples = [
        ("b/blocks.act", 3),
        ("defaults/building.act", 3),
        ("cplus/river.cp", 7),
        ("cplus/tank.cp", 2),
        ("bc/raft.bcp", 5),
    ];
    written.into_iter().chain(examples.map(|(name, length)| (example(name), length))).collect()
}

fn decides_the_smt(solver: &[&str]) {
    let answer = |length: u32, text: &str| tool(solver, &format!("--to smt --length {length}"), text);
    let spacecraft = example("cplus/spacecraft.cp");
    for (text, length) in shortest_plans() {
        let found = answer(length, &text);
        assert!(found.starts_with("sat\n") && !found.contains("(error"), "{found}\n{text}");
        assert!(answer(length - 1, &text).starts_with("unsat\n"), "{text}");
    }
    assert!(answer(1, CYCLE).starts_with("unsat\n"));
    assert!(answer(3, &spacecraft).starts_with("sat\n"));
    assert!(answer(0, &example("aspmt/cooling.aspmt")).starts_with("sat\n"));
}

#[test]
fn z3_runs_the_smt() {
    decides_the_smt(&[&z3(), "-smt2"]);
    let car = |length: u32| tool(&[&z3(), "-smt2"], &format!("--to smt --length {length}"), &example("cplus/car.cp"));
    assert!(car(3).starts_with("sat\n") && car(2).starts_with("unsat\n"));
}

#[test]
fn cvc5_runs_the_smt_as_standard_smt_lib() {
    decides_the_smt(&["cvc5", "--lang=smt2", "--strict-parsing"]);
    // Not every build of cvc5 finds irrational numbers.
    let parsed =
        tool(&["cvc5", "--lang=smt2", "--strict-parsing", "--parse-only"], "--to smt", &example("cplus/car.cp"));
    assert_eq!(parsed, "");
}

#[test]
fn z3_lists_every_plan() {
    let text = "fluent p, q, r, s, t. action a, b, c.
        a causes t. a causes p. b causes -r. b causes -p if q. c causes -t. c causes p if s.
        r if -t. -q if r, s. -q if q. p if t, q.
        a executable_if -t. a executable_if true. b executable_if true. c executable_if -t.
        initially t, -q, -s, -r, p. goal -q, t.";
    assert_eq!([count(3, "search", text), count(3, "smt", text)], [8, 8]);
}

#[test]
fn swi_prolog_runs_the_clpfd() {
    for text in [SWITCHES, SIGNS] {
        let goal = "findall(A-S, plan(2, A, S), All), length(All, N), print(N), halt";
        let expected = count(2, "search", text);
        assert!(expected > 1);
        assert_eq!(tool(&["swipl", "-g", goal], "--to clpfd", text), expected.to_string());
        assert_eq!(count(2, "smt", text), expected);
    }
    assert!(tool(&["swipl"], "--to clpfd", SWITCHES).starts_with("plan of length 2\nflip("));
    assert_eq!(tool(&["swipl"], "--to clpfd --length 1", SWITCHES), "no plan\n");
}

#[test]
fn clpfd_refuses_laws_that_are_not_tight() {
    let refusal = run("translate - --to clpfd", CYCLE);
    assert!(refusal.status == 2 && refusal.errors.contains("depends on itself"), "{}", refusal.transcript());
}

#[test]
fn clingo_runs_the_asp() {
    let python = std::env::var("ACTLANG_TEST_PYTHON").unwrap_or("python3".into());
    let awkward = ":- sorts s. :- objects 'not', Big, 'a \"b', 3000000000 :: s. :- variables X :: s.
        :- constants At :: inertialFluent(s); go(s) :: exogenousAction; p, q :: simpleFluent.
        go(X) causes At = X. default -p, -q. caused p if q <-> At = Big. caused q if p. :- query 0: At = Big; maxstep: q.";
    for (text, length) in [
        (&*example("cplus/river.cp"), 8),
        (&example("cplus/lift.cp"), 3),
        (awkward, 2),
        (&example("bc/raft.bcp"), 5),
        (&format!("% language: bc\n{}", example("bc/pipes.bc")), 3),
    ] {
        let report =
            tool(&[&python, "-m", "clingo", "--models=0", "--outf=2"], &format!("--to asp --length {length}"), text);
        let expected = count(length, "asp", text);
        assert!(expected > 1);
        assert_eq!(serde_json::from_str::<serde_json::Value>(&report).unwrap()["Models"]["Number"], expected);
    }
}
