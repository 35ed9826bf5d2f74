//! Puts a model into units that suit a library's absolute tolerances. In grams or in millions, HiGHS otherwise proves
//! wrong optima. Units are powers of two, so nothing is rounded, and they are 1 for data of ordinary size.

use lotsize_core::{Instance, SolveError};

use crate::model::Model;

/// A product's total demand may be this many times its smallest. Past that, HiGHS has proved wrong optima.
const DEMAND_RANGE: f64 = 1e6;

/// Refuses quantities so far apart that no unit suits them all.
pub fn ensure_resolvable(instance: &Instance, solver: &str) -> Result<(), SolveError> {
    for item in instance.items() {
        let total: f64 = item.demand().iter().sum();
        if let Some(period) = item.net_demand().iter().position(|&demand| demand > 0.0 && total > DEMAND_RANGE * demand)
        {
            return Err(SolveError::Unsupported(format!(
                "`{solver}` cannot tell the {} needed in {} from nothing, beside a total of {total}; `lagrange` can",
                item.net_demand()[period],
                instance.describe_period(period)
            )));
        }
    }
    Ok(())
}

/// A unit in which `typical` is about a hundred, or 1 if it is near enough already.
pub fn unit_for(typical: f64) -> f64 {
    if typical > 0.0 && !(4.0..4096.0).contains(&typical) { (typical / 128.0).log2().round().exp2() } else { 1.0 }
}

/// The median of the positive values, or zero.
pub fn typical(values: impl Iterator<Item = f64>) -> f64 {
    let mut positive: Vec<f64> = values.filter(|&value| value > 0.0).collect();
    let middle = positive.len() / 2;
    if positive.is_empty() { 0.0 } else { *positive.select_nth_unstable_by(middle, f64::total_cmp).1 }
}

impl Model {
    /// The unit of the objective.
    pub fn money_unit(&self) -> f64 {
        unit_for(typical(self.columns.iter().map(|column| column.cost * column.unit)))
    }
}
