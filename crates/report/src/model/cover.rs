//! The demand that each line covers.

use super::line::OrderLine;

/// What is left of a quantity, below this share of it, is rounding and not goods.
const ROUNDING: f64 = 1e-9;

/// Hands one item's `deliveries` to its net demand, first in, first out. Demand that is `waiting` is served first.
pub(super) fn assign(demand: &[f64], waiting: &[f64], deliveries: &[usize], lines: &mut [OrderLine]) {
    let (mut period, mut met) = (0, 0.0);
    for &index in deliveries {
        let line = &mut lines[index];
        let is_awaited = || waiting.get(line.arrival - 1).is_some_and(|&units| units > 0.0);
        if period < line.arrival && !is_awaited() {
            (period, met) = (line.arrival, 0.0);
        }
        let mut left = line.quantity;
        while let Some(&needed) = demand.get(period) {
            let open = needed - met;
            if open <= ROUNDING * needed {
                (period, met) = (period + 1, 0.0);
                continue;
            }
            // Next to a huge lot, a real but small demand is no larger than its rounding.
            if left <= ROUNDING * line.quantity && left < open / 2.0 {
                break;
            }
            let taken = left.min(open);
            (left, met) = (left - taken, met + taken);
            line.covers = Some((line.covers.map_or(period, |(first, _)| first), period));
        }
        line.has_leftover = period >= demand.len() && left > ROUNDING * line.quantity;
    }
}
