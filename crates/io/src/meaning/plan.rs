//! A table of orders.

use lotsize_core::{Instance, Order, Quote};

use super::period::{Numbers, PeriodIndex};
use crate::diagnostic::DiagnosticKind::Unread;
use crate::error::{ReadError, quoted};
use crate::names::{Catalogue, packaging};
use crate::table::{Column, Table};
use crate::words::dates::Calendar;
use crate::words::field::Field;
use crate::words::heading::words;

/// An order, and what the cells that usually follow from it say instead, if they disagree.
#[derive(Clone, Copy)]
pub(super) struct ListedOrder {
    pub record: usize,
    pub order: Order,
    /// The period in which it must be placed to arrive when it is due. It is negative where there is none.
    pub placed_by_due: Option<i64>,
    pub by_packs: Option<f64>,
}

impl ListedOrder {
    pub fn agrees_with_itself(&self) -> bool {
        self.placed_by_due.is_none() && self.by_packs.is_none()
    }
}

pub(super) fn read_lines(table: &Table, instance: &Instance) -> Result<Vec<ListedOrder>, ReadError> {
    let catalogue = Catalogue::of(instance);
    let (suppliers, quantities) = (table.required(Field::Supplier)?, table.required(Field::Quantity)?);
    if table.column(Field::Item).is_none() && instance.items().len() > 1 {
        return Err(table.error("there is no column for item, and the instance has several"));
    }
    table.check_units()?;
    let mut lines = Vec::new();
    let arrivals = table.column(Field::DueDate).map(|column| {
        let numbers = if column.title() == "arrival_period" { Numbers::CountFromOne } else { Numbers::PreferLabels };
        (column, find_periods(table, column, instance, numbers).unwrap_or_default())
    });
    for (index, (&record, period)) in table.records.iter().zip(read_periods(table, instance)?).enumerate() {
        let quantity = table.value(record, quantities)?;
        let supplier = table.text(record, suppliers)?;
        // A plan with a row for every period leaves both empty where nothing is ordered.
        if supplier.is_empty() && (quantity == 0.0 || quantity.is_nan()) {
            continue;
        }
        if quantity.is_nan() && !table.options.allow_blanks {
            return Err(table.missing(record, quantities));
        }
        let supplier = catalogue
            .supplier(table.name(record, suppliers)?)
            .map_err(|cause| table.cell_error(record, suppliers, cause))?;
        let item = match table.column(Field::Item) {
            Some(items) => {
                catalogue.item(table.text(record, items)?).map_err(|cause| table.cell_error(record, items, cause))?
            }
            None => 0,
        };
        if quantity.is_nan() {
            continue;
        }
        let packaging = packaging(instance, item, supplier, table.text_of(record, Field::Packaging)?)
            .map_err(|cause| table.cell_error(record, table.column(Field::Packaging).unwrap_or(suppliers), cause))?;
        let order = Order::new(period, supplier, quantity).of_item(item).in_packaging(packaging);
        let quote = instance.quote_of(&order);
        quote.into_iter().for_each(|quote| doubt_price(table, record, quote, period, quantity));
        let due = arrivals.as_ref().filter(|(column, _)| table.text(record, column).is_ok_and(|text| !text.is_empty()));
        let placed_by_due = due.zip(quote).and_then(|((_, arrivals), quote)| {
            let arrival = arrivals.get(index).copied().flatten();
            let is_too_late = arrival.is_none() && period + quote.lead_time() >= instance.periods();
            let placed = arrival.map_or(-1, |arrival| arrival as i64 - quote.lead_time() as i64);
            (placed != period as i64 && !is_too_late).then_some(placed)
        });
        let packs = table.column(Field::Packs).and_then(|column| table.value(record, column).ok());
        let by_packs = packs.zip(quote.and_then(|quote| quote.multiple()));
        let by_packs =
            by_packs.filter(|(packs, size)| (packs - quantity / size).abs() > 0.01).map(|(packs, size)| packs * size);
        lines.push(ListedOrder { record, order, placed_by_due, by_packs });
    }
    Ok(lines)
}

/// A plan is priced by the quotes, so a price that was typed into it has no effect.
fn doubt_price(table: &Table, record: usize, quote: &Quote, period: usize, quantity: f64) {
    let (Some(column), Some(goods)) = (table.column(Field::Price), quote.goods_cost(period, quantity)) else { return };
    let listed = quote.price_breaks().iter().filter_map(|next| next.price(period));
    let mut quoted = listed.chain(quote.price(period)).chain([goods / quantity]);
    let is_quoted =
        |(price, _): (f64, _)| price.is_nan() || quoted.any(|quoted| (price - quoted).abs() <= 1e-6 * quoted);
    if quantity > 0.0 && !table.measure(record, column).is_ok_and(is_quoted) {
        let message =
            "did not use this price, or any others that differ from their quote; to change a price, change the quote";
        table.report_at(Unread, record, column, message);
    }
}

/// Each record's period. A day that is no period's label stands for the period that it is in.
fn find_periods(
    table: &Table,
    column: &Column,
    instance: &Instance,
    numbers: Numbers,
) -> Result<Vec<Option<usize>>, ReadError> {
    let mut index = PeriodIndex::new(instance.periods(), instance.period_labels());
    let exact = index.read(table, column, numbers);
    index.dates = instance.period_labels().and_then(|labels| Calendar::of(labels, table.options.period_dates, None));
    if index.dates.is_none() || exact.as_ref().is_ok_and(|periods| periods.iter().all(Option::is_some)) {
        return exact;
    }
    index.read(table, column, numbers)
}

fn read_periods(table: &Table, instance: &Instance) -> Result<Vec<usize>, ReadError> {
    let column = table.period_column().expect("the layout requires it");
    let labels = table.column(Field::PeriodLabel).filter(|_| column.field() == Field::Period);
    let says_number = words(column.title()).iter().all(|word| ["period", "number", "no"].contains(&word.as_str()))
        && words(column.title()).len() > 1;
    let numbers = if labels.is_some() || says_number {
        Numbers::CountFromOne
    } else if column.field() == Field::PeriodLabel || table.is_written_plan && column.title() != "period" {
        Numbers::PreferLabels
    } else {
        Numbers::Either
    };
    let index = PeriodIndex::new(instance.periods(), instance.period_labels());
    let check = |(&record, period): (&usize, Option<usize>)| {
        let period = period.ok_or_else(|| index.unknown(table, record, column))?;
        // Someone who edits a plan may change one of the two and not the other.
        if let Some(labels) = labels
            && let label = table.text(record, labels)?
            && index.find_label(label).is_some_and(|labelled| labelled != period)
        {
            let cause = format!("{} is not the label of {}", quoted(label), instance.describe_period(period));
            return Err(table.cell_error(record, labels, cause));
        }
        Ok(period)
    };
    table.records.iter().zip(find_periods(table, column, instance, numbers)?).map(check).collect()
}
