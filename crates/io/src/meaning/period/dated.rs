//! Places the dates of other tables among the periods of the demand.

use super::column::{is_unset, read_points};
use super::lookup::{Numbers, PeriodIndex};
use super::timeline::Timeline;
use crate::diagnostic::DiagnosticKind::Unread;
use crate::error::{ReadError, quoted};
use crate::table::{Column, Table};
use crate::words::calendar::{Point, Scale};
use crate::words::dates::When;
use crate::words::vocabulary::NO_DATE;

/// `None` for an empty cell. An error is of this record alone.
type Located = Result<Option<When>, ReadError>;

impl Timeline {
    /// When each record falls. A day stands for the period that it is in.
    pub fn locate(&self, table: &Table, column: &Column) -> Result<Vec<Located>, ReadError> {
        let index = PeriodIndex::new(self.periods, self.labels.as_deref());
        let by_date = |point: Point| Some(self.dates.as_ref()?.locate(point.first_day()?));
        let points = read_points(table, column, |point| {
            matches!(by_date(point), Some(When::In(_))) || index.find_point(point).is_some()
        })?;
        let needs_labels = points.iter().any(|point| point.and_then(by_date).is_none());
        let named = if needs_labels { index.read(table, column, Numbers::PreferLabels)? } else { Vec::new() };
        let locate = |(position, (&record, point)): (usize, (&usize, Option<Point>))| {
            let when = point
                .and_then(by_date)
                .or_else(|| Some(When::In((*named.get(position)?)?)))
                .or_else(|| index.beyond(point?));
            match when {
                // A sound date that has no place is a fault of the periods.
                None if point.is_some_and(|point| point.first_day().is_some()) => {
                    Err(index.unknown(table, record, column))
                }
                None if !table.text(record, column)?.is_empty() => Ok(Err(index.unknown(table, record, column))),
                when => Ok(Ok(when)),
            }
        };
        table.records.iter().zip(points).enumerate().map(locate).collect()
    }

    /// For each record with a first or last day, how many periods start before it or by it, and its place in time.
    pub fn bounds(
        &self,
        table: &Table,
        column: &Column,
        is_last_day: bool,
    ) -> Result<Vec<Option<(usize, i64)>>, ReadError> {
        let points = read_points(table, column, |_| true)?;
        let has_dates = points.iter().flatten().any(|point| point.first_day().is_some());
        let Some(dates) = self.dates.as_ref().filter(|_| has_dates) else {
            if has_dates {
                table.report_of(
                    Unread,
                    column,
                    "ignored these dates, since the periods have none with a year; date the periods to use them",
                );
                return Ok(vec![None; points.len()]);
            }
            let bound = |when| match when {
                When::Before => (0, -1),
                When::In(period) => (period + usize::from(is_last_day), period as i64),
                When::After(_) => (self.periods, self.periods as i64),
            };
            return self.locate(table, column)?.into_iter().map(|when| Ok(when?.map(bound))).collect();
        };
        let bound = |(&record, point): (&usize, Option<Point>)| {
            let text = table.text(record, column)?;
            // The last day of a week or month is the day before the next one starts.
            let next = |point: Point| Point { at: point.at + i64::from(is_last_day), ..point }.first_day();
            match point.filter(|point| point.scale != Scale::Number).and_then(next) {
                Some(day) => Ok(Some((
                    // The first period's orders are placed today, which may be after its start.
                    dates.starts.partition_point(|&start| Some(start).max(table.options.as_of) < Some(day)),
                    Point::day(day).at - i64::from(is_last_day),
                ))),
                None if !text.contains(char::is_alphanumeric) || NO_DATE.has(text) || is_unset(column, text) => {
                    Ok(None)
                }
                None => Err(table.cell_error(record, column, format!("{} is not a date with a year", quoted(text)))),
            }
        };
        table.records.iter().zip(points).map(bound).collect()
    }
}
