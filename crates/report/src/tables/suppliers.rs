//! One row for each supplier: what is ordered now and why, and what follows.

use super::line::{SET_OFF_BY, day};
use super::orders::spend_now;
use crate::captions::Captions;
use crate::model::{PurchaseOrder, Purchases, Trigger};
use crate::table::{Cell, Table, first_rows};
use crate::words::count;

#[derive(Default)]
struct SupplierRow<'a> {
    supplier: usize,
    now: Option<PurchaseOrder<'a>>,
    trigger: Option<Trigger>,
    next_period: Option<usize>,
    later_total: f64,
}

/// The suppliers that the plan uses: the largest order of now first, and then the earliest next one.
pub(crate) fn overview(captions: &Captions, purchases: &Purchases, most_rows: usize) -> Table {
    let suppliers = 0..purchases.instance.suppliers().len();
    let mut all: Vec<SupplierRow> = suppliers.map(|supplier| SupplierRow { supplier, ..Default::default() }).collect();
    for order in purchases.orders() {
        let row = &mut all[order.supplier()];
        if order.period() == 0 {
            (row.now, row.trigger) = (Some(order), purchases.trigger(order));
        } else {
            row.next_period.get_or_insert(order.period());
            row.later_total += order.total();
        }
    }
    all.retain(|row| row.now.is_some() || row.next_period.is_some());
    // An order of goods that cost nothing still stands above the suppliers without one.
    let total_now = |row: &SupplierRow| row.now.map_or(-1.0, |order| order.total());
    let mut all: Vec<(f64, SupplierRow)> = all.into_iter().map(|row| (total_now(&row), row)).collect();
    all.sort_by(|first, second| second.0.total_cmp(&first.0).then(first.1.next_period.cmp(&second.1.next_period)));
    let all: Vec<SupplierRow> = all.into_iter().map(|(_, row)| row).collect();

    let ((title, idle), (rows, cut)) = (spend_now(captions, purchases), first_rows(&all, most_rows, "more supplier"));
    Table::new(title)
        .column("Supplier", rows, |row| Cell::text(captions.supplier(row.supplier)))
        .column("Lines", rows, |row| row.now.map_or(Cell::Empty, |order| Cell::Number(order.lines.len() as f64)))
        .column("Now", rows, |row| row.now.map_or(Cell::Empty, |order| Cell::Money(order.total())))
        .column("Later", rows, |row| row.next_period.map_or(Cell::Empty, |_| Cell::Money(row.later_total)))
        .column("Next order", rows, |row| row.next_period.map_or(Cell::Empty, |period| day(captions, period)))
        .column(SET_OFF_BY, rows, |row| Cell::any(row.trigger.map(|trigger| captions.trigger(trigger))))
        .note(cut)
        .note(idle)
        .note(hard_safety_stock(captions, &all))
}

/// Says which of the orders to place now only keep a safety stock that may not bend.
fn hard_safety_stock(captions: &Captions, rows: &[SupplierRow]) -> Option<String> {
    let is_hard = |row: &&SupplierRow| row.trigger.is_some_and(|it| it.is_hard_safety_stock(captions.instance));
    let totals: Vec<f64> = rows.iter().filter(is_hard).filter_map(|row| Some(row.now?.total())).collect();
    (!totals.is_empty()).then(|| {
        let (orders, total) = (count(totals.len(), "order"), captions.money(totals.iter().sum()));
        format!("Safety stock is a hard limit, and sets off {orders} of {total}. With safety_stock_cost it may bend.")
    })
}
