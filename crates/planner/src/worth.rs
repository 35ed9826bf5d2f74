//! What a plan is worth: the cost of buying by a rule of thumb, from one supplier, or without one.

use std::time::Instant;

use lotsize_core::{
    Instance, Plan, Quote, Settings, Solution, SolveError, Solver, Status, costs_agree, find_infeasibility,
};

use crate::clock::{share_of_time_left, share_of_work};
use crate::method::Method;
use crate::shortage::{AllowShortage, lateness, least_lateness};

/// What another way of buying costs, as far as that is known.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Estimate {
    /// It costs exactly this.
    Exact(f64),
    /// A plan was found, and a cheaper one may exist.
    #[non_exhaustive]
    Unproved {
        /// The cost of the plan found.
        cost: f64,
        /// No such plan costs less.
        bound: f64,
    },
    /// Demand cannot be met that way.
    NoPlan,
    /// The rule cannot honour the instance's limits.
    NotApplicable,
    /// The time ran out before a plan was found.
    Unknown,
}

impl Estimate {
    /// The cost of the best plan found.
    pub fn cost(self) -> Option<f64> {
        match self {
            Self::Exact(cost) | Self::Unproved { cost, .. } => Some(cost),
            Self::NoPlan | Self::NotApplicable | Self::Unknown => None,
        }
    }

    /// The least that it can cost. No cost is negative, so knowing nothing gives zero.
    fn least(self) -> f64 {
        match self {
            Self::Exact(bound) | Self::Unproved { bound, .. } => bound,
            Self::NoPlan | Self::NotApplicable => f64::INFINITY,
            Self::Unknown => 0.0,
        }
    }
}

/// The alternatives to a plan, each with its [objective](Solution::objective), which is usually its total cost.
///
/// An alternative is charged the plan's own change costs, so that the two differ by real costs only. The alternatives
/// to a plan with shortages may be as late as it is, and no later.
///
/// ```
/// use lotsize_core::{Instance, Quote, Settings, Solver};
/// use lotsize_planner::{Estimate, Method, Worth};
///
/// let (instance, settings) = (Instance::paper_example(), Settings::default());
/// let solution = Method::best_for(&instance).solve(&instance, &settings)?;
/// let worth = Worth::assess(&instance, &solution, &settings)?;
/// assert_eq!(worth.best_single_supplier(), (Some(0), Estimate::Exact(472.5)));
/// # Ok::<(), lotsize_core::SolveError>(())
/// ```
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Worth {
    rules_of_thumb: Vec<(Method, Estimate)>,
    best_single_supplier: (Option<usize>, Estimate),
    without_supplier: Vec<Estimate>,
    only_source_of: Vec<Vec<usize>>,
}

impl Worth {
    /// Solves every alternative to `solution`: about two solves for each supplier, which share the limits on time
    /// and work.
    ///
    /// An alternative that costs less than `solution` proved possible is an internal fault, [`SolveError::Refuted`].
    pub fn assess(instance: &Instance, solution: &Solution, settings: &Settings) -> Result<Self, SolveError> {
        let suppliers = instance.suppliers().len();
        let mut is_used = vec![false; suppliers];
        for order in solution.plan().iter().flat_map(|plan| plan.orders()).filter(|order| order.quantity() > 0.0) {
            is_used[order.supplier()] = true;
        }
        let coverage = Coverage::of(instance);
        let (may_suffice, may_go) =
            (|it: usize| coverage.sells_all[it], |it: usize| coverage.only_source_of[it].is_empty());
        let solves_left =
            (0..suppliers).map(|it| usize::from(may_suffice(it)) + usize::from(is_used[it] && may_go(it)));
        let solves_left: usize = solves_left.sum();
        let settings = &share_of_work(settings.clone().with_start(Plan::default()), 1.0 / solves_left.max(1) as f64);
        let unchanged = instance.change_cost().map(|_| instance.with_change_cost(&Plan::default(), 0.0));
        let unchanged = unchanged.transpose().map_err(|error| SolveError::Failed(error.to_string()))?;
        let mut alternatives = Alternatives {
            instance: unchanged.as_ref().unwrap_or(instance),
            solution,
            has_change_cost: unchanged.is_some(),
            settings,
            started: Instant::now(),
            solves_left,
        };

        let rules_of_thumb = Method::RULES_OF_THUMB.iter().map(|&rule| Ok((rule, alternatives.follow(rule)?)));
        let rules_of_thumb = rules_of_thumb.collect::<Result<_, SolveError>>()?;
        // These are the quicker solves. They go first, so that the time they leave goes to the others.
        let alone =
            (0..suppliers).map(|it| if may_suffice(it) { alternatives.buy_from(&[it]) } else { Ok(Estimate::NoPlan) });
        let alone = alone.collect::<Result<Vec<_>, _>>()?;
        let lose = |it| if may_go(it) { alternatives.lose(it, is_used[it]) } else { Ok(Estimate::NoPlan) };
        let without_supplier = (0..suppliers).map(lose).collect::<Result<_, _>>()?;
        Ok(Self {
            rules_of_thumb,
            best_single_supplier: cheapest(&alone),
            without_supplier,
            only_source_of: coverage.only_source_of,
        })
    }

