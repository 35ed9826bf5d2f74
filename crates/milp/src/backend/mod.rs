//! Runs a model on a library, on a thread of its own, so that a time limit holds whatever the library does.

#[cfg(feature = "highs")]
mod highs;
mod microlp;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use good_lp::{Expression, ProblemVariables, SolverModel, variable};
use lotsize_core::{Settings, SolveError};

use crate::model::{Model, Relation, Row};
use crate::scaling::Money;

const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// How long a library has to notice that it should stop, before it is left to wind down alone.
const GRACE: Duration = Duration::from_millis(300);
/// About the seconds that a simplex iteration takes in any case, and for each row.
const ITERATION_WORK: (f64, f64) = (5e-5, 1e-7);
/// Smaller entries of a scaled row are below every tolerance, and HiGHS drops them too.
const SMALLEST_ENTRY: f64 = 1e-9;
/// Larger entries of a limit are lowered to this, which keeps every bound true.
const LARGEST_ENTRY: f64 = 1e6;

/// The version of the bundled HiGHS, or `None` in a build without it.
pub fn highs_version() -> Option<String> {
    #[cfg(feature = "highs")]
    return Some(highs::version());
    #[cfg(not(feature = "highs"))]
    None
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    Highs,
    /// Without presolve, which has proved wrong optima, and with tolerances that let less slip under a large M.
    CarefulHighs,
    Microlp,
}

/// What a library has found so far.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    pub values: Option<Vec<f64>>,
    /// The objective of `values` and the lower bound.
    pub cost: Option<f64>,
    pub bound: Option<f64>,
    pub nodes: u64,
    /// In the units of a limit on work.
    pub work: f64,
    pub is_proved: bool,
    pub load_time: Option<Duration>,
}

/// Takes the cost and the bound so far, and says whether they are close enough to stop.
pub type Watch<'a> = &'a dyn Fn(Option<f64>, Option<f64>) -> bool;

/// The line between a running library and its caller.
struct Job {
    started: Instant,
    settings: Settings,
    is_cancelled: AtomicBool,
    money: Money,
    /// The model's, which a unit of the library's work grows with.
    rows: usize,
    /// In the library's units, and without the model's constant.
    findings: Mutex<Findings>,
}

