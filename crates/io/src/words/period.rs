//! Reads one period from its text.

use std::sync::LazyLock;

use chrono::{Datelike, NaiveDate, Weekday};

use super::calendar::{A_LEAP_YEAR, Point, Scale, TimeUnit};
use super::vocabulary::{DATE_FILLERS, Entry, WEEKDAYS, bare, section};
use crate::DateOrder;

static MONTHS: LazyLock<Vec<Entry>> = LazyLock::new(|| section("months"));
const LONGEST_PERIOD: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spelling {
    Point(Point),
    /// Such as 03/04 or 03/04/27, which needs an order.
    Figures(u32, u32, Option<u32>),
    /// Shaped like a date that does not exist.
    Impossible,
    Name,
}

#[derive(Clone, Copy)]
struct Figure {
    value: u32,
    is_year: bool,
}

pub(crate) fn is_period(text: &str) -> bool {
    Spelling::of(text, None) != Spelling::Name
}

impl Spelling {
    /// `unit` is what the heading calls the periods, which tells week 2027-01 from January.
    pub fn of(text: &str, unit: Option<TimeUnit>) -> Self {
        if let Some(at) = whole_number(text) {
            return Self::Point(Point { scale: Scale::Number, at });
        }
        let Some((words, figures)) = tokens(without_time(text)) else { return Self::Name };
        if let [word] = &words[..]
            && let Some(counted) = counted(word, &figures, text.starts_with(char::is_alphabetic))
        {
            return counted;
        }
        let words: Vec<&String> =
            words.iter().filter(|word| !DATE_FILLERS.has(word) && !starts_one_of(word, WEEKDAYS.iter())).collect();
        match (&words[..], &figures[..]) {
            ([], &[year, month, day]) if year.is_year => date(Some(year.value), month.value, day.value).into(),
            ([], &[first, second, year]) => Self::Figures(first.value, second.value, Some(year.value)),
            ([], &[year, part] | &[part, year]) if year.is_year && !part.is_year => part_of_year(
                year.value,
                part.value,
                unit.filter(|&unit| unit != TimeUnit::Day).unwrap_or(TimeUnit::Month),
            )
            .map_or(Self::Name, Self::Point),
            ([], &[first, second]) if first.value <= 31 && second.value <= 31 => {
                Self::Figures(first.value, second.value, None)
            }
            ([word], _) => match MONTHS.iter().position(|names| starts_one_of(word, names.phrases.iter().copied())) {
                Some(month) => with_month_name(text, month as u32 + 1, &figures),
                None => Self::Name,
            },
            _ => Self::Name,
        }
    }

    /// `None` for a name, and for figures that are no date in this order.
    pub fn point(self, order: DateOrder) -> Option<Point> {
        match (self, order) {
            (Self::Point(point), _) => Some(point),
            (Self::Figures(day, month, year), DateOrder::DayFirst) => date(year, month, day),
            (Self::Figures(year, month, Some(day)), DateOrder::YearFirst) => date(Some(year), month, day),
            (Self::Figures(month, day, year), _) => date(year, month, day),
            (Self::Impossible | Self::Name, _) => None,
        }
    }

    /// The point, unless it depends on the order of day and month.
    pub fn sure_point(self) -> Option<Point> {
        match (self.point(DateOrder::DayFirst), self.point(DateOrder::MonthFirst)) {
            (Some(first), Some(second)) if first != second => None,
            (first, second) => first.or(second),
        }
    }
}

impl From<Option<Point>> for Spelling {
    fn from(point: Option<Point>) -> Self {
        point.map_or(Self::Impossible, Self::Point)
    }
}

/// Also 3.0 and 1,000, as a number format may show them.
fn whole_number(text: &str) -> Option<i64> {
    let parse = |digits: &str| digits.parse::<i32>().ok().map(i64::from);
    parse(text).or_else(|| match text.split_once(['.', ',', ' ', '\u{A0}'])? {
        (whole, "" | "0" | "00") => parse(whole),
        (thousands, rest) if thousands.len() <= 3 && rest.len() == 3 => parse(&format!("{thousands}{rest}")),
        _ => None,
    })
}

fn without_time(text: &str) -> &str {
    let Some((before, _)) = text.split_once(':') else { return text };
    before.trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix([' ', 'T']).unwrap_or(text)
}

/// The runs of letters, in lower case, and the runs of digits.
fn tokens(text: &str) -> Option<(Vec<String>, Vec<Figure>)> {
    if text.len() > LONGEST_PERIOD || text.contains(':') {
        return None;
    }
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(bare);
    let figures = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).map(|digits| {
        let value = digits.parse().ok()?;
        Some(Figure { value, is_year: digits.len() == 4 && value >= 1000 })
    });
    Some((words.collect(), figures.collect::<Option<_>>()?))
}

