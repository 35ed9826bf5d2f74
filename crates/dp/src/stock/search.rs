//! The exact DP: back from the last period, over just the levels that may lie on a cheapest plan.
//!
//! Its curve G is the cost from each level on, and the relaxation's F bounds the cost of getting there. Only levels with
//! F + G at most a limit are kept. If level 0 of the first period is among them, no plan through another can be cheaper.
//! Otherwise the limit is raised.
//!
//! Whole packs cost a little more than the relaxation in every order, so one limit for a long horizon would keep too
//! many levels. The limit is therefore raised at *checkpoints* on the way. There, the levels dropped so far come back at
//! a lower bound of their cost. The least cost found is then never above the optimum, and it is the optimum unless its
//! plan passes through such a level.

use std::ops::Range;

use super::buying::{Buying, Cutoff, best_quantity};
use super::curve::{Curves, Piece, TIE, cost_at, lower_envelope, prune, raise};
use super::horizon::Horizon;
use super::refusal::Refusal;
use super::relaxation::{Relaxation, RelaxedCurve};
use super::task::Task;

/// The work grows with a power of the margin. After a pass of this many pieces, it is not doubled but grows by less.
const MANY_PIECES: usize = 100;
const SLOW_GROWTH: f64 = 1.5;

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
    /// The cheapest plan may pass through a level that was dropped under this margin.
    TooNarrow(f64),
}

/// What changed the curve. The history has the curve before it under the same index, and for a checkpoint one more.
#[derive(Clone, Copy, Debug)]
enum Change {
    Line(usize),
    Checkpoint { margin: f64 },
    DroppedLevels,
}

/// How far a pass from a checkpoint got.
enum Progress {
    /// To the start of this period, which is the first or is due for a checkpoint.
    Reached(usize),
    /// The limit was too low.
    Stuck,
    TooCoarse,
}

#[derive(Debug, Default)]
pub struct Search {
    /// How far the limit is above the least F + G at the last checkpoint.
    pub margin: f64,
    /// Mirrored, as are all curves here.
    curve: Vec<Piece>,
    /// No more than the least F + G on the curve.
    lowest_sum: f64,
    /// The curve at the last checkpoint, which bounds every level.
    checkpoint: Vec<Piece>,
    history: Curves,
    changes: Vec<Change>,
    buying: Buying,
    relaxed: RelaxedCurve,
    spare: Vec<Piece>,
    pub picks: Vec<Pick>,
    /// In all periods of a pass.
    pieces_seen: usize,
}

impl Search {
    /// `bound` is the relaxation's least cost. The picks are left in order of time.
    pub fn run(&mut self, task: &Task, relaxation: &mut Relaxation, bound: f64) -> Result<Verdict, Refusal> {
        let (mut end, mut base, mut kept) = (task.horizon.closings.len(), bound, 0);
        let last = task.horizon.closings[end - 1].mirrored();
        self.checkpoint.clear();
        self.checkpoint.push(Piece::free(last.least, last.most));
        let mut highest_cost = None;
        while end > 0 {
            self.history.truncate(kept);
            self.changes.truncate(kept);
            let limit = base + self.margin;
            self.pieces_seen = 0;
            match self.pass(task, relaxation, end, base)? {
                Progress::TooCoarse => return Ok(Verdict::TooCoarse),
                Progress::Reached(0) => break,
                Progress::Reached(period) => {
                    self.take_back_dropped_levels(task, relaxation, period..end, limit)?;
                    (end, base, kept) = (period, self.lowest_sum, self.changes.len());
                }
                Progress::Stuck => {
                    let highest_cost = *highest_cost.get_or_insert_with(|| task.horizon.highest_cost());
                    if self.margin >= 2.0 * highest_cost {
                        return Ok(Verdict::Infeasible);
                    }
                    let growth = if self.pieces_seen > MANY_PIECES { SLOW_GROWTH } else { 2.0 };
                    self.margin = (growth * self.margin).max(highest_cost * f64::EPSILON.powi(2));
                }
            }
        }
        self.follow_plan(task.horizon)
    }

