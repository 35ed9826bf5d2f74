//! The workbook. Names are written as strings, which a spreadsheet never takes for formulas.

use lotsize_core::Assessment;
use rust_xlsxwriter::{Format, FormatAlign, Workbook, Worksheet, XlsxError};

use crate::Report;
use crate::plan_sheet::{self, Field};
use crate::stock::Warehouse;
use crate::tables::{self, Cell, Table};
use crate::words::{count, item_name, printable};

/// The rows of a sheet, less its header.
const MOST_ROWS: usize = 1_048_575;
/// Past this, the stock sheet would take longer to write and to open than all the rest.
const MOST_STOCK_ROWS: usize = 60_000;
const COLUMN_WIDTH: u32 = 17;
const NAME_WIDTH: u32 = 36;

pub(crate) fn workbook(report: &Report) -> Result<Vec<u8>, XlsxError> {
    if report.lines.len() > MOST_ROWS {
        let cause = format!("{} do not fit a sheet; write CSV instead", count(report.lines.len(), "order line"));
        return Err(XlsxError::CustomError(cause));
    }
    let mut workbook = Workbook::new();
    write_plan(workbook.add_worksheet().set_name("Plan")?, report)?;

    let mut remarks = report.remarks();
    let has_stock_sheet = report.instance.periods() * report.instance.items().len() <= MOST_STOCK_ROWS;
    if !has_stock_sheet {
        remarks.push("The stock of each period is too long for this workbook. The JSON output holds it.".into());
    }
    write_summary(workbook.add_worksheet().set_name("Summary")?, report, &remarks)?;

    if let Some(assessment) = report.solution.assessment().filter(|_| has_stock_sheet) {
        write_stock(workbook.add_worksheet().set_name("Stock")?, report, assessment)?;
        if let Some(warehouse) = Warehouse::of(report.instance, assessment) {
            write_warehouse(workbook.add_worksheet().set_name("Warehouse")?, report, &warehouse)?;
        }
    }
    workbook.save_to_buffer()
}

fn write_plan(sheet: &mut Worksheet, report: &Report) -> Result<(), XlsxError> {
    let columns = plan_sheet::columns(report.instance);
    let headers: Vec<&str> = columns.iter().map(|&(header, _)| header).collect();
    let rows = report.lines.iter().map(|line| columns.iter().map(|(_, field)| field(report.instance, line)));
    write_list(sheet, &headers, rows)
}

fn write_stock(sheet: &mut Worksheet, report: &Report, assessment: &Assessment) -> Result<(), XlsxError> {
    let (instance, periods) = (report.instance, report.instance.periods());
    let mut arrivals = vec![vec![0.0; periods]; instance.items().len()];
    report.lines.iter().for_each(|line| arrivals[line.item][line.arrival] += line.quantity);

    let row = |(item, period): (usize, usize)| {
        let figures = [instance.items()[item].demand(), &arrivals[item], assessment.closing_stock(item)]
            .map(|units| units[period]);
        let place = [Field::Period(period), plan_sheet::label(instance, period)];
        item_name(instance, item).map(Field::Text).into_iter().chain(place).chain(figures.map(Field::Number))
    };
    let cells = (0..instance.items().len()).flat_map(|item| (0..periods).map(move |period| (item, period)));
    let headers = ["item", "period", "period_label", "demand", "arrivals", "closing_stock"];
    let first_header = if instance.items().len() > 1 { 0 } else { 1 };
    write_list(sheet, &headers[first_header..], cells.map(row))
}

fn write_warehouse(sheet: &mut Worksheet, report: &Report, warehouse: &Warehouse) -> Result<(), XlsxError> {
    let row = |period: usize| {
        let (used, limit) = (warehouse.used[period], warehouse.limit[period].map_or(Field::Empty, Field::Number));
        [Field::Period(period), plan_sheet::label(report.instance, period), Field::Number(used), limit]
    };
    write_list(sheet, &["period", "period_label", "space_used", "storage"], (0..report.instance.periods()).map(row))
}

/// Fills a sheet with one list that can be sorted and filtered.
fn write_list<'a>(
    sheet: &mut Worksheet,
    headers: &[&str],
    rows: impl Iterator<Item = impl IntoIterator<Item = Field<'a>>>,
) -> Result<(), XlsxError> {
    let bold = Format::new().set_bold();
    for (column, &header) in (0..).zip(headers) {
        sheet.write_string_with_format(0, column, header, &bold)?;
        let is_name = matches!(header, "supplier" | "item");
        sheet.set_column_width(column, if is_name { NAME_WIDTH } else { COLUMN_WIDTH })?;
    }
    let mut row = 0;
    for fields in rows {
        row += 1;
        for (column, field) in (0..).zip(fields) {
            match field {
                Field::Empty => continue,
                Field::Text(text) => sheet.write_string(row, column, text)?,
                Field::Period(period) => sheet.write_number(row, column, (period + 1) as f64)?,
                Field::Number(value) => sheet.write_number(row, column, value)?,
            };
        }
    }
    sheet.set_freeze_panes(1, 0)?.autofilter(0, 0, row, headers.len() as u16 - 1)?;
    Ok(())
}

fn write_summary(sheet: &mut Worksheet, report: &Report, remarks: &[String]) -> Result<(), XlsxError> {
    sheet.set_column_width(0, NAME_WIDTH)?.set_column_range_width(1, 5, COLUMN_WIDTH)?;
    sheet.write_string_with_format(0, 0, printable(&report.headline()), &title_format())?;
    let mut row = write_sentences(sheet, 1, remarks)?;
    for table in tables::summaries(report, MOST_ROWS) {
        row = write_table(sheet, row + 1, &table)?;
    }
    Ok(())
}

fn title_format() -> Format {
    Format::new().set_bold().set_font_size(13)
}

/// Writes from row `top` down, and gives the first free row.
fn write_table(sheet: &mut Worksheet, top: u32, table: &Table) -> Result<u32, XlsxError> {
    let (money, share) = (Format::new().set_num_format("#,##0.00"), Format::new().set_num_format("0.00%"));
    sheet.write_string_with_format(top, 0, &table.title, &title_format())?;
    for (index, column) in (0..).zip(&table.columns) {
        let side = if column.holds_figures() { FormatAlign::Right } else { FormatAlign::Left };
        sheet.write_string_with_format(top + 1, index, &column.header, &Format::new().set_bold().set_align(side))?;
        for (row, cell) in (top + 2..).zip(&column.cells) {
            match cell {
                Cell::Empty => continue,
                Cell::Text(text) => sheet.write_string(row, index, printable(text))?,
                Cell::Number(value) | Cell::Price(value) => sheet.write_number(row, index, *value)?,
                Cell::Money(amount) => sheet.write_number_with_format(row, index, *amount, &money)?,
                Cell::Share(part) => sheet.write_number_with_format(row, index, *part, &share)?,
            };
        }
    }
    write_sentences(sheet, top + 2 + table.row_count() as u32, &table.notes)
}

/// Writes from row `top` down, and gives the first free row.
fn write_sentences(sheet: &mut Worksheet, top: u32, sentences: &[String]) -> Result<u32, XlsxError> {
    for (row, sentence) in (top..).zip(sentences) {
        sheet.write_string(row, 0, printable(sentence))?;
    }
    Ok(top + sentences.len() as u32)
}
