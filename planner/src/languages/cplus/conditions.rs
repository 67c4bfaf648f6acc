//! A query as conditions on single states and steps, which the state search can check as it goes.

use actlang_lang::Budget;
use actlang_lang::languages::cplus::{CausalTheory, Query, Stamp};
use actlang_lang::source::Span;
use actlang_lang::theories::causal::Kind;
use actlang_lang::theories::formulas::{Node, NodeId, Nodes, Slot};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::{Failure, Task};
use crate::spaces::causal::{Conditions, NumberedCondition};

pub struct StepwiseQuery {
    pub conditions: Conditions,
    /// The first of the query's conditions that they leave out, as it speaks of several times.
    pub left_out: Option<Span>,
}

struct Splitter<'a> {
    task: Task<'a>,
    theory: &'a CausalTheory,
    nodes: &'a mut Nodes,
    conditions: Conditions,
}

impl StepwiseQuery {
    /// `nodes` extend the theory's.
    pub fn new(task: Task, query: Option<&Query>, fewest_steps: u32, nodes: &mut Nodes) -> Result<Self, Failure> {
        let conditions = Conditions { fewest_steps, ..Conditions::NONE };
        let mut splitter = Splitter { task, theory: task.theory(), nodes, conditions };
        let mut left_out = None;
        for (condition, stamp, span) in query.into_iter().flat_map(|query| query.split(task.program)) {
            let is_taken = match stamp {
                Stamp::Number(time) => splitter.add_numbered(&condition, time)?,
                Stamp::Last => splitter.add_last(&condition)?,
                Stamp::Other => false,
            };
            if !is_taken {
                left_out.get_or_insert(span);
            }
        }
        Ok(Self { conditions: splitter.conditions, left_out })
    }
}

/// A method that gives false has added nothing, as the ground condition is not about its stamp's time alone.
impl Splitter<'_> {
    fn add_last(&mut self, condition: &Query) -> Result<bool, Failure> {
        let goal = self.about(condition, 0, 0)?;
        let Some(goal) = self.about(condition, 1, 1)?.filter(|&later| Some(later) == goal) else { return Ok(false) };
        self.conditions.goal = self.nodes.all([self.conditions.goal, goal]);
        Ok(true)
    }

    fn add_numbered(&mut self, condition: &Query, time: u32) -> Result<bool, Failure> {
        let going_on = self.about(condition, time, time + 1)?;
        let Some((going_on, ending)) = going_on.zip(self.about(condition, time, time)?) else { return Ok(false) };
        if time == 0 {
            self.add_initial(going_on, ending);
            return Ok(true);
        }
        // What it says of the plans that end before its time.
        match [self.ground(condition, 0)?, self.ground(condition, time - 1)?] {
            [NodeId::TRUE, NodeId::TRUE] => {}
            [NodeId::FALSE, NodeId::FALSE] => self.conditions.fewest_steps = self.conditions.fewest_steps.max(time),
            _ => return Ok(false),
        }
        self.require(time, going_on, ending);
        Ok(true)
    }

    /// The conjuncts that hold whether or not a step follows are about the initial state alone.
    fn add_initial(&mut self, going_on: NodeId, ending: NodeId) {
        let [going_on, ending] = [going_on, ending].map(|formula| self.nodes.conjuncts(&formula).to_vec());
        let (shared, only_going_on): (Vec<_>, Vec<_>) =
            going_on.into_iter().partition(|part| ending.binary_search(part).is_ok());
        let only_ending = self.nodes.all(ending.into_iter().filter(|part| shared.binary_search(part).is_err()));
        let only_going_on = self.nodes.all(only_going_on);
        self.conditions.initial = self.nodes.all(shared.into_iter().chain([self.conditions.initial]));
        self.require(0, only_going_on, only_ending);
    }

    fn require(&mut self, time: u32, going_on: NodeId, ending: NodeId) {
        if [going_on, ending] != [NodeId::TRUE; 2] {
            let known = self.conditions.numbered.entry(time).or_insert(NumberedCondition::NONE);
            known.going_on = self.nodes.all([known.going_on, going_on]);
            known.ending = self.nodes.all([known.ending, ending]);
        }
    }

    fn ground(&mut self, condition: &Query, length: u32) -> Result<NodeId, Failure> {
        let budget = Budget::of_steps(self.task.request.evaluation_steps);
        self.theory.goal(self.task.program, condition, length, self.nodes, &budget).map_err(Failure::Invalid)
    }

    /// What the condition says of a plan of this `length`, moved from `time` to time 0. Nothing if it has another time.
    fn about(&mut self, condition: &Query, time: u32, length: u32) -> Result<Option<NodeId>, Failure> {
        let formula = self.ground(condition, length)?;
        Ok(self.moved(formula, time, &mut FxHashMap::default()))
    }

    fn moved(&mut self, formula: NodeId, time: u32, known: &mut FxHashMap<NodeId, NodeId>) -> Option<NodeId> {
        if let Some(&moved) = known.get(&formula) {
            return Some(moved);
        }
        let node = self.nodes[formula].clone();
        let mut each = |parts: &[NodeId]| -> Option<Box<[NodeId]>> {
            let moved: Option<Vec<_>> = parts.iter().map(|&part| self.moved(part, time, known)).collect();
            Some(moved?.into_iter().sorted().collect())
        };
        let node = match node {
            Node::Not(inner) => Node::Not(self.moved(inner, time, known)?),
            Node::Iff(left, right) => Node::Iff(self.moved(left, time, known)?, self.moved(right, time, known)?),
            Node::All(parts) => Node::All(each(&parts)?),
            Node::Any(parts) => Node::Any(each(&parts)?),
            Node::AtLeast(least, parts) => Node::AtLeast(least, each(&parts)?),
            Node::Is(slot, value) if slot.at(0) == time || self.theory.constants[slot.variable].kind == Kind::Rigid => {
                Node::Is(Slot { time: 0, ..slot }, value)
            }
            _ => return None,
        };
        let moved = self.nodes.add(node);
        known.insert(formula, moved);
        Some(moved)
    }
}
