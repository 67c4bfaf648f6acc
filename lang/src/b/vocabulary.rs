//! The predicates whose solutions make the theory.

use crate::language::Language;
use crate::syntax::Statement;
use crate::theory::Relation;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Law {
    Fluent,
    Action,
    NonInertial,
    Causes,
    Caused,
    Executable,
    Initially,
    Goal,
    Always,
    Holds,
    TimeConstraint,
    ActionCost,
    StateCost,
    CostConstraint,
}

pub struct LawPredicate {
    pub name: &'static str,
    pub parameters: &'static [&'static str],
    pub law: Law,
    /// The one dialect that has it, if not both do.
    pub only: Option<Language>,
}

const fn predicate(
    name: &'static str,
    parameters: &'static [&'static str],
    law: Law,
    only: Option<Language>,
) -> LawPredicate {
    LawPredicate { name, parameters, law, only }
}

const B: Option<Language> = Some(Language::B);
const BMV: Option<Language> = Some(Language::Bmv);

/// In the order of grounding: what a law refers to comes before it.
pub const LAW_PREDICATES: &[LawPredicate] = &[
    predicate("fluent", &["Fluent"], Law::Fluent, B),
    predicate("fluent", &["Fluent", "Min", "Max"], Law::Fluent, BMV),
    predicate("fluent", &["Fluent", "{Values}"], Law::Fluent, BMV),
    predicate("action", &["Action"], Law::Action, None),
    predicate("non_inertial", &["Fluent"], Law::NonInertial, B),
    predicate("executable", &["Action", "Conditions"], Law::Executable, None),
    predicate("causes", &["Action", "Effect", "Conditions"], Law::Causes, None),
    predicate("caused", &["Conditions", "Consequence"], Law::Caused, None),
    predicate("initially", &["Fact"], Law::Initially, None),
    predicate("goal", &["Condition"], Law::Goal, None),
    predicate("always", &["Constraint"], Law::Always, BMV),
    predicate("holds", &["Constraint", "State"], Law::Holds, BMV),
    predicate("time_constraint", &["Constraint"], Law::TimeConstraint, BMV),
    predicate("cross_constraint", &["Constraint"], Law::TimeConstraint, BMV),
    predicate("action_cost", &["Action", "Cost"], Law::ActionCost, BMV),
    predicate("state_cost", &["Expression"], Law::StateCost, BMV),
    predicate("plan_cost", &["Bound"], Law::CostConstraint, BMV),
    predicate("goal_cost", &["Bound"], Law::CostConstraint, BMV),
    predicate("cost_constraint", &["Bound"], Law::CostConstraint, BMV),
];

impl LawPredicate {
    pub fn all(language: Language) -> impl Iterator<Item = &'static Self> {
        LAW_PREDICATES.iter().filter(move |predicate| predicate.only.is_none_or(|only| only == language))
    }

    pub fn find(signature: (&str, usize), language: Language) -> Option<&'static Self> {
        Self::all(language).find(|predicate| predicate.signature() == signature)
    }

    pub fn signature(&self) -> (&'static str, usize) {
        (self.name, self.parameters.len())
    }

    /// As in `causes(Action, Effect, Conditions)`.
    pub fn pattern(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }
}

impl Law {
    pub fn stated_by(statement: &Statement, language: Language) -> Option<Self> {
        Some(LawPredicate::find(statement.head()?.signature()?, language)?.law)
    }
}

pub fn relation(name: &str) -> Option<Relation> {
    Some(match name {
        "eq" | "=" => Relation::Equal,
        "neq" | "\\=" => Relation::Different,
        "lt" | "<" => Relation::Less,
        "leq" | "=<" => Relation::AtMost,
        "gt" | ">" => Relation::Greater,
        "geq" | ">=" => Relation::AtLeast,
        _ => return None,
    })
}

/// Whether a term of this name and arity combines the expressions, literals or constraints in it.
pub fn is_connective(name: &str, arity: usize) -> bool {
    match arity {
        1 => matches!(name, "neg" | "mneg" | "abs" | "rei" | "-" | "+"),
        2 => {
            matches!(name, "and" | "or" | "," | "+" | "-" | "*" | "/" | "//" | "mod" | "^" | "@")
                || relation(name).is_some()
        }
        _ => false,
    }
}
