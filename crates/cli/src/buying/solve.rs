//! `lotsize solve`.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lotsize_lib::{Comparison, Format, Method, Output, Request, Solver, parse};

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
  lotsize solve buying.xlsx --end open --previous plan.xlsx --change-cost 20 --output plan.xlsx
  lotsize solve --history sales.csv --quotes quotes.csv --table items.csv --service-level 95%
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
    /// Show every order, the stock and all costs in the table, however large the plan
    #[arg(long)]
    detail: bool,
    /// The last plan, matched by dates: start from it, and show what has changed; --output may replace it
    #[arg(long, value_name = "PLAN")]
    previous: Option<PathBuf>,
    /// Change a line of --previous only if that saves at least this much
    #[arg(long, value_name = "C", value_parser = parse::cost, allow_negative_numbers = true)]
    change_cost: Option<f64>,
    /// Where demand cannot be met on time, deliver it late
    #[arg(long)]
    allow_shortage: bool,
    /// Compare with rules of thumb and with fewer suppliers [default: in tables, reports and xlsx, if quick]
    #[arg(long, overrides_with = "no_compare")]
    compare: bool,
    /// Leave the comparison out
    #[arg(long)]
    no_compare: bool,
    /// Prove the plan optimal with a lower bound that separate code checks (one product, no limits or purchase terms)
    #[arg(long)]
    certify: bool,
    /// The method [default: dp or dp-stochastic where exact, dp-stock for one product with terms, otherwise lagrange]
    #[arg(long, value_name = "NAME", value_parser = method_parser())]
    solver: Option<Method>,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    order_args: OrderArgs,
    #[command(flatten)]
    read_args: ReadArgs,
}

pub(super) fn method_parser() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.iter().map(Solver::name)).try_map(|name| name.parse())
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let names = [PossibleValue::new("table").alias("txt"), "json".into(), "csv".into(), "xlsx".into()];
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

impl Solve {
    pub fn run(self) -> Result<ExitCode> {
        let plan = Output::new(self.output.clone().unwrap_or_else(|| "-".into()));
        let plan = self.format.into_iter().fold(plan, Output::with_format);
        if self.detail && plan.format() != Some(Format::Table) {
            console::say("note: --detail changes only the table; the other formats always hold the detail");
        }
        let narrator = Narrator::new(self.solver, self.effort.has_time_limit()).for_output(&plan);
        let request = self.request()?.with_output(plan).with_observer(move |event| {
            narrator.tell(event);
            ControlFlow::Continue(())
        });
        let answer = request.solve()?;
        answer.notes().iter().for_each(console::say);
        Ok(exit::code(answer.plan().is_some() && (answer.certificate().is_some() || !self.certify)))
    }

    fn request(&self) -> Result<Request> {
        let mut request = self.effort.request(self.source.files(&self.read_args)?).with_certificate(self.certify);
        request = request.with_shortage_allowed(self.allow_shortage).with_detail(self.detail);
        request = self.previous.iter().fold(request, Request::with_previous);
        request = self.change_cost.into_iter().fold(request, Request::with_change_cost);
        request = self.solver.into_iter().fold(request, Request::with_method);
        let comparison = self.compare.then_some(Comparison::Always).or(self.no_compare.then_some(Comparison::Never));
        request = comparison.into_iter().fold(request, Request::with_comparison);
        let page = self.report.iter().map(|path| Output::new(path).with_format(Format::Html));
        self.order_args.apply(page.fold(request, Request::with_output))
    }
}
