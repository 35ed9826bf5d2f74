//! The last stage: what every reader fills in, and how it becomes an instance.

mod given;
mod parts;
mod range;

use std::collections::HashMap;

use lotsize_core::{Instance, InstanceError, Series};

pub(crate) use parts::{DraftItem, DraftQuote, DraftSupplier, Place};
pub(crate) use range::{MAX_QUANTITY, beyond_any_plan, check_range};

use crate::context::{Context, Purchase};
use crate::error::ReadError;
use crate::loaded::Loaded;
use crate::notes::Notes;
use crate::options::{PeriodDates, ReadOptions};
use crate::words::calendar::Length;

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
}

impl Draft {
    pub fn finish(mut self, file: &str, options: &ReadOptions, notes: &Notes) -> Result<Loaded, ReadError> {
        self.apply(file, options, notes)?;
        notes.ensure_nothing_lacks()?;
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
        let mut builder = Instance::builder(self.periods);
        builder = self.items.into_iter().fold(builder, |builder, item| builder.item(item.into_spec()));
        builder = self.suppliers.into_iter().fold(builder, |builder, supplier| builder.supplier(supplier.into_spec()));
        builder = self.labels.into_iter().fold(builder, |builder, labels| builder.period_labels(labels));
        builder = self.storage.into_iter().fold(builder, |builder, storage| builder.storage(storage));
        let instance = builder.build().map_err(|cause| places.locate(file, &cause))?;
        let currency = self.currency.or_else(|| options.currency.as_ref().map(ToString::to_string));
        Ok(Loaded {
            instance,
            context: Context {
                period_dates: self.period_dates,
                period_length: self.period_length,
                currency,
                company: self.company,
                captions,
                addresses,
                purchases,
                ..notes.to_context(options)
            },
        })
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
