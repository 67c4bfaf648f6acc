//! The debugger's verdicts against the trajectories that a definition gives.

use actlang_lang::diagnostic::Code;
use actlang_lang::ide::Inquiry;
use actlang_lang::source::FileId;
use actlang_lang::theories::transitions::{ActionId, Literal, Theory, Trajectory};
use actlang_lang::{Analysis, Program};
use actlang_planner::debug::{CheckVerdict, Debugging, Script};
use actlang_planner::{Found, Request, Task};
use itertools::Itertools;
use proptest::prelude::*;

use crate::{ACTIONS, Definition, LONGEST};

/// `trajectories` has all those of each length.
pub fn agrees(
    definition: &impl Definition,
    program: &Program,
    analysis: &Analysis,
    trajectories: &[Vec<Trajectory>],
) -> Result<(), TestCaseError> {
    let text = definition.text();
    let theory = analysis.meaning.get::<Theory>().unwrap();
    let request =
        Request { max_length: Some(LONGEST as u32), explanation_seconds: 100.0, ..Request::new(Inquiry::Plan) };
    let ask = |debugging| Task { program, analysis, request: &request }.debug(&debugging, &mut ()).unwrap();
    let script = |actions: &[ActionId]| {
        Script::read(&actions.iter().map(|action| format!("a{}", action.0)).join("\n"), FileId(0)).unwrap()
    };
    let doing = |actions: &[ActionId]| {
        trajectories[actions.len()].iter().filter(|trajectory| trajectory.actions == actions).collect_vec()
    };
    let plans = trajectories.iter().flatten().filter(|trajectory| definition.reaches_goal(trajectory)).collect_vec();

    for actions in std::iter::repeat_n((0..ACTIONS as u32).map(ActionId), 2).multi_cartesian_product() {
        let solution = ask(Debugging::Validate(script(&actions)));
        let Found::Validation(validation) = &solution.found else { panic!() };
        let is_valid = doing(&actions).into_iter().any(|trajectory| definition.reaches_goal(trajectory));
        let never_sticks = (0..actions.len()).all(|step| {
            doing(&actions[..step]).iter().all(|start| {
                doing(&actions[..=step]).iter().any(|trajectory| trajectory.states.starts_with(&start.states))
            })
        });
        let always = never_sticks && doing(&actions).into_iter().all(|trajectory| definition.reaches_goal(trajectory));
        let step = (1..=actions.len()).find(|&step| doing(&actions[..step]).is_empty());
        prop_assert_eq!(
            (validation.is_valid, validation.step, validation.always),
            (is_valid, step, is_valid.then_some(always)),
            "{:?}\n{}",
            actions,
            text
        );
        prop_assert_eq!(solution.reasons.is_empty(), is_valid && always, "{:?}\n{}", actions, text);

        for fluent in theory.fluent_ids().filter(|_| step.is_none()) {
            let cause =
                ask(Debugging::Why { script: script(&actions), fluent: theory.fluent_name(fluent), state: None });
            let is_open = |reason: &actlang_planner::Remark| reason.message.contains("by choice");
            // Only an initial value is ever chosen, so one that differs from it has a law or a default behind it.
            let has_changed = doing(&actions)
                .iter()
                .all(|trajectory| trajectory.states[0][fluent.index()] != trajectory.states[2][fluent.index()]);
            let origin = cause.reasons.iter().find(|reason| !reason.message.contains("by inertia"));
            prop_assert!(
                origin.is_some_and(|origin| !(has_changed && is_open(origin))),
                "{:?} {:?}\n{}",
                actions,
                cause,
                text
            );

            // A value is called a choice only if another can be had, and forced only if none can.
            let origin = &origin.unwrap().message;
            let values_in = |state: usize| {
                doing(&actions[..state])
                    .iter()
                    .map(|trajectory| trajectory.states[state][fluent.index()])
                    .unique()
                    .count()
            };
            let state = (1..=2).find(|step| origin.contains(&format!("after step {step}"))).unwrap_or(0);
            if origin.contains("by choice") || origin.contains("several outcomes") {
                prop_assert!(values_in(state) > 1, "{:?} {}\n{}", actions, origin, text);
            } else if origin.contains("as stated here") || origin.contains("initially, as no other value") {
                prop_assert_eq!(values_in(0), 1, "{:?} {}\n{}", actions, origin, text);
            }
        }
    }

    for first in (0..ACTIONS as u32).map(ActionId) {
        let expected = plans.iter().find(|plan| plan.actions.first() == Some(&first)).map(|plan| plan.actions.len());
        let found = if let Found::Plans(plans) = ask(Debugging::Continue(script(&[first]))).found {
            Some(plans.length())
        } else {
            None
        };
        prop_assert_eq!(found, expected, "after {:?}\n{}", first, text);
    }

    if plans.is_empty() {
        let reasons = ask(Debugging::NoPlan { is_unsolvable: false }).reasons;
        prop_assert!(!reasons.is_empty(), "{}", text);
        for (id, fluent) in theory.fluent_ids().zip(&theory.fluents) {
            let Some(default) = fluent.default else { continue };
            let denial = format!("nothing causes `{}`", theory.literal_name(Literal::new(id, default.what)));
            prop_assert!(reasons.iter().all(|reason| !reason.message.contains(&denial)), "{:?}\n{}", reasons, text);
        }
    }

    let Found::Survey(survey) = ask(Debugging::Survey(100.0)).found else { panic!() };
    let has_passed =
        |code| survey.checks.iter().any(|check| check.check == code && check.verdict == CheckVerdict::Passed);
    let all = || trajectories.iter().flatten();
    let does_all = all().flat_map(|trajectory| &trajectory.actions).unique().count() == ACTIONS;
    let changes_all = (0..theory.fluents.len())
        .all(|fluent| all().any(|trajectory| !trajectory.states.iter().map(|state| state[fluent]).all_equal()));
    let branches = !all()
        .filter(|trajectory| !trajectory.actions.is_empty())
        .map(|trajectory| (&trajectory.states[..trajectory.actions.len()], &trajectory.actions))
        .all_unique();
    prop_assert!(!does_all || has_passed(Code::DeadAction), "{}", text);
    prop_assert!(!changes_all || has_passed(Code::ConstantFluent), "{}", text);
    prop_assert!(!branches || !has_passed(Code::Nondeterministic), "{}", text);
    Ok(())
}
