//! Tests of the orders themselves, which a replay does not show.

use lotsize_core::{Instance, ItemSpec, Order, Plan, SupplierSpec, UNAVAILABLE};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::planning::Planning;
use crate::rules::{Averages, Buyer, Setting};
use crate::scenario::Scenario;
use crate::{Policy, ReplaySettings};

const LENGTH: usize = 22;
const FROM: usize = 14;

/// Three items with most terms. From `change` on, demand is several times as high.
fn shop(change: usize) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut item = |name, most: u32| {
        let units = |period| f64::from(rng.random_range(0..=most) * if period < change { 1 } else { 4 });
        let history = (0..LENGTH).map(units).enumerate().map(|(period, units)| (period % 9 != 7).then_some(units));
        ItemSpec::from_history(name, history.collect()).holding_cost(0.1)
    };
    let (nut, bolt, gear) = (item("nut", 30), item("bolt", 8), item("gear", 2));
    let near = SupplierSpec::new("Near", 6.0).lead_time(1).min_order_value(40.0).total_capacity(90.0);
    let far = SupplierSpec::new("Far", [9.0, UNAVAILABLE, 9.0, UNAVAILABLE]).lead_time(2).free_from(80.0);
    let builder = Instance::builder(4).season(4);
    let builder = builder.item(nut.lost_sale_cost(6.0)).item(bolt.backlog_cost(2.0)).item(gear.service_level(0.9));
    let near = near.price(0, 2.0).multiple(0, 6.0).price_break(0, 60.0, 1.8).price(2, 9.0).capacity(2, 3.0);
    builder.supplier(near).supplier(far.price(1, 3.0).min_quantity(1, 10.0)).build().unwrap()
}

/// Ours, and a spread of each rule's settings. The checker must accept them all.
fn plans(instance: &Instance) -> Vec<Plan> {
    let (scenario, settings) =
        (Scenario::new(instance, Some(FROM)).unwrap(), ReplaySettings::default().with_work_limit(0.01));
    let mut plans = vec![Planning::new(&scenario, &settings).period_by_period().unwrap()];
    for policy in [Policy::MinMax, Policy::TopUp] {
        let play = |setting: Setting| Buyer::new(&scenario, &Averages::new(&scenario, setting.window), setting).play();
        plans.extend(Setting::all(policy, instance).into_iter().step_by(7).map(play));
    }
    for plan in &plans {
        scenario.price(Policy::Lotsize, plan).unwrap();
        assert!(plan.orders().iter().all(|line| line.quantity().fract() == 0.0), "{plan:?}");
    }
    plans
}

#[test]
fn no_policy_sees_the_future() {
    let unchanged = plans(&shop(LENGTH));
    for period in [0, 3] {
        let changed = plans(&shop(FROM + period));
        let until_then =
            |plan: &Plan| -> Vec<Order> { plan.orders().iter().copied().filter(|it| it.period() <= period).collect() };
        assert!(unchanged.iter().zip(&changed).all(|(first, second)| until_then(first) == until_then(second)));
        // Afterwards they do react, so the change was one that they could have seen.
        assert_ne!(unchanged[0], changed[0]);
        assert!(2 * unchanged.iter().zip(&changed).filter(|(first, second)| first != second).count() > changed.len());
    }
}
