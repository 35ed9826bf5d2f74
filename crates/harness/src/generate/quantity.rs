//! The same instance at a larger scale, as for someone who buys screws in place of machines.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::dice::Dice;
use crate::HarnessError;

/// Multiplies a family's demand, minimums, breaks, capacities and storage, and divides its prices and holding costs.
/// Packs keep their size, and demand gets random last digits, so the larger quantities have no larger common step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "u64")]
pub struct QuantityFactor(u64);

impl QuantityFactor {
    const MOST: u64 = 1_000_000_000;

    /// The factor as a number.
    pub fn get(self) -> u64 {
        self.0
    }

    fn out_of_range() -> HarnessError {
        HarnessError::new(format!("a quantity factor is a whole number from 1 to {}", Self::MOST))
    }
}

/// 1, which leaves a family as it is.
impl Default for QuantityFactor {
    fn default() -> Self {
        Self(1)
    }
}

impl TryFrom<u64> for QuantityFactor {
    type Error = HarnessError;

    fn try_from(factor: u64) -> Result<Self, HarnessError> {
        (1..=Self::MOST).contains(&factor).then_some(Self(factor)).ok_or_else(Self::out_of_range)
    }
}

/// Takes `1000` and `1e3`.
impl FromStr for QuantityFactor {
    type Err = HarnessError;

    fn from_str(text: &str) -> Result<Self, HarnessError> {
        let factor = text.trim().parse::<f64>().ok().filter(|factor| factor.fract() == 0.0);
        Self::try_from(factor.ok_or_else(Self::out_of_range)? as u64)
    }
}

impl fmt::Display for QuantityFactor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// Applies a factor to the draws of a seed.
pub(super) struct Scale {
    factor: u64,
    /// Dice of their own, so that a seed has the same other draws at every factor.
    last_digits: Dice,
}

impl Scale {
    pub fn new(factor: QuantityFactor, seed: u64) -> Self {
        Self { factor: factor.0, last_digits: Dice::new(!seed) }
    }

    pub fn quantity(&self, quantity: f64) -> f64 {
        quantity * self.factor as f64
    }

    /// Never above the scaled demand, which the capacities are drawn to cover.
    pub fn demand(&mut self, demand: f64) -> f64 {
        if demand == 0.0 || self.factor == 1 {
            return demand;
        }
        self.quantity(demand) - self.last_digits.roll(0..=self.factor - 1) as f64
    }

    pub fn unit_cost(&self, cost: f64) -> f64 {
        cost / self.factor as f64
    }
}
