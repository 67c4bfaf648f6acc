//! A file in a language that actlang does not read gets one diagnostic, which names that language.

use super::json;

fn messages(text: &str) -> Vec<String> {
    let diagnostics = json("check -", text)["diagnostics"].take();
    diagnostics
        .as_array()
        .unwrap()
        .iter()
        .map(|diagnostic| diagnostic["message"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn each_is_named_once() {
    for (name, text) in [
        ("coala", "% A lamp\n<action> press.\n<fluent> lit.\npress <causes> lit <if> -lit.\n"),
        ("coala", "fluent at = (home, work).\naction go.\ngo causes at = work.\ninertial at.\n"),
        ("mA*", "fluent open, tail;\naction peek;\nagent a, b;\npeek determines tail;\na observes peek;\n"),
        ("mA*", "fluent tail;\naction peek;\npeek determines tail;\n"),
        (
            "ALM",
            "system description travel\n  theory moving\n    module main\n      sort declarations\n        points :: universe\n",
        ),
        ("mA*", "fluent tail.\nagent a, b.\npeek determines tail.\n"),
        ("plain ASP", "a | b.\n:~ a. [1@1]\n"),
        ("ALM", "module main\n  axioms\n    occurs(X) causes at(A) = D if instance(X, move).\n"),
        ("plain ASP", "#const n = 3.\nstep(0..n).\n:- holds(F, T), -holds(F, T).\n#show occurs/2.\n"),
        ("plain ASP", "action(a). step(0).\n1 { occurs(A, T) : action(A) } 1 :- step(T).\n:- not goal.\n"),
        ("plain ASP", "action(a). step(0).\n{ occurs(A, T) : action(A) } :- step(T).\n:- occurs(a, 0).\n"),
        (
            "online BC+",
            ":- constants fault :: externalFluent; push :: externalAction; on :: inertialFluent.\npush causes on.\n",
        ),
        ("AR", "initially -heads.\ntoss releases heads if holding.\nalways heads -> landed.\n"),
    ] {
        let messages = messages(text);
        assert!(
            matches!(&messages[..], [only] if only.contains(name) && only.contains("does not read")),
            "{messages:?}"
        );
    }
}

#[test]
fn their_words_are_names_in_our_languages() {
    for text in [
        "fluent agent, theory. action releases, observes.\nreleases causes agent if theory foo.\n",
        "fluent(p). % a releases p\ncauses(a p, []). /* <fluent> */\n",
        ":- sorts\n    agent;\n    module\n    room.\n",
        ":- constants p :: sdFluent.\n{p} if &.\n",
    ] {
        let messages = messages(text);
        assert!(
            !messages.is_empty() && messages.iter().all(|message| !message.contains("does not read")),
            "{messages:?}"
        );
    }
}
