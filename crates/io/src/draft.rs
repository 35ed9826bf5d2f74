//! What every reader fills in, and the one place where options supply or replace its values.

use lotsize_core::limits::MAX_VALUE;
use lotsize_core::{Instance, ItemSpec, Series, SupplierSpec};

use crate::error::quoted;
use crate::notes::Notes;
use crate::{Loaded, ReadError, ReadOptions};

pub(crate) struct Draft {
    pub periods: usize,
    pub labels: Option<Vec<String>>,
    pub items: Vec<DraftItem>,
    pub suppliers: Vec<SupplierSpec>,
    pub storage: Option<Series>,
}

pub(crate) struct DraftItem {
    pub name: String,
    pub demand: Vec<f64>,
    pub holding_cost: Option<Series>,
    pub initial_inventory: Option<f64>,
    pub space: Option<f64>,
}

impl Draft {
    pub fn finish(mut self, file: &str, options: &ReadOptions, notes: Notes) -> Result<Loaded, ReadError> {
        self.apply(file, options, &notes)?;
        let mut builder = Instance::builder(self.periods);
        for item in self.items {
            let Some(holding_cost) = item.holding_cost else {
                let whose = if item.name.is_empty() { String::new() } else { format!(" for {}", quoted(&item.name)) };
                let cause = format!("there is no holding_cost{whose}; add it, or give --holding-cost (0 for none)");
                return Err(ReadError::new(file, cause));
            };
            let spec = ItemSpec::new(item.name, item.demand)
                .holding_cost(holding_cost)
                .initial_inventory(item.initial_inventory.unwrap_or(0.0))
                .space(item.space.unwrap_or(1.0));
            builder = builder.item(spec);
        }
        for supplier in self.suppliers {
            builder = builder.supplier(supplier);
        }
        if let Some(labels) = self.labels {
            builder = builder.period_labels(labels);
        }
        if let Some(storage) = self.storage {
            builder = builder.storage(storage);
        }
        let instance = builder.build().map_err(|cause| ReadError::new(file, cause))?;
        Ok(Loaded { instance, notes: notes.into_lines() })
    }

    fn apply(&mut self, file: &str, options: &ReadOptions, notes: &Notes) -> Result<(), ReadError> {
        let given = |flag: &str, value: Option<f64>, is_in_file: bool| {
            let Some(value) = value else { return Ok(None) };
            check_range(value, MAX_VALUE).map_err(|cause| ReadError::new(flag, cause))?;
            if is_in_file {
                notes.add(file, format!("{flag} {value} replaces the value in the file"));
            }
            Ok(Some(value))
        };
        let has_holding_cost = self.items.iter().any(|item| item.holding_cost.is_some());
        if let Some(cost) = given("--holding-cost", options.holding_cost, has_holding_cost)? {
            self.items.iter_mut().for_each(|item| item.holding_cost = Some(cost.into()));
        }
        let has_stock = self.items.iter().any(|item| item.initial_inventory.is_some());
        if let Some(stock) = given("--initial-inventory", options.initial_inventory, has_stock)? {
            let [item] = &mut self.items[..] else {
                let cause = "--initial-inventory is for one product; give each item an initial_inventory in the file";
                return Err(ReadError::new(file, cause));
            };
            item.initial_inventory = Some(stock);
        }
        if let Some(storage) = given("--storage", options.storage, self.storage.is_some())? {
            self.storage = Some(storage.into());
        }
        Ok(())
    }
}

/// The largest quantity in a plan: one order may cover every period.
pub(crate) const MAX_QUANTITY: f64 = MAX_VALUE * lotsize_core::limits::MAX_PERIODS as f64;

/// Passes a cost or a quantity, or says why it cannot be one.
pub(crate) fn check_range(value: f64, most: f64) -> Result<f64, String> {
    if (0.0..=most).contains(&value) {
        Ok(value)
    } else if !value.is_finite() {
        Err(format!("{value} is not a finite number"))
    } else if value < 0.0 {
        Err(format!("{value} is negative"))
    } else {
        Err(format!("{value:e} is more than the limit of {most:e}"))
    }
}
