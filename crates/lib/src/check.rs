use std::sync::Arc;
use std::time::Duration;

use lotsize_core::{Assessment, Instance, Plan, Shortage, Solution, check, check_allowing_shortage};
use lotsize_io::{Context, read_plan};
use lotsize_report::CheckReport;

use crate::error::Result;
use crate::event::Event;
use crate::files::ensure_stdin_is_read_once;
use crate::request::Request;
use crate::source::{LoadedInstance, PlanSource};
use crate::supervisor::Supervisor;

/// All that [`Request::check`] has found.
#[derive(Clone, Debug)]
pub struct Verdict {
    loaded: Arc<LoadedInstance>,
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
        if let PlanSource::File(file) = &plan {
            ensure_stdin_is_read_once(self.source.paths().into_iter().chain(file.path()))?;
        }
        let loaded = self.source.load(&supervisor)?;
        let (shared, allows_shortage) = (Arc::clone(&loaded), self.allows_shortage);
        let (plan, plan_context, (assessment, shortages)) = supervisor.read(move || {
            let (plan, context) = read(plan, &shared)?;
            let checked = match allows_shortage {
                true => check_allowing_shortage(&shared.instance, &plan),
                false => (check(&shared.instance, &plan), Vec::new()),
            };
            Ok((plan, context, checked))
        })?;
        supervisor.tell(Event::Warnings(plan_context.warnings()))?;
        let best = self.search(&supervisor, &loaded.instance, Duration::ZERO)?;
        Ok(Verdict { loaded, plan, plan_context, assessment, shortages, best })
    }
}

fn read(plan: PlanSource, loaded: &LoadedInstance) -> Result<(Plan, Context)> {
    match plan {
        PlanSource::Plan(plan) => Ok((plan, Context::default())),
        PlanSource::File(file) => {
            let loaded = read_plan(&file.open()?, &loaded.instance, &loaded.read_options)?;
            let context = loaded.context().clone();
            Ok((loaded.into_plan(), context))
        }
    }
}

impl Verdict {
    /// What the plan is for.
    pub fn instance(&self) -> &Instance {
        &self.loaded.instance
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
        report.with_context(&self.loaded.context).with_context(&self.plan_context)
    }
}
