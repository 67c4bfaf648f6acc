//! B with defaults: its transition function, its translation, preferred plans and queries.

use std::collections::BTreeSet;

use actlang_lang::encoding::{Scope, Selection, Target};
use actlang_lang::ide::Inquiry;
use actlang_lang::theories::transitions::{ActionId, Trajectory};
use actlang_lang::{Budget, Program};
use actlang_planner::{Engine, Found, Plan, Request, Solution, Task, Value, Verdict};
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::b::{Literal, Theory, literal, literals, theory, write};
use crate::{ACTIONS, Definition, ENGINES, LONGEST, agree, config};

fn with_default() -> impl Strategy<Value = Theory> {
    (theory(), literal()).prop_map(|(theory, default)| theory.with_default(default))
}

/// Nothing if the text has an error.
fn solve(text: &str, engine: Engine, request: Request) -> Option<Solution> {
    let program = Program::from_text("random.act", text);
    let analysis = Some(program.analyse(&Budget::default()).unwrap()).filter(|analysis| !analysis.has_errors())?;
    Some(Task { program: &program, analysis: &analysis, request: &request }.solve(engine, &mut ()).unwrap())
}

fn trajectory(plan: &Plan) -> Trajectory {
    Trajectory {
        states: plan
            .states
            .iter()
            .map(|state| state.iter().map(|value| i64::from(*value == Some(Value::Boolean(true)))).collect())
            .collect(),
        actions: plan.steps.iter().map(|step| ActionId(step[0].0[1..].parse().unwrap())).collect(),
    }
}

type Preference<T> = (T, T, Option<Literal>);

/// Whether `better` is preferred to `worse` by a chain of the preferences that apply in `state`.
fn prefers<T: Copy + PartialEq>(all: &[Preference<T>], state: &[i64], better: T, worse: T) -> bool {
    let holds = |condition| literals(state).contains(&condition);
    let applying = all.iter().filter(|(.., condition)| condition.is_none_or(holds)).collect_vec();
    let mut below = vec![better];
    while let Some((_, next, _)) = applying.iter().find(|(high, low, _)| below.contains(high) && !below.contains(low)) {
        below.push(*next);
    }
    better != worse && below.contains(&worse)
}

fn beats(
    actions: &[Preference<u32>],
    finals: &[Preference<Literal>],
    plan: &Trajectory,
    competitor: &Trajectory,
) -> bool {
    let ends_better = |plan: &Trajectory, competitor: &Trajectory| {
        let [mine, theirs] = [plan, competitor].map(|plan| plan.states.last().unwrap());
        literals(mine)
            .into_iter()
            .cartesian_product(literals(theirs).into_iter().collect_vec())
            .any(|(better, worse)| prefers(finals, mine, better, worse))
    };
    let acts_better = |plan: &Trajectory, competitor: &Trajectory, step: usize| {
        prefers(actions, &plan.states[step], plan.actions[step].0, competitor.actions[step].0)
    };
    match (ends_better(plan, competitor), ends_better(competitor, plan)) {
        (mine, theirs) if mine != theirs => mine,
        _ => (0..plan.actions.len().min(competitor.actions.len())).any(|step| {
            acts_better(plan, competitor, step) && (0..step).all(|earlier| !acts_better(competitor, plan, earlier))
        }),
    }
}

