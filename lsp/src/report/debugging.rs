//! What the debugger finds, in words.

use actlang_lang::Program;
use actlang_lang::wording::{and_more, count};
use actlang_planner::Plans;
use actlang_planner::debug::{CheckVerdict, Choice, Situation, Survey, Validation};

use super::text::{Words, remark, state, step_text, steps};

const MOST_BLOCKED_SHOWN: usize = 30;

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
    let (executable, blocked): (Vec<_>, Vec<_>) = situation.choices.iter().partition(|choice| choice.is_executable);
    let goal = if situation.is_goal { "The goal holds" } else { "The goal does not hold" };
    let doubt = if plans.plans.len() > 1 { " This is one of several possible states." } else { "" };
    // A choice is a line of a plan file, so it names hidden actions too.
    let name = |choice: &Choice| step_text(&Plans::default(), &choice.step);
    let mut lines = trajectory(plans);
    if !executable.is_empty() {
        lines.extend(titled("Executable", executable.iter().map(|choice| name(choice))));
    }
    if !blocked.is_empty() {
        let shown = blocked.iter().take(MOST_BLOCKED_SHOWN).map(|choice| match choice.obstacles.first() {
            Some(obstacle) if obstacle.message.starts_with(&format!("`{}`", name(choice))) => remark(obstacle, program),
            Some(obstacle) => format!("{}: {}", name(choice), remark(obstacle, program)),
            None => name(choice),
        });
        let hidden = and_more(blocked.len(), MOST_BLOCKED_SHOWN);
        lines.extend(titled("Not executable", shown.chain(hidden.map(|hidden| hidden + "; `--json` lists all"))));
    }
    let choices = if executable.is_empty() { "nothing".to_owned() } else { count(executable.len(), "step") };
    let choices = if situation.are_all_listed { choices } else { format!("at least {choices}") };
    Words { summary: format!("{goal}, and {choices} can be done next.{doubt}"), lines }
}

pub fn of_survey(survey: &Survey) -> Vec<String> {
    let verdict = |verdict| match verdict {
        CheckVerdict::Passed => "passed",
        CheckVerdict::Found => "failed",
        CheckVerdict::OutOfBudget => "out of budget",
    };
    survey.checks.iter().map(|check| format!("{}: {}", verdict(check.verdict), check.title)).collect()
}
