//! Puts a model into units that suit a library's absolute tolerances. In grams or in millions, HiGHS otherwise proves
//! wrong optima. Units are powers of two, so nothing is rounded, and they are 1 for data of ordinary size.

use crate::model::Model;

/// A product's total need may be this many times its smallest. Past that, HiGHS has proved wrong optima.
const NEED_RANGE: f64 = 1e6;
/// From this many units of money on, the libraries' 10⁻⁶ is within the 10⁻⁹ by which costs must agree.
const LEAST_PROVABLE_COST: f64 = 1024.0;
/// What a plan costs in a model whose money is scaled.
const SCALED_COST: f64 = (1 << 22) as f64;
/// A library may take a column that costs less than this for free.
const LEAST_VISIBLE_COST: f64 = 1e-4;
/// The smallest pack that is counted one by one, in its product's units.
const SMALLEST_PACK: f64 = 1e-4;

/// A test that drops a variable grants this factor, so that rounding never drops one that ties.
pub const MARGIN: f64 = 1.0 + 1e-9;

/// Whether two costs are the same but for rounding, in any unit of money.
pub fn are_alike(first: f64, second: f64) -> bool {
    (first - second).abs() <= 1e-9 * first.min(second)
}

/// How a library counts money. It follows the cost of a whole plan, which no placeholder bends unless it is paid.
#[derive(Clone, Copy, Debug)]
pub struct Money {
    pub unit: f64,
    budget: f64,
    /// What no plan avoids, without the model's constant.
    floor: f64,
    /// Dearer columns are given to the library at this cost. Lower costs keep every bound true.
    ceiling: f64,
    least_provable: f64,
}

impl Money {
    /// For plans that cost between `floor` and about `budget`.
    pub fn new(model: &Model, floor: f64, budget: f64) -> Self {
        let at_stake = if budget > 0.0 { (budget - model.constant).max(1e-12 * budget) } else { 1.0 };
        let plain = Self {
            unit: 1.0,
            budget,
            floor: floor - model.constant,
            ceiling: 16.0 * at_stake,
            least_provable: LEAST_PROVABLE_COST,
        };
        let is_ordinary = floor.min(at_stake) >= LEAST_PROVABLE_COST && at_stake <= 16.0 * SCALED_COST;
        if is_ordinary && !plain.hides_a_cost_of(model) {
            return plain;
        }
        let unit = power_of_two(at_stake / SCALED_COST);
        Self { unit, least_provable: unit * SCALED_COST / 64.0, ..plain }
    }

    /// With a ceiling so high that not even a sliver of a dearer column pays.
    pub fn with_high_ceiling(self) -> Self {
        Self { ceiling: self.ceiling * 1e5, ..self }
    }

    pub fn for_library(self, cost: f64) -> f64 {
        cost.min(self.ceiling) / self.unit
    }

    /// The part of a library's objective that is above the floor.
    pub fn avoidable(self, objective: f64) -> f64 {
        objective - self.floor / self.unit
    }

    /// Whether a plan of this cost would call for much the same scale.
    pub fn suits(self, cost: f64) -> bool {
        cost <= 4.0 * self.budget && !self.blurs(cost)
    }

    /// Whether a cost is too small to be proved in this unit.
    pub fn blurs(self, cost: f64) -> bool {
        cost < self.least_provable
    }

    /// A bound less what the libraries' tolerances may have added to it, where that is more than rounding.
    pub fn less_blur(self, bound: f64) -> f64 {
        if self.blurs(bound) { bound - self.unit } else { bound }
    }

    pub fn is_below_ceiling(self, cost: f64) -> bool {
        cost < self.ceiling.max(self.budget)
    }

    /// Whether a solution uses a column that the library got too cheaply.
    pub fn is_ceiling_paid(self, model: &Model, values: &[f64]) -> bool {
        let mut columns = model.columns.iter().zip(values);
        columns.any(|(column, &value)| column.cost * column.unit > self.ceiling && value > 1e-9 * column.unit)
    }

    pub fn hides_a_cost_of(self, model: &Model) -> bool {
        let mut costs = model.columns.iter().map(|column| column.cost * column.unit);
        costs.any(|cost| 0.0 < cost && cost < LEAST_VISIBLE_COST * self.unit)
    }
}

/// How many packs a library is to count as one: 1, unless they are negligible beside the unit of their product.
pub fn pack_unit(multiple: f64, unit: f64) -> f64 {
    if multiple < SMALLEST_PACK * unit { power_of_two(unit / multiple) } else { 1.0 }
}

pub fn power_of_two(near: f64) -> f64 {
    near.log2().round().max(-1000.0).exp2()
}

/// A unit in which `typical` is about a hundred, or 1 if it is near enough already.
pub fn unit_for(typical: f64) -> f64 {
    if typical > 0.0 && !(4.0..4096.0).contains(&typical) { power_of_two(typical / 128.0) } else { 1.0 }
}

/// The unit for a product with these needs: one that suits the median, unless the total would then be vast.
pub fn quantity_unit(needs: &[f64]) -> f64 {
    let mut sizes: Vec<f64> = sizes(needs).collect();
    if sizes.is_empty() {
        return 1.0;
    }
    let (total, middle) = (sizes.iter().sum::<f64>(), sizes.len() / 2);
    unit_for(*sizes.select_nth_unstable_by(middle, f64::total_cmp).1).max(power_of_two(total / 2_f64.powi(18)))
}

/// Which of these needs are so small beside their total that no unit suits them all.
pub fn too_small(needs: &[f64]) -> Vec<usize> {
    let total: f64 = sizes(needs).sum();
    (0..needs.len()).filter(|&period| needs[period] != 0.0 && total > NEED_RANGE * needs[period].abs()).collect()
}

fn sizes(needs: &[f64]) -> impl Iterator<Item = f64> {
    needs.iter().map(|need| need.abs()).filter(|&size| size > 0.0)
}
