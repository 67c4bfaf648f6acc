//! Proves that no longer plan is cheaper, where the costs alone do not, as when some are 0.
//!
//! A trajectory is *dominated* if a shorter one ends in the same situation and costs no more. The shortest of the
//! cheapest plans has no dominated start, or else the other start would make a shorter one. So once all trajectories of
//! some length are dominated or too dear, no longer plan need be tried. This covers loops, and unlike a ban on
//! repeated states it ends near the depth of the space, and not at its longest path. It is the test by which the
//! algorithm of Bellman and Ford stops, with clingo to list the states.

use std::collections::BTreeMap;

use actlang_lang::theories::transitions::{State, Trajectory};
use clingo::SolverLiteral;
use itertools::Itertools;

use super::sums::Sums;
use super::unrolled::{Ending, Unrolled, ValueAtoms};
use crate::base::Failure;
use crate::base::costs::Costs;

/// Each may take a call of the solver, and takes a rule at each length.
const MOST_SITUATIONS: usize = 2_000;
/// Nothing is dominated before the last state that a law names by its number, or before the furthest look back.
const LONGEST_PAST: usize = 200;

/// How much of a trajectory decides which plans it is the start of.
#[derive(Clone, Copy)]
pub struct Past {
    /// Its last so many states.
    pub states: usize,
    /// Its number of steps, if that is less than this.
    pub steps: usize,
    /// Its cost, if that is less than this. A bound on the cost from below makes a cheaper start a worse one.
    pub cost: u64,
}

impl Past {
    pub const LAST_STATE: Self = Self { states: 1, steps: 0, cost: 0 };
}

/// What [`Past`] keeps of a trajectory.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Situation {
    states: Vec<State>,
    cost: u64,
}

pub struct Dominance<'a> {
    costs: &'a Costs,
    past: Past,
    /// The least cost at which each has been reached so far.
    reached: BTreeMap<Situation, u64>,
}

impl<'a> Dominance<'a> {
    pub fn new(costs: &'a Costs, past: Past) -> Self {
        Self { costs, past, reached: BTreeMap::new() }
    }

    /// Whether it will prove nothing any more, or only at a length that is out of reach.
    pub fn is_hopeless(&self) -> bool {
        self.is_full() || self.past.steps.max(self.past.states) > LONGEST_PAST
    }

    fn is_full(&self) -> bool {
        self.reached.len() >= MOST_SITUATIONS
    }

    /// Whether all trajectories of the latest `length` in which `is_cheap` holds are dominated. If not, it notes where
    /// they end, for the next length. Each call must have a greater length than the one before.
    pub fn covers(
        &mut self,
        solver: &mut impl Unrolled,
        sums: &mut Sums,
        length: u32,
        is_cheap: SolverLiteral,
    ) -> Result<bool, Failure> {
        if self.is_full() || !self.has_situation(length as usize) {
            return Ok(false);
        }
        let states = length + 1 - self.past.states as u32..=length;
        let atoms: Vec<_> = states.map(|state| solver.values(state)).try_collect()?;
        // The rules that exclude the known situations hold only while this is assumed.
        let switch = {
            let mut backend = solver.backend()?;
            let switch = backend.add_atom(None)?;
            backend.rule(true, &[switch], &[])?;
            SolverLiteral::from(switch)
        };
        let mut to_exclude = self.reached.iter().map(|(situation, &cost)| (situation.clone(), cost)).collect_vec();
        let mut is_covered = true;
        while !self.is_full() {
            for (situation, cost) in to_exclude {
                let Some(mut body) = literals(&situation, &atoms) else { continue };
                body.extend([switch, sums.at_least(solver, length, cost)?]);
                if cost < self.past.cost {
                    body.push(sums.at_least(solver, length, cost + 1)?.negate());
                }
                solver.backend()?.rule(false, &[], &body)?;
            }
            let Some(trajectory) = solver.trajectories(Ending::Anywhere, &[switch, is_cheap], 1)?.pop() else { break };
            is_covered = false;
            to_exclude = self.note(&trajectory);
            if to_exclude.is_empty() {
                return Err(Failure::Unsound("a state that was excluded is reached again".into()));
            }
        }
        solver.backend()?.rule(false, &[], &[switch])?;
        Ok(is_covered)
    }

    /// Whether a trajectory of so many steps has the same futures as any longer one that ends alike.
    fn has_situation(&self, steps: usize) -> bool {
        steps >= self.past.steps && steps + 1 >= self.past.states
    }

    /// Gives the situations that its starts reach first or more cheaply, with those costs.
    fn note(&mut self, trajectory: &Trajectory) -> Vec<(Situation, u64)> {
        let mut improved = Vec::new();
        let mut cost = 0;
        for steps in 0..trajectory.states.len() {
            cost += self.costs.of(trajectory.actions[..steps].last().map(|action| action.index()));
            if !self.has_situation(steps) {
                continue;
            }
            let states = trajectory.states[steps + 1 - self.past.states..=steps].to_vec();
            let situation = Situation { states, cost: cost.min(self.past.cost) };
            if self.reached.get(&situation).is_none_or(|&least| cost < least) {
                self.reached.insert(situation.clone(), cost);
                improved.push((situation, cost));
            }
        }
        improved
    }
}

/// Together they say that the states of `atoms` are those of the situation. Nothing if they cannot be.
fn literals(situation: &Situation, atoms: &[ValueAtoms]) -> Option<Vec<SolverLiteral>> {
    let states = situation.states.iter().zip(atoms);
    states
        .flat_map(|(state, atoms)| state.iter().copied().enumerate().map(|value| atoms.get(&value).copied()))
        .collect()
}
