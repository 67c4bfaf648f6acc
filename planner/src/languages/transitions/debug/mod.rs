//! B, B^MV and B with defaults, for the debugger.

mod cause;
mod chain;
mod condition;
mod derivation;
mod goals;
mod obstacles;
mod settling;
mod states;

use std::cell::RefCell;

use actlang_lang::StatementId;
use actlang_lang::source::Span;
use actlang_lang::theory::{ActionId, Dialect, Theory, Trajectory};
use itertools::Itertools;

use super::{Answer, Length, Question, Solver, named, value_of};
use crate::base::{Engine, Failure, Plans, Remark, Task, Valuation, Value};
use crate::debug::{Exploration, Item, Memory, Move, Run, TransitionSystem, beyond};
use condition::{Condition, Lawbook, State};
use goals::Goal;
use states::States;

pub struct Debugger<'a> {
    task: Task<'a>,
    theory: &'a Theory,
    laws: Lawbook<'a>,
    states: RefCell<States<'a>>,
    parts_of_goal: Vec<(Goal<'a>, StatementId)>,
    fluents: Vec<Item>,
    actions: Vec<(Item, ActionId)>,
    goals: Vec<Item>,
    memory: Memory,
}

impl<'a> Debugger<'a> {
    pub fn new(task: Task<'a>) -> Self {
        let theory: &Theory = task.theory();
        let item = |name, source| Item { name, span: task.program.head_span(source) };
        let declared = |term, source| Item {
            name: theory.terms.compact(term),
            span: theory.declaration(task.program, source, term),
        };
        let (mut memory, parts_of_goal) = (Memory { states: 1, steps: 0 }, Goal::all(theory));
        let laws = match &theory.dialect {
            Dialect::Boolean(boolean) => {
                Lawbook::new(&boolean.laws, theory.actions.len(), |&literal| Condition::Literal(literal))
            }
            Dialect::MultiValued(multivalued) => {
                // An effect is read one state later than its conditions.
                let effects = multivalued.laws.dynamic.iter().map(|law| &law.effect);
                let is_effect: rustc_hash::FxHashSet<_> = effects.map(std::ptr::from_ref).collect();
                for (_, constraint) in multivalued.constraints() {
                    let own = usize::from(!is_effect.contains(&std::ptr::from_ref(constraint)));
                    constraint.for_each_fluent(&mut |_, back| memory.states = memory.states.max(back as usize + own));
                }
                memory.steps = multivalued.timed.iter().map(|timed| timed.what.0 as usize).max().unwrap_or(0);
                Lawbook::new(&multivalued.laws, theory.actions.len(), Condition::Constraint)
            }
        };
        Self {
            fluents: theory.fluents.iter().map(|fluent| declared(fluent.term, fluent.source)).collect(),
            actions: theory
                .actions
                .iter()
                .map(|action| declared(action.term, action.source))
                .zip(theory.action_ids())
                .collect(),
            goals: parts_of_goal.iter().map(|&(goal, source)| item(goal.text(theory), source)).collect(),
            states: RefCell::new(States::new(theory, &|_| true)),
            task,
            theory,
            laws,
            parts_of_goal,
            memory,
        }
    }

    fn remark(&self, source: StatementId, message: String) -> Remark {
        Remark::at(self.task.program.head_span(source), message)
    }

    fn quoted(&self, conditions: &[Condition]) -> String {
        actlang_lang::wording::some_of(conditions.iter().map(|condition| condition.text(self.theory)))
    }

    fn numbers(values: &[(usize, Value)]) -> Vec<(usize, i64)> {
        let number = |(fluent, value): &(usize, Value)| match *value {
            Value::Boolean(value) => Some((*fluent, value.into())),
            Value::Integer(value) => Some((*fluent, value)),
            _ => None,
        };
        values.iter().filter_map(number).collect()
    }
}

fn trajectory(run: &Run<Debugger>) -> Trajectory {
    Trajectory { states: run.states.iter().map(|state| state.to_vec()).collect(), actions: run.steps.clone() }
}

impl TransitionSystem for Debugger<'_> {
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
        // A static law that denies one of its own conditions is how B writes a constraint.
        let is_constraint = |law: &&condition::Law| match (law.action, law.head) {
            (None, Some(Condition::Literal(head))) => law.conditions.contains(&Condition::Literal(head.complement())),
            (None, Some(head)) => head.fluents().is_empty(),
            _ => false,
        };
        let laws = self.laws.executability.iter().flatten().chain(self.laws.causal()).filter(|law| !is_constraint(law));
        laws.map(|law| law.source).unique().sorted().map(|source| self.task.program.head_span(source)).collect()
    }

    fn actions_of(&self, law: Span) -> Vec<usize> {
        let laws = self.laws.executability.iter().chain(&self.laws.dynamic).flatten();
        laws.filter(|own| self.task.program.head_span(own.source) == law)
            .filter_map(|own| Some(own.action?.index()))
            .collect()
    }

    fn memory(&self) -> Memory {
        self.memory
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
        Ok(states::initial(self.theory, &Self::numbers(values), limit))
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
        let (effects, past) = (self.laws.effects(&run.states, action), self.past(run));
        Ok(self.states.borrow_mut().successors(past, &effects, &[], &Self::numbers(values), limit))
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
            solver.plan(&theory, Question { length, limit: 1 }, &mut ())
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

    fn length(&self) -> Length {
        Length::asked(self.task.request, self.theory.max_length)
    }

    fn horizon(&self, bound: u32) -> Option<u32> {
        // The sum of the costs is a part of each node, and can fall without end.
        let counts_costs = matches!(&self.theory.dialect, Dialect::MultiValued(own) if !own.cost_bounds.is_empty());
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
        let of_step = run.steps.last().into_iter().flat_map(|action| {
            self.laws.executability[action.index()]
                .iter()
                .chain(&self.laws.dynamic[action.index()])
                .filter(|law| law.applies(before))
        });
        let laws = of_step.chain(self.laws.statics.iter().filter(|law| law.applies(&run.states)));
        laws.map(|law| law.source).dedup().map(|source| self.task.program.head_span(source)).collect()
    }

    fn why_no_start(&self) -> Result<Vec<Remark>, Failure> {
        Ok(self.initial_clash())
    }

    fn obstacles(&self, run: &Run<Self>, &action: &ActionId) -> Result<Vec<Remark>, Failure> {
        Ok(if self.laws.allows(&run.states, action) {
            self.clash(run, action)
        } else {
            self.false_conditions(run, action)
        })
    }

    fn cause(&self, run: &Run<Self>, fluent: usize) -> Result<Vec<Remark>, Failure> {
        Ok(self.trace(run, fluent))
    }

    fn why_never(&self, goal: usize, exploration: &Exploration<Self>) -> Result<Vec<Remark>, Failure> {
        let alternatives = self.parts_of_goal[goal].0.alternatives();
        Ok(alternatives.map_or(Vec::new(), |alternatives| chain::why_never(self, &alternatives, exploration)))
    }
}
