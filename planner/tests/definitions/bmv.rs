//! B^MV, with negative values, partial expressions, past references, timed constraints and costs.

use actlang_lang::theories::transitions::Trajectory;
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{ACTIONS, Definition, agree, config, declare_actions};

const DECLARATIONS: &str = "fluent(f0, -1, 1).\nfluent(f1, {-3, 0, 2}).\n";
const DOMAINS: [[i64; 3]; 2] = [[-1, 0, 1], [-3, 0, 2]];

#[derive(Clone, Debug)]
enum Expression {
    Number(i64),
    /// With how far back it is, or in a time constraint, the number of its state.
    Fluent(usize, usize),
    Operation(&'static str, Box<Self>, Box<Self>),
    Abs(Box<Self>),
    Rei(Box<Constraint>),
}

#[derive(Clone, Debug)]
enum Constraint {
    Primitive(Expression, &'static str, Expression),
    /// `F := E`.
    Assignment(usize, Expression),
    Not(Box<Self>),
    Connective(&'static str, Box<Self>, Box<Self>),
}

#[derive(Clone, Debug)]
pub struct Theory {
    causes: Vec<(usize, Constraint, Vec<Constraint>)>,
    caused: Vec<(Vec<Constraint>, Constraint)>,
    executable: Vec<(usize, Vec<Constraint>)>,
    initially: Vec<Constraint>,
    goals: Vec<Constraint>,
    always: Option<Constraint>,
    holds: Option<(Constraint, usize)>,
    across_time: Option<Constraint>,
    costs: Vec<i64>,
    plan_cost: Option<(&'static str, i64)>,
    /// The cost of a state, and a bound on that of a numbered state or of the last.
    state_cost: Option<(Expression, Option<usize>, &'static str, i64)>,
}

fn relation() -> impl Strategy<Value = &'static str> {
    select(&["eq", "neq", "neq", "lt", "leq", "leq", "gt", "geq", "geq"][..])
}

fn expression(times: &'static [usize]) -> impl Strategy<Value = Expression> {
    let leaf = prop_oneof![1 => (-3..3i64).prop_map(Expression::Number), 2 => (0..2usize, select(times)).prop_map(|(fluent, time)| Expression::Fluent(fluent, time))];
    leaf.prop_recursive(3, 6, 2, |inner| {
        prop_oneof![
            5 => (select(&["+", "-", "*", "/", "mod"][..]), inner.clone(), inner.clone()).prop_map(|(name, a, b)| Expression::Operation(name, a.into(), b.into())),
            1 => inner.clone().prop_map(|inner| Expression::Abs(inner.into())),
            1 => (inner.clone(), relation(), inner).prop_map(|(a, name, b)| Expression::Rei(Constraint::Primitive(a, name, b).into())),
        ]
    })
}

fn constraint(times: &'static [usize]) -> impl Strategy<Value = Constraint> {
    (expression(times), relation(), expression(times))
        .prop_map(|(a, name, b)| Constraint::Primitive(a, name, b))
        .prop_recursive(2, 3, 2, |inner| {
            prop_oneof![
                inner.clone().prop_map(|inner| Constraint::Not(inner.into())),
                (select(&["and", "or", ";", "->"][..]), inner.clone(), inner)
                    .prop_map(|(name, a, b)| Constraint::Connective(name, a.into(), b.into())),
            ]
        })
}

const MOSTLY_NOW: &[usize] = &[0, 0, 0, 0, 0, 0, 1, 2];

fn effect() -> impl Strategy<Value = Constraint> {
    let assignment = (0..2usize, expression(&[1, 1, 1, 1, 2, 3]))
        .prop_map(|(fluent, value)| Constraint::Primitive(Expression::Fluent(fluent, 0), "eq", value));
    prop_oneof![3 => assignment, 3 => constraint(&[0, 0, 0, 1, 1, 2]), 2 => derivation()]
}

/// `F := E`, alone or as one of two alternatives.
fn derivation() -> impl Strategy<Value = Constraint> {
    let assignment =
        || (0..2usize, expression(MOSTLY_NOW)).prop_map(|(fluent, value)| Constraint::Assignment(fluent, value));
    prop_oneof![3 => assignment(), 1 => (assignment(), assignment()).prop_map(|(a, b)| Constraint::Connective("or", a.into(), b.into()))]
}

prop_compose! {
    pub fn theory()(
        causes in vec((0..ACTIONS, effect(), vec(constraint(MOSTLY_NOW), 0..2)), 1..4),
        caused in vec((vec(constraint(MOSTLY_NOW), 0..3), prop_oneof![2 => constraint(MOSTLY_NOW), 1 => derivation()]), 0..3),
        executable in vec((0..ACTIONS, vec(constraint(MOSTLY_NOW), 0..2)), 2..5),
        initially in vec(constraint(&[0]), 0..2),
        goals in vec(constraint(MOSTLY_NOW), 0..2),
        always in prop::option::weighted(0.1, constraint(MOSTLY_NOW)),
        holds in prop::option::weighted(0.2, (constraint(MOSTLY_NOW), 0..4usize)),
        across_time in prop::option::weighted(0.2, constraint(&[0, 1, 2, 3])),
        costs in vec(-1..4i64, 0..=ACTIONS),
        plan_cost in prop::option::weighted(0.3, (relation(), -1..6i64)),
        state_cost in prop::option::weighted(0.2, (expression(&[0]), prop::option::of(0..3usize), relation(), -1..2i64)),
    ) -> Theory {
        Theory { causes, caused, executable, initially, goals, always, holds, across_time, costs, plan_cost, state_cost }
    }
}

fn relates(left: i64, relation: &str, right: i64) -> bool {
    match relation {
        "eq" => left == right,
        "neq" => left != right,
        "lt" => left < right,
        "leq" => left <= right,
        "gt" => left > right,
        _ => left >= right,
    }
}

type Read<'a> = &'a dyn Fn(usize, usize) -> Option<i64>;

impl Expression {
    fn write(&self, time: &str) -> String {
        match self {
            Self::Number(number) => format!("({number})"),
            Self::Fluent(fluent, at) => format!("(f{fluent}{time}{at})"),
            Self::Operation(name, a, b) => format!("({} {name} {})", a.write(time), b.write(time)),
            Self::Abs(inner) => format!("abs({})", inner.write(time)),
            Self::Rei(inner) => format!("rei({})", inner.write(time)),
        }
    }

    fn value(&self, read: Read) -> Option<i64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Fluent(fluent, at) => read(*fluent, *at),
            Self::Abs(inner) => inner.value(read).map(i64::abs),
            Self::Rei(inner) => Some(inner.holds(read).into()),
            Self::Operation(name, a, b) => match (a.value(read)?, *name, b.value(read)?) {
                (a, "+", b) => Some(a + b),
                (a, "-", b) => Some(a - b),
                (a, "*", b) => Some(a * b),
                (_, _, 0) => None,
                (a, "/", b) => Some((a as f64 / b as f64).trunc() as i64),
                (a, _, b) => Some(a - b * (a as f64 / b as f64).floor() as i64),
            },
        }
    }

    fn fluents(&self) -> Vec<(usize, usize)> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Fluent(fluent, at) => vec![(*fluent, *at)],
            Self::Operation(_, a, b) => [a.fluents(), b.fluents()].concat(),
            Self::Abs(inner) => inner.fluents(),
            Self::Rei(inner) => inner.fluents(),
        }
    }
}

