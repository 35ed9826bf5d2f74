//! Branch-and-bound on the sites, for horizons so short that every site competes with every other.

use rayon::prelude::*;

use super::Location;
use crate::pace::cooled;

/// The steps at a node, and their first and last size.
const STEPS: usize = 40;
const SIZES: (f64, f64) = (0.05, 0.005);
/// About 500 MiB. Nodes past this many links are given up, and their bounds stand for them.
const MOST_WAITING_LINKS: usize = 30_000_000;

/// A depth-first search that can be paused.
pub struct Branching {
    /// What is still to be searched, each with a bound.
    nodes: Vec<(Location, f64)>,
    /// The least cost at which something was cut off.
    lowest_cutoff: f64,
}

/// The best plan that a node shows, and what is left of it.
struct Visit {
    cost: f64,
    cells: Vec<usize>,
    children: Vec<(Location, f64)>,
}

impl Branching {
    /// Of all plans that cost less than `most`.
    pub fn new(root: Location, bound: f64, most: f64) -> Self {
        Self { nodes: vec![(root, bound)], lowest_cutoff: most }
    }

    /// No plan costs less.
    pub fn bound(&self) -> f64 {
        self.nodes.iter().map(|node| node.1).fold(self.lowest_cutoff, f64::min)
    }

    /// How often the next node visits a link, counting the node itself as some.
    pub fn next_visits(&self) -> usize {
        STEPS * self.nodes.last().map_or(0, |node| node.0.size() + 10)
    }

    pub fn is_finished(&self) -> bool {
        self.nodes.is_empty()
    }

    /// Visits up to `count` nodes side by side, and cuts off what costs `cutoff` or more. Returns the cells of a plan
    /// that costs less than `cost`, if it meets one.
    pub fn advance(&mut self, count: usize, cost: f64, cutoff: f64) -> Option<Vec<usize>> {
        self.lowest_cutoff = self.lowest_cutoff.min(cutoff);
        let batch = self.nodes.split_off(self.nodes.len().saturating_sub(count));
        let visits: Vec<Visit> = batch.into_par_iter().map(|(node, bound)| visit(node, bound, cutoff)).collect();
        let mut best = (cost, None);
        for visit in visits {
            self.lowest_cutoff = self.lowest_cutoff.min(visit.cost);
            self.nodes.extend(visit.children);
            if visit.cost < best.0 {
                best = (visit.cost, Some(visit.cells));
            }
        }
        self.give_up_excess();
        best.1
    }

    fn give_up_excess(&mut self) {
        let mut links: usize = self.nodes.iter().map(|node| node.0.size()).sum();
        while links > MOST_WAITING_LINKS {
            let (oldest, bound) = self.nodes.remove(0);
            links -= oldest.size();
            self.lowest_cutoff = self.lowest_cutoff.min(bound);
        }
    }
}

fn visit(mut node: Location, inherited: f64, cutoff: f64) -> Visit {
    let dual = node.ascend((0..STEPS).map(|step| cooled(SIZES, step as f64 / STEPS as f64)), cutoff);
    if dual.bound >= cutoff {
        return Visit { cost: f64::INFINITY, cells: Vec::new(), children: Vec::new() };
    }
    let is_placed: Vec<bool> = dual.openness.iter().map(|&openness| openness > 0.5).collect();
    // Placing the likeliest site settles much, and leaving it out lifts the bound.
    let site = (0..node.sites.len()).max_by(|&first, &second| dual.openness[first].total_cmp(&dual.openness[second]));
    let choices = site.into_iter().flat_map(|site| [(site, false), (site, true)]);
    let children = choices.map(|choice| (node.reduced(&dual, cutoff, Some(choice)), dual.bound.max(inherited)));
    Visit { cost: node.cost_of(&is_placed), cells: node.cells(&is_placed), children: children.collect() }
}
