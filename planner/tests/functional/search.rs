//! The state search against clingo, on random programs whose plans take several steps and meet ever new values.

use actlang_lang::ide::Inquiry;
use actlang_lang::{Budget, Program};
use actlang_planner::{Engine, Found, Request, Task};
use fastrand::Rng;
use itertools::Itertools;

const DECLARATIONS: &str = "sort place = {0..3}. sort colour = {red, green, blue}.
static k : {1, 2}. fluent x : integer. fluent at : place. fluent hue : colour. fluent mark : place -> boolean = false.
event lit : place -> boolean = false. event gain : {0..2}. action go : place. action push : boolean.
action paint : colour. var P : place.
initially x = 0, at = 0.
at' = go. hue' = paint. :- go > at + 1.
";

const STATICS: &[&str] = &["k = 1.", "k = 2.", "k in {1, 2}."];

/// Each `?` stands for a condition.
const RULES: &[&str] = &[
    "x' = x + k :- push = true, ?.",
    "x' = x + 13 :- push = true, ?.",
    "x' = 2*x + 1 :- paint = red, ?.",
    "x' in {x - 1, x + at} :- go = at.",
    "gain in {1, 2} :- push = true. x' = x + gain :- ?.",
    "gain = 0 :- known(go), ?. :- gain = 0, known(paint).",
    "mark'(at) = true :- push = true, ?.",
    "mark'(at') = true :- known(go), ?.",
    "mark'(P) = false :- push = false, ?.",
    "mark(0) = true :- hue = blue, ?.",
    "lit(P) = true :- mark(P) = true. lit(P) = true :- lit((P + 1) mod 4) = true, ?. lit(3) = true :- lit(0) = true.",
    "lit(at) = true :- ?.",
    "paint in {red, green} :- ?.",
    "initially hue in colour.",
    "initially push = true.",
    "push = true :- ?, ?.",
    ":- known(go), known(paint).",
    ":- known(go), push = true.",
    ":- at = 2, ?.",
    ":- unknown(paint), hue = green, ?.",
];

const CONDITIONS: &[&str] = &[
    "x > 1",
    "x mod 2 = 0",
    "x < 20",
    "at = 1",
    "at != 0",
    "at < 3",
    "at >= k",
    "hue = red",
    "unknown(hue)",
    "mark(at) = false",
    "mark(1) = true",
    "lit(2) = true",
    "lit(0) = false",
];

fn program(random: &mut Rng) -> String {
    let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
    let rules = (0..5).map(|_| pick(RULES)).join("\n");
    let text =
        format!("{DECLARATIONS}{}\n{rules}\ngoal {}, ?, ?.", pick(STATICS), pick(&["at = 3", "at = 2", "x > 4"]));
    let text = text.replace(" known(", " not unknown(");
    text.split('?').map(str::to_owned).reduce(|text, next| text + pick(CONDITIONS) + &next).unwrap()
}

#[test]
fn the_search_finds_a_plan_as_short_as_clingos() {
    let mut long_plans = 0;
    let cases = crate::config(60).cases;
    for seed in 0..cases {
        let text = program(&mut Rng::with_seed(seed.into()));
        let program = Program::from_text("random.fal", &text);
        let analysis = program.analyse(&Budget::default()).unwrap();
        assert!(!analysis.has_errors(), "{:?}\n{text}", analysis.diagnostics);
        let request = &Request { max_length: Some(4), ..Request::new(Inquiry::Plan) };
        // Both replay their plans against the definition.
        let [by_search, by_clingo] = [Engine::Search, Engine::Asp].map(|engine| {
            let solution = Task { program: &program, analysis: &analysis, request }.solve(engine, &mut ());
            match solution.unwrap_or_else(|failure| panic!("{failure} in\n{text}")).found {
                Found::Plans(plans) => Some(plans.length()),
                _ => None,
            }
        });
        assert_eq!(by_search, by_clingo, "{text}");
        long_plans += u32::from(by_search >= Some(2));
    }
    assert!(long_plans > cases / 5, "only {long_plans} programs need more than a step");
}

/// The length of the search's plan, or its failure.
fn search(text: &str) -> Result<Option<usize>, String> {
    let program = Program::from_text("given.fal", text);
    let analysis = program.analyse(&Budget::default()).unwrap();
    let task = Task { program: &program, analysis: &analysis, request: &Request::new(Inquiry::Plan) };
    let found = task.solve(Engine::Search, &mut ()).map_err(|failure| failure.to_string())?.found;
    Ok(if let Found::Plans(plans) = found { Some(plans.length()) } else { None })
}

#[test]
fn an_overflow_counts_only_in_a_state_that_is_reached() {
    let tripling = |bound: &str| {
        format!("fluent x : integer. action a : {{1}}. x' = 3*x :- a = 1{bound}. initially x = 1. goal x = 2.")
    };
    assert_eq!(search(&tripling(", x < 500000000")), Ok(None));
    assert!(search(&tripling("")).is_err_and(|message| message.contains("the largest integer")));
    // The two are never large at once.
    let swapping = "fluent x : integer. fluent y : integer. action a : {1}. x' = y :- a = 1. y' = x :- a = 1.
        :- a = 1, x * y = 7. initially x = 1, y = 100000. goal x = 2.";
    assert_eq!(search(swapping), Ok(None));
}

#[test]
fn a_rule_with_too_many_combinations_of_values_is_ground_for_each_state() {
    let counter = |name| format!("fluent {name} : {{0..60}}. {name}' = {name} + 1 :- go = 1. initially {name} = 0.\n");
    let counters = ["a", "b", "c", "d", "e", "f", "g", "h"].map(counter).concat();
    let text = format!("action go : {{1}}. {counters} :- a*b + c*d + e*f + g*h = 77777. goal a = 55.");
    assert_eq!(search(&text), Ok(Some(55)));
}
