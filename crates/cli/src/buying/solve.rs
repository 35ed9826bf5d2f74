//! `lotsize solve`.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lotsize_lib::{Comparison, Destination, Event, Format, Method, Output, Request, Solver};

use super::effort::Effort;
use super::order_args::OrderArgs;
use super::progress::Narrator;
use super::source::SourceArgs;
use crate::read_args::ReadArgs;
use crate::{console, exit};

const EXAMPLES: &str = "\
FILE is one table with a row for each period and two columns for each supplier:
  period,demand,holding_cost,Acme order_cost,Acme price,Bolt order_cost,Bolt price
  1,30,1,50,2,70,2.5
  2,35,1,45,2.5,75,2

Examples:
  lotsize solve buying.xlsx
  lotsize solve buying.csv --output plan.xlsx --report plan.html
  lotsize solve buying.xlsx --orders-for odoo orders/
  lotsize solve --demand demand.csv --quotes quotes.csv --holding-cost 0.2
  lotsize solve catalogue.xlsx --gap 1% --time-limit 30 --allow-shortage --format json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Solve {
    #[command(flatten)]
    source: SourceArgs,
    /// How to write the plan [default: table, or by the extension of --output]
    #[arg(long, value_parser = format_parser())]
    format: Option<Format>,
    /// Write the plan to this file: .xlsx, .csv, .json or .txt
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write a page with purchase orders, stock, charts and the comparison
    #[arg(long, value_name = "OUT.html")]
    report: Option<PathBuf>,
    /// Compare with rules of thumb and with fewer suppliers [default: in tables, reports and xlsx, if quick]
    #[arg(long, overrides_with = "no_compare")]
    compare: bool,
    /// Leave the comparison out
    #[arg(long)]
    no_compare: bool,
    /// Prove the plan optimal with a lower bound that separate code checks (one product, no limits or purchase terms)
    #[arg(long)]
    certify: bool,
    /// The method [default: dp where it is exact, dp-stock for one product with terms, otherwise lagrange]
    #[arg(long, value_name = "NAME")]
    #[arg(value_parser = PossibleValuesParser::new(Method::ALL.iter().map(Solver::name)).try_map(|name| name.parse::<Method>()))]
    solver: Option<Method>,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    order_args: OrderArgs,
    #[command(flatten)]
    read_args: ReadArgs,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let names = [PossibleValue::new("table").alias("txt"), "json".into(), "csv".into(), "xlsx".into()];
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

impl Solve {
    pub fn run(self) -> Result<ExitCode> {
        let plan = Output::new(self.output.clone().unwrap_or_else(|| "-".into()));
        let plan = self.format.into_iter().fold(plan, Output::with_format);
        let printed = plan.format().filter(|_| plan.is_stdout());
        // The user then sees the whole report, and needs none of it on standard error.
        let is_on_screen = printed == Some(Format::Table) && Destination::STDOUT.is_terminal();
        let shows_verdict = printed.is_some_and(|format| format != Format::Csv);

        let narrator = Narrator::new(self.solver, self.effort.has_time_limit());
        let request = self.request()?.with_output(plan).with_observer(move |event| {
            match event {
                Event::Warnings(_) | Event::Drafted { .. } if is_on_screen => narrator.clear(),
                Event::Drafted { has_plan: true, .. } if shows_verdict => narrator.clear(),
                _ => narrator.tell(event),
            }
            ControlFlow::Continue(())
        });
        let answer = request.solve()?;
        answer.notes().iter().for_each(console::say);
        Ok(exit::code(answer.plan().is_some() && (answer.certificate().is_some() || !self.certify)))
    }

    fn request(&self) -> Result<Request> {
        let mut request = self.effort.request(self.source.files(&self.read_args)?).with_certificate(self.certify);
        request = self.solver.into_iter().fold(request, Request::with_method);
        let comparison = self.compare.then_some(Comparison::Always).or(self.no_compare.then_some(Comparison::Never));
        request = comparison.into_iter().fold(request, Request::with_comparison);
        let page = self.report.iter().map(|path| Output::new(path).with_format(Format::Html));
        self.order_args.apply(page.fold(request, Request::with_output))
    }
}
