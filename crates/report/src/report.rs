//! What every output says of a solution. Each format adds its own method, in its own module.

use lotsize_core::{Certificate, Instance, Shortage, Solution, Status, Violation};
use lotsize_io::Context;
use lotsize_planner::Worth;

use crate::alternatives::{costs_of, difference};
use crate::buyer::Buyer;
use crate::captions::Captions;
use crate::model::{OrderLine, Purchases};
use crate::warnings::{self, Warnings};
use crate::words::{count, percent};

/// The answer to one instance, ready to be shown in any format. It displays as its [`text`](Self::text).
#[must_use]
pub struct Report<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) solution: &'a Solution,
    pub(crate) purchases: Option<Purchases<'a>>,
    pub(crate) captions: Captions<'a>,
    pub(crate) warnings: Warnings,
    pub(crate) worth: Option<&'a Worth>,
    pub(crate) proved: Proved<'a>,
    /// Set if an alternative costs less than the solver proved possible.
    pub(crate) internal_fault: Option<String>,
}

/// The claims that the outputs may make. None is read from the solution itself, so that a refuted proof shows nowhere.
pub(crate) struct Proved<'a> {
    pub status: Status,
    pub bound: Option<f64>,
    pub infeasibility: Option<&'a Violation>,
    /// A certificate, and the bound that verifying it gave.
    pub certificate: Option<(&'a Certificate, f64)>,
}

impl<'a> Proved<'a> {
    fn by_solver(solution: &'a Solution) -> Self {
        let (status, bound, infeasibility) = (solution.status(), solution.bound(), solution.infeasibility());
        Self { status, bound, infeasibility, certificate: None }
    }

    /// Only that the plan works, if there is one.
    fn by_checker(solution: &Solution) -> Self {
        let status = if solution.plan().is_some() { Status::Feasible } else { Status::Unknown };
        Self { status, bound: None, infeasibility: None, certificate: None }
    }
}

impl<'a> Report<'a> {
    /// A report of `solution`, which must be a solution of `instance`.
    pub fn new(instance: &'a Instance, solution: &'a Solution) -> Self {
        let checked_plan = solution.plan().zip(solution.assessment());
        Self {
            instance,
            solution,
            purchases: checked_plan.map(|(plan, assessment)| Purchases::new(instance, plan, assessment)),
            captions: Captions::new(instance),
            warnings: Warnings::of(instance),
            worth: None,
            proved: Proved::by_solver(solution),
            internal_fault: None,
        }
    }

    /// Adds what the instance's files say beside it: warnings, descriptions, units and the currency.
    pub fn with_context(mut self, context: &'a Context) -> Self {
        self.captions.set_context(context);
        self.warnings.add(context);
        let fractions = warnings::fractions_of_pieces(&self.captions, self.lines());
        let fractions = fractions.filter(|caution| !self.cautions().contains(caution));
        self.warnings.cautions.extend(fractions);
        self
    }

    /// Adds who places the orders, and how they are numbered.
    pub fn with_buyer(mut self, buyer: &'a Buyer) -> Self {
        self.captions.buyer = Some(buyer);
        self
    }

    /// Adds the comparison with other ways of buying. If one of them costs less than the solver proved possible, every
    /// output reports an internal fault in place of the proof.
    pub fn with_worth(mut self, worth: &'a Worth) -> Self {
        // A plan that is short has alternatives that are short too, and these refute nothing.
        let mut costs = costs_of(worth).filter(|_| self.solution.status() != Status::Short);
        if let Some(fault) = costs.find_map(|cost| self.solution.ensure_not_undercut(self.instance, cost).err()) {
            self.warnings.cautions.insert(0, fault.to_string());
            (self.proved, self.internal_fault) = (Proved::by_checker(self.solution), Some(fault.to_string()));
        }
        Self { worth: Some(worth), ..self }
    }

