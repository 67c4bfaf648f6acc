//! Completion and signature help.

use serde_json::{Value, json};

use super::{DOMAIN, PROBLEM, each, editor, mark};
use crate::lsp::editor::covered;

fn in_domain(section: &str) -> (&'static str, String) {
    ("domain.pddl", DOMAIN.replace("  ; Along one road.", section))
}

fn in_action(rest: &str) -> (&'static str, String) {
    in_domain(&format!("(:action new :parameters (?v - van ?x - thing ?t - town) {rest}"))
}

fn in_init(fact: &str) -> (&'static str, String) {
    ("problem.pddl", PROBLEM.replace("(road depot york)", fact))
}

fn items((name, text): &(&str, String)) -> Value {
    let mut editor = editor();
    let at = editor.open(name, text);
    editor.ask("completion", name, at)["items"].take()
}

#[track_caller]
fn offers(place: (&str, String), labels: &str) {
    assert_eq!(each(&items(&place), "label").join(" "), labels);
}

#[test]
fn keywords_fit_the_definition_and_the_section() {
    offers(in_domain("(:‸)"), ":requirements :types :constants :predicates :functions :action :derived");
    offers(("problem.pddl", mark(PROBLEM, "(:me‸tric")), ":domain :objects :init :goal :metric");
    offers(in_action(":‸)"), ":precondition :effect");
    offers(("new.pddl", "(‸)".into()), "define (domain define (problem");
    assert!(items(&in_domain("; (‸")).is_null());
}

#[test]
fn predicates_and_connectives_fit_the_place() {
    offers(in_action(":precondition (‸))"), "at in road is-empty and not or imply exists forall =");
    offers(in_action(":effect (and (‸"), "at in road and not when forall increase");
    offers(in_action(":effect (when (‸)))"), "at in road is-empty and not or imply exists forall =");
    offers(in_action(":effect (increase (‸)))"), "total-cost toll");
    offers(in_init("(‸)"), "at in road =");
}

#[test]
fn arguments_are_in_scope_and_of_the_right_type() {
    offers(in_action(":effect (at ‸))"), "?v ?x");
    offers(in_action(":effect (at ?v ‸"), "?t depot");
    offers(in_action(":effect (at ?v ?‸"), "?t");
    offers(in_action(":effect (and (forall (?q - parcel) (in ‸))))"), "?q ?x");
    offers(in_action(":effect (and (forall (?q - parcel) (in ?q ?v)) (in ‸)))"), "?x");
    offers(in_action(":effect (at ?v ?t ‸))"), "");
    offers(in_init("(AT ‸)"), "red-van letter");
    offers(in_init("(at letter ‸)"), "york depot");
}

#[test]
fn types_follow_a_dash_and_new_names_get_nothing() {
    offers(in_domain("(:action new :parameters (?v -‸))"), "van parcel town thing object");
    offers(in_domain("(:action new :parameters (?‸))"), "");
}

#[test]
fn an_item_replaces_the_whole_word_and_brings_what_is_missing() {
    let edit = |place: (&str, String)| {
        let edit = &items(&place)[0]["textEdit"];
        json!([covered(&place.1.replace('‸', ""), &edit["range"]), edit["newText"]])
    };
    assert_eq!(edit(in_init("(at red-‸v york)")), json!(["red-v", "red-van"]));
    assert_eq!(edit(in_init("(a‸)")), json!(["a", "at ${1:?x} ${2:?t}"]));
    assert_eq!(edit(in_init("(a‸ letter york)")), json!(["a", "at"]));
    assert_eq!(edit(in_init("a‸")), json!(["a", "(at ${1:?x} ${2:?t})"]));
}

#[test]
fn the_signature_marks_the_argument() {
    let mut editor = editor();
    let at = editor.open("problem.pddl", &in_init("(at letter ‸").1);
    let help = editor.ask("signatureHelp", "problem.pddl", at);
    let signature = json!({
        "label": "(at ?x - thing ?t - town)",
        "documentation": "Where it stands.",
        "parameters": [{"label": [4, 14]}, {"label": [15, 24]}],
    });
    assert_eq!(help, json!({"signatures": [signature], "activeSignature": 0, "activeParameter": 1}));
}

#[test]
fn its_trigger_characters_start_nothing_in_other_languages() {
    let mut editor = editor();
    let mut at = editor.open("a.act", "fluent(on(X, Y)) :- on(a, ‸");
    at["context"] = json!({"triggerKind": 2, "triggerCharacter": ":"});
    assert!(editor.ask("completion", "a.act", at.clone()).is_null());
    at["context"] = json!({"triggerKind": 2, "triggerCharacter": " ", "isRetrigger": false});
    assert!(editor.ask("signatureHelp", "a.act", at).is_null());
}
