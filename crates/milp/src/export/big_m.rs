//! Makes constraint (3), X ≤ M·Y, safe for solvers with the usual tolerances.
//!
//! They take a Y of up to 10⁻⁵ for 0. Where M is 10⁵ times a period's need, that buys the need without an order.

use lotsize_core::{Instance, Offer, Order, Term};

use crate::formulation::may_split_needs;
use crate::model::{Label, Model, Relation};

/// An M of up to this many times a product's smallest need is left as it is. The paper's instances stay below 10⁴.
const SAFE_RATIO: f64 = 5e4;
/// SCIP's presolve goes wrong on an M that lies just above a large need.
const HEADROOM: f64 = 2.0;
/// How many times a step of [`add_step`] divides M.
const STEP: f64 = 1024.0;
const MOST_STEPS: usize = 3;
/// How many later periods are tried for a second order.
const LOOK_AHEAD: usize = 100;

/// Lowers each unsafe M as far as an optimal plan allows, and splits what is left into steps. Whether any was unsafe.
pub(super) fn tighten(instance: &Instance, model: &mut Model) -> bool {
    let smallest = |needs: &[f64]| needs.iter().copied().filter(|&need| need > 0.0).fold(f64::INFINITY, f64::min);
    let smallest_needs: Vec<f64> = instance.items().iter().map(|item| smallest(item.net_demand())).collect();
    let mut purchases = vec![None; model.columns.len()];
    model.purchases.iter().for_each(|purchase| purchases[purchase.column] = Some((purchase.switch, purchase.order)));

    let mut was_unsafe = false;
    for row in 0..model.rows.len() {
        let [(column, 1.0), (switch, weight)] = model.rows[row].terms[..] else { continue };
        let Some((_, order)) = purchases[column].filter(|&(own, _)| own == switch && weight < 0.0) else { continue };
        let safe = SAFE_RATIO * smallest_needs[order.item()] / order.quantity();
        if -weight <= safe {
            continue;
        }
        was_unsafe = true;
        let (mut switch, mut big_m) = (switch, f64::min(-weight, HEADROOM * most_worth_holding(instance, order)));
        for step in 0..MOST_STEPS {
            if big_m > safe {
                (switch, big_m) = (add_step(model, switch, [row, step]), big_m / STEP);
            }
        }
        model.rows[row].terms[1] = (switch, -big_m);
    }
    was_unsafe
}

/// The most of this line in any optimal plan, or infinity if that is not known.
///
/// Units that are still in stock when a later order from the same quote would arrive could go into that order. They
/// do not if that saves more in holding and price than the order costs. Other terms could forbid the move.
fn most_worth_holding(instance: &Instance, line: Order) -> f64 {
    let mut most = f64::INFINITY;
    let (item, supplier) = (&instance.items()[line.item()], &instance.suppliers()[line.supplier()]);
    let Some(quote) = instance.quote_of(&line) else { return most };
    let mut offers = Vec::new();
    let mut plain_offer = |placed| -> Option<Offer> {
        offers.clear();
        instance.offers(quote, placed, &mut offers);
        let is_valued = supplier.min_order_value(placed) > 0.0 || supplier.free_from(placed).is_some();
        let [offer] = offers[..] else { return None };
        (offer.least == 0.0 && offer.multiple == 0.0 && !is_valued).then_some(offer)
    };
    let can_move = !instance.uses(Term::ChangeCost) && !item.terms().any(may_split_needs);
    let Some(own) = plain_offer(line.period()).filter(|_| can_move) else { return most };
    let (mut needed, mut unit_cost) = (0.0, own.price);
    for placed in (line.period() + 1..instance.periods() - quote.lead_time()).take(LOOK_AHEAD) {
        let held = placed + quote.lead_time() - 1;
        needed += item.net_demand()[held];
        unit_cost += item.holding_cost()[held];
        let is_unlimited = |later: &Offer| later.most == f64::INFINITY && supplier.total_capacity(placed).is_none();
        if let Some(later) = plain_offer(placed).filter(|later| is_unlimited(later) && later.price < unit_cost)
            && let Some(order_cost) = instance.order_cost(line.supplier(), placed)
        {
            most = most.min(needed + (order_cost + later.fixed) / (unit_cost - later.price));
        }
    }
    most
}

/// A whole number K ≤ 1024·`switch`. It is 0 where the switch is nearly 0, so it can stand in with a smaller M.
fn add_step(model: &mut Model, switch: usize, indices: [usize; 2]) -> usize {
    let count = model.add_integer(Label::new("K", indices), 0.0, STEP * model.columns[switch].upper, 1.0);
    model.add_row(Label::new("step", indices), vec![(count, 1.0), (switch, -STEP)], Relation::AtMost, 0.0, 1.0);
    count
}
