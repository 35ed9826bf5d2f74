//! The multipliers of the terms of a whole order, and what they leave of its order cost for the lines to pay.

use lotsize_core::{Offer, Supplier};

/// The steps of ν are at least this, times the step size.
const USUAL_VALUE_MULTIPLIER: f64 = 0.02;

/// For one cell whose supplier has a total capacity, a minimum order value or free freight.
#[derive(Clone, Copy)]
pub struct OrderTerms {
    capacity: f64,
    least_value: f64,
    /// No less than `least_value`.
    free_value: f64,
    pub multipliers: TermMultipliers,
    /// Running averages over the products' plans.
    pub units: f64,
    pub goods: f64,
}

#[derive(Clone, Copy, Default)]
pub struct TermMultipliers {
    /// μ, which each unit pays for the capacity that it takes.
    pub for_capacity: f64,
    /// ν, the fraction of the goods' cost that is taken off, since they count towards a value. At most 1.
    pub for_value: f64,
}

impl TermMultipliers {
    #[inline]
    pub fn unit_price(self, price: f64) -> f64 {
        price * (1.0 - self.for_value) + self.for_capacity
    }

    #[inline]
    pub fn apply(self, offer: &mut Offer) {
        offer.price = self.unit_price(offer.price);
        offer.fixed = (offer.fixed - self.for_value * offer.fixed_goods).max(0.0);
    }
}

impl OrderTerms {
    pub fn new(supplier: &Supplier, placed: usize) -> Self {
        let least_value = supplier.min_order_value(placed);
        Self {
            capacity: supplier.total_capacity(placed).unwrap_or(f64::INFINITY),
            least_value,
            free_value: supplier.free_from(placed).unwrap_or(f64::INFINITY).max(least_value),
            multipliers: TermMultipliers::default(),
            units: 0.0,
            goods: 0.0,
        }
    }

    /// The least that placing the order costs at these multipliers, with or without freight. It may be negative.
    pub fn budget(&self, order_cost: f64) -> f64 {
        let TermMultipliers { for_capacity, for_value } = self.multipliers;
        let free = if self.free_value.is_finite() { for_value * self.free_value } else { f64::INFINITY };
        let paid = free.min(order_cost + for_value * self.least_value);
        let earned = if for_capacity > 0.0 { for_capacity * self.capacity } else { 0.0 };
        paid - earned - 4.0 * f64::EPSILON * (paid + earned)
    }

    /// Moves each multiplier by how far the plans miss its term, in an order that is placed to this degree.
    pub fn step(&mut self, order_cost: f64, openness: f64, size: f64, usual_capacity_multiplier: f64) {
        let TermMultipliers { for_capacity, for_value } = &mut self.multipliers;
        if self.capacity.is_finite() && self.capacity > 0.0 {
            let excess = (self.units - openness * self.capacity) / self.capacity.max(self.units);
            *for_capacity = (*for_capacity + size * (usual_capacity_multiplier + *for_capacity) * excess).max(0.0);
        }
        // Up to this ν the free order is the cheaper one.
        let turning_point = order_cost / (self.free_value - self.least_value);
        let aims_free = self.free_value.is_finite() && (*for_value < turning_point || self.least_value == 0.0);
        let value = if aims_free { self.free_value } else { self.least_value };
        if value > 0.0 {
            let (scale, most) =
                if aims_free { (turning_point.min(1.0), turning_point) } else { (USUAL_VALUE_MULTIPLIER, 1.0) };
            let lack = (openness * value - self.goods) / value.max(self.goods);
            *for_value = (*for_value + size * (scale + *for_value) * lack).clamp(0.0, most.min(1.0));
        }
    }
}
