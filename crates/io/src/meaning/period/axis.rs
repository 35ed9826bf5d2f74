//! Sorts periods whose place in time is known, and finds the gaps between them.

use chrono::{Datelike, NaiveDate};
use lotsize_core::limits::check_shape;

use crate::diagnostic::DiagnosticKind::{Assumed, Recognised, Requested};
use crate::error::{ReadError, listed, quoted};
use crate::options::Gaps;
use crate::table::{Column, Table};
use crate::words::calendar::{A_LEAP_YEAR, Length, Point, Scale, TimeUnit, date_at};
use crate::words::period::counted_unit;
use crate::words::spacing::Step;
use crate::words::vocabulary::bare;

/// The periods in order.
pub(crate) struct Sorted {
    pub periods: usize,
    pub labels: Option<Vec<String>>,
    /// The period of each of the table's records.
    pub period_of: Vec<usize>,
    pub length: Option<Length>,
    /// The day of the last line, where lines of any day were added up.
    pub last_day: Option<NaiveDate>,
}

/// Periods that can be sorted.
pub(super) struct Axis<'a> {
    table: &'a Table<'a>,
    column: &'a Column,
    scale: Scale,
    /// Where each record lies.
    ats: Vec<i64>,
    /// The first record at each point, by time. These are indices into `ats`.
    firsts: Vec<usize>,
    /// The length of the year, where numbers start again at 1.
    cycle: Option<i64>,
    /// The `Week ` of `Week 3`.
    prefix: &'a str,
}

impl<'a> Axis<'a> {
    pub fn new(table: &'a Table<'a>, column: &'a Column, scale: Scale, ats: Vec<i64>) -> Result<Self, ReadError> {
        let first = table.text(table.records[0], column)?;
        let prefix = if first.starts_with(char::is_alphabetic) {
            first.trim_end_matches(|c: char| c.is_ascii_digit())
        } else {
            ""
        };
        let mut axis = Self { table, column, scale, ats, firsts: Vec::new(), cycle: None, prefix };
        axis.sort();
        if !axis.firsts.is_sorted() {
            axis.cross_new_year();
        }
        if !axis.firsts.is_sorted() {
            table.report(Recognised, "the periods were out of order, and have been sorted");
        }
        if scale == Scale::DayOfYear {
            axis.invent_years();
        }
        Ok(axis)
    }

    fn sort(&mut self) {
        self.firsts = (0..self.ats.len()).collect();
        self.firsts.sort_by_key(|&index| self.ats[index]);
        self.firsts.dedup_by_key(|index| self.ats[*index]);
    }

    fn stated_unit(&self) -> Option<TimeUnit> {
        counted_unit(&bare(self.prefix)).or(self.column.time_unit())
    }

    /// Weeks 51, 52, 1, 2 are in order as they stand.
    fn cross_new_year(&mut self) {
        let mut as_listed = self.firsts.clone();
        as_listed.sort_unstable();
        let as_listed: Vec<i64> = as_listed.into_iter().map(|index| self.ats[index]).collect();
        let (first, last) = (as_listed[0], as_listed[as_listed.len() - 1]);
        let (lowest, highest) = (self.ats[self.firsts[0]], self.ats[self.firsts[self.firsts.len() - 1]]);
        let cycle = match (self.scale, self.stated_unit(), highest) {
            (Scale::DayOfYear, ..) => 366,
            (Scale::MonthOfYear, ..) | (Scale::Number, Some(TimeUnit::Month), ..=12) => 12,
            (Scale::Number, Some(TimeUnit::Quarter), ..=4) => 4,
            (Scale::Number, None, 12 | 13) => highest,
            (Scale::Number, None | Some(TimeUnit::Week), ..=53) => highest.max(52),
            _ => return,
        };
        let falls_once = last < first && as_listed.windows(2).filter(|pair| pair[1] < pair[0]).count() == 1;
        // Months differ in length, so a whole year of dates may look a little longer one way round.
        let slack = if self.scale == Scale::DayOfYear { 3 } else { 0 };
        if falls_once && lowest >= 1 && last + cycle - first <= highest - lowest + slack {
            self.table
                .report(Recognised, "the periods run over the end of a year, and are kept in the order of the file");
            self.ats.iter_mut().filter(|at| **at < first).for_each(|at| *at += cycle);
            self.cycle = Some(cycle);
            self.sort();
        }
    }

    /// Turns days of the year into dates, which are in a leap year only if one is 29 February.
    fn invent_years(&mut self) {
        const LEAP_DAY: i64 = 60;
        let first_year = match self.ats.iter().find(|&&at| at % 366 == LEAP_DAY) {
            Some(&at) => A_LEAP_YEAR - i32::from(at > 366),
            None => A_LEAP_YEAR + 1,
        };
        for at in &mut self.ats {
            let date = NaiveDate::from_yo_opt(A_LEAP_YEAR, ((*at - 1) % 366 + 1) as u32);
            let date = date.and_then(|date| date.with_year(first_year + i32::from(*at > 366)));
            *at = Point::day(date.expect("29 February falls in the leap year")).at;
        }
    }

