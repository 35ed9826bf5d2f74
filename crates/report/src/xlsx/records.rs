//! The sheet `Products`: each product's record, with the periods across.

use super::cells::WriteResult;
use super::writer::{SheetWriter, note_format};
use crate::captions::Captions;
use crate::model::Purchases;
use crate::table::{Cell, Table};
use crate::tables::stock::Excerpt;

const MOST_PERIODS: usize = 1_000;
/// 5,000 products for a year of weeks, or 20,000 for a quarter.
const MOST_CELLS: usize = 260_000;
/// A record has at most 9 rows, so these fit a sheet.
const MOST_RECORDS: usize = 100_000;
const FIGURE_WIDTH: usize = 7;
const ROW_NAME_WIDTH: usize = 15;

pub(super) fn write<'a>(writer: &mut SheetWriter<'a>, captions: &Captions, purchases: &'a Purchases) -> WriteResult {
    let Excerpt { items, periods, notes } = Excerpt::new(purchases, MOST_RECORDS, MOST_PERIODS, MOST_CELLS);
    let names = Table::new("")
        .column("Product", &items, |&item| Cell::any(captions.product(item)))
        .column("Description", &items, |&item| Cell::any(captions.description(item)))
        .column("Unit", &items, |&item| Cell::any(captions.unit(item)));
    let first_figure = names.columns.len() + 1;
    let labels: Vec<_> =
        ["Start".into()].into_iter().chain((0..periods).map(|period| captions.period(period))).collect();

    writer.fit(&names)?;
    writer.widen(first_figure - 1, ROW_NAME_WIDTH)?;
    for (column, label) in (first_figure..).zip(&labels) {
        writer.widen(column, FIGURE_WIDTH.max(label.chars().count() + 2))?;
    }
    notes.iter().try_for_each(|note| writer.line(note, &note_format()))?;
    let top = writer.row;
    let headings = names.columns.iter().map(|column| &*column.header).chain(["Figure"]);
    writer.headings(headings.chain(labels.iter().map(|label| &**label)).map(|heading| (heading, false)))?;

    let rows = items.iter().map(|&item| purchases.record(item).rows().len()).sum();
    writer.list_rows(rows, move |sink| {
        for (index, &item) in items.iter().enumerate() {
            for (rank, row) in purchases.record(item).rows().iter().enumerate() {
                // Every row names its product, so that the filter keeps a record whole.
                names.columns.iter().try_for_each(|names| sink.push_cell(&names.cells[index], rank == 0))?;
                sink.push_cell(&Cell::text(row.name), rank == 0)?;
                sink.push_cell(&row.opening.map_or(Cell::Empty, Cell::Number), false)?;
                (0..periods).try_for_each(|period| sink.push_cell(&row.at(period), false))?;
                sink.end_row()?;
            }
        }
        Ok(())
    })?;
    writer.filter(top, first_figure as u16)?;
    // A year of weeks would not be legible on the width of one page.
    writer
        .sheet
        .set_print_fit_to_pages(periods.div_ceil(14) as u16, 0)
        .set_repeat_columns(0, first_figure as u16 - 1)?;
    Ok(())
}
