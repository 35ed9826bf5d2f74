//! What to order: purchase orders, now and later.

use lotsize_core::Term;
use lotsize_io::Purchase;

use crate::captions::Captions;
use crate::model::{OrderLine, PurchaseOrder, Purchases};
use crate::quoted::{self, Currency, QuotedLine};
use crate::table::{Cell, OrderForm, Table};
use crate::words::{count, money, number, with_currency, without_noise};

/// The buyer's own column, which a supplier is not sent.
pub(crate) const COVERS: &str = "Covers";

/// A row of a purchase order.
enum FormRow<'a> {
    /// The second part says whether its order has lines in several currencies.
    Line(QuotedLine<'a>, bool),
    Sum {
        name: String,
        amount: f64,
        row_note: Option<String>,
    },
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
    let table = if has_one_line_orders(purchases) { one_line_orders } else { forms };
    Some(table(title, captions, shown).note(cut))
}

/// Whether no order can have a second line.
pub(crate) fn has_one_line_orders(purchases: &Purchases) -> bool {
    purchases.instance.items().len() == 1 && !purchases.instance.uses(Term::Packagings)
}

/// `Order 3: Acme, on 2027-03-01`.
pub(crate) fn heading(captions: &Captions, form: &OrderForm) -> String {
    format!("Order {}: {}, {}", form.number, captions.supplier(form.supplier), captions.when(form.period))
}

/// What stands below the supplier's name, a line at a time: its address, who orders, and where the goods go.
pub(crate) fn addresses(captions: &Captions, form: &OrderForm) -> Vec<String> {
    let buyer = [captions.company(), captions.address()].into_iter().flatten().collect::<Vec<_>>().join("\n");
    let parts = [
        captions.supplier_address(form.supplier).map(String::from),
        (!buyer.is_empty()).then(|| format!("From {buyer}")),
        form.warehouse.as_ref().map(|warehouse| format!("Deliver to {warehouse}")),
    ];
    parts.iter().flatten().flat_map(|part| part.lines()).map(String::from).collect()
}

/// What the orders lack before they can be sent.
pub(crate) fn before_sending(captions: &Captions) -> Option<String> {
    let advice = [
        (captions.company().is_none(), "your name with --company"),
        (captions.address().is_none(), "your address with --address"),
        (captions.do_order_numbers_restart(), "numbers that do not restart with --first-order-number"),
    ];
    let lacking: Vec<&str> = advice.into_iter().filter_map(|(is_lacking, how)| is_lacking.then_some(how)).collect();
    (!lacking.is_empty()).then(|| format!("Before you send these, add {}.", lacking.join(", and ")))
}

pub(crate) fn order_number(captions: &Captions, line: &OrderLine) -> Cell {
    if captions.do_order_numbers_restart() {
        Cell::Number(line.order as f64)
    } else {
        Cell::Text(captions.order_number(line))
    }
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
    joined([row_note(captions, line), waiver(captions, line.waived)])
}

