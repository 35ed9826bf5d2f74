//! Probability mass functions on whole numbers.

use crate::convolution::Precision;

#[derive(Clone, Debug, PartialEq)]
pub struct Pmf {
    first: i64,
    /// Never empty.
    chances: Vec<f64>,
}

impl Pmf {
    pub fn new(first: i64, chances: Vec<f64>) -> Self {
        Self { first, chances }
    }

    pub fn certain(value: i64) -> Self {
        Self::new(value, vec![1.0])
    }

    /// Adds up the chances of equal values. There is at least one.
    pub fn collect(outcomes: &[(i64, f64)]) -> Self {
        let values = || outcomes.iter().map(|&(value, _)| value);
        let (first, last) = (values().min().unwrap_or(0), values().max().unwrap_or(0));
        let mut chances = vec![0.0; (last - first + 1) as usize];
        outcomes.iter().for_each(|&(value, chance)| chances[(value - first) as usize] += chance);
        Self::new(first, chances)
    }

    pub fn normalised(mut self) -> Self {
        let total: f64 = self.chances.iter().sum();
        self.chances.iter_mut().for_each(|chance| *chance /= total);
        self
    }

    pub fn first(&self) -> i64 {
        self.first
    }

    pub fn last(&self) -> i64 {
        self.first + self.chances.len() as i64 - 1
    }

    pub fn chances(&self) -> &[f64] {
        &self.chances
    }

    pub fn iter(&self) -> impl Iterator<Item = (i64, f64)> {
        (self.first..).zip(self.chances.iter().copied())
    }

    pub fn expect(&self, function: impl Fn(f64) -> f64) -> f64 {
        self.iter().map(|(value, chance)| chance * function(value as f64)).sum()
    }

    pub fn mean(&self) -> f64 {
        self.expect(|value| value)
    }

    pub fn variance(&self) -> f64 {
        let mean = self.mean();
        self.expect(|value| (value - mean).powi(2))
    }

    /// The chance of a value from `from` to `to`, both included.
    pub fn chance_within(&self, from: i64, to: i64) -> f64 {
        let index = |value: i64| (value - self.first).clamp(0, self.chances.len() as i64) as usize;
        self.chances[index(from)..index(to + 1)].iter().fold(0.0, |sum, chance| sum + chance)
    }

    /// The least value that is not exceeded with this chance.
    pub fn quantile(&self, share: f64) -> i64 {
        let mut so_far = 0.0;
        let is_reached = |&(_, chance): &(i64, f64)| {
            so_far += chance;
            so_far >= share
        };
        self.iter().find(is_reached).map_or(self.last(), |(value, _)| value)
    }

    pub fn shifted(self, by: i64) -> Self {
        Self { first: self.first + by, ..self }
    }

    /// With every negative value as 0.
    pub fn at_least_zero(mut self) -> Self {
        if self.last() <= 0 {
            return Self::certain(0);
        }
        let negative: f64 = self.chances.drain(..(-self.first).max(0) as usize).sum();
        self.chances[0] += negative;
        Self { first: self.first.max(0), ..self }
    }

    /// The distribution of the difference of two independent numbers.
    pub fn minus(&self, other: &Self, precision: Precision) -> Self {
        self.plus(&Self::new(-other.last(), other.chances.iter().rev().copied().collect()), precision)
    }

    /// The distribution of the sum of two independent numbers.
    pub fn plus(&self, other: &Self, precision: Precision) -> Self {
        let (long, short) = if self.chances.len() >= other.chances.len() { (self, other) } else { (other, self) };
        if short.chances.len() == 1 {
            return long.clone().shifted(short.first);
        }
        let margin = vec![0.0; short.chances.len() - 1];
        let mut chances = precision.convolve(&[&margin[..], &long.chances, &margin].concat(), &short.chances);
        let noise = precision.noise(short.chances.len());
        if noise > 0.0 {
            let floor = noise * chances.iter().copied().fold(0.0, f64::max);
            chances.iter_mut().filter(|chance| **chance < floor).for_each(|chance| *chance = 0.0);
        }
        // Sums are cut far more finely than one period's demand, since the cuts of many periods add up.
        let negligible = |end: &mut dyn Iterator<Item = &f64>| {
            let so_far = end.scan(0.0, |so_far, chance| {
                *so_far += chance;
                Some(*so_far)
            });
            so_far.take_while(|&so_far| so_far <= 1e-3 * precision.tail).count()
        };
        chances.truncate(chances.len() - negligible(&mut chances.iter().rev()));
        let dropped = negligible(&mut chances.iter());
        chances.drain(..dropped);
        Self::new(self.first + other.first + dropped as i64, chances)
    }
}

/// The first-order loss function of a demand D, and its complement.
pub struct Loss {
    first: i64,
    /// For each level y that the demand can take, E(y − D)⁺ and E(D − y)⁺.
    left: Vec<f64>,
    short: Vec<f64>,
}

impl Loss {
    pub fn of(demand: &Pmf) -> Self {
        let summed_twice = |chances: &mut dyn Iterator<Item = &f64>| -> Vec<f64> {
            let step = |(passed, sum): &mut (f64, f64), chance: &f64| {
                *sum += *passed;
                *passed += chance;
                Some(*sum)
            };
            chances.scan((0.0, 0.0), step).collect()
        };
        let mut short = summed_twice(&mut demand.chances.iter().rev());
        short.reverse();
        Self { first: demand.first, left: summed_twice(&mut demand.chances.iter()), short }
    }

    /// What is left of `level` and what it falls short by, on average.
    #[inline]
    pub fn at(&self, level: i64) -> (f64, f64) {
        let offset = level - self.first;
        let index = offset.clamp(0, self.left.len() as i64 - 1);
        let (above, below) = ((offset - index).max(0) as f64, (index - offset).max(0) as f64);
        (self.left[index as usize] + above, self.short[index as usize] + below)
    }

    /// By how much what is left of `level` is below `target`, on average.
    pub fn below_target(&self, level: i64, target: f64) -> f64 {
        let short = |level| self.at(level).1;
        let (whole, fraction) = (level - target as i64, target.fract());
        (1.0 - fraction) * short(whole) + fraction * short(whole - 1) - short(level)
    }
}
