use std::collections::HashSet;

use super::{Grid, Instance, InstanceError, Item, ItemSpec, Series, Supplier, SupplierSpec, UNAVAILABLE};
use crate::limits::{MAX_PERIODS, MAX_VALUE, check_size};
use crate::sum::Sum;

/// Collects the parts of an [`Instance`] and validates them. Items and suppliers are indexed in the order added.
#[derive(Clone, Debug)]
#[must_use]
pub struct InstanceBuilder {
    periods: usize,
    labels: Option<Vec<String>>,
    items: Vec<ItemSpec>,
    suppliers: Vec<SupplierSpec>,
    storage: Option<Series>,
}

#[derive(Clone, Copy, PartialEq)]
enum Gaps {
    Allowed,
    Refused,
}

impl InstanceBuilder {
    pub(super) fn new(periods: usize) -> Self {
        Self { periods, labels: None, items: Vec::new(), suppliers: Vec::new(), storage: None }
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
        Self { storage: Some(storage.into()), ..self }
    }

    /// The instance, or the first fault found in it. Sizes are checked before anything is allocated.
    pub fn build(self) -> Result<Instance, InstanceError> {
        self.validate()?;
        let periods = self.periods;
        let suppliers: Vec<Supplier> =
            self.suppliers.iter().map(|spec| Supplier { name: spec.name.clone(), lead_time: spec.lead_time }).collect();
        let grid = |column: &dyn Fn(&SupplierSpec) -> Option<&Series>| {
            Grid::new(periods, &suppliers, &self.suppliers.iter().map(column).collect::<Vec<_>>())
        };
        let items = self.items.into_iter().enumerate().map(|(index, spec)| {
            let demand = spec.demand.expand(periods);
            let has_capacity = self.suppliers.iter().any(|supplier| supplier.capacities.contains_key(&index));
            Item {
                name: spec.name,
                net_demand: (spec.initial_inventory > 0.0)
                    .then(|| draw_down(spec.initial_inventory, &demand).map(|(uncovered, _)| uncovered).collect()),
                demand,
                holding_cost: spec.holding_cost.expand(periods),
                initial_inventory: spec.initial_inventory + 0.0,
                space: spec.space + 0.0,
                price: grid(&|supplier| supplier.prices.get(&index)),
                capacity: has_capacity
                    .then(|| grid(&|supplier| supplier.capacities.get(&index)))
                    .filter(Grid::has_finite_value),
            }
        });
        let storage = self.storage.map(|storage| storage.expand(periods));
        Ok(Instance {
            periods,
            labels: self.labels,
            items: items.collect(),
            order_cost: grid(&|supplier| Some(&supplier.order_cost)),
            suppliers,
            storage: storage.filter(|storage| storage.iter().any(|space| space.is_finite())),
        })
    }

    fn validate(&self) -> Result<(), InstanceError> {
        check_size(self.suppliers.len(), self.items.len(), self.periods)?;
        check_names("supplier", self.suppliers.iter().map(|supplier| supplier.name.as_str()))?;
        if self.items.len() > 1 {
            check_names("item", self.items.iter().map(|item| item.name.as_str()))?;
        }
        if let Some(labels) = &self.labels {
            self.check_length(labels.len(), || "period labels".into())?;
            check_names("period", labels.iter().map(String::as_str))?;
        }
        if let Some(storage) = &self.storage {
            self.check_series(storage, Gaps::Allowed, || "storage".into())?;
        }
        for item in &self.items {
            for (field, series) in [
                ("demand", &item.demand),
                ("holding cost", &item.holding_cost),
                ("initial inventory", &item.initial_inventory.into()),
                ("space", &item.space.into()),
            ] {
                self.check_series(series, Gaps::Refused, || field_of(field, item))?;
            }
        }
        self.suppliers.iter().try_for_each(|supplier| self.check_supplier(supplier))
    }

    fn check_supplier(&self, supplier: &SupplierSpec) -> Result<(), InstanceError> {
        let place = |field: &str| format!("supplier {:?}, {field}", supplier.name);
        if supplier.lead_time > MAX_PERIODS {
            let cause = format!("{} is more than the limit of {MAX_PERIODS}", supplier.lead_time);
            return Err(InstanceError::new(place("lead time"), cause));
        }
        self.check_series(&supplier.order_cost, Gaps::Allowed, || place("order cost"))?;
        for (field, by_item) in [("price", &supplier.prices), ("capacity", &supplier.capacities)] {
            for (&index, series) in by_item {
                let unknown = || InstanceError::new(place(field), format!("there is no item with index {index}"));
                let item = self.items.get(index).ok_or_else(unknown)?;
                self.check_series(series, Gaps::Allowed, || place(&field_of(field, item)))?;
            }
        }
        Ok(())
    }

    fn check_length(&self, length: usize, place: impl Fn() -> String) -> Result<(), InstanceError> {
        if length == self.periods {
            return Ok(());
        }
        Err(InstanceError::new(place(), format!("{length} values for {} periods", self.periods)))
    }

    fn check_series(&self, series: &Series, gaps: Gaps, place: impl Fn() -> String) -> Result<(), InstanceError> {
        let is_bad =
            |value: f64| !((0.0..=MAX_VALUE).contains(&value) || gaps == Gaps::Allowed && value == UNAVAILABLE);
        match series {
            Series::Constant(value) if is_bad(*value) => Err(bad_value(place(), *value)),
            Series::Constant(_) => Ok(()),
            Series::PerPeriod(values) => {
                self.check_length(values.len(), &place)?;
                match values.iter().position(|&value| is_bad(value)) {
                    Some(period) => Err(bad_value(format!("{}, period {}", place(), period + 1), values[period])),
                    None => Ok(()),
                }
            }
        }
    }
}

fn field_of(field: &str, item: &ItemSpec) -> String {
    if item.name.is_empty() { field.into() } else { format!("{field} of {:?}", item.name) }
}

fn bad_value(place: String, value: f64) -> InstanceError {
    let cause = if !value.is_finite() {
        format!("{value} is not a finite number")
    } else if value < 0.0 {
        format!("{value} is negative")
    } else {
        format!("{value:e} is more than the limit of {MAX_VALUE:e}")
    };
    InstanceError::new(place, cause)
}

pub(super) fn check_names<'a>(kind: &str, names: impl ExactSizeIterator<Item = &'a str>) -> Result<(), InstanceError> {
    let mut seen = HashSet::with_capacity(names.len());
    for (index, name) in names.enumerate() {
        let cause = if name.trim().is_empty() {
            "the name is empty".into()
        } else if !seen.insert(name) {
            format!("{name:?} appears twice")
        } else {
            continue;
        };
        return Err(InstanceError::new(format!("{kind} {}", index + 1), cause));
    }
    Ok(())
}

/// Serves demand from opening stock, giving each period's uncovered demand and the stock left after it.
pub(super) fn draw_down(opening: f64, demand: &[f64]) -> impl Iterator<Item = (f64, f64)> {
    // A stock of 0.3 covers 0.1 + 0.2. The rounding error between them must not cost an order.
    let dust = 4.0 * f64::EPSILON * opening;
    let mut stock = Sum::default();
    stock.add(opening);
    demand.iter().map(move |&demand| {
        if stock.value() == 0.0 {
            return (demand, 0.0);
        }
        stock.add(-demand);
        let left = stock.value();
        if left > dust {
            return (0.0, left);
        }
        stock = Sum::default();
        (if left < -dust { -left } else { 0.0 }, 0.0)
    })
}
