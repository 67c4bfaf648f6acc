//! Subsorts, the sorts that need no declaration, `show` and `hide`, and calls of Lua.

use itertools::Itertools;
use serde_json::{Value, json};

use super::plans;
use crate::cli::{json, run};

/// The objects of the sorts `a` to `d`, each of which has one of its own.
fn members(sorts: &str) -> [String; 4] {
    ["a", "b", "c", "d"].map(|sort| {
        let text = format!(
            ":- sorts {sorts}. :- objects 1 :: a; 2 :: b; 3 :: c; 4 :: d.
            :- constants x :: inertialFluent({sort}). :- query maxstep :: 0."
        );
        let result = json("plan - --all", &text);
        let plans = result["plans"].as_array().unwrap_or_else(|| panic!("{result}"));
        plans.iter().map(|plan| plan["states"][0]["x"].to_string()).sorted().join("")
    })
}

/// Each without the help that follows its message.
fn diagnostics(text: &str) -> Vec<String> {
    let words = |diagnostic: &Value| {
        ["severity", "code", "message"]
            .map(|key| diagnostic[key].as_str().unwrap().split(';').next().unwrap())
            .join(" ")
    };
    json("check -", text)["diagnostics"].as_array().unwrap().iter().map(words).collect()
}

#[test]
fn a_comma_binds_tighter_than_subsorts() {
    assert_eq!(members("a >> b, c; d"), ["123", "2", "3", "4"]);
    assert_eq!(members("a, b >> c, d"), ["134", "234", "3", "4"]);
    assert_eq!(members("a >> b, c >> d"), ["1234", "24", "34", "4"]);
    assert_eq!(members("(a >> b), c; d"), ["12", "2", "3", "4"]);
    assert_eq!(members("a >> (b >> c; d)"), ["1234", "23", "3", "4"]);
}

#[test]
fn subsorts_may_be_written_first() {
    assert_eq!(members("a, b << c; d"), ["1", "2", "123", "4"]);
    assert_eq!(members("a << b << c; d"), ["1", "12", "123", "4"]);
    assert_eq!(members("a << b >> c; d"), ["1", "123", "3", "4"]);
    assert_eq!(members("a >> b << c; d"), ["12", "2", "23", "4"]);
    assert_eq!(members("a >> (b << c); d"), ["123", "2", "23", "4"]);
}

#[test]
fn af_value_ends_at_max_additive_unless_it_is_declared() {
    let jar = ":- constants jar :: inertialFluent(afValue). :- query maxstep :: 0.";
    assert_eq!(plans("", &format!(":- maxAdditive :: 4. {jar}")), 5);
    assert_eq!(plans("", &format!("{jar} :- maxAFValue :: 2.")), 3);
    assert_eq!(plans("-c maxAdditive=6", jar), 7);
    assert_eq!(plans("", &format!(":- maxAdditive :: 4. :- sorts afValue. :- objects -1..0 :: afValue. {jar}")), 2);
    assert_eq!(diagnostics(jar), ["error undeclared-name `afValue` is `0..maxAdditive`, and `maxAdditive` is not set"]);

    let pouring = ":- maxAdditive :: 4. :- variables K :: afValue.
        :- constants jar :: additiveFluent(afValue); pour :: exogenousAction; spoons :: attribute(afValue) of pour.
        pour increments jar by K if spoons = K. :- query 0: jar = 0; maxstep: jar = 3.";
    assert_eq!(json("plan -", pouring)["plans"][0]["steps"], json!([{"pour": true, "spoons": 3}]));
}

#[test]
fn objects_declare_their_sort() {
    let gears = ":- objects top(notch) :: label; 1..3 :: notch. :- constants gear :: notch; mark :: label.";
    let models =
        json("models - --all", &format!("{gears} gear = 2. mark = top(X) <- gear = X. :- variables X :: notch."));
    assert_eq!(models["models"], json!([{"gear": 2, "mark": "top(2)"}]));
}

#[test]
fn a_slip_in_the_sort_of_objects_is_still_reported() {
    let blocks =
        ":- sorts block. :- objects a :: block. :- constants on(block) :: inertialFluent. :- query maxstep :: 0.";
    assert_eq!(
        diagnostics(&format!("{blocks} :- objects b :: blok.")),
        ["warning undeclared-name the sort `blok` is named only here, so nothing ranges over it"]
    );
    assert_eq!(diagnostics(&format!("{blocks} :- objects b :: blocker. :- variables B :: blocker.")), [""; 0]);
    assert_eq!(
        diagnostics(&format!("{blocks} :- objects lit :: inertialFluent.")),
        ["error ill-formed-law `inertialFluent` is no sort that objects can be put in"]
    );
}

#[test]
fn show_and_hide_take_an_arity() {
    let rules = ":- objects 0..1 :: tick. :- constants temp(tick), temp, fan :: 0..50.
        temp(0) = 20. temp(1) = 22. temp = 1. fan = 2.";
    let shown = |directive: &str| run("models -", &format!("{rules} :- {directive}.")).output;
    assert_eq!(shown("show temp/1"), "1 model\n  temp(0) = 20, temp(1) = 22\n");
    assert_eq!(shown("hide temp/1, fan/0"), "1 model\n  temp = 1\n");
    assert_eq!(json("models -", &format!("{rules} :- show temp/1."))["models"][0]["fan"], 2);
    assert_eq!(
        diagnostics(&format!("{rules} :- show temp/2.")),
        ["error arity-mismatch `temp` takes 0 or 1 argument, not 2"]
    );

    let lamp = ":- constants lit, warm :: inertialFluent; press :: exogenousAction. press causes lit & warm.
        :- query 0: -lit & -warm; maxstep: lit. :- hide warm/0.";
    assert_eq!(run("plan -", lamp).output, "Shortest plan: 1 step\n  1. press  +lit\n");
}

#[test]
fn a_call_of_lua_is_refused_by_name() {
    let counter =
        ":- constants n :: inertialFluent(0..3); up :: exogenousAction. :- variables N :: 0..3. :- query 0: n = 0.";
    for statement in [
        "up causes n = @next(N) if n = N.",
        "nonexecutable up if n = N where @next(N) > 1.",
        ":- objects 1..@next(2) :: disk.",
        ":- macros top -> @next. constraint n < top.",
    ] {
        let refusal = "error unsupported `@next` calls Lua, which is not supported";
        assert_eq!(diagnostics(&format!("{counter} {statement}")), [refusal], "{statement}");
    }
}
