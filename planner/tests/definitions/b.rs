//! B, by equation (2) of the paper.

use std::collections::BTreeSet;

use actlang_lang::theory::Trajectory;
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{ACTIONS, Definition, agree, config, declare_actions};

const FLUENTS: usize = 4;

type Literal = (usize, bool);

#[derive(Clone, Debug)]
struct Theory {
    non_inertial: Vec<usize>,
    causes: Vec<(usize, Literal, Vec<Literal>)>,
    caused: Vec<(Vec<Literal>, Literal)>,
    executable: Vec<(usize, Vec<Literal>)>,
    initially: Vec<Literal>,
    goals: Vec<Literal>,
}

fn literal() -> impl Strategy<Value = Literal> {
    (0..FLUENTS, any::<bool>())
}

/// Laws at random, a cycle, or two laws that compete.
fn static_laws() -> impl Strategy<Value = Vec<(Vec<Literal>, Literal)>> {
    let complement = |(fluent, value): Literal| (fluent, !value);
    let group = prop_oneof![
        (vec(literal(), 0..4), literal()).prop_map(|law| vec![law]),
        (literal(), literal()).prop_map(|(p, q)| vec![(vec![p], q), (vec![q], p)]),
        (literal(), literal(), literal())
            .prop_map(move |(c, p, q)| vec![(vec![c, complement(p)], q), (vec![c, complement(q)], p)]),
    ];
    vec(group, 0..4).prop_map(|groups| groups.concat())
}

prop_compose! {
    fn theory()(
        non_inertial in vec(0..FLUENTS, 0..2),
        causes in vec((0..ACTIONS, literal(), vec(literal(), 0..2)), 1..6),
        caused in static_laws(),
        executable in vec((0..ACTIONS, vec(literal(), 0..2)), 2..5),
        initially in vec(literal(), 0..3),
        goals in vec(literal(), 0..3),
    ) -> Theory {
        Theory { non_inertial, causes, caused, executable, initially, goals }
    }
}

fn write((fluent, value): &Literal) -> String {
    if *value { format!("f{fluent}") } else { format!("neg(f{fluent})") }
}

fn list(literals: &[Literal]) -> String {
    format!("[{}]", literals.iter().map(write).join(", "))
}

fn literals(state: &[i64]) -> BTreeSet<Literal> {
    state.iter().map(|&value| value == 1).enumerate().collect()
}

impl Theory {
    fn closure(&self, mut set: BTreeSet<Literal>) -> BTreeSet<Literal> {
        while let Some((_, head)) = self
            .caused
            .iter()
            .find(|(conditions, head)| !set.contains(head) && conditions.iter().all(|one| set.contains(one)))
        {
            set.insert(*head);
        }
        set
    }
}

impl Definition for Theory {
    fn text(&self) -> String {
        let statements = itertools::chain!(
            (0..FLUENTS).map(|fluent| format!("fluent(f{fluent})")),
            self.non_inertial.iter().map(|fluent| format!("non_inertial(f{fluent})")),
            self.causes.iter().map(|(action, effect, conditions)| format!(
                "causes(a{action}, {}, {})",
                write(effect),
                list(conditions)
            )),
            self.caused.iter().map(|(conditions, head)| format!("caused({}, {})", list(conditions), write(head))),
            self.executable.iter().map(|(action, conditions)| format!("executable(a{action}, {})", list(conditions))),
            self.initially.iter().map(|fact| format!("initially({})", write(fact))),
            self.goals.iter().map(|goal| format!("goal({})", write(goal))),
        );
        declare_actions() + &statements.map(|statement| statement + ".\n").join("")
    }

    fn all_states(&self) -> Vec<Vec<i64>> {
        (0..FLUENTS).map(|_| 0..2).multi_cartesian_product().collect()
    }

    fn allows_last(&self, Trajectory { states, actions }: &Trajectory) -> bool {
        let new = literals(&states[actions.len()]);
        let old = literals(&states[actions.len().saturating_sub(1)]);
        let hold = |conditions: &[Literal]| conditions.iter().all(|condition| old.contains(condition));
        let direct = match actions.last().map(|action| action.index()) {
            None => self.initially.clone(),
            Some(action) if !self.executable.iter().any(|(own, conditions)| *own == action && hold(conditions)) => {
                return false;
            }
            Some(action) => self
                .causes
                .iter()
                .filter(|(own, _, conditions)| *own == action && hold(conditions))
                .map(|law| law.1)
                .collect(),
        };
        let persists = |literal: &&Literal| {
            if self.non_inertial.contains(&literal.0) { !literal.1 } else { old.contains(literal) }
        };
        new == self.closure(new.iter().filter(persists).copied().chain(direct).collect())
    }

    fn reaches_goal(&self, trajectory: &Trajectory) -> bool {
        self.goals.iter().all(|goal| literals(trajectory.states.last().unwrap()).contains(goal))
    }
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn engines_give_exactly_the_trajectories_of_the_definition(theory in theory()) {
        agree(&theory)?;
    }
}
