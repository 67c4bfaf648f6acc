//! Groups of fluents of which at most one is true. Each is a variable of the pattern databases.

use itertools::Itertools;

use super::bits::Bits;
use super::mutexes::Mutexes;
use super::relaxation::Relaxation;

const MOST_FAMILIES: usize = 3;

pub struct Groups {
    pub all: Vec<Vec<usize>>,
    /// Ways to divide the fluents into groups. A puzzle has two: by piece and by place.
    pub families: Vec<Vec<usize>>,
}

impl Groups {
    pub fn new(relaxation: &Relaxation, mutexes: &Mutexes) -> Self {
        let rivals = |fluent: usize| {
            let mut rivals = mutexes.reachable.clone();
            rivals.subtract(mutexes.together(fluent));
            rivals.remove(fluent);
            rivals
        };
        let is_variable = |&fluent: &usize| {
            mutexes.reachable.has(fluent) || relaxation.goal.iter().any(|literal| literal.fluent().index() == fluent)
        };
        let order = relaxation
            .goal
            .iter()
            .map(|literal| literal.fluent().index())
            .chain(relaxation.tame.iter())
            .unique()
            .filter(is_variable)
            .collect_vec();
        let mut groups = Self { all: Vec::new(), families: Vec::new() };
        // For each fluent, its rivals that share no group with it yet. A new family starts from those.
        let mut unpaired = (0..relaxation.fluents).map(rivals).collect_vec();
        while groups.families.len() < MOST_FAMILIES {
            let (mut family, mut taken) = (Vec::new(), Bits::empty(relaxation.fluents));
            for &seed in &order {
                if taken.has(seed) {
                    continue;
                }
                let mut candidates =
                    if mutexes.reachable.has(seed) { rivals(seed) } else { Bits::empty(relaxation.fluents) };
                candidates.subtract(&taken);
                let mut group = vec![seed];
                loop {
                    let shared = |&candidate: &usize| {
                        rivals(candidate)
                            .0
                            .iter()
                            .zip(&candidates.0)
                            .map(|(one, other)| (one & other).count_ones())
                            .sum::<u32>()
                    };
                    let next = match group.len() {
                        1 => candidates.iter().max_by_key(|candidate| {
                            (unpaired[seed].has(*candidate), shared(candidate), usize::MAX - candidate)
                        }),
                        _ => candidates.iter().next(),
                    };
                    let Some(next) = next else { break };
                    group.push(next);
                    candidates.intersect(&rivals(next));
                }
                group.sort_unstable();
                group.iter().for_each(|&fluent| taken.insert(fluent));
                group.iter().cartesian_product(&group).for_each(|(&one, &other)| unpaired[one].remove(other));
                family.push(groups.all.iter().position(|known| *known == group).unwrap_or_else(|| {
                    groups.all.push(group);
                    groups.all.len() - 1
                }));
            }
            if groups.families.contains(&family) {
                break;
            }
            groups.families.push(family);
        }
        groups
    }
}
