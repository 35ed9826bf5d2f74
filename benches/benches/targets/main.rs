//! The speed and memory targets of `dp`, as ratios within one run. `cargo bench --bench targets -- scan` runs one part.
//!
//! A time is that of `Solver::solve`, with the checker. The targets for the algorithm itself say "search".
//! Rivals take turns, so that a noisy moment hits both, and each time is the median of its rounds. A missed target is
//! printed as such; only a wrong answer fails the run.

mod memory;
mod request;
mod scan;
mod vectors;

use std::hint::black_box;
use std::time::Instant;

use lotsize_benches::{
    TABLE7_SIZES, assert_same_optimum, instances, race, rotation, run_parts, search_all, solve_all, verdict,
};
use lotsize_core::{Instance, ItemSpec, Settings, Solver, SupplierSpec, check, costs_agree};
use lotsize_dp::Engine;
use lotsize_harness::{Family, Recipe};
use lotsize_planner::{Method, solve_batch};

const FAMILIES: [Family; 8] = [
    Family::Uniform,
    Family::Seasonal,
    Family::Intermittent,
    Family::RisingPrices,
    Family::LongLots,
    Family::NearTies,
    Family::LargeHull,
    Family::Buyer,
];

fn main() {
    run_parts(&[
        ("paper", against_the_paper),
        ("highs", against_highs),
        ("single", one_supplier),
        ("request", request::run),
        ("scan", against_the_scan),
        ("scaling", scaling),
        ("batch", batch),
        ("adversary", adversary),
    ]);
}

fn generate(family: Family, suppliers: usize, periods: usize) -> [Instance; 1] {
    [Recipe::new(suppliers, periods, 1).with_family(family).generate().expect("a valid size")]
}

/// Checks `dp` against the paper's recurrence, at a length that the recurrence can manage.
fn check_family(family: Family, suppliers: usize) {
    assert_same_optimum(&Method::Dp, &Method::DpPaper, &generate(family, suppliers, 3000));
}

/// Prints the microseconds of a solve by `dp` and by `dp-paper`, and gives the ratio of their searches alone.
fn race_the_paper(suppliers: usize, periods: usize, count: usize) -> f64 {
    // Turns must last milliseconds, or they measure the switch from one solver to the other.
    const SOLVES_A_TURN: usize = 2048;
    let instances = instances(suppliers, periods, count);
    assert_same_optimum(&Method::Dp, &Method::DpPaper, &instances);
    let laps = SOLVES_A_TURN / count;
    let solve = |method| (0..laps).for_each(|_| solve_all(method, &instances));
    let search = |method| (0..laps).for_each(|_| search_all(method, &instances));
    let (dp, paper) = (Method::Dp, Method::DpPaper);
    let times = race(31, [&|| solve(dp), &|| solve(paper), &|| search(dp), &|| search(paper)]);
    let [dp, paper, dp_search, paper_search] = times.map(|seconds| seconds * 1e6 / (laps * count) as f64);
    let (size, ratio) = (format!("{suppliers}x{periods}"), paper_search / dp_search);
    print!("  {size:<6} dp {dp:5.2} µs, dp-paper {paper:5.2} µs: {:4.1}×; search alone {ratio:4.1}×", paper / dp);
    ratio
}

fn against_the_paper() {
    for (suppliers, periods) in TABLE7_SIZES {
        let ratio = race_the_paper(suppliers, periods, rotation(suppliers, periods));
        let target = if (suppliers, periods) == (30, 50) { 25.0 } else { 1.0 };
        println!(" (≥ {target}: {})", verdict(ratio >= target));
    }
    race_the_paper(30, 50, 2048);
    println!(", with each instance read from main memory");
}

/// The instances on which `scripts/peers.sh` races stockpyl, but too many for the branch predictor to learn.
fn one_supplier() {
    let recipe = |seed| Recipe::new(1, 200, seed).with_family(Family::BasnetLeung);
    let instances: Vec<_> = (1..=128).map(|seed| recipe(seed).generate().expect("a valid size")).collect();
    assert_same_optimum(&Method::Dp, &Method::DpPaper, &instances);
    let [seconds] = race(201, [&|| solve_all(Method::Dp, &instances)]);
    println!("  1x200  dp {:.2} µs", seconds * 1e6 / instances.len() as f64);
}

fn against_highs() {
    if let Err(error) = Method::Milp.ensure_available() {
        return println!("  skipped: {error}");
    }
    let instances = instances(30, 50, rotation(30, 50));
    let few = &instances[..5];
    assert_same_optimum(&Method::Dp, &Method::Milp, few);
    let ([dp], [milp]) =
        (race(1001, [&|| solve_all(Method::Dp, &instances)]), race(1, [&|| solve_all(Method::Milp, few)]));
    let (dp, milp) = (dp / instances.len() as f64, milp / few.len() as f64);
    println!(
        "  30x50  dp {:.2} µs, milp {milp:.2} s: {:.0}× (≥ 1000: {})",
        dp * 1e6,
        milp / dp,
        verdict(milp / dp >= 1e3)
    );
}

