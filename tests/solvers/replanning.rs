//! Lost sales, target stock, change costs, firm lines and an open end, each alone and mixed with every other term.

use std::convert::Infallible;

use lotsize_core::{
    End, Instance, ItemSpec, Order, Plan, Settings, Solution, Solver, Status, SupplierSpec, Term, check,
};
use lotsize_harness::{Cases, Family, Grain, Recipe};
use lotsize_planner::{AllowShortage, Method, Worth};

use crate::cross_check::{CrossCheck, answers};
use crate::{available, least_cost, seeds};

fn case(seed: u64, items: usize, grain: Grain) -> Instance {
    grain.replanning_case(seed, items, Ok::<_, Infallible>).unwrap()
}

fn solve(instance: &Instance, settings: &Settings) -> Solution {
    Method::best_for(instance).solve(instance, settings).unwrap()
}

#[test]
fn solvers_match_brute_force_with_lost_sales_and_targets() {
    let mut check = CrossCheck::default();
    // The first three of each round of seeds have nothing else that is new.
    for seed in seeds(100).flat_map(|round| (0..3).map(move |turn| 31 * round + turn)) {
        check.against_brute_force(
            &format!("seed {seed}"),
            &case(seed, 1 + usize::from(seed % 4 == 0), Grain::Countable),
        );
    }
    check.assert_passed();
    assert!(check.infeasible < check.instances / 4 && check.split < check.instances / 10);
}

/// The least objective that the checker finds among all whole quantities up to `most`, if there are few lines to choose.
fn cheapest_by_the_checker(instance: &Instance, most: u32) -> Option<f64> {
    let slots = instance.quotes().iter().flat_map(|quote| (0..instance.periods()).map(move |placed| (quote, placed)));
    let slots = slots.filter(|&(quote, placed)| instance.supply(quote, placed) > 0.0);
    let lines = slots.map(|(quote, placed)| quote.order_arriving(placed + quote.lead_time(), 0.0));
    let free: Vec<Order> = lines.filter(|line| !instance.is_firm(line)).collect();
    let objective = |number: u32| {
        let quantity = |index: u32| f64::from(number / (most + 1).pow(index) % (most + 1));
        let lines = free.iter().zip(0..).map(|(line, index)| line.with_quantity(quantity(index)));
        let assessment =
            check(instance, &Plan::new(lines.chain(instance.firm_orders().orders().iter().copied()).collect()));
        if assessment.is_feasible() { assessment.objective() } else { f64::INFINITY }
    };
    (free.len() <= 3).then(|| (0..(most + 1).pow(free.len() as u32)).map(objective).fold(f64::INFINITY, f64::min))
}

#[test]
fn solvers_match_every_plan_that_the_checker_prices() {
    const MOST: u32 = 16;
    let (mut check, mut matched) = (CrossCheck::default(), 0);
    for seed in seeds(1240) {
        let instance = case(seed, 1 + (seed / 31 % 2) as usize, Grain::Countable);
        let Some(tried) = cheapest_by_the_checker(&instance, MOST) else { continue };
        let answers = answers(&instance);
        // Only a plan that was not among those tried may do better.
        let is_beyond = |line: &Order| line.quantity().fract() != 0.0 || line.quantity() > f64::from(MOST);
        let solutions = answers.iter().flat_map(|(_, answer)| answer);
        let beyond = solutions.filter(|it| it.plan().is_some_and(|plan| plan.orders().iter().any(is_beyond)));
        let least = beyond.filter_map(Solution::objective).fold(tried, f64::min);
        matched += usize::from(least == tried);
        check.judge(&format!("seed {seed}"), &instance, answers, Some(least).filter(|cost| cost.is_finite()));
    }
    check.assert_passed();
    assert!(check.instances > 300 && matched > check.instances * 2 / 3, "{matched} of {}", check.instances);
}

#[test]
fn solvers_agree_on_fractions_and_longer_horizons() {
    let mut check = CrossCheck::default();
    for seed in seeds(186) {
        let cases = Cases::new(&[], 1 + (seed / 31 % 2) as usize, &[]).unwrap().with_replanning(true);
        let instance = cases.case(seed).unwrap().instance().clone();
        let answers = answers(&instance);
        let least = least_cost(&answers);
        check.judge(&format!("seed {seed}"), &instance, answers, least);
    }
    check.assert_passed();
}

