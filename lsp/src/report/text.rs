//! Results in words.

use std::collections::HashSet;

use actlang_lang::Program;
use actlang_lang::wording::{WIDEST_ALIGNED_STEP, abridged, and_more, count, grouped, grouped_signed};
use actlang_planner::{
    Found, Models, Objective, Plan, Plans, QueryAnswer, Remark, Solution, Valuation, Value, Verdict,
};
use itertools::Itertools;

use super::{Report, debugging, sentence};
use crate::display::diagram::LabelledDiagram;
use crate::display::step_label;

const MOST_CHANGES_SHOWN: usize = 12;
const WIDTH_OF_MODELS: usize = 90;

#[derive(Default)]
pub struct Words {
    pub summary: String,
    pub lines: Vec<String>,
}

impl Words {
    /// Shows at most `most` of several plans or models.
    pub fn of(report: &Report, program: Option<&Program>, most: usize) -> Self {
        let message = report.message.as_deref().map(sentence);
        let Some(solution) = report.solution() else {
            return Self { summary: message.unwrap_or_default(), lines: Vec::new() };
        };
        let mut words = match &solution.found {
            Found::Plans(plans) => Self {
                summary: headline(plans),
                lines: numbered("Plan", plans.plans.iter().take(most).map(|plan| steps(plans, plan))),
            },
            Found::Models(models) => of_models(models, most),
            Found::Queries(answers) => of_queries(answers),
            Found::Situation(situation) => debugging::of_situation(situation, program),
            Found::Validation(validation) => {
                let details = debugging::of_validation(validation);
                return Self::of_reasons(sentence(&validation.headline), solution, program, details);
            }
            Found::Survey(survey) => {
                return Self::of_reasons(message.unwrap_or_default(), solution, program, debugging::of_survey(survey));
            }
            Found::Diagram(diagram) if !diagram.states.is_empty() => {
                let labelled = LabelledDiagram::new(diagram);
                Self { summary: labelled.summary(), lines: labelled.listing().0 }
            }
            Found::Unsolvable
            | Found::NoneWithinBound
            | Found::NoModels
            | Found::Cause
            | Found::Diagram(_)
            | Found::RemainingGoals(_) => {
                return Self::of_reasons(message.unwrap_or_default(), solution, program, Vec::new());
            }
        };
        words.lines.extend(message.into_iter().chain(reasons(solution, program)));
        words
    }

    /// For a result whose reasons matter most, and so come first.
    fn of_reasons(summary: String, solution: &Solution, program: Option<&Program>, details: Vec<String>) -> Self {
        Self { summary, lines: reasons(solution, program).chain(details).collect() }
    }
}

fn reasons<'a>(solution: &'a Solution, program: Option<&'a Program>) -> impl Iterator<Item = String> {
    solution.reasons.iter().map(move |reason| remark(reason, program))
}

pub(super) fn remark(remark: &Remark, program: Option<&Program>) -> String {
    match remark.span.zip(program) {
        Some((span, program)) => format!("{}: {}", program.place(span), remark.message),
        None => sentence(&remark.message),
    }
}

fn headline(plans: &Plans) -> String {
    let steps = count(plans.length(), "step");
    let cost = plans.cost.map(|cost| format!("cost {}", grouped_signed(cost)));
    let headline = match (plans.plans.len(), plans.shortest) {
        (1, _) if plans.length() == 0 && !plans.open.is_empty() => {
            "The goal holds already, but in an initial state that was chosen: a plan of 0 steps".to_owned()
        }
        (1, _) if plans.length() == 0 => "The goal holds already: a plan of 0 steps".to_owned(),
        (1, _) if plans.is_cheapest => format!("Cheapest plan: {steps}"),
        (1, true) => format!("Shortest plan: {steps}"),
        (1, false) => format!("Plan of {steps}"),
        (several, _) if plans.is_cheapest => format!("{} cheapest plans of {steps}", grouped(several)),
        (several, true) => format!("{} shortest plans of {steps}", grouped(several)),
        (several, false) => format!("{} plans of {steps}", grouped(several)),
    };
    // Plans that were chosen by their length may differ in cost.
    let cost = cost.map(|cost| match plans.objective {
        Objective::Steps if plans.plans.len() > 1 => format!("the first of {cost}"),
        _ => cost,
    });
    std::iter::once(headline).chain(cost).join(", ")
}

/// Gives each a title, if there are several.
fn numbered(title: &str, all: impl ExactSizeIterator<Item = Vec<String>>) -> Vec<String> {
    let has_titles = all.len() > 1;
    let mut lines = Vec::new();
    for (number, section) in (1..).zip(all) {
        if has_titles {
            lines.extend([String::new(), format!("{title} {number}")]);
        }
        lines.extend(section);
    }
    lines
}

pub fn step_text(plans: &Plans, step: &Valuation) -> String {
    step_label(step, &plans.hidden, plans.notation)
}

/// As a line of a plan file, which names hidden actions too.
pub fn step_line(plans: &Plans, step: &Valuation) -> String {
    step_label(step, &[], plans.notation)
}

