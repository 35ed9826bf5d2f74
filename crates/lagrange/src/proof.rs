//! Closes the gap of a plain problem without a MILP, by the searches of `location`.

use crate::dual::Relaxation;
use crate::location::{Branching, Dual, Location, sweep};
use crate::pace::{Pace, cooled};
use crate::primal::PrimalSearch;
use crate::problem::Problem;
use crate::record::Record;

/// Up to this many periods, branching does better than a sweep.
const SHORT_HORIZON: usize = 3;
/// Plans that save less than this share of the cost are not looked for. It is well inside what counts as equal.
const NEGLIGIBLE: f64 = 2e-10;
/// The steps that raise the bound before a first search, and their first and last size.
const STEPS: usize = 400;
const SIZES: (f64, f64) = (0.1, 0.002);
/// The nodes that a first sweep may spend on one tail of the horizon, and the most that its clients pay above their values, as a
/// share of an order cost. Each with its growth from one sweep to the next.
const EFFORT: (usize, usize) = (6000, 6);
const PREMIUM: (f64, f64) = (0.6, 1.5);
/// No sweep is larger than this one.
const LARGEST_SWEEP: i32 = 8;
/// About the seconds that a step takes for each link, and that a node of a sweep takes.
const LINK_WORK: f64 = 5e-9;
const NODE_WORK: f64 = 1e-7;

pub fn is_short(problem: &Problem) -> bool {
    problem.periods <= SHORT_HORIZON
}

/// The part of the problem that holds every plan cheaper than the best one.
pub struct Core<'a> {
    problem: &'a Problem<'a>,
    record: &'a Record<'a>,
    location: Location,
    dual: Dual,
    /// What it leaves out costs more than this.
    most: f64,
    sweeps: i32,
}

impl<'a> Core<'a> {
    /// `None` unless the problem is plain, has a plan, and is small enough once reduced.
    pub fn new(problem: &'a Problem<'a>, relaxation: &Relaxation, record: &'a Record<'a>) -> Option<Self> {
        let most = Some(record.cost() * (1.0 + NEGLIGIBLE)).filter(|cost| cost.is_finite() && problem.is_plain())?;
        let mut location = Location::new(problem, &relaxation.unit_values()?, most)?;
        let dual = location.ascend(std::iter::empty(), most);
        Some(Self { problem, record, location, dual, most, sweeps: 0 })
    }

    /// Raises the bound by a sweep that is larger than the last, and returns the cells of its plan.
    pub fn sweep(&mut self, pace: Pace) -> Vec<usize> {
        let size = self.sweeps.min(LARGEST_SWEEP);
        self.sweeps += 1;
        self.tighten(pace.part(0.2).of(STEPS * 3usize.pow(size.min(2) as u32)), 0.5f64.powi(size + 1));
        let effort = EFFORT.0.saturating_mul(EFFORT.1.pow(size as u32));
        let premium = PREMIUM.0 * PREMIUM.1.powi(size) * self.location.usual_order_cost(&self.dual);
        let is_late = pace.part(0.8).timer();
        let should_stop = |nodes: usize| {
            self.record.spend(NODE_WORK * nodes as f64);
            is_late()
        };
        let swept = sweep(&self.location, &self.dual, self.problem.periods, premium, effort, &should_stop);
        self.offer_bound(swept.bound);
        swept.cells
    }

    /// Runs until it has searched everything or the solve is over.
    pub fn branch(&mut self, pace: Pace, primal: &mut PrimalSearch) {
        self.tighten(pace.of(STEPS), 1.0);
        let (record, settings) = (self.record, self.record.settings());
        let mut branching = Branching::new(self.location.clone(), self.dual.bound, self.most);
        let count = if record.independent_threads() > 1 { 4 * settings.threads() } else { 1 };
        while !branching.is_finished() && !record.is_over() {
            let cost = record.cost();
            record.spend(LINK_WORK * branching.next_visits() as f64);
            let tolerated = (0.99 * settings.gap() * (cost - self.problem.instance.floor())).max(NEGLIGIBLE * cost);
            if let Some(cells) = branching.advance(count, cost * (1.0 - NEGLIGIBLE), cost - tolerated) {
                primal.try_orders(&cells);
            }
            self.offer_bound(branching.bound());
        }
    }

    /// Leaves out what the best plan now rules out, and raises the bound by steps of this share of the usual size.
    fn tighten(&mut self, pace: Pace, scale: f64) {
        self.most = self.record.cost() * (1.0 + NEGLIGIBLE);
        self.location = self.location.reduced(&self.dual, self.most, None);
        let work = LINK_WORK * self.location.size() as f64;
        let sizes =
            pace.progress().inspect(|_| pace.record.spend(work)).map(|progress| scale * cooled(SIZES, progress));
        self.dual = self.location.ascend(sizes, self.record.cost());
        self.offer_bound(self.dual.bound);
    }

    fn offer_bound(&self, bound: f64) {
        self.record.offer_bound(bound.min(self.most));
    }
}
