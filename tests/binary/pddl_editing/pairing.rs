//! A problem finds its domain by name.

use std::process::Command;

use serde_json::{Value, json};

use super::{DOMAIN, PROBLEM, each, mark};
use crate::lsp::Editor;
use crate::{ACTLANG, Folder, eventually};

/// Its syntax error shows that it has been read.
fn broken_domain() -> String {
    DOMAIN.replace("(:constants depot", "(:constants depot,")
}

/// The diagnostics with this code.
fn check(folder: &Folder, arguments: &str, code: &str) -> Value {
    let mut command = Command::new(ACTLANG);
    let output = command.current_dir(folder.path("a")).args(["check", "--json"]).args(arguments.split(' ')).output();
    let mut answer: Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
    answer["diagnostics"].as_array_mut().unwrap().retain(|diagnostic| diagnostic["code"] == code);
    answer["diagnostics"].take()
}

#[test]
fn the_command_line_takes_the_likeliest_domain() {
    for (problem, domains, taken) in [
        ("p.pddl", &["a/post.pddl", "domain.pddl"][..], "post.pddl"),
        ("p.pddl", &["post.pddl"], "../post.pddl"),
        ("p.pddl", &["a/better.pddl", "a/domain.pddl"], "domain.pddl"),
        ("p02-big.pddl", &["a/domain.pddl", "a/p01-domain.pddl", "a/p02-domain.pddl"], "p02-domain.pddl"),
        ("p10.pddl", &["a/domain_p1.pddl", "a/domain_p10.pddl"], "domain_p10.pddl"),
    ] {
        let folder = Folder::new(&[(&format!("a/{problem}"), PROBLEM), ("a/else.pddl", "(define (domain else),)")]);
        domains.iter().for_each(|name| folder.write(name, broken_domain()));
        assert_eq!(each(&check(&folder, problem, "syntax"), "file"), [taken]);
    }
}

#[test]
fn a_choice_among_several_is_told_unless_the_domain_is_given() {
    let folder = Folder::new(&[("a/p.pddl", PROBLEM), ("a/domain.pddl", DOMAIN), ("a/old.pddl", DOMAIN)]);
    let notes = check(&folder, "p.pddl", "several-domains");
    let message = "several files define the domain `post`; `domain.pddl` is taken; it is also in `old.pddl`";
    assert_eq!([each(&notes, "message"), each(&notes, "severity")], [[message], ["information"]]);
    assert_eq!(check(&folder, "p.pddl old.pddl", "several-domains"), json!([]));
    assert_eq!(check(&folder, "old.pddl p.pddl", "several-domains"), json!([]));
}

#[test]
fn several_problems_are_checked_one_by_one_and_their_domain_once() {
    let broken_problem = PROBLEM.replace("york - town", "york, - town");
    let folder = Folder::new(&[("a/d.pddl", &broken_domain()), ("a/p.pddl", PROBLEM), ("a/q.pddl", &broken_problem)]);
    for arguments in ["d.pddl p.pddl q.pddl", "p.pddl q.pddl"] {
        assert_eq!(each(&check(&folder, arguments, "syntax"), "file"), ["d.pddl", "q.pddl"]);
    }
    folder.write("a/d.pddl", DOMAIN);
    folder.write("a/q.pddl", PROBLEM);
    let output =
        Command::new(ACTLANG).current_dir(folder.path("a")).args(["check", "p.pddl", "d.pddl", "q.pddl"]).output();
    assert_eq!(String::from_utf8(output.unwrap().stdout).unwrap(), "No problems found.\n");
}

/// Waits until the name of the domain in `a/p.pddl` leads to this file, or to none.
fn pairs_with(editor: &mut Editor, at: &Value, domain: Option<&str>) {
    let uri = json!(domain.map(|name| editor.uri(name)));
    eventually(|| (editor.ask("definition", "a/p.pddl", at.clone())[0]["uri"] == uri).then_some(()));
}

#[test]
fn the_editor_follows_files_that_come_change_and_go() {
    let mut editor = Editor::new(&[("a/p.pddl", PROBLEM)]);
    let at = editor.open("a/p.pddl", &mark(PROBLEM, "(:domain p‸ost"));
    pairs_with(&mut editor, &at, None);
    editor.folder.write("above.pddl", DOMAIN);
    pairs_with(&mut editor, &at, Some("above.pddl"));
    editor.folder.write("a/beside.pddl", broken_domain());
    editor.shows("a/beside.pddl", &["syntax"]);

    editor.open("far/away/open.pddl", &DOMAIN.replace("(domain post)", "(domain pos)"));
    pairs_with(&mut editor, &at, Some("a/beside.pddl"));
    editor.edit("far/away/open.pddl", [1, 19], [1, 19], "t");
    pairs_with(&mut editor, &at, Some("far/away/open.pddl"));
    editor.close("far/away/open.pddl");
    pairs_with(&mut editor, &at, Some("a/beside.pddl"));

    std::fs::remove_file(editor.folder.path("a/beside.pddl")).unwrap();
    pairs_with(&mut editor, &at, Some("above.pddl"));
    editor.edit("a/p.pddl", [1, 15], [1, 15], "s");
    pairs_with(&mut editor, &at, None);
}

#[test]
fn a_domain_is_read_with_a_problem_only_while_that_is_open() {
    let mut editor = Editor::new(&[("p.pddl", PROBLEM), ("domain.pddl", DOMAIN)]);
    editor.open("domain.pddl", DOMAIN);
    let has_files = |editor: &mut Editor, count: usize| {
        let uri = editor.uri("domain.pddl");
        let is_news = |message: &Value| message["method"] == "actlang/files" && message["params"]["uri"] == uri;
        assert_eq!(editor.receive(is_news)["params"]["files"].as_array().unwrap().len(), count);
    };
    editor.open("p.pddl", PROBLEM);
    has_files(&mut editor, 2);
    editor.close("p.pddl");
    has_files(&mut editor, 1);
}
