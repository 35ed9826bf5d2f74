//! Instances made from another.

use super::firm::FirmOrders;
use super::profile::Derived;
use super::spec::{QuoteSpec, series_of};
use super::validation::check_names;
use super::{Instance, InstanceBuilder, InstanceError, Item, ItemSpec, Quote, SupplierSpec};
use crate::limits::check_shape;
use crate::{Order, Plan, Term};

impl Instance {
    /// The same problem with only these suppliers, in this order. Safety stock is required from the same period as
    /// before, so fewer suppliers never cost less. It has no change cost.
    pub fn with_suppliers(&self, kept: &[usize]) -> Result<Self, InstanceError> {
        check_names("supplier", kept.iter().map(|&supplier| self.suppliers[supplier].name()))?;
        check_shape(kept.len(), self.items.len(), self.periods)?;
        let mut new_index = vec![None; self.suppliers.len()];
        kept.iter().zip(0..).for_each(|(&old, new)| new_index[old] = Some(new));
        let moved = |quote: &Quote| new_index[quote.supplier()].map(|supplier| Quote { supplier, ..quote.clone() });
        let mut instance = Self {
            suppliers: kept.iter().map(|&supplier| self.suppliers[supplier].clone()).collect(),
            quotes: self.quotes.iter().filter_map(moved).collect(),
            changes: None,
            grids: Derived::default(),
            ..self.without_suppliers(self.items.clone())
        }
        .indexed();
        let moved = |line: &Order| {
            let lacking = || InstanceError::new("firm orders", "their supplier is left out");
            let supplier = new_index[line.supplier()].ok_or_else(lacking)? as usize;
            Ok(Order::new(line.period(), supplier, line.quantity()).of_item(line.item()).in_packaging(line.packaging()))
        };
        let lines =
            self.firm_orders().orders().iter().filter(|it| it.quantity() > 0.0 || new_index[it.supplier()].is_some());
        instance.firm = FirmOrders::new(&instance, &Plan::new(lines.map(moved).collect::<Result<_, _>>()?))?;
        Ok(instance)
    }

    /// A copy with these items and no suppliers or quotes yet, in which nothing that follows from them is derived. It
    /// assumes the same after an open end, so that the objectives of the two compare.
    pub(super) fn without_suppliers(&self, items: Vec<Item>) -> Self {
        self.tail();
        Self {
            labels: self.labels.clone(),
            suppliers: Vec::new(),
            items,
            quotes: Vec::new(),
            first_quotes: self.first_quotes.clone(),
            storage: self.storage.clone(),
            firm: self.firm.clone(),
            changes: self.changes.clone(),
            tail: self.tail.clone(),
            equivalent: Derived::default(),
            grids: self.grids.clone(),
            floor: Derived::default(),
            loosened: Derived::default(),
            ..*self
        }
    }

    /// A builder of the same instance.
    pub fn to_builder(&self) -> InstanceBuilder {
        let spec = |item: &Item| ItemSpec {
            demand: item.demand.profile.to_series(),
            uncertainty: item.uncertainty.clone(),
            ..item.with_demand(Vec::new())
        };
        self.with_items(self.items.iter().map(spec))
    }

    /// A builder of the same instance, with these items in place of its own.
    pub fn with_items(&self, items: impl IntoIterator<Item = ItemSpec>) -> InstanceBuilder {
        let suppliers = self.suppliers.iter().map(|supplier| SupplierSpec {
            lead_time: supplier.lead_time,
            discount: supplier.discount,
            terms: supplier.terms.to_series(),
            ..SupplierSpec::new(supplier.name(), supplier.order_cost.to_series())
        });
        let mut suppliers: Vec<_> = suppliers.collect();
        for quote in &self.quotes {
            let spec = QuoteSpec {
                packaging_name: quote.packaging_name().into(),
                price: Some(quote.price.to_series()),
                lead_time: Some(quote.lead_time()),
                multiple: quote.multiple(),
                breaks: quote.price_breaks().iter().map(|next| (next.from, next.price.to_series())).collect(),
                terms: quote.line.as_ref().map(|line| line.series.to_series()).unwrap_or_default(),
            };
            suppliers[quote.supplier()].quotes.insert((quote.item(), quote.packaging()), spec);
        }
        InstanceBuilder {
            periods: self.periods,
            labels: self.labels.clone(),
            items: items.into_iter().collect(),
            suppliers,
            storage: self.storage.to_series(),
            end: Some(self.end),
            firm_orders: self.firm_orders().clone(),
            season: self.season,
            changes: self.changes.clone(),
        }
    }
}

impl Item {
    /// The same item with another demand, which is certain.
    pub fn with_demand(&self, demand: Vec<f64>) -> ItemSpec {
        let mut spec = ItemSpec { terms: self.terms.to_series(), ..ItemSpec::new(self.name(), demand) };
        if !self.later_receipts.is_empty() {
            series_of(&mut spec.terms, Term::Receipts).written_out(self.periods).extend(&self.later_receipts);
        }
        spec.holding_cost(self.holding_cost.profile.to_series())
            .initial_inventory(self.initial_inventory)
            .space(self.space)
    }
}
