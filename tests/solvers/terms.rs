//! Purchase terms, each alone and mixed.

use lotsize_core::{Discount, Instance, ItemSpec, Settings, SolveError, Solver, SupplierSpec};
use lotsize_harness::{Family, Grain, Recipe, edge_case_with_terms, terms_in_turn};
use lotsize_planner::Method;

use crate::cross_check::{CrossCheck, answers};
use crate::{brute_force, every_plan, least_cost, seeds};

fn countable(seed: u64, items: usize) -> Instance {
    edge_case_with_terms(seed, items, &terms_in_turn(seed), Grain::Countable)
}

fn assert_match_brute_force(items: usize, cases: u64) {
    let mut check = CrossCheck::default();
    seeds(cases).for_each(|seed| check.against_brute_force(&format!("seed {seed}"), &countable(seed, items)));
    check.assert_passed();
    let CrossCheck { instances, infeasible, split, .. } = check;
    assert!((instances / 50..instances / 2).contains(&infeasible), "{infeasible} of {instances} are infeasible");
    assert!(split < instances / 5, "brute force only bounds {split} of {instances}");
}

#[test]
fn solvers_match_brute_force_on_one_product() {
    assert_match_brute_force(1, 560);
}

#[test]
fn solvers_match_brute_force_on_two_products() {
    assert_match_brute_force(2, 280);
}

#[test]
fn solvers_agree_on_fractions_and_longer_horizons() {
    let mut check = CrossCheck::default();
    for seed in seeds(168) {
        let instance = edge_case_with_terms(seed, 1 + (seed / 28 % 2) as usize, &terms_in_turn(seed), Grain::Fine);
        let answers = answers(&instance);
        let least = least_cost(&answers);
        check.judge(&format!("seed {seed}"), &instance, answers, least);
    }
    check.assert_passed();
}

#[test]
fn solvers_agree_on_the_families_with_terms() {
    let mut check = CrossCheck::default();
    for (family, periods) in [(Family::Terms, 4), (Family::CatalogueTerms, 10)] {
        for seed in seeds(8) {
            let recipe = Recipe::new(2, periods, seed).with_items(1 + seed as usize % 2).with_family(family);
            let instance = recipe.generate().unwrap();
            let answers = answers(&instance);
            let least = least_cost(&answers);
            check.judge(&format!("{family} {seed}"), &instance, answers, least);
        }
    }
    check.assert_passed();
}

#[test]
fn dp_stock_agrees_with_the_milp_where_lots_hold_thousands_of_packs() {
    for (seed, factor) in seeds(8).zip([100, 1000].into_iter().cycle()) {
        let recipe = Recipe::new(3, 8, seed).with_family(Family::Terms);
        let instance = recipe.with_quantity_factor(factor.try_into().unwrap()).generate().unwrap();
        let case = format!("seed {seed}, factor {factor}");
        for milp in crate::available(&[Method::MilpStrong]) {
            crate::assert_finds(Method::DpStock, &instance, crate::optimum(milp, &instance, &case), &case);
        }
    }
}

#[test]
fn rules_of_thumb_keep_to_the_terms_and_never_beat_brute_force() {
    let mut plans = 0;
    for seed in seeds(560) {
        let instance = countable(seed, 1);
        let best = every_plan::cheapest(&instance);
        for rule in Method::RULES_OF_THUMB {
            let solution = match rule.solve(&instance, &Settings::default()) {
                Err(SolveError::Unsupported(_)) => continue,
                other => other.unwrap_or_else(|error| panic!("seed {seed}: {error}")),
            };
            assert_eq!(
                best.map_or(Ok(()), |best| solution.ensure_not_undercut(&instance, best)),
                Ok(()),
                "seed {seed}"
            );
            if let Some(cost) = solution.cost() {
                assert!(best.is_some_and(|best| cost >= best - 1e-9), "{rule}, seed {seed}: {cost}, {best:?}");
                plans += 1;
            }
        }
    }
    assert!(plans > 1000, "{plans}");
}

#[test]
fn a_break_may_start_at_zero_or_just_past_a_limit() {
    let from_zero = Instance::builder(2)
        .item(ItemSpec::unnamed(10.0))
        .supplier(SupplierSpec::new("Acme", 25.0).price(0, 5.0).price_break(0, 0.0, 1.0))
        .supplier(SupplierSpec::new("Bolt", 0.0).price(0, 3.0));
    let acme = || SupplierSpec::new("Acme", 10.0).price(0, 2.0).price_break(0, 1e6, 1.0).free_from(100.0);
    let nearly = || Instance::builder(1).item(ItemSpec::unnamed(999_995.0));
    let mut check = CrossCheck::default();
    for (name, builder, optimum) in [
        ("from zero", from_zero, 45.0),
        ("past the capacity", nearly().supplier(acme().capacity(0, 999_999.0)), 1_999_990.0),
        ("past the storage", nearly().storage(0.0).supplier(acme().min_quantity(0, 999_995.0)), 1_999_990.0),
    ] {
        let instance = builder.build().unwrap();
        check.judge(name, &instance, answers(&instance), Some(optimum));
    }
    check.assert_passed();
}

#[test]
fn every_solver_finds_the_published_optima() {
    let rossi = Instance::builder(4)
        .item(ItemSpec::unnamed([10.0, 20.0, 30.0, 40.0]).holding_cost(1.0).backlog_cost(2.0))
        .supplier(SupplierSpec::new("Acme", 40.0).price(0, 1.0));
    let sailco = Instance::builder(4)
        .item(ItemSpec::unnamed([40.0, 60.0, 75.0, 25.0]).holding_cost(20.0).initial_inventory(10.0))
        .supplier(
            SupplierSpec::new("Yard", 0.0).price(0, 400.0).price_break(0, 40.0, 350.0).discount(Discount::Incremental),
        );
    let mut check = CrossCheck::default();
    for (name, builder, optimum) in [("Rossi", rossi, 230.0), ("Sailco", sailco, 72_200.0)] {
        let instance = builder.build().unwrap();
        assert_eq!(every_plan::cheapest(&instance), Some(optimum), "{name}");
        check.judge(name, &instance, answers(&instance), Some(optimum));
    }
    check.assert_passed();
}

#[test]
fn the_two_kinds_of_brute_force_agree_without_terms() {
    for seed in 0..200 {
        let instance = edge_case_with_terms(seed, 1 + seed as usize % 2, &[], Grain::Countable);
        assert_eq!(every_plan::cheapest(&instance), brute_force::over_order_sets(&instance), "seed {seed}");
    }
}
