//! Reproducible randomness.

use rand::SeedableRng;

/// The generator behind every random choice.
pub type SeededRng = rand_xoshiro::Xoshiro256PlusPlus;

/// A random seed, from which parts of a computation derive their own by name or number. A result
/// then depends on what is computed, not on the thread or the moment that computes it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Seed(u64);

impl Seed {
    /// The seed with this number. The default is 0.
    pub const fn new(value: u64) -> Self {
        Self(value)
    }

    /// The seed's number.
    pub const fn value(self) -> u64 {
        self.0
    }

    /// An independent seed for the part called `label`.
    #[must_use]
    pub fn named(self, label: &str) -> Self {
        label
            .bytes()
            .fold(self.nth(u64::MAX), |seed, byte| seed.nth(byte.into()))
    }

    /// An independent seed for part number `index`.
    #[must_use]
    #[inline]
    pub fn nth(self, index: u64) -> Self {
        Self(scramble(scramble(self.0).wrapping_add(index)))
    }

    /// A generator that starts from this seed.
    #[inline]
    pub fn rng(self) -> SeededRng {
        SeededRng::seed_from_u64(self.0)
    }
}

/// One step of SplitMix64 (Steele, Lea and Flood, 2014): a bijection that mixes all bits.
#[inline]
fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
