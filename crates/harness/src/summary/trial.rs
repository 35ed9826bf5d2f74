use std::fmt;

use lotsize_core::costs_agree;
use lotsize_planner::Method;

use super::statistics::least;
use crate::agreement::{Claim, contradiction};
use crate::runs::{Run, RunStatus};

/// The runs of all solvers on one instance.
#[derive(Debug)]
pub(crate) struct Trial {
    pub runs: Vec<Run>,
    /// In a study without an exact solver of ours, the optimum that was found beside the runs.
    untimed_optimum: Option<f64>,
}

/// Ordered so that the agreement of several instances is the greatest of theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Agreement {
    Agreed,
    Undecided,
    Disagreed,
}

impl Agreement {
    pub fn in_csv(self) -> &'static str {
        match self {
            Self::Agreed => "true",
            Self::Undecided => "undecided",
            Self::Disagreed => "false",
        }
    }
}

impl fmt::Display for Agreement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Agreed => "yes",
            Self::Undecided => "undecided",
            Self::Disagreed => "NO",
        })
    }
}

impl Trial {
    /// Gives every run the optimum, if any run has proved it.
    pub fn new(mut runs: Vec<Run>) -> Self {
        let untimed_optimum = least(runs.iter().filter_map(|run| run.optimum));
        let proved = runs.iter().filter(|run| run.status == RunStatus::Optimal).filter_map(|run| run.cost);
        let optimum = least(proved.chain(untimed_optimum));
        runs.iter_mut().for_each(|run| run.optimum = optimum);
        Self { runs, untimed_optimum }
    }

    pub fn run_of(&self, solver: &str) -> Option<&Run> {
        self.runs.iter().find(|run| run.solver == solver)
    }

    /// Whether no solver found a cheaper plan than this one did.
    pub fn is_cheapest(&self, solver: &str) -> bool {
        let cheapest = least(self.runs.iter().filter_map(|run| run.cost));
        self.run_of(solver).and_then(|run| run.cost).zip(cheapest).is_some_and(|(cost, best)| costs_agree(cost, best))
    }

    /// Agreement takes two proofs. The DPs share their reasoning, so where other exact solvers have tried, one of
    /// the proofs must be theirs.
    pub fn agreement(&self) -> Agreement {
        let is_other = |run: &&Run| match run.solver.parse::<Method>() {
            Ok(Method::Dp | Method::DpPaper | Method::DpStock) => false,
            Ok(method) if !method.is_exact() => false,
            // Someone's heuristic.
            Err(_) if run.is_finished() && !run.is_proved() => false,
            _ => !matches!(run.status, RunStatus::Refused | RunStatus::Missing),
        };
        // An outside solver's optimum may be a little too dear, which is neither a lie nor a proof.
        let is_proof = |run: &Run| run.is_proved() && (run.cost.is_none() || self.is_cheapest(&run.solver));
        let others: Vec<&Run> = self.runs.iter().filter(is_other).collect();
        let independent = others.is_empty() || others.iter().any(|run| is_proof(run));
        if self.disagreement().is_some() {
            Agreement::Disagreed
        } else if independent && self.runs.iter().filter(|run| is_proof(run)).count() >= 2 {
            Agreement::Agreed
        } else {
            Agreement::Undecided
        }
    }

    /// Names the instance and says who is wrong on it, if anyone is.
    pub fn disagreement(&self) -> Option<String> {
        let cause = match self.runs.iter().find(|run| run.status == RunStatus::Refuted) {
            Some(run) => run.detail.clone(),
            None => contradiction(&self.runs.iter().map(claim).chain(self.untimed_claim()).collect::<Vec<_>>())?,
        };
        Some(format!("{}: {cause}", self.runs.first()?.instance_name()))
    }

    fn untimed_claim(&self) -> Option<Claim<'_>> {
        let optimum = self.untimed_optimum?;
        Some(Claim { solver: "the default solver", optimal: true, cost: Some(optimum), ..Claim::default() })
    }
}

fn claim(run: &Run) -> Claim<'_> {
    let (optimal, infeasible) = (run.status == RunStatus::Optimal, run.status == RunStatus::Infeasible);
    let (solver, is_from_outside) = (run.solver.as_str(), run.solver.parse::<Method>().is_err());
    Claim { solver, is_from_outside, optimal, infeasible, cost: run.cost, bound: run.bound, root_bound: run.root_bound }
}
