//! The constants that causal laws speak of: fluents, actions and rigid constants.

use std::sync::Arc;

use crate::base::source::StatementId;
use crate::theories::formulas::{Domain, Life, Slot, Variable};

#[derive(Clone, Debug)]
pub struct Constant {
    /// With its arguments, without spaces.
    pub name: Arc<str>,
    pub kind: Kind,
    pub domain: Arc<Domain>,
    pub source: StatementId,
}

impl Constant {
    /// Whether its values cannot be listed.
    pub(crate) fn is_numeric(&self) -> bool {
        self.domain.values().is_none()
    }

    /// `variable` is its position among the constants.
    pub(crate) fn slot(&self, variable: usize, time: i32) -> Slot {
        Slot { variable, time: if self.kind == Kind::Rigid { 0 } else { time } }
    }

    pub(super) fn variable(&self) -> Variable {
        Variable {
            name: self.name.clone(),
            life: self.kind.life(),
            domain: self.domain.clone(),
            is_auxiliary: self.kind == Kind::Contribution,
        }
    }
}

/// The sorts of constants in the papers on C+. What a sort implies, such as inertia, is among the laws too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Rigid,
    SimpleFluent,
    InertialFluent,
    SdFluent,
    AdditiveFluent,
    Action,
    ExogenousAction,
    AbAction,
    Attribute,
    AdditiveAction,
    /// What an action adds to an additive constant. It is never declared.
    Contribution,
}

const KINDS: &[(&str, Kind)] = &[
    ("rigid", Kind::Rigid),
    ("simpleFluent", Kind::SimpleFluent),
    ("inertialFluent", Kind::InertialFluent),
    ("sdFluent", Kind::SdFluent),
    ("additiveFluent", Kind::AdditiveFluent),
    ("action", Kind::Action),
    ("exogenousAction", Kind::ExogenousAction),
    ("abAction", Kind::AbAction),
    ("attribute", Kind::Attribute),
    ("additiveAction", Kind::AdditiveAction),
];

impl Kind {
    pub fn names() -> impl Iterator<Item = &'static str> {
        KINDS.iter().map(|&(name, _)| name)
    }

    pub fn named(name: &str) -> Option<Self> {
        KINDS.iter().find(|kind| kind.0 == name).map(|kind| kind.1)
    }

    pub fn name(self) -> &'static str {
        KINDS.iter().find(|kind| kind.1 == self).map_or("contribution", |kind| kind.0)
    }

    pub fn life(self) -> Life {
        match self {
            Self::Rigid => Life::Rigid,
            Self::SimpleFluent | Self::InertialFluent | Self::SdFluent | Self::AdditiveFluent => Life::State,
            _ => Life::Step,
        }
    }

    pub fn is_action(self) -> bool {
        self.life() == Life::Step
    }

    /// Whether it needs no cause in state 0.
    pub fn is_simple(self) -> bool {
        self.life() == Life::State && self != Self::SdFluent
    }

    pub fn is_additive(self) -> bool {
        matches!(self, Self::AdditiveFluent | Self::AdditiveAction)
    }

    /// Whether a variable of this sort ranges over the constants of the `other` kind.
    pub fn includes(self, other: Self) -> bool {
        self == other
            || self == Self::Action && matches!(other, Self::ExogenousAction | Self::AbAction)
            || self == Self::SimpleFluent && other == Self::InertialFluent
    }
}
