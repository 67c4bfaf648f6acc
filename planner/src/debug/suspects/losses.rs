//! Finds the value that a step uses up and nothing gives back, which is what a forgotten effect comes to.

use std::collections::VecDeque;
use std::time::Instant;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Failure, Remark, Value};
use crate::debug::following::step_name;
use crate::debug::{Exploration, Run, TransitionSystem, when};

/// Of so many states, those that meet most goals are tried, up to the second number.
const MOST_STATES_RANKED: usize = 20_000;
const MOST_STATES_TRIED: usize = 20;
const MOST_LOSSES_TRIED: usize = 30;

/// That a run takes `value` from `fluent`, and ends without it.
#[derive(Clone)]
pub struct Loss {
    pub fluent: usize,
    pub value: Value,
    /// The last state that has the value.
    state: usize,
}

/// A loss that nothing can undo at the end of its run.
pub(super) struct FinalLoss {
    pub fluent: usize,
    pub remark: Remark,
    /// Whether the value was there from the start. What a run made itself is mostly meant to be used up.
    pub was_initial: bool,
    /// Whether nothing can undo it from the very step that brings it about.
    pub is_final_at_once: bool,
    /// Whether that step meets a goal, and so is meant to change things for good.
    pub meets_a_goal: bool,
    /// Whether a goal is out of reach for the lack of it.
    pub is_known_to_matter: bool,
}

type Key<D> = (Vec<<D as TransitionSystem>::State>, usize);

struct Search<'a, D: TransitionSystem> {
    system: &'a D,
    deadline: Instant,
    /// For each state that was expanded, the ends of the runs that go one step further. Nothing if they are too many.
    successors: FxHashMap<Key<D>, Option<Vec<Run<D>>>>,
}

/// Those of the runs that come nearest to the goal. One loss stands for all of the same value.
pub(super) fn final_losses<D: TransitionSystem>(
    system: &D,
    exploration: &Exploration<D>,
    deadline: Instant,
) -> Result<Vec<FinalLoss>, Failure> {
    let mut ranked = Vec::new();
    // An initial state has lost nothing.
    let later = exploration.tails().enumerate().filter(|(_, tail)| !tail.steps.is_empty());
    let end_of_ranking = Instant::now() + deadline.saturating_duration_since(Instant::now()) / 2;
    for (state, tail) in later.take(MOST_STATES_RANKED).take_while(|_| Instant::now() < end_of_ranking) {
        ranked.push((system.unmet(&tail)?.len(), state));
    }
    let mut search = Search { system, deadline, successors: FxHashMap::default() };
    let mut known = Vec::<Loss>::new();
    let mut found = Vec::new();
    for (_, state) in ranked.into_iter().k_smallest(MOST_STATES_TRIED).take_while(|_| Instant::now() < deadline) {
        let run = exploration.run_to(state);
        let is_new = |loss: &Loss| !known.iter().any(|old| (old.fluent, &old.value) == (loss.fluent, &loss.value));
        let losses = losses_on(system, &run).into_iter().filter(is_new).take(MOST_LOSSES_TRIED).collect();
        let (losses, do_matter) = search.beyond_repair(&run, losses)?;
        for loss in losses {
            let start = run.up_to(loss.state + 1);
            let is_final_at_once = !search.beyond_repair(&start, vec![loss.clone()])?.0.is_empty();
            let span = system.cause(&start, loss.fluent)?.first().and_then(|cause| cause.span);
            let message = format!("a possible cause: {}", in_words(system, &run, &loss, is_final_at_once));
            found.push(FinalLoss {
                fluent: loss.fluent,
                remark: Remark { message, span },
                was_initial: was_initial(system, &run, &loss),
                is_final_at_once,
                meets_a_goal: system.unmet(&start)?.len() < system.unmet(&run.up_to(loss.state))?.len(),
                is_known_to_matter: do_matter,
            });
            known.push(loss);
        }
        if do_matter && !found.is_empty() {
            break;
        }
    }
    Ok(found)
}

