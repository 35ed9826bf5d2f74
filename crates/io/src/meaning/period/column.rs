//! Reads a whole column of periods, since one cell often settles how the others are read.

use std::collections::HashMap;

use crate::diagnostic::DiagnosticKind::Recognised;
use crate::error::quoted;
use crate::table::{Column, Table};
use crate::words::calendar::{Point, Scale, TimeUnit};
use crate::words::field::Field;
use crate::words::period::{self as spelling, Spelling};
use crate::{DateOrder, ReadError};

/// Each record's point, or `None` for a name or an empty cell. Where dates can be read both ways, `is_expected` may
/// rule one out.
pub(in crate::meaning) fn read_points(
    table: &Table,
    column: &Column,
    is_expected: impl Fn(Point) -> bool,
) -> Result<Vec<Option<Point>>, ReadError> {
    let unit = column.time_unit();
    let spellings = spell(table, column)?;
    let order = match table.options.date_order.or(table.mapping.date_order) {
        Some(order) => order,
        None => find_order(table, column, &spellings, is_expected)?,
    };
    if spellings.iter().any(|spelling| spelling.point(DateOrder::DayFirst) != spelling.point(DateOrder::MonthFirst)) {
        table.date_order.set(Some(order));
    }
    if let Some(index) = first_invalid(&spellings, order) {
        let record = table.records[index];
        let hint = if spellings[index] == Spelling::Impossible { "" } else { " in the --date-order of its column" };
        return Err(table.cell_error(
            record,
            column,
            format!("{} is not a date{hint}", quoted(table.text(record, column)?)),
        ));
    }
    let mut points: Vec<_> = spellings.into_iter().map(|spelling| spelling.point(order)).collect();
    match (table.column(Field::Year).filter(|_| column.field() == Field::Period), unit) {
        (Some(years), Some(unit)) => add_years(table, years, unit, &mut points)?,
        _ => unpack_numbers(table, unit, &mut points),
    }
    Ok(points)
}

fn spell(table: &Table, column: &Column) -> Result<Vec<Spelling>, ReadError> {
    // Every item repeats the same few dates, and a date is slow to read.
    let (unit, mut known) = (column.time_unit(), HashMap::new());
    let spell = |&record: &usize| {
        let text = table.text(record, column)?;
        let spell = || if is_unset(column, text) { Spelling::Name } else { Spelling::of(text, unit) };
        Ok(if text.bytes().all(|byte| byte.is_ascii_digit()) {
            spell()
        } else {
            *known.entry(text).or_insert_with(spell)
        })
    };
    table.records.iter().map(spell).collect()
}

/// Systems export a date of validity that was never entered as `00.00.0000`.
pub(super) fn is_unset(column: &Column, text: &str) -> bool {
    matches!(column.field(), Field::ValidFrom | Field::ValidTo)
        && text.len() >= 8
        && text.chars().all(|c| "0./-".contains(c))
}

/// The order in which alone all these are dates, if there is just one.
fn proven_order(spellings: &[Spelling]) -> Option<DateOrder> {
    let mut fitting = [DateOrder::DayFirst, DateOrder::MonthFirst]
        .into_iter()
        .filter(|&order| first_invalid(spellings, order).is_none());
    fitting.next().filter(|_| fitting.next().is_none())
}

fn first_invalid(spellings: &[Spelling], order: DateOrder) -> Option<usize> {
    spellings.iter().position(|&spelling| spelling != Spelling::Name && spelling.point(order).is_none())
}

