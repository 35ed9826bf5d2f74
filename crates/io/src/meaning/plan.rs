//! A table of orders.

use lotsize_core::{End, Instance, Quote};

use super::period::{Numbers, PeriodIndex, read_points};
use crate::diagnostic::DiagnosticKind::Unread;
use crate::error::{ReadError, quoted};
use crate::matching::{Line, Matcher, Purpose};
use crate::table::{Column, Table};
use crate::words::calendar::{Point, Scale};
use crate::words::dates::Calendar;
use crate::words::field::Field;
use crate::words::heading::words;
use crate::words::status::answer;
use crate::words::vocabulary::FIRM;

/// A line, and what the cells that usually follow from it say instead, if they disagree.
#[derive(Clone)]
pub(super) struct ListedOrder {
    pub record: usize,
    pub line: Line,
    /// The period in which it must be placed to arrive when it is due. It is negative where there is none.
    pub placed_by_due: Option<i64>,
    pub by_packs: Option<f64>,
}

impl ListedOrder {
    pub fn agrees_with_itself(&self) -> bool {
        self.placed_by_due.is_none() && self.by_packs.is_none()
    }
}

pub(super) fn read_lines(table: &Table, matcher: &Matcher) -> Result<Vec<ListedOrder>, ReadError> {
    let instance = matcher.instance;
    let (suppliers, quantities) = (table.required(Field::Supplier)?, table.required(Field::Quantity)?);
    if table.column(Field::Item).is_none() && instance.items().len() > 1 {
        return Err(table.error("there is no column for item, and the instance has several"));
    }
    table.check_units()?;
    let periods = match matcher.purpose {
        Purpose::Check => read_periods(table, instance)?,
        _ => match_periods(table, matcher)?,
    };
    // Since a previous plan was made, lead times, packs and prices may have changed.
    let has_same_terms = matcher.purpose != Purpose::Previous;
    let dues = table.column(Field::DueDate).filter(|_| has_same_terms);
    let arrivals = dues.map(|column| read_arrivals(table, column, matcher).unwrap_or_default()).unwrap_or_default();
    let mut lines = Vec::new();
    for (index, (&record, period)) in table.records.iter().zip(periods).enumerate() {
        let quantity = table.value(record, quantities)?;
        // A plan with a row for every period leaves both empty where nothing is ordered.
        if table.text(record, suppliers)?.is_empty() && (quantity == 0.0 || quantity.is_nan()) {
            continue;
        }
        if quantity.is_nan() && !table.options.allow_blanks {
            return Err(table.missing(record, quantities));
        }
        let names = [
            table.name(record, suppliers)?,
            table.text_of(record, Field::Item)?,
            table.text_of(record, Field::Packaging)?,
        ];
        let refuse = |field, cause| table.cell_error(record, table.column(field).unwrap_or(suppliers), cause);
        let line = matcher.line(period, names, quantity, refuse)?;
        if quantity.is_nan() {
            continue;
        }
        let quote = line.order.as_ref().ok().and_then(|order| instance.quote_of(order)).filter(|_| has_same_terms);
        quote.into_iter().for_each(|quote| doubt_price(table, record, quote, period as usize, quantity));
        let due = dues.and_then(|column| table.text(record, column).ok()).filter(|text| !text.is_empty());
        let placed_by_due = due.zip(quote).and_then(|(due, quote)| {
            let (arrival, expected) = (arrivals.get(index).copied().flatten(), period + quote.lead_time() as i64);
            // Past the last period, which has the last label, there may be only a number.
            let is_unplaced = arrival.is_none() || due.parse() == Ok(expected + matcher.shift.get() + 1);
            let placed = arrival.map_or(-1, |arrival| arrival - quote.lead_time() as i64);
            (placed != period && !(is_unplaced && expected >= instance.periods() as i64)).then_some(placed)
        });
        let packs = table.column(Field::Packs).and_then(|column| table.value(record, column).ok());
        let by_packs = packs.zip(quote.and_then(|quote| quote.multiple()));
        let by_packs =
            by_packs.filter(|(packs, size)| (packs - quantity / size).abs() > 0.01).map(|(packs, size)| packs * size);
        let marks = table.column(Field::Firm).filter(|_| matcher.purpose == Purpose::Firm);
        let mark = marks.map_or(Ok(None), |column| read_mark(table, record, column))?;
        lines.push(ListedOrder { record, line: Line { mark, ..line }, placed_by_due, by_packs });
    }
    Ok(lines)
}

