//! `lotsize check`.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use lotsize_lib::{Destination, Error, Output};

use super::effort::Effort;
use super::progress::Narrator;
use super::source::SourceArgs;
use crate::exit;
use crate::read_args::ReadArgs;

const EXAMPLES: &str = "\
PLAN has a row for each order, and a column `item` if there are several products:
  period,supplier,quantity
  1,Acme,65
  3,Bolt,60

Examples:
  lotsize check buying.xlsx my-plan.csv
  lotsize check --demand demand.csv --quotes quotes.csv my-plan.xlsx --format json";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_missing_positional = true)]
#[command(override_usage = "lotsize check [OPTIONS] <FILE> <PLAN>\n       \
                            lotsize check [OPTIONS] --demand <FILE> --quotes <FILE> <PLAN>")]
#[command(mut_arg("file", |file| file.index(1).required_unless_present("plan")))]
pub struct Check {
    #[command(flatten)]
    source: SourceArgs,
    /// Your orders: a table, or any plan that `solve` wrote as JSON, CSV or xlsx, edited or not
    #[arg(index = 2)]
    plan: PathBuf,
    /// How to write the verdict
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Where demand is not met on time, list it, and count it as no fault
    #[arg(long)]
    allow_shortage: bool,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    read_args: ReadArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Table,
    Json,
}

impl Check {
    pub fn run(self) -> Result<ExitCode> {
        let (files, stdout) = (self.source.files(&self.read_args)?, Destination::STDOUT);
        // A lone argument is taken for PLAN, as it must be after --demand and --quotes.
        if !files.has_instance() {
            let file = self.plan.display();
            bail!("the plan to check is missing; give it after the demand and quotes: lotsize check {file} <PLAN>");
        }
        let format = if self.format == Format::Table { lotsize_lib::Format::Table } else { lotsize_lib::Format::Json };
        let narrator =
            Narrator::new(None, self.effort.has_time_limit()).for_output(&Output::new("-").with_format(format));
        let request =
            self.effort.request(files).with_shortage_allowed(self.allow_shortage).with_observer(move |event| {
                narrator.tell(event);
                ControlFlow::Continue(())
            });
        let verdict = request.check(self.plan)?;
        // That clears the spinner, and Ctrl-C has no search left to stop.
        drop(request);

        let report = verdict.report();
        match self.format {
            Format::Table => stdout.write(report.text(stdout.has_colour()).as_bytes())?,
            Format::Json => stdout.write_data(&report.json()?)?,
        }
        report.internal_fault().map_or(Ok(exit::code(verdict.is_feasible())), |fault| Err(Error::from(fault).into()))
    }
}
