//! Tells a file's format, and takes it through the stages.

use std::sync::Arc;

use lotsize_core::{Instance, Plan};

use crate::cells::{Sheet, Sift, delimited, rows, text, workbook};
use crate::context::Context;
use crate::diagnostic::DiagnosticKind::{Assumed, Requested, UnusedOption};
use crate::draft::Draft;
use crate::error::ReadError;
use crate::input::{Body, Input};
use crate::loaded::{Loaded, LoadedPlan};
use crate::mapping::{Mapping, Placed, TableMapping, to_toml};
use crate::matching::{Matcher, Purpose};
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::table::{Common, Table, open_all};
use crate::tree::Tree;
use crate::view::{InputFile, View};
use crate::words::dates::Calendar;
use crate::words::heading::Heading;
use crate::{guess, json, meaning};

/// Reads an instance from JSON, from one table, or from a workbook whose sheets hold the demand, the quotes and more.
pub fn read_instance(input: &Input, options: &ReadOptions) -> Result<Loaded, ReadError> {
    with_notes(options, |notes| {
        let (file, is_history) = (input.name(), options.history.as_ref() == Some(input));
        match open(input, |_| (), options, notes)? {
            Content::Json(_) if is_history => Err(ReadError::new(file, "this is JSON, but --history takes tables")),
            Content::Json(tree) => read_json(file, &tree, options, notes),
            Content::Sheets(sheets) => {
                read_tables(vec![InputFile { is_history, ..InputFile::whole(file, sheets) }], options, notes)
            }
        }
    })
}

/// Reads an instance from a table of demand and a table of quotes. Both may be in the same workbook.
pub fn read_tidy(demand: &Input, quotes: &Input, options: &ReadOptions) -> Result<Loaded, ReadError> {
    with_notes(options, |notes| {
        let is_history = options.history.as_ref() == Some(demand);
        let flags = if is_history { "--history and --quotes take" } else { "--demand and --quotes take" };
        let source = |input| open_tables(input, flags, options, notes);
        let sources = match source(demand)? {
            both if demand == quotes && both.sheets.len() > 1 => vec![InputFile { is_tidy: true, is_history, ..both }],
            first => vec![
                InputFile { may_hold_quotes: false, is_tidy: true, is_history, ..first },
                InputFile { may_hold_demand: false, ..source(quotes)? },
            ],
        };
        read_tables(sources, options, notes)
    })
}

/// Reads a plan for an instance, from a result in JSON, a table of orders, or a workbook from `solve`, edited or not.
///
/// Every order must name a period, supplier and item of the instance. Whether the plan is feasible is for
/// [`lotsize_core::check`] to say.
pub fn read_plan(input: &Input, instance: &Instance, options: &ReadOptions) -> Result<LoadedPlan, ReadError> {
    load_plan(input, instance, Purpose::Check, options)
}

/// Reads the lines of a plan that are firm: those that a column or key `firm` marks, or else all.
///
/// Periods are matched as by [`read_previous_plan`]. A firm line that names an unknown item or supplier is an error.
pub fn read_firm_orders(input: &Input, instance: &Instance, options: &ReadOptions) -> Result<LoadedPlan, ReadError> {
    load_plan(input, instance, Purpose::Firm, options)
}

/// Reads a plan that was made for an earlier instance, in any form that [`read_plan`] takes.
///
/// Periods are matched by their dates or labels, and else by their numbers. Lines that lie outside the instance's
/// periods, or for which it has no quote, are left out and counted in the notes.
pub fn read_previous_plan(input: &Input, instance: &Instance, options: &ReadOptions) -> Result<LoadedPlan, ReadError> {
    load_plan(input, instance, Purpose::Previous, options)
}

fn with_notes<T>(options: &ReadOptions, read: impl FnOnce(&Notes) -> Result<T, ReadError>) -> Result<T, ReadError> {
    read(&Notes::default()).map_err(|error| error.reworded(|message| options.spelled(message)))
}

fn load_plan(
    input: &Input,
    instance: &Instance,
    purpose: Purpose,
    options: &ReadOptions,
) -> Result<LoadedPlan, ReadError> {
    with_notes(options, |notes| {
        let calendar = instance.period_labels().and_then(|labels| Calendar::of(labels, options.period_dates, None));
        let plan = plan_in(input, &Matcher::new(instance, calendar, purpose, input.name(), notes), options)?;
        Ok(LoadedPlan { plan, context: notes.to_context(options) })
    })
}

