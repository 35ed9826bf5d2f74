//! A program written against release 88e5ce8, using the public API that it added to 1a7c6df. It must keep working
//! unchanged. It asserts nothing that a release may extend, such as the words of a message.

// Neither a deprecation nor a newer lint may force an edit.
#![allow(deprecated, unused_imports, clippy::all)]

use std::fmt::{Debug, Display};
use std::path::{Path, PathBuf};

// All that the one import gives.
use lotsize::{
    AllowShortage, Assessment, Bucket, Certificate, CertificateError, CheckReport, Context, Costs, Currency, DateOrder,
    Decimal, Delimiter, Discount, Duplicates, Encoding, Estimate, Gaps, Input, Instance, InstanceBuilder,
    InstanceError, Item, ItemSpec, LeadTimeUnit, Loaded, LoadedPlan, Method, Order, Outcome, ParseOptionError, Plan,
    PriceBreak, Progress, Quote, ReadError, ReadOptions, Report, Series, Settings, Shortage, Solution, SolveError,
    Solver, Statistics, Status, Supplier, SupplierSpec, UNAVAILABLE, Violation, ViolationKind, Worth, WriteError,
    check, costs_agree, file_limits, find_infeasibility, highs_version, limits, read_instance, read_plan, read_tidy,
    solve, solve_batch, write_instance_csv, write_instance_json, write_tidy_csv, write_whole,
};
use lotsize_dp::StockDp;
use lotsize_harness::{Cases, Engine, Family, Recipe, Study};

type Fallible<Value = ()> = Result<Value, Box<dyn std::error::Error>>;

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("release/88e5ce8/files").join(name)
}

fn stored(name: &str) -> Fallible<Instance> {
    Ok(read_instance(&Input::open(path(name))?, &ReadOptions::default())?.into_instance())
}

fn stored_cost(name: &str) -> Fallible<f64> {
    Ok(serde_json::from_slice::<serde_json::Value>(&std::fs::read(path(name))?)?["total_cost"].as_f64().unwrap())
}

#[test]
fn types_keep_their_traits() {
    fn plain<T: Clone + Debug + PartialEq + Send + Sync + 'static>() {}
    fn copied<T: Copy + Debug + Eq + Send + Sync + 'static>() {}
    fn defaulted<T: Clone + Debug + Default>() {}
    let _ = [plain::<Quote>, plain::<PriceBreak>, plain::<Shortage>, plain::<Context>, plain::<Input>];
    let _ = [plain::<Currency>, plain::<Engine>, copied::<Discount>, copied::<Bucket>, copied::<LeadTimeUnit>];
    let _ = [copied::<AllowShortage>, defaulted::<Context>, defaulted::<Discount>, defaulted::<StockDp>];
    assert!(limits::MAX_PRICE_BREAKS >= 100 && limits::MAX_PRICES >= 100_000_000);
    assert!(file_limits::MAX_QUOTES >= 10_000_000 && file_limits::MAX_ROWS_IN_FORCE >= 1000);
}

