//! The landmark-cut heuristic (Helmert and Domshlak, 2009). It ignores what operators undo, and finds again and again
//! a *cut*: operators of which every plan has one. The least cost in the cut is counted, and taken off all of them.

use std::collections::VecDeque;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::operators::Operator;
use super::{Heuristic, Literal, StripsTask};
use crate::search::{Cost, StepCost};

/// The fact that every node has.
const START: usize = 0;
/// The fact that follows from all literals of the goal.
const GOAL: usize = 1;
const NO_FACT: u32 = u32::MAX;

pub struct LandmarkCut {
    /// The literals that something needs, each with its fact.
    literals: Vec<(Literal, usize)>,
    facts: Vec<Fact>,
    /// By fact, the operators that need it.
    needed_by: Vec<Vec<usize>>,
    /// By fact, the operators that give it.
    given_by: Vec<Vec<usize>>,
    operators: Vec<RelaxedOperator>,
    /// By operator. It is apart from the rest, as it is reset and read far more often.
    supports: Vec<Support>,
    /// What `supports` is before any fact is reached.
    no_supports: Vec<Support>,
    /// The facts of the node that is being estimated.
    holding: Vec<usize>,
    /// Facts with their h-max values, in ascending order of those.
    queue: VecDeque<(Cost, usize)>,
    stack: Vec<usize>,
    cut: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Fact {
    /// The cost of reaching it, if an operator had to wait only for the dearest of its preconditions.
    h_max: Cost,
    status: Status,
}

impl Fact {
    const UNREACHED: Self = Self { h_max: Cost::MAX, status: Status::Unreached };
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unreached,
    Reached,
    /// The goal follows from it by operators that have no cost left.
    GoalZone,
    /// It follows from the node without passing through the goal zone.
    BeforeGoalZone,
}

struct RelaxedOperator {
    gives: Vec<usize>,
    full_cost: StepCost,
    /// What the cuts so far have left.
    cost: StepCost,
}

/// How far the preconditions of an operator have been reached.
#[derive(Clone, Copy)]
struct Support {
    unreached: u32,
    /// The one that was reached last, once all are, and until then [`NO_FACT`].
    supporter: u32,
}

impl LandmarkCut {
    pub(super) fn new(task: &StripsTask, operators: &[Operator]) -> Self {
        let needed = task.goal.iter().chain(operators.iter().flat_map(|operator| &operator.conditions));
        let literals = needed.copied().unique().zip(GOAL + 1..).collect_vec();
        let fact_of: FxHashMap<_, _> = literals.iter().copied().collect();
        let facts_of = |literals: &[Literal]| {
            literals.iter().filter_map(|literal| fact_of.get(literal).copied()).unique().collect_vec()
        };
        let facts = GOAL + 1 + literals.len();
        let mut heuristic = Self {
            facts: vec![Fact::UNREACHED; facts],
            needed_by: vec![Vec::new(); facts],
            given_by: vec![Vec::new(); facts],
            literals,
            operators: Vec::new(),
            supports: Vec::new(),
            no_supports: Vec::new(),
            holding: Vec::new(),
            queue: VecDeque::new(),
            stack: Vec::new(),
            cut: Vec::new(),
        };
        let relaxed = operators
            .iter()
            .map(|operator| (facts_of(&operator.conditions), facts_of(&operator.effects), operator.cost));
        for (needs, gives, cost) in relaxed.filter(|(_, gives, _)| !gives.is_empty()).unique() {
            heuristic.add_operator(&needs, gives, cost);
        }
        heuristic.add_operator(&facts_of(&task.goal), vec![GOAL], 0);
        heuristic
    }

    fn add_operator(&mut self, needs: &[usize], gives: Vec<usize>, cost: StepCost) {
        let number = self.operators.len();
        let needs = if needs.is_empty() { &[START] } else { needs };
        needs.iter().for_each(|&fact| self.needed_by[fact].push(number));
        gives.iter().for_each(|&fact| self.given_by[fact].push(number));
        self.operators.push(RelaxedOperator { gives, full_cost: cost, cost });
        self.no_supports.push(Support { unreached: needs.len() as u32, supporter: NO_FACT });
    }