fn plan_in(input: &Input, matcher: &Matcher, options: &ReadOptions) -> Result<Plan, ReadError> {
    let notes = matcher.notes;
    Ok(matcher.plan(match open(input, without_reports, options, notes)? {
        Content::Json(tree) => json::read_plan(&tree, matcher)?,
        Content::Sheets(sheets) => {
            let (source, common) = (InputFile::whole(input.name(), sheets), Common::new(options, notes));
            let (placed, sheets) = (guess::plans(&source, options, notes)?, source.views().collect::<Vec<View>>());
            meaning::read_plan(&open_all(&placed, &common)?, &sheets, matcher)?
        }
    }))
}

/// The lines of `--firm`, and the name of their file.
fn given_firm_orders(
    instance: &Instance,
    context: &Context,
    options: &ReadOptions,
    notes: &Notes,
) -> Result<Option<(Plan, String)>, ReadError> {
    let Some(input) = &options.firm_orders else { return Ok(None) };
    let matcher = Matcher::new(instance, context.calendar(instance), Purpose::Firm, input.name(), notes);
    let options = ReadOptions { period_dates: context.period_dates, mapping: None, ..options.clone() };
    Ok(Some((plan_in(input, &matcher, &options)?, input.name().into())))
}

/// Most of a workbook from `solve` reports on the plan, and holds no listing of it.
fn without_reports(sheets: &mut Vec<String>) {
    if ["Summary", "Orders", "Plan"].iter().all(|&written| sheets.iter().any(|name| name == written)) {
        let reports =
            ["Order now", "Products", "Stock", "Short products", "Open orders", "Changes", "Policy", "Forecast"];
        sheets.retain(|name| !reports.contains(&name.as_str()));
    }
}

fn read_json(file: &str, tree: &Tree, options: &ReadOptions, notes: &Notes) -> Result<Loaded, ReadError> {
    if let Some(table) = options.tables.first() {
        return Err(ReadError::new(file, format!("this is JSON, to which --table cannot add {}", table.name())));
    }
    let for_tables = [
        ("--lead-time-unit", options.lead_time_unit.is_some()),
        ("--rate", !options.rates.is_empty() && options.history.is_none()),
        ("--mapping", options.mapping.is_some()),
        ("--column", !options.columns.is_empty() && options.history.is_none()),
        ("--fill-down", !options.filled_down.is_empty() && options.history.is_none()),
    ];
    for (flag, _) in for_tables.into_iter().filter(|&(_, is_given)| is_given) {
        notes.add(UnusedOption, file, format!("{flag} was not used, since it is for tables and this is JSON"));
    }
    notes.is_json.set(true);
    let draft = json::read_instance(file, tree, options, notes)?;
    let dated = draft.labels.as_ref().and_then(|labels| Calendar::of(labels, None, None)?.length);
    let given = options.bucket.map(meaning::bucket_length);
    if dated.is_some() && given.is_some() && dated != given {
        return Err(ReadError::new(file, "--bucket adds up the lines of tables, and this is JSON"));
    }
    let mut draft = Draft { period_length: dated.or(given), period_dates: options.period_dates, ..draft };
    let window = draft.move_to_window(file, options, notes)?;
    if let Some(source) = open_history(options, notes)? {
        let (placed, common) = (guess::history(&source, options, notes)?, Common::new(options, notes));
        meaning::join_history(&mut draft, &open_all(&placed, &common)?)?;
    }
    draft.finish(file, options, notes, |instance, context| {
        let matcher = || {
            let purpose = if window.is_whole() { Purpose::Check } else { Purpose::Firm };
            let matcher = Matcher::new(instance, context.calendar(instance), purpose, file, notes);
            matcher.shift.set(window.first);
            matcher
        };
        let stated = json::read_firm_orders(file, tree, notes, matcher)?;
        if options.firm_orders.is_some() && stated.is_some() {
            notes.add(Requested, file, "--firm replaces the firm_orders in the file");
        }
        let stated = stated.map(|plan| (plan, format!("{file}, firm_orders")));
        Ok(given_firm_orders(instance, context, options, notes)?.or(stated))
    })
}

