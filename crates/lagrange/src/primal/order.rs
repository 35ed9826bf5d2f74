//! What one product's line adds to an order that others share.

use lotsize_core::{Offer, Supplier};

use super::working_plan::Tally;
use crate::problem::Problem;

/// How a product may use an order.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Barred,
    /// It is placed in any case, so its cost and its minimum value are not this product's concern.
    Given,
    /// It pays what it adds.
    Marginal,
    /// It pays the order cost, whoever else is in the order, unless it makes the freight free.
    Waiving,
}

/// What a product does about a limit that is broken. It never breaks one that holds, unless they are `Ignored`.
#[derive(Clone, Copy, PartialEq)]
pub enum Limits {
    /// It repairs it alone.
    Enforced,
    /// It makes it no worse, and pays this many times a usual price for its part in it.
    Penalised(f64),
    Ignored,
}

/// An order with terms of its own, as it is now and without the product's line.
pub struct Order<'a> {
    pub supplier: &'a Supplier,
    pub placed: usize,
    pub cost: f64,
    pub all: Tally,
    pub others: Tally,
}

impl Order<'_> {
    /// The part of the offer that the total capacity leaves.
    pub fn fit(&self, problem: &Problem, mut offer: Offer, limits: Limits) -> Option<Offer> {
        let own = self.all.units - self.others.units;
        let left = self.supplier.total_capacity(self.placed).unwrap_or(f64::INFINITY) - self.others.units;
        let most = match (limits, self.all.is_too_large(self.supplier, self.placed)) {
            (Limits::Ignored, _) => f64::INFINITY,
            (_, false) => left.max(own),
            (Limits::Enforced, true) => left,
            (Limits::Penalised(penalty), true) => {
                offer.price += penalty * usual(problem.usual_space_price);
                own
            }
        };
        offer.within(0.0, most)
    }

    /// Splits the offer where the order reaches its minimum value and its free freight, and adds what each part costs.
    pub fn split(&self, offer: Offer, access: Access, limits: Limits, offers: &mut Vec<Offer>) {
        if access == Access::Given {
            return offers.push(offer);
        }
        let reaching = |value: f64| offer.quantity_worth(value - self.others.goods);
        let least = reaching(self.supplier.min_order_value(self.placed));
        let free = self.supplier.free_from(self.placed).map_or(f64::INFINITY, reaching).max(least);
        let with = |cost: f64| Offer { fixed: offer.fixed + cost, ..offer };
        let keeps_free = access == Access::Waiving || self.supplier.waives_order_cost(self.placed, self.all.goods);
        let freight = if self.others.lines == 0 || keeps_free { self.cost } else { 0.0 };
        let penalty = match limits {
            Limits::Ignored => Some(0.0),
            Limits::Penalised(penalty) if self.all.is_too_small(self.supplier, self.placed) => {
                Some(penalty * usual(self.cost))
            }
            Limits::Penalised(_) | Limits::Enforced => None,
        };
        offers.extend(
            penalty.filter(|_| least > offer.least).and_then(|penalty| with(freight + penalty).within(0.0, least)),
        );
        if freight == 0.0 {
            return offers.extend(offer.within(least, f64::INFINITY));
        } else if free > least.max(offer.least) {
            offers.extend(with(freight).within(least, free));
        }
        offers.extend(offer.within(free, f64::INFINITY));
    }
}

/// A penalty must bite even where everything is free.
pub fn usual(price: f64) -> f64 {
    if price > 0.0 { price } else { 1.0 }
}
