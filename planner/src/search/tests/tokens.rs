//! Random STRIPS tasks in which tokens move between places.

use std::ops::{ControlFlow, RangeInclusive};

use itertools::Itertools;

use super::random_cost;
use crate::search::heuristics::{Action, Bits, Definition, Derivations, Effect, Literal, StripsTask};
use crate::search::{Space, SpaceError, StepCost};

const TOKENS: usize = 3;
const PLACES: usize = 4;
const BASIC: usize = TOKENS * PLACES;
/// Two that may depend on each other, and one that may depend on their negations.
const DERIVED: usize = 3;
const ACTIONS: usize = 36;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Steps {
    Single,
    /// No derived atoms, alternatives or conditional effects, and tokens mostly ignore each other.
    Plain,
    /// Two actions may share a step if they do the same in either order. It costs as much as the dearer.
    Concurrent,
}

#[derive(Clone)]
pub struct Tokens {
    actions: Vec<Action>,
    definitions: Vec<Definition>,
    goal: Vec<Literal>,
    steps: Steps,
}

fn at(token: usize, place: usize) -> Literal {
    Literal::new(token * PLACES + place, true)
}

fn all_hold(literals: &[Literal], node: u64) -> bool {
    literals.iter().all(|literal| literal.holds_in(&[node]))
}

fn with(node: u64, literal: &Literal) -> u64 {
    node & !(1 << literal.atom()) | u64::from(literal.value()) << literal.atom()
}

impl Tokens {
    pub fn new(seed: u64, steps: Steps) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let scale = *random.choice(&[1, 1, 100, StepCost::MAX / 3]).unwrap();
        let atoms = BASIC + if steps != Steps::Plain && random.bool() { DERIVED } else { 0 };
        let mut actions = (0..ACTIONS).map(|_| random_move(&mut random, atoms, scale)).collect_vec();
        for action in actions.iter_mut().filter(|_| steps == Steps::Plain) {
            action.effects.truncate(1);
            action.preconditions.truncate(1);
            action.preconditions[0].truncate(if random.u8(..8) == 0 { 3 } else { 1 });
        }
        let definition = |atom: usize| {
            let literal = |random: &mut fastrand::Rng| {
                let other = if random.u8(..3) == 0 { random.usize(BASIC..atoms - 1) } else { random.usize(..BASIC) };
                Literal::new(other, other >= BASIC && atom < atoms - 1 || random.u8(..3) > 0)
            };
            let bodies =
                (0..random.usize(1..4)).map(|_| (0..random.usize(1..3)).map(|_| literal(&mut random)).collect());
            Definition { head: Literal::new(atom, true), bodies: bodies.collect() }
        };
        let definitions = (BASIC..atoms).map(definition).collect();
        let mut goal = (0..random.usize(1..=TOKENS)).map(|token| at(token, random.usize(..PLACES))).collect_vec();
        goal.extend((atoms > BASIC).then(|| Literal::new(random.usize(BASIC..atoms), random.bool())));
        Self { actions, definitions, goal, steps }
    }

    fn derived(&self, node: u64) -> u64 {
        let rounds = self.definitions.chunks(DERIVED - 1).flat_map(|stratum| stratum.iter().chain(stratum));
        rounds.fold(node & ((1 << BASIC) - 1), |node, Definition { head, bodies }| {
            if bodies.iter().any(|body| all_hold(body, node)) { with(node, head) } else { node }
        })
    }

    fn apply(&self, action: usize, node: u64) -> Option<u64> {
        let Action { preconditions, effects, .. } = &self.actions[action];
        let fired = effects.iter().filter(|effect| all_hold(&effect.conditions, node));
        let literals = fired.flat_map(|effect| effect.literals.clone()).collect_vec();
        let successor = literals.iter().fold(node, with);
        let is_possible = preconditions.iter().any(|precondition| all_hold(precondition, node));
        (is_possible && all_hold(&literals, successor)).then(|| self.derived(successor))
    }
}

/// It may need its destination to be free, and have a further condition, a second way, and a conditional side effect.
fn random_move(random: &mut fastrand::Rng, atoms: usize, scale: StepCost) -> Action {
    let token = random.usize(0..TOKENS);
    let origin = random.usize(0..PLACES);
    let destination = (origin + random.usize(1..PLACES)) % PLACES;
    let mut precondition = vec![at(token, origin)];
    precondition.extend((0..TOKENS).map(|other| at(other, destination).complement()).filter(|_| random.u8(..4) > 0));
    let literals = vec![at(token, origin).complement(), at(token, destination)];
    let mut effects = vec![Effect { conditions: Vec::new(), literals }];
    let any_literal = |random: &mut fastrand::Rng, atoms| Literal::new(random.usize(0..atoms), random.bool());
    let mut preconditions = vec![precondition; if random.u8(..8) == 0 { 2 } else { 1 }];
    if random.u8(..3) == 0 {
        preconditions.iter_mut().for_each(|precondition| precondition.push(any_literal(random, atoms)));
    }
    while random.usize(0..30) == 0 {
        effects
            .push(Effect { conditions: vec![any_literal(random, atoms)], literals: vec![any_literal(random, BASIC)] });
    }
    Action { preconditions, effects, cost: random_cost(random, scale) }
}

impl Space for Tokens {
    /// The actions that are done at once.
    type Step = Vec<usize>;

    fn words(&self) -> usize {
        1
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> Result<(), SpaceError> {
        let _ = emit(&[self.derived((0..TOKENS).map(|token| 1 << at(token, PLACES - 1 - token).atom()).sum())]);
        Ok(())
    }

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(Vec<usize>, &[u64])) -> Result<(), SpaceError> {
        let single = (0..ACTIONS).filter_map(|action| Some((action, self.apply(action, node[0])?))).collect_vec();
        single.iter().for_each(|&(action, successor)| emit(vec![action], &[successor]));
        let pairs = single.iter().tuple_combinations().filter(|_| self.steps == Steps::Concurrent);
        for (&(first, after_first), &(second, after_second)) in pairs {
            let is_plain = |action: usize| self.actions[action].effects.len() == 1;
            if let Some(successor) = self.apply(second, after_first).filter(|_| is_plain(first) && is_plain(second))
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
        step.iter().map(|&action| self.actions[action].cost).fold(0, StepCost::max)
    }

    fn step_costs(&self) -> RangeInclusive<StepCost> {
        0..=StepCost::MAX
    }

    fn unmet_goals(&mut self, node: &[u64]) -> usize {
        self.goal.iter().filter(|literal| !literal.holds_in(node)).count()
    }

    fn relaxation(&self) -> Option<StripsTask> {
        let derivations = Derivations { definitions: self.definitions.clone(), rules: Vec::new() };
        let task =
            StripsTask::new(BASIC + DERIVED, Bits::full(BASIC), self.actions.clone(), self.goal.clone(), derivations);
        Some(if self.steps == Steps::Concurrent { task.concurrent() } else { task.exact() })
    }

    fn action(step: &Vec<usize>) -> Option<usize> {
        step.first().copied()
    }
}
