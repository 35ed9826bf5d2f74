//! Sets the answers of several solvers to one instance against each other.

use lotsize_core::costs_agree;

/// A bound from an unfinished search is only as exact as the solver's LP tolerances.
const BOUND_TOLERANCE: f64 = 1e-6;

/// What a solver said, with its plan priced by the checker.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim<'a> {
    pub solver: &'a str,
    pub optimal: bool,
    pub infeasible: bool,
    pub cost: Option<f64>,
    pub bound: Option<f64>,
}

/// Says which claims the cheapest plan shows to be wrong, if any. Each plan has passed the checker, so the cheapest one
/// is a fact, and an optimum or a bound above it is not.
pub(crate) fn contradiction(claims: &[Claim]) -> Option<String> {
    let plans = claims.iter().filter_map(|claim| Some((claim.solver, claim.cost?)));
    let (best_solver, best) = plans.min_by(|first, second| first.1.total_cmp(&second.1))?;
    let wrong = |claim: &Claim| match (claim.optimal, claim.cost, claim.bound) {
        _ if claim.infeasible => Some(format!("`{}` is wrong: it says that no plan exists", claim.solver)),
        (true, Some(cost), _) if !costs_agree(cost, best) => {
            Some(format!("`{}` is wrong: it calls a plan that costs {cost} optimal", claim.solver))
        }
        (false, _, Some(bound)) if bound - best > BOUND_TOLERANCE * best.max(1.0) => {
            Some(format!("`{}` is wrong: it says that no plan costs less than {bound}", claim.solver))
        }
        _ => None,
    };
    let faults: Vec<String> = claims.iter().filter_map(wrong).collect();
    let evidence = format!("the checker prices the plan of `{best_solver}` at {best}");
    (!faults.is_empty()).then(|| format!("{}; {evidence}", faults.join("; ")))
}