    /// Goes back from the checkpoint at the start of the period `end`, where the least F + G is `base`.
    fn pass(&mut self, task: &Task, relaxation: &mut Relaxation, end: usize, base: f64) -> Result<Progress, Refusal> {
        let (horizon, limit) = (task.horizon, base + self.margin);
        self.lowest_sum = prune(&self.checkpoint, relaxation.before_period(end), limit, &mut self.curve);
        for period in (0..end).rev() {
            task.spend(self.curve.len())?;
            if relaxation.is_coarse_for(period, &self.curve) {
                return Ok(Progress::TooCoarse);
            }
            horizon.closings[period].mirrored().charge(&mut self.curve);
            relaxation.recall(task, period)?;
            let slack = limit - self.lowest_sum;
            for delivery in
                horizon.deliveries_in(period).rev().filter(|&delivery| horizon.deliveries[delivery].excess <= slack)
            {
                let bound = relaxation.before_line(delivery);
                if self.add_line(task, delivery, Cutoff { bound, limit }, slack)? {
                    self.prune(bound, limit);
                    task.hold(relaxation.bytes() + self.history.bytes())?;
                }
            }
            self.prune(relaxation.before_period(period), limit);
            self.pieces_seen += self.curve.len();
            let rise = self.lowest_sum - base;
            let may_stop = period >= task.tuning.first_checkpoint && end - period >= task.tuning.checkpoint_interval;
            // The levels that come back must be dear enough to lose.
            if self.curve.is_empty() || may_stop && rise > self.margin / 2.0 {
                return Ok(Progress::Stuck);
            } else if may_stop && rise > self.margin / 4.0 {
                return Ok(Progress::Reached(period));
            }
        }
        Ok(Progress::Reached(0))
    }

    fn prune(&mut self, bound: &[Piece], limit: f64) {
        self.lowest_sum = prune(&self.curve, bound, limit, &mut self.spare);
        std::mem::swap(&mut self.curve, &mut self.spare);
    }

    /// Lets a line take one of its offers whose excess is within `slack`. Returns whether that changed the curve.
    #[inline]
    fn add_line(&mut self, task: &Task, delivery: usize, cutoff: Cutoff, slack: f64) -> Result<bool, Refusal> {
        let mut before = None;
        for offer in task.horizon.offers_of(delivery).iter().filter(|offer| offer.excess <= slack) {
            task.spend(self.curve.len())?;
            self.buying.whole(before.map_or(&self.curve, |number| self.history.get(number)), offer, cutoff, task)?;
            if !self.buying.reached.is_empty() {
                before.get_or_insert_with(|| {
                    self.changes.push(Change::Line(delivery));
                    self.history.push(&self.curve)
                });
                self.buying.lower(&mut self.curve);
            }
        }
        Ok(before.is_some())
    }

    /// Makes a checkpoint. A dropped level costs no less than the relaxation says, and its F + G is above the limit.
    fn take_back_dropped_levels(
        &mut self,
        task: &Task,
        relaxation: &Relaxation,
        periods: Range<usize>,
        limit: f64,
    ) -> Result<(), Refusal> {
        self.relaxed.become_copy_of(&self.checkpoint);
        for period in periods.clone().rev() {
            task.spend(self.relaxed.pieces.len())?;
            self.relaxed.close(&task.horizon.closings[period].mirrored(), task.tuning.checkpoint_detail);
            let top = period.checked_sub(1).map_or(0, |before| -task.horizon.closings[before].least);
            for delivery in task.horizon.deliveries_in(period) {
                self.relaxed.add_line(task, delivery, top)?;
            }
        }
        raise(&self.relaxed.pieces, relaxation.before_period(periods.start), limit, &mut self.spare);
        self.changes.extend([Change::Checkpoint { margin: self.margin }, Change::DroppedLevels]);
        self.history.push(&self.curve);
        self.history.push(&self.spare);
        lower_envelope(&self.curve, &self.spare, &mut self.checkpoint);
        task.hold(relaxation.bytes() + self.history.bytes())
    }

    /// Undoes the changes, from level 0 of the first period on.
    fn follow_plan(&mut self, horizon: &Horizon) -> Result<Verdict, Refusal> {
        self.picks.clear();
        let mut level = 0;
        for (number, &change) in self.changes.iter().enumerate().rev() {
            let before = self.history.get(number);
            // Of two plans that cost the same, the one with fewer lines is kept.
            let mut lowest = cost_at(before, level) * (1.0 - TIE);
            match change {
                Change::Line(delivery) => {
                    let mut best = None;
                    for offer in horizon.deliveries[delivery].offers.clone() {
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
                Change::Checkpoint { margin } if cost_at(self.history.get(number + 1), level) < lowest => {
                    return Ok(Verdict::TooNarrow(margin));
                }
                Change::Checkpoint { .. } | Change::DroppedLevels => {}
            }
        }
        Ok(Verdict::Optimal(cost_at(&self.curve, 0)))
    }
}