#[test]
fn terms_are_built_and_read_back() -> Fallible {
    let nut = ItemSpec::new("nut", [10.0, 23.0, 41.0, 17.0]).holding_cost(0.13).safety_stock(5.0);
    let lock = ItemSpec::new("lock", [4.0, 0.0, 9.0, 31.0]).holding_cost(0.7).backlog_cost(1.1).space(2.0);
    let acme = SupplierSpec::new("Acme", [50.0, 52.0, 55.0, 59.0]).free_from(400.0).total_capacity(110.0);
    let acme = acme.price(0, 3.0).multiple(0, 12.0).price_break(0, 60.0, 2.7).price(1, 9.5).line_cost(1, 3.0);
    let bolt = SupplierSpec::new("Bolt", 17.0).min_order_value(90.0).discount(Discount::AllUnits).price(1, 8.75);
    let bolt = bolt.item_lead_time(1, 1).min_quantity(1, 10.0).capacity(1, 35.0);
    let items = Instance::builder(4).item(nut.receipts([0.0, 12.0, 0.0, 0.0])).item(lock);
    let shop = items.supplier(acme).supplier(bolt).storage(95.0).build()?;
    let solution = solve(&shop)?;
    assert!(shop.has_terms() && costs_agree(solution.cost().unwrap(), stored_cost("shop-plan.json")?));
    assert!(shop.floor() < solution.cost().unwrap() && solution.avoidable_gap(&shop) == Some(0.0));
    let _: Vec<String> = shop.warnings();

    let ([nut, lock], [acme, bolt]) = (shop.items(), shop.suppliers()) else { panic!() };
    assert_eq!((nut.receipts(1), nut.safety_stock(2), lock.backlog_cost(0)), (12.0, 5.0, Some(1.1)));
    assert_eq!((acme.free_from(0), acme.total_capacity(0), bolt.min_order_value(0)), (Some(400.0), Some(110.0), 90.0));
    assert!(acme.waives_order_cost(0, 400.0) && acme.discount() != Discount::Incremental);
    assert_eq!((shop.quotes().len(), shop.quotes_for(1).len(), shop.quote(0, 1)), (3, 2, None));

    let (nuts, locks): (&Quote, &Quote) = (shop.quote(0, 0).unwrap(), shop.quote(1, 1).unwrap());
    let lower: &PriceBreak = &nuts.price_breaks()[0];
    assert_eq!(
        (nuts.price(0), nuts.multiple(), lower.from(), lower.price(0)),
        (Some(3.0), Some(12.0), 60.0, Some(2.7))
    );
    assert_eq!((nuts.goods_cost(0, 12.0), nuts.line_cost(0)), (Some(36.0), 0.0));
    assert_eq!((locks.item(), locks.supplier(), locks.lead_time()), (1, 1, 1));
    assert_eq!((locks.capacity(0), locks.min_quantity(0)), (Some(35.0), 10.0));

    let late: Order = locks.order_arriving(1, 13.0);
    let assessment: Assessment = check(&shop, &Plan::new(vec![late]));
    assert_eq!((late.period(), assessment.waiting(1)[0]), (0, 4.0));
    assert!(assessment.costs().backlog() >= 4.4);
    let kinds = [ViolationKind::MinQuantity, ViolationKind::Multiple, ViolationKind::SafetyStock];
    let kinds = [kinds, [ViolationKind::MinOrderValue, ViolationKind::TotalCapacity, ViolationKind::Terms]].concat();
    let broken = check(&shop, &Plan::new(vec![locks.order_arriving(1, 1.0)]));
    assert!(broken.violations().iter().any(|violation| kinds.contains(&violation.kind())));
    Ok(())
}

#[test]
fn solvers_take_terms_gaps_and_shortages() -> Fallible {
    let (terms, settings) = (stored("terms.json")?, Method::usual_settings());
    assert_eq!(("dp-stock".parse(), StockDp::default().name()), (Ok(Method::DpStock), "dp-stock"));
    for solver in [&StockDp as &dyn Solver, &Method::DpStock] {
        assert!(costs_agree(solver.solve(&terms, &settings)?.cost().unwrap(), stored_cost("terms-plan.json")?));
    }
    let (loose, floor) = (Settings::default().with_gap(0.1), terms.floor());
    assert!(loose.gap() == 0.1 && loose.is_gap_reached(&terms, floor + 100.0, floor + 95.0));
    assert!(!loose.is_gap_reached(&terms, floor + 100.0, floor + 85.0));

    let solution: Solution = AllowShortage(Method::DpStock).solve(&stored("short.json")?, &settings)?;
    let &[late] = solution.shortages() else { panic!("{solution:?}") };
    assert_eq!((solution.status(), late.item(), late.period()), (Status::Short, 0, 0));
    assert_eq!([late.quantity(), late.waiting(), late.below_safety_stock()], [30.0, 30.0, 0.0]);
    Ok(())
}

