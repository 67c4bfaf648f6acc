//! Reads one ground instance into the theory: what B and B^MV have in common.

use rustc_hash::FxHashMap;

use super::flaws::Flaw;
use super::vocabulary::{self, Law};
use crate::program::StatementId;
use crate::prolog::{Symbol, Term, Terms};
use crate::theory::{
    self, Action, ActionId, Domain, DynamicLaw, Executability, Fluent, FluentId, Laws, Stated, StaticLaw,
};

#[derive(Default)]
pub struct Signature {
    pub fluents: Vec<Fluent>,
    pub actions: Vec<Action>,
    /// For each action, whether an executability law names it, even one that was dropped.
    pub has_executability: Vec<bool>,
    pub max_length: Option<u32>,
    settings: FxHashMap<Law, Stated<Term>>,
    fluent_ids: FxHashMap<Term, FluentId>,
    action_ids: FxHashMap<Term, ActionId>,
}

/// Reading gives nothing for a part that cannot be used, and leaves the reason in `flaws`.
pub struct Reader<'a> {
    pub terms: &'a Terms,
    pub signature: &'a mut Signature,
    pub source: StatementId,
    pub arguments: &'a [Term],
    /// Each with the position of its argument and the part to blame.
    pub flaws: Vec<(usize, Flaw, Term)>,
    /// The argument being read.
    pub position: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Consequence {
    Effect,
    Head,
    Initially,
}

pub trait Dialect: Default {
    /// A literal or a constraint.
    type Part: Clone;

    fn laws(&mut self) -> &mut Laws<Self::Part>;

    /// What `term` says must hold, in parts.
    fn consequences(
        reader: &mut Reader,
        term: Term,
        role: Consequence,
    ) -> Option<impl IntoIterator<Item = Self::Part> + use<Self>>;

    /// Gives nothing if the conditions can never hold.
    fn conditions(reader: &mut Reader, term: Term) -> Option<Box<[Self::Part]>>;

    /// Reads the statements that the dialects do not share.
    fn read_own(&mut self, reader: &mut Reader, law: Law) -> Option<()>;

    fn finish(self) -> theory::Dialect;
}

impl Reader<'_> {
    /// Gives nothing if the instance is dropped.
    pub fn read<D: Dialect>(&mut self, dialect: &mut D, law: Law) -> Option<()> {
        let source = self.source;
        let consequences = |reader: &mut Self, position, role| {
            let term = reader.argument(position);
            D::consequences(reader, term, role)
        };
        let conditions = |reader: &mut Self, position| {
            let term = reader.argument(position);
            D::conditions(reader, term)
        };
        match law {
            Law::Action => self.declare_action()?,
            Law::Executable => {
                let (action, conditions) = (self.action(), conditions(self, 1));
                self.signature.has_executability[action?.index()] = true;
                dialect.laws().executability.push(Executability { action: action?, conditions: conditions?, source });
            }
            Law::Causes => {
                let (action, effects, conditions) =
                    (self.action(), consequences(self, 1, Consequence::Effect), conditions(self, 2));
                let (action, conditions) = (action?, conditions?);
                let law = |effect| DynamicLaw { action, effect, conditions: conditions.clone(), source };
                dialect.laws().dynamic.extend(effects?.into_iter().map(law));
            }
            Law::Caused => {
                let (conditions, heads) = (conditions(self, 0), consequences(self, 1, Consequence::Head));
                let conditions = conditions?;
                let law = |head| StaticLaw { head, conditions: conditions.clone(), source };
                dialect.laws().statics.extend(heads?.into_iter().map(law));
            }
            Law::Initially => {
                let facts = consequences(self, 0, Consequence::Initially)?;
                dialect.laws().initially.extend(facts.into_iter().map(|what| Stated { what, source }));
            }
            _ => dialect.read_own(self, law)?,
        }
        Some(())
    }

    pub fn argument(&mut self, position: usize) -> Term {
        self.position = position;
        self.arguments[position]
    }

    pub fn stated<T>(&self, what: T) -> Stated<T> {
        Stated { what, source: self.source }
    }

    pub fn note(&mut self, flaw: Flaw, culprit: Term) {
        self.flaws.push((self.position, flaw, culprit));
    }

    pub fn reject<T>(&mut self, flaw: Flaw, culprit: Term) -> Option<T> {
        self.note(flaw, culprit);
        None
    }

    /// Notes if `value` is not what an earlier statement of this kind has.
    pub fn check_setting(&mut self, law: Law, value: Term) {
        let (term, stated) = (self.argument(0), self.stated(value));
        let first = *self.signature.settings.entry(law).or_insert(stated);
        if first.what != value {
            self.note(Flaw::ConflictingSettings(first.source), term);
        }
    }

    pub fn known_fluent(&self, term: Term) -> Option<FluentId> {
        self.signature.fluent_ids.get(&term).copied()
    }

    pub fn fluent(&mut self, term: Term, expected: &'static str) -> Option<FluentId> {
        self.known_fluent(term).or_else(|| {
            self.reject(if self.is_name(term) { Flaw::UndeclaredFluent } else { Flaw::IllFormed(expected) }, term)
        })
    }

    /// Reads the first argument.
    pub fn action(&mut self) -> Option<ActionId> {
        let term = self.argument(0);
        self.named_action(term)
    }

    pub fn named_action(&mut self, term: Term) -> Option<ActionId> {
        self.signature.action_ids.get(&term).copied().or_else(|| {
            self.reject(if self.is_name(term) { Flaw::UndeclaredAction } else { Flaw::IllFormed("an action") }, term)
        })
    }

    /// Declares the first argument.
    pub fn declare_fluent(&mut self, domain: Domain) -> Option<()> {
        let term = self.argument(0);
        if !self.is_name(term) {
            return self.reject(Flaw::IllFormed("a name for a fluent"), term);
        }
        match self.known_fluent(term).map(|id| &self.signature.fluents[id.index()]) {
            Some(known) if known.domain != domain => return self.reject(Flaw::ConflictingDomains(known.source), term),
            Some(_) => {}
            None => {
                self.signature.fluent_ids.insert(term, FluentId(self.signature.fluents.len() as u32));
                self.signature.fluents.push(Fluent { term, domain, default: None, source: self.source });
            }
        }
        Some(())
    }

    fn declare_action(&mut self) -> Option<()> {
        let term = self.argument(0);
        if matches!(self.terms.as_apply(term), Some((Symbol::CONS | Symbol::NIL, _))) {
            return self.reject(Flaw::IllFormed("a name for an action"), term);
        }
        let Signature { actions, has_executability, action_ids, .. } = self.signature;
        action_ids.entry(term).or_insert_with(|| {
            actions.push(Action { term, stated_cost: None, source: self.source });
            has_executability.push(false);
            ActionId(actions.len() as u32 - 1)
        });
        Some(())
    }

    /// Whether the term has no other meaning in a law.
    fn is_name(&self, term: Term) -> bool {
        match self.terms.as_apply(term) {
            Some((Symbol::CONS | Symbol::NIL | Symbol::COMMA, _) | (Symbol::NEG | Symbol::MNEG, [_])) | None => false,
            Some((name, [_, _])) => {
                vocabulary::relation(self.terms.name(name)).is_none() && !matches!(self.terms.name(name), "and" | "or")
            }
            Some(_) => true,
        }
    }
}
