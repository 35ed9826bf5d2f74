//! Has a plan proved optimal by code apart from the solvers.

use std::sync::Arc;

use lotsize_core::{Certificate, End, Instance, Settings, Solution, SolveError, Solver, Status};
use lotsize_planner::Method;

use crate::answer::Answer;
use crate::error::{Result, invalid};
use crate::event::Stage;
use crate::supervisor::Supervisor;

/// A certificate and the bound that it proves, or why the plan stays unproved.
type Proof = std::result::Result<(Certificate, f64), String>;

pub(crate) fn ensure_certifiable(instance: &Instance) -> Result<()> {
    let uncovered = [
        ("uncertain demand", instance.is_uncertain()),
        ("an open end", instance.end() == End::Open),
        ("firm lines", !instance.firm_orders().orders().is_empty()),
        ("a change cost", instance.change_cost().is_some()),
    ];
    if let Some((feature, _)) = uncovered.into_iter().find(|&(_, is_given)| is_given) {
        return invalid(format!("--certify does not cover {feature}; without it, `solve` says what is proved"));
    }
    if lotsize_dp::is_exact_for(instance) {
        return Ok(());
    }
    invalid("--certify needs one product without limits or purchase terms; for others, `solve` gives a bound and a gap")
}

/// Adds the certificate to the answer, or a note. Fails only if the solver's own proof turns out to be wrong.
pub(crate) fn certify(supervisor: &Supervisor, answer: &mut Answer) -> Result<()> {
    let (instance, solution) = (Arc::clone(&answer.problem.instance), Arc::clone(&answer.solution));
    let proof = supervisor
        .search(Stage::Certifying, supervisor.time_left(), move |settings| prove(&instance, &solution, &settings))?;
    let proof = match proof {
        Some(Ok(proof)) => proof,
        Some(Err(fault @ SolveError::Refuted(_))) => return Err(fault.into()),
        Some(Err(error)) => Err(error.to_string()),
        None => Err("the check was stopped before it finished".into()),
    };
    match proof {
        Ok(proof) => answer.proof = Some(proof),
        Err(cause) => answer.notes.push(format!("Not certified: {cause}")),
    }
    Ok(())
}

fn prove(instance: &Instance, solution: &Solution, settings: &Settings) -> std::result::Result<Proof, SolveError> {
    let Some(plan) = solution.plan().filter(|_| solution.status() != Status::Short) else {
        return Ok(Err("a certificate does not cover a plan with shortages".into()));
    };
    let certificate = lotsize_dp::certify(instance)?;
    match certificate.verify(instance, plan) {
        Ok(bound) => Ok(Ok((certificate, bound))),
        Err(doubt) => {
            // The DP may hold a cheaper plan than one that another solver has called optimal.
            Method::Dp
                .solve(instance, settings)?
                .cost()
                .map_or(Ok(()), |cost| solution.ensure_not_undercut(instance, cost))?;
            Ok(Err(doubt.to_string()))
        }
    }
}
