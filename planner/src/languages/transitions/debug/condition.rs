//! The laws of B and of B^MV in one form, for reading and for quoting.

use std::rc::Rc;

use actlang_lang::StatementId;
use actlang_lang::theory::{ActionId, Constraint, FluentId, Laws, Literal, Theory};
use itertools::Itertools;

pub type State = Rc<[i64]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Condition<'a> {
    Literal(Literal),
    Constraint(&'a Constraint),
}

impl Condition<'_> {
    /// In the last of `states`.
    pub fn holds(self, states: &[State]) -> bool {
        let read =
            |fluent: FluentId, back: u32| Some(states[states.len().checked_sub(back as usize + 1)?][fluent.index()]);
        match self {
            Self::Literal(literal) => read(literal.fluent(), 0) == Some(literal.value().into()),
            Self::Constraint(constraint) => constraint.holds(&read),
        }
    }

    pub fn text(self, theory: &Theory) -> String {
        match self {
            Self::Literal(literal) => theory.literal_name(literal),
            Self::Constraint(constraint) => theory.constraint_text(constraint),
        }
    }

    /// Those that it reads, in any state.
    pub fn fluents(self) -> Vec<FluentId> {
        match self {
            Self::Literal(literal) => vec![literal.fluent()],
            Self::Constraint(constraint) => constraint.fluents(),
        }
    }

    /// Those that it reads with no time shift.
    pub fn current_fluents(self) -> Vec<FluentId> {
        let Self::Constraint(constraint) = self else { return self.fluents() };
        let mut fluents = Vec::new();
        constraint.for_each_fluent(&mut |fluent, back| fluents.extend((back == 0).then_some(fluent)));
        fluents.into_iter().unique().collect()
    }

    pub fn reads_past(self) -> bool {
        matches!(self, Self::Constraint(constraint) if constraint.reads_past())
    }

    /// Those that it may change as an effect.
    pub fn released(self) -> Vec<FluentId> {
        if let Self::Constraint(constraint) = self { constraint.released() } else { self.fluents() }
    }
}

#[derive(Clone)]
pub struct Law<'a> {
    /// None for a static law or an initial fact.
    pub action: Option<ActionId>,
    /// None for an executability law.
    pub head: Option<Condition<'a>>,
    pub conditions: Vec<Condition<'a>>,
    pub source: StatementId,
}

impl Law<'_> {
    /// Whether it lets `fluent` change when it applies.
    pub fn releases(&self, fluent: FluentId) -> bool {
        self.head.is_some_and(|head| head.released().contains(&fluent))
    }

    pub fn applies(&self, states: &[State]) -> bool {
        self.conditions.iter().all(|condition| condition.holds(states))
    }
}

pub struct Lawbook<'a> {
    /// By action.
    pub executability: Vec<Vec<Law<'a>>>,
    /// By action.
    pub dynamic: Vec<Vec<Law<'a>>>,
    pub statics: Vec<Law<'a>>,
    pub initially: Vec<Law<'a>>,
}

impl<'a> Lawbook<'a> {
    pub fn new<C>(laws: &'a Laws<C>, actions: usize, wrap: fn(&'a C) -> Condition<'a>) -> Self {
        let law = |action, head: Option<&'a C>, conditions: &'a [C], source| Law {
            action,
            head: head.map(wrap),
            conditions: conditions.iter().map(wrap).collect(),
            source,
        };
        let (mut executability, mut dynamic) = (vec![Vec::new(); actions], vec![Vec::new(); actions]);
        for one in &laws.executability {
            executability[one.action.index()].push(law(Some(one.action), None, &one.conditions, one.source));
        }
        for one in &laws.dynamic {
            dynamic[one.action.index()].push(law(Some(one.action), Some(&one.effect), &one.conditions, one.source));
        }
        Self {
            executability,
            dynamic,
            statics: laws.statics.iter().map(|one| law(None, Some(&one.head), &one.conditions, one.source)).collect(),
            initially: laws.initially.iter().map(|fact| law(None, Some(&fact.what), &[], fact.source)).collect(),
        }
    }

    pub fn allows(&self, states: &[State], action: ActionId) -> bool {
        self.executability[action.index()].iter().any(|law| law.applies(states))
    }

    /// The dynamic laws that fire when `action` is done in the last of `states`.
    pub fn effects(&self, states: &[State], action: ActionId) -> Vec<&Law<'a>> {
        self.dynamic[action.index()].iter().filter(|law| law.applies(states)).collect()
    }

    /// The dynamic and the static laws.
    pub fn causal(&self) -> impl Iterator<Item = &Law<'a>> {
        self.dynamic.iter().flatten().chain(&self.statics)
    }
}
