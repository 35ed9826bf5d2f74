//! The vector kernel: one period's suppliers, side by side.

use pulp::Simd;

use crate::vectors::{bits, load, min, prefetch};

/// The most vectors that are kept in registers at once.
pub const MOST_VECTORS: usize = 4;
/// Counted in values, as is the distance below.
const CACHE_LINE: usize = 8;
const PREFETCH_DISTANCE: usize = 384;

/// The cost of a lot, as a line in the price: buy `quantity`, and pay `rest` in holding and later orders.
#[derive(Clone, Copy)]
pub struct LotCost<T = f64> {
    pub quantity: T,
    pub rest: T,
}

impl LotCost {
    #[inline(always)]
    pub fn at(self, price: f64) -> f64 {
        price * self.quantity + self.rest
    }

    #[inline(always)]
    pub fn never_empty(self) -> Self {
        Self { quantity: if self.quantity > f64::MIN_POSITIVE { self.quantity } else { f64::MIN_POSITIVE }, ..self }
    }

    #[inline(always)]
    pub fn splat<S: Simd>(self, simd: S) -> LotCost<S::f64s> {
        LotCost { quantity: simd.splat_f64s(self.quantity), rest: simd.splat_f64s(self.rest) }
    }
}

/// The cheapest pair of a supplier and a line.
#[derive(Clone, Copy)]
pub struct Winner {
    pub cost: f64,
    pub supplier: usize,
    /// Whether any price in the row is at or below the threshold asked about.
    pub has_low_price: bool,
}

/// One period's costs. They fill more than `VECTORS` − 1 vectors, and at least one.
#[derive(Clone, Copy)]
pub struct PeriodCosts<'a, S, const VECTORS: usize> {
    pub simd: S,
    pub order_cost: &'a [f64],
    pub price: &'a [f64],
}

impl<S: Simd, const VECTORS: usize> PeriodCosts<'_, S, VECTORS> {
    #[inline(always)]
    pub fn cheapest<const N: usize>(self, lines: &[LotCost<S::f64s>; N], threshold: f64) -> Winner {
        let (suppliers, width) = (self.price.len(), VECTORS * S::F64_LANES);
        if VECTORS < MOST_VECTORS || suppliers <= width {
            return self.cheapest_in(0, suppliers, lines, threshold);
        }
        // Backwards, as the rows are walked. The first group may overlap its neighbour, which a minimum does not mind.
        let mut start = suppliers - width;
        let mut best = self.cheapest_in(start, width, lines, threshold);
        while start > 0 {
            start = start.saturating_sub(width);
            let winner = self.cheapest_in(start, width, lines, threshold);
            best.supplier = std::hint::select_unpredictable(winner.cost < best.cost, winner.supplier, best.supplier);
            best.cost = if winner.cost < best.cost { winner.cost } else { best.cost };
            best.has_low_price |= winner.has_low_price;
        }
        best
    }

    /// Calls `visit` with each supplier whose cheapest line, with its order cost, is below `hurdle`.
    #[inline(always)]
    pub fn each_below(self, lines: &[LotCost], hurdle: f64, mut visit: impl FnMut(usize)) {
        let (simd, suppliers) = (self.simd, self.price.len());
        for first in (0..suppliers).step_by(VECTORS * S::F64_LANES) {
            let starts: [usize; VECTORS] =
                std::array::from_fn(|index| (first + index * S::F64_LANES).min(suppliers - S::F64_LANES));
            let (mut prices, mut least) = ([simd.splat_f64s(0.0); VECTORS], [simd.splat_f64s(f64::INFINITY); VECTORS]);
            for (price, &start) in prices.iter_mut().zip(&starts) {
                *price = load::<S>(self.price, start);
            }
            for line in lines {
                let line = line.splat(simd);
                for (least, &price) in least.iter_mut().zip(&prices) {
                    *least = min(simd, *least, simd.mul_add_e_f64s(price, line.quantity, line.rest));
                }
            }
            let mut found = 0_u64;
            for (&least, &start) in least.iter().zip(&starts) {
                let cost = simd.add_f64s(least, load::<S>(self.order_cost, start));
                let lanes = u64::from(bits(simd, simd.less_than_f64s(cost, simd.splat_f64s(hurdle))));
                // A last vector may overlap the suppliers before `first`.
                found |= lanes << (start + S::F64_LANES - first) >> S::F64_LANES;
            }
            while found != 0 {
                visit(first + found.trailing_zeros() as usize);
                found &= found - 1;
            }
        }
    }

    /// The lowest and the highest price.
    #[inline(always)]
    pub fn price_range(self) -> (f64, f64) {
        let (simd, last) = (self.simd, self.price.len() - S::F64_LANES);
        let (mut lowest, mut highest) = (load::<S>(self.price, last), load::<S>(self.price, last));
        for &prices in S::as_simd_f64s(self.price).0 {
            (lowest, highest) = (min(simd, lowest, prices), simd.max_f64s(highest, prices));
        }
        (simd.reduce_min_f64s(lowest), simd.reduce_max_f64s(highest))
    }

    #[inline(always)]
    fn cheapest_in<const N: usize>(
        self,
        start: usize,
        width: usize,
        lines: &[LotCost<S::f64s>; N],
        threshold: f64,
    ) -> Winner {
        let simd = self.simd;
        let (order_costs, prices) = (&self.order_cost[start..][..width], &self.price[start..][..width]);
        // A few at a time: asking for a long row all at once stalls.
        for line in 0..(VECTORS * S::F64_LANES).div_ceil(CACHE_LINE) {
            let ahead = (line * CACHE_LINE) as isize - PREFETCH_DISTANCE as isize;
            prefetch(prices, ahead);
            prefetch(order_costs, ahead);
        }
        let offset = |vector: usize| if vector + 1 < VECTORS { vector * S::F64_LANES } else { width - S::F64_LANES };

        let mut lowest_price = load::<S>(prices, 0);
        let mut costs = [lowest_price; VECTORS];
        for (vector, cost) in costs.iter_mut().enumerate() {
            let price = load::<S>(prices, offset(vector));
            let mut least = simd.mul_add_e_f64s(price, lines[0].quantity, lines[0].rest);
            for line in &lines[1..] {
                least = min(simd, least, simd.mul_add_e_f64s(price, line.quantity, line.rest));
            }
            *cost = simd.add_f64s(least, load::<S>(order_costs, offset(vector)));
            if vector > 0 {
                lowest_price = min(simd, lowest_price, price);
            }
        }
        let mut least = costs[0];
        for &cost in &costs[1..] {
            least = min(simd, least, cost);
        }
        let cost = simd.reduce_min_f64s(least);

        let mut winners = 1 << (width - 1);
        for (vector, &costs) in costs.iter().enumerate() {
            winners |= bits(simd, simd.equal_f64s(costs, simd.splat_f64s(cost))) << offset(vector);
        }
        let has_low_price = bits(simd, simd.less_than_or_equal_f64s(lowest_price, simd.splat_f64s(threshold))) != 0;
        Winner { cost, supplier: start + winners.trailing_zeros() as usize, has_low_price }
    }
}

/// Asks for the rows that a backward walk starts with.
#[inline(always)]
pub fn prefetch_last_rows(order_cost: &[f64], price: &[f64]) {
    for index in (price.len().saturating_sub(PREFETCH_DISTANCE)..price.len()).step_by(CACHE_LINE).rev() {
        prefetch(price, index as isize);
        prefetch(order_cost, index as isize);
    }
}
