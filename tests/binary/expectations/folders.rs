//! Which files `actlang test` runs, and what it writes.

use super::{FERRY, example, tests, verdicts};
use crate::{ENDLESS, Folder};

const SPECIFICATION: &str = "%! expect plan of 7 steps\n%! never on(c1), on(c2)\n";

fn files(result: &serde_json::Value, field: &str) -> Vec<String> {
    tests(result).iter().map(|test| test[field].as_str().unwrap().replace('\\', "/")).collect()
}

#[test]
fn verdicts_for_people() {
    let claims = "%! with ferry.act\n%! expect plan of 7 steps\n%! never on(c1), ferry(right)\n%! expect plan of\n";
    let folder = Folder::new(&[("ferry.act", FERRY), ("ferry.test", claims)]);
    insta::assert_snapshot!(folder.run("test . --engine search").transcript());
}

#[test]
fn each_file_is_a_program_and_only_its_own_expectations_count() {
    let folder = Folder::new(&[
        ("ferry.act", &format!("{FERRY}%! expect plan\n")),
        ("deep/er/no-extension", "\u{feff}%! with ../../ferry.act\r\n%! expect no plan\r\ngoal on(c1).\r\n"),
        ("notes.md", "Nothing here is 100%! true.\n"),
        (".hidden/ferry.act", "%! expect plan\n"),
    ]);
    folder.write("picture.png", b"\x89PNG\0\0%!");
    let result = folder.run("test . ferry.act --json").json();
    assert_eq!(files(&result, "file"), ["deep/er/no-extension", "ferry.act"]);
    assert_eq!(result["outcome"], "passed");
}

#[test]
fn no_file_stops_the_rest() {
    let folder = Folder::new(&[
        ("a/endless.act", &format!("{ENDLESS}%! expect no plan\n")),
        ("b/wrong.act", &format!("{FERRY}%! expect no plan\n")),
        ("c/broken.act", "fluent(lit.\n%! expect no plan\n"),
        ("d/right.act", &format!("{FERRY}%! expect plan\n")),
    ]);
    let run = |paths: &str| folder.run(&format!("test {paths} --json --timeout 3 --engine search")).json();
    let result = run(". absent");
    assert_eq!(verdicts(&result), ["undecided", "failed", "undecided", "passed"]);
    assert_eq!(result["outcome"], "invalid-input");
    assert!(tests(&result)[2]["message"].as_str().unwrap().starts_with("broken.act:1: "), "{result}");
    assert_eq!(result["diagnostics"].as_array().unwrap().last().unwrap()["code"], "unreadable-file");
    assert_eq!(run("a b")["outcome"], "failed");
    assert_eq!(run("a d")["outcome"], "timeout");
}

#[test]
fn finding_no_expectation_is_no_success() {
    let result = Folder::new(&[("ferry.act", FERRY)]).run("test . --json").json();
    assert_eq!((&result["outcome"], verdicts(&result).len()), (&"invalid-input".into(), 0));
}

#[test]
fn a_folder_of_domains_is_marked_against_one_file() {
    let folder = Folder::new(&[
        ("class/specification.act", SPECIFICATION),
        ("class/ann.act", &format!("{FERRY}%! expect no plan\n")),
        ("class/bob.txt", &FERRY.replace(", ferry(B), empty.", ", ferry(B).")),
        ("class/cy/laws.act", &FERRY.replace("goal", "% goal")),
        ("class/cy/problem.act", "%! with laws.act\ngoal at(c1, right), at(c2, right).\n"),
        ("class/cy/try.plan", "sail(right)\n"),
        ("class/di.act", "fluent on(C) :- car(C\n"),
    ]);
    let result = folder.run("test class --expectations class/specification.act --json").json();
    let domains = ["class/ann.act", "class/bob.txt", "class/cy/problem.act", "class/di.act"];
    assert_eq!(files(&result, "domain"), domains.map(|domain| [domain; 2]).concat());
    let expected = ["passed", "failed", "passed", "undecided"];
    assert_eq!(verdicts(&result), expected.map(|verdict| [verdict; 2]).concat());
}

#[test]
fn pddl_domains_are_marked_against_a_problem_and_problems_against_bare_expectations() {
    let (domain, problem) = (example("pddl/towers.pddl"), example("pddl/towers-sussman.pddl"));
    let claim = ";! never (and (holding ?x) (hand-empty))\n";
    let folder = Folder::new(&[
        ("domains/ann.pddl", &domain),
        ("domains/bob.pddl", &domain.replace(" (not (hand-empty))", "")),
        ("problem.pddl", &format!("{problem}{claim}")),
        ("pairs/domain.pddl", &domain),
        ("pairs/problem.pddl", &problem),
        ("claims.pddl", claim),
    ]);
    assert_eq!(verdicts(&folder.run("test domains --expectations problem.pddl --json").json()), ["passed", "failed"]);
    assert_eq!(verdicts(&folder.run("test pairs --expectations claims.pddl --json").json()), ["passed"]);
}

#[test]
fn the_junit_report_keeps_names_as_text() {
    let claims = "%! expect plan\n%! never 'a<b>&\"\u{1}]]>'\n%! expect plan of\n";
    let domain = format!("fluent 'a<b>&\"\u{1}]]>'.\ninitially 'a<b>&\"\u{1}]]>'.\ngoal 'a<b>&\"\u{1}]]>'.\n{claims}");
    let folder = Folder::new(&[("R&D's.act", &domain)]);
    assert_eq!(folder.run("test . absent --engine search --junit report.xml").status, 2);
    let report = std::fs::read_to_string(folder.path("report.xml")).unwrap();
    let timeless: Vec<_> = report
        .split(" time=\"")
        .map(|part| part.trim_start_matches(|next: char| next.is_numeric() || next == '.'))
        .collect();
    insta::assert_snapshot!(timeless.join(" time=\""));
}

#[test]
fn the_junit_report_does_not_replace_a_tested_file() {
    let text = format!("{FERRY}%! expect plan\n");
    let folder = Folder::new(&[("ferry.act", &text)]);
    assert_eq!(folder.run("test . --junit ferry.act").status, 2);
    assert_eq!(std::fs::read_to_string(folder.path("ferry.act")).unwrap(), text);
}

#[test]
fn a_warning_is_printed_though_all_pass() {
    let text = FERRY.replace("causes on(C),", "causes onn(C),") + "%! never on(c1), on(c2)\n";
    let run = Folder::new(&[("typo.act", &text)]).run("test typo.act");
    assert!(run.status == 0 && run.errors.contains("onn"), "{}", run.transcript());
}

#[test]
fn a_domain_that_another_file_only_names_is_marked_too() {
    let files = [("class/bob.act", FERRY), ("class/dee.act", "%! with bob.act\n"), ("marking.act", "%! expect plan\n")];
    let output = Folder::new(&files).run("test class --expectations marking.act").output;
    assert!(
        output.starts_with("class/bob.act\n") && output.contains("class/dee.act, with class/bob.act\n"),
        "{output}"
    );
}
