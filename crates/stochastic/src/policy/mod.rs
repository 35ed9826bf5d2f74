//! A policy as people read it.

mod table;

use std::fmt;
use std::sync::Arc;

use lotsize_core::{Distribution, End, Instance, Order, Supplier};
use serde::{Serialize, Serializer};
use table::Row;
pub(crate) use table::{Purchase, Table, Tables};

use crate::evaluator::Outlook;
use crate::horizon::Outline;
use crate::pmf::Pmf;

/// What to order in each period, whatever its position turns out to be. It serialises as the list of its rules.
///
/// The *position* is the stock on hand, less the demand that waits, plus all that arrives until a new order would.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Policy {
    rules: Vec<Rule>,
    #[serde(skip)]
    notes: Vec<String>,
}

impl Policy {
    pub(crate) fn new(outline: &Outline, tables: Tables, outlooks: &[Outlook]) -> Self {
        let names = Names::of(outline.instance);
        let rule = |(period, (table, outlook))| Rule::new(period, table, outlook, &names);
        Self { rules: tables.into_periods().zip(outlooks).enumerate().map(rule).collect(), notes: notes(outline) }
    }

    /// One for each stated period, or none if the solve was stopped.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// Sentences on how to read it, and on what it assumes.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

fn notes(outline: &Outline) -> Vec<String> {
    let instance = outline.instance;
    let position = match (outline.loses_sales, outline.lead_time) {
        (true, _) => "the stock on hand, with the period's receipts",
        (false, 0) => "the stock on hand, with the period's receipts, less the demand that waits",
        (false, _) => "the stock on hand, less the demand that waits, plus all that arrives until a new order would",
    };
    let mut notes = vec![
        format!("Each period's orders depend on its position: {position}."),
        "Costs and stock are expected values. Demand is taken as independent between periods, and in whole units."
            .into(),
    ];
    let (item, periods) = (outline.item, 0..instance.periods());
    let is_narrow =
        |period: usize| item.demand_sd(period).unwrap_or(0.0).powi(2) < item.demand()[period] * (1.0 - 1e-9);
    match item.distribution() {
        Some(Distribution::Poisson) if item.demand_sd(0).is_some() => {
            notes.push("`demand_sd` is ignored, since the variance of Poisson demand is its mean.".into());
        }
        Some(Distribution::NegativeBinomial) if periods.clone().any(is_narrow) => notes.push(format!(
            "In {} of the periods the square of `demand_sd` is below the mean, which no negative binomial allows. \
             Their demand is taken as Poisson.",
            periods.filter(|&period| is_narrow(period)).count()
        )),
        _ => {}
    }
    if !instance.firm_orders().orders().is_empty() {
        notes.push("Firm lines count as receipts, and the rules say what to order beside them.".into());
    }
    if instance.end() == End::Open {
        notes.push(format!(
            "The end is open: {} more periods are assumed, in which the stated demands repeat and each supplier keeps \
             its last terms. The policy is the best for all periods together, and the cost is that of the stated ones.",
            outline.periods - instance.periods()
        ));
    }
    notes
}

/// One period of a [`Policy`].
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Rule {
    #[serde(serialize_with = "counted_from_one")]
    period: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    reorder_point: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    order_up_to: Option<i64>,
    ranges: Vec<PositionRange>,
    chance_of_order: f64,
    expected_quantity: f64,
    expected_position: f64,
    likely_positions: (i64, i64),
    expected_level: f64,
    #[serde(skip)]
    table: Table,
}

fn counted_from_one<S: Serializer>(period: &usize, serializer: S) -> Result<S::Ok, S::Error> {
    (period + 1).serialize(serializer)
}

impl Rule {
    fn new(period: usize, mut table: Table, outlook: &Outlook, names: &Names) -> Self {
        let (positions, (reorder_point, order_up_to)) = (&outlook.positions, table.reorder_point_and_level().unzip());
        // A backlog that cannot occur would only lengthen the table.
        let deepest = positions.first().min(0);
        let needed = table.rows.iter().find(|row| row.to >= deepest).or(table.rows.last());
        table.drop_below(needed.map_or(deepest, |row| row.from.min(deepest)));
        Self {
            period,
            reorder_point,
            order_up_to,
            ranges: table.rows.iter().map(|row| PositionRange::new(row, positions, names)).collect(),
            chance_of_order: outlook.chance_of_order.min(1.0),
            expected_quantity: outlook.quantity,
            expected_position: positions.mean(),
            likely_positions: (positions.quantile(0.05), positions.quantile(0.95)),
            expected_level: positions.mean() + outlook.quantity,
            table,
        }
    }

    /// The period in which its orders are placed.
    pub fn period(&self) -> usize {
        self.period
    }

    /// The highest position at which to order, if every such position is brought to one level.
    pub fn reorder_point(&self) -> Option<i64> {
        self.reorder_point
    }

    /// That level.
    pub fn order_up_to(&self) -> Option<i64> {
        self.order_up_to
    }

    /// The positions at which something is ordered, rising. They start below any backlog that can occur.
    pub fn ranges(&self) -> &[PositionRange] {
        &self.ranges
    }

    /// The lines to order at a position, beside any firm ones. One that is too low to occur counts as the lowest.
    pub fn lines_at(&self, position: i64) -> Vec<Order> {
        let mut orders = Vec::new();
        self.table.append_orders(self.period, position, &mut orders);
        orders
    }

    /// The chance that anything is ordered.
    pub fn chance_of_order(&self) -> f64 {
        self.chance_of_order
    }

    /// The mean of the units ordered.
    pub fn expected_quantity(&self) -> f64 {
        self.expected_quantity
    }

    /// The mean of the position before ordering.
    pub fn expected_position(&self) -> f64 {
        self.expected_position
    }

    /// The 5% and 95% quantiles of the position before ordering.
    pub fn likely_positions(&self) -> (i64, i64) {
        self.likely_positions
    }

    /// The mean of the position after ordering.
    pub fn expected_level(&self) -> f64 {
        self.expected_level
    }
}

/// Positions that share one instruction, which it displays as.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct PositionRange {
    from: i64,
    to: i64,
    chance: f64,
    lines: Vec<PolicyLine>,
}

impl PositionRange {
    fn new(row: &Row, positions: &Pmf, names: &Names) -> Self {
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
struct Names(Vec<Vec<(Arc<str>, Arc<str>)>>);

impl Names {
    fn of(instance: &Instance) -> Self {
        let of_supplier = |(index, supplier): (usize, &Supplier)| {
            let quotes = instance.packagings(0, index).iter();
            quotes.map(|quote| (supplier.name().into(), quote.packaging_name().into())).collect()
        };
        Self(instance.suppliers().iter().enumerate().map(of_supplier).collect())
    }
}
