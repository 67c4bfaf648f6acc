//! Theories whose plans answer another question about this one, so that every engine can answer it.
//! They keep this one's actions, and its fluents as their first.

use super::{
    ActionId, Constraint, Dialect, DynamicLaw, Executability, Expression, Fluent, FluentId, Formula, IntegerSet, Laws,
    Literal, Relation, Stated, Theory, Trajectory,
};
use crate::base::source::StatementId;
use crate::prolog::Term;

impl Theory {
    /// An inertial fluent that no user's term names, with its initial value.
    pub fn add_fluent(&mut self, highest: i64, initially: i64, source: StatementId) -> FluentId {
        let id = FluentId(self.fluents.len() as u32);
        let name = self.terms.symbol("$auxiliary");
        let term = self.terms.apply(name, &[Term::Integer(id.0.into())]);
        let domain = IntegerSet::range(0, highest).unwrap_or_else(IntegerSet::boolean);
        self.fluents.push(Fluent { term, domain, default: None, is_defined: false, source });
        match &mut self.dialect {
            Dialect::Boolean(theory) => {
                theory.laws.initially.push(Stated { what: Literal::new(id, initially == 1), source })
            }
            Dialect::MultiValued(theory) => {
                theory.laws.initially.push(Stated { what: has_value(id, initially), source })
            }
        }
        id
    }

    /// With no goal and no bound on the cost, so that each trajectory is a plan.
    pub fn without_goal(&self) -> Self {
        let mut theory = self.clone();
        match &mut theory.dialect {
            Dialect::Boolean(theory) => theory.goals.clear(),
            Dialect::MultiValued(theory) => {
                theory.goals.clear();
                theory.cost_bounds.clear();
            }
        }
        theory
    }

    /// Keeps the trajectories whose actions are a start of `actions`.
    pub fn following(mut self, actions: &[ActionId]) -> Self {
        let source = StatementId(0);
        if let Dialect::Boolean(_) = self.dialect {
            let turns: Vec<_> = (0..=actions.len())
                .map(|step| Literal::new(self.add_fluent(1, (step == 0).into(), source), true))
                .collect();
            if let Dialect::Boolean(theory) = &mut self.dialect {
                take_turns(&mut theory.laws, actions, &turns, |step| vec![turns[step].complement(), turns[step + 1]]);
            }
        } else {
            let clock = self.add_fluent(actions.len() as i64, 0, source);
            let turns: Vec<_> = (0..=actions.len()).map(|step| has_value(clock, step as i64)).collect();
            if let Dialect::MultiValued(theory) = &mut self.dialect {
                take_turns(&mut theory.laws, actions, &turns, |step| vec![turns[step + 1].clone()]);
            }
        }
        self
    }

    /// Keeps the plans whose first steps are `actions`.
    pub fn beginning(self, actions: &[ActionId]) -> Self {
        let free = self.dialect.clone();
        let source = StatementId(0);
        let mut theory = self.following(actions);
        let last = FluentId(theory.fluents.len() as u32 - 1);
        match (&mut theory.dialect, free) {
            (Dialect::Boolean(extended), Dialect::Boolean(free)) => {
                go_on(&mut extended.laws, free.laws, actions, Literal::new(last, true));
                extended.goals.push(Stated { what: Formula::Atom(Literal::new(last, true)), source });
            }
            (Dialect::MultiValued(extended), Dialect::MultiValued(free)) => {
                go_on(&mut extended.laws, free.laws, actions, has_value(last, actions.len() as i64));
                extended.goals.push(Stated { what: has_value(last, actions.len() as i64), source });
            }
            _ => unreachable!("a derived theory keeps its dialect"),
        }
        theory
    }

    /// Keeps the plans that begin with `start`, less as many of their first steps as the number says.
    pub fn continuing(mut self, start: &Trajectory) -> (Self, usize) {
        let source = StatementId(0);
        let steps = start.actions.len();
        let values = |state: usize| (0..).map(FluentId).zip(start.states[state].iter().copied());
        if let Dialect::Boolean(theory) = &mut self.dialect {
            let facts = values(steps).map(|(fluent, value)| Stated { what: Literal::new(fluent, value == 1), source });
            theory.laws.initially = facts.collect();
            return (self, steps);
        }
        // Here the past can matter: to time shifts, to timed constraints and to the cost.
        self = self.beginning(&start.actions);
        if let Dialect::MultiValued(theory) = &mut self.dialect {
            let pin = |state| Constraint::All(values(state).map(|(fluent, value)| has_value(fluent, value)).collect());
            theory.laws.initially.push(Stated { what: pin(0), source });
            theory.timed.extend((1..=steps).map(|state| Stated { what: (state as u32, pin(state)), source }));
        }
        (self, 0)
    }
}

/// Gives back the laws that `take_turns` took from `free`, for when its turns are over.
fn go_on<C: Clone>(laws: &mut Laws<C>, free: Laws<C>, actions: &[ActionId], is_over: C) {
    laws.dynamic.extend(free.dynamic.into_iter().filter(|law| !actions.contains(&law.action)));
    laws.executability.extend(free.executability.into_iter().map(|law| Executability {
        conditions: [std::slice::from_ref(&is_over), &law.conditions].concat().into(),
        ..law
    }));
}

pub fn has_value(fluent: FluentId, value: i64) -> Constraint {
    Constraint::compare(Expression::Fluent(fluent, 0), Relation::Equal, Expression::Constant(value))
}

pub fn lacks_value(fluent: FluentId, value: i64) -> Constraint {
    Constraint::compare(Expression::Fluent(fluent, 0), Relation::Different, Expression::Constant(value))
}

/// Each of `turns` says that it is the turn of one step; `advance` gives the effects that pass it on.
fn take_turns<C: Clone>(laws: &mut Laws<C>, actions: &[ActionId], turns: &[C], advance: impl Fn(usize) -> Vec<C>) {
    let all = std::mem::take(&mut laws.executability);
    laws.dynamic.retain(|law| actions.contains(&law.action));
    for (step, &action) in actions.iter().enumerate() {
        let turn = &turns[step..=step];
        let of_action = all.iter().filter(|law| law.action == action);
        laws.executability
            .extend(of_action.map(|law| Executability { conditions: [turn, &law.conditions].concat().into(), ..*law }));
        laws.dynamic.extend(advance(step).into_iter().map(|effect| DynamicLaw {
            action,
            effect,
            conditions: turn.into(),
            source: StatementId(0),
        }));
    }
}
