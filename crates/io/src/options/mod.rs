mod choices;
mod planning;
mod text;

pub use choices::{
    Bucket, Currency, DateOrder, Decimal, Delimiter, Duplicates, Encoding, Gaps, LeadTimeUnit, PeriodDates, Unmet,
};
pub use planning::today;

use chrono::NaiveDate;
use lotsize_core::End;

use crate::input::Input;

/// Settles what a file leaves open. By default nothing is settled, and an ambiguous file is an error that names the
/// command-line flag for one of these setters.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(crate) decimal: Option<Decimal>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) duplicates: Option<Duplicates>,
    pub(crate) period_dates: Option<PeriodDates>,
    pub(crate) gaps: Option<Gaps>,
    pub(crate) allow_blanks: bool,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) delimiter: Option<Delimiter>,
    pub(crate) sheets: Vec<String>,
    pub(crate) ignored_columns: Vec<String>,
    pub(crate) holding_cost: Option<f64>,
    pub(crate) initial_inventory: Option<f64>,
    pub(crate) storage: Option<f64>,
    pub(crate) order_cost: Option<f64>,
    pub(crate) holding_rate: Option<f64>,
    pub(crate) lead_time_unit: Option<LeadTimeUnit>,
    pub(crate) bucket: Option<Bucket>,
    pub(crate) currency: Option<Currency>,
    pub(crate) rates: Vec<(Currency, f64)>,
    /// Fields and their headings.
    pub(crate) columns: Vec<(String, String)>,
    pub(crate) filled_down: Vec<String>,
    pub(crate) ignored_sheets: Vec<String>,
    pub(crate) tables: Vec<Input>,
    pub(crate) mapping: Option<Input>,
    pub(crate) option_spelling: Option<fn(&str) -> String>,
    pub(crate) end: Option<End>,
    pub(crate) as_of: Option<NaiveDate>,
    pub(crate) today: Option<NaiveDate>,
    pub(crate) horizon: Option<usize>,
    pub(crate) season: Option<usize>,
    pub(crate) service_level: Option<f64>,
    pub(crate) unmet: Option<Unmet>,
    pub(crate) lost_sale_cost: Option<f64>,
    pub(crate) backlog_cost: Option<f64>,
    pub(crate) safety_stock_cost: Option<f64>,
    pub(crate) lead_time: Option<usize>,
    pub(crate) history: Option<Input>,
    pub(crate) firm_orders: Option<Input>,
}

impl ReadOptions {
    /// `--decimal point|comma`: the decimal mark of numbers written as text.
    pub fn with_decimal(self, decimal: Decimal) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// `--date-order dmy|mdy|ymd`: how to read a date such as 03/04/27.
    pub fn with_date_order(self, date_order: DateOrder) -> Self {
        Self { date_order: Some(date_order), ..self }
    }

    /// `--duplicates sum|first|last`: what to do with a period or a quote that appears twice.
    pub fn with_duplicates(self, duplicates: Duplicates) -> Self {
        Self { duplicates: Some(duplicates), ..self }
    }

    /// `--period-dates start|end`: whether a period's date is its first day or its last, whatever its heading says.
    pub fn with_period_dates(self, period_dates: PeriodDates) -> Self {
        Self { period_dates: Some(period_dates), ..self }
    }

    /// `--gaps zero|ignore`: what to do with periods missing from a run of dates or numbers.
    pub fn with_gaps(self, gaps: Gaps) -> Self {
        Self { gaps: Some(gaps), ..self }
    }

    /// `--allow-blanks`: an empty demand is zero, and an empty price or order cost means that no order is taken.
    pub fn with_allow_blanks(self, allow_blanks: bool) -> Self {
        Self { allow_blanks, ..self }
    }

    /// `--encoding NAME`: the encoding of a text file that has no byte-order mark.
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// `--delimiter CHARACTER`: what separates the cells of a text table.
    pub fn with_delimiter(self, delimiter: Delimiter) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// `--sheet NAME`: the sheet to read where several hold a table. Repeat it to name one for each table.
    pub fn with_sheet(mut self, name: impl Into<String>) -> Self {
        self.sheets.push(name.into());
        self
    }

