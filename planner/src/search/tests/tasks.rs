//! The heuristics, on STRIPS tasks in which tokens move between places, one or two in a step.

use std::ops::{ControlFlow, RangeInclusive};

use itertools::Itertools;

use super::{Listing, assert_cheapest_paths_are_found, random_cost};
use crate::search::heuristics::{Action, Bits, Candidates, Effect, Heuristic, Literal, StripsTask, Work, for_strips};
use crate::search::{Space, SpaceError, StepCost};

const SEEDS: u64 = 100;
const TOKENS: usize = 3;
const PLACES: usize = 3;
const ATOMS: usize = TOKENS * PLACES;
const ACTIONS: usize = 16;

fn at(token: usize, place: usize) -> Literal {
    Literal::new(token * PLACES + place, true)
}

fn all_hold(literals: &[Literal], node: u64) -> bool {
    literals.iter().all(|literal| literal.holds_in(&[node]))
}

#[derive(Clone)]
struct Tokens {
    actions: Vec<Action>,
    goal: Vec<Literal>,
}

impl Tokens {
    fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        // A step has up to two actions, whose costs must fit in that of a step.
        let scale = *random.choice(&[1, 1, 100, StepCost::MAX / 6]).unwrap();
        let actions = (0..ACTIONS).map(|_| random_move(&mut random, scale)).collect();
        let goal = (0..random.usize(1..=TOKENS)).map(|token| at(token, random.usize(1..PLACES))).collect();
        Self { actions, goal }
    }

    fn task(&self) -> StripsTask {
        StripsTask::new(ATOMS, Bits::full(ATOMS), self.actions.clone(), self.goal.clone())
    }

    fn apply(&self, action: usize, node: u64) -> Option<u64> {
        let Action { preconditions, effects, .. } = &self.actions[action];
        let fired = effects.iter().filter(|effect| all_hold(&effect.conditions, node));
        let literals = fired.flat_map(|effect| effect.literals.clone()).collect_vec();
        let set =
            |node: u64, literal: &Literal| node & !(1 << literal.atom()) | u64::from(literal.value()) << literal.atom();
        let successor = literals.iter().fold(node, set);
        let is_possible = preconditions.iter().any(|precondition| all_hold(precondition, node));
        (is_possible && all_hold(&literals, successor)).then_some(successor)
    }
}

/// It may have a further condition and a conditional side effect.
fn random_move(random: &mut fastrand::Rng, scale: StepCost) -> Action {
    let token = random.usize(0..TOKENS);
    let origin = random.usize(0..PLACES);
    let destination = (origin + random.usize(1..PLACES)) % PLACES;
    let mut precondition = vec![at(token, origin)];
    let literals = vec![at(token, origin).complement(), at(token, destination)];
    let mut effects = vec![Effect { conditions: Vec::new(), literals }];
    let any_literal = |random: &mut fastrand::Rng| Literal::new(random.usize(0..ATOMS), random.bool());
    if random.bool() {
        precondition.push(any_literal(random));
    }
    if random.usize(0..12) == 0 {
        effects.push(Effect { conditions: vec![any_literal(random)], literals: vec![any_literal(random)] });
    }
    Action { preconditions: vec![precondition], effects, cost: random_cost(random, scale) }
}

impl Space for Tokens {
    /// The actions that are done at once.
    type Step = Vec<usize>;

    fn words(&self) -> usize {
        1
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> Result<(), SpaceError> {
        let _ = emit(&[(0..TOKENS).map(|token| 1 << at(token, 0).atom()).sum()]);
        Ok(())
    }

    /// Two actions may share a step if they do the same in either order.
    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(Vec<usize>, &[u64])) -> Result<(), SpaceError> {
        let single = (0..ACTIONS).filter_map(|action| Some((action, self.apply(action, node[0])?))).collect_vec();
        single.iter().for_each(|&(action, successor)| emit(vec![action], &[successor]));
        for (&(first, after_first), &(second, after_second)) in single.iter().tuple_combinations() {
            if let Some(successor) = self.apply(second, after_first)
                && self.apply(first, after_second) == Some(successor)
            {
                emit(vec![first, second], &[successor]);
            }
        }
        Ok(())
    }

    fn is_goal(&mut self, node: &[u64]) -> Result<bool, SpaceError> {
        Ok(all_hold(&self.goal, node[0]))
    }

    fn cost(&self, step: &Vec<usize>) -> StepCost {
        step.iter().map(|&action| self.actions[action].cost).sum()
    }

    fn step_costs(&self) -> RangeInclusive<StepCost> {
        0..=StepCost::MAX
    }

    fn unmet_goals(&mut self, node: &[u64]) -> usize {
        self.goal.iter().filter(|literal| !literal.holds_in(node)).count()
    }

    fn heuristic(&self, initial: &[&[u64]], samples: &[&[u64]]) -> Option<Box<dyn Heuristic>> {
        for_strips(&self.task(), initial, samples, &mut Work(usize::MAX))
    }
}

#[test]
fn the_cheapest_plan_costs_what_dijkstra_finds() {
    for seed in 0..SEEDS {
        assert_cheapest_paths_are_found(&Tokens::new(seed), seed);
    }
}

#[test]
fn each_heuristic_is_often_exact_and_never_overestimates() {
    let mut costly_nodes = 0;
    let mut exact_estimates = [0, 0];
    for seed in 0..SEEDS {
        let mut space = Tokens::new(seed);
        let listing = Listing::of(&mut space);
        let nodes = listing.edges.keys().map(std::slice::from_ref).collect_vec();
        let Candidates { mut databases, mut cuts } =
            Candidates::new(&space.task(), &[&listing.initial], &nodes, &mut Work(usize::MAX)).unwrap();
        for node in nodes {
            let Some(cost) = listing.cost_to_goal(node) else { continue };
            costly_nodes += usize::from(cost > 0);
            for (estimate, exact) in [databases.estimate(node), cuts.estimate(node)].iter().zip(&mut exact_estimates) {
                assert!(estimate.is_some_and(|estimate| estimate <= cost), "seed {seed}: {estimate:?} for {cost}");
                *exact += usize::from(cost > 0 && *estimate == Some(cost));
            }
        }
    }
    assert!(exact_estimates.iter().all(|exact| 2 * exact > costly_nodes), "{exact_estimates:?} of {costly_nodes}");
}
