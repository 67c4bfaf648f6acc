//! C+ and rule files in an editor.

use serde_json::{Value, json};

use crate::cli::run;
use crate::example;
use crate::lsp::editor::{Editor, apply};

/// Asks at the `‸` in `marked`, which takes the place of its own text in an example.
fn ask(file: &str, marked: &str, method: &str, more: Value) -> Value {
    let mut editor = Editor::new(&[]);
    let name = file.replace('/', "-");
    let mut params = editor.open(&name, &example(file).replacen(&marked.replace('‸', ""), marked, 1));
    params.as_object_mut().unwrap().extend(more.as_object().cloned().unwrap());
    editor.ask(method, &name, params)
}

pub fn hover(file: &str, marked: &str) -> String {
    let text = ask(file, marked, "hover", json!({}))["contents"]["value"].take();
    let without_link = |line: &str| line.split(" [line ").next().unwrap().to_owned() + "\n";
    text.as_str().unwrap().lines().map(without_link).collect()
}

#[test]
fn hovers() {
    insta::assert_snapshot!("abbreviation", hover("cplus/river.cp", "row cau‸ses at(farmer)"));
    insta::assert_snapshot!("real_law", hover("cplus/tank.cp", "leaking decre‸ments"));
    insta::assert_snapshot!("completion_of_a_constant", hover("aspmt/cooling.aspmt", "not not he‸at"));
}

#[test]
fn each_query_has_a_lens() {
    let mut editor = Editor::new(&[]);
    editor.open("river.cp", &example("cplus/river.cp"));
    let lenses = editor.ask("codeLens", "river.cp", json!({}));
    let queries: Vec<_> = lenses
        .as_array()
        .unwrap()
        .iter()
        .filter_map(|lens| lens["command"]["arguments"][0]["query"].as_str())
        .collect();
    assert_eq!(std::collections::BTreeSet::from_iter(queries), ["cross", "other_start"].into());
    editor.command("actlang.findPlan", "river.cp", json!({"query": "cross"}));
    assert_eq!(editor.result()["result"]["length"], 7);
}

#[test]
fn rename_tells_a_sort_from_a_constant_of_its_name() {
    let text = ":- sorts room. :- objects hall :: room. :- variables R :: room.\n:- constants room :: inertialFluent(room).\nconstraint ro‸om = R. :- show room.";
    let mut editor = Editor::new(&[]);
    let mut params = editor.open("a.cp", text);
    assert_eq!(
        editor.ask("definition", "a.cp", params.clone())[0]["range"]["start"],
        json!({"line": 1, "character": 13})
    );
    params["newName"] = "Where".into();
    let edit = editor.ask("rename", "a.cp", params);
    let edits = edit["changes"].get(editor.uri("a.cp")).unwrap_or(&edit["documentChanges"][0]["edits"]);
    assert_eq!(
        apply(&text.replace('‸', ""), edits),
        ":- sorts room. :- objects hall :: room. :- variables R :: room.\n:- constants Where :: inertialFluent(room).\nconstraint Where = R. :- show Where."
    );
}

#[test]
fn completion_offers_what_fits() {
    let labels = |marked| {
        let list = ask("cplus/river.cp", marked, "completion", json!({}));
        list["items"]
            .as_array()
            .unwrap()
            .iter()
            .map(|item| item["label"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    let kinds = labels("row :: ‸exo");
    let values = labels("if load = ‸C");
    let has = |labels: &[String], label: &str| labels.iter().any(|offered| offered == label);
    assert!(has(&kinds, "inertialFluent") && has(&kinds, "bank") && !has(&kinds, "wolf"), "{kinds:?}");
    assert!(has(&values, "wolf") && has(&values, "B") && !has(&values, "bank"), "{values:?}");
}

#[test]
fn an_included_file_is_checked_within_its_includer() {
    let includer = ":- sorts room. :- objects hall :: room. :- include 'part.cp'. :- query maxstep :: 1.";
    let part = ":- constants at :: inertialFluent(room).\nconstraint at = hal.";
    let mut editor = Editor::new(&[("main.cp", includer), ("part.cp", part)]);
    editor.open("part.cp", part);
    assert_eq!(editor.diagnostics("part.cp", &["undeclared-name"])[0]["range"]["start"]["line"], 1);
}

#[test]
fn formatting() {
    let text = ":-sorts a>>(b;c).\n:- maxAdditive::3.\n:- constants\n f(a,b)::inertialFluent( a* );n::simpleFluent(real[ -1 .. 2]).\n\
        go(X)  may  cause f(X,Y)=X if-p&[/\\Z|q(Z)].\npossibly   caused -p.\n:- query\nmaxstep::1..2;0:-p,q.\n{p=X}<-not q.\n<-p.";
    insta::assert_snapshot!(run("fmt -", text).output);
}
