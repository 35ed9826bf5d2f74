//! The slow path of a period: the best order anywhere on the hull.

use pulp::Simd;

use super::hull::{BOTTOM, Vertex, WINDOW, tangent_near, window};
use super::position::{Choice, Position};
use super::row::{LotCost, PeriodCosts};

/// Up to this depth it is quicker to walk down the hull than to search it.
const SHALLOW: usize = 24;
/// The chords that rule suppliers out. Each starts two thirds as deep as the last, and so errs by a few percent of what
/// a lot of its length saves.
const CHORDS: usize = 16;
const SEARCHES_AT_ONCE: usize = 32;

impl Position {
    /// The best order, and the end of a window that is likely to hold the next period's. `last` is the last period's.
    #[inline(always)]
    pub fn try_hull<S: Simd, const V: usize>(
        self,
        row: PeriodCosts<S, V>,
        hull: &[Vertex],
        last: Choice,
    ) -> (Choice, usize) {
        let (lowest, highest) = row.price_range();
        let (lowest, highest) = (lowest + self.carry, highest + self.carry);
        let (best, deepest) = if hull.len() > SHALLOW && hull[hull.len() - SHALLOW].slope >= lowest {
            (self.search_hull(row, hull, last), 0)
        } else {
            let deepest = hull.iter().rposition(|vertex| vertex.slope < lowest).unwrap_or(BOTTOM);
            (self.walk_up(row, hull, deepest, highest), deepest)
        };
        let reached = tangent_near(hull, best.window_end - 1, row.price[best.supplier] + self.carry);
        (best, (deepest + WINDOW).max(reached + 2))
    }

    /// Only the vertices between the tangents of the lowest and the highest price can win.
    #[inline(always)]
    fn walk_up<S: Simd, const V: usize>(
        self,
        row: PeriodCosts<S, V>,
        hull: &[Vertex],
        mut end: usize,
        highest: f64,
    ) -> Choice {
        let mut best = Choice { cost: f64::INFINITY, supplier: 0, window_end: hull.len() };
        loop {
            end = hull.len().min(end + WINDOW);
            let choice = Choice::of(self.try_points(row, window(hull, end).each_ref()), end);
            best = std::hint::select_unpredictable(choice.cost < best.cost, choice, best);
            if hull.get(end).is_none_or(|next| next.slope >= highest) {
                return best;
            }
        }
    }

    /// A binary search for each supplier that the chords cannot rule out against the last period's winner.
    #[inline(always)]
    fn search_hull<S: Simd, const V: usize>(self, row: PeriodCosts<S, V>, hull: &[Vertex], last: Choice) -> Choice {
        let order = |supplier: usize, index: usize| Choice {
            cost: row.order_cost[supplier] + self.line(&hull[index]).never_empty().at(row.price[supplier]),
            supplier,
            window_end: index + 1,
        };
        let guess = last.window_end.clamp(BOTTOM + 1, hull.len()) - 1;
        let mut best = order(last.supplier, tangent_near(hull, guess, row.price[last.supplier] + self.carry));
        let (hurdle, mut searches, mut count) = (best.cost, [(0, BOTTOM); SEARCHES_AT_ONCE], 0);
        let mut finish = |searches: &mut [(usize, usize)]| {
            // In step, so that their cache misses overlap.
            let mut span = if searches.is_empty() { 0 } else { hull.len() - BOTTOM };
            while span > 1 {
                for (supplier, index) in &mut *searches {
                    let middle = *index + span / 2;
                    let is_above = hull[middle].slope < row.price[*supplier] + self.carry;
                    *index = std::hint::select_unpredictable(is_above, middle, *index);
                }
                span -= span / 2;
            }
            for &mut (supplier, index) in searches {
                best = Some(order(supplier, index)).filter(|order| order.cost < best.cost).unwrap_or(best);
            }
        };
        row.each_below(&self.chords(hull), hurdle, |supplier| {
            searches[count] = (supplier, BOTTOM);
            count += 1;
            if count == SEARCHES_AT_ONCE {
                finish(&mut searches);
                count = 0;
            }
        });
        finish(&mut searches[..count]);
        best
    }

    /// Lines of which the least is, at every price, no more than the best vertex costs.
    #[inline(always)]
    fn chords(self, hull: &[Vertex]) -> [LotCost; CHORDS + 2] {
        let top = hull.len() - 1;
        let mut lines = [self.line(&hull[BOTTOM]); CHORDS + 2];
        lines[CHORDS + 1] = self.line(&hull[top]).never_empty();
        let (mut depth, mut left) = (top - BOTTOM - 1, self.corner(&hull[BOTTOM + 1]));
        for (index, line) in lines[1..=CHORDS].iter_mut().enumerate() {
            depth = if index + 1 < CHORDS { depth * 2 / 3 } else { 0 };
            let right = self.corner(&hull[top - depth]);
            if right.price > left.price {
                (*line, left) = (left.chord_to(right), right);
            }
        }
        lines
    }
}
