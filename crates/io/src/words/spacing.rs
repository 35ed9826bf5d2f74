//! Finds how far apart periods are meant to be, so that a missing one shows.

use chrono::{Datelike, Months, NaiveDate, TimeDelta};

use super::calendar::{Length, Point, date_at};

/// The distance from one dated period to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    Days(i64),
    /// In calendar weeks or months, so that a date moved for a holiday still counts.
    Weeks(i64),
    Months(i64),
}

impl Step {
    /// The longest usual step that reaches each of these days, which rise.
    pub fn between(days: &[i64]) -> Self {
        let dates: Vec<NaiveDate> = days.iter().map(|&day| date_at(day)).collect();
        let differences = |of: fn(NaiveDate) -> Point| -> Vec<i64> {
            dates.windows(2).map(|pair| of(pair[1]).at - of(pair[0]).at).collect()
        };
        let (days, weeks, months) =
            (differences(Point::day), differences(Point::week_of), differences(Point::month_of));
        let Some(&shortest) = days.iter().min() else { return Self::Days(1) };

        // The 31st stands for the end of every month.
        let anchor = dates.iter().map(Datelike::day).max().unwrap_or(1);
        let is_same_day = dates.iter().all(|date| date.day() == anchor.min(date.num_days_in_month().into()));
        let is_whole_weeks = days.iter().all(|difference| difference % 7 == 0);
        if is_same_day {
            Self::Months(common_step(&months, &[3, 12]))
        } else if shortest >= 20 && months.iter().all(|&difference| difference == 1) {
            Self::Months(1)
        } else if is_whole_weeks {
            Self::Weeks(common_step(&weeks, &[]))
        } else if shortest >= 4 && weeks.iter().all(|&difference| difference == 1) {
            Self::Weeks(1)
        } else if shortest >= 20 && !months.contains(&0) && days.iter().any(|&difference| difference != shortest) {
            Self::Months(common_step(&months, &[3, 12]))
        } else {
            Self::Days(common_step(&days, &[]))
        }
    }

    /// How many steps lie between two days.
    pub fn count(self, from: i64, to: i64) -> i64 {
        let distance = |of: fn(NaiveDate) -> Point| of(date_at(to)).at - of(date_at(from)).at;
        match self {
            Self::Days(days) => (to - from) / days,
            Self::Weeks(weeks) => distance(Point::week_of) / weeks,
            Self::Months(months) => distance(Point::month_of) / months,
        }
    }

    pub fn advance(self, from: i64, steps: i64) -> NaiveDate {
        self.moved(date_at(from), steps).expect("years have at most four digits")
    }

    /// The day some steps later or earlier, if the calendar reaches it.
    pub fn moved(self, day: NaiveDate, steps: i64) -> Option<NaiveDate> {
        let by_days = |days: i64| day.checked_add_signed(TimeDelta::try_days(days.checked_mul(steps)?)?);
        match self {
            Self::Days(days) => by_days(days),
            Self::Weeks(weeks) => by_days(7 * weeks),
            Self::Months(months) => {
                let months = Months::new(months.checked_mul(steps)?.unsigned_abs().try_into().ok()?);
                if steps < 0 { day.checked_sub_months(months) } else { day.checked_add_months(months) }
            }
        }
    }

    pub fn length(self) -> Length {
        match self {
            Self::Days(days) => Length::Days(days as f64),
            Self::Weeks(weeks) => Length::Days(7.0 * weeks as f64),
            Self::Months(months) => Length::Months(months as f64),
        }
    }
}

/// The shortest difference, if it divides the rest and is either usual or seen twice; otherwise 1.
fn common_step(differences: &[i64], usual: &[i64]) -> i64 {
    let shortest = differences.iter().copied().min().unwrap_or(1);
    let is_habit =
        usual.contains(&shortest) || differences.iter().filter(|&&difference| difference == shortest).count() > 1;
    if is_habit && differences.iter().all(|difference| difference % shortest == 0) { shortest } else { 1 }
}