fn open_history<'a>(options: &'a ReadOptions, notes: &Notes) -> Result<Option<InputFile<'a>>, ReadError> {
    let source =
        options.history.as_ref().map(|input| open_tables(input, "--history takes", options, notes)).transpose()?;
    Ok(source.map(|source| InputFile { may_hold_quotes: false, is_history: true, ..source }))
}

fn read_tables<'a>(
    mut sources: Vec<InputFile<'a>>,
    options: &'a ReadOptions,
    notes: &Notes,
) -> Result<Loaded, ReadError> {
    if let Some((currency, rate)) = options.rates.iter().find(|(_, rate)| !(rate.is_finite() && *rate > 0.0)) {
        return Err(ReadError::new("--rate", format!("{rate} for {currency} is not a number above zero")));
    }
    if !sources[0].is_history {
        sources.extend(open_history(options, notes)?);
    }
    for table in &options.tables {
        sources.push(InputFile { is_extra: true, ..open_tables(table, "--table takes", options, notes)? });
    }
    let file = sources[0].file;
    let (draft, tables, doubts) = draft_of(&sources, options, notes).map_err(|fault| notes.refusal(Some(fault)))?;
    // The cells take as much memory as the instance that is built next.
    drop(sources);
    let mut loaded =
        draft.finish(file, options, notes, |instance, context| given_firm_orders(instance, context, options, notes))?;
    loaded.context.exports = tables.iter().filter_map(|table| table.export.clone()).collect();
    loaded.context.mapping = Some(to_toml(&tables, doubts.iter()));
    Ok(loaded)
}

/// Also gives the mapping by which the tables were read, and the cautions of guessing it.
fn draft_of(
    files: &[InputFile],
    options: &ReadOptions,
    notes: &Notes,
) -> Result<(Draft, Vec<TableMapping>, Vec<String>), ReadError> {
    let placed = match options.mapping.as_ref().map(Mapping::read).transpose()? {
        Some(mapping) => mapping.check_options(options).and_then(|()| mapping.locate(files, notes))?,
        None => guess::tables(files, options, notes)?,
    };
    let (doubts, common) = (notes.cautions(), Common::new(options, notes));
    let tables = open_all(&placed, &common)?;
    let draft = meaning::read_instance(&tables).inspect_err(|_| tables.iter().for_each(Table::note_lacking_rates))?;
    common.money.note_unused_rates(files[0].file);
    let completed = |placed: &Placed| {
        let table = tables.iter().find(|table| std::ptr::eq(table.mapping, &placed.mapping));
        table.into_iter().fold(placed.mapping.clone(), |mapping, table| table.completed(mapping))
    };
    Ok((draft, placed.iter().map(completed).collect(), doubts))
}

enum Content {
    Json(Arc<Tree>),
    Sheets(Vec<Sheet>),
}

fn open_tables<'a>(
    input: &'a Input,
    flags_take: &str,
    options: &ReadOptions,
    notes: &Notes,
) -> Result<InputFile<'a>, ReadError> {
    match open(input, |_| (), options, notes)? {
        Content::Sheets(sheets) => Ok(InputFile::whole(input.name(), sheets)),
        Content::Json(_) => Err(ReadError::new(input.name(), format!("this is JSON, but {flags_take} tables"))),
    }
}

fn open(input: &Input, sift: Sift, options: &ReadOptions, notes: &Notes) -> Result<Content, ReadError> {
    input.cautions.iter().for_each(|caution| notes.add(Assumed, input.name(), caution));
    let bytes = match input.body()? {
        Body::Bytes(bytes) => bytes,
        Body::Document(tree) => return Ok(Content::Json(Arc::clone(tree))),
        Body::Rows(tree) => return rows::read(input.name(), tree).map(Content::Sheets),
    };
    if workbook::is_workbook(bytes) {
        return workbook::read(input.name(), bytes, sift).map(Content::Sheets);
    }
    let text = text::decode(input.name(), bytes, options, notes)?;
    if json::is_json(&text) {
        return Tree::parse(input.name(), &text).map(|tree| Content::Json(tree.into()));
    }
    let is_heading = |cell: &str| Heading::parse(cell.trim()).is_some();
    Ok(Content::Sheets(vec![delimited::read(input.name(), &text, options.delimiter, is_heading)?]))
}