    /// What each rule of thumb costs.
    pub fn rules_of_thumb(&self) -> &[(Method, Estimate)] {
        &self.rules_of_thumb
    }

    /// The supplier that is cheapest to buy everything from, if one was found, and that cost.
    pub fn best_single_supplier(&self) -> (Option<usize>, Estimate) {
        self.best_single_supplier
    }

    /// For each supplier, the cost of the best plan that does without it.
    pub fn without_supplier(&self) -> &[Estimate] {
        &self.without_supplier
    }

    /// The items that must be bought, and that only this supplier sells.
    pub fn only_source_of(&self, supplier: usize) -> &[usize] {
        &self.only_source_of[supplier]
    }
}

/// What the quotes alone say of each supplier. In a catalogue that settles most questions without a solve.
struct Coverage {
    /// Whether it quotes every item that must be bought.
    sells_all: Vec<bool>,
    only_source_of: Vec<Vec<usize>>,
}

impl Coverage {
    fn of(instance: &Instance) -> Self {
        let suppliers = instance.suppliers().len();
        let (mut needed, mut sold, mut only_source_of) = (0, vec![0; suppliers], vec![Vec::new(); suppliers]);
        // There, firm lines have met their part of the need.
        let netted = instance.equivalent().map_or(instance, |equivalent| equivalent.instance());
        for (index, item) in netted.items().iter().enumerate().take(instance.items().len()) {
            if item.latest_purchases().take(instance.periods()).any(|(bought, _)| bought > 0.0) {
                needed += 1;
                let mut sellers: Vec<usize> = instance.quotes_for(index).iter().map(Quote::supplier).collect();
                // A supplier may quote an item more than once, and its quotes then stand side by side.
                sellers.dedup();
                for &seller in &sellers {
                    sold[seller] += 1;
                    only_source_of[seller].extend((sellers.len() == 1).then_some(index));
                }
            }
        }
        Self { sells_all: sold.into_iter().map(|sold| sold == needed).collect(), only_source_of }
    }
}

/// The cheapest of these, which is exact only if none of the others can still undercut it.
fn cheapest(estimates: &[Estimate]) -> (Option<usize>, Estimate) {
    let bound = estimates.iter().map(|estimate| estimate.least()).fold(f64::INFINITY, f64::min);
    let costs = estimates.iter().enumerate().filter_map(|(index, estimate)| Some((index, estimate.cost()?)));
    match costs.min_by(|first, second| first.1.total_cmp(&second.1)) {
        Some((index, cost)) if bound >= cost => (Some(index), Estimate::Exact(cost)),
        Some((index, cost)) => (Some(index), Estimate::Unproved { cost, bound }),
        None if bound.is_infinite() => (None, Estimate::NoPlan),
        None => (None, Estimate::Unknown),
    }
}

/// The solves of one assessment, and the clock that they share.
struct Alternatives<'a> {
    /// Without a change cost.
    instance: &'a Instance,
    solution: &'a Solution,
    /// Whether the solution's own instance had one.
    has_change_cost: bool,
    settings: &'a Settings,
    started: Instant,
    solves_left: usize,
}

