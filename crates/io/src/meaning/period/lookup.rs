//! Matches the periods of quotes and plans to those of the demand.

use std::collections::HashMap;

use chrono::Datelike;

use super::column::read_points;
use crate::ReadError;
use crate::diagnostic::DiagnosticKind::Assumed;
use crate::error::quoted;
use crate::mapping::Role;
use crate::names::Names;
use crate::table::{Column, Table};
use crate::words::calendar::{Point, Scale, date_at};
use crate::words::dates::{Calendar, When};
use crate::words::field::Field;
use crate::words::period::Spelling;

/// What a bare number means in a column of periods.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Numbers {
    CountFromOne,
    /// Labels, if the labels are numbers; otherwise counted from 1.
    PreferLabels,
    /// Whichever fits the whole column. If both do and they differ, that is an error.
    Either,
}

pub(crate) struct PeriodIndex {
    periods: usize,
    labels: Names,
    /// `None` for a point that several labels share, such as the hours of one day.
    points: HashMap<Point, Option<usize>>,
    /// The first and last point of each scale.
    ends: HashMap<Scale, (i64, i64)>,
    /// If set, any day stands for the period that it is in.
    pub dates: Option<Calendar>,
}

impl PeriodIndex {
    pub fn new(periods: usize, labels: Option<&[String]>) -> Self {
        let labels = labels.unwrap_or_default();
        let mut points = HashMap::new();
        for (period, label) in labels.iter().enumerate() {
            if let Spelling::Point(point) = Spelling::of(label, None) {
                points.entry(point).and_modify(|shared| *shared = None).or_insert(Some(period));
            }
        }
        let mut ends = HashMap::from_iter(labels.is_empty().then_some((Scale::Number, (1, periods as i64))));
        for point in points.keys().filter(|point| !matches!(point.scale, Scale::MonthOfYear | Scale::DayOfYear)) {
            let (first, last) = ends.entry(point.scale).or_insert((point.at, point.at));
            (*first, *last) = (point.at.min(*first), point.at.max(*last));
        }
        Self { periods, labels: Names::of(labels.iter().map(String::as_str)), points, ends, dates: None }
    }

    pub fn find_label(&self, label: &str) -> Option<usize> {
        self.labels.find(label)
    }

    /// Each record's period, or `None` where its cell is empty or names no period.
    pub fn read(&self, table: &Table, column: &Column, numbers: Numbers) -> Result<Vec<Option<usize>>, ReadError> {
        let texts = table.records.iter().map(|&record| table.text(record, column)).collect::<Result<Vec<_>, _>>()?;
        let is_complete = |found: &[Option<usize>]| {
            found.iter().zip(&texts).all(|(period, text)| period.is_some() || text.is_empty())
        };
        let mut by_label: Vec<_> = texts.iter().map(|text| self.labels.find(text)).collect();
        let is_number = |text: &&str| {
            text.starts_with(|c: char| c.is_ascii_digit())
                && matches!(Spelling::of(text, None), Spelling::Point(Point { scale: Scale::Number, .. }))
        };
        let has_numbers = texts.iter().any(is_number);
        if is_complete(&by_label) && (!has_numbers || numbers == Numbers::PreferLabels) {
            return Ok(by_label);
        }
        let points = read_points(table, column, |point| self.find_point(point).is_some())?;
        for (period, point) in by_label.iter_mut().zip(&points) {
            *period = period.or_else(|| self.find_point((*point)?));
        }
        let counted = |(label, point): (&Option<usize>, &Option<Point>)| match *point {
            Some(Point { scale: Scale::Number, at }) => {
                usize::try_from(at - 1).ok().filter(|&period| period < self.periods)
            }
            _ => *label,
        };
        let by_count: Vec<_> = by_label.iter().zip(&points).map(counted).collect();
        if numbers == Numbers::CountFromOne || self.labels.all().is_empty() {
            return Ok(by_count);
        }
        // Week 3 is a week of the calendar, which need not be the third of the plan.
        if !has_numbers || column.time_unit().is_some() {
            return Ok(by_label);
        }
        if !self.points.keys().any(|point| point.scale == Scale::Number) {
            if numbers == Numbers::PreferLabels && by_count != by_label {
                table
                    .report(Assumed, format!("counted the periods from 1, which is {}", quoted(&self.labels.all()[0])));
            }
            return Ok(by_count);
        }
        if numbers == Numbers::PreferLabels {
            return Ok(by_label);
        }
        let Some(differing) = (0..texts.len()).find(|&index| by_count[index] != by_label[index]) else {
            return Ok(by_label);
        };
        match (is_complete(&by_label), is_complete(&by_count)) {
            (true, true) => {
                let cause =
                    "may be a period's label or its number from 1; head the column period_label or period_number";
                Err(table.cell_error(table.records[differing], column, format!("{} {cause}", quoted(texts[differing]))))
            }
            (false, true) => {
                table.report(Assumed, "counted the periods from 1, as they are not all labels of the instance");
                Ok(by_count)
            }
            (_, false) => Ok(by_label),
        }
    }

