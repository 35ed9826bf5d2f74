//! Plain branch-and-bound: no presolve, no cuts.

use std::time::Duration;

use lotsize_core::quietly;
use microlp::{Error, ResumeOptions, SolveOptions, Variable};

use super::{Job, load};
use crate::model::Model;

const MOST_STARTS: usize = 8;
/// Under a limit on work, a slice has this many nodes.
const NODES_IN_A_SLICE: u64 = 16;

/// microlp can pivot its way into a singular basis, and then fails or panics. With the rows in another order it takes
/// another path, so the search starts again that way, from the best solution so far.
pub(super) fn solve(model: &Model, job: &Job) -> Result<(), String> {
    let mut best = None;
    for start in 0..MOST_STARTS {
        if search(model, job, model.rows.len() * start / MOST_STARTS, &mut best).is_some() || job.is_cancelled() {
            return Ok(());
        }
    }
    best.map(drop).ok_or_else(|| "microlp lost its precision; `milp` or `lagrange` can solve this instance".into())
}

/// Searches until a proof or the time limit, or gives `None` if microlp breaks down.
fn search(model: &Model, job: &Job, first_row: usize, best: &mut Option<Vec<(Variable, f64)>>) -> Option<()> {
    // microlp has no callback, so it runs in slices that it resumes from. They grow, so that none is too short for an LP.
    let node_limit = job.settings.work_limit().map(|_| NODES_IN_A_SLICE);
    let slice = || {
        let slice = (job.started.elapsed() / 4).max(Duration::from_millis(200));
        job.time_left().into_iter().chain(node_limit.is_none().then_some(slice)).min()
    };
    // good_lp's own `solve` gives neither bound nor nodes.
    let problem = load(model, good_lp::microlp, job, first_row)?;
    let nodes_before = job.update(|findings| findings.nodes);
    let mut options = SolveOptions::default();
    (options.time_limit, options.node_limit, options.warm_start) = (slice(), node_limit, best.clone());
    let mut result = quietly(|| problem.as_inner().solve_with(options))?;
    loop {
        let outcome = match result {
            Ok(outcome) => outcome,
            Err(Error::Infeasible) if best.is_none() => {
                job.update(|findings| findings.is_proved = true);
                return Some(());
            }
            Err(_) => return None,
        };
        job.update(|findings| {
            if let Some(solution) = outcome.solution() {
                *best = Some(solution.iter().collect());
                findings.values = Some(solution.iter().map(|(_, value)| value).collect());
                findings.cost = Some(solution.objective());
            }
            findings.bound = outcome.stats().best_bound;
            findings.nodes = nodes_before + outcome.stats().nodes_solved;
            findings.is_proved = outcome.is_optimal();
        });
        let iterations = outcome.stats().lp_iterations + outcome.stats().nodes_solved;
        if job.is_worked_out(iterations)
            || outcome.is_optimal()
            || job.is_cancelled()
            || job.time_left() == Some(Duration::ZERO)
        {
            return Some(());
        }
        let mut options = ResumeOptions::default();
        (options.time_limit, options.node_limit) = (slice(), node_limit);
        result = quietly(|| outcome.resume_with(options))?;
    }
}
