//! The values that options take, and their spellings.

use std::fmt;
use std::str::FromStr;

use crate::error::ParseOptionError;

/// The decimal mark. The other of the two may separate thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `point`: 1,234.5
    Point,
    /// `comma`: 1.234,5
    Comma,
}

/// The order of the parts of a date in figures. A date that starts with a four-digit year needs none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// `dmy`: 03/04/27 is 3 April 2027.
    DayFirst,
    /// `mdy`: 03/04/27 is 4 March 2027.
    MonthFirst,
    /// `ymd`: 03/04/27 is 27 April 2003.
    YearFirst,
}

/// What to do with rows for the same period, or quotes for the same thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Duplicates {
    /// `sum`: add up demand, receipts and each site's stock. Everything else in the rows must agree.
    Sum,
    /// `first`: keep the first row.
    First,
    /// `last`: keep the last row.
    Last,
}

/// What to do with periods missing from a run of dates or numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gaps {
    /// `zero`: add them, with no demand.
    Zero,
    /// `ignore`: take the periods that are listed as consecutive.
    Ignore,
}

/// Which day of a period its date is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum PeriodDates {
    /// `start`: the first.
    Start,
    /// `end`: the last, as under a heading such as `Week ending`.
    End,
}

/// What becomes of demand that stock does not meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unmet {
    /// `lost`: the sale is lost, and with it the selling price.
    Lost,
}

/// A text encoding, parsed from a name such as `utf-8`, `windows-1250` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

/// What separates cells, parsed from the character or from `comma`, `semicolon`, `tab`, `pipe` or `space`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delimiter(pub(crate) u8);

fn choose<T: Copy>(word: &str, choices: &[(&str, T)], expected: &'static str) -> Result<T, ParseOptionError> {
    let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    chosen.map(|&(_, value)| value).ok_or(ParseOptionError { expected })
}

impl FromStr for Decimal {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        let choices = [("point", Self::Point), (".", Self::Point), ("comma", Self::Comma), (",", Self::Comma)];
        choose(word, &choices, "point or comma")
    }
}

impl FromStr for DateOrder {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        choose(word, &[("dmy", Self::DayFirst), ("mdy", Self::MonthFirst), ("ymd", Self::YearFirst)], "dmy, mdy or ymd")
    }
}

impl FromStr for Duplicates {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        choose(word, &[("sum", Self::Sum), ("first", Self::First), ("last", Self::Last)], "sum, first or last")
    }
}

impl FromStr for PeriodDates {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        choose(word, &[("start", Self::Start), ("end", Self::End)], "start or end")
    }
}

impl FromStr for Gaps {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        choose(word, &[("zero", Self::Zero), ("ignore", Self::Ignore)], "zero or ignore")
    }
}

impl FromStr for Unmet {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        choose(word, &[("lost", Self::Lost)], "lost; for demand that waits, give a backlog cost")
    }
}

impl FromStr for Encoding {
    type Err = ParseOptionError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let expected = "an encoding such as utf-8, utf-16le, windows-1250 or shift_jis";
        encoding_rs::Encoding::for_label_no_replacement(name.as_bytes()).map(Self).ok_or(ParseOptionError { expected })
    }
}

impl FromStr for Delimiter {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        if let [character] = *word.as_bytes()
            && !character.is_ascii_alphanumeric()
            && !b"\"\r\n".contains(&character)
        {
            return Ok(Self(character));
        }
        let names =
            [("comma", b','), ("semicolon", b';'), ("tab", b'\t'), ("\\t", b'\t'), ("pipe", b'|'), ("space", b' ')];
        choose(word, &names, "one punctuation character, or comma, semicolon, tab, pipe or space").map(Self)
    }
}

/// The periods into which dated lines are added up. Weeks start on Monday.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bucket {
    /// `day`
    Day,
    /// `week`
    Week,
    /// `month`
    Month,
}

impl FromStr for Bucket {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        let choices = [("day", Self::Day), ("week", Self::Week), ("month", Self::Month)];
        choose(word.trim_end_matches('s'), &choices, "day, week or month")
    }
}

/// What lead times are counted in. Part of a period counts as a whole one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LeadTimeUnit {
    /// `days`
    Days,
    /// `weeks`
    Weeks,
    /// `months`, of 30 days.
    Months,
    /// `periods`
    Periods,
}

impl FromStr for LeadTimeUnit {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        let choices = [("day", Self::Days), ("week", Self::Weeks), ("month", Self::Months), ("period", Self::Periods)];
        choose(word.trim_end_matches('s'), &choices, "days, weeks, months or periods")
    }
}

/// A currency, parsed from a code such as `EUR` or a sign such as `$`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Currency(pub(crate) String);

impl FromStr for Currency {
    type Err = ParseOptionError;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        let is_mark = |c: char| !c.is_control() && !c.is_whitespace() && !c.is_ascii_digit() && c != '=';
        if (1..=20).contains(&word.len()) && word.chars().all(is_mark) {
            return Ok(Self(word.to_uppercase()));
        }
        Err(ParseOptionError { expected: "a currency such as EUR" })
    }
}

impl fmt::Display for Currency {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl Decimal {
    pub(crate) fn name(self) -> &'static str {
        ["point", "comma"][self as usize]
    }
}

impl DateOrder {
    pub(crate) fn name(self) -> &'static str {
        ["dmy", "mdy", "ymd"][self as usize]
    }
}

impl LeadTimeUnit {
    pub(crate) fn name(self) -> &'static str {
        ["days", "weeks", "months", "periods"][self as usize]
    }
}
