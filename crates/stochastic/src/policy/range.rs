//! The rows of a rule's table.

use std::fmt;
use std::sync::Arc;

use lotsize_core::{Instance, Supplier};
use serde::{Serialize, Serializer};

use super::table::{Purchase, Row};
use crate::pmf::Pmf;

/// Positions that share one instruction, which it displays as.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct PositionRange {
    from: i64,
    to: i64,
    chance: f64,
    lines: Vec<PolicyLine>,
}

impl PositionRange {
    pub(super) fn new(row: &Row, positions: &Pmf, names: &Names) -> Self {
        let total: i64 = row.lines.iter().map(|line| line.quantity).sum();
        let line = |(index, line): (usize, &Purchase)| {
            let top_up = row.top_up.filter(|top_up| top_up.line == index);
            let (supplier, packaging) = names.0[line.supplier][line.packaging].clone();
            PolicyLine {
                indices: (line.supplier, line.packaging),
                supplier,
                packaging,
                quantity: top_up.is_none().then_some(line.quantity),
                up_to: top_up.map(|top_up| top_up.most + total - line.quantity),
                multiple: line.step,
            }
        };
        let mut lines: Vec<PolicyLine> = row.lines.iter().enumerate().rev().map(line).collect();
        lines.sort_by_key(|line| line.up_to.is_some());
        Self { from: row.from, to: row.to, chance: positions.chance_within(row.from, row.to).min(1.0), lines }
    }

    /// The lowest position.
    pub fn from(&self) -> i64 {
        self.from
    }

    /// The highest position.
    pub fn to(&self) -> i64 {
        self.to
    }

    /// The chance that the period starts at one of them.
    pub fn chance(&self) -> f64 {
        self.chance
    }

    /// The lines of a fixed quantity, and then at most one that tops the position up.
    pub fn lines(&self) -> &[PolicyLine] {
        &self.lines
    }
}

impl fmt::Display for PositionRange {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.lines.iter().map(PolicyLine::describe).collect::<Vec<_>>().join(", and "))
    }
}

/// One line of the orders of a [`PositionRange`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct PolicyLine {
    #[serde(skip)]
    indices: (usize, usize),
    #[serde(serialize_with = "as_text")]
    supplier: Arc<str>,
    #[serde(serialize_with = "as_text", skip_serializing_if = "str::is_empty")]
    packaging: Arc<str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    quantity: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    up_to: Option<i64>,
    #[serde(skip_serializing_if = "is_one")]
    multiple: i64,
}

fn as_text<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(text)
}

fn is_one(multiple: &i64) -> bool {
    *multiple == 1
}

impl PolicyLine {
    /// The supplier's index.
    pub fn supplier(&self) -> usize {
        self.indices.0
    }

    /// The index of the packaging.
    pub fn packaging(&self) -> usize {
        self.indices.1
    }

    /// The units to order, unless the line tops the position up.
    pub fn quantity(&self) -> Option<i64> {
        self.quantity
    }

    /// If it does, it is the fewest packs that bring the position, with the other lines, to at least this.
    pub fn up_to(&self) -> Option<i64> {
        self.up_to
    }

    /// The units in a pack.
    pub fn multiple(&self) -> i64 {
        self.multiple
    }

    fn describe(&self) -> String {
        let source = match &*self.packaging {
            "" => self.supplier.to_string(),
            packaging => format!("{} ({packaging})", self.supplier),
        };
        match (self.up_to, self.multiple) {
            (None, _) => format!("{} from {source}", self.quantity.unwrap_or(0)),
            (Some(level), 1) => format!("up to {level} from {source}"),
            (Some(level), pack) => format!("up to at least {level} from {source}, in packs of {pack}"),
        }
    }
}

/// By supplier and packaging, the names of both.
pub(super) struct Names(Vec<Vec<(Arc<str>, Arc<str>)>>);

impl Names {
    pub fn of(instance: &Instance) -> Self {
        let of_supplier = |(index, supplier): (usize, &Supplier)| {
            let quotes = instance.packagings(0, index).iter();
            quotes.map(|quote| (supplier.name().into(), quote.packaging_name().into())).collect()
        };
        Self(instance.suppliers().iter().enumerate().map(of_supplier).collect())
    }
}