    /// `--ignore-column HEADING`: leaves out a column that would otherwise be read. It may be repeated.
    pub fn with_ignored_column(mut self, heading: impl Into<String>) -> Self {
        self.ignored_columns.push(heading.into());
        self
    }

    /// `--holding-cost H`: the holding cost of every item and period, in place of any in the file.
    pub fn with_holding_cost(self, holding_cost: f64) -> Self {
        Self { holding_cost: Some(holding_cost), ..self }
    }

    /// `--initial-inventory QUANTITY`: the opening stock of the only product, in place of any in the file.
    pub fn with_initial_inventory(self, initial_inventory: f64) -> Self {
        Self { initial_inventory: Some(initial_inventory), ..self }
    }

    /// `--storage SPACE`: the warehouse space in every period, in place of any in the file.
    pub fn with_storage(self, storage: f64) -> Self {
        Self { storage: Some(storage), ..self }
    }

    /// `--order-cost S`: the order cost of every supplier for which the files have none.
    pub fn with_order_cost(self, order_cost: f64) -> Self {
        Self { order_cost: Some(order_cost), ..self }
    }

    /// `--holding-rate 24%`, here 0.24: a year's holding cost as a share of an item's unit cost, or else of its lowest
    /// price. It holds for every item for which the files have no holding cost.
    pub fn with_holding_rate(self, holding_rate: f64) -> Self {
        Self { holding_rate: Some(holding_rate), ..self }
    }

    /// `--lead-time-unit days|weeks|months|periods`: the unit of a table's lead times that state none.
    pub fn with_lead_time_unit(self, unit: LeadTimeUnit) -> Self {
        Self { lead_time_unit: Some(unit), ..self }
    }

    /// `--bucket day|week|month`: adds dated lines up into such periods. For undated periods it gives their length.
    pub fn with_bucket(self, bucket: Bucket) -> Self {
        Self { bucket: Some(bucket), ..self }
    }

    /// `--currency EUR`: the plan's currency, and that of all money that names none.
    pub fn with_currency(self, currency: Currency) -> Self {
        Self { currency: Some(currency), ..self }
    }

    /// `--rate USD=0.9`: what one unit of a currency is worth in the plan's. It may be repeated for others.
    pub fn with_rate(mut self, currency: Currency, rate: f64) -> Self {
        self.rates.retain(|(known, _)| *known != currency);
        self.rates.push((currency, rate));
        self
    }

    /// `--column FIELD=HEADING`: says what a column means, as in `price` and `NETPR`. It may be repeated.
    pub fn with_column(mut self, field: impl Into<String>, heading: impl Into<String>) -> Self {
        self.columns.push((field.into(), heading.into()));
        self
    }

    /// `--fill-down FIELD`: an empty cell of this field or heading repeats the one above. It may be repeated.
    pub fn with_fill_down(mut self, field: impl Into<String>) -> Self {
        self.filled_down.push(field.into());
        self
    }

    /// `--table FILE`: one more table of items, suppliers, stock, open orders or quotes. It may be repeated.
    pub fn with_table(mut self, table: Input) -> Self {
        self.tables.push(table);
        self
    }

    /// `--mapping FILE`: how each table and column is read, as [`Context::mapping`](crate::Context::mapping) gives it.
    /// Nothing is then guessed.
    pub fn with_mapping(self, mapping: Input) -> Self {
        Self { mapping: Some(mapping), ..self }
    }

    /// How warnings and errors spell an option. `spell` gets a name such as `order-cost`, for which the default is
    /// `--order-cost`.
    pub fn with_option_spelling(self, spell: fn(&str) -> String) -> Self {
        Self { option_spelling: Some(spell), ..self }
    }

    /// `--ignore-sheet NAME`: leaves out a sheet that would otherwise be read. It may be repeated.
    pub fn with_ignored_sheet(mut self, name: impl Into<String>) -> Self {
        self.ignored_sheets.push(name.into());
        self
    }
}
