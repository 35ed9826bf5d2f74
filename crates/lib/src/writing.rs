//! All outputs of a request: checked before the work, laid out together, and then written.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};
use std::time::Duration;
use std::{fs, io, thread};

use lotsize_core::Instance;
use lotsize_report::{Erp, Report, json_without_answer};

use crate::answer::Answer;
use crate::error::{Error, Result, invalid};
use crate::event::{Event, Stage};
use crate::output::{Destination, Format, Output};
use crate::request::Request;
use crate::supervisor::Supervisor;

/// Outputs that are known to be writable.
#[derive(Clone)]
pub(crate) struct Outputs {
    reports: Vec<(Destination, Format)>,
    imports: Vec<(Erp, PathBuf)>,
    /// The report that replaces the previous plan, by its place.
    replaces_previous: Option<usize>,
}

/// One output, ready to be written.
struct RenderedOutput {
    destination: Destination,
    /// `None` for a file of an import, whose folder may still be missing.
    format: Option<Format>,
    bytes: Result<Vec<u8>>,
}

struct RenderedOutputs {
    drafts: Vec<RenderedOutput>,
    notes: Vec<String>,
    warnings: Vec<String>,
    briefing: String,
}

impl Answer {
    /// Writes one more output, whole or not at all, and over no input but the previous plan. Gives its [notes](Self::notes).
    pub fn write(&self, output: impl Into<Output>) -> Result<Vec<String>> {
        self.write_all(Request::new(self).with_output(output))
    }

    /// Writes what [`Request::with_orders_for`] would, and gives its notes.
    pub fn write_orders_for(&self, system: Erp, folder: impl Into<PathBuf>) -> Result<Vec<String>> {
        self.write_all(Request::new(self).with_orders_for(system, folder))
    }

    fn write_all(&self, request: Request) -> Result<Vec<String>> {
        let previous = self.problem.previous.iter().filter_map(|previous| previous.path.as_ref());
        let request = previous.fold(request, Request::with_previous);
        Outputs::of(&request)?.write(&Supervisor::begin(&request.controls), self)
    }
}

impl Outputs {
    /// Refuses what cannot be written, or would overwrite another output or an input. A plan may replace the previous one.
    pub fn of(request: &Request) -> Result<Self> {
        let (inputs, mut reports) = (request.paths(), Vec::new());
        for output in &request.outputs {
            let is_plan = matches!(output.format(), Some(Format::Json | Format::Csv | Format::Xlsx));
            let protected = if is_plan { &request.instance_paths() } else { &inputs };
            let destination = Destination::new(Some(&output.path), protected)?;
            let Some(format) = output.format() else {
                return invalid("end the name of --output in .xlsx, .csv, .json, .txt or .html, or add --format");
            };
            if format == Format::Xlsx && destination.is_terminal() {
                return invalid("a terminal cannot show a workbook; add --output plan.xlsx");
            }
            reports.push((destination, format));
        }
        let mut all: Vec<Destination> = reports.iter().map(|(destination, _)| destination.clone()).collect();
        for (system, folder) in &request.imports {
            all.extend(import_destinations(*system, folder, &inputs)?);
        }
        if (1..all.len()).any(|last| all[..last].iter().any(|earlier| earlier.clashes_with(&all[last]))) {
            return invalid("two outputs would go to the same place; give each a file of its own");
        }
        // A stream can block, and a program that is ended then must leave every file as it was.
        reports.sort_by_key(|(destination, _)| !destination.is_stream());
        let is_previous =
            |(destination, _): &(Destination, _)| request.previous_path().is_some_and(|it| destination.is_file(it));
        Ok(Self { replaces_previous: reports.iter().position(is_previous), reports, imports: request.imports.clone() })
    }

    pub fn are_for_people(&self) -> bool {
        self.reports.iter().any(|(_, format)| format.is_for_people())
    }

    /// A generous guess at the time that checking and writing a plan take.
    pub fn time_needed(&self, instance: &Instance) -> Duration {
        let each: f64 = self.reports.iter().map(|(_, format)| format.microseconds_needed()).sum();
        let each = each.max(Format::Table.microseconds_needed());
        Duration::from_secs_f64(1e-6 * each * (instance.items().len() * instance.periods()) as f64)
    }

    /// Writes them all, and gives notes on what is left out.
    pub fn write(self, supervisor: &Supervisor, answer: &Answer) -> Result<Vec<String>> {
        if self.reports.is_empty() && self.imports.is_empty() {
            return Ok(Vec::new());
        }
        let shared = answer.clone();
        let RenderedOutputs { drafts, notes, mut warnings, briefing } =
            supervisor.draft(move || self.draft(&shared))??;
        let told: HashSet<String> = answer.problem.stated.warnings().into_iter().collect();
        warnings.retain(|warning| !told.contains(warning));
        supervisor.tell(Event::Warnings(&warnings))?;
        supervisor.tell(Event::Drafted { has_plan: answer.plan().is_some(), briefing: &briefing })?;
        save(supervisor, drafts).map(|()| notes)
    }

