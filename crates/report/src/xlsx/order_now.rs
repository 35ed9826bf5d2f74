//! The sheet `Order now`: a purchase order for each supplier, each of which prints on a page of its own.

use rust_xlsxwriter::{Format, FormatBorder, ProtectionOptions};

use super::cells::{WriteResult, formats};
use super::writer::{SheetWriter, caution_format, note_format, title_format};
use crate::captions::Captions;
use crate::model::Purchases;
use crate::report::Report;
use crate::table::{OrderForm, Table};
use crate::tables::line::OWN_COLUMNS;
use crate::tables::orders;
use crate::warnings::CAUTIONS_TITLE;

const MOST_LINES: usize = 100_000;
/// As many as Excel takes.
const MOST_PAGE_BREAKS: usize = 1_023;
/// Room for the sentences above the orders, where these have few columns.
const LEAST_COLUMNS: usize = 7;
const HOW_TO_EDIT: &str = "To change a date or a quantity, edit the sheet Orders and give the workbook to lotsize check. \
                           That takes the prices from your files, and works out the amounts again. To keep a line and have \
                           the rest planned around it, put an x under Firm and give the workbook to lotsize solve --firm.";

/// `to_decide` has a sentence for each list that needs a decision.
pub(super) fn write(
    writer: &mut SheetWriter,
    report: &Report,
    purchases: &Purchases,
    to_decide: &[String],
) -> WriteResult {
    let mut table = orders::now(&report.captions, purchases, MOST_LINES);
    table.columns.retain(|column| !OWN_COLUMNS.contains(&&*column.header));
    writer.fit(&table)?;
    (table.columns.len()..LEAST_COLUMNS).try_for_each(|column| writer.widen(column, 10))?;

    writer.line(&report.headline(), &title_format())?;
    writer.sentences(&report.quality(), &Format::new())?;
    writer.titled(CAUTIONS_TITLE, &report.warnings.cautions, &caution_format())?;
    writer.titled("To decide", to_decide, &Format::new())?;
    writer.row += 1;
    let (spend, idle) = orders::spend_now(&report.captions, purchases);
    writer.line(&spend, &title_format())?;
    writer.sentences(idle.as_slice(), &Format::new())?;
    writer.sentences(&table.notes, &Format::new())?;
    let advice = orders::before_sending(&report.captions).filter(|_| !table.forms.is_empty());
    writer.sentences(&advice.into_iter().chain([HOW_TO_EDIT.into()]).collect::<Vec<_>>(), &note_format())?;

    let mut tops = Vec::new();
    for form in &table.forms {
        writer.row += 1;
        tops.push(writer.row);
        write_form(writer, &report.captions, &table, form)?;
    }
    // What stands above the orders is the buyer's own, and is not printed for a supplier.
    if let [first, others @ ..] = &tops[..] {
        writer.sheet.set_print_area(*first, 0, writer.row - 1, table.columns.len() as u16 - 1)?;
        writer.sheet.set_page_breaks(&others[..others.len().min(MOST_PAGE_BREAKS)])?;
    }
    // `check` does not read this sheet, so a change here must not pass for one to the plan.
    let layout_only =
        ProtectionOptions { format_cells: true, format_columns: true, format_rows: true, ..Default::default() };
    writer.sheet.protect_with_options(&layout_only).set_screen_gridlines(false).set_print_fit_to_pages(1, 0);
    Ok(())
}

fn write_form(writer: &mut SheetWriter, captions: &Captions, table: &Table, form: &OrderForm) -> WriteResult {
    writer.line(&format!("Purchase order {}", form.number), &title_format())?;
    writer.line(&format!("To {}", captions.supplier(form.supplier)), &Format::new().set_bold())?;
    orders::addresses(captions, form).iter().try_for_each(|line| writer.line(line, &Format::new()))?;
    writer.line(&format!("Ordered {}", captions.when(form.period)), &Format::new())?;
    writer.headings_of(table)?;
    // Beside the order, and so outside what is printed.
    for (row, row_note) in
        (writer.row - 1..).zip([&form.trigger].into_iter().chain(&table.row_notes[form.rows.clone()]))
    {
        if let Some(row_note) = row_note {
            writer.sheet.write_string_with_format(
                row,
                table.columns.len() as u16,
                row_note,
                &note_format().set_indent(1),
            )?;
        }
    }
    let total = form.rows.end - 1;
    writer.rows(table, form.rows.start..total, &formats(&Format::new()))?;
    writer.rows(table, total..total + 1, &formats(&Format::new().set_bold().set_border_top(FormatBorder::Thin)))
}
