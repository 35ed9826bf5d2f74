//! Cushions against the textbook's answers, and what happens when terms are missing.

use lotsize_core::{Distribution, End, Instance, Item, ItemSpec, SupplierSpec};
use lotsize_forecast::{Method, forecast};

use crate::common::{Draws, sole};

fn free(lead_time: usize) -> SupplierSpec {
    SupplierSpec::new("Acme", 0.0).price(0, 0.0).lead_time(lead_time)
}

fn certain(item: ItemSpec, supplier: SupplierSpec) -> (Item, Vec<String>) {
    let instance = Instance::builder(12).item(item).supplier(supplier).end(End::Open).build().unwrap();
    let (certain, report) = forecast(&instance).unwrap();
    (certain.items()[0].clone(), report.warnings().to_vec())
}

fn normal() -> ItemSpec {
    ItemSpec::new("nut", 1000.0).demand_sd(100.0).holding_cost(1.0)
}

fn noisy(mean: f64) -> ItemSpec {
    ItemSpec::from_history("nut", Draws::new(1).poissons(mean, 80).into_iter().map(Some).collect())
}

#[test]
fn backlog_gets_the_newsvendor_quantile_of_the_lead_time_and_one_period() {
    // 1.2816 standard deviations are exceeded once in ten.
    for (lead_time, expected) in [(0, 128.0), (3, 256.0), (8, 384.0)] {
        let (item, warnings) = certain(normal().backlog_cost(9.0), free(lead_time));
        assert!((lead_time..12).all(|period| (item.safety_stock(period) - expected).abs() <= 1.0), "{item:?}");
        assert!(item.safety_stock_cost(11).unwrap() > 1.0);
        assert!(warnings[0].contains("not the exact best policy"));
    }
}

#[test]
fn a_lost_sale_costs_only_what_it_would_have_earned() {
    let (item, _) = certain(normal().lost_sale_cost(59.0), SupplierSpec::new("Acme", 0.0).price(0, 50.0));
    assert_eq!(item.safety_stock(0), 128.0);
    let (item, warnings) = certain(normal().lost_sale_cost(9.0), SupplierSpec::new("Acme", 0.0).price(0, 50.0));
    assert!(item.safety_stock(0) == 0.0 && warnings.iter().any(|it| it.contains("selling price")));
}

#[test]
fn an_item_that_will_run_out_is_not_cushioned_for_the_sales_that_it_loses() {
    let first_cushion =
        |stock| certain(normal().lost_sale_cost(9.0).initial_inventory(stock), free(3)).0.safety_stock(3);
    assert_eq!((first_cushion(0.0), first_cushion(5000.0)), (128.0, 256.0));
}

#[test]
fn the_first_order_is_that_of_a_simulated_lead_time() {
    let mut draws = Draws::new(2);
    for (stock, receipt) in [(0.0, 25.0), (20.0, 15.0), (30.0, 10.0), (45.0, 0.0)] {
        let mut needs: Vec<f64> = (0..20_000)
            .map(|_| {
                let left = ((stock - draws.poisson(20.0)).max(0.0) + receipt - draws.poisson(20.0)).max(0.0);
                draws.poisson(20.0) - left
            })
            .collect();
        needs.sort_by(f64::total_cmp);

        let mut receipts = vec![0.0; 8];
        receipts[1] = receipt;
        let spec = ItemSpec::new("nut", 20.0).distribution(Distribution::Poisson).initial_inventory(stock);
        let (certain, _) = forecast(&sole(spec.receipts(receipts), 2)).unwrap();
        let left = ((stock - 20.0_f64).max(0.0) + receipt - 20.0).max(0.0);
        let order = 20.0 + certain.items()[0].safety_stock(2) - left;
        assert!((order - needs[18_000]).abs() <= 1.0, "{order} against {}", needs[18_000]);
    }
}

#[test]
fn a_fill_rate_follows_the_loss_function_and_falls_with_the_lot() {
    // A loss of 1% of the demand is 0.1 standard deviations, which 0.902 of them leave.
    let (item, _) = certain(normal().service_level(0.99).backlog_cost(1.0), free(0));
    assert_eq!(item.safety_stock(0), 90.0);

    let lowest_stock = |supplier| {
        let (item, _) = certain(normal().service_level(0.995).backlog_cost(1.0), supplier);
        // The solver lets the stock fall below its target until that costs as much as holding a lot.
        item.safety_stock(5) - 2000.0 / item.safety_stock_cost(5).unwrap()
    };
    // With lots of 2,000 the second-order loss is 0.005 × 1,000 × 2,000, which is reached at about −0.6 σ.
    assert!(lowest_stock(free(0).multiple(0, 2000.0)) < 0.0);
}

