//! Values and sets of them.

use std::fmt::{Display, Formatter};
use std::sync::Arc;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

pub type Number = num_rational::Ratio<i64>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Number(Number),
    Boolean(bool),
    /// Written without spaces.
    Name(Arc<str>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Domain {
    /// A value is known by its position.
    Listed(IndexSet<Value, FxBuildHasher>),
    Numeric {
        is_integer: bool,
        bounds: Option<(Number, Number)>,
    },
}

impl Value {
    pub fn integer(value: i64) -> Self {
        Self::Number(value.into())
    }

    pub fn none() -> Self {
        Self::Name("none".into())
    }

    pub fn as_number(&self) -> Option<Number> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub fn as_integer(&self) -> Option<i64> {
        self.as_number().filter(Number::is_integer).map(|number| number.to_integer())
    }
}

impl Domain {
    pub const REAL: Self = Self::Numeric { is_integer: false, bounds: None };
    pub const INTEGER: Self = Self::Numeric { is_integer: true, bounds: None };

    pub fn listing(values: impl IntoIterator<Item = Value>) -> Self {
        Self::Listed(values.into_iter().collect())
    }

    /// False is at position 0, and true at 1.
    pub fn boolean() -> Self {
        Self::listing([false, true].map(Value::Boolean))
    }

    pub fn is_boolean(&self) -> bool {
        self.values().is_some_and(|values| values.iter().eq(&[false, true].map(Value::Boolean)))
    }

    pub fn values(&self) -> Option<&IndexSet<Value, FxBuildHasher>> {
        if let Self::Listed(values) = self { Some(values) } else { None }
    }

    /// The listed values; none if it is numeric.
    pub fn iter(&self) -> impl Iterator<Item = &Value> + Clone {
        self.values().into_iter().flatten()
    }

    pub fn position(&self, value: &Value) -> Option<usize> {
        self.values()?.get_index_of(value)
    }

    /// Whether both list values, and none of these is in `other`.
    pub fn is_foreign_to(&self, other: &Self) -> bool {
        self.iter().next().is_some() && other.iter().next().is_some() && !self.iter().any(|value| other.contains(value))
    }

    pub fn has_only_numbers(&self) -> bool {
        self.iter().all(|value| value.as_number().is_some())
    }

    pub fn contains(&self, value: &Value) -> bool {
        match self {
            Self::Listed(values) => values.contains(value),
            Self::Numeric { is_integer, bounds } => value.as_number().is_some_and(|number| {
                (number.is_integer() || !is_integer) && bounds.is_none_or(|(low, high)| low <= number && number <= high)
            }),
        }
    }
}

impl Display for Value {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Boolean(value) => value.fmt(formatter),
            Self::Name(name) => name.fmt(formatter),
        }
    }
}

impl Display for Domain {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Listed(values) => {
                let integers: Option<Vec<_>> = values.iter().map(Value::as_integer).collect();
                match integers.as_deref() {
                    Some(all @ [first, _, .., last]) if all.iter().copied().eq(*first..=*last) => {
                        write!(formatter, "{first}..{last}")
                    }
                    _ => values.iter().join(", ").fmt(formatter),
                }
            }
            Self::Numeric { is_integer, bounds } => {
                formatter.write_str(if *is_integer { "integer" } else { "real" })?;
                bounds.map_or(Ok(()), |(low, high)| write!(formatter, "[{low}..{high}]"))
            }
        }
    }
}

pub fn approximately(number: Number) -> f64 {
    *number.numer() as f64 / *number.denom() as f64
}
