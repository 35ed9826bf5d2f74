use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, ensure};
use indicatif::ProgressBar;
use lotsize_core::{Instance, Settings, Solver};
use lotsize_harness::{Cases, Family, Size, Verdict, save_disagreement, solvers_to_validate, validate_cut_short};
use lotsize_io::{Input, read_instance};
use lotsize_planner::Method;
use lotsize_report::printable;

use super::common::{at_least_one, print};
use super::progress;
use crate::console::say;
use crate::read_args::ReadArgs;

/// Check the exact solvers against proved MILP optima
///
/// Checks `dp` and `dp-paper`, or `dp-stock` and `lagrange` with terms, limits or several products. Without files it
/// generates instances: half are edge cases, and half come from the families. A disagreement saves the instance and
/// exits with 1. A time-out is undecided.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lotsize validate
  lotsize validate buying.csv other.json
  lotsize validate --instances 1000 --seed 42 --against milp,milp-strong
  lotsize validate --items 3 --instances 50
  lotsize validate --terms --extremes
  lotsize validate --replanning --items 2
  lotsize validate --terms --rounding --cut-short 5")]
pub struct Validate {
    /// Instances to check; - reads stdin
    #[arg(value_name = "FILE")]
    #[arg(conflicts_with_all = ["instances", "seed", "sizes", "items", "family", "limits", "terms", "replanning", "extremes", "rounding"])]
    files: Vec<PathBuf>,
    /// How many instances to generate
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = at_least_one())]
    instances: usize,
    /// The seed of the first of them
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The sizes to draw from the families [default: a few small ones]
    #[arg(long, value_name = "UxT,UxIxT", value_delimiter = ',')]
    sizes: Vec<Size>,
    /// The number of products, where a size names none
    #[arg(long, value_name = "N", default_value_t = 1)]
    items: usize,
    /// The families to draw from, as in `generate` [default: uniform to basnet-leung, and tight-capacity with limits]
    #[arg(long, alias = "families", value_name = "A,B", value_delimiter = ',')]
    family: Vec<Family>,
    /// Give some edge cases capacities and storage even with one product
    #[arg(long)]
    limits: bool,
    /// Give the edge cases every purchase term, alone and mixed, and draw from the families with terms
    #[arg(long)]
    terms: bool,
    /// Draw only edge cases, with lost sales, safety stock costs, change costs, firm lines and open ends beside the terms
    #[arg(long, conflicts_with_all = ["family", "limits"])]
    replanning: bool,
    /// Rewrite each instance with placeholder prices, huge limits or extreme units
    #[arg(long)]
    extremes: bool,
    /// Rewrite each instance with fractions as a spreadsheet saves them, or with numbers at and beside its thresholds
    #[arg(long, conflicts_with = "extremes")]
    rounding: bool,
    /// Also stop each solver at this many moments of its run; no bound may pass a plan of any run
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u32).range(..=1000))]
    cut_short: u32,
    /// The MILP solvers to check against: milp, milp-strong, bb [default: milp, or bb in a build without HiGHS]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    against: Vec<Method>,
    /// The limit of one solve
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = lotsize_lib::parse::seconds)]
    time_limit: Duration,
    /// The most threads of one solve
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = at_least_one())]
    threads: usize,
    /// Exit with 1 on an undecided instance too
    #[arg(long)]
    strict: bool,
    /// The folder for instances on which the solvers disagree
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
    #[command(flatten)]
    read: ReadArgs,
}

#[derive(Default)]
struct Tally {
    solvers: Vec<Method>,
    agreed: usize,
    infeasible: usize,
    undecided: usize,
    disagreed: usize,
}

impl Validate {
    pub fn run(mut self) -> anyhow::Result<ExitCode> {
        self.settle_references()?;
        let mut tally = Tally::default();
        if self.files.is_empty() {
            self.check_generated(&mut tally)?;
        } else {
            self.check_files(&mut tally)?;
        }
        let Tally { solvers, agreed, infeasible, undecided, disagreed } = tally;
        print(format_args!("Checked {} against {}.", names(&solvers), names(&self.against)))?;
        print(format_args!(
            "{agreed} agree ({infeasible} of them infeasible), {undecided} undecided, {disagreed} disagree"
        ))?;
        Ok(if disagreed > 0 || (self.strict && undecided > 0) {
            crate::exit::NEGATIVE_ANSWER.into()
        } else {
            ExitCode::SUCCESS
        })
    }

