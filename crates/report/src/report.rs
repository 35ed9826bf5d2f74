//! What every output says of a solution. Each format adds its own method, in its own module.

use lotsize_core::{Certificate, Instance, Plan, Solution, Status, Violation};
use lotsize_forecast::Forecast;
use lotsize_io::Context;
use lotsize_planner::Worth;
use lotsize_stochastic::Policy;

use crate::alternatives::costs_of;
use crate::buyer::Buyer;
use crate::captions::Captions;
use crate::model::changes::{self, Change};
use crate::model::{OrderLine, Purchases, Rescheduling, Shortfall};
use crate::table::Table;
use crate::tables::policy;
use crate::warnings::{self, Warnings};

/// The answer to one instance, ready to be shown in any format. It displays as its [`text`](Self::text).
#[must_use]
pub struct Report<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) solution: &'a Solution,
    pub(crate) purchases: Option<Purchases<'a>>,
    pub(crate) shortfall: Shortfall<'a>,
    /// `None` without a previous plan.
    pub(crate) changes: Option<Vec<Change>>,
    pub(crate) shows_detail: bool,
    pub(crate) captions: Captions<'a>,
    pub(crate) warnings: Warnings,
    pub(crate) worth: Option<&'a Worth>,
    pub(crate) policy: Option<&'a Policy>,
    pub(crate) proved: Proved<'a>,
    /// Set if an alternative costs less than the solver proved possible.
    pub(crate) internal_fault: Option<String>,
}

/// The claims that the outputs may make. None is read from the solution itself, so that a refuted proof shows nowhere.
pub(crate) struct Proved<'a> {
    pub status: Status,
    /// Of the objective.
    pub bound: Option<f64>,
    pub infeasibility: Option<&'a Violation>,
    /// A certificate, and the bound that verifying it gave.
    pub certificate: Option<(&'a Certificate, f64)>,
}

impl<'a> Proved<'a> {
    fn by_solver(solution: &'a Solution) -> Self {
        let (status, bound, infeasibility) = (solution.status(), solution.objective_bound(), solution.infeasibility());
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
        let (checked_plan, is_expected) = (solution.plan().zip(solution.assessment()), solution.is_expected());
        let purchases = checked_plan.map(|(plan, assessment)| Purchases::new(instance, plan, assessment, is_expected));
        let certain = solution.assessment().filter(|_| !is_expected);
        let mut warnings = Warnings::of(instance);
        warnings
            .cautions
            .extend(solution.plan().filter(|_| !is_expected).and_then(|plan| instance.closed_end_caution(plan)));
        Self {
            instance,
            solution,
            shortfall: Shortfall::new(instance, solution.shortages(), certain, purchases.as_ref()),
            purchases,
            changes: None,
            shows_detail: false,
            captions: Captions::new(instance),
            warnings,
            worth: None,
            policy: None,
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

    /// Adds warnings that could change the plan, such as those of another file.
    pub fn with_cautions(mut self, cautions: &[String]) -> Self {
        self.warnings.append(cautions, &[]);
        self
    }

    /// Adds warnings that only say what was done.
    pub fn with_remarks(mut self, remarks: &[String]) -> Self {
        self.warnings.append(&[], remarks);
        self
    }

    /// Adds what is new, dropped, moved or resized since the `previous` plan, which must count in this instance's periods.
    pub fn with_previous(self, previous: &Plan) -> Self {
        Self { changes: self.solution.plan().map(|plan| changes::between(self.instance, previous, plan)), ..self }
    }

    /// Adds the policy whose expected cost the solution gives. Its notes say what is assumed.
    pub fn with_policy(mut self, policy: &'a Policy) -> Self {
        if policy.rules().is_empty() {
            return self;
        }
        let assumed = self.instance.assumed_after_end();
        self.warnings.remarks.retain(|remark| Some(remark) != assumed.as_ref());
        Self { policy: Some(policy), ..self.with_remarks(policy.notes()) }
    }

    /// Adds the forecast that this report's instance was made from, with its warnings.
    pub fn with_forecast(mut self, forecast: &'a Forecast) -> Self {
        self.captions.forecast = Some(forecast);
        self.purchases.iter_mut().for_each(|purchases| purchases.forecast = Some(forecast));
        self.with_cautions(forecast.warnings())
    }

    /// Whether the [text](Self::text) shows every order, the stock and all costs. The other formats always do.
    pub fn with_detail(self, shows_detail: bool) -> Self {
        Self { shows_detail, ..self }
    }

    /// Adds who places the orders, and how they are numbered.
    pub fn with_buyer(mut self, buyer: &'a Buyer) -> Self {
        self.captions.buyer = Some(buyer);
        self
    }

    /// Adds the comparison with other ways of buying. If one of them costs less than the solver proved possible, every
    /// output reports an internal fault in place of the proof.
    pub fn with_worth(mut self, worth: &'a Worth) -> Self {
        // The alternatives to a short plan are short too, and none pays for its own changes, so these refute nothing.
        let can_refute = self.solution.status() != Status::Short && self.instance.change_cost().is_none();
        let mut costs = costs_of(worth).filter(|_| can_refute);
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

    /// What differs from the [previous](Self::with_previous) plan, if there is one of each.
    pub fn changes(&self) -> Option<&[Change]> {
        self.changes.as_deref()
    }

    /// Every warning: the [cautions](Self::cautions), and then what was only assumed, converted or left out.
    pub fn warnings(&self) -> Vec<&str> {
        self.warnings.all()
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

    /// The rules of the policy's first `most_periods`, if there is one.
    pub(crate) fn policy_table(&self, most_periods: usize) -> Option<Table> {
        Some(policy::rules(&self.captions, self.policy?, self.solution.assessment()?, most_periods))
    }

    /// The open orders that are due at another time than they are needed. Uncertain demand tells no such time.
    pub(crate) fn reschedulings(&self) -> Vec<Rescheduling> {
        self.purchases.as_ref().filter(|it| !it.is_expected).map(Purchases::reschedulings).unwrap_or_default()
    }
}
