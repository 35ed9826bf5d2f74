//! Periods as people write them: numbers, dates, weeks, months, quarters or plain names.

mod column;
mod lookup;
mod spacing;
mod spelling;
mod timeline;

use std::fmt;

use chrono::{Datelike, Month, NaiveDate};
pub(crate) use lookup::{Numbers, PeriodIndex};
pub(crate) use spelling::is_period;
pub(crate) use timeline::Timeline;

use crate::table::is_among;

/// A period whose place in time is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Point {
    scale: Scale,
    /// Rises by one from each number, day, week, month or quarter to the next.
    at: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Scale {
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

const A_LEAP_YEAR: i32 = 2000;

impl Point {
    fn day(date: NaiveDate) -> Self {
        Self { scale: Scale::Day, at: date.num_days_from_ce().into() }
    }

    fn month_of(date: NaiveDate) -> Self {
        Self { scale: Scale::Month, at: i64::from(date.year()) * 12 + i64::from(date.month0()) }
    }

    fn week_of(date: NaiveDate) -> Self {
        // Day 1 of the era is a Monday.
        Self { scale: Scale::Week, at: (i64::from(date.num_days_from_ce()) - 1).div_euclid(7) }
    }

    /// A label for a period that the file does not spell out.
    fn label(self) -> String {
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

fn date_at(day: i64) -> NaiveDate {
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
    const WORDS: [(Self, &str); 5] = [
        (Self::Day, "day days daily"),
        (Self::Week, "week weeks weekly wk wks cw kw"),
        (Self::Month, "month months monthly"),
        (Self::Quarter, "quarter quarters quarterly"),
        (Self::Year, "year years yearly yr annum annual"),
    ];

    pub fn named(word: &str) -> Option<Self> {
        Self::WORDS.iter().find(|(_, words)| is_among(word, words)).map(|&(unit, _)| unit)
    }
}

impl fmt::Display for TimeUnit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}
