//! The speed targets of `dp-stock`, as ratios within one run. `cargo bench --bench terms -- pruning` runs one part.

use std::time::{Duration, Instant};

use lotsize_benches::{TABLE7_SIZES, assert_same_optimum, race, run_parts, search_all, verdict};
use lotsize_core::{Instance, ItemSpec, Outcome, Settings, SolveError, Solver, Status, SupplierSpec};
use lotsize_dp::{StockDp, StockEngine};
use lotsize_harness::{Family, Recipe};
use lotsize_planner::Method;

fn main() {
    run_parts(&[("milp", against_the_milps), ("pruning", pruning), ("growth", growth), ("capacities", capacities)]);
}

/// `dp-stock` with every level and every offer.
#[derive(Clone, Copy)]
struct Unpruned;

impl Solver for Unpruned {
    fn name(&self) -> &'static str {
        "unpruned"
    }

    fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
        StockDp.search_with(&mut StockEngine::default().without_pruning(), instance, settings)
    }
}

fn generate(family: Family, suppliers: usize, periods: usize, seeds: u64) -> Vec<Instance> {
    let recipe = |seed| Recipe::new(suppliers, periods, seed).with_family(family);
    (1..=seeds).map(|seed| recipe(seed).generate().expect("a valid size")).collect()
}

/// The product and its quotes in a unit this many times smaller, without a storage limit.
fn recounted(instance: &Instance, per_unit: f64) -> Instance {
    let series = |value: &dyn Fn(usize) -> Option<f64>, scale: f64| -> Vec<f64> {
        (0..instance.periods()).map(|period| value(period).map_or(f64::INFINITY, |value| value * scale)).collect()
    };
    let item = &instance.items()[0];
    let spec = ItemSpec::unnamed(series(&|period| Some(item.demand()[period]), per_unit));
    let spec = spec.holding_cost(series(&|period| Some(item.holding_cost()[period]), 1.0 / per_unit));
    let suppliers = instance.quotes().iter().enumerate().map(|(index, quote)| {
        let supplier =
            SupplierSpec::new(format!("S{index}"), series(&|period| instance.order_cost(index, period), 1.0))
                .price(0, series(&|period| quote.price(period), 1.0 / per_unit))
                .capacity(0, series(&|period| quote.capacity(period), per_unit))
                .min_quantity(0, quote.min_quantity(0) * per_unit);
        let supplier = quote.multiple().into_iter().fold(supplier, |it, pack| it.multiple(0, pack * per_unit));
        quote.price_breaks().iter().fold(supplier, |it, next| {
            it.price_break(0, next.from() * per_unit, series(&|period| next.price(period), 1.0 / per_unit))
        })
    });
    let builder = Instance::builder(instance.periods()).item(spec);
    suppliers.fold(builder, |builder, supplier| builder.supplier(supplier)).build().expect("valid terms")
}

/// How many times longer than `dp-stock` the quickest of the rivals takes to a proof. A rival is stopped at `enough`
/// times or after a minute, and the ratio is then only a floor.
fn lead(instance: &Instance, rivals: &[Method], enough: f64) -> (f64, f64, &'static str) {
    let [dp] = race(101, [&|| search_all(StockDp, std::slice::from_ref(instance))]);
    let optimum = StockDp.solve(instance, &Settings::default()).expect("the checker accepts the plan");
    let (mut quickest, mut sign) = ((enough * dp).min(60.0), "over ");
    for rival in rivals.iter().filter(|rival| rival.ensure_available().is_ok()) {
        let (settings, started) =
            (Settings::default().with_time_limit(Duration::from_secs_f64(quickest)), Instant::now());
        let solution = rival.solve(instance, &settings).expect("the checker accepts the plan");
        if solution.status() == Status::Optimal {
            (quickest, sign) = (quickest.min(started.elapsed().as_secs_f64()), "");
        }
        let (found, least) = (solution.cost().unwrap_or(f64::INFINITY), optimum.cost().expect("there is a plan"));
        optimum
            .ensure_not_undercut(instance, found)
            .and(solution.ensure_not_undercut(instance, least))
            .expect("the solvers agree");
    }
    (dp, quickest / dp, sign)
}

/// One seed of each size. The study `table7 --family terms` has more, and waits the full minute.
fn against_the_milps() {
    if let Err(error) = Method::Milp.ensure_available() {
        return println!("  skipped: {error}");
    }
    for (suppliers, periods) in TABLE7_SIZES.into_iter().filter(|&size| size >= (5, 15)) {
        let target = if suppliers == 5 { 1000.0 } else { 5000.0 };
        let instance = &generate(Family::Terms, suppliers, periods, 1)[0];
        let (dp, ratio, sign) = lead(instance, &[Method::MilpStrong, Method::Milp], 2.0 * target);
        let (size, verdict) = (format!("{suppliers}x{periods}"), verdict(ratio >= target));
        println!("  {size:<6} dp-stock {:.3} ms: {sign}{ratio:.0}× sooner (≥ {target}: {verdict})", dp * 1e3);
    }
}

fn pruning() {
    let drawn = generate(Family::Terms, 30, 150, 3);
    for (unit, per_unit) in [("pieces", 1.0), ("grams", 1000.0)] {
        let instances: Vec<_> = drawn.iter().map(|instance| recounted(instance, per_unit)).collect();
        assert_same_optimum(&StockDp, &Unpruned, &instances);
        let times = race(5, [&|| search_all(StockDp, &instances), &|| search_all(Unpruned, &instances)]);
        let [pruned, unpruned] = times.map(|seconds| seconds * 1e3 / instances.len() as f64);
        let (ratio, verdict) = (unpruned / pruned, verdict(unpruned >= 5.0 * pruned));
        println!("  30x150 in {unit:<6} {pruned:.2} ms, unpruned {unpruned:.1} ms: {ratio:.0}× (≥ 5: {verdict})");
    }
}

fn growth() {
    const SEEDS: u64 = 10;
    let [short, long] = [100, 1000].map(|periods| generate(Family::Terms, 10, periods, SEEDS));
    assert_same_optimum(&StockDp, &Unpruned, &generate(Family::Terms, 10, 400, 2));
    let times = race(11, [&|| search_all(StockDp, &short), &|| search_all(StockDp, &long)]);
    let [short, long] = times.map(|seconds| seconds * 1e3 / SEEDS as f64);
    let (ratio, verdict) = (long / short, verdict(long <= 15.0 * short));
    println!("  10x100 {short:.2} ms, 10x1000 {long:.1} ms: {ratio:.1}× (≤ 15: {verdict})");
}

/// `tight-capacity` for one product, with its storage limit and without. `lagrange` calls `dp-stock` itself, so this is
/// what the default saves, and no target.
fn capacities() {
    for suppliers in [3, 30] {
        let drawn = &generate(Family::TightCapacity, suppliers, 50, 1)[0];
        for (limits, instance) in [("capacities", &recounted(drawn, 1.0)), ("and storage", drawn)] {
            let (dp, ratio, sign) = lead(instance, &[Method::Lagrange], 2000.0);
            let size = format!("{suppliers}x50");
            println!("  {size:<6} {limits:<11} {:.2} ms: {sign}{ratio:.0}× sooner than lagrange", dp * 1e3);
        }
    }
}
