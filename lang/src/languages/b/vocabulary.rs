//! The predicates whose solutions make the theory.

use itertools::Itertools;

use crate::base::arithmetic::Relation;
use crate::base::language::Language;
use crate::syntax::Statement;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Law {
    Fluent,
    Defined,
    Action,
    NonInertial,
    Causes,
    Caused,
    Executable,
    Impossible,
    Initially,
    Goal,
    Always,
    Holds,
    TimeConstraint,
    ActionCost,
    MinimizeCost,
    StateCost,
    CostConstraint,
    ByDefault,
    Prefer,
    PreferFinal,
    Query,
    MaxLength,
    Fact,
    Rule,
    Default,
    Conflict,
    Block,
    Axioms,
}

/// What an argument of a law names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Action,
    /// A fluent, or literals, constraints or an expression over fluents.
    Fluents,
    /// A rule or a default.
    Name,
    Other,
}

pub struct LawPredicate {
    pub name: &'static str,
    pub parameters: &'static [(&'static str, Role)],
    pub law: Law,
    /// The dialects that have it.
    pub dialects: &'static [Language],
    pub snippet: &'static str,
    pub documentation: &'static str,
}

macro_rules! law_predicates {
    ($($law:ident $dialects:ident $name:literal($($parameter:literal: $role:ident),*) $snippet:literal $documentation:literal)*) => {
        &[$(LawPredicate {
            name: $name,
            parameters: &[$(($parameter, Role::$role)),*],
            law: Law::$law,
            dialects: $dialects,
            snippet: $snippet,
            documentation: $documentation,
        }),*]
    };
}

const B: &[Language] = &[Language::B, Language::Defaults];
const BOOLEAN: &[Language] = &[Language::B, Language::Defaults, Language::Al];
const BMV: &[Language] = &[Language::Bmv];
const BUT_AL: &[Language] = &[Language::B, Language::Bmv, Language::Defaults];
const ACTIONS: &[Language] = &[Language::B, Language::Bmv, Language::Defaults, Language::Al];
/// Those whose own spelling is that with keywords.
const KEYWORDS: &[Language] = &[Language::Defaults, Language::Al];
const AL: &[Language] = &[Language::Al];
const DEFAULTS: &[Language] = &[Language::Defaults];
const PRIORITIZED: &[Language] = &[Language::Prioritized];

/// In the order of grounding: what a law refers to comes before it.
pub const LAW_PREDICATES: &[LawPredicate] = law_predicates! {
    Fluent BOOLEAN "fluent"("Fluent": Fluents) "fluent(${1:name})."
        "Declares a fluent that is true or false."
    Fluent BMV "fluent"("Fluent": Fluents, "Min": Other, "Max": Other) "fluent(${1:name}, ${2:0}, ${3:9})."
        "Declares a fluent whose values are the integers from Min to Max."
    Fluent BMV "fluent"("Fluent": Fluents, "{Values}": Other) "fluent(${1:name}, {${2:0, 1}})."
        "Declares a fluent with a set of integer values."
    Defined AL "defined"("Fluent": Fluents) "defined ${1:name}."
        "Declares a fluent that is false unless static laws derive it."
    Action ACTIONS "action"("Action": Action) "action(${1:name})."
        "Declares an action."
    NonInertial B "non_inertial"("Fluent": Fluents) "non_inertial(${1:fluent})."
        "The fluent is false in each state in which nothing derives it."
    Executable BUT_AL "executable"("Action": Action, "Conditions": Fluents) "executable(${1:action}, [$2])."
        "The action can be done in a state where the conditions hold. Several such laws are alternatives."
    Impossible AL "impossible"("Action": Action, "Conditions": Fluents) "impossible ${1:action} if ${2:condition}."
        "The action cannot be done in a state where the conditions hold. It can be done wherever no such law forbids it."
    Causes ACTIONS "causes"("Action": Action, "Effect": Fluents, "Conditions": Fluents) "causes(${1:action}, ${2:effect}, [$3])."
        "If the conditions hold before the action, the effect holds after it."
    Caused ACTIONS "caused"("Conditions": Fluents, "Consequence": Fluents) "caused([${1:condition}], ${2:consequence})."
        "In each state where the conditions hold, so does the consequence."
    Initially ACTIONS "initially"("Fact": Fluents) "initially(${1:fact})."
        "Holds in the initial state."
    Goal ACTIONS "goal"("Condition": Fluents) "goal(${1:condition})."
        "Must hold in the last state."
    Always BMV "always"("Constraint": Fluents) "always(${1:fluent} ${2:geq} ${3:0})."
        "Holds in every state."
    Holds BMV "holds"("Constraint": Fluents, "State": Other) "holds(${1:fluent} ${2:eq} ${3:0}, ${4:1})."
        "Holds in the state of that number, if the plan gets that far."
    TimeConstraint BMV "time_constraint"("Constraint": Fluents) "time_constraint(${1:fluent}@${2:1} ${3:leq} ${4:fluent}@${5:2})."
        "Relates values in numbered states, written Fluent@State, if the plan gets to the latest of them."
    TimeConstraint BMV "cross_constraint"("Constraint": Fluents) "cross_constraint(${1:fluent}@${2:1} ${3:leq} ${4:fluent}@${5:2})."
        "The same as time_constraint."
    ActionCost ACTIONS "action_cost"("Action": Action, "Cost": Other) "action_cost(${1:action}, ${2:1})."
        "What the action adds to the cost of a plan; 1 if not stated."
    MinimizeCost ACTIONS "minimize_cost"("plan": Other) "minimize_cost(plan)."
        "Asks for a cheapest plan, by the sum of its actions' costs, and not for a shortest."
    StateCost BMV "state_cost"("Expression": Fluents) "state_cost(${1:expression})."
        "The cost of a state; 1 if not stated."
    CostConstraint BMV "plan_cost"("Bound": Other) "plan_cost(plan ${1:leq} ${2:10})."
        "Bounds the sum of the costs of the plan's actions."
    CostConstraint BMV "goal_cost"("Bound": Other) "goal_cost(goal ${1:leq} ${2:10})."
        "Bounds the cost of the last state."
    CostConstraint BMV "cost_constraint"("Bound": Other) "cost_constraint(${1:plan} ${2:leq} ${3:10})."
        "Bounds the cost of the plan, of the last state (goal), or of state(I)."
    ByDefault DEFAULTS "by_default"("Literal": Fluents) "${1:literal} by_default."
        "The fluent is not inertial: the literal holds after each action that does not cause its complement."
    Prefer KEYWORDS "prefer"("Better": Action, "Worse": Action) "prefer(${1:better}, ${2:worse})."
        "Where two plans first differ in such a pair of actions, the one with the better action wins."
    Prefer KEYWORDS "prefer"("Better": Action, "Worse": Action, "Conditions": Fluents) "prefer(${1:better}, ${2:worse}) if ${3:condition}."
        "A preference between actions, in the states where the conditions hold."
    PreferFinal KEYWORDS "prefer_final"("Better": Fluents, "Worse": Fluents) "prefer_final(${1:better}, ${2:worse})."
        "A plan that ends where the first formula holds beats one that ends where the second does."
    PreferFinal KEYWORDS "prefer_final"("Better": Fluents, "Worse": Fluents, "Conditions": Fluents) "prefer_final(${1:better}, ${2:worse}) if ${3:condition}."
        "A preference between final states, for plans that end where the conditions hold."
    Query KEYWORDS "query"("Formula": Fluents, "Actions": Action) "query ${1:formula} after [${2:action}]."
        "Asks whether the formula holds at the end of every trajectory of these actions."
    MaxLength KEYWORDS "max_length"("Steps": Other) "max_length(${1:10})."
        "The longest plan that is looked for, and that preferences rank."
    Axioms PRIORITIZED "axioms"("Name": Other) "axioms(${1:son_pontelli})."
        "Selects the axioms: gelfond_son, which is the default, or son_pontelli."
    Fact PRIORITIZED "holds"("Literal": Other) "holds(${1:literal})."
        "A fact."
    Rule PRIORITIZED "rule"("Name": Name, "Literal": Other, "Body": Other) "rule(${1:name}, ${2:literal}, [$3])."
        "The literal holds if the body does, unless the rule is blocked."
    Default PRIORITIZED "default"("Name": Name, "Literal": Other, "Body": Other) "default(${1:name}, ${2:literal}, [$3])."
        "The literal is believed if the body is, unless the default is defeated."
    Prefer PRIORITIZED "prefer"("Better": Name, "Worse": Name) "prefer(${1:better}, ${2:worse})."
        "Where the two defaults conflict, the first defeats the second."
    Conflict PRIORITIZED "conflict"("One": Name, "Other": Name) "conflict(${1:one}, ${2:other})."
        "The two defaults conflict, although their heads are not contrary."
    Block PRIORITIZED "block"("Rule": Name, "Body": Other) "block(${1:rule}, [$2])."
        "The rule is not used if the body holds."
};

