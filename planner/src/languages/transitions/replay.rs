//! Checks a trajectory against the definitions, sharing no machinery with the engines.

use actlang_lang::theories::transitions::{
    ActionId, Boolean, Constraint, Dialect, Executability, Fluent, Laws, Literal, MultiValued, Theory, Trajectory,
};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("in state {state}, {reason}")]
pub struct Violation {
    pub state: usize,
    pub reason: &'static str,
}

fn ensure(holds: bool, state: usize, reason: &'static str) -> Result<(), Violation> {
    if holds { Ok(()) } else { Err(Violation { state, reason }) }
}

pub fn replay(theory: &Theory, plan: &Trajectory) -> Result<(), Violation> {
    ensure(plan.states.len() == plan.actions.len() + 1, 0, "the states and the actions do not alternate")?;
    for (number, state) in plan.states.iter().enumerate() {
        let fits = state.len() == theory.fluents.len()
            && theory.fluents.iter().zip(state).all(|(fluent, &value)| fluent.domain.contains(value));
        ensure(fits, number, "a fluent has no value from its domain")?;
    }
    match &theory.dialect {
        Dialect::Boolean(boolean) => replay_boolean(theory, boolean, plan),
        Dialect::MultiValued(multivalued) => replay_multivalued(theory, multivalued, plan),
    }
}

/// The direct effects of `action` in state `number`, in which `holds` reads conditions.
fn effects<C>(
    laws: &Laws<C>,
    action: ActionId,
    number: usize,
    holds: impl Fn(&C) -> bool,
) -> Result<Vec<&C>, Violation> {
    let applies = |law: &Executability<C>| law.action == action && law.conditions.iter().all(&holds);
    ensure(laws.executability.iter().any(applies), number, "the next action is not executable")?;
    ensure(!laws.impossibility.iter().any(applies), number, "the next action is impossible")?;
    Ok(laws
        .dynamic
        .iter()
        .filter(|law| law.action == action && law.conditions.iter().all(&holds))
        .map(|law| &law.effect)
        .collect())
}

fn replay_boolean(theory: &Theory, boolean: &Boolean, plan: &Trajectory) -> Result<(), Violation> {
    let holds = |number: usize, literal: &Literal| plan.literal_holds(number, *literal);
    for (number, state) in plan.states.iter().enumerate() {
        // In state 0 every inertial fluent may have its value without a cause.
        let previous = &plan.states[number.saturating_sub(1)];
        let direct = match number.checked_sub(1) {
            Some(step) => effects(&boolean.laws, plan.actions[step], step, |literal| holds(step, literal))?,
            None => {
                let facts = boolean.laws.initially.iter().map(|fact| &fact.what);
                ensure(facts.clone().all(|fact| holds(0, fact)), 0, "an effect or a static law is contradicted")?;
                // Stating a defined fluent does not derive it.
                facts.filter(|fact| !theory.fluents[fact.fluent().index()].is_defined).collect()
            }
        };
        let persists = |(index, fluent): (usize, &Fluent)| {
            state[index] == fluent.default.map_or(previous[index], |default| default.what.into())
        };
        let mut derived: Vec<bool> = theory.fluents.iter().enumerate().map(persists).collect();
        let mut pending: Vec<_> = direct;
        loop {
            for literal in pending {
                ensure(holds(number, literal), number, "an effect or a static law is contradicted")?;
                derived[literal.fluent().index()] = true;
            }
            let is_derived = |literal: &Literal| holds(number, literal) && derived[literal.fluent().index()];
            let fired = boolean
                .laws
                .statics
                .iter()
                .filter(|law| !is_derived(&law.head) && law.conditions.iter().all(is_derived));
            pending = fired.map(|law| &law.head).collect();
            if pending.is_empty() {
                break;
            }
        }
        ensure(derived.iter().all(|&is_derived| is_derived), number, "a fluent has its value without a cause")?;
    }
    let last = plan.actions.len();
    let is_reached = boolean.goals.iter().all(|goal| goal.what.satisfied(&|literal| holds(last, literal)));
    ensure(is_reached, last, "the goal does not hold")
}

fn replay_multivalued(theory: &Theory, multivalued: &MultiValued, plan: &Trajectory) -> Result<(), Violation> {
    let holds = |number: usize, constraint: &Constraint| plan.constraint_holds(number, constraint);
    for (number, state) in plan.states.iter().enumerate() {
        let mut required = match number.checked_sub(1) {
            Some(step) => effects(&multivalued.laws, plan.actions[step], step, |condition| holds(step, condition))?,
            None => multivalued.laws.initially.iter().map(|fact| &fact.what).collect(),
        };
        let fired = multivalued
            .laws
            .statics
            .iter()
            .filter(|law| law.conditions.iter().all(|condition| holds(number, condition)));
        required.extend(fired.map(|law| &law.head));
        ensure(
            required.iter().all(|constraint| holds(number, constraint)),
            number,
            "an effect or a static law is contradicted",
        )?;

        let mut unchanged = plan.states[number.saturating_sub(1)].clone();
        for fluent in required.iter().flat_map(|constraint| constraint.released()) {
            unchanged[fluent.index()] = state[fluent.index()];
        }
        ensure(unchanged == *state, number, "a fluent changed without being released")?;

        let timed = multivalued.timed.iter().filter(|timed| timed.what.0 as usize == number).map(|timed| &timed.what.1);
        let mut constraints = multivalued.always.iter().map(|always| &always.what).chain(timed);
        ensure(constraints.all(|constraint| holds(number, constraint)), number, "a constraint does not hold")?;
    }
    let last = plan.actions.len();
    ensure(multivalued.goals.iter().all(|goal| holds(last, &goal.what)), last, "the goal does not hold")?;
    let cost: i128 = plan.actions.iter().map(|action| i128::from(theory.actions[action.index()].cost())).sum();
    let is_affordable = multivalued.cost_bounds.iter().all(|bound| bound.what.0.holds(cost, bound.what.1.into()));
    ensure(is_affordable, last, "the cost of the plan is out of bounds")
}
