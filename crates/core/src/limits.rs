//! The largest instances that can be built. A later release may raise these.

use crate::InstanceError;

/// The most periods.
pub const MAX_PERIODS: usize = 10_000_000;
/// The most suppliers.
pub const MAX_SUPPLIERS: usize = 10_000;
/// The most items.
pub const MAX_ITEMS: usize = 100_000;
/// The most prices, that is suppliers × items × periods.
pub const MAX_PRICES: usize = 100_000_000;
/// The largest cost or quantity. A double holds every whole number up to it, and no total can overflow.
pub const MAX_VALUE: f64 = 1e15;

/// Refuses a size past the limits, or an empty one. Call it before allocating.
pub fn check_size(suppliers: usize, items: usize, periods: usize) -> Result<(), InstanceError> {
    let prices = suppliers.saturating_mul(items).saturating_mul(periods);
    for (what, count, limit) in [
        ("periods", periods, MAX_PERIODS),
        ("suppliers", suppliers, MAX_SUPPLIERS),
        ("items", items, MAX_ITEMS),
        ("prices (suppliers × items × periods)", prices, MAX_PRICES),
    ] {
        if count == 0 {
            return Err(InstanceError::new(what, "there must be at least one"));
        }
        if count > limit {
            return Err(InstanceError::new(what, format!("{count} is more than the limit of {limit}")));
        }
    }
    Ok(())
}
