//! The lists of suppliers, which tell when a code and a name are one supplier.

use crate::diagnostic::DiagnosticKind::{Recognised, Status};
use crate::error::{ReadError, quoted};
use crate::mapping::Role;
use crate::meaning::join;
use crate::names::Names;
use crate::table::{Column, Table};
use crate::words::field::Field;

#[derive(Default)]
pub(super) struct Roster {
    /// Both names of each entry. One that several entries share finds none.
    names: Names,
    /// The supplier of each entry that has been met in a quote.
    met: Vec<Option<usize>>,
    /// The names of those whose status says that they take no orders.
    barred: Names,
}

impl Roster {
    pub fn of(tables: &[&Table]) -> Self {
        let mut roster = Self::default();
        for table in
            tables.iter().filter(|table| table.role == Role::Suppliers && table.column(Field::SupplierAlias).is_some())
        {
            for &record in &table.records {
                for field in [Field::Supplier, Field::SupplierAlias] {
                    roster.names.add_alias(table.text_of(record, field).unwrap_or_default(), roster.met.len());
                }
                roster.met.push(None);
            }
        }
        for table in tables.iter().filter(|table| table.role == Role::Suppliers) {
            let names = table
                .left_out
                .iter()
                .flat_map(|&record| [Field::Supplier, Field::SupplierAlias].map(|field| (record, field)));
            for (record, field) in names {
                let name = table.text_of(record, field).unwrap_or_default();
                if let Some(column) = table.column(field).filter(|_| !name.is_empty()) {
                    table.report_each(
                        Status,
                        record,
                        column,
                        "because of their status, no order goes to",
                        quoted(name),
                    );
                    roster.barred.find_or_add(name);
                }
            }
        }
        roster
    }

    pub fn is_barred(&self, name: &str) -> bool {
        !self.barred.all().is_empty() && self.barred.find_loosely(name).is_some()
    }

    /// The supplier in a cell, which is added if it is new under both of its names.
    pub fn find_or_add(
        &mut self,
        table: &Table,
        suppliers: &mut Names,
        record: usize,
        column: &Column,
    ) -> Result<usize, ReadError> {
        let name = table.name(record, column)?;
        let entry = if self.met.is_empty() { None } else { self.names.find_loosely(name) };
        let Some(met) = entry.map(|(entry, _)| &mut self.met[entry]) else {
            return join::find_or_add(table, suppliers, record, column);
        };
        if let Some(supplier) = met.filter(|_| suppliers.find(name).is_none()) {
            table.report_at(Recognised, record, column, join::BY_CODE);
            return Ok(supplier);
        }
        Ok(*met.insert(join::find_or_add(table, suppliers, record, column)?))
    }
}
