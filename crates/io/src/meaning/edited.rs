//! A workbook from `solve` lists its plan twice. This finds out which listing, and which of its cells, was edited.

use std::collections::{HashMap, HashSet};

use lotsize_core::{Instance, Order};

use super::plan::{ListedOrder, read_lines};
use super::stamp::order_stamp;
use crate::diagnostic::DiagnosticKind::{Assumed, Unread};
use crate::error::{ReadError, listed, quoted};
use crate::matching::{Matcher, Purpose};
use crate::table::Table;
use crate::view::View;
use crate::words::field::Field;

struct Listing<'a> {
    table: &'a Table<'a>,
    lines: Vec<ListedOrder>,
}

impl Listing<'_> {
    fn stamp(&self, matcher: &Matcher) -> u64 {
        let stamp = |listed: &ListedOrder| match &listed.line.order {
            Ok(order) => order_stamp(matcher.instance, order, matcher.shift.get()),
            Err(misfit) => misfit.stamp,
        };
        self.lines.iter().map(stamp).fold(0, u64::wrapping_add)
    }

    fn is_called(&self, name: &str) -> bool {
        self.table.view.sheet.name() == Some(name)
    }

    fn has_marks(&self) -> bool {
        self.lines.iter().any(|listed| listed.line.mark.is_some())
    }

    fn marked(&self) -> impl Iterator<Item = &Order> {
        let marked = self.lines.iter().filter(|listed| listed.line.mark == Some(true));
        marked.filter_map(|listed| listed.line.order.as_ref().ok())
    }
}

/// `tables` are the listings of the plan, and `sheets` all the sheets of their file.
pub(crate) fn read_plan(tables: &[Table], sheets: &[View], matcher: &Matcher) -> Result<Vec<Order>, ReadError> {
    let mut listings = read_listings(tables, matcher)?;
    let mark = |prefix| sheets.iter().find_map(|sheet| sheet.mark(prefix));
    if let Some(last) = mark("orders-through-period-").and_then(|last| last.parse().ok()) {
        complete_short_listing(&mut listings, last, matcher.shift.get())?;
    }
    let stamp = mark("plan-").and_then(|hash| u64::from_str_radix(hash, 16).ok());
    let (untouched, mut edited): (Vec<_>, Vec<_>) = listings.into_iter().partition(|listing| {
        Some(listing.stamp(matcher)) == stamp && listing.lines.iter().all(ListedOrder::agrees_with_itself)
    });
    let original: Option<Vec<Order>> = (untouched.first())
        .map(|listing| listing.lines.iter().filter_map(|listed| listed.line.order.as_ref().ok().copied()).collect());
    for listing in &mut edited {
        settle(listing.table, &mut listing.lines, original.as_deref(), tables.len() > 1, matcher.instance)?;
    }
    if edited.iter().any(|other| other.stamp(matcher) != edited[0].stamp(matcher)) {
        return Err(several_plans(tables));
    }
    let (mut current, outdated) = if edited.is_empty() { (untouched, edited) } else { (edited, untouched) };
    // Lines are marked as firm on the sheet `Orders`. `Plan` only tells which were firm when it was written.
    current.sort_by_key(|listing| !(matcher.purpose == Purpose::Firm && listing.is_called("Orders")));
    let chosen = current.remove(0);
    if !outdated.is_empty() {
        chosen.table.report(Assumed, "this sheet was edited, so the plan was taken from it");
    }
    for other in current.iter().chain(&outdated).filter(|other| other.has_marks()) {
        let marked: HashSet<_> = chosen.marked().map(|order| key(order, order.period())).collect();
        if other.is_called("Orders") && !chosen.has_marks() {
            return Err(other.table.error("lines are marked as firm here, but another sheet was edited; do both here"));
        } else if other.marked().any(|order| !marked.contains(&key(order, order.period()))) {
            other.table.report(Unread, format!("did not use the marks here, but those of {}", chosen.table.name));
        }
    }
    let has_marks = matcher.purpose == Purpose::Firm && chosen.table.column(Field::Firm).is_some();
    matcher.orders(chosen.lines.into_iter().map(|listed| listed.line).collect(), has_marks)
}