/// Prints the time of `dp`'s search against that of the scan, for each vector width.
fn race_the_scan(name: &str, rounds: usize, instance: &Instance, target: f64) {
    let optimum = Method::Dp.solve(instance, &Settings::default()).ok().and_then(|solution| solution.cost());
    for (width, arch) in vectors::widths() {
        let solve = || Engine::with_arch(arch).search(black_box(instance)).expect("one product");
        let cost = check(instance, solve().plan().expect("there is a plan")).costs().total();
        assert!(costs_agree(cost, optimum.expect("the checker accepts the plan")), "{width} finds {cost}");
        assert_eq!(scan::scan(arch, instance), scan::least_cost(instance));
        let read_once = || _ = black_box(scan::scan(arch, black_box(instance)));
        let [dp, scan] = race(rounds, [&|| drop(black_box(solve())), &read_once]).map(|seconds| seconds * 1e3);
        let (ratio, verdict) = (dp / scan, verdict(dp <= target * scan));
        println!("  {name:<14} {width:<6} search {dp:5.1} ms, scan {scan:4.1} ms: {ratio:.2}× (≤ {target}: {verdict})");
    }
}

fn against_the_scan() {
    const PERIODS: usize = 1_000_000;
    let (mut bytes, mut solves) = (0.0_f64, Vec::new());
    for family in FAMILIES {
        check_family(family, 30);
        let instance = generate(family, 30, PERIODS);
        if family == Family::Uniform {
            let solution = Method::Dp.solve(&instance[0], &Settings::default()).expect("the checker accepts the plan");
            let certificate = lotsize_dp::certify(&instance[0]).expect("there is a plan");
            certificate.verify(&instance[0], solution.plan().expect("there is a plan")).expect("the plan is optimal");
        }
        race_the_scan(family.name(), 31, &instance[0], 4.0);
        bytes = bytes.max(memory::peak_bytes(|| search_all(Method::Dp, &instance)) / PERIODS as f64);
        solves.extend(race(5, [&|| solve_all(Method::Dp, &instance)]).map(|seconds| seconds * 1e3));
    }
    solves.sort_by(f64::total_cmp);
    println!("  solved and checked in {:.0} to {:.0} ms", solves[0], solves[solves.len() - 1]);
    println!("  the search takes at most {bytes:.0} bytes a period (≤ 64: {})", verdict(bytes <= 64.0));
}

/// All three sizes are far larger than the last-level cache.
fn scaling() {
    for family in FAMILIES {
        check_family(family, 300);
        let [base, longer, wider] =
            [(30, 200_000), (30, 2_000_000), (300, 200_000)].map(|(u, t)| generate(family, u, t));
        let run = |instance: &[Instance]| solve_all(Method::Dp, instance);
        let [base, longer, wider] = race(7, [&|| run(&base), &|| run(&longer), &|| run(&wider)]);
        let (longer, wider) = (longer / base, wider / base);
        let verdict = verdict(longer.max(wider) <= 13.0);
        println!("  {family:<14} 10× periods {longer:4.1}×, 10× suppliers {wider:4.1}× (≤ 13: {verdict})");
    }
}

fn batch() {
    let (instances, settings) = (instances(30, 50, 20_000), Settings::default());
    let pools = [1, 2].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("a pool"));
    let solve = |pool: usize| pools[pool].install(|| solve_batch(&Method::Dp, &instances, &settings));
    assert!(solve(0) == solve(1), "two threads give other results than one");
    let run = |pool: usize| {
        let started = Instant::now();
        // Freeing the answers is the caller's serial work, so they outlive the clock.
        let _solutions = solve(pool);
        started.elapsed().as_secs_f64()
    };
    let mut ratios: Vec<f64> = (0..21).map(|_| run(0) / run(1)).collect();
    let ratio = *ratios.select_nth_unstable_by(10, f64::total_cmp).1;
    println!("  20,000 of 30x50, solved and checked: {ratio:.2}× on two threads (≥ 1.7: {})", verdict(ratio >= 1.7));
}

/// Built against `dp`'s pruning: as `large-hull`, but in every period every supplier comes within 10% of paying off,
/// each with a lot of another length.
fn adversary() {
    let build = |periods: usize| {
        let falling = |period: usize| 20.0 + (periods - period) as f64 / 100.0;
        let mut builder = Instance::builder(periods).item(ItemSpec::unnamed(100.0));
        builder =
            builder.supplier(SupplierSpec::new("spot", 0.0).price(0, (0..periods).map(falling).collect::<Vec<_>>()));
        for supplier in 1..30 {
            let reach = |period: usize| (period * 7919 + supplier * 104_729) * supplier % (periods - period);
            let order_cost: Vec<f64> = (0..periods).map(|period| 0.55 * (reach(period) as f64 + 1.0).powi(2)).collect();
            let price: Vec<f64> = (0..periods).map(|period| falling(period + reach(period))).collect();
            builder = builder.supplier(SupplierSpec::new(format!("S{supplier}"), order_cost).price(0, price));
        }
        [builder.build().expect("valid costs")]
    };
    assert_same_optimum(&Method::Dp, &Method::DpPaper, &build(3000));
    let instance = build(1_000_000);
    let cost = Method::Dp.solve(&instance[0], &Settings::default()).ok().and_then(|solution| solution.cost());
    assert!(
        costs_agree(cost.expect("there is a plan"), 100.0 * (20e6 + 1e6 * (1e6 + 1.0) / 200.0)),
        "spot buying is optimal"
    );
    race_the_scan("30x1000000", 5, &instance[0], 20.0);
}
