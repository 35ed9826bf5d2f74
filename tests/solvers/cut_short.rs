//! Searches that are stopped before their proof, on instances with every term at once.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use lotsize_core::{Instance, ItemSpec, Outcome, Plan, Settings, Solution, SolveError, Solver, SupplierSpec};
use lotsize_lagrange::Lagrange;
use lotsize_milp::{Formulation, Milp};

use crate::seeds;

/// Eight products from three suppliers over eight periods. The limits leave room for a plan.
fn with_all_terms(seed: u64) -> Instance {
    let mut rolls = (0..).map(|roll: u64| BuildHasherDefault::<DefaultHasher>::new().hash_one((seed, roll)));
    let mut roll = |least: u64, most: u64| (least + rolls.next().unwrap() % (most - least + 1)) as f64;
    let mut builder = Instance::builder(8).storage(1500.0);
    for item in 0..8 {
        let spec =
            ItemSpec::new(format!("item {item}"), [(); 8].map(|()| roll(0, 180) / 3.0)).holding_cost(roll(1, 9) / 40.0);
        let spec = if item % 2 == 0 { spec.safety_stock(roll(0, 20)) } else { spec.backlog_cost(roll(1, 3)) };
        builder =
            builder.item(spec.initial_inventory(roll(60, 90)).receipts([0.0, 0.0, 20.0, 0.0, 0.0, 0.0, 0.0, 0.0]));
    }
    for index in 0..3 {
        let mut spec =
            SupplierSpec::new(format!("supplier {index}"), roll(40, 150)).lead_time(index % 2).total_capacity(900.0);
        spec = spec.min_order_value(roll(0, 300)).free_from(roll(600, 1500));
        for item in (0..8).filter(|item| item % 3 != index) {
            let price = roll(20, 60) / 10.0;
            spec = spec.price(item, price).price_break(item, roll(80, 150), 0.9 * price).line_cost(item, roll(0, 5));
            spec = spec.multiple(item, roll(1, 25)).min_quantity(item, roll(0, 40)).capacity(item, roll(160, 300));
        }
        builder = builder.supplier(spec);
    }
    builder.build().unwrap()
}

/// The bounds that a solver reports and returns when it is stopped at its n-th report, and its plan's cost.
fn stopped(
    instance: &Instance,
    reports: usize,
    search: impl Fn(&Settings) -> Result<Outcome, SolveError>,
) -> (Vec<f64>, Option<f64>) {
    let (stop, heard, bounds) =
        (Arc::new(AtomicBool::new(false)), AtomicUsize::new(0), Arc::new(Mutex::new(Vec::new())));
    let settings = Settings::default().with_time_limit(Duration::from_secs(1)).with_stop_flag(Arc::clone(&stop));
    let noted = Arc::clone(&bounds);
    let settings = settings.with_observer(move |progress| {
        noted.lock().unwrap().extend(progress.bound());
        stop.store(heard.fetch_add(1, Ordering::Relaxed) + 1 >= reports, Ordering::Relaxed);
    });
    let solution = Solution::check(instance, "stopped", search(&settings).unwrap()).unwrap();
    let bounds = bounds.lock().unwrap().iter().copied().chain(solution.bound()).collect();
    (bounds, solution.cost())
}

#[test]
fn no_bound_of_any_run_passes_a_plan_of_any_run() {
    let (mut instances, mut open_gaps) = (0, 0);
    for seed in seeds(3) {
        let instance = with_all_terms(seed);
        // A poor start leaves the MILP something to improve.
        let at_once = Settings::default().with_stop_flag(Arc::new(AtomicBool::new(true)));
        let poor: Option<Plan> = Lagrange.solve(&instance, &at_once).unwrap().plan().cloned();
        let mut runs = Vec::new();
        for reports in [1, 3, 10, 100] {
            let milp = Milp::on_best_library(if reports == 3 { Formulation::Paper } else { Formulation::Strong });
            runs.push(stopped(&instance, reports, |settings| Lagrange.search(&instance, settings)));
            runs.push(stopped(&instance, reports, |settings| milp.search_from(&instance, settings, poor.as_ref())));
        }
        let Some(least) = runs.iter().filter_map(|(_, cost)| *cost).reduce(f64::min) else { continue };
        for bound in runs.iter().flat_map(|(bounds, _)| bounds) {
            assert!(*bound <= least * (1.0 + 1e-8), "seed {seed}: a bound of {bound}, and a plan for {least}");
            open_gaps += usize::from(*bound < least * 0.999);
        }
        instances += 1;
    }
    assert!(instances >= 3 && open_gaps > 20, "{instances} instances, {open_gaps} open gaps");
}
