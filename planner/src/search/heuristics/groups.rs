//! Mutex groups: atoms of which at most one is true. Each group is a finite-domain variable of the pattern databases.
//! Its value is the position of its true atom, or its length if none is true.

use std::cmp::Reverse;

use itertools::Itertools;

use super::bits::ones;
use super::mutexes::Mutexes;
use super::{Action, Bits, Effect, Literal, StripsTask};

const MOST_COVERS: usize = 3;

pub struct Groups {
    /// The atoms of each group, sorted.
    pub atoms: Vec<Vec<usize>>,
    /// Ways to divide the atoms into groups. A puzzle has two: by piece and by place.
    pub covers: Vec<Vec<usize>>,
    /// For each atom, its groups and the value that it gives them.
    memberships: Vec<Vec<(usize, u16)>>,
    /// The value of each group when none of its atoms is true.
    values_of_none: Vec<u16>,
}

impl Groups {
    pub fn new(task: &StripsTask, mutexes: &Mutexes) -> Self {
        let mut finder = CoverFinder::new(task, mutexes);
        let mut atoms: Vec<Vec<usize>> = Vec::new();
        let mut covers = Vec::new();
        while covers.len() < MOST_COVERS {
            let number_of = |group| {
                atoms.iter().position(|known| *known == group).unwrap_or_else(|| {
                    atoms.push(group);
                    atoms.len() - 1
                })
            };
            let cover = finder.next_cover().into_iter().map(number_of).collect_vec();
            if covers.contains(&cover) {
                break;
            }
            covers.push(cover);
        }
        let mut memberships = vec![Vec::new(); task.atoms];
        for (number, group) in atoms.iter().enumerate() {
            (0..).zip(group).for_each(|(value, &atom)| memberships[atom].push((number, value)));
        }
        let values_of_none = atoms.iter().map(|group| group.len() as u16).collect();
        Self { atoms, covers, memberships, values_of_none }
    }

    /// How many values a group has.
    pub fn domain_size(&self, group: usize) -> usize {
        self.atoms[group].len() + 1
    }

    /// The groups that have the atom of one of `literals`.
    pub fn touched_by(&self, literals: &[Literal]) -> impl Iterator<Item = usize> {
        literals.iter().flat_map(|literal| &self.memberships[literal.atom()]).map(|&(group, _)| group).unique()
    }

    /// Whether one of the atoms of a group is true in every node that can be reached from the `initial` ones.
    pub fn is_exhaustive(&self, group: usize, task: &StripsTask, initial: &[Vec<u64>]) -> bool {
        let is_member = |atom: usize| self.memberships[atom].iter().any(|&(member_of, _)| member_of == group);
        let replaces_what_it_deletes = |action: &Action| {
            action.effects.iter().filter(|effect| effect.deleted().any(is_member)).all(|deleting| {
                let fires_too = |effect: &&Effect| {
                    effect.conditions.iter().all(|condition| deleting.conditions.contains(condition))
                };
                action.effects.iter().filter(fires_too).any(|effect| effect.added().any(is_member))
            })
        };
        initial.iter().all(|node| ones(node.iter().copied()).any(is_member))
            && task.actions.iter().all(replaces_what_it_deletes)
    }

    /// Puts the value of each group in `values`.
    #[inline]
    pub fn read(&self, node: &[u64], values: &mut Vec<u16>) {
        self.values_of_none.clone_into(values);
        let values = &mut values[..];
        for atom in ones(node.iter().copied()) {
            self.memberships[atom].iter().for_each(|&(group, value)| values[group] = value);
        }
    }
}

/// Finds covers greedily, each as unlike the earlier ones as it can.
struct CoverFinder<'a> {
    mutexes: &'a Mutexes,
    /// The atoms to cover, those of the goal first.
    seeds: Vec<usize>,
    /// For each atom, those that are mutex with it and share no group with it yet.
    unpaired: Vec<Bits>,
}

impl<'a> CoverFinder<'a> {
    fn new(task: &StripsTask, mutexes: &'a Mutexes) -> Self {
        let of_goal = task.basic_goal().into_iter().map(|literal| literal.atom());
        Self {
            mutexes,
            seeds: of_goal.chain(mutexes.reachable.iter()).unique().collect(),
            unpaired: (0..task.atoms).map(|atom| mutexes.mutex_with(atom)).collect(),
        }
    }

    fn next_cover(&mut self) -> Vec<Vec<usize>> {
        let mut cover = Vec::new();
        let mut covered = Bits::empty(self.unpaired.len());
        for &seed in &self.seeds {
            if covered.has(seed) {
                continue;
            }
            let group = self.group_around(seed, &covered);
            for &atom in &group {
                covered.insert(atom);
                group.iter().for_each(|&partner| self.unpaired[atom].remove(partner));
            }
            cover.push(group);
        }
        cover
    }

    /// A group with `seed` to which no atom can be added but `covered` ones.
    fn group_around(&self, seed: usize, covered: &Bits) -> Vec<usize> {
        let mut group = vec![seed];
        if !self.mutexes.reachable.has(seed) {
            return group;
        }
        let mut candidates = self.mutexes.mutex_with(seed);
        candidates.subtract(covered);
        // The second atom decides what kind of group it is: a new kind if possible, and then a large one.
        let mut next = candidates.iter().max_by_key(|&candidate| {
            let left_over = self.mutexes.mutex_with(candidate).count_shared(&candidates);
            (self.unpaired[seed].has(candidate), left_over, Reverse(candidate))
        });
        while let Some(atom) = next {
            group.push(atom);
            candidates.intersect(&self.mutexes.mutex_with(atom));
            next = candidates.iter().next();
        }
        group.sort_unstable();
        group
    }
}
