//! What to order: purchase orders, now and later.

use lotsize_core::Term;
use lotsize_io::Purchase;

use super::line::{
    COVERS, NEXT_BEST, SET_OFF_BY, covers, day, joined, next_best, order_number, row_note, row_notes, trigger, waiver,
};
use crate::captions::Captions;
use crate::model::{OrderLine, PurchaseOrder, Purchases};
use crate::quoted::{self, Currency, QuotedLine};
use crate::table::{Cell, OrderForm, Table};
use crate::words::{count, money, number, with_currency, without_noise};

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
    let (shown, cut) = first_orders(purchases.now_and_later().0, most_lines);
    forms("Purchase orders to place now".into(), captions, purchases, shown).note(cut)
}

/// `Order now: 3 purchase orders, 1,200.00 EUR`, and with none a sentence that says when the first is placed.
pub(crate) fn spend_now(captions: &Captions, purchases: &Purchases) -> (String, Option<String>) {
    let (now, later) = purchases.now_and_later();
    let idle = match later.first() {
        Some(first) => format!("Nothing yet. The first order is placed {}.", captions.when(first.period)),
        None if purchases.is_expected => "Nothing yet. The policy says when to order.".into(),
        None => "Nothing needs to be ordered.".into(),
    };
    (title("Order now", captions, now), now.is_empty().then_some(idle))
}

/// The other orders, if there are any, up to about `most_lines`.
pub(crate) fn later(captions: &Captions, purchases: &Purchases, most_lines: usize) -> Option<Table> {
    let later = Some(purchases.now_and_later().1).filter(|lines| !lines.is_empty())?;
    let (title, (shown, cut)) = (title("Later orders", captions, later), first_orders(later, most_lines));
    let table = if has_one_line_orders(purchases) { one_line_orders } else { forms };
    Some(table(title, captions, purchases, shown).note(cut))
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

/// `3 purchase orders, 1,200.00 EUR`.
pub(crate) fn count_and_total(captions: &Captions, totals: impl Iterator<Item = f64>) -> String {
    let (orders, total) = totals.fold((0, 0.0), |(orders, sum), total| (orders + 1, sum + total));
    format!("{}, {}", count(orders, "purchase order"), captions.money(total))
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
fn forms(title: String, captions: &Captions, purchases: &Purchases, lines: &[OrderLine]) -> Table {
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
            trigger: trigger(captions, purchases, order).map(|cause| format!("{SET_OFF_BY}: {cause}")),
            rows: first..rows.len(),
        });
    }
    let row_note = |row: &FormRow| match row {
        FormRow::Line(quoted, _) => {
            let own_unit = captions.unit(quoted.line.item).unwrap_or("units");
            let in_own_unit = (quoted.unit_size != 1.0).then(|| format!("{} {own_unit}", number(quoted.line.quantity)));
            joined([in_own_unit, row_note(captions, purchases, quoted.line)])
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
        .column(NEXT_BEST, &rows, of_lines(|quoted| next_best(captions, purchases, quoted.line)))
}

fn of_lines(cell: impl Fn(&QuotedLine) -> Cell) -> impl Fn(&FormRow) -> Cell {
    move |row| if let FormRow::Line(quoted, _) = row { cell(quoted) } else { Cell::Empty }
}

/// With one product, an order fits a row.
fn one_line_orders(title: String, captions: &Captions, purchases: &Purchases, lines: &[OrderLine]) -> Table {
    // Without safety stock, each is set off by the first demand that it covers.
    let has_causes = purchases.instance.uses(Term::SafetyStock);
    let cause = |line: &OrderLine| trigger(captions, purchases, PurchaseOrder { lines: std::slice::from_ref(line) });
    Table { row_notes: lines.iter().map(|line| row_notes(captions, purchases, line)).collect(), ..Table::new(title) }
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
        .column(NEXT_BEST, lines, |line| next_best(captions, purchases, line))
        .column(SET_OFF_BY, lines, |line| Cell::any(has_causes.then(|| cause(line)).flatten()))
}
