//! The transition system of a few groups alone. A group's value is the position of its true fluent, or its length if none is.

use std::collections::VecDeque;

use actlang_lang::theory::{FluentId, Literal};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Work;
use super::operators::Operator;

pub const DEAD: u8 = u8::MAX;

pub struct Projection {
    /// Its groups, each with what its value is multiplied by in the number of a state.
    pub strides: Vec<(usize, usize)>,
    goals: Vec<usize>,
    /// For each state, where its arrivals come from and by which label.
    arrivals: Vec<Vec<(u32, u32)>>,
    /// The operators that do the same here.
    labels: Vec<Vec<usize>>,
}

/// The pairs of values, before and after, that an operator allows a group.
fn moves(group: &[usize], operator: &Operator) -> Vec<(u16, u16)> {
    let has =
        |literals: &[Literal], fluent: usize, value| literals.contains(&Literal::new(FluentId(fluent as u32), value));
    let required = group.iter().position(|&fluent| has(&operator.conditions, fluent, true));
    let added = group.iter().position(|&fluent| has(&operator.effects, fluent, true));
    let before = (0..=group.len()).filter(|&value| {
        required.map_or(group.get(value).is_none_or(|&fluent| operator.possible.has(fluent)), |only| only == value)
    });
    let after = |value: usize| {
        added.unwrap_or(if group.get(value).is_some_and(|&fluent| has(&operator.effects, fluent, false)) {
            group.len()
        } else {
            value
        })
    };
    before.map(|value| (value as u16, after(value) as u16)).collect()
}

impl Projection {
    /// `changing` has the operators that change one of the groups in `pattern`; `initial` the values of all groups in each initial state.
    pub fn new<'a>(
        pattern: &[usize],
        groups: &[Vec<usize>],
        changing: impl Iterator<Item = (usize, &'a Operator)>,
        goal: &[Literal],
        initial: &[Vec<u16>],
        work: &mut Work,
    ) -> Option<Self> {
        let mut size = 1;
        let mut strides = Vec::new();
        for &group in pattern {
            strides.push((group, size));
            size *= groups[group].len() + 1;
        }
        let mut classes = FxHashMap::<_, Vec<_>>::default();
        for (number, operator) in changing {
            work.spend(pattern.iter().map(|&group| 4 * groups[group].len()).sum())?;
            classes
                .entry(pattern.iter().map(|&group| moves(&groups[group], operator)).collect_vec())
                .or_default()
                .push(number);
        }
        let (mut departures, mut labels) = (vec![Vec::new(); size], Vec::new());
        for (all_moves, operators) in classes {
            work.spend(4 * all_moves.iter().map(Vec::len).product::<usize>())?;
            let transitions = all_moves.iter().zip(&strides).fold(vec![(0, 0)], |partial, (moves, &(_, stride))| {
                let extended = partial.iter().cartesian_product(moves);
                extended
                    .map(|(&(from, to), &(old, new))| {
                        (from + usize::from(old) * stride, to + usize::from(new) * stride)
                    })
                    .collect()
            });
            transitions
                .into_iter()
                .filter(|(from, to)| from != to)
                .for_each(|(from, to)| departures[from].push((to, labels.len() as u32)));
            labels.push(operators);
        }

        let is_goal = |state: usize| {
            strides.iter().all(|&(group, stride)| {
                let (group, value) = (&groups[group], state / stride % (groups[group].len() + 1));
                let mut own = goal.iter().filter_map(|literal| {
                    Some((group.binary_search(&literal.fluent().index()).ok()?, literal.value()))
                });
                own.all(|(position, wanted)| (position == value) == wanted)
            })
        };
        let (mut arrivals, mut goals, mut is_seen) = (vec![Vec::new(); size], Vec::new(), vec![false; size]);
        let mut pending = initial.iter().map(|values| state_of(&strides, values)).collect_vec();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_seen[state], true) {
                work.spend(goal.len())?;
                goals.extend(is_goal(state).then_some(state));
                departures[state].iter().for_each(|&(to, label)| arrivals[to].push((state as u32, label)));
                pending.extend(departures[state].iter().map(|&(to, _)| to));
            }
        }
        Some(Self { strides, goals, arrivals, labels })
    }

    /// The distances to the goal when only the `unclaimed` operators cost a step. Claims those that it needs for them.
    pub fn saturate(&self, unclaimed: &mut [bool]) -> Vec<u8> {
        let costs =
            self.labels.iter().map(|operators| operators.iter().all(|&operator| unclaimed[operator])).collect_vec();
        let mut distances = vec![DEAD; self.arrivals.len()];
        let mut queue: VecDeque<_> = self.goals.iter().map(|&goal| (goal, 0u8)).collect();
        while let Some((state, distance)) = queue.pop_front() {
            if distances[state] == DEAD {
                distances[state] = distance;
                for &(from, label) in self.arrivals[state].iter().filter(|&&(from, _)| distances[from as usize] == DEAD)
                {
                    match costs[label as usize] {
                        true => queue.push_back((from as usize, (distance + 1).min(DEAD - 1))),
                        false => queue.push_front((from as usize, distance)),
                    }
                }
            }
        }
        let mut is_needed = vec![false; self.labels.len()];
        for (arrivals, &distance) in self.arrivals.iter().zip(&distances).filter(|&(_, &distance)| distance != DEAD) {
            arrivals.iter().for_each(|&(from, label)| is_needed[label as usize] |= distances[from as usize] > distance);
        }
        self.labels
            .iter()
            .zip(is_needed)
            .filter(|&(_, is_needed)| is_needed)
            .flat_map(|(operators, _)| operators)
            .for_each(|&operator| unclaimed[operator] = false);
        distances
    }
}

#[inline]
pub fn state_of(strides: &[(usize, usize)], values: &[u16]) -> usize {
    strides.iter().map(|&(group, stride)| usize::from(values[group]) * stride).sum()
}
