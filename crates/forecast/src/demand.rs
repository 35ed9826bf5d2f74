//! An item's future demand: its means, and errors that persist as in simple exponential smoothing.

use crate::history::Model;
use crate::loss::{Family, Loss};

/// The standard normal quantile at the upper edge of the [band](crate::BAND).
const BAND_EDGE: f64 = 1.2816;

/// After the last period the last values go on.
#[derive(Clone, Debug)]
pub(crate) struct Demand {
    pub means: Vec<f64>,
    /// The standard deviation of what is new in each period's error.
    pub deviations: Vec<f64>,
    /// The share of an error that stays in the level.
    pub persistence: f64,
    pub family: Family,
    pub is_whole: bool,
}

impl Demand {
    /// With the errors that the history shows, about these means.
    pub fn of_model(model: &Model, means: Vec<f64>) -> Self {
        // A rare demand for whole units varies at least as a Poisson one does.
        let least = |mean: f64| if model.is_whole { mean.min(1.0) } else { 0.0 };
        let deviations = means.iter().map(|&mean| model.spread.variance(mean).max(least(mean)).sqrt()).collect();
        let family = if model.is_whole { Family::Counts } else { Family::Amounts };
        Self { means, deviations, persistence: model.spread.persistence, family, is_whole: model.is_whole }
    }

    pub fn mean(&self, period: usize) -> f64 {
        self.means[period.min(self.means.len() - 1)]
    }

    pub fn deviation(&self, period: usize) -> f64 {
        self.deviations[period.min(self.means.len() - 1)]
    }

    /// The variance of Σ weight × demand, over the periods from `first` on, as seen from `first`.
    pub fn variance(&self, first: usize, weights: &[f64]) -> f64 {
        let periods = first..first + weights.len();
        let total: f64 = periods.clone().map(|period| self.mean(period)).sum();
        let deviations: f64 = periods.clone().map(|period| self.deviation(period)).sum();
        // An error moves every later demand by the same share of its mean.
        let shift = if total > 0.0 { self.persistence * deviations / total } else { 0.0 };
        let (mut later, mut variance) = (0.0, 0.0);
        for (period, weight) in periods.zip(weights).rev() {
            variance += (weight * self.deviation(period) + shift * later).powi(2);
            later += weight * self.mean(period);
        }
        variance
    }

    /// The distribution of Σ weight × demand from `first` on, moved to have this mean. A weight below 1 narrows it.
    pub fn sum(&self, first: usize, weights: &[f64], mean: f64) -> Loss {
        let random: f64 = weights.iter().zip(first..).map(|(weight, period)| weight * weight * self.mean(period)).sum();
        Loss::new(self.family, random, self.variance(first, weights)).shifted(mean - random)
    }

    /// The edges of the band for each period, by the Wilson–Hilferty approximation where demand is skewed.
    pub fn band(&self) -> (Vec<f64>, Vec<f64>) {
        let edges = |(period, (&mean, deviation)): (usize, (&f64, &f64))| {
            let deviation = deviation * (1.0 + period as f64 * self.persistence.powi(2)).sqrt();
            let edge = |z: f64| {
                let third = (deviation / mean / 3.0).min(0.5);
                let edge = match self.family {
                    _ if mean == 0.0 => 0.0,
                    Family::Normal => mean + z * deviation,
                    _ => mean * (1.0 - third * third + z * third).powi(3),
                };
                if self.is_whole { edge.max(0.0).round() } else { edge.max(0.0) }
            };
            (edge(-BAND_EDGE).min(mean), edge(BAND_EDGE).max(mean))
        };
        self.means.iter().zip(&self.deviations).enumerate().map(edges).unzip()
    }
}
