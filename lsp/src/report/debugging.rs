//! What the debugger finds, in words.

use actlang_lang::Program;
use actlang_lang::wording::{and_more, count, some_of};
use actlang_planner::Plans;
use actlang_planner::debug::{BlockedGroup, CheckVerdict, Situation, Survey, Validation};

use super::text::{Words, remark, state, step_line, steps};

const MOST_GROUPS_SHOWN: usize = 30;

fn titled(title: &str, lines: impl IntoIterator<Item = String>) -> impl Iterator<Item = String> {
    [String::new(), title.to_owned()].into_iter().chain(lines.into_iter().map(|line| format!("  {line}")))
}

/// The steps, and the state that they lead to.
fn trajectory(plans: &Plans) -> Vec<String> {
    let plan = &plans.plans[0];
    let mut lines = Vec::new();
    let steps = steps(plans, plan);
    if !steps.is_empty() {
        lines.extend(titled("So far", steps));
    }
    let title = match plan.steps.len() {
        0 => "The initial state".to_owned(),
        last => format!("The state after step {last}"),
    };
    lines.extend(titled(&title, state(plans, &plan.states[plan.steps.len()])));
    lines
}

pub fn of_validation(validation: &Validation) -> Vec<String> {
    let failing =
        validation.counterexample.as_ref().or(validation.trajectory.as_ref().filter(|_| !validation.is_valid));
    failing.map(trajectory).unwrap_or_default()
}

pub fn of_situation(situation: &Situation, program: Option<&Program>) -> Words {
    let plans = &situation.trajectories;
    let executable = situation.choices.iter().filter(|choice| choice.is_executable).count();
    let goal = if situation.is_goal { "The goal holds" } else { "The goal does not hold" };
    let doubt = if plans.plans.len() > 1 { " This is one of several possible states." } else { "" };
    let mut lines = trajectory(plans);
    match &situation.parts {
        Some(parts) if executable > parts.len() + 1 => lines.extend(to_combine(situation, parts)),
        _ if executable == 0 => {}
        _ => lines.extend(titled("Executable", (0..executable).map(|choice| name(situation, choice)))),
    }
    if !situation.blocked.is_empty() {
        let shown =
            situation.blocked.iter().take(MOST_GROUPS_SHOWN).flat_map(|group| blocked(situation, group, program));
        let hidden = and_more(situation.blocked.len(), MOST_GROUPS_SHOWN);
        lines.extend(titled("Not executable", shown.chain(hidden.map(|hidden| hidden + "; `--json` lists all"))));
    }
    let choices = if executable == 0 { "nothing".to_owned() } else { count(executable, "step") };
    let choices = if situation.are_all_listed { choices } else { format!("at least {choices}") };
    Words { summary: format!("{goal}, and {choices} can be done next.{doubt}"), lines }
}

fn name(situation: &Situation, choice: usize) -> String {
    step_line(&situation.trajectories, &situation.choices[choice].step)
}

/// The single actions, in place of their many combinations.
fn to_combine(situation: &Situation, parts: &[usize]) -> impl Iterator<Item = String> {
    let lines = parts.iter().map(|&part| {
        let proviso = if situation.choices[part].is_executable { "" } else { "  (only with other actions)" };
        name(situation, part) + proviso
    });
    titled("Executable; a step may combine these as the laws allow", lines)
}

fn blocked(situation: &Situation, group: &BlockedGroup, program: Option<&Program>) -> Vec<String> {
    let reasons = group.reasons.iter().map(|reason| remark(reason, program));
    let names_it = |choice: usize| {
        let quoted = format!("`{}`", name(situation, choice));
        group.reasons.iter().all(|reason| reason.message.starts_with(&quoted))
    };
    let title = match &group.choices[..] {
        &[only] if names_it(only) => return reasons.collect(),
        &[only] => name(situation, only),
        several => {
            let names = some_of(several.iter().map(|&choice| name(situation, choice)));
            format!("{}: {names}", count(several.len(), "action"))
        }
    };
    [title].into_iter().chain(reasons.map(|reason| format!("  {reason}"))).collect()
}

pub fn of_survey(survey: &Survey) -> Vec<String> {
    let verdict = |verdict| match verdict {
        CheckVerdict::Passed => "passed",
        CheckVerdict::Found => "failed",
        CheckVerdict::OutOfBudget => "out of budget",
    };
    survey.checks.iter().map(|check| format!("{}: {}", verdict(check.verdict), check.title)).collect()
}
