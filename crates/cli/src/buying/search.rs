//! Runs a solver within the command's time and threads.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use clap::Args;
use lotsize_core::{Instance, Outcome, Solution, Solver};
use lotsize_planner::Method;

use super::watch::{Watch, figures};
use crate::{console, seconds};

/// For the problems that may never be proved optimal.
pub const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(60);

#[derive(Args)]
pub struct Effort {
    /// Stop after this long in all, with the best plan found [default: none, or 60 for lagrange]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Use up to this many threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Effort {
    /// Starts the command's clock.
    pub fn begin(&self) -> Search {
        let all_cores = || thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let watch = Watch::start(self.threads.map_or_else(all_cores, usize::from));
        Search { watch, deadline: self.time_limit.map(|limit| Instant::now() + limit) }
    }
}

pub struct Search {
    pub watch: Watch,
    deadline: Option<Instant>,
}

impl Search {
    /// What is left of `--time-limit`.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Solves with the `chosen` method or else the best one, in this `share` of the time left.
    pub fn solve(&self, instance: &Arc<Instance>, chosen: Option<Method>, share: f64) -> Result<Solution> {
        let method = chosen.unwrap_or_else(|| Method::best_for(instance));
        let mut limit = self.time_left().map(|left| left.mul_f64(share));
        // The result names the solver in any case. This one can take long, so it is also named beforehand.
        if method == Method::Lagrange {
            if chosen.is_none() {
                console::say("Solving with lagrange, the method for several products, capacities and storage.");
            }
            if limit.is_none() {
                limit = Some(DEFAULT_TIME_LIMIT);
                let seconds = DEFAULT_TIME_LIMIT.as_secs();
                console::say(format_args!(
                    "Searching for up to {seconds} s; --time-limit changes that, and Ctrl-C keeps the best plan so far."
                ));
            }
        }
        let shared = Arc::clone(instance);
        let solved = self.watch.run(method.name(), limit, move |settings| method.solve(&shared, &settings))?;
        let solution = solved.unwrap_or_else(|| Solution::check(instance, method.name(), Outcome::unknown()))?;
        if method == Method::Lagrange {
            let figures = figures(solution.cost(), solution.bound(), solution.gap());
            console::say(format_args!("{method}: {}{figures}", solution.status()));
        }
        Ok(solution)
    }
}
