use lotsize_core::{Instance, Order};

/// A delivery that covers the demand of the periods `arrival..end`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lot {
    /// The period in which it arrives.
    pub arrival: usize,
    /// The first period that it does not cover.
    pub end: usize,
    /// The supplier's index.
    pub supplier: usize,
}

impl Lot {
    /// The order that brings this lot of a sole product in time.
    #[inline]
    pub(crate) fn order(&self, instance: &Instance, demand: &[f64]) -> Order {
        instance.quotes()[self.supplier].order_arriving(self.arrival, self.quantity(demand))
    }

    /// The demand that the lot covers.
    #[inline]
    fn quantity(&self, demand: &[f64]) -> f64 {
        const SHORT: usize = 8;
        const MASKS: [[f64; SHORT]; 2] = [[1.0; SHORT], [0.0; SHORT]];
        let length = self.end - self.arrival;
        match demand[self.arrival..].first_chunk::<SHORT>() {
            // A sum of fixed length has no branch to mispredict.
            Some(ahead) if length <= SHORT => {
                let mask = &MASKS.as_flattened()[SHORT - length..][..SHORT];
                ahead.iter().zip(mask).map(|(demand, mask)| demand * mask).sum()
            }
            _ => demand[self.arrival..self.end].iter().sum(),
        }
    }
}
