//! The reading options by name, for the command line, Python's keywords and files of options alike.

use std::fmt::Display;
use std::str::FromStr;

use lotsize_io::{Currency, ReadOptions};

use crate::parse::amount;

const REPEATABLE: [&str; 6] = ["column", "fill-down", "rate", "sheet", "ignore-column", "ignore-sheet"];
/// In a file of options these stand without a value.
pub(super) const SWITCHES: [&str; 1] = ["allow-blanks"];

/// Names and values as they were typed, each known to be valid.
#[derive(Clone, Debug, Default)]
pub(super) struct ReadSettings(pub Vec<(String, String)>);

impl ReadSettings {
    pub fn add(&mut self, name: &str, value: &str) -> Result<(), String> {
        drop(apply(ReadOptions::default(), name, value)?);
        for (earlier, _) in &self.0 {
            match (earlier.as_str(), name) {
                ("holding-cost", "holding-rate") | ("holding-rate", "holding-cost") => {
                    return Err(format!("it cannot be used with --{earlier}"));
                }
                _ if earlier == name && !REPEATABLE.contains(&name) => return Err("it is given twice".into()),
                _ => {}
            }
        }
        self.0.push((name.into(), value.into()));
        Ok(())
    }

    /// These settings, and where they say nothing, the `options`.
    pub fn over(&self, options: ReadOptions) -> ReadOptions {
        self.0.iter().fold(options, |options, (name, value)| apply(options, name, value).expect("checked when added"))
    }
}

fn apply(options: ReadOptions, name: &str, value: &str) -> Result<ReadOptions, String> {
    Ok(match name {
        "holding-cost" => options.with_holding_cost(amount(value)?),
        "holding-rate" => options.with_holding_rate(yearly_rate(value)?),
        "order-cost" => options.with_order_cost(amount(value)?),
        "initial-inventory" => options.with_initial_inventory(amount(value)?),
        "storage" => options.with_storage(amount(value)?),
        "column" => field_and_heading(value).map(|(field, heading)| options.with_column(field, heading))?,
        "fill-down" => options.with_fill_down(value),
        "lead-time-unit" => options.with_lead_time_unit(choice(value)?),
        "bucket" => options.with_bucket(choice(value)?),
        "currency" => options.with_currency(choice(value)?),
        "rate" => exchange_rate(value).map(|(currency, rate)| options.with_rate(currency, rate))?,
        "decimal" => options.with_decimal(choice(value)?),
        "date-order" => options.with_date_order(choice(value)?),
        "duplicates" => options.with_duplicates(choice(value)?),
        "gaps" => options.with_gaps(choice(value)?),
        "allow-blanks" => options.with_allow_blanks(value.parse().map_err(|_| "expected true or false")?),
        "encoding" => options.with_encoding(choice(value)?),
        "delimiter" => options.with_delimiter(choice(value)?),
        "sheet" => options.with_sheet(value),
        "ignore-column" => options.with_ignored_column(value),
        "ignore-sheet" => options.with_ignored_sheet(value),
        _ => return Err("there is no such flag for reading".into()),
    })
}

fn choice<Choice: FromStr<Err: Display>>(text: &str) -> Result<Choice, String> {
    text.parse().map_err(|cause: Choice::Err| cause.to_string())
}

/// A bare 24 is refused, since it may be meant as 24% or as 24 times.
fn yearly_rate(text: &str) -> Result<f64, String> {
    let rate = match text.trim().strip_suffix('%') {
        Some(percentage) => amount(percentage).ok().map(|percentage| percentage / 100.0),
        None => amount(text).ok().filter(|&share| share <= 1.0),
    };
    rate.ok_or_else(|| "expected a percentage such as 24%, or a share such as 0.24".into())
}

fn field_and_heading(text: &str) -> Result<(String, String), String> {
    let parts = text.split_once('=').map(|(field, heading)| (field.trim(), heading.trim().trim_matches('"')));
    let parts = parts.filter(|(field, heading)| !field.is_empty() && !heading.is_empty());
    parts
        .map(|(field, heading)| (field.into(), heading.into()))
        .ok_or_else(|| "expected FIELD=HEADING, such as price=NETPR".into())
}

fn exchange_rate(text: &str) -> Result<(Currency, f64), String> {
    let parts =
        text.split_once('=').and_then(|(currency, rate)| Some((currency.trim().parse().ok()?, amount(rate).ok()?)));
    parts
        .filter(|&(_, rate)| rate > 0.0)
        .ok_or_else(|| "expected a currency and a rate above zero, such as USD=0.9".into())
}