impl Alternatives<'_> {
    fn follow(&self, rule: Method) -> Result<Estimate, SolveError> {
        if self.settings.should_stop(self.started) {
            return Ok(Estimate::Unknown);
        }
        match self.solve(rule, self.instance, 1) {
            Ok(estimate) => Ok(estimate.cost().map_or(estimate, Estimate::Exact)),
            Err(SolveError::Unsupported(_)) => Ok(Estimate::NotApplicable),
            Err(error) => Err(error),
        }
    }

    fn lose(&mut self, lost: usize, is_used: bool) -> Result<Estimate, SolveError> {
        if !is_used {
            return Ok(self.own_estimate());
        }
        let kept: Vec<usize> = (0..self.instance.suppliers().len()).filter(|&supplier| supplier != lost).collect();
        if !kept.is_empty() {
            return self.buy_from(&kept);
        }
        // With no supplier left, only the opening stock can meet demand.
        let assessment = lotsize_core::check(self.instance, &Default::default());
        let cost = assessment.objective() + self.change_costs();
        Ok(if assessment.is_feasible() { Estimate::Exact(cost) } else { Estimate::NoPlan })
    }

    fn buy_from(&mut self, suppliers: &[usize]) -> Result<Estimate, SolveError> {
        let sharers = self.solves_left;
        self.solves_left -= 1;
        if suppliers.len() == self.instance.suppliers().len() && matches!(self.own_estimate(), Estimate::Exact(_)) {
            return Ok(self.own_estimate());
        }
        if self.settings.should_stop(self.started) {
            return Ok(Estimate::Unknown);
        }
        // Only a firm line from a supplier that is left out can be at fault.
        let Ok(instance) = self.instance.with_suppliers(suppliers) else { return Ok(Estimate::NotApplicable) };
        let is_too_late = match self.solution.status() {
            Status::Short => self.is_later_than_plan(least_lateness(&instance)),
            _ => find_infeasibility(&instance).is_some(),
        };
        if is_too_late { Ok(Estimate::NoPlan) } else { self.solve(Method::best_for(&instance), &instance, sharers) }
    }

    /// Solves with one of `sharers` equal parts of the time left. Every plan found is also a plan for the whole
    /// instance, and so puts what was proved of that to the test.
    fn solve(&self, method: Method, instance: &Instance, sharers: usize) -> Result<Estimate, SolveError> {
        let settings = share_of_time_left(self.settings, self.started, 1.0 / sharers as f64);
        let other = match self.solution.status() {
            Status::Short => AllowShortage(method).solve(instance, &settings)?,
            _ => method.solve(instance, &settings)?,
        };
        let Some(cost) = other.objective() else {
            return Ok(if other.status() == Status::Infeasible { Estimate::NoPlan } else { Estimate::Unknown });
        };
        if other.status() == Status::Short && self.is_later_than_plan(lateness(instance, &other)) {
            return Ok(if other.is_least_late() { Estimate::NoPlan } else { Estimate::Unknown });
        } else if self.is_proof_comparable() {
            self.solution.ensure_not_undercut(self.instance, cost)?;
        }
        // Fewer suppliers never cost less, so the whole instance's bound holds too.
        let bounds = [other.objective_bound(), self.solution.objective_bound().filter(|_| self.is_proof_comparable())];
        let bound = bounds.into_iter().flatten().fold(0.0, f64::max);
        Ok(estimate(cost + self.change_costs(), bound + self.change_costs()))
    }

    fn own_estimate(&self) -> Estimate {
        let bound = self.solution.objective_bound().filter(|_| !self.has_change_cost);
        self.solution.objective().map_or(Estimate::Unknown, |cost| estimate(cost, bound.unwrap_or(0.0)))
    }

    /// Whether the solution's bound holds for the alternatives too.
    fn is_proof_comparable(&self) -> bool {
        !self.has_change_cost && self.solution.status() != Status::Short
    }

    fn change_costs(&self) -> f64 {
        self.solution.assessment().map_or(0.0, |assessment| assessment.change_costs())
    }

    fn is_later_than_plan(&self, other: f64) -> bool {
        other > (1.0 + 1e-9) * lateness(self.instance, self.solution)
    }
}

fn estimate(cost: f64, bound: f64) -> Estimate {
    if bound >= cost || costs_agree(cost, bound) { Estimate::Exact(cost) } else { Estimate::Unproved { cost, bound } }
}

#[cfg(test)]
mod tests {
    use super::Estimate::{Exact, NoPlan, Unknown, Unproved};
    use super::cheapest;

    #[test]
    fn the_cheapest_is_exact_only_if_nothing_can_undercut_it() {
        let dearer = Unproved { cost: 9.0, bound: 6.0 };
        assert_eq!(cheapest(&[dearer, Exact(5.0), NoPlan]), (Some(1), Exact(5.0)));
        assert_eq!(cheapest(&[dearer, Exact(7.0)]), (Some(1), Unproved { cost: 7.0, bound: 6.0 }));
        assert_eq!(cheapest(&[Exact(7.0), Unknown]), (Some(0), Unproved { cost: 7.0, bound: 0.0 }));
        assert_eq!(cheapest(&[NoPlan, Unknown]), (None, Unknown));
        assert_eq!(cheapest(&[NoPlan, NoPlan]), (None, NoPlan));
    }
}