fn read_mark(table: &Table, record: usize, column: &Column) -> Result<Option<bool>, ReadError> {
    match table.text(record, column)? {
        "" | "-" => Ok(None),
        text if FIRM.has(text) || ["✓", "✔", "☑", "*"].contains(&text) => Ok(Some(true)),
        text => answer(text).map(Some).ok_or_else(|| {
            table.cell_error(record, column, format!("{} is no mark; write x or yes, or leave it empty", quoted(text)))
        }),
    }
}

/// When each line is due, where that can be told. Only with an open end can that be after the last period.
fn read_arrivals(table: &Table, column: &Column, matcher: &Matcher) -> Result<Vec<Option<i64>>, ReadError> {
    let instance = matcher.instance;
    let is_counted = column.title() == "arrival_period";
    let inside = match is_counted {
        true => vec![None; table.records.len()],
        false => find_periods(table, column, instance, Numbers::PreferLabels)?,
    };
    let limit = if instance.end() == End::Open { i64::MAX } else { instance.periods() as i64 };
    let arrival = |(inside, point): (Option<usize>, Option<Point>)| {
        let outside = || match point? {
            Point { scale: Scale::Number, at } if is_counted || instance.period_labels().is_none() => {
                Some(at - 1 - matcher.shift.get())
            }
            point => Some(matcher.calendar.as_ref()?.period_of(point.first_day()?)),
        };
        inside.map(|period| period as i64).or_else(outside).filter(|period| (0..limit).contains(period))
    };
    Ok(inside.into_iter().zip(read_points(table, column, |_| true)?).map(arrival).collect())
}

/// A plan is priced by the quotes, so a price that was typed into it has no effect.
fn doubt_price(table: &Table, record: usize, quote: &Quote, period: usize, quantity: f64) {
    let (Some(column), Some(goods)) = (table.column(Field::Price), quote.goods_cost(period, quantity)) else { return };
    let listed = quote.price_breaks().iter().filter_map(|next| next.price(period));
    let mut quoted = listed.chain(quote.price(period)).chain([goods / quantity]);
    let is_quoted =
        |(price, _): (f64, _)| price.is_nan() || quoted.any(|quoted| (price - quoted).abs() <= 1e-6 * quoted);
    if quantity > 0.0 && !table.measure(record, column).is_ok_and(is_quoted) {
        let message =
            "did not use this price, or any others that differ from their quote; to change a price, change the quote";
        table.report_at(Unread, record, column, message);
    }
}

/// Each record's period. A day that is no period's label stands for the period that it is in.
fn find_periods(
    table: &Table,
    column: &Column,
    instance: &Instance,
    numbers: Numbers,
) -> Result<Vec<Option<usize>>, ReadError> {
    let mut index = PeriodIndex::new(instance.periods(), instance.period_labels());
    let exact = index.read(table, column, numbers);
    index.dates = instance.period_labels().and_then(|labels| Calendar::of(labels, table.options.period_dates, None));
    if index.dates.is_none() || exact.as_ref().is_ok_and(|periods| periods.iter().all(Option::is_some)) {
        return exact;
    }
    index.read(table, column, numbers)
}

