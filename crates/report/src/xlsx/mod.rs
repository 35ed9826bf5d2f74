//! The workbook. Names are written as strings, which a spreadsheet never takes for formulas.

mod cells;
mod lists;
mod long_list;
mod order_now;
mod orders;
mod records;
mod summary;
mod writer;

use std::io;

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook, XlsxError};

use self::cells::WriteResult;
use self::writer::{MOST_ROWS, SheetWriter};
use crate::model::Warehouse;
use crate::parallel::in_parallel;
use crate::report::Report;
use crate::table::Table;
use crate::tables::decisions;
use crate::words::count;

/// Leaves room for the notes below a list.
const MOST_LISTED: usize = MOST_ROWS - 10;
const MOST_POLICY_PERIODS: usize = 100_000;

impl Report<'_> {
    /// A workbook. Its first sheet, `Plan`, is the [CSV](Self::csv), and it opens on what to order now. Fails if the
    /// orders do not fit a sheet.
    pub fn xlsx(&self) -> io::Result<Vec<u8>> {
        if self.lines().len() > MOST_ROWS {
            let lines = count(self.lines().len(), "order line");
            return Err(io::Error::other(format!("{lines} do not fit a sheet; write CSV instead")));
        }
        workbook(sheets(self)).map_err(io::Error::other)
    }
}

/// A workbook with one sheet, which holds the `table`.
pub(crate) fn of_one_table(name: &'static str, table: Table) -> io::Result<Vec<u8>> {
    workbook(vec![(name, Box::new(|writer| writer.list(table)))]).map_err(io::Error::other)
}

/// A sheet's name, and what fills it.
type Sheet<'a> = (&'static str, Box<dyn FnOnce(&mut SheetWriter<'a>) -> WriteResult + Send + 'a>);

fn sheets<'a>(report: &'a Report) -> Vec<Sheet<'a>> {
    let captions = &report.captions;
    let mut to_decide = decisions::all(report, MOST_LISTED);
    to_decide.extend(report.policy_table(MOST_POLICY_PERIODS).map(|table| ("Policy", table)));
    let pointer = |(name, table): &(&str, Table)| match table.row_count() {
        0 => format!("{}.", table.title),
        _ => format!("{}. See the sheet {name}.", table.title),
    };
    let pointers: Vec<String> = to_decide.iter().map(pointer).collect();
    let mut sheets: Vec<Sheet> = vec![("Plan", Box::new(move |writer| lists::plan(writer, report)))];
    if let Some(purchases) = &report.purchases {
        sheets.push(("Order now", Box::new(move |writer| order_now::write(writer, report, purchases, &pointers))));
        sheets.push(("Orders", Box::new(move |writer| orders::write(writer, report, purchases))));
        if !purchases.is_expected {
            sheets.push(("Products", Box::new(move |writer| records::write(writer, captions, purchases))));
        }
    }
    let shortages = decisions::shortages(captions, &report.shortfall, MOST_LISTED).map(|table| ("Shortages", table));
    for (name, table) in to_decide.into_iter().chain(shortages).filter(|(_, table)| table.row_count() > 0) {
        sheets.push((name, Box::new(move |writer| writer.list(table))));
    }
    sheets.push(("Summary", Box::new(move |writer| summary::write(writer, report))));
    if let Some(purchases) =
        report.purchases.as_ref().filter(|it| !it.is_expected && lists::has_room_for_stock(report.instance))
    {
        sheets.push(("Stock", Box::new(move |writer| lists::stock(writer, captions, purchases))));
        if let Some(warehouse) = Warehouse::of(report.instance, purchases.assessment) {
            sheets.push(("Warehouse", Box::new(move |writer| lists::warehouse(writer, captions, warehouse))));
        }
    }
    sheets
}

/// It opens on the second sheet, if there is one.
fn workbook<'a>(sheets: Vec<Sheet<'a>>) -> Result<Vec<u8>, XlsxError> {
    let fill = |(name, write): Sheet<'a>| {
        let mut writer = SheetWriter::new();
        writer.sheet.set_name(name)?;
        write(&mut writer).map(|()| writer)
    };
    let (mut workbook, mut long_lists) = (Workbook::new(), Vec::new());
    // The clock's time would make the same plan another file on each run.
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    for (index, writer) in in_parallel(sheets, fill).into_iter().enumerate() {
        let SheetWriter { mut sheet, long_list, .. } = writer?;
        sheet.set_active(index == 1);
        workbook.push_worksheet(sheet);
        long_lists.extend(long_list.map(|list| (index, list)));
    }
    if !long_lists.is_empty() {
        workbook.set_zip_compression_level(1);
    }
    let saved = workbook.save_to_buffer()?;
    drop(workbook);
    long_list::complete(saved, &long_lists)
}
