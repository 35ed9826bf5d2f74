//! The backward pass over the periods, and what is read off it: lots and dual values.

use lotsize_core::Arrivals;
use pulp::{Arch, Simd, WithSimd};

use super::hull::Hull;
use super::row::Row;
use super::search::View;
use crate::Lot;

/// Periods between rebases, unless the hull is larger, so that rebasing costs O(1) a period.
const REBASE_INTERVAL: usize = 256;
/// Rebase before adding a demand this many times smaller than the running total, which would round it.
const DEMAND_RANGE: f64 = (1u64 << 26) as f64;
/// Start again, rebasing in every period, if the numbers handled were this many times the optimum.
const COST_RANGE: f64 = (1u64 << 16) as f64;

/// The tuned DP on bare arrays, for solvers that call it many times. Not part of the stable API.
#[derive(Debug, Default)]
pub struct Engine {
    /// The best order of each period.
    orders: Vec<BestOrder>,
}

#[derive(Clone, Copy, Debug, Default)]
struct BestOrder {
    supplier: u32,
    end: u32,
}

/// The hull edge that a period's vertex made when it was added.
#[derive(Clone, Copy, Default)]
struct Edge {
    end: usize,
    unit_value: f64,
}

impl Engine {
    /// The lots of a cheapest plan in order of time, or `None` if there is no plan. Capacities are ignored.
    #[inline]
    pub fn lots(&mut self, product: &Arrivals) -> Option<impl Iterator<Item = Lot>> {
        let mut arrival = self.solve(product, Arch::new(), REBASE_INTERVAL, &mut [])?;
        let orders = &self.orders;
        Some(std::iter::from_fn(move || {
            let order = orders.get(arrival)?;
            let lot = Lot { arrival, end: order.end as usize, supplier: order.supplier as usize };
            arrival = lot.end;
            Some(lot)
        }))
    }

    /// Optimal duals of the facility-location LP, per unit of each period's demand: the slopes of the final hull.
    pub fn unit_values(&mut self, product: &Arrivals) -> Option<Vec<f64>> {
        // Slopes are quotients of small differences, so they need smaller numbers than the plan does.
        const INTERVAL: usize = 8;
        let mut edges = vec![Edge::default(); product.demand.len()];
        let mut start = self.solve(product, Arch::new(), INTERVAL, &mut edges)?;
        let mut values = vec![0.0; edges.len()];
        while let Some(&Edge { end, mut unit_value }) = edges.get(start) {
            for (value, holding_cost) in values[start..end].iter_mut().zip(&product.holding_cost[start..end]) {
                *value = unit_value;
                unit_value += holding_cost;
            }
            start = end;
        }
        Some(values)
    }

    /// Returns the arrival period of the first lot, which is the end of the horizon if nothing is needed.
    fn solve(&mut self, product: &Arrivals, arch: Arch, interval: usize, edges: &mut [Edge]) -> Option<usize> {
        self.orders.resize(product.demand.len(), BestOrder::default());
        let arch = narrowed(arch, product.suppliers);
        let mut run =
            |interval| arch.dispatch(Pass { product, interval, orders: &mut self.orders, edges: &mut *edges });
        let mut end = run(Some(interval))?;
        if end.magnitude > COST_RANGE * end.cost {
            end = run(None)?;
        }
        Some(end.first_arrival)
    }
}

/// The widest instructions that this many suppliers can fill.
fn narrowed(arch: Arch, suppliers: usize) -> Arch {
    match arch {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Arch::V4(simd) if suppliers < 8 => narrowed(Arch::V3(*simd), suppliers),
        _ if suppliers < 4 => Arch::Scalar,
        _ => arch,
    }
}

struct Pass<'a> {
    product: &'a Arrivals<'a>,
    /// `None` rebases in every period.
    interval: Option<usize>,
    orders: &'a mut [BestOrder],
    /// Empty unless dual values are wanted.
    edges: &'a mut [Edge],
}

struct PassEnd {
    first_arrival: usize,
    cost: f64,
    /// The size of the terms that cancel out of `cost`, and so of its rounding error.
    magnitude: f64,
}

impl WithSimd for Pass<'_> {
    type Output = Option<PassEnd>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { product, interval, orders, edges } = self;
        let mut hull = Hull::new(orders.len());
        let (mut x, mut carry) = (0.0, 0.0);
        // The true cost is the top vertex's y plus `offset`.
        let (mut offset, mut magnitude) = (0.0, 0.0);
        let mut until_rebase = interval.unwrap_or(0);
        let mut favourite = 0;

        let rows =
            product.order_cost.rchunks_exact(product.suppliers).zip(product.price.rchunks_exact(product.suppliers));
        let needs = product.demand.iter().zip(product.holding_cost).zip(orders).enumerate().rev();
        for ((period, ((&demand, &holding_cost), order)), (order_cost, price)) in needs.zip(rows) {
            carry += holding_cost;
            if until_rebase == 0 || (x > DEMAND_RANGE * demand) & (demand > 0.0) {
                magnitude += carry * x;
                offset += hull.rebase(x, carry);
                (x, carry) = (0.0, 0.0);
                until_rebase = interval.map_or(1, |interval| interval.max(hull.vertices().len()));
            }
            until_rebase -= 1;
            x += demand;
            offset -= carry * demand;

            let best = View { hull: &hull, x, carry }.best_order(Row { simd, order_cost, price }, favourite);
            favourite = best.supplier;
            *order = BestOrder { supplier: best.supplier as u32, end: best.end };
            if hull.push(x, best.cost, period)
                && let Some(edge) = edges.get_mut(period)
                && let [.., below, top] = hull.vertices()
            {
                *edge = Edge { end: below.period as usize, unit_value: top.slope - carry };
            }
        }
        let top = hull.top();
        let first_arrival = top.period as usize;
        (top.x == x).then_some(PassEnd { first_arrival, cost: top.y + offset, magnitude: magnitude + carry * x })
    }
}
