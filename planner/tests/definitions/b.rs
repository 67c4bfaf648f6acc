//! B, by equation (2) of the paper.

use std::collections::BTreeSet;

use actlang_lang::theories::transitions::Trajectory;
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{ACTIONS, Definition, agree, config, declare_actions};

pub const FLUENTS: usize = 4;

pub type Literal = (usize, bool);

#[derive(Clone, Debug)]
pub struct Theory {
    non_inertial: Vec<usize>,
    /// If there are any, it is written in keyword laws.
    pub defaults: Vec<Literal>,
    causes: Vec<(usize, Literal, Vec<Literal>)>,
    caused: Vec<(Vec<Literal>, Literal)>,
    executable: Vec<(usize, Vec<Literal>)>,
    initially: Vec<Literal>,
    pub goals: Vec<Literal>,
}

pub fn literal() -> impl Strategy<Value = Literal> {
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
    pub fn theory()(
        non_inertial in vec(0..FLUENTS, 0..2),
        causes in vec((0..ACTIONS, literal(), vec(literal(), 0..2)), 1..6),
        caused in static_laws(),
        executable in vec((0..ACTIONS, vec(literal(), 0..2)), 2..5),
        initially in vec(literal(), 0..3),
        goals in vec(literal(), 0..3),
    ) -> Theory {
        Theory { non_inertial, defaults: Vec::new(), causes, caused, executable, initially, goals }
    }
}

pub fn write((fluent, value): &Literal) -> String {
    if *value { format!("f{fluent}") } else { format!("neg(f{fluent})") }
}

pub fn list(literals: &[Literal]) -> String {
    format!("[{}]", literals.iter().map(write).join(", "))
}

pub fn literals(state: &[i64]) -> BTreeSet<Literal> {
    state.iter().map(|&value| value == 1).enumerate().collect()
}

/// One with so many actions, whose goal is some steps away. Its text declares only the first [`ACTIONS`].
pub fn with_distant_goal(actions: usize) -> impl Strategy<Value = Theory> {
    let mostly_true = || (0..FLUENTS, prop::bool::weighted(0.75));
    let causes = vec((0..actions, mostly_true(), vec(literal(), 0..2)), 2 * actions..3 * actions);
    let caused = vec((vec(literal(), 2), literal()), 0..2);
    (causes, caused, vec(vec(literal(), 0..2), actions)).prop_map(|(causes, caused, conditions)| Theory {
        non_inertial: Vec::new(),
        defaults: Vec::new(),
        causes,
        caused,
        executable: conditions.into_iter().enumerate().collect(),
        initially: (1..FLUENTS).map(|fluent| (fluent, false)).collect(),
        goals: (1..FLUENTS).map(|fluent| (fluent, true)).collect(),
    })
}

impl Theory {
    /// Drops the laws that a fluent with a default may not have.
    pub fn with_default(mut self, default: Literal) -> Self {
        self.caused.retain(|(_, head)| head.0 != default.0);
        self.non_inertial.retain(|&fluent| fluent != default.0);
        Self { defaults: vec![default], ..self }
    }

    fn keyword_laws(&self) -> Vec<String> {
        let all = |literals: &[Literal]| {
            literals.iter().map(write).pad_using(1, |_| "true".into()).join(", ").replace("neg(", "-(")
        };
        itertools::chain!(
            self.defaults.iter().map(|default| format!("{} by_default", write(default))),
            self.causes.iter().map(|(action, effect, conditions)| format!(
                "a{action} causes {} if {}",
                write(effect),
                all(conditions)
            )),
            self.caused.iter().map(|(conditions, head)| format!("{} if {}", write(head), all(conditions))),
            self.executable.iter().map(|(action, conditions)| format!("a{action} executable_if {}", all(conditions))),
            self.initially.iter().map(|fact| format!("initially {}", write(fact))),
            [format!("goal {}", all(&self.goals))],
        )
        .collect()
    }

    fn closure(&self, mut set: BTreeSet<Literal>) -> BTreeSet<Literal> {
        while let Some((_, head)) = self.caused.iter().find(|(conditions, head)| {
            !set.contains(head) && conditions.iter().all(|condition| set.contains(condition))
        }) {
            set.insert(*head);
        }
        set
    }
}

impl Definition for Theory {
    fn text(&self) -> String {
        let declarations = itertools::chain!(
            (0..FLUENTS).map(|fluent| format!("fluent(f{fluent})")),
            self.non_inertial.iter().map(|fluent| format!("non_inertial(f{fluent})")),
        );
        let laws = itertools::chain!(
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
        let laws = if self.defaults.is_empty() { laws.collect() } else { self.keyword_laws() };
        declare_actions() + &declarations.chain(laws).map(|statement| statement + ".\n").join("")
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
            Some(action)
                if !self
                    .executable
                    .iter()
                    .any(|(its_action, conditions)| *its_action == action && hold(conditions)) =>
            {
                return false;
            }
            Some(action) => self
                .causes
                .iter()
                .filter(|(its_action, _, conditions)| *its_action == action && hold(conditions))
                .map(|law| law.1)
                .collect(),
        };
        let persists = |&&(fluent, value): &&Literal| match self.defaults.iter().find(|default| default.0 == fluent) {
            Some(default) => default.1 == value,
            None if self.non_inertial.contains(&fluent) => !value,
            None => old.contains(&(fluent, value)),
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
    fn its_causal_laws_have_the_same_trajectories(theory in theory()) {
        crate::lowering::agrees(&theory)?;
    }

    #[test]
    fn engines_give_exactly_the_trajectories_of_the_definition(theory in theory()) {
        agree(&theory)?;
    }
}
