//! A slow mover's own few sales say little, so it is also forecast from what became of the others in its place.

use super::{Index, Sales, Spread};

/// An item is slow if it sells whole units, and no more than this many in a period on average.
const SLOW_RATE: f64 = 3.0;
/// What became of an item is its sales in this many periods.
const AHEAD: usize = 4;
/// Each period makes an observation count this much less.
const DISCOUNT: f64 = 0.92;
/// With fewer recent first sales than this, an item that has never sold is forecast to sell nothing.
const FEWEST_FIRST_SALES: f64 = 3.0;
/// The regression is believed by half once it rests on this many items.
const HALF_WEIGHT: f64 = 20.0;

/// The launch of a fast mover says nothing about slow ones, so the periods before the first sale do not count.
pub(super) fn is_slow(sales: &Sales) -> bool {
    let since = || sales.units[sales.first_sale().unwrap_or(0)..].iter().flatten();
    sales.is_whole && since().sum::<f64>() <= SLOW_RATE * (since().count() + AHEAD) as f64
}

/// Regression to the mean: a level that is high after a burst, or low after a lull, is partly luck.
#[derive(Clone, Copy, Debug)]
pub(super) struct Regression {
    intercept: f64,
    slope: f64,
}

impl Regression {
    /// Of the sales that followed each past level on that level, by least squares with Poisson weights.
    pub fn new<'a>(items: impl Iterator<Item = (&'a Sales, &'a Index, &'a [f64])>) -> Self {
        let ([mut total, mut x, mut y, mut xx, mut xy], mut count) = ([0.0; 5], 0.0);
        for (sales, index, levels) in items {
            let Some(first_sale) = sales.first_sale() else { continue };
            count += 1.0;
            let mut recency = 1.0;
            for origin in (first_sale..levels.len().saturating_sub(AHEAD)).rev() {
                let (sold, exposure) = sales.following(origin, AHEAD, &index.unseen);
                let (level, weight) = (levels[origin], recency / (levels[origin] + 1.0));
                (total, x, xx) =
                    (total + weight * exposure, x + weight * exposure * level, xx + weight * exposure * level * level);
                (y, xy) = (y + weight * sold, xy + weight * sold * level);
                recency *= DISCOUNT;
            }
        }
        let (spread, belief) = (total * xx - x * x, count / (count + HALF_WEIGHT));
        if count < 2.0 || spread <= 1e-6 * total * xx {
            return Self { intercept: 0.0, slope: 1.0 };
        }
        let slope = ((total * xy - x * y) / spread).clamp(0.0, 1.0);
        let intercept = (y - slope * x).clamp(0.0, (1.0 - slope) * x) / total;
        Self { intercept: belief * intercept, slope: 1.0 - belief * (1.0 - slope) }
    }

    pub fn apply(&self, level: f64) -> f64 {
        self.intercept + self.slope * level
    }
}

/// The mean demand of a period for an item that has not sold yet, and its spread.
pub(super) fn before_first_sale<'a>(items: impl Iterator<Item = &'a Sales>) -> Option<(f64, Spread)> {
    let (mut periods, mut units, mut squares, mut first_sales) = (0.0, 0.0, 0.0, 0.0);
    for sales in items {
        let (length, first_sale) = (sales.units.len(), sales.first_sale().unwrap_or(sales.units.len()));
        for origin in (0..first_sale).filter(|&origin| sales.units[origin].is_some()) {
            let weight = DISCOUNT.powi((length - origin) as i32);
            for sold in sales.units[origin + 1..].iter().take(AHEAD).flatten() {
                (periods, units, squares) = (periods + weight, units + weight * sold, squares + weight * sold * sold);
            }
            first_sales += if origin + 1 == first_sale && first_sale < length { weight } else { 0.0 };
        }
    }
    let mean = units / periods;
    (first_sales >= FEWEST_FIRST_SALES).then(|| (mean, Spread::of(mean, squares / periods - mean * mean)))
}
