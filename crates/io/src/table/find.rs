//! Opens the tables of some files.

use super::role::side_header;
use super::survey::{Source, Survey};
use super::{Common, Layout, Table};
use crate::diagnostic::DiagnosticKind::UnusedOption;
use crate::error::{ReadError, quoted};
use crate::names::fold;
use crate::words::field::Field;

pub(crate) struct Tables<'a> {
    /// The table that holds the demand.
    pub demand: Table<'a>,
    /// Quotes, items, suppliers and open orders.
    pub others: Vec<Table<'a>>,
}

pub(crate) fn find_tables<'a>(sources: &'a [Source<'a>], common: &'a Common<'a>) -> Result<Tables<'a>, ReadError> {
    let mut survey = Survey::new(sources, common)?;
    let mut headers = survey.main_headers()?;
    let items = headers[0].items();
    for (source, page) in std::mem::take(&mut survey.unread) {
        match side_header(page, source.is_extra, &items) {
            Some(header) => headers.push(header),
            None => survey.unread.push((source, page)),
        }
    }
    survey.note_unread(&headers)?;
    let mut tables = Vec::new();
    for header in headers {
        tables.extend(Table::open(header, common)?);
    }
    check_named_columns(&tables, common);
    common.has_open_orders.set(tables.iter().any(|table| table.layout == Layout::Orders));
    common.has_holding_rates.set(tables.iter().any(|table| table.column(Field::HoldingRate).is_some()));
    let demand = tables.remove(0);
    survey.note_lacking_values(|field| {
        demand
            .columns
            .iter()
            .chain(tables.iter().flat_map(|table| &table.columns))
            .any(|column| column.field() == field)
    });
    Ok(Tables { demand, others: tables })
}

/// Every sheet that holds a plan, or just those that `--sheet` names.
pub(crate) fn find_plans<'a>(source: &'a Source<'a>, common: &'a Common<'a>) -> Result<Vec<Table<'a>>, ReadError> {
    let survey = Survey::new(std::slice::from_ref(source), common)?;
    let mut headers = survey.complete(Layout::Plan, None, |_| true);
    if headers.iter().any(|header| header.page.is_named()) {
        headers.retain(|header| header.page.is_named());
    }
    if headers.is_empty() {
        survey.note_missing(Layout::Plan, None, |_| true);
        return Err(common.notes.refusal(None));
    }
    headers.into_iter().map(|header| Ok(Table::open(header, common)?.remove(0))).collect()
}

/// A heading or field in an option that matches nothing is most likely mistyped.
fn check_named_columns(tables: &[Table], common: &Common) {
    let file = tables[0].page().file;
    let has_text = |table: &Table, heading: &str| {
        let (view, line) = (table.view, table.header.line);
        let mut measures =
            table.used.iter().flat_map(|&position| (line..view.lines()).map(move |line| (line, position)));
        let is_it = |(line, position)| fold(view.text(line, position)) == fold(heading);
        (0..view.positions(line)).map(|position| (line, position)).any(is_it) || measures.any(is_it)
    };
    for (field, heading) in &common.options.columns {
        if !tables.iter().any(|table| has_text(table, heading)) {
            common
                .notes
                .lack(heading, || format!("{file}: no table has the heading {} of --column {field}", quoted(heading)));
        }
    }
    for name in &common.options.filled_down {
        if !tables.iter().any(|table| table.columns.iter().any(|column| column.is_called(name))) {
            common.notes.add(
                UnusedOption,
                file,
                format!("--fill-down {name} was not used, since no table has such a column"),
            );
        }
    }
}
