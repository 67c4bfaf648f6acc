//! Whole sessions: planning, cancelling, and living through bad input.

use serde_json::{Value, json};

use super::Editor;
use super::editor::covered;
use crate::{ENDLESS, eventually, example};

const LAMP: &str = "fluent(lit).\r\naction(press).\r\nexecutable(press, []).\r\n/* 😀 */ causes(press, lti, []).\r\ninitially(neg(lit)).\r\ngoal(lit).\r\n";

#[test]
fn open_edit_hover_plan_cancel_and_exit() {
    let mut editor = Editor::new(&[("lamp.act", "what is saved does not count")]);
    editor.open("lamp.act", LAMP);
    let warning = &editor.diagnostics("lamp.act", &["undeclared-fluent"])[0];
    assert_eq!(warning["range"], json!({"start": {"line": 3, "character": 23}, "end": {"line": 3, "character": 26}}));

    editor.edit("lamp.act", [3, 24], [3, 26], "it");
    editor.diagnostics("lamp.act", &[]);
    editor.wait_for_grounding("lamp.act");
    let hover = editor.ask("hover", "lamp.act", json!({"position": {"line": 3, "character": 10}}));
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(text.contains("**1 instance**") && text.contains("holds(lit,T) :- step(T), occ(press,T-1)."), "{text}");
    assert_eq!(covered(LAMP, &hover["range"]), "causes(press, lti, []).");

    let lens = &editor.ask("codeLens", "lamp.act", json!({}))[0];
    assert_eq!((&lens["command"]["title"], covered(LAMP, &lens["range"])), (&json!("Find plan"), "goal(lit)."));
    editor.request("workspace/executeCommand", lens["command"].clone());
    let result = editor.result();
    assert_eq!((&result["version"], &result["range"]), (&json!(2), &lens["range"]));
    assert_eq!(result["result"]["plans"][0]["steps"], json!([{"press": true}]));
    assert_eq!(editor.notification("window/showMessage")["message"], "Shortest plan: 1 step  1. press");
    let hint = &editor.hints("lamp.act")[0];
    assert_eq!(
        (&hint["label"], &hint["position"]),
        (&json!("Shortest plan: 1 step  1. press"), &json!({"line": 5, "character": 10}))
    );

    editor.edit("lamp.act", [0, 0], [0, 0], "\r\n");
    editor.receive(|message| message["params"]["status"] == "stale");
    let hint = &editor.hints("lamp.act")[0];
    assert_eq!(
        (&hint["label"], &hint["position"]["line"]),
        (&json!("(stale) Shortest plan: 1 step  1. press"), &json!(6))
    );
    editor.edit("lamp.act", [0, 0], [1, 0], "");
    editor.receive(|message| message["params"]["status"] == "current");
    editor.command("actlang.clearPlan", "lamp.act", json!({}));
    assert_eq!(editor.hints("lamp.act"), json!([]));

    editor.edit("lamp.act", [0, 0], [99, 0], ENDLESS);
    editor.command("actlang.findPlan", "lamp.act", json!({}));
    let [_, token] =
        [(); 2].map(|()| editor.receive(|message| message["params"]["status"] == "running")["params"]["token"].take());
    let is_report = |params: &Value| params["token"] == token && params["value"]["kind"] == "report";
    let progress = editor.receive(|message| is_report(&message["params"]))["params"].take();
    assert_eq!(progress["value"]["cancellable"], true);
    editor.notify("window/workDoneProgress/cancel", json!({"token": progress["token"]}));
    assert_eq!(editor.result()["result"]["outcome"], "cancelled");
    editor.receive(|message| {
        message["params"]["token"] == progress["token"] && message["params"]["value"]["kind"] == "end"
    });

    editor.request("shutdown", Value::Null);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_status(), 0);
}

#[test]
fn lengths_and_settings() {
    let mut editor = Editor::new(&[]);
    editor.open("untitled:Untitled-1", &example("b/river.act"));
    editor.command("actlang.findPlan", "untitled:Untitled-1", json!({"length": 9, "limit": 2}));
    assert_eq!(editor.result()["summary"], "2 plans of 9 steps");
    editor.command("actlang.findPlanOfLength", "untitled:Untitled-1", json!({}));
    assert_eq!(editor.result()["summary"], "Plan of 7 steps");

    editor.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"actlang": {"maxLength": 3, "engine": "asp"}}}),
    );
    let result = editor.plan("untitled:Untitled-1");
    assert_eq!(
        (&result["summary"], &result["result"]["engine"]),
        (&json!("There is no plan of at most 3 steps."), &json!("asp"))
    );

    editor.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"actlang": {"timeout": 0.2, "maxLength": null, "engine": null}}}),
    );
    editor.open("endless.act", ENDLESS);
    assert_eq!(editor.plan("endless.act")["result"]["outcome"], "timeout");
}

