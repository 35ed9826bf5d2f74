//! Plans, by local search over which cells hold an order. Given the cells, the quantities follow.

mod anneal;
mod limited;
mod unlimited;

pub use anneal::{Annealer, adopt_better_parts, prune};
pub use limited::Limited;
use lotsize_core::Plan;
pub use unlimited::Unlimited;

/// A feasible plan that can be changed by opening and closing cells.
pub trait Layout: Clone + Send + Sync {
    /// For each cell, whether it holds an order.
    fn open(&self) -> &[bool];

    /// Flips these cells, which are distinct and at least one, if the plan stays feasible and its cost changes by less
    /// than `threshold`. Says whether it did.
    fn try_flip(&mut self, cells: &[usize], threshold: f64) -> bool;

    /// The quantities. Open cells that nothing is bought through are left out.
    fn plan(&self) -> Plan;
}

/// The periods from the first to the last of these cells.
fn span(cells: &[usize], suppliers: usize) -> std::ops::Range<usize> {
    let (first, last) = cells.iter().fold((usize::MAX, 0), |(first, last), &cell| (first.min(cell), last.max(cell)));
    first / suppliers..last / suppliers + 1
}

/// Flips the cells, and returns the change in order costs.
fn flip(open: &mut [bool], cells: &[usize], order_cost: &[f64]) -> f64 {
    let change = |&cell: &usize| {
        open[cell] = !open[cell];
        if open[cell] { order_cost[cell] } else { -order_cost[cell] }
    };
    cells.iter().map(change).sum()
}
