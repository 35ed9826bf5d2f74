//! The DP with packs that may be cut. Its curves have few pieces at any scale, and bound the true costs from below.

use super::buying::Buying;
use super::closing::CountedClosing;
use super::curve::{Curves, Piece, add_cost, coarsen};
use super::refusal::Refusal;
use super::task::Task;

/// The edges that stand for the levels far from the need, on each side.
const COARSE_EDGES: usize = 6;

/// A relaxed curve on its way through the periods, forward or mirrored.
#[derive(Debug, Default)]
pub struct RelaxedCurve {
    pub pieces: Vec<Piece>,
    sources: Vec<Piece>,
    buying: Buying,
}

impl RelaxedCurve {
    pub fn become_copy_of(&mut self, curve: &[Piece]) {
        self.pieces.clear();
        self.pieces.extend_from_slice(curve);
    }

    /// Lets a line take one of its offers, up to the level `top`. Returns whether that changed any cost.
    #[inline]
    pub fn add_line(&mut self, task: &Task, delivery: usize, top: i64) -> Result<bool, Refusal> {
        if task.horizon.deliveries[delivery].excess >= 0.0 {
            return Ok(false);
        }
        let drop_cost = task.horizon.deliveries[delivery].drop_cost;
        let mut is_changed = drop_cost > 0.0;
        if is_changed {
            self.sources.clone_from(&self.pieces);
            add_cost(&mut self.pieces, drop_cost);
        }
        for offer in task.horizon.offers_of(delivery).iter().filter(|offer| offer.excess < 0.0) {
            task.spend(self.pieces.len())?;
            self.buying.divisible(if is_changed { &self.sources } else { &self.pieces }, offer, top);
            if self.buying.lower(&mut self.pieces) && !std::mem::replace(&mut is_changed, true) {
                std::mem::swap(&mut self.sources, self.buying.replaced());
            }
        }
        Ok(is_changed)
    }

    /// Ends a period, and coarsens all but `detail` pieces on each side of the need. Returns the levels left as they
    /// were.
    pub fn close(&mut self, closing: &CountedClosing, detail: usize) -> (i64, i64) {
        closing.charge(&mut self.pieces);
        let mut detailed = (i64::MIN, i64::MAX);
        // Waiting until there are half as many more spreads the cost over several periods.
        let most = detail + detail / 2 + COARSE_EDGES + 2;
        if self.pieces.len() > most {
            let need = self.pieces.partition_point(|piece| piece.last < closing.empty);
            if self.pieces.len() - need > most {
                detailed.1 = self.pieces[need + detail].first - 1;
                coarsen(&mut self.pieces, need + detail, closing.empty, COARSE_EDGES);
            }
            if need > most {
                detailed.0 = self.pieces[need - detail].first;
                let start = self.pieces.len() - (need - detail);
                self.mirror();
                coarsen(&mut self.pieces, start, -closing.empty, COARSE_EDGES);
                self.mirror();
            }
        }
        detailed
    }

    fn mirror(&mut self) {
        self.pieces.reverse();
        self.pieces.iter_mut().for_each(|piece| *piece = piece.mirrored());
    }
}

/// For each level, a lower bound on the cost of getting there, before every period and every line.
#[derive(Debug, Default)]
pub struct Relaxation {
    curve: RelaxedCurve,
    curves: Curves,
    /// The numbers of the curves at the start of each period, and at the end of the last.
    starts: Vec<usize>,
    /// The number of the curve before each delivery.
    before_lines: Vec<usize>,
    /// The periods before this one have kept the curves of their lines.
    kept_periods: usize,
    /// The levels at the end of each period whose bound was not coarsened there.
    detailed: Vec<(i64, i64)>,
}

impl Relaxation {
    /// Returns the least cost, which is infinite if there is no plan even so.
    pub fn solve(&mut self, task: &Task, detail: usize) -> Result<f64, Refusal> {
        self.curves.truncate(0);
        self.starts.clear();
        self.detailed.clear();
        self.before_lines.resize(task.horizon.deliveries.len(), 0);
        self.curve.become_copy_of(&[Piece::free(0, 0)]);
        self.starts.push(self.curves.push(&self.curve.pieces));
        self.kept_periods = 0;
        for (period, closing) in task.horizon.closings.iter().enumerate() {
            task.spend(self.curve.pieces.len())?;
            task.hold(self.bytes())?;
            self.add_lines(task, period)?;
            if self.kept_periods == period && self.bytes() as f64 <= task.tuning.kept_share * task.most_bytes as f64 {
                self.kept_periods += 1;
            } else {
                self.curves.truncate(self.starts[period] + 1);
            }
            self.detailed.push(self.curve.close(closing, detail));
            self.starts.push(self.curves.push(&self.curve.pieces));
        }
        Ok(self.curve.pieces.iter().map(|piece| piece.lowest).fold(f64::INFINITY, f64::min))
    }

    pub fn bytes(&self) -> usize {
        self.curves.bytes()
    }

    /// The bound at the start of a period, or at the end of the last.
    pub fn before_period(&self, period: usize) -> &[Piece] {
        self.curves.get(self.starts[period])
    }

    /// Makes [`before_line`](Self::before_line) right for the lines of this period.
    pub fn recall(&mut self, task: &Task, period: usize) -> Result<(), Refusal> {
        if period >= self.kept_periods {
            self.curves.truncate(self.starts[self.starts.len() - 1] + 1);
            self.curve.become_copy_of(self.curves.get(self.starts[period]));
            self.add_lines(task, period)?;
        }
        Ok(())
    }

    pub fn before_line(&self, delivery: usize) -> &[Piece] {
        self.curves.get(self.before_lines[delivery])
    }

    /// Whether a mirrored curve at the end of a period has levels whose bound was coarsened.
    pub fn is_coarse_for(&self, period: usize, curve: &[Piece]) -> bool {
        let (low, high) = self.detailed[period];
        curve.first().is_some_and(|piece| -piece.first > high) || curve.last().is_some_and(|piece| -piece.last < low)
    }

    fn add_lines(&mut self, task: &Task, period: usize) -> Result<(), Refusal> {
        let (horizon, mut number) = (task.horizon, self.starts[period]);
        for delivery in horizon.deliveries_in(period) {
            self.before_lines[delivery] = number;
            if self.curve.add_line(task, delivery, horizon.closings[period].most)? {
                number = self.curves.push(&self.curve.pieces);
                task.hold(self.bytes())?;
            }
        }
        Ok(())
    }
}
