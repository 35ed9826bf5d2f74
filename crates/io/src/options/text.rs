//! Options by name, with their values as a person types them.

use chrono::NaiveDate;
use lotsize_core::limits::{MAX_PERIODS, MAX_VALUE};

use super::{Currency, ReadOptions, today};
use crate::error::ParseOptionError;
use crate::words::period::Spelling;

impl ReadOptions {
    /// The names that [`set`](Self::set) takes.
    pub const NAMES: &[&str] = &[
        "holding-cost",
        "holding-rate",
        "order-cost",
        "initial-inventory",
        "storage",
        "column",
        "fill-down",
        "lead-time-unit",
        "bucket",
        "currency",
        "rate",
        "decimal",
        "date-order",
        "duplicates",
        "gaps",
        "period-dates",
        "allow-blanks",
        "encoding",
        "delimiter",
        "sheet",
        "ignore-column",
        "ignore-sheet",
        "end",
        "as-of",
        "horizon",
        "season",
        "service-level",
        "unmet",
        "lost-sale-cost",
        "backlog-cost",
        "safety-stock-cost",
        "lead-time",
    ];

    /// Sets an option from text. Its name is one of [`NAMES`](Self::NAMES), with `-` or `_`.
    ///
    /// ```
    /// let options = lotsize_io::ReadOptions::default().set("holding_rate", "24%")?.set("rate", "USD=0.9")?;
    /// assert!(options.set("bucket", "fortnight").is_err());
    /// # Ok::<(), lotsize_io::ParseOptionError>(())
    /// ```
    pub fn set(self, name: &str, value: &str) -> Result<Self, ParseOptionError> {
        let expected = |expected| ParseOptionError { expected };
        let amount = || amount(value).ok_or(expected("a number from 0 to 1e15, such as 40 or 0.25"));
        let periods = |least: usize| value.trim().parse().ok().filter(|count| (least..=MAX_PERIODS).contains(count));
        Ok(match &*name.replace('_', "-") {
            "holding-cost" => self.with_holding_cost(amount()?),
            "holding-rate" => self.with_holding_rate(
                yearly_rate(value).ok_or(expected("a percentage such as 24%, or a share such as 0.24"))?,
            ),
            "order-cost" => self.with_order_cost(amount()?),
            "initial-inventory" => self.with_initial_inventory(amount()?),
            "storage" => self.with_storage(amount()?),
            "column" => {
                let (field, heading) =
                    field_and_heading(value).ok_or(expected("FIELD=HEADING, such as price=NETPR"))?;
                self.with_column(field, heading)
            }
            "fill-down" => self.with_fill_down(value),
            "lead-time-unit" => self.with_lead_time_unit(value.parse()?),
            "bucket" => self.with_bucket(value.parse()?),
            "currency" => self.with_currency(value.parse()?),
            "rate" => {
                let (currency, rate) =
                    exchange_rate(value).ok_or(expected("a currency and a rate above zero, such as USD=0.9"))?;
                self.with_rate(currency, rate)
            }
            "decimal" => self.with_decimal(value.parse()?),
            "date-order" => self.with_date_order(value.parse()?),
            "duplicates" => self.with_duplicates(value.parse()?),
            "period-dates" => self.with_period_dates(value.parse()?),
            "gaps" => self.with_gaps(value.parse()?),
            "allow-blanks" => self.with_allow_blanks(value.parse().map_err(|_| expected("true or false"))?),
            "encoding" => self.with_encoding(value.parse()?),
            "delimiter" => self.with_delimiter(value.parse()?),
            "sheet" => self.with_sheet(value),
            "ignore-column" => self.with_ignored_column(value),
            "ignore-sheet" => self.with_ignored_sheet(value),
            "end" => self.with_end(value.to_lowercase().parse().map_err(|_| expected("open or closed"))?),
            "as-of" => self.with_as_of(day(value).ok_or(expected("a date such as 2027-01-04, or today"))?),
            "horizon" => self.with_horizon(periods(1).ok_or(expected("a number of periods, such as 13"))?),
            "season" => self.with_season(periods(1).ok_or(expected("the number of periods in a year, such as 52"))?),
            "service-level" => self.with_service_level(
                service_level(value).ok_or(expected("a share above 0% and below 100%, such as 95%"))?,
            ),
            "unmet" => self.with_unmet(value.parse()?),
            "lost-sale-cost" => self.with_lost_sale_cost(amount()?),
            "backlog-cost" => self.with_backlog_cost(amount()?),
            "safety-stock-cost" => self.with_safety_stock_cost(amount()?),
            "lead-time" => self.with_lead_time(periods(0).ok_or(expected("a whole number of periods, such as 2"))?),
            _ => return Err(expected("the name of an option for reading")),
        })
    }

    /// A message with each `--name` as the front end spells it. A user's own text stands in quotes, and is kept.
    pub(crate) fn spelled(&self, message: String) -> String {
        let Some(spell) = self.option_spelling else { return message };
        let (mut spelled, mut rest, mut is_quoted) = (String::new(), message.as_str(), false);
        while let Some(first) = rest.chars().next() {
            let names = Self::NAMES.iter().chain(&["demand", "quotes", "table", "mapping", "history", "firm"]);
            let option = rest.strip_prefix("--").filter(|_| !is_quoted);
            let longest = |option: &str| names.filter(|name| option.starts_with(**name)).max_by_key(|name| name.len());
            if let Some(name) = option.and_then(longest) {
                spelled += &spell(name);
                rest = &rest[2 + name.len()..];
                continue;
            }
            let length =
                if is_quoted && (rest.starts_with("\\\"") || rest.starts_with("\\\\")) { 2 } else { first.len_utf8() };
            is_quoted ^= first == '"';
            spelled += &rest[..length];
            rest = &rest[length..];
        }
        spelled
    }
}

fn amount(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|amount| (0.0..=MAX_VALUE).contains(amount))
}

/// A bare 24 is refused, since it may be meant as 24% or as 24 times.
fn yearly_rate(text: &str) -> Option<f64> {
    match text.trim().strip_suffix('%') {
        Some(percentage) => Some(amount(percentage)? / 100.0),
        None => amount(text).filter(|&share| share <= 1.0),
    }
}

/// No share is above 1, so a bare 95 is a percentage.
fn service_level(text: &str) -> Option<f64> {
    let share = yearly_rate(text).or_else(|| Some(amount(text)? / 100.0))?;
    (share > 0.0 && share < 1.0).then_some(share)
}

/// A week or a month stands for its first day.
fn day(text: &str) -> Option<NaiveDate> {
    if text.eq_ignore_ascii_case("today") {
        return Some(today());
    }
    Spelling::of(text.trim(), None).sure_point()?.first_day()
}

fn field_and_heading(text: &str) -> Option<(&str, &str)> {
    let parts = text.split_once('=').map(|(field, heading)| (field.trim(), heading.trim().trim_matches('"')));
    parts.filter(|(field, heading)| !field.is_empty() && !heading.is_empty())
}

fn exchange_rate(text: &str) -> Option<(Currency, f64)> {
    let (currency, rate) = text.split_once('=')?;
    Some((currency.trim().parse().ok()?, amount(rate).filter(|&rate| rate > 0.0)?))
}
