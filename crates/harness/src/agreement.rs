//! Sets the answers of several solvers to one instance against each other.

use lotsize_core::costs_agree;

/// How the report of a wrong answer begins, unless the solver is someone else's.
pub(crate) const INTERNAL_FAULT: &str = "internal fault: ";

/// An LP relaxation and an outside solver's proof are only as exact as the solver's tolerances.
const SOLVER_TOLERANCE: f64 = 1e-6;

/// What a solver said, with its plan priced by the checker.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Claim<'a> {
    pub solver: &'a str,
    pub is_from_outside: bool,
    pub optimal: bool,
    pub infeasible: bool,
    pub cost: Option<f64>,
    pub bound: Option<f64>,
    pub root_bound: Option<f64>,
}

/// Says which claims the cheapest plan shows to be wrong, if any. Each plan has passed the checker, so the cheapest one
/// is a fact, and an optimum or a bound above it is not.
pub(crate) fn contradiction(claims: &[Claim]) -> Option<String> {
    let plans = claims.iter().filter_map(|claim| Some((claim.solver, claim.cost?)));
    let (best_solver, best) = plans.min_by(|first, second| first.1.total_cmp(&second.1))?;
    let is_far_above = |bound: &f64| bound - best > SOLVER_TOLERANCE * best.max(1.0);
    let wrong = |claim: &Claim| {
        let is_undercut = |bound: &f64| match claim.is_from_outside {
            true => is_far_above(bound),
            false => *bound > best && !costs_agree(*bound, best),
        };
        let root_bound = claim.root_bound.filter(is_far_above);
        let untruth = match (claim.cost.filter(|_| claim.optimal), claim.bound.filter(is_undercut)) {
            _ if claim.infeasible => "it says that no plan exists".into(),
            (Some(cost), _) if is_undercut(&cost) => format!("it calls a plan that costs {cost} optimal"),
            (_, Some(bound)) => format!("it says that no plan costs less than {bound}"),
            _ => format!("its LP relaxation costs {}", root_bound?),
        };
        Some(format!("`{}` is wrong: {untruth}", claim.solver))
    };
    let faults: Vec<String> = claims.iter().filter_map(wrong).collect();
    let evidence = format!("the checker prices the plan of `{best_solver}` at {best}");
    let is_ours = claims.iter().any(|claim| !claim.is_from_outside && wrong(claim).is_some());
    let start = if is_ours { INTERNAL_FAULT } else { "" };
    (!faults.is_empty()).then(|| format!("{start}{}; {evidence}", faults.join("; ")))
}