/// The numbered steps, each with what it changed.
pub fn steps(plans: &Plans, plan: &Plan) -> Vec<String> {
    let texts = plan.steps.iter().map(|step| step_text(plans, step)).collect_vec();
    let number_width = texts.len().to_string().len();
    let width = texts.iter().map(|text| text.chars().count()).max().unwrap_or(0).min(WIDEST_ALIGNED_STEP);
    let mut lines = Vec::new();
    let chosen = values(plans, &plan.states[0], plans.open.clone());
    if !chosen.is_empty() {
        lines.push(format!("Chosen initially: {chosen}"));
    }
    for (number, text) in (1..).zip(&texts) {
        let line = format!("{number:number_width$}. {text:width$}  {}", changes(plans, plan, number - 1));
        lines.push(line.trim_end().to_owned());
    }
    lines
}

/// What the step with this position, from 0, changed.
pub fn changes(plans: &Plans, plan: &Plan, step: usize) -> String {
    let (before, after) = (&plan.states[step], &plan.states[step + 1]);
    values(plans, after, (0..after.len()).filter(|&fluent| before[fluent] != after[fluent]).collect())
}

fn values(plans: &Plans, state: &[Option<Value>], mut fluents: Vec<usize>) -> String {
    fluents.retain(|&fluent| !plans.hidden.contains(&plans.fluents[fluent]));
    fluents.sort_by_key(|&fluent| state[fluent] == Some(Value::Boolean(false)));
    let value = |&fluent: &usize| match (plans.notation.write(&plans.fluents[fluent]), &state[fluent]) {
        (name, Some(Value::Boolean(value))) => format!("{}{name}", if *value { '+' } else { '-' }),
        (name, Some(value)) => format!("{name} = {value}"),
        (name, None) => format!("unknown({name})"),
    };
    let are_signed = fluents.iter().all(|&fluent| matches!(state[fluent], Some(Value::Boolean(_))));
    let shown = fluents.iter().take(MOST_CHANGES_SHOWN).map(value).join(if are_signed { " " } else { ", " });
    std::iter::once(shown).chain(and_more(fluents.len(), MOST_CHANGES_SHOWN)).join(" ")
}

/// The fluents that are not false.
pub(super) fn state(plans: &Plans, state: &[Option<Value>]) -> Vec<String> {
    let known = plans.fluents.iter().cloned().zip(state).filter_map(|(name, value)| Some((name, value.clone()?)));
    let shown = known.filter(|(name, value)| *value != Value::Boolean(false) && !plans.hidden.contains(name));
    let shown: Valuation = shown.map(|(name, value)| (plans.notation.write(&name), value)).collect();
    if shown.is_empty() { vec!["(no fluent is true)".to_owned()] } else { wrapped(&shown) }
}

fn of_models(models: &Models, most: usize) -> Words {
    let hidden: HashSet<_> = models.hidden.iter().collect();
    let shown =
        |model: &Valuation| wrapped(&model.iter().filter(|(name, _)| !hidden.contains(name)).cloned().collect());
    let mut lines = numbered("Model", models.models.iter().take(most).map(shown));
    match &models.consequences {
        Some(all) if models.models.len() == 1 && all.len() == models.models[0].len() => {
            lines.push("All this holds in every model.".to_owned())
        }
        Some(all) => lines.extend([String::new(), "In every model".to_owned()].into_iter().chain(wrapped(all))),
        None => {}
    }
    let found = count(models.models.len(), "model");
    Words {
        summary: if models.may_be_more && models.models.len() > 1 { format!("The first {found}") } else { found },
        lines,
    }
}

fn wrapped(valuation: &Valuation) -> Vec<String> {
    let items = valuation.iter().map(|(name, value)| match value {
        Value::Boolean(true) => name.clone(),
        Value::Boolean(false) => format!("-{name}"),
        _ => format!("{name} = {value}"),
    });
    let lines = items.coalesce(|line, item| {
        if line.len() + item.len() < WIDTH_OF_MODELS { Ok(format!("{line}, {item}")) } else { Err((line + ",", item)) }
    });
    lines.pad_using(1, |_| "(nothing)".to_owned()).collect()
}

fn of_queries(answers: &[QueryAnswer]) -> Words {
    let verdict = |answer: &QueryAnswer| match answer.verdict {
        Verdict::Yes => "yes",
        Verdict::No => "no",
        Verdict::NotExecutable => "not executable",
    };
    let details = |answer: &QueryAnswer| {
        answer
            .lines
            .iter()
            .cloned()
            .chain(answer.counterexample.iter().flat_map(|plans| steps(plans, &plans.plans[0])))
            .collect_vec()
    };
    if let [only] = answers {
        return Words { summary: sentence(verdict(only)), lines: details(only) };
    }
    let lines = answers.iter().flat_map(|answer| {
        let title = format!("{}: {}", verdict(answer), abridged(&answer.query.split_whitespace().join(" ")));
        std::iter::once(title).chain(details(answer).into_iter().map(|line| format!("  {line}")))
    });
    Words { summary: format!("{} queries", answers.len()), lines: lines.collect() }
}
