//! A rename either keeps the answers or is refused.

use itertools::Itertools;
use serde_json::{Value, json};

use super::Editor;
use super::editor::{apply, position};
use crate::Folder;

struct Case {
    file: &'static str,
    text: &'static str,
    /// What gives its answer.
    command: &'static str,
    names: &'static [&'static str],
    /// What its language, or a dialect of it, gives a meaning.
    words: &'static str,
}

const B: Case = Case {
    file: "b.act",
    text: "size(1). spot(attic).\nfluent(lit). fluent(seen(S)) :- spot(S).\naction(press).
executable(press, [neg(lit)]) :- size(_).\ncauses(press, lit, []). causes(press, seen(attic), []).
initially(neg(F)) :- fluent(F).\ngoal(lit). goal(seen(attic)).",
    command: "plan --engine search",
    names: &["size", "lit", "seen"],
    words: "goal not neg mneg true false holds init max_length initially",
};
const KEYWORDS: Case = Case {
    file: "keywords.act",
    text: "fluent lit, seen(attic).\naction press.\npress executable_if -lit.\npress causes lit.\nseen(attic) if lit.
initially -lit, -seen(attic).\ngoal lit, seen(attic).",
    command: "plan --engine search",
    names: &["lit", "seen", "press"],
    words: "if causes and or true action fluent prefer query after",
};
const BMV: Case = Case {
    file: "values.bmv",
    text: "fluent(level, 0, 2). fluent(load(1), 0, 1).\naction(fill). executable(fill, [load(1) eq 0]).
causes(fill, level eq level^(-1) + 1, []).\ninitially(level eq 0). initially(load(1) eq 0).\ngoal(level eq 2).",
    command: "plan --engine search",
    names: &["level", "load"],
    words: "eq rei abs plan state mod max",
};
const CPLUS: Case = Case {
    file: "causal.cp",
    text: ":- sorts place.\n:- objects attic, cellar :: place.\n:- variables Dest :: place.
:- constants loc :: inertialFluent(place); lit :: inertialFluent; walk(place) :: exogenousAction.
walk(Dest) causes loc = Dest. walk(attic) causes lit.\nnoconcurrency.
:- query maxstep :: 0..3; 0: loc = cellar & -lit; maxstep: lit & loc = cellar.",
    command: "plan --engine asp",
    names: &["place", "attic", "Dest", "lit", "walk"],
    words: "maxstep not none true caused default step label all is where of boolean inertialFluent afValue var",
};
const FUNCTIONAL: Case = Case {
    file: "functional.fal",
    text: "sort place = {attic, cellar}.\nfluent loc : place = cellar.\naction walk : place.
loc' = walk.\ngoal loc = attic.",
    command: "plan --engine asp",
    names: &["place", "attic", "loc"],
    words: "goal not false none unknown in boolean sort rules any",
};
const FLUX: Case = Case {
    file: "agent.act",
    text: "start(Z) :- Z = [dark | R], not_holds(awake, R), duplicate_free(Z).
state_update(Z1, wake, Z2, []) :- update(Z1, [awake], [], Z2).
?- start(Z1), state_update(Z1, wake, Z2, []), knows(awake, Z2).",
    command: "query",
    names: &["start", "awake"],
    words: "not init fluent duplicate_free",
};

/// All of a result that does not depend on names.
fn answer(case: &Case, text: &str) -> Value {
    let output = Folder::new(&[(case.file, text)]).run(&format!("{} {} --json", case.command, case.file)).output;
    let result: Value = serde_json::from_str(&output).unwrap();
    json!([result["outcome"], result["length"], result["queries"][0]["verdict"]])
}