#[test]
fn the_encoding_maps_statements_to_their_rules() {
    let mut editor = Editor::new(&[]);
    let text = LAMP.replace("lti", "lit");
    editor.open("lamp.act", &text);
    let encoding =
        editor.request("actlang/encoding", json!({"uri": editor.uri("lamp.act"), "target": "asp", "length": 1}));
    let generated = encoding["text"].as_str().unwrap();
    assert_eq!(encoding["language"], "asp");
    assert_eq!(
        generated,
        crate::Folder::new(&[("lamp.act", &text)]).run("translate lamp.act --to asp --length 1").output
    );
    let mapping = encoding["mappings"]
        .as_array()
        .unwrap()
        .iter()
        .find(|mapping| covered(&text, &mapping["source"]).starts_with("causes"))
        .unwrap();
    assert_eq!(
        covered(generated, &mapping["generated"]),
        "% lamp.act:4: causes(press, lit, [])\nholds(lit,T) :- step(T), occ(press,T-1)."
    );

    editor.command("actlang.showEncoding", "lamp.act", json!({}));
    let uri: tower_lsp::lsp_types::Url =
        serde_json::from_value(editor.notification("window/showDocument")["uri"].take()).unwrap();
    assert!(std::fs::read_to_string(uri.to_file_path().unwrap()).unwrap().contains("occ(press,T-1)"));
    editor.request("shutdown", Value::Null);
    assert!(!uri.to_file_path().unwrap().exists());
}

#[test]
fn the_server_answers_while_it_grounds_and_an_edit_ends_that() {
    let mut editor = Editor::new(&[]);
    editor.notify("workspace/didChangeConfiguration", json!({"settings": {"evaluationLimit": u64::MAX}}));
    editor.open_only("slow.act", "action(wait(N)) :- between(1, inf, N), N < 0.\nroom(hall)\n");
    editor.diagnostics("slow.act", &["syntax"]);
    let hover = editor.ask("hover", "slow.act", json!({"position": {"line": 0, "character": 1}}));
    assert!(hover["contents"]["value"].as_str().unwrap().contains("being expanded"));
    editor.edit("slow.act", [0, 0], [2, 0], "action(wait).");
    editor.diagnostics("slow.act", &["never-executable"]);
}

#[test]
fn an_endless_helper_gives_one_message() {
    let mut editor = Editor::new(&[]);
    editor.open(
        "a.act",
        "count(N) :- count(M), N is M + 1.\nfluent(at(N)) :- count(N).\naction(go(N)) :- count(N).\ngoal(at(1)).",
    );
    editor.diagnostics("a.act", &["evaluation-limit"]);
    assert_eq!(
        editor.plan("a.act")["summary"],
        "Cannot plan: a.act:2: this law cannot be expanded: calls nest more than 1,000,000 deep"
    );
}

#[test]
fn bad_messages_and_unknown_documents_do_no_harm() {
    let mut editor = Editor::new(&[]);
    for body in [
        "{",
        "",
        "[]",
        "7",
        r#"{"jsonrpc": "2.0", "method": "textDocument/didChange", "params": 7}"#,
        r#"{"id": "bad", "method": 7}"#,
    ] {
        editor.send_raw(body);
    }
    assert!(editor.receive(|message| message["id"] == "bad")["error"].is_object());
    assert_eq!(editor.ask("hover", "unknown.act", json!({"position": {"line": 0, "character": 0}})), Value::Null);
    editor.edit("unknown.act", [0, 0], [0, 0], "x");
    for arguments in [json!([]), json!([{"uri": editor.uri("unknown.act")}]), json!([{"uri": 7}])] {
        assert!(
            editor
                .try_request("workspace/executeCommand", json!({"command": "actlang.findPlan", "arguments": arguments}))
                .is_err()
        );
    }
    editor.open("a.act", "% 😀\naction(a).");
    editor.edit("a.act", [0, 3], [0, 99], "");
    editor.edit("a.act", [7, 7], [1, 10], "\nexecutable(a, []).");
    editor.diagnostics("a.act", &[]);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_status(), 1);
}

#[test]
fn a_burst_of_edits_ends_in_the_right_text() {
    let mut editor = Editor::new(&[]);
    editor.open("a.act", "executable(A, []) :- action(A).\n");
    for number in 0..1_000 {
        editor.edit("a.act", [number + 1, 0], [number + 1, 0], &format!("action(a{number}).\n"));
    }
    editor.diagnostics("a.act", &[]);
    eventually(|| {
        let hover = editor.ask("hover", "a.act", json!({"position": {"line": 0, "character": 1}}));
        hover["contents"]["value"].as_str().unwrap().contains("**1,000 instances**").then_some(())
    });
}

#[test]
fn while_grounding_takes_long_hover_and_completion_use_the_last_analysis() {
    let mut editor = Editor::new(&[]);
    editor.notify("workspace/didChangeConfiguration", json!({"settings": {"evaluationLimit": u64::MAX}}));
    editor.open("slow.act", &format!("\nfluent(lit).\n{}", "large(file).\n".repeat(2_000)));
    let at = |line, character| json!({"position": {"line": line, "character": character}});
    let offered =
        |editor: &mut Editor, line, character| editor.ask("completion", "slow.act", at(line, character)).to_string();

    editor.edit("slow.act", [0, 0], [0, 0], "goal(l) :- between(1, inf, N), N < 0.");
    assert!(offered(&mut editor, 0, 6).contains(r#""label":"lit""#));
    editor.edit("slow.act", [0, 0], [0, 0], "fluent(loud).\n");
    assert!(offered(&mut editor, 1, 6).contains(r#""label":"loud""#));

    let hover = editor.ask("hover", "slow.act", at(2, 8));
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(text.starts_with("fluent `lit`") && text.ends_with("before the last edit.*"), "{text}");
    assert_eq!(hover["range"], json!({"start": at(2, 7)["position"], "end": at(2, 10)["position"]}));
}
