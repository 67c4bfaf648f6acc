//! A projection: the transition system of a pattern, which is a few mutex groups, with all else left out.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::distances::{Distance, goal_distances};
use super::groups::Groups;
use super::operators::Operator;
use super::{Literal, Work};
use crate::search::StepCost;

/// Numbers the abstract states of a pattern, with the value of each group as one digit.
#[derive(Clone)]
pub struct Numbering {
    /// Each group, with what its value is multiplied by.
    pub strides: Vec<(usize, usize)>,
    pub states: usize,
}

impl Numbering {
    pub fn new(pattern: &[usize], groups: &Groups) -> Self {
        let mut numbering = Self { strides: Vec::new(), states: 1 };
        for &group in pattern {
            numbering.strides.push((group, numbering.states));
            numbering.states *= groups.domain_size(group);
        }
        numbering
    }

    /// `values` are those of all groups.
    #[inline]
    pub fn state(&self, values: &[u16]) -> usize {
        self.strides.iter().map(|&(group, stride)| usize::from(values[group]) * stride).sum()
    }

    /// The abstract states that agree with the literals of the goal that are about their groups.
    pub fn goal_states(&self, goal: &[Literal], groups: &Groups) -> Vec<usize> {
        let mut states = vec![0];
        for &(group, stride) in &self.strides {
            let wanted = goal.iter().filter_map(|literal| {
                Some((groups.atoms[group].binary_search(&literal.atom()).ok()?, literal.value()))
            });
            let wanted = wanted.collect_vec();
            let fits = |value: &usize| wanted.iter().all(|(position, is_wanted)| (position == value) == *is_wanted);
            let values = (0..groups.domain_size(group)).filter(fits);
            states = states.iter().cartesian_product(values).map(|(state, value)| state + value * stride).collect();
        }
        states
    }

    /// The pairs of abstract states, before and after, that combine one of the `changes` of each group.
    fn transitions(&self, changes: &[Vec<Change>]) -> Vec<(usize, usize)> {
        let mut transitions = vec![(0, 0)];
        for (changes, &(_, stride)) in changes.iter().zip(&self.strides) {
            let extend = |(&(source, target), change): (&(usize, usize), &Change)| {
                (source + usize::from(change.before) * stride, target + usize::from(change.after) * stride)
            };
            transitions = transitions.iter().cartesian_product(changes).map(extend).collect();
        }
        transitions
    }
}

/// The values of a group around a step. They may be the same.
#[derive(PartialEq, Eq, Hash)]
pub struct Change {
    pub before: u16,
    pub after: u16,
}

/// What an operator can do to the group with these `atoms`.
pub fn changes(atoms: &[usize], operator: &Operator) -> Vec<Change> {
    let required = atoms.iter().position(|&atom| operator.conditions.contains(&Literal::new(atom, true)));
    let added = atoms.iter().position(|&atom| operator.effects.contains(&Literal::new(atom, true)));
    let may_precede = |&value: &usize| match required {
        Some(required) => value == required,
        None => atoms.get(value).is_none_or(|&atom| operator.possible.has(atom)),
    };
    let change = |before: usize| {
        let is_deleted =
            || atoms.get(before).is_some_and(|&atom| operator.effects.contains(&Literal::new(atom, false)));
        let after = added.unwrap_or_else(|| if is_deleted() { atoms.len() } else { before });
        Change { before: before as u16, after: after as u16 }
    };
    (0..=atoms.len()).filter(may_precede).map(change).collect()
}

/// One end of a transition, seen from the other.
#[derive(Clone, Copy)]
struct Edge {
    state: u32,
    label: u32,
}

pub struct Projection {
    pub numbering: Numbering,
    goals: Vec<usize>,
    /// By abstract state, the transitions into it from states that can be reached.
    incoming: Vec<Vec<Edge>>,
    /// By label, its operators, which all do the same to the pattern.
    labels: Vec<Vec<usize>>,
}

impl Projection {
    /// `operators` are those that change a group of `pattern`, with their numbers. `initial` has the values of all
    /// groups in each initial node.
    pub fn new<'a>(
        pattern: &[usize],
        groups: &Groups,
        operators: impl Iterator<Item = (usize, &'a Operator)>,
        goal: &[Literal],
        initial: &[Vec<u16>],
        work: &mut Work,
    ) -> Option<Self> {
        let numbering = Numbering::new(pattern, groups);
        let mut operators_by_changes = FxHashMap::<_, Vec<_>>::default();
        for (number, operator) in operators {
            work.spend(pattern.iter().map(|&group| 4 * groups.atoms[group].len()).sum())?;
            let changes = pattern.iter().map(|&group| changes(&groups.atoms[group], operator)).collect_vec();
            operators_by_changes.entry(changes).or_default().push(number);
        }

        let mut outgoing = vec![Vec::new(); numbering.states];
        let mut labels = Vec::new();
        for (changes, operators) in operators_by_changes {
            work.spend(4 * changes.iter().map(Vec::len).product::<usize>())?;
            for (source, target) in numbering.transitions(&changes) {
                if source != target {
                    outgoing[source].push(Edge { state: target as u32, label: labels.len() as u32 });
                }
            }
            labels.push(operators);
        }

        let mut incoming = vec![Vec::new(); numbering.states];
        let mut is_reached = vec![false; numbering.states];
        let mut pending = initial.iter().map(|values| numbering.state(values)).collect_vec();
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut is_reached[state], true) {
                continue;
            }
            for edge in &outgoing[state] {
                incoming[edge.state as usize].push(Edge { state: state as u32, label: edge.label });
                pending.push(edge.state as usize);
            }
        }
        let goals = numbering.goal_states(goal, groups).into_iter().filter(|&state| is_reached[state]).collect();
        Some(Self { numbering, goals, incoming, labels })
    }

    /// The distances to the goal under the `remaining` costs of the operators. It takes from those the saturated
    /// costs: the least that give the same distances.
    pub fn saturate(&self, remaining: &mut [StepCost]) -> Vec<Distance> {
        let cheapest = |operators: &Vec<usize>| operators.iter().map(|&operator| remaining[operator]).min();
        let label_costs = self.labels.iter().map(|operators| cheapest(operators).unwrap_or(0)).collect_vec();
        let distances = goal_distances(self.numbering.states, &self.goals, |state, edges| {
            edges.extend(
                self.incoming[state].iter().map(|edge| (edge.state as usize, label_costs[edge.label as usize])),
            );
        });
        let mut saturated = vec![0; self.labels.len()];
        for (edges, &distance) in self.incoming.iter().zip(&distances) {
            for edge in edges {
                let needed = &mut saturated[edge.label as usize];
                *needed = distances[edge.state as usize].excess_over(distance).max(*needed);
            }
        }
        for (operators, cost) in self.labels.iter().zip(saturated) {
            operators.iter().for_each(|&operator| remaining[operator] -= cost);
        }
        distances
    }
}
