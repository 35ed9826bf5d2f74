//! The terms of a line, reduced to what solvers need. The checker reads the terms as given, and so checks this.

use super::{Discount, End, Instance, Quote};
use crate::Term;
use crate::rounding::{FLOAT_ERROR, Rounding, nearest};

/// One way to buy a line, at `fixed` + `price` × quantity. A line takes at most one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offer {
    /// Paid for any quantity above zero.
    pub fixed: f64,
    /// The part of `fixed` that pays for goods, and so counts towards the value of the order.
    pub fixed_goods: f64,
    /// Paid for each unit.
    pub price: f64,
    /// With a multiple, both ends are whole packs, and `least` is at least one.
    pub least: f64,
    /// Above zero, and infinite if there is no limit.
    pub most: f64,
    /// 0 if any quantity will do.
    pub multiple: f64,
}

impl Offer {
    /// What this quantity costs.
    #[inline]
    pub fn cost(&self, quantity: f64) -> f64 {
        self.fixed + self.price * quantity
    }

    /// The part of the cost that counts towards the value of the order.
    #[inline]
    pub fn goods(&self, quantity: f64) -> f64 {
        self.fixed_goods + self.price * quantity
    }

    /// The least whole number of packs that is no less than `quantity`.
    #[inline]
    pub fn round_up(&self, quantity: f64) -> f64 {
        self.round(quantity, 1.0)
    }

    /// The greatest whole number of packs that is no more than `quantity`.
    #[inline]
    pub fn round_down(&self, quantity: f64) -> f64 {
        self.round(quantity, -1.0)
    }

    #[inline]
    fn round(&self, quantity: f64, direction: f64) -> f64 {
        if self.multiple == 0.0 || quantity == 0.0 || quantity == f64::INFINITY {
            return quantity;
        }
        let packs = quantity / self.multiple;
        let falls_short = (packs - nearest(packs)) * direction > FLOAT_ERROR * packs.abs();
        (nearest(packs) + if falls_short { direction } else { 0.0 }) * self.multiple
    }

    /// The offer for quantities in this range only, if it has any.
    #[inline]
    pub fn within(self, least: f64, most: f64) -> Option<Self> {
        let (least, most) = (self.least.max(self.round_up(least)), self.most.min(self.round_down(most)));
        let is_empty = least == f64::INFINITY || most <= 0.0 || least > most * (1.0 + FLOAT_ERROR);
        (!is_empty).then_some(Self { least: least.min(most).max(self.least), most: most.max(self.least), ..self })
    }

    /// The least quantity at which the goods cost `value`; infinite if there is none.
    pub fn quantity_worth(&self, value: f64) -> f64 {
        if value <= self.fixed_goods { 0.0 } else { (value - self.fixed_goods) / self.price }
    }
}

impl Instance {
    /// Appends the offers for a line of an order placed in `placed`, by rising quantity and without the order cost.
    /// There are none if no such line can be ordered, or if it would arrive too late.
    ///
    /// Where the supplier has an order value to reach, a quantity belongs to just the offer whose price it really pays.
    pub fn offers(&self, quote: &Quote, placed: usize, offers: &mut Vec<Offer>) {
        if let Some(offer) = self.whole_range(quote, placed) {
            self.add_price_bands(quote, placed, offer, offers);
        }
    }

    /// Splits an offer of all quantities at the price breaks.
    #[inline]
    pub(super) fn add_price_bands(&self, quote: &Quote, placed: usize, mut offer: Offer, offers: &mut Vec<Offer>) {
        // The dearer price reaches an order value sooner, so it can pay to stay just below a break.
        let may_stay_below =
            quote.discount() == Discount::AllUnits && self.suppliers[quote.supplier()].has_order_value();
        for next in quote.price_breaks() {
            let Some(price) = next.price(placed).filter(|&price| price < offer.price) else { continue };
            if !next.is_reached_by(offer.most) {
                break;
            }
            let (end, start) = match offer.round_up(next.reached_from) {
                first_pack if offer.multiple > 0.0 => (first_pack - offer.multiple, first_pack),
                _ if may_stay_below => (next.largest_below(), next.from()),
                _ => (next.from(), next.from()),
            };
            if !next.is_reached_by(offer.least) {
                offers.extend(offer.within(0.0, end.max(offer.least)));
            }
            let rest = Offer { least: start.clamp(offer.least, offer.most), ..offer };
            let dearer_units =
                if quote.discount() == Discount::Incremental { (offer.price - price) * next.from() } else { 0.0 };
            let (fixed, fixed_goods) = (offer.fixed + dearer_units, offer.fixed_goods + dearer_units);
            offer = Offer { fixed, fixed_goods, price, ..rest };
        }
        offers.push(offer);
    }

