//! The days that an instance's periods cover, worked out from their labels.

use chrono::{Datelike, Days, NaiveDate};
use lotsize_core::Instance;

use super::calendar::{Length, Point, Scale, date_at};
use super::period::Spelling;
use super::spacing::Step;
use crate::{Context, PeriodDates};

/// The dates of an instance's periods, continued before the first and after the last.
///
/// Periods count from 0, so those of a history are negative.
#[derive(Clone, Debug)]
pub struct Calendar {
    /// The first day of each period. They rise.
    pub(crate) starts: Vec<NaiveDate>,
    /// The day after the last period.
    pub(crate) end: NaiveDate,
    /// Not known for one period that is labelled with a day.
    pub(crate) length: Option<Length>,
    step: Step,
    scale: Scale,
    has_last_days: bool,
}

/// Where a day lies among the periods.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum When {
    Before,
    In(usize),
    /// In the period that this would be, if they went on.
    After(usize),
}

/// The first day of each period, if every label is a day, week, month or quarter with a year, and they rise.
pub fn period_starts(instance: &Instance) -> Option<Vec<NaiveDate>> {
    Context::default().period_starts(instance)
}

impl Context {
    /// As [`period_starts`], for the instance of these files, which may say that its dates are last days.
    pub fn period_starts(&self, instance: &Instance) -> Option<Vec<NaiveDate>> {
        Some(self.calendar(instance)?.starts)
    }

    /// The dates of the instance of these files, where it has [`period_starts`](Self::period_starts).
    pub fn calendar(&self, instance: &Instance) -> Option<Calendar> {
        let length = self.period_length.filter(|_| instance.periods() <= 2);
        Calendar::of(instance.period_labels()?, self.period_dates, length)
    }
}

impl Calendar {
    /// Unless `kind` says, dates are first days, or last days if they end months. `length` is for one that is given.
    pub(crate) fn of(labels: &[String], kind: Option<PeriodDates>, length: Option<Length>) -> Option<Self> {
        let point = |label: &String| match Spelling::of(label, None) {
            Spelling::Point(point) => Some((point.scale, point.first_day()?)),
            _ => None,
        };
        let (scales, mut starts): (Vec<Scale>, Vec<NaiveDate>) = labels.iter().map(point).collect::<Option<_>>()?;
        if !starts.is_sorted_by(|earlier, later| earlier < later) {
            return None;
        }
        let days: Vec<i64> = starts.iter().map(|&start| Point::day(start).at).collect();
        let scale = *scales.first()?;
        let step = match (scale, length) {
            (Scale::Week, _) | (_, Some(Length::Days(7.0))) => Step::Weeks(1),
            (Scale::Month, _) => Step::Months(1),
            (Scale::Quarter, _) => Step::Months(3),
            (_, Some(Length::Days(count))) if days.len() <= 2 => Step::Days(count as i64),
            (_, Some(Length::Months(count))) if days.len() <= 2 => Step::Months(count as i64),
            _ => Step::between(&days),
        };
        let mut end = step.advance(days[days.len() - 1], 1);
        let are_month_ends = starts.iter().all(|day| day.day() == u32::from(day.num_days_in_month()));
        let are_last_days = kind.map_or(are_month_ends && matches!(step, Step::Months(_)), |it| it == PeriodDates::End);
        let has_last_days = scale == Scale::Day && are_last_days;
        if has_last_days {
            starts.iter_mut().for_each(|day| *day = *day + Days::new(1));
            starts.insert(0, step.moved(date_at(days[0] + 1), -1)?);
            end = starts.pop()?;
        }
        let is_length_known = labels.len() > 1 || scale != Scale::Day;
        let length = length.or(is_length_known.then(|| step.length()));
        Some(Self { starts, end, length, step, scale, has_last_days })
    }

    /// The first day of a period. Outside the instance's own there is none if their length is not known.
    pub fn start(&self, period: i64) -> Option<NaiveDate> {
        match usize::try_from(period) {
            Ok(period) if period < self.starts.len() => Some(self.starts[period]),
            Ok(_) => self.length.and(self.step.moved(self.end, period - self.starts.len() as i64)),
            Err(_) => self.length.and(self.step.moved(self.starts[0], period)),
        }
    }

    /// A period's label in the style of the instance's own, such as `2027-01-04`, `2027-W01` or `2027-01`.
    pub fn label(&self, period: i64) -> Option<String> {
        let start = self.start(period)?;
        let point = match self.scale {
            Scale::Week => Point::week_of(start),
            Scale::Month => Point::month_of(start),
            Scale::Quarter => Point { scale: Scale::Quarter, at: Point::month_of(start).at / 3 },
            _ if self.has_last_days => Point::day(self.start(period + 1).unwrap_or(self.end).pred_opt()?),
            _ => Point::day(start),
        };
        (1000..10_000).contains(&start.year()).then(|| point.label())
    }

    /// The period that holds a day.
    pub fn period_of(&self, day: NaiveDate) -> i64 {
        let count = self.starts.len() as i64;
        let (anchor, period) = match self.starts.partition_point(|&start| start <= day) {
            0 => (self.starts[0], 0),
            _ if day >= self.end => (self.end, count),
            started => return started as i64 - 1,
        };
        // Steps are counted in calendar weeks or months, which a period need not start with.
        let steps = self.step.count(Point::day(anchor).at, Point::day(day).at);
        let is_early = self.step.moved(anchor, steps).is_some_and(|start| day < start);
        period + steps - i64::from(is_early)
    }

    pub(crate) fn locate(&self, day: NaiveDate) -> When {
        match usize::try_from(self.period_of(day)) {
            Ok(period) if period < self.starts.len() => When::In(period),
            Ok(period) => When::After(period),
            Err(_) => When::Before,
        }
    }
}
