//! One period's step of the recurrence: the best supplier and the best vertex to reach.

use pulp::Simd;

use super::hull::{BOTTOM, Hull, Vertex, WINDOW};
use super::row::{Line, Row};

/// Up to this depth it is quicker to try every vertex than to search.
const SHALLOW: usize = 4 * WINDOW;

/// The best order in a period, and the period in which its lot ends.
#[derive(Clone, Copy)]
pub struct Choice {
    pub cost: f64,
    pub supplier: usize,
    pub end: u32,
}

/// The hull as one period sees it.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub hull: &'a Hull,
    /// The demand from this period to the origin of the hull.
    pub x: f64,
    /// The cost of holding a unit from this period to the origin.
    pub carry: f64,
}

impl View<'_> {
    /// `favourite` is a supplier likely to win, such as the last winner.
    #[inline(always)]
    pub fn best_order<S: Simd>(self, row: Row<S>, favourite: usize) -> Choice {
        let mut end = self.hull.vertices().len();
        let (mut best, lowest_price) = self.try_window(row, end);
        let lowest_slope = lowest_price + self.carry;
        if self.hull.window(end)[0].slope >= lowest_slope {
            let vertices = self.hull.vertices();
            if end > SHALLOW && vertices[end - SHALLOW].slope >= lowest_slope {
                return self.search_below_window(row, best, favourite);
            }
            while self.hull.window(end)[0].slope >= lowest_slope {
                end -= WINDOW;
                let (deeper, _) = self.try_window(row, end);
                if deeper.cost < best.cost {
                    best = deeper;
                }
            }
        }
        best
    }

    #[inline(always)]
    fn line(self, vertex: &Vertex) -> Line {
        let quantity = self.x - vertex.x;
        Line { quantity, rest: vertex.y + self.carry * quantity }
    }

    #[inline(always)]
    fn try_window<S: Simd>(self, row: Row<S>, end: usize) -> (Choice, f64) {
        let window = self.hull.window(end);
        let mut lines = [self.line(&window[0]); WINDOW];
        for (line, vertex) in lines.iter_mut().zip(window) {
            *line = self.line(vertex);
        }
        // Nothing times the infinite price of a closed supplier would be NaN.
        let top = &mut lines[WINDOW - 1].quantity;
        *top = if *top > f64::MIN_POSITIVE { *top } else { f64::MIN_POSITIVE };

        let (offer, lowest_price) = row.cheapest(lines);
        let slope = row.price[offer.supplier] + self.carry;
        let depth = window[1..].iter().map(|vertex| usize::from(vertex.slope >= slope)).sum::<usize>();
        (Choice { cost: offer.cost, supplier: offer.supplier, end: window[WINDOW - 1 - depth].period }, lowest_price)
    }

    /// Improves on the top window's `best` by binary search, for the suppliers that a lower bound cannot rule out.
    ///
    /// The least cost over all vertices is concave in the price, so chords between known points lie below it.
    #[inline(always)]
    fn search_below_window<S: Simd>(self, row: Row<S>, mut best: Choice, favourite: usize) -> Choice {
        let vertices = self.hull.vertices();
        let below = &vertices[BOTTOM..=vertices.len() - WINDOW];
        let corner = |vertex: &Vertex| (vertex.slope - self.carry, self.line(vertex).at(vertex.slope - self.carry));
        let (low, high) = (corner(&below[1]), corner(&below[below.len() - 1]));
        let search = |supplier: usize, best: &mut Choice| {
            let price = row.price[supplier];
            let vertex = &below[below[1..].partition_point(|vertex| vertex.slope < price + self.carry)];
            let rest = self.line(vertex).at(price);
            if row.order_cost[supplier] + rest < best.cost {
                *best = Choice { cost: row.order_cost[supplier] + rest, supplier, end: vertex.period };
            }
            (price, rest)
        };

        let mut floor = [self.line(&below[0]), chord(low, high), chord(low, high)];
        if low.0 < row.price[favourite] && row.price[favourite] < high.0 {
            let known = search(favourite, &mut best);
            (floor[1], floor[2]) = (chord(low, known), chord(known, high));
        }
        if row.cheapest(floor).0.cost < best.cost {
            for (supplier, (&order_cost, &price)) in row.order_cost.iter().zip(row.price).enumerate() {
                let least = floor[0].at(price).min(floor[1].at(price)).min(floor[2].at(price));
                if order_cost + least < best.cost {
                    search(supplier, &mut best);
                }
            }
        }
        best
    }
}

/// The line through two points (price, cost). Where rounding leaves no rise between them, a level one is as safe.
#[inline(always)]
fn chord(left: (f64, f64), right: (f64, f64)) -> Line {
    let slope = (right.1 - left.1) / (right.0 - left.0);
    let quantity = if slope > 0.0 && slope < f64::INFINITY { slope } else { f64::MIN_POSITIVE };
    Line { quantity, rest: left.1 - quantity * left.0 }
}
