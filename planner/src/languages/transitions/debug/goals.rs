//! A goal in parts, each of which can be asked for alone.

use actlang_lang::StatementId;
use actlang_lang::theories::transitions::{
    ActionId, Constraint, Dialect, Formula, Literal, Relation, Spelling, Stated, Theory,
};

use super::lawbook::{Condition, State};

#[derive(Clone, Copy)]
pub enum Goal<'a> {
    Formula(&'a Formula<Literal>),
    Constraint(&'a Constraint),
    Cost(Relation, i64),
}

impl<'a> Goal<'a> {
    pub fn all(theory: &'a Theory) -> Vec<(Self, StatementId)> {
        fn parts<A>(goals: &[Stated<Formula<A>>]) -> impl Iterator<Item = (&Formula<A>, StatementId)> {
            goals.iter().flat_map(|goal| goal.what.nested_conjuncts().into_iter().map(|part| (part, goal.source)))
        }
        match &theory.dialect {
            Dialect::Boolean(laws) => parts(&laws.goals).map(|(part, source)| (Self::Formula(part), source)).collect(),
            Dialect::MultiValued(laws) => parts(&laws.goals)
                .map(|(part, source)| (Self::Constraint(part), source))
                .chain(laws.cost_bounds.iter().map(|bound| (Self::Cost(bound.what.0, bound.what.1), bound.source)))
                .collect(),
        }
    }

    pub fn text(self, spelling: Spelling) -> String {
        match self {
            Self::Formula(formula) => spelling.formula(formula),
            Self::Constraint(constraint) => spelling.constraint(constraint),
            Self::Cost(relation, bound) => format!("plan {} {bound}", spelling.relation(relation)),
        }
    }

    pub fn is_met(self, theory: &Theory, states: &[State], actions: &[ActionId]) -> bool {
        match self {
            Self::Formula(formula) => formula.satisfied(&|literal| literal.holds_after(states)),
            Self::Constraint(constraint) => constraint.holds_after(states),
            Self::Cost(relation, bound) => {
                let cost = actions.iter().map(|action| i128::from(theory.actions[action.index()].cost())).sum();
                relation.holds(cost, i128::from(bound))
            }
        }
    }

    pub fn add_to(self, theory: &mut Theory, source: StatementId) {
        match (self, &mut theory.dialect) {
            (Self::Formula(formula), Dialect::Boolean(laws)) => {
                laws.goals.push(Stated { what: formula.clone(), source })
            }
            (Self::Constraint(constraint), Dialect::MultiValued(laws)) => {
                laws.goals.push(Stated { what: constraint.clone(), source })
            }
            (Self::Cost(relation, bound), Dialect::MultiValued(laws)) => {
                laws.cost_bounds.push(Stated { what: (relation, bound), source })
            }
            _ => unreachable!("a goal is of its theory's dialect"),
        }
    }
}
