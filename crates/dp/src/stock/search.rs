//! The exact DP: back from the last period, over just the levels that may lie on a cheapest plan.
//!
//! Its curve G is the cost from each level on, and the relaxation's F bounds the cost of getting there. Only levels
//! with F + G at most a limit are kept. If level 0 of the first period is among them, no plan through another can be
//! cheaper. Otherwise the limit is raised.
//!
//! Whole packs cost a little more than the relaxation in every order, so one limit for a long horizon would keep too
//! many levels. The limit is therefore raised at *checkpoints* on the way. There, the levels dropped so far come back
//! at a lower bound of their cost. The least cost found is then never above the optimum, and it is the optimum unless
//! its plan passes through such a level.

use std::ops::Range;

use super::buying::{Buying, Cutoff, best_quantity, lowest_sum};
use super::curve::{Curves, Piece, TIE, add_cost, cost_at, lower, prune, raise};
use super::dense::DenseCurve;
use super::horizon::Horizon;
use super::refusal::Refusal;
use super::relaxation::{Relaxation, RelaxedCurve};
use super::task::Task;

/// F + G may be off by this share, for rounding.
pub const SUM_ERROR: f64 = 1e-13;
/// By how much a margin that was too small usually grows, and by how much it shrinks again at each checkpoint.
const GROWTH: f64 = 1.5;
const SHRINKAGE: f64 = 1.2;
/// As shares of the least margin: the rise of the least F + G that calls for a checkpoint, and the clearance of one.
const DUE_RISE: f64 = 0.25;
const CLEARANCE: f64 = 0.7;

/// An offer of the horizon, and how much of it is bought.
#[derive(Clone, Copy, Debug)]
pub struct Pick {
    pub delivery: usize,
    pub offer: usize,
    pub quantity: i64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    /// The picks cost this much.
    Optimal(f64),
    Infeasible,
    /// The levels kept reach those whose bound was coarsened.
    TooCoarse,
    /// The cheapest plan may pass through a level that was dropped, although the limit was this far above the best.
    TooNarrow(f64),
}

/// The start of a period, from which passes go back.
#[derive(Clone, Copy, Debug)]
struct Checkpoint {
    period: usize,
    /// The least F + G, and how far above that the dropped levels start.
    base: f64,
    clearance: f64,
}

#[derive(Debug, Default)]
pub struct Search {
    /// Mirrored, as are all curves here.
    curve: Vec<Piece>,
    /// The least F + G on the curve.
    lowest_sum: f64,
    /// From the end of the horizon on, each with a curve that bounds every level.
    checkpoints: Vec<Checkpoint>,
    checkpoint_curves: Curves,
    /// The deliveries that changed the curve in this pass, each with the curve before it.
    changes: Vec<usize>,
    history: Curves,
    /// In all periods of this pass.
    pieces_seen: usize,
    buying: Buying,
    dense: DenseCurve,
    relaxed: RelaxedCurve,
    spare: Vec<Piece>,
    pub picks: Vec<Pick>,
}

impl Search {
    /// `bound` is the relaxation's least cost, and the limit stays at least `least_margin` above the last checkpoint's
    /// least F + G. The picks are left in order of time.
    pub fn run(
        &mut self,
        task: &Task,
        relaxation: &mut Relaxation,
        bound: f64,
        least_margin: f64,
    ) -> Result<Verdict, Refusal> {
        let (closings, tuning) = (&task.horizon.closings, task.tuning);
        let last = closings[closings.len() - 1].mirrored();
        self.checkpoints.clear();
        self.checkpoints.push(Checkpoint { period: closings.len(), base: bound, clearance: f64::INFINITY });
        self.checkpoint_curves.truncate(0);
        self.checkpoint_curves.push(&[Piece::free(last.least, last.most)]);
        let (mut margin, mut highest_cost, mut pieces_before) = (least_margin, None, 0);
        // What the next checkpoint needs, so that the levels that come back seldom win.
        let mut clearance = CLEARANCE * least_margin;
        loop {
            let Checkpoint { period: end, base, .. } = self.checkpoints[self.checkpoints.len() - 1];
            let limit = base + margin;
            let is_due = |period: usize, lowest_sum: f64| {
                let is_spaced = period >= tuning.first_checkpoint && end - period >= tuning.checkpoint_interval;
                is_spaced && lowest_sum - base > DUE_RISE * least_margin
            };
            let Some(period) = self.pass(task, relaxation, self.checkpoints.len() - 1, limit, is_due)? else {
                return Ok(Verdict::TooCoarse);
            };
            if period == 0 && !self.curve.is_empty() {
                return self.follow_plan(task, relaxation);
            } else if limit - self.lowest_sum >= clearance {
                pieces_before = 0;
                if self.is_led_by_dropped_level(task, relaxation, period)? {
                    // Caught this early, it costs only the last checkpoint.
                    clearance = 2.0 * self.checkpoints.pop().map_or(clearance, |last| last.clearance);
                    self.checkpoint_curves.truncate(self.checkpoints.len());
                    margin = GROWTH * clearance;
                } else {
                    self.add_checkpoint(task, relaxation, period..end, limit)?;
                    (margin, clearance) = (least_margin.max(margin / SHRINKAGE), CLEARANCE * least_margin);
                }
            } else {
                let highest_cost = *highest_cost.get_or_insert_with(|| task.horizon.highest_cost());
                if self.curve.is_empty() && limit >= highest_cost {
                    return Ok(Verdict::Infeasible);
                }
                margin = (margin * growth(pieces_before, self.pieces_seen)).max(highest_cost * f64::EPSILON.powi(2));
                pieces_before = self.pieces_seen;
            }
        }
    }

