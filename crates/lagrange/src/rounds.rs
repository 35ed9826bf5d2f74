//! The order of the work, and how the time is shared. Each round raises the bound and improves the plan side by side,
//! and is longer than the last, so that whenever the solve ends, most of its time has gone into runs that finished.

use std::time::Duration;

use crate::closing;
use crate::dual::{Detail, Guide, Relaxation};
use crate::pace::Pace;
use crate::primal::PrimalSearch;
use crate::problem::Problem;
use crate::product::Kind;
use crate::proof::{self, Core};
use crate::record::Record;

/// The steps of the first round, and how many times as many each later one takes, up to a limit.
const FIRST_STEPS: usize = 30;
const GROWTH: usize = 3;
const MOST_STEPS: usize = 1 << 24;
/// The first and last step size of the three parts of the warm-up, and of the first round.
const WARM_UP_SIZES: (f64, f64) = (1.5, 0.2);
const CUT_PACKS_SIZES: (f64, f64) = (2.0, 0.3);
const EXACT_SIZES: (f64, f64) = (0.6, 0.3);
const FIRST_SIZES: (f64, f64) = (0.7, 0.05);
/// Each round's first step is this share of the last round's, for so many rounds.
const SHRINK: f64 = 0.6;
const SHRINKING_ROUNDS: i32 = 8;
/// A round is idle unless it closes this share of the gap.
const MEANINGFUL_GAIN: f64 = 0.2;
/// Where no MILP will have the instance, the solve ends after this many idle rounds in a row.
const MOST_IDLE_ROUNDS: usize = 4;
/// The MILP takes over after this share of the time limit or this many rounds at the latest, unless a search of our own
/// can give the proof. A bound can creep towards the optimum for ever.
const SHARE_BEFORE_MILP: f64 = 0.25;
const ROUNDS_BEFORE_MILP: i32 = 3;
/// A round ends with this share of the time left to spare, for filling and checking its plan.
const RESERVE: f64 = 0.04;
/// About the seconds that the smallest round takes.
const ROUND_WORK: f64 = 1e-4;

pub struct Rounds<'a> {
    problem: &'a Problem<'a>,
    record: &'a Record<'a>,
    primal: PrimalSearch<'a>,
    relaxation: Relaxation<'a>,
    core: Option<Core<'a>>,
    /// How many rounds are over, and how many of the last were idle.
    round: i32,
    idle_rounds: usize,
    steps: usize,
    /// How long the last round took.
    duration: Duration,
}

impl<'a> Rounds<'a> {
    /// Searches until the record says that the solve is over, or nothing more can be done.
    pub fn run(problem: &'a Problem<'a>, record: &'a Record<'a>, may_call_milp: bool) {
        let primal = PrimalSearch::start(problem, record);
        if record.is_over() {
            return;
        }
        let (relaxation, steps, duration) = (Relaxation::new(problem), FIRST_STEPS, Duration::ZERO);
        let mut rounds =
            Self { problem, record, primal, relaxation, core: None, round: 0, idle_rounds: 0, steps, duration };
        let mut guide = rounds.warm_up();
        rounds.play_until(&mut guide, Self::is_milp_due);
        // If the model is refused or the library fails, the plan and bound stand and the search goes on.
        if may_call_milp && !record.is_over() && closing::close(problem, record).is_err() {
            rounds.play_until(&mut guide, |rounds| rounds.idle_rounds >= MOST_IDLE_ROUNDS);
        }
    }

    /// A first bound. General products are relaxed at first, which moves the multipliers a long way at little cost.
    fn warm_up(&mut self) -> Guide {
        let time = self.record.time_left().map(|left| left / 10);
        let pace = Pace { steps: FIRST_STEPS, time, record: self.record };
        let guide = self.relaxation.ascend(pace, WARM_UP_SIZES, Detail::Lots);
        if self.problem.has(Kind::General) {
            self.relaxation.ascend(pace, CUT_PACKS_SIZES, Detail::CutPacks);
            self.relaxation.ascend(pace.part(0.1), EXACT_SIZES, Detail::Exact)
        } else {
            guide
        }
    }

    fn play_until(&mut self, guide: &mut Guide, is_done: impl Fn(&Self) -> bool) {
        while !self.record.is_over() && !is_done(self) {
            let (gap, started) = (self.record.gap(), self.record.elapsed());
            self.record.spend(ROUND_WORK);
            self.play_round(guide);
            let is_idle = self.round > 0 && self.record.gap() >= (1.0 - MEANINGFUL_GAIN) * gap;
            self.idle_rounds = if is_idle { self.idle_rounds + 1 } else { 0 };
            self.round += 1;
            self.steps = MOST_STEPS.min(GROWTH * self.steps);
            self.duration = self.record.elapsed() - started;
        }
    }

    fn is_milp_due(&self) -> bool {
        let is_stuck = match self.core {
            Some(_) => self.idle_rounds > 1,
            None => {
                self.idle_rounds > 0 || self.round >= ROUNDS_BEFORE_MILP || self.record.has_spent(SHARE_BEFORE_MILP)
            }
        };
        is_stuck && closing::is_within_reach(self.problem, self.record)
    }

    /// The round's steps, or all the time that is left if there would be too little for another.
    fn pace(&self) -> Pace<'a> {
        let left = self.record.time_left().map(|left| left.mul_f64(1.0 - RESERVE));
        let is_last = left.is_some_and(|left| left < self.duration * (GROWTH * GROWTH) as u32);
        let time = left.map(|left| if self.record.independent_threads() > 1 { left } else { left / 2 });
        Pace { steps: if is_last { MOST_STEPS } else { self.steps }, time, record: self.record }
    }

    fn play_round(&mut self, guide: &mut Guide) {
        let is_short = proof::is_short(self.problem);
        if self.core.is_none() && (self.round > 0 || is_short) {
            self.core = Core::new(self.problem, &self.relaxation, self.record);
        }
        let (pace, runs) = (self.pace(), self.record.independent_threads().div_ceil(2));
        let Self { primal, relaxation, steps, .. } = self;
        match &mut self.core {
            None => {
                let shrink = SHRINK.powi(self.round.min(SHRINKING_ROUNDS));
                let sizes = (FIRST_SIZES.0 * shrink, FIRST_SIZES.1 * shrink * shrink);
                *guide = join(
                    pace.record,
                    || relaxation.ascend(pace, sizes, Detail::Exact),
                    || primal.improve(guide, pace, runs),
                )
                .0;
            }
            Some(core) if is_short => core.branch(pace, primal),
            Some(core) => {
                // The annealing keeps to its steps, or a sweep that has found the optimum would wait for it.
                let (cells, ()) =
                    join(pace.record, || core.sweep(pace), || primal.improve(guide, pace.of(*steps), runs));
                primal.try_orders(&cells);
            }
        }
    }
}

/// Runs the two side by side, unless the run is to repeat exactly.
fn join<A: Send, B: Send>(
    record: &Record,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if record.counts_work() { (first(), second()) } else { rayon::join(first, second) }
}
