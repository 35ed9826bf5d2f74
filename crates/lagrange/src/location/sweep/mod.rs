//! An exact search in order of time, for long horizons.
//!
//! The least penalty of each tail of the horizon is found first, from the last site backwards, and bounds every longer
//! search (Verfaillie, Lemaître and Schiex, 1996). Distant periods are nearly independent, so the work grows with their
//! sum and not their product. Searches that reach a period with the same past share their result.

mod chain;

use std::collections::HashMap;

use chain::Chain;

use super::{Dual, Location};

/// Penalties are whole numbers of this share of the bound, rounded down, so that they add and compare exactly.
const RESOLUTION: f64 = 1e-14;
const HOPELESS: i64 = 1 << 60;
/// About 250 MiB.
const MOST_REMEMBERED: usize = 3_500_000;
/// The search recurses once for each site.
const MOST_DEPTH: usize = 20_000;

/// What a sweep finds. If it never had to cut the horizon, and no client paid its `most_premium`, the two meet.
pub struct Swept {
    pub bound: f64,
    pub cells: Vec<usize>,
}

/// Where one tail of the horizon takes more than `effort` nodes the horizon is cut, and the parts' penalties still add up to a bound.
/// `should_stop` hears about how many nodes were searched since it was last asked.
pub fn sweep(
    location: &Location,
    dual: &Dual,
    periods: usize,
    most_premium: f64,
    effort: usize,
    should_stop: &dyn Fn(usize) -> bool,
) -> Swept {
    let chain = Chain::new(location, dual, periods, most_premium);
    let (length, unit) = (chain.stages.len(), RESOLUTION * chain.bound.max(1.0));
    let mut search = Search {
        chain: &chain,
        per_unit: unit.recip(),
        end: length,
        least: vec![0; length + 1],
        best: vec![f64::INFINITY; location.clients.len()],
        trail: Vec::new(),
        known: HashMap::new(),
        nodes_left: 0,
        should_stop,
    };
    let (mut is_placed, mut penalty) = (vec![false; length], 0.0);
    let mut start = length;
    while start > 0 && !should_stop(1) {
        if search.solve_tail(start - 1, effort) {
            start -= 1;
        } else {
            penalty += search.finish_part(start, &mut is_placed) as f64;
        }
    }
    penalty += search.finish_part(start, &mut is_placed) as f64;
    Swept { bound: chain.bound + penalty * unit, cells: location.cells(&is_placed) }
}

struct Search<'a> {
    chain: &'a Chain,
    per_unit: f64,
    /// Where the present part of the horizon ends.
    end: usize,
    /// By position: no past leaves less penalty from there to `end`.
    least: Vec<i64>,
    /// By client, the best offer so far; and what to restore it to.
    best: Vec<f64>,
    trail: Vec<(usize, f64)>,
    /// By fingerprint: a bound on the penalty to come, and whether it is exact.
    known: HashMap<u128, (i64, bool)>,
    nodes_left: usize,
    should_stop: &'a dyn Fn(usize) -> bool,
}

impl Search<'_> {
    /// Finds the least penalty from this position on, and says whether the effort was enough.
    fn solve_tail(&mut self, start: usize, effort: usize) -> bool {
        if self.end - start > MOST_DEPTH {
            return false;
        }
        let (mark, shorter) = (self.trail.len(), self.least[start + 1]);
        self.chain.touches_at(start).iter().for_each(|touch| self.set(touch.client, touch.kindest));
        (self.least[start], self.nodes_left) = (shorter, effort);
        let mut budget = shorter;
        while let Some(penalty) = self.penalty_from(start, budget) {
            if penalty <= budget || penalty >= HOPELESS {
                self.least[start] = penalty;
                self.trail.clear();
                return true;
            }
            budget = penalty.max(shorter + (budget - shorter) / 2 * 3).min(HOPELESS - 1);
        }
        self.restore(mark);
        false
    }

    /// Enters the best decisions from `start` to the end of the part, returns their penalty, and starts a new part.
    fn finish_part(&mut self, start: usize, is_placed: &mut [bool]) -> i64 {
        let (penalty, mut left) = (self.least[start], self.least[start]);
        self.nodes_left = usize::MAX;
        for position in start..self.end {
            let [without, with] = self.penalties(position);
            let Some(rest) = self.penalty_from(position + 1, left - without) else { break };
            let places = without + rest > left;
            left -= if places { with } else { without };
            is_placed[self.chain.stages[position].site] = places;
            if places {
                self.place(position);
            }
        }
        self.restore(0);
        self.known.clear();
        (self.end, self.least[start]) = (start, 0);
        penalty
    }

    /// The least penalty from here on if that is within the budget, and otherwise a bound on it above the budget.
    /// `None` if the search must stop.
    fn penalty_from(&mut self, position: usize, budget: i64) -> Option<i64> {
        if position == self.end || self.least[position] > budget {
            return Some(self.least[position]);
        }
        self.spend_node()?;
        let fingerprint = self.chain.fingerprint(position, &self.best);
        let known = fingerprint.and_then(|fingerprint| self.known.get(&fingerprint));
        if let Some(&(penalty, _)) = known.filter(|&&(penalty, is_exact)| is_exact || penalty > budget) {
            return Some(penalty);
        }
        let (penalties, mut least) = (self.penalties(position), HOPELESS);
        let first = penalties[1] < penalties[0];
        for places in [first, !first] {
            let (own, mark) = (penalties[usize::from(places)], self.trail.len());
            let left = budget.min(least - 1) - own;
            if places && left >= self.least[position + 1] {
                self.place(position);
            }
            least = least.min(own + self.penalty_from(position + 1, left)?);
            self.restore(mark);
        }
        let least = least.max(self.least[position]);
        if let Some(fingerprint) = fingerprint {
            self.known.insert(fingerprint, (least, least <= budget));
        }
        Some(least)
    }

    fn spend_node(&mut self) -> Option<()> {
        const NODES_BETWEEN_CHECKS: usize = 4096;
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        let is_spent = || {
            (self.should_stop)(NODES_BETWEEN_CHECKS)
                || self.known.len() > MOST_REMEMBERED && self.nodes_left < usize::MAX / 2
        };
        (self.nodes_left % NODES_BETWEEN_CHECKS != 1 || !is_spent()).then_some(())
    }

    fn penalties(&self, position: usize) -> [i64; 2] {
        self.chain.penalties(position, &self.best).map(|penalty| ((penalty * self.per_unit) as i64).clamp(0, HOPELESS))
    }

    fn place(&mut self, position: usize) {
        for touch in self.chain.touches_at(position) {
            if touch.cost < self.best[touch.client] {
                self.set(touch.client, touch.cost);
            }
        }
    }

    fn set(&mut self, client: usize, offer: f64) {
        self.trail.push((client, std::mem::replace(&mut self.best[client], offer)));
    }

    fn restore(&mut self, mark: usize) {
        self.trail.drain(mark..).rev().for_each(|(client, offer)| self.best[client] = offer);
    }
}
