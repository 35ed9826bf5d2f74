use super::profile::{Profile, SeriesTerms};
use super::spec::Discount;
use crate::Term;
use crate::rounding::Rounding;

/// A supplier of an [`Instance`](crate::Instance): what an order costs, and the terms of a whole order.
#[derive(Clone, Debug, PartialEq)]
pub struct Supplier {
    pub(super) name: String,
    pub(super) lead_time: usize,
    pub(super) order_cost: Profile,
    pub(super) discount: Discount,
    pub(super) terms: SeriesTerms,
    /// What the checker forgives of the terms of its orders.
    pub(super) rounding: Rounding,
}

impl Supplier {
    /// Unique within the instance.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The periods between placing an order and its arrival, unless a [`Quote`](crate::Quote) has its own.
    #[inline]
    pub fn lead_time(&self) -> usize {
        self.lead_time
    }

    /// What its price breaks apply to.
    pub fn discount(&self) -> Discount {
        self.discount
    }

    /// The least that the goods of an order placed in `period` may cost; 0 if there is no minimum.
    pub fn min_order_value(&self, period: usize) -> f64 {
        self.terms.at(Term::MinOrderValue, period)
    }

    /// The cost of goods from which an order placed in `period` pays no order cost, if there is one.
    pub fn free_from(&self, period: usize) -> Option<f64> {
        self.terms.finite_at(Term::FreeFrom, period)
    }

    /// Whether an order placed in `period`, whose goods cost this much, pays no order cost.
    pub fn waives_order_cost(&self, period: usize, goods: f64) -> bool {
        self.free_from(period).is_some_and(|value| self.rounding.reaches(goods, value))
    }

    /// Whether goods that cost this much reach the minimum value of an order placed in `period`.
    pub fn is_enough(&self, period: usize, goods: f64) -> bool {
        self.rounding.reaches(goods, self.min_order_value(period))
    }

    /// Whether this many units keep to the total capacity of an order placed in `period`.
    pub fn has_capacity_for(&self, period: usize, units: f64) -> bool {
        !self.rounding.exceeds(units, self.terms.at(Term::TotalCapacity, period))
    }

    /// The most units in an order placed in `period`, or `None` if there is no limit.
    pub fn total_capacity(&self, period: usize) -> Option<f64> {
        self.terms.finite_at(Term::TotalCapacity, period)
    }

    pub(super) fn has_order_value(&self) -> bool {
        self.terms().any(|term| matches!(term, Term::MinOrderValue | Term::FreeFrom))
    }

    /// The value of one of [`Term::ORDER_SERIES`], which is neutral where the supplier has none.
    #[doc(hidden)]
    pub fn term(&self, term: Term, period: usize) -> f64 {
        self.terms.at(term, period)
    }

    /// The terms of its orders.
    #[doc(hidden)]
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.terms.terms()
    }
}
