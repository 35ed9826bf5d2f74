//! Where a request's instance and plan come from.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lotsize_core::{End, Instance, Plan};
use lotsize_io::{Context, Input, Loaded, LoadedPlan, ReadError, ReadOptions, read_firm_orders};

use crate::answer::Answer;
use crate::error::{Error, Result};
use crate::event::Event;
use crate::files::{File, Files};
use crate::request::Request;
use crate::supervisor::Supervisor;

/// The instance of a request. It is made from an [`Instance`], an `Arc` of one, a [`Loaded`] file, [`Files`] that are
/// still to be read, or a reference to an earlier [`Answer`], which gives its instance as it was stated.
#[derive(Clone, Debug)]
pub struct InstanceSource(Origin);

#[derive(Clone, Debug)]
enum Origin {
    Files(Arc<Files>),
    Memory(Arc<LoadedInstance>),
}

/// An instance, and what is known of the files that it came from.
#[derive(Clone, Debug)]
pub(crate) struct LoadedInstance {
    pub instance: Arc<Instance>,
    pub context: Context,
    /// Of firm lines that were read apart from the instance.
    pub firm_context: Context,
    pub paths: Vec<PathBuf>,
    /// A plan for it is read in the same way.
    pub read_options: ReadOptions,
}

impl LoadedInstance {
    pub fn new(instance: Arc<Instance>, context: Context) -> Self {
        let read_options =
            context.period_dates().into_iter().fold(ReadOptions::default(), ReadOptions::with_period_dates);
        Self { instance, context, firm_context: Context::default(), paths: Vec::new(), read_options }
    }

    fn read(files: &Files, end: Option<End>) -> Result<Self> {
        let (instance, context) = files.read_with_end(end)?.into_parts();
        let paths = files.paths().into_iter().map(Path::to_path_buf).collect();
        let read_options =
            context.period_dates().into_iter().fold(files.read_options(), ReadOptions::with_period_dates);
        Ok(Self { paths, read_options, ..Self::new(instance.into(), context) })
    }

    /// The same with another end, or other firm lines.
    fn restated(mut self, end: Option<End>, firm_orders: Option<&PlanSource>) -> Result<Self> {
        if let Some(end) = end.filter(|&end| end != self.instance.end()) {
            self.instance = self.instance.to_builder().end(end).build().map_err(Error::of_input)?.into();
        }
        if let Some(source) = firm_orders {
            let (plan, context) = source.read(&self, read_firm_orders)?;
            self.instance = self.instance.to_builder().firm_orders(plan).build().map_err(Error::of_input)?.into();
            self.firm_context = context;
            self.paths.extend(source.path().map(Path::to_path_buf));
        }
        Ok(self)
    }

    pub fn warnings(&self) -> Vec<String> {
        [self.context.warnings(), self.firm_context.warnings(), &self.instance.warnings()].concat()
    }
}

impl InstanceSource {
    pub(crate) fn of(loaded: &Arc<LoadedInstance>) -> Self {
        Self(Origin::Memory(Arc::clone(loaded)))
    }

    /// The files that no output may replace.
    pub(crate) fn paths(&self) -> Vec<&Path> {
        match &self.0 {
            Origin::Files(files) => files.paths(),
            Origin::Memory(loaded) => loaded.paths.iter().map(PathBuf::as_path).collect(),
        }
    }
}

impl Request {
    /// Reads what is still to be read of the instance, and tells the observer the warnings.
    pub(crate) fn load(&self, supervisor: &Supervisor) -> Result<Arc<LoadedInstance>> {
        let (end, firm_orders) = (self.end, self.firm_orders.clone());
        let loaded = match self.source.0.clone() {
            Origin::Memory(loaded) if end.is_none() && firm_orders.is_none() => loaded,
            origin => Arc::new(supervisor.read(move || {
                let loaded = match origin {
                    Origin::Files(files) => LoadedInstance::read(&files, end)?,
                    Origin::Memory(loaded) => Arc::unwrap_or_clone(loaded),
                };
                loaded.restated(end, firm_orders.as_ref())
            })?),
        };
        if supervisor.is_observed() {
            supervisor.tell(Event::Warnings(&loaded.warnings()))?;
        }
        Ok(loaded)
    }
}

impl From<Arc<Instance>> for InstanceSource {
    fn from(instance: Arc<Instance>) -> Self {
        Self(Origin::Memory(LoadedInstance::new(instance, Context::default()).into()))
    }
}

impl From<Instance> for InstanceSource {
    fn from(instance: Instance) -> Self {
        Arc::new(instance).into()
    }
}

impl From<Loaded> for InstanceSource {
    fn from(loaded: Loaded) -> Self {
        let (instance, context) = loaded.into_parts();
        Self(Origin::Memory(LoadedInstance::new(instance.into(), context).into()))
    }
}

impl From<Files> for InstanceSource {
    fn from(files: Files) -> Self {
        Self(Origin::Files(files.into()))
    }
}

/// A plan to [check](Request::check), to [keep](Request::with_firm_orders) or to [start from](Request::with_previous).
/// It is made from a [`Plan`], a reference to an [`Answer`], or whatever makes a [`File`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum PlanSource {
    /// The orders themselves.
    Plan(Plan),
    /// A table of orders, or a plan that was written as JSON, CSV or xlsx.
    File(File),
    /// The plan of an earlier answer, which is read as its JSON would be.
    Answer(Box<Answer>),
}

type PlanReader = fn(&Input, &Instance, &ReadOptions) -> std::result::Result<LoadedPlan, ReadError>;

impl PlanSource {
    pub(crate) fn path(&self) -> Option<&Path> {
        if let Self::File(file) = self { file.path() } else { None }
    }

    /// The plan in the terms of this instance, and the warnings of reading it.
    pub(crate) fn read(&self, loaded: &LoadedInstance, reader: PlanReader) -> Result<(Plan, Context)> {
        let input = match self {
            Self::Plan(plan) => return Ok((plan.clone(), Context::default())),
            Self::File(file) => file.open()?,
            Self::Answer(answer) => Input::from_bytes("the earlier answer", answer.report().json()?),
        };
        let read = reader(&input, &loaded.instance, &loaded.read_options)?;
        let context = read.context().clone();
        Ok((read.into_plan(), context))
    }
}

impl From<&Answer> for PlanSource {
    fn from(answer: &Answer) -> Self {
        Self::Answer(answer.clone().into())
    }
}

impl From<Plan> for PlanSource {
    fn from(plan: Plan) -> Self {
        Self::Plan(plan)
    }
}

impl<Named: Into<File>> From<Named> for PlanSource {
    fn from(file: Named) -> Self {
        Self::File(file.into())
    }
}
