//! The diagnostics of a file that is in several programs.

use serde_json::json;

use super::Editor;

/// It makes sense alone.
const DOMAIN: &str = "fluent(lit). action(press).
executable(press, []). causes(press, lit, []).
initially(neg(lit)).
goal(lit).
";
/// With it, the domain's `initially` is an error.
const CLASHING: &str = "initially(lit).\n:- include(domain).\n";
const HARMLESS: &str = ":- include(domain).\n";

#[test]
fn an_includers_error_stays_when_the_file_is_opened_and_goes_with_the_includer() {
    let mut editor = Editor::new(&[("domain.act", DOMAIN)]);
    editor.open("clashing.act", CLASHING);
    editor.shows("domain.act", &["initial-inconsistent"]);

    editor.open("domain.act", DOMAIN);
    editor.edit("domain.act", [0, 0], [0, 0], "% A lamp.\n");
    let mut published = editor.receive(|message| message["params"]["version"] == 2);
    let error = published["params"]["diagnostics"][0].take();
    assert_eq!(json!([error["code"], error["range"]["start"]["line"]]), json!(["initial-inconsistent", 3]));
    let last = error["relatedInformation"].as_array().unwrap().last().unwrap();
    assert_eq!(last["location"]["uri"], editor.uri("clashing.act"));
    assert_eq!(last["message"], "found in the program that starts here");

    editor.close("clashing.act");
    editor.shows("domain.act", &[]);
}

#[test]
fn two_includers_add_up_and_a_shared_mistake_stands_once() {
    let mut editor = Editor::new(&[("domain.act", &format!("{DOMAIN}helper(Unused)."))]);
    editor.open("clashing.act", CLASHING);
    editor.open("harmless.act", HARMLESS);
    editor.shows("domain.act", &["initial-inconsistent", "singleton-variable"]);
    editor.close("clashing.act");
    editor.shows("domain.act", &["singleton-variable"]);
    editor.close("harmless.act");
    editor.shows("domain.act", &[]);
}

#[test]
fn an_includers_diagnostic_has_its_fix() {
    let domain = format!("{DOMAIN}causes(press, lti, []) :- bright.\n:- dynamic bright/0.");
    let mut editor = Editor::new(&[("domain.act", &domain)]);
    editor.open("domain.act", &domain);
    editor.open("bright.act", "bright.\n:- include(domain).");
    let range = json!({"start": {"line": 4, "character": 15}, "end": {"line": 4, "character": 15}});
    let actions = editor.ask("codeAction", "domain.act", json!({"range": range, "context": {"diagnostics": []}}));
    assert_eq!(actions[0]["title"], "Change to `lit`");
}

#[test]
fn another_spelling_of_a_uri_wipes_nothing() {
    let broken = format!("{DOMAIN}broken(");
    let mut editor = Editor::new(&[("C+/domain.act", &broken)]);
    let [problem, domain] = ["C+/problem.act", "C+/domain.act"].map(|name| editor.uri(name).replace("C+", "C%2B"));
    editor.open(&problem, HARMLESS);
    editor.shows(&domain, &["syntax"]);
    editor.open(&domain, &broken);
    editor.diagnostics(&domain, &["syntax"]);

    // Whatever the server had to say of the domain has come before this.
    editor.edit(&problem, [0, 0], [0, 0], "helper(Unused).");
    editor.diagnostics(&problem, &["singleton-variable"]);
    editor.shows(&domain, &["syntax"]);
    editor.close(&domain);
    editor.close(&problem);
    editor.shows(&domain, &[]);
}

#[test]
fn a_mistake_that_comes_from_a_closed_includer_names_it() {
    let mut editor = Editor::new(&[("problem.act", ":- include(domain).\nsize(large).")]);
    editor.open("domain.act", "fluent(level(N)) :- size(S), N is S + 1.");
    let error = editor.shows("domain.act", &["evaluation-error"])[0].take();
    assert_eq!(
        error["relatedInformation"].as_array().unwrap().last().unwrap()["location"]["uri"],
        editor.uri("problem.act")
    );
}
