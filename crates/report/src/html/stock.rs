//! Each product's record, and the charts. Several products are only ever added up in money, or in space.

use std::io;

use maud::{Markup, html};

use super::chart::{BLUE, GREEN, Mark, ORANGE, PALE_GREEN, PURPLE, Trace, figure};
use super::forecast;
use super::grid::{grid, notes};
use crate::captions::Captions;
use crate::model::{Purchases, StockFlow, Warehouse};
use crate::tables::stock::{self, Excerpt, RECORDS_TITLE};
use crate::words::{count, printable};

const MOST_RECORDS: usize = 2_000;
const MOST_PERIODS: usize = 400;
/// A little over 2,000 products × 52 weeks.
const MOST_CELLS: usize = 110_000;
const MOST_CHARTS: usize = 20;
const MOST_FORECAST_CHARTS: usize = 1_000;
const MOST_UNFOLDED: usize = 10;
/// A longer list of products is folded as a whole.
const MOST_LISTED: usize = 40;

pub(super) fn records(captions: &Captions, purchases: &Purchases) -> io::Result<Markup> {
    let mut excerpt = Excerpt::new(purchases, MOST_RECORDS, MOST_PERIODS, MOST_CELLS);
    let charted = purchases.main_items(MOST_CHARTS);
    if charted.len() < excerpt.items.len() {
        excerpt
            .notes
            .push(format!("The {} that cost most have a chart of their stock.", count(charted.len(), "product")));
    }
    let mut has_forecast_chart = vec![false; purchases.instance.items().len()];
    purchases.main_items(MOST_FORECAST_CHARTS).into_iter().for_each(|item| has_forecast_chart[item] = true);
    if captions.forecast.is_some() {
        let some = format!("The {} that cost most show", count(MOST_FORECAST_CHARTS, "product"));
        let which = if excerpt.items.len() > MOST_FORECAST_CHARTS { &some } else { "Each product shows" };
        excerpt.notes.push(format!("{which} history, forecast and band. Need is what is planned for."));
    }
    let is_open = excerpt.items.len() <= MOST_UNFOLDED;
    let list = html! {
        @for &item in &excerpt.items {
            @let table = stock::record(captions, &purchases.record(item), 0..excerpt.periods);
            details .record open[is_open] {
                summary { (printable(&captions.product_in_full(item))) }
                @if let Some(of_item) = captions.forecast_of(item).filter(|_| has_forecast_chart[item]) {
                    (forecast::chart(captions, of_item)?)
                }
                div .scroll tabindex="0" { (grid(&table, 0..table.row_count())) }
                @if charted.contains(&item) { (flow_chart(captions, &purchases.flow_in_units(item))?) }
            }
        }
    };
    Ok(html! {
        section #products {
            h2 { (RECORDS_TITLE) }
            (notes(&excerpt.notes))
            @if excerpt.items.len() > MOST_LISTED {
                details .period { summary { b { (count(excerpt.items.len(), "product")) } } (list) }
            } @else {
                (list)
            }
        }
    })
}

/// The charts of the whole plan.
pub(super) fn overview(captions: &Captions, purchases: &Purchases) -> io::Result<Markup> {
    let spending = purchases.spending();
    Ok(html! {
        section {
            h2 { (printable(&captions.in_money("Value of the orders placed"))) }
            (by_period(captions, &[Trace::new("Goods and order costs", Mark::Bars, BLUE, &spending)])?)
        }
        @if purchases.instance.items().len() > 1 {
            section {
                h2 { (printable(&captions.in_money("Value of need, arrivals and stock"))) }
                p .note { "All products together, each at the average price paid for it." }
                (flow_chart(captions, &purchases.flow_in_money())?)
            }
        }
        @if let Some(warehouse) = Warehouse::of(purchases.instance, purchases.assessment) {
            section { h2 { "Warehouse space" } (warehouse_chart(captions, &warehouse)?) }
        }
    })
}

pub(super) fn by_period(captions: &Captions, traces: &[Trace]) -> io::Result<Markup> {
    figure(|period| captions.period(period).into(), traces)
}

fn flow_chart(captions: &Captions, flow: &StockFlow) -> io::Result<Markup> {
    let has_any = |values: &[f64]| values.iter().any(|&value| value > 0.0);
    let traces = [
        Some(Trace::new("Closing stock", Mark::Area, PALE_GREEN, &flow.closing_stock)),
        Some(Trace::new("Arrivals", Mark::Bars, BLUE, &flow.arrivals)),
        has_any(&flow.lost).then(|| Trace::new("Sales lost", Mark::Bars, PURPLE, &flow.lost)),
        has_any(&flow.safety_stock).then(|| Trace::new("Safety stock", Mark::Line, GREEN, &flow.safety_stock)),
        Some(Trace::new("Need", Mark::Line, ORANGE, &flow.need)),
    ];
    by_period(captions, &traces.into_iter().flatten().collect::<Vec<_>>())
}

fn warehouse_chart(captions: &Captions, warehouse: &Warehouse) -> io::Result<Markup> {
    let limit: Vec<f64> = warehouse.limit.iter().map(|limit| limit.unwrap_or(f64::INFINITY)).collect();
    let traces = [
        Trace::new("Space used", Mark::Area, PALE_GREEN, &warehouse.used),
        Trace::new("Storage", Mark::Line, ORANGE, &limit),
    ];
    by_period(captions, &traces)
}
