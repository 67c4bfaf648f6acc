//! The debugger's verdicts against the trajectories that the definition gives.

use actlang_lang::diagnostic::Code;
use actlang_lang::ide::Inquiry;
use actlang_lang::source::FileId;
use actlang_planner::debug::{CheckVerdict, Debugging, Script};
use actlang_planner::{Found, Request, Task};
use itertools::Itertools;
use proptest::prelude::*;

use crate::definition::{ACTION, State, trajectories};
use crate::programs::{Literal, NAMES, Term, Theory};
use crate::{LONGEST, analysed, is_stepwise};

fn steps(states: &[State]) -> Vec<Option<i64>> {
    states[..states.len() - 1].iter().map(|state| state[ACTION]).collect()
}

fn script(steps: &[Option<i64>]) -> Script {
    let line = |step: &Option<i64>| step.map_or("(nothing)".to_owned(), |value| format!("h = {value}"));
    Script::read(&steps.iter().map(line).join("\n"), FileId(0)).unwrap()
}

/// `plans` has all those of each length.
pub fn agrees(theory: &Theory, plans: &[Vec<Vec<State>>]) -> Result<(), TestCaseError> {
    let (program, analysis) = analysed(theory).unwrap();
    let request = Request { max_length: Some(LONGEST), explanation_seconds: 100.0, ..Request::new(Inquiry::Plan) };
    let task = Task { program: &program, analysis: &analysis, request: &request };
    let ask = |debugging| task.debug(&debugging, &mut ()).unwrap_or_else(|error| panic!("{theory}{error}"));
    let aimless = Theory { goal: Some(Literal::Compare("=", Term::Variable, Term::Variable)), ..theory.clone() };
    let all = (0..plans.len()).flat_map(|length| trajectories(&aimless, length)).collect_vec();
    let plans = plans.concat();
    let choices = [None, Some(0), Some(1)].into_iter().filter(|step| step.is_none() || *step != theory.defaults[2]);

    for length in 0..=LONGEST as usize {
        for done in std::iter::repeat_n(choices.clone(), length).multi_cartesian_product() {
            let solution = ask(Debugging::Validate(script(&done)));
            let Found::Validation(validation) = &solution.found else { panic!() };
            let [doing, reaching] =
                [&all, &plans].map(|some| some.iter().filter(|trajectory| steps(trajectory) == done).count());
            prop_assert_eq!(validation.is_valid, reaching > 0, "{:?}\n{}", done, theory);
            prop_assert!(
                reaching == 0 || doing == reaching || validation.always == Some(false),
                "{:?}\n{}",
                done,
                theory
            );
            prop_assert!(validation.is_valid || !solution.reasons.is_empty(), "{:?}\n{}", done, theory);
            prop_assert!(doing == 0 || validation.step.is_none(), "{:?}\n{}", done, theory);

            if doing > 0 && is_stepwise(theory) {
                let cause = ask(Debugging::Why { script: script(&done), fluent: NAMES[0].to_owned(), state: None });
                prop_assert!(cause.reasons[0].message.starts_with("`f` is "), "{:?}\n{}", cause, theory);
            }
        }
    }
    for done in choices.clone().map(|first| [first]) {
        let expected = plans.iter().map(|plan| steps(plan)).find(|plan| plan.starts_with(&done));
        let found = ask(Debugging::Continue(script(&done))).found;
        let found = if let Found::Plans(plans) = found { Some(plans.length()) } else { None };
        prop_assert_eq!(found, expected.map(|plan| plan.len()), "after {:?}\n{}", done, theory);
    }
    if plans.is_empty() {
        prop_assert!(!ask(Debugging::NoPlan { is_unsolvable: false }).reasons.is_empty(), "{}", theory);
    }
    if is_stepwise(theory) {
        let Found::Survey(survey) = ask(Debugging::Survey(100.0)).found else { panic!() };
        let does_all = choices.skip(1).all(|choice| all.iter().any(|trajectory| steps(trajectory).contains(&choice)));
        let has_passed =
            survey.checks.iter().any(|check| check.check == Code::DeadAction && check.verdict == CheckVerdict::Passed);
        prop_assert!(!does_all || has_passed, "{}", theory);
    }
    Ok(())
}
