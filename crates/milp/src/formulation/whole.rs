//! The facility-location form for a product that no limit or term keeps from serving each need whole from one line.
//! Z_ujt is the share of the need d_t that is ordered from u in j:
//!
//! ```text
//! minimise   Σ s_uj·Y_uj + Σ d_t·(p_uj + holding from arrival to t)·Z_ujt
//! serve      Σ_uj Z_ujt = 1
//! open       Z_ujt ≤ Y_uj, or ≤ W_uj ≤ Y_uj where the line has a cost
//! ```
//!
//! A share is left out where it costs more than a new order for that need alone.

use std::collections::HashMap;

use lotsize_core::Quote;

use super::draft::Draft;
use super::needs::Needs;
use super::orders::OrderTerms;
use super::survey::{MOST_PURCHASES, Scope, Survey, Unbuilt};
use crate::model::{Label, Purchase, Relation};
use crate::scaling::MARGIN;

/// A line that may serve a need, and what that costs but for fixed costs.
struct Candidate<'a> {
    quote: &'a Quote,
    placed: usize,
    cost: f64,
}

/// Adds the shares to the survey's size, wherever they could take it past the limit.
pub(super) fn count_shares(scope: Scope, survey: &mut Survey) -> Result<(), Unbuilt> {
    if survey.size.saturating_mul(scope.instance.periods()) <= MOST_PURCHASES / 2 {
        return Ok(());
    }
    for item in (0..survey.offers.len()).filter(|&item| survey.is_served_whole[item]) {
        survey.size -= survey.offers[item];
    }
    for item in (0..survey.offers.len()).filter(|&item| survey.is_served_whole[item]) {
        for period in 0..scope.instance.periods() {
            survey.size += candidates(scope, item, period)?.len();
            if survey.size > MOST_PURCHASES {
                return Err(Unbuilt::TooLarge);
            }
        }
    }
    Ok(())
}

pub(super) fn add_item(draft: &mut Draft, needs: &Needs) -> Result<(), Unbuilt> {
    let mut line_switches = HashMap::new();
    for (period, &need) in needs.net.iter().enumerate().filter(|(_, need)| **need > 0.0) {
        let mut shares = Vec::new();
        for Candidate { quote, placed, cost } in candidates(draft.scope, needs.index, period)? {
            let (supplier, line_cost) = (quote.supplier(), quote.line_cost(placed));
            let is_affordable = |order: &OrderTerms| order.cost + line_cost + cost <= draft.budget;
            let Some(order) = draft.orders.terms(draft.scope, supplier, placed).filter(is_affordable) else { continue };
            let key = draft.scope.indices(quote, placed);
            let mut switch = draft.orders.switch(&mut draft.model, order);
            if line_cost > 0.0 {
                switch = *line_switches.entry(key).or_insert_with(|| add_line_switch(draft, key, line_cost, switch));
            }
            let (model, indices) = (&mut draft.model, [key[0], key[1], placed, period]);
            let column = model.add_column(Label::new("Z", indices), cost, 1.0);
            model.add_row(Label::new("open", indices), vec![(column, 1.0), (switch, -1.0)], Relation::AtMost, 0.0, 1.0);
            let order = quote.order_arriving(placed + quote.lead_time(), need);
            model.purchases.push(Purchase { column, switch, order });
            shares.push((column, 1.0));
        }
        draft.model.add_row(Label::new("serve", [needs.index, period]), shares, Relation::Equal, 1.0, 1.0);
    }
    Ok(())
}

fn add_line_switch(draft: &mut Draft, key: [usize; 3], line_cost: f64, order_switch: usize) -> usize {
    let model = &mut draft.model;
    let switch = model.add_binary(Label::new("W", key), line_cost);
    model.add_row(Label::new("choose", key), vec![(switch, 1.0), (order_switch, -1.0)], Relation::AtMost, 0.0, 1.0);
    model.columns[switch].start = draft.start.as_ref().is_some_and(|start| start.contains_key(&key)).into();
    switch
}

fn candidates<'a>(scope: Scope<'a>, index: usize, period: usize) -> Result<Vec<Candidate<'a>>, Unbuilt> {
    let (instance, item) = (scope.instance, &scope.instance.items()[index]);
    let (need, mut candidates) = (item.net_demand()[period], Vec::new());
    let (mut carried, mut alone) = (0.0, f64::INFINITY);
    scope.keep_going()?;
    for arrival in (0..=period).rev().take_while(|_| need > 0.0) {
        carried += if arrival < period { item.holding_cost()[arrival] } else { 0.0 };
        if need * carried > alone {
            break;
        }
        for quote in instance.quotes_for(index) {
            let Some(placed) = arrival.checked_sub(quote.lead_time()) else { continue };
            let (Some(order_cost), Some(price)) = (instance.order_cost(quote.supplier(), placed), quote.price(placed))
            else {
                continue;
            };
            let cost = need * (price + carried);
            if cost <= alone && instance.supply(quote, placed) > 0.0 {
                alone = alone.min((order_cost + quote.line_cost(placed) + cost) * MARGIN);
                candidates.push(Candidate { quote, placed, cost });
            }
        }
    }
    candidates.retain(|candidate| candidate.cost <= alone);
    Ok(candidates)
}
