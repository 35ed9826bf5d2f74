use std::io::{self, Write};
use std::process::ExitCode;

use lotsize_core::Instance;
use lotsize_harness::{Family, QuantityFactor, Recipe};
use lotsize_io::{WriteError, write_instance_csv, write_instance_json};

/// Print a seeded instance
///
/// The same arguments give the same instance on every platform and in every release.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lotsize generate --suppliers 30 --periods 50 --seed 1 > instance.json
  lotsize generate --suppliers 3 --periods 52 --seed 7 --family seasonal --format csv > weeks.csv
  lotsize generate --suppliers 10 --items 10 --periods 50 --seed 1 | lotsize solve -")]
pub struct Generate {
    /// The number of suppliers
    #[arg(long, value_name = "U")]
    suppliers: usize,
    /// The number of periods
    #[arg(long, value_name = "T")]
    periods: usize,
    /// The number of products
    #[arg(long, value_name = "N", default_value_t = 1)]
    items: usize,
    /// The seed of the random numbers
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    #[arg(long, value_name = "NAME", help = family_help("The kind of instance"))]
    family: Option<Family>,
    /// Multiply demand, minimums, breaks and limits by this, and divide prices and holding costs; packs stay
    #[arg(long, value_name = "FACTOR", default_value_t)]
    quantity: QuantityFactor,
    /// The layout; CSV holds one product
    #[arg(long, value_enum, default_value_t = Format::Json)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Json,
    Csv,
}

pub fn family_help(lead: &str) -> String {
    let names: Vec<String> = Family::ALL.iter().map(Family::to_string).collect();
    let (one, several) = (Family::default_for(1), Family::default_for(2));
    format!("{lead}: {} [default: {one}, or {several} for several products]", names.join(", "))
}

impl Generate {
    pub fn instance(&self) -> anyhow::Result<Instance> {
        let recipe = Recipe::new(self.suppliers, self.periods, self.seed).with_items(self.items);
        let recipe = recipe.with_quantity_factor(self.quantity);
        Ok(self.family.into_iter().fold(recipe, Recipe::with_family).generate()?)
    }

    pub fn run(self) -> anyhow::Result<ExitCode> {
        let instance = self.instance()?;
        let mut out = io::stdout().lock();
        let written = match self.format {
            Format::Json => write_instance_json(&instance, &mut out),
            Format::Csv => write_instance_csv(&instance, &mut out),
        };
        match written {
            // Unwrapped, so that a closed pipe is recognised as one.
            Err(WriteError::Io(error)) => return Err(error.into()),
            other => other?,
        }
        out.flush()?;
        Ok(ExitCode::SUCCESS)
    }
}
