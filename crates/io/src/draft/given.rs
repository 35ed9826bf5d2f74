//! Options supply or replace a draft's values.

use lotsize_core::limits::MAX_VALUE;

use super::{Draft, check_range};
use crate::diagnostic::DiagnosticKind::{Assumed, Converted, Requested, UnusedOption};
use crate::error::{ReadError, listed, quoted};
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::series::{at, compact, stored};

impl Draft {
    pub(super) fn apply(&mut self, file: &str, options: &ReadOptions, notes: &Notes) -> Result<(), ReadError> {
        let replacing = |flag: &str, value: Option<f64>, is_in_file: bool| {
            let value = checked(flag, value)?;
            if let Some(value) = value.filter(|_| is_in_file) {
                notes.add(Requested, file, format!("{flag} {value} replaces the value in the file"));
            }
            Ok::<_, ReadError>(value)
        };
        let has_holding_cost = self.items.iter().any(|item| item.holding_cost.is_some() || item.holding_rate.is_some());
        if let Some(cost) = replacing("--holding-cost", options.holding_cost, has_holding_cost)? {
            self.items.iter_mut().for_each(|item| item.holding_cost = Some(cost.into()));
        }
        let has_stock = self.items.iter().any(|item| item.initial_inventory.is_some());
        if let Some(stock) = replacing("--initial-inventory", options.initial_inventory, has_stock)? {
            let [item] = &mut self.items[..] else {
                let cause = "--initial-inventory is for one product; give each item an initial_inventory in the file";
                return Err(ReadError::new(file, cause));
            };
            item.initial_inventory = Some(stock);
        }
        if let Some(storage) = replacing("--storage", options.storage, self.storage.is_some())? {
            self.storage = Some(storage.into());
        }
        let quotes = || self.suppliers.iter().flat_map(|supplier| &supplier.quotes);
        let has_lead_time = options.lead_time.is_some() && quotes().any(|quote| quote.lead_time > Some(0));
        if let Some(periods) = replacing("--lead-time", options.lead_time.map(|periods| periods as f64), has_lead_time)?
        {
            for supplier in &mut self.suppliers {
                supplier.lead_time = periods as usize;
                supplier.quotes.iter_mut().for_each(|quote| quote.lead_time = None);
            }
        }
        self.supply_shortage_costs(file, options, notes)?;
        self.settle_uncertainty(file, options, notes);
        self.supply_order_costs(file, checked("--order-cost", options.order_cost)?, notes);
        self.supply_holding_costs(file, checked("--holding-rate", options.holding_rate)?, notes);
        Ok(())
    }

    fn supply_order_costs(&mut self, file: &str, given: Option<f64>, notes: &Notes) {
        let count = self.suppliers.len();
        let lacking: Vec<_> = self.suppliers.iter_mut().filter(|supplier| supplier.order_cost.is_none()).collect();
        let whose = whose(lacking.iter().map(|supplier| supplier.name.as_str()), count);
        match given {
            _ if lacking.is_empty() && (given.is_none() || notes.has_used_order_cost()) => {}
            None => notes.lack_value(file, "order_cost", &whose),
            Some(_) if lacking.is_empty() => {
                notes.add(UnusedOption, file, "--order-cost was not used, since every supplier has an order cost");
            }
            Some(cost) => {
                notes.add(Requested, file, format!("took the order cost{whose} from --order-cost {cost}"));
                lacking.into_iter().for_each(|supplier| supplier.order_cost = Some(cost.into()));
            }
        }
    }

    fn supply_holding_costs(&mut self, file: &str, given_rate: Option<f64>, notes: &Notes) {
        let is_lacking = |item: &&super::DraftItem| item.holding_cost.is_none() && item.holding_rate.is_none();
        let lacking: Vec<&str> = self.items.iter().filter(is_lacking).map(|item| item.name.as_str()).collect();
        match (given_rate, lacking.is_empty()) {
            (None, false) => notes.lack_value(file, "holding_cost", &whose(lacking.into_iter(), self.items.len())),
            (Some(_), true) => {
                notes.add(UnusedOption, file, "--holding-rate was not used, since every item has a holding cost");
            }
            _ => {}
        }
        let mut lowest_prices = vec![f64::INFINITY; self.items.len()];
        for quote in self.suppliers.iter().flat_map(|supplier| &supplier.quotes) {
            let lowest = &mut lowest_prices[quote.item];
            *lowest = stored(&quote.price).iter().copied().fold(*lowest, f64::min);
        }
        let mut worthless = Vec::new();
        for (item, lowest) in self.items.iter_mut().zip(lowest_prices).filter(|(item, _)| item.holding_cost.is_none()) {
            let Some(rate) = item.holding_rate.take().or(given_rate.map(Into::into)) else { continue };
            let Some(length) = self.period_length else {
                return notes.lack_period_length(file, "a yearly holding rate");
            };
            let worth = item.unit_cost.take().unwrap_or(if lowest.is_finite() { lowest } else { 0.0 }.into());
            if stored(&worth) == [0.0] {
                worthless.push(item.title());
            }
            let periods = 0..stored(&rate).len().max(stored(&worth).len());
            let cost = |period| length.share_of_year(at(&rate, period) * at(&worth, period));
            item.holding_cost = Some(compact(periods.map(cost).collect()));
            let basis = "of each item's unit cost, or else of its lowest price";
            notes.add(Converted, file, format!("turned the yearly holding rate into a cost for {length}, {basis}"));
        }
        if !worthless.is_empty() {
            let cause = "with no price or unit_cost, the holding rate makes holding free for";
            notes.add(Assumed, file, format!("{cause} {}; give --holding-cost", listed(worthless)));
        }
    }
}

pub(super) fn checked(flag: &str, value: Option<f64>) -> Result<Option<f64>, ReadError> {
    value.map(|value| check_range(value, MAX_VALUE).map_err(|cause| ReadError::new(flag, cause))).transpose()
}

/// Nothing where all are meant.
pub(super) fn whose<'a>(names: impl ExactSizeIterator<Item = &'a str>, all: usize) -> String {
    if names.len() == all { String::new() } else { format!(" for {}", listed(names.map(quoted))) }
}
