//! Declared operators, and atoms that are symbols.

use actlang_lang::source::SourceFile;
use actlang_lang::syntax::{self, ParsedFile};

use crate::{analyse, report, theory, with_stack};

/// The names of the fluents, in a text without errors.
fn fluents(text: &str) -> Vec<String> {
    let analysis = analyse(text);
    assert_eq!(analysis.diagnostics.iter().find(|diagnostic| diagnostic.is_error()), None, "{text}");
    theory(&analysis).fluent_ids().map(|fluent| theory(&analysis).fluent_name(fluent)).collect()
}

fn parse(text: &str) -> ParsedFile {
    ParsedFile::new(SourceFile::new("test.act", text))
}

#[test]
fn a_declared_operator_works_in_keyword_laws() {
    let text = ":- op(300, xfx, on).\nfluent a on b, c.\naction go.\ngo executable_if -c.\ngo causes a on b if -c.
c if a on b.\ninitially -(a on b), -c.\ngoal a on b.\nquery a on b after [go].";
    assert_eq!(fluents(text), ["on(a,b)", "c"]);
    assert_eq!(analyse(text).diagnostics, []);
}

#[test]
fn a_declaration_holds_from_its_place_until_it_is_taken_back() {
    let text = "fluent(p(a<-b)).\n:- op(700, xfx, <-).\nfluent(p(c<-d)).\n:- op(0, xfx, <-).\nfluent(p(e<-f)).";
    assert_eq!(fluents(text), ["p(a<-b)", "p('<-'(c,d))", "p(e<-f)"]);
    assert_eq!(fluents(":- op(200, xfy, ∧).\nfluent(a ∧ b)."), ["'∧'(a,b)"]);
}

#[test]
fn the_declarations_of_the_original_solvers_change_nothing() {
    let declarations = ":- op(600, xfx, [eq, neq, leq, geq, lt, gt]), op(500, xfx, @), op(900, xfx, causes).\n";
    let laws = "fluent(f, 0, 3). action a. executable(a, []). a causes f eq f^-1 + 1 if f lt 3.
initially(f eq 0). goal(f eq 2). time_constraint(f@1 + f@2 eq 3).";
    assert_eq!(analyse(&format!("{declarations}{laws}")).diagnostics, []);
}

#[test]
fn a_colon_binds_tighter_than_the_comparisons_of_fluents() {
    let text = "fluent(lamp:1, 0, 1). initially(lamp:1 eq 0). goal(lamp:1 eq 0).";
    assert_eq!(fluents(text), ["lamp:1"]);
    assert_eq!(fluents("fluent(a-b:3). fluent(a-(b:3)). fluent(a: -1)."), ["a-b:3", "a-(b:3)", "a:(-1)"]);
}

#[test]
fn quoted_text_may_go_on_after_a_backslash() {
    assert_eq!(fluents("fluent('a. \\\nb'). fluent('c\\\r\nd')."), ["'a. b'", "cd"]);
}

#[test]
fn messages() {
    insta::assert_snapshot!(report(&[
        ":- op(700, xfx, likes).\na likes b likes c.",
        ":- op(700, xfx, likes).\na likes b\nc likes d.",
        ":- op(700, xfx, ==>).\np([a ==> b).",
        ":- op(700, xfx, ==>).\np(a ==> ).",
        ":- op(1300, xfx, likes).\n:- op(700, xxx, likes).\n:- op(700, xfx, f(x)).\n:- op(700, xfx, ',').",
        "greeting --> [hello].",
        "p(X) :- X = < -3.",
        "p(1).\n...\np(2).",
        "p(2'102).",
        "p(99'1).",
    ]));
}

#[test]
fn an_edit_of_a_declaration_reaches_the_statements_after_it() {
    let texts = ["p(a<-b).", ":- op(700, xfx, <-).\np(a<-b).", ":- op(700, xfx, <+).\np(a<-b).", "p(a<-b)."];
    let mut previous = parse("");
    for text in texts {
        previous = previous.recycle(SourceFile::new("test.act", text));
        assert_eq!(previous.statements, parse(text).statements, "{text}");
    }
}

#[test]
fn the_formatter_leaves_alone_what_it_could_read_wrongly() {
    // The operator of the second may be declared in another file.
    for text in [":- op(700, xfx, <-).\np(a<-b,c).\n", "p(a <- b,c).\n", "p(?(a),...).\n"] {
        assert_eq!(syntax::format(&parse(text)), text);
    }
}

#[test]
fn deep_nesting_is_an_error_and_not_a_crash() {
    for text in [format!("a({}?{}).", "f(".repeat(9_000), ")".repeat(9_000)), format!("a(?{}).", "+1".repeat(9_000))] {
        let text = format!(":- op(200, fy, ?).\n{}", text.replace('?', "? b"));
        let error = with_stack(|| parse(&text).statements[1].error.clone().unwrap());
        assert_eq!(error.message, "terms may nest 5,000 deep, and this one is deeper");
    }
}