    /// Reaches the facts in the order of their h-max values, which gives each operator its supporter.
    fn compute_h_max(&mut self) {
        self.facts.fill(Fact::UNREACHED);
        self.supports.clone_from(&self.no_supports);
        let supports = &mut self.supports[..];
        for &fact in &self.holding {
            self.facts[fact].h_max = 0;
            self.queue.push_back((0, fact));
        }
        while let Some((h_max, fact)) = self.queue.pop_front() {
            if std::mem::replace(&mut self.facts[fact].status, Status::Reached) == Status::Reached {
                continue;
            }
            for &number in &self.needed_by[fact] {
                let support = &mut supports[number];
                support.unreached -= 1;
                if support.unreached == 0 {
                    support.supporter = fact as u32;
                    enqueue_effects(&self.operators[number], h_max, &mut self.facts, &mut self.queue);
                }
            }
        }
    }

    fn mark_goal_zone(&mut self) {
        self.stack.push(GOAL);
        while let Some(fact) = self.stack.pop() {
            if std::mem::replace(&mut self.facts[fact].status, Status::GoalZone) != Status::GoalZone {
                for &number in &self.given_by[fact] {
                    if self.operators[number].cost == 0 && self.supports[number].unreached == 0 {
                        self.stack.push(self.supports[number].supporter as usize);
                    }
                }
            }
        }
    }

    /// Follows the supporters from the node, and collects the operators that lead into the goal zone.
    fn find_cut(&mut self) {
        let supports = &self.supports[..];
        self.cut.clear();
        self.stack.extend(&self.holding);
        while let Some(fact) = self.stack.pop() {
            if std::mem::replace(&mut self.facts[fact].status, Status::BeforeGoalZone) == Status::BeforeGoalZone {
                continue;
            }
            for &number in &self.needed_by[fact] {
                if supports[number].supporter != fact as u32 {
                    continue;
                }
                for &given in &self.operators[number].gives {
                    match self.facts[given].status {
                        Status::GoalZone if self.cut.last() != Some(&number) => self.cut.push(number),
                        Status::GoalZone | Status::BeforeGoalZone => {}
                        Status::Unreached | Status::Reached => self.stack.push(given),
                    }
                }
            }
        }
    }

    /// Takes the least cost in the cut off all its operators, and gives it.
    fn charge_cut(&mut self) -> StepCost {
        let costs = self.cut.iter().map(|&number| self.operators[number].cost);
        let least = costs.min().expect("some operator leads into the goal zone");
        self.cut.iter().for_each(|&number| self.operators[number].cost -= least);
        least
    }
}

/// For an operator whose last precondition has been reached, at the cost `h_max`.
#[inline]
fn enqueue_effects(operator: &RelaxedOperator, h_max: Cost, facts: &mut [Fact], queue: &mut VecDeque<(Cost, usize)>) {
    let cost = h_max + Cost::from(operator.cost);
    for &given in &operator.gives {
        let fact = &mut facts[given];
        if operator.cost == 0 && fact.status == Status::Unreached {
            fact.h_max = cost;
            queue.push_front((cost, given));
        } else if cost < fact.h_max {
            fact.h_max = cost;
            // Where operators cost alike, the place is always at the back.
            match queue.back() {
                Some(&(last, _)) if last > cost => {
                    queue.insert(queue.partition_point(|&(earlier, _)| earlier <= cost), (cost, given))
                }
                _ => queue.push_back((cost, given)),
            }
        }
    }
}

impl Heuristic for LandmarkCut {
    fn estimate(&mut self, node: &[u64]) -> Option<Cost> {
        self.holding.clear();
        self.holding.extend(self.literals.iter().filter(|(literal, _)| literal.holds_in(node)).map(|&(_, fact)| fact));
        self.holding.push(START);
        self.operators.iter_mut().for_each(|operator| operator.cost = operator.full_cost);
        let mut total = 0;
        loop {
            self.compute_h_max();
            match self.facts[GOAL] {
                Fact { status: Status::Unreached, .. } => return None,
                Fact { h_max: 0, .. } => return Some(total),
                _ => {}
            }
            self.mark_goal_zone();
            self.find_cut();
            total += Cost::from(self.charge_cut());
        }
    }
}
