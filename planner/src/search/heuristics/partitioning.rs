//! Pattern databases that may be added up, because each operator's cost goes to only one of them.

use itertools::Itertools;

use super::bits::ones;
use super::groups::Groups;
use super::mutexes::Mutexes;
use super::operators::Operator;
use super::projection::{DEAD, Projection, state_of};
use super::relaxation::Relaxation;
use super::{Heuristic, Work};

const LARGEST_PATTERN: usize = 2_000;
const WORK_FOR_PATTERNS: usize = 20_000_000;
/// How many of the larger patterns get a turn at being first.
const MOST_ROTATIONS: usize = 8;

/// The tables of one order of the patterns, each with the strides of its pattern.
type Partitioning = Vec<(Vec<(usize, usize)>, Vec<u8>)>;

pub struct PatternDatabases {
    /// For each fluent, its groups and the value that it gives them.
    memberships: Vec<Vec<(usize, u16)>>,
    /// The value of each group when none of its fluents is true.
    empty: Vec<u16>,
    values: Vec<u16>,
    partitionings: Vec<Partitioning>,
}

impl PatternDatabases {
    pub fn new(
        relaxation: &Relaxation,
        mutexes: &Mutexes,
        operators: &[Operator],
        initial: &[&[u64]],
        samples: &[&[u64]],
    ) -> Self {
        let groups = Groups::new(relaxation, mutexes);
        let mut memberships = vec![Vec::new(); relaxation.fluents];
        for (number, group) in groups.all.iter().enumerate() {
            (0..).zip(group).for_each(|(value, &fluent)| memberships[fluent].push((number, value)));
        }
        let groups_of = |literals: &[actlang_lang::theory::Literal]| {
            literals
                .iter()
                .flat_map(|literal| &memberships[literal.fluent().index()])
                .map(|&(group, _)| group)
                .unique()
                .collect_vec()
        };
        let mut changing = vec![Vec::new(); groups.all.len()];
        for (number, operator) in operators.iter().enumerate() {
            groups_of(&operator.effects).into_iter().for_each(|group| changing[group].push(number));
        }
        let needs = changing
            .iter()
            .map(|own| own.iter().flat_map(|&operator| groups_of(&operators[operator].conditions)).counts())
            .collect_vec();
        let goal_groups = groups_of(&relaxation.goal);
        let empty = groups.all.iter().map(|group| group.len() as u16).collect_vec();
        let mut databases = Self { memberships, values: empty.clone(), empty, partitionings: Vec::new() };
        let mut values = |nodes: &[&[u64]]| nodes.iter().map(|node| databases.read(node).to_vec()).collect_vec();
        let (initial, samples) = (values(initial), values(samples));

        let (mut work, mut best) = (Work(WORK_FOR_PATTERNS), vec![0; samples.len()]);
        let mut candidates = Vec::new();
        for family in &groups.families {
            // A group that few operators change takes little from the others, so it comes first.
            let wanted = family
                .iter()
                .copied()
                .filter(|group| goal_groups.contains(group))
                .sorted_by_key(|&group| changing[group].len())
                .collect_vec();
            let mut project = |pattern: &[usize]| {
                let own = pattern
                    .iter()
                    .flat_map(|&group| &changing[group])
                    .unique()
                    .map(|&operator| (operator, &operators[operator]));
                Projection::new(pattern, &groups.all, own, &relaxation.goal, &initial, &mut work)
            };
            let single = wanted.iter().filter_map(|&group| project(&[group])).collect_vec();
            let patterns = wanted.iter().map(|&group| {
                let (mut pattern, mut size) = (vec![group], groups.all[group].len() + 1);
                // Takes in the groups that the operators on the pattern ask about most.
                loop {
                    let fits = |other: &usize| {
                        !pattern.contains(other)
                            && !wanted.contains(other)
                            && size * (groups.all[*other].len() + 1) <= LARGEST_PATTERN
                    };
                    let need = |other: usize| pattern.iter().filter_map(|&own| needs[own].get(&other)).sum::<usize>();
                    let Some(next) = family
                        .iter()
                        .copied()
                        .filter(fits)
                        .filter(|&other| need(other) > 0)
                        .max_by_key(|&other| need(other))
                    else {
                        break pattern;
                    };
                    size *= groups.all[next].len() + 1;
                    pattern.push(next);
                }
            });
            let larger =
                patterns.filter(|pattern| pattern.len() > 1).filter_map(|pattern| project(&pattern)).collect_vec();
            let partition = |order: &mut dyn Iterator<Item = &Projection>| -> Partitioning {
                let mut unclaimed = vec![true; operators.len()];
                let tables = order.map(|projection| (projection.strides.clone(), projection.saturate(&mut unclaimed)));
                tables.filter(|(_, table)| table.iter().any(|&distance| distance > 0)).collect()
            };
            candidates.push(partition(&mut single.iter().chain(&larger)));
            for first in 0..larger.len().min(MOST_ROTATIONS) {
                candidates.push(partition(&mut larger[first..].iter().chain(&larger[..first]).chain(&single)));
            }
        }
        // Keeps those that are the best so far for some sample, the best on average first.
        let estimates = |partitioning: &Partitioning| {
            samples.iter().map(|values| sum(partitioning, values).map_or(u32::from(DEAD), |sum| sum + 1)).collect_vec()
        };
        for (estimates, partitioning) in candidates
            .into_iter()
            .map(|one| (estimates(&one), one))
            .sorted_by_key(|(all, _)| std::cmp::Reverse(all.iter().sum::<u32>()))
        {
            if estimates.iter().zip(&best).any(|(own, best)| own > best) {
                best.iter_mut().zip(estimates).for_each(|(best, own)| *best = own.max(*best));
                databases.partitionings.push(partitioning);
            }
        }
        databases
    }

    fn read(&mut self, node: &[u64]) -> &[u16] {
        self.values.copy_from_slice(&self.empty);
        for fluent in ones(node.iter().copied()) {
            self.memberships[fluent].iter().for_each(|&(group, value)| self.values[group] = value);
        }
        &self.values
    }
}

#[inline]
fn sum(partitioning: &Partitioning, values: &[u16]) -> Option<u32> {
    partitioning
        .iter()
        .map(|(strides, table)| {
            Some(table[state_of(strides, values)]).filter(|&distance| distance != DEAD).map(u32::from)
        })
        .sum()
}

impl Heuristic for PatternDatabases {
    fn estimate(&mut self, node: &[u64]) -> Option<u32> {
        self.read(node);
        self.partitionings.iter().try_fold(0, |best, partitioning| Some(sum(partitioning, &self.values)?.max(best)))
    }
}