    pub fn sorted(&self) -> Result<Sorted, ReadError> {
        let (table, column) = (self.table, self.column);
        let ats: Vec<i64> = self.firsts.iter().map(|&index| self.ats[index]).collect();
        let step = matches!(self.scale, Scale::Day | Scale::DayOfYear).then(|| Step::between(&ats));
        let distance = |at: i64| step.map_or(at - ats[0], |step| step.count(ats[0], at)) as usize;
        let mut places: Vec<usize> = ats.iter().map(|&at| distance(at)).collect();
        let new_label = |place: usize| self.new_label(step, ats[0], place as i64);

        if let Some(gap) = (1..places.len()).find(|&index| places[index] > index) {
            let record = table.records[self.firsts[gap]];
            match table.options.gaps {
                Some(Gaps::Zero) => {
                    check_shape(1, 1, distance(ats[ats.len() - 1]) + 1).map_err(|cause| table.error(cause))?
                }
                Some(Gaps::Ignore) => {
                    table.report_at(Requested, record, column, "closed the gap before this period, and any others");
                    places = (0..places.len()).collect();
                }
                None => {
                    let (before, after) = (quoted(&self.label(gap - 1)?), quoted(&self.label(gap)?));
                    let or_bucket = if self.scale == Scale::Day {
                        "; to add dated lines up, give --bucket week or month"
                    } else {
                        ""
                    };
                    let cause = format!(
                        "there is a gap between {before} and {after}: {} is missing; give --gaps zero to add missing \
                         periods with no demand, or --gaps ignore to take those listed as consecutive{or_bucket}",
                        new_label(gap)
                    );
                    return Err(table.cell_error(record, column, cause));
                }
            }
        }
        let periods = places[places.len() - 1] + 1;
        let added = || (0..periods).filter(|place| places.binary_search(place).is_err());
        if self.scale == Scale::Day
            && table.options.gaps.is_some()
            && matches!(step, Some(Step::Days(1)))
            && distance(ats[ats.len() - 1]) > 2 * ats.len()
        {
            table.report(
                Assumed,
                "the dates are irregular, and a period is taken to be a day; for weeks or months, give --bucket",
            );
        }
        if periods > places.len() {
            table.report(Requested, format!("added periods with no demand: {}", listed(added().map(new_label))));
        }
        let is_plain = self.scale == Scale::Number
            && self.prefix.is_empty()
            && ats[0] == 1
            && ats[ats.len() - 1] == periods as i64;
        let label = |place: usize| {
            places.binary_search(&place).map_or_else(|_| Ok(new_label(place)), |index| self.label(index))
        };
        Ok(Sorted {
            periods,
            labels: if is_plain { None } else { Some((0..periods).map(label).collect::<Result<_, _>>()?) },
            period_of: self.ats.iter().map(|at| places[ats.partition_point(|other| other < at)]).collect(),
            length: self.length(step.filter(|_| ats.len() > 1)),
            last_day: None,
        })
    }

    fn length(&self, step: Option<Step>) -> Option<Length> {
        let unit = match self.scale {
            Scale::Number => self.stated_unit()?,
            Scale::Day | Scale::DayOfYear => return step.map(Step::length),
            Scale::Week => TimeUnit::Week,
            Scale::Month | Scale::MonthOfYear => TimeUnit::Month,
            Scale::Quarter => TimeUnit::Quarter,
        };
        Some(Length::of(1.0, unit))
    }

    /// The label of the `index`th period in the file. Whatever has a year is given in ISO form.
    fn label(&self, index: usize) -> Result<String, ReadError> {
        let first = self.firsts[index];
        Ok(match self.scale {
            Scale::Number if self.prefix.is_empty() => self.new_label(None, self.ats[first], 0),
            Scale::Number | Scale::MonthOfYear | Scale::DayOfYear => {
                self.table.text(self.table.records[first], self.column)?.into()
            }
            scale => Point { scale, at: self.ats[first] }.label(),
        })
    }

    fn new_label(&self, step: Option<Step>, start: i64, steps: i64) -> String {
        let at = start + steps;
        match (self.scale, step) {
            (Scale::DayOfYear, _) => {
                step.map_or(date_at(start), |step| step.advance(start, steps)).format("%-d %b").to_string()
            }
            (_, Some(step)) => step.advance(start, steps).to_string(),
            (Scale::Number, _) => format!("{}{}", self.prefix, self.cycle.map_or(at, |cycle| (at - 1) % cycle + 1)),
            (scale, _) => Point { scale, at }.label(),
        }
    }
}
