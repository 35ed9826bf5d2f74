//! What the two layouts of CSV share.

use std::fmt::Write as _;
use std::io::{self, Write};

use lotsize_core::{Dimension, End, Instance, Item, Term};

use crate::cells::{is_error_value, trimmed};
use crate::error::WriteError;
use crate::formula_guard::spreadsheet_text;

pub(super) enum Cell<'a> {
    Number(f64),
    Text(&'a str),
    Word(String),
}

impl Cell<'_> {
    pub fn cost(value: Option<f64>) -> Self {
        value.map_or(Self::Text("closed"), Self::Number)
    }

    pub fn term(term: Term, value: f64) -> Self {
        let is_limit = matches!(term.dimension(), Dimension::Quantity | Dimension::Space);
        if value.is_finite() { Self::Number(value) } else { Self::Text(if is_limit { "unlimited" } else { "never" }) }
    }
}

/// An item's figure in a period, if it has one.
type Figure = fn(&Item, usize) -> Option<f64>;
type CellOf<'a, Row> = Box<dyn Fn(Row) -> Cell<'a> + 'a>;

/// Columns, each of which gives the cell of any row.
pub(super) struct Columns<'a, Row>(Vec<(String, CellOf<'a, Row>)>);

impl<'a, Row: Copy> Columns<'a, Row> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn add(&mut self, heading: impl Into<String>, cell: impl Fn(Row) -> Cell<'a> + 'a) {
        self.0.push((heading.into(), Box::new(cell)));
    }

    pub fn write(&self, rows: impl Iterator<Item = Row>, out: impl Write) -> Result<(), WriteError> {
        self.write_csv(rows, out).map_err(|error| match error.into_kind() {
            // Unwrapped, so that the caller can tell a closed pipe.
            csv::ErrorKind::Io(error) => error.into(),
            other => io::Error::other(format!("{other:?}")).into(),
        })
    }

    fn write_csv(&self, rows: impl Iterator<Item = Row>, out: impl Write) -> csv::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(self.0.iter().map(|(heading, _)| spreadsheet_text(heading).into_owned()))?;
        let mut digits = String::new();
        for row in rows {
            for (_, cell) in &self.0 {
                match cell(row) {
                    Cell::Text(text) => writer.write_field(spreadsheet_text(text).as_bytes())?,
                    Cell::Word(word) => writer.write_field(word)?,
                    Cell::Number(number) => {
                        digits.clear();
                        write!(digits, "{number}").expect("a string takes any text");
                        writer.write_field(&digits)?;
                    }
                }
            }
            writer.write_record(None::<&[u8]>)?;
        }
        Ok(writer.flush()?)
    }
}

/// The columns that describe products, for rows that are an item and a period.
pub(super) fn demand_columns(instance: &Instance) -> Columns<'_, (usize, usize)> {
    let (items, mut columns) = (instance.items(), Columns::new());
    columns.add("period", |(_, period)| Cell::Number((period + 1) as f64));
    // Apart from `period`, labels are taken as they are: neither sorted nor checked for gaps.
    if let Some(labels) = instance.period_labels() {
        columns.add("period_label", |(_, period): (usize, usize)| Cell::Text(&labels[period]));
    }
    if !items[0].name().is_empty() {
        columns.add("item", |(item, _)| Cell::Text(items[item].name()));
    }
    columns.add("demand", |(item, period)| Cell::Number(items[item].demand()[period]));
    columns.add("holding_cost", |(item, period)| Cell::Number(items[item].holding_cost()[period]));
    if items.iter().any(|item| item.initial_inventory() > 0.0) {
        let opening = |(item, period): (usize, usize)| {
            if period == 0 { Cell::Number(items[item].initial_inventory()) } else { Cell::Text("") }
        };
        columns.add("initial_inventory", opening);
    }
    if items.iter().any(|item| item.space() != 1.0) {
        columns.add("space", |(item, _)| Cell::Number(items[item].space()));
    }
    if instance.uses(Term::Storage) {
        columns
            .add("storage", |(_, period)| Cell::term(Term::Storage, instance.storage(period).unwrap_or(f64::INFINITY)));
    }
    for &term in Term::item_series().iter().filter(|&&term| instance.uses(term)) {
        columns.add(term.key(), move |(item, period)| Cell::term(term, items[item].term(term, period)));
    }
    let optional: [(_, Figure); 3] = [
        ("lost_sale_cost", |item, _| item.lost_sale_cost()),
        ("demand_sd", Item::demand_sd),
        ("service_level", |item, _| item.service_level()),
    ];
    for (key, value) in optional.into_iter().filter(|(_, value)| items.iter().any(|item| value(item, 0).is_some())) {
        columns.add(key, move |(item, period)| value(&items[item], period).map_or(Cell::Text(""), Cell::Number));
    }
    if items.iter().any(|item| item.distribution().is_some()) {
        columns.add("distribution", |(item, _)| {
            Cell::Word(items[item].distribution().map(|it| it.to_string()).unwrap_or_default())
        });
    }
    if instance.end() != End::Closed {
        columns.add("end", |_| Cell::Word(instance.end().to_string()));
    }
    instance.season().into_iter().for_each(|season| columns.add("season", move |_| Cell::Number(season as f64)));
    columns
}

/// Refuses what a table of demand has no rows for.
pub(super) fn check_rows(instance: &Instance) -> Result<(), WriteError> {
    let lost = [
        ("a history", instance.items().iter().any(|item| item.history().is_some())),
        ("receipts after the last period", instance.items().iter().any(|item| !item.later_receipts().is_empty())),
        ("firm orders", !instance.firm_orders().orders().is_empty()),
    ];
    lost.into_iter().find(|&(_, is_there)| is_there).map_or(Ok(()), |(what, _)| {
        Err(WriteError::Unsupported(format!("a table of demand cannot hold {what}; write JSON instead")))
    })
}

/// The first name or label that a cell would not give back as it is.
pub(super) fn altered_name(instance: &Instance) -> Option<&str> {
    let suppliers = instance.suppliers().iter().map(|supplier| supplier.name());
    let labels = instance.period_labels().unwrap_or_default().iter().map(String::as_str);
    let mut names = suppliers.chain(labels).chain(instance.items().iter().map(|item| item.name()));
    names.find(|text| trimmed(text) != *text || text.contains('\0') || is_error_value(text))
}
