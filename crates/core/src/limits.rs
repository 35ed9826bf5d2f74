//! The largest instances that can be built. A later release may raise these.

use crate::InstanceError;

/// The most periods.
pub const MAX_PERIODS: usize = 10_000_000;
/// The most suppliers.
pub const MAX_SUPPLIERS: usize = 10_000;
/// The most items.
pub const MAX_ITEMS: usize = 100_000;
/// The most items × periods, and the most suppliers × periods.
pub const MAX_CELLS: usize = 100_000_000;
/// The most prices stored. That of a quote or a break counts once if it never changes, and otherwise once a period.
pub const MAX_PRICES: usize = 100_000_000;
/// The most price breaks of one quote.
pub const MAX_PRICE_BREAKS: usize = 100;
/// The most packagings in which one supplier sells one item.
pub const MAX_PACKAGINGS: usize = 100;
/// The most periods in an item's history.
pub const MAX_HISTORY: usize = 100_000;
/// The largest cost or quantity. A double holds every whole number up to it, and no total can overflow.
pub const MAX_VALUE: f64 = 1e15;

/// Refuses numbers of suppliers, items and periods past the limits, or none of one. Call it before allocating.
pub fn check_shape(suppliers: usize, items: usize, periods: usize) -> Result<(), InstanceError> {
    for (what, count, limit) in [
        ("periods", periods, MAX_PERIODS),
        ("suppliers", suppliers, MAX_SUPPLIERS),
        ("items", items, MAX_ITEMS),
        ("demands (items × periods)", items.saturating_mul(periods), MAX_CELLS),
        ("order costs (suppliers × periods)", suppliers.saturating_mul(periods), MAX_CELLS),
    ] {
        if count == 0 {
            return Err(InstanceError::new(what, "there must be at least one"));
        }
        check_count(what, count, limit)?;
    }
    Ok(())
}

/// Refuses more stored prices than [`MAX_PRICES`].
pub fn check_prices(count: usize) -> Result<(), InstanceError> {
    check_count("prices (one for each quote, or one a period where it changes)", count, MAX_PRICES)
}

/// Refuses a size past the limits, or an empty one, if every supplier has a price of its own for every item in every
/// period. Call it before allocating.
pub fn check_size(suppliers: usize, items: usize, periods: usize) -> Result<(), InstanceError> {
    check_shape(suppliers, items, periods)?;
    check_count(
        "prices (suppliers × items × periods)",
        suppliers.saturating_mul(items).saturating_mul(periods),
        MAX_PRICES,
    )
}

fn check_count(what: &str, count: usize, limit: usize) -> Result<(), InstanceError> {
    if count > limit {
        return Err(InstanceError::new(what, format!("{count} is more than the limit of {limit}")));
    }
    Ok(())
}
