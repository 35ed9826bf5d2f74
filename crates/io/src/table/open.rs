//! Lays a mapping over its sheet.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::column::{Cells, Column, spread_over_suppliers};
use super::values::Mark;
use super::{Common, Table, plain_key};
use crate::diagnostic::DiagnosticKind::{Assumed, LeftOut, Recognised, Skipped};
use crate::error::{ReadError, quoted};
use crate::mapping::{ColumnMapping, Placed, Role};
use crate::names::fold;
use crate::words::field::{Field, MULTIPLE};

/// The tables in order, each followed by those that are folded into it.
pub(crate) fn open_all<'a>(placed: &'a [Placed<'a>], common: &'a Common<'a>) -> Result<Vec<Table<'a>>, ReadError> {
    let mut tables = Vec::new();
    for placed in placed {
        let name = placed.view.name();
        if let Some(export) = &placed.mapping.export {
            common.notes.add(Recognised, &name, format!("read as {export}"));
        }
        placed.mapping.caution.iter().for_each(|caution| common.notes.add(Assumed, &name, caution));
        match placed.mapping.role() {
            Role::Ignored if common.options.mapping.is_some() => {
                common.notes.add(Skipped, name, "ignored, as the mapping says")
            }
            Role::Ignored => {}
            _ => tables.extend(Table::open(placed, common)?),
        }
    }
    join_supplier_items(&mut tables)?;
    common.has_open_orders.set(tables.iter().any(|table| table.role == Role::Orders));
    common.has_holding_rates.set(tables.iter().any(|table| table.column(Field::HoldingRate).is_some()));
    Ok(tables)
}

impl<'a> Table<'a> {
    fn open(placed: &'a Placed<'a>, common: &'a Common<'a>) -> Result<Vec<Self>, ReadError> {
        let (&Placed { view, line, ref mapping }, options) = (placed, common.options);
        common.notes.explain(&placed.summary());
        let found = mapping.columns.iter().zip(mapping.positions(view, line));
        let listed: HashMap<usize, &ColumnMapping> = found.filter_map(|(column, at)| Some((at?, column))).collect();
        let read = listed.iter().filter(|(_, column)| column.field != Field::Ignored);
        let mut columns: Vec<Column> = read.map(|(&at, &column)| Column::new(at, Cells::Own, column.clone())).collect();
        columns.sort_by_key(|column| column.position);
        let mut key_cells =
            if mapping.role() == Role::Quotes { spread_over_suppliers(&mut columns) } else { Vec::new() };
        if let Some(across) = &mapping.periods_across {
            let periods = view.period_headings(line, |position| listed.contains_key(&position));
            key_cells = periods.ok_or_else(|| ReadError::new(view.name(), "its headings hold no run of periods"))?;
            let (first, cells) = (key_cells[0].0, Cells::Spread(key_cells.iter().map(|key| Some(key.0)).collect()));
            columns.push(Column::new(first, Cells::Keys, ColumnMapping::new("", Field::Period, &across.period_unit)));
            columns.push(Column::new(first, cells, ColumnMapping::new("", across.field, &across.unit)));
        }
        columns.sort_by_key(|column| column.position);
        let (records, lines, left_out, faults, filled, date_order) = Default::default();
        let mark = Cell::new(options.decimal.or(mapping.decimal).map_or(Mark::NotSought, Mark::Known));
        let (role, name, heading_line) = (mapping.role(), view.name().into(), line);
        #[rustfmt::skip]
        let mut table = Self {
            options, common, mapping, role, columns, records, left_out, faults, name, view, heading_line, listed,
            key_cells, lines, filled, mark, date_order, is_written_plan: false,
        };
        table.is_written_plan = table.was_written_by_solve();
        table.note_skipped_text(
            "what comes before the headings",
            (0..line.saturating_sub(mapping.stacked.into())).collect(),
        );
        table.find_lines()?;

        table.report_hidden_cells();
        let is_empty = table.lines.is_empty();
        table.apply_statuses()?;
        table.set_aside_faulty_lines()?;
        table.report_unread_columns();
        let folded = table.split_measures()?;
        if is_empty && !matches!(role, Role::Plan | Role::Orders) || table.lines.is_empty() && role.holds_demand() {
            let data = if is_empty { "data" } else { "demand that counts" };
            return Err(table.error(format!("there is no {data} after the headings in {}", view.line_name(line))));
        }
        let mut tables: Vec<Self> = [table].into_iter().chain(folded).collect();
        for table in &mut tables {
            let keys = table.keys();
            table.records = table.lines.iter().flat_map(|line| line * keys..(line + 1) * keys).collect();
            table.link_currencies();
        }
        Ok(tables)
    }

    /// The other columns of a plan from `solve` only describe it.
    fn was_written_by_solve(&self) -> bool {
        self.role == Role::Plan
            && (self.mapping.columns.iter().any(|column| column.heading == "arrival_period")
                || self.column(Field::DueDate).is_some() && self.view.sheet.name() == Some("Orders"))
    }

    /// Tells each column of money which column names its currency: its supplier's own, or the row's.
    fn link_currencies(&mut self) {
        let currencies = self.columns.iter().enumerate().filter(|(_, column)| column.field() == Field::Currency);
        let by_supplier: HashMap<_, _> =
            currencies.map(|(index, column)| (column.supplier().map(fold), index)).collect();
        for column in self.columns.iter_mut().filter(|column| column.field().is_money() && !by_supplier.is_empty()) {
            column.currency_column = by_supplier.get(&column.supplier().map(fold)).or(by_supplier.get(&None)).copied();
        }
    }
}

/// Gives each table that names supplier items by their key the columns of their list: the item, the pack and so on.
fn join_supplier_items(tables: &mut Vec<Table>) -> Result<(), ReadError> {
    const FIELDS: [Field; 5] =
        [Field::Item, Field::Supplier, Field::UnitSize, Field::SupplierItemCode, Field::Packaging];
    let lists: Vec<Table> = tables.extract_if(.., |table| table.role == Role::SupplierItems).collect();
    let (mut cells, mut inactive) = (FIELDS.map(|_| HashMap::<String, String>::new()), HashSet::new());
    for list in &lists {
        for &record in list.records.iter().chain(&list.left_out) {
            let key = plain_key(list.name(record, list.required(Field::SupplierItemId)?)?);
            for (field, cells) in FIELDS.into_iter().zip(&mut cells) {
                let text = match list.column(field) {
                    Some(sizes) if field == Field::UnitSize => {
                        list.unit_size_in(record, sizes)?.unwrap_or(1.0).to_string()
                    }
                    Some(names) if matches!(field, Field::Item | Field::Supplier) => list.name(record, names)?.into(),
                    _ => list.text_of(record, field)?.into(),
                };
                cells.insert(key.into(), text);
            }
            inactive.extend(list.left_out.contains(&record).then_some(key));
        }
    }
    let cells = cells.map(Rc::new);
    for table in tables {
        let Some(keys) = table.column(Field::SupplierItemId).cloned() else { continue };
        if lists.is_empty() && !table.records.is_empty() {
            let fix = "add their list, such as InvenTree's supplier parts, with --table";
            return Err(table.heading_error(&keys, format!("these are keys of a supplier's items; {fix}")));
        }
        let is_quotes = table.role == Role::Quotes;
        let mut records = std::mem::take(&mut table.records);
        records.retain(|&record| {
            let key = plain_key(table.text(record, &keys).unwrap_or_default());
            if !cells[0].contains_key(key) {
                let message =
                    format!("left out this row, and any others whose key is not in {}", quoted(&lists[0].name));
                table.report_at(LeftOut, record, &keys, &message);
            }
            cells[0].contains_key(key) && !(is_quotes && inactive.contains(key))
        });
        table.records = records;
        let packs = is_quotes.then_some((MULTIPLE, &cells[2]));
        for (field, cells) in FIELDS.into_iter().zip(&cells).chain(packs) {
            let mapping = ColumnMapping::new(keys.title(), field, "");
            table.columns.extend(
                table
                    .column(field)
                    .is_none()
                    .then(|| Column::new(keys.position, Cells::Joined(cells.clone()), mapping)),
            );
        }
    }
    Ok(())
}
