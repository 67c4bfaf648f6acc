//! How an encoding relates to what the solver gets: what the manual and the encodings' first lines claim.

use itertools::Itertools;

use crate::cli::run;
use crate::example;

fn translation(name: &str, options: &str) -> String {
    let run = run(&format!("translate - {options}"), &example(name));
    assert_eq!(run.status, 0, "{}", run.errors);
    run.output
}

#[cfg(unix)]
#[test]
fn z3_gets_the_declarations_and_assertions_of_the_smt() {
    use std::os::unix::fs::PermissionsExt;

    let statements = |script: &str| {
        let is_statement =
            |line: &&str| ["(set-logic", "(declare", "(define", "(assert"].iter().any(|start| line.starts_with(start));
        script.split("(check-sat)").next().unwrap().lines().filter(is_statement).map(str::to_owned).collect_vec()
    };
    for (name, command, length) in [
        ("b/barrels.act", "plan", "--length 1"),
        ("bmv/rover.act", "plan", "--length 2"),
        ("defaults/building.act", "plan", "--length 3"),
        ("cplus/river.cp", "plan", "--length 2"),
        ("cplus/spacecraft.cp", "plan", "--length 2"),
        ("aspmt/cooling.aspmt", "models", ""),
    ] {
        let folder = crate::Folder::new(&[]);
        let recorder = folder.path("recorder");
        let record = folder.path("record");
        // It records a line before Z3 can answer it.
        let script = format!(
            "#!/bin/sh\nwhile IFS= read -r line; do printf '%s\\n' \"$line\" >> '{}'; printf '%s\\n' \"$line\"; done | '{}' \"$@\"\n",
            record.display(),
            crate::z3()
        );
        folder.write("recorder", script);
        std::fs::set_permissions(&recorder, std::fs::Permissions::from_mode(0o755)).unwrap();
        let solved = run(&format!("{command} - {length} --engine smt --z3 {}", recorder.display()), &example(name));
        assert!(solved.status <= 1, "{}", solved.transcript());
        let shown = translation(name, &format!("--to smt {length}"));
        assert!(shown.contains("that actlang's engine `smt` gives Z3") && statements(&shown).len() > 5);
        assert!(statements(&std::fs::read_to_string(record).unwrap()) == statements(&shown), "{name}");
    }
}

/// The rules of a program, apart from how it names the time and says which times there are.
fn rules(program: &str) -> Vec<String> {
    let sets_times =
        |line: &str| ["%", "#", "time(", "step(", "1 { query("].iter().any(|start| line.starts_with(start));
    let timeless = |line: &str| {
        let words = line.split_inclusive(|character: char| !character.is_alphanumeric() && character != '_');
        let renamed = words.map(|word| match word.trim_end_matches(|last: char| !last.is_alphanumeric()) {
            time @ ("t" | "_t") => word.replacen(time, "T", 1),
            _ => word.to_owned(),
        });
        let guards = ["step(T)", "time(T)"].into_iter();
        guards.fold(renamed.collect::<String>(), |rule, guard| {
            rule.replace(&format!(" :- {guard}."), ".")
                .replace(&format!("{guard}, "), "")
                .replace(&format!(", {guard}"), "")
        })
    };
    program.lines().filter(|line| !line.is_empty() && !sets_times(line)).map(timeless).sorted().collect()
}

#[test]
fn the_bounded_asp_has_the_rules_that_the_engine_solves_step_by_step() {
    for name in ["b/blocks.act", "b/hanoi.act", "bmv/rover.act", "defaults/building.act", "functional/hanoi.act"] {
        let [bounded, incremental, exact] =
            ["", "--incremental", "--length 3"].map(|option| translation(name, &format!("--to asp {option}")));
        assert!(bounded.contains("has no\n% bound unless you give one"), "{name}");
        assert!(
            incremental.contains("engine `asp` solves for a shortest plan") && exact.contains("solves for this length")
        );
        assert!(rules(&bounded).len() > 10);
        assert_eq!(rules(&bounded), rules(&incremental), "{name}");
        assert_eq!(rules(&bounded), rules(&exact), "{name}");
    }
}

#[test]
fn the_engine_goes_past_the_bound_of_the_preview() {
    let counter = "fluent(n, 0, 31). action(up). executable(up, []). causes(up, n eq n^(-1) + 1, []).
        initially(n eq 0). goal(n eq 31).";
    assert!(run("translate - --to asp", counter).output.contains("#const max_length = 30."));
    assert_eq!(crate::cli::json("plan - --engine asp", counter)["length"], 31);
}

#[test]
fn an_encoding_says_what_the_engines_do_otherwise() {
    for (name, target, words) in [
        ("cplus/river.cp", "asp", "engine `asp` does not read this text"),
        ("defaults/airport.act", "asp", "The preferences between plans are not in it"),
        ("defaults/airport.act", "smt", "The preferences between plans are not in it"),
        ("b/hanoi.act", "clpfd", "No engine of actlang reads this"),
        ("b/hanoi.act", "pddl", "no engine of actlang reads it"),
    ] {
        assert!(
            translation(name, &format!("--to {target}")).lines().take(6).any(|line| line.contains(words)),
            "{name}"
        );
    }
}
