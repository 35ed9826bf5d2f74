use crate::error::ReadError;
use crate::table::{Column, Table};

/// A value that several records may state, as long as they agree, and the first record that does.
#[derive(Clone, Copy, Default)]
pub(super) struct Agreed {
    first: Option<(f64, usize)>,
}

impl Agreed {
    /// An empty cell states nothing. `rule` tells the user why the values must agree.
    pub fn state(
        &mut self,
        table: &Table,
        record: usize,
        column: &Column,
        value: f64,
        rule: &str,
    ) -> Result<(), ReadError> {
        if value.is_nan() {
            return Ok(());
        }
        let (first_value, first) = *self.first.get_or_insert((value, record));
        if first_value == value {
            return Ok(());
        }
        let (text, other) = (table.text(record, column)?, table.text(first, column)?);
        let cause = format!("{text} differs from {other} in {}; {rule}", table.address(first, column));
        Err(table.cell_error(record, column, cause))
    }

    /// The one value in a column's records.
    pub fn among(
        table: &Table,
        records: impl Iterator<Item = usize>,
        column: &Column,
        rule: &str,
    ) -> Result<Self, ReadError> {
        let mut agreed = Self::default();
        for record in records {
            agreed.state(table, record, column, table.value(record, column)?, rule)?;
        }
        Ok(agreed)
    }

    pub fn value(self) -> Option<f64> {
        self.first.map(|(value, _)| value)
    }

    pub fn record(self) -> Option<usize> {
        self.first.map(|(_, record)| record)
    }
}
