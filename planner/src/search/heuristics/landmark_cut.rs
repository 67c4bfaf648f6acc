//! The landmark-cut heuristic: counts disjoint sets of operators of which every relaxed plan has one.

use std::collections::VecDeque;

use actlang_lang::theory::Literal;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Heuristic;
use super::operators::Operator;
use super::relaxation::Relaxation;

/// The fact that every state has, and the one that the goal gives.
const START: usize = 0;
const GOAL: usize = 1;

#[derive(Default, Clone)]
struct Fact {
    needed_by: Vec<usize>,
    given_by: Vec<usize>,
    is_reached: bool,
    /// Whether the goal follows from it by operators that are already counted.
    is_near_goal: bool,
    is_before_cut: bool,
}

struct Relaxed {
    needs: usize,
    gives: Vec<usize>,
    is_counted: bool,
    missing: usize,
    /// The need that was met last.
    support: Option<usize>,
}

pub struct LandmarkCut {
    literals: Vec<(Literal, usize)>,
    facts: Vec<Fact>,
    /// The last one gives the goal.
    operators: Vec<Relaxed>,
    holding: Vec<usize>,
    queue: VecDeque<usize>,
}

impl LandmarkCut {
    pub fn new(relaxation: &Relaxation, operators: &[Operator]) -> Self {
        let needed = relaxation.goal.iter().chain(operators.iter().flat_map(|operator| &operator.conditions));
        let literals = needed.copied().unique().zip(GOAL + 1..).collect_vec();
        let numbers: FxHashMap<_, _> = literals.iter().copied().collect();
        let known = |literals: &[Literal]| {
            literals.iter().filter_map(|literal| numbers.get(literal).copied()).unique().collect_vec()
        };
        let all = operators
            .iter()
            .map(|operator| (known(&operator.conditions), known(&operator.effects)))
            .filter(|(_, gives)| !gives.is_empty());
        let (mut facts, mut relaxed) = (vec![Fact::default(); literals.len() + 2], Vec::new());
        for (number, (mut needs, gives)) in all.unique().chain([(known(&relaxation.goal), vec![GOAL])]).enumerate() {
            needs.extend(needs.is_empty().then_some(START));
            needs.iter().for_each(|&fact| facts[fact].needed_by.push(number));
            gives.iter().for_each(|&fact| facts[fact].given_by.push(number));
            relaxed.push(Relaxed { needs: needs.len(), gives, is_counted: false, missing: 0, support: None });
        }
        Self { literals, facts, operators: relaxed, holding: Vec::new(), queue: VecDeque::new() }
    }

    /// Reaches the facts in the order of their h-max values, which gives each operator its support.
    fn explore(&mut self) {
        self.facts
            .iter_mut()
            .for_each(|fact| (fact.is_reached, fact.is_near_goal, fact.is_before_cut) = (false, false, false));
        self.operators.iter_mut().for_each(|operator| (operator.missing, operator.support) = (operator.needs, None));
        self.queue.extend(&self.holding);
        while let Some(fact) = self.queue.pop_front() {
            if std::mem::replace(&mut self.facts[fact].is_reached, true) {
                continue;
            }
            for &number in &self.facts[fact].needed_by {
                let operator = &mut self.operators[number];
                operator.missing -= 1;
                if operator.missing == 0 {
                    operator.support = Some(fact);
                    for &given in operator.gives.iter().filter(|&&given| !self.facts[given].is_reached) {
                        if operator.is_counted { self.queue.push_front(given) } else { self.queue.push_back(given) }
                    }
                }
            }
        }
    }

    /// Counts the operators that lead into the facts near the goal. False if the state is among those facts.
    fn cut(&mut self) -> bool {
        self.queue.push_back(GOAL);
        while let Some(fact) = self.queue.pop_back() {
            if !std::mem::replace(&mut self.facts[fact].is_near_goal, true) {
                let givers = self.facts[fact].given_by.iter().map(|&number| &self.operators[number]);
                self.queue
                    .extend(givers.filter(|operator| operator.is_counted).filter_map(|operator| operator.support));
            }
        }
        if self.holding.iter().any(|&fact| self.facts[fact].is_near_goal) {
            return false;
        }
        self.queue.extend(&self.holding);
        while let Some(fact) = self.queue.pop_back() {
            if std::mem::replace(&mut self.facts[fact].is_before_cut, true) {
                continue;
            }
            for &number in &self.facts[fact].needed_by {
                let operator = &mut self.operators[number];
                for &given in operator.gives.iter().filter(|_| operator.support == Some(fact)) {
                    match &self.facts[given] {
                        Fact { is_near_goal: true, .. } => operator.is_counted = true,
                        Fact { is_before_cut: false, .. } => self.queue.push_back(given),
                        _ => {}
                    }
                }
            }
        }
        true
    }
}

impl Heuristic for LandmarkCut {
    fn estimate(&mut self, node: &[u64]) -> Option<u32> {
        self.holding.clear();
        self.holding.extend(
            self.literals.iter().filter(|(literal, _)| literal.holds_in(node)).map(|&(_, fact)| fact).chain([START]),
        );
        let last = self.operators.len() - 1;
        self.operators.iter_mut().enumerate().for_each(|(number, operator)| operator.is_counted = number == last);
        (0..).find_map(|cuts| {
            self.explore();
            if !self.facts[GOAL].is_reached { Some(None) } else { (!self.cut()).then_some(Some(cuts)) }
        })?
    }
}
