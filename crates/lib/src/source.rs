//! Where a request's instance and plan come from.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lotsize_core::{Instance, Plan};
use lotsize_io::{Context, Loaded, ReadOptions};

use crate::error::Result;
use crate::event::Event;
use crate::files::{File, Files};
use crate::supervisor::Supervisor;

/// The instance of a request. It is made from an [`Instance`], an `Arc` of one, a [`Loaded`] file, [`Files`] that are
/// still to be read, or a reference to an earlier [`Answer`](crate::Answer).
#[derive(Clone, Debug)]
pub struct InstanceSource(Origin);

#[derive(Clone, Debug)]
enum Origin {
    Files(Arc<Files>),
    Memory(Arc<LoadedInstance>),
}

/// An instance, and what is known of the files that it came from.
#[derive(Debug)]
pub(crate) struct LoadedInstance {
    pub instance: Arc<Instance>,
    pub context: Context,
    pub paths: Vec<PathBuf>,
    /// A plan for it is read in the same way.
    pub read_options: ReadOptions,
}

impl LoadedInstance {
    pub fn new(instance: Arc<Instance>, context: Context) -> Self {
        Self { instance, context, paths: Vec::new(), read_options: ReadOptions::default() }
    }

    fn read(files: &Files) -> Result<Self> {
        let (instance, context) = files.read()?.into_parts();
        let paths = files.paths().into_iter().map(Path::to_path_buf).collect();
        let read_options =
            context.period_dates().into_iter().fold(files.read_options(), ReadOptions::with_period_dates);
        Ok(Self { instance: instance.into(), context, paths, read_options })
    }

    pub fn warnings(&self) -> Vec<String> {
        [self.context.warnings(), &self.instance.warnings()].concat()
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

    /// Reads what is still to be read, and tells the observer the warnings.
    pub(crate) fn load(&self, supervisor: &Supervisor) -> Result<Arc<LoadedInstance>> {
        let loaded = match self.0.clone() {
            Origin::Files(files) => Arc::new(supervisor.read(move || LoadedInstance::read(&files))?),
            Origin::Memory(loaded) => loaded,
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

/// The plan of a [check](crate::Request::check). It is made from a [`Plan`], or from whatever makes a [`File`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum PlanSource {
    /// The orders themselves.
    Plan(Plan),
    /// A table of orders, or a plan that was written as JSON, CSV or xlsx.
    File(File),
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
