use std::path::PathBuf;
use std::process::ExitCode;

use lotsize_harness::{Family, QuantityFactor, Size, Study};

use super::generate::family_help;
use super::instance_files;
use super::study::StudyArgs;
use crate::read_args::ReadArgs;

/// Time solvers on your own instances, or on any grid of sizes, families and seeds
///
/// Appends each run to runs.csv as it ends, then derives tables and plots. Exits with 1 if the solvers disagree.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lotsize bench --sizes 30x50,30x1000,30x20000 --solvers dp,dp-paper --out scaling
  lotsize bench --sizes 10x52 --solvers dp,silver-meal --family uniform,seasonal --out rules
  lotsize bench --sizes 10x20 --family terms --vary quantity=1,1000 --solvers dp-stock,milp-strong --out scale
  lotsize bench instances/ --solvers lagrange,milp,cbc,scip --out mine
  lotsize bench instances/ --solvers lagrange,my-heuristic --engines engines.toml --out contest
  parallel lotsize bench --sizes 30x50 --solvers dp,milp --shard {}/2 --out shard-{} ::: 1 2")]
pub struct Bench {
    /// Instances, or folders of them
    #[arg(value_name = "FILE", conflicts_with_all = ["sizes", "family", "items", "vary", "seeds", "first_seed"])]
    files: Vec<PathBuf>,
    /// Suppliers x periods, or suppliers x products x periods
    #[arg(long, value_name = "UxT,UxIxT", value_delimiter = ',', required_unless_present = "files")]
    sizes: Vec<Size>,
    /// The solvers to time: those that `solve --solver` takes, milp-static, replan, cbc, glpk, scip, and those of --engines
    #[arg(long, value_name = "A,B", value_delimiter = ',', required = true)]
    solvers: Vec<String>,
    #[arg(long, alias = "families", value_name = "A,B", value_delimiter = ',')]
    #[arg(help = family_help("The kinds of instance"))]
    family: Vec<Family>,
    /// The number of products of each size that does not name several
    #[arg(long, value_name = "N", default_value_t = 1)]
    items: usize,
    /// Run each level of a parameter, and keep the levels apart. `quantity` is the factor of `generate --quantity`
    #[arg(long, value_name = "NAME=A,B", value_parser = levels)]
    vary: Vec<Levels>,
    /// Stop each solve once its avoidable gap is this small, such as 1%, and time that
    #[arg(long, value_name = "SHARE", value_parser = lotsize_lib::parse::share)]
    gap: Option<f64>,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    read: ReadArgs,
}

type Levels = Vec<QuantityFactor>;

fn levels(text: &str) -> anyhow::Result<Levels> {
    match text.split_once('=') {
        Some(("quantity", levels)) => Ok(levels.split(',').map(str::parse).collect::<Result<_, _>>()?),
        _ => anyhow::bail!("expected `quantity` and its levels, such as quantity=1,10,100"),
    }
}

impl Bench {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let sizes: Vec<Size> = self.sizes.iter().map(|size| size.or_items(self.items)).collect::<Result<_, _>>()?;
        let entrants = self.study.entrants(&self.solvers)?;
        let study = Study::new(&sizes, &entrants.methods)
            .with_rivals(&entrants.rivals)
            .with_engines(&entrants.engines)
            .with_families(&self.family)
            .with_quantity_factors(&self.vary.concat())
            .with_gap(self.gap.unwrap_or(0.0));
        let (study, warnings) = instance_files::add_to(study, &self.files, &self.read.options())?;
        self.study.run(study, &warnings)
    }
}
