//! The STRIPS action for the steps in which some action constants have given values.

use std::collections::{BTreeMap, BTreeSet};

use actlang_lang::theories::causal::{Description, Head, Law};
use actlang_lang::theories::formulas::{Life, Node, NodeId, Number, Operation, Slot, Value};
use itertools::Itertools;

use super::AtomTable;
use super::cases::Precondition;
use super::formulas::{Condition, Translator};
use super::laws::LawIndex;
use crate::search::heuristics::{Action, Effect, Literal};
use crate::solvers::propagation::Assignment;
use crate::spaces::causal::Atom;
use crate::spaces::causal::programs::{Literals, StepProgram};

/// What all actions are made from.
pub struct Context<'a> {
    pub description: &'a Description<'a>,
    pub laws: &'a LawIndex<'a>,
    pub table: &'a AtomTable,
    pub step: &'a StepProgram,
    /// By constant, the values that it may have before or after some step.
    pub values: &'a [Vec<usize>],
    /// By constant, whether the effects of an action are just its changes.
    pub is_basic: Vec<bool>,
}

/// The steps that agree with what propagation has found.
pub struct Steps<'a> {
    pub context: &'a Context<'a>,
    pub known: &'a Assignment,
}

#[derive(Default)]
struct Effects {
    by_conditions: BTreeMap<Vec<Literal>, BTreeSet<Literal>>,
    /// The constants that they may change.
    affected: BTreeSet<usize>,
}