/// Long enough for the DP's checkpoints, which the small cases never reach.
#[test]
fn dp_stock_agrees_with_a_plain_recursion_on_long_horizons() {
    const PERIODS: usize = 200;
    const MOST_STOCK: usize = 400;
    for seed in seeds(12) {
        let draw =
            |t: usize, salt: u64| (((t as u64 + 1) * (seed + salt)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize;
        let demand: Vec<usize> = (0..PERIODS).map(|t| draw(t, 3) % 30).collect();
        let (pack, lost, shortfall, target) = (7 + seed as usize, 2.6 + 0.2 * seed as f64, 0.3 * (seed % 3) as f64, 9);
        let item = ItemSpec::unnamed(demand.iter().map(|&units| units as f64).collect::<Vec<_>>()).holding_cost(0.1);
        let item = item.lost_sale_cost(lost).safety_stock(target as f64).safety_stock_cost(shortfall);
        let acme = SupplierSpec::new("Acme", 25.0).price(0, 2.0).multiple(0, pack as f64);
        let instance = Instance::builder(PERIODS).item(item).supplier(acme).build().unwrap();

        let mut to_go = vec![0.0; MOST_STOCK + 1];
        for &demand in demand.iter().rev() {
            let with_stock = |stock: usize| {
                let left = stock.saturating_sub(demand);
                let lacking =
                    lost * demand.saturating_sub(stock) as f64 + shortfall * usize::saturating_sub(target, left) as f64;
                0.1 * left as f64 + lacking + to_go[left]
            };
            let best = |stock: usize| {
                let ordering =
                    (pack..=MOST_STOCK - stock).step_by(pack).map(|q| 25.0 + 2.0 * q as f64 + with_stock(stock + q));
                ordering.fold(with_stock(stock), f64::min)
            };
            to_go = (0..=MOST_STOCK).map(best).collect();
        }
        crate::assert_finds(Method::DpStock, &instance, Some(to_go[0]), &format!("seed {seed}"));
    }
}

#[test]
fn stock_is_never_kept_from_demand_to_meet_a_target() {
    // Losing the first demand would keep the target for 30 and cost 10, but the stock must serve it.
    let item = ItemSpec::unnamed([5.0, 0.0]).initial_inventory(5.0).safety_stock(5.0).safety_stock_cost(3.0);
    let acme = SupplierSpec::new("Acme", 100.0).price(0, 1.0);
    let mut check = CrossCheck::default();
    for (name, item) in [("lost", item.clone().lost_sale_cost(2.0)), ("waiting", item.backlog_cost(1.0))] {
        let instance = Instance::builder(2).item(item).supplier(acme.clone()).build().unwrap();
        check.judge(name, &instance, answers(&instance), Some(30.0));
    }
    check.assert_passed();
}

#[test]
fn an_open_end_orders_now_what_can_arrive_only_after_it() {
    let item = || ItemSpec::unnamed([10.0, 10.0]).holding_cost(0.2).initial_inventory(30.0);
    // Even where the goods and the order cost nothing.
    for item in [item(), item().lost_sale_cost(1.0), item().backlog_cost(1.0)] {
        let acme = SupplierSpec::new("Acme", 0.0).price(0, 0.0).lead_time(3);
        let instance = Instance::builder(2).item(item).supplier(acme).end(End::Open).build().unwrap();
        let solution = solve(&instance, &Settings::default());
        assert_eq!(solution.plan().unwrap().orders(), [Order::new(0, 0, 10.0), Order::new(1, 0, 10.0)]);
    }
}

#[test]
fn with_steady_demand_an_open_end_orders_the_economic_quantity_from_any_window() {
    for (lasts, periods) in
        [3, 10, 25].into_iter().flat_map(|lasts| (1..=8).map(move |periods| (f64::from(lasts), periods)))
    {
        let acme = SupplierSpec::new("Acme", 10.0 * lasts * lasts / 2.0).price(0, 3.0);
        let builder = Instance::builder(periods).item(ItemSpec::unnamed(10.0).holding_cost(1.0)).supplier(acme);
        let solution = solve(&builder.end(End::Open).build().unwrap(), &Settings::default());
        assert_eq!(solution.plan().unwrap().orders()[0], Order::new(0, 0, 10.0 * lasts), "{periods} periods");
    }
}

#[test]
fn shortage_and_comparison_take_every_new_term() {
    let (mut short, mut compared) = (0, 0);
    for seed in seeds(310) {
        let instance = case(seed, 1 + (seed / 31 % 2) as usize, Grain::Countable);
        let solution = AllowShortage(Method::best_for(&instance)).solve(&instance, &Settings::default());
        let solution = solution.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        if solution.plan().is_none() {
            assert!(instance.uses(Term::Storage), "seed {seed} is {}", solution.status());
            continue;
        }
        let worth = Worth::assess(&instance, &solution, &Settings::default())
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        if solution.status() == Status::Short {
            short += 1;
            compared += usize::from(worth.rules_of_thumb().iter().any(|(_, estimate)| estimate.cost().is_some()));
        }
    }
    assert!(short > 10 && compared > short / 4, "{compared} of {short} short plans are compared");
}

fn catalogue(items: usize, seed: u64) -> Instance {
    Recipe::new(4, 12, seed).with_items(items).with_family(Family::CatalogueTerms).generate().unwrap()
}

#[test]
fn a_limit_on_work_repeats_on_any_number_of_threads() {
    let plain = Recipe::new(6, 30, 1).with_items(12).generate().unwrap();
    let open = catalogue(60, 2).to_builder().end(End::Open).build().unwrap();
    for (instance, methods) in [(plain, &[Method::Lagrange, Method::Milp, Method::Bb][..]), (open, &[Method::Lagrange])]
    {
        for method in available(methods) {
            let run = |threads| {
                method.solve(&instance, &Settings::default().with_work_limit(0.05).with_threads(threads)).unwrap()
            };
            let (first, second) = (run(1), run(3));
            assert!(first.plan().is_some(), "{method}");
            assert_eq!((first.plan(), first.objective_bound()), (second.plan(), second.objective_bound()), "{method}");
        }
    }
}

#[test]
fn a_start_is_never_made_dearer_and_each_change_pays_for_itself() {
    let (instance, hasty) = (catalogue(40, 3), Settings::default().with_work_limit(0.01));
    let good = solve(&instance, &Settings::default().with_work_limit(0.3));
    assert!(solve(&instance, &hasty).cost() > good.cost());
    assert!(solve(&instance, &hasty.with_start(good.plan().unwrap().clone())).cost() <= good.cost());

    let poor = Method::LotForLot.solve(&instance, &Settings::default()).unwrap();
    let charged = instance.with_change_cost(poor.plan().unwrap(), 20.0).unwrap();
    let better = solve(&charged, &Settings::default().with_work_limit(0.2).with_start(poor.plan().unwrap().clone()));
    let change_costs = better.assessment().unwrap().change_costs();
    assert!(change_costs > 0.0 && better.cost().unwrap() + change_costs <= poor.cost().unwrap());
    assert_eq!(better.bound(), None);
}
