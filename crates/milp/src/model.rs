//! A linear model to minimise, in the one form that formulations write and that backends and exporters read.

use std::fmt;

use lotsize_core::{Order, Plan};

/// A name such as `X_1_2_3`, kept as numbers until it is printed. Indices print from 1.
#[derive(Clone, Copy, Debug)]
pub struct Label {
    stem: &'static str,
    indices: [u32; 4],
    count: u8,
}

impl Label {
    pub fn new<const N: usize>(stem: &'static str, given: [usize; N]) -> Self {
        let mut indices = [0; 4];
        indices[..N].copy_from_slice(&given.map(|index| index as u32));
        Self { stem, indices, count: N as u8 }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.stem)?;
        self.indices[..self.count.into()].iter().try_for_each(|index| write!(formatter, "_{}", index + 1))
    }
}

#[derive(Clone, Debug)]
pub struct Column {
    pub label: Label,
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    pub is_integer: bool,
    /// What a library is to count the column in.
    pub unit: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Equal,
    AtMost,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub label: Label,
    pub terms: Vec<(usize, f64)>,
    pub relation: Relation,
    pub right_side: f64,
    /// What a library is to count both sides in.
    pub unit: f64,
}

/// A column that buys goods: each unit of it is `order`, and needs the binary column `switch`.
#[derive(Clone, Debug)]
pub struct Purchase {
    pub column: usize,
    pub switch: usize,
    pub order: Order,
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// Added to the objective.
    pub constant: f64,
    pub purchases: Vec<Purchase>,
    /// Values for the binary columns that are known to allow a plan.
    pub start: Vec<(usize, f64)>,
    pub is_start_nearly_optimal: bool,
}

impl Model {
    /// Adds a continuous column that is at least zero.
    pub fn add_column(&mut self, label: Label, cost: f64, unit: f64) -> usize {
        self.columns.push(Column { label, cost, lower: 0.0, upper: f64::INFINITY, is_integer: false, unit });
        self.columns.len() - 1
    }

    pub fn add_binary(&mut self, label: Label, cost: f64) -> usize {
        self.columns.push(Column { label, cost, lower: 0.0, upper: 1.0, is_integer: true, unit: 1.0 });
        self.columns.len() - 1
    }

    pub fn add_row(
        &mut self,
        label: Label,
        mut terms: Vec<(usize, f64)>,
        relation: Relation,
        right_side: f64,
        unit: f64,
    ) {
        terms.retain(|&(_, coefficient)| coefficient != 0.0);
        self.rows.push(Row { label, terms, relation, right_side, unit });
    }

    pub fn objective(&self, values: &[f64]) -> f64 {
        self.constant + self.columns.iter().zip(values).map(|(column, value)| column.cost * value).sum::<f64>()
    }

    /// The LP relaxation.
    pub fn relaxed(mut self) -> Self {
        self.columns.iter_mut().for_each(|column| column.is_integer = false);
        self.start.clear();
        self
    }

    /// The LP that is left when the orders of a solution are fixed, with or without those that slipped in under a
    /// binary close to zero.
    pub fn with_orders_of(mut self, values: &[f64], keeps_slipped: bool) -> Self {
        for (column, value) in self.columns.iter_mut().zip(values).filter(|(column, _)| column.is_integer) {
            (column.lower, column.upper) = (value.round(), value.round());
        }
        for purchase in self.purchases.iter().filter(|purchase| keeps_slipped && values[purchase.column] > 0.0) {
            (self.columns[purchase.switch].lower, self.columns[purchase.switch].upper) = (1.0, 1.0);
        }
        self.relaxed()
    }

    /// The plan that a solution stands for. Values within `noise` of zero or of a short decimal are taken for it.
    pub fn plan(&self, values: &[f64], noise: f64) -> Plan {
        let digits = (-noise.log10()).round() as usize - 2;
        let bought = self.purchases.iter().filter(|bought| {
            values[bought.switch] > 0.5 && values[bought.column] > noise * self.columns[bought.column].unit
        });
        let with_quantity =
            |order: &Order, quantity| Order::new(order.period(), order.supplier(), quantity).of_item(order.item());
        let parts = bought.map(|bought| with_quantity(&bought.order, bought.order.quantity() * values[bought.column]));
        let parts = Plan::new(parts.collect());
        let line = |order: &Order| (order.period(), order.supplier(), order.item());
        let orders = parts.orders().chunk_by(|first, second| line(first) == line(second)).map(|parts| {
            let quantity: f64 = parts.iter().map(Order::quantity).sum();
            let short: f64 = format!("{quantity:.digits$e}").parse().unwrap_or(quantity);
            with_quantity(&parts[0], if (short - quantity).abs() <= noise * quantity { short } else { quantity })
        });
        Plan::new(orders.collect())
    }
}
