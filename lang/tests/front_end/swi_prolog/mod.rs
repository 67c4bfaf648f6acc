//! Helper code gives what SWI-Prolog gives, in the body of a law and in an agent.

use std::io::Write;
use std::process::Stdio;

use actlang_lang::languages::flux::Query;
use actlang_lang::{Budget, Program};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::{analyse, theory, with_stack};

/// Writes a line for each goal.
const REPORT: &str = "forall(result(_, Text), writeln(Text))";

fn program(goals: &[String]) -> String {
    let cases = goals.iter().enumerate().map(|(number, goal)| format!("case({number}, X) :- {goal} .\n"));
    let last = goals.len() - 1;
    format!("{}\nnumbered(N) :- between(0, {last}, N).\n{}", include_str!("helpers.pl"), cases.format(""))
}

#[allow(clippy::disallowed_types, reason = "the ban on I/O is for the crate, not its tests")]
fn in_swi_prolog(goals: &[String]) -> Vec<String> {
    let streams = "forall(member(S, [user_input, user_output]), set_stream(S, encoding(utf8)))";
    let goal = format!("{streams}, prompt(_, ''), load_files(goals, [stream(user_input)]), {REPORT}");
    let mut child = std::process::Command::new("swipl")
        .args(["-q", "-f", "none", "--on-error=status", "-g", &goal, "-t", "halt"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("swipl is on PATH; scripts/test installs it");
    write!(child.stdin.take().unwrap(), ":- style_check(-singleton).\n{}", program(goals)).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
}

fn in_a_law(goals: &[String]) -> Vec<String> {
    let analysis = analyse(&format!("{}action(gives(N, Text)) :- result(N, Text).", program(goals)));
    assert_eq!(analysis.diagnostics.iter().find(|diagnostic| diagnostic.is_error()), None);
    let terms = &theory(&analysis).terms;
    let text = |action| terms.view(terms.view(action).unwrap().1[1]).unwrap().0.to_owned();
    theory(&analysis).actions.iter().map(|action| text(action.term)).collect()
}

fn in_an_agent(goals: &[String]) -> Vec<String> {
    with_stack(|| {
        let program = Program::from_text("test.act", &format!("% language: flux\n{}", program(goals)));
        let queries = [Query::parse(REPORT).unwrap()];
        let budget = Budget::of_steps(50_000_000);
        let run = Query::run_all(&queries, &program, &budget).next().unwrap();
        assert!(run.result.is_ok() && run.undefined.is_empty(), "{:?} {:?}", run.result, run.undefined);
        run.output.lines().map(str::to_owned).collect()
    })
}

fn assert_same(goals: &[String], expected: &[String], found: &[String]) {
    let all = goals.iter().zip_eq(expected).zip_eq(found).filter(|((_, expected), found)| expected != found);
    let differences =
        all.map(|((goal, expected), found)| format!("{goal}\n  swipl:   {expected}\n  actlang: {found}\n"));
    let differences = differences.collect::<String>();
    assert!(differences.is_empty(), "{differences}");
}

#[test]
fn goals_have_the_same_solutions() {
    let lines = include_str!("goals.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('%'));
    let goals = lines.map(str::to_owned).collect_vec();
    let expected = in_swi_prolog(&goals);
    assert_same(&goals, &expected, &in_a_law(&goals));
    assert_same(&goals, &expected, &in_an_agent(&goals));
}

/// Operands and the operators of SWI-Prolog, with no parentheses to say what belongs together.
fn operator_chains() -> Vec<String> {
    let infix = r"; -> *-> , := = \= == \== @< @> @=< @>= =.. is =@= \=@= =:= =\= < > =< >= : + - /\ \/ * / // mod rem div
        xor << >> ** ^";
    let infix = prop::sample::select(infix.split_whitespace().collect_vec());
    let operand = prop::sample::select(&["a", "1", "-1", "f(x)", "[b]", "- c", "+ d", r"\ e", r"\+ g", "- 2", "-(3)"]);
    let chain = (operand.clone(), prop::collection::vec((infix, operand), 2..4)).prop_map(|(first, rest)| {
        rest.into_iter().fold(first.to_owned(), |chain, (operator, operand)| format!("{chain} {operator} {operand}"))
    });
    prop::collection::vec(chain, 1_500).new_tree(&mut TestRunner::deterministic()).unwrap().current()
}

#[test]
fn operators_have_the_same_priorities() {
    let chains = operator_chains();
    let reading = |chain: &String| format!("term_to_atom(X, '{}')", chain.replace('\\', r"\\"));
    let readings = in_swi_prolog(&chains.iter().map(reading).collect_vec());
    let (chains, expected): (Vec<_>, Vec<_>) =
        chains.iter().zip_eq(readings).filter(|(_, reading)| reading != "`syntax_error`").unzip();
    assert!(chains.len() > 500, "only {} can be read", chains.len());
    // The grammar does not know the atom `?`, so with it a statement is read by the table of operators.
    for start in ["true", "atom(?)"] {
        let goals = chains.iter().map(|chain| format!("{start}, X = ({chain})")).collect_vec();
        assert_same(&goals, &expected, &in_an_agent(&goals));
    }
    let written = chains.iter().map(|chain| format!("term_to_atom(({chain}), A), term_to_atom(X, A)")).collect_vec();
    assert_same(&written, &expected, &in_an_agent(&written));
}
