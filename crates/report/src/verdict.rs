//! The verdict in words: what the plan costs, what is proved of it, and for what.

use lotsize_core::{Assessment, End, Instance, Shortage, Solution, Status};

use crate::alternatives::difference;
use crate::captions::Captions;
use crate::report::Report;
use crate::words::{count, money, percent};

const NOT_EXACT: &str = "This is a plan for a forecast and its cushion, and no exact policy: place the orders of now, and plan again next period.";

/// Whether solvers minimise something else than the total cost.
pub(crate) fn has_own_objective(instance: &Instance) -> bool {
    instance.end() == End::Open || instance.change_cost().is_some()
}

/// The objective and its parts, if it is not the total cost. People know it as the cost in all.
pub(crate) fn cost_in_all(captions: &Captions, assessment: &Assessment) -> Option<String> {
    let instance = captions.instance;
    let end = (instance.end() == End::Open && assessment.after_end() != 0.0)
        .then(|| format!("{} for what is assumed to follow", money(assessment.after_end())));
    let changes = instance.change_cost().map(|_| format!("{} for changes", money(assessment.change_costs())));
    let parts = [end, changes].into_iter().flatten().reduce(|all, next| all + " and " + &next)?;
    Some(format!("With {parts}, it costs {} in all.", captions.money(assessment.objective())))
}

/// What an optimum is one for.
pub(crate) fn scope(captions: &Captions, solution: &Solution) -> String {
    let (instance, demand) = (captions.instance, solution.is_expected().then_some("the uncertain demand"));
    let periods = match (demand.or(captions.forecast.map(|_| "the forecast")), instance.periods()) {
        (Some(demand), periods) => format!("{demand} of {}", count(periods, "period")),
        (None, 1) => "this period".into(),
        (None, periods) => format!("these {}", count(periods, "period")),
    };
    let end = match (instance.end(), instance.periods()) {
        (End::Open, _) => "and what is assumed to follow",
        (_, 1) => "with nothing after it",
        _ => "with nothing after them",
    };
    let firm = if instance.firm_orders().orders().is_empty() { "" } else { ", around the firm lines" };
    let changes = if instance.change_cost().is_some() { ", counting the change cost" } else { "" };
    format!("for {periods} {end}{firm}{changes}")
}

