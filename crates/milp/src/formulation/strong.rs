//! The facility-location form for a product with terms or limits. Z_ot is the share of the need d_t that offer o serves:
//!
//! ```text
//! split   the quantity of o = Σ_t d_t·Z_ot + R_o + S_o
//! open    Z_ot ≤ W_o
//! serve   Σ_o d_t·Z_ot + what the pool gives in t = d_t
//! ```
//!
//! An offer has shares only for a window of periods around its arrival. What it brings for later periods, R, or for
//! earlier ones, S, pays its way to the edge of the window and joins a pool that is balanced as in (2). So any window
//! gives the same optimum, and one that spans the periods which the offer serves cheaply gives nearly the full bound.

use super::draft::Draft;
use super::line::{Delivery, add_line};
use super::needs::Needs;
use super::stock::{Balance, Role, add_lost_sales};
use super::survey::{MOST_PURCHASES, Unbuilt};
use crate::model::{Label, Relation};

/// The most periods on either side of an arrival that get shares.
const WIDEST_WINDOW: usize = 32;

pub(super) fn add_item(draft: &mut Draft, needs: &Needs) -> Result<(), Unbuilt> {
    let instance = draft.scope.instance;
    let (mut pool, mut stock) = (Balance::new(needs), Balance::new(needs));
    let widest = WIDEST_WINDOW.min((MOST_PURCHASES - draft.survey.size) / (4 * draft.survey.size).max(1));
    let windows = Windows { needs, going_rates: going_rates(draft, needs)?, widest };
    for placed in 0..instance.periods() {
        for quote in instance.quotes_for(needs.index) {
            let arrival = placed + quote.lead_time();
            for delivery in add_line(draft, needs, quote, placed).iter().filter(|delivery| delivery.most > 0.0) {
                stock.receive(arrival, delivery);
                windows.split(draft, &mut pool, arrival, delivery);
            }
        }
        draft.keep_going()?;
    }
    let lost = add_lost_sales(&mut draft.model, needs);
    pool.add_rows(draft, needs, Role::Pool, &lost);
    if draft.is_stored(needs) || needs.has_targets() {
        stock.add_rows(draft, needs, Role::Levels, &lost);
    }
    Ok(())
}

/// For each period, what a unit costs in the best order for that period alone, taking at least an average need.
fn going_rates(draft: &Draft, needs: &Needs) -> Result<Vec<f64>, Unbuilt> {
    let instance = draft.scope.instance;
    let average = needs.remaining[0] / needs.net.len() as f64;
    let (mut rates, mut offers, mut carried) = (Vec::new(), Vec::new(), f64::INFINITY);
    for (arrival, need) in needs.net.iter().enumerate() {
        draft.keep_going()?;
        offers.clear();
        for quote in instance.quotes_for(needs.index).iter().filter(|quote| quote.lead_time() <= arrival) {
            instance.offers_alone(quote, arrival - quote.lead_time(), &mut offers);
        }
        let quantity = need.max(average);
        let large_enough = offers.iter().filter_map(|offer| offer.within(quantity, f64::INFINITY));
        let rate = large_enough.map(|offer| offer.cost(offer.least) / quantity).reduce(f64::min).unwrap_or(carried);
        rates.push(rate);
        carried = rate + needs.item.holding_cost()[arrival];
    }
    Ok(rates)
}

struct Windows<'a> {
    needs: &'a Needs<'a>,
    going_rates: Vec<f64>,
    widest: usize,
}

impl Windows<'_> {
    fn split(&self, draft: &mut Draft, pool: &mut Balance, arrival: usize, delivery: &Delivery) {
        let (item, model) = (self.needs.item, &mut draft.model);
        let mut parts: Vec<_> = delivery.terms.iter().map(|&(column, quantity)| (column, -quantity)).collect();
        // Each period that a unit can reach, with what it costs to get there.
        let ahead = (arrival..=self.needs.net.len()).scan(0.0, |cost, period| {
            Some((period, std::mem::replace(cost, *cost + item.holding_cost().get(period).unwrap_or(&0.0))))
        });
        let behind = (0..arrival).rev().scan(0.0, |cost, period| {
            *cost += item.backlog_cost(period)?;
            Some((period, *cost))
        });
        let sides: [(_, Vec<_>); 2] =
            [("R", ahead.take(self.widest + 1).collect()), ("S", behind.take(self.widest + 1).collect())];
        for (stem, reach) in sides {
            let is_cheap = |&(period, cost): &(usize, f64)| {
                self.going_rates.get(period).is_some_and(|&rate| delivery.price + cost <= rate)
            };
            let width = reach.iter().take(self.widest).rposition(is_cheap).map_or(0, |last| last + 1);
            for &(period, cost) in reach[..width].iter().filter(|(period, _)| self.needs.net[*period] > 0.0) {
                let ([item, supplier, placed, offer], need) = (delivery.indices, self.needs.net[period]);
                let indices = [item, supplier, placed, period, offer];
                let share = model.add_column(Label::new("Z", indices), need * cost, 1.0);
                let open = vec![(share, 1.0), (delivery.switch, -1.0)];
                model.add_row(Label::new("open", indices), open, Relation::AtMost, 0.0, 1.0);
                parts.push((share, need));
                pool.inflows[period].push((share, need));
            }
            if let Some(&(period, cost)) = reach.get(width) {
                let rest = model.add_column(Label::new(stem, delivery.indices), cost, self.needs.unit);
                parts.push((rest, 1.0));
                // Past the last period, it is left over.
                pool.inflows.get_mut(period).into_iter().for_each(|inflows| inflows.push((rest, 1.0)));
            }
        }
        model.add_row(Label::new("split", delivery.indices), parts, Relation::Equal, 0.0, self.needs.unit);
    }
}
