//! A table for people, which the terminal, the page and the workbook each lay out in their own way.

use std::ops::Range;

use chrono::NaiveDate;

use crate::words::{count, money, number, percent, price, printable, rough};

pub(crate) enum Cell {
    Empty,
    Text(String),
    /// Words that stand among figures, such as "Total".
    Label(String),
    Date(NaiveDate),
    Number(f64),
    /// A quantity whose last digits mean nothing.
    Rough(f64),
    Price(f64),
    Money(f64),
    Share(f64),
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    /// The text, if there is any.
    pub fn any(text: Option<impl Into<String>>) -> Self {
        text.map_or(Self::Empty, Self::text)
    }

    /// The figure, unless it is zero. A column with nothing else is left out.
    pub fn unless_zero(value: f64, cell: fn(f64) -> Self) -> Self {
        if value == 0.0 { Self::Empty } else { cell(value) }
    }

    /// What a reader sees.
    pub fn shown(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) | Self::Label(text) => printable(text).into(),
            Self::Date(date) => date.to_string(),
            Self::Number(value) => number(*value),
            Self::Rough(value) => rough(*value),
            Self::Price(value) => price(*value),
            Self::Money(amount) => money(*amount),
            Self::Share(share) => percent(*share),
        }
    }
}

pub(crate) struct Column {
    pub header: String,
    pub cells: Vec<Cell>,
    /// Figures are aligned on the right.
    pub holds_figures: bool,
}

impl Column {
    pub fn new(header: impl Into<String>, cells: Vec<Cell>) -> Self {
        let holds_figures = !cells.iter().any(|cell| matches!(cell, Cell::Text(_) | Cell::Date(_)));
        Self { header: header.into(), cells, holds_figures }
    }

    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| matches!(cell, Cell::Empty))
    }
}

/// The rows of one purchase order. The last is its total.
pub(crate) struct OrderForm {
    pub number: String,
    pub period: usize,
    pub supplier: usize,
    /// In the plan's currency.
    pub total: f64,
    /// In the supplier's currency, as it is shown.
    pub quoted_total: String,
    /// Where all of it is delivered, if that is known.
    pub warehouse: Option<String>,
    /// Why it is placed, for the buyer.
    pub trigger: Option<String>,
    pub rows: Range<usize>,
}

/// The first `most` of the `rows`, and a note if that leaves some out.
pub(crate) fn first_rows<'a, Row>(rows: &'a [Row], most: usize, noun: &str) -> (&'a [Row], Option<String>) {
    let (shown, hidden) = rows.split_at(rows.len().min(most));
    (shown, (!hidden.is_empty()).then(|| format!("Not shown: {}.", count(hidden.len(), noun))))
}

pub(crate) struct Table {
    pub title: String,
    pub columns: Vec<Column>,
    /// If there are any, they divide the rows.
    pub forms: Vec<OrderForm>,
    /// What is said below each row. Empty if nothing is.
    pub row_notes: Vec<Option<String>>,
    pub notes: Vec<String>,
}

impl Table {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), columns: Vec::new(), forms: Vec::new(), row_notes: Vec::new(), notes: Vec::new() }
    }

    /// Adds a column with a cell for each of `rows`, unless it would be empty.
    pub fn column<Row>(mut self, header: &str, rows: &[Row], cell: impl Fn(&Row) -> Cell) -> Self {
        let column = Column::new(header, rows.iter().map(cell).collect());
        self.columns.extend((!column.is_blank()).then_some(column));
        self
    }

    pub fn note(mut self, note: Option<String>) -> Self {
        self.notes.extend(note);
        self
    }

    pub fn row_count(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }

    pub fn row_note(&self, row: usize) -> Option<&str> {
        self.row_notes.get(row)?.as_deref()
    }
}
