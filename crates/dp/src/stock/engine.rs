//! Relaxes, searches, and does both again more widely until the answer is proved.

use std::cell::Cell;

use lotsize_core::nearest;

use super::horizon::Horizon;
use super::problem::StockProblem;
use super::refusal::Refusal;
use super::relaxation::Relaxation;
use super::search::{SUM_ERROR, Search, Verdict};
use super::task::{Task, Tuning};

/// The most memory that `dp-stock` gives to its states and offers.
pub const MOST_BYTES: usize = 1 << 30;
/// About the seconds that it takes to add an offer to a piece.
const PIECE_WORK: f64 = 3e-8;

/// A line of a cheapest plan.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Purchase {
    /// The period in which it arrives.
    pub arrival: usize,
    /// As given to [`StockProblem::add_line`].
    pub source: usize,
    /// How much is bought.
    pub quantity: f64,
}

/// [`StockDp`](crate::StockDp) on bare offers and with buffers that are used again, for solvers that call it many
/// times.
#[derive(Debug)]
pub struct StockEngine {
    most_bytes: usize,
    pub(super) tuning: Tuning,
    horizon: Horizon,
    relaxation: Relaxation,
    search: Search,
    purchases: Vec<Purchase>,
    work: Cell<usize>,
}

impl Default for StockEngine {
    fn default() -> Self {
        Self::with_memory(MOST_BYTES)
    }
}

impl StockEngine {
    /// An engine that refuses a problem whose states would take more bytes than this. Its time follows its memory.
    pub fn with_memory(most_bytes: usize) -> Self {
        let (tuning, horizon, relaxation, search, purchases, work) = Default::default();
        Self { most_bytes, tuning, horizon, relaxation, search, purchases, work }
    }

    /// The least cost, with all holding and backlog, or `None` if there is no plan. It is exact but for rounding.
    pub fn solve(&mut self, problem: &StockProblem, should_stop: &dyn Fn() -> bool) -> Result<Option<f64>, Refusal> {
        let most_bytes = self.most_bytes.checked_sub(problem.bytes()).ok_or(Refusal::Memory)?;
        self.purchases.clear();
        if !problem.is_resolvable {
            return Err(Refusal::Rounding);
        } else if problem.closings.is_empty() {
            return Ok(Some(0.0));
        } else if !self.horizon.prepare(problem)? {
            return Ok(None);
        }
        let (horizon, tuning, periods) = (&self.horizon, self.tuning, problem.closings.len());
        let task = Task::new(horizon, tuning, most_bytes, should_stop, &self.work);
        let mut detail = tuning.detail + tuning.detail_per_line * horizon.deliveries.len() / periods;
        let mut bound = self.relaxation.solve(&task, detail)?;
        let orders = tuning.first_margin * periods.min(tuning.first_checkpoint) as f64;
        let mut margin = orders * horizon.pack_cost() + SUM_ERROR * bound.abs();
        while bound.is_finite() {
            match self.search.run(&task, &mut self.relaxation, bound, margin)? {
                Verdict::Optimal(cost) => {
                    self.read_purchases(problem);
                    return Ok(Some(cost + self.horizon.constant_cost));
                }
                Verdict::Infeasible => break,
                Verdict::TooNarrow(clearance) => margin = 2.0 * margin.max(clearance).max(f64::MIN_POSITIVE),
                Verdict::TooCoarse => {
                    detail *= 2;
                    bound = self.relaxation.solve(&task, detail)?;
                }
            }
        }
        Ok(None)
    }

    /// About the seconds that it has worked since it was last asked, by a count that repeats exactly.
    pub fn take_work(&mut self) -> f64 {
        PIECE_WORK * self.work.take() as f64
    }

    /// The lines behind the last cost, in order of time.
    pub fn purchases(&self) -> &[Purchase] {
        &self.purchases
    }

    fn read_purchases(&mut self, problem: &StockProblem) {
        for pick in &self.search.picks {
            let quantity = self.horizon.quantity(problem, pick.delivery, pick.offer, pick.quantity);
            let (delivery, offer) = (&self.horizon.deliveries[pick.delivery], &problem.offers[pick.offer]);
            // A few steps bought at no fixed cost are a rounding error, where the step is that fine.
            if quantity > problem.noise || self.horizon.step.is_common || offer.least > 0.0 {
                let quantity = tidy(quantity, problem.noise);
                self.purchases.push(Purchase { arrival: delivery.arrival, source: delivery.source, quantity });
            }
        }
    }
}

/// 0.3 for 0.30000000000000004.
fn tidy(quantity: f64, noise: f64) -> f64 {
    let rounded = nearest(quantity * 1e6) / 1e6;
    if (rounded - quantity).abs() <= noise.min(1e-12 * quantity) { rounded } else { quantity }
}
