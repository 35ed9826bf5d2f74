//! Guesses a mapping from headings, names of sheets and a look at the cells. No figure is read here.
//!
//! `search` finds a line of headings for a role, `survey` gives each sheet the role that fits best, `settle` decides
//! between the meanings that are left, and `conclude` writes it all down.

mod candidate;
mod choice;
mod conclude;
mod header;
mod hints;
mod lacks;
mod matrix;
mod neighbours;
mod page;
mod pivot;
mod rivals;
mod rows;
mod search;
mod settle;
mod survey;

use self::choice::side_header;
use self::header::Header;
use self::survey::Survey;
use crate::diagnostic::DiagnosticKind::UnusedOption;
use crate::error::{ReadError, quoted};
use crate::mapping::{Placed, Role, TableMapping};
use crate::names::{Names, fold};
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::view::InputFile;
use crate::words::field::Field;

/// Every sheet's mapping, with that of the demand first, and that of a history beside it last of those that are read.
pub(crate) fn tables<'a>(
    files: &'a [InputFile<'a>],
    options: &'a ReadOptions,
    notes: &'a Notes,
) -> Result<Vec<Placed<'a>>, ReadError> {
    let mut survey = Survey::new(files, options, notes)?;
    let history = survey.history_beside_demand()?;
    let mut headers = survey.main_headers()?;
    let items = if survey.unread.is_empty() && history.is_none() { Names::default() } else { headers[0].items() };
    for (source, page) in std::mem::take(&mut survey.unread) {
        let settings = || Header::find(page, Role::Settings, None).filter(Header::is_complete);
        match side_header(page, source.is_extra, &items).or_else(settings) {
            Some(header) => headers.push(header),
            None => survey.unread.push((source, page)),
        }
    }
    headers.extend(history.map(|found| match found.has(Field::Item) || items.all().len() < 2 {
        true => found,
        false => Header::find(found.page, found.role, Some(&items)).unwrap_or(found),
    }));
    survey.note_unread(&headers)?;
    let names_of_sheets = headers.iter().filter(|header| header.role == Role::Quotes).count() > 1;
    let mut placed =
        headers.into_iter().map(|header| header.conclude(names_of_sheets)).collect::<Result<Vec<_>, _>>()?;
    check_named_columns(&placed, options, notes);
    survey.note_lacking_values(|field| placed.iter().any(|table| table.mapping.has(field)));
    for view in files.iter().flat_map(InputFile::views) {
        if !placed.iter().any(|table| std::ptr::eq(table.view.sheet, view.sheet)) {
            placed.push(Placed { view, line: 0, mapping: TableMapping::ignoring(view) });
        }
    }
    Ok(placed)
}

/// The mapping of a history that stands beside an instance in JSON.
pub(crate) fn history<'a>(
    file: &'a InputFile<'a>,
    options: &'a ReadOptions,
    notes: &'a Notes,
) -> Result<Vec<Placed<'a>>, ReadError> {
    let mut survey = Survey::new(std::slice::from_ref(file), options, notes)?;
    let header = survey.history_header()?;
    survey.unread.retain(|(_, page)| !page.is_history);
    survey.note_unread(std::slice::from_ref(&header))?;
    let placed = vec![header.conclude(false)?];
    check_named_columns(&placed, options, notes);
    Ok(placed)
}

/// Every sheet that holds a plan, or just those that `--sheet` names.
pub(crate) fn plans<'a>(
    file: &'a InputFile<'a>,
    options: &'a ReadOptions,
    notes: &'a Notes,
) -> Result<Vec<Placed<'a>>, ReadError> {
    let survey = Survey::new(std::slice::from_ref(file), options, notes)?;
    let mut headers = survey.complete(Role::Plan, None, |_| true);
    if headers.iter().any(|header| header.page.is_named()) {
        headers.retain(|header| header.page.is_named());
    }
    if headers.is_empty() {
        survey.note_missing(Role::Plan, None, |_| true);
        return Err(notes.refusal(None));
    }
    headers.into_iter().map(|header| header.conclude(false)).collect()
}

/// A heading or field in an option that matches nothing is most likely mistyped.
fn check_named_columns(tables: &[Placed], options: &ReadOptions, notes: &Notes) {
    let (file, columns) = (tables[0].view.file, || tables.iter().flat_map(|table| &table.mapping.columns));
    for (field, heading) in &options.columns {
        let titles = tables
            .iter()
            .flat_map(|table| (0..table.view.positions(table.line)).map(|at| table.view.text(table.line, at)));
        let mut titles = titles.chain(columns().flat_map(|column| column.lines.keys().map(String::as_str)));
        if !titles.any(|title| fold(title) == fold(heading)) {
            notes.lack(heading, || format!("{file}: no table has the heading {} of --column {field}", quoted(heading)));
        }
    }
    for name in &options.filled_down {
        if !columns().any(|column| column.fill_down && column.field.is_called(&column.heading, name)) {
            notes.add(UnusedOption, file, format!("--fill-down {name} was not used, since no table has such a column"));
        }
    }
}
