//! Where the money goes.

use lotsize_core::Assessment;

use crate::alternatives::share;
use crate::captions::Captions;
use crate::model::Purchases;
use crate::table::{Cell, Table};
use crate::words::count;

pub(crate) fn by_kind(captions: &Captions, assessment: &Assessment) -> Table {
    let costs = assessment.costs();
    let mut kinds = vec![("Ordering", costs.ordering()), ("Purchase", costs.purchase()), ("Holding", costs.holding())];
    let penalties = [
        ("Backlog", costs.backlog()),
        ("Lost sales", costs.lost_sales()),
        ("Below safety stock", costs.safety_stock()),
    ];
    kinds.extend(penalties.into_iter().filter(|&(_, cost)| cost > 0.0));
    kinds.push(("Total", costs.total()));
    Table::new(captions.in_money("Cost by kind"))
        .column("Kind", &kinds, |&(kind, _)| Cell::text(kind))
        .column("Cost", &kinds, |&(_, cost)| Cell::Money(cost))
        .column("Share", &kinds, |&(_, cost)| share(cost, costs.total()).map_or(Cell::Empty, Cell::Share))
}

/// `orders` counts those of each supplier, or is empty.
pub(crate) fn by_supplier(captions: &Captions, assessment: &Assessment, orders: &[usize]) -> Table {
    let costs = assessment.supplier_costs();
    let is_used = |&index: &usize| orders.get(index).is_some_and(|&placed| placed > 0) || costs[index].total() > 0.0;
    let (used, unused): (Vec<usize>, Vec<usize>) = (0..costs.len()).partition(is_used);
    let unused: Vec<&str> = unused.iter().map(|&index| captions.supplier(index)).collect();
    let fits_a_line = unused.iter().map(|name| name.len() + 2).sum::<usize>() <= 80;
    let not_used = if fits_a_line { unused.join(", ") } else { count(unused.len(), "supplier") };
    Table::new(captions.in_money("Cost by supplier"))
        .column("Supplier", &used, |&index| Cell::text(captions.supplier(index)))
        .column("Orders", &used, |&index| orders.get(index).map_or(Cell::Empty, |&placed| Cell::Number(placed as f64)))
        .column("Ordering", &used, |&index| Cell::Money(costs[index].ordering()))
        .column("Purchase", &used, |&index| Cell::Money(costs[index].purchase()))
        .column("Total", &used, |&index| Cell::Money(costs[index].total()))
        .note((!unused.is_empty()).then(|| format!("Not used: {not_used}.")))
}

pub(super) fn by_item(captions: &Captions, purchases: &Purchases, most_rows: usize) -> Table {
    let (items, totals) = (purchases.main_items(most_rows), |&item: &usize| purchases.totals(item));
    let hidden = purchases.instance.items().len() - items.len();
    let cut = format!("Not shown: {} that cost less. The workbook holds them all.", count(hidden, "product"));
    Table::new(captions.in_money("Cost by product"))
        .column("Product", &items, |&item| Cell::Text(captions.product_in_full(item)))
        .column("Bought", &items, |item| Cell::Number(totals(item).quantity))
        .column("Purchase", &items, |item| Cell::Money(totals(item).purchase))
        .column("Line costs", &items, |item| Cell::unless_zero(totals(item).line_costs, Cell::Money))
        .column("Holding", &items, |item| Cell::Money(totals(item).holding))
        .column("Backlog", &items, |item| Cell::unless_zero(totals(item).backlog, Cell::Money))
        .column("Lost sales", &items, |item| Cell::unless_zero(totals(item).lost_sales, Cell::Money))
        .column("Below safety stock", &items, |item| Cell::unless_zero(totals(item).safety_stock, Cell::Money))
        .note((hidden > 0).then_some(cut))
}
