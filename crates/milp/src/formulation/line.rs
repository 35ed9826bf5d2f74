//! The columns of one line. It takes at most one offer, and W is 1 for that one:
//!
//! ```text
//! quantity   least·W + X, or least·W + multiple·X with X whole
//! choose     Σ W ≤ Y
//! (3)        X ≤ W · what takes the line to the remaining need, or to the offer's end
//! keep       Σ W + D = 1, where D pays the change cost for dropping a line of the previous plan
//! ```
//!
//! A line with nothing but a price and a capacity has no W: Y stands in for it. Units past the remaining need are never
//! used, so they stay out of the balance and pay their holding in the column that buys them. That is W for a large
//! minimum, and a column V for what only fills an order up to a value. A term of any size is thereby only a cost.

use lotsize_core::{Offer, Quote};

use super::draft::Draft;
use super::needs::Needs;
use super::orders::{OrderTerms, Part};
use crate::model::{Label, Purchase, Relation};
use crate::scaling::{MARGIN, pack_unit, power_of_two, unit_for};

/// A quantity this far below its product's unit needs a unit of its own.
const SLIVER: f64 = 1e-2;

/// What one offer brings to the stock.
pub(super) struct Delivery {
    /// The item, supplier, period placed and offer.
    pub indices: [usize; 4],
    pub switch: usize,
    pub price: f64,
    pub terms: Vec<(usize, f64)>,
    pub most: f64,
}

/// Adds the line of a quote that is placed in `placed`, as far as an optimal plan may use it.
pub(super) fn add_line(draft: &mut Draft, needs: &Needs, quote: &Quote, placed: usize) -> Vec<Delivery> {
    let (order, offers, drop_cost) = useful_offers(draft, needs, quote, placed);
    let Some(order) = order.filter(|_| !offers.is_empty()) else {
        draft.model.constant += drop_cost;
        return Vec::new();
    };
    let order_switch = draft.orders.switch(&mut draft.model, order);
    let is_bare = matches!(offers[..], [offer] if offer.least == 0.0 && offer.fixed == 0.0);
    let key = draft.scope.indices(quote, placed);
    let started = draft.start.as_ref().and_then(|start| start.get(&key)).copied().unwrap_or(0.0);
    let mut line = LineBuilder { draft, needs, quote, order, arrival: placed + quote.lead_time(), is_bare };

    // From the last, which is the cheapest where two meet.
    let is_reached = |offer: &Offer| started * MARGIN >= offer.least;
    let holding_it = offers.iter().rposition(|offer| is_reached(offer) && started <= offer.most * MARGIN);
    let taken = holding_it.or_else(|| offers.iter().rposition(is_reached));
    let start = |position| if taken == Some(position) { started } else { 0.0 };
    let add = |(position, offer)| line.add_offer(position, offer, order_switch, start(position));
    let deliveries: Vec<_> = offers.into_iter().enumerate().map(add).collect();
    if !is_bare {
        let terms = deliveries.iter().map(|delivery| (delivery.switch, 1.0)).chain([(order_switch, -1.0)]).collect();
        let is_whole_order = draft.survey.has_one_quote[quote.supplier()];
        let relation = if is_whole_order { Relation::Equal } else { Relation::AtMost };
        draft.model.add_row(Label::new("choose", key), terms, relation, 0.0, 1.0);
    }
    if drop_cost > 0.0 {
        let dropped = draft.model.add_column(Label::new("D", key), drop_cost, 1.0);
        let terms = deliveries.iter().map(|delivery| (delivery.switch, 1.0)).chain([(dropped, 1.0)]).collect();
        draft.model.add_row(Label::new("keep", key), terms, Relation::Equal, 1.0, 1.0);
    }
    deliveries
}

/// The terms of the order if there can be one, the offers of the line as far as they can matter, and what the line costs
/// if it takes none.
fn useful_offers(draft: &Draft, needs: &Needs, quote: &Quote, placed: usize) -> (Option<OrderTerms>, Vec<Offer>, f64) {
    let (instance, arrival, mut offers) = (draft.scope.instance, placed + quote.lead_time(), Vec::new());
    let order = draft.orders.terms(draft.scope, quote.supplier(), placed);
    let Some((&need, mut order)) = needs.remaining.get(arrival).zip(order) else { return (None, offers, 0.0) };
    let has_one_quote = draft.survey.has_one_quote[quote.supplier()];
    if has_one_quote && order.is_valued() {
        // Offers that hold the terms of the order are much tighter than rows for them.
        instance.offers_alone(quote, placed, &mut offers);
        order = OrderTerms { cost: 0.0, min_value: 0.0, free_from: None, ..order };
    } else {
        instance.offers(quote, placed, &mut offers);
    }
    order.capacity = order.capacity.filter(|_| !has_one_quote);
    let drop_cost = instance.add_change_cost(quote, placed, &mut offers, 0);

    let room = (need + needs.room_to_end[arrival]) * MARGIN;
    let smallest_line = if draft.survey.is_served_whole[needs.index] { needs.smallest } else { 0.0 };
    offers.retain_mut(|offer| {
        let surplus_holding = (offer.least - need * MARGIN).max(0.0) * needs.holding_to_end[arrival];
        offer.most = offer.most.min(most_worth_buying(offer, need, order)).min(offer.round_down(room));
        (need > 0.0 || (order.is_valued() || drop_cost > 0.0) && offer.most > 0.0)
            && offer.least <= offer.most
            && order.least_cost(offer.cost(offer.least.max(smallest_line))) + surplus_holding <= draft.budget
    });
    for value in [order.min_value].into_iter().chain(order.free_from) {
        offers = offers.into_iter().flat_map(|offer| split_off_sliver(offer, value, needs.unit)).flatten().collect();
    }
    (Some(order), offers, drop_cost)
}

