use lotsize_core::{Instance, Order};

/// A delivery that covers the demand of the periods `arrival..end`. Not part of the stable API.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub struct Lot {
    pub arrival: usize,
    pub end: usize,
    pub supplier: usize,
}

impl Lot {
    /// The order that brings this lot in time.
    #[inline]
    pub(crate) fn order(&self, instance: &Instance, demand: &[f64]) -> Order {
        let placed = self.arrival - instance.suppliers()[self.supplier].lead_time();
        Order::new(placed, self.supplier, demand[self.arrival..self.end].iter().sum())
    }
}
