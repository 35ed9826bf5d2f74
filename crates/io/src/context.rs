use std::collections::HashMap;

use lotsize_core::Instance;

use crate::diagnostic::Diagnostic;
use crate::error::quoted;
use crate::names::Names;
use crate::options::PeriodDates;
use crate::words::calendar::{Length, Point, Scale};
use crate::words::period::Spelling;
use crate::words::unit::Measure;

/// What the files say beside the instance, for the outputs to show.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Context {
    /// The cautions come first.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The same as text.
    pub(crate) warnings: Vec<String>,
    pub(crate) tables: Vec<String>,
    pub(crate) mapping: Option<String>,
    pub(crate) exports: Vec<String>,
    pub(crate) period_dates: Option<PeriodDates>,
    pub(crate) period_length: Option<Length>,
    pub(crate) history_labels: Option<Vec<String>>,
    pub(crate) currency: Option<String>,
    pub(crate) company: Option<String>,
    pub(crate) captions: Vec<Caption>,
    /// By supplier. One may be empty.
    pub(crate) addresses: Vec<String>,
    /// By item and supplier.
    pub(crate) purchases: HashMap<(usize, usize), Vec<Purchase>>,
}

/// The words that go with an item. Any may be empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Caption {
    pub description: String,
    pub unit: String,
    pub site: String,
}

/// How a supplier quotes an item, which a purchase order repeats and a solver ignores.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Purchase {
    pub(crate) supplier_item_code: String,
    pub(crate) supplier_item_id: String,
    pub(crate) item_as_written: String,
    pub(crate) unit: String,
    pub(crate) unit_size: f64,
    pub(crate) currency: String,
    pub(crate) rate: f64,
    pub(crate) freight_per_unit: f64,
}

/// Its figures are finite.
impl Eq for Purchase {}

fn given(text: &str) -> Option<&str> {
    Some(text).filter(|text| !text.is_empty())
}

impl Context {
    /// All that was ignored, assumed or converted, with the cautions first.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The [diagnostics](Self::diagnostics) as text: the [cautions](Self::cautions), then the [remarks](Self::remarks).
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The warnings that could change the plan, if the file meant something else.
    pub fn cautions(&self) -> &[String] {
        &self.warnings[..self.diagnostics.partition_point(|diagnostic| diagnostic.kind.is_caution())]
    }

    /// The warnings that only say what was done.
    pub fn remarks(&self) -> &[String] {
        &self.warnings[self.cautions().len()..]
    }

    /// One line for each table that was read: what it was taken for, and what each of its headings means.
    pub fn tables(&self) -> &[String] {
        &self.tables
    }

    /// How the tables were read, as the TOML that [`ReadOptions::with_mapping`](crate::ReadOptions::with_mapping)
    /// takes. JSON has none.
    pub fn mapping(&self) -> Option<&str> {
        self.mapping.as_deref()
    }

    /// The known exports among the tables, such as `Odoo vendor prices`.
    pub fn exports(&self) -> &[String] {
        &self.exports
    }

    /// Whether the periods' dates are first or last days, if a heading or an option says. Read a plan with the same.
    pub fn period_dates(&self) -> Option<PeriodDates> {
        self.period_dates
    }

    /// A label for each period of the longest history, oldest first, if the periods are dated or the files name them.
    pub fn history_labels(&self) -> Option<&[String]> {
        self.history_labels.as_deref()
    }

    /// The period of the longest history, from 0, that a text names: by its label, by a day in it, or by its number
    /// from 1. The error gives the cause.
    pub fn history_period(&self, instance: &Instance, text: &str) -> Result<usize, String> {
        let length = instance.items().iter().filter_map(|item| item.history()).map(<[_]>::len).max();
        let (length, labels) = (length.ok_or("there is no history")?, self.history_labels().unwrap_or_default());
        let by_point = || match Spelling::of(text.trim(), None).sure_point()? {
            Point { scale: Scale::Number, at } => Some(at - 1),
            point => Some(length as i64 + self.calendar(instance)?.period_of(point.first_day()?)),
        };
        let by_label = Names::of(labels.iter().map(String::as_str)).find(text);
        by_label.or_else(|| by_point()?.try_into().ok()).filter(|&period| period < length).ok_or_else(|| {
            let range = labels.first().zip(labels.last());
            let range =
                range.map_or(String::new(), |(first, last)| format!("{} to {}, or ", quoted(first), quoted(last)));
            format!("{} is not a period of the history: {range}1 to {length}", quoted(text))
        })
    }