/// Past this, a smaller line of the same offer does as well.
fn most_worth_buying(offer: &Offer, need: f64, order: OrderTerms) -> f64 {
    let mut most = need.max(offer.least);
    if offer.price > 0.0 {
        most = offer.round_up(most.max(offer.quantity_worth(order.min_value)));
        // Free freight saves the order cost, and is worth no more goods than that.
        let to_free = |value| offer.quantity_worth(value).min(most + order.cost / offer.price);
        most = most.max(order.free_from.map_or(0.0, to_free));
    }
    offer.round_up(most).max(offer.least)
}

/// Where a sliver is worth all that the order must be, makes it an offer of its own, to be counted in its own unit.
fn split_off_sliver(offer: Offer, value: f64, unit: f64) -> [Option<Offer>; 2] {
    let sliver = offer.quantity_worth(value);
    if offer.multiple == 0.0 && offer.least < sliver && sliver < offer.most.min(SLIVER * unit) {
        [Some(Offer { most: sliver, ..offer }), Some(Offer { least: sliver, ..offer })]
    } else {
        [Some(offer), None]
    }
}

/// Adds the offers of one line to the model.
struct LineBuilder<'a, 'b> {
    draft: &'a mut Draft<'b>,
    needs: &'a Needs<'a>,
    quote: &'a Quote,
    order: OrderTerms,
    arrival: usize,
    is_bare: bool,
}

impl LineBuilder<'_, '_> {
    fn add_offer(&mut self, position: usize, offer: Offer, order_switch: usize, start: f64) -> Delivery {
        let [item, supplier, placed] = self.draft.scope.indices(self.quote, self.order.placed);
        let indices = [item, supplier, placed, position];
        let need = self.needs.remaining[self.arrival];
        let (mut switch, mut terms) = (order_switch, Vec::new());
        if !self.is_bare {
            switch = self.draft.model.add_binary(Label::new("W", indices), offer.cost(offer.least));
            let goods = offer.goods(offer.least);
            let part = Part { column: switch, quantity: offer.least, goods, most: 1.0, goods_before: 0.0 };
            self.buy(part, switch);
            self.keep_to_end(part, offer.least - need);
            self.draft.model.columns[switch].start = (start > 0.0).into();
            terms.push((switch, offer.least.min(need)));
        }
        let enough = offer.round_up(need).clamp(offer.least, offer.most);
        if let Some(part) = self.add_range(("X", "c3"), indices, offer, enough - offer.least, switch, self.needs.unit) {
            terms.push((part.column, part.quantity));
            self.draft.model.columns[part.column].start = (start - offer.least) / part.quantity;
        }
        let filling = offer.most - enough;
        if let Some(part) = self.add_range(("V", "fill"), indices, offer, filling, switch, unit_for(filling)) {
            self.keep_to_end(part, part.quantity);
            self.draft.model.columns[part.column].start = (start - enough) / part.quantity;
        }
        Delivery { indices, switch, price: offer.price, terms, most: enough.min(2.0 * need) }
    }

    /// A column for up to `range` more units of an offer, with the row that ties it to its switch.
    fn add_range(
        &mut self,
        (column_stem, row_stem): (&'static str, &'static str),
        indices: [usize; 4],
        offer: Offer,
        range: f64,
        switch: usize,
        unit: f64,
    ) -> Option<Part> {
        let label =
            |stem| if self.is_bare { Label::new(stem, indices).without_last() } else { Label::new(stem, indices) };
        let is_packed = offer.multiple > 0.0;
        let (quantity, most) =
            if is_packed { (offer.multiple, (range / offer.multiple).round()) } else { (1.0, range) };
        if most <= 0.0 {
            return None;
        }
        let (model, goods) = (&mut self.draft.model, offer.price * quantity);
        let unit = if range < SLIVER * unit { power_of_two(range) } else { unit };
        let column = if is_packed {
            model.add_integer(label(column_stem), goods, most, pack_unit(offer.multiple, unit))
        } else {
            model.add_column(label(column_stem), goods, unit)
        };
        let unit = model.columns[column].unit;
        model.add_row(label(row_stem), vec![(column, 1.0), (switch, -most)], Relation::AtMost, 0.0, unit);
        let part = Part { column, quantity, goods, most, goods_before: offer.goods(offer.least) };
        self.buy(part, switch);
        Some(part)
    }

    fn buy(&mut self, part: Part, switch: usize) {
        let order = self.quote.order_arriving(self.arrival, part.quantity);
        self.draft.model.purchases.push(Purchase { column: part.column, switch, order });
        self.draft.orders.add_part(self.order, part);
    }

    /// Charges a column for the holding and the space of `surplus` units that are never used.
    fn keep_to_end(&mut self, part: Part, surplus: f64) {
        if surplus <= part.quantity * 1e-14 {
            return;
        }
        self.draft.model.columns[part.column].cost += surplus * self.needs.holding_to_end[self.arrival];
        if self.draft.is_stored(self.needs) {
            for period in self.arrival..self.needs.net.len() {
                self.draft.store(period, part.column, surplus * self.needs.item.space(), part.most);
            }
        }
    }
}
