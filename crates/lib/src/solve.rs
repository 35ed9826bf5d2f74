//! The steps from a request to its answer.

use std::sync::Arc;
use std::time::Duration;

use lotsize_core::{Outcome, Settings, Solution, Solver, Status};
use lotsize_planner::{AllowShortage, Method};

use crate::answer::Answer;
use crate::certify::{certify, ensure_certifiable};
use crate::comparison::Comparison;
use crate::error::{Error, Result};
use crate::event::Stage;
use crate::problem::Problem;
use crate::request::Request;
use crate::supervisor::Supervisor;
use crate::writing::Outputs;

/// `dp-stochastic` has nothing until it has the best policy, so it leaves some time for a plan.
const SHARE_FOR_POLICY: f64 = 0.75;

impl Request {
    /// Reads, forecasts, solves, certifies, compares and writes, as far as each is needed or was asked for.
    ///
    /// Uncertain demand gets the best [policy](Answer::policy) where `dp-stochastic` is exact. Otherwise it gets a plan
    /// for the [forecast](Answer::forecast), and a warning says why.
    pub fn solve(&self) -> Result<Answer> {
        let mut supervisor = Supervisor::begin(&self.controls);
        let outputs = Outputs::of(self)?;
        self.method.iter().try_for_each(|method| method.ensure_available())?;
        let mut answer = match self.answer(&mut supervisor, &outputs) {
            Err(Error::OutOfTime(cause)) => {
                return outputs.write_no_answer(&supervisor, &cause).and(Err(Error::OutOfTime(cause)));
            }
            answer => answer?,
        };
        let notes = outputs.write(&supervisor, &answer)?;
        answer.notes.extend(notes);
        Ok(answer)
    }

    fn answer(&self, supervisor: &mut Supervisor, outputs: &Outputs) -> Result<Answer> {
        let mut problem = self.problem(supervisor)?;
        if self.wants_certificate {
            ensure_certifiable(&problem.instance)?;
        }
        supervisor.keep_for_writing(outputs.time_needed(&problem.instance));
        let usual = if outputs.are_for_people() { Comparison::IfQuick } else { Comparison::Never };
        let comparison = self.comparison.unwrap_or(usual);

        let mut exact = None;
        if problem.instance.is_uncertain() {
            match self.search_policy(supervisor, &problem.instance, SHARE_FOR_POLICY)? {
                Ok((solution, policy)) => exact = Some((solution, Some(policy.into()))),
                Err(_) if self.requires_policy() => exact = Some((unsolved(&problem, Method::DpStochastic)?, None)),
                Err(why) => problem = problem.forecast(supervisor, why)?,
            }
        }
        let (solution, policy) = match exact {
            Some(found) => found,
            None => (self.search(supervisor, &problem, comparison.time_kept(supervisor, &problem.instance))?, None),
        };

        let mut answer = Answer::new(problem, solution, self.buyer.clone());
        (answer.policy, answer.shows_detail) = (policy, self.shows_detail);
        if answer.plan().is_some() {
            if self.wants_certificate {
                certify(supervisor, &mut answer)?;
            }
            comparison.make(supervisor, &mut answer)?;
        }
        Ok(answer)
    }

    /// Looks for the best plan for certain demand, and leaves `kept` of the time limit for what follows.
    pub(crate) fn search(&self, supervisor: &Supervisor, problem: &Problem, kept: Duration) -> Result<Solution> {
        let method = self.method.unwrap_or_else(|| Method::best_for(&problem.instance));
        // Only these may search without end for a proof, unless the user has asked for another by name.
        let usual = || supervisor.usual_time_limit().filter(|_| matches!(method, Method::Lagrange | Method::DpStock));
        let time_limit = supervisor.time_left().map(|left| left.saturating_sub(kept)).or_else(usual);
        let start = problem.previous.as_ref().map(|previous| previous.plan.clone());
        let allows_shortage = self.allows_shortage_in(problem);
        let instance = Arc::clone(&problem.instance);
        let solved = supervisor.search(Stage::Searching, time_limit, move |settings| {
            let settings = start.into_iter().fold(settings, Settings::with_start);
            match allows_shortage {
                true => AllowShortage(method).solve(&instance, &settings),
                false => method.solve(&instance, &settings),
            }
        })?;
        match solved {
            Some(solution) => without_false_proof(problem, solution?),
            None => unsolved(problem, method),
        }
    }

    /// A forecast that cannot be met is no reason to order nothing.
    pub(crate) fn allows_shortage_in(&self, problem: &Problem) -> bool {
        self.allows_shortage || problem.forecast.is_some()
    }
}

fn unsolved(problem: &Problem, method: Method) -> Result<Solution> {
    Ok(Solution::check(&problem.instance, method.name(), Outcome::unknown())?)
}

/// A distribution asks for the least expected cost, of which a bound for the forecast says nothing.
fn without_false_proof(problem: &Problem, solution: Solution) -> Result<Solution> {
    match solution.plan() {
        Some(plan) if problem.has_distribution() && solution.status() != Status::Short => {
            Ok(Solution::check(&problem.instance, solution.solver(), Outcome::feasible(plan.clone()))?)
        }
        _ => Ok(solution),
    }
}
