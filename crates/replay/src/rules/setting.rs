//! The settings that a simple rule is tried with. One setting holds for all items.

use std::fmt;

use lotsize_core::{Instance, Term};

use crate::Policy;

const WINDOWS: [usize; 4] = [6, 13, 26, 52];
const SAFETY_PERIODS: [f64; 10] = [0.0, 0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 9.0];
const SAFETY_DEVIATIONS: [f64; 7] = [0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0];
const LOT_PERIODS: [f64; 7] = [1.0, 2.0, 3.0, 4.0, 6.0, 9.0, 13.0];
const ECONOMIC_FACTORS: [f64; 3] = [0.7, 1.0, 1.4];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    pub is_periodic: bool,
    /// The known periods in the moving average.
    pub window: usize,
    pub safety: Safety,
    pub lot: Lot,
    /// Whether an order below its minimum value is put off, and not raised.
    pub waits_for_minimum: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Safety {
    /// Of the average demand.
    Periods(f64),
    /// Of the demand until the next order can arrive.
    Deviations(f64),
}

/// How long an order is meant to last.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Lot {
    Periods(f64),
    /// Times the economic lot of the item, or for a periodic rule the economic cycle of its supplier.
    Economic(f64),
}

impl Setting {
    /// By window.
    pub fn all(policy: Policy, instance: &Instance) -> Vec<Self> {
        let is_periodic = policy == Policy::TopUp;
        let waits: &[bool] = if instance.uses(Term::MinOrderValue) { &[false, true] } else { &[false] };
        let mut all = Vec::new();
        for window in WINDOWS {
            for safety in
                SAFETY_PERIODS.map(Safety::Periods).into_iter().chain(SAFETY_DEVIATIONS.map(Safety::Deviations))
            {
                for lot in LOT_PERIODS.map(Lot::Periods).into_iter().chain(ECONOMIC_FACTORS.map(Lot::Economic)) {
                    all.extend(waits.iter().map(|&waits_for_minimum| Self {
                        is_periodic,
                        window,
                        safety,
                        lot,
                        waits_for_minimum,
                    }));
                }
            }
        }
        all
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let periods = |count: f64| if count == 1.0 { "1 period".into() } else { format!("{count} periods") };
        let lot = match (self.lot, self.is_periodic) {
            (Lot::Periods(count), true) => format!("a cycle of {}", periods(count)),
            (Lot::Periods(count), false) => format!("lots of {}", periods(count)),
            (Lot::Economic(factor), true) => format!("{factor} × each supplier's economic cycle"),
            (Lot::Economic(factor), false) => format!("{factor} × each item's economic lot"),
        };
        let safety = match self.safety {
            Safety::Periods(count) => periods(count),
            Safety::Deviations(count) => format!("{count} σ"),
        };
        let waits = if self.waits_for_minimum { ", waiting for minimum values" } else { "" };
        write!(formatter, "{lot}, safety stock of {safety}, {}-period average{waits}", self.window)
    }
}
