//! The features for reading and writing one file. `‸` is the cursor.

use itertools::Itertools;
use serde_json::{Value, json};

use super::Editor;
use super::editor::{apply, covered};

const DOORS: &str = "door(front). door(back).
door(front, hall).

% Door D is open.
% It stays so.
fluent(open(D)) :- door(D).
fluent(F) :- member(F, [alarm]).
action(open(D)) :- door(D).
action(wait). % Let time pass.

executable(A, []) :- action(A).
causes(open(D), open(D), [neg(alarm)]) :-
    door(D).
caused([open(back)], alarm).
initially(neg(F)) :- fluent(F).
goal(open(front)).
";

/// `DOORS` with the cursor of `marked` in the first place that reads the same.
fn open(marked: &str) -> (Editor, Value) {
    let mut editor = Editor::new(&[]);
    let at = editor.open("a.act", &DOORS.replacen(&marked.replace('‸', ""), marked, 1));
    (editor, at)
}

fn each(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

fn lines(locations: &Value) -> Vec<u64> {
    each(locations).map(|location| location["range"]["start"]["line"].as_u64().unwrap() + 1).collect()
}

#[test]
fn hover() {
    let hovers = ["goal(op‸en", "action(w‸ait", "neg(al‸arm", ":- do‸or", "cau‸ses(", "mem‸ber"].map(|marked| {
        let (mut editor, at) = open(marked);
        let hover = editor.ask("hover", "a.act", at);
        format!("===== {marked}\n{}\n", editor.shown(hover["contents"]["value"].as_str().unwrap()))
    });
    insta::assert_snapshot!(hovers.join("\n"));
}

#[test]
fn users_text_stays_text_in_hovers() {
    let mut editor = Editor::new(&[]);
    let at = editor.open("a.act", "% [click](command:run) <img src=x>\naction(‸'```'). executable('```', []).");
    let hover = editor.ask("hover", "a.act", at);
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(
        text.contains(r"\[click\](command:run) \<img src=x\>") && text.contains("````asp\naction(\"'```'\").\n````"),
        "{text}"
    );
}

#[test]
fn definitions_and_references_tell_arities_kinds_and_scopes_apart() {
    for (marked, definitions, references) in [
        (":- do‸or(D)", &[1, 1][..], &[1, 1, 6, 8, 13][..]),
        ("do‸or(front, hall)", &[2], &[2]),
        ("goal(op‸en", &[6], &[6, 12, 14, 16]),
        ("causes(op‸en", &[8], &[8, 12]),
        ("neg(al‸arm", &[7], &[7, 12, 14]),
        ("    door(‸D)", &[12], &[12, 12, 13]),
    ] {
        let (mut editor, mut at) = open(marked);
        assert_eq!(lines(&editor.ask("definition", "a.act", at.clone())), definitions, "{marked}");
        assert_eq!(lines(&editor.ask("documentHighlight", "a.act", at.clone())), references, "{marked}");
        at["context"] = json!({"includeDeclaration": true});
        assert_eq!(lines(&editor.ask("references", "a.act", at)), references, "{marked}");
    }
}

#[test]
fn rename() {
    let rename = |marked, name: &str| {
        let (mut editor, mut at) = open(marked);
        at["newName"] = name.into();
        editor.try_ask("rename", "a.act", at).map(|edit| apply(DOORS, &edit["changes"][editor.uri("a.act")]))
    };
    assert_eq!(
        rename("causes(op‸en", "unlock"),
        Ok(DOORS.replace("action(open", "action(unlock").replace("causes(open", "causes(unlock"))
    );
    assert_eq!(rename("executable(‸A", "Act"), Ok(DOORS.replace("(A", "(Act")));
    assert_eq!(rename("door(fr‸ont", "'Front door'"), Ok(DOORS.replace("front", "'Front door'")));
    for (marked, name, reason) in [
        ("action(w‸ait", "alarm", "there already is"),
        (":- do‸or", "goal", "there already is the statement `goal/1`"),
        (":- do‸or", "Door", "starts with a small letter"),
        (":- do‸or", "a), b(c", "starts with a small letter"),
        ("executable(‸A", "a", "starts with a capital letter"),
        ("cau‸ses(", "makes", "belongs to the language"),
    ] {
        assert!(rename(marked, name).unwrap_err().contains(reason), "{name}");
    }
    let mut editor = Editor::new(&[]);
    let mut at = editor.open("a.act", ":- dynamic p/1, p/2.\n‸p(1).\nq(L) :- maplist(p, L), \\+ p(2).\n");
    at["newName"] = "r".into();
    let edits = &editor.ask("rename", "a.act", at.clone())["changes"][editor.uri("a.act")];
    assert_eq!(lines(edits), [1, 2, 3, 3]);
    editor.edit("a.act", [3, 0], [3, 0], "s :- p(.");
    assert!(editor.try_ask("rename", "a.act", at).unwrap_err().contains("syntax error, at a.act:4"));
}

fn completions(typed: &str) -> Vec<Value> {
    let mut editor = Editor::new(&[]);
    let at = editor.open("a.act", &DOORS.replace("initially(", &format!("{typed}\ninitially(")));
    let mut items: Vec<_> = editor.ask("completion", "a.act", at)["items"].as_array().cloned().unwrap_or_default();
    items.sort_by_key(|item| item["sortText"].to_string());
    items
}

#[test]
fn completion_knows_what_fits() {
    let offered =
        |typed| completions(typed).iter().map(|item| item["detail"].as_str().unwrap().to_owned()).collect_vec();
    assert_eq!(offered("causes(‸"), ["action open(D)", "action wait"]);
    assert_eq!(
        offered("causes(open(Door), al‸"),
        ["fluent alarm", "fluent open(D)", "connective neg(Fluent)", "variable Door"]
    );
    assert_eq!(
        offered("executable(wait, [alarm, neg(‸)])."),
        ["fluent alarm", "fluent open(D)", "connective neg(Fluent)"]
    );
    assert_eq!(
        offered("goal(open(‸)) :- door(Door)."),
        ["variable Door", "object back", "object front", "object hall"]
    );
    assert_eq!(offered("goal(x) :- findall(A, action(‸), _).")[..2], ["action open(D)", "action wait"]);
    assert_eq!(offered("goal(x) :- do‸")[..2], ["helper predicate door(Arg1)", "helper predicate door(Arg1, Arg2)"]);
    assert_eq!(
        offered("cau‸")[..4],
        [
            "statement action(Action)",
            "statement action_cost(Action, Cost)",
            "statement caused(Conditions, Consequence)",
            "statement causes(Action, Effect, Conditions)"
        ]
    );
    assert_eq!(offered("% causes(‸"), [""; 0]);
}

#[test]
fn snippets_parse() {
    for start in ["fluent(a).", "fluent(a, 0, 1)."] {
        let mut editor = Editor::new(&[]);
        let at = editor.open("a.act", &format!("{start}\n‸"));
        let items = editor.ask("completion", "a.act", at);
        let filled = |snippet: &str| {
            let mut parts = snippet.split('$');
            let first = parts.next().unwrap().to_owned();
            parts.fold(first, |text, part| {
                text + &part.split_once(':').map_or(part[1..].to_owned(), |(_, rest)| rest.replacen('}', "", 1))
            })
        };
        let statements =
            each(&items["items"]).map(|item| filled(item["textEdit"]["newText"].as_str().unwrap())).collect_vec();
        assert!(statements.len() > 7);
        let result = crate::cli::json("fmt -", &statements.join("\n"));
        assert_eq!(result["diagnostics"], json!([]), "{statements:?}");
    }
}

#[test]
fn signature_help() {
    for (typed, label, parameter) in [
        ("causes(wait, alarm, [alarm, ‸", "causes(Action, Effect, Conditions)", 2),
        ("causes(wait, open(‸", "open(D)", 0),
        ("x :- door(front, ‸", "door(Arg1, Arg2)", 1),
        ("x :- between(1, unknown(2, ‸", "between(Low, High, X)", 1),
    ] {
        let mut editor = Editor::new(&[]);
        let at = editor.open("a.act", &format!("{DOORS}{typed}"));
        let help = editor.ask("signatureHelp", "a.act", at);
        let active = &help["signatures"][help["activeSignature"].as_u64().unwrap() as usize];
        assert_eq!((&active["label"], &help["activeParameter"]), (&json!(label), &json!(parameter)));
    }
}

#[test]
fn outline_colours_folds_and_selections() {
    let (mut editor, at) = open("neg(al‸arm");
    let outline = editor.ask("documentSymbol", "a.act", json!({}));
    let outline = each(&outline)
        .map(|item| format!("{} {}", item["name"].as_str().unwrap(), item["detail"].as_str().unwrap_or("")))
        .join("\n");

    let tokens = editor.ask("semanticTokens/full", "a.act", json!({}));
    let mut line = 0;
    let mut column = 0;
    let colours = each(&tokens["data"]).map(|number| number.as_u64().unwrap() as usize).tuples().map(
        |(down, right, length, kind, _)| {
            (line, column) = (line + down, right + if down == 0 { column } else { 0 });
            let kind = ["fluent", "action", "helper", "object", "variable", "keyword"][kind];
            format!(
                "{}{}:{kind}",
                if down > 0 { "\n" } else { " " },
                &DOORS.lines().nth(line).unwrap()[column..column + length]
            )
        },
    );
    insta::assert_snapshot!(format!("{outline}\n\n{}", colours.collect::<String>()));

    let folds = editor.ask("foldingRange", "a.act", json!({}));
    assert_eq!(
        each(&folds).map(|fold| json!([fold["startLine"], fold["endLine"]])).collect::<Value>(),
        json!([[3, 4], [5, 6], [7, 8], [11, 12]])
    );

    let selection = &editor.ask("selectionRange", "a.act", json!({"positions": [at["position"]]}))[0];
    let selections = std::iter::successors(Some(selection), |inner| inner.get("parent"))
        .map(|selection| covered(DOORS, &selection["range"]))
        .collect_vec();
    assert_eq!(selections[..4], ["alarm", "neg(alarm)", "[neg(alarm)]", "causes(open(D), open(D), [neg(alarm)])"]);
}

#[test]
fn quick_fixes_and_formatting() {
    let mut editor = Editor::new(&[]);
    let text = "fluent(lit).\r\naction( press ).\r\nexecutable(press,[lti]).\r\n";
    editor.open("a.act", text);
    let warning = editor.diagnostics("a.act", &["undeclared-fluent"])[0].take();
    let actions =
        editor.ask("codeAction", "a.act", json!({"range": warning["range"], "context": {"diagnostics": [warning]}}));
    let titles = each(&actions).map(|action| action["title"].as_str().unwrap()).collect_vec();
    assert_eq!(
        titles,
        ["Change to `lit`", "Declare `lti` as a fluent", "Find plan", "Show ASP", "Deep check", "Diagram"]
    );
    let fixed = |index: usize| apply(text, &actions[index]["edit"]["changes"][editor.uri("a.act")]);
    assert_eq!(fixed(0), text.replace("lti", "lit"));
    assert_eq!(fixed(1), text.replace("(lit).", "(lit).\r\nfluent(lti)."));

    let edits = editor.ask("formatting", "a.act", json!({"options": {"tabSize": 4, "insertSpaces": true}}));
    assert_eq!(apply(text, &edits), "fluent(lit).\r\naction(press).\r\nexecutable(press, [lti]).\r\n");
    let edits = editor.ask(
        "rangeFormatting",
        "a.act",
        json!({"range": warning["range"], "options": {"tabSize": 4, "insertSpaces": true}}),
    );
    assert_eq!(apply(text, &edits), text.replace(",[", ", ["));
}
