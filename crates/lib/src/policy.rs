//! Uncertain demand: the best policy where that can be computed, and otherwise why not.

use std::sync::Arc;
use std::time::Duration;

use lotsize_core::{Instance, Solution, SolveError, Solver};
use lotsize_planner::Method;
use lotsize_stochastic::{Policy, StochasticDp, why_not_exact};

use crate::error::Result;
use crate::event::Stage;
use crate::request::Request;
use crate::supervisor::Supervisor;

/// The best policy, or a sentence on why there is none.
pub(crate) type Attempt = std::result::Result<(Solution, Policy), String>;

impl Request {
    /// Looks for the best policy, in this share of the time that is left. If `dp-stochastic` was asked for by name, an
    /// instance that it cannot solve is an error.
    pub(crate) fn search_policy(
        &self,
        supervisor: &Supervisor,
        instance: &Arc<Instance>,
        share: f64,
    ) -> Result<Attempt> {
        let is_required = self.requires_policy();
        match (why_not_exact(instance), self.method) {
            (Some(why), _) if is_required => return Err(SolveError::Unsupported(why).into()),
            (Some(why), _) => return Ok(Err(why)),
            (None, Some(method)) if !is_required => {
                return Ok(Err(format!(
                    "`{}` is for certain demand; `dp-stochastic` gives the best policy.",
                    method.name()
                )));
            }
            (None, _) => {}
        }
        let part = |left: Duration| if is_required { left } else { left.mul_f64(share) };
        let usual = supervisor.usual_time_limit().filter(|_| !is_required);
        let (shared, time_limit) = (Arc::clone(instance), supervisor.time_left().map(part).or(usual));
        let search = move |settings| StochasticDp.solve_with_policy(&shared, &settings);
        match supervisor.search(Stage::Searching, time_limit, search)? {
            Some(Ok((solution, policy))) if solution.plan().is_some() => Ok(Ok((solution, policy))),
            Some(Err(SolveError::Unsupported(why))) if !is_required => Ok(Err(why)),
            Some(Err(error)) => Err(error.into()),
            _ => Ok(Err("The search for the best policy was stopped before it finished.".into())),
        }
    }

    pub(crate) fn requires_policy(&self) -> bool {
        self.method == Some(Method::DpStochastic)
    }
}
