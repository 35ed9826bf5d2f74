//! What people are told of an order line, in whichever table it stands.

use lotsize_core::End;

use crate::captions::Captions;
use crate::model::{OrderLine, PurchaseOrder, Purchases};
use crate::table::{Cell, Table};
use crate::words::money;

pub(crate) const COVERS: &str = "Covers";
pub(crate) const NEXT_BEST: &str = "Next best";
pub(crate) const SET_OFF_BY: &str = "Set off by";
/// The buyer's own columns, which a supplier is not sent.
pub(crate) const OWN_COLUMNS: [&str; 2] = [COVERS, NEXT_BEST];
pub(crate) const NEXT_BEST_METHOD: &str = "Next best: the cheapest other supplier that could deliver a line in time, and what that would add \
    in goods, line and order costs. The quantity is rounded up to its packs and minimum; holding and the other lines are left as they are.";

/// How the next-best sources were priced, if any of the `tables` shows one.
pub(crate) fn next_best_method<'a>(tables: impl IntoIterator<Item = &'a Table>) -> Option<&'static str> {
    let mut columns = tables.into_iter().flat_map(|table| &table.columns);
    columns.any(|column| column.header == NEXT_BEST).then_some(NEXT_BEST_METHOD)
}

pub(crate) fn order_number(captions: &Captions, line: &OrderLine) -> Cell {
    if captions.do_order_numbers_restart() {
        Cell::Number(line.order as f64)
    } else {
        Cell::Text(captions.order_number(line))
    }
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
    let goes_on = line.has_leftover && captions.instance.end() == End::Open;
    match line.covers {
        Some((first, _)) if goes_on => Cell::Text(format!("{} onward", captions.period(first))),
        None if goes_on => Cell::text("after the last period"),
        Some((first, last)) if first == last => Cell::text(captions.period(first)),
        Some((first, last)) => Cell::Text(format!("{} to {}", captions.period(first), captions.period(last))),
        None => Cell::text("no demand"),
    }
}

/// `+12.00 Bolt`.
pub(super) fn next_best(captions: &Captions, purchases: &Purchases, line: &OrderLine) -> Cell {
    Cell::any(purchases.next_best(line).map(|source| {
        let sign = if source.extra_cost < 0.0 { "" } else { "+" };
        format!("{sign}{} {}", money(source.extra_cost), captions.next_best(source))
    }))
}

/// Why an order is placed.
pub(crate) fn trigger(captions: &Captions, purchases: &Purchases, order: PurchaseOrder) -> Option<String> {
    purchases.trigger(order).map(|trigger| captions.trigger(trigger))
}

/// Why the line is as large as it is, where it is firm or a term accounts for that.
pub(super) fn row_note(captions: &Captions, purchases: &Purchases, line: &OrderLine) -> Option<String> {
    if line.is_firm {
        return Some("firm".into());
    }
    let extra = line.extra.filter(|_| purchases.has_few_pack_remarks || !line.is_rounded_to_packs());
    let full = || line.fills_capacity().then(|| "the most that the supplier can deliver".into());
    let full_order = || line.fills_order.then(|| "this order is the most that the supplier can deliver at once".into());
    extra.map(|extra| captions.extra(extra)).or_else(full).or_else(full_order)
}

/// What is saved where the order cost is waived.
pub(crate) fn waiver(captions: &Captions, waived: f64) -> Option<String> {
    (waived > 0.0).then(|| format!("free freight saves the order cost of {}", captions.money(waived)))
}

/// All that is said of a line that stands by itself.
pub(crate) fn row_notes(captions: &Captions, purchases: &Purchases, line: &OrderLine) -> Option<String> {
    joined([row_note(captions, purchases, line), waiver(captions, line.waived)])
}

pub(super) fn joined(notes: [Option<String>; 2]) -> Option<String> {
    notes.into_iter().flatten().reduce(|all, next| all + "; " + &next)
}
