//! The report as one page. `maud` escapes all text; only the style sheet and the charts go in as they are.

mod chart;

use std::io;

use lotsize_core::Assessment;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use self::chart::{Mark, Trace, figure};
use crate::Report;
use crate::stock::{Flow, Warehouse, item_totals};
use crate::tables::{self, Table};
use crate::words::{count, printable};

const STYLE: &str = include_str!("style.css");
/// A browser lays out this many rows without a noticeable wait.
const MOST_ROWS: usize = 3_000;
/// A longer table scrolls in a frame of its own, so that what follows it stays in reach.
const MOST_ROWS_UNFRAMED: usize = 60;
const MOST_ITEM_CHARTS: usize = 20;

pub(crate) fn page(report: &Report) -> io::Result<String> {
    let body = report.solution.assessment().map(|assessment| plan(report, assessment)).transpose()?;
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { "Purchase plan" }
                style { (PreEscaped(STYLE)) }
            }
            body {
                header {
                    h1 { "Purchase plan" }
                    p .headline .(report.status()) { (printable(&report.headline())) }
                    @for remark in report.remarks() { p .note { (remark) } }
                }
                @if let Some(body) = body { (body) }
                footer .note { "Made with lotsize " (env!("CARGO_PKG_VERSION")) }
            }
        }
    };
    Ok(page.into_string())
}

fn plan(report: &Report, assessment: &Assessment) -> io::Result<Markup> {
    let several = report.instance.items().len() > 1;
    Ok(html! {
        main {
            section {
                h2 { "Demand, arrivals and stock" @if several { ", all products together" } }
                (flow_chart(report, assessment, None)?)
            }
            @if let Some(warehouse) = Warehouse::of(report.instance, assessment) {
                section { h2 { "Warehouse space" } (warehouse_chart(report, &warehouse)?) }
            }
            (table(&tables::orders::orders(report, MOST_ROWS)))
            @for summary in tables::summaries(report, MOST_ROWS) { (table(&summary)) }
            @if several { (item_charts(report, assessment)?) }
        }
    })
}

fn flow_chart(report: &Report, assessment: &Assessment, item: Option<usize>) -> io::Result<Markup> {
    let flow = Flow::of(report.instance, assessment, &report.lines, item);
    let traces = [
        Trace { name: "Closing stock", mark: Mark::Area, values: &flow.closing_stock },
        Trace { name: "Arrivals", mark: Mark::Bars, values: &flow.arrivals },
        Trace { name: "Demand", mark: Mark::Line, values: &flow.demand },
    ];
    figure(report.instance, &traces)
}

fn warehouse_chart(report: &Report, warehouse: &Warehouse) -> io::Result<Markup> {
    let limit: Vec<f64> = warehouse.limit.iter().map(|limit| limit.unwrap_or(f64::INFINITY)).collect();
    let traces = [
        Trace { name: "Space used", mark: Mark::Area, values: &warehouse.used },
        Trace { name: "Storage", mark: Mark::Line, values: &limit },
    ];
    figure(report.instance, &traces)
}

/// A chart for each of the products that cost most.
fn item_charts(report: &Report, assessment: &Assessment) -> io::Result<Markup> {
    let totals = item_totals(report.instance, assessment, &report.lines);
    let cost = |item: usize| totals[item].purchase + totals[item].holding;
    let mut items: Vec<usize> = (0..totals.len()).collect();
    items.sort_by(|&first, &second| cost(second).total_cmp(&cost(first)));
    items.truncate(MOST_ITEM_CHARTS);
    Ok(html! {
        section {
            h2 { "Product by product" }
            @if items.len() < totals.len() {
                p .note { "The " (items.len()) " that cost most, of " (count(totals.len(), "product")) "." }
            }
            @for (rank, &item) in items.iter().enumerate() {
                details open[rank == 0] {
                    summary { (printable(report.instance.items()[item].name())) }
                    (flow_chart(report, assessment, Some(item))?)
                }
            }
        }
    })
}

fn table(table: &Table) -> Markup {
    let classes: Vec<_> = table.columns.iter().map(|column| column.holds_figures().then_some("figure")).collect();
    let columns = || table.columns.iter().zip(&classes);
    html! {
        section {
            h2 { (table.title) }
            @if table.row_count() > 0 {
                @let is_long = table.row_count() > MOST_ROWS_UNFRAMED;
                @if is_long { p .note .screen-only { "Scroll the table to see its " (count(table.row_count(), "row")) "." } }
                div .scroll .long[is_long] tabindex="0" {
                    table {
                        thead { tr { @for (column, class) in columns() { th class=[class] { (column.header) } } } }
                        tbody {
                            @for row in 0..table.row_count() {
                                tr { @for (column, class) in columns() { td class=[class] { (column.cells[row].shown()) } } }
                            }
                        }
                    }
                }
            }
            @for note in &table.notes { p .note { (printable(note)) } }
        }
    }
}
