//! The periods of the demand.

use super::axis::{Axis, Sorted};
use super::bucket;
use super::column::read_points;
use crate::diagnostic::DiagnosticKind::{Assumed, Recognised};
use crate::draft::Window;
use crate::error::{ReadError, quoted};
use crate::names::Names;
use crate::options::PeriodDates;
use crate::table::{Column, Table};
use crate::words::calendar::{Length, Point, Scale};
use crate::words::dates::Calendar;
use crate::words::field::Field;

use crate::words::vocabulary::ENDING;

/// The periods that are planned.
pub(crate) struct Timeline {
    pub periods: usize,
    /// `None` for periods that are just 1, 2, 3…
    pub labels: Option<Vec<String>>,
    pub length: Option<Length>,
    pub dates: Option<Calendar>,
    pub period_dates: Option<PeriodDates>,
    /// The periods of the table of demand, and where the plan lies among them.
    pub stated: Sorted,
    pub window: Window,
    /// Whether the table has no demand for the plan's periods.
    pub is_all_history: bool,
}

impl Timeline {
    /// All the periods that the table states.
    pub fn read(table: &Table) -> Result<Self, ReadError> {
        // Every line of a cross table has the same periods.
        let mut stated = if table.is_crossed() { Sorted::read(&table.first_line()) } else { Sorted::read(table) }?;
        if table.is_crossed() {
            stated.period_of = stated.period_of.repeat(table.records.len() / stated.period_of.len());
        }
        let (periods, labels, length) = (stated.periods, stated.labels.clone(), stated.length);
        let given = table.options.bucket.map(bucket::length);
        if let Some((own, given)) = length.zip(given).filter(|(own, given)| own != given) {
            return Err(table
                .error(format!("a period is {own}, and with no year in its dates --bucket cannot make it {given}")));
        }
        let says_ending = |column: &&Column| {
            let texts = [&column.mapping.unit, table.text(table.records[0], column).unwrap_or_default()];
            texts.into_iter().flat_map(|text| text.split([' ', '_', '-'])).any(|word| ENDING.has(word))
        };
        let ending = table.period_column().filter(says_ending).filter(|_| !table.common.is_bucketed.get());
        let ending = ending.filter(|_| table.options.period_dates.is_none());
        // The labels of buckets are their first days.
        let given_kind = table.options.period_dates.filter(|_| !table.common.is_bucketed.get());
        let period_dates = given_kind.or(ending.map(|_| PeriodDates::End));
        let dates = labels.as_ref().and_then(|labels| Calendar::of(labels, period_dates, length.or(given)));
        if let Some(column) = ending.filter(|_| dates.is_some() && table.common.has_open_orders.get()) {
            table.report_of(Recognised, column, "took each date for the last day of its period");
        }
        Ok(Self {
            periods,
            length: length.or(given).or(dates.as_ref().and_then(|dates| dates.length)),
            labels,
            dates,
            period_dates,
            stated,
            window: Window::whole(periods),
            is_all_history: false,
        })
    }
}

impl Sorted {
    fn read(table: &Table) -> Result<Self, ReadError> {
        let Some(column) = table.period_column() else { return Self::by_position(table) };
        if column.field() == Field::PeriodLabel {
            return Self::by_name(table, column);
        }
        let points = read_points(table, column, |_| true)?;
        let Some(scale) = common_scale(table, column, &points)? else {
            table
                .report(Recognised, "the periods are not dates or numbers, so they are taken in the order of the file");
            return Self::by_name(table, column)?.relabelled(table);
        };
        let points: Vec<Point> = points.into_iter().flatten().collect();
        if let Some(bucket) = table.options.bucket.filter(|_| points[0].first_day().is_some()) {
            table.common.is_bucketed.set(true);
            return bucket::fill(table, column, bucket, &points);
        }
        Axis::new(table, column, scale, points.into_iter().map(|point| point.at).collect())?.sorted()?.relabelled(table)
    }

    fn by_position(table: &Table) -> Result<Self, ReadError> {
        let periods = table.records.len();
        let last = table.records[periods - 1];
        if periods > 2 && table.is_sum(last, Field::Demand) && table.is_sum(last, Field::OrderCost) {
            let cause = "this looks like a total of the cells before it; remove it, or add a period column";
            return Err(table.cell_error(last, table.required(Field::Demand)?, cause));
        }
        let rows = table.row_number(last).zip(table.row_number(table.records[0]));
        if table.mapping.history && rows.is_some_and(|(last, first)| (last - first) as usize >= periods) {
            table.report(Assumed, "took no empty row for a period; for one whose demand is unknown, write n/a");
        }
        table.report(Recognised, "there is no period column, so the periods are taken in the order of the file");
        Ok(Self { periods, labels: None, period_of: (0..periods).collect(), length: None, last_day: None })
    }

    fn by_name(table: &Table, column: &Column) -> Result<Self, ReadError> {
        let mut names = Names::default();
        let period_of = table.records.iter().map(|&record| Ok(names.find_or_add(table.name(record, column)?)));
        let period_of = period_of.collect::<Result<_, ReadError>>()?;
        Ok(Self {
            periods: names.all().len(),
            labels: Some(names.all().to_vec()),
            period_of,
            length: column.time_unit().map(|unit| Length::of(1.0, unit)),
            last_day: None,
        })
    }

    fn relabelled(mut self, table: &Table) -> Result<Self, ReadError> {
        let Some(column) = table.column(Field::PeriodLabel) else { return Ok(self) };
        let numbers = || (1..=self.periods).map(|number| number.to_string()).collect();
        let mut labels = self.labels.take().unwrap_or_else(numbers);
        for (&record, &period) in table.records.iter().zip(&self.period_of).rev() {
            labels[period] = table.name(record, column)?.into();
        }
        Ok(Self { labels: Some(labels), ..self })
    }
}

/// The scale that all periods share, or `None` if all are names. A mixture is usually a typing error.
fn common_scale(table: &Table, column: &Column, points: &[Option<Point>]) -> Result<Option<Scale>, ReadError> {
    let scale = |index: usize| points[index].map(|point| point.scale);
    let Some(odd) = (0..points.len()).find(|&index| scale(index) != scale(0)) else { return Ok(scale(0)) };
    let (first, odd) = (table.records[0], table.records[odd]);
    let (first_text, odd_text) = (quoted(table.name(first, column)?), quoted(table.name(odd, column)?));
    let cause = format!(
        "{odd_text} is not the same kind of period as {first_text} in {}; correct it, or head the column period_label \
         to take its cells as names, in order",
        table.address(first, column)
    );
    Err(table.cell_error(odd, column, cause))
}
