//! The draws behind an edge case with terms.

use lotsize_core::limits::MAX_VALUE;
use lotsize_core::{Discount, Instance, InstanceError, ItemSpec, Plan, Series, SupplierSpec, Term, UNAVAILABLE};

use crate::generate::dice::Dice;
use crate::generate::item_name;

/// The numbers that an edge case is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grain {
    /// Whole, and so few and small that every plan can be tried.
    Countable,
    /// Larger, over more periods, and often in tenths, which doubles do not hold exactly.
    Fine,
}

pub(super) struct Draws<'a> {
    pub dice: Dice,
    pub items: usize,
    pub terms: &'a [Term],
    pub grain: Grain,
    pub periods: usize,
}

impl Draws<'_> {
    pub fn instance(&mut self) -> Result<Instance, InstanceError> {
        let (most_suppliers, most_periods) = match (self.grain, self.items) {
            (Grain::Countable, 1) => (3, 4),
            (Grain::Countable, _) => (2, 3),
            (Grain::Fine, _) => (3, 7),
        };
        self.periods = self.dice.roll(1..=most_periods).max(self.dice.roll(1..=most_periods)) as usize;
        let mut builder = Instance::builder(self.periods);
        for index in 0..self.items {
            builder = builder.item(self.item(index));
        }
        for index in 0..self.dice.roll(1..=most_suppliers) {
            builder = builder.supplier(self.supplier(index));
        }
        if let Some(storage) = self.term(Term::Storage) {
            builder = builder.storage(storage);
        }
        builder.build()
    }

    fn item(&mut self, index: usize) -> ItemSpec {
        let name = item_name(index, self.items);
        let demand = self.each_period(|draws| if draws.dice.one_in(5) { 0.0 } else { draws.quantity(1, 4) });
        let opening = if self.dice.one_in(2) { self.quantity(0, 5) } else { 0.0 };
        let holding_cost = self.series(0.0, |draws| draws.amount(0, 2));
        let mut item = ItemSpec::new(name, demand).initial_inventory(opening).holding_cost(holding_cost);
        if self.terms.contains(&Term::Storage) {
            item = item.space(self.dice.pick(&[0.0, 1.0, 1.0, 1.0, 2.0]));
        }
        if self.terms.iter().any(|term| matches!(term, Term::LostSaleCost | Term::SafetyStockCost)) {
            return self.with_costs_of_lacking(item);
        }
        let left_out = self.loser_of([Term::SafetyStock, Term::BacklogCost]);
        for term in Term::ITEM_SERIES.into_iter().filter(|&term| term != left_out) {
            if let Some(series) = self.term(term) {
                item = item.term(term, series);
            }
        }
        item
    }

    /// A safety stock with a cost goes with backlog or with lost sales. One that is at times a limit goes with neither.
    fn with_costs_of_lacking(&mut self, mut item: ItemSpec) -> ItemSpec {
        item = self.term(Term::Receipts).into_iter().fold(item, ItemSpec::receipts);
        let backlog_cost = self.term(Term::BacklogCost);
        let may_lack = if self.takes(Term::LostSaleCost) && (backlog_cost.is_none() || self.dice.one_in(2)) {
            item = item.lost_sale_cost(self.amount(0, 14));
            true
        } else {
            item = backlog_cost.iter().cloned().fold(item, ItemSpec::backlog_cost);
            backlog_cost.is_some()
        };
        if self.takes(Term::SafetyStockCost) {
            let cost = self.series(if may_lack { 0.0 } else { UNAVAILABLE }, |draws| draws.amount(0, 8));
            item = item.safety_stock(self.series(0.0, |draws| draws.quantity(0, 3))).safety_stock_cost(cost);
        }
        item
    }

    /// Some lines of the instance, in quantities that may or may not keep to their terms.
    pub fn lines(&mut self, instance: &Instance, odds: u64) -> Plan {
        let (mut lines, mut offers) = (Vec::new(), Vec::new());
        for (quote, placed) in
            instance.quotes().iter().flat_map(|quote| (0..instance.periods()).map(move |t| (quote, t)))
        {
            offers.clear();
            instance.offers(quote, placed, &mut offers);
            if let Some(offer) = offers.first().filter(|offer| offer.least <= MAX_VALUE && self.dice.one_in(odds)) {
                let (quantity, is_valid) = (self.quantity(0, 6), !self.dice.one_in(4));
                let quantity = if is_valid { offer.round_up(quantity).max(offer.least) } else { quantity };
                lines.push(quote.order_arriving(placed + quote.lead_time(), quantity));
            }
        }
        Plan::new(lines)
    }

    fn supplier(&mut self, index: u64) -> SupplierSpec {
        let order_cost = self.series(UNAVAILABLE, |draws| draws.quantity(0, 20));
        let lead_time = if index == 0 { self.dice.one_in(8).into() } else { self.dice.pick(&[0, 0, 0, 1, 2]) };
        let mut supplier = SupplierSpec::new(format!("S{}", index + 1), order_cost).lead_time(lead_time);
        let (discount, breaks) = match self.loser_of([Term::IncrementalBreaks, Term::AllUnitsBreaks]) {
            Term::AllUnitsBreaks => (Discount::Incremental, Term::IncrementalBreaks),
            _ => (Discount::AllUnits, Term::AllUnitsBreaks),
        };
        for term in Term::ORDER_SERIES {
            if let Some(series) = self.term(term) {
                supplier = supplier.term(term, series);
            }
        }
        for item in 0..self.items {
            if index == 0 || self.items == 1 || !self.dice.one_in(5) {
                supplier = self.quote(supplier, item, breaks);
            }
        }
        supplier.discount(discount)
    }

    fn quote(&mut self, mut supplier: SupplierSpec, item: usize, breaks: Term) -> SupplierSpec {
        // An order value over such a price is a whole number of quarters, which can still be counted.
        let is_halved = self.grain == Grain::Countable && self.has_order_values();
        let mut prices = self.each_period(|draws| match draws.dice.one_in(12) {
            true => draws.dice.pick(&[0.0, UNAVAILABLE]),
            false if is_halved => draws.dice.pick(&[1.0, 2.0, 2.0, 4.0, 4.0]),
            false => draws.amount(1, 9),
        });
        if self.dice.one_in(3) {
            prices = vec![prices[0]; self.periods];
        }
        supplier = supplier.price(item, prices.clone());
        let mut from = 0.0;
        for step in 0..if self.takes(breaks) { self.dice.roll(1..=2) } else { 0 } {
            let cut = self.amount(0, 3);
            prices
                .iter_mut()
                .for_each(|price| *price = if is_halved { (*price / 2.0).floor() } else { (*price - cut).max(0.0) });
            // The first break may hold from 0.
            from += self.quantity(step.min(1), 5);
            supplier = supplier.price_break(item, from, prices.clone());
        }
        if self.takes(Term::Multiple) {
            supplier = supplier.multiple(item, self.quantity(1, 5));
        }
        if self.takes(Term::ItemLeadTime) {
            supplier = supplier.item_lead_time(item, self.dice.pick(&[0, 0, 1, 1, 2]));
        }
        for term in Term::LINE_SERIES {
            if let Some(series) = self.term(term) {
                supplier = supplier.line_term(term, item, series);
            }
        }
        supplier
    }

    /// The values of a term that is a series, if this item, quote or supplier is to have it.
    fn term(&mut self, term: Term) -> Option<Series> {
        let items = self.items as u64;
        // Among many quotes one would always contradict itself, unless the limits leave room for any least line.
        let room = if items > 3 { 11 } else { 1 };
        let draw = |draws: &mut Self| match term {
            Term::Storage => draws.quantity(0, 5 * items),
            Term::Receipts | Term::SafetyStock => draws.quantity(0, 3),
            Term::BacklogCost => draws.amount(0, 4),
            Term::Capacity => draws.quantity(room, room + 6),
            Term::TotalCapacity => draws.quantity(room, room + 6 * items),
            Term::MinQuantity => draws.quantity(1, 6),
            Term::LineCost => draws.quantity(1, 10),
            Term::MinOrderValue | Term::FreeFrom => draws.quantity(1, if draws.grain == Grain::Fine { 40 } else { 14 }),
            Term::ItemLeadTime | Term::Multiple | Term::AllUnitsBreaks | Term::IncrementalBreaks | Term::Packagings => {
                unreachable!("`quote` draws the terms that are no series")
            }
            Term::LostSaleCost | Term::SafetyStockCost | Term::ChangeCost => unreachable!("these are drawn apart"),
        };
        self.takes(term).then(|| self.series(term.neutral(), draw))
    }

    fn takes(&mut self, term: Term) -> bool {
        self.terms.contains(&term) && !self.dice.one_in(4)
    }

    /// Of two terms that exclude each other, the one to go without.
    fn loser_of(&mut self, rivals: [Term; 2]) -> Term {
        rivals.into_iter().find(|term| !self.terms.contains(term)).unwrap_or_else(|| self.dice.pick(&rivals))
    }

    fn has_order_values(&self) -> bool {
        self.terms.contains(&Term::MinOrderValue) || self.terms.contains(&Term::FreeFrom)
    }

    /// Constant, or drawn for each period and now and then `absent`.
    fn series(&mut self, absent: f64, mut draw: impl FnMut(&mut Self) -> f64) -> Series {
        if self.dice.one_in(2) {
            return draw(self).into();
        }
        self.each_period(|draws| if draws.dice.one_in(8) { absent } else { draw(draws) }).into()
    }

    fn each_period(&mut self, mut draw: impl FnMut(&mut Self) -> f64) -> Vec<f64> {
        (0..self.periods).map(|_| draw(self)).collect()
    }

    /// A quantity or a sum of money, which fine cases have ten times as large.
    fn quantity(&mut self, least: u64, most: u64) -> f64 {
        let scale = if self.grain == Grain::Fine { 10 } else { 1 };
        self.amount(scale * least, scale * most)
    }

    fn amount(&mut self, least: u64, most: u64) -> f64 {
        let parts = if self.grain == Grain::Fine && self.dice.one_in(3) { 10 } else { 1 };
        self.dice.roll(parts * least..=parts * most) as f64 / parts as f64
    }
}
