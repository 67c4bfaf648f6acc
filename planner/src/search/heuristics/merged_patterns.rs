//! Large pattern databases, for goals that get in each other's way, as the tiles of a puzzle do.
//!
//! The costs are first divided among the goal's groups. A pattern has the shares of its groups, so the databases may be
//! added up, and it takes in the groups that gain most from being looked at together.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::distances::Distance;
use super::groups::Groups;
use super::operators::Operator;
use super::pattern_databases::{Database, Partitioning};
use super::patterns::PatternGenerator;
use super::projection::Numbering;
use super::{Literal, Work, regression};
use crate::search::{Cost, StepCost};

/// Groups are joined only if the mean distance gains this much, as a part of that of the two.
const LEAST_GAIN: f64 = 0.001;
/// What is left of a gain for each earlier pattern that has both groups.
const DISCOUNT: f64 = 0.4;

struct Member {
    group: usize,
    /// By operator, the part of its cost that the group uses.
    share: FxHashMap<usize, StepCost>,
    distances: Vec<Distance>,
}

pub struct Merger<'a> {
    groups: &'a Groups,
    operators: &'a [Operator],
    goal: &'a [Literal],
    generator: &'a PatternGenerator<'a>,
    members: Vec<Member>,
}

impl<'a> Merger<'a> {
    /// It takes the cover whose groups alone give the best estimates for the `samples`.
    pub fn new(generator: &'a PatternGenerator<'a>, samples: &[Vec<u16>], work: &mut Work) -> Option<Self> {
        let PatternGenerator { groups, operators, .. } = *generator;
        let goal = &generator.goal;
        let worth = |members: &Vec<Member>| -> Cost {
            let value = |member: &Member, values: &[u16]| member.distances[usize::from(values[member.group])].finite();
            members.iter().cartesian_product(samples).filter_map(|(member, values)| value(member, values)).sum()
        };
        let members = groups.covers.iter().map(|cover| members(generator, cover, work)).max_by_key(worth)?;
        Some(Self { groups, operators, goal, generator, members })
    }

    /// Nothing if no groups gain from each other, or `work` runs out. `largest` is in abstract states. It
    /// prefers patterns unlike the `earlier` ones, and adds its own to those.
    pub fn partitioning(&self, largest: usize, earlier: &mut Vec<Vec<usize>>, work: &mut Work) -> Option<Partitioning> {
        let count = self.members.len();
        let mut gains = vec![vec![0.0; count]; count];
        for (one, other) in (0..count).tuple_combinations() {
            let has_both = |pattern: &&Vec<usize>| {
                [one, other].iter().all(|&member| pattern.contains(&self.members[member].group))
            };
            gains[one][other] =
                self.gain(one, other, work)? * DISCOUNT.powi(earlier.iter().filter(has_both).count() as i32);
            gains[other][one] = gains[one][other];
        }
        let patterns = self.clusters(&gains, largest);
        if patterns.len() == count {
            return None;
        }
        earlier
            .extend(patterns.iter().map(|pattern| pattern.iter().map(|&member| self.members[member].group).collect()));
        patterns
            .iter()
            .map(|pattern| {
                self.distances(pattern, work).map(|(numbering, distances)| Database::new(numbering, distances))
            })
            .collect::<Option<_>>()
            .map(Partitioning)
    }

    /// By how much the database of two members exceeds the sum of their own, on average.
    fn gain(&self, one: usize, other: usize, work: &mut Work) -> Option<f64> {
        let together = self.distances(&[one, other], work)?.1;
        let apart = self.members[other].distances.iter().cartesian_product(&self.members[one].distances);
        let pairs = together
            .iter()
            .zip(apart)
            .filter_map(|(both, (one, other))| Some((both.finite()?, one.finite()? + other.finite()?)));
        let (both, sum) = pairs.fold((0.0, 0.0), |(both, sum), pair| (both + pair.0 as f64, sum + pair.1 as f64));
        let gain = (both - sum) / both.max(1.0);
        Some(if gain < LEAST_GAIN { 0.0 } else { gain })
    }

    /// Each pattern starts from the member that has least to gain from those left, so that none is stranded, and grows
    /// while it has room.
    fn clusters(&self, gains: &[Vec<f64>], largest: usize) -> Vec<Vec<usize>> {
        let size = |member: usize| self.groups.domain_size(self.members[member].group);
        let pull = |member: usize, others: &[usize]| others.iter().map(|&other| gains[member][other]).sum::<f64>();
        let mut left = (0..self.members.len()).collect_vec();
        let mut patterns = Vec::new();
        while let Some(seed) = left.iter().position_min_by(|&&a, &&b| pull(a, &left).total_cmp(&pull(b, &left))) {
            let mut pattern = vec![left.remove(seed)];
            loop {
                let states: usize = pattern.iter().map(|&member| size(member)).product();
                let fitting = left
                    .iter()
                    .copied()
                    .filter(|&member| states * size(member) <= largest && pull(member, &pattern) > 0.0);
                let merit = |&member: &usize| pull(member, &pattern) / (pull(member, &pattern) + pull(member, &left));
                let Some(best) = fitting.max_by(|a, b| merit(a).total_cmp(&merit(b))) else { break };
                left.retain(|&member| member != best);
                pattern.push(best);
            }
            patterns.push(pattern);
        }
        patterns
    }

    fn distances(&self, members: &[usize], work: &mut Work) -> Option<(Numbering, Vec<Distance>)> {
        let members = members.iter().map(|&member| &self.members[member]).collect_vec();
        let pattern = members.iter().map(|member| member.group).collect_vec();
        let cost = |operator: usize| members.iter().filter_map(|member| member.share.get(&operator)).sum();
        let operators =
            self.generator.changers_of(&pattern).map(|operator| (&self.operators[operator], cost(operator)));
        regression::distances(&pattern, self.groups, operators, self.goal, work)
    }
}

/// The groups of the goal that get a share of the costs.
fn members(generator: &PatternGenerator, cover: &[usize], work: &mut Work) -> Vec<Member> {
    let mut remaining = generator.operators.iter().map(|operator| operator.cost).collect_vec();
    let member = |group: usize| {
        let before = generator.changers_of(&[group]).map(|operator| (operator, remaining[operator])).collect_vec();
        let distances = generator.project(&[group], work)?.saturate(&mut remaining);
        let used = before.into_iter().map(|(operator, cost)| (operator, cost - remaining[operator]));
        let share: FxHashMap<_, _> = used.filter(|&(_, cost)| cost > 0).collect();
        (!share.is_empty()).then_some(Member { group, share, distances })
    };
    generator.goal_groups(cover).into_iter().filter_map(member).collect()
}
