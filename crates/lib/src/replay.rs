//! Plays the history period by period, to set lotsize's orders against simple rules.

use std::sync::Arc;

use lotsize_replay::{Replay, ReplayError, ReplaySettings};
use lotsize_report::ReplayReport;

use crate::error::{Error, Result, invalid};
use crate::event::Event;
use crate::files::ensure_stdin_is_read_once;
use crate::output::Format;
use crate::request::Request;
use crate::source::LoadedInstance;
use crate::supervisor::Supervisor;
use crate::writing::Outputs;

/// All that [`Request::replay`] has found.
#[derive(Clone, Debug)]
pub struct Replayed {
    stated: Arc<LoadedInstance>,
    replay: Replay,
}

impl Request {
    /// Plays the history with each policy seeing only the past, and writes the outputs: a table, JSON, CSV or a page.
    ///
    /// `from` is the first period to replay: a date, a label, or its number in the history, counted from 1. The default
    /// is the last year or the last half, whichever is less. The gap and the work limit hold for each period's plan, and
    /// the plans share the time limit. The stop flag ends the call with [`Error::Cancelled`].
    ///
    /// ```
    /// # use lotsize_lib as lotsize;
    /// use lotsize::{Instance, ItemSpec, Request, SupplierSpec};
    ///
    /// let sales = (0..40).map(|week| Some(f64::from(10 + week % 3))).collect();
    /// let instance = Instance::builder(6)
    ///     .item(ItemSpec::from_history("nut", sales).holding_cost(0.1).lost_sale_cost(9.0))
    ///     .supplier(SupplierSpec::new("Acme", 20.0).price(0, 3.0))
    ///     .build()?;
    /// assert_eq!(Request::new(instance).replay(Some("31"))?.replay().periods(), 10);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replay(&self, from: Option<&str>) -> Result<Replayed> {
        let supervisor = Supervisor::begin(&self.controls);
        self.ensure_replayable()?;
        let outputs = Outputs::of(self)?;
        ensure_stdin_is_read_once(self.paths())?;
        let stated = self.load(&supervisor)?;
        if stated.instance.items().iter().all(|item| item.history().is_none()) {
            return invalid("there is no history to replay; give past demand with --history, or as `history` in JSON");
        }
        let period = |text| {
            let period = stated.context.history_period(&stated.instance, text);
            period.or_else(|cause| invalid(format!("--from {text:?}: {cause}")))
        };
        let settings =
            from.map(period).transpose()?.into_iter().fold(ReplaySettings::default(), ReplaySettings::with_from);
        let settings = self.method.into_iter().fold(settings, ReplaySettings::with_method);

        let instance = Arc::clone(&stated.instance);
        let replay = supervisor.replay(settings, move |settings| lotsize_replay::replay(&instance, &settings))?;
        let replay = replay.map_err(|error| match error {
            ReplayError::Stopped => Error::Cancelled,
            ReplayError::Solve(error) => error.into(),
            error => Error::of_input(error),
        })?;
        let replayed = Replayed { stated, replay };
        let (report, told) = (replayed.report(), replayed.stated.warnings());
        let untold = report.warnings().into_iter().map(String::from).filter(|warning| !told.contains(warning));
        supervisor.tell(Event::Warnings(&untold.collect::<Vec<_>>()))?;
        supervisor.tell(Event::Drafted { has_plan: true, briefing: &report.headline() })?;
        outputs.write_each(&supervisor, |format, has_colour| match format {
            Format::Json => report.json(),
            Format::Csv => report.csv(),
            Format::Html => report.html().map(String::into_bytes),
            Format::Table | Format::Xlsx => Ok(report.text(has_colour).into_bytes()),
        })?;
        drop(report);
        Ok(replayed)
    }

    fn ensure_replayable(&self) -> Result<()> {
        let for_solve = [
            ("--previous", self.previous.is_some()),
            ("--change-cost", self.change_cost.is_some()),
            ("--certify", self.wants_certificate),
            ("--orders-for", !self.imports.is_empty()),
            ("--solver dp-stochastic", self.requires_policy()),
            ("a workbook", self.outputs.iter().any(|output| output.format() == Some(Format::Xlsx))),
        ];
        if let Some((setting, _)) = for_solve.into_iter().find(|&(_, is_given)| is_given) {
            return invalid(format!("{setting} is for `solve`, and not for a replay"));
        }
        Ok(self.method.iter().try_for_each(|method| method.ensure_available())?)
    }
}

impl Replayed {
    /// What each policy cost, and how well it served.
    pub fn replay(&self) -> &Replay {
        &self.replay
    }

    /// All of this, ready to be shown in any format.
    pub fn report(&self) -> ReplayReport<'_> {
        ReplayReport::new(&self.replay).with_context(&self.stated.context)
    }
}
