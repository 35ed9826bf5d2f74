//! The sheets for programs: `Plan`, `Stock` and `Warehouse`. Scripts rely on their columns: add to them, and change none.

use lotsize_core::{Instance, Term};

use super::writer::{SheetWriter, WriteResult};
use crate::captions::Captions;
use crate::model::{Purchases, Warehouse};
use crate::plan_sheet::{self, PlanValue};
use crate::report::Report;

/// Past this many products × periods, `Stock` would take longer to write and to open than all the rest.
const MOST_STOCK_ROWS: usize = 60_000;
const COLUMN_WIDTH: usize = 17;
const NAME_WIDTH: usize = 33;

pub(super) fn plan(writer: &mut SheetWriter, report: &Report) -> WriteResult {
    let columns = plan_sheet::columns(report);
    let headers: Vec<&str> = columns.iter().map(|&(header, _)| header).collect();
    write(writer, &headers, report.lines().iter().map(|line| columns.iter().map(|(_, field)| field(report, line))))
}

pub(super) fn has_room_for_stock(instance: &Instance) -> bool {
    instance.periods() * instance.items().len() <= MOST_STOCK_ROWS
}

pub(super) fn stock(writer: &mut SheetWriter, captions: &Captions, purchases: &Purchases) -> WriteResult {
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
    ];
    let row = |(item, period): (usize, usize)| {
        let record = &records[item];
        let place =
            [PlanValue::text(captions.item(item)), PlanValue::Period(period), PlanValue::label(captions, period)];
        let series = [record.need, &record.arrivals, record.closing_stock, &record.receipts, record.waiting];
        let figures = series.map(|units| PlanValue::Number(units.get(period).copied().unwrap_or_default()));
        place.into_iter().chain(figures).zip(columns).filter_map(|(field, (_, applies))| applies.then_some(field))
    };
    let cells = (0..records.len()).flat_map(|item| (0..instance.periods()).map(move |period| (item, period)));
    let headers: Vec<&str> = columns.iter().filter_map(|&(header, applies)| applies.then_some(header)).collect();
    write(writer, &headers, cells.map(row))
}

pub(super) fn warehouse(writer: &mut SheetWriter, captions: &Captions, warehouse: &Warehouse) -> WriteResult {
    let row = |period: usize| {
        let (used, limit) = (PlanValue::Number(warehouse.used[period]), PlanValue::number(warehouse.limit[period]));
        [PlanValue::Period(period), PlanValue::label(captions, period), used, limit]
    };
    write(writer, &["period", "period_label", "space_used", "storage"], (0..warehouse.used.len()).map(row))
}

fn write<'a>(
    writer: &mut SheetWriter,
    headers: &[&str],
    rows: impl Iterator<Item = impl IntoIterator<Item = PlanValue<'a>>>,
) -> WriteResult {
    for (column, &header) in headers.iter().enumerate() {
        let holds_words = matches!(header, "supplier" | "item" | "description" | "extra_reason");
        writer.widen(column, if holds_words { NAME_WIDTH } else { COLUMN_WIDTH })?;
    }
    writer.headings(headers.iter().map(|&header| (header, false)))?;
    for fields in rows {
        for (column, field) in (0..).zip(fields) {
            match field {
                PlanValue::Empty => continue,
                PlanValue::Text(text) => writer.sheet.write_string(writer.row, column, text)?,
                PlanValue::Period(period) => writer.sheet.write_number(writer.row, column, (period + 1) as f64)?,
                PlanValue::Number(value) => writer.sheet.write_number(writer.row, column, value)?,
            };
        }
        writer.row += 1;
    }
    writer.filter(0, 0)
}
