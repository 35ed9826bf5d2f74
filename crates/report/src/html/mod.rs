//! The report as one page. `maud` escapes all text; only the style sheet and the charts go in as they are.

mod chart;
mod grid;
mod orders;
mod stock;

use std::io;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use self::grid::{notes, section};
use crate::model::Purchases;
use crate::report::Report;
use crate::tables;
use crate::warnings::{CAUTIONS_TITLE, REMARKS_TITLE};
use crate::words::printable;

const STYLE: &str = include_str!("style.css");
/// A browser lays out this many rows without a noticeable wait.
const MOST_ROWS: usize = 3_000;

impl Report<'_> {
    /// One page with purchase orders, records and charts, which needs no script and no other file.
    pub fn html(&self) -> io::Result<String> {
        let body = self.purchases.as_ref().map(|purchases| plan(self, purchases)).transpose()?;
        let shortages = tables::stock::shortages(&self.captions, self.solution.shortages(), MOST_ROWS);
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
                    (header(self))
                    main {
                        (warnings("cautions", CAUTIONS_TITLE, &self.warnings.cautions))
                        @if let Some(shortages) = shortages { (section(&shortages)) }
                        @if let Some(body) = body { (body) }
                        (warnings("remarks", REMARKS_TITLE, &self.warnings.remarks))
                    }
                    footer {
                        (notes(&self.method()))
                        p .note { "Made with lotsize " (env!("CARGO_PKG_VERSION")) }
                    }
                }
            }
        };
        Ok(page.into_string())
    }
}

fn header(report: &Report) -> Markup {
    let has_later = report.lines().last().is_some_and(|line| line.period > 0);
    html! {
        header {
            h1 { "Purchase plan" }
            @if report.purchases.is_some() {
                nav .screen-only {
                    a href="#now" { "Order now" }
                    @if has_later { a href="#later" { "Later orders" } }
                    a href="#products" { "Stock" }
                    a href="#costs" { "Costs" }
                    @if !report.warnings.remarks.is_empty() { a href="#remarks" { "Assumptions" } }
                }
            }
        }
        div .verdict .(report.status()) {
            p .headline { (printable(&report.headline())) }
            @for sentence in report.quality() { p { (printable(&sentence)) } }
        }
    }
}

fn warnings(id: &str, title: &str, sentences: &[String]) -> Markup {
    html! {
        @if !sentences.is_empty() {
            section id=(id) { h2 { (title) } ul { @for sentence in sentences { li { (printable(sentence)) } } } }
        }
    }
}

fn plan(report: &Report, purchases: &Purchases) -> io::Result<Markup> {
    Ok(html! {
        (orders::now(&report.captions, purchases))
        (orders::later(&report.captions, purchases))
        (stock::records(&report.captions, purchases)?)
        div #costs {
            (stock::overview(&report.captions, purchases)?)
            @for summary in tables::summaries(report, purchases, MOST_ROWS) { (section(&summary)) }
        }
    })
}
