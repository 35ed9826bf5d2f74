//! `lotsize export`.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use lotsize_lib::{Event, Formulation, ModelFormat, Request};

use super::source::SourceArgs;
use crate::console;
use crate::read_args::ReadArgs;

const EXAMPLES: &str = "\
Examples:
  lotsize export buying.csv --format lp > model.lp
  lotsize export buying.csv --solver milp-strong --output model.mps";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    #[command(flatten)]
    source: SourceArgs,
    /// The file format [default: by the extension of --output]
    #[arg(long, value_enum, required_unless_present = "output")]
    format: Option<Format>,
    /// Whose model to write
    #[arg(long, value_name = "NAME", value_enum, default_value = "milp")]
    solver: Model,
    /// Write the model to this file: .lp or .mps
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    read_args: ReadArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Lp,
    Mps,
}

#[derive(Clone, Copy, ValueEnum)]
enum Model {
    Milp,
    MilpStrong,
}

impl Export {
    pub fn run(self) -> Result<ExitCode> {
        let request = Request::new(self.source.files(&self.read_args)?).with_observer(|event| {
            if let Event::Warnings(warnings) = event {
                console::say_notes(warnings);
            }
            ControlFlow::Continue(())
        });
        let destination = request.destination(self.output.unwrap_or_else(|| "-".into()))?;
        let format = self.format.or_else(|| Format::from_str(destination.path()?.extension()?.to_str()?, true).ok());
        let format = match format.context("end the name of --output in .lp or .mps, or add --format")? {
            Format::Lp => ModelFormat::Lp,
            Format::Mps => ModelFormat::Mps,
        };
        let formulation = match self.solver {
            Model::Milp => Formulation::Paper,
            Model::MilpStrong => Formulation::Strong,
        };
        destination.write_data(request.export(formulation, format)?.as_bytes())?;
        destination.path().into_iter().for_each(console::say_written);
        Ok(ExitCode::SUCCESS)
    }
}
