//! The deep checks: what is true of all the states that can be reached.

use std::time::Duration;

use actlang_lang::diagnostic::{Code, Diagnostic, Severity};
use actlang_lang::source::Span;
use actlang_lang::wording::{count, some_of};
use itertools::Itertools;

use super::following::step_name;
use super::{Check, CheckVerdict, Exploration, Finding, Item, Run, Survey, TransitionSystem};
use crate::base::{Failure, Found, Observer, Remark, Solution};

/// The states in which to look for an action's nearest miss.
const MOST_MISSES: usize = 30;
const MOST_STEPS_NAMED: usize = 12;

pub fn run<D: TransitionSystem>(system: &D, seconds: f64, observer: &mut dyn Observer) -> Result<Solution, Failure> {
    let exploration = Exploration::new(system, Duration::from_secs_f64(seconds), observer)?;
    let findings = findings(system, &exploration)?;
    let Exploration { is_complete, is_done, unchanged, fired, .. } = &exploration;
    let clashes = findings.iter().filter(|finding| finding.diagnostic.code == Code::NoSuccessor);
    let used = clashes.flat_map(|finding| &finding.diagnostic.related).map(|related| related.span).collect_vec();
    // That something happens needs only one trajectory, so three of them can pass early.
    let checks = [
        (
            Code::DeadAction,
            "every action can be executed somewhere",
            !(0..is_done.len()).any(|action| is_dead(system, &exploration, action)),
        ),
        (
            Code::NoSuccessor,
            "every executable action has a successor",
            *is_complete && exploration.dead_ends.is_empty(),
        ),
        (
            Code::Nondeterministic,
            "every transition is deterministic",
            *is_complete && exploration.branchings.is_empty(),
        ),
        (Code::ConstantFluent, "every fluent changes somewhere", unchanged.is_empty()),
        (
            Code::DeadLaw,
            "every law fires somewhere",
            system.laws().iter().all(|law| fired.contains(law) || used.contains(law)),
        ),
    ];
    let checks = checks.map(|(check, title, is_shown)| {
        let verdict = match findings.iter().any(|finding| finding.diagnostic.code == check) {
            true => CheckVerdict::Found,
            false if is_shown => CheckVerdict::Passed,
            false if *is_complete => CheckVerdict::Found,
            false => CheckVerdict::OutOfBudget,
        };
        Check { check, title: title.to_owned(), verdict }
    });
    let states = count(exploration.states().len(), "state");
    let (message, reasons) = match (exploration.states().len(), is_complete) {
        (0, _) => ("there is no initial state, so there is nothing to check".to_owned(), system.why_no_start()?),
        (_, true) => (format!("the deep checks saw all that can be reached: {states}"), Vec::new()),
        (_, false) => (format!("the deep checks ran out of budget after {states}"), Vec::new()),
    };
    let checks = if exploration.states().len() == 0 { Vec::new() } else { checks.into() };
    Ok(Solution { reasons, ..Solution::from(Found::Survey(Survey { checks, findings })).saying(message) })
}

