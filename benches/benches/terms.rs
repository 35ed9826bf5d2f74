//! The speed and memory targets of `dp-stock`. `cargo bench --bench terms -- growth` runs one part.

#[path = "targets/memory.rs"]
mod memory;

use std::time::{Duration, Instant};

use lotsize_benches::{TABLE7_SIZES, race, run_parts, search_all, verdict};
use lotsize_core::{Instance, ItemSpec, Settings, Solver, Status, SupplierSpec};
use lotsize_dp::StockDp;
use lotsize_harness::{Family, Recipe};
use lotsize_planner::Method;

const MIB: f64 = (1 << 20) as f64;

fn main() {
    run_parts(&[
        ("milp", against_the_milps),
        ("quantities", quantities),
        ("packs", packs),
        ("growth", growth),
        ("capacities", capacities),
    ]);
}

fn generate(family: Family, (suppliers, periods): (usize, usize), factor: u64, seeds: u64) -> Vec<Instance> {
    let factor = factor.try_into().expect("a valid factor");
    let recipe = |seed| Recipe::new(suppliers, periods, seed).with_family(family).with_quantity_factor(factor);
    (1..=seeds).map(|seed| recipe(seed).generate().expect("a valid size")).collect()
}

/// For each set of instances, the mean seconds of a solve and the most MiB that any takes. Every plan must cost, by the
/// checker, what the DP's bound says.
fn measure<const N: usize>(rounds: usize, sets: &[Vec<Instance>; N]) -> [(f64, f64); N] {
    let solves = sets.each_ref().map(|instances| move || search_all(StockDp, instances));
    let seconds = race(rounds, solves.each_ref().map(|solve| solve as &dyn Fn()));
    std::array::from_fn(|set| {
        let peaks = sets[set].iter().map(|instance| {
            let solution = StockDp.solve(instance, &Settings::default()).expect("the checker accepts the plan");
            assert_eq!(solution.status(), Status::Optimal);
            memory::peak_bytes(|| search_all(StockDp, std::slice::from_ref(instance)))
        });
        (seconds[set] / sets[set].len() as f64, peaks.fold(0.0, f64::max) / MIB)
    })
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
        let instance = &generate(Family::Terms, (suppliers, periods), 1, 1)[0];
        let (dp, ratio, sign) = lead(instance, &[Method::MilpStrong, Method::Milp], 2.0 * target);
        let (size, verdict) = (format!("{suppliers}x{periods}"), verdict(ratio >= target));
        println!("  {size:<6} dp-stock {:.3} ms: {sign}{ratio:.0}× sooner (≥ {target}: {verdict})", dp * 1e3);
    }
}

/// Many seeds in turn, which the branch predictor cannot learn. The study `quantity` has the MILPs beside them.
fn quantities() {
    for size @ (suppliers, periods) in [(10, 20), (10, 50)] {
        let sets = [1, 1000, 1_000_000].map(|factor| generate(Family::Terms, size, factor, 100));
        let [own, thousand, million] = measure(11, &sets).map(|(seconds, _)| seconds * 1e6);
        let (ratio, verdict) = (million / own, verdict(million <= 10.0 * own));
        println!(
            "  {suppliers}x{periods} {own:3.0} µs, at 1,000 {thousand:3.0} µs, at 1,000,000 {million:3.0} µs: \
             {ratio:.2}× (≤ 10: {verdict})"
        );
    }
}

/// A year of days, with demand of up to 8,000 in hundredths. The suppliers have one price from 20,000 on.
fn daily(drawn: &Instance, packs: &[f64]) -> Instance {
    let demand: Vec<f64> = drawn.items()[0].demand().iter().map(|demand| demand / 100.0).collect();
    let item = ItemSpec::unnamed(demand).holding_cost(0.01).initial_inventory(12_000.0);
    let suppliers = packs.iter().enumerate().map(|(index, &pack)| {
        SupplierSpec::new(format!("S{index}"), 50.0 + 30.0 * index as f64)
            .lead_time(index)
            .price(0, 5.0 - 0.05 * index as f64)
            .multiple(0, pack)
            .min_quantity(0, 1000.0)
            .price_break(0, 20_000.0, 4.6)
    });
    let builder = Instance::builder(drawn.periods()).item(item);
    suppliers.fold(builder, |builder, supplier| builder.supplier(supplier)).build().expect("valid terms")
}

fn packs() {
    let drawn = generate(Family::Uniform, (1, 365), 4000, 5);
    let irrational = [25.0, 16.0 * 2f64.sqrt(), 10.0 * 3f64.sqrt()];
    let cases: [(_, &[f64]); 3] =
        [("25, 22.68", &[25.0, 22.68]), ("25, 22.68, 18.144", &[25.0, 22.68, 18.144]), ("25, 16√2, 10√3", &irrational)];
    for (name, packs) in cases {
        let sets: [_; 5] = std::array::from_fn(|seed| vec![daily(&drawn[seed], packs)]);
        let (seconds, mib) =
            measure(3, &sets).into_iter().fold((0.0, 0.0), |most, it| (it.0.max(most.0), it.1.max(most.1)));
        let (time, verdict) = (seconds * 1e3, verdict(seconds <= 1.0 && mib <= 64.0));
        println!(
            "  365 days in packs of {name:<17} at most {time:3.0} ms and {mib:2.0} MiB (≤ 1 s, 64 MiB: {verdict})"
        );
    }
}

fn growth() {
    for factor in [1, 1_000_000] {
        let sizes = [(365, 30), (3650, 10), (36_500, 3)];
        let measured = measure(3, &sizes.map(|(periods, seeds)| generate(Family::Terms, (10, periods), factor, seeds)));
        for (pair, (periods, _)) in measured.windows(2).zip(&sizes[1..]) {
            let ((seconds, mib), time, memory) = (pair[1], pair[1].0 / pair[0].0, pair[1].1 / pair[0].1);
            println!(
                "  10x{periods:<5} at {factor:<7} {:3.0} ms and {mib:3.0} MiB: {time:4.1}× and {memory:4.1}× a tenth of the periods \
                 (≤ 12: {})",
                seconds * 1e3,
                verdict(time.max(memory) <= 12.0)
            );
        }
    }
}

fn without_storage(instance: &Instance) -> Instance {
    let item = &instance.items()[0];
    let item = ItemSpec::unnamed(item.demand().to_vec()).holding_cost(item.holding_cost()[0]);
    let suppliers = instance.quotes().iter().enumerate().map(|(index, quote)| {
        let constant = |value: Option<f64>| value.expect("the family gives it");
        SupplierSpec::new(format!("S{index}"), constant(instance.order_cost(index, 0)))
            .price(0, constant(quote.price(0)))
            .capacity(0, constant(quote.capacity(0)))
    });
    let builder = Instance::builder(instance.periods()).item(item);
    suppliers.fold(builder, |builder, supplier| builder.supplier(supplier)).build().expect("valid terms")
}

/// `tight-capacity` for one product, with its storage limit and without. `lagrange` calls `dp-stock` itself, so this is
/// what the default saves, and no target.
fn capacities() {
    for suppliers in [3, 30] {
        let drawn = &generate(Family::TightCapacity, (suppliers, 50), 1, 1)[0];
        for (limits, instance) in [("capacities", &without_storage(drawn)), ("and storage", drawn)] {
            let (dp, ratio, sign) = lead(instance, &[Method::Lagrange], 2000.0);
            let size = format!("{suppliers}x50");
            println!("  {size:<6} {limits:<11} {:.2} ms: {sign}{ratio:.0}× sooner than lagrange", dp * 1e3);
        }
    }
}
