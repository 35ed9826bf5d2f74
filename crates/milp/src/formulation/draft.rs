//! A model under construction, with the parts that the products share.

use std::collections::HashMap;

use lotsize_core::{Assessment, Order, Plan, Term, check};

use super::needs::Needs;
use super::orders::Orders;
use super::survey::{MOST_PURCHASES, Scope, Survey, Unbuilt};
use crate::model::{Label, Model, Relation};
use crate::scaling::{MARGIN, power_of_two, unit_for};

pub(super) struct Draft<'a> {
    pub scope: Scope<'a>,
    pub survey: &'a Survey,
    /// Whatever costs more is in no optimal plan.
    pub budget: f64,
    pub model: Model,
    pub orders: Orders,
    /// The quantities of the starting plan, by [`Scope::indices`].
    pub start: Option<HashMap<[usize; 3], f64>>,
    /// The checker's account of the starting plan, where the model has columns for running out.
    start_stocks: Option<Assessment>,
    storage_rows: Vec<StorageRow>,
    storage_terms: usize,
}

/// What takes space at the end of one period.
#[derive(Clone, Default)]
struct StorageRow {
    terms: Vec<(usize, f64)>,
    /// The space of stock that every plan has.
    taken: f64,
    /// The most that the terms can come to.
    fullest: f64,
}

impl<'a> Draft<'a> {
    pub fn new(scope: Scope<'a>, survey: &'a Survey, budget: f64) -> Self {
        let line = |line: &Order| Some((scope.indices(scope.instance.quote_of(line)?, line.period()), line.quantity()));
        let lines = |plan: &Plan| plan.orders().iter().filter_map(line).collect();
        let budget = budget * MARGIN;
        Self {
            scope,
            survey,
            budget,
            model: Model::default(),
            orders: Orders::new(scope, budget),
            start: scope.start.map(lines),
            start_stocks: (scope.start.filter(|_| scope.instance.uses(Term::SafetyStockCost)))
                .map(|plan| check(scope.instance, plan)),
            storage_rows: vec![StorageRow::default(); survey.storage.len()],
            storage_terms: 0,
        }
    }

    pub fn keep_going(&self) -> Result<(), Unbuilt> {
        if self.storage_terms > 10 * MOST_PURCHASES { Err(Unbuilt::TooLarge) } else { self.scope.keep_going() }
    }

    /// Whether demand is lost or waits at the end of a period of the starting plan.
    pub fn starts_out_of_stock(&self, item: usize, period: usize) -> bool {
        let lacks = self.start_stocks.iter().flat_map(|stocks| [stocks.lost(item), stocks.waiting(item)]);
        lacks.filter_map(|lack| lack.get(period)).any(|&units| units > 0.0)
    }

    /// Whether the item competes for a warehouse that may fill.
    pub fn is_stored(&self, needs: &Needs) -> bool {
        needs.item.space() > 0.0 && self.survey.has_storage
    }

    /// Has each unit of a column, of which there are at most `most`, take this much space at the end of a period.
    pub fn store(&mut self, period: usize, column: usize, space: f64, most: f64) {
        if self.survey.storage[period].is_some() {
            self.storage_rows[period].terms.push((column, space));
            self.storage_rows[period].fullest += space * most;
            self.storage_terms += 1;
        }
    }

    pub fn store_least_stock(&mut self, needs: &Needs) {
        let storage_rows = self.storage_rows.iter_mut().zip(&needs.least_stock);
        storage_rows.for_each(|(row, stock)| row.taken += needs.item.space() * stock);
    }

    pub fn finish(mut self) -> Result<Model, Unbuilt> {
        self.orders.add_rows(self.scope, &mut self.model)?;
        for (period, StorageRow { terms, taken, fullest }) in self.storage_rows.into_iter().enumerate() {
            let Some(storage) = self.survey.storage[period].filter(|storage| storage - taken < fullest) else {
                continue;
            };
            // (6) Σ space × closing stock ≤ storage.
            let room = if taken <= storage * MARGIN { (storage - taken).max(0.0) } else { storage - taken };
            let sizes = terms.iter().map(|&(column, space)| space * self.model.columns[column].unit);
            let smallest = sizes.reduce(f64::min).unwrap_or(1.0);
            // No room, loosened by its rounding, is still no room.
            let unit = if room > 1e-3 * smallest { unit_for(room) } else { power_of_two(smallest) };
            self.model.add_row(Label::new("c6", [period]), terms, Relation::AtMost, room, unit);
        }
        // Under limits or terms, the quantities of a heuristic plan leave HiGHS something to find.
        self.model.has_start = self.start.is_some();
        self.model.is_start_nearly_optimal = self.start.is_some() && !self.survey.is_served_whole.contains(&false);
        Ok(self.model)
    }
}
