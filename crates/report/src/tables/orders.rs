//! What to order: purchase orders, now and later.

use crate::captions::Captions;
use crate::model::{OrderLine, PurchaseOrder, Purchases};
use crate::table::{Cell, OrderForm, Table};
use crate::words::{count, number};

/// The buyer's own column, which a supplier is not sent.
pub(crate) const COVERS: &str = "Covers";

/// A row of a purchase order.
enum FormRow<'a> {
    Line(&'a OrderLine),
    Sum { name: String, amount: f64, row_note: Option<String> },
}

/// The orders of the first period, up to about `most_lines`.
pub(crate) fn now(captions: &Captions, purchases: &Purchases, most_lines: usize) -> Table {
    let (now, later) = purchases.now_and_later();
    let idle = match later.first() {
        Some(first) => format!("Nothing yet. The first order is placed {}.", captions.when(first.period)),
        None => "Nothing needs to be ordered.".into(),
    };
    let (shown, cut) = first_orders(now, most_lines);
    forms(title("Order now", captions, now), captions, shown).note(cut).note(now.is_empty().then_some(idle))
}

/// The other orders, if there are any, up to about `most_lines`.
pub(crate) fn later(captions: &Captions, purchases: &Purchases, most_lines: usize) -> Option<Table> {
    let later = Some(purchases.now_and_later().1).filter(|lines| !lines.is_empty())?;
    let (title, (shown, cut)) = (title("Later orders", captions, later), first_orders(later, most_lines));
    let table = if purchases.instance.items().len() > 1 { forms } else { one_line_orders };
    Some(table(title, captions, shown).note(cut))
}

/// `Order 3: Acme, on 2027-03-01`.
pub(crate) fn heading(captions: &Captions, form: &OrderForm) -> String {
    format!("Order {}: {}, {}", form.number, captions.supplier(form.supplier), captions.when(form.period))
}

/// `3 purchase orders, 1,200.00 EUR`.
pub(crate) fn count_and_total(captions: &Captions, totals: impl Iterator<Item = f64>) -> String {
    let (orders, total) = totals.fold((0, 0.0), |(orders, sum), total| (orders + 1, sum + total));
    format!("{}, {}", count(orders, "purchase order"), captions.money(total))
}

/// The first day of a period, or else its name.
pub(crate) fn day(captions: &Captions, period: usize) -> Cell {
    match (captions.date(period), captions.label(period)) {
        (Some(date), _) => Cell::Date(date),
        (None, Some(label)) => Cell::text(label),
        (None, None) => Cell::Text(format!("period {}", period + 1)),
    }
}

pub(crate) fn covers(captions: &Captions, line: &OrderLine) -> Cell {
    match line.covers {
        Some((first, last)) if first == last => Cell::text(captions.period(first)),
        Some((first, last)) => Cell::Text(format!("{} to {}", captions.period(first), captions.period(last))),
        None => Cell::text("no demand"),
    }
}

/// Why the line is as large as it is, where a term accounts for that.
pub(crate) fn row_note(captions: &Captions, line: &OrderLine) -> Option<String> {
    let full = || line.fills_capacity().then(|| "the most that the supplier can deliver".into());
    let full_order = || line.fills_order.then(|| "this order is the most that the supplier can deliver at once".into());
    line.extra.map(|extra| captions.extra(extra)).or_else(full).or_else(full_order)
}

/// What is saved where the order cost is waived.
pub(crate) fn waiver(captions: &Captions, waived: f64) -> Option<String> {
    (waived > 0.0).then(|| format!("free freight saves the order cost of {}", captions.money(waived)))
}

/// All that is said of a line that stands by itself.
pub(crate) fn row_notes(captions: &Captions, line: &OrderLine) -> Option<String> {
    [row_note(captions, line), waiver(captions, line.waived)]
        .into_iter()
        .flatten()
        .reduce(|all, next| all + "; " + &next)
}

fn title(name: &str, captions: &Captions, lines: &[OrderLine]) -> String {
    let totals = PurchaseOrder::all(lines).map(|order| order.total());
    if lines.is_empty() { name.into() } else { format!("{name}: {}", count_and_total(captions, totals)) }
}

/// The orders that hold the first `most` lines, and a note if that leaves some out. An order is never cut.
fn first_orders(lines: &[OrderLine], most: usize) -> (&[OrderLine], Option<String>) {
    let last = lines.get(most - 1).map_or(usize::MAX, |line| line.order);
    let (shown, hidden) = lines.split_at(lines.partition_point(|line| line.order <= last));
    let (orders, rows) = (count(PurchaseOrder::all(hidden).count(), "more order"), count(hidden.len(), "line"));
    let note = format!("Not shown: {orders}, with {rows}. The CSV, xlsx and JSON outputs hold them all.");
    (shown, (!hidden.is_empty()).then_some(note))
}

