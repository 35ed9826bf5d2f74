//! What the solvers get: the stated instance, with its change cost and, in place of uncertain demand, a forecast.

use std::path::PathBuf;
use std::sync::Arc;

use lotsize_core::{Instance, Plan};
use lotsize_forecast::Forecast;
use lotsize_io::{Context, read_previous_plan};

use crate::error::{Error, Result, invalid};
use crate::event::Stage;
use crate::files::ensure_stdin_is_read_once;
use crate::request::Request;
use crate::source::LoadedInstance;
use crate::supervisor::Supervisor;

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub stated: Arc<LoadedInstance>,
    pub instance: Arc<Instance>,
    pub previous: Option<Arc<Previous>>,
    pub forecast: Option<Arc<Forecast>>,
    /// With a forecast, why it stands in for the best policy.
    pub why_not_exact: Option<String>,
}

/// The last plan, in the periods of this one.
#[derive(Debug)]
pub(crate) struct Previous {
    pub plan: Plan,
    pub context: Context,
    pub path: Option<PathBuf>,
    pub change_cost: Option<f64>,
}

impl Request {
    /// Reads the instance and the previous plan.
    pub(crate) fn problem(&self, supervisor: &Supervisor) -> Result<Problem> {
        if self.change_cost.is_some() && self.previous.is_none() {
            return invalid("--change-cost needs --previous, the plan that changes are counted from");
        }
        ensure_stdin_is_read_once(self.paths())?;
        let stated = self.load(supervisor)?;
        let Some(source) = self.previous.clone() else { return Problem::new(stated, None) };
        let change_cost = self.change_cost;
        supervisor.read(move || {
            let (plan, context) = source.read(&stated, read_previous_plan)?;
            ensure_is_for(&stated.instance, &plan)?;
            let path = source.path().map(Into::into);
            Problem::new(stated, Some(Previous { plan, context, path, change_cost }))
        })
    }
}

fn ensure_is_for(instance: &Instance, previous: &Plan) -> Result<()> {
    let foreign = previous.orders().iter().find(|line| {
        let is_known = line.supplier() < instance.suppliers().len() && line.item() < instance.items().len();
        !is_known || line.period() >= instance.periods() || !(0.0..f64::INFINITY).contains(&line.quantity())
    });
    foreign.map_or(Ok(()), |line| invalid(format!("--previous holds a line that this instance cannot have: {line:?}")))
}

impl Problem {
    pub fn new(stated: Arc<LoadedInstance>, previous: Option<Previous>) -> Result<Self> {
        let instance = with_change_cost(Arc::clone(&stated.instance), previous.as_ref())?;
        Ok(Self { stated, instance, previous: previous.map(Arc::new), forecast: None, why_not_exact: None })
    }

    /// The same with certain demand: the forecast, and a cushion for its error.
    pub fn with_forecast(self, why_not_exact: String) -> Result<Self> {
        let (certain, forecast) = lotsize_forecast::forecast(&self.stated.instance).map_err(Error::of_input)?;
        let instance = with_change_cost(certain.into(), self.previous.as_deref())?;
        Ok(Self { instance, forecast: Some(forecast.into()), why_not_exact: Some(why_not_exact), ..self })
    }

    /// [`with_forecast`](Self::with_forecast), as a stage of a request.
    pub fn forecast(self, supervisor: &Supervisor, why_not_exact: String) -> Result<Self> {
        supervisor.prepare(Stage::Forecasting, move || self.with_forecast(why_not_exact))
    }

    /// Whether the user has said how demand is spread, and so has asked for the best policy.
    pub fn has_distribution(&self) -> bool {
        self.stated.instance.items().iter().any(|item| item.distribution().is_some())
    }

    /// The warnings beside the instance's and the forecast's that could change the plan.
    pub fn cautions(&self) -> Vec<String> {
        let previous = self.previous.iter().flat_map(|previous| previous.context.cautions());
        let inexact = self.inexact().filter(|_| self.has_distribution());
        self.stated.firm_context.cautions().iter().chain(previous).cloned().chain(inexact).collect()
    }

    /// Those that only say what was done.
    pub fn remarks(&self) -> Vec<String> {
        let previous = self.previous.iter().flat_map(|previous| previous.context.remarks());
        let inexact = self.inexact().filter(|_| !self.has_distribution());
        self.stated.firm_context.remarks().iter().chain(previous).cloned().chain(inexact).collect()
    }

    /// Every warning that is known before the search, and that reading has not told.
    pub fn further_warnings(&self) -> Vec<String> {
        let of_forecast = self.forecast.iter().flat_map(|forecast| forecast.warnings()).cloned();
        let all = self.cautions().into_iter().chain(of_forecast).chain(self.remarks());
        let all = all.chain(self.instance.assumed_after_end());
        all.filter(|warning| !self.stated.firm_context.warnings().contains(warning)).collect()
    }

    fn inexact(&self) -> Option<String> {
        let why = self.why_not_exact.as_ref()?;
        Some(format!(
            "The answer is not exact: plans and costs are for the forecast, with safety stock. Plan again each period. {why}"
        ))
    }
}

fn with_change_cost(instance: Arc<Instance>, previous: Option<&Previous>) -> Result<Arc<Instance>> {
    match previous {
        Some(Previous { plan, change_cost: Some(cost), .. }) => {
            Ok(instance.with_change_cost(plan, *cost).map_err(Error::of_input)?.into())
        }
        _ => Ok(instance),
    }
}