#[test]
fn an_item_among_many_is_cushioned_until_its_supplier_is_next_ordered_from() {
    let cushion = |order_cost| {
        let supplier = (0..20).fold(SupplierSpec::new("Acme", order_cost), |it, item| it.price(item, 0.0));
        let item =
            |item| ItemSpec::new(format!("{item}"), 1000.0).demand_sd(100.0).holding_cost(1.0).lost_sale_cost(500.0);
        let builder = (0..20).map(item).fold(Instance::builder(12), |builder, item| builder.item(item));
        forecast(&builder.supplier(supplier).build().unwrap()).unwrap().0.items()[0].safety_stock(10)
    };
    assert!(cushion(250_000.0) > 1.4 * cushion(0.0));
}

#[test]
fn a_slow_mover_is_stocked_with_one_or_none() {
    let history: Vec<Option<f64>> = (0..80).map(|week| Some(f64::from(week % 10 == 4))).collect();
    let planned =
        |cost| certain(ItemSpec::from_history("nut", history.clone()).holding_cost(1.0).lost_sale_cost(cost), free(1));
    let (item, _) = planned(30.0);
    assert_eq!(item.demand()[1] + item.safety_stock(1), 1.0);
    let (item, warnings) = planned(5.0);
    assert!((1..12).all(|period| item.demand()[period] + item.safety_stock(period) == 0.0));
    assert!(warnings.iter().any(|warning| warning.contains("no demand is planned")));
}

#[test]
fn what_the_user_gives_stands() {
    let demand = [5.0, 80.0, 0.0, 20.5].repeat(3);
    let history = Draws::new(3).poissons(20.0, 50).into_iter().map(Some).collect();
    let spec = ItemSpec::new("nut", demand.clone()).history(history).holding_cost(1.0).lost_sale_cost(30.0);
    let (certain_instance, report) =
        forecast(&Instance::builder(12).item(spec).supplier(free(0)).build().unwrap()).unwrap();
    let item = &certain_instance.items()[0];
    assert_eq!((item.demand(), report.items()[0].method()), (&demand[..], Method::Given));
    assert!(item.safety_stock(5) > item.safety_stock(4) && item.safety_stock(6) == 0.0);
    assert_eq!(certain_instance.quotes()[0].multiple(), Some(1.0));

    let (item, warnings) = certain(noisy(20.0).safety_stock(3.0).service_level(0.99), free(1));
    assert_eq!((item.least_stock(5), item.lost_sale_cost()), (3.0, None));
    assert!(warnings.iter().any(|warning| warning.starts_with("The safety stock that was given stands")));
}

#[test]
fn without_a_cost_or_a_service_level_sales_are_lost_and_most_are_served() {
    let priced = || SupplierSpec::new("Acme", 10.0).price(0, 4.0).lead_time(2);
    let (item, warnings) = certain(noisy(20.0).holding_cost(0.1), priced());
    assert_eq!(item, certain(noisy(20.0).holding_cost(0.1).service_level(0.95), priced()).0);
    assert!(item.lost_sale_cost().unwrap() > 4.0);
    assert!(warnings[0].contains("95%") && warnings[1].contains("taken as lost"));
}

#[test]
fn whole_sales_give_whole_needs_and_packs_of_one_only_where_an_order_value_could_split_them() {
    for (supplier, multiple) in [(free(1), None), (free(1).price(0, 3.0).min_order_value(100.0), Some(1.0))] {
        let spec = noisy(7.3).holding_cost(0.1).lost_sale_cost(9.0);
        let (certain, _) = forecast(&Instance::builder(12).item(spec).supplier(supplier).build().unwrap()).unwrap();
        let item = &certain.items()[0];
        assert!((0..12).all(|period| item.demand()[period].fract() == 0.0 && item.safety_stock(period).fract() == 0.0));
        assert_eq!(certain.quotes()[0].multiple(), multiple);
    }
}
