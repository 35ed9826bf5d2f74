//! What the plan saves, and what each supplier is worth to it.

use lotsize_planner::{Estimate, Method, Worth};

use crate::alternatives::{difference, share};
use crate::model::Purchases;
use crate::report::Report;
use crate::table::{Cell, Table, first_rows};
use crate::verdict::has_own_objective;
use crate::words::{count, first_of, money};

type NamedEstimate = (String, Estimate);

/// More would not fit a table's row. JSON names them all.
const MOST_PRODUCTS_NAMED: usize = 3;

pub(crate) fn savings(report: &Report, purchases: &Purchases, worth: &Worth) -> Table {
    let planned = purchases.assessment.objective();
    let mut rows: Vec<NamedEstimate> =
        worth.rules_of_thumb().iter().map(|&(rule, estimate)| (title(rule), estimate)).collect();
    rows.push(match worth.best_single_supplier() {
        (Some(index), estimate) => {
            (format!("Best single supplier: {}", report.instance.suppliers()[index].name()), estimate)
        }
        (None, estimate) => ("Best single supplier".into(), estimate),
    });
    let saved = |cost| share(difference(cost, planned), cost);
    Table::new(report.captions.in_money("What this plan saves"))
        .column("Instead of", &rows, |(name, _)| Cell::text(name))
        .column(cost_heading(report), &rows, |row| figure(row, Some, Cell::Money))
        .column("Saving", &rows, |row| figure(row, |cost| Some(difference(cost, planned)), Cell::Money))
        .column("Share", &rows, |row| figure(row, saved, Cell::Share))
        .column("Note", &rows, |&(_, estimate)| caveat(estimate, planned, "no supplier can deliver everything", false))
        .note(undercut(&rows, planned))
}

pub(crate) fn losses(report: &Report, purchases: &Purchases, worth: &Worth, most_rows: usize) -> Table {
    let (planned, captions, orders) = (purchases.assessment.objective(), &report.captions, purchases.order_counts());
    let mut all: Vec<(usize, Estimate)> = worth.without_supplier().iter().copied().enumerate().collect();
    all.retain(|&(supplier, _)| orders[supplier] > 0);
    let used = all.len();
    all.retain(|&(_, estimate)| estimate != Estimate::Unknown);
    let late_note = format!("Not worked out in time: {}.", count(used - all.len(), "supplier"));
    // Those that the plan depends on most come first.
    let weight = |&(supplier, estimate): &(usize, Estimate)| match estimate {
        Estimate::NoPlan => (1, worth.only_source_of(supplier).len() as f64),
        _ => (0, estimate.cost().unwrap_or(f64::NEG_INFINITY)),
    };
    all.sort_by(|first, second| weight(second).partial_cmp(&weight(first)).unwrap_or(std::cmp::Ordering::Equal));
    let (shown, cut) = first_rows(&all, most_rows, "more supplier");
    let rows: Vec<NamedEstimate> =
        shown.iter().map(|&(lost, estimate)| (captions.supplier(lost).into(), estimate)).collect();
    let no_plan = if orders.len() == 1 {
        "no plan without it"
    } else {
        "no plan without it: the others cannot deliver all in time"
    };
    let note = |&(lost, estimate): &(usize, Estimate)| {
        let products: Vec<&str> = worth.only_source_of(lost).iter().filter_map(|&item| captions.item(item)).collect();
        match (estimate, products.is_empty()) {
            (_, true) => caveat(estimate, planned, no_plan, has_firm_lines(report)),
            (Estimate::NoPlan, _) => {
                Cell::Text(format!("no plan without it: only it sells {}", first_of(&products, MOST_PRODUCTS_NAMED)))
            }
            _ => Cell::Text(format!("only it sells {}", first_of(&products, MOST_PRODUCTS_NAMED))),
        }
    };

    let unused_note = "Losing a supplier that the plan does not use adds nothing to its cost.";
    let unproved_note = "This plan is not proved cheapest, so a supplier may be worth more than is shown.";
    let added = |cost| share(difference(cost, planned), planned);
    Table::new(report.captions.in_money("What losing a supplier would cost"))
        .column("Without", &rows, |(name, _)| Cell::text(name))
        .column(cost_heading(report), &rows, |row| figure(row, Some, Cell::Money))
        .column("Extra", &rows, |row| figure(row, |cost| Some(difference(cost, planned)), Cell::Money))
        .column("Share", &rows, |row| figure(row, added, Cell::Share))
        .column("Note", shown, note)
        .note(cut)
        .note((all.len() < used).then_some(late_note))
        .note((used < orders.len()).then(|| unused_note.into()))
        .note((!report.is_optimal()).then(|| unproved_note.into()))
        .note(undercut(&rows, planned))
}

fn has_firm_lines(report: &Report) -> bool {
    !report.instance.firm_orders().orders().is_empty()
}

fn cost_heading(report: &Report) -> &'static str {
    if has_own_objective(report.instance) { "Cost in all" } else { "Cost" }
}

fn title(rule: Method) -> String {
    match rule.to_string().as_str() {
        "lot-for-lot" => "Lot-for-lot",
        "silver-meal" => "Silver–Meal",
        "least-unit-cost" => "Least unit cost",
        "part-period" => "Part-period balancing",
        name => name,
    }
    .into()
}

/// A figure derived from the row's cost, where it has one.
fn figure((_, estimate): &NamedEstimate, derive: impl Fn(f64) -> Option<f64>, cell: fn(f64) -> Cell) -> Cell {
    estimate.cost().and_then(derive).map_or(Cell::Empty, cell)
}

fn caveat(estimate: Estimate, planned: f64, no_plan: &str, has_firm_lines: bool) -> Cell {
    match estimate {
        Estimate::Exact(_) => Cell::Empty,
        Estimate::Unproved { bound, .. } => match difference(bound, planned) {
            least if least > 0.0 => Cell::Text(format!("not proved; at least {}", money(least))),
            _ => Cell::text("not proved; may be less"),
        },
        Estimate::NoPlan => Cell::text(no_plan),
        Estimate::NotApplicable if has_firm_lines => Cell::text("ruled out by the firm lines"),
        Estimate::NotApplicable => Cell::text("cannot honour these limits"),
        _ => Cell::text("not worked out in time"),
    }
}

fn undercut(rows: &[NamedEstimate], planned: f64) -> Option<String> {
    let is_cheaper =
        |(_, estimate): &NamedEstimate| estimate.cost().is_some_and(|cost| difference(cost, planned) < 0.0);
    rows.iter().any(is_cheaper).then(|| "A negative figure is a way of buying that is cheaper than this plan.".into())
}
