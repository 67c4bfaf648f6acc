//! A query as initial conditions and goals. A condition on a numbered step or a later state is a goal too.

use std::cell::RefCell;

use actlang_lang::Budget;
use actlang_lang::languages::cplus::{CausalTheory, Query, Stamp};
use actlang_lang::source::Span;
use actlang_lang::theories::formulas::{NodeId, Nodes};
use actlang_lang::wording::{abridged, is_too_long};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::{Failure, Task};
use crate::debug::Item;

#[derive(Clone, Copy)]
enum Goal {
    /// About the last state.
    Last(NodeId),
    /// A conjunct of a condition with a number for its stamp.
    Numbered { condition: usize, time: u32, formula: NodeId },
    /// A condition that cannot be taken apart.
    Whole(usize),
}

/// Goals are known by their positions. Whatever takes `nodes` must be given the same ones each time.
pub struct SplitQuery<'a> {
    task: Task<'a>,
    /// As the query has them, each with its time.
    conditions: Vec<(Query, Stamp)>,
    /// Their formulas, by condition and length.
    ground: RefCell<FxHashMap<(usize, u32), NodeId>>,
    /// The conjuncts about the fluents of state 0, and where each is stated.
    pub initial: Vec<NodeId>,
    pub initial_places: Vec<Span>,
    goals: Vec<Goal>,
    pub goal_items: Vec<Item>,
}

impl<'a> SplitQuery<'a> {
    pub fn new(task: Task<'a>, query: Option<&Query>, nodes: &mut Nodes) -> Result<Self, Failure> {
        let mut split = Self {
            task,
            conditions: Vec::new(),
            ground: RefCell::default(),
            initial: Vec::new(),
            initial_places: Vec::new(),
            goals: Vec::new(),
            goal_items: Vec::new(),
        };
        for (part, stamp, span) in query.into_iter().flat_map(|query| query.split(task.program)) {
            let condition = split.conditions.len();
            split.conditions.push((part, stamp));
            let written = Item { name: abridged(&task.program.text(span).split_whitespace().join(" ")), span };
            match stamp {
                Stamp::Other => split.add_goal(Goal::Whole(condition), written),
                Stamp::Last => split.add_last(condition, written, nodes)?,
                Stamp::Number(time) => split.add_numbered(condition, time, written, nodes)?,
            }
        }
        Ok(split)
    }

    fn theory(&self) -> &'a CausalTheory {
        self.task.theory()
    }

    fn add_goal(&mut self, goal: Goal, item: Item) {
        self.goals.push(goal);
        self.goal_items.push(item);
    }

    fn add_last(&mut self, condition: usize, written: Item, nodes: &mut Nodes) -> Result<(), Failure> {
        let whole = self.whole(condition, 0, nodes)?;
        for &part in nodes.conjuncts(&whole) {
            let text = self.theory().text_in(nodes, part, 0);
            let name = abridged(&text);
            // The user's text says more than `false`, or than the start of a long list of cases.
            let is_unreadable = part == NodeId::FALSE || is_too_long(&text);
            let item = if part == whole && is_unreadable { written.clone() } else { Item { name, ..written } };
            self.add_goal(Goal::Last(part), item);
        }
        Ok(())
    }

    fn add_numbered(&mut self, condition: usize, time: u32, written: Item, nodes: &mut Nodes) -> Result<(), Failure> {
        let whole = self.whole(condition, time + 1, nodes)?;
        let at_end = self.whole(condition, time, nodes)?;
        // A plan that ends before `time` fails such a condition or meets it as a whole, and no conjunct could say so.
        if whole != at_end && !self.reads_actions(nodes, whole) || time > 0 && whole <= NodeId::FALSE {
            self.add_goal(Goal::Whole(condition), written);
            return Ok(());
        }
        for &formula in nodes.conjuncts(&whole) {
            if time == 0 && !self.reads_actions(nodes, formula) {
                self.initial.push(formula);
                self.initial_places.push(written.span);
                continue;
            }
            let name = match formula == whole {
                true => written.name.clone(),
                false => abridged(&format!("{time}: {}", self.theory().text_in(nodes, formula, time as i32))),
            };
            self.add_goal(Goal::Numbered { condition, time, formula }, Item { name, ..written });
        }
        Ok(())
    }

    fn reads_actions(&self, nodes: &Nodes, formula: NodeId) -> bool {
        nodes.slots(formula).iter().any(|slot| self.theory().constants[slot.variable].kind.is_action())
    }

    /// What a condition says of a plan of this length, to be read at state 0.
    fn whole(&self, condition: usize, length: u32, nodes: &mut Nodes) -> Result<NodeId, Failure> {
        if let Some(&known) = self.ground.borrow().get(&(condition, length)) {
            return Ok(known);
        }
        let budget = Budget::of_steps(self.task.request.evaluation_steps);
        let formula = self.theory().goal(self.task.program, &self.conditions[condition].0, length, nodes, &budget);
        Ok(*self.ground.borrow_mut().entry((condition, length)).or_insert(formula.map_err(Failure::Invalid)?))
    }

    pub fn goal_count(&self) -> usize {
        self.goals.len()
    }

    /// The formula of a goal that is about the last state alone.
    pub fn about_last_state(&self, goal: usize) -> Option<NodeId> {
        if let Goal::Last(formula) = self.goals[goal] { Some(formula) } else { None }
    }

    /// The number of the one state or step that a goal is about.
    pub fn stamp(&self, goal: usize) -> Option<u32> {
        let (Goal::Numbered { condition, .. } | Goal::Whole(condition)) = self.goals[goal] else { return None };
        if let Stamp::Number(time) = self.conditions[condition].1 { Some(time) } else { None }
    }

    /// What a goal says of a plan of this length, and the state at which to read that.
    pub fn formula(&self, goal: usize, length: u32, nodes: &mut Nodes) -> Result<(NodeId, u32), Failure> {
        Ok(match self.goals[goal] {
            Goal::Last(formula) => (formula, length),
            Goal::Numbered { time, formula, .. }
                if time < length || time == length && !self.reads_actions(nodes, formula) =>
            {
                (formula, 0)
            }
            // What its conjuncts about actions come to in the last state, where none is done.
            Goal::Numbered { condition, time, .. } if time == length => {
                let at_end = self.whole(condition, time, nodes)?;
                let within = self.whole(condition, time + 1, nodes)?;
                let rest = nodes.conjuncts(&at_end).iter().filter(|part| !nodes.conjuncts(&within).contains(part));
                let rest = rest.copied().collect_vec();
                (nodes.all(rest), 0)
            }
            Goal::Numbered { condition, .. } | Goal::Whole(condition) => (self.whole(condition, length, nodes)?, 0),
        })
    }
}
