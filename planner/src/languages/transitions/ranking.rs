//! When one plan beats another: Definitions 1 and 3 of Son and Pontelli, with final states first.

use std::collections::BTreeSet;

use actlang_lang::StatementId;
use actlang_lang::theory::{
    ActionId, Dialect, DynamicLaw, Formula, Literal, Preference, Preferences, Stated, Theory, Trajectory,
};
use itertools::Itertools;

/// A preference that is stated or follows by transitivity, with all the conditions on the way.
struct Link<T> {
    better: T,
    worse: T,
    conditions: BTreeSet<Literal>,
    sources: Vec<StatementId>,
}

pub struct Ranking {
    actions: Vec<Link<ActionId>>,
    finals: Vec<Link<Formula<Literal>>>,
}

/// How a wanted plan must stand to a known one.
#[derive(Clone, Copy)]
pub enum Standing {
    Beats,
    IsNotBeatenBy,
}

fn closure<T: Clone + Eq>(stated: &[Preference<T>]) -> Vec<Link<T>> {
    let link = |one: &Preference<T>| Link {
        better: one.better.clone(),
        worse: one.worse.clone(),
        conditions: one.conditions.iter().copied().collect(),
        sources: vec![one.source],
    };
    let (mut links, mut done) = (stated.iter().map(link).collect_vec(), 0);
    while done < links.len() {
        for next in stated {
            let first = &links[done];
            if next.better != first.worse || next.worse == first.better {
                continue;
            }
            let conditions: BTreeSet<_> = first.conditions.iter().chain(&next.conditions).copied().collect();
            let is_implied = |known: &Link<T>| {
                known.better == first.better && known.worse == next.worse && known.conditions.is_subset(&conditions)
            };
            if !links.iter().any(is_implied)
                && conditions.iter().all(|literal| !conditions.contains(&literal.complement()))
            {
                let sources = [&first.sources[..], &[next.source]].concat();
                links.push(Link { better: first.better.clone(), worse: next.worse.clone(), conditions, sources });
            }
        }
        done += 1;
    }
    links
}

impl<T> Link<T> {
    fn applies(&self, plan: &Trajectory, state: usize) -> bool {
        self.conditions.iter().all(|&condition| plan.literal_holds(state, condition))
    }
}

fn ends_in(plan: &Trajectory, formula: &Formula<Literal>) -> bool {
    formula.satisfied(&|&literal| plan.literal_holds(plan.actions.len(), literal))
}

impl Ranking {
    pub fn new(preferences: &Preferences) -> Self {
        Self { actions: closure(&preferences.actions), finals: closure(&preferences.finals) }
    }

    /// The preferences by which `plan` beats `other`, and in words how.
    pub fn victory(&self, theory: &Theory, plan: &Trajectory, other: &Trajectory) -> Option<(&[StatementId], String)> {
        let ends_better = |plan: &Trajectory, other| {
            self.finals.iter().find(|link| {
                link.applies(plan, plan.actions.len()) && ends_in(plan, &link.better) && ends_in(other, &link.worse)
            })
        };
        match (ends_better(plan, other), ends_better(other, plan)) {
            (Some(link), None) => {
                let [better, worse] = [&link.better, &link.worse].map(|formula| theory.formula_text(formula));
                return Some((
                    &link.sources,
                    format!("it ends with `{worse}`, where another plan ends with `{better}`"),
                ));
            }
            (None, Some(_)) => return None,
            _ => {}
        }
        let acts_better = |plan: &Trajectory, other: &Trajectory, step: usize| {
            self.actions.iter().find(|link| {
                (link.better, link.worse) == (plan.actions[step], other.actions[step]) && link.applies(plan, step)
            })
        };
        let mut steps = 0..plan.actions.len().min(other.actions.len());
        let step = steps.find(|&step| acts_better(plan, other, step).or(acts_better(other, plan, step)).is_some())?;
        let link = acts_better(plan, other, step)?;
        let [better, worse] = [link.better, link.worse].map(|action| theory.action_name(action));
        Some((&link.sources, format!("its step {} is `{worse}`, where another plan has `{better}`", step + 1)))
    }

    /// `theory`, with a goal that also asks for this standing to each of the `rivals`.
    pub fn against(&self, theory: &Theory, standing: Standing, rivals: &[Trajectory]) -> Theory {
        let (mut derived, source) = (theory.clone(), StatementId(0));
        let mut flag = |initially: bool| Literal::new(derived.add_fluent(1, initially.into(), source), true);
        let longest =
            rivals.iter().map(|rival| rival.actions.len()).max().filter(|_| !self.actions.is_empty()).unwrap_or(0);
        let turns = (0..longest).map(|step| flag(step == 0)).collect_vec();
        let outcomes = rivals.iter().map(|_| (flag(false), flag(false))).collect_vec();
        let Dialect::Boolean(boolean) = &mut derived.dialect else { return derived };
        let mut causes = |action, effect, conditions: Vec<Literal>| {
            boolean.laws.dynamic.push(DynamicLaw { action, effect, conditions: conditions.into(), source })
        };
        for (action, (step, &turn)) in theory.action_ids().cartesian_product(turns.iter().enumerate()) {
            causes(action, turn.complement(), vec![turn]);
            turns.get(step + 1).into_iter().for_each(|&next| causes(action, next, vec![turn]));
        }
        for (rival, &(won, lost)) in rivals.iter().zip(&outcomes) {
            for ((step, (&theirs, &turn)), link) in
                rival.actions.iter().zip(&turns).enumerate().cartesian_product(&self.actions)
            {
                if link.worse == theirs {
                    causes(
                        link.better,
                        won,
                        [turn, lost.complement()].into_iter().chain(link.conditions.iter().copied()).collect(),
                    );
                } else if link.better == theirs && link.applies(rival, step) {
                    causes(link.worse, lost, vec![turn, won.complement()]);
                }
            }
        }
        for (rival, &(won, lost)) in rivals.iter().zip(&outcomes) {
            let ends_better = self.finals.iter().filter(|link| ends_in(rival, &link.worse));
            let up = ends_better.map(|link| {
                Formula::All(link.conditions.iter().copied().map(Formula::Atom).chain([link.better.clone()]).collect())
            });
            let down = self
                .finals
                .iter()
                .filter(|link| link.applies(rival, rival.actions.len()) && ends_in(rival, &link.better));
            let (up, down) = (Formula::Any(up.collect()), Formula::Any(down.map(|link| link.worse.clone()).collect()));
            let beats = |up: &Formula<_>, down: &Formula<_>, by_actions| {
                let only =
                    |one: &Formula<_>, other: &Formula<_>| Formula::All(vec![one.clone(), other.clone().negated()]);
                Formula::Any(vec![only(up, down), only(&Formula::Atom(by_actions), &only(down, up))])
            };
            let what = match standing {
                Standing::Beats => beats(&up, &down, won),
                Standing::IsNotBeatenBy => beats(&down, &up, lost).negated(),
            };
            boolean.goals.push(Stated { what, source });
        }
        derived
    }
}