impl LawPredicate {
    pub fn all(language: Language) -> impl Iterator<Item = &'static Self> {
        LAW_PREDICATES.iter().filter(move |predicate| predicate.dialects.contains(&language))
    }

    pub fn find(signature: (&str, usize), language: Language) -> Option<&'static Self> {
        Self::all(language).find(|predicate| predicate.signature() == signature)
    }

    pub fn signature(&self) -> (&'static str, usize) {
        (self.name, self.parameters.len())
    }

    /// As in `causes(Action, Effect, Conditions)`.
    pub fn pattern(&self) -> String {
        format!("{}({})", self.name, self.parameters.iter().map(|(name, _)| name).join(", "))
    }
}

/// Whether actlang writes the laws of this dialect with keywords, and negation as `-F`.
pub fn prefers_keywords(language: Language) -> bool {
    KEYWORDS.contains(&language)
}

impl Law {
    pub fn declares_fluent(self) -> bool {
        matches!(self, Self::Fluent | Self::Defined)
    }

    pub fn is_declaration(self) -> bool {
        self.declares_fluent() || self == Self::Action
    }

    /// Its keyword spelling, if it has one that differs from the predicate's.
    pub fn keyword_snippet(self) -> Option<&'static str> {
        Some(match self {
            Self::Fluent => "fluent ${1:name}.",
            Self::Action => "action ${1:name}.",
            Self::Causes => "${1:act} causes ${2:effect} if ${3:condition}.",
            Self::Caused => "${1:consequence} if ${2:condition}.",
            Self::Executable => "${1:act} executable_if ${2:true}.",
            Self::Initially => "initially ${1:literal}.",
            Self::Goal => "goal ${1:formula}.",
            _ => return None,
        })
    }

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

/// Whether a term of this name and arity joins formulas into a formula.
pub fn joins_formulas(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("-" | "neg" | "mneg" | "not" | "\\+", 1) | ("," | "and" | "or" | ";" | "->", 2))
}

/// Whether a term of this name and arity combines the expressions, literals or constraints in it.
pub fn is_connective(name: &str, arity: usize) -> bool {
    match arity {
        1 => matches!(name, "neg" | "mneg" | "not" | "\\+" | "abs" | "rei" | "-" | "+"),
        2 => {
            matches!(name, "and" | "or" | "," | ";" | "->" | ":=")
                || matches!(name, "+" | "-" | "*" | "/" | "//" | "mod" | "^" | "@")
                || relation(name).is_some()
        }
        _ => false,
    }
}