    fn settle_references(&mut self) -> anyhow::Result<()> {
        if self.against.is_empty() {
            let milp = Method::Milp.ensure_available().inspect_err(|error| say(format_args!("Using `bb`: {error}")));
            self.against.push(if milp.is_ok() { Method::Milp } else { Method::Bb });
        }
        for solver in &self.against {
            let is_milp = matches!(solver, Method::Milp | Method::MilpStrong | Method::Bb);
            ensure!(is_milp, "--against takes milp, milp-strong and bb, not `{solver}`");
            solver.ensure_available()?;
        }
        Ok(())
    }

    fn check_generated(&self, tally: &mut Tally) -> anyhow::Result<()> {
        let cases = Cases::new(&self.sizes, self.items, &self.family)?
            .with_limits(self.limits)
            .with_terms(self.terms)
            .with_replanning(self.replanning)
            .with_extremes(self.extremes)
            .with_rounding(self.rounding);
        let last = self.seed.checked_add(self.instances as u64 - 1).context("--seed is too large for --instances")?;
        let bar = progress::bar(self.instances as u64, 0);
        for seed in self.seed..=last {
            let case = cases.case(seed)?;
            self.check(case.name(), case.instance(), tally, &bar)?;
        }
        Ok(())
    }

    fn check_files(&self, tally: &mut Tally) -> anyhow::Result<()> {
        let bar = progress::bar(self.files.len() as u64, 0);
        for file in &self.files {
            let input = Input::open(file)?;
            let loaded = read_instance(&input, &self.read.options())?;
            bar.suspend(|| loaded.notes().iter().for_each(|text| say(format_args!("note: {text}"))));
            let name = printable(input.name());
            ensure!(!loaded.instance().is_uncertain(), "{name}: `validate` takes only certain demand");
            self.check(&name, loaded.instance(), tally, &bar)?;
        }
        Ok(())
    }

    fn check(&self, name: &str, instance: &Instance, tally: &mut Tally, bar: &ProgressBar) -> anyhow::Result<()> {
        bar.set_message(name.to_owned());
        let checked = solvers_to_validate(instance);
        let solvers: Vec<&dyn Solver> = checked.iter().chain(&self.against).map(|solver| solver as _).collect();
        let settings = Settings::default().with_time_limit(self.time_limit).with_threads(self.threads);
        let verdict = validate_cut_short(instance, &solvers, &settings, self.cut_short);
        tally.add(&checked, &verdict);
        bar.inc(1);
        bar.suspend(|| self.report(name, instance, verdict))
    }

    /// Agreement is worth a line only for the user's own files.
    fn report(&self, name: &str, instance: &Instance, verdict: Verdict) -> anyhow::Result<()> {
        match verdict {
            Verdict::Disagreement(cause) => {
                print(format_args!("{name}: DISAGREEMENT: {cause}"))?;
                print(format_args!("  saved as {}", save_disagreement(instance, &self.out)?.display()))?;
            }
            Verdict::Undecided(cause) => print(format_args!("{name}: undecided: {cause}"))?,
            _ if self.files.is_empty() => {}
            Verdict::Optimal(cost) => {
                print(format_args!("{name}: all prove the optimum {}", (cost * 1e6).round() / 1e6))?
            }
            _ => print(format_args!("{name}: all find that no plan exists"))?,
        }
        Ok(())
    }
}

impl Tally {
    fn add(&mut self, solvers: &[Method], verdict: &Verdict) {
        for solver in solvers {
            if !self.solvers.contains(solver) {
                self.solvers.push(*solver);
            }
        }
        match verdict {
            Verdict::Optimal(_) | Verdict::Infeasible => self.agreed += 1,
            Verdict::Disagreement(_) => self.disagreed += 1,
            _ => self.undecided += 1,
        }
        self.infeasible += usize::from(*verdict == Verdict::Infeasible);
    }
}

fn names(solvers: &[Method]) -> String {
    solvers.iter().map(Method::to_string).collect::<Vec<_>>().join(", ")
}
