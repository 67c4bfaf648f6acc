//! C+ as a transition system.

use std::cell::Cell;

use actlang_lang::source::Span;
use actlang_lang::theories::causal::{Head, Kind, Law};
use actlang_lang::theories::formulas::Life;
use itertools::Itertools;

use super::states::State;
use super::{Debugger, Step};
use crate::base::{Answer, Failure, Length, Plans, Remark, Valuation, Value};
use crate::debug::explainer::causal::{CausalSystem, Condition, Explainer, Extent, Lawbook};
use crate::debug::explainer::{Laws, chain};
use crate::debug::{
    Blockage, Exploration, Item, Memory, Move, Omission, Run, TransitionSystem, Waiver, beyond, in_lengths_asked,
    spaceless,
};
use crate::languages::cplus::{answers, lengths};
use crate::spaces::causal::{Atom, Stage, TransitionSolver, Truths, idle_value};

impl Debugger<'_> {
    /// The laws that the user wrote to cause something.
    fn written_laws(&self) -> impl Iterator<Item = &Law> {
        self.theory.laws.iter().filter(|law| law.head != Head::False && !self.is_implicit(law))
    }
}

impl CausalSystem for Debugger<'_> {
    fn lawbook(&self) -> &Lawbook<'_> {
        &self.lawbook
    }

    fn position(&self, run: &Run<Self>, state: usize, constant: usize) -> usize {
        run.states[state].of(constant)
    }

    fn solver(&self) -> Option<&TransitionSolver> {
        Some(&self.solver)
    }
}

