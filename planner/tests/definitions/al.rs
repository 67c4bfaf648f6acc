//! AL, by the answer sets of the textbook's program for one transition.

use std::collections::BTreeSet;

use actlang_lang::theories::transitions::Trajectory;
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::b::{Literal, literals};
use crate::{ACTIONS, Definition, LONGEST, agree, config, defaults};

/// The first fluents are inertial, and the rest defined.
const INERTIAL: usize = 3;
const FLUENTS: usize = 5;

#[derive(Clone, Debug)]
pub struct Theory {
    causes: Vec<(usize, Literal, Vec<Literal>)>,
    statics: Vec<(Literal, Vec<Literal>)>,
    /// Each forbids a set of actions.
    impossible: Vec<(Vec<usize>, Vec<Literal>)>,
    initially: Vec<Literal>,
    goals: Vec<Literal>,
}

/// `head :- positive, not negative`, over the literals of one state.
struct Rule {
    head: Literal,
    positive: Vec<Literal>,
    negative: Option<Literal>,
}

fn literal() -> impl Strategy<Value = Literal> {
    (0..FLUENTS, any::<bool>())
}

fn inertial() -> impl Strategy<Value = Literal> {
    (0..INERTIAL, any::<bool>())
}

fn defined() -> impl Strategy<Value = Literal> {
    (INERTIAL..FLUENTS, Just(true))
}

fn complement((fluent, value): Literal) -> Literal {
    (fluent, !value)
}

/// Laws at random, a definition, a cycle, or two laws that compete.
fn static_laws() -> impl Strategy<Value = Vec<(Literal, Vec<Literal>)>> {
    let head = || prop_oneof![inertial(), defined()];
    let group = prop_oneof![
        (head(), vec(literal(), 1..4)).prop_map(|law| vec![law]),
        (defined(), vec(inertial(), 1..3)).prop_map(|law| vec![law]),
        (head(), head()).prop_map(|(p, q)| vec![(p, vec![q]), (q, vec![p])]),
        (literal(), head(), head())
            .prop_map(|(c, p, q)| vec![(p, vec![c, complement(q)]), (q, vec![c, complement(p)])]),
    ];
    vec(group, 1..5).prop_map(|groups| groups.concat())
}

fn actions() -> impl Strategy<Value = Vec<usize>> {
    prop_oneof![4 => vec(0..ACTIONS, 1), 1 => vec(0..ACTIONS, 2)]
}

prop_compose! {
    pub fn theory()(
        causes in vec((0..ACTIONS, inertial(), vec(literal(), 0..2)), 2..6),
        statics in static_laws(),
        impossible in vec((actions(), prop_oneof![9 => vec(literal(), 1..3), 1 => Just(Vec::new())]), 1..4),
        initially in vec(literal(), 0..3),
        goals in vec(literal(), 0..3),
    ) -> Theory {
        Theory { causes, statics, impossible, initially, goals }
    }
}

fn write(&(fluent, value): &Literal) -> String {
    format!("{}f{fluent}", if value { "" } else { "-" })
}

fn all(literals: &[Literal]) -> String {
    literals.iter().map(write).pad_using(1, |_| "true".into()).join(", ")
}

/// Whether `set` is the least model of the reduct of the `rules` by it.
fn is_answer_set(rules: &[Rule], set: &BTreeSet<Literal>) -> bool {
    let reduct = rules.iter().filter(|rule| rule.negative.is_none_or(|literal| !set.contains(&literal))).collect_vec();
    let mut least = BTreeSet::new();
    while let Some(rule) =
        reduct.iter().find(|rule| !least.contains(&rule.head) && rule.positive.iter().all(|atom| least.contains(atom)))
    {
        least.insert(rule.head);
    }
    least == *set
}

impl Definition for Theory {
    fn text(&self) -> String {
        let fluents = |range: std::ops::Range<usize>| range.map(|fluent| format!("f{fluent}")).join(", ");
        let actions = |actions: &[usize]| actions.iter().map(|action| format!("a{action}")).join(", ");
        let statements = itertools::chain!(
            [format!("fluent {}", fluents(0..INERTIAL)), format!("defined {}", fluents(INERTIAL..FLUENTS))],
            [format!("action {}", actions(&(0..ACTIONS).collect_vec()))],
            self.causes.iter().map(|(action, effect, conditions)| format!(
                "a{action} causes {} if {}",
                write(effect),
                all(conditions)
            )),
            self.statics.iter().map(|(head, conditions)| format!("{} if {}", write(head), all(conditions))),
            self.impossible.iter().map(|(set, conditions)| format!(
                "impossible {} if {}",
                actions(set),
                all(conditions)
            )),
            self.initially.iter().map(|fact| format!("initially {}", write(fact))),
            [format!("goal {}", all(&self.goals))],
        );
        statements.map(|statement| statement + ".\n").collect()
    }

    fn all_states(&self) -> Vec<Vec<i64>> {
        (0..FLUENTS).map(|_| 0..2).multi_cartesian_product().collect()
    }

    fn allows_last(&self, Trajectory { states, actions }: &Trajectory) -> bool {
        let new = literals(&states[actions.len()]);
        let old = literals(&states[actions.len().saturating_sub(1)]);
        let hold = |conditions: &[Literal]| conditions.iter().all(|condition| old.contains(condition));
        let fact = |head| Rule { head, positive: Vec::new(), negative: None };
        let unless_denied = |head| Rule { negative: Some(complement(head)), ..fact(head) };
        let inertial = old.iter().copied().filter(|&(fluent, _)| fluent < INERTIAL);

        let statics =
            self.statics.iter().map(|(head, conditions)| Rule { positive: conditions.clone(), ..fact(*head) });
        let closed_world = (INERTIAL..FLUENTS).map(|fluent| unless_denied((fluent, false)));
        let mut rules = statics.chain(closed_world).collect_vec();
        let is_allowed = match actions.last().map(|action| action.index()) {
            None => {
                rules.extend(inertial.map(fact));
                hold(&self.initially)
            }
            Some(done) => {
                let effects = self.causes.iter().filter(|(action, _, conditions)| *action == done && hold(conditions));
                rules.extend(effects.map(|&(_, effect, _)| fact(effect)).chain(inertial.map(unless_denied)));
                let forbids = |(set, conditions): &(Vec<usize>, Vec<Literal>)| {
                    set.iter().all(|&action| action == done) && hold(conditions)
                };
                !self.impossible.iter().any(forbids)
            }
        };
        is_allowed && is_answer_set(&rules, &new)
    }

    fn reaches_goal(&self, trajectory: &Trajectory) -> bool {
        self.goals.iter().all(|goal| literals(trajectory.states.last().unwrap()).contains(goal))
    }
}

proptest! {
    #![proptest_config(config(80))]

    #[test]
    fn its_causal_laws_have_the_same_trajectories(theory in theory()) {
        crate::lowering::agrees(&theory)?;
    }

    #[test]
    fn engines_give_exactly_the_trajectories_of_the_definition(theory in theory()) {
        agree(&theory)?;
    }

    #[test]
    fn verdicts_are_those_of_all_trajectories(
        theory in theory(),
        actions in vec(0..ACTIONS as u32, 0..=LONGEST),
        one in literal(),
        other in literal(),
    ) {
        defaults::query_agrees(&theory, &actions, one, other)?;
    }
}
