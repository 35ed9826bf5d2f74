//! The dense view that the tuned DP reads.

use std::sync::Arc;

use super::profile::Profile;

/// One item as the tuned DP sees it: what is in stock or on its way is netted out, and lead times are gone because
/// costs are filed under the period of arrival. Grids hold a row of `suppliers` values for each period, infinite where
/// nothing can arrive.
#[derive(Clone, Copy, Debug)]
pub struct Arrivals<'a> {
    /// The length of a row.
    pub suppliers: usize,
    /// The net demand of each period.
    pub demand: &'a [f64],
    /// The holding cost of each period.
    pub holding_cost: &'a [f64],
    /// The grid of order costs.
    pub order_cost: &'a [f64],
    /// The grid of unit prices.
    pub price: &'a [f64],
}

/// A value for each period of arrival, a period's suppliers side by side. The DP then reads one contiguous row per
/// period, whatever the lead times. Rows past the last period keep the values of orders that would arrive too late.
#[derive(Clone)]
pub(super) struct Grid {
    values: Arc<[f64]>,
    width: usize,
    periods: usize,
}

impl Grid {
    /// From each supplier's series and lead time.
    pub fn new(periods: usize, columns: &[(&Profile, usize)]) -> Self {
        // Enough rows to amortise a visit to each column, few enough to stay in cache.
        const TILE: usize = 64;
        let (width, delay) = (columns.len(), |lead_time: usize| lead_time.min(periods));
        let rows = periods + columns.iter().map(|&(_, lead_time)| delay(lead_time)).max().unwrap_or(0);
        let mut values: Arc<[f64]> = std::iter::repeat_n(f64::INFINITY, rows * width).collect();
        let cells = Arc::get_mut(&mut values).expect("nothing shares it yet");
        for start in (0..periods).step_by(TILE) {
            for (index, &(profile, lead_time)) in columns.iter().enumerate() {
                for placed in start..periods.min(start + TILE) {
                    cells[(placed + delay(lead_time)) * width + index] = profile.at(placed);
                }
            }
        }
        Self { values, width, periods }
    }

    #[inline]
    pub fn by_arrival(&self) -> &[f64] {
        &self.values[..self.periods * self.width]
    }

    /// Makes a series that varies read from its column, so that its numbers are stored once.
    pub fn adopt(&self, column: usize, lead_time: usize, profile: &mut Profile) {
        if let Profile::Varying { values, start, stride, .. } = profile {
            *values = Arc::clone(&self.values);
            (*start, *stride) = ((lead_time.min(self.periods) * self.width + column) as u32, self.width as u32);
        }
    }
}
