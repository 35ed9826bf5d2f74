//! Items, suppliers and quotes as they were read. Unlike the builder's, their values may be missing, and can be seen.

use std::fmt;
use std::rc::Rc;

use lotsize_core::{Discount, ItemSpec, Series, SupplierSpec, Term, UNAVAILABLE};

use crate::context::{Caption, Purchase};

/// A file or a part of one, and perhaps a row in it.
#[derive(Clone)]
pub(crate) struct Place {
    pub source: Rc<str>,
    pub row: Option<u32>,
}

impl From<String> for Place {
    fn from(source: String) -> Self {
        Self { source: source.into(), row: None }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.source)?;
        self.row.map_or(Ok(()), |row| write!(formatter, ", row {row}"))
    }
}

pub(crate) struct DraftItem {
    pub name: String,
    pub place: Place,
    pub caption: Caption,
    pub demand: Vec<f64>,
    pub holding_cost: Option<Series>,
    /// A year's holding cost as a share of the item's worth.
    pub holding_rate: Option<Series>,
    pub unit_cost: Option<Series>,
    pub initial_inventory: Option<f64>,
    pub space: Option<f64>,
    pub terms: Vec<(Term, Series)>,
}

impl DraftItem {
    pub fn new(name: String, place: Place, demand: Vec<f64>) -> Self {
        let (caption, holding_cost, holding_rate, unit_cost, initial_inventory, space, terms) = Default::default();
        Self { name, place, caption, demand, holding_cost, holding_rate, unit_cost, initial_inventory, space, terms }
    }

    pub(super) fn into_spec(self) -> ItemSpec {
        let spec = ItemSpec::new(self.name, self.demand)
            .holding_cost(self.holding_cost.expect("a draft that lacks it is refused"))
            .initial_inventory(self.initial_inventory.unwrap_or(0.0))
            .space(self.space.unwrap_or(1.0));
        self.terms.into_iter().fold(spec, |spec, (term, series)| spec.term(term, series))
    }
}

pub(crate) struct DraftSupplier {
    pub name: String,
    pub address: String,
    pub order_cost: Option<Series>,
    pub lead_time: usize,
    pub discount: Discount,
    pub terms: Vec<(Term, Series)>,
    pub quotes: Vec<DraftQuote>,
}

impl DraftSupplier {
    pub fn new(name: String) -> Self {
        let (address, order_cost, lead_time, discount, terms, quotes) = Default::default();
        Self { name, address, order_cost, lead_time, discount, terms, quotes }
    }

    /// Makes the lead time of its first quote the supplier's own.
    pub fn adopt_lead_time(&mut self) {
        let lead_times = self.quotes.iter().map(|quote| quote.lead_time.unwrap_or(self.lead_time));
        let (first, usual) = (lead_times.clone().next(), self.lead_time);
        if let Some(first) = first {
            self.quotes.iter_mut().for_each(|quote| quote.lead_time = quote.lead_time.or(Some(usual)));
            self.lead_time = first;
        }
    }

    pub(super) fn into_spec(self) -> SupplierSpec {
        let order_cost = self.order_cost.expect("a draft that lacks it is refused");
        let mut spec = SupplierSpec::new(self.name, order_cost).lead_time(self.lead_time).discount(self.discount);
        spec = self.terms.into_iter().fold(spec, |spec, (term, series)| spec.term(term, series));
        for DraftQuote { item, packaging, price, lead_time, multiple, breaks, terms, .. } in self.quotes {
            spec = packaging.into_iter().fold(spec, |spec, name| spec.packaging(item, name));
            spec = spec.price(item, price);
            spec = lead_time.into_iter().fold(spec, |spec, lead_time| spec.item_lead_time(item, lead_time));
            spec = multiple.into_iter().fold(spec, |spec, multiple| spec.multiple(item, multiple));
            spec = breaks.into_iter().fold(spec, |spec, (from, price)| spec.price_break(item, from, price));
            spec = terms.into_iter().fold(spec, |spec, (term, series)| spec.line_term(term, item, series));
        }
        spec
    }
}

#[derive(Clone)]
pub(crate) struct DraftQuote {
    pub item: usize,
    pub place: Place,
    /// Its name, where the supplier has several for the item.
    pub packaging: Option<Box<str>>,
    pub price: Series,
    /// In place of the supplier's.
    pub lead_time: Option<usize>,
    pub multiple: Option<f64>,
    pub purchase: Option<Box<Purchase>>,
    pub breaks: Vec<(f64, Series)>,
    pub terms: Vec<(Term, Series)>,
}

impl DraftQuote {
    pub fn new(item: usize, place: Place) -> Self {
        let (packaging, lead_time, multiple, purchase, breaks, terms) = Default::default();
        Self { item, place, packaging, price: UNAVAILABLE.into(), lead_time, multiple, purchase, breaks, terms }
    }

    pub(super) fn has_terms(&self) -> bool {
        self.multiple.is_some() || !self.breaks.is_empty() || !self.terms.is_empty()
    }
}
