//! Planning again, and uncertain demand, for instances that are in memory.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use lotsize_lib::{
    Answer, Comparison, Distribution, End, Error, Event, Files, Input, Instance, ItemSpec, Order, Plan, ReplayPolicy,
    Request, Stage, Status, SupplierSpec,
};

fn sole(periods: usize, item: ItemSpec, supplier: SupplierSpec) -> Instance {
    Instance::builder(periods).item(item).supplier(supplier).build().unwrap()
}

fn with_history() -> Request {
    let sales = (0..40).map(|week| (week != 7).then_some(f64::from(9 + week % 3))).collect();
    let item = ItemSpec::from_history("nut", sales).holding_cost(0.1).lost_sale_cost(9.0);
    Request::new(sole(6, item, SupplierSpec::new("Acme", 20.0).price(0, 3.0)))
}

fn with_poisson_demand() -> Request {
    let item = ItemSpec::unnamed([20.0, 40.0, 60.0, 40.0]).holding_cost(1.0).backlog_cost(10.0);
    Request::new(sole(4, item.distribution(Distribution::Poisson), SupplierSpec::new("Acme", 100.0).price(0, 0.0)))
}

fn first_quantity(answer: &Answer) -> f64 {
    answer.plan().unwrap().orders()[0].quantity()
}

#[test]
fn the_requests_end_wins_over_that_of_the_instance_and_of_its_files() {
    let instance = sole(4, ItemSpec::unnamed(10.0).holding_cost(1.0), SupplierSpec::new("Acme", 500.0).price(0, 2.0));
    let open = Request::new(instance).with_end(End::Open).solve().unwrap();
    let closed = Request::new(&open).with_end(End::Closed).solve().unwrap();
    // The economic lot is 100, and one of 110 costs 0.5% more.
    assert!((100.0..=110.0).contains(&first_quantity(&open)));
    assert_eq!(first_quantity(&closed), 40.0);

    // Only an open end takes a receipt after the last period.
    let json = r#"{"demand": [5], "receipts": [0, 9], "holding_cost": 1, "suppliers": [{"name": "A", "order_cost": 1, "price": 1}]}"#;
    let request = Request::new(Files::new().with_file(Input::from_bytes("late", json)));
    assert!(request.solve().unwrap_err().is_bad_input());
    assert_eq!(request.with_end(End::Open).solve().unwrap().instance().items()[0].later_receipts(), [9.0]);
}

#[test]
fn firm_lines_come_from_a_plan_a_file_or_an_answer() {
    let request = Request::new(Instance::paper_example());
    let held = request.clone().with_firm_orders(Plan::new(vec![Order::new(0, 0, 65.0)])).solve().unwrap();
    let supplier = held.instance().suppliers()[0].name();
    let file = Input::from_bytes("firm", format!("period,supplier,quantity\n1,{supplier},65\n"));
    for request in [request.clone().with_firm_orders(file), request.clone().with_firm_orders(&held)] {
        assert_eq!(request.solve().unwrap().plan(), held.plan());
    }
    assert_eq!((held.cost(), first_quantity(&held)), (Some(465.0), 65.0));
    assert!(request.with_firm_orders(Plan::new(vec![Order::new(0, 9, 1.0)])).solve().unwrap_err().is_bad_input());
}

#[test]
fn a_previous_plan_must_fit_the_instance() {
    for line in
        [Order::new(4, 0, 1.0), Order::new(0, 2, 1.0), Order::new(0, 0, 1.0).of_item(1), Order::new(0, 0, f64::NAN)]
    {
        let request = Request::new(Instance::paper_example()).with_previous(Plan::new(vec![line]));
        assert!(request.solve().unwrap_err().to_string().contains("--previous"));
    }
    let request = Request::new(Instance::paper_example()).with_previous(Plan::default());
    assert!(request.with_change_cost(f64::NAN).solve().unwrap_err().is_bad_input());
}

#[test]
fn a_work_limit_leaves_no_stage_with_a_time_limit() {
    let stages = Arc::new(Mutex::new(Vec::new()));
    for comparison in [Comparison::Always, Comparison::IfQuick] {
        let noted = Arc::clone(&stages);
        let request = with_history().with_work_limit(1.0).with_comparison(comparison).with_observer(move |event| {
            if let Event::Began { stage, time_limit, .. } = event {
                noted.lock().unwrap().push((stage, time_limit));
            }
            ControlFlow::Continue(())
        });
        assert!(request.solve().unwrap().worth().is_some());
        let expected = [Stage::Forecasting, Stage::Searching, Stage::Comparing].map(|stage| (stage, None));
        assert_eq!(std::mem::take(&mut *stages.lock().unwrap()), expected);
    }
}

#[test]
fn an_answer_has_a_policy_or_a_forecast() {
    let exact = with_poisson_demand().solve().unwrap();
    assert!((exact.cost().unwrap() - 332.1767).abs() < 1e-4 && exact.forecast().is_none());
    let rule = &exact.policy().unwrap().rules()[2];
    assert_eq!((rule.reorder_point(), rule.order_up_to()), (Some(55), Some(109)));

    let planned = with_history().solve().unwrap();
    assert!(planned.policy().is_none() && planned.changes().is_none());
    assert!(planned.forecast().unwrap().items()[0].forecast().iter().all(|units| (units - 10.0).abs() < 1.0));
    let again = Request::new(&planned).with_previous(&planned).solve().unwrap();
    assert_eq!((again.forecast(), again.changes()), (planned.forecast(), Some(Vec::new())));
}

#[test]
fn a_stored_answer_keeps_its_policy_forecast_and_changes() {
    let last = Plan::new(vec![Order::new(0, 0, 33.0), Order::new(2, 0, 50.0)]);
    let example = || Request::new(Instance::paper_example());
    for request in [
        with_poisson_demand().with_previous(last.clone()),
        with_poisson_demand().with_previous(last.clone()).with_change_cost(3.0),
        with_history().with_previous(last.clone()).with_change_cost(3.0).with_comparison(Comparison::Always),
        example().with_end(End::Open).with_firm_orders(last).with_detail(true),
    ] {
        let answer = request.solve().unwrap();
        let twin: Answer = postcard::from_bytes(&postcard::to_stdvec(&answer).unwrap()).unwrap();
        assert_eq!(
            (twin.policy(), twin.forecast(), twin.changes()),
            (answer.policy(), answer.forecast(), answer.changes())
        );
        assert_eq!(twin.report().to_string(), answer.report().to_string());
        assert_eq!(twin.report().json().unwrap(), answer.report().json().unwrap());
        assert_ne!(twin.status(), Status::Unknown);
    }
}

#[test]
fn a_replay_is_stopped_or_refuses_what_is_for_a_plan() {
    let replayed = with_history().replay(None).unwrap();
    assert_eq!(replayed.replay().periods(), 20);
    assert!(replayed.replay().policy(ReplayPolicy::Lotsize).unwrap().fill_rate() > 0.9);
    assert!(matches!(with_history().with_stop_flag(Arc::new(true.into())).replay(None), Err(Error::Cancelled)));
    assert!(with_history().with_previous(Plan::default()).replay(None).unwrap_err().to_string().contains("--previous"));
}
