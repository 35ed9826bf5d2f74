//! Fills a request from flags, for the Python module.

use std::cell::{Cell, RefCell};
use std::ffi::{OsStr, OsString};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, anyhow, bail};
use clap::Parser;
use lotsize_lib::{Comparison, Error, Event, Files, Format, Input, Instance, Output, Report, Request, Solution, parse};

use crate::breakdown;

pub type Poll = fn() -> Result<()>;

thread_local! {
    static POLL: Cell<Poll> = const { Cell::new(|| Ok(())) };
    static RAISED: Cell<Option<anyhow::Error>> = const { Cell::new(None) };
    static REMARKS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

pub enum File {
    Path(PathBuf),
    Held(Input),
}

#[derive(Default)]
pub struct Call {
    flags: Vec<(String, Option<OsString>)>,
    files: Vec<lotsize_lib::File>,
    tables: Files,
}

pub struct Answer {
    pub instance: Instance,
    pub solution: Solution,
    whole: lotsize_lib::Answer,
}

pub struct Verdict {
    pub json: Vec<u8>,
    pub text: String,
}

pub fn hosted<Done>(poll: Poll, work: impl FnOnce() -> Result<Done>) -> (Result<Done>, Vec<String>) {
    POLL.set(poll);
    (breakdown::guarded(work).map_err(|error| RAISED.take().unwrap_or(error)), REMARKS.take())
}

impl Answer {
    pub fn report(&self) -> Report<'_> {
        self.whole.report()
    }

    pub fn write(&self, path: PathBuf) -> Result<()> {
        REMARKS.set(self.whole.write(path)?);
        Ok(())
    }
}

impl Call {
    pub fn flag(&mut self, name: &str, value: Option<&OsStr>) {
        self.flags.push((name.into(), value.map(Into::into)));
    }

    pub fn file(&mut self, flag: Option<&str>, file: File) {
        let file = match file {
            File::Path(path) => path.into(),
            File::Held(input) => input.into(),
        };
        match flag {
            None => self.files.push(file),
            Some("demand") => self.tables = self.tables.clone().with_demand(file),
            Some("quotes") => self.tables = self.tables.clone().with_quotes(file),
            Some(_) => self.tables = self.tables.clone().with_table(file),
        }
    }

    pub fn solve(self) -> Result<Arc<Answer>> {
        let whole = self.request()?.solve()?;
        REMARKS.set(whole.notes().to_vec());
        Ok(Arc::new(Answer { instance: whole.instance().clone(), solution: whole.solution().clone(), whole }))
    }

    pub fn check(mut self) -> Result<Verdict> {
        let Some(plan) = self.files.pop() else { bail!("a plan is required") };
        let verdict = self.request()?.check(plan)?;
        let report = verdict.report();
        report.internal_fault().map_or(Ok(()), |fault| Err(Error::from(fault)))?;
        Ok(Verdict { json: report.json()?, text: report.text(false) })
    }

    pub fn generate(self) -> Result<Instance> {
        #[derive(Parser)]
        #[command(no_binary_name = true)]
        struct Arguments {
            #[command(flatten)]
            generate: crate::research::Generate,
        }
        let words = self.flags.iter().map(|(name, value)| format!("--{name}={}", text(value)));
        Arguments::try_parse_from(words)?.generate.instance()
    }

    fn request(self) -> Result<Request> {
        const OWN: &str =
            "time-limit gap threads solver allow-shortage certify compare no-compare output report format";
        let mut files = self.files.into_iter().fold(self.tables, Files::with_file);
        let fault = |name: &str, cause: String| match cause.contains("name of an option") {
            true => anyhow!("unexpected argument --{name}; the flags are those of the command, such as --time-limit"),
            false => anyhow!("invalid value for --{name}: {cause}"),
        };
        for (name, value) in self.flags.iter().filter(|(name, _)| !OWN.split(' ').any(|own| own == name)) {
            files = match name.as_str() {
                "options" => files.with_options_file(text(value))?,
                _ => files.with_setting(name, &text(value)).map_err(|cause| fault(name, cause))?,
            };
        }
        let given = |wanted: &str| self.flags.iter().find(|(name, _)| name == wanted).map(|(_, value)| text(value));
        let mut request = Request::new(files);
        for (name, value) in &self.flags {
            let (value, fault) = (text(value), |cause| fault(name, cause));
            request = match name.as_str() {
                "time-limit" => request.with_time_limit(parse::seconds(&value).map_err(fault)?),
                "gap" => request.with_gap(parse::share(&value).map_err(fault)?),
                "threads" => request.with_threads(value.parse()?),
                "solver" => request.with_method(value.parse().map_err(fault)?),
                "allow-shortage" => request.with_shortage_allowed(true),
                "certify" => request.with_certificate(true),
                "compare" => request.with_comparison(Comparison::Always),
                "no-compare" => request.with_comparison(Comparison::Never),
                "report" => request.with_output(Output::new(value).with_format(Format::Html)),
                "format" if given("output").is_none() => bail!("--format needs --output"),
                "output" => {
                    let format = given("format").map(|format| format.parse()).transpose().map_err(fault)?;
                    request.with_output(format.into_iter().fold(Output::new(value), Output::with_format))
                }
                _ => request,
            };
        }
        Ok(request.with_observer(|event| match matches!(event, Event::Working(_)).then(POLL.get()) {
            Some(Err(raised)) => {
                RAISED.set(Some(raised));
                ControlFlow::Break(())
            }
            _ => ControlFlow::Continue(()),
        }))
    }
}

fn text(value: &Option<OsString>) -> String {
    value.as_ref().map_or("true".into(), |value| value.to_string_lossy().into())
}