fn starts_one_of<'a>(word: &str, mut names: impl Iterator<Item = &'a str>) -> bool {
    word.chars().count() >= 3 && names.any(|name| name.starts_with(word))
}

/// `Week 3`, `2027-W03`, `Q1 2027`.
fn counted(word: &str, figures: &[Figure], starts_with_word: bool) -> Option<Spelling> {
    let unit = counted_unit(word);
    match *figures {
        [count]
            if starts_with_word
                && (unit.is_some() || ["p", "per", "period", "periode", "periodo", "t"].contains(&word)) =>
        {
            Some(Spelling::Point(Point { scale: Scale::Number, at: count.value.into() }))
        }
        [year, part] | [part, year] if year.is_year => {
            // T1 is the first quarter in French and Spanish.
            let unit = if word == "t" { TimeUnit::Quarter } else { unit? };
            Some(Spelling::Point(part_of_year(year.value, part.value, unit)?))
        }
        _ => None,
    }
}

/// The unit in `W3` or `Month 3`.
pub(crate) fn counted_unit(word: &str) -> Option<TimeUnit> {
    match word {
        "d" => Some(TimeUnit::Day),
        "w" => Some(TimeUnit::Week),
        "m" => Some(TimeUnit::Month),
        "q" => Some(TimeUnit::Quarter),
        _ => TimeUnit::named(word),
    }
}

pub(crate) fn part_of_year(year: u32, part: u32, unit: TimeUnit) -> Option<Point> {
    let year = full_year(year)?;
    match unit {
        TimeUnit::Week => NaiveDate::from_isoywd_opt(year, part, Weekday::Mon).map(Point::week_of),
        TimeUnit::Month => NaiveDate::from_ymd_opt(year, part, 1).map(Point::month_of),
        TimeUnit::Quarter if (1..=4).contains(&part) => {
            Some(Point { scale: Scale::Quarter, at: i64::from(year) * 4 + i64::from(part) - 1 })
        }
        _ => None,
    }
}

fn with_month_name(text: &str, month: u32, figures: &[Figure]) -> Spelling {
    // Excel shows January 2027 as Jan-27, and 27 January as 27-Jan.
    let is_short_year = |value: u32| {
        value > 31 || value >= 20 && text.starts_with(char::is_alphabetic) && text.contains(['-', '\'', '’'])
    };
    match *figures {
        [] => Spelling::Point(Point { scale: Scale::MonthOfYear, at: month.into() }),
        [year] if year.is_year || is_short_year(year.value) => part_of_year(year.value, month, TimeUnit::Month).into(),
        [day] => date(None, month, day.value).into(),
        [year, day] if year.is_year => date(Some(year.value), month, day.value).into(),
        [day, year] => date(Some(year.value), month, day.value).into(),
        _ => Spelling::Name,
    }
}

pub(crate) fn date(year: Option<u32>, month: u32, day: u32) -> Option<Point> {
    match year {
        Some(year) => NaiveDate::from_ymd_opt(full_year(year)?, month, day).map(Point::day),
        None => NaiveDate::from_ymd_opt(A_LEAP_YEAR, month, day)
            .map(|date| Point { scale: Scale::DayOfYear, at: date.ordinal().into() }),
    }
}

fn full_year(year: u32) -> Option<i32> {
    match year {
        0..70 => Some(2000 + year as i32),
        70..100 => Some(1900 + year as i32),
        1000..10_000 => Some(year as i32),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_spellings_are_understood() {
        for (label, spellings) in [
            (
                "2027-01-04",
                "2027/1/4|04.01.2027|4/1/27|4 Jan 2027|04-JAN-27|January 4th, 2027|Mon, 4 Jan 2027|2027年1月4日",
            ),
            ("2027-01-04", "2027-01-04 00:00:00|2027-01-04T09:30:00+01:00|4/1/2027 12:00 AM|w/c 4 January 2027"),
            ("2027-03", "2027-03|03/2027|Mar 2027|March-27|März 2027|2027M03"),
            ("2027-W01", "2027-W01|2027W1|Week 1, 2027|KW 01/2027"),
            ("2027-Q2", "Q2 2027|2027-Q2"),
            ("3", "3|03|3.0|Week 3|P3"),
        ] {
            for text in spellings.split('|') {
                assert_eq!(
                    Spelling::of(text, None).point(DateOrder::DayFirst).map(Point::label).as_deref(),
                    Some(label),
                    "{text}"
                );
            }
        }
    }

    #[test]
    fn names_and_impossible_dates_are_told_apart() {
        for text in ["", "Spring", "Monday", "Marketing", "Batch 7", "Exported: 2027-01-04"] {
            assert_eq!(Spelling::of(text, None), Spelling::Name, "{text}");
        }
        assert_eq!(Spelling::of("2027-02-30", None), Spelling::Impossible);
    }
}
