//! Reads one ground instance into the theory: what B and B^MV have in common.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::connectives::is_logical;
use super::flaws::Flaw;
use super::vocabulary::{self, Law};
use crate::base::negation::Negation;
use crate::base::source::StatementId;
use crate::prolog::{Symbol, Term, Terms, constant_integer};
use crate::theories::transitions::{
    self, Action, ActionId, DynamicLaw, Executability, Fluent, FluentId, IntegerSet, Interval, Laws, Stated, StaticLaw,
};

#[derive(Default)]
pub struct Signature {
    pub fluents: Vec<Fluent>,
    pub actions: Vec<Action>,
    /// For each action, whether an executability law names it, even one that was dropped.
    pub has_executability: Vec<bool>,
    pub max_length: Option<u32>,
    pub minimize_cost: Option<StatementId>,
    settings: FxHashMap<Law, Stated<Term>>,
    fluent_ids: FxHashMap<Term, FluentId>,
    /// The names and arities of the fluents.
    fluent_functors: FxHashSet<(Symbol, usize)>,
    action_ids: FxHashMap<Term, ActionId>,
}

impl Signature {
    /// Enough to read further formulas about a theory that is finished.
    pub fn of_fluents(theory: &transitions::Theory) -> Self {
        let functors = theory.fluents.iter().filter_map(|fluent| theory.terms.as_apply(fluent.term));
        Self {
            fluents: theory.fluents.clone(),
            fluent_ids: theory.fluents.iter().map(|fluent| fluent.term).zip(theory.fluent_ids()).collect(),
            fluent_functors: functors.map(|(name, arguments)| (name, arguments.len())).collect(),
            ..Self::default()
        }
    }

    pub fn has_fluent(&self, term: Term) -> bool {
        self.fluent_ids.contains_key(&term)
    }
}

