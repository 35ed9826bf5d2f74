//! The report as one page. `maud` escapes all text; only the style sheet and the charts go in as they are.

pub(crate) mod chart;
mod forecast;
pub(crate) mod grid;
mod orders;
mod policy;
mod stock;

use std::io;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use self::grid::{notes, section};
use crate::model::Purchases;
use crate::report::Report;
use crate::tables::{self, decisions, suppliers};
use crate::warnings::{CAUTIONS_TITLE, REMARKS_TITLE};
use crate::words::printable;

const STYLE: &str = include_str!("style.css");
/// A browser lays out this many rows without a noticeable wait.
const MOST_ROWS: usize = 3_000;

impl Report<'_> {
    /// One page with purchase orders, records and charts, which needs no script and no other file.
    pub fn html(&self) -> io::Result<String> {
        let (captions, purchases) = (&self.captions, self.purchases.as_ref());
        let mut to_decide: Vec<_> = decisions::all(self, MOST_ROWS).into_iter().map(|(_, table)| table).collect();
        to_decide.extend(decisions::shortages(captions, &self.shortfall, MOST_ROWS));
        let main = html! {
            @if let Some(purchases) = purchases { (section(&suppliers::overview(captions, purchases, MOST_ROWS))) }
            (list("cautions", CAUTIONS_TITLE, &self.warnings.cautions))
            div #decide { @for table in &to_decide { (section(table)) } }
            @if let Some(purchases) = purchases { (plan(self, purchases)?) }
            (list("remarks", REMARKS_TITLE, &self.warnings.remarks))
        };
        let top = verdict(&self.status().to_string(), &self.headline(), &self.quality());
        Ok(page("Purchase plan", links(self, !to_decide.is_empty()), top, main, &self.method()))
    }
}

/// A whole page. `method` stands at its foot.
pub(crate) fn page(title: &str, links: Markup, verdict: Markup, main: Markup, method: &[String]) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { (title) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                header { h1 { (title) } (links) }
                (verdict)
                main { (main) }
                footer { (notes(method)) p .note { "Made with lotsize " (env!("CARGO_PKG_VERSION")) } }
            }
        }
    };
    page.into_string()
}

/// `status` gives its colour.
pub(crate) fn verdict(status: &str, headline: &str, sentences: &[String]) -> Markup {
    html! {
        div .verdict .(status) {
            p .headline { (printable(headline)) }
            @for sentence in sentences { p { (printable(sentence)) } }
        }
    }
}

/// Sentences under a title, unless there are none.
pub(crate) fn list(id: &str, title: &str, sentences: &[String]) -> Markup {
    html! {
        @if !sentences.is_empty() {
            section id=(id) { h2 { (title) } ul { @for sentence in sentences { li { (printable(sentence)) } } } }
        }
    }
}

fn links(report: &Report, has_decisions: bool) -> Markup {
    let (now, later) = report.purchases.as_ref().map(Purchases::now_and_later).unwrap_or_default();
    html! {
        @if let Some(purchases) = &report.purchases {
            nav .screen-only {
                @if has_decisions { a href="#decide" { "To decide" } }
                @if report.policy.is_some() { a href="#policy" { "Policy" } }
                @if !now.is_empty() { a href="#now" { "Purchase orders" } }
                @if !later.is_empty() { a href="#later" { "Later orders" } }
                @if !purchases.is_expected { a href="#products" { "Stock" } }
                a href="#costs" { "Costs" }
                @if !report.warnings.remarks.is_empty() { a href="#remarks" { "Assumptions" } }
            }
        }
    }
}

fn plan(report: &Report, purchases: &Purchases) -> io::Result<Markup> {
    let (captions, is_certain) = (&report.captions, !purchases.is_expected);
    Ok(html! {
        @if let Some(policy) = report.policy { (policy::policy(captions, policy, purchases.assessment)?) }
        (orders::now(captions, purchases))
        (orders::later(captions, purchases))
        @if is_certain { (stock::records(captions, purchases)?) }
        div #costs {
            @if is_certain { (stock::overview(captions, purchases)?) }
            @for summary in tables::summaries(report, purchases, MOST_ROWS) { (section(&summary)) }
        }
    })
}
