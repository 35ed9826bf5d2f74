//! The facility-location form. Z_iujt is the share of product i's net demand in t that is ordered from u in j:
//!
//! ```text
//! minimise   Σ s_uj·Y_uj + Σ d_it·(p_iuj + holding from arrival to t)·Z_iujt + holding of the opening stock
//! serve      Σ_uj Z_iujt = 1
//! open       Z_iujt ≤ Y_uj
//! capacity   Σ_t d_it·Z_iujt ≤ capacity_iuj·Y_uj
//! ```
//!
//! With a storage limit, (2) and (6) are added as in the paper's model.
//!
//! A Z is left out only where some optimal plan provably does without it:
//! - With no capacity on the product and no storage limit, some optimal plan serves each demand whole from one order.
//!   That order cannot cost more for it than a new order placed for this demand alone.
//! - Under limits an order may serve a sliver of a demand, for which no new order pays, so that rule is off. What
//!   remains is that stock can be used first in, first out: an order then serves t only if the demand between its
//!   arrival and t fits the warehouse.

use std::collections::BTreeMap;

use lotsize_core::{Arrivals, Order};

use super::{Draft, Unbuilt};
use crate::model::{Label, Purchase, Relation};

/// Rounding must never drop a variable that ties.
const MARGIN: f64 = 1.0 + 1e-9;

pub(super) fn add_item(draft: &mut Draft, index: usize) -> Result<(), Unbuilt> {
    let instance = draft.instance;
    let (item, product) = (&instance.items()[index], instance.arrivals(index));
    let has_storage = (0..instance.periods()).any(|period| instance.storage(period).is_some());
    let is_served_whole = !has_storage && product.capacity.is_none();

    let mut arriving = vec![Vec::new(); instance.periods()];
    let mut capacity_rows = BTreeMap::new();
    for (period, &demand) in product.demand.iter().enumerate().filter(|(_, demand)| **demand > 0.0) {
        draft.keep_going()?;
        let dearest = if is_served_whole { cheapest_order_alone(&product, period) * MARGIN } else { f64::INFINITY };
        let mut shares = Vec::new();
        let mut stock_ahead = 0.0;
        for (arrival, carried) in arrivals_before(&product, period) {
            let overflows = |storage: f64| item.space() * stock_ahead > storage * MARGIN;
            if demand * carried > dearest || instance.storage(arrival).is_some_and(overflows) {
                break;
            }
            if arrival < period {
                stock_ahead += product.demand[arrival];
            }
            for (supplier, seller) in instance.suppliers().iter().enumerate() {
                let cell = arrival * product.suppliers + supplier;
                let unit_cost = product.price[cell] + carried;
                if product.supply(cell) == 0.0
                    || demand * unit_cost > dearest
                    || draft.restriction.fixed_order(cell) == Some(false)
                    || is_served_whole && !draft.restriction.may_serve(index, cell, period, unit_cost)
                {
                    continue;
                }
                let placed = arrival - seller.lead_time();
                let (indices, switch) = ([index, supplier, placed, period], draft.switch(supplier, placed));
                let column = draft.model.add_column(Label::new("Z", indices), demand * unit_cost, 1.0);
                draft.model.add_row(
                    Label::new("open", indices),
                    vec![(column, 1.0), (switch, -1.0)],
                    Relation::AtMost,
                    0.0,
                    1.0,
                );
                let order = Order::new(placed, supplier, demand).of_item(index);
                draft.model.purchases.push(Purchase { column, switch, order });
                shares.push((column, 1.0));
                arriving[arrival].push((column, demand));
                if product.supply(cell).is_finite() {
                    let row = capacity_rows
                        .entry((supplier, placed))
                        .or_insert_with(|| vec![(switch, -product.supply(cell))]);
                    row.push((column, demand));
                }
            }
        }
        draft.model.add_row(Label::new("serve", [index, period]), shares, Relation::Equal, 1.0, 1.0);
    }

    let unit = draft.quantity_unit(index);
    for ((supplier, placed), terms) in capacity_rows {
        draft.model.add_row(Label::new("capacity", [index, supplier, placed]), terms, Relation::AtMost, 0.0, unit);
    }
    if has_storage {
        // Holding is already paid for in Z and the constant.
        draft.add_stock(index, arriving, |_| 0.0);
    }
    draft.model.constant +=
        item.initial_inventory_left().zip(product.holding_cost).map(|(left, cost)| left * cost).sum::<f64>();
    Ok(())
}

/// The periods from `period` backwards, each with the cost of holding a unit from then until `period`.
fn arrivals_before(product: &Arrivals, period: usize) -> impl Iterator<Item = (usize, f64)> {
    (0..=period).rev().scan(0.0, move |carried, arrival| {
        if arrival < period {
            *carried += product.holding_cost[arrival];
        }
        Some((arrival, *carried))
    })
}

/// The least that an order for the demand of `period` alone can cost.
fn cheapest_order_alone(product: &Arrivals, period: usize) -> f64 {
    let demand = product.demand[period];
    let mut cheapest = f64::INFINITY;
    for (arrival, carried) in arrivals_before(product, period) {
        if demand * carried >= cheapest {
            break;
        }
        for cell in arrival * product.suppliers..(arrival + 1) * product.suppliers {
            cheapest = cheapest.min(product.order_cost[cell] + demand * (product.price[cell] + carried));
        }
    }
    cheapest
}