    /// A spreadsheet turns 2027-03 into 1 March 2027, so each stands for the other.
    pub(super) fn find_point(&self, point: Point) -> Option<usize> {
        let twin = match point.scale {
            Scale::Day => Some(date_at(point.at)).filter(|date| date.day() == 1).map(Point::month_of),
            Scale::Month => crate::words::period::date(Some((point.at / 12) as u32), (point.at % 12 + 1) as u32, 1),
            _ => None,
        };
        let containing =
            || match self.dates.as_ref()?.locate(date_at(Some(point).filter(|point| point.scale == Scale::Day)?.at)) {
                When::In(period) => Some(period),
                When::Before | When::After(_) => None,
            };
        self.points.get(&point).or_else(|| self.points.get(&twin?)).map_or_else(containing, |period| *period)
    }

    /// Whether a period that was not found lies before the first or after the last.
    pub fn outside(&self, table: &Table, column: &Column) -> Result<Vec<bool>, ReadError> {
        let points = read_points(table, column, |point| self.find_point(point).is_some())?;
        Ok(points.into_iter().map(|point| point.and_then(|point| self.beyond(point)).is_some()).collect())
    }

    /// The side on which a point lies beyond the periods, if it does.
    pub(super) fn beyond(&self, point: Point) -> Option<When> {
        let &(first, last) = self.ends.get(&point.scale)?;
        let after = || When::After(self.periods - 1 + (point.at - last) as usize);
        (point.at < first).then_some(When::Before).or((point.at > last).then(after))
    }

    /// How many periods after the first a point lies, where the labels count on beyond the periods too.
    pub fn distance(&self, point: Point) -> Option<i64> {
        let outside = || match self.beyond(point)? {
            When::After(period) => Some(period as i64),
            _ => Some(point.at - self.ends[&point.scale].0),
        };
        self.find_point(point).map(|period| period as i64).or_else(outside)
    }

    /// The error for a cell that names no period.
    pub fn unknown(&self, table: &Table, record: usize, column: &Column) -> ReadError {
        let range = match self.labels.all() {
            [first, .., last] => format!("{} to {}", quoted(first), quoted(last)),
            _ => format!("1 to {}", self.periods),
        };
        match table.name(record, column) {
            Ok(text) => {
                let is_start = table.role == Role::Quotes && column.field() == Field::Period;
                let is_dated = |point: &Point| point.first_day().is_some();
                let has_year = match Spelling::of(text, None) {
                    Spelling::Point(point) => is_dated(&point),
                    other => matches!(other, Spelling::Figures(_, _, Some(_))),
                };
                let fix = match () {
                    () if is_start => "; if a quote holds from its date on, give --column valid_from=HEADING",
                    () if has_year && !self.points.keys().any(is_dated) => {
                        "; to place it, date the periods with their year"
                    }
                    () => "",
                };
                table.cell_error(record, column, format!("{} is not one of the periods, {range}{fix}", quoted(text)))
            }
            Err(missing) => missing,
        }
    }
}