pub fn findings<D: TransitionSystem>(system: &D, exploration: &Exploration<D>) -> Result<Vec<Finding>, Failure> {
    let Some(furthest) = exploration.runs().next_back() else { return Ok(Vec::new()) };
    let mut findings = Vec::new();
    let mut add = |diagnostic: Diagnostic, run: &Run<D>, remarks: &[Remark]| {
        let located = remarks.iter().filter_map(|remark| Some((remark.span?, &remark.message)));
        let diagnostic = located.fold(diagnostic, |diagnostic, (span, message)| diagnostic.related(span, message));
        findings.push(Finding { diagnostic, witness: system.show(std::slice::from_ref(run)) });
    };
    let about = |code, step: &D::Step, message: String| Diagnostic {
        span: system
            .parts(step)
            .first()
            .map(|&action| &system.actions()[action].0)
            .or(system.fluents().first())
            .map(|item| item.span),
        ..Diagnostic::unlocated(code, format!("`{}` {message}", step_name(system, step)))
    };
    let mut used = Vec::new();
    for (run, step) in &exploration.dead_ends {
        let message = format!("is executable {}, but has no successor", when(system, run));
        let obstacles = system.obstacles(run, step)?;
        used.extend(obstacles.iter().filter_map(|obstacle| obstacle.span));
        add(about(Code::NoSuccessor, step, message), run, &obstacles);
    }
    for [one, other] in &exploration.branchings {
        let before = one.up_to(one.steps.len() - 1);
        let differs = |&fluent: &usize| system.value(one.last(), fluent) != system.value(other.last(), fluent);
        let fluents = (0..system.fluents().len()).filter(differs).collect_vec();
        let names = some_of(fluents.iter().map(|&fluent| system.fluents()[fluent].name.clone()));
        let message = format!("has several successors {}, which differ in {names}", when(system, &before));
        let causes = fluents.first().map_or(Ok(Vec::new()), |&fluent| system.cause(one, fluent))?;
        add(
            about(Code::Nondeterministic, &one.steps[before.steps.len()], message),
            one,
            &causes[..causes.len().min(1)],
        );
    }
    if !exploration.is_complete {
        return Ok(findings);
    }
    let actions = system.actions().iter().map(|(action, _)| action).collect_vec();
    for (span, dead, are_all) in by_declaration(&actions, |action| is_dead(system, exploration, action)) {
        let step = &system.actions()[dead[0]].1;
        let miss = |run: Run<D>| Ok::<_, Failure>((system.obstacles(&run, step)?, run));
        let misses: Vec<_> = exploration.runs().take(MOST_MISSES).map(miss).try_collect()?;
        let Some((obstacles, run)) = misses.iter().min_by_key(|(obstacles, _)| obstacles.len()) else { continue };
        let names = some_of(dead.iter().map(|&action| actions[action].name.clone()));
        let diagnostic = Diagnostic::new(Code::DeadAction, span, format!("{names} can never be executed"))
            .help(format!("`{}` comes nearest {}", actions[dead[0]].name, when(system, run)));
        // A declaration is often wider than what is needed of it.
        add(diagnostic.severity(if are_all { Severity::Warning } else { Severity::Information }), run, obstacles);
    }
    let fluents = system.fluents().iter().collect_vec();
    for (span, constant, _) in by_declaration(&fluents, |fluent| exploration.unchanged.binary_search(&fluent).is_ok()) {
        let names = some_of(constant.iter().map(|&fluent| fluents[fluent].name.clone()));
        let verb = if constant.len() == 1 { "changes" } else { "change" };
        add(Diagnostic::new(Code::ConstantFluent, span, format!("{names} never {verb}")), &furthest, &[]);
    }
    for law in system.laws().into_iter().filter(|law| !exploration.fired.contains(law) && !used.contains(law)) {
        // The finding about its action says it all.
        let actions = system.actions_of(law);
        if !actions.is_empty() && actions.iter().all(|&action| !exploration.is_done[action]) {
            continue;
        }
        add(Diagnostic::new(Code::DeadLaw, law, "this law fires in no state that can be reached"), &furthest, &[]);
    }
    Ok(findings)
}

fn is_dead<D: TransitionSystem>(system: &D, exploration: &Exploration<D>, action: usize) -> bool {
    !exploration.is_done[action] && !system.is_abnormality(action)
}

/// Each declaration that has faulty instances, with these, and whether it has no others.
fn by_declaration(items: &[&Item], is_faulty: impl Fn(usize) -> bool) -> Vec<(Span, Vec<usize>, bool)> {
    let mut groups = (0..items.len()).into_group_map_by(|&item| items[item].span).into_iter().collect_vec();
    groups.sort_by_key(|(_, instances)| instances[0]);
    let faulty = groups.into_iter().map(|(span, all)| {
        let faulty = all.iter().copied().filter(|&item| is_faulty(item)).collect_vec();
        let are_all = faulty.len() == all.len();
        (span, faulty, are_all)
    });
    faulty.filter(|(_, faulty, _)| !faulty.is_empty()).collect()
}

/// The last state of `run`, by the way to it.
pub fn when<D: TransitionSystem>(system: &D, run: &Run<D>) -> String {
    match run.steps.len() {
        0 => "in the initial state".to_owned(),
        1..=MOST_STEPS_NAMED => format!("after `{}`", run.steps.iter().map(|step| step_name(system, step)).join("; ")),
        steps => format!("after {}", count(steps, "step")),
    }
}