/// One that has both the periods' numbers and their labels comes first, since it tells how far they have moved.
fn read_listings<'a>(tables: &'a [Table<'a>], matcher: &Matcher) -> Result<Vec<Listing<'a>>, ReadError> {
    let mut tables: Vec<&Table> = tables.iter().collect();
    tables.sort_by_key(|table| table.column(Field::PeriodLabel).is_none());
    let mut listings = Vec::new();
    for table in tables {
        match read_lines(table, matcher) {
            Ok(lines) => listings.push(Listing { table, lines }),
            Err(fault) if matcher.purpose == Purpose::Previous && !listings.is_empty() => {
                table.report(Unread, format!("ignored this sheet, because of {fault}"));
            }
            Err(fault) => return Err(fault),
        }
    }
    Ok(listings)
}

fn key(order: &Order, period: usize) -> [usize; 4] {
    [period, order.supplier(), order.item(), order.packaging()]
}

fn several_plans(tables: &[Table]) -> ReadError {
    let names = listed(tables.iter().filter_map(|table| table.view.sheet.name()).map(quoted));
    ReadError::new(tables[0].view.file, format!("the sheets {names} hold different plans; choose one with --sheet"))
}

/// A very long plan is listed in full only on the sheet `Plan`. The other listing stops after period `last`.
fn complete_short_listing(listings: &mut [Listing], last: i64, shift: i64) -> Result<(), ReadError> {
    let Some(whole) = listings.iter().position(|listing| listing.is_called("Plan")) else {
        let cause = format!("this lists the orders only up to period {last}; read the sheet \"Plan\" too");
        return Err(listings[0].table.error(cause));
    };
    let later = listings[whole].lines.iter().filter(|listed| listed.line.period + shift >= last);
    let later: Vec<ListedOrder> =
        later.map(|listed| ListedOrder { placed_by_due: None, by_packs: None, ..listed.clone() }).collect();
    for (_, listing) in listings.iter_mut().enumerate().filter(|(index, _)| *index != whole) {
        listing.lines.extend_from_slice(&later);
    }
    Ok(())
}

/// Where a line's cells disagree, takes the one that differs from the original.
fn settle(
    table: &Table,
    lines: &mut [ListedOrder],
    original: Option<&[Order]>,
    has_rivals: bool,
    instance: &Instance,
) -> Result<(), ReadError> {
    let mut unclaimed: HashMap<_, f64> =
        original.unwrap_or_default().iter().map(|order| (key(order, order.period()), order.quantity())).collect();
    let quantities = unclaimed.clone();
    for order in lines.iter().filter(|line| line.placed_by_due.is_none()).flat_map(|listed| &listed.line.order) {
        unclaimed.remove(&key(order, order.period()));
    }
    for line in lines.iter_mut().filter(|line| !line.agrees_with_itself()) {
        let (&Ok(order), record) = (&line.line.order, line.record) else { continue };
        let column = |field| table.column(field).expect("a cell of it disagrees");
        let (mut period, mut quantity, mut was_in) = (order.period(), order.quantity(), order.period());
        if let Some(placed) = line.placed_by_due {
            let due = column(Field::DueDate);
            let placed = usize::try_from(placed).ok().filter(|&placed| placed < instance.periods());
            let was_at = |period: usize| unclaimed.contains_key(&key(&order, period));
            match (was_at(period), placed.is_some_and(was_at)) {
                (true, false) => {
                    let cause = "no order in the plan's periods can arrive then, with the supplier's lead time";
                    period = placed.ok_or_else(|| table.cell_error(record, due, cause))?;
                    table.report_at(
                        Assumed,
                        record,
                        due,
                        &format!("moved this order to {}, to arrive as edited", instance.describe_period(period)),
                    );
                }
                (false, true) => was_in = placed.unwrap_or(period),
                (false, false) if original.is_some() || !has_rivals => {
                    table.report_at(
                        Assumed,
                        record,
                        due,
                        "this does not follow from when the order is placed, which was taken, here and below",
                    );
                }
                _ => {
                    return Err(table.cell_error(
                        record,
                        due,
                        "this does not follow from when the order is placed; correct one of them, or choose a sheet \
                         with --sheet",
                    ));
                }
            }
        }
        if let Some(by_packs) = line.by_packs {
            match quantities.get(&key(&order, was_in)) {
                Some(&before) if before as f32 == quantity as f32 => quantity = by_packs,
                Some(&before) if before as f32 == by_packs as f32 => {}
                None if original.is_some() || !has_rivals => {
                    table.report_at(
                        Assumed,
                        record,
                        column(Field::Packs),
                        "this does not match the quantity, which was taken, here and below",
                    );
                }
                _ => {
                    return Err(table.cell_error(
                        record,
                        column(Field::Packs),
                        "this does not match the quantity; correct one of them, or choose a sheet with --sheet",
                    ));
                }
            }
        }
        line.line.order =
            Ok(Order::new(period, order.supplier(), quantity).of_item(order.item()).in_packaging(order.packaging()));
    }
    Ok(())
}