impl Steps<'_> {
    /// It has the effects of the dynamic `laws`. Nothing if it has none, or if there is no such step.
    pub fn action(&self, laws: &[&Law], translator: &mut Translator) -> Option<Action> {
        translator.spend(self.context.table.len() + laws.len())?;
        let mut effects = Effects::default();
        for law in laws {
            let Some(constant) = law.constant() else { continue };
            let Some(conditions) = translator.known_conjuncts(&[law.after], &|slot, value| self.before(slot, value))
            else {
                continue;
            };
            let changes = match law.head {
                Head::Is(_, value) => vec![(conditions, value)],
                Head::Equals(_, sum) => self.additions(constant, sum),
                Head::False => Vec::new(),
            };
            for (conditions, value) in changes {
                translator.spend(self.context.values[constant].len())?;
                self.add_effect(conditions, Atom { constant, value }, &mut effects);
            }
        }
        if effects.affected.is_empty() {
            return None;
        }
        let preconditions = self.preconditions(laws, &effects.affected, translator);
        let effect = |(conditions, literals)| Effect { conditions, literals: Vec::from_iter(literals) };
        let effects = effects.by_conditions.into_iter().map(effect).collect();
        (!preconditions.is_empty()).then_some(Action { preconditions, effects, cost: 1 })
    }

    fn truth(&self, literals: &Literals, Atom { constant, value }: Atom) -> Option<bool> {
        self.known.truth(literals[constant][value])
    }

    /// For the state before the step, and for its actions.
    fn before(&self, Slot { variable: constant, .. }: Slot, value: usize) -> Condition {
        let Context { description, step, table, .. } = self.context;
        let atom = Atom { constant, value };
        match description.constants[constant].kind.is_action() {
            true => self.truth(&step.actions, atom).map_or(Condition::Unknown, Condition::Decided),
            false => self.truth(&step.before, atom).map_or(Condition::Literal(table.literal(atom)), Condition::Decided),
        }
    }

    /// For each value that an additive fluent may have, that condition and its next value. If the contributions are not
    /// known, it may get any value.
    fn additions(&self, fluent: usize, sum: NodeId) -> Vec<(Vec<Literal>, usize)> {
        let Context { description, step, table, values, .. } = self.context;
        let Some(amount) = self.amount(fluent, sum) else {
            return values[fluent].iter().map(|&value| (Vec::new(), value)).collect();
        };
        let domain = &description.constants[fluent].domain;
        let addition = |(value, old): (usize, &Value)| {
            let atom = Atom { constant: fluent, value };
            let new = domain.position(&Value::Number(Operation::Add.apply(old.as_number()?, amount)?))?;
            (new != value && self.truth(&step.before, atom) != Some(false)).then(|| (vec![table.literal(atom)], new))
        };
        domain.iter().enumerate().filter_map(addition).collect()
    }

    /// What a `sum` of the `fluent` and of contributions adds to it.
    fn amount(&self, fluent: usize, sum: NodeId) -> Option<Number> {
        let Context { description, step, .. } = self.context;
        let Node::Sum(summands) = &description.nodes[sum] else { return None };
        let (&first, contributions) = summands.split_first()?;
        (description.nodes[first] == Node::Of(Slot { variable: fluent, time: -1 })).then_some(())?;
        contributions.iter().try_fold(Number::from(0), |total, &contribution| {
            let Node::Of(Slot { variable, .. }) = description.nodes[contribution] else { return None };
            let position = step.actions[variable].iter().position(|&literal| self.known.is_true(literal))?;
            Operation::Add.apply(total, description.constants[variable].domain.values()?[position].as_number()?)
        })
    }

    fn add_effect(&self, conditions: Vec<Literal>, new: Atom, effects: &mut Effects) {
        let Context { step, table, values, .. } = self.context;
        if self.truth(&step.after, new) == Some(false) || self.truth(&step.before, new) == Some(true) {
            return;
        }
        let possible = values[new.constant].iter().map(|&value| Atom { value, ..new });
        let possible = possible.filter(|&old| self.truth(&step.before, old) != Some(false));
        let mut old = possible.map(|old| table.literal(old)).collect_vec();
        if let Some(&stated) = old.iter().find(|old| conditions.contains(old)) {
            old = vec![stated];
        }
        let ended = old.into_iter().filter(|&old| old != table.literal(new)).map(Literal::complement);
        effects.by_conditions.entry(conditions).or_default().extend(ended.chain([table.literal(new)]));
        effects.affected.insert(new.constant);
    }

    /// What is known of the state before, and that no law without a head applies as far as that state tells.
    fn preconditions(
        &self,
        laws: &[&Law],
        affected: &BTreeSet<usize>,
        translator: &mut Translator,
    ) -> Vec<Vec<Literal>> {
        let Context { description, laws: index, step, is_basic, table, values } = self.context;
        let regressed = |slot: Slot, value| {
            let constant = slot.variable;
            match description.constants[constant].kind.life() {
                Life::State if slot.time == 0 => match self.truth(&step.after, Atom { constant, value }) {
                    Some(truth) => Condition::Decided(truth),
                    None if is_basic[constant] && !affected.contains(&constant) => self.before(slot, value),
                    None => Condition::Unknown,
                },
                _ => self.before(slot, value),
            }
        };
        let constraints = affected.iter().flat_map(|&constant| &index.constraints_on[constant]).unique();
        let constraints = constraints.map(|&position| index.constraints[position]);
        let prohibitions = laws.iter().copied().filter(|law| law.head == Head::False).chain(constraints).collect();
        Precondition { table, values, known: self.known_literals(), prohibitions, view: &regressed }.cases(translator)
    }

    fn known_literals(&self) -> Vec<Literal> {
        let Context { step, table, values, .. } = self.context;
        let mut literals = Vec::new();
        for (constant, values) in values.iter().enumerate().filter(|(_, values)| values.len() > 1) {
            let with_truth = |truth| {
                let atoms = values.iter().map(move |&value| Atom { constant, value });
                atoms.filter(move |&atom| self.truth(&step.before, atom) == Some(truth)).map(|atom| table.literal(atom))
            };
            match with_truth(true).next() {
                Some(value) => literals.push(value),
                None => literals.extend(with_truth(false).map(Literal::complement)),
            }
        }
        literals
    }
}
