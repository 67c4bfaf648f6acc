//! The delete relaxation: a literal that has come to hold does so for ever, beside its complement.

use itertools::Itertools;

use super::operators::Operator;
use super::{Action, Literal, Rule};
use crate::search::StepCost;

/// A literal that something needs, or a fact of the relaxation's own.
pub type Fact = u32;

/// The fact that every node has.
pub const START: Fact = 0;
/// The fact that follows from all literals of the goal.
pub const GOAL: Fact = 1;
/// What rules belong to. It costs nothing.
pub const NO_ACTION: u32 = 0;
const NO_FACT: Fact = Fact::MAX;

/// Many short lists in one allocation.
#[derive(Clone)]
pub struct Lists {
    ends: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    fn new() -> Self {
        Self { ends: vec![0], items: Vec::new() }
    }

    fn push(&mut self, list: &[u32]) {
        self.items.extend_from_slice(list);
        self.ends.push(self.items.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    #[inline]
    pub fn of(&self, position: u32) -> &[u32] {
        &self.items[self.ends[position as usize] as usize..self.ends[position as usize + 1] as usize]
    }

    /// For each item below `count`, the lists that have it.
    fn inverted(&self, count: usize) -> Self {
        let mut ends = vec![0; count + 1];
        self.items.iter().for_each(|&item| ends[item as usize + 1] += 1);
        (0..count).for_each(|item| ends[item + 1] += ends[item]);
        let (mut next, mut items) = (ends.clone(), vec![0; self.items.len()]);
        for list in 0..self.len() as u32 {
            for &item in self.of(list) {
                items[next[item as usize] as usize] = list;
                next[item as usize] += 1;
            }
        }
        Self { ends, items }
    }
}

/// An *achiever* gives some facts once it has all that it needs. Each conditional effect of an action is one, and they
/// share the action's cost.
#[derive(Clone)]
pub struct RelaxedTask {
    /// By fact, its literal, if nodes have that.
    pub literals: Vec<Option<Literal>>,
    /// By achiever. It needs one fact at least.
    pub needs: Lists,
    pub gives: Lists,
    pub action_of: Vec<u32>,
    /// By fact.
    pub needed_by: Lists,
    pub given_by: Lists,
    /// By action.
    pub costs: Vec<StepCost>,
    pub achievers_of: Lists,
    /// Whether some derived literal that matters has a rule with conditions.
    pub has_derivations: bool,
}

struct Builder {
    task: RelaxedTask,
    /// The number of atoms in a node.
    stored: usize,
    /// By the index of a literal.
    facts: Vec<Fact>,
}

impl RelaxedTask {
    pub fn new(stored: usize, actions: &[Action], rules: &[Rule], goal: &[Literal]) -> Self {
        let mut builder = Builder::new(stored);
        for action in actions {
            let conditions = action.preconditions.iter().chain(action.effects.iter().map(|effect| &effect.conditions));
            builder.want(conditions.flatten());
        }
        builder.want(goal);
        builder.add_rules(rules);
        actions.iter().for_each(|action| builder.add_action(action));
        builder.finish(goal)
    }

    /// Splitting has told the cases of each action apart, so each pays for itself.
    pub fn of_operators(stored: usize, operators: &[Operator], goal: &[Literal]) -> Self {
        let mut builder = Builder::new(stored);
        builder.want(operators.iter().flat_map(|operator| &operator.conditions).chain(goal));
        let relaxed = operators.iter().map(|operator| {
            (builder.facts_of(&operator.conditions), builder.facts_of(&operator.effects), operator.cost)
        });
        for (needs, gives, cost) in relaxed.unique().collect_vec() {
            builder.task.costs.push(cost);
            builder.add_achiever(&needs, &gives, builder.last_action());
        }
        builder.finish(goal)
    }

    pub fn facts(&self) -> usize {
        self.literals.len()
    }

    /// Those that a node with these atoms has.
    #[inline]
    pub fn facts_in<'a>(&'a self, atoms: &'a [u64]) -> impl Iterator<Item = Fact> + 'a {
        let holding =
            (0..).zip(&self.literals).filter(|(_, literal)| literal.is_some_and(|literal| literal.holds_in(atoms)));
        holding.map(|(fact, _)| fact).chain([START])
    }

    /// By achiever, how many facts it needs.
    pub fn need_counts(&self) -> impl Iterator<Item = u32> {
        self.needs.ends.windows(2).map(|ends| ends[1] - ends[0])
    }
}

impl Builder {
    fn new(stored: usize) -> Self {
        let task = RelaxedTask {
            literals: vec![None, None],
            needs: Lists::new(),
            gives: Lists::new(),
            action_of: Vec::new(),
            needed_by: Lists::new(),
            given_by: Lists::new(),
            costs: vec![0],
            achievers_of: Lists::new(),
            has_derivations: false,
        };
        Self { task, stored, facts: Vec::new() }
    }

    fn new_fact(&mut self, literal: Option<Literal>) -> Fact {
        self.task.literals.push(literal.filter(|literal| literal.atom() < self.stored));
        self.task.facts() as Fact - 1
    }

    fn fact(&self, literal: Literal) -> Option<Fact> {
        self.facts.get(literal.index()).copied().filter(|&fact| fact != NO_FACT)
    }

    fn want<'a>(&mut self, literals: impl IntoIterator<Item = &'a Literal>) {
        for &literal in literals {
            if self.fact(literal).is_none() {
                self.facts.resize(self.facts.len().max(literal.index() + 1), NO_FACT);
                self.facts[literal.index()] = self.new_fact(Some(literal));
            }
        }
    }

    /// Without those that nothing needs.
    fn facts_of(&self, literals: &[Literal]) -> Vec<Fact> {
        let mut facts = literals.iter().filter_map(|&literal| self.fact(literal)).collect_vec();
        facts.sort_unstable();
        facts.dedup();
        facts
    }

    fn last_action(&self) -> u32 {
        self.task.costs.len() as u32 - 1
    }

    fn add_achiever(&mut self, needs: &[Fact], gives: &[Fact], action: u32) {
        if !gives.is_empty() {
            self.task.needs.push(if needs.is_empty() { &[START] } else { needs });
            self.task.gives.push(gives);
            self.task.action_of.push(action);
        }
    }

    /// Only those whose heads are wanted, or come to be.
    fn add_rules(&mut self, rules: &[Rule]) {
        let mut by_head = rules.iter().into_group_map_by(|rule| rule.head);
        let mut pending = rules.iter().map(|rule| rule.head).filter(|&head| self.fact(head).is_some()).collect_vec();
        while let Some(head) = pending.pop() {
            for rule in by_head.remove(&head).into_iter().flatten() {
                self.task.has_derivations |= !rule.conditions.is_empty();
                self.want(&rule.conditions);
                pending.extend(&rule.conditions);
                self.add_achiever(&self.facts_of(&rule.conditions), &self.facts_of(&[head]), NO_ACTION);
            }
        }
    }

    fn add_action(&mut self, action: &Action) {
        self.task.costs.push(action.cost);
        let enabling = match &action.preconditions[..] {
            [only] if action.effects.len() <= 2 => self.facts_of(only),
            alternatives => {
                let is_enabled = self.new_fact(None);
                for literals in alternatives {
                    self.add_achiever(&self.facts_of(literals), &[is_enabled], NO_ACTION);
                }
                vec![is_enabled]
            }
        };
        for effect in &action.effects {
            let needs = enabling.iter().copied().merge(self.facts_of(&effect.conditions)).dedup().collect_vec();
            self.add_achiever(&needs, &self.facts_of(&effect.literals), self.last_action());
        }
    }

    fn finish(mut self, goal: &[Literal]) -> RelaxedTask {
        self.add_achiever(&self.facts_of(goal), &[GOAL], NO_ACTION);
        let task = self.task;
        let mut actions = Lists::new();
        task.action_of.iter().for_each(|&action| actions.push(&[action]));
        RelaxedTask {
            needed_by: task.needs.inverted(task.facts()),
            given_by: task.gives.inverted(task.facts()),
            achievers_of: actions.inverted(task.costs.len()),
            ..task
        }
    }
}
