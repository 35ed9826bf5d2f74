//! The days that an instance's periods cover, worked out from their labels.

use chrono::{Datelike, Days, NaiveDate};
use lotsize_core::Instance;

use super::calendar::{Length, Point, Scale, date_at};
use super::period::Spelling;
use super::spacing::Step;
use crate::{Context, PeriodDates};

pub(crate) struct Dates {
    /// The first day of each period. They rise.
    pub starts: Vec<NaiveDate>,
    /// The day after the last period.
    end: NaiveDate,
    /// Not known for one period that is labelled with a day.
    pub length: Option<Length>,
}

/// Where a day lies among the periods.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum When {
    Before,
    In(usize),
    After,
}

/// The first day of each period, if every label is a day, week, month or quarter with a year, and they rise.
pub fn period_starts(instance: &Instance) -> Option<Vec<NaiveDate>> {
    Context::default().period_starts(instance)
}

impl Context {
    /// As [`period_starts`], for the instance of these files, which may say that its dates are last days.
    pub fn period_starts(&self, instance: &Instance) -> Option<Vec<NaiveDate>> {
        Some(Dates::of(instance.period_labels()?, self.period_dates, None)?.starts)
    }
}

impl Dates {
    /// Unless `kind` says, dates are first days, or last days if they end months. `length` is for one that is given.
    pub fn of(labels: &[String], kind: Option<PeriodDates>, length: Option<Length>) -> Option<Self> {
        let point = |label: &String| match Spelling::of(label, None) {
            Spelling::Point(point) => Some((point.scale, point.first_day()?)),
            _ => None,
        };
        let (scales, mut starts): (Vec<Scale>, Vec<NaiveDate>) = labels.iter().map(point).collect::<Option<_>>()?;
        if !starts.is_sorted_by(|earlier, later| earlier < later) {
            return None;
        }
        let days: Vec<i64> = starts.iter().map(|&start| Point::day(start).at).collect();
        let step = match (*scales.first()?, length) {
            (Scale::Week, _) | (_, Some(Length::Days(7.0))) => Step::Weeks(1),
            (Scale::Month, _) => Step::Months(1),
            (Scale::Quarter, _) => Step::Months(3),
            _ => Step::between(&days),
        };
        let mut end = step.advance(days[days.len() - 1], 1);
        let are_month_ends = starts.iter().all(|day| day.day() == u32::from(day.num_days_in_month()));
        let are_last_days = kind.map_or(are_month_ends && matches!(step, Step::Months(_)), |it| it == PeriodDates::End);
        if scales[0] == Scale::Day && are_last_days {
            starts.iter_mut().for_each(|day| *day = *day + Days::new(1));
            starts.insert(0, step.before(date_at(days[0] + 1)));
            end = starts.pop()?;
        }
        let is_length_known = labels.len() > 1 || scales[0] != Scale::Day;
        Some(Self { starts, end, length: length.or(is_length_known.then(|| step.length())) })
    }

    pub fn locate(&self, day: NaiveDate) -> When {
        match self.starts.partition_point(|&start| start <= day) {
            0 => When::Before,
            _ if day >= self.end => When::After,
            count => When::In(count - 1),
        }
    }
}
