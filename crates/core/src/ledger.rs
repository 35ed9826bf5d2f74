//! Plays stock forward, for the solvers and the reports. The checker has its own account, so that it can test this one.

use crate::rounding::Rounding;
use crate::sum::Sum;

/// A balance below this share of the stock that it remains from is a floating-point error.
const ZERO: f64 = 1e-13;

/// An item's stock from period to period.
///
/// ```
/// let mut ledger = lotsize_core::Ledger::new(0.3);
/// assert_eq!([0.1, 0.2, 5.0].map(|demand| ledger.close_period(0.0, demand))[1..], [0.0, -5.0]);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Ledger {
    stock: f64,
    /// The most on hand or waiting since there was last neither.
    peak: f64,
}

impl Ledger {
    /// Starts with this opening stock.
    #[inline]
    pub fn new(opening: f64) -> Self {
        Self { stock: opening, peak: 0.0 }
    }

    /// Enters what arrives in a period and what is demanded. Gives the closing stock, which is negative while demand waits.
    #[inline]
    pub fn close_period(&mut self, arrivals: f64, demand: f64) -> f64 {
        self.peak = self.peak.max(self.stock.abs()).max((self.stock + arrivals).abs());
        self.stock = self.stock + arrivals - demand;
        if self.stock.abs() <= ZERO * self.peak {
            *self = Self::new(0.0);
        }
        self.stock
    }
}

/// One period of an item.
pub(crate) struct Flow {
    pub receipts: f64,
    pub demand: f64,
    /// `None` if demand may wait.
    pub least_stock: Option<f64>,
}

/// For each period, the least that must be bought then, and the closing stock, which is negative if demand waits.
pub(crate) fn net(
    opening: f64,
    rounding: Rounding,
    flows: impl Iterator<Item = Flow>,
) -> impl Iterator<Item = (f64, f64)> {
    // The stock is `reserve` + `spare`, so that a steady safety stock rounds no demand. `inflow` has fed `spare`.
    let (mut reserve, mut spare, mut inflow) = (0.0, Sum::default(), opening);
    let (mut demanded, mut forgiven, mut has_bought) = (0.0, 0.0, false);
    spare.add(opening);
    flows.map(move |flow| {
        let least = flow.least_stock.unwrap_or(reserve);
        if least != reserve {
            spare.add(reserve);
            spare.add(-least);
            (inflow, reserve) = (inflow + reserve, least);
        }
        spare.add(flow.receipts);
        spare.add(-flow.demand);
        (inflow, demanded) = (inflow + flow.receipts, demanded + flow.demand);
        let (left, float_error) = (spare.value(), 4.0 * f64::EPSILON * inflow);
        if left > float_error {
            return (0.0, reserve + left);
        }
        let mut missing = if left < -float_error { -left } else { 0.0 };
        // A stock of 200 covers three demands of 66.66666667. What is missing must not cost an order.
        let allowance = if has_bought { rounding.of(inflow) } else { rounding.of(demanded) + rounding.of(reserve) };
        if flow.least_stock.is_none() && missing > 0.0 {
            return (0.0, -missing);
        } else if missing <= allowance && forgiven + missing <= rounding.of(demanded) + rounding.of(reserve) {
            (forgiven, missing) = (forgiven + missing, 0.0);
        }
        (spare, inflow, has_bought) = (Sum::default(), 0.0, has_bought || missing > 0.0);
        (missing, reserve)
    })
}
