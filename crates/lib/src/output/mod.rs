//! What a request writes, and where.

mod destination;
mod format;

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{io, thread};

use lotsize_core::Instance;
use lotsize_report::{Report, json_without_answer};

pub use self::destination::Destination;
pub use self::format::Format;
use crate::answer::Answer;
use crate::error::{Error, Result, invalid};
use crate::event::{Event, Stage};
use crate::run::Run;

/// A file to write an answer to, and its format. A path makes one.
///
/// Without a plan, CSV and xlsx are not written, since an empty list would read as "order nothing".
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Output {
    path: PathBuf,
    format: Option<Format>,
}

impl Output {
    /// In the format that the path's extension names. `-` is standard output, which gets a table.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), format: None }
    }

    /// In this format, whatever the extension.
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Whether it goes to standard output.
    pub fn is_stdout(&self) -> bool {
        destination::names_stdout(&self.path)
    }

    /// The format that it gets, if that can be told.
    pub fn format(&self) -> Option<Format> {
        let by_extension = || self.path.extension()?.to_str()?.parse().ok();
        self.format.or_else(by_extension).or_else(|| self.is_stdout().then_some(Format::Table))
    }
}

impl<Named: Into<PathBuf>> From<Named> for Output {
    fn from(path: Named) -> Self {
        Self::new(path)
    }
}

/// Outputs that are known to be writable.
#[derive(Clone)]
pub(crate) struct Outputs(Vec<(Destination, Format)>);

/// The bytes of an output, or `None` if it is not to be written.
type Draft = Option<Result<Vec<u8>>>;

impl Outputs {
    /// Refuses what cannot be written, or would overwrite one of the `inputs`.
    pub fn new(outputs: &[Output], inputs: &[&Path]) -> Result<Self> {
        let mut checked: Vec<(Destination, Format)> = Vec::new();
        for output in outputs {
            let destination = Destination::new(Some(&output.path), inputs)?;
            let Some(format) = output.format() else {
                return invalid("end the name of --output in .xlsx, .csv, .json, .txt or .html, or add --format");
            };
            if format == Format::Xlsx && destination.is_terminal() {
                return invalid("a terminal cannot show a workbook; add --output plan.xlsx");
            }
            if checked.iter().any(|(other, _)| other.clashes_with(&destination)) {
                return invalid("two outputs would go to the same place; give --output and --report a file each");
            }
            checked.push((destination, format));
        }
        // A stream can block, and a program that is ended then must leave every file as it was.
        checked.sort_by_key(|(destination, _)| !destination.is_stream());
        Ok(Self(checked))
    }

    pub fn are_for_people(&self) -> bool {
        self.0.iter().any(|(_, format)| format.is_for_people())
    }

    /// A generous guess at the time that checking and writing a plan take.
    pub fn time_needed(&self, instance: &Instance) -> Duration {
        let each: f64 = self.0.iter().map(|(_, format)| format.microseconds_needed()).sum();
        let each = each.max(Format::Table.microseconds_needed());
        Duration::from_secs_f64(1e-6 * each * (instance.items().len() * instance.periods()) as f64)
    }

    /// Tries every output, so that a fault in one does not lose the others. Gives notes on those that are left out.
    pub fn write(self, run: &Run, answer: &Answer) -> Result<Vec<String>> {
        if self.0.is_empty() {
            return Ok(Vec::new());
        }
        let (outputs, shared) = (self.clone(), answer.clone());
        let (briefing, drafts) = run.draft(move || outputs.draft(&shared))?;
        run.tell(Event::Drafted { answer, briefing: &briefing })?;
        let notes = drafts.iter().any(Option::is_none).then(|| "No plan was written.".to_owned());
        self.save(run, drafts)?;
        Ok(notes.into_iter().collect())
    }

    /// Tells a program that waits for JSON why there is no answer.
    pub fn write_no_answer(&self, run: &Run, reason: &str) -> Result<()> {
        let draft = |(_, format): &(_, Format)| (*format == Format::Json).then(|| Ok(json_without_answer(reason)?));
        self.save(run, self.0.iter().map(draft).collect())
    }

    /// Lays all outputs out at the same time, and gives the briefing with them.
    fn draft(&self, answer: &Answer) -> (String, Vec<Draft>) {
        let (report, has_plan) = (&answer.report(), answer.plan().is_some());
        thread::scope(|scope| {
            let spawn = |&(ref destination, format)| {
                let has_colour = Destination::has_colour(destination);
                scope.spawn(move || draft(report, format, has_plan, has_colour))
            };
            let workers: Vec<_> = self.0.iter().map(spawn).collect();
            let panicked = |_| Some(Err(Error::Panicked(Stage::Writing.name())));
            (report.briefing(), workers.into_iter().map(|worker| worker.join().unwrap_or_else(panicked)).collect())
        })
    }

    fn save(&self, run: &Run, drafts: Vec<Draft>) -> Result<()> {
        let (mut written, mut outcome) = (Vec::new(), Ok(()));
        for ((destination, format), draft) in self.0.iter().zip(drafts) {
            let Some(draft) = draft else { continue };
            let saved = draft.and_then(|bytes| match format {
                Format::Table | Format::Xlsx => destination.write(&bytes),
                Format::Json | Format::Csv | Format::Html => destination.write_data(&bytes),
            });
            written.extend(destination.path().filter(|_| saved.is_ok()));
            outcome = outcome.and(saved);
        }
        // It is too late to cancel.
        written.into_iter().for_each(|path| drop(run.tell(Event::Wrote(path))));
        outcome
    }
}

fn draft(report: &Report, format: Format, has_plan: bool, has_colour: bool) -> Draft {
    let bytes = match format {
        Format::Csv | Format::Xlsx if !has_plan => return None,
        Format::Table => Ok(report.text(has_colour).into_bytes()),
        Format::Json => report.json(),
        Format::Csv => report.csv(),
        Format::Xlsx => report.xlsx().map_err(|cause| io::Error::other(format!("cannot make the workbook: {cause}"))),
        Format::Html => report.html().map(String::into_bytes),
    };
    Some(bytes.map_err(Error::Write))
}