impl Report<'_> {
    /// The answer in one sentence: the cost, whether it is proved and for what, or why there is no plan.
    pub fn headline(&self) -> String {
        let Some(cost) = self.solution.cost() else {
            return match self.proved.infeasibility {
                Some(reason) => format!("Infeasible: no plan can serve {reason}"),
                None => "No plan was found before the search stopped".into(),
            };
        };
        let verdict = match self.status() {
            _ if self.internal_fault.is_some() => "Internal fault: this plan works, but its proof is wrong",
            Status::Optimal if self.solution.is_expected() => "Optimal policy",
            Status::Optimal => "Optimal plan",
            Status::Short => "Plan with shortages",
            _ => "Feasible plan, not proved cheapest",
        };
        let kind = if self.solution.is_expected() { "expected" } else { "total" };
        let scope = self.optimal_for().map_or_else(String::new, |scope| format!(", {scope}"));
        format!("{verdict}: {kind} cost {}{scope}", self.captions.money(cost))
    }

    /// For what the plan is optimal, if it is.
    pub(crate) fn optimal_for(&self) -> Option<String> {
        self.is_optimal().then(|| scope(&self.captions, self.solution))
    }

    /// The sentences that follow the headline: how good the plan is, the size, the solver, and any bound.
    pub fn remarks(&self) -> Vec<String> {
        [self.quality(), self.method()].concat()
    }

    /// What is proved of the objective, if anything.
    pub(crate) fn gap(&self) -> Option<Gap> {
        let (solution, cost) = (self.solution, self.solution.objective()?);
        if self.is_optimal() {
            return Some(Gap { bound: cost, share: 0.0, avoidable_share: 0.0, possible_saving: 0.0 });
        }
        let bound = self.proved.bound?;
        let (share, avoidable_share) = solution.gap().zip(solution.avoidable_gap(self.instance))?;
        // The floor is a bound on the total cost too.
        let least = if has_own_objective(self.instance) { bound } else { bound.max(solution.floor(self.instance)) };
        Some(Gap { bound, share, avoidable_share, possible_saving: (cost - least).max(0.0) })
    }

    /// How good the answer is, in a buyer's words.
    pub(crate) fn quality(&self) -> Vec<String> {
        let saving = self.gap().map(|gap| match gap.possible_saving {
            _ if self.is_optimal() && self.solution.is_expected() => "No policy costs less on average.".into(),
            _ if self.is_optimal() && has_own_objective(self.instance) => "No plan costs less in all.".into(),
            _ if self.is_optimal() => "No plan costs less.".into(),
            0.0 if self.status() == Status::Short => "No plan that delivers as early costs less.".into(),
            saving => format!(
                "At most {} could still be saved: {} of the cost that planning can change.",
                self.captions.money(saving),
                percent(gap.avoidable_share)
            ),
        });
        let not_exact = self.captions.forecast.and(self.purchases.as_ref()).map(|_| NOT_EXACT.to_owned());
        let in_all = self.solution.assessment().and_then(|assessment| cost_in_all(&self.captions, assessment));
        [self.lateness(), in_all, saving, self.lead_over_rules(), not_exact].into_iter().flatten().collect()
    }

    /// What the plan saves over the cheapest rule of thumb, if it saves anything.
    fn lead_over_rules(&self) -> Option<String> {
        let costs = self.worth?.rules_of_thumb().iter().filter_map(|(_, estimate)| estimate.cost());
        let lead = difference(costs.reduce(f64::min)?, self.solution.objective()?);
        (lead > 0.0).then(|| format!("The plan saves {} over the best rule of thumb.", self.captions.money(lead)))
    }

    /// How many products fall short, and what is done about it.
    pub(crate) fn lateness(&self) -> Option<String> {
        let mut items: Vec<usize> = self.solution.shortages().iter().map(Shortage::item).collect();
        items.sort_unstable();
        items.dedup();
        let cause = match items.len() {
            0 => return None,
            _ if self.instance.items().len() == 1 => "Not all that is needed can arrive in time".into(),
            short => format!("{} cannot arrive in time", count(short, "product")),
        };
        Some(match self.purchases {
            Some(_) if self.solution.is_least_late() => {
                format!("{cause}. What is late is delivered as early as can be.")
            }
            Some(_) => format!("{cause}. Lateness was weighed far above cost, but a plan that is less late may exist."),
            None => format!("{cause}. With --allow-shortage, it is planned to arrive late."),
        })
    }

    /// How the answer was found and proved, for those who want to know.
    pub(crate) fn method(&self) -> Vec<String> {
        let (instance, money) = (self.instance, |amount| self.captions.money(amount));
        let mut size = vec![count(instance.periods(), "period"), count(instance.suppliers().len(), "supplier")];
        if instance.items().len() > 1 {
            size.push(count(instance.items().len(), "product"));
        }
        let mut remarks = vec![format!("{}; solver {}.", size.join(", "), self.solution.solver())];
        if let Some(Gap { bound, share, .. }) = self.gap().filter(|gap| gap.share > 0.0) {
            let is_total = !has_own_objective(instance);
            let less = if is_total { "less" } else { "less in all" };
            remarks.push(format!(
                "No plan costs {less} than the bound of {}: a gap of {}.",
                money(bound),
                percent(share)
            ));
            if is_total {
                let floor = money(self.solution.floor(instance));
                remarks
                    .push(format!("The need at the lowest prices, and holding that no plan avoids, come to {floor}."));
            }
        }
        if let Some((_, bound)) = self.proved.certificate {
            remarks.push(format!("Certificate verified: no plan costs less than the bound of {}.", money(bound)));
        }
        remarks
    }
}

/// How far a plan can be from the cheapest.
#[derive(Clone, Copy)]
pub(crate) struct Gap {
    pub bound: f64,
    /// Of the objective.
    pub share: f64,
    /// Of the cost above the floor.
    pub avoidable_share: f64,
    pub possible_saving: f64,
}