    /// Goes back from a checkpoint until no level is left or `is_done`, given the period and the least F + G at its
    /// start. Returns that period, or `None` if the bound is too coarse.
    fn pass(
        &mut self,
        task: &Task,
        relaxation: &mut Relaxation,
        checkpoint: usize,
        limit: f64,
        is_done: impl Fn(usize, f64) -> bool,
    ) -> Result<Option<usize>, Refusal> {
        let (horizon, end) = (task.horizon, self.checkpoints[checkpoint].period);
        self.changes.clear();
        self.history.truncate(0);
        self.pieces_seen = 0;
        self.lowest_sum =
            prune(self.checkpoint_curves.get(checkpoint), relaxation.before_period(end), limit, &mut self.curve);
        for period in (0..end).rev() {
            task.spend(self.curve.len())?;
            if relaxation.is_coarse_for(period, &self.curve) {
                return Ok(None);
            }
            horizon.closings[period].mirrored().charge(&mut self.curve);
            relaxation.recall(task, period)?;
            let slack = limit - self.lowest_sum;
            for delivery in horizon.deliveries_in(period).rev().filter(|&it| horizon.deliveries[it].excess <= slack) {
                self.add_line(delivery, Cutoff { bound: relaxation.before_line(delivery), limit, task }, slack)?;
                task.hold(relaxation.bytes() + self.bytes())?;
            }
            self.prune(relaxation.before_period(period), limit);
            self.pieces_seen += self.curve.len();
            if self.curve.is_empty() || is_done(period, self.lowest_sum) {
                return Ok(Some(period));
            }
        }
        Ok(Some(0))
    }

    fn last_checkpoint(&self) -> usize {
        self.checkpoints[self.checkpoints.len() - 1].period
    }

    fn bytes(&self) -> usize {
        self.checkpoint_curves.bytes() + self.history.bytes()
    }

    fn prune(&mut self, bound: &[Piece], limit: f64) {
        self.lowest_sum = prune(&self.curve, bound, limit, &mut self.spare);
        std::mem::swap(&mut self.curve, &mut self.spare);
    }

    /// Lets a line take one of its offers whose excess is within `slack`.
    #[inline]
    fn add_line(&mut self, delivery: usize, cutoff: Cutoff, slack: f64) -> Result<(), Refusal> {
        let (task, mut before) = (cutoff.task, None);
        let all = task.horizon.offers_of(delivery);
        let offers = all.iter().filter(|offer| offer.excess <= slack);
        let drop_cost = task.horizon.deliveries[delivery].drop_cost;
        if drop_cost > 0.0 {
            self.changes.push(delivery);
            before = Some(self.history.push(&self.curve));
            add_cost(&mut self.curve, drop_cost);
        } else if DenseCurve::suits(&self.curve, cutoff.bound, all) {
            task.spend(self.curve.len())?;
            let mut offers = offers.filter(|it| lowest_sum(&self.curve, it, cutoff.bound) <= cutoff.limit).peekable();
            if offers.peek().is_some() && self.dense.add_line(&self.curve, offers, cutoff, &mut self.spare) {
                self.changes.push(delivery);
                self.history.push(&self.curve);
                std::mem::swap(&mut self.curve, &mut self.spare);
            }
            return Ok(());
        }
        for offer in offers {
            task.spend(self.curve.len())?;
            self.buying.whole(before.map_or(&self.curve, |number| self.history.get(number)), offer, cutoff)?;
            if self.buying.lower(&mut self.curve) && before.is_none() {
                self.changes.push(delivery);
                before = Some(self.history.push(self.buying.replaced()));
            }
        }
        if before.is_some() {
            self.prune(cutoff.bound, cutoff.limit);
        }
        Ok(())
    }

