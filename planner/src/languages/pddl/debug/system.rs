//! A ground PDDL task as a transition system.

use std::rc::Rc;

use actlang_lang::source::Span;
use actlang_lang::theories::formulas::NodeId;
use actlang_lang::theories::operators::{Effect, Instance};
use itertools::Itertools;

use super::Debugger;
use super::forgotten_facts::{ForgottenFact, forgotten_facts};
use crate::base::{Answer, Failure, Length, Notation, Plans, Question, Remark, Valuation, Value};
use crate::debug::explainer::causal::{CausalSystem, Condition, Explainer, Lawbook};
use crate::debug::explainer::{MOST_LINKS, chain_of_up_to};
use crate::debug::{Blockage, Exploration, Item, Loss, Move, Run, TransitionSystem, Waiver};
use crate::languages::pddl::plans::Route;
use crate::search::Strategy;
use crate::search::heuristics::Bits;
use crate::spaces::causal::Atom;

const MOST_IDLE_ACTIONS: usize = 2;
/// Of a long chain of reasons, so many are told at each end.
const REASONS_AT_AN_END: usize = 8;
/// A chain that follows the plan for a forgotten fact may be as long as that, up to so many links.
const MOST_LINKS_OF_A_PLAN: usize = 1_000;

impl Debugger<'_> {
    pub(super) fn holds(&self, formula: NodeId, state: &Bits) -> bool {
        self.planner.transitions.holds(formula, &state.0)
    }

    pub(super) fn effect_span(&self, operator: &Instance, effect: &Effect) -> Span {
        self.lifted.actions[operator.schema].effects[effect.origin].span
    }

    /// Nothing if a step cannot be done.
    fn followed(&self, run: Run<Self>, steps: &[usize]) -> Option<Run<Self>> {
        steps.iter().try_fold(run, |run, &operator| {
            let next = self.next(run.last(), operator)?;
            Some(run.then(operator, next))
        })
    }

    fn next(&self, state: &Bits, operator: usize) -> Option<Rc<Bits>> {
        let is_enabled = self.planner.transitions.is_enabled(&self.ground.operators[operator], &state.0);
        is_enabled.then(|| Rc::new(self.planner.after(operator, state)))
    }

    fn having(&self, state: Option<Rc<Bits>>, values: &[(usize, Value)]) -> Vec<Rc<Bits>> {
        let fits = |state: &Rc<Bits>| values.iter().all(|(atom, value)| *value == Value::Boolean(state.has(*atom)));
        Vec::from_iter(state.filter(fits))
    }
}

impl CausalSystem for Debugger<'_> {
    fn lawbook(&self) -> &Lawbook<'_> {
        &self.lawbook
    }

    fn position(&self, run: &Run<Self>, state: usize, constant: usize) -> usize {
        match constant.checked_sub(self.ground.atoms.len()) {
            None => run.states[state].has(constant).into(),
            Some(operator) => (state > 0 && run.steps[state - 1] == operator).into(),
        }
    }
}

