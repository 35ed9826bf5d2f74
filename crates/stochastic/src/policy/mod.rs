//! A policy as people read it.

mod range;
mod table;

use lotsize_core::{Distribution, End, Order};
use range::Names;
pub use range::{PolicyLine, PositionRange};
use serde::{Serialize, Serializer};
pub(crate) use table::{Purchase, Table, Tables};

use crate::evaluator::Outlook;
use crate::horizon::Outline;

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