    /// Tells a program that waits for JSON why there is no answer.
    pub fn write_no_answer(self, supervisor: &Supervisor, reason: &str) -> Result<()> {
        let waiting = self.wanted(false).into_iter().filter(|(_, format)| *format == Format::Json).cloned();
        let bytes = || Ok(json_without_answer(reason)?);
        save(
            supervisor,
            waiting.map(|(destination, _)| RenderedOutput { destination, format: Some(Format::Json), bytes: bytes() }),
        )
    }

    /// Writes what `render` makes of each format, with colour or without.
    pub fn write_each(
        self,
        supervisor: &Supervisor,
        render: impl Fn(Format, bool) -> io::Result<Vec<u8>>,
    ) -> Result<()> {
        let drafts = self.reports.into_iter().map(|(destination, format)| {
            let bytes = render(format, destination.has_colour()).map_err(Error::from);
            RenderedOutput { destination, format: Some(format), bytes }
        });
        save(supervisor, drafts.collect::<Vec<_>>())
    }

    /// Without a plan, no list of orders is written, and the previous plan stays.
    fn wanted(&self, has_plan: bool) -> Vec<&(Destination, Format)> {
        let needs_plan = |place, format: Format| format.needs_plan() || self.replaces_previous == Some(place);
        let wanted =
            self.reports.iter().enumerate().filter(|(place, (_, format))| has_plan || !needs_plan(*place, *format));
        wanted.map(|(_, report)| report).collect()
    }

    fn draft(&self, answer: &Answer) -> Result<RenderedOutputs> {
        let (report, has_plan) = (answer.report(), answer.plan().is_some());
        let wanted = self.wanted(has_plan);
        let (mut drafts, mut notes) = (draft_at_once(&report, &wanted), Vec::new());
        if wanted.len() < self.reports.len() || !has_plan && !self.imports.is_empty() {
            notes.push("No plan was written.".into());
        }
        for (system, folder) in self.imports.iter().filter(|_| has_plan) {
            let import = report.orders_for(*system)?;
            notes.extend_from_slice(import.missing());
            drafts.extend(import.files().iter().map(|(name, bytes)| RenderedOutput {
                destination: Destination(Some(folder.join(name))),
                format: None,
                bytes: Ok(bytes.clone()),
            }));
        }
        let warnings = report.warnings().into_iter().map(String::from).collect();
        Ok(RenderedOutputs { drafts, notes, warnings, briefing: report.briefing() })
    }
}

/// The files of an import, if its folder exists. Otherwise there are none to spoil, and it must be possible to make it.
fn import_destinations(system: Erp, folder: &Path, inputs: &[&Path]) -> Result<Vec<Destination>> {
    let missing = folder.ancestors().take_while(|path| !path.exists() && *path != Path::new(""));
    if let Some(outermost) = missing.last() {
        // Making the folder could turn it into another name for one that holds an input.
        if folder.strip_prefix(outermost).is_ok_and(|rest| rest.components().any(|part| part == Component::ParentDir)) {
            return invalid(format!("there is no folder {}", outermost.display()));
        }
        lotsize_io::ensure_writable(outermost.components().as_path())?;
        return Ok(Vec::new());
    }
    system.file_names().iter().map(|name| Destination::new(Some(&folder.join(name)), inputs)).collect()
}

fn draft_at_once(report: &Report, wanted: &[&(Destination, Format)]) -> Vec<RenderedOutput> {
    thread::scope(|scope| {
        let workers: Vec<_> = wanted
            .iter()
            .map(|(destination, format)| scope.spawn(|| Ok(format.render(report, destination.has_colour())?)))
            .collect();
        let drafts = wanted.iter().zip(workers).map(|((destination, format), worker)| RenderedOutput {
            destination: destination.clone(),
            format: Some(*format),
            bytes: worker.join().unwrap_or(Err(Error::Panicked(Stage::Writing.name()))),
        });
        drafts.collect()
    })
}

/// Tries every draft, so that a fault in one does not lose the others.
fn save(supervisor: &Supervisor, drafts: impl IntoIterator<Item = RenderedOutput>) -> Result<()> {
    let (mut written, mut outcome) = (Vec::new(), Ok(()));
    for RenderedOutput { destination, format, bytes } in drafts {
        let saved = bytes.and_then(|bytes| match format {
            Some(Format::Table | Format::Xlsx) => destination.write(&bytes),
            Some(Format::Json | Format::Csv | Format::Html) => destination.write_data(&bytes),
            None => make_folder_of(&destination).and_then(|()| destination.write(&bytes)),
        });
        written.extend(destination.0.filter(|_| saved.is_ok()));
        outcome = outcome.and(saved);
    }
    // It is too late to cancel.
    written.iter().for_each(|path| drop(supervisor.tell(Event::Wrote(path))));
    outcome
}

fn make_folder_of(destination: &Destination) -> Result<()> {
    let Some(folder) = destination.path().and_then(Path::parent) else { return Ok(()) };
    let named = |cause: io::Error| io::Error::new(cause.kind(), format!("cannot make {}: {cause}", folder.display()));
    Ok(fs::create_dir_all(folder).map_err(named)?)
}
