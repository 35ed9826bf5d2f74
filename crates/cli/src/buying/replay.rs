//! `lotsize replay`.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lotsize_lib::{Format, Method, Output, Request};

use super::effort::Effort;
use super::progress::Narrator;
use super::solve::method_parser;
use super::source::SourceArgs;
use crate::read_args::ReadArgs;

const EXAMPLES: &str = "\
Each period, lotsize, min/max and a periodic top-up order from what they could have known then. Hindsight knows all.

Examples:
  lotsize replay --history sales.csv --quotes quotes.csv --table items.csv --unmet lost
  lotsize replay sales.json --from 2026-07-06 --report replay.html";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("time_limit", |flag| flag.help("Share this much time among the plans; a run then need not repeat")))]
#[command(mut_arg("work_limit", |flag| flag.help("The work for each period's plan; a unit takes roughly a second")))]
#[command(mut_arg("gap", |flag| flag.help("The avoidable gap at which each period's search stops, such as 1%")))]
pub struct Replay {
    #[command(flatten)]
    source: SourceArgs,
    /// The first period to replay: a date, a label, or its number in the history [default: the last year, at most half]
    #[arg(long, value_name = "DATE|PERIOD", allow_negative_numbers = true)]
    from: Option<String>,
    /// How to write the result [default: table, or by the extension of --output]
    #[arg(long, value_parser = format_parser())]
    format: Option<Format>,
    /// Write the result to this file: .csv, .json or .txt
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write a page with a chart of cost against service
    #[arg(long, value_name = "OUT.html")]
    report: Option<PathBuf>,
    /// The method for each period's plan [default: the one that suits it]
    #[arg(long, value_name = "NAME", value_parser = method_parser())]
    solver: Option<Method>,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    read_args: ReadArgs,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let names = [PossibleValue::new("table").alias("txt"), "json".into(), "csv".into()];
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

impl Replay {
    pub fn run(self) -> Result<ExitCode> {
        let result = Output::new(self.output.unwrap_or_else(|| "-".into()));
        let result = self.format.into_iter().fold(result, Output::with_format);
        let narrator = Narrator::new(None, self.effort.has_time_limit()).for_output(&result);
        let page = self.report.iter().map(|path| Output::new(path).with_format(Format::Html));

        let request = self.effort.request(self.source.files(&self.read_args)?);
        let request = self.solver.into_iter().fold(request, Request::with_method);
        let request = page.chain([result]).fold(request, Request::with_output).with_observer(move |event| {
            narrator.tell(event);
            ControlFlow::Continue(())
        });
        request.replay(self.from.as_deref())?;
        Ok(ExitCode::SUCCESS)
    }
}
