//! What `tests/cases/history.txt` cannot show: dates outside the plan, the clock, and writing it all back.

use lotsize_core::{Distribution, End, Instance, ItemSpec, Order, Plan, SupplierSpec};
use lotsize_io::{Loaded, NaiveDate, ReadOptions, Unmet, read_instance, read_tidy};
use lotsize_io::{write_instance_csv, write_instance_json, write_tidy_csv};

use crate::workbooks::xlsx;
use crate::{assert_refused, data, defaults, input, read, read_with};

fn day(text: &str) -> NaiveDate {
    text.parse().unwrap()
}

fn costs() -> ReadOptions {
    defaults().with_holding_cost(1.0).with_order_cost(5.0)
}

fn from_history(text: &str, options: ReadOptions) -> Loaded {
    read_with(text, options.with_history(input(text))).unwrap()
}

#[test]
fn the_calendar_runs_on_both_ways() {
    for (labels, before, after) in [
        ("2027-01-06,2027-01-20,2027-02-03", "2026-12-23", "2027-02-17"),
        ("2027-W01,2027-W02", "2026-W53", "2027-W03"),
        ("2027-01-31,2027-02-28", "2026-12-31", "2027-03-31"),
        ("2027-01-15,2027-02-15", "2026-12-15", "2027-03-15"),
        ("2027-Q1,2027-Q4", "2026-Q4", "2028-Q1"),
        ("2027-01-01,2027-01-02", "2026-12-31", "2027-01-03"),
    ] {
        let rows: String = labels.split(',').map(|label| format!("{label},1\n")).collect();
        let loaded = read_with(format!("period,demand\n{rows}"), costs().set("gaps", "zero").unwrap()).unwrap();
        let (calendar, periods) = (loaded.context().calendar(loaded.instance()).unwrap(), loaded.instance().periods());
        assert_eq!([calendar.label(-1).unwrap(), calendar.label(periods as i64).unwrap()], [before, after]);
        for period in -30..30 {
            let start = calendar.start(period).unwrap();
            assert_eq!([start.pred_opt().unwrap(), start].map(|day| calendar.period_of(day)), [period - 1, period]);
        }
        assert_eq!(calendar.start(i64::MAX), None);
    }
}

#[test]
fn a_period_of_the_history_is_found_by_date_label_or_number() {
    let dated = from_history("Item,2026-12-14,2026-12-21,2026-12-28\nnut,1,2,3\n", costs().with_horizon(1));
    let find = |loaded: &Loaded, text| loaded.context().history_period(loaded.instance(), text);
    assert_eq!(dated.context().history_labels().unwrap(), ["2026-12-14", "2026-12-21", "2026-12-28"]);
    assert_eq!(["2026-12-21", "27 Dec 2026", "2026-W52", "2"].map(|text| find(&dated, text)), [const { Ok(1) }; 4]);
    assert!(find(&dated, "2027-01-04").unwrap_err().contains("\"2026-12-14\" to \"2026-12-28\", or 1 to 3"));
    assert_eq!(find(&from_history("Item,W40,W41,W42\nnut,1,2,3\n", costs()), "w42"), Ok(2));
}

#[test]
fn a_plan_for_the_past_gets_a_caution() {
    let text = "period,demand,price\n2010-01,1,1\n2010-02,2,1\n";
    let is_doubted = |options: ReadOptions| {
        read_with(text, options)
            .unwrap()
            .context()
            .cautions()
            .iter()
            .any(|it| it.contains("past") && it.contains("--as-of"))
    };
    assert!(is_doubted(costs().with_today(day("2010-03-01"))));
    assert!(!is_doubted(costs().with_today(day("2010-02-28"))));
    assert!(!is_doubted(costs().with_today(day("2020-01-01")).with_as_of(day("2010-01-01"))));
    assert!(!is_doubted(costs()));
    assert!(is_doubted(costs().with_history(input(text)).with_today(day("2010-04-01"))));
    assert!(!is_doubted(costs().with_history(input(text)).with_today(day("2010-03-31"))));
}

#[test]
fn one_workbook_may_hold_the_history_and_the_forecast() {
    let sales = ("Sales", "Item,2026-11,2026-12\nnut,5,0");
    let (prices, forecast) =
        (("Prices", "Supplier,Item,Price\nAcme,nut,2"), ("Forecast", "Item,2027-01,2027-02\nnut,7,8"));
    for (sheets, demand) in [(&[forecast, prices, sales][..], Some(&[7.0, 8.0][..])), (&[prices, sales], None)] {
        let workbook = input(xlsx(sheets, |_| ()));
        let instance = read_instance(&workbook, &costs().with_history(workbook.clone())).unwrap().into_instance();
        let item = &instance.items()[0];
        assert_eq!(
            (item.history().unwrap(), item.has_demand().then(|| item.demand())),
            (&[Some(5.0), Some(0.0)][..], demand)
        );
    }
}

