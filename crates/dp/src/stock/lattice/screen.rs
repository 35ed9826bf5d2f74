//! Rules out offers that can improve no level, from the least and greatest cost of each block of levels.

use std::ops::Range;

use lotsize_core::Offer;
use pulp::Simd;

use crate::vectors::{greatest, lesser, min};

const BLOCK: usize = 32;

/// Costs here are tilted: each includes buying up to the last level at the period's lowest price. An offer can then
/// improve a level only if that is dearer than some lower one by what the offer costs beyond that price.
#[derive(Debug, Default)]
pub struct Screen {
    tilt: f64,
    is_current: bool,
    blocks: Vec<(f64, f64)>,
    /// The most by which any level is dearer than a lower one.
    rise: f64,
}

impl Screen {
    pub fn expect(&mut self, lowest_price: f64) {
        self.tilt = lowest_price;
        self.expire();
    }

    #[inline(always)]
    pub fn expire(&mut self) {
        self.is_current = false;
    }

    /// The part of `reached`, which starts at the offer's least quantity, in which it may lower a cost.
    #[inline(always)]
    pub fn may_improve<S: Simd>(
        &mut self,
        simd: S,
        costs: &[f64],
        offer: &Offer,
        reached: Range<usize>,
    ) -> Range<usize> {
        if !std::mem::replace(&mut self.is_current, true) {
            self.survey(simd, costs);
        }
        let premium = offer.price - self.tilt;
        let hurdle = offer.fixed + premium * offer.least;
        if reached.is_empty() || hurdle >= self.rise {
            return 0..0;
        }
        let (skipped, block_premium) = (reached.start / BLOCK, premium * BLOCK as f64);
        // The least quantity can link a block to two earlier ones. Each block beyond the third costs more.
        let (mut nearer, mut near, mut far) = (f64::INFINITY, f64::INFINITY, f64::INFINITY);
        let (mut first, mut end) = (usize::MAX, 0);
        for (index, (source, target)) in self.blocks.iter().zip(&self.blocks[skipped..]).enumerate() {
            (far, near, nearer) = (lesser(far + block_premium, near), nearer, source.0);
            if lesser(far, lesser(near, nearer)) + hurdle < target.1 {
                (first, end) = (first.min(skipped + index), skipped + index + 1);
            }
        }
        reached.start.max(first.saturating_mul(BLOCK))..reached.end.min(end * BLOCK)
    }

    #[inline(always)]
    fn survey<S: Simd>(&mut self, simd: S, costs: &[f64]) {
        let tilts: [f64; BLOCK] = std::array::from_fn(|index| self.tilt * (BLOCK - index) as f64);
        let (blocks, rest) = costs.as_chunks::<BLOCK>();
        self.blocks.resize(costs.len().div_ceil(BLOCK), (0.0, 0.0));
        for (slot, block) in self.blocks.iter_mut().zip(blocks) {
            let (block, tilts) = (S::as_simd_f64s(block).0, S::as_simd_f64s(&tilts).0);
            let (mut low, mut high) = (simd.add_f64s(block[0], tilts[0]), simd.add_f64s(block[0], tilts[0]));
            for (&cost, &tilt) in block[1..].iter().zip(&tilts[1..]) {
                (low, high) =
                    (min(simd, low, simd.add_f64s(cost, tilt)), simd.max_f64s(high, simd.add_f64s(cost, tilt)));
            }
            *slot = (simd.reduce_min_f64s(low), simd.reduce_max_f64s(high));
        }
        if let Some(slot) = self.blocks.get_mut(blocks.len()) {
            let tilted = rest.iter().zip(tilts).map(|(cost, tilt)| cost + tilt);
            *slot = tilted.fold((f64::INFINITY, 0.0), |(low, high), cost| (lesser(low, cost), greatest(high, cost)));
        }
        let (mut lowest, mut rise, mut blocks_after) = (f64::INFINITY, 0.0, self.blocks.len() as f64);
        for (low, high) in &mut self.blocks {
            blocks_after -= 1.0;
            let tilt = self.tilt * BLOCK as f64 * blocks_after;
            (*low, *high) = (*low + tilt, *high + tilt);
            lowest = lesser(lowest, *low);
            // While no level can be reached the difference is NaN, which `greatest` passes over.
            rise = greatest(*high - lowest, rise);
        }
        self.rise = rise;
    }
}
