//! Whole packs: the costs of a window of levels, however many packs lie between it and the levels bought from.

use super::curve::{Piece, between, clip, lower, mirrored};
use super::horizon::CountedOffer;
use super::refusal::Refusal;
use super::task::Task;

/// Carries the costs of one pack's width of levels along, a pack at a time.
#[derive(Debug, Default)]
pub struct PackScan {
    carried: Vec<Piece>,
    joining: Vec<Piece>,
    merged: Vec<Piece>,
    turned: Vec<Piece>,
    parts: [Vec<Piece>; 2],
}

impl PackScan {
    /// Appends the costs of a window's levels, from `starts` that have bought the least quantity. The window is no
    /// wider than the offer's range, so each start either reaches its last level or has passed its first.
    pub fn reach(
        &mut self,
        starts: &[Piece],
        offer: &CountedOffer,
        (first, last): (i64, i64),
        reached: &mut Vec<Piece>,
        task: &Task,
    ) -> Result<(), Refusal> {
        let span = offer.most - offer.least;
        if starts.first().is_none_or(|start| start.first >= last - span) {
            return self.scan(starts, offer.pack, offer.price, (first, last), reached, task);
        }
        let ([mut rising, mut falling], mut turned) =
            (std::mem::take(&mut self.parts), std::mem::take(&mut self.turned));
        turned.clear();
        turned.extend(between(starts, last - span, last));
        rising.clear();
        self.scan(&turned, offer.pack, offer.price, (first, last), &mut rising, task)?;
        // The others buy the most, and give packs back.
        turned.clear();
        turned.extend(
            between(starts, first - span, last - span - 1)
                .map(|it| it.shifted(span, offer.price * span as f64).mirrored()),
        );
        turned.reverse();
        falling.clear();
        self.scan(&turned, offer.pack, -offer.price, (-last, -first), &mut falling, task)?;
        turned.clear();
        turned.extend(mirrored(&falling));
        lower(&mut rising, &turned, &mut self.merged);
        reached.extend_from_slice(&rising);
        (self.parts, self.turned) = ([rising, falling], turned);
        task.build(reached.len())
    }

    /// Appends the costs of a window's levels after any number of packs. The levels on the way there are leapt over.
    fn scan(
        &mut self,
        mut starts: &[Piece],
        pack: i64,
        price: f64,
        (first, last): (i64, i64),
        reached: &mut Vec<Piece>,
        task: &Task,
    ) -> Result<(), Refusal> {
        let Some(lowest) = starts.first() else { return Ok(()) };
        let aligned = |level: i64| level - (level - first).rem_euclid(pack);
        let mut low = aligned(lowest.first);
        self.carried.clear();
        while low <= last {
            let high = last.min(low + pack - 1);
            self.joining.clear();
            while let [start, rest @ ..] = starts
                && start.first <= high
            {
                self.joining.push(start.over(start.first.max(low), start.last.min(high)));
                if start.last > high {
                    break;
                }
                starts = rest;
            }
            lower(&mut self.carried, &self.joining, &mut self.merged);
            task.spend(self.carried.len())?;
            let mut next = low + pack;
            if low >= first {
                if high == last {
                    clip(&mut self.carried, low, high);
                }
                reached.extend_from_slice(&self.carried);
                task.build(reached.len())?;
            } else if starts.first().is_none_or(|start| start.first >= next + pack) {
                next = starts.first().map_or(first, |start| aligned(start.first).min(first));
            }
            let cost = price * (next - low) as f64;
            self.carried.iter_mut().for_each(|piece| *piece = piece.shifted(next - low, cost));
            low = next;
        }
        Ok(())
    }
}
