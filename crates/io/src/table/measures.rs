//! Lines of a cross table that hold something else than its cells do: an item's receipts, or the suppliers' order costs.

use std::collections::BTreeMap;

use super::column::{Cells, Column};
use super::{Layout, Table};
use crate::diagnostic::DiagnosticKind::Unread;
use crate::error::{listed, quoted};
use crate::words::field::{Field, Owner, RECEIPTS};
use crate::words::heading::Heading;
use crate::words::terms::discount_kind;

impl<'a> Table<'a> {
    /// Takes such lines out of this table, and gives a table for each field that they hold.
    pub(super) fn split_measures(&mut self) -> Vec<Self> {
        let Some(position) = self.measure_position() else { return Vec::new() };
        let is_matrix = self.layout == Layout::Quotes;
        let (mut groups, mut strangers) = (BTreeMap::<Field, Vec<usize>>::new(), Vec::new());
        for &line in &self.lines {
            let title = self.view.text(line, position);
            match self.field_named(title).map(|heading| heading.field) {
                Some(field) if field.is_supplier_term() == is_matrix => groups.entry(field).or_default().push(line),
                _ if is_matrix => groups.entry(Field::Price).or_default().push(line),
                _ => strangers.push(quoted(title)),
            }
        }
        if !is_matrix {
            strangers.sort();
            strangers.dedup();
            if !strangers.is_empty() {
                self.report(
                    Unread,
                    format!("ignored the lines for {}; --column FIELD=NAME says what one means", listed(strangers)),
                );
            }
            self.columns.retain(|column| column.position != position || column.is_spread());
            self.used.push(position);
            if let Some(item) = self.column(Field::Item) {
                self.fill_down(item.position);
            }
        }
        let own = [Field::Price, Field::Demand, Field::NetDemand].into_iter().find(|field| groups.contains_key(field));
        self.lines = own.and_then(|field| groups.remove(&field)).unwrap_or_default();
        if let Some(column) = self.columns.iter_mut().find(|column| column.field() == Field::Demand) {
            column.heading.field = own.unwrap_or(Field::Demand);
        }
        groups.remove(&Field::NetDemand);
        groups.into_values().filter_map(|lines| self.of_measure(lines, position)).collect()
    }

    fn field_named(&self, title: &str) -> Option<Heading> {
        let mut heading = self.header.heading_of(title, self.layout).filter(|heading| heading.supplier.is_none())?;
        if heading.field == Field::Quantity {
            heading.field = Field::Demand;
        }
        let is_demand = matches!(heading.field, Field::Demand | Field::NetDemand);
        (is_demand || heading.field.owner() != Owner::Record).then_some(heading)
    }

    /// The position of the cells that say what each line holds.
    fn measure_position(&self) -> Option<usize> {
        let item = self.column(Field::Item).filter(|_| self.header.is_crossed())?.position;
        if self.layout == Layout::Quotes {
            return self.column(Field::Supplier)?.is_spread().then_some(item);
        }
        let is_free = |position| {
            self.columns.iter().all(|column| column.position != position || column.field() == Field::Description)
        };
        (0..self.header.keys[0].0).filter(|&position| is_free(position) && self.layout.holds_demand()).find(
            |&position| {
                let mut titles = self.lines.iter().take(50).map(|&line| self.view.text(line, position));
                titles.any(|title| {
                    self.field_named(title)
                        .is_some_and(|heading| matches!(heading.field, Field::Demand | Field::NetDemand))
                })
            },
        )
    }

    fn of_measure(&self, lines: Vec<usize>, position: usize) -> Option<Self> {
        let title = self.view.text(lines[0], position);
        let mut heading = self.field_named(title)?;
        if heading.field == Field::Discount {
            let is_kind = self.header.keys.iter().any(|key| discount_kind(self.view.text(lines[0], key.0)).is_some());
            heading.field = if is_kind { Field::DiscountKind } else { Field::DiscountPercent };
        }
        let layout = match heading.field {
            RECEIPTS => Layout::Orders,
            field if field.is_supplier_term() => Layout::Suppliers,
            _ => Layout::Items,
        };
        let is_key = |column: &&Column| {
            column.cells == Cells::Keys || column.field() == Field::Item && layout != Layout::Suppliers
        };
        let mut columns: Vec<Column> = self.columns.iter().filter(is_key).cloned().collect();
        let cells = Cells::Spread(self.header.keys.iter().map(|key| Some(key.0)).collect());
        columns.push(Column { cells, ..Column::new(self.header.keys[0].0, title, heading).with_unit_in_mind() });
        Some(Self { layout, columns, lines, ..self.clone() })
    }
}
