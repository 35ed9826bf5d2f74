use std::sync::Arc;
use std::time::Duration;

use lotsize_core::{
    Assessment, End, Instance, Order, Plan, Shortage, Solution, ViolationKind, check, check_allowing_shortage,
};
use lotsize_io::{Context, read_plan};
use lotsize_report::CheckReport;

use crate::error::{Error, Result};
use crate::event::Event;
use crate::files::ensure_stdin_is_read_once;
use crate::problem::Problem;
use crate::request::Request;
use crate::source::PlanSource;
use crate::supervisor::Supervisor;

/// All that [`Request::check`] has found.
#[derive(Clone, Debug)]
pub struct Verdict {
    problem: Problem,
    remark: Option<String>,
    plan: Plan,
    plan_context: Context,
    assessment: Assessment,
    shortages: Vec<Shortage>,
    best: Solution,
}

impl Request {
    /// Prices a plan, names its faults, and sets it against the best plan that the request's search finds.
    ///
    /// A plan that costs less than the search proved possible still gets its verdict, whose report then has an
    /// [internal fault](CheckReport::internal_fault).
    ///
    /// Where `dp-stochastic` is exact and the end is closed, both costs are expected costs, and a plan with orders in
    /// the first period only is taken to follow the best policy afterwards. Other uncertain demand is forecast.
    ///
    /// ```
    /// # use lotsize_lib as lotsize;
    /// use lotsize::{Instance, Order, Plan, Request};
    ///
    /// // Nothing is ordered for the first period's 30 units until the second.
    /// let late = Plan::new(vec![Order::new(1, 1, 125.0)]);
    /// let request = Request::new(Instance::paper_example());
    /// assert!(!request.check(late.clone())?.is_feasible());
    ///
    /// let verdict = request.with_shortage_allowed(true).check(late)?;
    /// assert!(verdict.is_feasible());
    /// assert_eq!((verdict.shortages()[0].quantity(), verdict.best().cost()), (30.0, Some(455.0)));
    /// # Ok::<(), lotsize::Error>(())
    /// ```
    pub fn check(&self, plan: impl Into<PlanSource>) -> Result<Verdict> {
        let (supervisor, plan) = (Supervisor::begin(&self.controls), plan.into());
        ensure_stdin_is_read_once(self.paths().into_iter().chain(plan.path()))?;
        let mut problem = self.problem(&supervisor)?;
        let stated = Arc::clone(&problem.stated);
        let (plan, plan_context) = supervisor.read(move || plan.read(&stated, read_plan))?;
        supervisor.tell(Event::Warnings(plan_context.warnings()))?;
        if problem.instance.is_uncertain() {
            match self.expected_costs(&supervisor, &problem.instance, &plan)? {
                Ok((assessment, best, remark)) => {
                    supervisor.tell(Event::Warnings(std::slice::from_ref(&remark)))?;
                    let (remark, shortages) = (Some(remark), Vec::new());
                    return Ok(Verdict { problem, remark, plan, plan_context, assessment, shortages, best });
                }
                Err(why) => problem = problem.forecast(&supervisor, why)?,
            }
        }
        supervisor.tell(Event::Warnings(&problem.further_warnings()))?;
        let (instance, allows_shortage) = (Arc::clone(&problem.instance), self.allows_shortage_in(&problem));
        let (plan, (assessment, shortages)) = supervisor.read(move || {
            let checked = match allows_shortage {
                true => check_allowing_shortage(&instance, &plan),
                false => (check(&instance, &plan), Vec::new()),
            };
            Ok((plan, checked))
        })?;
        let best = self.search(&supervisor, &problem, Duration::ZERO)?;
        Ok(Verdict { problem, remark: None, plan, plan_context, assessment, shortages, best })
    }

    /// What the plan is expected to cost, the best policy, and how the plan was understood; or why that is not known.
    fn expected_costs(
        &self,
        supervisor: &Supervisor,
        instance: &Arc<Instance>,
        plan: &Plan,
    ) -> Result<std::result::Result<(Assessment, Solution, String), String>> {
        const SHARE_OF_TIME: f64 = 0.4;
        let best = match self.search_policy(supervisor, instance, SHARE_OF_TIME)? {
            Ok(_) if instance.end() == End::Open => {
                return Ok(Err("Expected costs are compared only with a closed end.".into()));
            }
            Ok((best, _)) => best,
            Err(why) => return Ok(Err(why)),
        };
        // Firm lines may break their terms, so the checker must see the plan first.
        if !check_allowing_shortage(instance, plan)
            .0
            .violations()
            .iter()
            .all(|fault| fault.kind() == ViolationKind::Shortage)
        {
            return Ok(Err("A plan that breaks a term has no expected cost.".into()));
        }
        let is_complete = plan.orders().iter().any(|line| line.period() > 0 && !instance.is_firm(line));
        let (periods, remark) = match is_complete {
            true => (
                instance.periods(),
                "The plan is priced as it stands, whatever demand comes; the best policy reacts to demand.",
            ),
            false => {
                (1, "The plan has orders for the first period only, and is taken to follow the best policy afterwards.")
            }
        };
        let held =
            instance.to_builder().firm_orders(every_line(instance, plan, periods)).build().map_err(Error::of_input)?;
        let priced = self.search_policy(supervisor, &held.into(), SHARE_OF_TIME)?;
        Ok(priced.map(|(priced, _)| (priced.assessment().expect("a policy is priced").clone(), best, remark.into())))
    }
}

/// The plan and the firm lines, with a line of 0 for each other that the first `periods` could have.
fn every_line(instance: &Instance, plan: &Plan, periods: usize) -> Plan {
    let empty = (0..periods).flat_map(|period| {
        instance
            .quotes()
            .iter()
            .map(move |quote| Order::new(period, quote.supplier(), 0.0).in_packaging(quote.packaging()))
    });
    let forbidden = instance.firm_orders().orders().iter().map(|line| line.with_quantity(0.0));
    Plan::new(plan.orders().iter().copied().chain(empty).chain(forbidden).collect())
}

impl Verdict {
    /// What the plan is for.
    pub fn instance(&self) -> &Instance {
        &self.problem.instance
    }

    /// The plan that was checked.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Whether the plan keeps to every term and, unless shortage is allowed, meets all demand on time.
    pub fn is_feasible(&self) -> bool {
        self.assessment.is_feasible()
    }

    /// The plan's costs and faults.
    pub fn assessment(&self) -> &Assessment {
        &self.assessment
    }

    /// Where the plan falls short, if that is allowed. Otherwise those are among its faults.
    pub fn shortages(&self) -> &[Shortage] {
        &self.shortages
    }

    /// The best that the search found.
    pub fn best(&self) -> &Solution {
        &self.best
    }

    /// All of this, ready to be shown as text or JSON.
    pub fn report(&self) -> CheckReport<'_> {
        let report = CheckReport::new(self.instance(), &self.assessment, &self.best).with_shortages(&self.shortages);
        let report = report.with_context(&self.problem.stated.context).with_context(&self.plan_context);
        let report = report.with_cautions(&self.problem.cautions()).with_remarks(&self.problem.remarks());
        let report = report.with_remarks(self.remark.as_slice());
        self.problem.forecast.as_deref().into_iter().fold(report, CheckReport::with_forecast)
    }
}
