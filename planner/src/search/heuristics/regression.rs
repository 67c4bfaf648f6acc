//! The distances in a projection that is too large for its transitions to be listed. They are worked out as the
//! search from the goal goes backwards.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::distances::{Distance, goal_distances};
use super::groups::Groups;
use super::operators::Operator;
use super::projection::{Change, Numbering, changes};
use super::{Literal, Work};
use crate::search::StepCost;

/// It makes any sum of offsets negative.
const IMPOSSIBLE: i32 = i32::MIN;

/// One way in which some operators change a pattern, read backwards.
struct Regression {
    /// For each group in turn and each value that it may have after the step, what its value before adds to the number
    /// of the abstract state.
    offsets: Vec<i32>,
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
    i32::try_from(numbering.states).ok()?;
    let sizes = pattern.iter().map(|&group| groups.domain_size(group)).collect_vec();
    let starts = (0..sizes.len()).map(|group| sizes[..group].iter().sum::<usize>()).collect_vec();
    let mut cheapest = FxHashMap::default();
    for (operator, cost) in operators {
        work.spend(sizes.iter().sum())?;
        let changes = pattern.iter().map(|&group| changes(&groups.atoms[group], operator)).collect_vec();
        cheapest.entry(changes).and_modify(|least: &mut StepCost| *least = cost.min(*least)).or_insert(cost);
    }

    // By group and value, those that may end in it. Each is under the group that tells most.
    let mut index = sizes.iter().flat_map(|&size| (0..size).map(|_| Vec::new())).collect_vec();
    let mut regressions = Vec::new();
    for (changes, cost) in cheapest {
        let ways = changes
            .iter()
            .zip(&sizes)
            .zip(&numbering.strides)
            .map(|((changes, &size), &(_, stride))| ways(changes, size, stride));
        for way in ways.multi_cartesian_product() {
            let ends = |group: usize| way[group].iter().positions(|&offset| offset != IMPOSSIBLE);
            let reach = |group: usize| ends(group).count() * numbering.states / sizes[group];
            let telling = (0..pattern.len()).min_by_key(|&group| reach(group))?;
            work.spend(index.len() + reach(telling))?;
            ends(telling).for_each(|value| index[starts[telling] + value].push(regressions.len()));
            regressions.push(Regression { offsets: way.concat(), cost });
        }
    }

    let mut places = vec![0; pattern.len()];
    let distances = goal_distances(numbering.states, &numbering.goal_states(goal, groups), |state, edges| {
        let mut rest = state as u32;
        for ((place, &size), start) in places.iter_mut().zip(&sizes).zip(&starts) {
            (*place, rest) = (start + (rest % size as u32) as usize, rest / size as u32);
        }
        for &place in &places {
            for &Regression { ref offsets, cost } in index[place].iter().map(|&regression| &regressions[regression]) {
                let source: i64 = places.iter().map(|&place| i64::from(offsets[place])).sum();
                edges.extend(usize::try_from(source).ok().map(|source| (source, cost)));
            }
        }
    });
    Some((numbering, distances))
}

/// The offsets of one group. Where a value can follow several others, each of those is in another way.
fn ways(changes: &[Change], size: usize, stride: usize) -> Vec<Vec<i32>> {
    let mut ways: Vec<Vec<i32>> = Vec::new();
    for &Change { before, after } in changes {
        let way = ways.iter().position(|way| way[usize::from(after)] == IMPOSSIBLE).unwrap_or_else(|| {
            ways.push(vec![IMPOSSIBLE; size]);
            ways.len() - 1
        });
        ways[way][usize::from(after)] = (usize::from(before) * stride) as i32;
    }
    ways
}
