//! What makes a file AL, and what does not.

use super::{DOOR, answer, codes};
use crate::Folder;
use crate::cli::{json, run};

/// As AL it has a plan. As B with defaults its action has no executability law.
const LAMP: &str = "fluent lit. action press. press causes lit. initially -lit. goal lit.\n";

#[test]
fn by_extension_option_comment_or_keyword() {
    let folder = Folder::new(&[
        ("lamp.al", LAMP),
        ("lamp.act", LAMP),
        ("comment.act", &format!("% language: al\n{LAMP}")),
        ("impossible.act", &format!("{LAMP}impossible press if lit.")),
        ("defined.act", &format!("{LAMP}defined dark. dark if -lit.")),
    ]);
    for arguments in ["lamp.al", "lamp.act --language al", "comment.act", "impossible.act", "defined.act"] {
        let result = folder.run(&format!("plan {arguments} --json")).json();
        assert_eq!((answer(&result), codes(&result)), ("press".into(), vec![]), "{arguments}");
    }
    assert_eq!(codes(&folder.run("plan lamp.act --json").json()), ["never-executable"]);
}

#[test]
fn the_keywords_are_still_names_in_b() {
    let start = "fluent(done). action(finish). executable(finish, []). causes(finish, done, []).
        initially(neg(F)) :- fluent(F). action(idle). executable(idle, [done]). causes(idle, done, []).\n";
    for rest in [
        "impossible(finish, []). defined(done). goal(F) :- defined(F), impossible(_, []).",
        "defined. impossible :- defined. goal(done) :- impossible.",
        "defined(done). refined(done). goal(done).",
        "fluent defined, impossible. defined if done. impossible if defined. goal impossible.",
        "action impossible, defined. impossible executable_if done. defined executable_if done. impossible causes done. goal done.",
        "fluent impossible-x, defined-1. impossible-x if done. defined-1 if impossible - x. goal defined-1.",
        "fluent defined in room. defined in room if done. goal defined in room.",
        ":- op(700, fx, impossible). :- op(700, fx, defined). impossible finish. defined done.
         goal(F) :- defined F, impossible finish.",
        ":- op(200, fy, impossible). fluent impossible finish. impossible finish if done. goal impossible finish.",
        ":- op(700, xfx, needs). defined needs done. goal(F) :- _ needs F.",
        "fluent defined:x. defined:x if done. goal defined:x.",
    ] {
        let text = format!("{start}{rest}");
        for text in [run("fmt -", &text).output, text] {
            let result = json("plan -", &text);
            assert_eq!((answer(&result), codes(&result)), ("finish".into(), vec![]), "{text}");
        }
    }
}

#[test]
fn the_new_statements_are_read_with_declared_operators() {
    let text =
        ":- op(200, xfx, of). fluent open of door, in(key). defined shut of door, in(all). action push of door, get.
        push of door causes open of door. get causes in(key). shut of door if -(open of door). in(all) if in(key).
        impossible push of door if -in(all), shut of door. impossible get if open of door :- true.
        initially -F :- fluent(F). goal open of door.";
    let result = json("plan -", text);
    assert_eq!((result["length"].as_u64(), codes(&result)), (Some(2), vec![]));
}

#[test]
fn the_formatter_lays_them_out() {
    let formatted = run("fmt -", "defined   a,b:-c.\nimpossible  go( X )   if\n-a,b.\nimpossible   stay .").output;
    assert_eq!(formatted, "defined a, b :- c.\nimpossible go(X) if\n    -a, b.\nimpossible stay.\n");
    assert_eq!(run("fmt -", DOOR).output, DOOR);
}
