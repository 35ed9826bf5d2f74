//! What the two formats of Excel share.

use calamine::{DataRef, Dimensions, ExcelDateTime};

use super::collector::{Collector, Fallible};
use super::format::shown_by_code;
use super::{Kind, Style};
use crate::words::duration::SECONDS_IN_A_DAY;

pub(super) fn content(value: DataRef) -> (Kind, String) {
    match value {
        DataRef::Empty => (Kind::Text, String::new()),
        DataRef::Int(number) => (Kind::Number, number.to_string()),
        // Most numbers are whole, and those are much quicker to spell.
        DataRef::Float(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
            (Kind::Number, (number as i64).to_string())
        }
        DataRef::Float(number) => (Kind::Number, number.to_string()),
        DataRef::Bool(truth) => (Kind::Text, truth.to_string()),
        DataRef::SharedString(text) => (Kind::Text, text.into()),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => (Kind::Text, text),
        // No one plans for the first days of the calendar.
        DataRef::DateTime(serial) if serial.is_duration() || (f64::MIN_POSITIVE..1000.0).contains(&serial.as_f64()) => {
            (Kind::Text, format!("PT{}S", (serial.as_f64() * SECONDS_IN_A_DAY).round()))
        }
        DataRef::DateTime(serial) => iso_date(serial).map_or((Kind::Error, "#DATE".into()), |date| (Kind::Text, date)),
        DataRef::Error(error) => (Kind::Error, error.to_string()),
    }
}

fn iso_date(serial: ExcelDateTime) -> Option<String> {
    const YEAR_10000: f64 = 2_958_466.0;
    let moment = (0.0..YEAR_10000).contains(&serial.as_f64()).then(|| serial.as_datetime())??.to_string();
    Some(moment.trim_end_matches(" 00:00:00").into())
}

/// The style of a number that has this format code.
pub(super) fn number_style(collector: &mut Collector, code: &str) -> Fallible<Style> {
    let (shown, is_percentage) = shown_by_code(code);
    collector.style(if is_percentage { Kind::Percentage } else { Kind::Number }, &shown)
}

pub(super) fn merge_all(collector: &mut Collector, regions: Vec<Dimensions>) -> Fallible<()> {
    let place = |(row, column): (u32, u32)| (row as usize, column as usize);
    regions.into_iter().try_for_each(|region| collector.merge(place(region.start), place(region.end)))
}
