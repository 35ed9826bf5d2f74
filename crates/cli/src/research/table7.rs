use std::fmt::Display;
use std::process::ExitCode;
use std::time::Duration;

use lotsize_core::SolveError;
use lotsize_harness::{Family, Rival, Study};
use lotsize_planner::Method;

use super::study::StudyArgs;
use crate::console::say;

const DEFAULT_SOLVERS: [Method; 4] = [Method::Dp, Method::DpPaper, Method::Milp, Method::Bb];
/// Plain branch-and-bound times out on most sizes, so this limit sets the length of the default study.
const BB_TIME_LIMIT: Duration = Duration::from_secs(4);

/// Reproduce the paper's Table 7
///
/// Times the solvers on its nine sizes, checks that their optima agree, and prints the times beside the paper's.
/// With `--family terms` the instances have minimums, multiples and price breaks, and `dp-stock` meets both MILPs.
/// With `--family uncertain`, `dp-stochastic` meets `milp-static` and `replan`, in time and in expected cost.
/// Exits with 1 if the solvers disagree.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lotsize table7 --out results/table7
  lotsize table7 --family terms --out results/table7-terms
  lotsize table7 --family uncertain --out results/table7-uncertain
  lotsize table7 --out results/quick --solvers dp,dp-paper --seeds 1
  lotsize table7 --out results/engines --solvers dp,milp,cbc,glpk,scip --time-limit 15
  lotsize table7 --out results/long --seeds 20 --time-limit 900")]
pub struct Table7 {
    /// The kind of instance, as in `generate`
    #[arg(long, value_name = "NAME", default_value_t = Family::default_for(1))]
    family: Family,
    /// The solvers to time, as in `bench` [default: dp,dp-paper,milp,bb; dp-stock,milp,milp-strong with terms or limits; dp-stochastic,milp-static,replan with uncertain demand]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    solvers: Vec<String>,
    #[command(flatten)]
    study: StudyArgs,
    /// The limit of one solve by `bb` [default: --time-limit if that is given, and otherwise 4]
    #[arg(long, value_name = "SECONDS", value_parser = lotsize_lib::parse::seconds)]
    bb_time_limit: Option<Duration>,
}

impl Table7 {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let mut entrants = self.study.entrants(&self.solvers)?;
        if self.solvers.is_empty() && self.family.is_uncertain() {
            entrants.methods = vec![Method::DpStochastic];
            entrants.rivals =
                Rival::ALL.iter().copied().filter(|rival| is_kept(rival, rival.ensure_available())).collect();
        } else if self.solvers.is_empty() {
            entrants.methods = available_default_solvers(self.family);
        }
        let bb_time_limit = self.bb_time_limit.or(self.study.time_limit).unwrap_or(BB_TIME_LIMIT);
        let study = Study::table7(&entrants.methods)
            .with_rivals(&entrants.rivals)
            .with_engines(&entrants.engines)
            .with_families(&[self.family]);
        self.study.run(study.with_time_limit_for(Method::Bb, bb_time_limit), &[])
    }
}

fn is_kept(solver: impl Display, availability: Result<(), SolveError>) -> bool {
    availability.inspect_err(|error| say(format_args!("Leaving out `{solver}`: {error}"))).is_ok()
}

fn available_default_solvers(family: Family) -> Vec<Method> {
    let is_available = |solver: &Method| is_kept(solver, solver.ensure_available());
    if !family.has_terms() {
        return DEFAULT_SOLVERS.into_iter().filter(is_available).collect();
    }
    let milps: Vec<Method> = [Method::Milp, Method::MilpStrong].into_iter().filter(is_available).collect();
    [vec![Method::DpStock], if milps.is_empty() { vec![Method::Bb] } else { milps }].concat()
}
