//! What an offer makes of a curve: the least cost of each level that a purchase reaches.

use super::curve::{Piece, append, between, clip, lower, prune};
use super::horizon::{CountedOffer, ENDLESS};
use super::packs::PackScan;
use super::refusal::Refusal;
use super::task::Task;
use crate::vectors::{greater, lesser};

/// Which levels of a mirrored curve are worth having: those whose sum with `bound` is at most `limit`.
#[derive(Clone, Copy)]
pub struct Cutoff<'a> {
    pub bound: &'a [Piece],
    pub limit: f64,
    pub task: &'a Task<'a>,
}

/// The costs after the last purchase, and lists to work in.
#[derive(Debug, Default)]
pub struct Buying {
    reached: Vec<Piece>,
    other: Vec<Piece>,
    merged: Vec<Piece>,
    windows: Vec<Piece>,
    starts: Vec<Piece>,
    packs: PackScan,
}

impl Buying {
    /// Buys from `sources` as if packs could be cut, up to the level `top`.
    pub fn divisible(&mut self, sources: &[Piece], offer: &CountedOffer, top: i64) {
        from_best_ends(sources, offer, top, &mut self.reached);
        self.add_least_and_most(sources, offer);
        clip(&mut self.reached, i64::MIN, top);
    }

    /// Buys whole packs from mirrored `sources`, and reaches just the levels within the cutoff.
    pub fn whole(&mut self, sources: &[Piece], offer: &CountedOffer, cutoff: Cutoff) -> Result<(), Refusal> {
        self.reached.clear();
        if lowest_sum(sources, offer, cutoff.bound) > cutoff.limit {
            return Ok(());
        }
        from_best_ends(sources, offer, 0, &mut self.reached);
        if offer.pack > 1 && offer.least < offer.most {
            prune(&self.reached, cutoff.bound, cutoff.limit, &mut self.windows);
            self.fill_windows(sources, offer, cutoff)?;
        }
        self.add_least_and_most(sources, offer);
        prune(&self.reached, cutoff.bound, cutoff.limit, &mut self.merged);
        std::mem::swap(&mut self.reached, &mut self.merged);
        Ok(())
    }

    /// Lowers a curve to what was reached, and returns whether that changed it.
    pub fn lower(&mut self, curve: &mut Vec<Piece>) -> bool {
        lower(curve, &self.reached, &mut self.merged)
    }

    /// The curve as it was before [`lower`](Self::lower) just changed it.
    pub fn replaced(&mut self) -> &mut Vec<Piece> {
        &mut self.merged
    }

    /// From the inside of a piece, the best quantity is the least if the piece rises by less than the price, and
    /// otherwise the most. The least is of no use unless it leaves the piece, or is the one that saves a drop cost.
    fn add_least_and_most(&mut self, sources: &[Piece], offer: &CountedOffer) {
        let insides = sources.iter().filter(|piece| piece.first < piece.last);
        let has_one_quantity = offer.least == offer.most;
        if offer.least > 1 && !has_one_quantity {
            let flat = insides.clone().filter(|piece| piece.slope < offer.price);
            let leaving = flat.map(|piece| piece.over(piece.first.max(piece.last - offer.least + 1), piece.last));
            self.other.clear();
            self.other.extend(leaving.map(|piece| piece.shifted(offer.least, offer.cost(offer.least))));
            lower(&mut self.reached, &self.other, &mut self.merged);
        }
        if offer.most < ENDLESS {
            let steep = insides.filter(|piece| piece.slope >= offer.price || has_one_quantity);
            self.other.clear();
            self.other.extend(steep.map(|piece| piece.shifted(offer.most, offer.cost(offer.most))));
            lower(&mut self.reached, &self.other, &mut self.merged);
        }
    }

