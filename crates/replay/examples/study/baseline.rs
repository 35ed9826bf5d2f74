//! The retail challenge's baseline: order up to the next four weeks of a 13-week average, with a seasonal index pooled
//! over the items. It starts from the stock that a replay starts from, and is priced by the same rules.

use crate::sales::{Sales, Series};

pub const LEAD_TIME: usize = 2;
/// As a share of the cost of a lost sale.
pub const HOLDING_COST: f64 = 0.2;
const COVER: usize = 4;
const WINDOW: usize = 13;

pub fn cost(sales: &Sales) -> f64 {
    let opening = |series: &Series| {
        let recent = || series.history[..sales.from].iter().rev().flatten().take(WINDOW);
        [(recent().sum::<f64>() / recent().count().max(1) as f64 * (LEAD_TIME + 2) as f64).round(), 0.0, 0.0]
    };
    // What is there for this week, and what arrives in each of the next two.
    let mut stocks: Vec<[f64; LEAD_TIME + 1]> = sales.series.iter().map(opening).collect();
    let mut cost = 0.0;
    for week in sales.from..sales.series[0].history.len() {
        let index = seasonal_index(sales, week);
        for (series, stock) in sales.series.iter().zip(&mut stocks) {
            let recent = || (week - WINDOW..week).filter_map(|t| Some(series.history[t]? / index[t % sales.season]));
            let level = recent().sum::<f64>() / recent().count().max(1) as f64;
            let target: f64 = (week..week + COVER).map(|t| level * index[t % sales.season]).sum();
            let order = (target - stock.iter().sum::<f64>()).max(0.0).round();

            let demand = series.history[week].unwrap_or(0.0);
            let left = (stock[0] - demand).max(0.0);
            cost += HOLDING_COST * left + (demand - stock[0]).max(0.0);
            *stock = [left + stock[1], order, 0.0];
        }
    }
    cost
}

/// For each week of the year, the mean of the known sales in such weeks before this one.
fn seasonal_index(sales: &Sales, week: usize) -> Vec<f64> {
    let mean_of_week = |t: usize| {
        let known = || sales.series.iter().filter_map(|series| series.history[t]);
        known().sum::<f64>() / known().count() as f64
    };
    let of_years = |first: usize| {
        let weeks = (first..week).step_by(sales.season);
        weeks.clone().map(mean_of_week).sum::<f64>() / weeks.count() as f64
    };
    (0..sales.season).map(of_years).collect()
}
