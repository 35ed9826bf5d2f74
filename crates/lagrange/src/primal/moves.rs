//! Changes to which orders are placed, drawn at random where the relaxation finds them plausible.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::working_plan::WorkingPlan;

/// Even a change that the relaxation speaks wholly against is tried this often.
const LEAST_CHANCE: f64 = 0.02;

/// All are cells.
#[derive(Default)]
pub struct Move {
    pub closed: Vec<usize>,
    pub opened: Vec<usize>,
    /// An order in which one product is to reach the free freight.
    pub waived: Option<usize>,
}

impl Move {
    pub fn cells(&self) -> impl Iterator<Item = usize> + Clone {
        self.closed.iter().chain(&self.opened).copied().chain(self.waived)
    }

    /// Becomes a random move, and says whether that is worth trying.
    pub fn draw(&mut self, plan: &WorkingPlan, openness: &[f64], rng: &mut ChaCha8Rng) -> bool {
        let problem = plan.problem;
        let cell = rng.random_range(0..problem.order_cost.len());
        self.closed.clear();
        self.opened.clear();
        self.waived = None;
        // A move costs time for each of the supplier's products, and gains about as much whatever their number.
        let (range, usual) = (problem.ranges[cell / problem.periods].len(), problem.slots() / problem.order_cost.len());
        if range == 0 || problem.is_free(cell) || rng.random_range(0..range) > usual {
            return false;
        }
        if plan.is_open(cell) {
            self.draw_around(plan, cell, rng);
        } else if rng.random_ratio(1, 6) {
            self.opened.push(cell);
        }
        self.opened.retain(|&cell| !problem.is_free(cell));
        let is_new = |&cell: &usize| !plan.is_open(cell) && problem.order_cost[cell].is_finite();
        let support = |cell: &usize| if plan.is_open(*cell) { 1.0 - openness[*cell] } else { 3.0 * openness[*cell] };
        let chance = self.closed.iter().chain(&self.opened).map(support).fold(1.0, f64::min);
        self.cells().next().is_some() && self.opened.iter().all(is_new) && rng.random::<f64>() < chance + LEAST_CHANCE
    }

    /// Drops the order, moves it, splits it, merges it with the next, gives it to a rival, or aims for free freight.
    fn draw_around(&mut self, plan: &WorkingPlan, cell: usize, rng: &mut ChaCha8Rng) {
        let problem = plan.problem;
        let (supplier, placed) = (cell / problem.periods, cell % problem.periods);
        let (row, seller) = (problem.cells_of(supplier), &problem.instance.suppliers()[supplier]);
        let near = |cell: usize, reach: usize, rng: &mut ChaCha8Rng| {
            let row = problem.cells_of(cell / problem.periods);
            rng.random_range(cell.saturating_sub(reach).max(row.start)..row.end.min(cell + reach + 1))
        };
        let next = (cell + 1..row.end).take(super::passes::LONGEST_WINDOW / 2).find(|&next| plan.is_open(next));
        let pays_freight = !seller.waives_order_cost(placed, plan.tally(cell).goods);
        if seller.free_from(placed).is_some() && pays_freight && rng.random_ratio(1, 3) {
            return self.waived = Some(cell);
        }
        self.closed.push(cell);
        match (rng.random_range(0..8), next) {
            (0, _) => {}
            (1, Some(next)) if next > cell + 1 => {
                self.closed.push(next);
                self.opened.push(rng.random_range(cell + 1..next));
            }
            (2, _) => {
                let reach = next.map_or(4, |next| (next - cell).div_ceil(2));
                self.opened.extend([near(cell, reach, rng), near(cell, reach, rng)]);
                self.opened.dedup();
            }
            (3..=5, _) => {
                let range = &problem.ranges[supplier];
                let quotes = problem.product_of(range[rng.random_range(0..range.len())]).quotes.clone();
                let rival = problem.quote(rng.random_range(quotes)).supplier();
                let reach = rng.random_range(0..=1);
                self.opened.push(near(rival * problem.periods + placed, reach, rng));
            }
            _ => self.opened.push(near(cell, 2, rng)),
        }
    }
}
