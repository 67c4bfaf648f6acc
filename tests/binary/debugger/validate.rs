//! `actlang validate`.

use serde_json::json;

use super::{COIN, broken, debug};
use crate::example;

const VALIDATE: &str = "validate domain --plan steps";

#[test]
fn what_plan_printed_validates_as_it_is() {
    let open = broken("bmv/rover.act", "initially(charge eq 3).", "");
    let done = broken("bmv/rover.act", "goal(km eq 6)", "goal(km eq 0)");
    for domain in ["b/river.act", "b/hanoi.act", "bmv/barrels.act", "defaults/airport.act"]
        .map(example)
        .into_iter()
        .chain([open, done])
    {
        for options in ["", "--json", "--limit 3"] {
            let printed = debug(&format!("plan domain {options}"), &domain, "").output;
            assert_eq!(debug(&format!("{VALIDATE} --json"), &domain, &printed).json()["valid"], true, "{printed}");
        }
    }
}

#[test]
fn a_plan_may_be_written_in_several_ways() {
    for steps in [
        "move(c, table)\nmove(b, c)\nmove(a, b)",
        "\u{feff}% Sussman\r\n1. move(c,table).\r\n\r\n2: move( b , c ) % then\r\n3. move(a,b),\r\n",
        r#"{"steps": [{"move(c,table)": true}, {"move(b, c)": true, "move(a,c)": false}, {"move(a,b)": true}]}"#,
    ] {
        let result = debug(&format!("{VALIDATE} --json"), &example("b/blocks.act"), steps).json();
        assert_eq!((&result["valid"], &result["always"]), (&json!(true), &json!(true)), "{steps}");
    }
}

#[test]
fn a_failure_names_the_step_the_cause_and_the_state() {
    let clashing = example("b/blocks.act")
        + "caused([on(c, b)], neg(on(a, table))).\ncaused([neg(on(a, b))], neg(on(a, c))).\ncaused([on(c, b), on(b, table)], neg(on(c, b))).";
    let transcripts = [
        (example("b/blocks.act"), "move(c, table)\nmove(b, c)\nmove(c, a)"),
        (example("b/blocks.act"), "move(c, table)\nmove(b, c)"),
        (clashing, "move(c, b)"),
        (example("bmv/rover.act"), "drive\ndrive\ndrive\nsunbathe\ndrive"),
        (COIN.to_owned(), "toss\ncollect"),
    ];
    insta::assert_snapshot!(
        transcripts.map(|(domain, steps)| debug(VALIDATE, &domain, steps).transcript()).join("\n\n")
    );
}

#[test]
fn only_a_step_that_cannot_be_done_has_a_number() {
    let verdict = |steps| {
        let result = debug(&format!("{VALIDATE} --json"), COIN, steps).json();
        json!([result["valid"], result["step"], result["always"]])
    };
    assert_eq!(verdict("collect"), json!([false, 1, null]));
    assert_eq!(verdict("toss"), json!([false, null, null]));
    assert_eq!(verdict("toss\ncollect"), json!([true, null, false]));
}

#[test]
fn a_lucky_start_is_found_among_very_many() {
    let domain = "fluent(on(N)) :- between(1, 16, N).\naction(go).\nexecutable(go, [on(1), neg(on(2)), on(15), neg(on(16))]).\ngoal(on(8)).";
    let result = debug(&format!("{VALIDATE} --json"), domain, "go\ngo").json();
    assert_eq!((&result["valid"], &result["always"]), (&json!(true), &json!(false)));
}

#[test]
fn a_garbled_plan_gets_a_located_error() {
    for (steps, line, column, words) in [
        ("toss\ncollect(", 2, 8, "not closed"),
        ("toss)", 1, 5, "closes nothing"),
        ("toss\n  colect", 2, 3, "did you mean `collect`?"),
        ("toss, collect", 1, 7, "exactly one action"),
        ("toss,,collect", 1, 6, "missing"),
        ("Shortest plan: 2 steps\n  1. toss\n  é\n", 3, 3, "not an action"),
        ("{\"steps\": [\n{\"toss\": tru}]}", 2, 13, "not JSON"),
        ("{\"steps\": [{\"toss\": true},\n {\"tos\": true}]}", 2, 3, "not an action"),
        ("{\"steps\": 3}", 1, 2, "a list of objects"),
        ("{\"outcome\": \"unsolvable\"}", 1, 2, "has no plan"),
    ] {
        let result = debug(&format!("{VALIDATE} --json"), COIN, steps).json();
        let error = result["diagnostics"].as_array().unwrap().last().unwrap();
        assert_eq!(
            json!([error["code"], error["file"], error["line"], error["column"]]),
            json!(["invalid-plan", "steps", line, column]),
            "{steps}"
        );
        assert!(error["message"].as_str().unwrap().contains(words), "{error}");
    }
}

#[test]
fn what_plan_prints_is_read_back_whatever_the_names() {
    let text = r"fluent(f). fluent(g). fluent(h). action('it''s'). action({a, b}). action(go((-a)^b)). action(taxi).
executable(A, []) :- action(A).
causes('it''s', f, []). causes({a, b}, g, [f]). causes(go((-a)^b), h, [g]). causes(taxi, h, []).
initially(neg(F)) :- fluent(F).
prefer(A, taxi) :- action(A), A \= taxi.
max_length(3).
goal(h).";
    for name in ["my trip.act", "2.act", "2. trip.act"] {
        let folder = crate::Folder::new(&[(name, text)]);
        let run = |arguments: &[&str]| {
            let mut command = std::process::Command::new(crate::ACTLANG);
            String::from_utf8(command.args(arguments).arg(name).current_dir(folder.path("")).output().unwrap().stdout)
                .unwrap()
        };
        let printed = run(&["plan"]);
        assert!(printed.contains("rules out") && printed.contains("{a,b}"), "{printed}");
        folder.write("steps", &printed);
        assert!(run(&["validate", "--json", "--plan", "steps"]).contains(r#""valid":true"#), "{printed}");
    }
}

#[test]
fn an_action_that_is_said_to_be_false_is_false() {
    let outcome =
        |domain, steps| super::debug("validate domain --plan steps --json", domain, steps).json()["outcome"].clone();
    let functional = "fluent lamp : boolean = false. action switch : boolean. lamp' = switch. goal lamp.";
    assert_eq!(outcome(functional, "switch\nswitch = false"), "invalid-plan");
    assert_eq!(outcome(functional, "switch = false\nswitch"), "valid");
    let causal = ":- constants p :: inertialFluent; a :: exogenousAction.\na causes p.\n:- query 0: -p; maxstep: p.";
    assert_eq!(outcome(causal, "a\na = false"), "valid");
    let hidden = format!("{causal}\n:- hide a.");
    for (domain, steps) in [
        (functional, "switch, switch = false"),
        (causal, "a, a = false"),
        (causal, "a\nb = false"),
        (&hidden, "a = false"),
    ] {
        assert_eq!(outcome(domain, steps), "invalid-input", "{steps}");
    }
}
