//! Adds dated lines up into days, weeks or months.

use lotsize_core::limits::check_shape;

use super::axis::Sorted;
use crate::diagnostic::DiagnosticKind::{Assumed, Requested};
use crate::error::{ReadError, quoted};
use crate::options::Bucket;
use crate::table::{Column, Table};
use crate::words::calendar::{Length, Point, Scale, TimeUnit};
use crate::words::field::Field;

pub(crate) fn length(bucket: Bucket) -> Length {
    Length::of(
        1.0,
        match bucket {
            Bucket::Day => TimeUnit::Day,
            Bucket::Week => TimeUnit::Week,
            Bucket::Month => TimeUnit::Month,
        },
    )
}

/// Every bucket from the first line's to the last one's.
pub(super) fn fill(table: &Table, column: &Column, bucket: Bucket, points: &[Point]) -> Result<Sorted, ReadError> {
    let (of, finest): (fn(_) -> _, _) = match bucket {
        Bucket::Day => (Point::day, &[Scale::Day][..]),
        Bucket::Week => (Point::week_of, &[Scale::Day, Scale::Week][..]),
        Bucket::Month => (Point::month_of, &[Scale::Day, Scale::Week, Scale::Month][..]),
    };
    let place = |(point, &record): (&Point, &usize)| {
        point.first_day().filter(|_| finest.contains(&point.scale)).map(of).ok_or_else(|| {
            let text = quoted(table.text(record, column).unwrap_or_default());
            table.cell_error(record, column, format!("{text} is longer than the --bucket, and cannot be split"))
        })
    };
    let buckets = points.iter().zip(&table.records).map(place).collect::<Result<Vec<Point>, _>>()?;
    let ats = buckets.iter().map(|bucket| bucket.at);
    let (first, last) = (ats.clone().min().unwrap_or(0), ats.clone().max().unwrap_or(0));
    check_shape(1, 1, (last - first + 1) as usize).map_err(|cause| table.error(cause))?;
    // A buyer knows a week by its Monday.
    let label = |at| match (Point { at, ..buckets[0] }) {
        week if week.scale == Scale::Week => week.first_day().map_or(week, Point::day).label(),
        other => other.label(),
    };
    let labels: Vec<String> = (first..=last).map(label).collect();
    let range = format!("{} to {}", labels[0], labels[labels.len() - 1]);
    table.report_of(
        Requested,
        column,
        &format!("added the lines up into periods of {}, {range}, with no demand where there is none", length(bucket)),
    );
    if let Some(cost) = table.column(Field::HoldingCost).filter(|cost| cost.unit.time.is_none()) {
        table.report_of(Assumed, cost, &format!("took this to be the cost for {}", length(bucket)));
    }
    let day_in_bucket = |(point, bucket): (&Point, &Point)| Some(point.first_day()? - bucket.first_day()?);
    let mut days = points.iter().zip(&buckets).map(day_in_bucket);
    let are_lines = points[0].scale == Scale::Day && days.next().is_some_and(|first| days.any(|day| day != first));
    Ok(Sorted {
        periods: labels.len(),
        labels: Some(labels),
        period_of: ats.map(|at| (at - first) as usize).collect(),
        length: Some(length(bucket)),
        last_day: points.iter().filter(|_| are_lines).max_by_key(|point| point.at).and_then(|point| point.first_day()),
    })
}
