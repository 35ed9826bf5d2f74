//! A policy for uncertain demand: what to order in each period, by the inventory position.

use lotsize_core::Assessment;
use lotsize_stochastic::{Policy, PositionRange, Rule};

use crate::captions::Captions;
use crate::table::{Cell, Table, first_rows};
use crate::words::number;

/// A range of positions that is less likely than this is left to the JSON.
const LEAST_CHANCE: f64 = 0.0005;
const MOST_RANGES: usize = 8;

struct RuleRow<'a> {
    rule: &'a Rule,
    /// `None` if nothing is ordered at any position.
    range: Option<&'a PositionRange>,
    is_first: bool,
}

/// The likeliest range always, and the others if they are likely enough, by rising position.
fn likely_ranges(rule: &Rule) -> Vec<&PositionRange> {
    let mut ranges: Vec<&PositionRange> = rule.ranges().iter().collect();
    ranges.sort_by(|first, second| second.chance().total_cmp(&first.chance()).then(second.to().cmp(&first.to())));
    ranges.truncate(ranges.partition_point(|range| range.chance() >= LEAST_CHANCE).clamp(1, MOST_RANGES));
    ranges.sort_by_key(|range| range.from());
    ranges
}

/// The rules of the first `most_periods`.
pub(crate) fn rules(captions: &Captions, policy: &Policy, assessment: &Assessment, most_periods: usize) -> Table {
    let ((rules, cut), mut rows) = (first_rows(policy.rules(), most_periods, "later period"), Vec::new());
    let mut hides_ranges = false;
    for rule in rules {
        let ranges = likely_ranges(rule);
        hides_ranges |= ranges.len() < rule.ranges().len();
        rows.extend((0..ranges.len().max(1)).map(|rank| RuleRow {
            rule,
            range: ranges.get(rank).copied(),
            is_first: rank == 0,
        }));
    }
    let positions = |row: &RuleRow| {
        let (range, rule) = (row.range?, row.rule);
        let (from, to) = (number(range.from() as f64), number(range.to() as f64));
        let is_told_by_reorder_point = rule.reorder_point().is_some() && rule.ranges().len() == 1;
        (!is_told_by_reorder_point).then(|| if from == to { to } else { format!("{from} to {to}") })
    };
    let level = |level: Option<i64>| level.map_or(Cell::Empty, |level| Cell::Number(level as f64));
    let expected =
        |units: &[f64], rule: &Rule| units.get(rule.period()).map_or(Cell::Empty, |&units| Cell::Rough(units));
    let hidden = "Unlikely positions are left out. The JSON output holds them all.";
    Table::new("Policy")
        .column("Period", &rows, once(|rule| Cell::text(captions.period(rule.period()))))
        .column("Reorder point", &rows, once(|rule| level(rule.reorder_point())))
        .column("Order up to", &rows, once(|rule| level(rule.order_up_to())))
        .column("Expected stock", &rows, once(|rule| expected(assessment.closing_stock(0), rule)))
        .column("Expected waiting", &rows, once(|rule| expected(assessment.waiting(0), rule)))
        .column("Expected lost", &rows, once(|rule| expected(assessment.lost(0), rule)))
        .column("At position", &rows, |row| positions(row).map_or(Cell::Empty, Cell::Label))
        .column("Chance", &rows, |row| row.range.map_or(Cell::Empty, |range| Cell::Share(range.chance())))
        .column("Order", &rows, |row| Cell::Text(row.range.map_or_else(|| "nothing".into(), ToString::to_string)))
        .note(cut.map(|cut| cut + " --detail shows more, and the JSON output holds them all."))
        .note(hides_ranges.then(|| hidden.into()))
}

/// A cell on the first row of each period.
fn once(cell: impl Fn(&Rule) -> Cell) -> impl Fn(&RuleRow) -> Cell {
    move |row| if row.is_first { cell(row.rule) } else { Cell::Empty }
}