    /// Adds a certificate, and [verifies](Certificate::verify) it against this report's plan. The outputs give the bound
    /// from that, whatever `_claimed_bound` is. A certificate that fails proves nothing, and a warning says why.
    pub fn with_certificate(mut self, certificate: &'a Certificate, _claimed_bound: f64) -> Self {
        if self.internal_fault.is_some() {
            return self;
        }
        let verified = match self.solution.plan() {
            Some(plan) => certificate.verify(self.instance, plan).map_err(|error| error.to_string()),
            None => Err("there is no plan".into()),
        };
        match verified {
            Ok(bound) => (self.proved.status, self.proved.certificate) = (Status::Optimal, Some((certificate, bound))),
            Err(cause) => self.warnings.cautions.push(format!("the certificate was not accepted: {cause}")),
        }
        self
    }

    /// The warnings to read before ordering: those of the files, of the instance and of the plan itself.
    pub fn cautions(&self) -> &[String] {
        &self.warnings.cautions
    }

    /// The answer in one sentence: the cost and whether it is proved, or why there is no plan.
    pub fn headline(&self) -> String {
        let Some(cost) = self.solution.cost() else {
            return match self.proved.infeasibility {
                Some(reason) => format!("Infeasible: no plan can serve {reason}"),
                None => "No plan was found before the search stopped".into(),
            };
        };
        let verdict = match self.status() {
            _ if self.internal_fault.is_some() => "Internal fault: this plan works, but its proof is wrong",
            Status::Optimal => "Optimal plan",
            Status::Short => "Plan with shortages",
            _ => "Feasible plan, not proved cheapest",
        };
        format!("{verdict}: total cost {}", self.captions.money(cost))
    }

    /// The sentences that follow the headline: how good the plan is, the size, the solver, and any bound.
    pub fn remarks(&self) -> Vec<String> {
        [self.quality(), self.method()].concat()
    }

    pub(crate) fn lines(&self) -> &[OrderLine] {
        self.purchases.as_ref().map_or(&[], |purchases| &purchases.lines)
    }

    /// The status that every output gives. A verified certificate proves a plan optimal, whichever solver found it.
    pub fn status(&self) -> Status {
        self.proved.status
    }

    pub(crate) fn is_optimal(&self) -> bool {
        self.status() == Status::Optimal
    }

    /// What is proved of the cost, if anything.
    pub(crate) fn gap(&self) -> Option<Gap> {
        let (solution, cost) = (self.solution, self.solution.cost()?);
        if self.is_optimal() {
            return Some(Gap { bound: cost, share: 0.0, avoidable_share: 0.0, possible_saving: 0.0 });
        }
        let bound = self.proved.bound?;
        // The floor is a bound too.
        let least = bound.max(solution.floor(self.instance));
        let (share, avoidable_share) = solution.gap().zip(solution.avoidable_gap(self.instance))?;
        Some(Gap { bound, share, avoidable_share, possible_saving: (cost - least).max(0.0) })
    }

    /// How good the answer is, in a buyer's words.
    pub(crate) fn quality(&self) -> Vec<String> {
        let saving = self.gap().map(|gap| match gap.possible_saving {
            _ if self.is_optimal() => "No plan costs less.".into(),
            0.0 if self.status() == Status::Short => "No plan that delivers as early costs less.".into(),
            saving => format!(
                "At most {} could still be saved: {} of the cost that planning can change.",
                self.captions.money(saving),
                percent(gap.avoidable_share)
            ),
        });
        self.shortfall().into_iter().chain(saving).chain(self.lead_over_rules()).collect()
    }

    /// What the plan saves over the cheapest rule of thumb, if it saves anything.
    fn lead_over_rules(&self) -> Option<String> {
        let costs = self.worth?.rules_of_thumb().iter().filter_map(|(_, estimate)| estimate.cost());
        let lead = difference(costs.reduce(f64::min)?, self.solution.cost()?);
        (lead > 0.0).then(|| format!("The plan saves {} over the best rule of thumb.", self.captions.money(lead)))
    }

    /// How many products fall short, and what is done about it.
    pub(crate) fn shortfall(&self) -> Option<String> {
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
            remarks.push(format!(
                "No plan costs less than the bound of {}: a gap of {}.",
                money(bound),
                percent(share)
            ));
            let floor = money(self.solution.floor(instance));
            remarks.push(format!("The need at the lowest prices, and holding that no plan avoids, come to {floor}."));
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
    /// Of the cost.
    pub share: f64,
    /// Of the cost above the floor.
    pub avoidable_share: f64,
    pub possible_saving: f64,
}
