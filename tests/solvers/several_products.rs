//! Several products, capacities and storage.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

#[cfg(feature = "highs")]
use lotsize_core::{Instance, ItemSpec, SupplierSpec};
use lotsize_core::{Settings, Solver, Status, Term, find_infeasibility};
use lotsize_harness::{Family, Grain, Recipe, edge_case, edge_case_with_terms};
use lotsize_planner::Method;

use crate::cross_check::CrossCheck;
use crate::{assert_finds, available, brute_force, optimum};

const GENERAL: [Method; 4] = [Method::Milp, Method::MilpStrong, Method::Bb, Method::Lagrange];

#[test]
fn solvers_match_brute_force_without_limits() {
    for seed in 0..400 {
        let instance = edge_case(seed, 2 + seed as usize % 3, false);
        if instance.suppliers().len() * instance.periods() <= 12 {
            let expected = brute_force::over_order_sets(&instance);
            available(&GENERAL).for_each(|method| assert_finds(method, &instance, expected, &format!("seed {seed}")));
        }
    }
}

#[test]
fn solvers_and_the_count_match_brute_force_with_limits() {
    let mut check = CrossCheck::default();
    for seed in 0..400 {
        let instance =
            edge_case_with_terms(seed, 1 + seed as usize % 2, &[Term::Capacity, Term::Storage], Grain::Countable);
        let infeasible_before = check.infeasible;
        check.against_brute_force(&format!("seed {seed}"), &instance);
        assert_eq!(find_infeasibility(&instance).is_some(), check.infeasible > infeasible_before, "seed {seed}");
    }
    check.assert_passed();
    assert!((10..200).contains(&check.infeasible), "{}", check.infeasible);
}

#[test]
fn solvers_agree_on_edge_cases() {
    let mut solvers = available(&GENERAL);
    let reference = solvers.next().unwrap();
    let others: Vec<_> = solvers.collect();
    for seed in 0..300 {
        let (instance, case) = (edge_case(seed, 1 + seed as usize % 3, seed % 4 != 0), format!("seed {seed}"));
        let expected = optimum(reference, &instance, &case);
        others.iter().for_each(|&method| assert_finds(method, &instance, expected, &case));
    }
}

#[cfg(feature = "highs")]
#[test]
fn lagrange_proves_the_optimum_of_every_family_without_purchase_terms() {
    for &family in Family::ALL
        .iter()
        .filter(|&&family| !matches!(family, Family::Terms | Family::CatalogueTerms | Family::Uncertain))
    {
        for seed in 0..3 {
            let instance = Recipe::new(4, 12, seed).with_items(4).with_family(family).generate().unwrap();
            let case = format!("{family} {seed}");
            assert_finds(Method::Lagrange, &instance, optimum(Method::MilpStrong, &instance, &case), &case);
        }
    }
}

#[test]
fn no_bound_on_the_way_exceeds_the_optimum() {
    let reference = available(&GENERAL).next().unwrap();
    for seed in 300..600 {
        let instance = edge_case(seed, 2 + seed as usize % 2, seed % 2 == 0);
        let Some(best) = optimum(reference, &instance, "reference") else { continue };
        let bounds = Arc::new(Mutex::new(Vec::new()));
        let seen = Arc::clone(&bounds);
        let settings = Settings::default().with_observer(move |progress| seen.lock().unwrap().extend(progress.bound()));
        let outcome = Method::Lagrange.search(&instance, &settings).unwrap();
        let highest = bounds.lock().unwrap().iter().copied().chain(outcome.bound()).reduce(f64::max).unwrap();
        assert!(highest <= best + 1e-9 * best.max(1.0), "seed {seed}: a bound of {highest} on {best}");
    }
}

#[test]
fn a_stopped_solve_returns_its_best_plan_and_claims_no_proof() {
    for family in [Family::BasnetLeung, Family::TightCapacity] {
        let instance = Recipe::new(20, 100, 1).with_items(20).with_family(family).generate().unwrap();
        let stop = Arc::new(AtomicBool::new(false));
        let settings = Settings::default().with_threads(2).with_stop_flag(Arc::clone(&stop));
        let settings = settings.with_observer(move |progress| {
            stop.fetch_or(progress.gap().is_some_and(|gap| gap < 0.02), Ordering::Relaxed);
        });
        let solution = Method::Lagrange.solve(&instance, &settings).unwrap();
        assert_eq!(solution.status(), Status::Feasible, "{family}");
        assert!((1e-6..0.02).contains(&solution.gap().unwrap()), "{family}: {:?}", solution.gap());
    }
}

/// Longer than one window of the search, or than the reach of the reduced costs.
#[cfg(feature = "highs")]
#[test]
fn long_horizons_reach_the_optimum() {
    let tight = Recipe::new(2, 150, 1).with_family(Family::TightCapacity).generate().unwrap();
    assert_finds(Method::Lagrange, &tight, optimum(Method::Milp, &tight, "tight"), "tight");

    // Acme alone costs 3,400, Bolt alone 2,950 and both 3,350.
    let free_holding = Instance::builder(600)
        .item(ItemSpec::new("nut", 1.0))
        .item(ItemSpec::new("bolt", 1.0))
        .supplier(SupplierSpec::new("Acme", 1000.0).price(0, 1.0).price(1, 3.0))
        .supplier(SupplierSpec::new("Bolt", 1150.0).price(0, 2.0).price(1, 1.0))
        .build()
        .unwrap();
    assert_finds(Method::Lagrange, &free_holding, Some(1150.0 + 600.0 * 3.0), "free holding");
}
