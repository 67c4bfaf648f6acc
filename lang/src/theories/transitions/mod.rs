//! The ground transition theory that B, B^MV and AL share. Every law knows its statement.

mod closure;
mod constraint;
mod costs;
mod derived;
mod implications;
mod initial;
mod integer_set;
mod lowering;
mod narrowing;
mod open_fluents;
mod release;
mod text;

pub use closure::Closure;
pub use constraint::{Comparison, Constraint, Expression, Operator};
pub use derived::{has_value, lacks_value};
pub use implications::Implications;
pub use integer_set::{IntegerSet, Interval};
pub use narrowing::History;
pub use release::Release;
pub use text::Spelling;

use itertools::Itertools;

pub use crate::base::arithmetic::Relation;
use crate::base::memo::Memo;
use crate::base::negation::Negation;
use crate::base::source::StatementId;
use crate::prolog::{Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FluentId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ActionId(pub u32);

impl FluentId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl ActionId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub struct Theory {
    /// Holds the terms that name the fluents and actions.
    pub terms: Terms,
    pub fluents: Vec<Fluent>,
    pub actions: Vec<Action>,
    pub dialect: Dialect,
    /// The bound on the length of a plan that the theory itself states.
    pub max_length: Option<u32>,
    /// The statement that asks for a cheapest plan.
    pub minimize_cost: Option<StatementId>,
    /// How the text of its literals is written.
    pub(crate) negation: Negation,
    /// What others work out from it and need again, as each hover needs the names in an encoding.
    pub(crate) memo: Memo,
}

#[derive(Clone, Debug)]
pub struct Fluent {
    pub term: Term,
    /// 0 and 1 for a Boolean fluent.
    pub domain: IntegerSet,
    /// The value of a non-inertial fluent in a state where nothing derives another.
    pub default: Option<Stated<bool>>,
    /// A defined fluent of AL has the default `false`, and only static laws make it true. So an initial fact about it
    /// causes nothing, and only selects among the initial states.
    pub is_defined: bool,
    pub source: StatementId,
}

#[derive(Clone, Debug)]
pub struct Action {
    pub term: Term,
    pub stated_cost: Option<Stated<i64>>,
    pub source: StatementId,
}

impl Action {
    pub fn cost(&self) -> i64 {
        self.stated_cost.as_ref().map_or(1, |cost| cost.what)
    }
}

#[derive(Clone, Debug)]
pub enum Dialect {
    Boolean(Boolean),
    MultiValued(MultiValued),
}

#[derive(Clone, Debug, Default)]
pub struct Boolean {
    pub laws: Laws<Literal>,
    pub goals: Vec<Stated<Formula<Literal>>>,
    pub preferences: Preferences,
    pub queries: Vec<Stated<Query>>,
}

#[derive(Clone, Debug, Default)]
pub struct Preferences {
    pub actions: Vec<Preference<ActionId>>,
    pub finals: Vec<Preference<Formula<Literal>>>,
}

#[derive(Clone, Debug)]
pub struct Preference<T> {
    pub better: T,
    pub worse: T,
    pub conditions: Box<[Literal]>,
    pub source: StatementId,
}

/// `formula after actions`.
#[derive(Clone, Debug)]
pub struct Query {
    pub text: String,
    pub formula: Formula<Literal>,
    /// An undeclared action is kept as its term.
    pub actions: Vec<Result<ActionId, Term>>,
}

#[derive(Clone, Debug, Default)]
pub struct MultiValued {
    pub laws: Laws<Constraint>,
    pub goals: Vec<Stated<Constraint>>,
    pub always: Vec<Stated<Constraint>>,
    /// Each must hold in the state of that number, if the plan gets that far.
    pub timed: Vec<Stated<(u32, Constraint)>>,
    /// Each relates the sum of the plan's action costs to a number.
    pub cost_bounds: Vec<Stated<(Relation, i64)>>,
}

#[derive(Clone, Debug)]
pub struct Laws<C> {
    pub dynamic: Vec<DynamicLaw<C>>,
    pub statics: Vec<StaticLaw<C>>,
    /// An action needs one of these to apply. In AL each action has one without conditions, from its declaration.
    pub executability: Vec<Executability<C>>,
    /// An action cannot be done where one of these applies. Only AL has them, so B^MV never does.
    pub impossibility: Vec<Executability<C>>,
    pub initially: Vec<Stated<C>>,
}

impl<C> Default for Laws<C> {
    fn default() -> Self {
        Self {
            dynamic: Vec::new(),
            statics: Vec::new(),
            executability: Vec::new(),
            impossibility: Vec::new(),
            initially: Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct DynamicLaw<C> {
    pub action: ActionId,
    pub effect: C,
    pub conditions: Box<[C]>,
    pub source: StatementId,
}

#[derive(Clone, Debug)]
pub struct StaticLaw<C> {
    pub head: C,
    pub conditions: Box<[C]>,
    pub source: StatementId,
}

#[derive(Clone, Debug)]
pub struct Executability<C> {
    pub action: ActionId,
    pub conditions: Box<[C]>,
    pub source: StatementId,
}

#[derive(Clone, Copy, Debug)]
pub struct Stated<T> {
    pub what: T,
    pub source: StatementId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub fn new(fluent: FluentId, value: bool) -> Self {
        Self(fluent.0 * 2 + u32::from(!value))
    }

    #[inline]
    pub fn fluent(self) -> FluentId {
        FluentId(self.0 / 2)
    }

    #[inline]
    pub fn value(self) -> bool {
        self.0.is_multiple_of(2)
    }

    #[inline]
    pub fn complement(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// Whether it holds in a state given as one bit for each fluent.
    #[inline]
    pub fn holds_in(self, state: &[u64]) -> bool {
        let fluent = self.fluent().index();
        (state[fluent / 64] >> (fluent % 64) & 1 == 1) == self.value()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Formula<A> {
    Atom(A),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl<A> Formula<A> {
    pub const FALSE: Self = Self::Any(Vec::new());

    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    /// Its parts, if it is a conjunction; else itself.
    pub fn conjuncts(&self) -> &[Self] {
        if let Self::All(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// Likewise, with conjunctions among the parts taken apart too.
    pub fn nested_conjuncts(&self) -> Vec<&Self> {
        if let Self::All(parts) = self { parts.iter().flat_map(Self::nested_conjuncts).collect() } else { vec![self] }
    }

    /// The same whatever the order and the grouping of its parts.
    pub fn normalised(self) -> Self
    where
        A: Ord,
    {
        let (is_all, parts) = match self {
            Self::All(parts) => (true, parts),
            Self::Any(parts) => (false, parts),
            Self::Not(inner) => return inner.normalised().negated(),
            atom => return atom,
        };
        let flat = parts.into_iter().flat_map(|part| match (part.normalised(), is_all) {
            (Self::All(inner), true) | (Self::Any(inner), false) => inner,
            (other, _) => vec![other],
        });
        flat.sorted()
            .dedup()
            .exactly_one()
            .unwrap_or_else(|all| if is_all { Self::All(all.collect()) } else { Self::Any(all.collect()) })
    }

    pub fn satisfied(&self, holds: &impl Fn(&A) -> bool) -> bool {
        match self {
            Self::Atom(atom) => holds(atom),
            Self::Not(inner) => !inner.satisfied(holds),
            Self::All(parts) => parts.iter().all(|part| part.satisfied(holds)),
            Self::Any(parts) => parts.iter().any(|part| part.satisfied(holds)),
        }
    }

    pub fn for_each_atom<'a>(&'a self, visit: &mut dyn FnMut(&'a A)) {
        match self {
            Self::Atom(atom) => visit(atom),
            Self::Not(inner) => inner.for_each_atom(visit),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.for_each_atom(visit)),
        }
    }
}

/// The value of each fluent; 0 or 1 for a Boolean one.
pub type State = Vec<i64>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Trajectory {
    /// One more than there are actions.
    pub states: Vec<State>,
    pub actions: Vec<ActionId>,
}

impl Trajectory {
    pub fn literal_holds(&self, state: usize, literal: Literal) -> bool {
        self.states[state][literal.fluent().index()] == i64::from(literal.value())
    }

    pub fn constraint_holds(&self, state: usize, constraint: &Constraint) -> bool {
        constraint.holds(&|fluent, back| Some(self.states[state.checked_sub(back as usize)?][fluent.index()]))
    }
}

impl Theory {
    pub fn fluent_ids(&self) -> impl ExactSizeIterator<Item = FluentId> + Clone + use<> {
        (0..self.fluents.len() as u32).map(FluentId)
    }

    pub fn action_ids(&self) -> impl ExactSizeIterator<Item = ActionId> + use<> {
        (0..self.actions.len() as u32).map(ActionId)
    }

    pub fn fluent_name(&self, fluent: FluentId) -> String {
        self.terms.compact(self.fluents[fluent.index()].term)
    }

    pub fn action_name(&self, action: ActionId) -> String {
        self.terms.compact(self.actions[action.index()].term)
    }

    pub fn is_defined(&self, literal: Literal) -> bool {
        self.fluents[literal.fluent().index()].is_defined
    }

    /// Whether an executability law of `action` from this `source` is one that nobody wrote, as those of AL are.
    pub fn is_implicit(&self, action: ActionId, source: StatementId) -> bool {
        self.actions[action.index()].source == source
    }

    pub fn law_count(&self) -> usize {
        match &self.dialect {
            Dialect::Boolean(theory) => theory.laws.count(),
            Dialect::MultiValued(theory) => theory.laws.count(),
        }
    }

    /// A Boolean state, from one bit for each fluent.
    pub fn unpack(&self, bits: &[u64]) -> State {
        self.fluent_ids().map(|fluent| Literal::new(fluent, true).holds_in(bits).into()).collect()
    }
}

impl<C> Laws<C> {
    fn count(&self) -> usize {
        self.dynamic.len()
            + self.statics.len()
            + self.executability.len()
            + self.impossibility.len()
            + self.initially.len()
    }

    /// Every effect, head and condition of the laws that describe the domain, with its statement.
    pub fn parts(&self) -> impl Iterator<Item = (StatementId, &C)> {
        fn of<'a, C>(
            source: StatementId,
            conditions: &'a [C],
            head: Option<&'a C>,
        ) -> impl Iterator<Item = (StatementId, &'a C)> {
            conditions.iter().chain(head).map(move |part| (source, part))
        }
        let dynamic = self.dynamic.iter().flat_map(|law| of(law.source, &law.conditions, Some(&law.effect)));
        let statics = self.statics.iter().flat_map(|law| of(law.source, &law.conditions, Some(&law.head)));
        let of_actions = self.executability.iter().chain(&self.impossibility);
        dynamic.chain(statics).chain(of_actions.flat_map(|law| of(law.source, &law.conditions, None)))
    }
}

impl MultiValued {
    /// Every constraint but those of `initially`, with its statement.
    pub fn constraints(&self) -> impl Iterator<Item = (StatementId, &Constraint)> {
        let stated = self.goals.iter().chain(&self.always).map(|stated| (stated.source, &stated.what));
        self.laws.parts().chain(stated).chain(self.timed.iter().map(|timed| (timed.source, &timed.what.1)))
    }
}
