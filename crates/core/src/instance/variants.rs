//! Instances made from another.

use super::profile::Derived;
use super::spec::QuoteSpec;
use super::validation::check_names;
use super::{Instance, InstanceBuilder, InstanceError, Item, ItemSpec, Quote, SupplierSpec};
use crate::limits::check_shape;

impl Instance {
    /// The same problem with only these suppliers, in this order. Safety stock is required from the same period as
    /// before, so fewer suppliers never cost less.
    pub fn with_suppliers(&self, kept: &[usize]) -> Result<Self, InstanceError> {
        check_names("supplier", kept.iter().map(|&supplier| self.suppliers[supplier].name()))?;
        check_shape(kept.len(), self.items.len(), self.periods)?;
        let mut new_index = vec![None; self.suppliers.len()];
        kept.iter().zip(0..).for_each(|(&old, new)| new_index[old] = Some(new));
        let moved = |quote: &Quote| new_index[quote.supplier()].map(|supplier| Quote { supplier, ..quote.clone() });
        let instance = Self {
            labels: self.labels.clone(),
            suppliers: kept.iter().map(|&supplier| self.suppliers[supplier].clone()).collect(),
            items: self.items.clone(),
            quotes: self.quotes.iter().filter_map(moved).collect(),
            first_quotes: Vec::new(),
            storage: self.storage.clone(),
            grids: Derived::default(),
            floor: Derived::default(),
            loosened: Derived::default(),
            ..*self
        };
        Ok(instance.indexed())
    }

    /// A builder of the same suppliers, labels and storage, with these items in place of the instance's.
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
        let (labels, storage) = (self.labels.clone(), self.storage.to_series());
        InstanceBuilder { periods: self.periods, labels, items: items.into_iter().collect(), suppliers, storage }
    }
}

impl Item {
    /// The same item with another demand.
    pub fn with_demand(&self, demand: Vec<f64>) -> ItemSpec {
        let spec = ItemSpec { terms: self.terms.to_series(), ..ItemSpec::new(self.name(), demand) };
        spec.holding_cost(self.holding_cost.profile.to_series())
            .initial_inventory(self.initial_inventory)
            .space(self.space)
    }
}
