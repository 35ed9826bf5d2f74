//! The engine against a plain DP that reads the terms as they were given, at its own settings and at ones that coarsen
//! the bound and take checkpoints all the time.

use lotsize_core::{
    Discount, Instance, ItemSpec, Outcome, Settings, Solution, SolveError, Solver, SupplierSpec, Term, UNAVAILABLE,
};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::task::Tuning;
use super::{StockDp, StockEngine, plan_of, pose};
use crate::RuleOfThumb;

/// No whole line of these instances needs to pass the demand by more.
const LARGEST_LINE: usize = 130;

/// Draws whole quantities, and counts them in `unit`. An order value comes only with packs, which keep lines whole.
fn draw(seed: u64, unit: f64) -> Option<Instance> {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let (periods, odds) = (rng.random_range(1..=36), *[0.1, 0.3, 0.5].choose(rng)?);
    let series = |rng: &mut ChaCha8Rng, values: &[f64], scale: f64| -> Vec<f64> {
        let (is_steady, steady) = (rng.random_bool(0.4), rng.random_range(0..values.len()));
        (0..periods)
            .map(|_| values[if is_steady { steady } else { rng.random_range(0..values.len()) }] * scale)
            .collect()
    };
    let mut item = ItemSpec::unnamed(series(rng, &[0.0, 1.0, 4.0, 7.0, 12.0, 19.0], unit))
        .holding_cost(series(rng, &[0.0, 0.1, 0.3, 1.0, 2.0], 1.0 / unit))
        .initial_inventory(*[0.0, 3.0, 25.0].choose(rng)? * unit);
    if rng.random_bool(odds) {
        item = item.receipts(series(rng, &[0.0, 0.0, 0.0, 2.0, 30.0], unit));
    }
    if rng.random_bool(odds) {
        item = item.backlog_cost(series(rng, &[0.0, 0.1, 0.1, 0.5, 3.0, UNAVAILABLE], 1.0 / unit));
    } else if rng.random_bool(odds) {
        item = item.safety_stock(series(rng, &[0.0, 2.0, 9.0], unit));
    }
    let mut builder = Instance::builder(periods).item(item);
    if rng.random_bool(odds / 2.0) {
        builder = builder.storage(series(rng, &[30.0, 45.0, 93.0, 200.0, UNAVAILABLE], unit));
    }
    for index in 0..rng.random_range(1..=3) {
        let order_cost = series(rng, &[0.0, 5.0, 20.0, 60.0, 150.0, UNAVAILABLE], 1.0);
        let mut supplier = SupplierSpec::new(format!("S{index}"), order_cost)
            .price(0, series(rng, &[1.0, 4.0, 4.5, 5.0, 6.0, 9.0], 1.0 / unit))
            .lead_time(*[0, 0, 0, 2].choose(rng)?);
        for (term, values, scale) in [
            (Term::Capacity, [10.0, 16.0, 48.0, UNAVAILABLE], unit),
            (Term::MinQuantity, [0.0, 5.0, 10.0, 100.0], unit),
            (Term::LineCost, [0.0, 1.0, 7.0, 30.0], 1.0),
        ] {
            if rng.random_bool(odds) {
                supplier = supplier.line_term(term, 0, series(rng, &values, scale));
            }
        }
        if rng.random_bool(odds) {
            supplier = supplier
                .price_break(0, *[8.0, 21.0].choose(rng)? * unit, series(rng, &[0.9, 3.5, 4.0], 1.0 / unit))
                .price_break(0, *[40.0, 90.0].choose(rng)? * unit, series(rng, &[0.8, 3.0], 1.0 / unit))
                .discount(*[Discount::AllUnits, Discount::Incremental].choose(rng)?);
        }
        if rng.random_bool(2.0 * odds) {
            supplier = supplier.multiple(0, *[1.0, 2.0, 4.0, 6.0, 25.0].choose(rng)? * unit);
            for term in Term::ORDER_SERIES {
                let scale = if term == Term::TotalCapacity { unit } else { 1.0 };
                if rng.random_bool(odds) {
                    supplier = supplier.term(term, series(rng, &[30.0, 50.0, 80.0], scale));
                }
            }
        }
        builder = builder.supplier(supplier);
    }
    builder.build().ok()
}

