//! Labels each state by what tells it from the others.

use std::cmp::Reverse;
use std::collections::HashMap;

use actlang_planner::debug::Diagram;
use itertools::Itertools;

use crate::display::States;
use crate::display::variables::{self, Variable};

/// Labels of up to so many lines are left as they are, as what follows from the rest may still help a reader.
const SHORT: usize = 4;

#[derive(Default)]
pub struct Labels {
    /// For each state, at least one.
    pub lines: Vec<Vec<String>>,
    /// Whether they leave out what a state shares with the first.
    pub are_relative: bool,
}

impl Labels {
    pub fn of(diagram: &Diagram) -> Self {
        if diagram.states.is_empty() {
            return Self::default();
        }
        let values = diagram.states.iter().map(|state| state.values.clone()).collect_vec();
        let varying = |hidden| {
            let states = States { fluents: &diagram.fluents, values: &values, hidden, notation: diagram.notation };
            // One state alone has nothing to be told from.
            variables::of(states, &[])
                .into_iter()
                .filter(|variable| variable.values.len() > 1 || values.len() == 1)
                .collect_vec()
        };
        let mut variables = varying(&diagram.hidden);
        if !diagram.hidden.is_empty() && Partition::by(&variables, values.len()).classes < values.len() {
            variables = varying(&[]);
        }
        let whole = Self::absolute(diagram, &variables);
        if whole.height() <= SHORT || values.len() == 1 {
            return whole;
        }
        let variables = needed(variables, values.len());
        let (absolute, relative) = (Self::absolute(diagram, &variables), Self::relative(diagram, &variables));
        if absolute.height() > SHORT && relative.size() * 3 < absolute.size() * 2 { relative } else { absolute }
    }

    fn absolute(diagram: &Diagram, variables: &[Variable]) -> Self {
        let label = |state| {
            let facts = variables.iter().filter_map(|variable| variable.fact(state, diagram.notation));
            facts.pad_using(1, |_| "∅".to_owned()).collect()
        };
        Self { lines: (0..diagram.states.len()).map(label).collect(), are_relative: false }
    }

    fn relative(diagram: &Diagram, variables: &[Variable]) -> Self {
        let label = |state| {
            let differing = variables.iter().filter(|variable| variable.at(state).value != variable.at(0).value);
            differing
                .map(|variable| variable.literal(state, diagram.notation))
                .pad_using(1, |_| "start".to_owned())
                .collect()
        };
        Self { lines: (0..diagram.states.len()).map(label).collect(), are_relative: true }
    }

    fn height(&self) -> usize {
        self.lines.iter().map(Vec::len).max().unwrap_or(0)
    }

    fn size(&self) -> usize {
        self.lines.iter().map(Vec::len).sum()
    }
}

/// Leaves out each group of variables whose values follow from those of the groups before it.
/// Folded ones come first, since the others, such as `clear`, tend to be the consequences.
fn needed(variables: Vec<Variable>, states: usize) -> Vec<Variable> {
    let groups = variables.chunk_by(|one, next| one.group == next.group);
    let telling_first =
        groups.sorted_by_cached_key(|group| (!group[0].folded, Reverse(Partition::by(group, states).classes)));
    let mut partition = Partition::by(&[], states);
    let is_telling = |group: &&[Variable]| {
        let classes_before = partition.classes;
        group.iter().for_each(|variable| partition.refine(variable));
        partition.classes > classes_before
    };
    let kept = telling_first.filter(is_telling).map(|group| group[0].group.clone()).collect_vec();
    variables.into_iter().filter(|variable| kept.contains(&variable.group)).collect()
}

/// Of the states, into those that some variables do not tell apart.
struct Partition {
    class_of: Vec<usize>,
    classes: usize,
}

impl Partition {
    fn by(variables: &[Variable], states: usize) -> Self {
        let mut partition = Self { class_of: vec![0; states], classes: 1 };
        variables.iter().for_each(|variable| partition.refine(variable));
        partition
    }

    fn refine(&mut self, variable: &Variable) {
        let mut classes = HashMap::new();
        for (state, class) in self.class_of.iter_mut().enumerate() {
            let value = variable.at(state).value.as_ref().map(ToString::to_string);
            let new_class = classes.len();
            *class = *classes.entry((*class, value)).or_insert(new_class);
        }
        self.classes = classes.len();
    }
}