#[test]
fn joined_tables_are_read_reported_and_written() -> Fallible {
    let open = |name| Input::open(path(name));
    assert_eq!([Bucket::Day, Bucket::Month], ["day".parse()?, "month".parse()?]);
    let units = [LeadTimeUnit::Weeks, LeadTimeUnit::Months, LeadTimeUnit::Periods];
    assert_eq!(units, ["weeks".parse()?, "months".parse()?, "periods".parse()?]);
    let euro: Currency = "EUR".parse()?;
    let options = ReadOptions::default()
        .with_table(open("stock.csv")?)
        .with_table(open("open-orders.csv")?)
        .with_bucket(Bucket::Week)
        .with_column("price", "Zahl")
        .with_fill_down("supplier")
        .with_currency(euro.clone())
        .with_rate("USD".parse()?, 0.9)
        .with_lead_time_unit(LeadTimeUnit::Days)
        .with_order_cost(40.0)
        .with_holding_rate(0.26);
    let loaded: Loaded = read_tidy(&open("sales.csv")?, &open("prices.csv")?, &options)?;
    assert_eq!(loaded.context().currency(), Some(euro.to_string().as_str()));
    let (instance, context): (Instance, Context) = loaded.into_parts();
    assert_eq!(context.warnings(), [context.cautions(), context.remarks()].concat());
    assert_eq!((context.tables().is_empty(), context.description(0), context.unit(0)), (false, None, None));

    let solution = solve(&instance)?;
    assert!(costs_agree(solution.cost().unwrap(), stored_cost("weekly-plan.json")?));
    let report = Report::new(&instance, &solution).with_context(&context);
    assert!(report.status() == Status::Optimal && report.to_string() == report.text(false).trim_end());
    let plan: LoadedPlan = read_plan(&open("weekly-plan.json")?, &instance, &ReadOptions::default())?;
    let assessment = check(&instance, plan.plan());
    let verdict = CheckReport::new(&instance, &assessment, &solution).with_context(plan.context());
    assert!(verdict.internal_fault().is_none() && verdict.to_string() == verdict.text(false).trim_end());

    let (mut demand, mut quotes, folder) = (Vec::new(), Vec::new(), tempfile::tempdir()?);
    write_tidy_csv(&instance, &mut demand, &mut quotes)?;
    write_whole(folder.path().join("demand.csv"), &demand)?;
    let (demand, quotes) = (Input::open(folder.path().join("demand.csv"))?, Input::from_bytes("quotes.csv", quotes));
    let again = read_tidy(&demand, &quotes, &ReadOptions::default())?.into_instance();
    assert!(costs_agree(solve(&again)?.cost().unwrap(), solution.cost().unwrap()));
    assert_eq!(lotsize_io::spreadsheet_text("=1+1"), "'=1+1");

    let without_orders = ReadOptions::default().with_ignored_sheet("Open orders");
    assert_ne!(read_instance(&open("buying.xlsx")?, &without_orders)?.into_instance(), stored("buying.xlsx")?);
    Ok(())
}

#[test]
fn studies_take_new_families_files_and_engines() -> Fallible {
    let families = [Family::Terms, Family::CostlyOrders, Family::Catalogue, Family::CatalogueTerms];
    assert_eq!(families.map(|family| family.name()), ["terms", "costly-orders", "catalogue", "catalogue-terms"]);
    assert!(Family::Terms.has_terms() && !Family::Uniform.has_terms());
    assert_eq!(Recipe::new(2, 4, 1).with_family(Family::Terms).generate()?, stored("seed-terms.json")?);
    Cases::new(&["2x5".parse()?], 1, &[Family::Uniform])?.with_terms(true).with_extremes(true).case(1)?;

    assert!(["cbc", "glpk", "scip"].iter().all(|&name| Engine::built_in().iter().any(|engine| engine.name() == name)));
    let engines: Vec<Engine> = Engine::read(&path("engines.toml"))?;
    assert_eq!(serde_json::from_str::<Vec<Engine>>(&serde_json::to_string(&engines)?)?, engines);
    let study = Study::new(&[], &[Method::DpStock]).with_instance("terms", &stored("terms.json")?);
    let folder = tempfile::tempdir()?;
    assert_eq!(study.clone().with_engines(&engines).open(&folder.path().join("engines"))?.total(), 4);
    assert_eq!(study.with_gap(0.05).open(&folder.path().join("gap"))?.total(), 1);
    Ok(())
}
