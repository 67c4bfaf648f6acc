//! When one plan beats another: Definitions 1 and 3 of Son and Pontelli, with final states first.

use std::collections::BTreeSet;

use actlang_lang::StatementId;
use actlang_lang::theories::transitions::{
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

/// Why one plan beats another.
pub struct Dominance<'a> {
    /// The preferences that decide it.
    pub sources: &'a [StatementId],
    /// What the beaten plan does worse.
    pub wording: String,
}

/// The fluents that record which of two plans is the first to do a better action: the wanted plan, or a known one.
struct Lead {
    of_wanted: Literal,
    of_known: Literal,
}

/// Derived laws and fluents have no statement, and no user sees them.
const NO_SOURCE: StatementId = StatementId(0);

fn transitive_closure<T: Clone + Eq>(stated: &[Preference<T>]) -> Vec<Link<T>> {
    let link = |preference: &Preference<T>| Link {
        better: preference.better.clone(),
        worse: preference.worse.clone(),
        conditions: preference.conditions.iter().copied().collect(),
        sources: vec![preference.source],
    };
    let mut links = stated.iter().map(link).collect_vec();
    let mut done = 0;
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
        Self { actions: transitive_closure(&preferences.actions), finals: transitive_closure(&preferences.finals) }
    }

    /// Gives nothing unless `plan` beats `beaten`.
    pub fn dominance(&self, theory: &Theory, plan: &Trajectory, beaten: &Trajectory) -> Option<Dominance<'_>> {
        match (self.ends_better(plan, beaten), self.ends_better(beaten, plan)) {
            (Some(link), None) => {
                let [better, worse] = [&link.better, &link.worse].map(|formula| theory.formula_text(formula));
                let wording = format!("it ends with `{worse}`, where another plan ends with `{better}`");
                return Some(Dominance { sources: &link.sources, wording });
            }
            (None, Some(_)) => return None,
            _ => {}
        }
        let decides =
            |&step: &usize| self.acts_better(plan, beaten, step).or(self.acts_better(beaten, plan, step)).is_some();
        let step = (0..plan.actions.len().min(beaten.actions.len())).find(decides)?;
        let link = self.acts_better(plan, beaten, step)?;
        let [better, worse] = [link.better, link.worse].map(|action| theory.action_name(action));
        let wording = format!("its step {} is `{worse}`, where another plan has `{better}`", step + 1);
        Some(Dominance { sources: &link.sources, wording })
    }

    fn ends_better(&self, plan: &Trajectory, than: &Trajectory) -> Option<&Link<Formula<Literal>>> {
        self.finals.iter().find(|link| {
            link.applies(plan, plan.actions.len()) && ends_in(plan, &link.better) && ends_in(than, &link.worse)
        })
    }

    fn acts_better(&self, plan: &Trajectory, than: &Trajectory, step: usize) -> Option<&Link<ActionId>> {
        self.actions.iter().find(|link| {
            link.better == plan.actions[step] && link.worse == than.actions[step] && link.applies(plan, step)
        })
    }

    /// `theory`, with a goal that also asks for this standing to each of the `known` plans.
    pub fn against(&self, theory: &Theory, standing: Standing, known: &[Trajectory]) -> Theory {
        let mut derived = theory.clone();
        let mut flag = |initially: bool| Literal::new(derived.add_fluent(1, initially.into(), NO_SOURCE), true);
        let longest = known.iter().map(|plan| plan.actions.len()).max().unwrap_or(0);
        // One fluent for each step at which actions are compared, which holds just before that step.
        let clock = (0..if self.actions.is_empty() { 0 } else { longest }).map(|step| flag(step == 0)).collect_vec();
        let leads = known.iter().map(|_| Lead { of_wanted: flag(false), of_known: flag(false) }).collect_vec();
        let Dialect::Boolean(boolean) = &mut derived.dialect else { return derived };
        for (action, (step, &now)) in theory.action_ids().cartesian_product(clock.iter().enumerate()) {
            boolean.laws.dynamic.push(causes(action, now.complement(), vec![now]));
            boolean.laws.dynamic.extend(clock.get(step + 1).map(|&next| causes(action, next, vec![now])));
        }
        for (plan, lead) in known.iter().zip(&leads) {
            boolean.laws.dynamic.extend(self.laws_of_lead(plan, lead, &clock));
            boolean.goals.push(Stated { what: self.goal_of_standing(standing, plan, lead), source: NO_SOURCE });
        }
        derived
    }

    /// The laws that give the lead to one plan at a step where its action is better, unless the other has it already.
    fn laws_of_lead(&self, known: &Trajectory, lead: &Lead, clock: &[Literal]) -> Vec<DynamicLaw<Literal>> {
        let mut laws = Vec::new();
        for (step, (&known_action, &now)) in known.actions.iter().zip(clock).enumerate() {
            for link in &self.actions {
                if link.worse == known_action {
                    let conditions =
                        [now, lead.of_known.complement()].into_iter().chain(link.conditions.iter().copied());
                    laws.push(causes(link.better, lead.of_wanted, conditions.collect()));
                } else if link.better == known_action && link.applies(known, step) {
                    laws.push(causes(link.worse, lead.of_known, vec![now, lead.of_wanted.complement()]));
                }
            }
        }
        laws
    }

    /// [`Self::dominance`] as a formula about the last state of the wanted plan.
    fn goal_of_standing(&self, standing: Standing, known: &Trajectory, lead: &Lead) -> Formula<Literal> {
        let improvements = self.finals.iter().filter(|link| ends_in(known, &link.worse)).map(|link| {
            Formula::All(link.conditions.iter().copied().map(Formula::Atom).chain([link.better.clone()]).collect())
        });
        let wanted_ends_better = Formula::Any(improvements.collect());
        let met_by_known =
            self.finals.iter().filter(|link| link.applies(known, known.actions.len()) && ends_in(known, &link.better));
        let known_ends_better = Formula::Any(met_by_known.map(|link| link.worse.clone()).collect());
        match standing {
            Standing::Beats => beats(&wanted_ends_better, &known_ends_better, lead.of_wanted),
            Standing::IsNotBeatenBy => beats(&known_ends_better, &wanted_ends_better, lead.of_known).negated(),
        }
    }
}

fn causes(action: ActionId, effect: Literal, conditions: Vec<Literal>) -> DynamicLaw<Literal> {
    DynamicLaw { action, effect, conditions: conditions.into(), source: NO_SOURCE }
}

/// A plan beats another if it alone ends better, or if it has the lead and the other does not alone end better.
fn beats(ends_better: &Formula<Literal>, ends_worse: &Formula<Literal>, has_lead: Literal) -> Formula<Literal> {
    let and_not = |holds: &Formula<_>, fails: &Formula<_>| Formula::All(vec![holds.clone(), fails.clone().negated()]);
    let by_actions = and_not(&Formula::Atom(has_lead), &and_not(ends_worse, ends_better));
    Formula::Any(vec![and_not(ends_better, ends_worse), by_actions])
}
