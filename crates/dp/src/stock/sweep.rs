//! The DP itself: forward through the periods, and back along the cheapest plan.
//!
//! Levels outside the windows are not dropped. One number for each side bounds them from below, as if any quantity could
//! be had at the lowest price, so the least cost found is never above the optimum. If the plan behind it stays inside
//! the windows, it is a true plan, and so optimal.

use std::ops::Range;

use super::curve::{Curve, Ray};
use super::horizon::Horizon;
use super::refusal::Refusal;
use super::window::{Side, Windows};
use crate::vectors::lesser;

/// Costs this share apart are the same, and the plan with fewer lines is kept.
const TIE: f64 = 4.0 * f64::EPSILON;

/// An offer of the horizon, and how much of it is bought.
#[derive(Clone, Copy, Debug)]
pub struct Pick {
    pub delivery: usize,
    pub offer: usize,
    pub quantity: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    /// The picks cost this much.
    Optimal(f64),
    Infeasible,
    /// The cheapest plan may leave the windows.
    TooNarrow(Side),
}

/// What a sweep works on.
pub struct Task<'a> {
    pub horizon: &'a Horizon,
    pub windows: &'a Windows,
    pub most_bytes: usize,
    pub should_stop: &'a dyn Fn() -> bool,
}

/// A period as it began.
#[derive(Clone, Debug)]
struct Start {
    cells: Range<usize>,
    has_levels_from_above: bool,
    /// The bound on levels reached from below the window.
    from_below: Ray,
    lowest_price: f64,
}

#[derive(Debug)]
pub struct Sweep<C: Curve> {
    pub curve: C,
    /// The cells of each period's start, end to end.
    pub history: Vec<C::Cell>,
    starts: Vec<Start>,
    /// For each period, no purchase costs less than this.
    purchases: Vec<Ray>,
    /// For each period, the least that a unit missing at its end costs later on.
    catching_up: Vec<f64>,
    /// The lines of one period that changed the curve, each with the cells before it.
    replayed: Vec<(usize, Range<usize>)>,
}

impl<C: Curve> Sweep<C> {
    pub fn new() -> Self {
        let (curve, history, starts) = (C::default(), Vec::new(), Vec::new());
        Self { curve, history, starts, purchases: Vec::new(), catching_up: Vec::new(), replayed: Vec::new() }
    }

    /// Leaves the picks in order of time.
    pub fn run(&mut self, task: &Task, picks: &mut Vec<Pick>) -> Result<Verdict, Refusal> {
        self.bound_purchases(task.horizon);
        let beyond = self.go_forward(task)?;
        let mut level = self.curve.cheapest_level();
        let optimum = self.curve.cost_at(level);
        if beyond < optimum {
            return Ok(Verdict::TooNarrow(Side::Above));
        } else if optimum.is_infinite() {
            return Ok(Verdict::Infeasible);
        }
        picks.clear();
        let mut cost = optimum;
        for period in (0..self.starts.len()).rev() {
            if let Some(side) = self.step_back(task, period, (&mut level, &mut cost), picks)? {
                return Ok(Verdict::TooNarrow(side));
            }
        }
        picks.reverse();
        Ok(Verdict::Optimal(optimum))
    }

    fn bound_purchases(&mut self, horizon: &Horizon) {
        self.purchases.clear();
        for period in 0..horizon.closings.len() {
            let offers = horizon.offers_in(period);
            let slope = offers.clone().fold(f64::INFINITY, |slope, it| lesser(slope, it.price + it.fixed / it.most));
            let above_slope = offers.map(|offer| match offer.price >= slope {
                true => offer.fixed + (offer.price - slope) * offer.least,
                false => (offer.fixed + (offer.price - slope) * offer.most).max(0.0),
            });
            self.purchases.push(Ray { cost: above_slope.fold(f64::INFINITY, lesser), slope });
        }
        self.catching_up.clear();
        self.catching_up.resize(horizon.closings.len(), f64::INFINITY);
        for period in (1..horizon.closings.len()).rev() {
            let later = horizon.closings[period].backlog_cost + self.catching_up[period];
            self.catching_up[period - 1] = self.purchases[period].slope.min(later);
        }
    }