#[test]
fn the_starter_with_history_leaves_no_doubt() {
    let sales = data("starters/sales.csv");
    let options = defaults().with_history(sales.clone()).with_table(data("starters/sales-items.csv"));
    let loaded = read_tidy(&sales, &data("starters/sales-quotes.csv"), &options.with_unmet(Unmet::Lost)).unwrap();
    let (instance, coffee) = (loaded.instance(), &loaded.instance().items()[1]);
    assert_eq!(loaded.context().cautions(), [""; 0]);
    assert_eq!((instance.period_labels().unwrap()[0].as_str(), instance.season()), ("2027-01-04", Some(52)));
    assert_eq!((coffee.lost_sale_cost(), coffee.history().unwrap().iter().flatten().count()), (Some(12.5), 101));
}

fn instance_of(items: Vec<ItemSpec>) -> lotsize_core::InstanceBuilder {
    let supplier = (0..items.len()).fold(SupplierSpec::new("Acme", 5.0), |supplier, item| supplier.price(item, 2.0));
    let builder = Instance::builder(2).period_labels(vec!["2027-01".into(), "2027-02".into()]).supplier(supplier);
    items.into_iter().fold(builder, |builder, item| builder.item(item.holding_cost(1.0)))
}

/// With how each may be written: as JSON only, or as tables too.
fn instances(name: &str) -> Vec<(Instance, bool)> {
    let plain = || ItemSpec::new(name, vec![3.0, 4.0]);
    let history = vec![Some(1.5), None, Some(0.0)];
    let others = || Vec::from_iter((!name.is_empty()).then(|| ItemSpec::new("bolt", 1.0)));
    let with = |item| instance_of([vec![item], others()].concat());
    let uncertain = plain().demand_sd(vec![1.0, 2.5]).distribution(Distribution::NegativeBinomial).service_level(0.95);
    [
        (with(plain()).end(End::Open), true),
        (with(plain().lost_sale_cost(0.0).safety_stock(2.0).safety_stock_cost(vec![1.0, 3.0])), true),
        (with(uncertain).season(12), true),
        (with(plain().distribution(Distribution::Poisson)), true),
        (with(plain().receipts(vec![0.0, 0.0, 0.0, 7.0])).end(End::Open), false),
        (with(plain()).firm_orders(Plan::new(vec![Order::new(0, 0, 0.0), Order::new(1, 0, 2.5)])), false),
        (with(plain().history(history.clone())).end(End::Closed), false),
        (with(ItemSpec::from_history(name, history).service_level(0.9)).season(4), false),
        (with(ItemSpec::from_history(name, Vec::new())), false),
    ]
    .map(|(builder, fits_tables)| (builder.build().unwrap(), fits_tables))
    .into()
}

#[test]
fn every_key_is_written_back_or_refused() {
    for (instance, fits_tables) in [instances(""), instances("nut")].concat() {
        let (mut json, mut csv, mut demand, mut quotes) = Default::default();
        let written = |bytes: &Vec<u8>| read(bytes).unwrap().into_instance();
        write_instance_json(&instance, &mut json).unwrap();
        assert_eq!(written(&json), instance);
        let (one, two) = (write_instance_csv(&instance, &mut csv), write_tidy_csv(&instance, &mut demand, &mut quotes));
        assert_eq!(
            (one.is_ok(), two.is_ok()),
            (fits_tables && instance.items().len() == 1, fits_tables),
            "{instance:?}"
        );
        assert!(one.is_err() || written(&csv) == instance);
        let read_both = |demand: &Vec<u8>, quotes: &Vec<u8>| read_tidy(&input(demand), &input(quotes), &defaults());
        assert!(two.is_err() || read_both(&demand, &quotes).unwrap().instance() == &instance);
    }
}

#[test]
fn faulty_keys_name_their_place() {
    let suppliers = r#""holding_cost": 1, "suppliers": [{"name": "A", "order_cost": 1, "price": 1}]"#;
    for (keys, parts) in [
        (r#""history": [1, -2]"#, ["history[1]", "negative"]),
        (r#""history": [1], "horizon": 0"#, ["horizon", "from 1 to 1000"]),
        (r#""history": [1], "service_level": 95"#, ["service_level", "such as 0.95"]),
        (r#""demand": [1], "horizon": 2"#, ["demand", "1 values for 2 periods"]),
        (r#""demand": [1], "end": "ajar""#, ["end", "\"open\" or \"closed\""]),
        (r#""demand": [1], "distribution": "gamma""#, ["distribution", "poisson"]),
        (
            r#""demand": [1], "firm_orders": [{"period": 2, "supplier": "A", "quantity": 1}]"#,
            ["firm_orders[0].period", "1 to 1"],
        ),
    ] {
        assert_refused(read(format!("{{{keys}, {suppliers}}}")), &parts);
    }
}
