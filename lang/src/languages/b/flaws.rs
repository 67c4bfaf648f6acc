//! What is wrong with ground instances, gathered by the place in the text that is to blame.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::base::source::{StatementId, TextRange};
use crate::prolog::{Symbol, Term, Terms};
use crate::theories::transitions::FluentId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Flaw {
    UnboundVariable,
    /// Says what was expected.
    IllFormed(&'static str),
    NotAList,
    /// A connective of another language, or one that cannot stand at this place.
    MisplacedConnective,
    /// `not` or `\+`, which is read as the language's own negation.
    ForeignNegation,
    /// `:=` where nothing is caused.
    MisplacedAssignment,
    /// The conditions are a formula with too many alternatives.
    TooManyCases,
    Overflow,
    UndeclaredFluent,
    UndeclaredAction,
    /// An effect on a defined fluent.
    CausedDefined(FluentId),
    /// A static law for the negation of a defined fluent.
    NegatedDefined(FluentId),
    /// An `impossible` law about actions that are done together.
    SimultaneousActions,
    /// `is_fatal` if no state satisfies the statement.
    OutOfDomain {
        fluent: FluentId,
        is_fatal: bool,
    },
    MissingTimeShift(FluentId),
    /// `minimize_cost` of something other than `plan`.
    UnknownObjective,
    /// Names the statement that came first.
    ConflictingDomains(StatementId),
    ConflictingCosts(StatementId),
    ConflictingDefaults(StatementId),
    ConflictingSettings(StatementId),
}

impl Flaw {
    /// Whether the instance cannot be understood.
    pub fn is_error(self) -> bool {
        matches!(
            self,
            Self::UnboundVariable
                | Self::IllFormed(_)
                | Self::NotAList
                | Self::MisplacedConnective
                | Self::MisplacedAssignment
                | Self::TooManyCases
                | Self::Overflow
                | Self::CausedDefined(_)
                | Self::NegatedDefined(_)
        )
    }
}

/// One flaw at one place, in all the instances that have it.
#[derive(Debug)]
pub struct Finding {
    pub statement: StatementId,
    pub range: TextRange,
    /// As in the first instance.
    pub flaw: Flaw,
    pub culprit: Term,
    pub instances: usize,
    last_instance: Term,
}

type Key = (StatementId, TextRange, std::mem::Discriminant<Flaw>, Option<(Symbol, usize)>);

#[derive(Default)]
pub struct Findings(IndexMap<Key, Finding, FxBuildHasher>);

impl Findings {
    pub fn add(
        &mut self,
        terms: &Terms,
        (statement, instance): (StatementId, Term),
        range: TextRange,
        flaw: Flaw,
        culprit: Term,
    ) {
        // Different undeclared names may pass through one variable.
        let name = terms.as_apply(culprit).filter(|_| matches!(flaw, Flaw::UndeclaredFluent | Flaw::UndeclaredAction));
        let key =
            (statement, range, std::mem::discriminant(&flaw), name.map(|(name, arguments)| (name, arguments.len())));
        let finding = self.0.entry(key).or_insert(Finding {
            statement,
            range,
            flaw,
            culprit,
            instances: 1,
            last_instance: instance,
        });
        finding.instances += usize::from(std::mem::replace(&mut finding.last_instance, instance) != instance);
    }

    pub fn iter(&self) -> impl Iterator<Item = &Finding> {
        self.0.values()
    }
}
