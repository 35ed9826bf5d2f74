//! The lines that one product may buy, at whatever costs the caller puts on them.

use std::ops::Range;

use lotsize_core::{Offer, Quote};

use crate::problem::{OrderLine, Problem};
use crate::product::Product;

const SLOTS_BETWEEN_CHECKS: usize = 1 << 16;

/// Entries are in order of arrival, and then of quote.
#[derive(Default)]
pub struct Menu {
    entries: Vec<Entry>,
    offers: Vec<Offer>,
    /// The change costs of the lines that have no offer.
    pub drop_costs: f64,
}

/// A line that may be put on the menu.
pub struct Slot<'a> {
    /// Of the quote.
    pub index: usize,
    pub quote: &'a Quote,
    pub placed: usize,
    pub arrival: usize,
    pub cell: usize,
}

pub struct Entry {
    pub quote: usize,
    pub arrival: usize,
    /// The change cost of leaving it empty.
    pub drop_cost: f64,
    offers: Range<usize>,
}

impl Entry {
    pub fn line(&self, quantity: f64) -> OrderLine {
        OrderLine { quote: self.quote, arrival: self.arrival, quantity }
    }
}

impl Menu {
    /// Starts anew with the lines that can arrive in the window. `offer` appends each one's offers, by rising quantity,
    /// and the change cost is added here.
    /// If the solve is interrupted, the menu may end early.
    #[inline]
    pub fn load(
        &mut self,
        problem: &Problem,
        product: &Product,
        window: Range<usize>,
        mut offer: impl FnMut(&Slot, &mut Vec<Offer>),
    ) {
        self.entries.clear();
        self.offers.clear();
        self.drop_costs = 0.0;
        let interval = (SLOTS_BETWEEN_CHECKS / product.quotes.len().max(1)).max(1);
        for arrival in window.take_while(|arrival| (arrival + 1) % interval != 0 || !problem.is_interrupted()) {
            for index in product.quotes.clone() {
                let (quote, first) = (problem.quote(index), self.offers.len());
                let Some(placed) = arrival.checked_sub(quote.lead_time()) else { continue };
                if problem.lowest_prices(index)[placed].is_infinite() {
                    continue;
                }
                let cell = quote.supplier() * problem.periods + placed;
                offer(&Slot { index, quote, placed, arrival, cell }, &mut self.offers);
                let drop_cost = problem.instance.add_change_cost(quote, placed, &mut self.offers, first);
                if self.offers.len() > first {
                    self.entries.push(Entry { quote: index, arrival, drop_cost, offers: first..self.offers.len() });
                } else {
                    self.drop_costs += drop_cost;
                }
            }
        }
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn offers_of(&self, entry: &Entry) -> &[Offer] {
        &self.offers[entry.offers.clone()]
    }

    /// The cheapest way to make a line of the menu hold at least its quantity: that quantity, and its cost.
    pub fn round_up(&self, line: &OrderLine) -> Option<(f64, f64)> {
        let key = |entry: &Entry| (entry.arrival, entry.quote);
        let entry = &self.entries[self.entries.binary_search_by_key(&(line.arrival, line.quote), key).ok()?];
        let covering = self.offers_of(entry).iter().filter_map(|offer| {
            let quantity = offer.within(line.quantity, f64::INFINITY)?.least;
            Some((quantity, offer.cost(quantity)))
        });
        covering.min_by(|first, second| first.1.total_cmp(&second.1))
    }

    /// Whether any quantity up to a limit can be had.
    pub fn is_divisible(&self) -> bool {
        self.offers.iter().all(|offer| offer.least == 0.0)
    }
}
