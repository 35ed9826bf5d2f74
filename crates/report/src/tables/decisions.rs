//! What needs a decision: products that fall short, open orders to reschedule, and changes from the previous plan.

use lotsize_core::End;

use super::line::day;
use crate::captions::Captions;
use crate::model::changes::{Change, ChangeKind};
use crate::model::{Action, OpenOrder, Rescheduling, ShortItem, Shortfall};
use crate::report::Report;
use crate::table::{Cell, Table, first_rows};
use crate::words::{count, number};

/// Each table that applies, with the name of its sheet.
pub(crate) fn all(report: &Report, most_rows: usize) -> Vec<(&'static str, Table)> {
    let captions = &report.captions;
    let tables = [
        ("Short products", short_items(captions, &report.shortfall, most_rows)),
        ("Open orders", open_orders(captions, &report.reschedulings(), most_rows)),
        ("Changes", report.changes.as_deref().map(|all| changes(captions, all, most_rows))),
    ];
    tables.into_iter().filter_map(|(name, table)| Some((name, table?))).collect()
}

impl Table {
    /// Adds the columns that name each row's product.
    fn product<Row>(self, captions: &Captions, rows: &[Row], item: impl Fn(&Row) -> usize) -> Self {
        self.column("Product", rows, |row| Cell::any(captions.product(item(row))))
            .column("Description", rows, |row| Cell::any(captions.description(item(row))))
    }

    fn chasing<Row>(self, captions: &Captions, rows: &[Row], order: impl Fn(&Row) -> Option<OpenOrder>) -> Self {
        let in_words = |order: OpenOrder| format!("{} due {}", number(order.quantity), captions.when(order.due));
        self.column("Open order to chase", rows, |row| Cell::any(order(row).map(in_words)))
    }
}

pub(crate) fn short_items(captions: &Captions, shortfall: &Shortfall, most_rows: usize) -> Option<Table> {
    let all = Some(&shortfall.items).filter(|items| !items.is_empty())?;
    let (rows, cut) = first_rows(all, most_rows, "more product");
    let total = captions.money(all.iter().map(ShortItem::value).sum());
    let has_own_cost = |short: &ShortItem| captions.instance.items()[short.item].lost_sale_cost().is_some();
    let price = match all.iter().filter(|short| has_own_cost(short)).count() {
        0 => "at the purchase price",
        with_cost if with_cost == all.len() => "at lost_sale_cost",
        _ => "at lost_sale_cost, or else at the purchase price",
    };
    let table = Table::new(format!("Short: {}, {total} {price}", count(all.len(), "product")))
        .product(captions, rows, |short| short.item)
        .column("From", rows, |short| day(captions, short.first))
        .column("To", rows, |short| day(captions, short.last))
        .column("Late", rows, |short| Cell::unless_zero(short.late, Cell::Rough))
        .column("Lost", rows, |short| Cell::unless_zero(short.lost, Cell::Rough))
        .column("Below safety stock", rows, |short| Cell::unless_zero(short.below_safety_stock, Cell::Rough))
        .column("Value", rows, |short| Cell::Money(short.value()))
        .chasing(captions, rows, |short| shortfall.to_chase(short.item, short.first));
    Some(table.note(cut))
}

/// The first `most_rows` shortages by period, if there are any.
pub(crate) fn shortages(captions: &Captions, shortfall: &Shortfall, most_rows: usize) -> Option<Table> {
    let all = Some(shortfall.shortages).filter(|shortages| !shortages.is_empty())?;
    let (rows, cut) = first_rows(all, most_rows, "later shortage");
    let has_waited = rows.iter().any(|shortage| shortage.waiting() > shortage.quantity());
    let table = Table::new("Shortages by period")
        .column("Period", rows, |shortage| Cell::text(captions.period(shortage.period())))
        .product(captions, rows, |shortage| shortage.item())
        .column("Short by", rows, |shortage| Cell::unless_zero(shortage.quantity(), Cell::Number))
        .column("Waiting in all", rows, |it| {
            Cell::unless_zero(if has_waited { it.waiting() } else { 0.0 }, Cell::Number)
        })
        .column("Below safety stock", rows, |shortage| Cell::unless_zero(shortage.below_safety_stock(), Cell::Number))
        .column("Value", rows, |shortage| Cell::unless_zero(shortfall.value(shortage), Cell::Money))
        .chasing(captions, rows, |shortage| shortfall.to_chase(shortage.item(), shortage.period()));
    Some(table.note(cut.map(|cut| cut + " The JSON output holds them all.")))
}

fn open_orders(captions: &Captions, all: &[Rescheduling], most_rows: usize) -> Option<Table> {
    let name = |action| match action {
        Action::BringForward => "bring forward",
        Action::Cancel => "cancel",
        Action::PutBack => "put back",
    };
    let tally = all.chunk_by(|first, second| first.action == second.action);
    let tally: Vec<_> =
        tally.map(|same| format!("{} to {}", number(same.len() as f64), name(same[0].action))).collect();
    let (rows, cut) = first_rows(all, most_rows, "more open order");
    let is_closed = captions.instance.end() == End::Closed;
    let needed = |row: &Rescheduling| match row.needed {
        Some(period) => day(captions, period),
        None if is_closed || row.action == Action::Cancel => Cell::text("not in these periods"),
        None => Cell::text("after the last period"),
    };
    let table = Table::new(format!("Open orders: {}", tally.join(", ")))
        .column("Action", rows, |row| Cell::text(name(row.action)))
        .product(captions, rows, |row| row.item)
        .column("Quantity", rows, |row| Cell::Number(row.order.quantity))
        .column("Due", rows, |row| day(captions, row.order.due))
        .column("Needed", rows, needed)
        .column("Value", rows, |row| Cell::Money(row.value));
    (!all.is_empty()).then(|| table.note(cut).note(Some("The plan counts on them as they are due.".into())))
}

fn changes(captions: &Captions, all: &[Change], most_rows: usize) -> Table {
    let tally = ChangeKind::ALL.map(|kind| (all.iter().filter(|change| change.kind() == kind).count(), kind));
    let tally = tally.iter().filter(|(changes, _)| *changes > 0);
    let tally: Vec<String> = tally.map(|&(changes, kind)| format!("{} {kind}", number(changes as f64))).collect();
    let tally = if all.is_empty() { "none".into() } else { tally.join(", ") };
    let (rows, cut) = first_rows(all, most_rows, "later change");
    let was = |change: &Change| {
        let other_supplier = change.previous_supplier().filter(|&supplier| supplier != change.supplier());
        let parts = [
            Some(change.previous_quantity()).filter(|&quantity| quantity > 0.0).map(number),
            other_supplier.map(|supplier| format!("from {}", captions.supplier(supplier))),
            change.previous_period().filter(|&period| period != change.period()).map(|period| captions.when(period)),
        ];
        Cell::any(parts.into_iter().flatten().reduce(|all, next| all + " " + &next))
    };
    Table::new(format!("Changes from the previous plan: {tally}"))
        .column("Change", rows, |change| Cell::Text(change.kind().to_string()))
        .product(captions, rows, Change::item)
        .column("Supplier", rows, |change| Cell::text(captions.supplier(change.supplier())))
        .column("Placed", rows, |change| day(captions, change.period()))
        .column("Quantity", rows, |change| Cell::Number(change.quantity()))
        .column("Was", rows, was)
        .note(cut)
}
