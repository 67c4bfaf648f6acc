//! The state search against clingo, with and without its heuristics.

mod theory;

use std::collections::BTreeSet;

use actlang_lang::ide::Inquiry;
use actlang_lang::{Budget, Program};
use actlang_planner::{Activity, Engine, Found, Observer, Plans, Request, Solution, Task};

use theory::Generator;

/// Of more plans than this, the engines may give different ones.
const MOST_PLANS: usize = 20;

/// The names of the searches and heuristics that have run.
#[derive(Default)]
struct Activities(BTreeSet<String>);

impl Observer for Activities {
    fn activities(&mut self, activities: &[Activity]) {
        self.0.extend(
            activities.iter().filter(|activity| activity.limit.is_none()).map(|activity| activity.name.clone()),
        );
    }
}

/// All that does not depend on the engine.
fn meaning(mut solution: Solution, limit: usize) -> String {
    let Found::Plans(Plans { plans, .. }) = &mut solution.found else { return format!("{solution:?}") };
    let (count, length) = (plans.len(), plans[0].steps.len());
    let distinct: BTreeSet<_> = plans.drain(..).map(|plan| format!("{plan:?}")).collect();
    assert_eq!(distinct.len(), count);
    // A caveat is about the first plan.
    solution.message = None;
    format!("{count} of length {length} in {solution:?}: {:?}", (count < limit).then_some(distinct))
}

#[test]
fn the_search_answers_as_clingo_does() {
    let mut activities = Activities::default();
    let mut long_plans = 0;
    let cases = crate::config(120).cases;
    for seed in 0..cases {
        let mut generator = Generator::new(seed.into());
        let text = generator.theory();
        let program = Program::from_text(if generator.derives { "random.bcp" } else { "random.cp" }, &text);
        let analysis = program.analyse(&Budget::default()).unwrap();
        assert!(!analysis.has_errors(), "{:?}\n{text}", analysis.diagnostics);
        let mut solve = |engine, request: &Request| {
            let solution = Task { program: &program, analysis: &analysis, request }.solve(engine, &mut activities);
            solution.unwrap_or_else(|failure| panic!("{failure} in\n{text}"))
        };
        let one = Request::new(Inquiry::Plan);
        let several = Request { limit: MOST_PLANS, ..one.clone() };
        let exact = Request { length: Some(seed % 4), ..several.clone() };
        for request in [&one, &several, &exact] {
            let expected = meaning(solve(Engine::Asp, request), request.limit);
            for warm_up in [request.warm_up, 0] {
                let found = solve(Engine::Search, &Request { warm_up, ..request.clone() });
                assert_eq!(meaning(found, request.limit), expected, "{request:?} after {warm_up}\n{text}");
            }
        }
        let length =
            |solution: Solution| if let Found::Plans(plans) = solution.found { Some(plans.length()) } else { None };
        let shortest = length(solve(Engine::Asp, &one));
        let any = length(solve(Engine::Search, &Request { is_any: true, ..one }));
        assert!(any.is_some() == shortest.is_some() && any >= shortest && any <= Some(5), "{any:?}\n{text}");
        long_plans += u32::from(shortest >= Some(2));
    }
    assert!(long_plans > cases / 5, "only {long_plans} theories need more than a step");
    for heuristic in ["pattern databases", "landmark cuts", "h-max"] {
        assert!(activities.0.iter().any(|name| name.contains(heuristic)), "{heuristic} in {:?}", activities.0);
    }
}
