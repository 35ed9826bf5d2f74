//! The sheet `Summary`: the verdict, every warning, the costs and the comparison.

use rust_xlsxwriter::Format;

use super::cells::{WriteResult, formats};
use super::lists::has_room_for_stock;
use super::orders::listed;
use super::writer::{MOST_ROWS, SheetWriter, caution_format, note_format, title_format};
use crate::report::Report;
use crate::tables::{self, line, suppliers};
use crate::warnings::{CAUTIONS_TITLE, REMARKS_TITLE};

const LEAST_COLUMNS: usize = 6;

pub(super) fn write(writer: &mut SheetWriter, report: &Report) -> WriteResult {
    let summaries = report.purchases.as_ref().map(|purchases| {
        let mut tables = vec![suppliers::overview(&report.captions, purchases, MOST_ROWS)];
        tables.extend(tables::summaries(report, purchases, MOST_ROWS));
        tables
    });
    let has_choice = report.purchases.is_some() && report.instance.suppliers().len() > 1;
    let next_best = has_choice.then(|| line::NEXT_BEST_METHOD.to_owned());
    (0..LEAST_COLUMNS).try_for_each(|column| writer.widen(column, 12))?;
    summaries.iter().flatten().try_for_each(|table| writer.fit(table))?;
    writer.sheet.set_screen_gridlines(false).set_print_fit_to_pages(1, 0);

    writer.line(&report.headline(), &title_format())?;
    write_stamps(writer, report)?;
    writer.sentences(&report.quality(), &Format::new())?;
    writer.titled(CAUTIONS_TITLE, &report.warnings.cautions, &caution_format())?;
    writer.titled(REMARKS_TITLE, &report.warnings.remarks, &Format::new())?;
    writer.titled(
        "About this plan",
        &[report.method(), next_best.into_iter().collect(), omissions(report)].concat(),
        &note_format(),
    )?;
    let formats = formats(&Format::new());
    for table in summaries.iter().flatten() {
        writer.row += 1;
        writer.line(&table.title, &title_format())?;
        writer.headings_of(table)?;
        writer.rows(table, 0..table.row_count(), &formats)?;
        writer.sentences(&table.notes, &note_format())?;
    }
    Ok(())
}

/// A hidden row, by which `check` tells whether `Plan` or `Orders` was edited.
fn write_stamps(writer: &mut SheetWriter, report: &Report) -> WriteResult {
    let Some(plan) = report.solution.plan() else { return Ok(()) };
    writer.sheet.set_row_hidden(writer.row)?.write_string(
        writer.row,
        0,
        lotsize_io::plan_stamp(report.instance, plan),
    )?;
    if let Some(period) = last_period_listed(report) {
        writer.sheet.write_string(writer.row, 1, format!("orders-through-period-{}", period + 1))?;
    }
    writer.row += 1;
    Ok(())
}

/// Where `Orders` stops, unless it holds the whole plan.
fn last_period_listed(report: &Report) -> Option<usize> {
    Some(listed(report)).filter(|lines| lines.len() < report.lines().len())?.last().map(|line| line.period)
}

fn omissions(report: &Report) -> Vec<String> {
    let later = last_period_listed(report).map(|period| {
        format!("The sheet Orders ends with those placed {}. Plan holds them all.", report.captions.when(period))
    });
    let stock = "The sheet Stock would be too long, and is left out, as is Warehouse. The JSON output holds the stock of each period.";
    later.into_iter().chain((!has_room_for_stock(report.instance)).then(|| stock.into())).collect()
}