    /// Reaches the levels of the windows in whole packs, from within a pack of the best end of each piece.
    fn fill_windows(&mut self, sources: &[Piece], offer: &CountedOffer, cutoff: Cutoff) -> Result<(), Refusal> {
        self.reached.clear();
        self.other.clear();
        if !self.windows.is_empty() {
            self.other.extend(sources.iter().map(|piece| {
                let near_the_end = match piece.slope < offer.price {
                    true => piece.over(piece.first.max(piece.last - offer.pack + 1), piece.last),
                    false => piece.over(piece.first, piece.last.min(piece.first + offer.pack - 1)),
                };
                near_the_end.shifted(offer.least, offer.cost(offer.least))
            }));
        }
        let span = offer.most - offer.least;
        for run in self.windows.chunk_by(|before, next| next.first - before.last <= 2 * offer.pack) {
            let (mut first, end) = (run[0].first, run[run.len() - 1].last);
            while first <= end {
                let last = end.min(first + span);
                // What it costs at least to go on from any level to these, and from these to the first period.
                let onward = between(cutoff.bound, -last, -first)
                    .flat_map(|piece| {
                        [piece.first, piece.last].map(|at| piece.at(at) - offer.price * (last + at) as f64)
                    })
                    .fold(f64::INFINITY, lesser);
                let onward = Piece { first: -last, last: span - first, lowest: onward, slope: offer.price };
                let in_reach = &self.other[self.other.partition_point(|start| start.last < first - span)..];
                prune(in_reach, &[onward], cutoff.limit, &mut self.starts);
                cutoff.task.spend(self.starts.len())?;
                self.packs.reach(&self.starts, offer, (first, last), &mut self.reached, cutoff.task)?;
                first = last + 1;
            }
        }
        Ok(())
    }
}

/// The end of a piece from which it is cheapest to buy on at this price.
#[inline(always)]
fn best_end(piece: &Piece, price: f64) -> i64 {
    if piece.slope < price { piece.last } else { piece.first }
}

/// The costs up to `top` after buying any quantity of an offer from the best end of any piece: a sliding minimum.
fn from_best_ends(sources: &[Piece], offer: &CountedOffer, top: i64, reached: &mut Vec<Piece>) {
    reached.clear();
    for source in sources {
        let from = best_end(source, offer.price);
        let (first, last) = (from + offer.least, top.min(from + offer.most));
        if first > last {
            return;
        }
        let new = Piece { first, last, lowest: source.at(from) + offer.cost(offer.least), slope: offer.price };
        // All of these pieces are parallel, and the new one ends last.
        while let Some(old) = reached.last_mut()
            && let shared = old.first.max(first)
            && shared <= old.last
            && new.at(shared) < old.at(shared)
        {
            old.last = first - 1;
            reached.pop_if(|old| old.first >= first);
        }
        let free = reached.last().map_or(first, |old| first.max(old.last + 1));
        if free <= last {
            append(reached, new.over(free, last));
        }
    }
}

/// A quick lower bound on the sum of `bound` and any level that the offer reaches from mirrored `sources`.
#[inline]
pub fn lowest_sum(sources: &[Piece], offer: &CountedOffer, bound: &[Piece]) -> f64 {
    let Some(origin) = sources.first().map(|piece| piece.first) else { return f64::INFINITY };
    let highest = -(origin + offer.least);
    // Both parts are priced up to the lowest source.
    let mut before = f64::INFINITY;
    for piece in bound.iter().take_while(|piece| piece.first <= highest) {
        let from = best_end(piece, offer.price).min(highest);
        before = lesser(before, piece.at(from) - offer.price * (origin + from) as f64);
    }
    let after = sources.iter().fold(f64::INFINITY, |after, piece| {
        let from = best_end(piece, offer.price);
        lesser(after, piece.at(from) - offer.price * (from - origin) as f64)
    });
    // What cancels out of the two parts may have left a rounding error.
    offer.fixed + before + after - 4.0 * f64::EPSILON * greater(before.abs(), after.abs())
}

/// The least cost of reaching a level from `sources` in whole packs, and the quantity that it takes.
pub fn best_quantity(sources: &[Piece], offer: &CountedOffer, level: i64) -> (f64, i64) {
    let mut best = (f64::INFINITY, 0);
    for source in between(sources, level - offer.most, level - offer.least) {
        if source.lowest + offer.cost(level - source.last) >= best.0 {
            continue;
        }
        let quantity = match source.slope < offer.price {
            true => level - source.last + (source.last - level).rem_euclid(offer.pack),
            false => level - source.first - (level - source.first) % offer.pack,
        };
        let cost = source.at(level - quantity) + offer.cost(quantity);
        if (source.first..=source.last).contains(&(level - quantity)) && cost < best.0 {
            best = (cost, quantity);
        }
    }
    best
}
