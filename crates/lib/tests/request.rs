//! A request as a program runs it. The command's tests cover what a person sees of it.

use std::fs;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use lotsize_lib::{
    Comparison, Erp, Error, Event, Files, Input, Instance, ItemSpec, Method, Request, Stage, Status, SupplierSpec,
};

const DEMAND: &str = "period,demand\n1,30\n2,35\n";
const QUOTES: &str = "supplier,order_cost,price\nAcme,50,2\n";

/// The paper's recurrence needs hours for this, and has no plan until then.
fn endless() -> Request {
    let instance = Instance::builder(1_000_000).item(ItemSpec::unnamed(1.0).holding_cost(1.0));
    Request::new(instance.supplier(SupplierSpec::new("Acme", 9.0).price(0, 1.0)).build().unwrap())
        .with_method(Method::DpPaper)
}

#[test]
fn watching_a_request_changes_nothing_of_its_answer() {
    let request = Request::new(Instance::paper_example()).with_certificate(true).with_comparison(Comparison::Always);
    let stages = Arc::new(Mutex::new(Vec::new()));
    let noted = Arc::clone(&stages);
    let watched = request.clone().with_time_limit(Duration::MAX).with_observer(move |event| {
        if let Event::Began { stage, .. } = event {
            noted.lock().unwrap().push(stage);
        }
        ControlFlow::Continue(())
    });
    let json = |request: &Request| request.solve().unwrap().report().json().unwrap();
    assert_eq!([json(&watched), json(&request)], [json(&request), json(&request)]);
    assert_eq!(*stages.lock().unwrap(), [Stage::Searching, Stage::Certifying, Stage::Comparing]);
}

#[test]
fn a_time_limit_a_stop_flag_and_an_observer_each_end_a_search() {
    assert_eq!(endless().with_time_limit(Duration::from_millis(10)).solve().unwrap().status(), Status::Unknown);
    assert_eq!(endless().with_stop_flag(Arc::new(true.into())).solve().unwrap().status(), Status::Unknown);
    let cancel = |event: Event| match event {
        Event::Working(_) => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    assert!(matches!(endless().with_observer(cancel).solve(), Err(Error::Cancelled)));
}

#[test]
fn the_callers_stop_flag_is_never_set_for_it() {
    let stop = Arc::new(AtomicBool::new(false));
    let request = Request::new(Instance::paper_example()).with_stop_flag(Arc::clone(&stop));
    assert_eq!([request.solve().unwrap().cost(), request.solve().unwrap().cost()], [Some(455.0); 2]);
    assert!(!stop.load(Ordering::Relaxed));
}

#[test]
fn a_plan_is_written_even_if_its_time_is_up() {
    let folder = tempfile::tempdir().unwrap();
    // So many orders take longer to lay out than a request waits between two looks at its clock.
    let instance = Instance::builder(100_000).item(ItemSpec::unnamed(1.0).holding_cost(1.0));
    let instance = instance.supplier(SupplierSpec::new("Acme", 0.0).price(0, 1.0)).build().unwrap();
    let request = Request::new(instance).with_output(folder.path().join("plan.csv"));
    let use_up_the_time = |event: Event| {
        if let Event::Began { stage: Stage::Writing, .. } = event {
            std::thread::sleep(Duration::from_secs(4));
        }
        ControlFlow::Continue(())
    };
    let answer = request.with_time_limit(Duration::from_secs(3)).with_observer(use_up_the_time).solve().unwrap();
    assert_eq!(fs::read(folder.path().join("plan.csv")).unwrap(), answer.report().csv().unwrap());
}

#[test]
fn an_answer_never_writes_over_its_inputs() {
    let folder = tempfile::tempdir().unwrap();
    let quotes = folder.path().join("odoo-orders.csv");
    fs::write(&quotes, QUOTES).unwrap();
    let files = Files::new().with_demand(Input::from_bytes("demand", DEMAND)).with_quotes(&quotes);
    let first = Request::new(files.with_setting("holding_cost", "1").unwrap()).solve().unwrap();
    for answer in [&first, &Request::new(&first).solve().unwrap()] {
        assert!(answer.write(&quotes).unwrap_err().to_string().contains("is an input file"));
        for name in ["", "new/.."] {
            assert!(answer.write_orders_for(Erp::Odoo, folder.path().join(name)).unwrap_err().is_bad_input());
        }
    }
    assert_eq!(fs::read_to_string(&quotes).unwrap(), QUOTES);
    first.write_orders_for(Erp::Odoo, folder.path().join("new/orders")).unwrap();
    assert!(fs::read_to_string(folder.path().join("new/orders/odoo-orders.csv")).unwrap().contains("Acme"));
}

#[test]
fn a_file_of_options_gives_back_what_was_saved_and_yields_to_what_is_given() {
    let folder = tempfile::tempdir().unwrap();
    let [demand, quotes, saved] = ["demand.csv", "my quotes.csv", "saved.txt"].map(|name| folder.path().join(name));
    fs::write(&demand, DEMAND.replace(',', " ")).unwrap();
    fs::write(&quotes, QUOTES.replace(',', " ")).unwrap();
    let mut files = Files::new().with_demand(demand).with_quotes(quotes);
    for (name, value) in [("delimiter", " "), ("holding-cost", "1"), ("allow-blanks", "true")] {
        files = files.with_setting(name, value).unwrap();
    }
    fs::write(&saved, files.to_options_file(&saved)).unwrap();

    let again = Files::new().with_options_file(&saved).unwrap();
    assert!(fs::read_to_string(&saved).unwrap().ends_with("--allow-blanks\n"));
    let cost = |files: Files| Request::new(files).solve().unwrap().cost();
    assert_eq!(
        [cost(again.clone()), cost(again.with_setting("holding-cost", "0").unwrap())],
        [Some(215.0), Some(180.0)]
    );
}

#[test]
fn a_bad_line_of_options_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("saved.txt");
    for (line, cause) in [
        ("--bucket", "lacks its value"),
        ("--bucket fortnight", "week"),
        ("--holding-cost 2", "twice"),
        ("--holding-rate 9%", "--holding-cost"),
        ("other.csv", "names this file already"),
    ] {
        fs::write(&saved, format!("# Mondays\nbuying.csv\n--holding-cost=1\n{line}\n")).unwrap();
        let message = Files::new().with_options_file(&saved).unwrap_err().to_string();
        assert!(["saved.txt", "line 4", cause].iter().all(|part| message.contains(part)), "{message}");
    }
}
