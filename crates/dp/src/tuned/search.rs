//! One period's step of the recurrence: the best supplier and the best vertex to reach.

use pulp::Simd;

use super::hull::{BOTTOM, Vertex, WINDOW, window};
use super::row::{Line, Offer, Row};

/// Up to this depth it is quicker to walk down the hull than to search it.
const SHALLOW: usize = 24;
const SEARCHES_AT_ONCE: usize = 32;

/// The best order in a period. Its lot ends at a vertex of the window below `window_end`.
#[derive(Clone, Copy)]
pub struct Choice {
    pub cost: f64,
    pub supplier: usize,
    pub window_end: usize,
}

/// Where a period stands relative to the origin of the hull.
#[derive(Clone, Copy)]
pub struct Position {
    /// The demand from this period to the origin.
    pub x: f64,
    /// The cost of holding a unit from this period to the origin.
    pub carry: f64,
}

impl Position {
    #[inline(always)]
    fn line(self, vertex: &Vertex) -> Line {
        let quantity = self.x - vertex.x;
        Line { quantity, rest: vertex.y + self.carry * quantity }
    }

    /// The best order that reaches one of these points, which rise in `x`, and whether a price wants a lower vertex.
    #[inline(always)]
    pub fn try_points<S: Simd, const V: usize>(self, row: Row<S, V>, points: [&Vertex; WINDOW]) -> Offer {
        let simd = row.simd;
        // Only the last two can be level with this period. Nothing times a closed supplier's price would be NaN.
        let lines = [
            self.line(points[0]).splat(simd),
            self.line(points[1]).splat(simd),
            self.line(points[2]).never_empty().splat(simd),
            self.line(points[3]).never_empty().splat(simd),
        ];
        row.cheapest(&lines, points[0].slope - self.carry)
    }

    /// Improves on `best` by trying the whole hull. `favourite` is a supplier likely to win, such as the last winner.
    #[inline(always)]
    pub fn try_hull<S: Simd, const V: usize>(
        self,
        row: Row<S, V>,
        hull: &[Vertex],
        mut best: Choice,
        favourite: usize,
    ) -> Choice {
        let (lowest, highest) = row.price_range();
        let (lowest, highest) = (lowest + self.carry, highest + self.carry);
        if hull.len() > SHALLOW && hull[hull.len() - SHALLOW].slope >= lowest {
            return self.search_hull(row, hull, best, favourite);
        }
        // Only the vertices between the tangents of the lowest and the highest price can win.
        let mut end = hull.iter().rposition(|vertex| vertex.slope < lowest).unwrap_or(BOTTOM);
        loop {
            end = hull.len().min(end + WINDOW);
            let Offer { cost, supplier, .. } = self.try_points(row, window(hull, end).each_ref());
            best = std::hint::select_unpredictable(cost < best.cost, Choice { cost, supplier, window_end: end }, best);
            if hull.get(end).is_none_or(|next| next.slope >= highest) {
                return best;
            }
        }
    }

    /// A binary search for each supplier that a lower bound cannot rule out.
    ///
    /// The least cost over all vertices is concave in the price, so chords between known points lie below it.
    #[inline(always)]
    fn search_hull<S: Simd, const V: usize>(
        self,
        row: Row<S, V>,
        hull: &[Vertex],
        mut best: Choice,
        favourite: usize,
    ) -> Choice {
        let corner = |vertex: &Vertex| (vertex.slope - self.carry, self.line(vertex).at(vertex.slope - self.carry));
        let (low, high) = (corner(&hull[BOTTOM + 1]), corner(&hull[hull.len() - 1]));
        let try_vertex = |supplier: usize, index: usize, best: &mut Choice| {
            let price = row.price[supplier];
            let rest = self.line(&hull[index]).at(price);
            if row.order_cost[supplier] + rest < best.cost {
                *best = Choice { cost: row.order_cost[supplier] + rest, supplier, window_end: index + 1 };
            }
            (price, rest)
        };

        let top = self.line(&hull[hull.len() - 1]).never_empty();
        let mut floor = [self.line(&hull[BOTTOM]), chord(low, high), chord(low, high), top];
        if low.0 < row.price[favourite] && row.price[favourite] < high.0 {
            let known = try_vertex(favourite, tangent(hull, row.price[favourite] + self.carry), &mut best);
            (floor[1], floor[2]) = (chord(low, known), chord(known, high));
        }
        let lines = [floor[0].splat(row.simd), floor[1].splat(row.simd), floor[2].splat(row.simd), top.splat(row.simd)];
        if row.cheapest(&lines, 0.0).cost >= best.cost {
            return best;
        }
        for first in (0..row.price.len()).step_by(SEARCHES_AT_ONCE) {
            let (mut searches, mut count) = ([(0, 0.0, BOTTOM); SEARCHES_AT_ONCE], 0);
            for supplier in first..row.price.len().min(first + SEARCHES_AT_ONCE) {
                let price = row.price[supplier];
                let least = floor.iter().fold(f64::INFINITY, |least, line| least.min(line.at(price)));
                searches[count] = (supplier, price + self.carry, BOTTOM);
                count += usize::from(row.order_cost[supplier] + least < best.cost);
            }
            // In step, so that their cache misses overlap.
            let mut span = if count > 0 { hull.len() - BOTTOM } else { 0 };
            while span > 1 {
                for (_, slope, index) in &mut searches[..count] {
                    let middle = *index + span / 2;
                    *index = std::hint::select_unpredictable(hull[middle].slope < *slope, middle, *index);
                }
                span -= span / 2;
            }
            searches[..count].iter().for_each(|&(supplier, _, index)| _ = try_vertex(supplier, index, &mut best));
        }
        best
    }
}

/// The index of the best vertex for a unit cost of `slope`.
#[inline(always)]
fn tangent(hull: &[Vertex], slope: f64) -> usize {
    BOTTOM + hull[BOTTOM + 1..].partition_point(|vertex| vertex.slope < slope)
}

/// The same, looking first around the index `guess`.
#[inline(always)]
pub fn tangent_near(hull: &[Vertex], mut guess: usize, slope: f64) -> usize {
    for _ in 0..2 * WINDOW {
        if hull.get(guess + 1).is_some_and(|above| above.slope < slope) {
            guess += 1;
        } else if hull[guess].slope >= slope {
            guess -= 1;
        } else {
            return guess;
        }
    }
    tangent(hull, slope)
}

/// The period of the best vertex in the window for a unit cost of `slope`.
#[inline(always)]
pub fn lot_end(window: &[Vertex; WINDOW], slope: f64) -> u32 {
    let depth = window[1..].iter().map(|vertex| usize::from(vertex.slope >= slope)).sum::<usize>();
    window[WINDOW - 1 - depth].period
}

/// The line through two points (price, cost). Where rounding leaves no rise between them, a level one is as safe.
#[inline(always)]
fn chord(left: (f64, f64), right: (f64, f64)) -> Line {
    let slope = (right.1 - left.1) / (right.0 - left.0);
    let quantity = if slope > 0.0 && slope < f64::INFINITY { slope } else { f64::MIN_POSITIVE };
    Line { quantity, rest: left.1 - quantity * left.0 }
}