impl TransitionSystem for Debugger<'_> {
    type State = State;
    type Step = Step;

    const BREADTH: usize = 500;

    fn fluents(&self) -> &[Item] {
        &self.items.fluents
    }

    fn actions(&self) -> &[(Item, Step)] {
        &self.items.actions
    }

    fn goals(&self) -> &[Item] {
        &self.query.goal_items
    }

    fn laws(&self) -> Vec<Span> {
        self.written_laws().map(|law| self.place(law)).dedup().collect()
    }

    fn actions_of(&self, law: Span) -> Vec<usize> {
        let explainer = Explainer::new(self);
        let instances = self.written_laws().filter(|instance| self.place(instance) == law);
        let actions: Option<_> = instances.map(|instance| explainer.actions(instance).first().copied()).collect();
        actions.unwrap_or_default()
    }

    fn memory(&self) -> Memory {
        let has_earlier_goal = (0..self.query.goal_count()).any(|goal| self.query.about_last_state(goal).is_none());
        Memory { states: if self.mode.is_following && has_earlier_goal { usize::MAX } else { 1 }, steps: 0 }
    }

    fn is_rigid(&self, fluent: usize) -> bool {
        self.lawbook.life(self.items.fluent_constants[fluent]) == Life::Rigid
    }

    fn is_abnormality(&self, action: usize) -> bool {
        self.theory.constants[self.lawbook.actions.atoms[action].constant].kind == Kind::AbAction
            && self.lawbook.laws_for(self.lawbook.actions.atoms[action]).next().is_none()
    }

    fn value(&self, state: &State, fluent: usize) -> Option<Value> {
        let constant = self.items.fluent_constants[fluent];
        Some(self.named(constant, state.of(constant)))
    }

    fn step(&self, actions: &[usize]) -> Result<Step, String> {
        let step = actions.iter().copied().sorted().dedup().collect_vec();
        match step.iter().map(|&action| self.lawbook.actions.atoms[action].constant).duplicates().next() {
            Some(constant) => Err(format!("`{}` has two values", self.theory.constants[constant].name)),
            None => Ok(step),
        }
    }

    fn leaving_undone(&self, step: &Step, subject: &str, value: &str) -> Option<Result<Step, String>> {
        let mut constants = self.theory.constants.iter().enumerate();
        let (constant, action) =
            constants.find(|(_, constant)| constant.kind.is_action() && spaceless(&constant.name) == subject)?;
        let is_idle = idle_value(action).is_some_and(|idle| self.named(constant, idle).to_string() == value);
        Some(if !is_idle {
            Err(matches!(value, "false" | "none").then(|| format!("`{value}` is no value of `{}`", action.name))?)
        } else if self.lawbook.actions.named_value(step, constant).is_some() {
            Err(format!("`{}` has two values", action.name))
        } else if !self.theory.is_shown(action) {
            Err(format!("`{}` is hidden, so a plan can only do it or leave it free", action.name))
        } else {
            Ok(step.clone())
        })
    }

    fn omission(&self) -> Option<&Cell<Omission>> {
        self.lawbook.actions.omission()
    }

    fn parts(&self, step: &Step) -> Vec<usize> {
        step.clone()
    }

    fn written(&self, step: &Step) -> Valuation {
        let entry =
            |Atom { constant, value }| (self.theory.constants[constant].name.to_string(), self.named(constant, value));
        step.iter().map(|&action| entry(self.lawbook.actions.atoms[action])).collect()
    }

    fn show(&self, runs: &[Run<Self>]) -> Plans {
        let histories = runs.iter().map(|run| self.history(run)).collect_vec();
        answers::plans(
            self.task,
            &self.solver.system.borrow(),
            self.start,
            &histories,
            runs[0].steps.len() as u32,
            false,
        )
    }

    fn starts(&self, values: &[(usize, Value)], limit: usize) -> Result<Vec<State>, Failure> {
        self.solve(Stage::Initial, &self.assume_values(values, 0), limit)
    }

    fn successors(
        &self,
        run: &Run<Self>,
        step: &Step,
        values: &[(usize, Value)],
        limit: usize,
    ) -> Result<Vec<State>, Failure> {
        let done = self.lawbook.actions.assume(step, Extent::Exactly, 0);
        let assumptions = [self.assume_state(run.last(), 0), done, self.assume_values(values, 1)].concat();
        self.solve(Stage::Successor, &assumptions, limit)
    }

    fn moves(&self, run: &Run<Self>, limit: usize) -> Result<(Vec<Move<Self>>, bool), Failure> {
        self.transitions(run, limit)
    }

    fn plan(&self, start: &Run<Self>, goals: &[usize], length: Length) -> Result<Answer<Run<Self>>, Failure> {
        self.continue_from(start, goals, length)
    }

    fn length(&self) -> Length {
        lengths::as_length(self.lengths)
    }

    fn lengths_asked(&self) -> String {
        lengths::in_words(self.lengths)
    }

    fn extent_of_conflict(&self, goals: &[usize], horizon: u32) -> String {
        // The horizon is past every numbered state, and a longer plan would start with one that was tried.
        let is_for_every_length = goals.iter().all(|&goal| self.query.stamp(goal).is_some());
        if is_for_every_length { String::new() } else { in_lengths_asked(self, horizon) }
    }

    fn horizon(&self, bound: u32) -> Option<u32> {
        let stamps = (0..self.query.goal_count()).filter_map(|goal| self.query.stamp(goal));
        Some(beyond(stamps.fold(bound.max(self.lengths.shortest), u32::max)))
    }

    fn meets(&self, state: &State, goal: usize) -> Option<bool> {
        let formula = self.query.about_last_state(goal)?;
        Some(Truths::new(&self.solver.system.borrow().nodes, |slot| Some(state.of(slot.variable))).holds(formula))
    }

    fn is_about_last_state(&self, goal: usize) -> bool {
        self.query.about_last_state(goal).is_some()
    }

    fn unmet(&self, run: &Run<Self>) -> Result<Vec<usize>, Failure> {
        let explainer = Explainer::new(self);
        let nodes = &mut self.solver.system.borrow_mut().nodes;
        let mut unmet = Vec::new();
        for goal in 0..self.query.goal_count() {
            let (formula, state) = self.query.formula(goal, run.steps.len() as u32, nodes)?;
            if !Truths::new(nodes, |slot| explainer.read(run, state as usize, slot)).holds(formula) {
                unmet.push(goal);
            }
        }
        Ok(unmet)
    }

    fn fired(&self, run: &Run<Self>) -> Vec<Span> {
        Explainer::new(self)
            .applying(self.written_laws(), run, run.steps.len())
            .map(|law| self.place(law))
            .dedup()
            .collect()
    }

    fn why_no_start(&self) -> Result<Vec<Remark>, Failure> {
        Ok(self.word_initial_clash(&Explainer::new(self).initial_clash(&self.solver)?))
    }

    fn obstacles(&self, run: &Run<Self>, step: &Step) -> Result<Vec<Remark>, Failure> {
        if self.mode.is_following && self.mode.is_late() {
            return Ok(Vec::new());
        }
        Ok(self.word_obstacles(Explainer::new(self).obstacles(run, step)?, step))
    }

    fn blockage(&self, run: &Run<Self>, action: usize) -> Result<Blockage, Failure> {
        let (explainer, step) = (Explainer::new(self), &self.items.actions[action].1);
        let found = if self.mode.is_late() { None } else { explainer.obstacles_to(run, step, Extent::AtLeast)? };
        let Some(obstacles) = found else { return Ok(Blockage::whole(self.obstacles(run, step)?)) };
        if explainer.suit_the_step_alone(&obstacles, run, step) {
            return Ok(self.word_blockage(obstacles, step));
        }
        let alone = explainer.obstacles_to(run, step, Extent::Exactly)?;
        let alone = alone.map(|alone| self.word_obstacles(alone, step)).unwrap_or_default();
        Ok(Blockage { obstacles: alone, ..self.word_blockage(obstacles, step) })
    }

    fn can_join(&self, run: &Run<Self>, action: usize) -> Result<bool, Failure> {
        Explainer::new(self).can_do(run, &[action])
    }

    fn cause(&self, run: &Run<Self>, fluent: usize) -> Result<Vec<Remark>, Failure> {
        let reasons = Explainer::new(self).reasons(run, self.items.fluent_constants[fluent]);
        reasons
            .iter()
            .map(|reason| self.word_reason(run, reason))
            .flatten_ok()
            .process_results(|remarks| remarks.unique().collect())
    }

    fn waivers(&self) -> Vec<Waiver<'_>> {
        self.waivers_of_laws()
    }

    fn why_never(&self, goal: usize, exploration: &Exploration<Self>) -> Result<Vec<Remark>, Failure> {
        let formula = self.query.about_last_state(goal);
        let atom = formula.and_then(|formula| Atom::of(&self.solver.system.borrow().nodes, formula));
        let Some(atom) = atom else { return Ok(Vec::new()) };
        let links = chain(&Explainer::new(self), &[Condition::Atom(atom)], exploration)?;
        let worded: Vec<_> = links.into_iter().map(|link| self.word_link(link)).try_collect()?;
        Ok(worded.into_iter().unique().flatten().collect())
    }
}
