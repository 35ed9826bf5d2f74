//! The first-order loss function E(D − y)⁺ of a demand D, from its mean and variance.

use std::f64::consts::{SQRT_2, TAU};

/// A large demand is counted in steps of its standard deviation divided by this.
const STEPS_IN_A_DEVIATION: f64 = 12.0;
/// Below this coefficient of variation a large demand is as good as normal.
const NEARLY_NORMAL: f64 = 0.08;
/// A table ends where the chance of more is this small, or at this length.
const NEGLIGIBLE: f64 = 1e-5;
const LONGEST_TABLE: usize = 2000;

/// The shape of a demand's distribution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Normal,
    /// Negative binomial in whole units, or Poisson where the variance is no more than the mean.
    Counts,
    /// Negative binomial in steps much finer than its spread, which is nearly a gamma distribution.
    Amounts,
}

#[derive(Clone, Debug)]
pub(crate) struct Loss {
    pub mean: f64,
    pub deviation: f64,
    /// The loss at `origin` + `step` × index. It is empty for a normal demand.
    table: Vec<f64>,
    origin: f64,
    step: f64,
}

impl Loss {
    pub fn new(family: Family, mean: f64, variance: f64) -> Self {
        let deviation = if mean > 0.0 { variance.sqrt() } else { 0.0 };
        let mut loss = Self { mean, deviation, table: Vec::new(), origin: 0.0, step: 1.0 };
        let is_narrow = deviation <= NEARLY_NORMAL * mean || (family == Family::Counts && variance < 0.7 * mean);
        if family != Family::Normal && !is_narrow {
            let step = (deviation / STEPS_IN_A_DEVIATION).min(mean);
            loss.step = if family == Family::Counts { step.floor().max(1.0) } else { step.min(variance / mean) };
            loss.table = negative_binomial(mean / loss.step, variance / (loss.step * loss.step));
        }
        loss
    }

    /// That of the same demand plus a constant.
    pub fn shifted(self, by: f64) -> Self {
        Self { mean: self.mean + by, origin: self.origin + by, ..self }
    }

    /// The expected demand beyond this level.
    pub fn at(&self, level: f64) -> f64 {
        if self.table.is_empty() {
            let z = (level - self.mean) / self.deviation;
            return match z.abs() < 8.0 {
                true => self.deviation * ((-z * z / 2.0).exp() / TAU.sqrt() - z * libm::erfc(z / SQRT_2) / 2.0),
                false => (self.mean - level).max(0.0),
            };
        }
        let steps = (level - self.origin) / self.step;
        if steps <= 0.0 {
            return self.mean - level;
        }
        let index = steps as usize;
        match self.table.get(index..index.saturating_add(2)) {
            Some(&[before, after]) => self.step * (before + (after - before) * (steps - index as f64)),
            _ => self.step * self.table[self.table.len() - 1],
        }
    }

    /// The expected stock that is left of this level.
    pub fn left(&self, level: f64) -> f64 {
        level - self.mean + self.at(level)
    }

    /// The variance of min(D, level), from E((y − D)⁺)² = 2 ∫ E(x − D)⁺ dx up to y.
    pub fn variance_up_to(&self, level: f64) -> f64 {
        const POINTS: usize = 16;
        let least = (self.mean - 4.0 * self.deviation).max(if self.table.is_empty() { f64::MIN } else { self.origin });
        let width = (level - least).max(0.0) / POINTS as f64;
        let integral: f64 = (0..POINTS).map(|point| width * self.left(least + width * (point as f64 + 0.5))).sum();
        (2.0 * integral - self.left(level).powi(2)).clamp(0.0, self.deviation.powi(2))
    }
}

/// The loss at 0, 1, 2 and so on, by the recursion for the probabilities.
fn negative_binomial(mean: f64, variance: f64) -> Vec<f64> {
    let failure = (1.0 - mean / variance).max(1e-9);
    let size = mean * (1.0 - failure) / failure;
    let mut chance = (size * (-failure).ln_1p()).exp();
    let (mut table, mut loss, mut tail) = (Vec::with_capacity(128), mean, 1.0 - chance);
    table.push(loss);
    while tail > NEGLIGIBLE * mean.min(1.0) && table.len() < LONGEST_TABLE {
        let count = table.len() as f64;
        loss = (loss - tail).max(0.0);
        table.push(loss);
        chance *= failure * (size + count - 1.0) / count;
        tail -= chance;
    }
    table
}

#[cfg(test)]
mod tests {
    use libm::lgamma;

    use super::*;

    fn summed(chance: impl Fn(f64) -> f64, level: f64) -> f64 {
        (0..2000).map(f64::from).map(|units| chance(units) * (units - level).max(0.0)).sum()
    }

    #[test]
    fn counts_agree_with_sums_over_their_probabilities() {
        let poisson = |k: f64| (k * 3_f64.ln() - 3.0 - lgamma(k + 1.0)).exp();
        let spread = |k: f64| (lgamma(k + 1.5) - lgamma(1.5) - lgamma(k + 1.0)).exp() * 0.125 * 0.75_f64.powf(k);
        for level in [-1.0, 0.0, 1.0, 2.5, 7.0, 15.0] {
            let loss = |mean, variance| Loss::new(Family::Counts, mean, variance).at(level);
            assert!((loss(3.0, 3.0) - summed(poisson, level)).abs() < 1e-4);
            assert!((loss(4.5, 18.0) - summed(spread, level)).abs() < 1e-4);
        }
    }

    #[test]
    fn amounts_are_nearly_gamma_at_any_scale() {
        for scale in [1e-3, 1.0, 1e6] {
            let loss = Loss::new(Family::Amounts, 2.0 * scale, 2.0 * scale * scale);
            for level in [0.5, 2.0, 5.0] {
                let of_shape_two = (2.0 + level) * f64::exp(-level);
                assert!((loss.at(level * scale) / scale - of_shape_two).abs() < 0.01);
            }
        }
    }

    #[test]
    fn a_normal_demand_cut_at_its_mean_keeps_the_known_share_of_its_variance() {
        let share = Loss::new(Family::Normal, 100.0, 400.0).variance_up_to(100.0) / 400.0;
        assert!((share - (0.5 - 0.5 / std::f64::consts::PI)).abs() < 0.005, "{share}");
    }
}
