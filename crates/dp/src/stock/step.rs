//! The step in which levels are counted. The DP's work does not follow its size, so it may be as fine as need be.

use lotsize_core::nearest;

/// Quantities that users typed are multiples of a step to within this share.
const TYPED: f64 = 2e-15;
/// A limit that is no whole number of steps gives way by this share, so that rounding rules out no plan.
const SLACK: f64 = 2.0 * TYPED;
/// A sum is taken for a whole number of steps only if its rounding error is below this share of a step.
const MOST_ERROR: f64 = 1e-4;
/// Four times the highest level still fits an `i64`.
pub const MOST_STEPS: i64 = 1 << 59;

/// The greatest common divisor of real numbers, as far as rounding lets one tell.
#[derive(Clone, Copy)]
pub struct CommonStep {
    /// The step is `base` / `parts`, so that dividing it further adds no error. `base` is 0 until there is a number.
    base: f64,
    parts: f64,
    finest: f64,
    /// Whether every number so far is a multiple of it.
    pub is_common: bool,
}

impl CommonStep {
    /// For levels up to `top`.
    pub fn new(top: f64) -> Self {
        Self { base: 0.0, parts: 1.0, finest: top / MOST_STEPS as f64, is_common: true }
    }

    #[inline]
    pub fn include_typed(&mut self, quantity: f64) {
        self.include(quantity, TYPED * quantity, self.finest);
    }

    /// Includes a number that has a rounding error of its own.
    #[inline]
    pub fn include_sum(&mut self, sum: f64, error: f64) {
        self.include(sum, error.min(MOST_ERROR * self.base / self.parts), self.finest.max(error / MOST_ERROR));
    }

    /// Divides the step until `quantity` is within `error` of a multiple of it, unless that takes it below `finest`.
    #[inline]
    fn include(&mut self, quantity: f64, error: f64, finest: f64) {
        if self.base == 0.0 {
            self.base = if quantity > finest { quantity } else { 0.0 };
            return self.is_common &= quantity > finest || quantity == 0.0;
        }
        let step = self.base / self.parts;
        let (ratio, error) = (quantity / step, error / step);
        // The denominators of the continued fraction are the only divisors worth trying.
        let (mut before, mut divisor, mut rest) = (0.0, 1.0, ratio);
        while (ratio * divisor - nearest(ratio * divisor)).abs() > error * divisor {
            rest = 1.0 / rest.fract();
            (before, divisor) = (divisor, rest.floor() * divisor + before);
            if step <= finest * divisor {
                return self.is_common = false;
            }
        }
        self.parts *= divisor;
    }

    /// This step if it is common to all the numbers, and otherwise this step halved as often as the levels allow.
    pub fn finish(self) -> Step {
        let unit = if self.base > 0.0 { self.base / self.parts } else { self.finest.log2().ceil().exp2() };
        let parts = if self.is_common { 1.0 } else { (unit / self.finest).log2().floor().exp2() };
        Step { size: unit / parts, per_unit: 1.0 / unit, parts, is_common: self.is_common }
    }
}

/// Turns quantities into counts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    pub size: f64,
    /// A unit is the step before it was halved, and has `parts` steps.
    per_unit: f64,
    parts: f64,
    pub is_common: bool,
}

impl Step {
    /// The steps in a pack.
    #[inline]
    pub fn of_pack(self, pack: f64) -> i64 {
        nearest(self.count(pack, 0.0, 0.0)) as i64
    }

    /// The steps in a need with this rounding error. They are whole unless only packs decide what can be reached.
    #[inline]
    pub fn of_need(self, need: f64, error: f64) -> f64 {
        let steps = self.count(need, error, -SLACK);
        if self.is_common { steps } else { steps.ceil() }
    }

    /// The steps in the least quantity of a divisible offer.
    #[inline]
    pub fn of_least(self, least: f64) -> i64 {
        let steps = self.count(least, 0.0, -SLACK);
        (if self.is_common { nearest(steps) } else { steps }) as i64
    }

    /// The steps within an upper limit with this rounding error.
    #[inline]
    pub fn of_most(self, most: f64, error: f64) -> i64 {
        let steps = self.count(most, error, SLACK);
        (if self.is_common { steps.floor() } else { steps.ceil() }) as i64
    }

    #[inline]
    fn count(self, quantity: f64, error: f64, slack: f64) -> f64 {
        let units = quantity * self.per_unit;
        let error = (error * self.per_unit).min(MOST_ERROR).max(2.0 * TYPED * units);
        // From some size on, every number is that near to a whole one.
        let is_whole = (units - nearest(units)).abs() <= error && error < 0.25;
        self.parts * if is_whole { nearest(units) } else { units * (1.0 + slack) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn step(quantities: &[f64]) -> Step {
        let mut step = CommonStep::new(1e6);
        quantities.iter().for_each(|&quantity| step.include_typed(quantity));
        step.finish()
    }

    #[test]
    fn finds_the_step_of_fractions() {
        assert_eq!(step(&[12e3, 0.0, 25e3, 10e3]).size, 1e3);
        assert!((step(&[0.3, 0.75, 1.1]).size - 0.05).abs() < 1e-16);
        assert!((step(&[1.0 / 3.0, 0.5]).size - 1.0 / 6.0).abs() < 1e-16);
    }

    #[test]
    fn counts_irrational_packs_to_within_rounding() {
        let packs = [1.0, 2f64.sqrt(), 3f64.sqrt(), 5f64.sqrt()].map(|pack| 1e3 * pack);
        let step = step(&packs);
        for pack in packs {
            assert!((step.of_pack(pack) as f64 * step.size - pack).abs() < 1e-14 * pack);
        }
    }
}
