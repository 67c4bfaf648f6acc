//! Chooses patterns: each group of the goal alone, and with the groups that changing it depends on most.

use std::collections::HashMap;

use itertools::Itertools;

use super::groups::Groups;
use super::operators::Operator;
use super::projection::Projection;
use super::{Literal, StripsTask, Work};

/// In abstract states.
const LARGEST_PATTERN: usize = 2_000;

/// Those that one cover of the atoms gives.
pub struct Projections {
    /// On one group each.
    pub atomic: Vec<Projection>,
    pub larger: Vec<Projection>,
}

pub struct PatternGenerator<'a> {
    pub goal: Vec<Literal>,
    pub groups: &'a Groups,
    pub operators: &'a [Operator],
    /// The values of all groups in each initial node.
    initial: &'a [Vec<u16>],
    /// By group, the operators that change it.
    changers: Vec<Vec<usize>>,
    /// The causal graph: by group, how many of its changers have a condition on each other group.
    dependencies: Vec<HashMap<usize, usize>>,
}

impl<'a> PatternGenerator<'a> {
    pub fn new(task: &StripsTask, groups: &'a Groups, operators: &'a [Operator], initial: &'a [Vec<u16>]) -> Self {
        let mut changers = vec![Vec::new(); groups.atoms.len()];
        for (number, operator) in operators.iter().enumerate() {
            groups.touched_by(&operator.effects).for_each(|group| changers[group].push(number));
        }
        let conditions = |&operator: &usize| groups.touched_by(&operators[operator].conditions);
        let dependencies = changers.iter().map(|changers| changers.iter().flat_map(conditions).counts()).collect();
        Self { goal: task.basic_goal(), groups, operators, initial, changers, dependencies }
    }

    /// A group that few operators change takes little cost from the others, so it comes first.
    pub fn goal_groups(&self, cover: &[usize]) -> Vec<usize> {
        let of_goal = self.groups.touched_by(&self.goal).collect_vec();
        let groups = cover.iter().copied().filter(|group| of_goal.contains(group));
        groups.sorted_by_key(|&group| self.changers[group].len()).collect()
    }

    /// It leaves out those for which too little work is left.
    pub fn projections(&self, cover: &[usize], work: &mut Work) -> Projections {
        let goal_groups = self.goal_groups(cover);
        let other_groups = cover.iter().copied().filter(|group| !goal_groups.contains(group)).collect_vec();
        let atomic = goal_groups.iter().filter_map(|&group| self.project(&[group], work)).collect();
        let mut larger = Vec::new();
        for &group in &goal_groups {
            let pattern = self.pattern_around(group, &other_groups);
            if pattern.len() > 1 {
                larger.extend(self.project(&pattern, work));
            }
        }
        Projections { atomic, larger }
    }

    /// Takes in those of the `candidates` that the pattern depends on most, while they fit.
    fn pattern_around(&self, goal_group: usize, candidates: &[usize]) -> Vec<usize> {
        let mut pattern = vec![goal_group];
        let mut states = self.groups.domain_size(goal_group);
        loop {
            let fits = |&group: &usize| {
                !pattern.contains(&group) && states * self.groups.domain_size(group) <= LARGEST_PATTERN
            };
            let dependence = |group: &usize| -> usize {
                pattern.iter().filter_map(|&member| self.dependencies[member].get(group)).sum()
            };
            let useful = candidates.iter().copied().filter(fits).filter(|group| dependence(group) > 0);
            let Some(best) = useful.max_by_key(dependence) else { return pattern };
            states *= self.groups.domain_size(best);
            pattern.push(best);
        }
    }

    /// The operators that change some group of `pattern`.
    pub fn changers_of(&self, pattern: &[usize]) -> impl Iterator<Item = usize> + use<> {
        pattern.iter().map(|&group| &self.changers[group]).kmerge().dedup().copied().collect_vec().into_iter()
    }

    pub fn project(&self, pattern: &[usize], work: &mut Work) -> Option<Projection> {
        let operators = self.changers_of(pattern).map(|number| (number, &self.operators[number]));
        Projection::new(pattern, self.groups, operators, &self.goal, self.initial, work)
    }
}
