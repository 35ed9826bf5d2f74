//! Where the instance comes from.

use std::path::PathBuf;

use anyhow::Result;
use clap::{ArgGroup, Args, ValueHint};
use lotsize_lib::Files;

use crate::read_args::ReadArgs;

#[derive(Args)]
#[command(group = ArgGroup::new("beside_demand").args(["quotes", "history"]).multiple(true))]
#[command(group = ArgGroup::new("beside_quotes").args(["demand", "history"]).multiple(true))]
pub struct SourceArgs {
    /// Demand and suppliers' terms: JSON, CSV, TSV, xlsx, xls or ods; - reads standard input
    #[arg(required_unless_present_any = ["demand", "quotes", "history", "options"], conflicts_with_all = ["demand", "quotes"])]
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// In place of FILE, a table of period, demand and optionally item, holding_cost
    #[arg(long, value_name = "FILE", requires = "beside_demand")]
    demand: Option<PathBuf>,
    /// With --demand or --history, a table of supplier, order_cost, price and optionally item, period and terms
    #[arg(long, value_name = "FILE", requires = "beside_quotes")]
    quotes: Option<PathBuf>,
    /// Past demand, in any shape that demand takes: it is forecast, or beside demand measures that forecast's error
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
    /// Lines that the plan must hold: a table of orders, or a plan from `solve` with some lines marked as firm
    #[arg(long, value_name = "PLAN")]
    firm: Option<PathBuf>,
    /// One more table: items, suppliers, stock, open orders or quotes; may be repeated
    #[arg(long, value_name = "FILE")]
    table: Vec<PathBuf>,
    /// How each table and column is read, as `inspect --save-mapping` wrote it; nothing is then guessed
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    mapping: Option<PathBuf>,
    /// A file that names the files and the flags for reading them, one a line; those given here win
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    options: Option<PathBuf>,
}

impl SourceArgs {
    pub fn files(&self, read_args: &ReadArgs) -> Result<Files> {
        let mut files = read_args.files();
        files = self.file.iter().fold(files, Files::with_file);
        files = self.demand.iter().fold(files, Files::with_demand);
        files = self.quotes.iter().fold(files, Files::with_quotes);
        files = self.history.iter().fold(files, Files::with_history);
        files = self.firm.iter().fold(files, Files::with_firm_orders);
        files = self.table.iter().fold(files, Files::with_table);
        files = self.mapping.iter().fold(files, Files::with_mapping);
        Ok(self.options.iter().try_fold(files, Files::with_options_file)?)
    }
}