    /// The currency of all money in the instance, such as `EUR`, if the files or the options name it.
    pub fn currency(&self) -> Option<&str> {
        self.currency.as_deref()
    }

    /// The buyer's company, if the files name exactly one.
    pub fn company(&self) -> Option<&str> {
        self.company.as_deref()
    }

    /// An item's description, if the files give one.
    pub fn description(&self, item: usize) -> Option<&str> {
        given(&self.captions.get(item)?.description)
    }

    /// What an item is counted in, such as `kg`, if the files say.
    pub fn unit(&self, item: usize) -> Option<&str> {
        given(&self.captions.get(item)?.unit)
    }

    /// Whether an item's [unit](Self::unit) is a single piece, of which no part can be bought.
    pub fn is_counted_in_pieces(&self, item: usize) -> bool {
        self.unit(item).is_some_and(Measure::is_piece)
    }

    /// The warehouse of an item, if the files name exactly one for it, or else exactly one in all.
    pub fn site(&self, item: usize) -> Option<&str> {
        given(&self.captions.get(item)?.site)
    }

    /// A supplier's address, if a table of suppliers gives one.
    pub fn supplier_address(&self, supplier: usize) -> Option<&str> {
        given(self.addresses.get(supplier)?)
    }

    /// How a supplier quotes an item: once for each packaging, or not at all if the files say nothing of it.
    pub fn purchases(&self, item: usize, supplier: usize) -> &[Purchase] {
        self.purchases.get(&(item, supplier)).map_or(&[], Vec::as_slice)
    }
}

impl Purchase {
    /// In the plan's own units and currency.
    pub(crate) const PLAIN: Self = Self {
        supplier_item_code: String::new(),
        supplier_item_id: String::new(),
        item_as_written: String::new(),
        unit: String::new(),
        unit_size: 1.0,
        currency: String::new(),
        rate: 1.0,
        freight_per_unit: 0.0,
    };

    /// Keeps what another row of the same quote does not contradict, and adds the codes that only it gives.
    pub(crate) fn merged(mut self, other: &Self) -> Self {
        if (&self.unit, self.unit_size) != (&other.unit, other.unit_size) {
            (self.unit, self.unit_size) = (String::new(), 1.0);
        }
        if self.currency != other.currency {
            (self.currency, self.rate) = (String::new(), 1.0);
        }
        if self.freight_per_unit != other.freight_per_unit {
            self.freight_per_unit = 0.0;
        }
        if self.supplier_item_code.is_empty() {
            self.supplier_item_code.clone_from(&other.supplier_item_code);
        }
        self
    }

    /// The supplier's own code for the item.
    pub fn supplier_item_code(&self) -> Option<&str> {
        given(&self.supplier_item_code)
    }

    /// The key under which the buyer's system lists this item of this supplier, such as InvenTree's supplier part.
    pub fn supplier_item_id(&self) -> Option<&str> {
        given(&self.supplier_item_id)
    }

    /// The item as the price list spells it, if that is with its code and name, as in `[NUT] Nut M8`.
    pub fn item_as_written(&self) -> Option<&str> {
        given(&self.item_as_written)
    }

    /// What the supplier counts the item in, such as `Dozens`.
    pub fn unit(&self) -> Option<&str> {
        given(&self.unit)
    }

    /// How many of the item's own units make one of the supplier's.
    pub fn unit_size(&self) -> f64 {
        self.unit_size
    }

    /// The currency of the quote.
    pub fn currency(&self) -> Option<&str> {
        given(&self.currency)
    }

    /// What one unit of that currency is worth in the plan's.
    pub fn rate(&self) -> f64 {
        self.rate
    }

    /// The part of the instance's price that is freight.
    pub fn freight_per_unit(&self) -> f64 {
        self.freight_per_unit
    }

    /// A price of the instance as the supplier invoices it: in its unit and currency, and without freight.
    pub fn quoted_price(&self, price: f64) -> f64 {
        (price - self.freight_per_unit) * self.unit_size / self.rate
    }
}
