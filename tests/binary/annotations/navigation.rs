//! Colours, hover, definition and rename in annotations. `‸` is the cursor.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{CAUSAL, FERRY, FUNCTIONAL, PDDL};
use crate::lsp::Editor;
use crate::lsp::editor::{apply, capabilities, covered, offset};

/// The tokens of `annotations`, which stand above the `domain`, each with its type.
fn coloured(name: &str, annotations: &str, domain: &str) -> String {
    let mut actlang = std::process::Command::new(crate::ACTLANG);
    actlang.arg("lsp");
    let mut editor = Editor::uninitialized(actlang, &[]);
    let offered = editor.initialize(json!({ "capabilities": capabilities() }));
    let types = &offered["semanticTokensProvider"]["legend"]["tokenTypes"];
    let text = format!("{annotations}\n{domain}");
    editor.open(name, &text);
    let data: Vec<usize> =
        serde_json::from_value(editor.ask("semanticTokens/full", name, json!({}))["data"].take()).unwrap();
    let (mut line, mut character) = (0, 0);
    let tokens = data.chunks(5).map(|token| {
        (line, character) = (line + token[0], if token[0] == 0 { character + token[1] } else { token[1] });
        (offset(&text, &json!({ "line": line, "character": character })), token[2], types[token[3]].as_str().unwrap())
    });
    let tokens = tokens.take_while(|token| token.0 < annotations.len());
    tokens.map(|(start, length, kind)| format!("{}:{kind}", &text[start..start + length])).join(" ")
}

#[test]
fn colours() {
    assert_eq!(
        coloured(
            "a.act",
            "%! expect plan of 1 step\n%! expect valid a.plan\n%! set(X) is det.\n%! set seats = 2",
            FERRY
        ),
        "%!:keyword expect:keyword plan:keyword of:keyword 1:number step:keyword \
         %!:keyword expect:keyword valid:keyword a.plan:string %!:keyword set:keyword seats:macro"
    );
    assert_eq!(
        coloured("a.act", "%! never at(C, right), car(C) % Why.", FERRY),
        "%!:keyword never:keyword at:type C:variable right:enumMember car:macro C:variable"
    );
    assert_eq!(
        coloured("a.cp", "%! view places at(Thing) = Place", CAUSAL),
        "%!:keyword view:keyword places:keyword at:type Thing:variable Place:variable"
    );
    assert_eq!(
        coloured("a.pddl", ";! always (not (AT c2 ?b))", PDDL),
        ";!:keyword always:keyword not:keyword AT:type c2:enumMember ?b:variable"
    );
}

fn asked(method: &str, marked: &str) -> (Editor, Value) {
    let mut editor = Editor::new(&[("ferry.act", FERRY), ("first.plan", "board(c1, left)\n")]);
    let at = editor.open("a.act", &format!("%! with ferry.act\n{marked}\n"));
    let answer = editor.ask(method, "a.act", at);
    (editor, answer)
}

#[test]
fn hovers_and_signatures() {
    let hover = |marked| asked("hover", marked).1["contents"]["value"].as_str().unwrap().to_owned();
    assert!(hover("%! never a‸t(c1, right)").starts_with("fluent `at/2`\n\nWhere a car waits"));
    assert!(hover("%! ne‸ver at(c1, right)").contains("holds in no reachable state"));
    assert!(hover("%! view places at(Thi‸ng, Place)").starts_with("`Thing`: What is in a place"));
    // An annotation is no part of the comment on the statement below it.
    assert!(!hover("%! expect plan\nfluent id‸le.").contains("expect"));
    let help = asked("signatureHelp", "%! never on(C), at(C, ‸").1;
    assert_eq!((&help["signatures"][0]["label"], &help["activeParameter"]), (&json!("at(C, B)"), &json!(1)));
}

#[test]
fn definitions() {
    for (marked, line, name) in
        [("%! never o‸n(c2)", 3, "on"), ("%! never on(C), c‸ar(C)", 0, "car"), ("%! possible on(c‸2)", 0, "c2")]
    {
        let (editor, found) = asked("definition", marked);
        assert_eq!(
            (&found[0]["uri"], &found[0]["range"]["start"]["line"]),
            (&json!(editor.uri("ferry.act")), &json!(line))
        );
        assert_eq!(covered(FERRY, &found[0]["range"]), name);
    }
    let (editor, found) = asked("definition", "%! expect valid fir‸st.plan");
    assert_eq!(found[0]["uri"], editor.uri("first.plan"));
}

/// Renames the first `old` of a domain, which a closed file of `annotations` reads.
fn renamed(name: &str, domain: &str, annotations: &str, old: &str, new: &str) -> Result<String, String> {
    let (_, extension) = name.split_once('.').unwrap();
    let tests = format!("tests.{extension}");
    let with = format!("{} with {name}\n", &annotations[..2]);
    let text = format!("{with}{annotations}");
    let mut editor = Editor::new(&[(name, domain), (&tests, &text)]);
    let at = editor.open(name, &domain.replacen(old, &format!("‸{old}"), 1));
    let edits = editor.rename(name, &at, new)?;
    Ok(apply(&text, &edits[editor.uri(&tests)]).replace(&with, ""))
}

#[test]
fn a_rename_reaches_the_annotations_of_other_files() {
    for (name, domain, annotations, old, new) in [
        ("a.act", FERRY, "%! always -at(C, left) or -on(C)\n%! view places at(Thing, Place)", "at(", "waits("),
        ("a.act", FERRY, "%! never on(c2), at(c2, _)\n%! set seats = c2", "c2", "van"),
        ("a.act", FERRY, "%! set seats = 2\n%! never on(C), \\+ car(C) or seats(3)", "seats", "room"),
        ("a.cp", CAUSAL, "%! never at(C) = right\n%! view places at(Thing) = Place", "at(", "waits("),
        ("a.cp", CAUSAL, "%! set longest = 3", "longest", "most"),
        ("a.fal", FUNCTIONAL, "%! possible at(C) in {right}, at(c1) = right", "right", "east"),
        ("a.fal", FUNCTIONAL, "%! set seats = 3", "seats", "room"),
        (
            "a.pddl",
            PDDL,
            ";! always (exists (?b - bank) (at ?c ?b))\n;! view places (at ?thing ?place)",
            "at ",
            "waits ",
        ),
    ] {
        let result = renamed(name, domain, annotations, old, new.trim_end_matches(['(', ' ']));
        assert_eq!(result, Ok(annotations.replace(old, new)));
    }
}

#[test]
fn a_role_is_not_the_declared_variable_of_its_name() {
    let annotations = "%! never at(C) = right\n%! view places at(C) = B";
    assert_eq!(renamed("a.cp", CAUSAL, annotations, "C ::", "Car").unwrap(), annotations.replacen("(C)", "(Car)", 1));
}

#[test]
fn a_rename_is_refused_if_it_would_miss_a_broken_annotation() {
    let refusal = renamed("a.act", FERRY, "%! never on(c1), at(c1, left", "on(", "aboard").unwrap_err();
    assert!(refusal.contains("occurs in an annotation that cannot be read, at tests.act:2"), "{refusal}");
}
