//! Turns specifications into what is stored.

use std::collections::BTreeSet;

use super::item::Column;
use super::profile::{Derived, Profile, SeriesTerms};
use super::quote::LineTerms;
use super::spec::QuoteSpec;
use super::{
    Discount, Instance, InstanceError, Item, ItemSpec, PriceBreak, Quote, Series, Supplier, SupplierSpec, UNAVAILABLE,
};
use crate::Term;
use crate::limits::check_prices;
use crate::rounding::Rounding;

/// Collects the parts of an [`Instance`] and validates them. Items and suppliers are indexed in the order added.
#[derive(Clone, Debug)]
#[must_use]
pub struct InstanceBuilder {
    pub(super) periods: usize,
    pub(super) labels: Option<Vec<String>>,
    pub(super) items: Vec<ItemSpec>,
    pub(super) suppliers: Vec<SupplierSpec>,
    pub(super) storage: Series,
}

impl InstanceBuilder {
    pub(super) fn new(periods: usize) -> Self {
        Self { periods, labels: None, items: Vec::new(), suppliers: Vec::new(), storage: UNAVAILABLE.into() }
    }

    /// Adds a product.
    pub fn item(mut self, item: ItemSpec) -> Self {
        self.items.push(item);
        self
    }

    /// Adds a supplier.
    pub fn supplier(mut self, supplier: SupplierSpec) -> Self {
        self.suppliers.push(supplier);
        self
    }

    /// Gives each period a label of its own, such as a date.
    pub fn period_labels(self, labels: Vec<String>) -> Self {
        Self { labels: Some(labels), ..self }
    }

    /// Bounds Σ space × closing stock in each period.
    pub fn storage(self, storage: impl Into<Series>) -> Self {
        Self { storage: storage.into(), ..self }
    }

    /// The instance, or the first fault found in it. It takes no more memory than its parts did.
    pub fn build(self) -> Result<Instance, InstanceError> {
        self.validate()?;
        let (mut suppliers, mut quotes) = (Vec::with_capacity(self.suppliers.len()), Vec::new());
        let items: Vec<Item> = self.items.into_iter().map(|spec| store_item(spec, self.periods)).collect();
        let is_sole = items.len() == 1;
        for (index, mut spec) in self.suppliers.into_iter().enumerate() {
            if is_sole {
                spec.quotes.entry((0, 0)).or_default();
            }
            let supplier = Supplier {
                name: spec.name,
                lead_time: spec.lead_time,
                order_cost: Profile::new(spec.order_cost),
                discount: spec.discount,
                terms: SeriesTerms::new(spec.terms),
                rounding: Rounding::ACCEPTED,
            };
            let has_packagings: BTreeSet<usize> = spec.quotes.keys().filter(|key| key.1 > 0).map(|key| key.0).collect();
            for (key, spec) in spec.quotes {
                let quote = store_quote(spec, key, &items[key.0], (index, &supplier));
                let is_empty = quote.line.is_none() && quote.price.is_always(UNAVAILABLE);
                quotes.extend((is_sole || !is_empty || has_packagings.contains(&key.0)).then_some(quote));
            }
            suppliers.push(supplier);
        }
        check_prices(quotes.iter().flat_map(Quote::prices).map(Profile::stored).sum())?;

        let mut instance = Instance {
            periods: self.periods,
            labels: self.labels,
            suppliers,
            items,
            quotes,
            first_quotes: Vec::new(),
            storage: Profile::new(self.storage),
            terms: Default::default(),
            grids: Derived::default(),
            floor: Derived::default(),
            rounding: Rounding::ACCEPTED,
            loosened: Derived::default(),
            is_loosened: false,
        }
        .indexed();
        instance.refuse_contradictions()?;
        for item in 0..instance.items.len() {
            if instance.items[item].uses(Term::SafetyStock) {
                let arrival = instance.first_delivery(item).map(|(quote, placed)| placed + quote.lead_time());
                instance.items[item].safety_from = arrival.unwrap_or(instance.periods).min(instance.periods);
            }
        }
        Ok(instance)
    }
}

fn store_item(spec: ItemSpec, periods: usize) -> Item {
    Item {
        name: spec.name,
        periods,
        demand: Column::new(Profile::new(spec.demand)),
        holding_cost: Column::new(Profile::new(spec.holding_cost)),
        initial_inventory: spec.initial_inventory + 0.0,
        space: spec.space + 0.0,
        terms: SeriesTerms::new(spec.terms),
        safety_from: 0,
        net_demand: Derived::default(),
        rounding: Rounding::ACCEPTED,
    }
}

fn store_quote(
    mut spec: QuoteSpec,
    (item, packaging): (usize, usize),
    product: &Item,
    (index, supplier): (usize, &Supplier),
) -> Quote {
    spec.breaks.sort_by(|first, second| first.0.total_cmp(&second.0));
    let may_stay_below =
        supplier.discount == Discount::AllUnits && supplier.has_order_value() && spec.multiple.is_none();
    let allowance = (may_stay_below && !spec.breaks.is_empty()).then(|| product.total_allowance());
    let breaks =
        spec.breaks.into_iter().map(|(from, price)| PriceBreak::new(from + 0.0, Profile::new(price), allowance));
    let line = LineTerms {
        packaging_name: spec.packaging_name.into(),
        series: SeriesTerms::new(spec.terms),
        multiple: spec.multiple,
        breaks: breaks.filter(|next| !next.price.is_always(UNAVAILABLE)).collect(),
        discount: supplier.discount,
    };
    let has_terms = line != LineTerms { discount: supplier.discount, ..LineTerms::default() };
    Quote {
        item: item as u32,
        supplier: index as u32,
        packaging: packaging as u32,
        lead_time: spec.lead_time.unwrap_or(supplier.lead_time) as u32,
        price: spec.price.map_or(Profile::Constant(UNAVAILABLE), Profile::new),
        line: has_terms.then(|| Box::new(line)),
    }
}
