//! The vector loops over a row of costs.

use std::ops::Range;

use lotsize_core::Offer;
use pulp::Simd;
use pulp::bytemuck::cast_slice_mut;

use crate::vectors::{lesser, load, min};

/// Replaces each cost, given it and its index. Without a branch in `new_cost`, the compiler vectorises this.
#[inline(always)]
pub fn update(costs: &mut [f64], new_cost: impl Fn(f64, f64) -> f64) {
    for (index, cost) in costs.iter_mut().enumerate() {
        *cost = new_cost(*cost, f64::from(index as i32));
    }
}

/// The least of the costs, each with `slope` for every step from there to the last.
#[inline(always)]
pub fn least_carried(costs: &[f64], slope: f64) -> f64 {
    const LANES: usize = 8;
    let (rest, chunks) = costs.as_rchunks::<LANES>();
    let mut lows = [f64::INFINITY; LANES];
    for (index, chunk) in chunks.iter().rev().enumerate() {
        let carried = slope * f64::from((index * LANES) as i32);
        lows = std::array::from_fn(|lane| lesser(lows[lane], chunk[lane] + carried));
    }
    let near = lows.iter().rev().zip(0..);
    let far = rest.iter().rev().zip((chunks.len() * LANES) as i32..);
    near.chain(far).fold(f64::INFINITY, |low, (cost, steps)| lesser(low, cost + slope * f64::from(steps)))
}

/// An offer in whole steps: its least quantity, and up to `choices` − 1 packs more.
pub struct Packs {
    least: usize,
    least_cost: f64,
    size: usize,
    price: f64,
    choices: usize,
}

impl Packs {
    #[inline(always)]
    pub fn of(offer: &Offer) -> Self {
        let least = offer.least.max(1.0);
        Self {
            least: least as usize,
            least_cost: offer.cost(least),
            size: offer.multiple as usize,
            price: offer.price,
            choices: ((offer.most - least) / offer.multiple + 1.0) as usize,
        }
    }

    /// The least cost of each level before `end`, less the least quantity, with any of the further packs.
    ///
    /// Each pass doubles the numbers of packs that are covered. An offer with no end needs only a few passes, since a
    /// running minimum can take over once its stride is long enough for the vectors.
    #[inline(always)]
    pub fn spread<'a, S: Simd>(&self, simd: S, costs: &[f64], end: usize, work: &'a mut [Vec<f64>; 2]) -> &'a [f64] {
        let len = end - self.least;
        work.iter_mut().filter(|row| row.len() < len).for_each(|row| row.resize(costs.len(), 0.0));
        let [mut latest, mut spare] = work.each_mut().map(|row| &mut row[..len]);
        let is_endless = self.choices.saturating_mul(self.size) >= len;
        let mut covered = 1;
        while covered < self.choices && covered * self.size < len {
            let more = covered.min(self.choices - covered);
            let stride = more * self.size;
            let cost = self.price * stride as f64;
            // A load that straddles two recent stores has to wait for both.
            let is_long = stride >= 4 * S::F64_LANES && stride.is_multiple_of(S::F64_LANES) || stride >= 96;
            if is_endless && is_long && more == covered && covered > 1 {
                run_minimum(simd, latest, stride, cost);
                break;
            }
            shift_minimum(simd, if covered == 1 { &costs[..len] } else { latest }, spare, stride, cost);
            (latest, spare, covered) = (spare, latest, covered + more);
        }
        if covered == 1 {
            latest.copy_from_slice(&costs[..len]);
        }
        latest
    }

    /// Lowers the costs in `reached` to those that were spread, with the least quantity bought.
    #[inline(always)]
    pub fn lower<S: Simd>(&self, simd: S, costs: &mut [f64], reached: Range<usize>, spread: &[f64]) {
        let (sources, sources_left) = S::as_simd_f64s(&spread[reached.start - self.least..]);
        let (costs, costs_left) = S::as_mut_simd_f64s(&mut costs[reached]);
        let price = simd.splat_f64s(self.least_cost);
        for (cost, &source) in costs.iter_mut().zip(sources) {
            *cost = min(simd, *cost, simd.add_f64s(source, price));
        }
        for (cost, source) in costs_left.iter_mut().zip(sources_left) {
            *cost = cost.min(source + self.least_cost);
        }
    }
}

/// Each cost, or the one a stride earlier plus `cost`.
#[inline(always)]
fn shift_minimum<S: Simd>(simd: S, from: &[f64], to: &mut [f64], stride: usize, cost: f64) {
    // Whole vectors from the start of the row on, which are then aligned with the next pass's loads.
    let start = stride.next_multiple_of(S::F64_LANES).min(from.len());
    let end = start + (from.len() - start) / S::F64_LANES * S::F64_LANES;
    to[..stride].copy_from_slice(&from[..stride]);
    for index in (stride..start).chain(end..from.len()) {
        to[index] = lesser(from[index], from[index - stride] + cost);
    }
    let (same, earlier) = (S::as_simd_f64s(&from[start..]).0, S::as_simd_f64s(&from[start - stride..]).0);
    let cost = simd.splat_f64s(cost);
    for ((to, &same), &earlier) in S::as_mut_simd_f64s(&mut to[start..]).0.iter_mut().zip(same).zip(earlier) {
        *to = min(simd, same, simd.add_f64s(earlier, cost));
    }
}

/// Each cost, or one any number of strides earlier plus `cost` for each. A stride is no shorter than a vector.
#[inline(always)]
fn run_minimum<S: Simd>(simd: S, costs: &mut [f64], stride: usize, cost: f64) {
    let (mut index, lanes, costs_in_lanes) = (stride, S::F64_LANES, simd.splat_f64s(cost));
    while index + lanes <= costs.len() {
        let earlier = simd.add_f64s(load::<S>(costs, index - stride), costs_in_lanes);
        let now: &mut [S::f64s] = cast_slice_mut(&mut costs[index..index + lanes]);
        now[0] = min(simd, now[0], earlier);
        index += lanes;
    }
    for index in index..costs.len() {
        costs[index] = costs[index].min(costs[index - stride] + cost);
    }
}
