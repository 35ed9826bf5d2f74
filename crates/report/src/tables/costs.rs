//! Where the money goes.

use lotsize_core::{Assessment, Instance};

use super::{Cell, Table, first_rows};
use crate::Report;
use crate::alternatives::share;
use crate::lines::{Line, order_counts};
use crate::stock::item_totals;
use crate::words::count;

pub(crate) fn by_kind(assessment: &Assessment) -> Table {
    let costs = assessment.costs();
    let kinds = [
        ("Ordering", costs.ordering()),
        ("Purchase", costs.purchase()),
        ("Holding", costs.holding()),
        ("Total", costs.total()),
    ];
    Table::new("Cost by kind")
        .column("Kind", &kinds, |&(kind, _)| Cell::text(kind))
        .column("Cost", &kinds, |&(_, cost)| Cell::Money(cost))
        .column("Share", &kinds, |&(_, cost)| share(cost, costs.total()).map_or(Cell::Empty, Cell::Share))
}

/// Without `lines`, the orders are not counted.
pub(crate) fn by_supplier(instance: &Instance, assessment: &Assessment, lines: &[Line]) -> Table {
    let (costs, orders) = (assessment.supplier_costs(), order_counts(instance, lines));
    let is_used = |&index: &usize| orders[index] > 0 || costs[index].total() > 0.0;
    let (used, unused): (Vec<usize>, Vec<usize>) = (0..costs.len()).partition(is_used);
    let unused: Vec<&str> = unused.iter().map(|&index| instance.suppliers()[index].name()).collect();
    let fits_a_line = unused.iter().map(|name| name.len() + 2).sum::<usize>() <= 80;
    let not_used = if fits_a_line { unused.join(", ") } else { count(unused.len(), "supplier") };
    let placed = |&index: &usize| if lines.is_empty() { Cell::Empty } else { Cell::Number(orders[index] as f64) };
    Table::new("Cost by supplier")
        .column("Supplier", &used, |&index| Cell::text(instance.suppliers()[index].name()))
        .column("Orders", &used, placed)
        .column("Ordering", &used, |&index| Cell::Money(costs[index].ordering()))
        .column("Purchase", &used, |&index| Cell::Money(costs[index].purchase()))
        .column("Total", &used, |&index| Cell::Money(costs[index].total()))
        .note((!unused.is_empty()).then(|| format!("Not used: {not_used}.")))
}

pub(super) fn by_item(report: &Report, assessment: &Assessment, most_rows: usize) -> Table {
    let totals = item_totals(report.instance, assessment, &report.lines);
    let items: Vec<_> = report.instance.items().iter().zip(totals).collect();
    let (items, cut) = first_rows(&items, most_rows);
    Table::new("Cost by product")
        .column("Product", items, |(item, _)| Cell::text(item.name()))
        .column("Bought", items, |(_, totals)| Cell::Number(totals.quantity))
        .column("Purchase", items, |(_, totals)| Cell::Money(totals.purchase))
        .column("Holding", items, |(_, totals)| Cell::Money(totals.holding))
        .note(cut)
}
