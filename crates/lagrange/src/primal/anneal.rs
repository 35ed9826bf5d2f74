//! Simulated annealing, guided by the relaxation.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Layout;
use crate::problem::Problem;

/// Moves between two looks at the clock, and two steps of cooling.
const MOVES_A_BATCH: usize = 64;
/// Differences between two layouts that lie this many periods apart hardly affect each other.
const INDEPENDENT_GAP: usize = 3;
/// Moves are drawn from the cells that the LP opens this far, or whose reduced cost is below this share of the order cost.
const LEAST_OPENNESS: f64 = 0.01;
const MOST_SLACK: f64 = 0.1;
/// The first temperature, as a share of an order cost. Half or twice this gave dearer plans at 50×50×200.
const HOTTEST: f64 = 0.1;

pub struct Annealer<'a> {
    problem: &'a Problem<'a>,
    /// The cells that moves are drawn from, in order; the more undecided the LP is about one, the more often it appears.
    candidates: Vec<usize>,
    /// Where each period's candidates start, and where the last one's end.
    starts: Vec<usize>,
    typical_order_cost: f64,
}

impl<'a> Annealer<'a> {
    /// `openness` estimates each cell's order variable in the LP solution, and `slack` is its reduced cost.
    pub fn new(problem: &'a Problem<'a>, openness: &[f64], slack: &[f64]) -> Self {
        let (mut candidates, mut starts) = (Vec::new(), Vec::new());
        for (cell, &share) in openness.iter().enumerate() {
            if cell % problem.suppliers == 0 {
                starts.push(candidates.len());
            }
            if problem.order_cost[cell].is_finite()
                && (share >= LEAST_OPENNESS || slack[cell] <= MOST_SLACK * problem.order_cost[cell])
            {
                candidates.extend(std::iter::repeat_n(cell, 1 + (12.0 * share * (1.0 - share)) as usize));
            }
        }
        starts.push(candidates.len());
        let total: f64 = candidates.iter().map(|&cell| problem.order_cost[cell]).sum();
        let typical_order_cost = total / candidates.len().max(1) as f64;
        Self { problem, candidates, starts, typical_order_cost }
    }

    /// Tries random moves, accepting ever fewer that cost more. Later rounds cool more slowly.
    pub fn anneal(&self, layout: &mut impl Layout, round: u64, seed: u64, is_over: &impl Fn() -> bool) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let sweeps = 20 * (round.min(9) as usize + 1);
        let batches = (sweeps * self.candidates.len()).div_ceil(MOVES_A_BATCH);
        let hottest = HOTTEST * self.typical_order_cost;
        let mut cells = Vec::new();
        for batch in (0..batches).take_while(|_| !is_over()) {
            // The last tenth only descends.
            let temperature = hottest * (0.9 - batch as f64 / batches as f64).max(0.0);
            for _ in 0..MOVES_A_BATCH {
                self.draw_move(layout.open(), rng, &mut cells);
                layout.try_flip(&cells, -temperature * (1.0 - rng.random::<f64>()).ln());
            }
        }
    }

    /// One cell, or one with up to two neighbours in the opposite state: the same supplier nearby, or another supplier.
    fn draw_move(&self, open: &[bool], rng: &mut ChaCha8Rng, cells: &mut Vec<usize>) {
        const TRIES: usize = 6;
        let Problem { suppliers, periods, order_cost, .. } = *self.problem;
        let first = self.candidates[rng.random_range(0..self.candidates.len())];
        let period = first / suppliers;
        cells.clear();
        cells.push(first);
        let size = [1, 2, 2, 2, 2, 3, 3, 3][rng.random_range(0..8)];
        for _ in 0..TRIES {
            if cells.len() == size {
                break;
            }
            let other = if rng.random() {
                rng.random_range(period.saturating_sub(2)..periods.min(period + 3)) * suppliers + first % suppliers
            } else {
                self.candidates
                    [rng.random_range(self.starts[period.saturating_sub(1)]..self.starts[periods.min(period + 2)])]
            };
            if open[other] != open[first] && order_cost[other].is_finite() && !cells.contains(&other) {
                cells.push(other);
            }
        }
    }
}

/// Closes whichever cells it pays to close, those that the LP opens least first.
pub fn prune(layout: &mut impl Layout, openness: &[f64], is_over: &impl Fn() -> bool) {
    let mut open: Vec<usize> = (0..openness.len()).filter(|&cell| layout.open()[cell]).collect();
    open.sort_by(|&first, &second| openness[first].total_cmp(&openness[second]));
    for batch in open.chunks(MOVES_A_BATCH).take_while(|_| !is_over()) {
        batch.iter().for_each(|&cell| _ = layout.try_flip(&[cell], 0.0));
    }
}

/// Copies into `layout` each run of periods in which the cells `other` cost less.
pub fn adopt_better_parts(layout: &mut impl Layout, other: &[bool], suppliers: usize, is_over: &impl Fn() -> bool) {
    for gap in [INDEPENDENT_GAP, 2, 1] {
        let differences: Vec<usize> = (0..other.len()).filter(|&cell| layout.open()[cell] != other[cell]).collect();
        for part in differences.chunk_by(|earlier, later| later / suppliers - earlier / suppliers < gap) {
            if is_over() {
                return;
            }
            layout.try_flip(part, 0.0);
        }
    }
}