#[test]
fn the_answers_stay() {
    for case in [B, KEYWORDS, BMV, CPLUS, FUNCTIONAL, FLUX] {
        let mut editor = Editor::new(&[]);
        editor.open(case.file, case.text);
        let expected = answer(&case, case.text);
        assert!(expected[0] == "plan" || expected[2] == "yes", "{}: {expected}", case.file);
        for (name, word) in case.names.iter().cartesian_product(case.words.split(' ').chain(["fresh"])) {
            let at = json!({"position": position(case.text, case.text.find(name).unwrap())});
            match editor.rename(case.file, &at, word) {
                Ok(changes) => {
                    let renamed = apply(case.text, &changes[editor.uri(case.file)]);
                    assert_eq!(answer(&case, &renamed), expected, "{renamed}");
                }
                Err(reason) => assert_ne!(word, "fresh", "{}, {name}: {reason}", case.file),
            }
        }
    }
}

#[test]
fn a_refusal_names_its_cause() {
    let built = "fluent(on(a)). action(put).\nexecutable(put, []).\ncauses(put, F, []) :- F =.. [on, a].
initially(neg(on(a))).\ngoal(on(a)).";
    let cases = [
        (B.text, "lit", "not"),
        (B.text, "seen", "mneg"),
        (B.text, "size", "include"),
        (CPLUS.text, "lit", "maxstep"),
        (FUNCTIONAL.text, "loc", "goal"),
        ("fluent(f, 0, 1). plan_cost(plan leq 3).", "plan leq", "cost"),
        (built, "on(", "above"),
        ("init([open(a)]).\n?- init(Z), F =.. [open, a], knows(F, Z).\nstate_update(Z, wait, Z, []).", "open", "ajar"),
        ("pair(X, Y) :- member(X, [ann, bob]), member(Y, [ann, bob]), X @< Y.", "ann", "zoe"),
    ];
    let reasons = cases.map(|(text, symbol, word)| {
        let mut editor = Editor::new(&[]);
        editor.open("domain", text);
        let at = json!({"position": position(text, text.find(symbol).unwrap())});
        format!("{symbol} to {word}: {}", editor.rename("domain", &at, word).unwrap_err())
    });
    insta::assert_snapshot!(reasons.iter().join("\n"));
}

#[test]
fn a_word_that_means_something_only_elsewhere_is_a_name() {
    for (old, new) in [("attic", "table"), ("attic", "state"), ("lit", "plan")] {
        let mut editor = Editor::new(&[]);
        for (text, old, new) in
            [(B.text.to_owned(), old, new), (B.text.replace(&format!("{old})"), &format!("{new})")), new, "fresh")]
        {
            editor.open("a.act", &text);
            let at = json!({"position": position(&text, text.find(old).unwrap())});
            assert!(editor.rename("a.act", &at, new).unwrap().is_object(), "{old} to {new}");
        }
    }
}

#[test]
fn a_name_in_double_quotes_is_renamed_too() {
    let mut editor = Editor::new(&[]);
    let text = "fluent(lit). goal(\"lit\").";
    let at = editor.open("a.act", &text.replacen("lit", "‸lit", 1));
    let changes = editor.rename("a.act", &at, "on").unwrap();
    assert_eq!(apply(text, &changes[editor.uri("a.act")]), "fluent(on). goal(on).");
}

#[test]
fn a_show_with_an_arity_and_an_implied_sort_have_their_own_symbols() {
    let text =
        ":- objects 1..2 :: tick.\n:- constants temp :: boolean; temp(tick) :: boolean.\n:- show temp/0, temp/1.";
    let mut editor = Editor::new(&[]);
    let at = editor.open("a.aspmt", &text.replace("temp(", "‸temp("));
    let changes = editor.rename("a.aspmt", &at, "heat").unwrap();
    assert_eq!(
        apply(text, &changes[editor.uri("a.aspmt")]),
        text.replace("temp(", "heat(").replace("temp/1", "heat/1")
    );
    let sort = json!({"position": position(text, text.rfind("tick").unwrap())});
    assert_eq!(editor.ask("definition", "a.aspmt", sort)[0]["range"]["start"]["line"], 0);
}
