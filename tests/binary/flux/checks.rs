//! `actlang check`, `fmt`, and how the language is found.

use crate::Folder;
use crate::cli::{json, run};

fn codes(text: &str) -> Vec<String> {
    let result = json("check -", text);
    result["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(|diagnostic| diagnostic["code"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn mistakes() {
    let cases = [
        "init(Z0) :-\n    Z0 = [lit | _],\n    not_holds(lit, Z0),\n    duplicate_free(Z0).",
        "init(Z0) :- Z0 = [lit | Z], not_holds(dark, Z).",
        "init([at(N)]) :- N is M + 1, M = 1.\n?- init(_).",
        "poss(swich, _).\nstate_update(Z1, switch, Z2) :- update(Z1, [lit], [], Z2).",
        "init([at(1, 1)]).\n?- init(Z), knows(at(1, 1), Z), knows_not(at(2), Z).",
        "?- not_hold(f, _).",
        "?- X in 1..3, X #= .",
    ];
    insta::assert_snapshot!(
        cases.map(|text| format!("===== {text}\n{}\n", run("check -", text).transcript())).join("")
    );
}

#[test]
fn good_programs_get_no_diagnostics() {
    for text in [
        ":- [flux].\n:- ['../flux_swi.pl'].\n:- lib(fd).\n:- use_module(library(clpfd)).\n:- ensure_loaded(flux).",
        "init([n(N)]) :- start(N).\nmain :- assertz(start(1)), init(Z), knows(n(1), Z).\n?- main.",
        "poss(go, _).\nstate_update(Z, _, Z, []).",
        "init([a]).\nstate_update(Z, a(1), Z).",
    ] {
        assert_eq!(codes(text), [""; 0], "{text}");
    }
}

#[test]
fn files_of_b_stay_b() {
    let laws = "% not_holds(F, Z) is FLUX.\nfluent in(a).\naction go.\ngo causes in(a).\ngo executable_if true.\n";
    let text = format!("{laws}initially neg(in(a)).\ngoal in(a).\n?- knows_not(a, b).\n");
    assert_eq!(json("plan -", &text)["length"], 1);
}

#[test]
fn other_files_are_loaded() {
    let folder = Folder::new(&[
        ("agent.pl", ":- [flux, world].\n:- consult(more).\n?- p(X), q(X)."),
        ("world.pl", "p(1)."),
        ("more.pl", "q(1)."),
    ]);
    assert_eq!(folder.run("query agent.pl").transcript(), "Yes.\n  X = 1\n[exit status 0]");
}

#[test]
fn the_kernel_may_be_loaded_by_any_of_its_names() {
    for directive in [
        ":- ['flux'].\n:- ['fluent'].",
        ":- [flux2].",
        ":- consult('flux3.pl').",
        ":- ensure_loaded(flux_ecl).",
        ":- [flux_swi, fluent_swi].",
        ":- include('../kernel/flux3_1').",
        ":- lib(chr), chr2pl(fluent), [fluent], compile(flux).",
        ":- reconsult(['fluent.chr', flux]).",
        "?- [flux2].",
    ] {
        let text = format!("{directive}\n?- update([], [lit], [], Z), knows(lit, Z).");
        assert_eq!(codes(&text), [""; 0], "{text}");
        assert_eq!(json("query -", &text)["queries"][0]["verdict"], "yes", "{text}");
    }
    assert_eq!(codes(":- [flux, fluents]."), ["missing-include"]);
}

#[test]
fn a_file_with_a_name_of_the_kernel_is_read_unless_it_is_the_kernel() {
    let folder = Folder::new(&[
        ("agent.pl", ":- [flux2, fluent_swi, fluent].\n?- mine(X), knows(f, [f])."),
        ("flux2.pl", "holds(_, _) :- fail.\nupdate(_, _, _, _) :- fail.\nknows(_, _) :- fail."),
        ("fluent_swi.pl", ":- chr_constraint p/1.\np(_) <=> true."),
        ("fluent.pl", "mine(1)."),
    ]);
    assert_eq!(folder.run("query agent.pl").transcript(), "Yes.\n  X = 1\n[exit status 0]");
    assert_eq!(json("check -", ":- [fluent].")["diagnostics"][0]["code"], "missing-include");
}

#[test]
fn formatting() {
    let folder = Folder::new(&[("a.act", "?-X::[1 .. 5],X#<4#/\\Y#=X+1#\\/Y in 0..1,assert((p:-q)).")]);
    folder.run("fmt a.act");
    let expected = "?- X :: [1..5], X #< 4 #/\\ Y #= X+1 #\\/ Y in 0..1, assert((p :- q)).\n";
    assert_eq!(std::fs::read_to_string(folder.path("a.act")).unwrap(), expected);
}