fn find_order(
    table: &Table,
    column: &Column,
    spellings: &[Spelling],
    is_expected: impl Fn(Point) -> bool,
) -> Result<DateOrder, ReadError> {
    use DateOrder::{DayFirst, MonthFirst};
    let Some(telling) = spellings.iter().position(|spelling| spelling.point(DayFirst) != spelling.point(MonthFirst))
    else {
        return Ok(DayFirst);
    };
    // If neither order fits, the one that lasts longer points at the odd cell.
    let valid_cells = |order| first_invalid(spellings, order).unwrap_or(spellings.len());
    if valid_cells(DayFirst).min(valid_cells(MonthFirst)) < spellings.len() {
        return Ok(if valid_cells(DayFirst) >= valid_cells(MonthFirst) { DayFirst } else { MonthFirst });
    }
    let is_date =
        |other: &&Column| matches!(other.field(), Field::Period | Field::DueDate | Field::ValidFrom | Field::ValidTo);
    if let Some(order) = table.columns.iter().filter(is_date).find_map(|other| proven_order(&spell(table, other).ok()?))
    {
        return Ok(order);
    }
    let record = table.records[telling];
    let text = table.text(record, column)?;
    let fits = |order| spellings.iter().filter_map(|spelling| spelling.point(order)).all(&is_expected);
    let (order, reason) = match (fits(DayFirst), fits(MonthFirst)) {
        (true, false) => (DayFirst, "day first, which fits the periods"),
        (false, true) => (MonthFirst, "month first, which fits the periods"),
        _ => {
            let cause = "may have the day or the month first; give --date-order dmy or --date-order mdy";
            return Err(table.cell_error(record, column, format!("{} {cause}", quoted(text))));
        }
    };
    table.report(Recognised, format!("read dates such as {} with the {reason}", quoted(text)));
    Ok(order)
}

fn add_years(table: &Table, years: &Column, unit: TimeUnit, points: &mut [Option<Point>]) -> Result<(), ReadError> {
    for (&record, point) in table.records.iter().zip(points) {
        let Some(Point { scale: Scale::Number | Scale::MonthOfYear, at }) = *point else { continue };
        let year = table.name(record, years)?;
        *point = year.parse().ok().and_then(|year| spelling::part_of_year(year, at.try_into().ok()?, unit));
        if point.is_none() {
            return Err(table.cell_error(
                record,
                years,
                format!("there is no {unit} {at} in the year {}", quoted(year)),
            ));
        }
    }
    Ok(())
}

/// Reads a column of numbers such as 20270104, 202701 or a spreadsheet's 46391 as the dates that they are.
fn unpack_numbers(table: &Table, unit: Option<TimeUnit>, points: &mut [Option<Point>]) {
    // The years 2000 to 2099, and the day that spreadsheets count from.
    const SERIALS: std::ops::Range<u32> = 36_526..73_051;
    // 31 December 9999, which stands for no end.
    const LAST_SERIAL: u32 = 2_958_465;
    let serial_zero: i64 = if table.view.sheet.counts_from_1904 { 695_056 } else { 693_594 };
    let as_part = |unit| {
        move |number: u32| {
            spelling::part_of_year(number / 100, number % 100, unit).filter(|_| (190_000..220_000).contains(&number))
        }
    };
    let as_date = |number: u32| {
        spelling::date(Some(number / 10_000), number / 100 % 100, number % 100).filter(|_| number > 19_000_000)
    };
    let as_serial = |number: u32| {
        (SERIALS.contains(&number) || number == LAST_SERIAL)
            .then_some(Point { scale: Scale::Day, at: serial_zero + i64::from(number) })
    };
    let first_unit = if unit == Some(TimeUnit::Week) { TimeUnit::Week } else { TimeUnit::Month };
    let readings: [&dyn Fn(u32) -> Option<Point>; 4] =
        [&as_date, &as_part(first_unit), &as_part(TimeUnit::Week), &as_serial];
    for reading in readings {
        // A column of dates may hold a few that lost their format.
        let unpack = |point: &Point| match point.scale {
            Scale::Number => reading(u32::try_from(point.at).ok()?),
            _ => Some(*point),
        };
        if let Some(&first) = points.iter().flatten().find(|point| point.scale == Scale::Number)
            && let Some(unpacked) = unpack(&first)
            && points.iter().flatten().all(|point| unpack(point).is_some())
        {
            table.report(
                Recognised,
                format!("read the period {} as {}, and the others likewise", first.at, unpacked.label()),
            );
            points.iter_mut().for_each(|point| *point = point.as_ref().and_then(unpack));
            return;
        }
    }
}
