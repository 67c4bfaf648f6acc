//! Why a condition never holds: what would cause it, what that needs, and so on.

use std::convert::Infallible;

use itertools::Itertools;

use super::Laws;
use super::reach::{Reach, prohibitions_by_state};
use crate::base::Failure;
use crate::debug::{Exploration, Run, minimal};

pub const MOST_LINKS: usize = 16;
/// The statements that are followed for one condition.
const MOST_WAYS: usize = 3;
/// The instances of one statement that are tried against every state.
const MOST_INSTANCES: usize = 200;

pub enum Link<L: Laws> {
    /// No law causes it, and no initial state has it.
    Uncaused(L::Condition),
    /// Only these laws can cause it. Links for some of them follow.
    Causes { condition: L::Condition, laws: Vec<L::Law>, has_default: bool },
    /// `law` would cause the condition, but never does.
    Blocked {
        condition: L::Condition,
        law: L::Law,
        /// Whether no other statement could cause it.
        is_only: bool,
        /// An action of the law that is never done.
        undone: Option<usize>,
        hindrance: Hindrance<L>,
    },
    /// The condition is a default, but every state is given something else.
    DefaultOverridden { condition: L::Condition, default: L::Law, is_only: bool },
    /// `law` gives the `opposite` of a default.
    Overrides { opposite: L::Condition, law: L::Law, always_applies: bool },
    /// `constraint` forbids the condition of a default, given needs that always hold.
    Excluded { condition: L::Condition, constraint: L::Law },
    /// `action` does not give the `opposite` of a default, and so would let it apply, but is never done.
    WouldRestore { opposite: L::Condition, action: usize, lack: Option<Lack<L>> },
}

/// What keeps a law from having its effect.
pub enum Hindrance<L: Laws> {
    /// No law permits this action.
    Unpermitted(usize),
    Lacks(Lack<L>),
    /// The needs of this prohibition of the action always hold.
    Forbidden {
        action: usize,
        prohibition: L::Law,
    },
    /// Each of these needs holds somewhere, but never all. None of them can be dropped.
    NeverTogether {
        law: L::Law,
        needs: Vec<L::Condition>,
    },
    /// Wherever it applies, no step with these actions has a successor, as after `run`.
    NoSuccessor {
        run: Run<L::System>,
        actions: Vec<usize>,
    },
    /// None of those: it applies, or may, and the condition still does not come to hold.
    Ineffective,
}

/// A need that never holds.
pub struct Lack<L: Laws> {
    /// The law that would cause the condition, or a permission of its action.
    pub law: L::Law,
    pub need: L::Condition,
    /// Whether the chain has been at this need already.
    pub is_repeated: bool,
    /// Whether it is also among the conditions that the chain is explaining by it.
    pub is_circular: bool,
    /// Whether another instance of the statement would do without it.
    pub is_of_one_case: bool,
}

/// A law that would give a condition, with one of the permissions of its action.
#[derive(Clone, Copy)]
struct Way<Law> {
    law: Law,
    permission: Option<Law>,
}

impl<Law: Copy> Way<Law> {
    fn laws(&self) -> impl Iterator<Item = Law> {
        self.permission.into_iter().chain([self.law])
    }
}

struct Chain<'a, L: Laws> {
    laws: &'a L,
    reach: Reach<L>,
    exploration: &'a Exploration<L::System>,
    visited: Vec<L::Condition>,
    /// The way from the goal to the condition at hand.
    ancestors: Vec<L::Condition>,
    links: Vec<Link<L>>,
    most_links: usize,
}

/// Nothing unless it is certain that none of the `alternatives` ever holds.
pub fn chain<L: Laws>(
    laws: &L,
    alternatives: &[L::Condition],
    exploration: &Exploration<L::System>,
) -> Result<Vec<Link<L>>, Failure> {
    chain_of_up_to(MOST_LINKS, laws, alternatives, exploration)
}