    /// Whether the best level at the start of a period goes on through one that came back at the last checkpoint.
    fn is_led_by_dropped_level(
        &mut self,
        task: &Task,
        relaxation: &Relaxation,
        period: usize,
    ) -> Result<bool, Refusal> {
        const NEARLY_ALL: f64 = 0.999;
        prune(&self.curve, relaxation.before_period(period), self.lowest_sum, &mut self.spare);
        let Some(best) = self.spare.first().map(|piece| piece.first) else { return Ok(false) };
        let (index, level) =
            (self.checkpoints.len() - 1, self.undo_changes(task.horizon, best, period..self.last_checkpoint())?);
        let Checkpoint { base, clearance, .. } = self.checkpoints[index];
        Ok(clearance > 0.0 && self.sum_at(relaxation, index, level) > base + clearance * NEARLY_ALL)
    }

    /// F + G at a level of a checkpoint.
    fn sum_at(&self, relaxation: &Relaxation, checkpoint: usize, level: i64) -> f64 {
        let bound = relaxation.before_period(self.checkpoints[checkpoint].period);
        cost_at(self.checkpoint_curves.get(checkpoint), level) + cost_at(bound, -level)
    }

    /// Takes the dropped levels back. They cost no less than the relaxation says, and their F + G is above the limit.
    fn add_checkpoint(
        &mut self,
        task: &Task,
        relaxation: &Relaxation,
        periods: Range<usize>,
        limit: f64,
    ) -> Result<(), Refusal> {
        self.relaxed.become_copy_of(self.checkpoint_curves.get(self.checkpoints.len() - 1));
        for period in periods.clone().rev() {
            task.spend(self.relaxed.pieces.len())?;
            self.relaxed.close(&task.horizon.closings[period].mirrored(), task.tuning.checkpoint_detail);
            let top = -task.horizon.closings[period - 1].least;
            for delivery in task.horizon.deliveries_in(period) {
                self.relaxed.add_line(task, delivery, top)?;
            }
        }
        raise(&self.relaxed.pieces, relaxation.before_period(periods.start), limit, &mut self.spare);
        lower(&mut self.curve, &self.spare, &mut self.relaxed.pieces);
        let (period, base) = (periods.start, self.lowest_sum);
        self.checkpoints.push(Checkpoint { period, base, clearance: limit - base });
        self.checkpoint_curves.push(&self.curve);
        task.hold(relaxation.bytes() + self.bytes())
    }

    /// From level 0 of the first period on. Only the last pass has left its history, so the way to each further
    /// checkpoint is found again, with the plan's own F + G as the limit.
    fn follow_plan(&mut self, task: &Task, relaxation: &mut Relaxation) -> Result<Verdict, Refusal> {
        let cost = cost_at(&self.curve, 0);
        self.picks.clear();
        let mut level = self.undo_changes(task.horizon, 0, 0..self.last_checkpoint())?;
        for index in (1..self.checkpoints.len()).rev() {
            let Checkpoint { period, clearance, .. } = self.checkpoints[index];
            let sum = self.sum_at(relaxation, index, level);
            let end =
                self.pass(task, relaxation, index - 1, sum * (1.0 + SUM_ERROR), |reached, _| reached == period)?;
            if end != Some(period) || cost_at(&self.curve, level).is_infinite() {
                return Ok(Verdict::TooNarrow(clearance));
            }
            level = self.undo_changes(task.horizon, level, period..self.checkpoints[index - 1].period)?;
        }
        Ok(Verdict::Optimal(cost))
    }

    /// Adds the picks of the last pass, which was over these periods, from a level at their start on. Returns the level
    /// at their end.
    fn undo_changes(&mut self, horizon: &Horizon, mut level: i64, periods: Range<usize>) -> Result<i64, Refusal> {
        // The levels at which the stock is used up never fall, so the last one stands for all before it.
        let at_start_of = |period: usize, level| {
            if period > periods.start { horizon.closings[period - 1].after_loss(level) } else { level }
        };
        for (number, &delivery) in self.changes.iter().enumerate().rev() {
            let (before, line) = (self.history.get(number), &horizon.deliveries[delivery]);
            level = at_start_of(line.arrival, level);
            // Of two plans that cost the same, the one with fewer lines is kept.
            let (mut lowest, mut best) = ((cost_at(before, level) + line.drop_cost) * (1.0 - TIE), None);
            for offer in line.offers.clone() {
                let (cost, quantity) = best_quantity(before, &horizon.offers[offer], level);
                if cost < lowest {
                    (lowest, best) = (cost, Some(Pick { delivery, offer, quantity }));
                }
            }
            if lowest.is_infinite() {
                return Err(Refusal::Rounding);
            }
            level -= best.map_or(0, |pick| pick.quantity);
            self.picks.extend(best);
        }
        Ok(at_start_of(periods.end, level))
    }
}

/// By how much to multiply a margin that was too small, given the pieces of its pass and of the pass before. The work
/// usually grows with a power of the margin, so that to overshoot is dear, but not where all plans nearly tie.
fn growth(pieces_before: usize, pieces: usize) -> f64 {
    const FEW_PIECES: usize = 100;
    match pieces {
        ..=FEW_PIECES => 2.0,
        _ if 4 * pieces < 5 * pieces_before => 4.0,
        _ => GROWTH,
    }
}
