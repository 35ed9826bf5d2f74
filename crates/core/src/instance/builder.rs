//! Turns specifications into what is stored.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::changes::Changes;
use super::firm::FirmOrders;
use super::item::Column;
use super::profile::{Derived, Profile, SeriesTerms};
use super::quote::LineTerms;
use super::spec::QuoteSpec;
use super::{
    Discount, End, Instance, InstanceError, Item, ItemSpec, PriceBreak, Quote, Series, Supplier, SupplierSpec,
    UNAVAILABLE,
};
use crate::limits::check_prices;
use crate::rounding::Rounding;
use crate::{Plan, Term};

/// Collects the parts of an [`Instance`] and validates them. Items and suppliers are indexed in the order added.
#[derive(Clone, Debug)]
#[must_use]
pub struct InstanceBuilder {
    pub(super) periods: usize,
    pub(super) labels: Option<Vec<String>>,
    pub(super) items: Vec<ItemSpec>,
    pub(super) suppliers: Vec<SupplierSpec>,
    pub(super) storage: Series,
    pub(super) end: Option<End>,
    pub(super) firm_orders: Plan,
    pub(super) season: Option<usize>,
    pub(super) changes: Option<Arc<Changes>>,
}

impl InstanceBuilder {
    pub(super) fn new(periods: usize) -> Self {
        let (labels, items, suppliers, end, firm_orders, season, changes) = Default::default();
        Self { periods, labels, items, suppliers, storage: UNAVAILABLE.into(), end, firm_orders, season, changes }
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

    /// What follows the last period. The default is closed, or open if any item has a history.
    pub fn end(self, end: End) -> Self {
        Self { end: Some(end), ..self }
    }

    /// Lines that every plan holds exactly, and pays for. Other lines may join their order, which keeps to its terms.
    /// A firm line may itself break a term. One of 0 keeps that line empty.
    pub fn firm_orders(self, firm_orders: Plan) -> Self {
        Self { firm_orders, ..self }
    }

    /// The periods in a year, for forecasts.
    pub fn season(self, periods: usize) -> Self {
        Self { season: Some(periods), ..self }
    }

    /// Lets each item that passes the test be ordered only in whole units, where its quote has no multiple.
    pub fn whole_units(mut self, is_whole: impl Fn(usize) -> bool) -> Self {
        for (&(item, _), quote) in self.suppliers.iter_mut().flat_map(|supplier| &mut supplier.quotes) {
            quote.multiple = quote.multiple.or(is_whole(item).then_some(1.0));
        }
        self
    }

    pub(super) fn settled_end(&self) -> End {
        let has_history = |item: &ItemSpec| item.uncertainty.as_ref().is_some_and(|it| it.history.is_some());
        self.end.unwrap_or(if self.items.iter().any(has_history) { End::Open } else { End::Closed })
    }

    /// The instance, or the first fault found in it. It takes no more memory than its parts did.
    pub fn build(mut self) -> Result<Instance, InstanceError> {
        self.validate()?;
        let firm_orders = std::mem::take(&mut self.firm_orders);
        let mut instance = self.assemble();
        check_prices(instance.quotes.iter().flat_map(Quote::prices).map(Profile::stored).sum())?;
        instance.refuse_contradictions()?;
        instance.firm = FirmOrders::new(&instance, &firm_orders)?;
        instance.check_tail_size()?;
        Ok(instance)
    }

    /// The instance of parts that are known to be valid, without firm orders.
    pub(super) fn assemble(self) -> Instance {
        let (mut suppliers, mut quotes, end) =
            (Vec::with_capacity(self.suppliers.len()), Vec::new(), self.settled_end());
        let items: Vec<Item> = self.items.into_iter().map(|spec| store_item(spec, self.periods, end)).collect();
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

        let mut instance = Instance {
            periods: self.periods,
            labels: self.labels,
            suppliers,
            is_uncertain: items.iter().any(|item| item.uncertainty.is_some()),
            items,
            quotes,
            first_quotes: Vec::new(),
            storage: Profile::new(self.storage),
            end,
            season: self.season,
            firm: FirmOrders::default(),
            changes: self.changes,
            tail: Derived::default(),
            equivalent: Derived::default(),
            terms: Default::default(),
            grids: Derived::default(),
            floor: Derived::default(),
            rounding: Rounding::ACCEPTED,
            loosened: Derived::default(),
            is_loosened: false,
        }
        .indexed();
        for item in 0..instance.items.len() {
            if instance.items[item].uses(Term::SafetyStock) {
                let arrival = instance.first_delivery(item).map(|(quote, placed)| placed + quote.lead_time());
                instance.items[item].safety_from = arrival.unwrap_or(instance.periods).min(instance.periods);
            }
        }
        instance
    }
}

fn store_item(mut spec: ItemSpec, periods: usize, end: End) -> Item {
    let mut later_receipts = match spec.terms.iter_mut().find(|(term, _)| *term == Term::Receipts) {
        Some((_, Series::PerPeriod(receipts))) => receipts.split_off(periods),
        _ => Vec::new(),
    };
    while later_receipts.pop_if(|last| *last == 0.0).is_some() {}
    let terms = SeriesTerms::new(spec.terms);
    Item {
        name: spec.name,
        periods,
        demand: Column::new(Profile::new(spec.demand)),
        holding_cost: Column::new(Profile::new(spec.holding_cost)),
        initial_inventory: spec.initial_inventory + 0.0,
        space: spec.space + 0.0,
        rounding: if terms.profile(Term::LostSaleCost).is_some() { Rounding::NONE } else { Rounding::ACCEPTED },
        terms,
        safety_from: 0,
        later_receipts: later_receipts.into(),
        waiting_ends: if end == End::Open { periods } else { periods - 1 },
        uncertainty: spec.uncertainty,
        net_demand: Derived::default(),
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
