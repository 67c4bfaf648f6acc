//! The values that a fluent can take.

use itertools::Itertools;

/// The integers from `low` to `high`, with both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    /// No value or partial result of a theory is larger, so sums of two never overflow.
    pub const LARGEST: i64 = 1 << 61;

    pub const fn new(low: i64, high: i64) -> Self {
        Self { low, high }
    }

    pub const fn point(value: i64) -> Self {
        Self::new(value, value)
    }

    pub fn as_point(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn contains(self, value: i64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn intersection(self, other: Self) -> Option<Self> {
        Some(Self::new(self.low.max(other.low), self.high.min(other.high))).filter(|both| both.low <= both.high)
    }

    /// The largest absolute value in it.
    pub fn magnitude(self) -> i64 {
        self.low.saturating_abs().max(self.high.saturating_abs())
    }
}

/// Never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntegerSet {
    /// Ascending, with gaps between them.
    ranges: Box<[Interval]>,
}

impl IntegerSet {
    pub fn boolean() -> Self {
        Self { ranges: [Interval::new(0, 1)].into() }
    }

    pub fn range(low: i64, high: i64) -> Option<Self> {
        (low <= high).then(|| Self { ranges: [Interval::new(low, high)].into() })
    }

    pub fn of_values(values: impl IntoIterator<Item = i64>) -> Option<Self> {
        let points = values.into_iter().sorted_unstable().dedup().map(Interval::point);
        let join =
            |a: Interval, b: Interval| if a.high + 1 == b.low { Ok(Interval::new(a.low, b.high)) } else { Err((a, b)) };
        let ranges: Box<[_]> = points.coalesce(join).collect();
        (!ranges.is_empty()).then_some(Self { ranges })
    }

    pub fn ranges(&self) -> &[Interval] {
        &self.ranges
    }

    pub fn hull(&self) -> Interval {
        Interval::new(self.ranges[0].low, self.ranges[self.ranges.len() - 1].high)
    }

    pub fn contains(&self, value: i64) -> bool {
        self.within(Interval::point(value)).is_some()
    }

    /// From the least to the greatest value that is in `interval` too.
    #[inline]
    pub fn within(&self, interval: Interval) -> Option<Interval> {
        if let [only] = *self.ranges {
            return only.intersection(interval);
        }
        let first = self.ranges.get(self.ranges.partition_point(|range| range.high < interval.low))?;
        let last = self.ranges[self.ranges.partition_point(|range| range.low <= interval.high).checked_sub(1)?];
        Interval::new(first.low, last.high).intersection(interval)
    }
}

impl std::fmt::Display for IntegerSet {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let range = |range: &Interval| match range.as_point() {
            Some(value) => value.to_string(),
            None => format!("{}..{}", range.low, range.high),
        };
        match &*self.ranges {
            [only] => formatter.write_str(&range(only)),
            ranges => write!(formatter, "{{{}}}", ranges.iter().map(range).join(", ")),
        }
    }
}