/// What a line costs, if it can be ordered.
fn line_cost(instance: &Instance, supplier: usize, arrival: usize, quantity: f64) -> Option<f64> {
    let (quote, seller) = (&instance.quotes()[supplier], &instance.suppliers()[supplier]);
    let placed = arrival.checked_sub(quote.lead_time())?;
    let (order_cost, goods) = (instance.order_cost(supplier, placed)?, quote.goods_cost(placed, quantity)?);
    let is_allowed = quantity >= quote.min_quantity(placed)
        && quantity % quote.multiple().unwrap_or(1.0) == 0.0
        && [quote.capacity(placed), seller.total_capacity(placed)].into_iter().flatten().all(|most| quantity <= most)
        && goods >= seller.min_order_value(placed) - 1e-9;
    let order_cost = if seller.waives_order_cost(placed, goods) { 0.0 } else { order_cost };
    is_allowed.then(|| goods + order_cost + quote.line_cost(placed))
}

/// Tries every whole quantity from every level.
fn plain_optimum(instance: &Instance, largest_line: usize) -> Option<f64> {
    let item = &instance.items()[0];
    let mut costs = vec![f64::INFINITY; item.demand().iter().sum::<f64>() as usize + largest_line];
    costs[0] = 0.0;
    let mut unbought_stock = item.initial_inventory();
    for period in 0..instance.periods() {
        for supplier in 0..instance.suppliers().len() {
            let before = costs.clone();
            for quantity in 1..costs.len() {
                let Some(line) = line_cost(instance, supplier, period, quantity as f64) else { continue };
                costs[quantity..].iter_mut().zip(&before).for_each(|(cost, from)| *cost = cost.min(from + line));
            }
        }
        unbought_stock += item.receipts(period) - item.demand()[period];
        for (level, cost) in costs.iter_mut().enumerate() {
            let stock = unbought_stock + level as f64;
            *cost += match item.backlog_cost(period) {
                Some(backlog_cost) if stock < 0.0 => -stock * backlog_cost,
                _ if stock < item.safety_stock(period) => f64::INFINITY,
                _ if instance.storage(period).is_some_and(|storage| stock > storage) => f64::INFINITY,
                _ => stock * item.holding_cost()[period],
            };
        }
    }
    costs.into_iter().filter(|cost| cost.is_finite()).reduce(f64::min)
}

/// The checker's price of the engine's plan, which must be the cost that the engine claims.
fn checked_optimum(engine: &mut StockEngine, instance: &Instance) -> Option<f64> {
    let problem = pose(instance, &|| false).unwrap();
    let claim = engine.solve(&problem, &|| false).unwrap()?;
    let outcome = Outcome::optimal(plan_of(instance, engine.purchases()));
    let cost = Solution::check(instance, "engine", outcome).unwrap().cost();
    assert!(agree(cost, Some(claim)), "the plan costs {cost:?}, not {claim}");
    cost
}

fn agree(first: Option<f64>, second: Option<f64>) -> bool {
    first.zip(second).map_or(first == second, |(first, second)| (first - second).abs() <= 1e-10 * first.max(1.0))
}

/// The usual engine, one that coarsens and takes checkpoints whenever it can, and one that keeps no curve of a line.
fn engines() -> [StockEngine; 3] {
    let mut hasty = StockEngine::default();
    hasty.tuning = Tuning {
        detail: 1,
        detail_per_line: 0,
        checkpoint_detail: 1,
        checkpoint_interval: 1,
        first_checkpoint: 1,
        first_margin: 0.01,
        kept_share: 1.0,
    };
    let mut forgetful = StockEngine::default();
    forgetful.tuning.kept_share = 0.0;
    [StockEngine::default(), hasty, forgetful]
}

#[test]
fn finds_the_plain_optimum_in_any_unit() {
    let mut engines = engines();
    let (mut feasible, mut infeasible) = (0, 0);
    for seed in 0..1500 {
        let Some(expected) = draw(seed, 1.0).map(|it| plain_optimum(&it, LARGEST_LINE)) else { continue };
        *if expected.is_some() { &mut feasible } else { &mut infeasible } += 1;
        let unit = [1.0, 1000.0, 0.1, 1.0 / 3.0, std::f64::consts::E][seed as usize % 5];
        let instance = draw(seed, unit).unwrap();
        for (index, engine) in engines.iter_mut().enumerate() {
            let found = checked_optimum(engine, &instance);
            assert!(agree(found, expected), "seed {seed}, engine {index}: {found:?} for {expected:?}");
        }
    }
    assert!(feasible > 300 && infeasible > 20, "{feasible} and {infeasible}");
}