    /// As `offers`, for an order of this line alone: they include the order cost and keep to the terms of the order.
    pub fn offers_alone(&self, quote: &Quote, placed: usize, offers: &mut Vec<Offer>) {
        let Some(order_cost) = self.order_cost(quote.supplier(), placed) else { return };
        let (supplier, first) = (&self.suppliers[quote.supplier()], offers.len());
        self.offers(quote, placed, offers);
        if supplier.terms().next().is_none() {
            return offers[first..].iter_mut().for_each(|offer| offer.fixed += order_cost);
        }
        let lines = first..offers.len();
        for index in lines.clone() {
            let least = offers[index].quantity_worth(supplier.min_order_value(placed));
            let Some(offer) = offers[index].within(least, f64::INFINITY) else { continue };
            let free_from = supplier.free_from(placed).map_or(f64::INFINITY, |value| offer.quantity_worth(value));
            if free_from > offer.least {
                offers.extend(Offer { fixed: offer.fixed + order_cost, ..offer }.within(0.0, free_from));
            }
            offers.extend(offer.within(free_from, f64::INFINITY));
        }
        offers.drain(lines);
    }

    /// The most that a line of an order placed in `placed` can bring in time; 0 if there can be no such line.
    #[inline]
    pub fn supply(&self, quote: &Quote, placed: usize) -> f64 {
        self.whole_range(quote, placed).map_or(0.0, |offer| offer.most)
    }

    /// The line that can arrive first, in time or not, and when it is ordered.
    pub(crate) fn first_delivery(&self, item: usize) -> Option<(&Quote, usize)> {
        let first_order =
            |quote| (0..self.periods_that_differ(quote)).find(|&placed| self.orderable(quote, placed).is_some());
        let deliveries = self.quotes_for(item).iter().filter_map(|quote| Some((quote, first_order(quote)?)));
        deliveries.min_by_key(|(quote, placed)| placed + quote.lead_time())
    }

    /// 1 if nothing about the quote or its supplier changes with time, and otherwise all periods.
    pub(super) fn periods_that_differ(&self, quote: &Quote) -> usize {
        let supplier = &self.suppliers[quote.supplier()];
        let profiles = quote.profiles().chain(supplier.terms.profiles()).chain([&supplier.order_cost]);
        profiles.map(|profile| profile.stored()).max().unwrap_or(1)
    }

    /// All quantities of a line that arrives in time, at the price before breaks.
    #[inline]
    fn whole_range(&self, quote: &Quote, placed: usize) -> Option<Offer> {
        if placed + quote.lead_time() < self.periods || self.end == End::Open {
            self.orderable(quote, placed)
        } else {
            None
        }
    }

    #[inline]
    pub(super) fn orderable(&self, quote: &Quote, placed: usize) -> Option<Offer> {
        self.order_cost(quote.supplier(), placed)?;
        let (price, multiple) = (quote.price(placed)?, quote.multiple().unwrap_or(0.0));
        let total_capacity = self.suppliers[quote.supplier()].term(Term::TotalCapacity, placed);
        let (mut least, mut most) = (quote.min_quantity(placed), quote.term(Term::Capacity, placed));
        if multiple > 0.0 {
            (least, most) = (least - Rounding::SEARCHED.of(least), most + Rounding::SEARCHED.of(most));
        } else if Rounding::SEARCHED.reaches(most, least) {
            least = least.min(most);
        }
        let (fixed, unlimited) = (quote.line_cost(placed), f64::INFINITY);
        Offer { fixed, fixed_goods: 0.0, price, least: multiple, most: unlimited, multiple }
            .within(least, most.min(total_capacity))
    }
}
