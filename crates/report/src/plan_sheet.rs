//! The plan as rows and columns, the same in CSV and in the workbook's first sheet. `lotsize check` reads both back.

use std::fmt::Write;
use std::io;

use lotsize_core::Instance;

use crate::Report;
use crate::lines::Line;
use crate::words::period_label;

pub(crate) enum Field<'a> {
    Empty,
    Text(&'a str),
    /// Counted from 0, as in the model.
    Period(usize),
    Number(f64),
}

type Getter = for<'a> fn(&'a Instance, &Line) -> Field<'a>;

/// The header of each column and how to fill it. New columns go at the end.
pub(crate) fn columns(instance: &Instance) -> Vec<(&'static str, Getter)> {
    let all: [(&str, Getter); 15] = [
        ("period", |_, line| Field::Period(line.period)),
        ("supplier", |instance, line| Field::Text(instance.suppliers()[line.supplier].name())),
        ("item", |instance, line| Field::Text(instance.items()[line.item].name())),
        ("quantity", |_, line| Field::Number(line.quantity)),
        ("period_label", |instance, line| label(instance, line.period)),
        ("arrival_period", |_, line| Field::Period(line.arrival)),
        ("arrival_label", |instance, line| label(instance, line.arrival)),
        ("covers_from", |_, line| line.covers.map_or(Field::Empty, |(first, _)| Field::Period(first))),
        ("covers_to", |_, line| line.covers.map_or(Field::Empty, |(_, last)| Field::Period(last))),
        ("covers_from_label", |instance, line| line.covers.map_or(Field::Empty, |(first, _)| label(instance, first))),
        ("covers_to_label", |instance, line| line.covers.map_or(Field::Empty, |(_, last)| label(instance, last))),
        ("unit_price", |_, line| Field::Number(line.unit_price)),
        ("purchase_cost", |_, line| Field::Number(line.purchase_cost())),
        ("order_cost", |_, line| Field::Number(line.order_cost)),
        ("capacity", |_, line| line.capacity.map_or(Field::Empty, Field::Number)),
    ];
    let applies = |header: &str| match header {
        "item" => instance.items().len() > 1,
        "capacity" => instance.has_limits(),
        _ => true,
    };
    all.into_iter().filter(|(header, _)| applies(header)).collect()
}

/// The period's label, or else its number.
pub(crate) fn label(instance: &Instance, period: usize) -> Field<'_> {
    period_label(instance, period).map_or(Field::Period(period), Field::Text)
}

pub(crate) fn csv(report: &Report) -> io::Result<Vec<u8>> {
    let columns = columns(report.instance);
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(columns.iter().map(|(header, _)| header))?;
    let mut text = String::new();
    for line in &report.lines {
        for (_, field) in &columns {
            text.clear();
            match field(report.instance, line) {
                Field::Empty => Ok(()),
                Field::Text(name) => text.write_str(&lotsize_io::spreadsheet_text(name)),
                Field::Period(period) => write!(text, "{}", period + 1),
                Field::Number(value) => write!(text, "{value}"),
            }
            .map_err(io::Error::other)?;
            writer.write_field(&text)?;
        }
        writer.write_record(None::<&str>)?;
    }
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}
