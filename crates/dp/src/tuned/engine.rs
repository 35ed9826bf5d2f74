//! The backward pass over the periods, and what is read off it: lots and dual values.

use lotsize_core::{Arrivals, Instance, Outcome, Plan, SolveError, Solver};
use pulp::Arch;

use super::record::{BestOrder, Edge};
use super::stretch::{Progress, Stretch};
use super::{Dp, hull, row};
use crate::lot::Lot;
use crate::scope::{optimal, sole_product};
use crate::vectors::vectorised;

/// Periods between rebases, unless the hull is larger, so that rebasing costs O(1) a period.
const REBASE_INTERVAL: usize = 256;
/// Rebase before adding a demand this many times smaller than the running total, which would round it.
const DEMAND_RANGE: f64 = (1u64 << 26) as f64;
/// Start again, rebasing in every period, if the numbers that cancelled out were this many times the optimum.
const COST_RANGE: f64 = (1u64 << 16) as f64;

/// Enough for most plans, and small enough for the allocator's fast path.
const USUAL_ORDERS: usize = 40;

/// [`Dp`] with buffers that are used again, for solvers that call it many times.
#[derive(Debug)]
pub struct Engine {
    arch: Arch,
    /// The best order of each period, and a spare slot.
    orders: Vec<BestOrder>,
}

impl Default for Engine {
    fn default() -> Self {
        Self::with_arch(Arch::new())
    }
}

/// The outcome of one backward pass.
struct Pass {
    /// Of the first lot; the end of the horizon if nothing is needed.
    first_arrival: usize,
    cost: f64,
    /// The size of the terms that cancel out of `cost`, and so of its rounding error.
    magnitude: f64,
}

impl Engine {
    /// An engine that uses these vector instructions, or narrower ones.
    pub fn with_arch(arch: Arch) -> Self {
        Self { arch, orders: Vec::new() }
    }

    /// What [`Dp`] finds.
    #[inline]
    pub fn search(&mut self, instance: &Instance) -> Result<Outcome, SolveError> {
        let product = sole_product(instance, Dp.name())?;
        let Some(pass) = self.solve(&product, REBASE_INTERVAL, &mut []) else { return Ok(Outcome::infeasible()) };
        let mut orders = Vec::with_capacity(instance.periods().min(USUAL_ORDERS));
        orders.extend(self.lots_from(pass.first_arrival).map(|lot| lot.order(instance, product.demand)));
        Ok(optimal(instance, Plan::new(orders), pass.cost))
    }

    /// The lots of a cheapest plan in order of time, or `None` if there is no plan. Capacities are ignored.
    #[inline]
    pub fn lots(&mut self, product: &Arrivals) -> Option<impl Iterator<Item = Lot> + use<'_>> {
        let pass = self.solve(product, REBASE_INTERVAL, &mut [])?;
        Some(self.lots_from(pass.first_arrival))
    }

    #[inline]
    fn lots_from(&self, mut arrival: usize) -> impl Iterator<Item = Lot> {
        let orders = &self.orders[..self.orders.len() - 1];
        std::iter::from_fn(move || {
            let order = orders.get(arrival)?;
            let lot = Lot { arrival, end: order.end as usize, supplier: order.supplier as usize };
            arrival = lot.end;
            Some(lot)
        })
    }

    /// Optimal duals of the facility-location LP, per unit of each period's demand: the slopes of the final hull.
    pub fn unit_values(&mut self, product: &Arrivals) -> Option<Vec<f64>> {
        // Slopes are quotients of small differences, so they need smaller numbers than the plan does.
        const INTERVAL: usize = 8;
        let mut edges = vec![Edge::default(); product.demand.len()];
        let mut start = self.solve(product, INTERVAL, &mut edges)?.first_arrival;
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

    fn solve(&mut self, product: &Arrivals, interval: usize, edges: &mut [Edge]) -> Option<Pass> {
        row::prefetch_last_rows(product.order_cost, product.price);
        self.orders.resize(product.demand.len() + 1, BestOrder::default());
        let mut pass = self.pass(product, Some(interval), edges)?;
        if pass.magnitude > COST_RANGE * pass.cost {
            pass = self.pass(product, None, edges)?;
        }
        Some(pass)
    }

    /// With no `interval` it rebases in every period, and nothing cancels.
    fn pass(&mut self, product: &Arrivals, interval: Option<usize>, edges: &mut [Edge]) -> Option<Pass> {
        let arch = narrowed(self.arch, product.suppliers);
        let mut hull = hull::start(product.demand.len());
        // The true cost is the top vertex's y plus `offset`.
        let (mut offset, mut magnitude) = (0.0, 0.0);
        let mut end = product.demand.len();
        loop {
            let most = interval.map_or(1, |interval| interval.max(hull.len()));
            let demands = &product.demand[end.saturating_sub(most)..end];
            let periods = end
                - vectorised(
                    arch,
                    #[inline(always)]
                    || resolvable(demands),
                )..end;
            end = periods.start;
            let stretch = Stretch { product, periods, hull: &mut hull, orders: &mut self.orders, edges };
            let Progress { to, surplus } = arch.dispatch(stretch);
            offset -= surplus;
            if end == 0 {
                let top = hull.last().filter(|top| top.x == to.x)?;
                magnitude += to.carry * to.x;
                return Some(Pass { first_arrival: top.period as usize, cost: top.y + offset, magnitude });
            }
            let carry = to.carry + product.holding_cost[end - 1];
            magnitude += carry * to.x;
            offset += hull::rebase(&mut hull, to.x, carry);
        }
    }
}

/// How many of these demands, from the last backwards, can be added up without rounding one of them away.
#[inline(always)]
fn resolvable(demands: &[f64]) -> usize {
    // The usual answer, all of them, comes from a test that vectorises: bits order as the numbers do, and zero wraps.
    let largest = demands.iter().fold(0, |largest, demand| demand.to_bits().max(largest));
    let least = demands.iter().fold(largest, |least, demand| demand.to_bits().wrapping_sub(1).min(least));
    if f64::from_bits(largest) * demands.len() as f64 <= DEMAND_RANGE * f64::from_bits(least) {
        return demands.len();
    }
    let mut total = 0.0;
    let is_resolved = |&&demand: &&f64| {
        total += demand;
        demand == 0.0 || total <= DEMAND_RANGE * demand
    };
    demands.iter().rev().take_while(is_resolved).count()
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
