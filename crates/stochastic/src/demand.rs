//! One period's demand, as the instance states it.

use std::f64::consts::SQRT_2;

use lotsize_core::{Distribution, Item};

use crate::convolution::Precision;
use crate::pmf::Pmf;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Demand {
    Certain(f64),
    /// Rounded to the nearest whole unit, with all below 0.5 as 0.
    Normal {
        mean: f64,
        sd: f64,
    },
    /// Negative binomial, of which Poisson is the limit with a `dispersion` of 1. That is the variance over the mean.
    Count {
        mean: f64,
        dispersion: f64,
    },
}

impl Demand {
    /// `None` for a distribution that is not known here.
    pub fn of(item: &Item, period: usize) -> Option<Self> {
        let (mean, sd) = (item.demand()[period], item.demand_sd(period).unwrap_or(0.0));
        Some(match item.distribution()? {
            Distribution::Normal if sd == 0.0 => Self::Certain(mean.round()),
            Distribution::Normal => Self::Normal { mean, sd },
            _ if mean == 0.0 => Self::Certain(0.0),
            Distribution::Poisson => Self::Count { mean, dispersion: 1.0 },
            Distribution::NegativeBinomial => Self::Count { mean, dispersion: (sd * sd / mean).max(1.0) },
            _ => return None,
        })
    }

    /// Equal for equal demands.
    pub fn key(self) -> [u64; 2] {
        match self {
            Self::Certain(units) => [units, 0.0],
            Self::Normal { mean, sd } => [mean, sd],
            Self::Count { mean, dispersion } => [mean, -dispersion],
        }
        .map(f64::to_bits)
    }

    /// The mean as stated, and roughly how far above it the distribution is cut.
    pub fn extent(self, precision: Precision) -> (f64, f64) {
        let surprise = -precision.tail.ln();
        match self {
            Self::Certain(units) => (units, 0.0),
            Self::Normal { mean, sd } => (mean, sd * (2.0 * surprise).sqrt()),
            Self::Count { mean, dispersion } => {
                (mean, (2.0 * surprise * mean * dispersion).sqrt() + surprise * dispersion)
            }
        }
    }

    pub fn pmf(self, precision: Precision) -> Pmf {
        match self {
            Self::Certain(units) => Pmf::certain(units as i64),
            Self::Normal { mean, sd } => normal(mean, sd, precision.tail),
            Self::Count { mean, dispersion } => count(mean, dispersion, precision.tail * mean.min(1.0)),
        }
    }
}

/// Walks out from the middle, so that each chance is the difference of two small tails and keeps its digits.
fn normal(mean: f64, sd: f64, tail: f64) -> Pmf {
    let beyond = |distance: f64| 0.5 * libm::erfc(distance / (sd * SQRT_2));
    let middle = mean.round() as i64;
    let (mut first, mut chances) = (middle, Vec::new());
    let mut below = if middle == 0 { 0.0 } else { beyond(mean - (middle as f64 - 0.5)) };
    let mut above = beyond(middle as f64 + 0.5 - mean);
    let (in_the_middle, upper_tail) = (1.0 - below - above, if middle == 0 { tail * above } else { tail });
    while below > tail {
        first -= 1;
        let rest = if first == 0 { 0.0 } else { beyond(mean - (first as f64 - 0.5)) };
        chances.push(std::mem::replace(&mut below, rest) - rest);
    }
    chances.reverse();
    chances.push(in_the_middle);
    while above > upper_tail {
        let rest = beyond((first + chances.len() as i64) as f64 + 0.5 - mean);
        chances.push(std::mem::replace(&mut above, rest) - rest);
    }
    Pmf::new(first, chances).normalised()
}

/// Walks out from the mode by the ratio of neighbouring chances, until a geometric series bounds the rest by `tail`.
fn count(mean: f64, dispersion: f64, tail: f64) -> Pmf {
    let last_ratio = 1.0 - 1.0 / dispersion;
    let ratio_after = |units: i64| (mean / dispersion + units as f64 * last_ratio) / (units + 1) as f64;
    let is_rest_negligible = |chance: f64, ratio: f64| ratio < 1.0 && chance * ratio < tail * (1.0 - ratio);
    let mode = (mean + 1.0 - dispersion).max(0.0) as i64;
    let (mut first, mut chance, mut chances) = (mode, 1.0, vec![1.0]);
    while first > 0 && !is_rest_negligible(chance, 1.0 / ratio_after(first - 1)) {
        first -= 1;
        chance /= ratio_after(first);
        chances.push(chance);
    }
    chances.reverse();
    let (mut units, mut chance) = (mode, 1.0);
    while chance > 0.0 && !is_rest_negligible(chance, ratio_after(units).max(last_ratio)) {
        chance *= ratio_after(units);
        units += 1;
        chances.push(chance);
    }
    Pmf::new(first, chances).normalised()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pmf(demand: Demand) -> Pmf {
        demand.pmf(Precision { tail: 1e-14 })
    }

    #[test]
    fn counts_have_the_stated_mean_and_variance() {
        for (mean, dispersion) in [(1e-6, 1.0), (0.3, 1.0), (7.0, 1.0), (1e5, 1.0), (0.2, 40.0), (9.0, 2.5), (2e3, 3e2)]
        {
            let pmf = pmf(Demand::Count { mean, dispersion });
            assert!((pmf.mean() / mean - 1.0).abs() < 1e-10, "{mean}: {}", pmf.mean());
            assert!((pmf.variance() / (mean * dispersion) - 1.0).abs() < 1e-9, "{mean}: {}", pmf.variance());
        }
    }

    #[test]
    fn the_normal_is_rounded_and_all_below_a_half_is_zero() {
        // Φ(−0.25), Φ(0.25) − Φ(−0.25) and Φ(0.75) − Φ(0.25).
        let expected = [0.401_293_674_317_076, 0.197_412_651_365_847, 0.174_666_321_940_208];
        for ((units, chance), expected) in pmf(Demand::Normal { mean: 1.0, sd: 2.0 }).iter().zip(expected) {
            assert!((chance - expected).abs() < 1e-13, "{units}: {chance}");
        }
        let far_from_zero = pmf(Demand::Normal { mean: 1000.3, sd: 20.0 });
        assert!((far_from_zero.mean() - 1000.3).abs() < 1e-9);
        // Sheppard's correction.
        assert!((far_from_zero.variance() - (400.0 + 1.0 / 12.0)).abs() < 1e-8);
    }
}
