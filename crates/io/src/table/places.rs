//! Errors and notes that point at a table's cells.

use std::fmt::Display;

use super::{Column, Table};
use crate::diagnostic::DiagnosticKind;
use crate::error::{ReadError, quoted};

impl Table<'_> {
    /// The number of a record's row, unless records run across.
    pub fn row_number(&self, record: usize) -> Option<u32> {
        (!self.view.is_across).then(|| self.view.sheet.row_number(record / self.keys()))
    }

    fn cell_of(&self, record: usize, column: &Column) -> (usize, usize) {
        self.locate(record, column).unwrap_or((record / self.keys(), column.position))
    }

    pub fn address(&self, record: usize, column: &Column) -> String {
        let (line, position) = self.cell_of(record, column);
        self.view.address(line, position)
    }

    pub fn place(&self, record: usize, column: &Column) -> String {
        format!("{}, cell {} ({})", self.name, self.address(record, column), quoted(column.title()))
    }

    pub fn heading_place(&self, column: &Column) -> String {
        format!("{} ({})", self.view.place(self.heading_line, column.position), quoted(column.title()))
    }

    pub fn error(&self, cause: impl Display) -> ReadError {
        ReadError::new(&self.name, cause)
    }

    pub fn cell_error(&self, record: usize, column: &Column, cause: impl Display) -> ReadError {
        ReadError::new(self.place(record, column), cause)
    }

    pub fn heading_error(&self, column: &Column, cause: impl Display) -> ReadError {
        ReadError::new(self.heading_place(column), cause)
    }

    pub fn report(&self, kind: DiagnosticKind, message: impl Display) {
        self.common.notes.add(kind, &self.name, message);
    }

    /// Reports only the first cell where something is met.
    pub fn report_at(&self, kind: DiagnosticKind, record: usize, column: &Column, message: &str) {
        self.common.notes.add_once(kind, &self.name, || self.place(record, column), message);
    }

    /// Reports the first cell where something is met, and the names of all for whom it is.
    pub fn report_each(
        &self,
        kind: DiagnosticKind,
        record: usize,
        column: &Column,
        message: &'static str,
        name: String,
    ) {
        self.common.notes.add_name(kind, || self.place(record, column), message, name);
    }

    pub fn report_of(&self, kind: DiagnosticKind, column: &Column, message: &str) {
        self.common.notes.add_once(kind, &self.name, || self.heading_place(column), message);
    }
}
