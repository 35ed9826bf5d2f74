//! `lotsize tableau`.

use std::process::ExitCode;

use anyhow::{Result, bail};
use clap::Args;
use lotsize_core::{End, find_infeasibility};
use lotsize_report::tableau_text;

use super::source::SourceArgs;
use crate::read_args::ReadArgs;
use crate::{console, exit};

#[derive(Args)]
#[command(after_help = "Example:\n  lotsize tableau buying.csv | less -S")]
pub struct Tableau {
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    read_args: ReadArgs,
}

impl Tableau {
    pub fn run(self) -> Result<ExitCode> {
        let (instance, context) = self.source.files(&self.read_args)?.read()?.into_parts();
        if instance.is_uncertain() || instance.end() == End::Open || !instance.firm_orders().orders().is_empty() {
            bail!("the paper's tables do not cover uncertain demand, an open end or firm lines; `solve` does");
        }
        console::say_notes(&[context.warnings(), &instance.warnings()].concat());
        console::print(tableau_text(&instance, console::has_colour())?.as_bytes())?;
        let infeasibility = find_infeasibility(&instance);
        if let Some(reason) = &infeasibility {
            console::say(format_args!("Infeasible: no plan can serve {reason}"));
        }
        Ok(exit::code(infeasibility.is_none()))
    }
}
