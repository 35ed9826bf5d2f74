//! Tells a file's format, and takes it through the stages.

use std::sync::Arc;

use lotsize_core::{Instance, Order, Plan};

use crate::cells::{Sheet, Sift, delimited, rows, text, workbook};
use crate::diagnostic::DiagnosticKind::{Recognised, UnusedOption};
use crate::draft::Draft;
use crate::error::ReadError;
use crate::input::{Body, Input};
use crate::loaded::{Loaded, LoadedPlan};
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::table::{Common, Page, Source, Table, find_plans, find_tables};
use crate::tree::Tree;
use crate::words::dates::Dates;
use crate::words::heading::Heading;
use crate::{json, meaning};

/// Reads an instance from JSON, from one table, or from a workbook whose sheets hold the demand, the quotes and more.
pub fn read_instance(input: &Input, options: &ReadOptions) -> Result<Loaded, ReadError> {
    with_notes(options, |notes| {
        let file = input.name();
        let draft = match open(input, |_| (), options, notes)? {
            Content::Json(tree) => read_json(file, &tree, options, notes)?,
            Content::Sheets(sheets) => read_tables(vec![Source::whole(file, sheets)], options, notes)?,
        };
        draft.finish(file, options, notes)
    })
}

/// Reads an instance from a table of demand and a table of quotes. Both may be in the same workbook.
pub fn read_tidy(demand: &Input, quotes: &Input, options: &ReadOptions) -> Result<Loaded, ReadError> {
    with_notes(options, |notes| {
        let source = |input| open_tables(input, "--demand and --quotes take", options, notes);
        let sources = match source(demand)? {
            both if demand == quotes && both.sheets.len() > 1 => vec![Source { is_tidy: true, ..both }],
            first => vec![
                Source { may_hold_quotes: false, is_tidy: true, ..first },
                Source { may_hold_demand: false, ..source(quotes)? },
            ],
        };
        read_tables(sources, options, notes)?.finish(demand.name(), options, notes)
    })
}

/// Reads a plan for an instance, from a result in JSON, a table of orders, or a workbook from `solve`, edited or not.
///
/// Every order must name a period, supplier and item of the instance. Whether the plan is feasible is for
/// [`lotsize_core::check`] to say.
pub fn read_plan(input: &Input, instance: &Instance, options: &ReadOptions) -> Result<LoadedPlan, ReadError> {
    with_notes(options, |notes| plan_in(input, instance, options, notes))
}

fn with_notes<T>(options: &ReadOptions, read: impl FnOnce(&Notes) -> Result<T, ReadError>) -> Result<T, ReadError> {
    read(&Notes::default()).map_err(|error| error.reworded(|message| options.spelled(message)))
}

fn plan_in(input: &Input, instance: &Instance, options: &ReadOptions, notes: &Notes) -> Result<LoadedPlan, ReadError> {
    let file = input.name();
    let plan = Plan::new(match open(input, without_reports, options, notes)? {
        Content::Json(tree) => json::read_plan(file, &tree, instance, notes)?,
        Content::Sheets(sheets) => {
            let (source, common) = (Source::whole(file, sheets), Common::new(options, notes));
            let pages: Vec<Page> = source.sheets.iter().map(|sheet| Page { file, sheet, options }).collect();
            meaning::read_plan(&find_plans(&source, &common)?, &pages, instance)?
        }
    });
    let line = |order: &Order| (order.period(), order.supplier(), order.item());
    if let Some(pair) = plan.orders().windows(2).find(|pair| line(&pair[0]) == line(&pair[1])) {
        let period = instance.describe_period(pair[0].period());
        let note = format!("orders for the same period, supplier and item are added up, first in {period}");
        notes.add(Recognised, file, note);
    }
    Ok(LoadedPlan { plan, context: notes.to_context(options) })
}

/// Most of a workbook from `solve` reports on the plan, and holds no listing of it.
fn without_reports(sheets: &mut Vec<String>) {
    if ["Summary", "Orders", "Plan"].iter().all(|&written| sheets.iter().any(|name| name == written)) {
        sheets.retain(|name| !["Order now", "Products", "Stock"].contains(&name.as_str()));
    }
}

fn read_json(file: &str, tree: &Tree, options: &ReadOptions, notes: &Notes) -> Result<Draft, ReadError> {
    if let Some(table) = options.tables.first() {
        return Err(ReadError::new(file, format!("this is JSON, to which --table cannot add {}", table.name())));
    }
    let for_tables = [
        ("--lead-time-unit", options.lead_time_unit.is_some()),
        ("--rate", !options.rates.is_empty()),
        ("--mapping", options.mapping.is_some()),
        ("--column", !options.columns.is_empty()),
        ("--fill-down", !options.filled_down.is_empty()),
    ];
    for (flag, _) in for_tables.into_iter().filter(|&(_, is_given)| is_given) {
        notes.add(UnusedOption, file, format!("{flag} was not used, since it is for tables and this is JSON"));
    }
    let draft = json::read_instance(file, tree, notes)?;
    let dated = draft.labels.as_ref().and_then(|labels| Dates::of(labels, false, None)?.length);
    let given = options.bucket.map(meaning::bucket_length);
    if dated.is_some() && given.is_some() && dated != given {
        return Err(ReadError::new(file, "--bucket adds up the lines of tables, and this is JSON"));
    }
    Ok(Draft { period_length: dated.or(given), ..draft })
}

fn read_tables<'a>(mut sources: Vec<Source<'a>>, options: &'a ReadOptions, notes: &Notes) -> Result<Draft, ReadError> {
    if let Some((currency, rate)) = options.rates.iter().find(|(_, rate)| !(rate.is_finite() && *rate > 0.0)) {
        return Err(ReadError::new("--rate", format!("{rate} for {currency} is not a number above zero")));
    }
    for table in &options.tables {
        sources.push(Source { is_extra: true, ..open_tables(table, "--table takes", options, notes)? });
    }
    let common = Common::new(options, notes);
    let draft = find_tables(&sources, &common).and_then(|tables| {
        meaning::read_instance(&tables).inspect_err(|_| tables.others.iter().for_each(Table::note_lacking_rates))
    });
    common.money.note_unused_rates(sources[0].file);
    draft.map_err(|fault| notes.refusal(Some(fault)))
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
) -> Result<Source<'a>, ReadError> {
    match open(input, |_| (), options, notes)? {
        Content::Sheets(sheets) => Ok(Source::whole(input.name(), sheets)),
        Content::Json(_) => Err(ReadError::new(input.name(), format!("this is JSON, but {flags_take} tables"))),
    }
}

fn open(input: &Input, sift: Sift, options: &ReadOptions, notes: &Notes) -> Result<Content, ReadError> {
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
