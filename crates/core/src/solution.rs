use crate::checker::check_allowing_shortage;
use crate::costs::{avoidable_gap, gap};
use crate::feasibility::unavoidable_shortages;
use crate::{
    Assessment, End, Expectation, Instance, Outcome, Plan, Shortage, SolveError, Statistics, Status, Violation, check,
    costs_agree, find_infeasibility, is_decided_by_count,
};

/// A solver's answer, checked and priced.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    solver: &'static str,
    outcome: Outcome,
    assessment: Option<Assessment>,
    infeasibility: Option<Violation>,
    shortages: Vec<Shortage>,
    /// Of a plan that is short, and so need not buy all that is in the instance's floor.
    floor: Option<f64>,
    is_least_late: bool,
    is_expected: bool,
    /// Whether the objective is the plan's own cost.
    minimises_cost: bool,
}

fn refuted<T>(solver: &str, claim: String) -> Result<T, SolveError> {
    Err(SolveError::Refuted(format!("internal fault: the checker refutes `{solver}`: {claim}")))
}

impl Solution {
    /// Checks a solver's claim. A broken plan, a bound above the plan's cost and a false "infeasible" are errors.
    /// An "optimal" plan that costs more than the solver's own bound is only feasible.
    pub fn check(instance: &Instance, solver: &'static str, mut outcome: Outcome) -> Result<Self, SolveError> {
        let assessment = outcome.plan.as_ref().map(|plan| check(instance, plan));
        let (mut infeasibility, mut shortages) = (None, Vec::new());
        if let Some(assessment) = &assessment {
            if let Some(violation) = assessment.violations().first() {
                return refuted(solver, format!("its plan fails in {violation}"));
            }
            let cost = assessment.objective();
            match outcome.bound {
                Some(bound) if costs_agree(bound, cost) => outcome.bound = Some(bound.min(cost)),
                Some(bound) if bound > cost => {
                    return refuted(solver, format!("its bound {bound} exceeds its cost {cost}"));
                }
                Some(_) => outcome.status = Status::Feasible,
                None => {}
            }
            if outcome.status == Status::Optimal {
                outcome.bound = Some(cost);
            }
        } else if outcome.status == Status::Infeasible {
            infeasibility = find_infeasibility(instance);
            if infeasibility.is_none() && is_decided_by_count(instance) {
                return refuted(solver, "it calls the instance infeasible, but a plan exists".into());
            }
            infeasibility.get_or_insert_with(|| Violation::of_all_terms(instance));
            shortages = unavoidable_shortages(instance);
        }
        let (floor, is_least_late, is_expected) = Default::default();
        let minimises_cost = instance.end() == End::Closed && instance.change_cost().is_none();
        Ok(Self {
            solver,
            outcome,
            assessment,
            infeasibility,
            shortages,
            floor,
            is_least_late,
            is_expected,
            minimises_cost,
        })
    }

    /// The solution of a policy for one product with uncertain demand. The outcome holds the first period's orders, and
    /// as its bound the expected cost that the solver claims. That is refuted unless it is within 10⁻⁷ of the cost of
    /// the `expectation`, which code apart from the solver is to have found.
    pub fn of_policy(
        instance: &Instance,
        solver: &'static str,
        mut outcome: Outcome,
        expectation: &Expectation,
    ) -> Result<Self, SolveError> {
        let assessment = expectation.assess(instance);
        let cost = assessment.costs().total();
        if let Some(claimed) = outcome.bound.filter(|claimed| (claimed - cost).abs() > 1e-7 * cost.max(1.0)) {
            return refuted(solver, format!("it expects a cost of {claimed}, and its policy costs {cost}"));
        }
        outcome.bound = (outcome.status == Status::Optimal).then_some(cost);
        let unknown = Self::check(instance, solver, Outcome::unknown())?;
        Ok(Self { outcome, assessment: Some(assessment), floor: Some(0.0), is_expected: true, ..unknown })
    }

    /// Turns the solution of the [equivalent](Instance::equivalent) of `stated` into one of `stated` itself.
    pub fn restate(self, stated: &Instance) -> Result<Self, SolveError> {
        let Some(equivalent) = stated.equivalent() else { return Ok(self) };
        let floor = self.floor.filter(|_| self.is_least_late).map(|floor| floor + equivalent.constant());
        match equivalent.restate(stated, self.outcome) {
            outcome if outcome.status == Status::Short => Self::check_short(stated, self.solver, outcome, floor),
            outcome => Self::check(stated, self.solver, outcome),
        }
    }

    /// Turns the solution of a copy of `instance` in which demand may be late into one of `instance` itself, with the
    /// status [`Status::Short`]. Orders from suppliers that only the copy has are dropped.
    ///
    /// Give the copy's `floor` if it postpones just the demand that no plan can serve. The two then price every plan
    /// alike but for a constant, so the bound carries over, and the plan is [least late](Self::is_least_late).
    pub fn into_short(mut self, instance: &Instance, floor: Option<f64>) -> Result<Self, SolveError> {
        let keeps_bound = floor.is_some();
        let (Some(plan), Some(old_cost)) = (self.plan(), self.objective()) else { return Ok(self) };
        let real_orders = plan.orders().iter().filter(|order| order.supplier() < instance.suppliers().len());
        let plan = self.outcome.plan.insert(Plan::new(real_orders.copied().collect()));
        let (assessment, shortages) = check_allowing_shortage(instance, plan);
        if let Some(violation) = assessment.violations().first() {
            return refuted(self.solver, format!("its plan fails in {violation}"));
        }
        let cost = assessment.objective();
        self.outcome.bound = self.outcome.bound.filter(|_| keeps_bound).map(|bound| cost - (old_cost - bound));
        if !shortages.is_empty() {
            let holding_if_idle = || check_allowing_shortage(instance, &Plan::default()).0.costs().holding();
            (self.outcome.status, self.is_least_late) = (Status::Short, keeps_bound);
            self.floor = Some(floor.unwrap_or_else(holding_if_idle).min(cost));
        } else if !keeps_bound || self.status() == Status::Short {
            self.outcome.status = Status::Feasible;
        }
        Ok(Self { assessment: Some(assessment), shortages, ..self })
    }

