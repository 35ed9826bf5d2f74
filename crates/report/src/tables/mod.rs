//! The tables that people read, built once for the terminal, the page and the workbook.

pub(crate) mod costs;
pub(crate) mod orders;
pub(crate) mod worth;

use crate::Report;
use crate::words::{count, money, number, percent, price, printable};

pub(crate) enum Cell {
    Empty,
    Text(String),
    Number(f64),
    Price(f64),
    Money(f64),
    Share(f64),
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    /// What a reader sees.
    pub fn shown(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => printable(text).into(),
            Self::Number(value) => number(*value),
            Self::Price(value) => price(*value),
            Self::Money(amount) => money(*amount),
            Self::Share(share) => percent(*share),
        }
    }
}

pub(crate) struct Column {
    pub header: String,
    pub cells: Vec<Cell>,
}

impl Column {
    /// Figures are aligned on the right.
    pub fn holds_figures(&self) -> bool {
        !self.cells.iter().any(|cell| matches!(cell, Cell::Text(_)))
    }
}

pub(crate) struct Table {
    pub title: String,
    pub columns: Vec<Column>,
    pub notes: Vec<String>,
}

impl Table {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), columns: Vec::new(), notes: Vec::new() }
    }

    /// Adds a column with a cell for each of `rows`, unless it would be empty.
    pub fn column<Row>(mut self, header: &str, rows: &[Row], cell: impl Fn(&Row) -> Cell) -> Self {
        let cells: Vec<Cell> = rows.iter().map(cell).collect();
        if cells.iter().any(|cell| !matches!(cell, Cell::Empty)) {
            self.columns.push(Column { header: header.into(), cells });
        }
        self
    }

    pub fn note(mut self, note: Option<String>) -> Self {
        self.notes.extend(note);
        self
    }

    pub fn row_count(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }
}

/// The first `most` rows, and a note if that leaves some out.
fn first_rows<Row>(rows: &[Row], most: usize) -> (&[Row], Option<String>) {
    let (shown, hidden) = rows.split_at(rows.len().min(most));
    let note = format!("Not shown: {}. The JSON output holds them all.", count(hidden.len(), "more row"));
    (shown, Some(note).filter(|_| !hidden.is_empty()))
}

/// Every table but the orders, each with at most `most_rows`. There are none without a plan.
pub(crate) fn summaries(report: &Report, most_rows: usize) -> Vec<Table> {
    let Some(assessment) = report.solution.assessment() else { return Vec::new() };
    let mut tables = vec![costs::by_kind(assessment), costs::by_supplier(report.instance, assessment, &report.lines)];
    if report.instance.items().len() > 1 {
        tables.push(costs::by_item(report, assessment, most_rows));
    }
    tables.extend(orders::warehouse(report.instance, assessment));
    if let Some(alternatives) = report.worth {
        tables.push(worth::savings(report, assessment, alternatives));
        tables.push(worth::losses(report, assessment, alternatives));
    }
    tables
}
