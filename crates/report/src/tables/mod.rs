//! The tables that people read, built once for the terminal, the page and the workbook.

pub(crate) mod costs;
pub(crate) mod decisions;
pub(crate) mod line;
pub(crate) mod orders;
pub(crate) mod policy;
pub(crate) mod stock;
pub(crate) mod suppliers;
pub(crate) mod worth;

use crate::model::Purchases;
use crate::report::Report;
use crate::table::Table;

/// Where the money goes, and what the plan is worth. The products, at most `most_rows` of them, come last.
pub(crate) fn summaries(report: &Report, purchases: &Purchases, most_rows: usize) -> Vec<Table> {
    let (captions, assessment) = (&report.captions, purchases.assessment);
    let mut tables = vec![costs::by_kind(captions, assessment)];
    tables.extend(report.worth.map(|alternatives| worth::savings(report, purchases, alternatives)));
    // A policy's lines are only those of its first period.
    let orders = if purchases.is_expected { Vec::new() } else { purchases.order_counts() };
    tables.push(costs::by_supplier(captions, assessment, &orders));
    tables.extend(report.worth.map(|alternatives| worth::losses(report, purchases, alternatives, most_rows)));
    tables.extend(stock::warehouse(captions, purchases));
    if report.instance.items().len() > 1 {
        tables.push(costs::by_item(captions, purchases, most_rows));
    }
    tables
}
