//! Points in time, and the lengths of periods.

use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

use chrono::{Datelike, Month, NaiveDate};

use super::vocabulary::index;

/// A period whose place in time is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Point {
    pub scale: Scale,
    /// Rises by one from each number, day, week, month or quarter to the next.
    pub at: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scale {
    Number,
    Day,
    Week,
    Month,
    Quarter,
    /// A month with no year, from 1.
    MonthOfYear,
    /// A date with no year, as its day in a leap year.
    DayOfYear,
}

pub(crate) const A_LEAP_YEAR: i32 = 2000;

impl Point {
    pub fn day(date: NaiveDate) -> Self {
        Self { scale: Scale::Day, at: date.num_days_from_ce().into() }
    }

    pub fn month_of(date: NaiveDate) -> Self {
        Self { scale: Scale::Month, at: i64::from(date.year()) * 12 + i64::from(date.month0()) }
    }

    pub fn week_of(date: NaiveDate) -> Self {
        // Day 1 of the era is a Monday.
        Self { scale: Scale::Week, at: (i64::from(date.num_days_from_ce()) - 1).div_euclid(7) }
    }

    /// `None` for what has no year.
    pub fn first_day(self) -> Option<NaiveDate> {
        let month = |at: i64| NaiveDate::from_ymd_opt((at / 12) as i32, (at % 12 + 1) as u32, 1);
        match self.scale {
            Scale::Day => Some(date_at(self.at)),
            Scale::Week => Some(date_at(self.at * 7 + 1)),
            Scale::Month => month(self.at),
            Scale::Quarter => month(self.at * 3),
            Scale::Number | Scale::MonthOfYear | Scale::DayOfYear => None,
        }
    }

    /// A label for a period that the file does not spell out.
    pub fn label(self) -> String {
        let at = self.at;
        match self.scale {
            Scale::Number => at.to_string(),
            Scale::Day => date_at(at).to_string(),
            Scale::Week => date_at(at * 7 + 1).format("%G-W%V").to_string(),
            Scale::Month => format!("{}-{:02}", at / 12, at % 12 + 1),
            Scale::Quarter => format!("{}-Q{}", at / 4, at % 4 + 1),
            Scale::MonthOfYear => Month::try_from(((at - 1) % 12 + 1) as u8).map_or("", |month| month.name()).into(),
            Scale::DayOfYear => unreachable!("a timeline gives such dates a year first"),
        }
    }
}

pub(crate) fn date_at(day: i64) -> NaiveDate {
    NaiveDate::from_num_days_from_ce_opt(day as i32).expect("years have at most four digits")
}

/// The length of a period, or of a lead time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TimeUnit {
    Day,
    Week,
    Month,
    Quarter,
    Year,
}

impl TimeUnit {
    const ALL: [Self; 5] = [Self::Day, Self::Week, Self::Month, Self::Quarter, Self::Year];

    /// Of a bare word.
    pub fn named(word: &str) -> Option<Self> {
        static UNITS: LazyLock<HashMap<String, Option<TimeUnit>>> =
            LazyLock::new(|| index("times", |key| TimeUnit::ALL.into_iter().find(|unit| unit.to_string() == key)));
        *UNITS.get(word)?
    }
}

impl fmt::Display for TimeUnit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// How long a period lasts.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Length {
    Days(f64),
    Months(f64),
}

/// Its figure is finite.
impl Eq for Length {}

impl Length {
    pub fn of(count: f64, unit: TimeUnit) -> Self {
        match unit {
            TimeUnit::Day => Self::Days(count),
            TimeUnit::Week => Self::Days(7.0 * count),
            TimeUnit::Month => Self::Months(count),
            TimeUnit::Quarter => Self::Months(3.0 * count),
            TimeUnit::Year => Self::Months(12.0 * count),
        }
    }

    /// The part of an amount for the other length of time that falls in this one.
    pub fn share_of(self, other: Self, amount: f64) -> f64 {
        if self == other { amount } else { self.share_of_year(amount) / other.share_of_year(1.0) }
    }

    /// The part of a yearly amount that falls in this time.
    pub fn share_of_year(self, amount: f64) -> f64 {
        match self {
            Self::Days(days) => amount * days / 365.0,
            Self::Months(months) => amount * months / 12.0,
        }
    }

    /// How many periods this time takes. Part of a period counts as a whole one, and a month has 30 days.
    pub fn in_periods(self, period: Self) -> f64 {
        let days = |length| match length {
            Self::Days(days) => days,
            Self::Months(months) => 30.0 * months,
        };
        (days(self) / days(period) - 1e-9).ceil().max(0.0)
    }
}

impl fmt::Display for Length {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut units = TimeUnit::ALL.into_iter();
        match (units.find(|&unit| Self::of(1.0, unit) == *self), self) {
            (Some(unit), _) => write!(formatter, "a {unit}"),
            (None, Self::Days(days)) => write!(formatter, "{days} days"),
            (None, Self::Months(months)) => write!(formatter, "{months} months"),
        }
    }
}
