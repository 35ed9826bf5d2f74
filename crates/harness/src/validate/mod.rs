//! Holds exact solvers against independently proved optima.

mod cases;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Instant;

pub use cases::{Case, Cases};
use lotsize_core::{Instance, Settings, Solution, SolveError, Solver, Status};
use lotsize_planner::Method;

use crate::agreement::{Claim, contradiction};
use crate::error::AtPath;
use crate::{HarnessError, files, text};

/// Whether solvers agree on an instance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Verdict {
    /// All prove this least [objective](Solution::objective), which is usually the cost.
    Optimal(f64),
    /// All find that no plan exists.
    Infeasible,
    /// Nobody is shown wrong, but not everyone has a proof. The text says who has none, and why.
    Undecided(String),
    /// The checker shows a solver to be wrong. The text says which, and how.
    Disagreement(String),
}

/// The solvers that a MILP is to validate: `dp` and `dp-paper` for one product, `dp-stock` and `lagrange` if it has
/// terms or limits, and `lagrange` for several products.
pub fn solvers_to_validate(instance: &Instance) -> Vec<Method> {
    match Method::best_for(instance) {
        Method::Dp => vec![Method::Dp, Method::DpPaper],
        other => text::distinct([other, Method::Lagrange]),
    }
}

/// Solves an instance with each solver and compares the answers. None is trusted: the checker's prices decide.
/// Every bound that a solver reports on its way must hold too, since it would have been the answer at a time limit.
/// A disagreement is tried again without presolve, which has proved wrong optima, and the verdict says what came of it.
///
/// ```
/// use lotsize_core::{Instance, Settings};
/// use lotsize_harness::{Verdict, validate};
/// use lotsize_planner::Method;
///
/// let verdict = validate(&Instance::paper_example(), &[&Method::Dp, &Method::DpPaper], &Settings::default());
/// assert_eq!(verdict, Verdict::Optimal(455.0));
/// ```
pub fn validate(instance: &Instance, solvers: &[&dyn Solver], settings: &Settings) -> Verdict {
    validate_cut_short(instance, solvers, settings, 0)
}

/// As [`validate`], and each solver also runs this many more times with a time limit, spread over the time that it took.
/// No bound of any run may pass a plan of any run.
pub fn validate_cut_short(instance: &Instance, solvers: &[&dyn Solver], settings: &Settings, cuts: u32) -> Verdict {
    if instance.is_uncertain() {
        return Verdict::Undecided("its demand is uncertain, and no MILP proves the best policy".into());
    }
    match compare(instance, solvers, settings, cuts) {
        Verdict::Disagreement(cause) => {
            let second_opinion = match compare(instance, solvers, &settings.clone().without_presolve(), cuts) {
                Verdict::Disagreement(_) => "they still disagree",
                Verdict::Undecided(_) => "it is undecided",
                _ => "they agree",
            };
            Verdict::Disagreement(format!("{cause}. With HiGHS's presolve off, {second_opinion}"))
        }
        verdict => verdict,
    }
}

fn compare(instance: &Instance, solvers: &[&dyn Solver], settings: &Settings, cuts: u32) -> Verdict {
    let (mut claims, mut wrong, mut unproved) = (Vec::new(), Vec::new(), Vec::new());
    for solver in solvers {
        let (name, started) = (solver.name(), Instant::now());
        let whole = run(instance, *solver, settings);
        match &whole {
            Ok(claim) if !(claim.optimal || claim.infeasible) => {
                unproved.push(format!("`{name}` stopped without a proof{}", within(settings)));
            }
            Ok(_) | Err(SolveError::Refuted(_)) => {}
            Err(error) => unproved.push(format!("`{name}` gave no answer: {error}")),
        }
        let step = started.elapsed() / cuts.saturating_add(1);
        let cut_short = (1..=cuts).map(|cut| run(instance, *solver, &settings.clone().with_time_limit(step * cut)));
        for result in [whole].into_iter().chain(cut_short) {
            match result {
                Ok(claim) => claims.push(claim),
                Err(SolveError::Refuted(cause)) => wrong.push(cause),
                Err(_) => {}
            }
        }
    }
    wrong.extend(contradiction(&claims));
    if solvers.len() < 2 {
        unproved.push("agreement takes two solvers".into());
    }

    if !wrong.is_empty() {
        Verdict::Disagreement(text::one_line(&wrong.join("; ")))
    } else if !unproved.is_empty() {
        Verdict::Undecided(text::one_line(&unproved.join("; ")))
    } else {
        claims[0].cost.map_or(Verdict::Infeasible, Verdict::Optimal)
    }
}

fn run(instance: &Instance, solver: &dyn Solver, settings: &Settings) -> Result<Claim<'static>, SolveError> {
    let highest_bound = Arc::new(Mutex::new(None));
    // Not `solve`, which a solver could override to skip the checker.
    let outcome = solver.search(instance, &noting_bounds(settings, Arc::clone(&highest_bound)))?;
    let solution = Solution::check(instance, solver.name(), outcome)?;
    let on_the_way = *highest_bound.lock().expect("the observer does not panic");
    Ok(claim(&solution, on_the_way))
}

fn within(settings: &Settings) -> String {
    let limit = settings.time_limit().map(|limit| text::time(limit.as_secs_f64()));
    limit.map(|limit| format!(" (the time limit is {limit})")).unwrap_or_default()
}

/// The same settings, whose observer also keeps the highest bound that it hears of.
fn noting_bounds(settings: &Settings, highest: Arc<Mutex<Option<f64>>>) -> Settings {
    let callers = settings.clone();
    settings.clone().with_observer(move |progress| {
        callers.report(progress.cost(), progress.bound());
        let mut highest = highest.lock().expect("the observer does not panic");
        *highest = higher(*highest, progress.bound());
    })
}

fn higher(first: Option<f64>, second: Option<f64>) -> Option<f64> {
    first.into_iter().chain(second).filter(|bound| bound.is_finite()).reduce(f64::max)
}

fn claim(solution: &Solution, bound_on_the_way: Option<f64>) -> Claim<'static> {
    let (optimal, infeasible) = (solution.status() == Status::Optimal, solution.status() == Status::Infeasible);
    let bound = higher(solution.objective_bound(), bound_on_the_way);
    Claim { solver: solution.solver(), optimal, infeasible, cost: solution.objective(), bound, ..Claim::default() }
}

/// Saves an instance as `disagreement-N.json` in a folder, with the first N that overwrites no other instance.
pub fn save_disagreement(instance: &Instance, folder: &Path) -> Result<PathBuf, HarnessError> {
    let json = files::instance_json(instance);
    std::fs::create_dir_all(folder).at(folder)?;
    let mut paths = (1_u64..).map(|number| folder.join(format!("disagreement-{number}.json")));
    let is_free = |path: &PathBuf| !path.exists() || std::fs::read(path).is_ok_and(|saved| saved == json);
    let path = paths.find(is_free).expect("a folder holds finitely many files");
    files::write(&path, json)?;
    Ok(path)
}
