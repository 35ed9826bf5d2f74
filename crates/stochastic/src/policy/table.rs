//! One period's orders for every position, gathered into ranges that one instruction covers.

use lotsize_core::Order;

use crate::recursion::Buying;
use crate::refusal::Refusal;

/// The most rows of all periods together.
const MOST_ROWS: usize = 2_000_000;

/// One line of an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Purchase {
    pub supplier: usize,
    pub packaging: usize,
    /// Its quantity is always a multiple of this.
    pub step: i64,
    pub quantity: i64,
}

/// Positions at which the same lines are ordered, of which at most one depends on the position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub from: i64,
    pub to: i64,
    /// From the last supplier to the first, as at the position `to`.
    pub lines: Vec<Purchase>,
    pub top_up: Option<TopUp>,
}

/// The line with this index takes the fewest steps that bring the position, with it alone, to a target. Every target
/// from `least` to `most` gives the same quantities in its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TopUp {
    pub line: usize,
    least: i64,
    pub most: i64,
}

impl Row {
    /// Takes in the next position, if its order fits the row's instruction.
    fn extend(&mut self, order: &[Purchase]) -> bool {
        let pairs = || self.lines.iter().zip(order);
        let is_same_line = |(old, new): (&Purchase, &Purchase)| Purchase { quantity: new.quantity, ..*old } == *new;
        if self.lines.len() != order.len() || !pairs().all(is_same_line) {
            return false;
        }
        let mut changed = pairs().enumerate().filter(|(_, (old, new))| old != new).map(|(index, _)| index);
        if let Some(line) = self.top_up.map(|top_up| top_up.line).or_else(|| changed.next()) {
            let (old, new, position) = (self.lines[line], order[line], self.to + 1);
            let so_far = (self.to + old.quantity - old.step + 1, self.from + old.quantity);
            let (least, most) = self.top_up.map_or(so_far, |top_up| (top_up.least, top_up.most));
            let (least, most) = (least.max(position + new.quantity - new.step + 1), most.min(position + new.quantity));
            if least > most || changed.any(|other| other != line) {
                return false;
            }
            (self.top_up, self.lines[line]) = (Some(TopUp { line, least, most }), new);
        }
        self.to += 1;
        true
    }

    /// The lines at one of its positions.
    pub fn lines_at(&self, position: i64) -> impl Iterator<Item = Purchase> {
        self.lines.iter().enumerate().rev().map(move |(index, &line)| match self.top_up {
            Some(top_up) if top_up.line == index => {
                Purchase { quantity: (top_up.most - position + line.step - 1) / line.step * line.step, ..line }
            }
            _ => line,
        })
    }

    fn level_at(&self, position: i64) -> i64 {
        position + self.lines_at(position).map(|line| line.quantity).sum::<i64>()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    /// A position below this orders what this one does.
    pub lowest: i64,
    /// Rising, and only where something is ordered.
    pub rows: Vec<Row>,
}

impl Table {
    pub fn of(buying: &Buying, lowest: i64) -> Self {
        let (mut rows, mut order) = (Vec::<Row>::new(), Vec::new());
        for (index, _) in buying.levels.iter().enumerate().filter(|&(index, &level)| level as usize > index) {
            let position = lowest + index as i64;
            buying.order_at(index, &mut order);
            if !rows.last_mut().is_some_and(|row| row.to + 1 == position && row.extend(&order)) {
                rows.push(Row { from: position, to: position, lines: order.clone(), top_up: None });
            }
        }
        Self { lowest, rows }
    }

    pub fn drop_below(&mut self, position: i64) {
        self.lowest = self.lowest.max(position);
        self.rows.retain(|row| row.to >= position);
        if let Some(first) = self.rows.first_mut() {
            first.from = first.from.max(position);
        }
    }

    /// The reorder point and the order-up-to level, if just the positions up to the one are brought to the other.
    pub fn reorder_point_and_level(&self) -> Option<(i64, i64)> {
        let level = self.rows.first().map(|row| row.level_at(row.from))?;
        let mut next = self.lowest;
        let fits = |row: &Row| {
            let ends = [row.from, (row.from + 1).min(row.to), row.to];
            std::mem::replace(&mut next, row.to + 1) == row.from && ends.iter().all(|&end| row.level_at(end) == level)
        };
        self.rows.iter().all(fits).then(|| (next - 1, level))
    }

    pub fn append_orders(&self, period: usize, position: i64, orders: &mut Vec<Order>) {
        let position = position.max(self.lowest);
        let row = self.rows.get(self.rows.partition_point(|row| row.to < position));
        if let Some(row) = row.filter(|row| row.from <= position) {
            let order =
                |line: Purchase| Order::new(period, line.supplier, line.quantity as f64).in_packaging(line.packaging);
            orders.extend(row.lines_at(position).map(order));
        }
    }
}

/// A table for each period. Those past the last order nothing.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    tables: Vec<Table>,
    rows: usize,
}

impl Tables {
    pub fn push(&mut self, table: Table) -> Result<(), Refusal> {
        self.rows += table.rows.len();
        self.tables.push(table);
        if self.rows > MOST_ROWS { Err(Refusal::TooLarge) } else { Ok(()) }
    }

    pub fn reversed(mut self) -> Self {
        self.tables.reverse();
        self
    }

    pub fn append_orders(&self, period: usize, position: i64, orders: &mut Vec<Order>) {
        if let Some(table) = self.tables.get(period) {
            table.append_orders(period, position, orders);
        }
    }

    /// Without end.
    pub fn into_periods(self) -> impl Iterator<Item = Table> {
        self.tables.into_iter().chain(std::iter::repeat_with(Table::default))
    }
}
