//! The workbook. Names are written as strings, which a spreadsheet never takes for formulas.

mod lists;
mod order_now;
mod orders;
mod records;
mod summary;
mod writer;

use std::io;

use rust_xlsxwriter::{Workbook, Worksheet, XlsxError};

use self::writer::{MOST_ROWS, SheetWriter, WriteResult};
use crate::model::Warehouse;
use crate::parallel::{LARGE_PLAN, in_parallel};
use crate::report::Report;
use crate::table::Table;
use crate::tables::stock;
use crate::words::count;

impl Report<'_> {
    /// A workbook. Its first sheet, `Plan`, is the [CSV](Self::csv), and it opens on what to order now. Fails if the
    /// orders do not fit a sheet.
    pub fn xlsx(&self) -> io::Result<Vec<u8>> {
        if self.lines().len() > MOST_ROWS {
            let lines = count(self.lines().len(), "order line");
            return Err(io::Error::other(format!("{lines} do not fit a sheet; write CSV instead")));
        }
        workbook(self).map_err(io::Error::other)
    }
}

/// A workbook with one sheet, which is named for the table.
pub(crate) fn of_one_table(table: &Table) -> io::Result<Vec<u8>> {
    let mut workbook = Workbook::new();
    let written = workbook.add_worksheet().set_name(&table.title).and_then(|sheet| SheetWriter::new(sheet).list(table));
    written.and_then(|()| workbook.save_to_buffer()).map_err(io::Error::other)
}

/// A sheet's name, and what fills it.
type Sheet<'a> = (&'static str, Box<dyn Fn(&mut SheetWriter) -> WriteResult + Sync + 'a>);

fn sheets<'a>(report: &'a Report) -> Vec<Sheet<'a>> {
    let captions = &report.captions;
    let mut sheets: Vec<Sheet> = vec![("Plan", Box::new(|writer| lists::plan(writer, report)))];
    if let Some(purchases) = &report.purchases {
        sheets.push(("Order now", Box::new(|writer| order_now::write(writer, report, purchases))));
        sheets.push(("Orders", Box::new(|writer| orders::write(writer, report))));
        sheets.push(("Products", Box::new(|writer| records::write(writer, captions, purchases))));
    }
    if let Some(shortages) = stock::shortages(captions, report.solution.shortages(), MOST_ROWS - 2) {
        sheets.push(("Shortages", Box::new(move |writer| writer.list(&shortages))));
    }
    sheets.push(("Summary", Box::new(|writer| summary::write(writer, report))));
    if let Some(purchases) = report.purchases.as_ref().filter(|_| lists::has_room_for_stock(report.instance)) {
        sheets.push(("Stock", Box::new(|writer| lists::stock(writer, captions, purchases))));
        if let Some(warehouse) = Warehouse::of(report.instance, purchases.assessment) {
            sheets.push(("Warehouse", Box::new(move |writer| lists::warehouse(writer, captions, &warehouse))));
        }
    }
    sheets
}

fn workbook(report: &Report) -> Result<Vec<u8>, XlsxError> {
    let (mut workbook, cells) = (Workbook::new(), report.instance.items().len() * report.instance.periods());
    if cells.max(report.lines().len()) > LARGE_PLAN {
        workbook.set_zip_compression_level(1);
    }
    let fill = |(name, write): &Sheet| {
        let mut sheet = Worksheet::new();
        write(&mut SheetWriter::new(sheet.set_name(*name)?)).map(|()| sheet)
    };
    for sheet in in_parallel(&sheets(report), fill) {
        workbook.push_worksheet(sheet?);
    }
    workbook.worksheet_from_index(1)?.set_active(true);
    workbook.save_to_buffer()
}
