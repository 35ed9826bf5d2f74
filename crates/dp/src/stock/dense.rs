//! Adds a line to a curve that has a piece every few levels. An array with a cost for each level is then quicker than
//! merging, since its loops run on vector instructions and have no branch to mispredict.

use pulp::Arch;

use super::buying::Cutoff;
use super::curve::{Piece, TIE, between};
use super::horizon::{CountedOffer, ENDLESS};
use crate::vectors::{lesser, vectorised};

/// The array is used from this many pieces on, and up to this many levels for each.
const LEAST_PIECES: usize = 12;
const LEVELS_PER_PIECE: i64 = 48;
const LEVELS_AS_SLOW_AS_A_PIECE: usize = 4;
/// Beyond this it would leave the cache, and be long in answering a time limit.
const MOST_LEVELS: i64 = 1 << 16;

#[derive(Debug, Default)]
pub struct DenseCurve {
    arch: Arch,
    /// By level: the cost before the line and after it, the most that is worth having, and the cost after more packs.
    before: Vec<f64>,
    after: Vec<f64>,
    ceiling: Vec<f64>,
    spread: Vec<f64>,
}

impl DenseCurve {
    /// Whether it suits these offers, and a mirrored curve with the levels up to the end of its bound.
    pub fn suits(curve: &[Piece], bound: &[Piece], offers: &[CountedOffer]) -> bool {
        curve.len() >= LEAST_PIECES
            && (1..=MOST_LEVELS.min(LEVELS_PER_PIECE * curve.len() as i64)).contains(&levels(curve, bound))
            && offers.iter().all(|offer| offer.most == ENDLESS)
    }

    /// If an offer lowers a cost of the curve to within the cutoff, makes `lowered` the new curve and returns true.
    pub fn add_line<'a>(
        &mut self,
        curve: &[Piece],
        offers: impl Iterator<Item = &'a CountedOffer>,
        cutoff: Cutoff,
        lowered: &mut Vec<Piece>,
    ) -> bool {
        let (low, len) = (curve[0].first, levels(curve, cutoff.bound));
        let high = low + len - 1;
        cutoff.task.count(len as usize / LEVELS_AS_SLOW_AS_A_PIECE);
        let Self { arch, before, after, ceiling, spread } = self;
        let is_lowered = vectorised(
            *arch,
            #[inline(always)]
            || {
                write_out(between(curve, low, high), low, len, before);
                write_out(between(cutoff.bound, -high, -low).map(|piece| piece.mirrored()), low, len, ceiling);
                for (ceiling, cost) in ceiling.iter_mut().zip(&*before) {
                    *ceiling = lesser(cutoff.limit - *ceiling, cost * (1.0 - TIE));
                }
                after.clone_from(before);
                let mut is_lowered = false;
                for offer in offers.filter(|offer| offer.least < len) {
                    let (least, cost) = (offer.least as usize, offer.cost(offer.least));
                    spread.clear();
                    spread.extend(before[..before.len() - least].iter().map(|before| before + cost));
                    add_packs(spread, offer.pack as usize, offer.price * offer.pack as f64);
                    for ((after, &cost), &ceiling) in after[least..].iter_mut().zip(&*spread).zip(&ceiling[least..]) {
                        is_lowered |= cost <= ceiling;
                        *after = if cost <= ceiling { lesser(cost, *after) } else { *after };
                    }
                }
                is_lowered
            },
        );
        if is_lowered {
            read_pieces(after, low, lowered);
        }
        is_lowered
    }
}

fn levels(curve: &[Piece], bound: &[Piece]) -> i64 {
    bound.first().map_or(0, |piece| 1 - piece.first - curve[0].first)
}

#[inline(always)]
fn write_out(pieces: impl Iterator<Item = Piece>, low: i64, len: i64, costs: &mut Vec<f64>) {
    costs.clear();
    costs.resize(len as usize, f64::INFINITY);
    for piece in pieces {
        let cheapest = if piece.slope < 0.0 { (piece.last - piece.first) as i32 } else { 0 };
        for (index, cost) in costs[(piece.first - low) as usize..=(piece.last - low) as usize].iter_mut().enumerate() {
            *cost = piece.lowest + piece.slope * f64::from(index as i32 - cheapest);
        }
    }
}

/// Lowers each cost to that of any number of packs earlier, plus their price.
#[inline(always)]
fn add_packs(costs: &mut [f64], pack: usize, price: f64) {
    let mut chunks = costs.chunks_mut(pack);
    let Some(mut earlier) = chunks.next() else { return };
    for chunk in chunks {
        chunk.iter_mut().zip(&*earlier).for_each(|(cost, earlier)| *cost = lesser(*cost, earlier + price));
        earlier = chunk;
    }
}

/// Each run of costs on one line becomes a piece.
fn read_pieces(costs: &[f64], low: i64, curve: &mut Vec<Piece>) {
    curve.clear();
    let mut first = 0;
    while let Some(&start) = costs.get(first) {
        let mut last = first;
        if start.is_finite() {
            let rise = costs.get(first + 1).map_or(f64::INFINITY, |next| next - start);
            let is_on_line =
                |steps: usize, cost: f64| (start + rise * steps as f64 - cost).abs() <= TIE * lesser(start, cost);
            last += costs[first + 1..].iter().zip(1..).take_while(|&(&cost, steps)| is_on_line(steps, cost)).count();
            let slope = (costs[last] - start) / (last - first).max(1) as f64;
            curve.push(Piece {
                first: low + first as i64,
                last: low + last as i64,
                lowest: lesser(start, costs[last]),
                slope,
            });
        }
        first = last + 1;
    }
}
