//! Every purchase term is written and read back, in JSON and in both layouts of tables.

use lotsize_core::{Discount, Instance, ItemSpec, SupplierSpec, Term, UNAVAILABLE};
use lotsize_io::{read_tidy, write_instance_csv, write_instance_json, write_tidy_csv};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;

use crate::cases::facts;
use crate::fuzz::seeded;
use crate::{assert_refused, defaults, input, read};

const PERIODS: usize = 3;
const LIMITS: &[f64] = &[600.0, 750.5, UNAVAILABLE];
const AMOUNTS: &[f64] = &[0.0, 2.5, 24.0];

fn series(values: &'static [f64]) -> impl Strategy<Value = Vec<f64>> {
    prop_oneof![select(values).prop_map(|value| vec![value; PERIODS]), vec(select(values), PERIODS)]
}

/// Some of these terms, each with its values.
fn terms(terms: &[Term]) -> impl Strategy<Value = Vec<(Term, Vec<f64>)>> + use<> {
    let with_values =
        |&term: &Term| option::of((Just(term), series(if term.neutral() == UNAVAILABLE { LIMITS } else { AMOUNTS })));
    terms.iter().map(with_values).collect::<Vec<_>>().prop_map(|terms| terms.into_iter().flatten().collect())
}

fn instances(items: usize) -> impl Strategy<Value = Instance> {
    let breaks = (option::of(series(&[2.7, 2.8, UNAVAILABLE])), option::of(series(&[2.25, 2.5])));
    let quote =
        (series(&[3.0, 3.5]), 0..3_usize, option::of(select(&[0.5, 12.0][..])), breaks, terms(&Term::LINE_SERIES));
    let supplier = (series(AMOUNTS), any::<bool>(), terms(&Term::ORDER_SERIES), vec(quote, items));
    let parts = (vec((series(AMOUNTS), terms(Term::item_series())), items), vec(supplier, 1..3));
    parts.prop_filter_map("terms that contradict each other", |(items, suppliers)| {
        let mut builder = Instance::builder(PERIODS);
        for ((demand, terms), name) in items.into_iter().zip(["nut", "bolt"]) {
            let item = ItemSpec::new(name, demand).holding_cost(0.1);
            builder = builder.item(terms.into_iter().fold(item, |item, (term, values)| item.term(term, values)));
        }
        for ((order_cost, is_incremental, terms, quotes), name) in suppliers.into_iter().zip(["Acme", "Birk"]) {
            let kind = if is_incremental { Discount::Incremental } else { Discount::AllUnits };
            let mut spec = SupplierSpec::new(name, order_cost).discount(kind).lead_time(quotes[0].1);
            spec = terms.into_iter().fold(spec, |spec, (term, values)| spec.term(term, values));
            for (item, (price, lead_time, multiple, breaks, terms)) in quotes.into_iter().enumerate() {
                spec = spec.price(item, price).item_lead_time(item, lead_time);
                spec = multiple.into_iter().fold(spec, |spec, size| spec.multiple(item, size));
                spec = breaks.0.into_iter().fold(spec, |spec, price| spec.price_break(item, 12.5, price));
                spec = breaks.1.into_iter().fold(spec, |spec, price| spec.price_break(item, 500.0, price));
                spec = terms.into_iter().fold(spec, |spec, (term, values)| spec.line_term(term, item, values));
            }
            builder = builder.supplier(spec);
        }
        builder.build().ok()
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn json_holds_every_term(instance in (1..3_usize).prop_flat_map(instances)) {
        let mut bytes = Vec::new();
        write_instance_json(&instance, &mut bytes)?;
        prop_assert_eq!(read(bytes)?.into_instance(), instance);
    }

    #[test]
    fn one_table_holds_every_term(instance in instances(1)) {
        let mut bytes = Vec::new();
        write_instance_csv(&instance, &mut bytes)?;
        prop_assert_eq!(read(bytes)?.into_instance(), instance);
    }

    #[test]
    fn tidy_tables_hold_every_term(instance in (1..3_usize).prop_flat_map(instances)) {
        let (mut demand, mut quotes) = (Vec::new(), Vec::new());
        write_tidy_csv(&instance, &mut demand, &mut quotes)?;
        prop_assert_eq!(read_tidy(&input(demand), &input(quotes), &defaults())?.into_instance(), instance);
    }
}

const JSON: &str = r#"{
    "items": [{"name": "nut", "demand": [10, 20], "holding_cost": 0.1, "safety_stock": 5, "receipts": [0, 12]},
              {"name": "bolt", "demand": [1, 2], "holding_cost": 1, "backlog_cost": [3, 4]}],
    "suppliers": [{"name": "Acme", "order_cost": 50, "free_from": 400, "min_order_value": 90, "total_capacity": [800, null],
                   "discount": "incremental", "prices": {"nut": 3, "bolt": 4}, "lead_time": {"bolt": 1},
                   "min_quantity": {"nut": 24}, "multiple": {"nut": 12}, "line_cost": {"bolt": 2},
                   "price_breaks": {"nut": [{"from": 60, "price": [2.7, 2.6]}]}}]}"#;

#[test]
fn each_key_of_json_is_its_term() {
    let expected = "demand nut: 10 20; holding_cost nut: 0.1; receipts nut: 0 12; safety_stock nut: 5; \
        demand bolt: 1 2; holding_cost bolt: 1; backlog_cost bolt: 3 4; order_cost Acme: 50; incremental Acme: 1; \
        min_order_value Acme: 90; free_from Acme: 400; total_capacity Acme: 800 -; price Acme nut: 3; \
        break Acme nut 60+: 2.7 2.6; multiple Acme nut: 12; min_quantity Acme nut: 24; price Acme bolt: 4; \
        lead_time Acme bolt: 1; line_cost Acme bolt: 2";
    assert_eq!(facts(&read(JSON).unwrap()).join("; "), expected);
}

#[test]
fn faulty_terms_name_their_place() {
    for (from, to, parts) in [
        ("\"incremental\"", "\"stepped\"", ["suppliers[0].discount", "all-units"]),
        ("{\"nut\": 12}", "12", ["suppliers[0].multiple", "for each item"]),
        ("{\"nut\": 12}", "{\"nut\": 0}", ["suppliers[0]", "multiple"]),
        ("\"from\": 60, ", "", ["price_breaks.nut[0]", "\"from\""]),
        ("\"backlog_cost\"", "\"safety_stock\": 1, \"backlog_cost\"", ["items[1]", "not both"]),
    ] {
        assert_refused(read(JSON.replace(from, to)), &parts);
    }
}
