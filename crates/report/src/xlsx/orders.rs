//! The sheet `Orders`: every line, for a buyer to filter and to change. `lotsize check` reads it back by its headings.

use super::cells::WriteResult;
use super::writer::SheetWriter;
use crate::model::{OrderLine, PurchaseOrder, Purchases};
use crate::report::Report;
use crate::table::{Cell, Column, Table};
use crate::tables::line::{COVERS, NEXT_BEST, SET_OFF_BY, covers, order_number, row_notes, trigger};

/// Past this, the sheet stops at the end of a period, and only `Plan` holds the later ones.
const MOST_LINES: usize = 50_000;

/// The lines that the sheet holds.
pub(super) fn listed<'a>(report: &'a Report) -> &'a [OrderLine] {
    let lines = report.lines();
    let last = lines.get(MOST_LINES).map_or(usize::MAX, |line| line.period);
    &lines[..lines.partition_point(|line| line.period <= last)]
}

pub(super) fn write(writer: &mut SheetWriter, report: &Report, purchases: &Purchases) -> WriteResult {
    let (captions, lines) = (&report.captions, listed(report));
    if lines.is_empty() {
        return writer.line("Nothing needs to be ordered.", &Default::default());
    }
    let (placed, due) =
        if captions.date(0).is_some() { ("Order date", "Due date") } else { ("Order period", "Due period") };
    let when = |period: usize| match (captions.date(period), captions.label(period)) {
        (Some(date), _) => Cell::Date(date),
        (None, Some(label)) => Cell::text(label),
        // A number among labels could be taken for one.
        (None, None) if captions.label(0).is_some() => Cell::text("after the last period"),
        (None, None) => Cell::Number((period + 1) as f64),
    };
    let sources: Vec<_> = lines.iter().map(|line| purchases.next_best(line)).collect();
    let on_first_line = |order: PurchaseOrder| {
        std::iter::once(trigger(captions, purchases, order)).chain(std::iter::repeat_n(None, order.lines.len() - 1))
    };
    let triggers: Vec<_> = PurchaseOrder::all(lines).flat_map(on_first_line).collect();
    let mut table = Table::new("")
        .column("Order", lines, |line| order_number(captions, line))
        .column(placed, lines, |line| when(line.period))
        .column("Supplier", lines, |line| Cell::text(captions.supplier(line.supplier)))
        .column("Product", lines, |line| Cell::any(captions.product(line.item)))
        .column("Description", lines, |line| Cell::any(captions.description(line.item)))
        .column("Packaging", lines, |line| Cell::any(captions.packaging(line)))
        .column("Quantity", lines, |line| Cell::Number(line.quantity))
        .column("Unit", lines, |line| Cell::any(captions.unit(line.item)));
    // It is there to be filled in, and so even if it is empty.
    table.columns.push(Column::new("Firm", lines.iter().map(|line| Cell::any(line.is_firm.then_some("x"))).collect()));
    let table = table
        .column("Packs", lines, |line| line.packs().map_or(Cell::Empty, Cell::Number))
        .column("Pack size", lines, |line| line.pack.map_or(Cell::Empty, Cell::Number))
        .column(due, lines, |line| when(line.arrival))
        .column("Price", lines, |line| Cell::Price(line.unit_price))
        .column("Amount", lines, |line| Cell::Money(line.goods))
        .column("Line cost", lines, |line| Cell::unless_zero(line.line_cost, Cell::Money))
        .column("Order cost", lines, |line| Cell::unless_zero(line.order_cost, Cell::Money))
        .column("Currency", lines, |_| Cell::any(captions.currency()))
        .column(COVERS, lines, |line| covers(captions, line))
        .column("Note", lines, |line| Cell::any(row_notes(captions, purchases, line)))
        .column(NEXT_BEST, &sources, |source| Cell::any(source.map(|source| captions.next_best(source))))
        .column("Next best costs more", &sources, |source| source.map_or(Cell::Empty, |it| Cell::Money(it.extra_cost)))
        .column(SET_OFF_BY, &triggers, |trigger| Cell::any(trigger.clone()));
    writer.list(table)
}
