//! The last stage: what every reader fills in, and how it becomes an instance.

mod given;
mod parts;
mod planning;
mod range;
mod window;

use std::collections::HashMap;

use lotsize_core::{End, Instance, InstanceError, Plan, Series};

pub(crate) use parts::{DraftItem, DraftQuote, DraftSupplier, Place};
pub(crate) use range::{MAX_QUANTITY, beyond_any_plan, check_range};
pub(crate) use window::{Stated, Window, check_horizon};

use crate::context::{Context, Purchase};
use crate::error::ReadError;
use crate::loaded::Loaded;
use crate::notes::Notes;
use crate::options::{PeriodDates, ReadOptions};
use crate::words::calendar::Length;

#[derive(Default)]
pub(crate) struct Draft {
    pub periods: usize,
    pub labels: Option<Vec<String>>,
    pub period_length: Option<Length>,
    pub period_dates: Option<PeriodDates>,
    pub items: Vec<DraftItem>,
    pub suppliers: Vec<DraftSupplier>,
    pub storage: Option<Series>,
    pub currency: Option<String>,
    pub company: Option<String>,
    pub end: Option<End>,
    /// `Some(None)` says that there is none, whatever the dates.
    pub season: Option<Option<usize>>,
    /// That of the items which have none.
    pub service_level: Option<f64>,
    /// Those of a history that is not dated.
    pub history_labels: Option<Vec<String>>,
}

impl Draft {
    /// `firm_orders` reads any that there are, once the rest is known.
    pub fn finish(
        mut self,
        file: &str,
        options: &ReadOptions,
        notes: &Notes,
        firm_orders: impl FnOnce(&Instance, &Context) -> Result<Option<(Plan, String)>, ReadError>,
    ) -> Result<Loaded, ReadError> {
        self.apply(file, options, notes)?;
        notes.ensure_nothing_lacks()?;
        let end = self.settle_end(file, options, notes);
        let past = self.items.iter().filter_map(|item| Some(item.history.as_ref()?.len() as i64)).max();
        let calendar = (past.is_some() || options.today.is_some()).then(|| self.calendar()).flatten();
        calendar.iter().for_each(|calendar| self.doubt_the_past(calendar, file, options, notes));
        let dated = past.zip(calendar).and_then(|(past, calendar)| (-past..0).map(|at| calendar.label(at)).collect());
        let named = self.history_labels.take().filter(|labels| Some(labels.len() as i64) == past);
        let places = Places::of(&self);
        let captions = self.items.iter_mut().map(|item| std::mem::take(&mut item.caption)).collect();
        let addresses = self.suppliers.iter_mut().map(|supplier| std::mem::take(&mut supplier.address)).collect();
        let mut purchases = HashMap::<_, Vec<_>>::new();
        for (index, supplier) in self.suppliers.iter_mut().enumerate() {
            for quote in
                supplier.quotes.iter_mut().filter(|quote| quote.purchase.is_some() || quote.packaging.is_some())
            {
                purchases
                    .entry((quote.item, index))
                    .or_default()
                    .push(quote.purchase.take().map_or(Purchase::PLAIN, |it| *it));
            }
        }
        let mut builder = Instance::builder(self.periods).end(end);
        builder = self.season.flatten().into_iter().fold(builder, |builder, season| builder.season(season));
        builder = self.items.into_iter().fold(builder, |builder, item| builder.item(item.into_spec()));
        builder = self.suppliers.into_iter().fold(builder, |builder, supplier| builder.supplier(supplier.into_spec()));
        builder = self.labels.into_iter().fold(builder, |builder, labels| builder.period_labels(labels));
        builder = self.storage.into_iter().fold(builder, |builder, storage| builder.storage(storage));
        let mut instance = builder.build().map_err(|cause| places.locate(file, &cause))?;
        let context = Context {
            period_dates: self.period_dates,
            period_length: self.period_length,
            history_labels: named.or(dated),
            currency: self.currency.or_else(|| options.currency.as_ref().map(ToString::to_string)),
            company: self.company,
            captions,
            addresses,
            purchases,
            ..Context::default()
        };
        if let Some((plan, place)) = firm_orders(&instance, &context)? {
            instance = instance.to_builder().firm_orders(plan).build().map_err(|cause| ReadError::new(place, cause))?;
        }
        let Context { diagnostics, warnings, tables, .. } = notes.to_context(options);
        Ok(Loaded { instance, context: Context { diagnostics, warnings, tables, ..context } })
    }
}

/// Where each item and quote was read. The builder names a fault by supplier and item, and knows no files.
struct Places {
    items: Vec<(String, Place)>,
    suppliers: Vec<(String, Vec<(usize, Place)>)>,
}

impl Places {
    fn of(draft: &Draft) -> Self {
        let quotes = |supplier: &DraftSupplier| {
            let with_terms = supplier.quotes.iter().filter(|quote| quote.has_terms());
            (supplier.name.clone(), with_terms.map(|quote| (quote.item, quote.place.clone())).collect())
        };
        Self {
            items: draft.items.iter().map(|item| (item.name.clone(), item.place.clone())).collect(),
            suppliers: draft.suppliers.iter().map(quotes).collect(),
        }
    }

    fn locate(&self, file: &str, fault: &InstanceError) -> ReadError {
        let message = fault.to_string();
        let names_item = |name: &str| name.is_empty() || message.contains(&format!(" {name:?}:"));
        let supplier = self.suppliers.iter().find(|(name, _)| message.starts_with(&format!("supplier {name:?}")));
        let place = match supplier {
            Some((_, quotes)) => quotes.iter().find(|(item, _)| names_item(&self.items[*item].0)).map(|(_, at)| at),
            None => self.items.iter().find(|(name, _)| !name.is_empty() && names_item(name)).map(|(_, at)| at),
        };
        ReadError::new(place.map_or(file.into(), Place::to_string), message)
    }
}
