//! The laws of B or of B^MV by action, for stepping through them. `C` is a literal or a constraint.

use std::rc::Rc;

use actlang_lang::StatementId;
use actlang_lang::theories::transitions::{
    ActionId, Constraint, Executability, FluentId, Formula, Laws, Literal, Spelling, Theory,
};
use itertools::Itertools;

pub type State = Rc<[i64]>;

/// What the instances of one written condition have in common.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Shape<'a> {
    /// Those of its fluents.
    predicates: Vec<&'a str>,
    /// Its sign, or how it compares.
    form: &'static str,
}

impl<'a> Shape<'a> {
    fn new(theory: &'a Theory, fluents: &[FluentId], form: &'static str) -> Self {
        let predicate = |fluent: &FluentId| Some(theory.terms.signature(theory.fluents[fluent.index()].term)?.0);
        Self { predicates: fluents.iter().filter_map(predicate).sorted().dedup().collect(), form }
    }
}

pub trait Condition {
    /// In the last of `states`.
    fn holds_after(&self, states: &[State]) -> bool;

    /// Those that it reads, in any state.
    fn fluents_read(&self) -> Vec<FluentId>;

    fn text(&self, spelling: Spelling) -> String;

    fn shape<'a>(&self, theory: &'a Theory) -> Shape<'a>;
}

impl Condition for Literal {
    fn holds_after(&self, states: &[State]) -> bool {
        states.last().is_some_and(|state| state[self.fluent().index()] == i64::from(self.value()))
    }

    fn fluents_read(&self) -> Vec<FluentId> {
        vec![self.fluent()]
    }

    fn text(&self, spelling: Spelling) -> String {
        spelling.literal(*self)
    }

    fn shape<'a>(&self, theory: &'a Theory) -> Shape<'a> {
        Shape::new(theory, &[self.fluent()], if self.value() { "+" } else { "-" })
    }
}

impl Condition for Constraint {
    fn holds_after(&self, states: &[State]) -> bool {
        self.holds(&|fluent, back| Some(states[states.len().checked_sub(back as usize + 1)?][fluent.index()]))
    }

    fn fluents_read(&self) -> Vec<FluentId> {
        self.fluents()
    }

    fn text(&self, spelling: Spelling) -> String {
        spelling.constraint(self)
    }

    fn shape<'a>(&self, theory: &'a Theory) -> Shape<'a> {
        let form = if let Formula::Atom(comparison) = self { comparison.relation.word() } else { "" };
        Shape::new(theory, &self.fluents(), form)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    InitialFact,
    Static,
    Dynamic(ActionId),
    Executability(ActionId),
}

pub struct Law<'a, C> {
    pub kind: Kind,
    /// An executability law has none.
    pub head: Option<&'a C>,
    pub conditions: &'a [C],
    pub source: StatementId,
}

impl<C: Condition> Law<'_, C> {
    pub fn applies(&self, states: &[State]) -> bool {
        self.conditions.iter().all(|condition| condition.holds_after(states))
    }
}

pub struct Lawbook<'a, C> {
    theory: &'a Theory,
    /// By action.
    pub executability: Vec<Vec<Law<'a, C>>>,
    /// By action.
    pub impossibility: Vec<Vec<&'a Executability<C>>>,
    /// By action.
    pub dynamic: Vec<Vec<Law<'a, C>>>,
    pub statics: Vec<Law<'a, C>>,
    pub initially: Vec<Law<'a, C>>,
}

impl<'a, C: Condition> Lawbook<'a, C> {
    pub fn new(laws: &'a Laws<C>, theory: &'a Theory) -> Self {
        let actions = theory.actions.len();
        let entry = |kind, head, conditions, source| Law { kind, head, conditions, source };
        let by_action = || std::iter::repeat_with(Vec::new).take(actions).collect();
        let statics = laws.statics.iter().map(|law| entry(Kind::Static, Some(&law.head), &*law.conditions, law.source));
        let initially = laws.initially.iter().map(|fact| entry(Kind::InitialFact, Some(&fact.what), &[], fact.source));
        let mut lawbook = Self {
            theory,
            executability: by_action(),
            impossibility: vec![Vec::new(); actions],
            dynamic: by_action(),
            statics: statics.collect(),
            initially: initially.collect(),
        };
        for law in &laws.executability {
            let kind = Kind::Executability(law.action);
            lawbook.executability[law.action.index()].push(entry(kind, None, &law.conditions, law.source));
        }
        for law in &laws.impossibility {
            lawbook.impossibility[law.action.index()].push(law);
        }
        for law in &laws.dynamic {
            let kind = Kind::Dynamic(law.action);
            lawbook.dynamic[law.action.index()].push(entry(kind, Some(&law.effect), &law.conditions, law.source));
        }
        lawbook
    }

    pub fn allows(&self, states: &[State], action: ActionId) -> bool {
        self.executability[action.index()].iter().any(|law| law.applies(states)) && !self.forbids(states, action)
    }

    pub fn forbids(&self, states: &[State], action: ActionId) -> bool {
        let all_hold = |law: &&Executability<C>| law.conditions.iter().all(|condition| condition.holds_after(states));
        self.impossibility[action.index()].iter().any(all_hold)
    }

    /// The dynamic laws that fire when `action` is done in the last of `states`.
    pub fn effects(&self, states: &[State], action: ActionId) -> Vec<&Law<'a, C>> {
        self.dynamic[action.index()].iter().filter(|law| law.applies(states)).collect()
    }

    /// The executability laws and the dynamic laws that were written for `action`. An `impossible` law is none of
    /// them: it is there to rule steps out, so it need never fire.
    pub fn of_action(&self, action: ActionId) -> impl Iterator<Item = &Law<'a, C>> {
        let executability = self.executability[action.index()].iter();
        executability
            .filter(move |law| !self.theory.is_implicit(action, law.source))
            .chain(&self.dynamic[action.index()])
    }
}
