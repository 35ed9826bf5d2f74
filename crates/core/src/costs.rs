/// Whether two costs are the same but for rounding: within 10⁻⁹ of the larger, or of 1 if both are smaller.
pub fn costs_agree(first: f64, second: f64) -> bool {
    let difference = (first - second).abs();
    difference.is_finite() && difference <= 1e-9 * first.abs().max(second.abs()).max(1.0)
}

/// What a plan costs, by kind.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Costs {
    pub(crate) ordering: f64,
    pub(crate) purchase: f64,
    pub(crate) holding: f64,
    pub(crate) backlog: f64,
    pub(crate) lost_sales: f64,
    pub(crate) safety_stock: f64,
}

impl Costs {
    /// Fixed costs, of orders and of their lines.
    pub fn ordering(&self) -> f64 {
        self.ordering
    }

    /// Price times quantity.
    pub fn purchase(&self) -> f64 {
        self.purchase
    }

    /// The cost of holding stock, opening stock included.
    pub fn holding(&self) -> f64 {
        self.holding
    }

    /// The cost of demand that waits.
    pub fn backlog(&self) -> f64 {
        self.backlog
    }

    /// The cost of demand that is lost.
    pub fn lost_sales(&self) -> f64 {
        self.lost_sales
    }

    /// The cost of closing below a safety stock that is a target.
    pub fn safety_stock(&self) -> f64 {
        self.safety_stock
    }

    /// All kinds together.
    pub fn total(&self) -> f64 {
        self.ordering + self.purchase + self.holding + self.backlog + self.lost_sales + self.safety_stock
    }
}

/// The share of `cost` that a better plan could still save, given a lower `bound`.
pub(crate) fn gap(cost: f64, bound: f64) -> f64 {
    if cost > bound && cost > 0.0 { (cost - bound) / cost } else { 0.0 }
}

/// The same as a share of what `cost` is above the `floor` that no plan avoids.
pub(crate) fn avoidable_gap(cost: f64, bound: f64, floor: f64) -> f64 {
    if costs_agree(cost, bound.max(floor)) { 0.0 } else { gap(cost - floor, (bound - floor).max(0.0)) }
}
