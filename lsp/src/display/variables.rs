//! Folds Boolean fluents that exclude each other into one variable, as `on(b1, _)` with the value `table`.
//!
//! Exclusion is read off the states at hand, and is not proved of the domain. So nothing is lost, in any language.

use std::collections::HashSet;

use actlang_planner::{Notation, Value};
use indexmap::IndexMap;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::States;
use actlang_lang::names::{GroundName, natural_order};

/// With more arguments than this, only the first few are tried as a key, and not every subset.
const MOST_ARGUMENTS_FOR_SUBSETS: usize = 4;

#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Variable {
    pub name: String,
    /// The name without its arguments.
    pub group: String,
    /// Whether it stands for several Boolean fluents. Its value then tells which is true, if any.
    pub folded: bool,
    /// Whether the plan chose its initial value.
    pub chosen: bool,
    /// One for state 0, and one for each change.
    pub values: Vec<VariableValue>,
}

#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct VariableValue {
    /// The first state that has it.
    pub from: usize,
    #[cfg_attr(test, ts(type = "boolean | number | string | null"))]
    pub value: Option<Value>,
    /// The fluent to ask about, to learn why.
    pub fluent: String,
}

impl Variable {
    pub fn at(&self, state: usize) -> &VariableValue {
        &self.values[self.values.partition_point(|value| value.from <= state) - 1]
    }

    /// What it says of a state, as in `on(b1,table)` or `litres(5) = 2`. Nothing if it is false or has no value.
    pub fn fact(&self, state: usize, notation: Notation) -> Option<String> {
        let VariableValue { value, fluent, .. } = self.at(state);
        match value.as_ref()? {
            _ if self.folded => Some(notation.write(fluent)),
            Value::Boolean(is_true) => is_true.then(|| self.name.clone()),
            value => Some(format!("{} = {value}", self.name)),
        }
    }

    /// Likewise, and in place of nothing, that it is false or has no value.
    pub fn literal(&self, state: usize, notation: Notation) -> String {
        self.fact(state, notation).unwrap_or_else(|| match self.at(state).value {
            None if !self.folded => format!("unknown({})", self.name),
            _ => format!("-{}", self.name),
        })
    }
}

/// `open` are the fluents whose initial values were chosen.
pub fn of(states: States, open: &[usize]) -> Vec<Variable> {
    let hidden: HashSet<_> = states.hidden.iter().collect();
    let open: HashSet<_> = open.iter().copied().collect();
    let mut groups: IndexMap<_, Vec<_>> = IndexMap::new();
    for (position, name) in states.fluents.iter().enumerate().filter(|(_, name)| !hidden.contains(name)) {
        let term = GroundName::read(name);
        let fluent = Fluent { position, is_open: open.contains(&position), term };
        groups.entry((fluent.term.name, fluent.term.arguments.len())).or_default().push(fluent);
    }
    groups.sort_by(|one, _, other, _| natural_order(one.0, other.0).then(one.1.cmp(&other.1)));
    groups.into_values().flat_map(|fluents| Group::new(states, fluents).variables()).collect()
}

struct Fluent<'a> {
    position: usize,
    term: GroundName<'a>,
    is_open: bool,
}

/// The fluents of one name and arity.
struct Group<'a> {
    states: States<'a>,
    fluents: Vec<Fluent<'a>>,
}

/// The fluents that agree in some arguments, the key, form a class. No state has two true fluents of one class.
struct Folding {
    key: Vec<usize>,
    /// For each class, one of its fluents.
    classes: Vec<usize>,
    /// For each class, the states in which another of its fluents is the true one, from state 0 on.
    changes: Vec<Vec<(usize, Option<usize>)>>,
    /// For each class, whether the initial value of one of its fluents was chosen.
    is_chosen: Vec<bool>,
}

