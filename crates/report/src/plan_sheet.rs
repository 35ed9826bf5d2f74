//! The plan as rows and columns, the same in CSV and in the workbook's first sheet. `lotsize check` reads both back.

use std::borrow::Cow;
use std::fmt::Write;
use std::{io, ptr};

use lotsize_core::Term;

use crate::captions::Captions;
use crate::model::OrderLine;
use crate::parallel::{LARGE_PLAN, in_parallel};
use crate::report::Report;
use crate::words::shortened;

/// What a spreadsheet's cell can hold, with room for characters that count twice.
pub(crate) const LONGEST_TEXT: usize = 16_000;
const MOST_THREADS: usize = 8;

pub(crate) enum PlanValue<'a> {
    Empty,
    Text(Cow<'a, str>),
    /// Counted from 0, as in the model.
    Period(usize),
    Number(f64),
}

impl<'a> PlanValue<'a> {
    pub fn text(text: Option<impl Into<Cow<'a, str>>>) -> Self {
        text.map_or(Self::Empty, |text| Self::Text(text.into()))
    }

    pub fn number(value: Option<f64>) -> Self {
        value.map_or(Self::Empty, Self::Number)
    }

    /// The period's label, or else its number.
    pub fn label(captions: &Captions<'a>, period: usize) -> Self {
        captions.label(period).map_or(Self::Period(period), Self::Text)
    }
}

type Getter = for<'a> fn(&Report<'a>, &OrderLine) -> PlanValue<'a>;

/// The header of each column that applies, and how to fill it. New columns go at the end.
pub(crate) fn columns(report: &Report) -> Vec<(&'static str, Getter)> {
    let (instance, captions) = (report.instance, &report.captions);
    let any_item = |has: &dyn Fn(usize) -> bool| (0..instance.items().len()).any(has);
    let (has_packs, has_extras) =
        (instance.uses(Term::Multiple), report.lines().iter().any(|line| line.extra.is_some()));
    let all: [(&str, bool, Getter); 28] = [
        ("period", true, |_, line| PlanValue::Period(line.period)),
        ("supplier", true, |report, line| PlanValue::Text(report.captions.supplier(line.supplier).into())),
        ("item", instance.items().len() > 1, |report, line| PlanValue::text(report.captions.item(line.item))),
        ("quantity", true, |_, line| PlanValue::Number(line.quantity)),
        ("period_label", true, |report, line| PlanValue::label(&report.captions, line.period)),
        ("arrival_period", true, |_, line| PlanValue::Period(line.arrival)),
        ("arrival_label", true, |report, line| PlanValue::label(&report.captions, line.arrival)),
        ("covers_from", true, |_, line| line.covers.map_or(PlanValue::Empty, |(first, _)| PlanValue::Period(first))),
        ("covers_to", true, |_, line| line.covers.map_or(PlanValue::Empty, |(_, last)| PlanValue::Period(last))),
        ("covers_from_label", true, |report, line| label(report, line.covers.map(|(first, _)| first))),
        ("covers_to_label", true, |report, line| label(report, line.covers.map(|(_, last)| last))),
        ("unit_price", true, |_, line| PlanValue::Number(line.unit_price)),
        ("purchase_cost", true, |_, line| PlanValue::Number(line.goods)),
        ("order_cost", true, |_, line| PlanValue::Number(line.order_cost)),
        ("capacity", instance.has_limits(), |_, line| PlanValue::number(line.capacity)),
        ("description", any_item(&|item| captions.description(item).is_some()), description),
        ("unit", any_item(&|item| captions.unit(item).is_some()), |report, line| {
            PlanValue::text(report.captions.unit(line.item))
        }),
        ("currency", captions.currency().is_some(), |report, _| PlanValue::text(report.captions.currency())),
        ("packs", has_packs, |_, line| PlanValue::number(line.packs())),
        ("pack_size", has_packs, |_, line| PlanValue::number(line.pack)),
        ("line_cost", instance.uses(Term::LineCost), |_, line| PlanValue::Number(line.line_cost)),
        ("order_cost_waived", instance.uses(Term::FreeFrom), |_, line| PlanValue::Number(line.waived)),
        ("extra_quantity", has_extras, |_, line| PlanValue::number(line.extra.map(|extra| extra.quantity))),
        ("extra_reason", has_extras, |report, line| {
            PlanValue::text(line.extra.map(|extra| report.captions.extra(extra)))
        }),
        ("warnings", !all_warnings(report).is_empty(), warnings),
        ("order_number", true, |report, line| PlanValue::Text(report.captions.order_number(line).into())),
        ("packaging", captions.has_packaging_names, |report, line| PlanValue::text(report.captions.packaging(line))),
        ("firm", report.lines().iter().any(|line| line.is_firm), |_, line| {
            PlanValue::text(line.is_firm.then_some("yes"))
        }),
    ];
    all.into_iter().filter(|&(_, applies, _)| applies).map(|(header, _, getter)| (header, getter)).collect()
}

fn label<'a>(report: &Report<'a>, period: Option<usize>) -> PlanValue<'a> {
    period.map_or(PlanValue::Empty, |period| PlanValue::label(&report.captions, period))
}

fn description<'a>(report: &Report<'a>, line: &OrderLine) -> PlanValue<'a> {
    PlanValue::text(report.captions.description(line.item).map(|text| shortened(text, LONGEST_TEXT)))
}

/// The warnings are about the whole plan, so they stand once, on its first line.
fn warnings<'a>(report: &Report<'a>, line: &OrderLine) -> PlanValue<'a> {
    PlanValue::text(ptr::eq(line, &report.lines()[0]).then(|| shortened(&all_warnings(report), LONGEST_TEXT)))
}

fn all_warnings(report: &Report) -> String {
    let lateness = report.lateness();
    lateness.as_deref().into_iter().chain(report.warnings.all()).collect::<Vec<_>>().join(" | ")
}

impl Report<'_> {
    /// The orders, a line to a row, with exact quantities.
    pub fn csv(&self) -> io::Result<Vec<u8>> {
        let (columns, lines) = (columns(self), self.lines());
        let mut bytes = (columns.iter().map(|&(header, _)| header).collect::<Vec<_>>().join(",") + "\n").into_bytes();
        for part in in_parallel(lines.chunks(LARGE_PLAN.max(lines.len().div_ceil(MOST_THREADS))), |lines| {
            csv_rows(self, &columns, lines)
        }) {
            bytes.extend(part?);
        }
        Ok(bytes)
    }
}

fn csv_rows(report: &Report, columns: &[(&str, Getter)], lines: &[OrderLine]) -> io::Result<Vec<u8>> {
    let (mut writer, mut text) = (csv::Writer::from_writer(Vec::new()), String::new());
    for line in lines {
        for (_, field) in columns {
            text.clear();
            match field(report, line) {
                PlanValue::Empty => Ok(()),
                PlanValue::Text(name) => text.write_str(&lotsize_io::spreadsheet_text(&name)),
                PlanValue::Period(period) => write!(text, "{}", period + 1),
                PlanValue::Number(value) => write!(text, "{value}"),
            }
            .map_err(io::Error::other)?;
            writer.write_field(&text)?;
        }
        writer.write_record(None::<&str>)?;
    }
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}
