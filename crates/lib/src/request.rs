use std::fmt;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use lotsize_planner::Method;
use lotsize_report::{Buyer, Erp};

use crate::comparison::Comparison;
use crate::error::Result;
use crate::event::Event;
use crate::output::{Destination, Output};
use crate::source::InstanceSource;
use crate::supervisor::Controls;

/// An instance, with how to solve it and what to report. The command and Python do nothing but fill one in.
///
/// [`solve`](Self::solve), [`check`](Self::check) and [`export`](Self::export) run it, as often as you like. They print
/// nothing that is not asked for as an [`Output`], and leave signals alone.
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
    pub(crate) controls: Controls,
    pub(crate) method: Option<Method>,
    pub(crate) allows_shortage: bool,
    pub(crate) wants_certificate: bool,
    pub(crate) comparison: Option<Comparison>,
    pub(crate) outputs: Vec<Output>,
    pub(crate) buyer: Buyer,
    pub(crate) imports: Vec<(Erp, PathBuf)>,
}

impl Request {
    /// A request for the cheapest plan, with the command's defaults.
    pub fn new(source: impl Into<InstanceSource>) -> Self {
        Self {
            source: source.into(),
            controls: Controls::default(),
            method: None,
            allows_shortage: false,
            wants_certificate: false,
            comparison: None,
            outputs: Vec::new(),
            buyer: Buyer::default(),
            imports: Vec::new(),
        }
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

    /// Whether to prove the plan optimal with a [`Certificate`](crate::Certificate). That needs one product without
    /// limits or purchase terms.
    pub fn with_certificate(self, wants_certificate: bool) -> Self {
        Self { wants_certificate, ..self }
    }

    /// Whether to price other ways of buying. The default is [`IfQuick`](Comparison::IfQuick) if an output is a table, a
    /// workbook or a page, and otherwise [`Never`](Comparison::Never).
    pub fn with_comparison(self, comparison: Comparison) -> Self {
        Self { comparison: Some(comparison), ..self }
    }

    /// Adds an output for [`solve`](Self::solve) to write. One that cannot be written is refused before the work starts.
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
        Destination::new(Some(path.as_ref()), &self.source.paths())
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
