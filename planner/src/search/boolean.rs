//! The states of a B theory, one bit for each fluent.

use std::ops::ControlFlow;

use actlang_lang::theory::{ActionId, Boolean, Closure, Literal, State, Theory};

use super::Space;
use super::heuristics::{self, Heuristic};
use super::trie::ConditionTrie;

pub struct BooleanSpace<'a> {
    theory: &'a Theory,
    boolean: &'a Boolean,
    closure: Closure,
    executability: ConditionTrie<ActionId>,
    /// By action.
    effects: Vec<ConditionTrie<Literal>>,
    executable: Vec<ActionId>,
}

impl<'a> BooleanSpace<'a> {
    pub fn new(theory: &'a Theory, boolean: &'a Boolean) -> Self {
        let mut by_action = vec![Vec::new(); theory.actions.len()];
        for law in &boolean.laws.dynamic {
            by_action[law.action.index()].push((&*law.conditions, law.effect));
        }
        Self {
            theory,
            boolean,
            closure: Closure::new(&theory.fluents, boolean.laws.statics.iter()),
            executability: ConditionTrie::new(
                boolean.laws.executability.iter().map(|law| (&*law.conditions, law.action)),
            ),
            effects: by_action.into_iter().map(|laws| ConditionTrie::new(laws.into_iter())).collect(),
            executable: Vec::new(),
        }
    }
}

impl Space for BooleanSpace<'_> {
    fn words(&self) -> usize {
        Closure::words(&self.theory.fluents)
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> ControlFlow<()> {
        self.closure.initial_states(self.boolean.laws.initially.iter().map(|fact| fact.what), emit)
    }

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(ActionId, &[u64])) {
        self.executable.clear();
        self.executable.extend(self.executability.matches(node));
        self.executable.sort_unstable();
        self.executable.dedup();
        for &action in &self.executable {
            let _ = self.closure.successors(node, self.effects[action.index()].matches(node), &mut |successor| {
                emit(action, successor);
                ControlFlow::Continue(())
            });
        }
    }

    fn unmet_goals(&mut self, node: &[u64]) -> usize {
        let parts = self.boolean.goals.iter().flat_map(|goal| goal.what.conjuncts());
        parts.filter(|part| !part.satisfied(&|literal| literal.holds_in(node))).count()
    }

    fn is_goal(&mut self, node: &[u64]) -> bool {
        self.boolean.goals.iter().all(|goal| goal.what.satisfied(&|literal| literal.holds_in(node)))
    }

    fn state(&self, node: &[u64]) -> State {
        self.theory.unpack(node)
    }

    fn heuristic(&self, initial: &[&[u64]], samples: &[&[u64]]) -> Option<Box<dyn Heuristic>> {
        heuristics::for_boolean(self.theory, self.boolean, initial, samples)
    }
}