fn was_initial<D: TransitionSystem>(system: &D, run: &Run<D>, loss: &Loss) -> bool {
    system.value(&run.states[0], loss.fluent).as_ref() == Some(&loss.value)
}

/// Those of initial values come first, and else the latest.
fn losses_on<D: TransitionSystem>(system: &D, run: &Run<D>) -> Vec<Loss> {
    let mut losses = Vec::<Loss>::new();
    for (state, fluent) in (0..run.steps.len()).rev().cartesian_product(0..system.fluents().len()) {
        let Some(value) = system.value(&run.states[state], fluent) else { continue };
        let has_it = |later: &D::State| system.value(later, fluent).as_ref() == Some(&value);
        if !run.states[state + 1..].iter().any(has_it) {
            losses.push(Loss { fluent, value, state });
        }
    }
    losses.sort_by_key(|loss| !was_initial(system, run, loss));
    losses
}

fn in_words<D: TransitionSystem>(system: &D, run: &Run<D>, loss: &Loss, is_final_at_once: bool) -> String {
    let (step, name) = (step_name(system, &run.steps[loss.state]), &system.fluents()[loss.fluent].name);
    let (takes, restores) = match &loss.value {
        Value::Boolean(true) => (format!("uses up `{name}`"), "gives it back"),
        Value::Boolean(false) => (format!("makes `{name}` true"), "makes it false again"),
        value => (format!("changes `{name}` from {value}"), "changes it back"),
    };
    match (is_final_at_once, loss.state) {
        (true, 0) => format!("`{step}` {takes}, and nothing {restores}"),
        (true, state) => format!("{}, `{step}` {takes}, and nothing {restores}", when(system, &run.up_to(state))),
        (false, _) => format!("`{step}` {takes}, and {} nothing {restores}", when(system, run)),
    }
}

impl<D: TransitionSystem> Search<'_, D> {
    /// Those of the `losses` that are certain never to be undone after `run`, and whether each is known to matter.
    fn beyond_repair(&mut self, run: &Run<D>, losses: Vec<Loss>) -> Result<(Vec<Loss>, bool), Failure> {
        Ok(match self.system.fatal_losses(run, &losses) {
            Some(fatal) => (fatal, true),
            None => (self.never_regained(run, losses)?, false),
        })
    }

    /// None, unless all that can follow `run` is seen in time.
    fn never_regained(&mut self, run: &Run<D>, mut losses: Vec<Loss>) -> Result<Vec<Loss>, Failure> {
        let (system, memory) = (self.system, self.system.memory());
        let mut seen = FxHashSet::from_iter([run.key(memory)]);
        let mut pending = VecDeque::from([run.tail(memory)]);
        while let Some(run) = pending.pop_front().filter(|_| !losses.is_empty()) {
            let Some(successors) = self.successors(&run)? else { return Ok(Vec::new()) };
            for next in successors.iter().filter(|next| seen.insert(next.key(memory))) {
                losses.retain(|loss| system.value(next.last(), loss.fluent).as_ref() != Some(&loss.value));
                pending.push_back(next.clone());
            }
        }
        Ok(losses)
    }

    fn successors(&mut self, run: &Run<D>) -> Result<Option<&Vec<Run<D>>>, Failure> {
        let memory = self.system.memory();
        let key = run.key(memory);
        if !self.successors.contains_key(&key) && Instant::now() < self.deadline {
            let (moves, are_all) = self.system.moves(run, D::BREADTH)?;
            let transitions = moves.into_iter().flat_map(|(step, states)| std::iter::repeat(step).zip(states));
            let longer = transitions.map(|(step, state)| run.clone().then(step, state).tail(memory));
            self.successors.insert(key.clone(), are_all.then(|| longer.collect()));
        }
        Ok(self.successors.get(&key).and_then(Option::as_ref))
    }
}