/// Asks each engine whether `one` holds or `other` does not after the `actions`.
pub fn query_agrees(
    theory: &impl Definition,
    actions: &[u32],
    one: Literal,
    other: Literal,
) -> Result<(), TestCaseError> {
    let text = format!(
        "{}query {} or -({}) after [{}].",
        theory.text(),
        write(&one),
        write(&other),
        actions.iter().map(|action| format!("a{action}")).join(", ")
    );
    let all = theory.trajectories(actions.len()).pop().unwrap();
    let ends = all
        .iter()
        .filter(|trajectory| trajectory.actions.iter().map(|action| action.0).eq(actions.iter().copied()))
        .map(|trajectory| literals(trajectory.states.last().unwrap()));
    let expected = match ends.map(|end| end.contains(&one) || !end.contains(&other)).min() {
        None => Verdict::NotExecutable,
        Some(always) => {
            if always {
                Verdict::Yes
            } else {
                Verdict::No
            }
        }
    };
    for solution in ENGINES.into_iter().filter_map(|engine| solve(&text, engine, Request::new(Inquiry::Query))) {
        prop_assert!(
            matches!(&solution.found, Found::Queries(answers) if answers[0].verdict == expected),
            "{solution:?} for {expected:?} in\n{text}"
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(config(80))]

    #[test]
    fn engines_give_exactly_the_trajectories_of_section_2_4(theory in with_default()) {
        agree(&theory)?;
    }

    /// Theorems 3 and 4.
    #[test]
    fn models_of_the_default_theory_are_the_trajectories(theory in with_default(), length in 0..3usize) {
        let program = Program::from_text("random.act", &theory.text());
        let scope = Scope { length: Some(length as u32), ..Scope::default() };
        let (_, encoding) = program.analyse(&Budget::default()).unwrap().encode(&program, Some(Target::Defaults), &scope, Selection::default()).unwrap();
        let models = match solve(&encoding.text, Engine::Asp, Request { limit: usize::MAX, ..Request::new(Inquiry::Models) }).unwrap().found {
            Found::Models(models) => models.models,
            _ => Vec::new(),
        };
        let found = models.into_iter().map(|model| {
            let is_true = |atom: String| model.iter().find(|(name, _)| *name == atom).unwrap().1 == Value::Boolean(true);
            Trajectory {
                states: (0..=length).map(|time| (0..4).map(|fluent| is_true(format!("f{fluent}({time})")).into()).collect()).collect(),
                actions: (0..length).map(|time| ActionId(is_true(format!("occ(a1,{time})")).into())).collect(),
            }
        });
        let expected = theory.trajectories(length).pop().unwrap().into_iter().filter(|trajectory| theory.reaches_goal(trajectory));
        prop_assert_eq!(found.sorted().collect_vec(), expected.sorted().collect_vec(), "{}", encoding.text);
    }

    #[test]
    fn preferred_plans_are_those_of_a_brute_force_ranking(
        mut theory in with_default(),
        actions in vec((0..ACTIONS as u32, prop::option::of(literal())).prop_map(|(better, condition)| (better, 1 - better, condition)), 0..3),
        finals in vec((literal(), literal(), prop::option::weighted(0.3, literal())), 0..3),
    ) {
        theory.goals.truncate(1);
        let condition = |condition: &Option<Literal>| condition.as_ref().map(|literal| format!(" if {}", write(literal))).unwrap_or_default();
        let text = itertools::chain!(
            [format!("{}max_length({LONGEST})", theory.text())],
            actions.iter().map(|(better, worse, when)| format!("prefer(a{better}, a{worse}){}", condition(when))),
            finals.iter().map(|(better, worse, when)| format!("prefer_final({}, {}){}", write(better), write(worse), condition(when))),
        ).join(".\n") + ".";
        let plans = theory.trajectories(LONGEST).concat().into_iter().filter(|trajectory| theory.reaches_goal(trajectory)).collect_vec();
        let unbeaten = plans.iter().filter(|plan| plans.iter().all(|competitor| !beats(&actions, &finals, competitor, plan))).collect_vec();
        let ranked = if unbeaten.is_empty() { plans.iter().collect() } else { unbeaten };
        let expected: BTreeSet<_> = ranked.into_iter().min_set_by_key(|plan| plan.actions.len()).into_iter().cloned().collect();
        for (engine, limit) in [Engine::Search, Engine::Asp].into_iter().cartesian_product([1, usize::MAX]) {
            let Some(solution) = solve(&text, engine, Request { limit, ..Request::new(Inquiry::Plan) }) else { continue };
            let found: BTreeSet<_> = if let Found::Plans(plans) = solution.found { plans.plans.iter().map(trajectory).collect() } else { BTreeSet::new() };
            prop_assert!(found.is_subset(&expected) && found.len() == expected.len().min(limit), "{engine:?}: {found:?} for {expected:?} in\n{text}");
        }
    }

    #[test]
    fn verdicts_are_those_of_all_trajectories(theory in with_default(), actions in vec(0..ACTIONS as u32, 0..=LONGEST), one in literal(), other in literal()) {
        query_agrees(&theory, &actions, one, other)?;
    }
}