impl Constraint {
    fn write(&self, time: &str) -> String {
        match self {
            Self::Primitive(a, name, b) => format!("{} {name} {}", a.write(time), b.write(time)),
            Self::Assignment(fluent, value) => format!("f{fluent} := {}", value.write(time)),
            Self::Not(inner) => format!("neg({})", inner.write(time)),
            Self::Connective(name, a, b) => format!("({} {name} {})", a.write(time), b.write(time)),
        }
    }

    fn holds(&self, read: Read) -> bool {
        match self {
            Self::Primitive(a, name, b) => a.value(read).zip(b.value(read)).is_some_and(|(a, b)| relates(a, name, b)),
            Self::Assignment(fluent, value) => value.value(read) == read(*fluent, 0),
            Self::Not(inner) => !inner.holds(read),
            Self::Connective("->", a, b) => !a.holds(read) || b.holds(read),
            Self::Connective("and", a, b) => a.holds(read) && b.holds(read),
            Self::Connective(_, a, b) => a.holds(read) || b.holds(read),
        }
    }

    fn holds_in(&self, states: &[Vec<i64>], state: usize) -> bool {
        self.holds(&|fluent, back| Some(states[state.checked_sub(back)?][fluent]))
    }

    fn fluents(&self) -> Vec<(usize, usize)> {
        match self {
            Self::Primitive(a, _, b) => [a.fluents(), b.fluents()].concat(),
            Self::Assignment(fluent, value) => [vec![(*fluent, 0)], value.fluents()].concat(),
            Self::Not(inner) => inner.fluents(),
            Self::Connective(_, a, b) => [a.fluents(), b.fluents()].concat(),
        }
    }

