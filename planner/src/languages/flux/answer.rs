//! The answer that a run gives to its query.

use actlang_lang::Program;
use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::languages::flux::{Answer, Knowledge, Run, Step};
use actlang_lang::languages::flux::{Query, diagnostic_of};
use actlang_lang::prolog::Stop;
use actlang_lang::wording::{abridged, count};

use super::lines;
use crate::base::{AgentRun, ExecutedAction, Failure, KnowledgeState, QueryAnswer, Verdict};

pub fn of(program: &Program, query: &Query, run: &Run) -> Result<QueryAnswer, Failure> {
    let answer = match &run.result {
        Ok(answer) => answer.as_ref(),
        Err(stop) => return Err(Failure::Invalid(stopped(query, run, stop).into())),
    };
    let verdict = if answer.is_some() { Verdict::Yes } else { Verdict::No };
    let warnings = warnings(program, run, verdict);
    Ok(QueryAnswer {
        lines: [warnings.clone(), lines::of_run(run, answer)].concat(),
        run: Some(agent_run(run, answer, warnings)),
        ..QueryAnswer::new(query.text.clone(), query.span, verdict)
    })
}

/// Why the run ended without an answer, and how far it had come.
fn stopped(query: &Query, run: &Run, stop: &Stop) -> Diagnostic {
    let mut diagnostic = diagnostic_of(stop, query.span);
    diagnostic.label = match run.steps.last() {
        Some(last) => Some(format!("after {}, the last `{}`", count(last.number, "action"), last.action)),
        None => run.output.lines().next_back().map(|last| format!("after the output `{}`", abridged(last))),
    };
    diagnostic
}

fn warnings(program: &Program, run: &Run, verdict: Verdict) -> Vec<String> {
    let mut warnings = Vec::new();
    for (predicate, span) in &run.undefined {
        let place = span.map(|span| format!("{}: ", program.place(span))).unwrap_or_default();
        warnings.push(format!("{place}`{predicate}` is not defined, so its call failed"));
    }
    if let Some(action) = &run.refused
        && verdict == Verdict::No
    {
        warnings.push(format!("`perform` failed for `{}`", abridged(action)));
    }
    warnings
}

fn agent_run(run: &Run, answer: Option<&Answer>, warnings: Vec<String>) -> AgentRun {
    let bindings = answer.map_or(&[][..], |answer| &answer.bindings);
    let states = bindings
        .iter()
        .filter_map(|(variable, value)| Some((variable.clone(), knowledge_state(value.knowledge.as_ref()?))));
    AgentRun {
        bindings: bindings.iter().map(|(variable, value)| (variable.clone(), value.text.clone())).collect(),
        states: states.collect(),
        constraints: answer.map(|answer| answer.constraints.clone()).unwrap_or_default(),
        output: run.output.clone(),
        actions: run.steps.iter().map(executed_action).collect(),
        executed: run.steps.last().map_or(0, |last| last.number),
        warnings,
    }
}

fn executed_action(step: &Step) -> ExecutedAction {
    ExecutedAction {
        action: step.action.clone(),
        percepts: step.percepts.clone(),
        taught: step.taught.as_ref().map(knowledge_state),
    }
}

fn knowledge_state(known: &Knowledge) -> KnowledgeState {
    let Knowledge { holds, not_holds, no_other, disjunctions, is_closed, .. } = known.clone();
    KnowledgeState { holds, not_holds, no_other, disjunctions, is_closed }
}