/// It follows no further condition once it has `most_links`.
pub fn chain_of_up_to<L: Laws>(
    most_links: usize,
    laws: &L,
    alternatives: &[L::Condition],
    exploration: &Exploration<L::System>,
) -> Result<Vec<Link<L>>, Failure> {
    let is_met = |run: Run<_>| alternatives.iter().any(|&goal| laws.truth(goal, &run) != Some(false));
    if exploration.tails().rev().any(is_met) {
        return Ok(Vec::new());
    }
    let reach = Reach::new(laws, alternatives, exploration)?;
    let mut chain =
        Chain { laws, reach, exploration, visited: Vec::new(), ancestors: Vec::new(), links: Vec::new(), most_links };
    if alternatives.iter().all(|&goal| chain.is_never(goal)) {
        alternatives.iter().try_for_each(|&goal| chain.follow(goal, true))?;
    }
    Ok(chain.links)
}

impl<L: Laws> Chain<'_, L> {
    fn is_never(&self, condition: L::Condition) -> bool {
        self.reach.is_never(self.laws, condition)
    }

    fn is_undone(&self, action: usize) -> bool {
        self.exploration.is_complete && !self.exploration.is_done[action]
    }

    /// Adds why `need` never has this truth.
    fn follow(&mut self, need: L::Condition, truth: bool) -> Result<(), Failure> {
        let laws = self.laws;
        let Some(condition) = laws.wanted(need, truth) else {
            let parts = laws
                .parts(need)
                .into_iter()
                .filter(|&part| truth && self.is_never(part) && !self.visited.contains(&part));
            return parts.take(MOST_WAYS).collect_vec().into_iter().try_for_each(|part| self.follow(part, true));
        };
        if self.visited.contains(&condition) || self.links.len() >= self.most_links {
            return Ok(());
        }
        self.visited.push(condition);
        self.ancestors.push(condition);
        self.follow_causes(condition)?;
        self.ancestors.pop();
        Ok(())
    }

    fn follow_causes(&mut self, condition: L::Condition) -> Result<(), Failure> {
        let laws = self.laws;
        let Some(causes) = laws.causes(condition) else { return Ok(()) };
        let default = laws.default(condition);
        let is_only = causes.iter().chain(&default).map(|&law| laws.source(law)).all_equal();
        if let Some(default) = default {
            self.links.push(Link::DefaultOverridden { condition, default, is_only });
            let always_applies = |&constraint: &L::Law| {
                laws.needs(constraint).into_iter().all(|need| need == condition || self.reach.is_always(laws, need))
            };
            let constraint = laws.constraints_on(condition).into_iter().find(always_applies);
            self.links.extend(constraint.map(|constraint| Link::Excluded { condition, constraint }));
            self.follow_overriding_laws(condition)?;
        }
        if causes.is_empty() {
            self.links.extend(default.is_none().then_some(Link::Uncaused(condition)));
            return Ok(());
        }
        let ways = self.most_promising_ways(&causes);
        self.links.push(Link::Causes { condition, laws: causes.clone(), has_default: default.is_some() });
        for way in ways {
            let hindrance = self.hindrance(&way, &causes)?;
            let next = match hindrance {
                Hindrance::Lacks(Lack { need, .. }) => vec![(need, true)],
                Hindrance::Forbidden { prohibition, .. } => {
                    laws.needs(prohibition).into_iter().map(|need| (need, false)).collect()
                }
                _ => Vec::new(),
            };
            let undone = laws.actions(way.law).into_iter().find(|&action| self.is_undone(action));
            self.links.push(Link::Blocked { condition, law: way.law, is_only, undone, hindrance });
            next.into_iter().try_for_each(|(need, truth)| self.follow(need, truth))?;
        }
        Ok(())
    }

    /// The instance that lacks least stands for the rest of its statement. One that leads back to where the chain has
    /// been comes last.
    fn most_promising_ways(&self, causes: &[L::Law]) -> Vec<Way<L::Law>> {
        let laws = self.laws;
        let ways = causes.iter().flat_map(|&law| {
            let action = laws.actions(law).into_iter().min_by_key(|&action| !self.is_undone(action));
            let permissions = action.map(|action| laws.permissions(action)).unwrap_or_default();
            permissions.into_iter().map(Some).pad_using(1, |_| None).map(move |permission| Way { law, permission })
        });
        let rank = |way: &Way<L::Law>| {
            let lacks = self.lacks(way.laws());
            (lacks.iter().any(|lack| lack.is_repeated), lacks.len())
        };
        let ranked = ways.sorted_by_cached_key(rank).collect_vec();
        let sources = ranked.iter().map(|way| laws.source(way.law)).unique().take(MOST_WAYS);
        let best_of = |source| {
            let mut ways = ranked.iter().filter(|way| laws.source(way.law) == source).peekable();
            let first = ways.peek().copied();
            ways.take(MOST_INSTANCES).find(|way| self.may_apply_somewhere(way)).or(first).copied()
        };
        sources.filter_map(best_of).collect()
    }

    /// Whether all the preconditions of a way hold together in some state that is known to be reached.
    fn may_apply_somewhere(&self, way: &Way<L::Law>) -> bool {
        let needs = way.laws().flat_map(|law| self.laws.preconditions(law)).collect_vec();
        let meets_needs = |run| self.may_hold(&needs, run);
        self.lacks(way.laws()).is_empty() && self.reach.runs().is_some_and(|runs| runs.iter().any(meets_needs))
    }

    fn lacks(&self, laws: impl Iterator<Item = L::Law>) -> Vec<Lack<L>> {
        let needs = laws.flat_map(|law| self.laws.needs(law).into_iter().map(move |need| (law, need)));
        let lack = |(law, need)| {
            let is_among =
                |conditions: &[_]| self.laws.wanted(need, true).is_some_and(|wanted| conditions.contains(&wanted));
            let [is_repeated, is_circular] = [&self.visited, &self.ancestors].map(|conditions| is_among(conditions));
            Lack { law, need, is_repeated, is_circular, is_of_one_case: false }
        };
        needs.filter(|&(_, need)| self.is_never(need)).map(lack).collect()
    }

    /// `causes` are all the laws for the same condition.
    fn hindrance(&self, way: &Way<L::Law>, causes: &[L::Law]) -> Result<Hindrance<L>, Failure> {
        let laws = self.laws;
        let actions = way.laws().flat_map(|law| laws.actions(law)).unique().collect_vec();
        if let Some(&action) = actions.iter().find(|&&action| laws.permissions(action).is_empty()) {
            return Ok(Hindrance::Unpermitted(action));
        }
        if let Some(lack) = self.lacks(way.laws()).into_iter().min_by_key(|lack| lack.is_repeated) {
            let permissions = actions.iter().flat_map(|&action| laws.permissions(action));
            let mut cases = permissions.chain(causes.iter().copied());
            let is_of_one_case =
                cases.any(|case| laws.source(case) == laws.source(lack.law) && !laws.needs(case).contains(&lack.need));
            return Ok(Hindrance::Lacks(Lack { is_of_one_case, ..lack }));
        }
        if let Some(forbidden) = actions.iter().find_map(|&action| self.standing_prohibition(action)) {
            return Ok(forbidden);
        }

        let Some(runs) = self.reach.runs() else { return Ok(Hindrance::Ineffective) };
        let needs = way.laws().flat_map(|law| laws.preconditions(law)).collect_vec();
        let meeting = runs.iter().filter(|run| self.may_hold(&needs, run)).collect_vec();
        if meeting.is_empty() {
            let Ok(needs) =
                minimal(needs, |some| Ok::<_, Infallible>(!runs.iter().any(|run| self.may_hold(some, run))));
            let states_a_need = |&law: &L::Law| laws.preconditions(law).iter().any(|need| needs.contains(need));
            return Ok(Hindrance::NeverTogether { law: way.laws().find(states_a_need).unwrap_or(way.law), needs });
        }
        // An action that is never done is in the way whatever is done beside it.
        let actions =
            actions.iter().find(|&&action| self.is_undone(action)).map_or(actions.clone(), |&action| vec![action]);
        if self.can_do_somewhere(meeting.iter().copied(), &actions)? {
            return Ok(Hindrance::Ineffective);
        }
        let prohibitions = actions.iter().flat_map(|&action| laws.prohibitions(action)).map(|law| laws.needs(law));
        let prohibitions = prohibitions.collect_vec();
        let holding = |run: &&Run<_>| prohibitions.iter().filter(|needs| self.may_hold(needs, run)).count();
        let nearest = meeting.into_iter().min_by_key(holding);
        Ok(nearest.map_or(Hindrance::Ineffective, |run| Hindrance::NoSuccessor { run: run.clone(), actions }))
    }

    /// A prohibition of `action` alone that applies in every state.
    fn standing_prohibition(&self, action: usize) -> Option<Hindrance<L>> {
        let laws = self.laws;
        let always_applies = |&law: &L::Law| laws.needs(law).iter().all(|&need| self.reach.is_always(laws, need));
        let prohibition = prohibitions_by_state(laws, action).find(always_applies)?;
        Some(Hindrance::Forbidden { action, prohibition })
    }

    fn may_hold(&self, needs: &[L::Condition], run: &Run<L::System>) -> bool {
        needs.iter().all(|&need| self.laws.truth(need, run) != Some(false))
    }

    fn can_do_somewhere<'r>(
        &self,
        runs: impl Iterator<Item = &'r Run<L::System>>,
        actions: &[usize],
    ) -> Result<bool, Failure>
    where
        L::System: 'r,
    {
        if actions.iter().any(|&action| self.is_undone(action)) {
            return Ok(false);
        }
        for run in runs {
            if actions.is_empty() || self.laws.can_do(run, actions)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds the laws that give the opposite of the default `condition`, and why they cannot be escaped.
    fn follow_overriding_laws(&mut self, condition: L::Condition) -> Result<(), Failure> {
        let laws = self.laws;
        let (Some(opposite), Some(runs)) = (laws.wanted(condition, false), self.reach.runs()) else { return Ok(()) };
        let causes = laws.causes(opposite).unwrap_or_default();
        let mut overriding: Vec<L::Law> = Vec::new();
        for &law in causes.iter().take(MOST_INSTANCES) {
            let needs = laws.needs(law);
            let is_wanted = !laws.is_defeasible(law)
                && !needs.contains(&opposite)
                && overriding.len() < MOST_WAYS
                && overriding.iter().all(|&kept| laws.source(kept) != laws.source(law));
            if is_wanted
                && self.can_do_somewhere(runs.iter().filter(|run| self.may_hold(&needs, run)), &laws.actions(law))?
            {
                overriding.push(law);
            }
        }
        for &law in &overriding {
            let needs = laws.needs(law);
            let always_applies = needs.iter().all(|&need| self.reach.is_always(laws, need));
            self.links.push(Link::Overrides { opposite, law, always_applies });
            if let Some(&need) = needs.first().filter(|_| always_applies) {
                self.follow(need, false)?;
            }
        }

        // If only actions override the default, any other action would let it apply.
        if overriding.iter().any(|&law| laws.actions(law).is_empty()) {
            return Ok(());
        }
        let overriders = causes.iter().flat_map(|&law| laws.actions(law)).collect_vec();
        let mut actions = 0..self.exploration.is_done.len();
        let Some(action) = actions.find(|&action| self.is_undone(action) && !overriders.contains(&action)) else {
            return Ok(());
        };
        let lack = self.lacks(laws.permissions(action).into_iter().take(1)).into_iter().next();
        let need = lack.as_ref().map(|lack| lack.need);
        self.links.push(Link::WouldRestore { opposite, action, lack });
        need.map_or(Ok(()), |need| self.follow(need, true))
    }
}
