//! What is in stock, what is short, and how full the warehouse gets.

use std::ops::Range;

use crate::captions::Captions;
use crate::model::{FULL_SHARE, Purchases, StockRecord, Warehouse};
use crate::table::{Cell, Column, Table};
use crate::words::{count, number};

pub(crate) const RECORDS_TITLE: &str = "Need, orders and stock";

/// Periods give way before products do, down to a quarter of a year in weeks.
const FEWEST_PERIODS: usize = 13;

/// The products and periods whose records an output has room for.
pub(crate) struct Excerpt {
    pub items: Vec<usize>,
    pub periods: usize,
    /// What is left out.
    pub notes: Vec<String>,
}

impl Excerpt {
    /// A cell is one product in one period.
    pub fn new(purchases: &Purchases, most_items: usize, most_periods: usize, most_cells: usize) -> Self {
        let (all_items, all_periods) = (purchases.instance.items().len(), purchases.instance.periods());
        let items = purchases.main_items(most_items.min(most_cells / all_periods.min(FEWEST_PERIODS)));
        let periods = all_periods.min(most_periods).min(most_cells / items.len().max(1));
        let mut notes = Vec::new();
        if items.len() < all_items {
            let shown = number(items.len() as f64);
            notes.push(format!("Of {}, these are the {shown} that cost most.", count(all_items, "product")));
        }
        if periods < all_periods {
            notes.push(format!("Of {}, these are the first {}.", count(all_periods, "period"), number(periods as f64)));
        }
        Self { items, periods, notes }
    }
}

/// A product's record over some periods, which run across.
pub(crate) fn record(captions: &Captions, record: &StockRecord, periods: Range<usize>) -> Table {
    let (rows, mut table) = (record.rows(), Table::new(""));
    table = table.column("", &rows, |row| Cell::text(row.name));
    if periods.start == 0 {
        table = table.column("Start", &rows, |row| row.opening.map_or(Cell::Empty, Cell::Number));
    }
    let cells = |period| rows.iter().map(|row| row.at(period)).collect();
    table.columns.extend(periods.map(|period| Column::new(captions.period(period), cells(period))));
    table
}

/// The period in which the warehouse is fullest, if its space is limited.
pub(super) fn warehouse(captions: &Captions, purchases: &Purchases) -> Option<Table> {
    let warehouse = Warehouse::of(purchases.instance, purchases.assessment)?;
    let load = |period: usize| {
        let limit = warehouse.limit[period]?;
        Some((period, if limit > 0.0 { warehouse.used[period] / limit } else { 1.0 }))
    };
    let loads = (0..purchases.instance.periods()).filter_map(load);
    let full = loads.clone().filter(|&(_, load)| load >= FULL_SHARE).count();
    let fullest = [loads.rev().max_by(|first, second| first.1.total_cmp(&second.1))?];

    let table = Table::new("Warehouse")
        .column("Fullest in", &fullest, |&(period, _)| Cell::text(captions.period(period)))
        .column("Space used", &fullest, |&(period, _)| Cell::Number(warehouse.used[period]))
        .column("Storage", &fullest, |&(period, _)| warehouse.limit[period].map_or(Cell::Empty, Cell::Number))
        .column("Share", &fullest, |&(_, load)| Cell::Share(load))
        .column("Periods full", &fullest, |_| Cell::Number(full as f64));
    Some(table)
}
