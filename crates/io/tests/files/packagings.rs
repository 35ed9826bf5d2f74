//! One supplier sells one item in several packagings.

use lotsize_core::Order;
use lotsize_io::{Input, Loaded, read_plan, read_tidy, write_instance_csv, write_instance_json, write_tidy_csv};

use crate::cases::facts;
use crate::{assert_refused, defaults, input, read};

const DEMAND: &str = "item,period,demand,holding_cost\nR1,1,5300,1\nC1,1,10,1\n";
const QUOTES: &str = "supplier,item,order_cost,Packaging,Supplier SKU,MOQ,multiple,price,lead_time
Acme,R1,9,Cut tape,R-CT,1,,0.05,0
Acme,R1,9,Reel,R-TR,5000,5000,0.02,0
Acme,R1,9,cut tape,,100,,0.04,0
Acme,C1,9,Bag,,,,1,0
";

fn tidy(demand: impl Into<Vec<u8>>, quotes: impl Into<Vec<u8>>) -> Loaded {
    read_tidy(&Input::from_bytes("demand", demand), &Input::from_bytes("quotes", quotes), &defaults()).unwrap()
}

fn prices(loaded: &Loaded) -> String {
    let is_wanted = |fact: &String| ["price", "break", "multiple"].iter().any(|kind| fact.starts_with(kind));
    facts(loaded).into_iter().filter(is_wanted).collect::<Vec<_>>().join("; ")
}

#[test]
fn a_column_or_the_multiples_tell_them_apart() {
    let named = tidy(DEMAND, QUOTES);
    let expected = "price Acme R1 Cut tape: 0.05; break Acme R1 Cut tape 100+: 0.04; price Acme R1 Reel: 0.02; \
                    multiple Acme R1 Reel: 5000; price Acme C1: 1";
    assert_eq!((prices(&named).as_str(), named.context().cautions()), (expected, &[][..]));
    let codes: Vec<_> = named.context().purchases(0, 0).iter().map(|it| it.supplier_item_code()).collect();
    assert_eq!(codes, [Some("R-CT"), Some("R-TR")]);

    let unnamed = tidy(
        DEMAND,
        "supplier,item,order_cost,MOQ,multiple,price\nA,R1,9,1,,0.05\nA,R1,9,5000,5000,0.02\nA,C1,9,1,2,1\nA,C1,9,10,,0.5\n",
    );
    let expected = "price A R1 single units: 0.05; price A R1 packs of 5000: 0.02; multiple A R1 packs of 5000: 5000; \
                    price A C1: 1; break A C1 10+: 0.5; multiple A C1: 2";
    assert_eq!(prices(&unnamed), expected);
    assert!(unnamed.context().cautions()[0].contains("for packagings"));
}

#[test]
fn they_are_written_back_or_refused() {
    let sole = r#"{"demand": [5], "holding_cost": 1, "suppliers": [{"name": "A", "order_cost": 1, "lead_time": 0, "packagings":
        [{"name": "tape", "price": 2}, {"name": "reel", "price": 1, "multiple": 50}]}]}"#;
    assert_eq!(prices(&read(sole).unwrap()), "price A tape: 2; price A reel: 1; multiple A reel: 50");
    assert_refused(read(sole.replace("\"lead_time\"", "\"price\"")), &["suppliers[0].packagings", "only there"]);
    for loaded in [tidy(DEMAND, QUOTES), read(sole).unwrap()] {
        let (mut json, mut demand, mut quotes) = (Vec::new(), Vec::new(), Vec::new());
        write_instance_json(loaded.instance(), &mut json).unwrap();
        write_tidy_csv(loaded.instance(), &mut demand, &mut quotes).unwrap();
        assert_eq!(read(json).unwrap().instance(), loaded.instance());
        assert_eq!(facts(&tidy(demand, quotes)), facts(&loaded));
        assert!(write_instance_csv(loaded.instance(), Vec::new()).is_err());
    }
}

#[test]
fn a_plan_names_them() {
    let loaded = tidy(DEMAND, QUOTES);
    let orders =
        |text: &str| read_plan(&input(text), loaded.instance(), &defaults()).map(|plan| plan.plan().orders().to_vec());
    let expected = Ok(vec![Order::new(0, 0, 300.0), Order::new(0, 0, 5000.0).in_packaging(1)]);
    assert_eq!(
        orders("period,supplier,item,quantity,packaging\n1,Acme,R1,5000,reel\n1,Acme,R1,300,Cut tape\n"),
        expected
    );
    let line = |quantity, name| {
        format!(r#"{{"period": 1, "supplier": "Acme", "item": "R1", "quantity": {quantity}, "packaging": "{name}"}}"#)
    };
    assert_eq!(orders(&format!("[{}, {}]", line(5000, "Reel"), line(300, "Cut tape"))), expected);
    assert_refused(orders("period,supplier,item,quantity\n1,Acme,R1,5000\n"), &["packaging is missing", "\"Reel\""]);
}
