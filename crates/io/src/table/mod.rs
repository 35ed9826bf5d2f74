//! Carries out a mapping: a sheet becomes records, whose cells are read as texts and as numbers in the plan's units.

mod column;
mod common;
mod measures;
mod money;
mod open;
mod places;
mod quantities;
mod records;
mod shares;
mod skipped;
mod status;
mod totals;
mod units;
mod unread;
mod values;

use std::cell::Cell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

pub(crate) use column::Column;
use column::{Cells, Keys};
pub(crate) use common::Common;
pub(crate) use open::open_all;
use values::Mark;

use crate::cells::{Kind, is_error_value};
use crate::error::{ReadError, quoted};
use crate::mapping::{ColumnMapping, Role, TableMapping};
use crate::options::{DateOrder, ReadOptions};
use crate::view::{LINES_SAMPLED, View};
use crate::words::field::Field;
use crate::words::heading::words;
use crate::words::vocabulary::List;

#[derive(Clone)]
pub(crate) struct Table<'a> {
    pub options: &'a ReadOptions,
    pub common: &'a Common<'a>,
    pub mapping: &'a TableMapping,
    pub role: Role,
    /// The columns that are read, in order.
    pub columns: Vec<Column>,
    /// In order. A record is its line, or in a cross table, line × keys + key.
    pub records: Vec<usize>,
    /// The first record of each line whose status does not count.
    pub left_out: BTreeSet<usize>,
    /// The lines that were set aside, each as its item and its fault.
    pub faults: Vec<(String, ReadError)>,
    /// The file, and the sheet if it has any.
    pub name: Rc<str>,
    pub view: View<'a>,
    pub is_written_plan: bool,
    heading_line: usize,
    /// The mapping of each position that has one.
    listed: HashMap<usize, &'a ColumnMapping>,
    key_cells: Keys,
    /// The lines that hold data.
    lines: Vec<usize>,
    /// For an empty cell, by line and position, the line whose cell it repeats.
    filled: HashMap<(usize, usize), usize>,
    mark: Cell<Mark>,
    /// The order that its dates were found to have.
    pub date_order: Cell<Option<DateOrder>>,
}

impl<'a> Table<'a> {
    /// A mapping of this table, with what its cells showed of their spelling.
    pub fn completed(&self, mapping: TableMapping) -> TableMapping {
        let decimal = if let Mark::Known(decimal) = self.mark.get() { Some(decimal) } else { None };
        TableMapping { decimal, date_order: self.date_order.get().or(mapping.date_order), ..mapping }
    }

    /// How many records a line holds.
    #[inline]
    fn keys(&self) -> usize {
        self.key_cells.len().max(1)
    }

    /// Whether a record is the first of its line, and so speaks for the columns that are not spread.
    pub fn starts_line(&self, record: usize) -> bool {
        record.is_multiple_of(self.keys())
    }

    /// A cross table's first line, which has every key.
    pub fn first_line(&self) -> Self {
        Self { records: self.records[..self.keys()].to_vec(), ..self.clone() }
    }

    pub fn is_crossed(&self) -> bool {
        !self.key_cells.is_empty()
    }

    /// The column for a field that is no price break and names no supplier.
    pub fn column(&self, field: Field) -> Option<&Column> {
        let is_plain = |column: &Column| {
            column.mapping.from.is_none() && column.mapping.number.is_none() && column.supplier().is_none()
        };
        self.columns.iter().find(|column| column.field() == field && is_plain(column))
    }

    pub fn required(&self, field: Field) -> Result<&Column, ReadError> {
        let name = field.name();
        self.column(field)
            .ok_or_else(|| self.error(format!("there is no column for {name}; give --column {name}=HEADING")))
    }

    pub fn period_column(&self) -> Option<&Column> {
        self.column(Field::Period).or_else(|| self.column(Field::PeriodLabel))
    }

    /// The line and position of a cell, if the column has one for this record.
    #[inline]
    fn locate(&self, record: usize, column: &Column) -> Option<(usize, usize)> {
        let (line, key) = if self.is_crossed() { (record / self.keys(), record % self.keys()) } else { (record, 0) };
        let position = match &column.cells {
            Cells::Own | Cells::Joined(_) => column.position,
            Cells::Keys => return Some((self.heading_line, self.key_cells[key].0)),
            Cells::Spread(positions) => positions[key]?,
        };
        let repeated = if self.filled.is_empty() { None } else { self.filled.get(&(line, position)) };
        Some((repeated.copied().unwrap_or(line), position))
    }

    /// A cell without stray spaces, even if it shows an error.
    pub fn text_as_shown(&self, record: usize, column: &Column) -> &'a str {
        self.locate(record, column).map_or("", |(line, position)| self.view.text(line, position))
    }

    /// A cell without stray spaces. A cell that a spreadsheet could not work out is an error.
    pub fn text<'t>(&'t self, record: usize, column: &'t Column) -> Result<&'t str, ReadError> {
        let Some((line, position)) = self.locate(record, column) else { return Ok("") };
        let text = match (&column.cells, self.view.text(line, position)) {
            (Cells::Keys, _) => return Ok(&self.key_cells[record % self.keys()].1),
            (Cells::Joined(cells), key) => return Ok(cells.get(plain_key(key)).map_or("", String::as_str)),
            (_, "") => column.mapping.empty.as_deref().unwrap_or_default(),
            (_, text) => text,
        };
        let cause = match self.view.kind(line, position) {
            Kind::Uncomputed => {
                "the formula has no saved result; recalculate the file in a spreadsheet and save it".into()
            }
            kind if kind == Kind::Error || is_error_value(text) => {
                format!("the cell holds the error {}", quoted(text))
            }
            _ => return Ok(text),
        };
        Err(self.cell_error(record, column, cause))
    }

    /// The cell of a column that the table may lack.
    pub fn text_of(&self, record: usize, field: Field) -> Result<&str, ReadError> {
        self.column(field).map_or(Ok(""), |column| self.text(record, column))
    }

    /// A cell that must not be empty.
    pub fn name<'t>(&'t self, record: usize, column: &'t Column) -> Result<&'t str, ReadError> {
        Some(self.text(record, column)?).filter(|text| !text.is_empty()).ok_or_else(|| self.missing(record, column))
    }

    /// Whether any cell of a record's line, read or not, holds one of these words.
    pub fn mentions(&self, record: usize, list: &List) -> bool {
        let line = record / self.keys();
        (0..self.view.positions(line))
            .any(|position| words(self.view.text(line, position)).iter().any(|word| list.has(word)))
    }

    pub fn has_merged_cells(&self) -> bool {
        self.view.sheet.has_merged_cells()
    }

    /// Whether any of a column's first cells says what its price is for, as `3.20/kg` does.
    pub fn has_units_in_cells(&self, column: &Column) -> bool {
        let mut units = self.records.iter().take(LINES_SAMPLED).filter_map(|&record| self.measure(record, column).ok());
        units.any(|(_, unit)| unit.basis().is_some())
    }

    /// Whether a cell only repeats another, by a merge or by the mapping.
    pub fn is_repeat(&self, record: usize, column: &Column) -> bool {
        self.locate(record, column)
            .is_some_and(|(line, position)| line != record / self.keys() || self.view.is_covered(line, position))
    }
}

/// A key without the `.0` that a data frame adds to it.
fn plain_key(key: &str) -> &str {
    key.strip_suffix(".0").unwrap_or(key)
}
