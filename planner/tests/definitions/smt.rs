//! Z3 against the search, on theories with more actions than the brute force can take. Only with three or more does
//! "one action a step" stop being a pair of clauses.

use actlang_lang::{Budget, Program};
use actlang_planner::transitions::Solver;
use actlang_planner::{Answer, Engine, Length, Question};
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::b::{FLUENTS, list, literal, write};
use crate::{config, request};

const LENGTH: u32 = 3;
/// Z3 takes a while for each model.
const MOST_PLANS: usize = 40;

prop_compose! {
    fn theory()(actions in 3..6usize)(
        preconditions in vec(vec(literal(), 0..2), actions),
        causes in vec((0..actions, literal(), vec(literal(), 0..2)), 4..9),
        caused in vec((vec(literal(), 1..3), literal()), 0..4),
        initially in vec(any::<bool>(), FLUENTS),
        goals in vec(literal(), 1..3),
    ) -> String {
        itertools::chain!(
            (0..FLUENTS).map(|fluent| format!("fluent(f{fluent}).")),
            preconditions.iter().enumerate().map(|(action, conditions)| {
                format!("action(a{action}). executable(a{action}, {}).", list(conditions))
            }),
            causes.iter().map(|(action, effect, conditions)| {
                format!("causes(a{action}, {}, {}).", write(effect), list(conditions))
            }),
            caused.iter().map(|(conditions, head)| format!("caused({}, {}).", list(conditions), write(head))),
            initially.into_iter().enumerate().map(|fact| format!("initially({}).", write(&fact))),
            goals.iter().map(|goal| format!("goal({}).", write(goal))),
        )
        .join("\n")
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: u32::MAX, ..config(80) })]

    #[test]
    fn z3_lists_every_plan_that_the_search_lists(text in theory()) {
        let program = Program::from_text("random.act", &text);
        let analysis = program.analyse(&Budget::default()).unwrap();
        let plans = |engine| {
            let question = Question { length: Length::Exactly(LENGTH), limit: usize::MAX };
            match (Solver { program: &program, request: &request(), engine }).plan(analysis.meaning.get().unwrap(), question, &mut ()) {
                Ok(Answer::Plans(plans)) => plans.into_iter().sorted().collect_vec(),
                Ok(_) => Vec::new(),
                Err(failure) => panic!("{engine:?}: {failure} in\n{text}"),
            }
        };
        prop_assume!(!analysis.has_errors());
        let expected = plans(Engine::Search);
        prop_assume!((2..=MOST_PLANS).contains(&expected.len()));
        prop_assert_eq!(plans(Engine::Smt), expected, "{}", text);
    }
}
