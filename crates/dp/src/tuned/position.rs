//! The hull as one period sees it: a line for each vertex, and the best of a few of them.

use pulp::Simd;

use super::hull::{Vertex, WINDOW, window};
use super::row::{LotCost, PeriodCosts, Winner};

/// The best order in a period. Its lot ends at a vertex of the window below `window_end`.
#[derive(Clone, Copy)]
pub struct Choice {
    pub cost: f64,
    pub supplier: usize,
    pub window_end: usize,
}

impl Choice {
    #[inline(always)]
    pub fn of(winner: Winner, window_end: usize) -> Self {
        Self { cost: winner.cost, supplier: winner.supplier, window_end }
    }
}

/// Where a period stands relative to the origin of the hull.
#[derive(Clone, Copy, Default)]
pub struct Position {
    /// The demand from this period to the origin.
    pub x: f64,
    /// The cost of holding a unit from this period to the origin.
    pub carry: f64,
}

/// A price, and the least cost over all vertices at that price. That cost is concave, so chords lie below it.
#[derive(Clone, Copy)]
pub struct Corner {
    pub price: f64,
    pub cost: f64,
}

impl Corner {
    /// The line to a higher price. Where rounding leaves no rise between them, a level one is as safe.
    #[inline(always)]
    pub fn chord_to(self, right: Self) -> LotCost {
        let slope = (right.cost - self.cost) / (right.price - self.price);
        let quantity = if slope > 0.0 && slope < f64::INFINITY { slope } else { f64::MIN_POSITIVE };
        LotCost { quantity, rest: self.cost - quantity * self.price }
    }
}

impl Position {
    #[inline(always)]
    pub fn line(self, vertex: &Vertex) -> LotCost {
        let quantity = self.x - vertex.x;
        LotCost { quantity, rest: vertex.y + self.carry * quantity }
    }

    /// The price from which a vertex beats the one below it.
    #[inline(always)]
    pub fn corner(self, vertex: &Vertex) -> Corner {
        let price = vertex.slope - self.carry;
        Corner { price, cost: self.line(vertex).at(price) }
    }

    /// The best order that reaches one of these points, which rise in `x`, and whether a price wants a lower vertex.
    #[inline(always)]
    pub fn try_points<S: Simd, const V: usize>(self, row: PeriodCosts<S, V>, points: [&Vertex; WINDOW]) -> Winner {
        row.cheapest(&self.lines(row.simd, points), points[0].slope - self.carry)
    }

    /// The best order of all, if it reaches the window below `end` and two lower bounds rule out the other vertices.
    #[inline(always)]
    pub fn try_window<S: Simd, const V: usize>(
        self,
        row: PeriodCosts<S, V>,
        hull: &[Vertex],
        end: usize,
    ) -> Option<Winner> {
        const UNUSED: LotCost = LotCost { quantity: 1.0, rest: f64::INFINITY };
        let points = window(hull, end).each_ref();
        let low = self.corner(points[0]);
        let high = hull.get(end).map(|above| self.corner(above));
        // No cost is negative, and none falls as the price rises.
        let below = if low.price > 0.0 { Corner { price: 0.0, cost: 0.0 }.chord_to(low) } else { UNUSED };
        let above = high.map_or(UNUSED, |high| LotCost { quantity: f64::MIN_POSITIVE, rest: high.cost });
        let ([first, second, third, fourth], simd) = (self.lines(row.simd, points), row.simd);
        let winner = row.cheapest(&[first, second, third, fourth, below.splat(simd), above.splat(simd)], low.price);
        let price = row.price[winner.supplier];
        let is_outside = price < low.price || high.is_some_and(|high| price > high.price);
        (!is_outside || winner.cost == f64::INFINITY).then_some(winner)
    }

    #[inline(always)]
    fn lines<S: Simd>(self, simd: S, points: [&Vertex; WINDOW]) -> [LotCost<S::f64s>; WINDOW] {
        // Only the last two can be level with this period. Nothing times a closed supplier's price would be NaN.
        [
            self.line(points[0]).splat(simd),
            self.line(points[1]).splat(simd),
            self.line(points[2]).never_empty().splat(simd),
            self.line(points[3]).never_empty().splat(simd),
        ]
    }
}
