//! The MILP that fixes the order periods and their order-up-to levels before any demand is seen (Tarim and Kingsman,
//! 2006; Rossi, Kilic and Tarim, 2015), as a path of replenishment cycles. `docs/uncertain.md` gives it.
//!
//! The caller works out what each cycle costs. This only chooses among them, and buys their expected quantities.

use std::sync::Arc;
use std::time::Instant;

use lotsize_core::{Offer, Settings, SolveError, Statistics};

use crate::backend::Backend;
use crate::model::{Label, Model, Relation};
use crate::scaling::{Money, unit_for};

/// HiGHS's own default. The model is an approximation, so a closer proof would be time wasted.
const GAP: f64 = 1e-4;

/// A breakpoint of the piecewise-linear cost of a cycle, which lasts from one order until just before the next.
#[derive(Clone, Copy, Debug)]
pub struct CyclePoint {
    /// The period of the next order, or the number of periods if there is none.
    pub end: usize,
    /// The order-up-to level.
    pub level: f64,
    /// The expected cost of holding and shortage.
    pub cost: f64,
    /// The expected position at `end`.
    pub left: f64,
}

/// A period in which a cycle may start.
#[derive(Clone, Debug, Default)]
pub struct CycleStart {
    /// Of all its cycles.
    pub points: Vec<CyclePoint>,
    /// The offers of each line, which takes at most one of them. Packs are not counted.
    pub lines: Vec<Vec<Offer>>,
}

/// An order of the best schedule.
#[derive(Clone, Copy, Debug)]
pub struct ScheduledOrder {
    /// When it is placed.
    pub period: usize,
    /// The end of its cycle.
    pub end: usize,
    /// The order-up-to level.
    pub level: f64,
    /// The expected quantity.
    pub quantity: f64,
    /// The highest unit price that it pays.
    pub price: f64,
}

/// The columns of one period.
struct Columns {
    points: Vec<usize>,
    is_ordered: usize,
    /// For each offer, its price, whether it is taken, and its quantity.
    offers: Vec<(f64, usize, usize)>,
}

/// The best schedule that HiGHS finds in time, if any. `opening` has a point for each period of the first order.
pub fn schedule_cycles(
    opening: &[CyclePoint],
    starts: &[CycleStart],
    settings: &Settings,
    started: Instant,
) -> Result<(Option<Vec<ScheduledOrder>>, Statistics), SolveError> {
    let (model, columns) = build(opening, starts);
    // Ordering nothing is always possible, and so bounds the cost.
    let money = Money::new(&model, 0.0, opening.last().map_or(0.0, |point| point.cost));
    let (model, build_time) = (Arc::new(model), started.elapsed());
    let gap = GAP.max(settings.gap());
    let is_close =
        |cost: Option<f64>, bound: Option<f64>| cost.zip(bound).is_some_and(|(cost, bound)| cost - bound <= gap * cost);
    let found = Backend::Highs.run(&model, money.with_high_ceiling(), settings, started, &is_close)?;
    let statistics =
        Statistics::default().with_nodes(found.nodes).with_times(build_time, started.elapsed() - build_time);
    let read = |values: Vec<f64>| {
        let order = |(period, (start, columns)): (usize, (&CycleStart, &Columns))| {
            let weighted = || start.points.iter().zip(&columns.points).map(|(point, &column)| (point, values[column]));
            let taken = || columns.offers.iter().filter(|&&(_, is_taken, _)| values[is_taken] > 0.5);
            Some(ScheduledOrder {
                period,
                price: taken().map(|&(price, ..)| price).reduce(f64::max)?,
                quantity: taken().map(|&(.., quantity)| values[quantity]).sum(),
                end: weighted().max_by(|first, second| first.1.total_cmp(&second.1))?.0.end,
                level: weighted().map(|(point, weight)| point.level * weight).sum(),
            })
        };
        starts.iter().zip(&columns).enumerate().filter_map(order).collect()
    };
    Ok((found.values.map(read), statistics))
}

fn build(opening: &[CyclePoint], starts: &[CycleStart]) -> (Model, Vec<Columns>) {
    let mut model = Model::default();
    let levels = starts.iter().filter_map(|start| start.points.first()).map(|point| point.level.abs());
    let unit = unit_for(levels.fold(0.0, f64::max));
    // By period, the weight and the expected position of each point that ends there.
    let mut ending = vec![Vec::new(); starts.len() + 1];
    let add_points = |model: &mut Model, ending: &mut [Vec<(usize, f64)>], points: &[CyclePoint]| -> Vec<usize> {
        let add = |point: &CyclePoint| {
            let weight = model.add_column(Label::new("W", [model.columns.len()]), point.cost, 1.0);
            ending[point.end].push((weight, point.left));
            weight
        };
        points.iter().map(add).collect()
    };
    let first = add_points(&mut model, &mut ending, opening).into_iter().map(|weight| (weight, 1.0)).collect();
    model.add_row(Label::new("open", []), first, Relation::Equal, 1.0, 1.0);
    let mut columns = Vec::new();
    for (period, start) in starts.iter().enumerate() {
        let points = add_points(&mut model, &mut ending, &start.points);
        columns.push(add_order(&mut model, period, start, points, &ending[period], unit));
    }
    set_start(&mut model, opening, starts, &columns);
    (model, columns)
}

