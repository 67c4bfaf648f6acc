//! The engine that searches the space of states. It starts blind, as most theories are solved
//! sooner than a heuristic is built, and then starts again with one.

mod best_first;
mod boolean;
mod depth_first;
mod graph;
mod heuristics;
mod layout;
mod multivalued;
mod registry;
mod relevance;
mod trie;

use std::ops::ControlFlow;

use actlang_lang::encoding::Refusal;
use actlang_lang::theory::{ActionId, Dialect, State, Theory, Trajectory};

use crate::base::{Answer, Length, Observer, Progress, Question};
use best_first::{BestFirst, Outcome};
use depth_first::DepthFirst;
use graph::Graph;
use heuristics::Heuristic;

/// How much more the estimate counts than the steps so far, in each search for a first plan.
const GREED: [usize; 3] = [5, 3, 2];
/// The successors that the search for a shortest plan gets before that for any plan has a turn.
const FIRST_TURN: usize = 200_000;

/// A graph whose paths are the trajectories of a theory, one for one. A node is a state, and
/// whatever else of the past decides what may follow, in a fixed number of words.
trait Space {
    fn words(&self) -> usize;

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> ControlFlow<()>;

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(ActionId, &[u64]));

    /// How many parts of the goal do not hold.
    fn unmet_goals(&mut self, node: &[u64]) -> usize;

    fn is_goal(&mut self, node: &[u64]) -> bool;

    fn state(&self, node: &[u64]) -> State;

    /// For the nodes that can be reached from the `initial` ones, of which `samples` are some.
    fn heuristic(&self, initial: &[&[u64]], samples: &[&[u64]]) -> Option<Box<dyn Heuristic>>;
}

/// `warm_up` is how many successors the blind start may generate. `on_plan` gets plans that may not be the shortest.
pub fn plan(
    theory: &Theory,
    question: Question,
    warm_up: usize,
    observer: &mut dyn Observer,
    on_plan: &mut dyn FnMut(&mut dyn Observer, Trajectory),
) -> Result<Answer, Refusal> {
    let warm_up = warm_up.saturating_mul(1 + theory.law_count() / 100_000);
    match &theory.dialect {
        Dialect::MultiValued(laws) => {
            search(multivalued::MultiValuedSpace::new(theory, laws), question, warm_up, observer, on_plan)
        }
        // Fluents that nothing depends on tell trajectories apart, so they matter only if several are wanted.
        Dialect::Boolean(laws) => match relevance::Reduction::of(theory, laws).filter(|_| question.limit == 1) {
            None => search(boolean::BooleanSpace::new(theory, laws), question, warm_up, observer, on_plan),
            Some(reduction) => {
                let on_plan = &mut |observer: &mut dyn Observer, plan| on_plan(observer, reduction.restore(plan));
                let space = boolean::BooleanSpace::new(theory, &reduction.reduced);
                Ok(search(space, question, warm_up, observer, on_plan)?.map(|plan| reduction.restore(plan)))
            }
        },
    }
}

fn search<S: Space>(
    space: S,
    question: Question,
    warm_up: usize,
    observer: &mut dyn Observer,
    on_plan: &mut dyn FnMut(&mut dyn Observer, Trajectory),
) -> Result<Answer, Refusal> {
    let mut graph = Graph::new(space)?;
    let (length, distances) = match question.length {
        Length::Exactly(length) => (length, Vec::new()),
        Length::Shortest(bound) => match shortest(&mut graph, bound.unwrap_or(u32::MAX), warm_up, observer, on_plan) {
            Err(none) => return Ok(none),
            Ok((plan, _)) if question.limit == 1 => return Ok(Answer::Plans(vec![plan])),
            Ok((plan, distances)) => (plan.actions.len() as u32, distances),
        },
    };
    let lower_bound = if distances.is_empty() { 0 } else { length };
    let mut paths = DepthFirst::new(length, question.limit, distances);
    let mut report = |graph: &Graph<S>| observer.progress(Progress { lower_bound, states: graph.len() });
    let plans = paths.run(&mut graph, warm_up, &mut report).unwrap_or_else(|| {
        graph.build_heuristic();
        paths.run_to_end(&mut graph, &mut report)
    });
    Ok(if plans.is_empty() { Answer::NoneWithinBound } else { Answer::Plans(plans) })
}

/// A shortest plan, and for each node the length of some path to it.
fn shortest<S: Space>(
    graph: &mut Graph<S>,
    bound: u32,
    warm_up: usize,
    observer: &mut dyn Observer,
    on_plan: &mut dyn FnMut(&mut dyn Observer, Trajectory),
) -> Result<(Trajectory, Vec<u32>), Answer> {
    let mut optimal = BestFirst::new(graph, 1, bound);
    let mut outcome = optimal.run(graph, warm_up, observer);
    let (mut best, mut greed, mut turn) =
        (None::<Trajectory>, &GREED[..0], FIRST_TURN.min(warm_up.saturating_mul(2)).max(1));
    if matches!(outcome, Outcome::Paused) {
        greed = &GREED;
        if graph.build_heuristic() {
            optimal = BestFirst::new(graph, 1, bound);
        }
    }
    let mut greedy = None;
    loop {
        match outcome {
            Outcome::Found(plan) => return Ok((plan, optimal.into_distances())),
            Outcome::Exhausted { was_bounded } => {
                let none = if was_bounded { Answer::NoneWithinBound } else { Answer::Unsolvable };
                return best.map(|plan| (plan, optimal.into_distances())).ok_or(none);
            }
            Outcome::Paused => outcome = optimal.run(graph, turn, observer),
        }
        if let (Outcome::Paused, Some((&weight, later))) = (&outcome, greed.split_first()) {
            let search = greedy.get_or_insert_with(|| BestFirst::new(graph, weight, optimal.bound));
            match search.run(graph, turn.div_ceil(3), &mut ()) {
                Outcome::Paused => {}
                Outcome::Exhausted { .. } => (greedy, greed) = (None, &[]),
                Outcome::Found(plan) if plan.actions.is_empty() => return Ok((plan, optimal.into_distances())),
                Outcome::Found(plan) => {
                    // Only a shorter plan is of interest now; if there is none, this one is proved shortest.
                    optimal.bound = plan.actions.len() as u32 - 1;
                    on_plan(observer, plan.clone());
                    (best, greedy, greed) = (Some(plan), None, later);
                }
            }
        }
        turn = turn.saturating_add(turn.div_ceil(2));
    }
}
