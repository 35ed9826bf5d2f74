use std::fmt;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use lotsize_core::End;
use lotsize_planner::Method;
use lotsize_report::{Buyer, Erp};

use crate::comparison::Comparison;
use crate::error::Result;
use crate::event::Event;
use crate::output::{Destination, Output};
use crate::source::{InstanceSource, PlanSource};
use crate::supervisor::Controls;

/// An instance, with how to solve it and what to report. The command and Python do nothing but fill one in.
///
/// [`solve`](Self::solve), [`check`](Self::check), [`export`](Self::export) and [`replay`](Self::replay) run it, as often
/// as you like. They print nothing that is not asked for as an [`Output`], and leave signals alone.
///
/// ```
/// # use lotsize_lib as lotsize;
/// use std::time::Duration;
///
/// use lotsize::{Comparison, Estimate, Instance, Request};
///
/// let answer = Request::new(Instance::paper_example())
///     .with_time_limit(Duration::from_secs(60))
///     .with_comparison(Comparison::Always)
///     .with_certificate(true)
///     .solve()?;
/// assert_eq!(answer.cost(), Some(455.0));
/// assert_eq!(answer.worth().unwrap().best_single_supplier(), (Some(0), Estimate::Exact(472.5)));
/// assert!(answer.certificate().is_some());
/// # Ok::<(), lotsize::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Request {
    pub(crate) source: InstanceSource,
    pub(crate) end: Option<End>,
    pub(crate) firm_orders: Option<PlanSource>,
    pub(crate) previous: Option<PlanSource>,
    pub(crate) change_cost: Option<f64>,
    pub(crate) controls: Controls,
    pub(crate) method: Option<Method>,
    pub(crate) allows_shortage: bool,
    pub(crate) wants_certificate: bool,
    pub(crate) comparison: Option<Comparison>,
    pub(crate) shows_detail: bool,
    pub(crate) outputs: Vec<Output>,
    pub(crate) buyer: Buyer,
    pub(crate) imports: Vec<(Erp, PathBuf)>,
}

impl Request {
    /// A request for the cheapest plan, with the command's defaults.
    pub fn new(source: impl Into<InstanceSource>) -> Self {
        Self {
            source: source.into(),
            end: None,
            firm_orders: None,
            previous: None,
            change_cost: None,
            controls: Controls::default(),
            method: None,
            allows_shortage: false,
            wants_certificate: false,
            comparison: None,
            shows_detail: false,
            outputs: Vec::new(),
            buyer: Buyer::default(),
            imports: Vec::new(),
        }
    }

    /// Whether demand goes on after the last period, whatever the instance or its files say.
    pub fn with_end(self, end: End) -> Self {
        Self { end: Some(end), ..self }
    }

    /// Lines that the plan holds exactly, in place of any that the instance has. Of a file that marks some lines as
    /// firm, only those count.
    pub fn with_firm_orders(self, plan: impl Into<PlanSource>) -> Self {
        Self { firm_orders: Some(plan.into()), ..self }
    }

    /// The last plan. The search starts from it, and the answer has the [changes](crate::Answer::changes).
    ///
    /// A file or an earlier answer is matched by names, and by dates where there are any. A [`Plan`](crate::Plan) must
    /// count in this instance's periods. An output may replace the file, and does so only with a new plan.
    ///
    /// ```
    /// # use lotsize_lib as lotsize;
    /// use lotsize::{Instance, Order, Plan, Request};
    ///
    /// // The best plan saves 17.5 over this one, and differs from it in two lines.
    /// let last = Plan::new(vec![Order::new(0, 0, 30.0), Order::new(1, 0, 95.0)]);
    /// let request = Request::new(Instance::paper_example()).with_previous(last.clone());
    /// assert!(!request.solve()?.changes().unwrap().is_empty());
    /// assert_eq!(request.with_change_cost(10.0).solve()?.plan(), Some(&last));
    /// # Ok::<(), lotsize::Error>(())
    /// ```
    pub fn with_previous(self, plan: impl Into<PlanSource>) -> Self {
        Self { previous: Some(plan.into()), ..self }
    }

    /// Charge this in the search, and not in the plan's cost, for each line that differs from the
    /// [previous plan](Self::with_previous).
    pub fn with_change_cost(self, cost: f64) -> Self {
        Self { change_cost: Some(cost), ..self }
    }