/// Links the cycles that end in a period to those that start in it, by an order that makes up the difference.
fn add_order(
    model: &mut Model,
    period: usize,
    start: &CycleStart,
    points: Vec<usize>,
    ending: &[(usize, f64)],
    unit: f64,
) -> Columns {
    let label = |stem| Label::new(stem, [period]);
    let starting: Vec<(usize, f64)> =
        points.iter().zip(&start.points).map(|(&weight, point)| (weight, point.level)).collect();
    let is_ordered = model.add_binary(label("Z"), 0.0);
    for weights in [ending, &starting] {
        let terms = weights.iter().map(|&(weight, _)| (weight, 1.0)).chain([(is_ordered, -1.0)]);
        model.add_row(label("path"), terms.collect(), Relation::Equal, 0.0, 1.0);
    }
    let highest = starting.iter().fold(0.0, |most, &(_, level)| level.max(most));
    let largest = highest - ending.iter().fold(0.0, |least, &(_, left)| left.min(least));
    let mut offers = Vec::new();
    for line in &start.lines {
        let mut one_offer = vec![(is_ordered, -1.0)];
        for offer in line {
            let is_taken = model.add_binary(label("Y"), offer.fixed);
            let quantity = model.add_column(label("X"), offer.price, unit);
            let most = offer.most.min(largest.max(offer.least));
            model.add_row(label("least"), vec![(is_taken, offer.least), (quantity, -1.0)], Relation::AtMost, 0.0, unit);
            model.add_row(label("most"), vec![(quantity, 1.0), (is_taken, -most)], Relation::AtMost, 0.0, unit);
            one_offer.push((is_taken, 1.0));
            offers.push((offer.price, is_taken, quantity));
        }
        model.add_row(label("line"), one_offer, Relation::AtMost, 0.0, 1.0);
    }
    let some_offer = offers.iter().map(|&(_, is_taken, _)| (is_taken, -1.0)).chain([(is_ordered, 1.0)]);
    model.add_row(label("some"), some_offer.collect(), Relation::AtMost, 0.0, 1.0);
    let bought = offers.iter().map(|&(.., quantity)| (quantity, 1.0));
    let balance = bought.chain(ending.iter().copied()).chain(starting.iter().map(|&(weight, level)| (weight, -level)));
    model.add_row(label("balance"), balance.collect(), Relation::Equal, 0.0, unit);
    Columns { points, is_ordered, offers }
}

/// Starts the search from a shortest path on which each order takes one offer. It keeps one way into each period: the
/// cheapest, with what is left valued at the lowest price.
fn set_start(model: &mut Model, opening: &[CyclePoint], starts: &[CycleStart], columns: &[Columns]) {
    #[derive(Clone, Copy)]
    struct Way {
        cost: f64,
        left: f64,
        /// The period of the last order, and the index of its offer.
        last_order: Option<(usize, usize)>,
    }
    let mut ways: Vec<Way> = opening.iter().map(|it| Way { cost: it.cost, left: it.left, last_order: None }).collect();
    let lowest_price = |start: &CycleStart| start.lines.iter().flatten().map(|offer| offer.price).reduce(f64::min);
    let worths: Vec<f64> = starts.iter().map(lowest_price).chain([None]).map(Option::unwrap_or_default).collect();
    for (period, start) in starts.iter().enumerate() {
        for point in &start.points {
            let (quantity, net) =
                (point.level - ways[period].left, |way: &Way| way.cost - worths[point.end] * way.left);
            let offers = start.lines.iter().flatten().enumerate();
            for (index, offer) in offers.filter(|(_, offer)| (offer.least..=offer.most).contains(&quantity)) {
                let cost = ways[period].cost + offer.cost(quantity) + point.cost;
                let way = Way { cost, left: point.left, last_order: Some((period, index)) };
                if net(&way) < net(&ways[point.end]) {
                    ways[point.end] = way;
                }
            }
        }
    }
    let mut end = starts.len();
    while let Some((period, offer)) = ways[end].last_order {
        model.columns[columns[period].is_ordered].start = 1.0;
        model.columns[columns[period].offers[offer].1].start = 1.0;
        end = period;
    }
    (model.has_start, model.is_start_nearly_optimal) = (true, true);
}