fn joined(notes: [Option<String>; 2]) -> Option<String> {
    notes.into_iter().flatten().reduce(|all, next| all + "; " + &next)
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

/// The rows below an order's `lines`, in its `currency`.
fn sums<'a>(captions: &Captions, order: PurchaseOrder, lines: &[QuotedLine], currency: Currency) -> Vec<FormRow<'a>> {
    let sum = |name: &str, amount: f64, row_note| FormRow::Sum {
        name: name.into(),
        amount: without_noise(amount / currency.rate),
        row_note,
    };
    let freight: f64 = lines.iter().map(QuotedLine::freight).sum();
    let mut rows = Vec::new();
    if freight > 0.0 {
        rows.push(sum("Freight", freight, None));
    }
    if order.line_costs() > 0.0 {
        rows.push(sum("Line costs", order.line_costs(), None));
    }
    if order.order_cost() + order.waived() > 0.0 {
        rows.push(sum("Order cost", order.order_cost(), waiver(captions, order.waived())));
    }
    if !rows.is_empty() && order.lines.len() > 1 {
        rows.insert(0, sum("Goods", order.goods() - freight, None));
    }
    let converted =
        (currency.code != captions.currency()).then(|| format!("{} in the plan", captions.money(order.total())));
    rows.push(sum(&with_currency("Total".into(), currency.code), order.total(), converted));
    rows
}

/// A form for each order, in its supplier's own terms. They share their columns, so that they line up.
fn forms(title: String, captions: &Captions, lines: &[OrderLine]) -> Table {
    let (mut table, mut rows) = (Table::new(title), Vec::new());
    for order in PurchaseOrder::all(lines) {
        let (first, quoted) = (rows.len(), quoted::lines_of(captions, order));
        let currency = Currency::of_order(&quoted, captions);
        let sums = sums(captions, order, &quoted, currency);
        let is_mixed = quoted.iter().any(|line| line.currency.code != currency.code);
        rows.extend(quoted.into_iter().map(|line| FormRow::Line(line, is_mixed)).chain(sums));
        let mut warehouses = order.lines.iter().map(|line| captions.warehouse(line.item));
        let warehouse = warehouses.next().flatten().filter(|&first| warehouses.all(|other| other == Some(first)));
        table.forms.push(OrderForm {
            number: captions.order_number(&order.lines[0]),
            period: order.period(),
            supplier: order.supplier(),
            total: order.total(),
            quoted_total: with_currency(money(order.total() / currency.rate), currency.code),
            warehouse: warehouse.map(String::from),
            rows: first..rows.len(),
        });
    }
    let row_note = |row: &FormRow| match row {
        FormRow::Line(quoted, _) => {
            let own_unit = captions.unit(quoted.line.item).unwrap_or("units");
            let in_own_unit = (quoted.unit_size != 1.0).then(|| format!("{} {own_unit}", number(quoted.line.quantity)));
            joined([in_own_unit, row_note(captions, quoted.line)])
        }
        FormRow::Sum { row_note, .. } => row_note.clone(),
    };
    table.row_notes = rows.iter().map(row_note).collect();
    table
        .column("Product", &rows, of_lines(|quoted| Cell::any(captions.product(quoted.line.item))))
        .column(
            "Supplier's code",
            &rows,
            of_lines(|quoted| Cell::any(quoted.purchase.and_then(Purchase::supplier_item_code))),
        )
        .column("Description", &rows, of_lines(|quoted| Cell::any(captions.description(quoted.line.item))))
        .column("Packaging", &rows, of_lines(|quoted| Cell::any(captions.packaging(quoted.line))))
        .column("Quantity", &rows, of_lines(|quoted| Cell::Number(quoted.quantity)))
        .column("Unit", &rows, of_lines(|quoted| Cell::any(quoted.unit_in_words())))
        .column("Packs", &rows, of_lines(|quoted| packs(quoted.line)))
        .column("Due", &rows, of_lines(|quoted| day(captions, quoted.line.arrival)))
        .column("Currency", &rows, |row| match row {
            FormRow::Line(quoted, true) => Cell::any(quoted.currency.code),
            _ => Cell::Empty,
        })
        .column("Price", &rows, |row| match row {
            FormRow::Line(quoted, _) => Cell::Price(quoted.price),
            FormRow::Sum { name, .. } => Cell::Label(name.clone()),
        })
        .column("Amount", &rows, |row| match row {
            FormRow::Line(quoted, _) => Cell::Money(quoted.amount()),
            FormRow::Sum { amount, .. } => Cell::Money(*amount),
        })
        .column(COVERS, &rows, of_lines(|quoted| covers(captions, quoted.line)))
}

fn of_lines(cell: impl Fn(&QuotedLine) -> Cell) -> impl Fn(&FormRow) -> Cell {
    move |row| if let FormRow::Line(quoted, _) = row { cell(quoted) } else { Cell::Empty }
}

/// With one product, an order fits a row.
fn one_line_orders(title: String, captions: &Captions, lines: &[OrderLine]) -> Table {
    Table { row_notes: lines.iter().map(|line| row_notes(captions, line)).collect(), ..Table::new(title) }
        .column("Order", lines, |line| order_number(captions, line))
        .column("Placed", lines, |line| day(captions, line.period))
        .column("Supplier", lines, |line| Cell::text(captions.supplier(line.supplier)))
        .column("Packaging", lines, |line| Cell::any(captions.packaging(line)))
        .column("Quantity", lines, |line| Cell::Number(line.quantity))
        .column("Packs", lines, packs)
        .column("Due", lines, |line| day(captions, line.arrival))
        .column("Price", lines, |line| Cell::Price(line.unit_price))
        .column("Line cost", lines, |line| Cell::unless_zero(line.line_cost, Cell::Money))
        .column("Order cost", lines, |line| Cell::Money(line.order_cost))
        .column("Total", lines, |line| Cell::Money(line.goods + line.line_cost + line.order_cost))
        .column(COVERS, lines, |line| covers(captions, line))
}
