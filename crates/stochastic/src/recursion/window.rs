//! The positions for which costs are written out.

use crate::horizon::Horizon;
use crate::refusal::Refusal;
use crate::scope::check_positions;

#[derive(Clone, Copy, Debug)]
pub enum Side {
    Below,
    Above,
}

#[derive(Clone, Copy, Debug)]
pub struct Window {
    /// The most demand that waits.
    depth: f64,
    /// The most stock beyond what the demand until an order's arrival could take.
    height: f64,
}

impl Window {
    /// A guess, which only decides how often the window must be widened.
    pub fn guess(horizon: &Horizon) -> Self {
        let outline = &horizon.outline;
        let largest_demand = horizon.periods.iter().map(|period| period.demand.last()).max().unwrap_or(0) as f64;
        let rates = horizon.periods[outline.periods - 1].rates;
        let planned_backlog = outline.lot * (rates.holding / (rates.holding + rates.shortage)).max(0.0);
        let depth = if outline.loses_sales { 0.0 } else { largest_demand + 2.0 * planned_backlog + 4.0 };
        Self { depth, height: 1.25 * outline.lot + 0.5 * outline.mean_demand + 4.0 }
    }

    pub fn widened(self, side: Side, horizon: &Horizon) -> Self {
        match side {
            Side::Below => Self { depth: 2.0 * self.depth, ..self },
            Side::Above => Self { height: 2.0 * self.height + horizon.outline.mean_demand, ..self },
        }
    }

    pub fn lowest(self) -> i64 {
        -(self.depth as i64)
    }

    /// The highest position of each period with an order. No position can rise past it without one.
    pub fn highest(self, horizon: &Horizon, offers: usize) -> Result<Vec<i64>, Refusal> {
        let (mut highest, mut carried) = (Vec::new(), 0);
        for period in 0..horizon.outline.order_periods() {
            let served = horizon.served_from(period);
            let wanted = served.exposure.last() as f64 + served.rates.target + self.height;
            let level = wanted.max((carried + horizon.inflow(period)) as f64);
            check_positions(&horizon.outline, self.depth + level, offers)?;
            highest.push(level.ceil() as i64);
            carried = highest[period] - horizon.periods[period].demand.first();
        }
        Ok(highest)
    }
}