/// Reading gives nothing for a part that cannot be used, and leaves the reason in `flaws`.
pub struct Reader<'a> {
    pub terms: &'a Terms,
    pub signature: &'a mut Signature,
    pub negation: Negation,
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

    /// The alternatives that the conditions allow, each a conjunction. Gives nothing if they can never hold.
    fn conditions(reader: &mut Reader, term: Term) -> Option<Vec<Box<[Self::Part]>>>;

    /// Reads the statements that the dialects do not share.
    fn read_unshared(&mut self, reader: &mut Reader, law: Law) -> Option<()>;

    fn finish(self) -> transitions::Dialect;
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
                let action = self.action();
                let cases = conditions(self, 1);
                self.signature.has_executability[action?.index()] = true;
                let action = action?;
                let law = |conditions| Executability { action, conditions, source };
                dialect.laws().executability.extend(cases?.into_iter().map(law));
            }
            Law::Impossible => {
                let action = self.only_action();
                let cases = conditions(self, 1);
                let action = action?;
                let law = |conditions| Executability { action, conditions, source };
                dialect.laws().impossibility.extend(cases?.into_iter().map(law));
            }
            Law::Causes => {
                let action = self.action();
                let effects = consequences(self, 1, Consequence::Effect);
                let cases = conditions(self, 2);
                let action = action?;
                let cases = cases?;
                for effect in effects? {
                    let law = |conditions| DynamicLaw { action, effect: effect.clone(), conditions, source };
                    dialect.laws().dynamic.extend(cases.iter().cloned().map(law));
                }
            }
            Law::Caused => {
                let cases = conditions(self, 0);
                let heads = consequences(self, 1, Consequence::Head);
                let cases = cases?;
                for head in heads? {
                    let law = |conditions| StaticLaw { head: head.clone(), conditions, source };
                    dialect.laws().statics.extend(cases.iter().cloned().map(law));
                }
            }
            Law::Initially => {
                let facts = consequences(self, 0, Consequence::Initially)?;
                dialect.laws().initially.extend(facts.into_iter().map(|what| Stated { what, source }));
            }
            Law::ActionCost => self.state_action_cost()?,
            Law::MinimizeCost => self.ask_for_least_cost()?,
            _ => dialect.read_unshared(self, law)?,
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
        let term = self.argument(0);
        let stated = self.stated(value);
        let first = *self.signature.settings.entry(law).or_insert(stated);
        if first.what != value {
            self.note(Flaw::ConflictingSettings(first.source), term);
        }
    }

    pub fn integer(&mut self, term: Term, expected: &'static str) -> Option<i64> {
        match constant_integer(self.terms, term) {
            Some(number) if number.saturating_abs() <= Interval::LARGEST => Some(number),
            Some(_) => self.reject(Flaw::Overflow, term),
            None => self.reject(Flaw::IllFormed(expected), term),
        }
    }

    fn state_action_cost(&mut self) -> Option<()> {
        let action = self.action();
        let cost = self.argument(1);
        let cost = Stated { what: self.integer(cost, "an integer")?, source: self.source };
        let first = *self.signature.actions[action?.index()].stated_cost.get_or_insert(cost);
        if first.what != cost.what {
            let action = self.argument(0);
            return self.reject(Flaw::ConflictingCosts(first.source), action);
        }
        Some(())
    }

    fn ask_for_least_cost(&mut self) -> Option<()> {
        let subject = self.argument(0);
        if self.terms.signature(subject) != Some(("plan", 0)) {
            return self.reject(Flaw::UnknownObjective, subject);
        }
        self.signature.minimize_cost.get_or_insert(self.source);
        Some(())
    }

    pub fn known_fluent(&self, term: Term) -> Option<FluentId> {
        self.signature.fluent_ids.get(&term).copied()
    }

    /// Whether some fluent has the name and arity of `term`.
    pub fn is_like_a_fluent(&self, term: Term) -> bool {
        let functor = self.terms.as_apply(term).map(|(name, arguments)| (name, arguments.len()));
        functor.is_some_and(|functor| self.signature.fluent_functors.contains(&functor))
    }

    pub fn fluent(&mut self, term: Term, expected: &'static str) -> Option<FluentId> {
        self.known_fluent(term).or_else(|| {
            let flaw = match self.terms.signature(term) {
                _ if self.is_like_a_fluent(term) => Flaw::UndeclaredFluent,
                Some(("or", 2)) => Flaw::MisplacedConnective,
                Some((name, arity)) if is_logical(name, arity) => Flaw::MisplacedConnective,
                _ if self.is_name(term) => Flaw::UndeclaredFluent,
                _ => Flaw::IllFormed(expected),
            };
            self.reject(flaw, term)
        })
    }

    /// Reads the first argument.
    pub fn action(&mut self) -> Option<ActionId> {
        let term = self.argument(0);
        self.named_action(term)
    }

    /// Reads the first argument as a set of actions. A step has one action, so a law about more never applies.
    fn only_action(&mut self) -> Option<ActionId> {
        let set = self.argument(0);
        let mut pending = vec![set];
        let mut members = Vec::new();
        while let Some(term) = pending.pop() {
            match self.terms.as_apply(term) {
                Some((Symbol::COMMA, &[first, rest])) => pending.extend([rest, first]),
                _ => members.push(self.named_action(term)),
            }
        }
        let members: Vec<_> = members.into_iter().collect::<Option<_>>()?;
        members.into_iter().all_equal_value().ok().or_else(|| self.reject(Flaw::SimultaneousActions, set))
    }

    pub fn named_action(&mut self, term: Term) -> Option<ActionId> {
        self.signature.action_ids.get(&term).copied().or_else(|| {
            self.reject(if self.is_name(term) { Flaw::UndeclaredAction } else { Flaw::IllFormed("an action") }, term)
        })
    }

    /// Declares the first argument, which a `fluent` statement may have done already.
    pub fn declare_defined_fluent(&mut self) -> Option<()> {
        self.declare_fluent(IntegerSet::boolean())?;
        let id = self.known_fluent(self.arguments[0])?;
        let fluent = &mut self.signature.fluents[id.index()];
        if !fluent.is_defined {
            let source = self.source;
            *fluent =
                Fluent { default: Some(Stated { what: false, source }), is_defined: true, source, ..fluent.clone() };
        }
        Some(())
    }

    /// Declares the first argument.
    pub fn declare_fluent(&mut self, domain: IntegerSet) -> Option<()> {
        let term = self.argument(0);
        if !self.is_name(term) {
            return self.reject(Flaw::IllFormed("a name for a fluent"), term);
        }
        match self.known_fluent(term).map(|id| &self.signature.fluents[id.index()]) {
            Some(known) if known.domain != domain => return self.reject(Flaw::ConflictingDomains(known.source), term),
            Some(_) => {}
            None => {
                self.signature.fluent_ids.insert(term, FluentId(self.signature.fluents.len() as u32));
                let functor = self.terms.as_apply(term).map(|(name, arguments)| (name, arguments.len()));
                self.signature.fluent_functors.extend(functor);
                self.signature.fluents.push(Fluent {
                    term,
                    domain,
                    default: None,
                    is_defined: false,
                    source: self.source,
                });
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
