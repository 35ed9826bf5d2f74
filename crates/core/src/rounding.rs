//! The one rule for rounding. `docs/architecture.md` gives the reasons.
//!
//! A spreadsheet saves a third of 200 as 66.66666667. So a threshold may be missed by [`SHARE`] of itself, and never by
//! more than [`MOST`]. The checker accepts exactly that, and the solvers search exactly that.

/// Numbers that were saved with ten digits are this close to what was meant.
const SHARE: f64 = 1e-9;
/// Two of these are less than a hundredth, so whole units and cents are never rounding.
const MOST: f64 = 0.004;
/// The relative error that floating-point arithmetic may leave in a solver's quantities.
pub const FLOAT_ERROR: f64 = 1e-12;

/// How much of the rule's allowance a test grants.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rounding(f64);

impl Rounding {
    /// For solvers. It is just over the whole, since 3 × 0.333333333 misses 1 by exactly [`SHARE`].
    pub const SEARCHED: Self = Self(1.0005);
    /// For the checker. It is a little more again, so that no float error parts it from the solvers.
    pub const ACCEPTED: Self = Self(1.001);
    /// For the checker, on thresholds that have already been moved by [`Self::SEARCHED`].
    pub const REMAINING: Self = Self(0.0004);

    /// For demand that may be lost. What is missing then has a price, and nothing need be forgiven.
    pub const NONE: Self = Self(0.0);

    /// By how much this threshold may be missed.
    #[inline]
    pub fn of(self, threshold: f64) -> f64 {
        self.0 * (SHARE * threshold).min(MOST)
    }

    #[inline]
    pub fn reaches(self, amount: f64, threshold: f64) -> bool {
        amount >= threshold * (1.0 - FLOAT_ERROR) - self.of(threshold)
    }

    #[inline]
    pub fn exceeds(self, amount: f64, limit: f64) -> bool {
        amount > limit * (1.0 + FLOAT_ERROR) + self.of(limit)
    }
}

/// Whether a quantity or a sum of money is at least a threshold, or misses it only by rounding.
#[inline]
pub fn reaches(amount: f64, threshold: f64) -> bool {
    Rounding::ACCEPTED.reaches(amount, threshold)
}

/// Whether a quantity is the one that was meant, but for rounding.
#[inline]
pub(crate) fn is_same(quantity: f64, meant: f64) -> bool {
    reaches(quantity, meant) && !Rounding::ACCEPTED.exceeds(quantity, meant)
}

/// Rounds a count without the library call that `round` is on older x86-64.
#[inline(always)]
pub fn nearest(count: f64) -> f64 {
    const WHOLE_FROM: f64 = (1u64 << 52) as f64;
    if count.abs() < WHOLE_FROM { (count + WHOLE_FROM.copysign(count)) - WHOLE_FROM.copysign(count) } else { count }
}
