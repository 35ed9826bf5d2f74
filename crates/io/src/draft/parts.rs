//! Items, suppliers and quotes as they were read. Unlike the builder's, their values may be missing, and can be seen.

use std::fmt;
use std::rc::Rc;

use lotsize_core::{Discount, Distribution, ItemSpec, Series, SupplierSpec, Term, UNAVAILABLE};

use crate::context::{Caption, Purchase};
use crate::error::quoted;
use crate::series::{stated, stored};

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
    /// Empty where only the history tells of it.
    pub demand: Vec<f64>,
    /// [`BLANK`](crate::series::BLANK) where it is not known.
    pub history: Option<Vec<f64>>,
    pub demand_sd: Option<Series>,
    pub distribution: Option<Distribution>,
    pub service_level: Option<f64>,
    pub lost_sale_cost: Option<f64>,
    pub selling_price: Option<f64>,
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
        let (history, demand_sd, distribution, service_level, lost_sale_cost, selling_price) = Default::default();
        #[rustfmt::skip]
        let item = Self {
            name, place, caption, demand, history, demand_sd, distribution, service_level, lost_sale_cost,
            selling_price, holding_cost, holding_rate, unit_cost, initial_inventory, space, terms,
        };
        item
    }

    /// Its name for a message.
    pub fn title(&self) -> String {
        if self.name.is_empty() { "the product".into() } else { quoted(&self.name) }
    }

    /// Whether a term of the item has any effect.
    pub fn has(&self, term: Term) -> bool {
        self.terms.iter().any(|(held, series)| *held == term && stored(series).iter().any(|&it| it != term.neutral()))
    }

    pub fn is_uncertain(&self) -> bool {
        self.history.is_some() || self.demand_sd.is_some() || self.distribution.is_some()
    }

    pub(super) fn into_spec(self) -> ItemSpec {
        let history = self.history.map(|history| history.into_iter().map(stated).collect());
        let spec = match history {
            Some(history) if self.demand.is_empty() => ItemSpec::from_history(self.name, history),
            _ => history.into_iter().fold(ItemSpec::new(self.name, self.demand), ItemSpec::history),
        };
        let mut spec = spec
            .holding_cost(self.holding_cost.expect("a draft that lacks it is refused"))
            .initial_inventory(self.initial_inventory.unwrap_or(0.0))
            .space(self.space.unwrap_or(1.0));
        spec = self.demand_sd.into_iter().fold(spec, ItemSpec::demand_sd);
        spec = self.distribution.into_iter().fold(spec, ItemSpec::distribution);
        spec = self.service_level.into_iter().fold(spec, ItemSpec::service_level);
        spec = self.lost_sale_cost.into_iter().fold(spec, ItemSpec::lost_sale_cost);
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
