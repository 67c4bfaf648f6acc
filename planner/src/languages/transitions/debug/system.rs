//! B and B^MV as transition systems.

use actlang_lang::source::Span;
use actlang_lang::theories::transitions::{self, ActionId, Trajectory};
use itertools::Itertools;

use super::lawbook::State;
use super::{Collector, Debugger, Dialect};
use crate::base::{Answer, Engine, Failure, Length, Plans, Question, Remark, Valuation, Value};
use crate::debug::{Blockage, Exploration, Item, Memory, Move, Run, TransitionSystem, Waiver, beyond};
use crate::languages::transitions::{Solver, named, value_of};

fn trajectory<'a, D: Dialect<'a>>(run: &Run<Debugger<'a, D>>) -> Trajectory {
    Trajectory { states: run.states.iter().map(|state| state.to_vec()).collect(), actions: run.steps.clone() }
}

/// As the fluents of a state hold them.
fn numbers(values: &[(usize, Value)]) -> Vec<(usize, i64)> {
    let number = |(fluent, value): &(usize, Value)| match *value {
        Value::Boolean(value) => Some((*fluent, value.into())),
        Value::Integer(value) => Some((*fluent, value)),
        _ => None,
    };
    values.iter().filter_map(number).collect()
}

impl<'a, D: Dialect<'a>> TransitionSystem for Debugger<'a, D> {
    type State = State;
    type Step = ActionId;

    const BREADTH: usize = 2000;

    fn fluents(&self) -> &[Item] {
        &self.fluents
    }

    fn actions(&self) -> &[(Item, ActionId)] {
        &self.actions
    }

    fn goals(&self) -> &[Item] {
        &self.goals
    }

    fn laws(&self) -> Vec<Span> {
        let of_actions = self.theory.action_ids().flat_map(|action| self.laws.of_action(action));
        let laws = of_actions.chain(self.laws.statics.iter().filter(|law| !D::is_constraint(law)));
        laws.map(|law| law.source).unique().sorted().map(|source| self.task.program.head_span(source)).collect()
    }

    fn actions_of(&self, law: Span) -> Vec<usize> {
        let has_law = |&action: &ActionId| {
            self.laws.of_action(action).any(|instance| self.task.program.head_span(instance.source) == law)
        };
        self.theory.action_ids().filter(has_law).map(ActionId::index).collect()
    }

    fn memory(&self) -> Memory {
        self.dialect.memory()
    }

    fn value(&self, state: &State, fluent: usize) -> Option<Value> {
        Some(value_of(self.theory, state[fluent]))
    }

    fn step(&self, actions: &[usize]) -> Result<ActionId, String> {
        let only = actions.iter().exactly_one().map_err(|_| "there must be exactly one action")?;
        Ok(self.actions[*only].1)
    }

    fn parts(&self, step: &ActionId) -> Vec<usize> {
        vec![step.index()]
    }

    fn written(&self, step: &ActionId) -> Valuation {
        vec![(self.actions[step.index()].0.name.clone(), Value::Boolean(true))]
    }

    fn show(&self, runs: &[Run<Self>]) -> Plans {
        named(self.task.program, self.theory, &runs.iter().map(trajectory).collect_vec())
    }

    fn starts(&self, values: &[(usize, Value)], limit: usize) -> Result<Vec<State>, Failure> {
        let mut collector = Collector::new(numbers(values), limit);
        self.dialect.initial_states(&mut collector);
        Ok(collector.states)
    }

    fn successors(
        &self,
        run: &Run<Self>,
        &action: &ActionId,
        values: &[(usize, Value)],
        limit: usize,
    ) -> Result<Vec<State>, Failure> {
        if !self.laws.allows(&run.states, action) {
            return Ok(Vec::new());
        }
        let mut collector = Collector::new(numbers(values), limit);
        self.dialect.successors(&run.states, &self.laws.effects(&run.states, action), &mut collector);
        Ok(collector.states)
    }

    fn moves(&self, run: &Run<Self>, limit: usize) -> Result<(Vec<Move<Self>>, bool), Failure> {
        let allowed = self.theory.action_ids().filter(|&action| self.laws.allows(&run.states, action));
        let moves: Vec<Move<Self>> = allowed
            .map(|action| Ok::<_, Failure>((action, self.successors(run, &action, &[], limit)?)))
            .try_collect()?;
        let are_all = moves.iter().all(|(_, states)| states.len() < limit);
        Ok((moves, are_all))
    }

    fn plan(&self, start: &Run<Self>, goals: &[usize], length: Length) -> Result<Answer<Run<Self>>, Failure> {
        let mut theory = self.theory.without_goal();
        goals.iter().map(|&goal| self.parts_of_goal[goal]).for_each(|(goal, source)| goal.add_to(&mut theory, source));
        let (theory, skipped) = match (start.states.is_empty(), start.steps.is_empty()) {
            (true, true) => (theory, 0),
            (true, false) if length == Length::Exactly(start.steps.len() as u32) => (theory.following(&start.steps), 0),
            (true, false) => (theory.beginning(&start.steps), 0),
            (false, _) => theory.continuing(&trajectory(start)),
        };
        let Some(length) = length.less(skipped as u32) else { return Ok(Answer::NoneWithinBound) };
        let solve = |engine| {
            let solver = Solver { program: self.task.program, request: self.task.request, engine };
            let question = Question { length, limit: 1 };
            match &self.costs {
                Some(costs) => solver.cheapest(&theory, costs, question, &mut ()).map(|cheapest| cheapest.answer),
                None => solver.plan(&theory, question, &mut ()),
            }
        };
        let answer = match solve(Engine::Search) {
            Err(Failure::Refused(_)) => solve(Engine::Asp)?,
            answer => answer?,
        };
        Ok(answer.map(|plan| {
            let states = plan.states.iter().map(|state| state[..self.fluents.len()].into());
            Run {
                states: start.states[..skipped].iter().cloned().chain(states).collect(),
                steps: [&start.steps[..skipped], &plan.actions].concat(),
            }
        }))
    }

    fn minimised_cost(&self, run: &Run<Self>) -> Option<u64> {
        Some(self.costs.as_ref()?.of(run.steps.iter().map(|action| action.index())))
    }

    fn length(&self) -> Length {
        Length::asked(self.task.request, self.theory.max_length)
    }

    fn horizon(&self, bound: u32) -> Option<u32> {
        // The sum of the costs is a part of each node, and can fall without end.
        let counts_costs =
            matches!(&self.theory.dialect, transitions::Dialect::MultiValued(laws) if !laws.cost_bounds.is_empty());
        (counts_costs && self.theory.actions.iter().any(|action| action.cost() < 0)).then(|| beyond(bound))
    }

    fn unmet(&self, run: &Run<Self>) -> Result<Vec<usize>, Failure> {
        Ok(self
            .parts_of_goal
            .iter()
            .positions(|(goal, _)| !goal.is_met(self.theory, &run.states, &run.steps))
            .collect())
    }

    fn fired(&self, run: &Run<Self>) -> Vec<Span> {
        let before = &run.states[..run.steps.len()];
        let of_step = run
            .steps
            .last()
            .into_iter()
            .flat_map(|&action| self.laws.of_action(action))
            .filter(|law| law.applies(before));
        let laws = of_step.chain(self.laws.statics.iter().filter(|law| law.applies(&run.states)));
        laws.map(|law| law.source).dedup().map(|source| self.task.program.head_span(source)).collect()
    }

    fn why_no_start(&self) -> Result<Vec<Remark>, Failure> {
        Ok(self.initial_clash())
    }

    fn obstacles(&self, run: &Run<Self>, &action: &ActionId) -> Result<Vec<Remark>, Failure> {
        Ok(D::blockage(self, run, action)?.obstacles)
    }

    fn blockage(&self, run: &Run<Self>, action: usize) -> Result<Blockage, Failure> {
        D::blockage(self, run, self.actions[action].1)
    }

    fn cause(&self, run: &Run<Self>, fluent: usize) -> Result<Vec<Remark>, Failure> {
        Ok(D::reasons(self, run, fluent).iter().flat_map(|reason| self.word_reason(run, reason)).collect())
    }

    fn waivers(&self) -> Vec<Waiver<'_>> {
        self.waivers_of_laws()
    }

    fn why_never(&self, goal: usize, exploration: &Exploration<Self>) -> Result<Vec<Remark>, Failure> {
        D::why_never(self, self.parts_of_goal[goal].0, exploration)
    }
}
