//! A query as initial conditions and goals. A condition on a numbered step or a later state is a goal too.

use actlang_lang::Budget;
use actlang_lang::cplus::{CausalTheory, Query, Stamp};
use actlang_lang::smt::{NodeId, Nodes};
use actlang_lang::source::Span;
use actlang_lang::wording::abridged;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::formula::slots;
use crate::base::{Failure, Task};
use crate::debug::Item;

#[derive(Clone, Copy)]
pub enum Goal {
    /// About the last state.
    Last(NodeId),
    /// A conjunct of a condition with a number for its stamp.
    Numbered {
        condition: usize,
        time: u32,
        formula: NodeId,
    },
    Whole(usize),
}

pub struct Conditions<'a> {
    task: Task<'a>,
    conditions: Vec<(Query, Stamp)>,
    /// By condition and length.
    ground: FxHashMap<(usize, u32), NodeId>,
}

#[derive(Default)]
pub struct Parts {
    pub initial: Vec<(NodeId, Span)>,
    pub goals: Vec<(Goal, Item)>,
}

fn reads_actions(theory: &CausalTheory, nodes: &Nodes, formula: NodeId) -> bool {
    slots(nodes, formula).iter().any(|slot| theory.constants[slot.variable].kind.is_action())
}

impl<'a> Conditions<'a> {
    pub fn new(task: Task<'a>, query: Option<&Query>, nodes: &mut Nodes) -> Result<(Self, Parts), Failure> {
        let (theory, mut parts) = (task.theory::<CausalTheory>(), Parts::default());
        let mut this = Self { task, conditions: Vec::new(), ground: FxHashMap::default() };
        for (condition, (query, stamp, span)) in query.into_iter().flat_map(|own| own.split(task.program)).enumerate() {
            this.conditions.push((query, stamp));
            let written = Item { name: abridged(&task.program.text(span).split_whitespace().join(" ")), span };
            match stamp {
                Stamp::Other => parts.goals.push((Goal::Whole(condition), written)),
                Stamp::Last => {
                    let whole = this.whole(condition, 0, nodes)?;
                    for &part in nodes.conjuncts(&whole) {
                        let name = abridged(&theory.text_in(nodes, part, 0));
                        let item = if part == whole && (part == NodeId::FALSE || name.ends_with('…')) {
                            written.clone()
                        } else {
                            Item { name, span }
                        };
                        parts.goals.push((Goal::Last(part), item));
                    }
                }
                Stamp::Number(time) => {
                    let (whole, at_end) =
                        (this.whole(condition, time + 1, nodes)?, this.whole(condition, time, nodes)?);
                    // No conjunct would be left to say what the condition means for a plan that ends early.
                    if whole != at_end && !reads_actions(theory, nodes, whole) || time > 0 && whole <= NodeId::FALSE {
                        parts.goals.push((Goal::Whole(condition), written));
                        continue;
                    }
                    for &formula in nodes.conjuncts(&whole) {
                        if time == 0 && !reads_actions(theory, nodes, formula) {
                            parts.initial.push((formula, span));
                        } else {
                            let name = abridged(&format!("{time}: {}", theory.text_in(nodes, formula, time as i32)));
                            let name = if formula == whole { written.name.clone() } else { name };
                            parts.goals.push((Goal::Numbered { condition, time, formula }, Item { name, span }));
                        }
                    }
                }
            }
        }
        Ok((this, parts))
    }

    fn whole(&mut self, condition: usize, length: u32, nodes: &mut Nodes) -> Result<NodeId, Failure> {
        if let Some(&known) = self.ground.get(&(condition, length)) {
            return Ok(known);
        }
        let (theory, budget) =
            (self.task.theory::<CausalTheory>(), Budget::of_steps(self.task.request.evaluation_steps));
        let formula = theory.goal(self.task.program, &self.conditions[condition].0, length, nodes, &budget);
        Ok(*self.ground.entry((condition, length)).or_insert(formula.map_err(Failure::Invalid)?))
    }

    /// The number of the one state or step that a goal is about.
    pub fn stamp(&self, goal: Goal) -> Option<u32> {
        let (Goal::Numbered { condition, .. } | Goal::Whole(condition)) = goal else { return None };
        if let Stamp::Number(time) = self.conditions[condition].1 { Some(time) } else { None }
    }

    /// What a goal says of a plan of this length, and the state at which to read that.
    pub fn formula(&mut self, goal: Goal, length: u32, nodes: &mut Nodes) -> Result<(NodeId, u32), Failure> {
        let theory = self.task.theory::<CausalTheory>();
        Ok(match goal {
            Goal::Last(formula) => (formula, length),
            Goal::Numbered { time, formula, .. }
                if time < length || time == length && !reads_actions(theory, nodes, formula) =>
            {
                (formula, 0)
            }
            // What its conjuncts about actions come to in the last state, where none is done.
            Goal::Numbered { condition, time, .. } if time == length => {
                let (at_end, within) = (self.whole(condition, time, nodes)?, self.whole(condition, time + 1, nodes)?);
                let rest = nodes.conjuncts(&at_end).iter().filter(|part| !nodes.conjuncts(&within).contains(part));
                let rest = rest.copied().collect_vec();
                (nodes.all(rest), 0)
            }
            Goal::Numbered { condition, .. } | Goal::Whole(condition) => (self.whole(condition, length, nodes)?, 0),
        })
    }
}