    /// As [`into_short`](Self::into_short), for a claim whose plan and bound are those of `instance` already.
    pub fn check_short(
        instance: &Instance,
        solver: &'static str,
        outcome: Outcome,
        floor: Option<f64>,
    ) -> Result<Self, SolveError> {
        let assessment = outcome.plan.as_ref().map(|plan| check_allowing_shortage(instance, plan).0);
        Self { outcome, assessment, ..Self::check(instance, solver, Outcome::unknown())? }.into_short(instance, floor)
    }

    /// Fails with an internal fault if a plan that works and has this objective contradicts what the solver proved
    /// of the instance. A plan that is cheaper only by buying a rounding error less does not.
    pub fn ensure_not_undercut(&self, instance: &Instance, cost: f64) -> Result<(), SolveError> {
        let claim = match (self.status(), self.objective_bound()) {
            _ if self.is_expected => return Ok(()),
            (Status::Infeasible | Status::Short, _) => "that no plan meets the demand".into(),
            (_, Some(bound))
                if cost < bound && !costs_agree(cost, bound) && cost + instance.rounding_cost(cost) < bound =>
            {
                format!("that no plan costs less than {bound}")
            }
            _ => return Ok(()),
        };
        refuted(self.solver, format!("it claims {claim}, and one costs {cost}. Please report this, with the instance"))
    }

    /// The solver's name.
    pub fn solver(&self) -> &'static str {
        self.solver
    }

    /// How far the solver got.
    pub fn status(&self) -> Status {
        self.outcome.status
    }

    /// The plan, if one was found.
    pub fn plan(&self) -> Option<&Plan> {
        self.outcome.plan()
    }

    /// The checker's account of the plan.
    pub fn assessment(&self) -> Option<&Assessment> {
        self.assessment.as_ref()
    }

    /// The plan's total cost, as the checker prices it.
    pub fn cost(&self) -> Option<f64> {
        self.assessment.as_ref().map(|assessment| assessment.costs().total())
    }

    /// No plan costs less than this. For an optimal plan it is the cost. With an open end or a change cost a plan may
    /// well cost less within the stated periods, so there is only a [bound on the objective](Self::objective_bound).
    pub fn bound(&self) -> Option<f64> {
        self.outcome.bound.filter(|_| self.minimises_cost)
    }

    /// What the solver has [minimised](Assessment::objective). With a closed end and no change cost it is the cost.
    pub fn objective(&self) -> Option<f64> {
        self.assessment.as_ref().map(Assessment::objective)
    }

    /// No plan has a lower objective.
    pub fn objective_bound(&self) -> Option<f64> {
        self.outcome.bound
    }

    /// The most by which another plan could lower the objective.
    pub fn possible_saving(&self) -> Option<f64> {
        Some((self.objective()? - self.objective_bound()?).max(0.0))
    }

    /// (objective − bound) / objective, where both are known.
    pub fn gap(&self) -> Option<f64> {
        Some(gap(self.objective()?, self.objective_bound()?))
    }

    /// (objective − bound) / (objective − [floor](Self::floor)), where both are known. Goods that any plan must buy are
    /// most of a bill, so this says more than [`gap`](Self::gap). With an open end, the divisor is only the stated
    /// periods' share.
    pub fn avoidable_gap(&self, instance: &Instance) -> Option<f64> {
        let floor = self.floor.unwrap_or_else(|| instance.objective_floor());
        Some((avoidable_gap(self.objective()?, self.objective_bound()?, floor) / instance.stated_share()).min(1.0))
    }

    /// The [instance's floor](Instance::floor). For a plan that is short, it leaves out what need not be bought or held.
    pub fn floor(&self, instance: &Instance) -> f64 {
        let floor = self.floor.unwrap_or_else(|| instance.floor());
        // That of a short plan is one of its objective, and may pass the cost of the stated periods.
        self.cost().filter(|_| !self.minimises_cost).map_or(floor, |cost| floor.min(cost))
    }

    /// Whether it is [of a policy](Self::of_policy): its costs and stocks are expected values, and its plan is only the
    /// first period's orders.
    pub fn is_expected(&self) -> bool {
        self.is_expected
    }

    /// Whether the plan is short, and it is proved that no plan lacks less of any item in any period.
    pub fn is_least_late(&self) -> bool {
        self.is_least_late
    }

    /// By period, where the plan falls short; or, if there is no plan, where every plan would.
    pub fn shortages(&self) -> &[Shortage] {
        &self.shortages
    }

    /// What the solve took.
    pub fn statistics(&self) -> Statistics {
        self.outcome.statistics
    }

    /// Why no plan exists, if none does.
    pub fn infeasibility(&self) -> Option<&Violation> {
        self.infeasibility.as_ref()
    }
}
