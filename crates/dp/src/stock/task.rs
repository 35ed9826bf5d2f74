use std::cell::Cell;

use super::curve::Piece;
use super::horizon::Horizon;
use super::refusal::Refusal;

/// With more pieces than this in one curve, merging it takes too long to honour a time limit.
const MOST_PIECES: usize = 1 << 22;
/// The lists that hold about a curve each while an offer is added.
const WORKING_CURVES: usize = 8;
const PIECES_BETWEEN_CLOCK_CHECKS: usize = 1 << 12;

/// Choices that decide the time, and never the cost.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// How many pieces on each side of the need the relaxation keeps at first, and how many more for each line of a
    /// period.
    pub detail: usize,
    pub detail_per_line: usize,
    /// How many it keeps for the levels that come back at a checkpoint.
    pub checkpoint_detail: usize,
    /// The fewest periods between two checkpoints, and before the first.
    pub checkpoint_interval: usize,
    pub first_checkpoint: usize,
    /// The first margin allows for rounding up this many orders a period, until the first checkpoint.
    pub first_margin: f64,
    /// The bounds within periods are kept while they take at most this share of the memory, and are otherwise found
    /// again.
    pub kept_share: f64,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            detail: 24,
            detail_per_line: 4,
            checkpoint_detail: 8,
            checkpoint_interval: 16,
            first_checkpoint: 64,
            first_margin: 0.4,
            kept_share: 0.125,
        }
    }
}

/// What a pass works on, and within which limits.
pub struct Task<'a> {
    pub horizon: &'a Horizon,
    pub tuning: Tuning,
    pub most_bytes: usize,
    should_stop: &'a dyn Fn() -> bool,
    /// The pieces worked on since the clock was read.
    unclocked: Cell<usize>,
    /// All pieces worked on, and what other work amounts to in pieces.
    work: &'a Cell<usize>,
}

impl<'a> Task<'a> {
    pub fn new(
        horizon: &'a Horizon,
        tuning: Tuning,
        most_bytes: usize,
        should_stop: &'a dyn Fn() -> bool,
        work: &'a Cell<usize>,
    ) -> Self {
        Self { horizon, tuning, most_bytes, should_stop, work, unclocked: Cell::new(PIECES_BETWEEN_CLOCK_CHECKS) }
    }

    /// Refuses to keep curves of this many bytes, if they are too many.
    #[inline]
    pub fn hold(&self, bytes: usize) -> Result<(), Refusal> {
        if bytes > self.most_bytes { Err(Refusal::Memory) } else { Ok(()) }
    }

    /// Refuses to build a curve of this many pieces, if they are too many.
    #[inline]
    pub fn build(&self, pieces: usize) -> Result<(), Refusal> {
        self.hold(if pieces > MOST_PIECES { usize::MAX } else { pieces * WORKING_CURVES * size_of::<Piece>() })
    }

    /// Counts work that takes as long as this many pieces do.
    #[inline]
    pub fn count(&self, pieces: usize) {
        self.work.update(|work| work + pieces);
    }

    /// Counts work on a curve of this many pieces, and now and then asks whether to stop.
    #[inline]
    pub fn spend(&self, pieces: usize) -> Result<(), Refusal> {
        self.count(pieces + 1);
        self.unclocked.update(|unclocked| unclocked + pieces + 1);
        if self.unclocked.get() > PIECES_BETWEEN_CLOCK_CHECKS {
            self.unclocked.set(0);
            if (self.should_stop)() {
                return Err(Refusal::Stopped);
            }
        }
        self.build(pieces)
    }
}
