//! The outline, definitions, references, hovers, colours, lenses and formatting.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{DOMAIN, PROBLEM, each, editor, mark};
use crate::lsp::editor::apply;

/// Each as `file:line`.
fn places(method: &str, name: &str, text: &str) -> String {
    let mut editor = editor();
    let mut at = editor.open(name, text);
    at["context"] = json!({"includeDeclaration": true});
    let place = |found: &Value| {
        format!(
            "{}:{}",
            file_stem(found["uri"].as_str().unwrap()),
            found["range"]["start"]["line"].as_u64().unwrap() + 1
        )
    };
    editor.ask(method, name, at).as_array().unwrap().iter().map(place).join(" ")
}

fn file_stem(uri: &str) -> &str {
    uri.rsplit('/').next().unwrap().trim_end_matches(".pddl")
}

#[test]
fn a_problem_leads_to_the_declarations_in_its_domain() {
    let definition = |text: &str| places("definition", "problem.pddl", text);
    assert_eq!(definition(&mark(PROBLEM, "(:domain p‸ost")), "domain:1");
    assert_eq!(definition(&mark(PROBLEM, "- p‸arcel")), "domain:4");
    assert_eq!(definition(&mark(PROBLEM, "red-van d‸epot")), "domain:6");
    assert_eq!(definition(&PROBLEM.replace("(road depot york)", "(R‸OAD depot")), "domain:9");
}

#[test]
fn references_reach_the_problems_and_keep_to_a_variables_scope() {
    let references = |marked| places("references", "domain.pddl", &mark(DOMAIN, marked));
    assert_eq!(references("(r‸oad"), "domain:9 domain:19 problem:8");
    assert_eq!(references("(road ?f‸rom"), "domain:9");
    assert_eq!(references("(forall (?‸p"), "domain:32 domain:33 domain:34 domain:34");
}

#[test]
fn the_outline_has_the_sections_and_what_they_declare() {
    let mut editor = editor();
    editor.open("domain.pddl", DOMAIN);
    let outline = editor.ask("documentSymbol", "domain.pddl", json!({}));
    let sections = ":requirements :types :constants :predicates :functions is-empty drive load unload";
    assert_eq!(each(&outline, "name").join(" "), sections);
    assert_eq!(each(&outline[3]["children"], "name"), ["at", "in", "road", "is-empty"]);
    assert_eq!(each(&outline[1]["children"], "detail"), ["type"; 4]);
    let found = editor.request("workspace/symbol", json!({"query": "empty"}));
    assert_eq!(json!([each(&found, "name"), each(&found, "containerName")]), json!([["is-empty"], ["predicate"]]));
}

#[test]
fn a_hover_starts_with_the_declaration_in_pddls_notation() {
    for (marked, start) in [
        ("(a‸t ?v ?to", "predicate `(at ?x - thing ?t - town)`\n\nWhere it stands."),
        ("d‸rive", "action `(drive ?v - van ?from - town ?to - town)`\n\nAlong one road."),
        ("(at ?v ?t‸o", "variable `?to - town`"),
        ("?v - v‸an", "type `van - thing`"),
        (":ef‸fect", "`:effect`: What the action changes."),
    ] {
        let mut editor = editor();
        let at = editor.open("domain.pddl", &mark(DOMAIN, marked));
        let hover = editor.ask("hover", "domain.pddl", at);
        assert!(hover["contents"]["value"].as_str().unwrap().starts_with(start), "{hover}");
    }
}

#[test]
fn one_word_is_coloured_by_where_it_stands() {
    let mut editor = editor();
    editor.open(
        "a.pddl",
        "(define (domain d) (:types a) (:constants a - a) (:predicates (a ?a)) (:action a :effect (a a)))",
    );
    let tokens = editor.ask("semanticTokens/full", "a.pddl", json!({}));
    let legend = ["predicate", "action", "", "object", "variable", "keyword", "type"];
    let mut kinds =
        tokens["data"].as_array().unwrap().chunks(5).map(|token| legend[token[3].as_u64().unwrap() as usize]);
    let expected =
        "keyword type keyword object type keyword predicate variable keyword action keyword predicate object";
    assert_eq!(kinds.join(" "), expected);
}

#[test]
fn the_lens_is_at_the_goal() {
    let mut editor = editor();
    editor.open("problem.pddl", PROBLEM);
    let lens = editor.ask("codeLens", "problem.pddl", json!({}))[0].take();
    assert_eq!(json!([lens["command"]["title"], lens["range"]["start"]["line"]]), json!(["Find plan", 10]));
}

#[test]
fn formatting_a_range_changes_only_its_sections() {
    let mut editor = editor();
    let other_spoilt = PROBLEM.replace("(:goal", "(  :goal");
    let text = other_spoilt.replace("  (:objects", "(:objects").replace("    letter -", "letter  -");
    editor.open("problem.pddl", &text);
    let range = json!({"start": {"line": 3, "character": 0}, "end": {"line": 3, "character": 9}});
    let params = json!({"range": range, "options": {"tabSize": 4, "insertSpaces": true}});
    assert_eq!(apply(&text, &editor.ask("rangeFormatting", "problem.pddl", params)), other_spoilt);
}
