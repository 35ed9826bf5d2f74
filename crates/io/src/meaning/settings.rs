//! What holds for the whole instance. It stands in a table of settings, or in a column whose cells agree.

use lotsize_core::End;

use crate::diagnostic::DiagnosticKind::Unread;
use crate::error::{ReadError, quoted};
use crate::mapping::Role;
use crate::series::stated;
use crate::table::{Column, Table};
use crate::words::field::Field;
use crate::words::terms::keyword;

pub(super) struct Settings {
    pub end: Option<End>,
    pub horizon: Option<usize>,
    pub season: Option<usize>,
}

impl Settings {
    pub fn read(tables: &[Table]) -> Result<Self, ReadError> {
        let periods = |field| {
            agreed_word(tables, field, "a number of periods", |text| text.parse().ok().filter(|&count| count > 0))
        };
        Ok(Self {
            end: agreed_word(tables, Field::End, "\"open\" or \"closed\"", keyword)?,
            horizon: periods(Field::Horizon)?,
            season: periods(Field::Season)?,
        })
    }
}

/// That of the items which have none.
pub(super) fn service_level(tables: &[Table]) -> Result<Option<f64>, ReadError> {
    let level = |table: &Table| {
        let column = table.column(Field::ServiceLevel).filter(|column| table.reads_service_level(column))?;
        Some(table.value(table.records[0], column))
    };
    Ok(tables.iter().filter(|table| table.role == Role::Settings).find_map(level).transpose()?.and_then(stated))
}

fn agreed_word<T: PartialEq>(
    tables: &[Table],
    field: Field,
    expected: &str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<Option<T>, ReadError> {
    let mut agreed = None;
    for table in tables {
        table.agree_on(&mut agreed, table.records.iter().copied(), field, expected, &parse)?;
    }
    Ok(agreed)
}

impl Table<'_> {
    /// A service level bears only on demand that is uncertain.
    pub(super) fn reads_service_level(&self, column: &Column) -> bool {
        if !self.common.is_uncertain.get() {
            self.report_of(Unread, column, "the service level was not used, since there is no history or demand_sd");
        }
        self.common.is_uncertain.get()
    }

    /// Reads a word on which these records, and any value that is known already, must agree. Empty cells say nothing.
    pub(super) fn agree_on<T: PartialEq>(
        &self,
        agreed: &mut Option<T>,
        records: impl Iterator<Item = usize>,
        field: Field,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<(), ReadError> {
        let (Some(column), mut last) = (self.column(field), "") else { return Ok(()) };
        for record in records {
            let text = self.text(record, column)?;
            if text.is_empty() || text == std::mem::replace(&mut last, text) {
                continue;
            }
            let fail = |cause: &str| self.cell_error(record, column, format!("{} {cause}", quoted(text)));
            let value = parse(text).ok_or_else(|| fail(&format!("is not {expected}")))?;
            if agreed.replace(value).is_some_and(|earlier| Some(earlier) != *agreed) {
                return Err(fail(&format!("differs from an earlier cell, and there is only one {}", field.name())));
            }
        }
        Ok(())
    }
}