/// The column of periods, that of the labels beside it, and what a number in the first means.
fn period_columns<'a>(table: &'a Table) -> (&'a Column, Option<&'a Column>, Numbers) {
    let column = table.period_column().expect("the layout requires it");
    let labels = table.column(Field::PeriodLabel).filter(|_| column.field() == Field::Period);
    let says_number = words(column.title()).iter().all(|word| ["period", "number", "no"].contains(&word.as_str()))
        && words(column.title()).len() > 1;
    let numbers = if labels.is_some() || says_number {
        Numbers::CountFromOne
    } else if column.field() == Field::PeriodLabel || table.is_written_plan && column.title() != "period" {
        Numbers::PreferLabels
    } else {
        Numbers::Either
    };
    (column, labels, numbers)
}

/// The periods of a plan that may have been made for other ones.
fn match_periods(table: &Table, matcher: &Matcher) -> Result<Vec<i64>, ReadError> {
    let (instance, (column, labels, numbers)) = (matcher.instance, period_columns(table));
    let read = |column| {
        let is_expected =
            |point| matcher.find("", Some(point)).is_some_and(|period| period < instance.periods() as i64);
        let points = table.records.iter().zip(read_points(table, column, is_expected)?);
        points.map(|(&record, point)| Ok((table.text(record, column)?, point))).collect::<Result<Vec<_>, ReadError>>()
    };
    let number = |point: Option<Point>| point.filter(|point| point.scale == Scale::Number).map(|point| point.at);
    let cells = read(column)?;
    if let Some(labels) = labels.filter(|_| cells.iter().all(|cell| number(cell.1) > Some(0))) {
        let stated: Vec<_> =
            cells.iter().zip(read(labels)?).map(|(cell, (label, at))| (number(cell.1), label, at)).collect();
        return matcher.align(&stated).map_err(|(index, cause)| table.cell_error(table.records[index], labels, cause));
    }
    let found: Vec<Option<i64>> = cells.iter().map(|&(text, point)| matcher.find(text, point)).collect();
    let is_inside = |period: &i64| (0..instance.periods() as i64).contains(period);
    let is_counted = match numbers {
        Numbers::CountFromOne => true,
        Numbers::Either if column.time_unit().is_none() => !found.iter().flatten().any(is_inside),
        _ => instance.period_labels().is_none(),
    };
    // A firm line that `check` can place lies where it does for `check`.
    if matcher.purpose == Purpose::Firm && numbers == Numbers::Either && matcher.shift.get() == 0 {
        let as_checked: Option<Vec<_>> = find_periods(table, column, instance, numbers)?.into_iter().collect();
        if let Some(periods) = as_checked {
            return Ok(periods.into_iter().map(|period| period as i64).collect());
        }
    }
    let index = PeriodIndex::new(instance.periods(), instance.period_labels());
    let place = |((&record, (_, point)), found): ((&usize, (&str, _)), Option<i64>)| {
        let counted = number(point).filter(|&number| is_counted && number > 0).map(|number| number - 1);
        counted.or(found).ok_or_else(|| index.unknown(table, record, column))
    };
    table.records.iter().zip(cells).zip(found).map(place).collect()
}

fn read_periods(table: &Table, instance: &Instance) -> Result<Vec<i64>, ReadError> {
    let (column, labels, numbers) = period_columns(table);
    let index = PeriodIndex::new(instance.periods(), instance.period_labels());
    let check = |(&record, period): (&usize, Option<usize>)| {
        let period = period.ok_or_else(|| index.unknown(table, record, column))?;
        // Someone who edits a plan may change one of the two and not the other.
        if let Some(labels) = labels
            && let label = table.text(record, labels)?
            && index.find_label(label).is_some_and(|labelled| labelled != period)
        {
            let cause = format!("{} is not the label of {}", quoted(label), instance.describe_period(period));
            return Err(table.cell_error(record, labels, cause));
        }
        Ok(period as i64)
    };
    table.records.iter().zip(find_periods(table, column, instance, numbers)?).map(check).collect()
}
