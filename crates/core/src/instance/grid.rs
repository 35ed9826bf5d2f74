use super::{Series, Supplier};

/// A value for each supplier and period, infinite where there is none.
///
/// It is filed by period of arrival, a period's suppliers side by side. The DP then reads one contiguous row per
/// period, whatever the lead times.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Grid {
    by_arrival: Vec<f64>,
    /// For each supplier, the values of orders that would arrive after the last period.
    too_late: Vec<Vec<f64>>,
}

impl Grid {
    pub fn new(periods: usize, suppliers: &[Supplier], columns: &[Option<&Series>]) -> Self {
        // Enough rows to amortise a visit to each column, few enough to stay in cache.
        const TILE: usize = 64;
        let width = suppliers.len();
        let mut by_arrival = Vec::with_capacity(periods * width);
        for start in (0..periods).step_by(TILE) {
            let end = periods.min(start + TILE);
            by_arrival.resize(end * width, f64::INFINITY);
            for (index, (supplier, column)) in suppliers.iter().zip(columns).enumerate() {
                let Some(column) = column else { continue };
                for arrival in start.max(supplier.lead_time)..end {
                    by_arrival[arrival * width + index] = column.at(arrival - supplier.lead_time);
                }
            }
        }
        let too_late = suppliers.iter().zip(columns).map(|(supplier, column)| {
            let placed = periods.saturating_sub(supplier.lead_time)..periods;
            placed.map(|period| column.map_or(f64::INFINITY, |column| column.at(period))).collect()
        });
        Self { by_arrival, too_late: too_late.collect() }
    }

    #[inline]
    pub fn by_arrival(&self) -> &[f64] {
        &self.by_arrival
    }

    pub fn placed_in(&self, suppliers: &[Supplier], supplier: usize, period: usize) -> Option<f64> {
        let too_late = &self.too_late[supplier];
        let in_time = self.by_arrival.len() / suppliers.len() - too_late.len();
        let value = match period.checked_sub(in_time) {
            Some(index) => too_late[index],
            None => self.by_arrival[(period + suppliers[supplier].lead_time) * suppliers.len() + supplier],
        };
        value.is_finite().then_some(value)
    }

    pub fn has_finite_value(&self) -> bool {
        self.by_arrival.iter().chain(self.too_late.iter().flatten()).any(|value| value.is_finite())
    }

    pub fn select(&self, kept: &[usize]) -> Self {
        let rows = self.by_arrival.chunks_exact(self.too_late.len());
        let mut by_arrival = Vec::with_capacity(rows.len() * kept.len());
        rows.for_each(|row| by_arrival.extend(kept.iter().map(|&supplier| row[supplier])));
        Self { by_arrival, too_late: kept.iter().map(|&supplier| self.too_late[supplier].clone()).collect() }
    }
}