/// Each level that whole packs reach, with its least cost. It has no step, no pieces and no bound.
fn optimum_over_all_levels(instance: &Instance) -> Option<f64> {
    let (item, mut needed) = (&instance.items()[0], 0.0);
    let top = item.demand().iter().sum::<f64>() + 30.0;
    let mut levels = vec![(0.0, 0.0)];
    for period in 0..instance.periods() {
        for (supplier, quote) in instance.quotes().iter().enumerate() {
            let before = levels.clone();
            let quantities =
                (1..).map(|packs| f64::from(packs) * quote.multiple().unwrap()).take_while(|&it| it <= top);
            for quantity in quantities.filter(|&it| it >= quote.min_quantity(0) && Some(it) <= quote.capacity(0)) {
                let line = instance.order_cost(supplier, period)? + quote.goods_cost(period, quantity)?;
                levels.extend(
                    before.iter().map(|&(level, cost)| (level + quantity, cost + line)).filter(|it| it.0 <= top),
                );
            }
            levels.sort_by(|first: &(f64, f64), second| first.0.total_cmp(&second.0));
            levels.dedup_by(|next, kept| (next.0 - kept.0 < 1e-10).then(|| kept.1 = kept.1.min(next.1)).is_some());
        }
        needed += item.demand()[period];
        levels.retain(|(level, _)| (needed..=needed + instance.storage(period).unwrap_or(top)).contains(level));
        levels.iter_mut().for_each(|(level, cost)| *cost += (*level - needed) * item.holding_cost()[period]);
    }
    levels.into_iter().map(|(_, cost)| cost).reduce(f64::min)
}

#[test]
fn packs_with_no_common_step_and_fractional_demand() {
    let (mut engines, mut feasible) = (engines(), 0);
    for seed in 0..150 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let demand: Vec<f64> = (0..8).map(|_| rng.random_range(0.0..15.0)).collect();
        let mut builder = Instance::builder(8).item(ItemSpec::unnamed(demand).holding_cost(rng.random_range(0.0..0.3)));
        if seed % 3 == 0 {
            builder = builder.storage(rng.random_range(1.0..20.0));
        }
        for index in 0..rng.random_range(2..=4) {
            let supplier = SupplierSpec::new(format!("S{index}"), rng.random_range(0.0..6.0))
                .price(0, rng.random_range(4.0..4.3))
                .multiple(0, rng.random_range(3.0..9.0))
                .min_quantity(0, rng.random_range(0.0..10.0))
                .capacity(0, rng.random_range(20.0..150.0))
                .price_break(0, 20.0, 3.9);
            builder = builder.supplier(supplier);
        }
        let instance = builder.build().unwrap();
        let expected = optimum_over_all_levels(&instance);
        feasible += usize::from(expected.is_some());
        for engine in &mut engines {
            let found = checked_optimum(engine, &instance);
            assert!(agree(found, expected), "seed {seed}: {found:?} for {expected:?}");
        }
    }
    assert!(feasible > 100, "{feasible}");
}

/// Demand of up to 20 × `factor` a period, at costs that make a lot last a few periods, in packs of up to 25.
fn at_scale(seed: u64, periods: usize, factor: f64) -> Instance {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let demand: Vec<f64> = (0..periods).map(|_| (rng.random_range(0.0..20.0) * factor).ceil()).collect();
    let mut builder = Instance::builder(periods).item(ItemSpec::unnamed(demand).holding_cost(0.3 / factor));
    for (index, pack) in [4.0, 6.0, 25.0].into_iter().enumerate() {
        let prices: Vec<f64> = (0..periods).map(|_| rng.random_range(4.0..6.0) / factor).collect();
        let supplier = SupplierSpec::new(format!("S{index}"), rng.random_range(10.0..40.0))
            .price_break(0, 50.0 * factor, prices.iter().map(|price| 0.9 * price).collect::<Vec<_>>())
            .price(0, prices)
            .min_quantity(0, 10.0 * index as f64 * factor)
            .multiple(0, pack);
        builder = builder.supplier(if index == 0 { supplier.capacity(0, 24.0 * factor) } else { supplier });
    }
    builder.build().unwrap()
}

#[test]
fn finds_the_plain_optimum_of_long_horizons_and_of_lots_far_larger_than_a_pack() {
    let mut engines = engines();
    for (seed, (periods, factor)) in (0..).zip([(150, 1.0), (10, 40.0), (6, 100.0)].repeat(4)) {
        let instance = at_scale(seed, periods, factor);
        let expected = plain_optimum(&instance, LARGEST_LINE * factor as usize);
        for engine in &mut engines {
            let found = checked_optimum(engine, &instance);
            assert!(agree(found, expected), "seed {seed}: {found:?} for {expected:?}");
        }
    }
}

#[test]
fn memory_does_not_follow_the_quantities() {
    for (seed, factor) in (0..).zip([1.0, 1e3, 1e6, 1e9].repeat(5)) {
        let instance = at_scale(seed, 50, factor);
        let found = checked_optimum(&mut StockEngine::with_memory(1 << 20), &instance);
        let [_, hasty, _] = &mut engines();
        assert!(found.is_some() && agree(found, checked_optimum(hasty, &instance)), "seed {seed}");
    }
}

