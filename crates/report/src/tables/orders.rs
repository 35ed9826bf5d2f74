//! What to order, and how that uses the capacities and the warehouse.

use lotsize_core::{Assessment, Instance};

use super::{Cell, Table};
use crate::Report;
use crate::lines::Line;
use crate::stock::Warehouse;
use crate::words::{count, item_name, period_name};

/// A limit counts as reached within this share of it.
const FULL: f64 = 1.0 - 1e-6;

pub(crate) fn orders(report: &Report, most_rows: usize) -> Table {
    let instance = report.instance;
    let (lines, hidden) = report.lines.split_at(report.lines.len().min(most_rows));
    let period = |period| Cell::text(period_name(instance, period));
    let covers = |line: &Line| match line.covers {
        Some((first, last)) if first == last => period(first),
        Some((first, last)) => {
            Cell::Text(format!("{} to {}", period_name(instance, first), period_name(instance, last)))
        }
        None => Cell::text("no demand"),
    };
    let is_full = |line: &&Line| line.capacity.is_some_and(|capacity| line.quantity >= FULL * capacity);
    let full = report.lines.iter().filter(is_full).count();
    let cut =
        format!("Not shown: {}. The CSV, xlsx and JSON outputs hold them all.", count(hidden.len(), "later line"));

    Table::new("Orders")
        .column("Order in", lines, |line| period(line.period))
        .column("Supplier", lines, |line| Cell::text(instance.suppliers()[line.supplier].name()))
        .column("Product", lines, |line| item_name(instance, line.item).map_or(Cell::Empty, Cell::text))
        .column("Quantity", lines, |line| Cell::Number(line.quantity))
        .column("Capacity", lines, |line| line.capacity.map_or(Cell::Empty, Cell::Number))
        .column("Price", lines, |line| Cell::Price(line.unit_price))
        .column("Arrives", lines, |line| period(line.arrival))
        .column("Covers", lines, covers)
        .note(report.lines.is_empty().then(|| "Nothing needs to be ordered.".into()))
        .note((!hidden.is_empty()).then_some(cut))
        .note((full > 0).then(|| format!("A supplier's capacity is used in full on {}.", count(full, "line"))))
}

/// The period in which the warehouse is fullest, if its space is limited.
pub(super) fn warehouse(instance: &Instance, assessment: &Assessment) -> Option<Table> {
    let warehouse = Warehouse::of(instance, assessment)?;
    let load = |period: usize| {
        let limit = warehouse.limit[period]?;
        Some((period, if limit > 0.0 { warehouse.used[period] / limit } else { 1.0 }))
    };
    let loads = (0..instance.periods()).filter_map(load);
    let full = loads.clone().filter(|&(_, load)| load >= FULL).count();
    let fullest = [loads.rev().max_by(|first, second| first.1.total_cmp(&second.1))?];

    let table = Table::new("Warehouse")
        .column("Fullest in", &fullest, |&(period, _)| Cell::text(period_name(instance, period)))
        .column("Space used", &fullest, |&(period, _)| Cell::Number(warehouse.used[period]))
        .column("Storage", &fullest, |&(period, _)| warehouse.limit[period].map_or(Cell::Empty, Cell::Number))
        .column("Share", &fullest, |&(_, load)| Cell::Share(load))
        .column("Periods full", &fullest, |_| Cell::Number(full as f64));
    Some(table)
}
