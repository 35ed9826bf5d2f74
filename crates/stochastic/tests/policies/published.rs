use lotsize_core::{Distribution, End, Instance, ItemSpec, Order, Settings, Solver};
use lotsize_stochastic::StochasticDp;

use crate::{acme, best, levels, one_supplier, published_item};

/// Xiang, Rossi, Martin-Barragan and Tarim (2018).
#[test]
fn normal_demand_has_the_published_cost_and_policy() {
    let instance = one_supplier(4, published_item(4, 1.0), acme(100.0, 0.0));
    let (cost, policy) = best(&instance);
    assert!((cost - 362.5839).abs() < 5e-5, "{cost}");
    assert_eq!(levels(&policy), [(14, 70), (29, 141), (58, 114), (28, 53)].map(Some));

    let solution = StochasticDp.solve(&instance, &Settings::default()).unwrap();
    assert_eq!(solution.plan().unwrap().orders(), [Order::new(0, 0, 70.0)]);
    assert!(solution.is_expected() && solution.bound() == Some(cost));
}

#[test]
fn the_same_means_as_poisson_demand() {
    let item = ItemSpec::unnamed([20.0, 40.0, 60.0, 40.0]).distribution(Distribution::Poisson);
    let (cost, policy) = best(&one_supplier(4, item.holding_cost(1.0).backlog_cost(10.0), acme(100.0, 0.0)));
    assert!((cost - 332.1767).abs() < 5e-5, "{cost}");
    assert_eq!(levels(&policy), [(15, 67), (28, 49), (55, 109), (28, 49)].map(Some));
}

/// Zheng and Federgruen (1991), whose horizon has no end.
#[test]
fn an_open_end_gives_the_stationary_policies() {
    for (mean, stationary, cost_per_period) in
        [(10.0, (6, 40), 35.022), (21.0, (15, 65), 50.406), (64.0, (55, 74), 78.402)]
    {
        let solve = |periods| {
            let item = ItemSpec::unnamed(mean).distribution(Distribution::Poisson).holding_cost(1.0).backlog_cost(9.0);
            best(&Instance::builder(periods).item(item).supplier(acme(64.0, 0.0)).end(End::Open).build().unwrap())
        };
        assert_eq!(levels(&solve(1).1), [Some(stationary)], "mean {mean}");
        let (longer, policy) = solve(600);
        assert!(levels(&policy).iter().all(|&rule| rule == Some(stationary)), "mean {mean}");
        assert!(policy.notes().iter().any(|note| note.starts_with("The end is open")));
        let found = (longer - solve(300).0) / 300.0;
        assert!((found - cost_per_period).abs() < 6e-4, "mean {mean}: {found}");
    }
}