fn packs(line: &OrderLine) -> Cell {
    let in_words = |(packs, size)| Cell::Label(format!("{} × {}", number(packs), number(size)));
    line.packs().zip(line.pack).filter(|&(_, size)| size != 1.0).map_or(Cell::Empty, in_words)
}

/// The rows below an order's lines.
fn sums<'a>(captions: &Captions, order: PurchaseOrder) -> Vec<FormRow<'a>> {
    let sum = |name: &str, amount, row_note| FormRow::Sum { name: name.into(), amount, row_note };
    let mut rows = Vec::new();
    if order.line_costs() > 0.0 {
        rows.push(sum("Line costs", order.line_costs(), None));
    }
    if order.order_cost() + order.waived() > 0.0 {
        rows.push(sum("Order cost", order.order_cost(), waiver(captions, order.waived())));
    }
    if !rows.is_empty() && order.lines.len() > 1 {
        rows.insert(0, sum("Goods", order.goods(), None));
    }
    let total = captions.currency().map_or_else(|| "Total".into(), |currency| format!("Total {currency}"));
    rows.push(sum(&total, order.total(), None));
    rows
}

/// A form for each order. They share their columns, so that they line up.
fn forms(title: String, captions: &Captions, lines: &[OrderLine]) -> Table {
    let (mut table, mut rows) = (Table::new(title), Vec::new());
    for order in PurchaseOrder::all(lines) {
        let first = rows.len();
        rows.extend(order.lines.iter().map(FormRow::Line).chain(sums(captions, order)));
        let (number, period, supplier) = (order.number(), order.period(), order.supplier());
        table.forms.push(OrderForm { number, period, supplier, total: order.total(), rows: first..rows.len() });
    }
    let row_note = |row: &FormRow| match row {
        FormRow::Line(line) => row_note(captions, line),
        FormRow::Sum { row_note, .. } => row_note.clone(),
    };
    table.row_notes = rows.iter().map(row_note).collect();
    table
        .column("Product", &rows, of_lines(|line| Cell::any(captions.product(line.item))))
        .column("Description", &rows, of_lines(|line| Cell::any(captions.description(line.item))))
        .column("Quantity", &rows, of_lines(|line| Cell::Number(line.quantity)))
        .column("Unit", &rows, of_lines(|line| Cell::any(captions.unit(line.item))))
        .column("Packs", &rows, of_lines(packs))
        .column("Due", &rows, of_lines(|line| day(captions, line.arrival)))
        .column("Price", &rows, |row| match row {
            FormRow::Line(line) => Cell::Price(line.unit_price),
            FormRow::Sum { name, .. } => Cell::Label(name.clone()),
        })
        .column("Amount", &rows, |row| match row {
            FormRow::Line(line) => Cell::Money(line.goods),
            FormRow::Sum { amount, .. } => Cell::Money(*amount),
        })
        .column(COVERS, &rows, of_lines(|line| covers(captions, line)))
}

fn of_lines(cell: impl Fn(&OrderLine) -> Cell) -> impl Fn(&FormRow) -> Cell {
    move |row| if let FormRow::Line(line) = row { cell(line) } else { Cell::Empty }
}

/// With one product, an order fits a row.
fn one_line_orders(title: String, captions: &Captions, lines: &[OrderLine]) -> Table {
    Table { row_notes: lines.iter().map(|line| row_notes(captions, line)).collect(), ..Table::new(title) }
        .column("Order", lines, |line| Cell::Number(line.order as f64))
        .column("Placed", lines, |line| day(captions, line.period))
        .column("Supplier", lines, |line| Cell::text(captions.supplier(line.supplier)))
        .column("Quantity", lines, |line| Cell::Number(line.quantity))
        .column("Packs", lines, packs)
        .column("Due", lines, |line| day(captions, line.arrival))
        .column("Price", lines, |line| Cell::Price(line.unit_price))
        .column("Line cost", lines, |line| Cell::unless_zero(line.line_cost, Cell::Money))
        .column("Order cost", lines, |line| Cell::Money(line.order_cost))
        .column("Total", lines, |line| Cell::Money(line.goods + line.line_cost + line.order_cost))
        .column(COVERS, lines, |line| covers(captions, line))
}