#[test]
fn the_rules_of_thumb_keep_to_the_terms() {
    let mut plans = 0;
    for (seed, instance) in (0..1000).filter_map(|seed| Some((seed, draw(seed, 0.1)?))) {
        let rule = [RuleOfThumb::LotForLot, RuleOfThumb::SilverMeal, RuleOfThumb::PartPeriod][seed as usize % 3];
        if !instance.has_limits() {
            let [optimum, cost] = [&StockDp as &dyn Solver, &rule].map(|it| it.solve(&instance, &Settings::default()));
            let (optimum, cost) = (optimum.unwrap().cost(), cost.expect("the checker accepts the plan").cost());
            assert!(agree(optimum, cost) || optimum.is_some() && optimum < cost, "seed {seed}");
            plans += usize::from(cost.is_some());
        }
    }
    assert!(plans > 200, "{plans}");
}

#[test]
fn packs_with_no_common_step_stay_exact() {
    // Of a × √2 + b × √3 ≥ 10, the least is at a = 1 and b = 5.
    let (root2, root3) = (2f64.sqrt(), 3f64.sqrt());
    let supplier = |name, pack| SupplierSpec::new(name, 0.0).price(0, 1.0).multiple(0, pack);
    let builder = Instance::builder(1).item(ItemSpec::unnamed(10.0));
    let instance = builder.supplier(supplier("A", root2)).supplier(supplier("B", root3)).build().unwrap();
    assert!(agree(StockDp.solve(&instance, &Settings::default()).unwrap().cost(), Some(root2 + 5.0 * root3)));
}

#[test]
fn a_huge_minimum_costs_no_states_whether_it_is_bought_or_not() {
    let huge = || SupplierSpec::new("bulk", 0.0).price(0, 1.0).multiple(0, 1.0).min_quantity(0, 1e12);
    let builder = || Instance::builder(2).item(ItemSpec::unnamed([3.0, 4.0]).holding_cost(1.0)).supplier(huge());
    let small = SupplierSpec::new("shop", 10.0).price(0, 2.0).multiple(0, 2.0);
    for (instance, expected) in [(builder(), 3e12 - 10.0), (builder().supplier(small), 32.0)] {
        assert_eq!(checked_optimum(&mut StockEngine::with_memory(1 << 14), &instance.build().unwrap()), Some(expected));
    }
}

#[test]
fn an_oversized_minimum_fits_the_storage_only_from_low_levels() {
    // The 100 free units come in period 2, and fit only if at most 3 were bought before. So 1 of the first 4 waits.
    let item = ItemSpec::unnamed([4.0, 16.0]).backlog_cost(50.0);
    let bulk = SupplierSpec::new("bulk", 0.0).price(0, 0.0).min_quantity(0, 100.0).lead_time(1);
    let shop = SupplierSpec::new("shop", 0.0).price(0, 10.0);
    let instance = Instance::builder(2).item(item).supplier(bulk).supplier(shop).storage(83.0).build().unwrap();
    assert_eq!(checked_optimum(&mut StockEngine::default(), &instance), Some(3.0 * 10.0 + 50.0));
}

#[test]
fn a_receipt_that_serves_all_that_waited_leaves_nothing_to_buy() {
    for (first, second) in (1..30).flat_map(|first| (1..30).map(move |second| (f64::from(first), f64::from(second)))) {
        let item = ItemSpec::unnamed([first / 10.0, second / 10.0, 0.0]).receipts([0.0, 0.0, 9.0]).backlog_cost(1.0);
        let late = SupplierSpec::new("late", 20.0).price(0, 1.0).multiple(0, 25.0).lead_time(2);
        let instance = Instance::builder(3).item(item).supplier(late).build().unwrap();
        let found = checked_optimum(&mut StockEngine::default(), &instance);
        assert!(agree(found, Some((2.0 * first + second) / 10.0)), "{first} and {second}: {found:?}");
    }
}

#[test]
fn too_many_states_are_refused() {
    let supplier = |name, pack| SupplierSpec::new(name, 0.0).price(0, 1.0).multiple(0, pack);
    let builder = Instance::builder(4).item(ItemSpec::unnamed(1e6));
    let instance = builder.supplier(supplier("A", 7.0)).supplier(supplier("B", 11.0)).build().unwrap();
    let outcome = StockDp.search_with(&mut StockEngine::with_memory(1 << 20), &instance, &Settings::default());
    assert!(matches!(outcome, Err(SolveError::Unsupported(_))), "{outcome:?}");
}
