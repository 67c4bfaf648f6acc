//! A run, as people are shown it.

use actlang_lang::languages::flux::{Answer, Run, Step};
use actlang_lang::wording::{WIDEST_ALIGNED_STEP, count, grouped};
use itertools::Itertools;

/// Of a longer run, people see the start and the end.
const STEPS_SHOWN: usize = 500;

pub fn of_run(run: &Run, answer: Option<&Answer>) -> Vec<String> {
    let mut lines = answer.map(of_answer).unwrap_or_default();
    lines.extend(run.output.lines().map(str::to_owned));
    if run.output_is_cut_short {
        lines.push("(the rest of the output is left out)".to_owned());
    }
    lines.extend(of_steps(&run.steps));
    lines
}

/// Plain values come first, as an editor has room only for the first few lines.
fn of_answer(answer: &Answer) -> Vec<String> {
    let plain = answer.bindings.iter().filter(|(_, value)| value.knowledge.is_none());
    let mut lines = plain.map(|(variable, value)| format!("{variable} = {}", value.text)).collect_vec();
    for (variable, value) in &answer.bindings {
        if let Some(known) = &value.knowledge {
            lines.extend(hanging(&format!("{variable}:"), &known.lines()));
        }
    }
    lines.extend(hanging("where", &answer.constraints));
    lines
}

/// Puts `label` before the first line, and aligns the others under it.
fn hanging(label: &str, lines: &[String]) -> Vec<String> {
    let width = label.chars().count();
    let labels = std::iter::once(label).chain(std::iter::repeat(""));
    labels.zip(lines).map(|(label, line)| format!("{label:width$} {line}")).collect()
}

fn of_steps(steps: &[Step]) -> Vec<String> {
    let Some(total) = steps.last().map(|last| last.number) else { return Vec::new() };
    let is_near_an_end = |step: &&Step| step.number <= STEPS_SHOWN / 2 || step.number + STEPS_SHOWN / 2 > total;
    let shown = steps.iter().filter(is_near_an_end);
    let widest = shown.clone().map(|step| action_and_percepts(step).chars().count()).max().unwrap_or(0);
    let width = widest.min(WIDEST_ALIGNED_STEP);
    let number_width = total.to_string().len();

    let mut lines = vec![format!("{} executed:", count(total, "action"))];
    let mut next_number = 1;
    for step in shown {
        if step.number > next_number {
            lines.push(format!("… {} more", grouped(step.number - next_number)));
        }
        let line = format!("{:number_width$}. {:width$}  {}", step.number, action_and_percepts(step), lesson(step));
        lines.push(line.trim_end().to_owned());
        next_number = step.number + 1;
    }
    lines
}

fn action_and_percepts(step: &Step) -> String {
    match &step.percepts[..] {
        [] => step.action.clone(),
        percepts => format!("{} senses [{}]", step.action, percepts.join(",")),
    }
}

/// What the step made known besides its effects.
fn lesson(step: &Step) -> String {
    let Some(taught) = &step.taught else { return "but `state_update` failed".to_owned() };
    let mut facts = taught.holds.clone();
    facts.extend(taught.not_holds.iter().map(|fluent| format!("not {fluent}")));
    facts.extend(taught.no_other.iter().map(|schema| format!("no other {schema}")));
    facts.extend(taught.disjunctions.iter().map(|disjuncts| disjuncts.join(" or ")));
    if facts.is_empty() { String::new() } else { format!("learns {}", facts.join("; ")) }
}
