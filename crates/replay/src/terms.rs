//! The instance's terms, moved to periods of the past.

use lotsize_core::{Instance, InstanceBuilder, Item, ItemSpec, Series, SupplierSpec, Term, UNAVAILABLE};

/// A run of periods. The instance's series are taken to repeat, so that the first period after the history has the terms
/// of its first.
#[derive(Clone, Copy)]
pub(crate) struct Window<'a> {
    pub instance: &'a Instance,
    /// How many periods before the end of the history it starts.
    pub periods_back: usize,
    pub periods: usize,
}

impl Window<'_> {
    pub fn series(&self, value: impl Fn(usize) -> f64) -> Series {
        let stated = self.instance.periods();
        let first = stated - self.periods_back % stated;
        let values: Vec<f64> = (first..first + self.periods).map(|period| value(period % stated)).collect();
        if values.iter().all(|&value| value == values[0]) { values[0].into() } else { values.into() }
    }

    /// Adds what it costs to hold the item and to be short of it.
    pub fn with_costs(&self, spec: ItemSpec, item: &Item) -> ItemSpec {
        let spec = spec.space(item.space()).holding_cost(self.series(|period| item.holding_cost()[period]));
        let spec = spec.backlog_cost(self.series(|period| item.term(Term::BacklogCost, period)));
        item.lost_sale_cost().into_iter().fold(spec, ItemSpec::lost_sale_cost)
    }

    /// A builder with these items, and the instance's suppliers, storage and season.
    pub fn builder(&self, items: impl IntoIterator<Item = ItemSpec>) -> InstanceBuilder {
        let instance = self.instance;
        let mut quotes_of = vec![Vec::new(); instance.suppliers().len()];
        instance.quotes().iter().for_each(|quote| quotes_of[quote.supplier()].push(quote));

        let storage = self.series(|period| instance.storage(period).unwrap_or(UNAVAILABLE));
        let mut builder =
            items.into_iter().fold(Instance::builder(self.periods).storage(storage), InstanceBuilder::item);
        for (index, (supplier, quotes)) in instance.suppliers().iter().zip(quotes_of).enumerate() {
            let order_cost = self.series(|period| instance.order_cost(index, period).unwrap_or(UNAVAILABLE));
            let mut spec = SupplierSpec::new(supplier.name(), order_cost);
            spec = spec.lead_time(supplier.lead_time()).discount(supplier.discount());
            for term in supplier.terms() {
                spec = spec.term(term, self.series(|period| supplier.term(term, period)));
            }
            for quote in quotes {
                let item = quote.item();
                spec = spec.packaging(item, quote.packaging_name()).item_lead_time(item, quote.lead_time());
                spec = spec.price(item, self.series(|period| quote.price(period).unwrap_or(UNAVAILABLE)));
                for next in quote.price_breaks() {
                    spec = spec.price_break(item, next.from(), self.series(|t| next.price(t).unwrap_or(UNAVAILABLE)));
                }
                for term in quote.terms().filter(|term| Term::LINE_SERIES.contains(term)) {
                    spec = spec.line_term(term, item, self.series(|period| quote.term(term, period)));
                }
                spec = quote.multiple().into_iter().fold(spec, |spec, multiple| spec.multiple(item, multiple));
            }
            builder = builder.supplier(spec);
        }
        instance.season().into_iter().fold(builder, InstanceBuilder::season)
    }
}
