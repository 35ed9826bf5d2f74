//! A linear model to minimise, in the one form that formulations write and that backends and exporters read.

use std::fmt;

use lotsize_core::Order;

/// A name such as `X_1_2_3`, kept as numbers until it is printed. Indices print from 1.
#[derive(Clone, Copy, Debug)]
pub struct Label {
    stem: &'static str,
    indices: [u32; 5],
    count: u8,
}

impl Label {
    pub fn new<const N: usize>(stem: &'static str, given: [usize; N]) -> Self {
        let mut indices = [0; 5];
        indices[..N].copy_from_slice(&given.map(|index| index as u32));
        Self { stem, indices, count: N as u8 }
    }

    pub fn without_last(self) -> Self {
        Self { count: self.count - 1, ..self }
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
    /// Its value in the starting plan, before it is kept to its bounds. Only those of integer columns are used.
    pub start: f64,
}

impl Column {
    /// Packs too small to count one by one are left to be rounded up afterwards, which keeps every bound true.
    pub fn is_branched_on(&self) -> bool {
        self.is_integer && self.unit == 1.0
    }
}

/// A column that buys goods: each unit of it is `order`, and needs the binary column `switch`.
#[derive(Clone, Debug)]
pub struct Purchase {
    pub column: usize,
    pub switch: usize,
    pub order: Order,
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

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// Added to the objective.
    pub constant: f64,
    pub purchases: Vec<Purchase>,
    /// Columns that count from some value other than zero, and that value.
    pub origins: Vec<(usize, f64)>,
    pub has_start: bool,
    pub is_start_nearly_optimal: bool,
    /// Its quantities lie so far apart that a library's bound or "infeasible" proves nothing.
    pub is_too_wide: bool,
}

impl Model {
    /// Adds a continuous column that is at least zero.
    pub fn add_column(&mut self, label: Label, cost: f64, unit: f64) -> usize {
        self.columns.push(Column {
            label,
            cost,
            lower: 0.0,
            upper: f64::INFINITY,
            is_integer: false,
            unit,
            start: 0.0,
        });
        self.columns.len() - 1
    }

    pub fn add_binary(&mut self, label: Label, cost: f64) -> usize {
        self.add_integer(label, cost, 1.0, 1.0)
    }

    pub fn add_integer(&mut self, label: Label, cost: f64, upper: f64, unit: f64) -> usize {
        self.columns.push(Column { label, cost, lower: 0.0, upper, is_integer: true, unit, start: 0.0 });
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

    /// A whole value within its bounds for every column that is branched on, or nothing if there is no start.
    ///
    /// Given any less, HiGHS first solves the MILP that is left, and reports that one's bound as if it were the model's.
    #[cfg(feature = "highs")]
    pub fn start(&self) -> impl Iterator<Item = (usize, f64)> {
        let integers = self.columns.iter().enumerate().filter(|(_, column)| self.has_start && column.is_branched_on());
        integers.map(|(index, column)| (index, column.start.round().clamp(column.lower, column.upper)))
    }

    pub fn objective(&self, values: &[f64]) -> f64 {
        self.constant + self.columns.iter().zip(values).map(|(column, value)| column.cost * value).sum::<f64>()
    }

    /// The same model with every column counted from zero.
    pub fn without_origins(mut self) -> Self {
        for (index, origin) in std::mem::take(&mut self.origins) {
            self.columns[index].lower = origin;
            self.constant -= self.columns[index].cost * origin;
        }
        for row in &mut self.rows {
            row.right_side +=
                row.terms.iter().map(|&(column, weight)| weight * self.columns[column].lower).sum::<f64>();
        }
        self
    }

    /// The LP relaxation.
    pub fn relaxed(mut self) -> Self {
        self.columns.iter_mut().for_each(|column| column.is_integer = false);
        self.has_start = false;
        self
    }

    /// The two models that exclude the value of a solution's most fractional integer column, if it has one.
    pub fn split_at_fraction(&self, values: &[f64]) -> Option<[Self; 2]> {
        let is_inside = |&index: &usize| {
            let (column, value) = (&self.columns[index], values[index]);
            column.is_branched_on() && value.fract() != 0.0 && column.lower < value && value < column.upper
        };
        let fraction = |&index: &usize| (values[index] - values[index].round()).abs();
        let index = (0..values.len()).filter(is_inside).max_by(|a, b| fraction(a).total_cmp(&fraction(b)))?;
        let mut halves = [(); 2].map(|()| Self { has_start: false, ..self.clone() });
        (halves[0].columns[index].upper, halves[1].columns[index].lower) =
            (values[index].floor(), values[index].ceil());
        Some(halves)
    }

    /// The LP that is left when the integer columns are held at the values of a solution.
    pub fn with_integers_of(mut self, values: &[f64]) -> Self {
        for (column, value) in self.columns.iter_mut().zip(values).filter(|(column, _)| column.is_branched_on()) {
            (column.lower, column.upper) = (value.round(), value.round());
        }
        self.relaxed()
    }

    /// The model that is left when the columns that cost more than `cost` are held at the values of a solution.
    pub fn with_dear_columns_of(mut self, values: &[f64], cost: f64) -> Self {
        for (column, &value) in self.columns.iter_mut().zip(values) {
            if column.cost * column.unit > cost {
                let value = if column.is_branched_on() { value.round() } else { value.max(0.0) };
                (column.lower, column.upper, column.cost) = (value, value, 0.0);
            }
        }
        (self.has_start, self.constant) = (false, 0.0);
        self
    }
}
