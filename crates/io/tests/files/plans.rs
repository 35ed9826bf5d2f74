use lotsize_core::{Instance, ItemSpec, Order, SupplierSpec, check};
use lotsize_io::{ReadError, read_instance, read_plan};

use crate::{assert_refused, data, defaults, input};

fn orders(text: &str, instance: &Instance) -> Result<Vec<Order>, ReadError> {
    Ok(read_plan(&input(text), instance, &defaults())?.plan().orders().to_vec())
}

fn labelled(labels: &[&str]) -> Instance {
    Instance::builder(labels.len())
        .period_labels(labels.iter().map(|&label| label.into()).collect())
        .item(ItemSpec::unnamed(1.0))
        .supplier(SupplierSpec::new("=A", 1.0).price(0, 1.0))
        .build()
        .unwrap()
}

#[test]
fn every_format_gives_the_same_plan() {
    for text in [
        r#"{"status": "optimal", "orders": [{"period": 2, "supplier": "Bolt", "quantity": 95, "covers": [2, 4]},
            {"period": 1, "supplier": "Acme", "quantity": 30}]}"#,
        "period,supplier,quantity,period_label,arrival_period\n1,Acme,30,,1\n2,Bolt,95,,2\n",
        "Our orders\n\nWeek;Vendor;Order qty;Notes\n1; acme ;30,0;rush\n2;BOLT;95\n3;;0\n4;;\nTotal;;125\n",
        "period,1,2\nsupplier,Acme,Bolt\nquantity,30,95\n",
    ] {
        assert_eq!(
            orders(text, &Instance::paper_example()),
            Ok(vec![Order::new(0, 0, 30.0), Order::new(1, 1, 95.0)]),
            "{text}"
        );
    }
    assert_eq!(orders("period,supplier,quantity\n", &Instance::paper_example()), Ok(vec![]));
}

#[test]
fn the_starter_plan_is_feasible() {
    let instance = read_instance(&data("starters/one-table.csv"), &defaults()).unwrap().into_instance();
    let loaded = read_plan(&data("starters/plan.csv"), &instance, &defaults()).unwrap();
    assert_eq!((check(&instance, loaded.plan()).violations(), loaded.notes()), (&[][..], &[][..]));
}

#[test]
fn periods_are_labels_or_numbers_from_one() {
    let period = |heading: &str, cell: &str, labels: &[&str]| {
        orders(&format!("{heading},supplier,quantity\n{cell},'=A,5\n"), &labelled(labels))
            .map(|orders| orders[0].period())
    };
    assert_eq!(period("period", "41", &["40", "41"]), Ok(1));
    assert_eq!(period("period", "2", &["40", "41"]), Ok(1));
    assert_eq!(period("period", "2", &["2027-01", "2027-02"]), Ok(1));
    assert_eq!(period("period", "1 Feb 2027", &["2027-01", "2027-02"]), Ok(1));
    assert_eq!(period("order period", "1e5", &["start", "1e5"]), Ok(1));
    assert_eq!(period("period", "summer", &["Spring", "Summer"]), Ok(1));
    assert_refused(period("period", "2", &["2", "3"]), &["cell A2", "period_label or period_number"]);
    assert_eq!(period("period_label", "2", &["2", "3"]), Ok(0));
    assert_eq!(period("period_number", "2", &["2", "3"]), Ok(1));
    assert_eq!(period("period,period_label", "2,3", &["2", "3"]), Ok(1));
    assert_refused(period("period,period_label", "2,2", &["2", "3"]), &["cell B2", "not the label"]);
}

#[test]
fn a_wrong_order_names_its_place() {
    let example = Instance::paper_example();
    for (row, parts) in [
        ("5,Acme,1", ["cell A2", "1 to 4"]),
        ("0,Acme,1", ["cell A2", "1 to 4"]),
        ("1,Acne,1", ["cell B2", "\"Acme\", \"Bolt\""]),
        ("1,Acme,-1", ["cell C2", "negative"]),
        ("1,Acme,", ["cell C2", "missing"]),
    ] {
        assert_refused(orders(&format!("period,supplier,quantity\n{row}\n"), &example), &parts);
    }
    assert_refused(
        orders(r#"[{"period": 0, "supplier": "Acme", "quantity": 1}]"#, &example),
        &["[0].period", "1 to 4"],
    );
}

#[test]
fn several_products_need_an_item() {
    let instance = read_instance(&data("starters/products.json"), &defaults()).unwrap().into_instance();
    assert_eq!(
        orders("period,supplier,item,quantity\n1,Acme,lock,5\n", &instance),
        Ok(vec![Order::new(0, 0, 5.0).of_item(2)])
    );
    assert_refused(orders("period,supplier,quantity\n1,Acme,5\n", &instance), &["no column for item"]);
    assert_refused(orders(r#"[{"period": 1, "supplier": "Acme", "quantity": 1}]"#, &instance), &["item is missing"]);
}

#[test]
fn a_price_that_is_not_the_quote_is_doubted() {
    let cautions = |price: &str| {
        let plan = input(format!("period,supplier,quantity,arrival_period,unit_price\n1,Acme,30,1,{price}\n"));
        read_plan(&plan, &Instance::paper_example(), &defaults()).unwrap().context().cautions().join("")
    };
    assert_eq!(cautions("2"), "");
    assert!(cautions("1.5").contains("cell E2 (\"unit_price\"): did not use this price"));
}
