//! The vector kernels: one period's suppliers, side by side.

use pulp::Simd;
use pulp::bytemuck::{cast_slice, pod_read_unaligned};

/// A way to go on after an order: buy `quantity`, and pay `rest` in holding and later orders.
#[derive(Clone, Copy)]
pub struct Line {
    pub quantity: f64,
    pub rest: f64,
}

impl Line {
    #[inline(always)]
    pub fn at(self, price: f64) -> f64 {
        price * self.quantity + self.rest
    }
}

/// A supplier and what the rest of the horizon costs with it.
#[derive(Clone, Copy)]
pub struct Offer {
    pub cost: f64,
    pub supplier: usize,
}

/// One period's costs. There are at least as many suppliers as `S` has lanes.
#[derive(Clone, Copy)]
pub struct Row<'a, S> {
    pub simd: S,
    pub order_cost: &'a [f64],
    pub price: &'a [f64],
}

const LANE_NUMBERS: [f64; 8] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];

#[inline(always)]
fn load<S: Simd>(values: &[f64], start: usize) -> S::f64s {
    pod_read_unaligned(cast_slice(&values[start..start + S::F64_LANES]))
}

impl<S: Simd> Row<'_, S> {
    /// The cheapest pair of a supplier and a line, and the lowest price in the row.
    #[inline(always)]
    pub fn cheapest<const N: usize>(self, lines: [Line; N]) -> (Offer, f64) {
        let simd = self.simd;
        let last = self.price.len() - S::F64_LANES;
        let step = simd.splat_f64s(S::F64_LANES as f64);
        let mut numbers = load::<S>(&LANE_NUMBERS, 0);
        // The last vector may overlap its neighbour, which a minimum does not mind.
        let mut winners = simd.add_f64s(numbers, simd.splat_f64s(last as f64));
        let mut lowest_prices = load::<S>(self.price, last);
        let mut best = self.costs(last, &lines);
        let mut start = 0;
        while start < last {
            let costs = self.costs(start, &lines);
            winners = simd.select_f64s(simd.less_than_f64s(costs, best), numbers, winners);
            best = simd.min_f64s(best, costs);
            lowest_prices = simd.min_f64s(lowest_prices, load::<S>(self.price, start));
            numbers = simd.add_f64s(numbers, step);
            start += S::F64_LANES;
        }
        let cost = simd.reduce_min_f64s(best);
        let is_best = simd.equal_f64s(best, simd.splat_f64s(cost));
        let supplier = simd.reduce_min_f64s(simd.select_f64s(is_best, winners, simd.splat_f64s(f64::INFINITY)));
        (Offer { cost, supplier: supplier as u32 as usize }, simd.reduce_min_f64s(lowest_prices))
    }

    #[inline(always)]
    fn costs<const N: usize>(self, start: usize, lines: &[Line; N]) -> S::f64s {
        let simd = self.simd;
        let price = load::<S>(self.price, start);
        let mut least = simd.mul_add_e_f64s(price, simd.splat_f64s(lines[0].quantity), simd.splat_f64s(lines[0].rest));
        for line in &lines[1..] {
            let cost = simd.mul_add_e_f64s(price, simd.splat_f64s(line.quantity), simd.splat_f64s(line.rest));
            least = simd.min_f64s(least, cost);
        }
        simd.add_f64s(least, load::<S>(self.order_cost, start))
    }
}