    fn releases(&self, fluent: usize) -> bool {
        match self {
            Self::Assignment(assigned, _) => *assigned == fluent,
            Self::Connective(_, a, b) => a.releases(fluent) || b.releases(fluent),
            _ => self.fluents().contains(&(fluent, 0)),
        }
    }
}

impl Theory {
    fn state_cost_fits(&self, states: &[Vec<i64>], which: Option<usize>) -> bool {
        let bound = self.state_cost.as_ref().filter(|bound| bound.1 == which);
        bound.is_none_or(|(cost, _, name, limit)| {
            Constraint::Primitive(cost.clone(), name, Expression::Number(*limit)).holds_in(states, states.len() - 1)
        })
    }
}

impl Definition for Theory {
    fn text(&self) -> String {
        let write = |constraint: &Constraint| constraint.write("^-");
        let list = |constraints: &[Constraint]| format!("[{}]", constraints.iter().map(write).join(", "));
        let statements = itertools::chain!(
            self.causes.iter().map(|(action, effect, conditions)| format!(
                "causes(a{action}, {}, {})",
                write(effect),
                list(conditions)
            )),
            self.caused.iter().map(|(conditions, head)| format!("caused({}, {})", list(conditions), write(head))),
            self.executable.iter().map(|(action, conditions)| format!("executable(a{action}, {})", list(conditions))),
            self.initially.iter().map(|fact| format!("initially({})", write(fact))),
            self.goals.iter().map(|goal| format!("goal({})", write(goal))),
            self.always.iter().map(|always| format!("always({})", write(always))),
            self.holds.iter().map(|(constraint, state)| format!("holds({}, {state})", write(constraint))),
            self.across_time.iter().map(|constraint| format!("time_constraint({})", constraint.write("@"))),
            self.costs.iter().enumerate().map(|(action, cost)| format!("action_cost(a{action}, {cost})")),
            self.plan_cost.iter().map(|(name, limit)| format!("plan_cost(plan {name} {limit})")),
            self.state_cost.iter().map(|(cost, state, name, limit)| {
                let which = state.map_or("goal".to_owned(), |state| format!("state({state})"));
                format!("state_cost({}).\ncost_constraint({which} {name} {limit})", cost.write("^-"))
            }),
        );
        format!(
            "% language: bmv\n{DECLARATIONS}{}{}",
            declare_actions(),
            statements.map(|statement| statement + ".\n").join("")
        )
    }

    fn all_states(&self) -> Vec<Vec<i64>> {
        DOMAINS.into_iter().multi_cartesian_product().collect()
    }

    fn allows_last(&self, Trajectory { states, actions }: &Trajectory) -> bool {
        let now = actions.len();
        let hold =
            |constraints: &[Constraint], state| constraints.iter().all(|constraint| constraint.holds_in(states, state));
        let mut required = match actions.last().map(|action| action.index()) {
            None => self.initially.iter().collect_vec(),
            Some(action)
                if !self
                    .executable
                    .iter()
                    .any(|(its_action, conditions)| *its_action == action && hold(conditions, now - 1)) =>
            {
                return false;
            }
            Some(action) => self
                .causes
                .iter()
                .filter(|(its_action, _, conditions)| *its_action == action && hold(conditions, now - 1))
                .map(|law| &law.1)
                .collect(),
        };
        required.extend(self.caused.iter().filter(|(conditions, _)| hold(conditions, now)).map(|(_, head)| head));
        let is_released = |fluent| required.iter().any(|constraint| constraint.releases(fluent));
        let is_due =
            |constraint: &&Constraint| constraint.fluents().iter().map(|&(_, state)| state).max().unwrap_or(0) == now;
        (now == 0 || (0..2).all(|fluent| is_released(fluent) || states[now][fluent] == states[now - 1][fluent]))
            && required.iter().copied().chain(&self.always).all(|constraint| constraint.holds_in(states, now))
            && self.holds.iter().all(|(constraint, state)| *state != now || constraint.holds_in(states, now))
            && self
                .across_time
                .iter()
                .filter(is_due)
                .all(|constraint| constraint.holds(&|fluent, state| Some(states[state][fluent])))
            && self.state_cost_fits(states, Some(now))
    }

    fn reaches_goal(&self, Trajectory { states, actions }: &Trajectory) -> bool {
        let cost = actions.iter().map(|action| self.costs.get(action.index()).unwrap_or(&1)).sum();
        self.goals.iter().all(|goal| goal.holds_in(states, actions.len()))
            && self.plan_cost.is_none_or(|(name, limit)| relates(cost, name, limit))
            && self.state_cost_fits(states, None)
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn engines_give_exactly_the_trajectories_of_the_definition(theory in theory()) {
        agree(&theory)?;
    }
}
