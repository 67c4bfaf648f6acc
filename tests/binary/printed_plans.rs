//! What `plan` prints, as text and as JSON, is a plan that `validate` replays, whatever values its actions have.

use fastrand::Rng;
use itertools::Itertools;
use serde_json::{Value, json};

use crate::debugger::debug;

const THEORIES: usize = 16;
const PLANS_OF_A_THEORY: usize = 2;

const LIGHT: &str = "fluent light : boolean = true. action switch : boolean. light' = switch. goal not light.";
const DIAL: &str = ":- constants lit :: inertialFluent; dial :: exogenousAction(boolean*).
    dial = false causes -lit. :- query 0: lit; maxstep: -lit.";

fn validate(domain: &str, steps: &str) -> Value {
    debug("validate domain --plan steps --json", domain, steps).json()
}

fn pick(random: &mut Rng, options: &[&'static str]) -> &'static str {
    options[random.usize(..options.len())]
}

/// Its steps decide its states.
fn functional_program(random: &mut Rng) -> String {
    let heads = ["p' = a", "p'", "not p'", "x' = m", "x' = r", "n' = w(m)", "n' = 2", "y' = m", ""];
    let literals = [
        "a",
        "not a",
        "a != p",
        "unknown(a)",
        "not unknown(m)",
        "m = l",
        "m != none",
        "m != l",
        "m = x",
        "m = y",
        "m in {l, none}",
        "m in side",
        "unknown(w(m))",
        "w(m) = 1",
        "m = S",
        "m < r",
        "p",
    ];
    let switch = pick(random, &["", "", " = false", " = true"]);
    let motion = pick(random, &["", "", " = none", " = l"]);
    let rule = |_| {
        let body = (0..random.usize(1..3)).map(|_| pick(random, &literals)).join(", ");
        format!("{} :- {body}.\n", pick(random, &heads))
    };
    let rules: String = (0..3).map(rule).collect();
    format!(
        "sort side = {{l, r}}. sort way = side union {{none}}. var S : side. w : side -> {{1, 2}} = 1.
        fluent p : boolean = {}. fluent x : way = l. fluent y : side = l. fluent n : {{0..2}} = 0.
        action a : boolean{switch}. action m : way{motion}.\n{rules}",
        random.bool()
    )
}

/// Its steps decide its states.
fn causal_theory(random: &mut Rng) -> String {
    let (kind, values) = [
        ("exogenousAction", ["true", "false"]),
        ("exogenousAction(boolean*)", ["false", "none"]),
        ("exogenousAction(0..1)", ["0", "1"]),
        ("exogenousAction(0..1 + none)", ["0", "none"]),
        ("attribute of a", ["false", "none"]),
        ("attribute(0..1) of a", ["0", "none"]),
    ][random.usize(..6)];
    let law = |head: &&str| {
        let relation = pick(random, &["=", "\\="]);
        let value = pick(random, &values);
        format!("caused {head} after v {relation} {value} & {}.\n", pick(random, &["true", "a", "-a", "p"]))
    };
    let laws: String = ["p", "q"].iter().map(law).collect();
    let hiding = pick(random, &["", "", ":- hide v.", ":- hide a/0.", ":- show q."]);
    format!(
        ":- constants p, q :: inertialFluent; a :: exogenousAction; v :: {kind}.\n{laws}{hiding} :- query 0: -p & -q."
    )
}

/// Gives how many plans it has tried.
fn replays_what_is_printed(domain: &str, random: &mut Rng) -> usize {
    // Under `auto` the order of the plans depends on which engine is first.
    let command = "plan domain --length 2 --all --engine asp";
    let result = debug(&format!("{command} --json"), domain, "").json();
    assert_ne!(result["outcome"], "invalid-input", "{result}\n{domain}");
    let Some(plans) = result["plans"].as_array() else { return 0 };
    let text = debug(command, domain, "").output;
    let (headline, listing) = text.split_once('\n').unwrap();
    let texts = listing.trim_start_matches(['\n', ' ']).split("\n\n").collect_vec();
    assert_eq!(texts.len(), plans.len(), "{text}");
    assert!(plans.iter().map(|plan| plan["steps"].to_string()).all_unique(), "two plans are printed alike:\n{domain}");
    let chosen = random.choose_multiple(0..plans.len(), PLANS_OF_A_THEORY);
    for &number in &chosen {
        let lines = texts[number].lines().filter(|line| !line.trim().starts_with("Plan ")).join("\n");
        for printed in [plans[number].to_string(), format!("{headline}\n{lines}")] {
            let replay = validate(domain, &printed);
            assert_eq!(replay["valid"], true, "{replay}\n{printed}\n{domain}");
            // A hidden action that is left out is free.
            if !domain.contains(":- hide") {
                let outcome = (&replay["always"], &replay["plans"][0]["states"]);
                assert_eq!(outcome, (&json!(true), &plans[number]["states"]), "{printed}\n{domain}");
            }
        }
    }
    chosen.len()
}

fn holds_of_random_theories(theory: fn(&mut Rng) -> String) {
    let mut random = Rng::with_seed(14);
    let theories = std::env::var("PROPTEST_CASES").map_or(THEORIES, |cases| cases.parse().unwrap());
    let tried: usize = (0..theories).map(|_| replays_what_is_printed(&theory(&mut random), &mut random)).sum();
    assert!(tried > theories);
}

#[test]
fn functional_plans_replay_to_their_own_states() {
    holds_of_random_theories(functional_program);
}

#[test]
fn causal_plans_replay_to_their_own_states() {
    holds_of_random_theories(causal_theory);
}

#[test]
fn a_value_is_printed_where_leaving_it_out_would_mean_something_else() {
    let by_none = "fluent held : {cup, none} = cup. action take : {cup, none}. held' = take. goal held = none.";
    for (domain, step) in
        [(LIGHT, json!({"switch": false})), (by_none, json!({"take": "none"})), (DIAL, json!({"dial": false}))]
    {
        let result = debug("plan domain --json", domain, "").json();
        assert_eq!(result["plans"][0]["steps"], json!([step]));
        assert_eq!(validate(domain, &result.to_string())["always"], true);
    }
    assert_eq!(
        debug("plan domain --engine search", LIGHT, "").output,
        "Shortest plan: 1 step\n  1. switch = false  -light\n"
    );
}

#[test]
fn a_value_that_no_rule_tells_from_none_is_left_out() {
    let declarations = "sort side = {l, r}. var S : side. w : side -> {1, 2} = 1.
        fluent x : side union {none} = l. fluent y : side = l. fluent n : {0..2} = 0. action m : side union {none}.";
    for rule in [
        "x' = m :- m != none.",
        "x' = S :- m = S.",
        "x' = m :- m in side.",
        "n' = w(m).",
        "y' = m.",
        "n' = 1 :- m = y.",
        ":- not unknown(m), n = 1.",
    ] {
        let result = debug("plan domain --length 1 --all --json", &format!("{declarations} {rule}"), "").json();
        let steps = result["plans"].as_array().unwrap().iter().map(|plan| plan["steps"][0].to_string()).sorted();
        assert_eq!(steps.collect_vec(), [r#"{"m":"l"}"#, r#"{"m":"r"}"#, "{}"], "{rule}");
    }
}

#[test]
fn a_plan_may_say_that_an_action_is_not_done() {
    let brake = "action brake : {0..8} = 0. fluent moving : boolean = false. moving' :- brake = 0. goal moving.";
    let rest = "action rest : boolean = true. fluent calm : boolean = false. calm' :- rest. goal calm.";
    let steer = "action steer : {left, none}. fluent n : {0, 1} = 0. n' = 1. :- steer = left. goal n = 1.";
    let turn = ":- constants n :: inertialFluent(0..1); turn :: exogenousAction(1..2 + none).
        turn = none causes n = 1. :- query 0: n = 0; maxstep: n = 1.";
    for (domain, steps) in [
        (brake, "brake = 0"),
        (brake, r#"{"steps": [{"brake": 0}]}"#),
        (rest, "rest"),
        (rest, "rest = true"),
        (steer, "steer = none"),
        (turn, "turn = none"),
    ] {
        assert_eq!(validate(domain, steps)["always"], true, "{steps}");
    }
    for (domain, steps, message) in [
        (brake, "brake = 0, brake = 1", "in step 1, `brake` cannot be both `1` and `0`"),
        (brake, "brake = 9", "`brake=9` is not an action of the domain; did you mean `brake=1`?"),
        (turn, "turn = none, turn = 1", "in step 1, `turn` has two values"),
        (turn, "turn = false", "in step 1, `false` is no value of `turn`"),
    ] {
        assert_eq!(validate(domain, steps)["diagnostics"][0]["message"], message);
    }
}

#[test]
fn a_plan_that_lacks_a_false_value_gets_it_where_it_needs_it() {
    let entangled = "fluent lit : boolean = true. event seen : boolean. action switch : boolean.
        lit' = switch. seen = lit'. goal not lit.";
    for (domain, fluent) in [(LIGHT, "light"), (DIAL, "lit"), (entangled, "lit")] {
        let saved = json!({"outcome": "plan", "plans": [{"steps": [{}], "states": [{fluent: true}, {fluent: false}]}]});
        for steps in [&saved.to_string(), &format!("Shortest plan: 1 step\n  1. (nothing)  -{fluent}\n")] {
            let replay = validate(domain, steps);
            assert_eq!((&replay["valid"], &replay["always"]), (&json!(true), &json!(false)), "{replay}");
        }
        if domain != entangled {
            let after = |steps: &str| debug("step domain --plan steps --json", domain, steps).json()["goal"].clone();
            let printed = format!("Shortest plan: 1 step\n  1. (nothing)  -{fluent}\n");
            assert_eq!([after(&saved.to_string()), after(&printed), after("(nothing)")], [true, true, false]);
        }
    }
}
