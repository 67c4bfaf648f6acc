//! Finite-domain variables as the bits of a node.

use std::ops::RangeInclusive;

/// The bits of a node that hold one variable. They lie within one word.
#[derive(Clone, Copy)]
pub struct Field {
    word: usize,
    shift: u32,
    mask: u64,
    /// The value that is stored as zero.
    lowest: i64,
}

impl Field {
    #[inline]
    pub fn get(self, node: &[u64]) -> i64 {
        self.lowest.wrapping_add((node[self.word] >> self.shift & self.mask) as i64)
    }

    /// The bits must be zero before.
    #[inline]
    pub fn set(self, node: &mut [u64], value: i64) {
        node[self.word] |= (value.wrapping_sub(self.lowest) as u64) << self.shift;
    }

    /// Sets all its bits in `mask`.
    pub fn cover(self, mask: &mut [u64]) {
        mask[self.word] |= self.mask << self.shift;
    }
}

/// Lays out fields one after another, each in as few bits as it needs.
#[derive(Default)]
pub struct Packer {
    last_word: usize,
    used_bits: u32,
}

impl Packer {
    pub fn field(&mut self, values: RangeInclusive<i64>) -> Field {
        let lowest = *values.start();
        let bits = u64::BITS - values.end().abs_diff(lowest).leading_zeros();
        // Even a field of no bits needs a shift that is less than a word.
        if self.used_bits + bits.max(1) > u64::BITS {
            self.last_word += 1;
            self.used_bits = 0;
        }
        let shift = self.used_bits;
        self.used_bits += bits;
        Field { word: self.last_word, shift, mask: u64::MAX.checked_shr(u64::BITS - bits).unwrap_or(0), lowest }
    }

    /// The size of a node with all fields so far.
    pub fn words(&self) -> usize {
        self.last_word + 1
    }
}