impl TransitionSystem for Debugger<'_> {
    type State = Rc<Bits>;
    /// The position of an operator.
    type Step = usize;

    /// There is only one trajectory for any steps.
    const BREADTH: usize = 2;
    const NOTATION: Notation = Notation::Lists;

    fn fluents(&self) -> &[Item] {
        &self.fluents
    }

    fn actions(&self) -> &[(Item, usize)] {
        &self.actions
    }

    fn goals(&self) -> &[Item] {
        &self.goals
    }

    fn laws(&self) -> Vec<Span> {
        let effects = self
            .ground
            .operators
            .iter()
            .flat_map(|operator| operator.effects.iter().map(|effect| self.effect_span(operator, effect)));
        effects.chain(self.ground.axioms.iter().map(|axiom| self.lifted.axioms[axiom.schema].span)).unique().collect()
    }

    fn actions_of(&self, law: Span) -> Vec<usize> {
        let has_it =
            |operator: &Instance| operator.effects.iter().any(|effect| self.effect_span(operator, effect) == law);
        self.ground.operators.iter().positions(has_it).collect()
    }

    fn is_rigid(&self, fluent: usize) -> bool {
        self.lifted.predicates[self.ground.atoms[fluent].predicate].role.is_static()
    }

    fn value(&self, state: &Rc<Bits>, fluent: usize) -> Option<Value> {
        Some(Value::Boolean(state.has(fluent)))
    }

    fn step(&self, actions: &[usize]) -> Result<usize, String> {
        actions.iter().copied().exactly_one().map_err(|_| "there must be exactly one action".to_owned())
    }

    fn parts(&self, &step: &usize) -> Vec<usize> {
        vec![step]
    }

    fn written(&self, &step: &usize) -> Valuation {
        self.planner.written(step)
    }

    fn show(&self, runs: &[Run<Self>]) -> Plans {
        self.planner.named(&runs.iter().map(|run| run.steps.clone()).collect_vec())
    }

    fn starts(&self, values: &[(usize, Value)], _: usize) -> Result<Vec<Rc<Bits>>, Failure> {
        Ok(self.having(Some(Rc::new(self.planner.transitions.initial.clone())), values))
    }

    fn successors(
        &self,
        run: &Run<Self>,
        &step: &usize,
        values: &[(usize, Value)],
        _: usize,
    ) -> Result<Vec<Rc<Bits>>, Failure> {
        Ok(self.having(self.next(run.last(), step), values))
    }

    fn moves(&self, run: &Run<Self>, _: usize) -> Result<(Vec<Move<Self>>, bool), Failure> {
        let operators = self.planner.transitions.applicable(&run.last().0).sorted();
        Ok((
            operators.map(|operator| (operator, vec![Rc::new(self.planner.after(operator, run.last()))])).collect(),
            true,
        ))
    }

    fn plan(&self, start: &Run<Self>, goals: &[usize], length: Length) -> Result<Answer<Run<Self>>, Failure> {
        let beginning = self.followed(Run::from(Rc::new(self.planner.transitions.initial.clone())), &start.steps);
        let Some((beginning, rest)) = beginning.zip(length.less(start.steps.len() as u32)) else {
            return Ok(Answer::NoneWithinBound);
        };
        let goals = goals.iter().map(|&goal| self.ground.goals[goal].0).collect();
        let request = self.task.request;
        let is_by_cost = self.minds_costs && self.lifted.initial_cost.is_some() && request.minimises_cost(true);
        let route = Route { start: Bits::clone(beginning.last()), goals, is_by_cost };
        let answer = self.planner.search(route, Question { length: rest, limit: 1 }, Strategy::of(request), &mut ())?;
        let Answer::Plans(plans) = &answer else { return Ok(answer.map(|_| beginning.clone())) };
        let run =
            self.followed(beginning, &plans[0]).ok_or_else(|| Failure::Unsound("a step cannot be done".into()))?;
        if self.minds_costs {
            self.planner.checked(std::slice::from_ref(&run.steps))?;
        }
        Ok(Answer::Plans(vec![run]))
    }

    fn length(&self) -> Length {
        Length::asked(self.task.request, None)
    }

    fn horizon(&self, _: u32) -> Option<u32> {
        None
    }

    fn meets(&self, state: &Rc<Bits>, goal: usize) -> Option<bool> {
        Some(self.holds(self.ground.goals[goal].0, state))
    }

    fn unmet(&self, run: &Run<Self>) -> Result<Vec<usize>, Failure> {
        Ok(self.ground.goals.iter().positions(|&(goal, _)| !self.holds(goal, run.last())).collect())
    }

    fn fired(&self, run: &Run<Self>) -> Vec<Span> {
        let axioms =
            self.ground.axioms.iter().filter(|axiom| self.planner.transitions.is_enabled(axiom, &run.last().0));
        let effects = run.steps.last().into_iter().flat_map(|&operator| {
            let operator = &self.ground.operators[operator];
            let fired =
                operator.effects.iter().filter(|effect| self.holds(effect.condition, &run.states[run.steps.len() - 1]));
            fired.map(|effect| self.effect_span(operator, effect))
        });
        effects.chain(axioms.map(|axiom| self.lifted.axioms[axiom.schema].span)).dedup().collect()
    }

    /// A problem always has its one initial state.
    fn why_no_start(&self) -> Result<Vec<Remark>, Failure> {
        Ok(Vec::new())
    }

    fn obstacles(&self, run: &Run<Self>, &step: &usize) -> Result<Vec<Remark>, Failure> {
        Ok(self.false_preconditions(run, step).obstacles)
    }

    fn blockage(&self, run: &Run<Self>, action: usize) -> Result<Blockage, Failure> {
        Ok(self.false_preconditions(run, action))
    }

    fn cause(&self, run: &Run<Self>, fluent: usize) -> Result<Vec<Remark>, Failure> {
        let reasons = Explainer::new(self).reasons(run, fluent);
        Ok(reasons.iter().flat_map(|reason| self.word_reason(run, reason)).unique().collect())
    }

    fn why_never(&self, goal: usize, exploration: &Exploration<Self>) -> Result<Vec<Remark>, Failure> {
        let Some(atom) = Atom::of(&self.ground.nodes, self.ground.goals[goal].0) else { return Ok(Vec::new()) };
        let most_links = if self.follows_a_plan { MOST_LINKS_OF_A_PLAN } else { MOST_LINKS };
        let links = chain_of_up_to(most_links, &Explainer::new(self), &[Condition::Atom(atom)], exploration)?;
        let mut reasons = links.into_iter().filter_map(|link| self.word_link(link)).unique().collect_vec();
        let middle = REASONS_AT_AN_END..reasons.len().saturating_sub(REASONS_AT_AN_END);
        if self.follows_a_plan && middle.len() > 1 {
            let message = format!("and so on, through {} more reasons", middle.len());
            reasons.splice(middle, [Remark { message, span: None }]);
        }
        Ok(reasons)
    }

    fn waivers(&self) -> Vec<Waiver<'_>> {
        self.waivers_of_preconditions()
    }

    fn fatal_losses(&self, run: &Run<Self>, losses: &[Loss]) -> Option<Vec<Loss>> {
        Some(self.losses_of_a_goal(run, losses))
    }

    fn suspects(&self, _: &Exploration<Self>) -> Vec<Remark> {
        let lifted = self.lifted;
        let idle = lifted.idle_actions().take(MOST_IDLE_ACTIONS).map(|action| {
            let lack = "has no effect that a condition or the goal asks for";
            Remark::at(action.span, format!("a possible cause: `{}` {lack}", action.name))
        });
        let worded = |facts: &[ForgottenFact]| facts.iter().map(|fact| fact.remark(lifted)).collect_vec();
        let facts = match &self.forgotten {
            Some(facts) => worded(facts),
            None => worded(&forgotten_facts(lifted, self.ground, self.task.request)),
        };
        idle.chain(facts).collect()
    }
}
