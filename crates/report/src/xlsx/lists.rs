//! The sheets for programs: `Plan`, `Stock` and `Warehouse`. Scripts rely on their columns: add to them, and change none.

use lotsize_core::{Instance, Term};

use super::cells::{Stored, Style, WriteResult};
use super::writer::SheetWriter;
use crate::captions::Captions;
use crate::model::{Purchases, Warehouse};
use crate::plan_sheet::{self, PlanValue};
use crate::report::Report;

/// Past this many products × periods, `Stock` would take longer to write and to open than all the rest.
const MOST_STOCK_ROWS: usize = 60_000;
const COLUMN_WIDTH: usize = 17;
const NAME_WIDTH: usize = 33;

pub(super) fn plan<'a>(writer: &mut SheetWriter<'a>, report: &'a Report) -> WriteResult {
    let columns = plan_sheet::columns(report);
    let headers: Vec<&str> = columns.iter().map(|&(header, _)| header).collect();
    let value = move |row: usize, column: usize| columns[column].1(report, &report.lines()[row]);
    write(writer, &headers, report.lines().len(), value)
}

pub(super) fn has_room_for_stock(instance: &Instance) -> bool {
    instance.periods() * instance.items().len() <= MOST_STOCK_ROWS
}

pub(super) fn stock<'a>(writer: &mut SheetWriter<'a>, captions: &'a Captions, purchases: &'a Purchases) -> WriteResult {
    let instance = purchases.instance;
    let records: Vec<_> = (0..instance.items().len()).map(|item| purchases.record(item)).collect();
    let columns = [
        ("item", records.len() > 1),
        ("period", true),
        ("period_label", true),
        ("demand", true),
        ("arrivals", true),
        ("closing_stock", true),
        ("receipts", instance.uses(Term::Receipts)),
        ("waiting", records.iter().any(|record| !record.waiting.is_empty())),
        ("lost", instance.uses(Term::LostSaleCost)),
    ];
    let shown: Vec<usize> = (0..columns.len()).filter(|&column| columns[column].1).collect();
    let headers: Vec<&str> = shown.iter().map(|&column| columns[column].0).collect();
    write(writer, &headers, records.len() * instance.periods(), move |row, column| {
        let (item, period) = (row / instance.periods(), row % instance.periods());
        let record = &records[item];
        let series =
            [record.need, &record.arrivals, record.closing_stock, &record.receipts, record.waiting, record.lost];
        match shown[column] {
            0 => PlanValue::text(captions.item(item)),
            1 => PlanValue::Period(period),
            2 => PlanValue::label(captions, period),
            column => PlanValue::Number(series[column - 3].get(period).copied().unwrap_or_default()),
        }
    })
}

pub(super) fn warehouse<'a>(writer: &mut SheetWriter<'a>, captions: &'a Captions, warehouse: Warehouse) -> WriteResult {
    let headers = ["period", "period_label", "space_used", "storage"];
    write(writer, &headers, warehouse.used.len(), move |period, column| match column {
        0 => PlanValue::Period(period),
        1 => PlanValue::label(captions, period),
        2 => PlanValue::Number(warehouse.used[period]),
        _ => PlanValue::number(warehouse.limit[period]),
    })
}

/// `value` gives the cell of a row and a column.
fn write<'a>(
    writer: &mut SheetWriter<'a>,
    headers: &[&str],
    rows: usize,
    value: impl Fn(usize, usize) -> PlanValue<'a> + Send + Sync + 'a,
) -> WriteResult {
    for (column, &header) in headers.iter().enumerate() {
        let holds_words = matches!(header, "supplier" | "item" | "description" | "extra_reason");
        writer.widen(column, if holds_words { NAME_WIDTH } else { COLUMN_WIDTH })?;
    }
    writer.headings(headers.iter().map(|&header| (header, false)))?;
    let columns = headers.len();
    let stored = move |row, column| match value(row, column) {
        PlanValue::Empty => Stored::Empty,
        PlanValue::Text(text) => Stored::Text(text),
        PlanValue::Period(period) => Stored::Number((period + 1) as f64),
        PlanValue::Number(number) => Stored::Number(number),
    };
    writer.list_rows(rows, move |sink| {
        (0..rows).try_for_each(|row| {
            (0..columns).try_for_each(|column| sink.push(stored(row, column), Style::General as usize))?;
            sink.end_row()
        })
    })?;
    writer.filter(0, 0)
}
