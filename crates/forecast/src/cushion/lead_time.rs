//! Plays an item's stock forward to the arrival of an order placed now.

use crate::demand::Demand;
use crate::loss::Loss;

/// A longer cycle is judged by this many of its periods.
const MOST_PERIODS: usize = 5;

/// What is used of the stock and the receipts before an arrival. Demand that is lost by then uses nothing, so an item
/// that will run out needs less, and is less uncertain, than the lead time's demand suggests.
pub(super) struct LeadTime<'a> {
    demand: &'a Demand,
    /// The period from which it is seen.
    first: usize,
    /// The share of each period's error that is still in the stock at the arrival.
    weights: Vec<f64>,
    /// The mean of what is used.
    pub used: f64,
}

impl<'a> LeadTime<'a> {
    /// With all demand served, now or later.
    pub fn served(demand: &'a Demand, first: usize, periods: usize) -> Self {
        let used = (first..first + periods).map(|period| demand.mean(period)).sum();
        Self { demand, first, weights: vec![1.0; periods], used }
    }

    /// `supplies` is all that has been available up to each period.
    pub fn with_lost_sales(demand: &'a Demand, supplies: &[f64]) -> Self {
        let mut played = Self::served(demand, 0, 0);
        for (period, &supply) in supplies.iter().enumerate() {
            played.weights.push(1.0);
            played.used += demand.mean(period);
            let variance = demand.variance(0, &played.weights);
            if supply < played.used + 5.0 * variance.sqrt() {
                let wanted = demand.sum(0, &played.weights, played.used);
                let kept = if variance > 0.0 { (wanted.variance_up_to(supply) / variance).sqrt() } else { 0.0 };
                played.weights.iter_mut().for_each(|weight| *weight *= kept);
                played.used -= wanted.at(supply);
            }
        }
        played
    }

    pub fn arrival(&self) -> usize {
        self.first + self.weights.len()
    }

    /// The mean demand of this many periods from the arrival.
    pub fn mean_of(&self, periods: usize) -> f64 {
        (self.arrival()..self.arrival() + periods).map(|period| self.demand.mean(period)).sum()
    }

    /// What is used, plus the demand of this many periods from the arrival.
    pub fn with_demand_of(&self, periods: usize) -> Loss {
        let weights: Vec<f64> = self.weights.iter().copied().chain(std::iter::repeat_n(1.0, periods)).collect();
        self.demand.sum(self.first, &weights, self.used + self.mean_of(periods))
    }

    /// The same for evenly spaced periods of a cycle, ending with its last.
    pub fn demands(&self, periods: usize) -> Vec<Loss> {
        let count = periods.min(MOST_PERIODS);
        (1..=count).map(|part| self.with_demand_of((part * periods).div_ceil(count))).collect()
    }
}