impl<'a> Group<'a> {
    fn new(states: States<'a>, mut fluents: Vec<Fluent<'a>>) -> Self {
        fluents.sort_by(|one, other| {
            let mut orders =
                one.term.arguments.iter().zip(&other.term.arguments).map(|(one, other)| natural_order(one, other));
            orders.find(|order| order.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
        });
        Self { states, fluents }
    }

    fn variables(&self) -> Vec<Variable> {
        match self.best_folding() {
            Some(folding) => (0..folding.classes.len()).map(|class| self.folded(&folding, class)).collect(),
            None => self.fluents.iter().map(|fluent| self.plain(fluent)).collect(),
        }
    }

    fn plain(&self, fluent: &Fluent) -> Variable {
        let values = self.states.values.iter().map(|state| &state[fluent.position]).enumerate();
        let value = |(from, value): (usize, &Option<Value>)| VariableValue {
            from,
            value: value.clone(),
            fluent: self.states.fluents[fluent.position].clone(),
        };
        Variable {
            name: self.states.notation.write(&self.states.fluents[fluent.position]),
            group: fluent.term.name.to_owned(),
            folded: false,
            chosen: fluent.is_open,
            values: values.dedup_by(|one, next| one.1 == next.1).map(value).collect(),
        }
    }

    fn folded(&self, folding: &Folding, class: usize) -> Variable {
        let is_key = |argument: &usize| folding.key.contains(argument);
        let mut asked = &self.fluents[folding.classes[class]];
        let mut pattern = asked.term.clone();
        let values = (0..pattern.arguments.len()).filter(|argument| !is_key(argument)).collect_vec();
        values.iter().for_each(|&argument| pattern.arguments[argument] = "_");
        let value = |&(from, holder): &(usize, Option<usize>)| {
            // Where none is true, the question is why the last one no longer is.
            asked = holder.map_or(asked, |holder| &self.fluents[holder]);
            let text = || values.iter().map(|&argument| asked.term.arguments[argument]).join(", ");
            let value = holder.map(|_| Value::Name(text()));
            VariableValue { from, value, fluent: self.states.fluents[asked.position].clone() }
        };
        let values = folding.changes[class].iter().map(value).collect();
        let chosen = folding.is_chosen[class];
        let name = self.states.notation.write(&format!("{}({})", pattern.name, pattern.arguments.join(", ")));
        Variable { name, group: pattern.name.to_owned(), folded: true, chosen, values }
    }

    /// Fluents can exclude each other by accident, so a folding needs a sign that it is meant: that each of several
    /// classes always has a true fluent, or that in one class now this and now that is true.
    fn best_folding(&self) -> Option<Folding> {
        let holders = self.holders()?;
        let foldings = self.keys().into_iter().filter_map(|key| self.folding(key, &holders)).collect_vec();
        let is_prefix = |folding: &Folding| folding.key.iter().enumerate().all(|(place, &argument)| place == argument);
        let is_meant = |folding: &Folding| match folding.is_total() {
            true => folding.classes.len() > 1 || folding.has_two_values(),
            false => is_prefix(folding) && folding.has_two_values(),
        };
        foldings.into_iter().filter(is_meant).min_by_key(|folding| {
            (!folding.is_total(), !is_prefix(folding), !folding.is_total() && folding.key.is_empty(), folding.key.len())
        })
    }

    /// For each state, the fluents that are true. Nothing unless all are Boolean.
    fn holders(&self) -> Option<Vec<Vec<usize>>> {
        let of_state = |state: &Vec<Option<Value>>| {
            let mut holders = Vec::new();
            for (number, fluent) in self.fluents.iter().enumerate() {
                let Some(Value::Boolean(is_true)) = state[fluent.position] else { return None };
                holders.extend(is_true.then_some(number));
            }
            Some(holders)
        };
        self.states.values.iter().map(of_state).collect()
    }

    /// Each has the arguments in which all the fluents agree, and leaves out one of the others at least.
    fn keys(&self) -> Vec<Vec<usize>> {
        let arguments = 0..self.fluents[0].term.arguments.len();
        let is_constant =
            |&argument: &usize| self.fluents.iter().map(|fluent| fluent.term.arguments[argument]).all_equal();
        let (constant, varying): (Vec<_>, Vec<_>) = arguments.partition(is_constant);
        let parts = match varying.len() {
            ..=MOST_ARGUMENTS_FOR_SUBSETS => varying.iter().copied().powerset().collect_vec(),
            _ => (0..varying.len()).map(|length| varying[..length].to_vec()).collect(),
        };
        let proper = parts.into_iter().filter(|part| part.len() < varying.len());
        proper.map(|part| part.into_iter().chain(constant.iter().copied()).sorted().collect()).collect()
    }

    fn folding(&self, key: Vec<usize>, holders: &[Vec<usize>]) -> Option<Folding> {
        let mut classes = IndexMap::new();
        let classify = |(number, fluent): (usize, &Fluent<'a>)| {
            let entry = classes.entry(key.iter().map(|&argument| fluent.term.arguments[argument]).collect_vec());
            let class = entry.index();
            entry.or_insert(number);
            class
        };
        let class_of = self.fluents.iter().enumerate().map(classify).collect_vec();
        if classes.len() == self.fluents.len() {
            return None;
        }
        let mut changes: Vec<Vec<(usize, Option<usize>)>> = vec![Vec::new(); classes.len()];
        for (state, holders) in holders.iter().enumerate() {
            let mut holder_of = vec![None; classes.len()];
            if holders.iter().any(|&holder| holder_of[class_of[holder]].replace(holder).is_some()) {
                return None;
            }
            for (changes, holder) in changes.iter_mut().zip(holder_of) {
                if changes.last().is_none_or(|&(_, last)| last != holder) {
                    changes.push((state, holder));
                }
            }
        }
        let mut is_chosen = vec![false; classes.len()];
        self.fluents.iter().zip(&class_of).for_each(|(fluent, &class)| is_chosen[class] |= fluent.is_open);
        // If the true fluent is given and another is open, they do not exclude each other in every initial state.
        let is_given = |class: usize| changes[class][0].1.is_some_and(|holder| !self.fluents[holder].is_open);
        if is_chosen.iter().positions(|&is_chosen| is_chosen).any(is_given) {
            return None;
        }
        Some(Folding { key, classes: classes.into_values().collect(), changes, is_chosen })
    }
}

impl Folding {
    fn is_total(&self) -> bool {
        self.changes.iter().flatten().all(|(_, holder)| holder.is_some())
    }

    fn has_two_values(&self) -> bool {
        self.changes.iter().any(|changes| !changes.iter().filter_map(|&(_, holder)| holder).all_equal())
    }
}
