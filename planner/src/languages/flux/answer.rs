//! A run, for people and as JSON.

use actlang_lang::Program;
use actlang_lang::flux::{Query, diagnostic_of};
use actlang_lang::prolog::{Answer, Knowledge, Run, Step};
use actlang_lang::wording::{WIDEST_ALIGNED_STEP, abridged, count, grouped};
use itertools::Itertools;
use serde_json::{Map, Value, json};

use crate::base::{Failure, QueryAnswer, Verdict};

/// Of a longer run, people see the start and the end.
const STEPS_SHOWN: usize = 500;

pub fn of(program: &Program, query: &Query, run: &Run) -> Result<QueryAnswer, Failure> {
    let answer = run.result.as_ref().map_err(|stop| {
        let mut diagnostic = diagnostic_of(stop, query.span);
        let acted =
            run.steps.last().map(|last| format!("after {}, the last `{}`", count(last.number, "action"), last.action));
        let wrote = run.output.lines().next_back().map(|last| format!("after the output `{}`", abridged(last)));
        diagnostic.label = acted.or(wrote);
        Failure::Invalid(diagnostic.into())
    })?;
    let undefined = run.undefined.iter().map(|(name, span)| {
        let place = span.map(|span| format!("{}: ", program.place(span))).unwrap_or_default();
        format!("{place}`{name}` is not defined, so its call failed")
    });
    let refused = run.refused.iter().filter(|_| answer.is_none());
    let warnings =
        undefined.chain(refused.map(|action| format!("`perform` failed for `{}`", abridged(action)))).collect_vec();
    let cut = run.output_is_cut_short.then(|| "(the rest of the output is left out)".to_owned());
    let output = run.output.lines().map(str::to_owned).chain(cut);
    let lines = warnings.iter().cloned().chain(answer.iter().flat_map(bindings)).chain(output).chain(steps(&run.steps));

    let values = || answer.iter().flat_map(|answer| &answer.bindings);
    let states = values().filter_map(|(name, value)| Some((name.clone(), knowledge(value.knowledge.as_ref()?))));
    let step = |step: &Step| json!({"action": step.action, "percepts": step.percepts, "taught": step.taught.as_ref().map(knowledge)});
    let extra = [
        ("bindings", Value::Object(values().map(|(name, value)| (name.clone(), json!(value.text))).collect())),
        ("states", Value::Object(states.collect())),
        ("constraints", answer.iter().flat_map(|answer| answer.constraints.clone()).collect()),
        ("output", json!(run.output)),
        ("actions", run.steps.iter().map(step).collect()),
        ("executed", json!(run.steps.last().map_or(0, |last| last.number))),
        ("warnings", json!(warnings)),
    ];
    Ok(QueryAnswer {
        query: query.text.clone(),
        span: query.span,
        verdict: if answer.is_some() { Verdict::Yes } else { Verdict::No },
        lines: lines.collect(),
        counterexample: None,
        extra: extra.into_iter().map(|(key, value)| (key.to_owned(), value)).collect(),
    })
}

/// Without the parts that are empty, as a run may have very many steps.
fn knowledge(known: &Knowledge) -> Value {
    let mut object = Map::new();
    for (key, fluents) in [("true", &known.holds), ("false", &known.not_holds), ("noOther", &known.no_other)] {
        object.extend((!fluents.is_empty()).then(|| (key.to_owned(), json!(fluents))));
    }
    object.extend((!known.disjunctions.is_empty()).then(|| ("disjunctions".to_owned(), json!(known.disjunctions))));
    object.extend(known.is_closed.then(|| ("closed".to_owned(), json!(true))));
    object.into()
}

/// Plain values come first, as an editor has room only for the first few lines.
fn bindings(answer: &Answer) -> Vec<String> {
    let plain = answer.bindings.iter().filter(|(_, value)| value.knowledge.is_none());
    let mut lines = plain.map(|(name, value)| format!("{name} = {}", value.text)).collect_vec();
    for (name, known) in answer.bindings.iter().filter_map(|(name, value)| Some((name, value.knowledge.as_ref()?))) {
        let indents =
            std::iter::once(format!("{name}:")).chain(std::iter::repeat(" ".repeat(name.chars().count() + 1)));
        lines.extend(indents.zip(known.lines()).map(|(indent, line)| format!("{indent} {line}")));
    }
    let indents = std::iter::once("where").chain(std::iter::repeat("     "));
    lines.extend(indents.zip(&answer.constraints).map(|(indent, constraint)| format!("{indent} {constraint}")));
    lines
}

fn steps(steps: &[Step]) -> Vec<String> {
    let Some(total) = steps.last().map(|last| last.number) else { return Vec::new() };
    let text = |step: &Step| match &step.percepts[..] {
        [] => step.action.clone(),
        percepts => format!("{} senses [{}]", step.action, percepts.join(",")),
    };
    let shown = steps.iter().filter(|step| step.number <= STEPS_SHOWN / 2 || step.number + STEPS_SHOWN / 2 > total);
    let width = shown.clone().map(|step| text(step).chars().count()).max().unwrap_or(0).min(WIDEST_ALIGNED_STEP);
    let number_width = total.to_string().len();
    let (mut lines, mut next) = (vec![format!("{} executed:", count(total, "action"))], 1);
    for step in shown {
        lines.extend((step.number > next).then(|| format!("… {} more", grouped(step.number - next))));
        let line = format!("{:number_width$}. {:width$}  {}", step.number, text(step), lesson(step));
        lines.push(line.trim_end().to_owned());
        next = step.number + 1;
    }
    lines
}

fn lesson(step: &Step) -> String {
    let Some(taught) = &step.taught else { return "but `state_update` failed".to_owned() };
    let denied = taught.not_holds.iter().map(|fluent| format!("not {fluent}"));
    let denied = denied.chain(taught.no_other.iter().map(|schema| format!("no other {schema}")));
    let all =
        taught.holds.iter().cloned().chain(denied).chain(taught.disjunctions.iter().map(|parts| parts.join(" or ")));
    Some(all.format("; ").to_string())
        .filter(|all| !all.is_empty())
        .map(|all| format!("learns {all}"))
        .unwrap_or_default()
}
