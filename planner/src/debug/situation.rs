//! What can be done in the state that some steps lead to, and why the rest cannot.

use itertools::Itertools;

use super::blocking::{Blockage, groups};
use super::following::{Following, step_name};
use super::validation::failure;
use super::{BlockedGroup, Choice, Run, Script, Situation, TransitionSystem};
use crate::base::{Failure, Found, Remark, Solution};

const MOST_OUTCOMES: usize = 20;
const MOST_CONCURRENT_STEPS: usize = 100;
/// Each may take a solver several calls.
pub const MOST_EXPLAINED_ACTIONS: usize = 2000;

/// How a step is listed.
enum Standing {
    Executable,
    /// A single action that can be done only beside others.
    NeedsCompany(Vec<Remark>),
    /// A single action that is in no step that can be done.
    Blocked(Blockage),
}

/// Only the first `explained` actions are given their obstacles.
pub fn situation<D: TransitionSystem>(system: &D, script: &Script, explained: usize) -> Result<Solution, Failure> {
    let mut following = Following::new(system, script, &script.states)?;
    if !following.is_complete() {
        return failure(system, &following);
    }
    // What `plan` printed was a way to the goal, wherever else its steps may lead.
    if script.is_printed && script.states.is_empty() {
        following.put_a_success_first(system)?;
    }
    let run = &following.runs[0];
    let (moves, are_all) = system.moves(run, MOST_CONCURRENT_STEPS)?;
    let possible = moves.iter().filter(|(_, states)| !states.is_empty()).map(|(step, _)| step);
    let concurrent = possible.filter(|step| system.parts(step).len() != 1).collect_vec();
    let mut listed = single_actions(system, run, &concurrent, are_all, explained)?;
    listed.extend(concurrent.iter().map(|&step| (step, Standing::Executable)));
    listed.sort_by_key(|(_, standing)| !matches!(standing, Standing::Executable));

    let is_concurrent = |(step, standing): &(&D::Step, Standing)| {
        system.parts(step).len() > 1 || matches!(standing, Standing::NeedsCompany(_))
    };
    let is_part = |(step, standing): &(&D::Step, Standing)| {
        system.parts(step).len() == 1 && !matches!(standing, Standing::Blocked(_))
    };
    let situation = Situation {
        trajectories: system.show(&following.runs[..following.runs.len().min(MOST_OUTCOMES)]),
        is_goal: system.unmet(run)?.is_empty(),
        are_all_listed: are_all || concurrent.is_empty(),
        blocked: blocked_groups(system, &listed),
        parts: listed.iter().any(is_concurrent).then(|| listed.iter().positions(is_part).collect()),
        choices: listed.into_iter().map(|(step, standing)| choice(system, step, standing)).collect(),
    };
    Ok(Found::Situation(situation).into())
}

/// `concurrent` are steps that can be done, and `are_all` tells whether there are no others of several actions.
fn single_actions<'a, D: TransitionSystem>(
    system: &'a D,
    run: &Run<D>,
    concurrent: &[&D::Step],
    are_all: bool,
    explained: usize,
) -> Result<Vec<(&'a D::Step, Standing)>, Failure> {
    let mut has_company = vec![false; system.actions().len()];
    concurrent.iter().flat_map(|step| system.parts(step)).for_each(|action| has_company[action] = true);
    let standing = |(action, (_, step)): (usize, &'a (_, D::Step))| {
        let is_explained = action < explained;
        let standing = if !system.successors(run, step, &[], 1)?.is_empty() {
            Standing::Executable
        } else if has_company[action] || !are_all && system.can_join(run, action)? {
            Standing::NeedsCompany(if is_explained { system.obstacles(run, step)? } else { Vec::new() })
        } else {
            Standing::Blocked(if is_explained { system.blockage(run, action)? } else { Blockage::whole(Vec::new()) })
        };
        Ok((step, standing))
    };
    system.actions().iter().enumerate().map(standing).collect()
}

fn blocked_groups<D: TransitionSystem>(system: &D, listed: &[(&D::Step, Standing)]) -> Vec<BlockedGroup> {
    let blocked = listed.iter().enumerate().filter_map(|(position, (_, standing))| match standing {
        Standing::Blocked(blockage) => Some((position, blockage)),
        _ => None,
    });
    let (positions, blockages): (Vec<_>, Vec<_>) = blocked.unzip();
    let groups = groups(&blockages, |member| step_name(system, listed[positions[member]].0));
    let among_all = |members: &[usize]| members.iter().map(|&member| positions[member]).collect();
    groups
        .into_iter()
        .map(|group| BlockedGroup { choices: among_all(&group.actions), reasons: group.reasons })
        .collect()
}

fn choice<D: TransitionSystem>(system: &D, step: &D::Step, standing: Standing) -> Choice {
    let step = system.written(step);
    match standing {
        Standing::Executable => Choice { step, is_executable: true, obstacles: Vec::new() },
        Standing::NeedsCompany(obstacles) | Standing::Blocked(Blockage { obstacles, .. }) => {
            Choice { step, is_executable: false, obstacles }
        }
    }
}
