//! One supplier's multipliers λ, of the constraints that link each line to its order. They split the order cost.

use super::terms::{OrderTerms, TermMultipliers};
use crate::problem::{OrderLine, Problem};

/// The weight of the latest plans in the direction of a step.
const RECENCY: f64 = 0.3;
/// A multiplier moves in proportion to itself plus this much of what the product started with.
const LEAST_MOBILITY: f64 = 0.2;
/// The multipliers add up to a little less than the whole, so that rounding cannot make them more.
const WHOLE: f64 = 1.0 - 1e-11;

pub struct SupplierMultipliers {
    supplier: usize,
    periods: usize,
    /// For each of the supplier's quotes, the weight that it starts with.
    priors: Vec<f64>,
    /// By quote, then period. A multiplier is its weight times the period's scale.
    weights: Vec<f64>,
    /// Likewise: the running average of how much of the line the product's plan takes.
    usage: Vec<f32>,
    /// By period, as are the rest.
    scales: Vec<f64>,
    totals: Vec<f64>,
    /// The usage, averaged by weight. It estimates the order variable of the LP.
    openness: Vec<f64>,
    /// Empty unless the supplier has any.
    terms: Vec<OrderTerms>,
    usual_capacity_multiplier: f64,
}

impl SupplierMultipliers {
    /// Each product starts with a multiplier in proportion to what its timing costs.
    pub fn new(problem: &Problem, supplier: usize) -> Self {
        let (periods, seller) = (problem.periods, &problem.instance.suppliers()[supplier]);
        let products = || problem.ranges[supplier].iter().map(|&quote| problem.product_of(quote));
        let stake: f64 = products().map(|product| product.need * product.timing_cost).sum();
        let even = 1.0 / products().count() as f64;
        let prior = |own: f64| if stake > 0.0 { 0.95 * own / stake + 0.05 * even } else { even };
        let priors: Vec<f64> = products().map(|product| prior(product.need * product.timing_cost)).collect();
        let terms = (0..periods).take_while(|_| seller.terms().next().is_some());
        let mut multipliers = Self {
            supplier,
            periods,
            weights: priors.iter().flat_map(|&prior| std::iter::repeat_n(prior, periods)).collect(),
            usage: vec![0.0; priors.len() * periods],
            priors,
            scales: vec![0.0; periods],
            totals: vec![1.0; periods],
            openness: vec![0.0; periods],
            terms: terms.map(|placed| OrderTerms::new(seller, placed)).collect(),
            usual_capacity_multiplier: stake
                / products().map(|product| product.need).sum::<f64>().max(f64::MIN_POSITIVE),
        };
        multipliers.step(problem, 0.0);
        multipliers
    }

    /// For the quote at this place in the supplier's range, by period.
    #[inline]
    pub fn of(&self, place: usize) -> impl Iterator<Item = f64> {
        self.weights[place * self.periods..][..self.periods]
            .iter()
            .zip(&self.scales)
            .map(|(weight, scale)| weight * scale)
    }

    #[inline]
    pub fn at(&self, place: usize, placed: usize) -> f64 {
        self.weights[place * self.periods + placed] * self.scales[placed]
    }

    #[inline]
    pub fn term_multipliers(&self, placed: usize) -> TermMultipliers {
        self.terms.get(placed).map_or(TermMultipliers::default(), |terms| terms.multipliers)
    }

    pub fn openness(&self) -> &[f64] {
        &self.openness
    }

    fn budget(&self, problem: &Problem, placed: usize) -> f64 {
        let order_cost = problem.order_cost[self.supplier * self.periods + placed];
        match self.terms.get(placed) {
            _ if order_cost.is_infinite() => 0.0,
            Some(terms) => terms.budget(order_cost),
            None => order_cost,
        }
    }

    /// What the supplier's orders add to the bound: nothing, unless capacity earns more than an order costs.
    pub fn value(&self, problem: &Problem) -> f64 {
        (0..self.terms.len()).map(|placed| self.budget(problem, placed).min(0.0)).sum()
    }

    /// Enters a line of a product's latest plan.
    pub fn add_usage(&mut self, problem: &Problem, place: usize, line: &OrderLine, fullness: f64) {
        let placed = problem.placed(line);
        self.usage[place * self.periods + placed] += (RECENCY * fullness) as f32;
        if let Some(terms) = self.terms.get_mut(placed) {
            terms.units += RECENCY * line.quantity;
            terms.goods += RECENCY * problem.quote(line.quote).goods_cost(placed, line.quantity).unwrap_or(0.0);
        }
    }

    /// Moves weight to the products that use an order more than the others do.
    pub fn step(&mut self, problem: &Problem, size: f64) {
        self.measure_openness();
        self.totals.fill(0.0);
        let rows = self.weights.chunks_mut(self.periods).zip(self.usage.chunks_mut(self.periods));
        for ((weights, usage), prior) in rows.zip(&self.priors) {
            let columns = self.openness.iter().zip(&mut self.totals);
            for ((weight, usage), (openness, total)) in weights.iter_mut().zip(usage).zip(columns) {
                let moved = *weight + size * (*weight + LEAST_MOBILITY * prior) * (f64::from(*usage) - openness);
                *weight = if moved > 0.0 { moved } else { 0.0 };
                *total += *weight;
                // Flushed to zero before it becomes subnormal, which is slow.
                *usage = if *usage > 1e-9 { *usage * (1.0 - RECENCY) as f32 } else { 0.0 };
            }
        }
        self.step_terms(problem, size);
        for placed in 0..self.periods {
            let budget = self.budget(problem, placed).max(0.0);
            self.scales[placed] = if self.totals[placed] > 0.0 { WHOLE * budget / self.totals[placed] } else { 0.0 };
        }
    }

    /// Also scales the weights to add up to 1.
    fn measure_openness(&mut self) {
        let (mut reach, inverses) = (vec![0.0; self.periods], &mut self.totals);
        inverses.iter_mut().for_each(|total| *total = if *total > 0.0 { total.recip() } else { 0.0 });
        self.openness.fill(0.0);
        let rows = self.weights.chunks_mut(self.periods).zip(self.usage.chunks(self.periods));
        for ((weights, usage), prior) in rows.zip(&self.priors) {
            let columns = inverses.iter().zip(&mut self.openness).zip(&mut reach);
            for ((weight, &usage), ((scale, used), reach)) in weights.iter_mut().zip(usage).zip(columns) {
                *weight *= scale;
                // A product with no multiplier and no use for the order does not count.
                let influence = if *weight > 0.0 || usage > 0.0 { *weight + LEAST_MOBILITY * prior } else { 0.0 };
                *used += influence * f64::from(usage);
                *reach += influence;
            }
        }
        self.openness.iter_mut().zip(reach).for_each(|(used, reach)| *used /= reach.max(f64::MIN_POSITIVE));
    }

    fn step_terms(&mut self, problem: &Problem, size: f64) {
        for placed in 0..self.terms.len() {
            let order_cost = problem.order_cost[self.supplier * self.periods + placed];
            if self.budget(problem, placed) < 0.0 {
                self.openness[placed] = 1.0;
            }
            let terms = &mut self.terms[placed];
            if order_cost.is_finite() {
                terms.step(order_cost, self.openness[placed], size, self.usual_capacity_multiplier);
            }
            (terms.units, terms.goods) = ((1.0 - RECENCY) * terms.units, (1.0 - RECENCY) * terms.goods);
        }
    }
}
