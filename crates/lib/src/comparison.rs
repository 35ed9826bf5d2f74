//! Whether, and for how long, a plan is compared with other ways of buying.

use std::sync::Arc;
use std::time::Duration;

use lotsize_core::{Instance, Settings, SolveError};
use lotsize_planner::Worth;

use crate::answer::Answer;
use crate::error::Result;
use crate::event::Stage;
use crate::supervisor::Supervisor;

/// A comparison is quick if it reads at most this many prices, and it then gets a time between these two.
const MOST_PRICES_IF_QUICK: usize = 10_000_000;
const SHORTEST_IF_QUICK: Duration = Duration::from_millis(500);
const LONGEST_IF_QUICK: Duration = Duration::from_secs(5);

/// Whether to price the rules of thumb, the best single supplier, and the loss of each supplier.
///
/// With a [work limit](crate::Request::with_work_limit), `Always` gets as much work as the search, and `IfQuick` a
/// tenth of that, from 0.5 to 5 units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comparison {
    /// The search leaves it a quarter of the time limit. Without a limit it takes up to 60 seconds.
    Always,
    /// Only for an instance that is not large, and for at most 5 seconds. The search leaves it a tenth of the time limit.
    IfQuick,
    /// Leave it out.
    Never,
}

impl Comparison {
    /// What the search leaves of the time limit.
    pub(crate) fn time_kept(self, supervisor: &Supervisor, instance: &Instance) -> Duration {
        let left = supervisor.time_left().unwrap_or_default();
        match self {
            Self::Always => left / 4,
            Self::IfQuick if is_small(instance) && left / 10 > SHORTEST_IF_QUICK => (left / 10).min(LONGEST_IF_QUICK),
            _ => Duration::ZERO,
        }
    }

    /// Adds the comparison to the answer, or a note. Fails only if it refutes the solver's proof.
    pub(crate) fn make(self, supervisor: &Supervisor, answer: &mut Answer) -> Result<()> {
        if self == Self::Never || supervisor.is_stopped() {
            return Ok(());
        }
        let (instance, solution) = (Arc::clone(&answer.problem.instance), Arc::clone(&answer.solution));
        let mut note = |cause: &str| {
            answer.notes.push(format!("note: {cause}"));
            Ok(())
        };
        let (time_left, work_limit) = (supervisor.time_left(), supervisor.work_limit());
        let (time_limit, work_limit) = match self {
            Self::Always if solution.is_expected() => {
                return note("a policy is not compared with other ways of buying");
            }
            _ if solution.is_expected() => return Ok(()),
            Self::Always => (time_left.or(supervisor.usual_time_limit()), work_limit),
            _ if is_small(&instance) && time_left.is_none_or(|left| left >= SHORTEST_IF_QUICK) => (
                time_left.or(supervisor.usual_time_limit()).map(|limit| limit.min(LONGEST_IF_QUICK)),
                work_limit
                    .map(|limit| (limit / 10.0).clamp(SHORTEST_IF_QUICK.as_secs_f64(), LONGEST_IF_QUICK.as_secs_f64())),
            ),
            _ => return note("to save time, the plan is not compared with other ways of buying; --compare adds that"),
        };
        let assessed = supervisor.search(Stage::Comparing, time_limit, move |settings| {
            let settings = work_limit.into_iter().fold(settings, Settings::with_work_limit);
            // The costs of these other problems would pass for progress on the plan.
            Worth::assess(&instance, &solution, &settings.with_observer(|_| {}))
        })?;
        match assessed {
            Some(Ok(worth)) => answer.worth = Some(worth),
            Some(Err(fault @ SolveError::Refuted(_))) => return Err(fault.into()),
            Some(Err(error)) => note(&format!("the comparison failed: {error}"))?,
            None => note("the comparison was not finished")?,
        }
        Ok(())
    }
}

fn is_small(instance: &Instance) -> bool {
    // With one product, every supplier takes a solve or two of its own.
    let solves = if instance.items().len() == 1 { instance.suppliers().len() } else { 1 };
    (instance.quotes().len() * instance.periods()).saturating_mul(solves) <= MOST_PRICES_IF_QUICK
}