impl Job {
    fn update<T>(&self, change: impl FnOnce(&mut Findings) -> T) -> T {
        change(&mut self.findings.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    /// Under a limit on work: enters the simplex iterations so far, and says whether it is spent or the gap is reached. The library
    /// asks this itself, so that it stops at the same point in every run.
    fn is_worked_out(&self, iterations: u64) -> bool {
        let Some(limit) = self.settings.work_limit() else { return false };
        let work = iterations as f64 * (ITERATION_WORK.0 + ITERATION_WORK.1 * self.rows as f64);
        let (cost, bound) = self.update(|findings| {
            findings.work = work;
            (findings.cost, findings.bound)
        });
        let is_close = |(cost, bound): (f64, f64)| cost - bound < self.settings.gap() * self.money.avoidable(cost);
        work >= limit || self.settings.gap() > 0.0 && cost.zip(bound).is_some_and(is_close)
    }

    fn time_left(&self) -> Option<Duration> {
        self.settings.time_left(self.started)
    }
}

impl Backend {
    /// Of those in this build.
    pub fn best() -> Self {
        if Self::Highs.is_available() { Self::Highs } else { Self::Microlp }
    }

    pub fn is_available(self) -> bool {
        self == Self::Microlp || cfg!(feature = "highs")
    }

    pub fn careful(self) -> Self {
        if self == Self::Highs { Self::CarefulHighs } else { self }
    }

    /// Solves the model, within the time limit of a solve that began at `started`. `watch` hears of each new cost and
    /// bound, and may end a run that has no limit on work.
    pub fn run(
        self,
        model: &Arc<Model>,
        money: Money,
        settings: &Settings,
        started: Instant,
        watch: Watch,
    ) -> Result<Findings, SolveError> {
        if model.columns.is_empty() {
            // Both libraries refuse an empty model.
            let holds = |row: &Row| row.right_side == 0.0 || row.relation == Relation::AtMost && row.right_side > 0.0;
            let cost = model.rows.iter().all(holds).then_some(model.constant);
            let values = cost.map(|_| Vec::new());
            return Ok(Findings { values, cost, bound: cost, is_proved: true, ..Findings::default() });
        }
        let job = Arc::new(Job {
            started,
            settings: settings.clone(),
            is_cancelled: false.into(),
            money,
            rows: model.rows.len(),
            findings: Mutex::default(),
        });
        let (sender, receiver) = mpsc::channel();
        let work = {
            let (model, job) = (Arc::clone(model), Arc::clone(&job));
            move || {
                // Nobody listens once the grace is over.
                sender.send(self.solve(&model, &job)).ok();
            }
        };
        let failed = |cause: &dyn std::fmt::Display| SolveError::Failed(format!("the MILP library failed: {cause}"));
        let thread = std::thread::Builder::new().stack_size(16 << 20).spawn(work).map_err(|error| failed(&error))?;

        let in_money = |objective: f64| objective * money.unit + model.constant;
        let (mut cancelled_at, mut reported) = (None, (None, None));
        while cancelled_at.is_none_or(|at: Instant| at.elapsed() < GRACE) {
            match receiver.recv_timeout(POLL_INTERVAL) {
                Ok(result) => {
                    thread.join().ok();
                    result.map_err(|cause| failed(&cause))?;
                    break;
                }
                Err(RecvTimeoutError::Disconnected) => return Err(failed(&"it crashed")),
                Err(RecvTimeoutError::Timeout) => {}
            }
            let progress = job.update(|findings| (findings.cost, findings.bound));
            let is_close_enough = std::mem::replace(&mut reported, progress) != progress
                && watch(progress.0.map(in_money), progress.1.map(in_money))
                && settings.work_limit().is_none();
            if cancelled_at.is_none() && (is_close_enough || settings.should_stop(started)) {
                job.is_cancelled.store(true, Ordering::Relaxed);
                cancelled_at = Some(Instant::now());
            }
        }
        let mut findings = job.update(std::mem::take);
        (findings.cost, findings.bound) = (findings.cost.map(in_money), findings.bound.map(in_money));
        findings.values.iter_mut().flatten().zip(&model.columns).for_each(|(value, column)| *value *= column.unit);
        Ok(findings)
    }

    fn solve(self, model: &Model, job: &Job) -> Result<(), String> {
        match self {
            Self::Microlp => microlp::solve(model, job),
            #[cfg(feature = "highs")]
            Self::Highs | Self::CarefulHighs => highs::solve(model, job, self == Self::CarefulHighs),
            #[cfg(not(feature = "highs"))]
            Self::Highs | Self::CarefulHighs => Err("HiGHS is not in this build".into()),
        }
    }
}

/// Hands the model to a library through good_lp, in the library's units. Columns keep their order, and the
/// rows start from `first_row`. `None` if the job is cancelled meanwhile.
fn load<S: good_lp::Solver>(model: &Model, solver: S, job: &Job, first_row: usize) -> Option<S::Model> {
    let began = Instant::now();
    let mut variables = ProblemVariables::new();
    let mut objective = Expression::with_capacity(model.columns.len());
    let mut handles = Vec::with_capacity(model.columns.len());
    for column in &model.columns {
        let definition = variable().clamp(column.lower / column.unit, column.upper / column.unit);
        let handle = variables.add(if column.is_branched_on() { definition.integer() } else { definition });
        objective.add_mul(job.money.for_library(column.cost * column.unit), handle);
        handles.push(handle);
    }
    let mut problem = variables.minimise(objective).using(solver);
    for row in model.rows[first_row..].iter().chain(&model.rows[..first_row]) {
        if job.is_cancelled() {
            return None;
        }
        let mut left_side = Expression::with_capacity(row.terms.len());
        for &(column, coefficient) in &row.terms {
            let entry = coefficient * model.columns[column].unit / row.unit;
            if entry.abs() > SMALLEST_ENTRY {
                let is_clipped = row.relation == Relation::AtMost && entry > LARGEST_ENTRY;
                left_side.add_mul(if is_clipped { LARGEST_ENTRY } else { entry }, handles[column]);
            }
        }
        problem.add_constraint(match row.relation {
            Relation::Equal => left_side.eq(row.right_side / row.unit),
            Relation::AtMost => left_side.leq(row.right_side / row.unit),
        });
    }
    job.update(|findings| findings.load_time = Some(began.elapsed()));
    Some(problem)
}
