//! The distances in a projection that is too large for its transitions to be listed. They are worked out as the
//! search from the goal goes backwards.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::distances::{Distance, goal_distances};
use super::groups::Groups;
use super::operators::Operator;
use super::projection::{Numbering, changes};
use super::{Literal, Work};
use crate::search::StepCost;

/// What some operators all do to a pattern.
struct Label {
    /// By group of the pattern and by its value after the step, what to add to the number of an abstract state for
    /// each value that it may have had before.
    offsets: Vec<Vec<Vec<isize>>>,
    cost: StepCost,
}

/// `operators` are those that change a group of `pattern`, with the costs that it may use.
pub fn distances<'a>(
    pattern: &[usize],
    groups: &Groups,
    operators: impl Iterator<Item = (&'a Operator, StepCost)>,
    goal: &[Literal],
    work: &mut Work,
) -> Option<(Numbering, Vec<Distance>)> {
    let numbering = Numbering::new(pattern, groups);
    let sizes = pattern.iter().map(|&group| groups.domain_size(group)).collect_vec();
    let mut cheapest = FxHashMap::default();
    for (operator, cost) in operators {
        work.spend(sizes.iter().sum())?;
        let changes = pattern.iter().map(|&group| changes(&groups.atoms[group], operator)).collect_vec();
        cheapest.entry(changes).and_modify(|least: &mut StepCost| *least = cost.min(*least)).or_insert(cost);
    }

    let mut labels = Vec::new();
    // By group and by its value, the labels that may end in it. Each label is under the group that tells most.
    let mut index = sizes.iter().map(|&size| vec![Vec::new(); size]).collect_vec();
    for (changes, cost) in cheapest {
        let mut offsets = sizes.iter().map(|&size| vec![Vec::new(); size]).collect_vec();
        for ((offsets, changes), &(_, stride)) in offsets.iter_mut().zip(&changes).zip(&numbering.strides) {
            for change in changes {
                offsets[usize::from(change.after)]
                    .push((change.before as isize - change.after as isize) * stride as isize);
            }
        }
        let ends = |group: usize| offsets[group].iter().positions(|offsets| !offsets.is_empty());
        let telling = (0..pattern.len()).min_by_key(|&group| ends(group).count() * numbering.states / sizes[group])?;
        work.spend(ends(telling).count() * numbering.states / sizes[telling])?;
        ends(telling).for_each(|value| index[telling][value].push(labels.len()));
        labels.push(Label { offsets, cost });
    }

    let mut values = vec![0; pattern.len()];
    let distances = goal_distances(numbering.states, &numbering.goal_states(goal, groups), |state, edges| {
        let mut rest = state as u32;
        for (value, &size) in values.iter_mut().zip(&sizes) {
            (*value, rest) = ((rest % size as u32) as usize, rest / size as u32);
        }
        for &label in index.iter().zip(&values).flat_map(|(labels, &value)| &labels[value]) {
            add_sources(&labels[label], &values, 0, state, edges);
        }
    });
    Some((numbering, distances))
}

/// Adds the edges of `label` into the state with these `values`. `source` has its values up to `group` already.
fn add_sources(label: &Label, values: &[usize], group: usize, mut source: usize, edges: &mut Vec<(usize, StepCost)>) {
    for group in group..values.len() {
        let Some((&last, others)) = label.offsets[group][values[group]].split_last() else { return };
        for &offset in others {
            add_sources(label, values, group + 1, source.wrapping_add_signed(offset), edges);
        }
        source = source.wrapping_add_signed(last);
    }
    edges.push((source, label.cost));
}
