//! Plans for some of the goals, or from a given start.

use itertools::Itertools;

use super::Debugger;
use crate::base::{Answer, Failure, Length};
use crate::bounded::{BoundedSolver, Lengths, first_plans};
use crate::debug::Run;
use crate::debug::explainer::causal::Extent;
use crate::languages::cplus::replay;
use crate::solvers::unrolling::Unrolling;
use crate::spaces::causal::Assumption;

struct Continuation<'d, 'a> {
    debugger: &'d Debugger<'a>,
    unrolling: Unrolling,
    /// That a history begins as the start does.
    beginning: Vec<Assumption>,
    goals: &'d [usize],
}

impl Debugger<'_> {
    /// As [`crate::debug::TransitionSystem::plan`].
    pub(super) fn continue_from(
        &self,
        start: &Run<Self>,
        goals: &[usize],
        length: Length,
    ) -> Result<Answer<Run<Self>>, Failure> {
        let states = start.states.iter().enumerate().flat_map(|(number, state)| self.assume_state(state, number));
        let steps = start
            .steps
            .iter()
            .enumerate()
            .flat_map(|(time, step)| self.lawbook.actions.assume(step, Extent::Exactly, time));
        let beginning = states.chain(steps).collect();
        let mut lengths = Lengths::from(length).at_least(start.steps.len() as u32);
        if self.mode.keeps_to_shortest {
            lengths = lengths.at_least(self.lengths.shortest);
        }
        let mut continuation = Continuation { debugger: self, unrolling: Unrolling::new()?, beginning, goals };
        let answer = first_plans(&mut continuation, lengths, &mut ())?;
        Ok(if let Answer::Unsolvable = answer { Answer::NoneWithinBound } else { answer })
    }
}

impl<'a> BoundedSolver for Continuation<'_, 'a> {
    type Plan = Run<Debugger<'a>>;

    fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        self.unrolling.extend_to(&self.debugger.solver.system.borrow(), length)
    }

    fn plans(&mut self, length: u32) -> Result<Vec<Self::Plan>, Failure> {
        let Debugger { solver, query, start, task, .. } = self.debugger;
        let mut system = solver.system.borrow_mut();
        let goals: Vec<_> =
            self.goals.iter().map(|&goal| query.formula(goal, length, &mut system.nodes)).try_collect()?;
        let mut literals = self.beginning.iter().map(|assumption| assumption.literal(&self.unrolling)).collect_vec();
        let mut rules = self.unrolling.rules(&system)?;
        for (formula, state) in goals.into_iter().chain([(*start, 0)]) {
            literals.push(rules.literal(formula, state)?);
        }
        drop(rules);

        let Some(history) = self.unrolling.assuming(&literals, 1)?.pop() else { return Ok(Vec::new()) };
        replay(*task, &history, length)?;
        let states =
            (0..=length as usize).map(|state| self.debugger.state(solver.snapshot(&history, state))).collect_vec();
        Ok(vec![Run { steps: states[1..].iter().map(|state| self.debugger.step_to(state)).collect(), states }])
    }
}
