//! Model (1)–(5) and nothing more, for product i, supplier u and period t:
//!
//! ```text
//! (1) minimise  Σ s_ut·Y_ut + Σ p_iut·X_iut + Σ h_it·I_it
//! (2) I_it = I_i(t−1) + Σ_u X_iu(t − lead time) − d_it
//! (3) X_iut ≤ Y_ut · min(demand from the order's arrival to T, capacity)
//! (4) Y_ut ∈ {0, 1}
//! (5) X_iut, I_it ≥ 0
//! (6) Σ_i space_i·I_it ≤ storage_t, where there is a limit
//! ```
//!
//! It reads the instance as the user gave it, so it also checks the DPs' handling of lead times and opening stock.

use lotsize_core::Order;

use super::{Draft, Unbuilt};
use crate::model::{Label, Purchase, Relation};

pub(super) fn add_item(draft: &mut Draft, index: usize) -> Result<(), Unbuilt> {
    let instance = draft.instance;
    let (item, periods) = (&instance.items()[index], instance.periods());
    let unit = draft.quantity_unit(index);
    let mut demand_from = vec![0.0; periods + 1];
    for period in (0..periods).rev() {
        demand_from[period] = demand_from[period + 1] + item.demand()[period];
    }

    let mut arriving = vec![Vec::new(); periods];
    for placed in 0..periods {
        draft.keep_going()?;
        for (supplier, seller) in instance.suppliers().iter().enumerate() {
            let arrival = placed + seller.lead_time();
            let (Some(_), Some(price)) =
                (instance.order_cost(supplier, placed), instance.price(index, supplier, placed))
            else {
                continue;
            };
            if arrival >= periods || draft.restriction.fixed_order(draft.cell(supplier, placed)) == Some(false) {
                continue;
            }
            // (1), (4) and (5).
            let switch = draft.switch(supplier, placed);
            let column = draft.model.add_column(Label::new("X", [index, supplier, placed]), price, unit);
            // (3).
            let most = demand_from[arrival].min(instance.capacity(index, supplier, placed).unwrap_or(f64::INFINITY));
            let terms = vec![(column, 1.0), (switch, -most)];
            draft.model.add_row(Label::new("c3", [index, supplier, placed]), terms, Relation::AtMost, 0.0, unit);

            draft.model.purchases.push(Purchase {
                column,
                switch,
                order: Order::new(placed, supplier, 1.0).of_item(index),
            });
            arriving[arrival].push((column, 1.0));
        }
    }
    // (1), (2) and (5).
    draft.add_stock(index, arriving, |period| item.holding_cost()[period]);
    Ok(())
}