    /// Solve with this method, and not with [the one that suits the instance](Method::best_for).
    pub fn with_method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Be done this long after the call, reading and writing included, with the best plan found.
    ///
    /// Without it, `dp-stock` and `lagrange` search for up to 60 seconds, and the others until they finish.
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { controls: Controls { time_limit: Some(time_limit), ..self.controls }, ..self }
    }

    /// End the search after this much work, in place of the usual 60 seconds. A unit takes roughly a second, and a
    /// [`Comparison`] gets its own. Without a time limit, nothing then depends on the clock, and a run repeats exactly.
    pub fn with_work_limit(self, units: f64) -> Self {
        Self { controls: Controls { work_limit: Some(units), ..self.controls }, ..self }
    }

    /// Stop once the [avoidable gap](crate::Solution::avoidable_gap) is at most this share, such as 0.01.
    pub fn with_gap(self, gap: f64) -> Self {
        Self { controls: Controls { gap, ..self.controls }, ..self }
    }

    /// Use up to this many threads, and not every core.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { controls: Controls { threads: Some(threads), ..self.controls }, ..self }
    }

    /// Whether demand that cannot be met on time is [delivered late](crate::AllowShortage). In a check, late demand is
    /// then listed and is no fault.
    pub fn with_shortage_allowed(self, allows_shortage: bool) -> Self {
        Self { allows_shortage, ..self }
    }

    /// Whether to prove the plan optimal with a [`Certificate`](crate::Certificate). That needs one product with
    /// certain demand and a closed end, and no limits, purchase terms, firm lines or change cost.
    pub fn with_certificate(self, wants_certificate: bool) -> Self {
        Self { wants_certificate, ..self }
    }

    /// Whether to price other ways of buying. The default is [`IfQuick`](Comparison::IfQuick) if an output is a table, a
    /// workbook or a page, and otherwise [`Never`](Comparison::Never).
    pub fn with_comparison(self, comparison: Comparison) -> Self {
        Self { comparison: Some(comparison), ..self }
    }

    /// Whether the table shows every order, the stock and all costs. The other formats always do.
    pub fn with_detail(self, shows_detail: bool) -> Self {
        Self { shows_detail, ..self }
    }

    /// Adds an output for [`solve`](Self::solve) or [`replay`](Self::replay) to write. One that cannot be written is
    /// refused before the work starts.
    pub fn with_output(mut self, output: impl Into<Output>) -> Self {
        self.outputs.push(output.into());
        self
    }

    /// Who places the orders, and how they are numbered.
    pub fn with_buyer(self, buyer: Buyer) -> Self {
        Self { buyer, ..self }
    }

    /// Also write the orders to place now, as the [files](Erp::file_names) that this system imports. The folder is
    /// made if it is missing. What the system needs and the files do not say is among the answer's notes.
    pub fn with_orders_for(mut self, system: Erp, folder: impl Into<PathBuf>) -> Self {
        self.imports.push((system, folder.into()));
        self
    }

    /// Once this flag is set, end the search, skip the comparison, and report the best plan so far.
    pub fn with_stop_flag(self, stop: Arc<AtomicBool>) -> Self {
        Self { controls: Controls { stop: Some(stop), ..self.controls }, ..self }
    }

    /// Tell this function, on the calling thread, how the work goes. If it answers `Break` before the outputs are
    /// written, the solver is stopped and the call ends with [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn with_observer(self, observer: impl Fn(Event) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self { controls: Controls { observer: Some(Arc::new(observer)), ..self.controls }, ..self }
    }

    /// A place for an output of your own. It is refused if it is one of this request's files, or cannot be written.
    pub fn destination(&self, path: impl AsRef<Path>) -> Result<Destination> {
        Destination::new(Some(path.as_ref()), &self.paths())
    }

    /// Every file on disk that is read.
    pub(crate) fn paths(&self) -> Vec<&Path> {
        self.instance_paths().into_iter().chain(self.previous_path()).collect()
    }

    pub(crate) fn instance_paths(&self) -> Vec<&Path> {
        self.source.paths().into_iter().chain(self.firm_orders.as_ref().and_then(PlanSource::path)).collect()
    }

    pub(crate) fn previous_path(&self) -> Option<&Path> {
        self.previous.as_ref()?.path()
    }
}

impl fmt::Debug for Request {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Request");
        fields
            .field("method", &self.method)
            .field("time_limit", &self.controls.time_limit)
            .field("outputs", &self.outputs);
        fields.finish_non_exhaustive()
    }
}
