//! A workbook from `solve` lists its plan twice. This finds out which listing, and which of its cells, was edited.

use std::collections::HashMap;

use lotsize_core::{Instance, Order, Plan};

use super::plan::{ListedOrder, read_lines};
use super::stamp::plan_stamp;
use crate::diagnostic::DiagnosticKind::Assumed;
use crate::error::{ReadError, listed, quoted};
use crate::table::Table;
use crate::view::View;
use crate::words::field::Field;

/// `tables` are the listings of the plan, and `sheets` all the sheets of their file.
pub(crate) fn read_plan(tables: &[Table], sheets: &[View], instance: &Instance) -> Result<Vec<Order>, ReadError> {
    let mut listings = tables.iter().map(|table| read_lines(table, instance)).collect::<Result<Vec<_>, _>>()?;
    let mark = |prefix| sheets.iter().find_map(|sheet| sheet.mark(prefix));
    if let Some(last) = mark("orders-through-period-").and_then(|last| last.parse().ok()) {
        complete_short_listing(tables, &mut listings, last)?;
    }
    let orders = |lines: &[ListedOrder]| lines.iter().map(|line| line.order).collect::<Vec<_>>();
    let stamp_of = |lines: &[ListedOrder]| plan_stamp(instance, &Plan::new(orders(lines)));
    let stamp = mark("plan-").map(|hash| format!("plan-{hash}"));
    let is_untouched =
        |lines: &Vec<ListedOrder>| Some(stamp_of(lines)) == stamp && lines.iter().all(ListedOrder::agrees_with_itself);
    let original = listings.iter().find(|lines| is_untouched(lines)).map(|lines| orders(lines));

    let mut edited = Vec::new();
    for (table, lines) in tables.iter().zip(&mut listings).filter(|(_, lines)| !is_untouched(lines)) {
        settle(table, lines, original.as_deref(), tables.len() > 1, instance)?;
        edited.push((table, &*lines));
    }
    let Some(&(table, lines)) = edited.first() else { return Ok(original.unwrap_or_default()) };
    if edited.iter().any(|(_, other)| stamp_of(other) != stamp_of(lines)) {
        return Err(several_plans(tables));
    }
    if original.is_some() {
        table.report(Assumed, "this sheet was edited, so the plan was taken from it");
    }
    Ok(orders(lines))
}

fn several_plans(tables: &[Table]) -> ReadError {
    let names = listed(tables.iter().filter_map(|table| table.view.sheet.name()).map(quoted));
    ReadError::new(tables[0].view.file, format!("the sheets {names} hold different plans; choose one with --sheet"))
}

/// A very long plan is listed in full only on the sheet `Plan`. The other listing stops after period `last`.
fn complete_short_listing(tables: &[Table], listings: &mut [Vec<ListedOrder>], last: usize) -> Result<(), ReadError> {
    let Some(whole) = tables.iter().position(|table| table.view.sheet.name() == Some("Plan")) else {
        return Err(
            tables[0].error(format!("this lists the orders only up to period {last}; read the sheet \"Plan\" too"))
        );
    };
    let later = listings[whole].iter().filter(|line| line.order.period() >= last);
    let later: Vec<ListedOrder> =
        later.map(|line| ListedOrder { placed_by_due: None, by_packs: None, ..*line }).collect();
    listings.iter_mut().enumerate().filter(|(index, _)| *index != whole).for_each(|(_, lines)| lines.extend(&later));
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
    let key = |order: &Order, period: usize| (period, order.supplier(), order.item(), order.packaging());
    let mut unclaimed: HashMap<_, f64> =
        original.unwrap_or_default().iter().map(|order| (key(order, order.period()), order.quantity())).collect();
    let quantities = unclaimed.clone();
    for line in lines.iter().filter(|line| line.placed_by_due.is_none()) {
        unclaimed.remove(&key(&line.order, line.order.period()));
    }
    for line in lines.iter_mut().filter(|line| !line.agrees_with_itself()) {
        let (order, record) = (line.order, line.record);
        let column = |field| table.column(field).expect("a cell of it disagrees");
        let (mut period, mut quantity, mut was_in) = (order.period(), order.quantity(), order.period());
        if let Some(placed) = line.placed_by_due {
            let due = column(Field::DueDate);
            let placed = usize::try_from(placed).ok();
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
        line.order =
            Order::new(period, order.supplier(), quantity).of_item(order.item()).in_packaging(order.packaging());
    }
    Ok(())
}
