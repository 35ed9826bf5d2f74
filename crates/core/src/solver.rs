use std::fmt;
use std::time::Duration;

use crate::{Instance, Plan, Settings, Solution, Term};

/// A method that finds plans.
pub trait Solver: Sync {
    /// The name that `--solver` knows it by.
    fn name(&self) -> &'static str;

    /// Finds a plan, which nobody has checked yet. This is the call that benchmarks time.
    fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError>;

    /// Finds a plan and has the checker price it.
    fn solve(&self, instance: &Instance, settings: &Settings) -> Result<Solution, SolveError> {
        Solution::check(instance, self.name(), self.search(instance, settings)?)
    }
}

impl Instance {
    /// Refuses, in a solver's name, an instance with a term that it does not honour. `honours` is to match every term
    /// by name, so that a new one cannot pass unnoticed.
    #[doc(hidden)]
    #[inline]
    pub fn ensure_honoured(&self, solver: &str, honours: impl Fn(Term) -> bool) -> Result<(), SolveError> {
        if let Some(feature) = self.beyond_solvers() {
            let way = if self.is_uncertain() { "a `Request`, which forecasts first" } else { "`Method`" };
            return Err(SolveError::Unsupported(format!(
                "`{solver}` cannot take {feature} as it is; call it through {way}"
            )));
        }
        let Some(term) = self.terms().find(|&term| !honours(term)) else { return Ok(()) };
        let able = if self.items().len() == 1 && !self.uses(Term::Packagings) {
            "`dp-stock`, `lagrange`"
        } else {
            "`lagrange`"
        };
        Err(SolveError::Unsupported(format!(
            "`{solver}` cannot honour this instance's {}; {able}, `milp-strong` and `milp` can",
            term.name()
        )))
    }
}

/// How far a solver got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The plan is proved cheapest.
    Optimal,
    /// There is a plan, and a cheaper one may exist.
    Feasible,
    /// No plan exists.
    Infeasible,
    /// The solver stopped without a plan.
    Unknown,
    /// Demand cannot be met on time, and shortage was allowed: the plan delivers it late.
    Short,
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
            Self::Short => "short",
        })
    }
}

/// A solver's claim, before the checker has seen it.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Outcome {
    pub(crate) status: Status,
    pub(crate) plan: Option<Plan>,
    pub(crate) bound: Option<f64>,
    pub(crate) statistics: Statistics,
}

impl Outcome {
    fn new(status: Status, plan: Option<Plan>) -> Self {
        Self { status, plan, bound: None, statistics: Statistics::default() }
    }

    /// This plan is proved cheapest.
    pub fn optimal(plan: Plan) -> Self {
        Self::new(Status::Optimal, Some(plan))
    }

    /// This plan works.
    pub fn feasible(plan: Plan) -> Self {
        Self::new(Status::Feasible, Some(plan))
    }

    /// No plan exists.
    pub fn infeasible() -> Self {
        Self::new(Status::Infeasible, None)
    }

    /// No plan was found in time.
    pub fn unknown() -> Self {
        Self::new(Status::Unknown, None)
    }

    /// Adds a proved lower bound on the [objective](crate::Assessment::objective); one that is not finite says nothing and is dropped.
    pub fn with_bound(self, bound: f64) -> Self {
        Self { bound: bound.is_finite().then_some(bound), ..self }
    }

    /// Adds what the solve took.
    pub fn with_statistics(self, statistics: Statistics) -> Self {
        Self { statistics, ..self }
    }

    /// The status claimed.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The lower bound claimed.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }

    /// The plan, if one was found.
    pub fn plan(&self) -> Option<&Plan> {
        self.plan.as_ref()
    }
}

/// What a MILP solve took. Solvers leave out what does not apply to them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct Statistics {
    nodes: Option<u64>,
    times: Option<(Duration, Duration)>,
}

impl Statistics {
    /// Records the branch-and-bound nodes explored.
    pub fn with_nodes(self, nodes: u64) -> Self {
        Self { nodes: Some(nodes), ..self }
    }

    /// Records the time to build the model and the time to solve it.
    pub fn with_times(self, build: Duration, solve: Duration) -> Self {
        Self { times: Some((build, solve)), ..self }
    }

    /// Branch-and-bound nodes explored.
    pub fn nodes(&self) -> Option<u64> {
        self.nodes
    }

    /// The time to build the model.
    pub fn build_time(&self) -> Option<Duration> {
        self.times.map(|(build, _)| build)
    }

    /// The time to solve the built model.
    pub fn solve_time(&self) -> Option<Duration> {
        self.times.map(|(_, solve)| solve)
    }
}

/// Why a solver gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The solver cannot honour this instance, or is not in this build. The text names what can.
    #[error("{0}")]
    Unsupported(String),
    /// The solver broke down.
    #[error("{0}")]
    Failed(String),
    /// The checker refuted the solver's answer.
    #[error("{0}")]
    Refuted(String),
}
