//! An engine at work, as a [`Solver`].

use std::io::ErrorKind;
use std::path::Path;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use lotsize_core::{Instance, Outcome, Settings, SolveError, Solver, Statistics, Status};
use lotsize_milp::{ExportedModel, Formulation, ModelFormat};

use super::Engine;
use super::answer::{Answer, Unusable};
use super::command::{Arguments, Finished};
use super::definition::{InputKind, ModelKind};
use crate::runs::RunStatus;
use crate::worker::NEARLY_ALL;
use crate::{files, text};

const MOST_OUTPUT_BYTES: u64 = 1 << 30;
/// The exit code by which shells and wrappers say that a program is not installed.
const NOT_INSTALLED: i32 = 127;
/// An engine that ends without an answer before this share of its time has failed, and not timed out.
const EARLY: f64 = 0.5;

pub(crate) struct Outsider<'a> {
    engine: &'a Engine,
    name: &'static str,
    /// An empty folder for its files.
    scratch: &'a Path,
    mishap: OnceLock<RunStatus>,
}

impl<'a> Outsider<'a> {
    /// It leaks the name, which suits a process that does one run.
    pub fn new(engine: &'a Engine, scratch: &'a Path) -> Self {
        Self { engine, name: engine.name.clone().leak(), scratch, mishap: OnceLock::new() }
    }

    /// Whether the last error means that the program is missing, has crashed or was imprecise.
    pub fn mishap(&self) -> Option<RunStatus> {
        self.mishap.get().copied()
    }

    /// The name and contents of the engine's input, and the model if it is one.
    fn input<'i>(&self, instance: &'i Instance) -> Result<(&str, Vec<u8>, Option<ExportedModel<'i>>), SolveError> {
        let (name, format) = match self.engine.definition.input {
            Some(InputKind::Lp) => ("model.lp", ModelFormat::Lp),
            Some(InputKind::Mps) => ("model.mps", ModelFormat::Mps),
            Some(InputKind::Json) | None => return Ok(("instance.json", files::instance_json(instance), None)),
        };
        let is_strong = self.engine.definition.model == Some(ModelKind::MilpStrong);
        let model = ExportedModel::new(instance, if is_strong { Formulation::Strong } else { Formulation::Paper })?;
        Ok((name, model.text(format).into_bytes(), Some(model)))
    }

    fn run(&self, arguments: &Arguments) -> Result<Finished, SolveError> {
        let (first, second) = (&self.engine.definition.command, &self.engine.definition.otherwise);
        let finished = match arguments.run(first) {
            Err(error) if error.kind() == ErrorKind::NotFound => arguments.run(second),
            finished => finished,
        };
        let (status, cause) = match finished {
            Ok(finished) if finished.status.success() => return Ok(finished),
            Ok(Finished { status, log, .. }) if status.code() == Some(NOT_INSTALLED) => {
                (RunStatus::Missing, text::last_words(&log))
            }
            Ok(Finished { status, log, .. }) => (RunStatus::Crashed, format!("[{status}] {}", text::last_words(&log))),
            Err(error) => (RunStatus::Missing, format!("`{}` cannot be started: {error}", first[0])),
        };
        self.mishap.get_or_init(|| status);
        Err(SolveError::Failed(cause))
    }
}

impl Solver for Outsider<'_> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
        let (started, time_limit) = (Instant::now(), settings.time_limit().unwrap_or(Duration::MAX));
        let (name, contents, model) = self.input(instance)?;
        let (input, output) =
            (self.scratch.join(name), self.scratch.join(model.as_ref().map_or("plan", |_| "best.sol")));
        std::fs::write(&input, contents).map_err(|error| failed("its input cannot be written", error))?;
        // A repeat must not find the last answer.
        let _ = std::fs::remove_file(&output);
        let build_time = started.elapsed();

        let (here, threads) = (&self.engine.home, settings.threads());
        let finished = self.run(&Arguments { input: &input, output: &output, here, time_limit, threads })?;
        let written = match files::read_at_most(&output, MOST_OUTPUT_BYTES) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            written => written.map_err(|error| failed("its output cannot be read", error))?,
        };
        let (definition, output) = (&self.engine.definition, &String::from_utf8_lossy(&written));
        let share_of_time = finished.time.as_secs_f64() / time_limit.as_secs_f64();
        let answer = Answer { definition, log: &finished.log, output, is_cut_short: share_of_time >= NEARLY_ALL };
        let outcome = answer.outcome(instance, model.as_ref()).map_err(|unusable| match unusable {
            Unusable::Unreadable(cause) => SolveError::Failed(cause),
            Unusable::Imprecise(cause) => {
                self.mishap.get_or_init(|| RunStatus::Imprecise);
                SolveError::Failed(cause)
            }
        })?;
        if outcome.status() == Status::Unknown && share_of_time < EARLY {
            return Err(failed("it ended without an answer", text::last_words(&finished.log)));
        }
        let statistics = Statistics::default().with_times(build_time, finished.time);
        Ok(outcome.with_statistics(answer.nodes().into_iter().fold(statistics, Statistics::with_nodes)))
    }
}

fn failed(what: &str, cause: impl std::fmt::Display) -> SolveError {
    SolveError::Failed(format!("{what}: {cause}"))
}