    /// Returns the bound on plans that end above the last window.
    fn go_forward(&mut self, task: &Task) -> Result<f64, Refusal> {
        self.history.clear();
        self.starts.clear();
        self.curve.restore(&C::START, 0.0, 0.0);
        // `above` bounds the levels past the window. `below` bounds those short of it, with their catching up.
        let (mut above, mut below) = (Ray::NONE, f64::INFINITY);
        for (period, closing) in task.horizon.closings.iter().enumerate() {
            let ((before, after), purchase) = (task.windows.around(period), self.purchases[period]);
            self.curve.lower_to(above, before.high, after.high);
            let start = Start {
                cells: self.remember(task)?,
                has_levels_from_above: above.cost.is_finite(),
                from_below: Ray { cost: below + purchase.cost, ..purchase },
                lowest_price: task.horizon.offers_in(period).fold(f64::INFINITY, |price, it| lesser(price, it.price)),
            };
            above = if after.high < closing.most {
                let mut cost = above.after(after.high - before.high);
                if purchase.cost.is_finite() {
                    let within_reach = before.low.max(after.high - task.horizon.supplies[period]);
                    cost = cost.min(purchase.cost + self.curve.least_cost(within_reach, after.high, purchase.slope));
                    cost = cost.min(start.from_below.after(after.high - before.low));
                }
                let slope = above.slope.min(purchase.slope);
                Ray { cost: cost + closing.cost(after.high), slope: slope + closing.holding_cost }
            } else {
                Ray::NONE
            };

            self.curve.expect_lines(start.lowest_price);
            for delivery in task.horizon.deliveries_in(period) {
                self.add_line(task, delivery)?;
            }
            self.curve.lower_to(start.from_below, before.low, after.high);
            self.curve.charge(closing);

            let catching_up = self.catching_up[period];
            below = if after.low > closing.least && catching_up.is_finite() {
                let still_below = below + closing.cost(before.low) + catching_up * (after.low - before.low);
                still_below.min(self.curve.least_cost(before.low, after.low, catching_up))
            } else {
                f64::INFINITY
            };
            self.curve.start_at(after.low);
            self.starts.push(start);
        }
        Ok(above.cost)
    }

    /// Takes the level and its cost from the end of a period to its start, unless they came from outside the window.
    fn step_back(
        &mut self,
        task: &Task,
        period: usize,
        (level, cost): (&mut f64, &mut f64),
        picks: &mut Vec<Pick>,
    ) -> Result<Option<Side>, Refusal> {
        let (start, (before, _)) = (self.starts[period].clone(), task.windows.around(period));
        self.history.truncate(start.cells.end);
        self.curve.restore(&self.history[start.cells.clone()], before.low, *level);
        if self.curve.cost_at(*level) + task.horizon.closings[period].cost(*level) > *cost * (1.0 + TIE) {
            self.replay(task, period)?;
            if start.from_below.after(*level - before.low) < self.curve.cost_at(*level) {
                return Ok(Some(Side::Below));
            }
            while let Some((delivery, cells)) = self.replayed.pop() {
                self.curve.restore(&self.history[cells], before.low, *level);
                if let Some(pick) = self.best_pick(task.horizon, delivery, *level) {
                    *level -= pick.quantity;
                    picks.push(pick);
                }
            }
        }
        *cost = self.curve.cost_at(*level);
        if start.has_levels_from_above && *level >= before.high - task.horizon.dust {
            return Ok(Some(Side::Above));
        }
        if cost.is_finite() { Ok(None) } else { Err(Refusal::Rounding) }
    }

    /// Adds a period's lines again, this time keeping the curve before each.
    fn replay(&mut self, task: &Task, period: usize) -> Result<(), Refusal> {
        self.replayed.clear();
        self.curve.expect_lines(self.starts[period].lowest_price);
        let mut cells = self.starts[period].cells.clone();
        for delivery in task.horizon.deliveries_in(period) {
            if self.add_line(task, delivery)? {
                let before = std::mem::replace(&mut cells, self.remember(task)?);
                self.replayed.push((delivery, before));
            }
        }
        Ok(())
    }

    /// The offer through which a line best reaches the level, if that beats leaving the line empty.
    fn best_pick(&self, horizon: &Horizon, delivery: usize, level: f64) -> Option<Pick> {
        let (mut lowest, mut best) = (self.curve.cost_at(level) * (1.0 - TIE), None);
        for offer in horizon.deliveries[delivery].offers.clone() {
            let (cost, quantity) = self.curve.best_quantity(&horizon.offers[offer], level);
            if cost < lowest {
                (lowest, best) = (cost, Some(Pick { delivery, offer, quantity }));
            }
        }
        best
    }

    fn add_line(&mut self, task: &Task, delivery: usize) -> Result<bool, Refusal> {
        // Narrow curves are done sooner than the clock is read; `remember` reads it for them.
        const WIDE: usize = 1 << 14;
        if self.curve.cells().len() > WIDE && (task.should_stop)() {
            return Err(Refusal::Stopped);
        }
        self.curve.add_line(task.horizon.offers_of(delivery)).map_err(|_| Refusal::Memory)
    }

    fn remember(&mut self, task: &Task) -> Result<Range<usize>, Refusal> {
        let cells = self.history.len()..self.history.len() + self.curve.cells().len();
        if cells.end * size_of::<C::Cell>() > task.most_bytes {
            return Err(Refusal::Memory);
        } else if (task.should_stop)() {
            return Err(Refusal::Stopped);
        }
        self.history.extend_from_slice(self.curve.cells());
        Ok(cells)
    }
}
