//! Closes the gap with a MILP that starts from the best plan.

use lotsize_core::{SolveError, Status, costs_agree};
use lotsize_milp::{Formulation, Milp};

use crate::problem::Problem;
use crate::record::Record;

/// Under limits the strong model keeps up to T/2 variables a slot. Past this many the paper's model does better.
const MOST_STRONG_VARIABLES: usize = 300_000;
/// Roughly the slots that HiGHS makes headway on for each second that it is given.
const SLOTS_A_SECOND: f64 = 500.0;

/// Whether the MILP is likely to get anywhere in the time left. Without a limit, that is ten times the time so far.
pub fn is_within_reach(problem: &Problem, record: &Record) -> bool {
    let left = record.time_left().unwrap_or(10 * record.elapsed());
    // A time limit can cut a library's first LP short, and a limit on work cannot.
    let allowance = if record.counts_work() { -0.1 } else { 5.0 };
    problem.slots() as f64 <= SLOTS_A_SECOND * (left.as_secs_f64() + allowance)
}

/// Runs the MILP for the time left, and enters what it finds and proves.
pub fn close(problem: &Problem, record: &Record) -> Result<(), SolveError> {
    let is_strong =
        !problem.instance.has_limits() || problem.slots().saturating_mul(problem.periods) / 2 <= MOST_STRONG_VARIABLES;
    let milp = Milp::on_best_library(if is_strong { Formulation::Strong } else { Formulation::Paper });

    let (outer, cost, bound) = (record.settings().clone(), record.cost(), record.bound());
    let settings = record.settings_for_the_rest().with_observer(move |progress| {
        let cost = progress.cost().map_or(cost, |found| found.min(cost));
        let bound = progress.bound().map_or(bound, |proved| proved.max(bound)).min(cost);
        outer.report(cost.is_finite().then_some(cost), Some(bound));
    });
    let outcome = milp.search_from(problem.instance, &settings, record.plan().as_ref())?;
    if let Some(plan) = outcome.plan() {
        record.offer_plan(plan.clone());
    }
    // A bound above the cost of a plan that the checker has accepted is the library's mistake, not a proof.
    let is_credible = |&bound: &f64| bound <= record.cost() || costs_agree(bound, record.cost());
    if outcome.status() == Status::Infeasible {
        record.offer_infeasibility();
    } else if let Some(bound) = outcome.bound().filter(is_credible) {
        record.offer_bound(bound);
    }
    Ok(())
}
