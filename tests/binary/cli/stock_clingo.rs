//! What `translate --to asp` prints runs in clingo 5.8 with the planner's answers.

use std::process::Command;

use serde_json::Value;

use super::{json, run};
use crate::{Folder, example};

/// Names that clingo would take for one another, or for its own.
const AWKWARD_NAMES: &str = r#"fluent(F) :- member(F, [on(a_b, c), on(a, b_c), 'On Top', t, max_length, not, f([1]), f("%* \"x\\"), a-b, f(-1), f(3000000000)]).
action(set(F)) :- member(F, [t, not, 'On Top']).
executable(A, []) :- action(A).
causes(set(F), F, []) :- action(set(F)).
initially(neg(F)) :- fluent(F).
goal(F) :- action(set(F))."#;

const SIGNS: &str = "fluent(x, -7, 7). fluent(y, -2, 2). action(a). executable(a, []).
causes(a, x / y + x mod y eq x^(-1) - 3, []).
initially(x eq 1). initially(y eq 0). goal(x neq 1).";

/// clingo's report on all the answer sets of a program, or on all its optimal ones.
pub fn clingo(program: &str) -> Value {
    let folder = Folder::new(&[("program.lp", program)]);
    let python = std::env::var("ACTLANG_TEST_PYTHON").unwrap_or("python3".into());
    let arguments = ["-m", "clingo", "--models=0", "--opt-mode=optN", "--outf=2"];
    let output = Command::new(python).args(arguments).arg(folder.path("program.lp")).output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        !errors.contains("error") && !errors.contains("No module"),
        "scripts/test installs clingo. It said: {errors}"
    );
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn answer_sets_are_the_plans() {
    let texts = ["b/blocks.act", "b/river.act", "b/hanoi.act", "bmv/rover.act"].map(example);
    for text in texts.iter().map(String::as_str).chain([AWKWARD_NAMES, SIGNS]) {
        let shortest = json("plan - --all --engine search", text);
        let length = shortest["length"].as_u64().unwrap();
        let count = shortest["plans"].as_array().unwrap().len();
        assert_eq!(json("plan - --all --engine asp", text)["plans"].as_array().unwrap().len(), count);
        let models =
            |options: String| clingo(&run(&format!("translate - --to asp {options}"), text).output)["Models"].clone();
        assert_eq!(models(format!("--length {length}"))["Number"], count, "{text}");
        assert_eq!(models(format!("--length {}", length - 1))["Number"], 0, "{text}");
        let optimal = models(format!("--max-length {}", length + 1));
        assert_eq!((&optimal["Optimal"], &optimal["Costs"][0]), (&count.into(), &length.into()), "{text}");
    }
}

#[test]
fn encodings_are_readable() {
    let lamp = "fluent(lit). fluent(warm).\naction(press).\nexecutable(press, []).\ncauses(press, lit, [neg(lit)]).\ncauses(press, neg(lit), [lit]).\ninitially(neg(F)) :- fluent(F).\ngoal(lit).\n";
    insta::assert_snapshot!("optimised", run("translate - --to asp", lamp).output);
    insta::assert_snapshot!(
        "general",
        run("translate - --to asp --incremental", &format!("{lamp}caused([lit], warm).")).output
    );
    insta::assert_snapshot!("multivalued", run("translate examples/bmv/rover.act --to asp --length 7", "").output);
}
