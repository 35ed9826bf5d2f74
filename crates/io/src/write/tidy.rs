use std::io::Write;

use lotsize_core::{Discount, Instance, PriceBreak, Quote, Term};

use super::quotes_by_supplier;
use super::rows::{Cell, Columns, check_rows, demand_columns};
use crate::error::WriteError;
use crate::input::Input;
use crate::options::ReadOptions;
use crate::read::read_tidy;
use crate::words::terms::discount_name;

/// A row of quotes: a price or a break of it, in one period or in all.
#[derive(Clone, Copy)]
struct TidyRow<'a> {
    quote: &'a Quote,
    period: Option<usize>,
    step: Option<&'a PriceBreak>,
}

impl TidyRow<'_> {
    fn at(self) -> usize {
        self.period.unwrap_or(0)
    }
}

/// Writes any instance as a table of demand and a table of quotes, which [`read_tidy`] reads back to the same effect.
///
/// What the tables would not give back, such as two names that differ only in case, is [`WriteError::Unsupported`].
pub fn write_tidy_csv(instance: &Instance, mut demand: impl Write, mut quotes: impl Write) -> Result<(), WriteError> {
    check_rows(instance)?;
    let (mut demand_text, mut quote_text) = (Vec::new(), Vec::new());
    let periods = 0..instance.periods();
    let cells = (0..instance.items().len()).flat_map(|item| periods.clone().map(move |period| (item, period)));
    demand_columns(instance).write(cells, &mut demand_text)?;
    let rows = quotes_by_supplier(instance).into_iter().flatten().flat_map(|quote| rows_of(instance, quote));
    quote_columns(instance).write(rows, &mut quote_text)?;

    let (demand_table, quote_table) =
        (Input::from_bytes("demand", &*demand_text), Input::from_bytes("quotes", &*quote_text));
    let read = read_tidy(&demand_table, &quote_table, &ReadOptions::default());
    if !read.is_ok_and(|read| is_same(instance, read.instance())) {
        return Err(WriteError::Unsupported(
            "two tables would not give this instance back as it is; write JSON instead".into(),
        ));
    }
    demand.write_all(&demand_text)?;
    Ok(quotes.write_all(&quote_text)?)
}

/// Every figure of an order for this quote in a period. Where the item is not on offer, none of them matters.
fn figures(instance: &Instance, quote: &Quote, period: usize) -> Vec<f64> {
    let supplier = &instance.suppliers()[quote.supplier()];
    let Some((price, order_cost)) = quote.price(period).zip(instance.order_cost(quote.supplier(), period)) else {
        return Vec::new();
    };
    let breaks = quote.price_breaks().iter().filter_map(|next| Some([next.from(), next.price(period)?])).flatten();
    let kind = f64::from(supplier.discount() == Discount::Incremental);
    ([price, order_cost, kind, quote.lead_time() as f64, quote.multiple().unwrap_or(0.0)].into_iter())
        .chain(Term::LINE_SERIES.map(|term| quote.term(term, period)))
        .chain(Term::ORDER_SERIES.map(|term| supplier.term(term, period)))
        .chain(breaks)
        .collect()
}

fn is_same(written: &Instance, read: &Instance) -> bool {
    let offers = |instance: &'_ Instance, quote: &Quote| {
        (0..instance.periods()).map(|period| figures(instance, quote, period)).collect::<Vec<_>>()
    };
    let is_kept = |quote: &Quote| match read.packagings(quote.item(), quote.supplier()).get(quote.packaging()) {
        Some(other) => offers(written, quote) == offers(read, other),
        None => offers(written, quote).iter().all(Vec::is_empty),
    };
    let names = |instance: &Instance| {
        instance.suppliers().iter().map(|supplier| supplier.name().to_string()).collect::<Vec<_>>()
    };
    written.items() == read.items()
        && written.period_labels() == read.period_labels()
        && (written.end(), written.season()) == (read.end(), read.season())
        && names(written) == names(read)
        && (0..written.periods()).all(|period| written.storage(period) == read.storage(period))
        && written.quotes().iter().all(is_kept)
}

fn rows_of<'a>(instance: &'a Instance, quote: &'a Quote) -> Vec<TidyRow<'a>> {
    let first = figures(instance, quote, 0);
    let is_constant =
        !first.is_empty() && (1..instance.periods()).all(|period| figures(instance, quote, period) == first);
    let periods: Vec<_> = if is_constant { vec![None] } else { (0..instance.periods()).map(Some).collect() };
    let steps = |period: Option<usize>| {
        let holds =
            move |next: &&PriceBreak| quote.price(period.unwrap_or(0)).and(next.price(period.unwrap_or(0))).is_some();
        [None].into_iter().chain(quote.price_breaks().iter().filter(holds).map(Some)).map(move |step| TidyRow {
            quote,
            period,
            step,
        })
    };
    periods.into_iter().flat_map(steps).collect()
}

fn quote_columns<'a>(instance: &'a Instance) -> Columns<'a, TidyRow<'a>> {
    let supplier = |row: TidyRow| &instance.suppliers()[row.quote.supplier()];
    let optional = |number: Option<f64>| number.map_or(Cell::Text(""), Cell::Number);
    let mut columns = Columns::new();
    columns.add("supplier", move |row| Cell::Text(supplier(row).name()));
    if !instance.items()[0].name().is_empty() {
        columns.add("item", |row: TidyRow| Cell::Text(instance.items()[row.quote.item()].name()));
    }
    if instance.uses(Term::Packagings) {
        columns.add("packaging", |row: TidyRow| Cell::Text(row.quote.packaging_name()));
    }
    columns.add("period_number", move |row| optional(row.period.map(|period| (period + 1) as f64)));
    columns.add("order_cost", |row| Cell::cost(instance.order_cost(row.quote.supplier(), row.at())));
    if instance.uses(Term::AllUnitsBreaks) || instance.uses(Term::IncrementalBreaks) {
        columns.add("break_from", |row| Cell::Number(row.step.map_or(0.0, PriceBreak::from)));
    }
    columns.add("price", |row| Cell::cost(row.step.map_or(row.quote.price(row.at()), |next| next.price(row.at()))));
    if instance.quotes().iter().any(|quote| quote.lead_time() > 0) {
        columns.add("lead_time (periods)", |row| Cell::Number(row.quote.lead_time() as f64));
    }
    for term in Term::LINE_SERIES.into_iter().filter(|&term| instance.uses(term)) {
        columns.add(term.key(), move |row| Cell::term(term, row.quote.term(term, row.at())));
    }
    if instance.uses(Term::Multiple) {
        columns.add("multiple", move |row| optional(row.quote.multiple()));
    }
    if instance.suppliers().iter().any(|supplier| supplier.discount() != Discount::default()) {
        columns.add("discount", move |row| Cell::Text(discount_name(supplier(row).discount())));
    }
    for term in Term::ORDER_SERIES.into_iter().filter(|&term| instance.uses(term)) {
        columns.add(term.key(), move |row| Cell::term(term, supplier(row).term(term, row.at())));
    }
    columns
}
