//! The paper's forward recurrence, written to be read beside it.

mod tableau;

use std::time::Instant;

use lotsize_core::{Arrivals, Instance, Outcome, Plan, Settings, SolveError, Solver};
pub use tableau::Tableau;

use crate::lot::Lot;
use crate::scope::{optimal, sole_product};

/// `dp-paper`: Eq. 8 of Moqri, Moshref Javadi and Yazdian (2011), in U·T(T+1)/2 evaluations of O(1) each.
///
/// With demand d, holding cost h, order cost s and price p, the cheapest way to serve periods 1..t costs
///
/// ```text
/// F(t) = min over u and j ≤ t of  F(j−1) + s_uj + p_uj·(d_j + … + d_t) + Σ_(i=j..t−1) h_i·(d_(i+1) + … + d_t)
/// ```
///
/// where F(0) = 0. If d<sub>t</sub> = 0 then F(t−1) is a candidate too, which the paper overlooks.
///
/// ```
/// use lotsize_core::{Instance, Settings, Solver};
///
/// let solution = lotsize_dp::PaperDp.solve(&Instance::paper_example(), &Settings::default())?;
/// assert_eq!(solution.cost(), Some(455.0));
/// # Ok::<(), lotsize_core::SolveError>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct PaperDp;

impl Solver for PaperDp {
    fn name(&self) -> &'static str {
        "dp-paper"
    }

    fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
        // Reading the clock in every period would slow small instances down.
        const PERIODS_BETWEEN_CLOCK_CHECKS: usize = 64;
        let product = sole_product(instance, self.name())?;
        let (started, periods) = (Instant::now(), instance.periods());

        // f[t] is F(t), and last_lot[t] the last delivery of a plan that costs F(t).
        let mut f = vec![0.0; periods + 1];
        let mut last_lot = vec![None; periods + 1];
        for t in 1..=periods {
            if t % PERIODS_BETWEEN_CLOCK_CHECKS == 0 && settings.should_stop(started) {
                return Ok(Outcome::unknown());
            }
            let (mut best, mut choice) = (without_order(&product, &f, t), None);
            evaluate_column(&product, &f, t, |cost, lot| {
                if cost < best {
                    (best, choice) = (cost, Some(lot));
                }
            });
            (f[t], last_lot[t]) = (best, choice);
        }
        if f[periods].is_infinite() {
            return Ok(Outcome::infeasible());
        }

        let (mut orders, mut t) = (Vec::new(), periods);
        while t > 0 {
            orders.extend(last_lot[t].map(|lot| lot.order(instance, product.demand)));
            t = last_lot[t].map_or(t - 1, |lot| lot.arrival);
        }
        orders.reverse();
        Ok(optimal(instance, Plan::new(orders), f[periods]))
    }
}

/// F(t−1) if period t needs nothing, and infinity otherwise.
fn without_order(product: &Arrivals, f: &[f64], t: usize) -> f64 {
    if product.demand[t - 1] == 0.0 { f[t - 1] } else { f64::INFINITY }
}

/// Gives `visit` every term of Eq. 8 for F(t). A term is infinite or NaN where the supplier takes no order.
#[inline]
fn evaluate_column(product: &Arrivals, f: &[f64], t: usize, mut visit: impl FnMut(f64, Lot)) {
    let (mut quantity, mut holding) = (0.0, 0.0);
    // Arrays count from 0, so `arrival` is the paper's j − 1.
    for arrival in (0..t).rev() {
        holding += product.holding_cost[arrival] * quantity;
        quantity += product.demand[arrival];
        let shared = f[arrival] + holding;
        let row = arrival * product.suppliers..(arrival + 1) * product.suppliers;
        for (supplier, (s, p)) in product.order_cost[row.clone()].iter().zip(&product.price[row]).enumerate() {
            visit(shared + s + p * quantity, Lot { arrival, end: t, supplier });
        }
    }
}
