//! The policy as it is shown.

use lotsize_core::{Distribution, Instance, ItemSpec, Order, SupplierSpec};
use serde_json::json;

use crate::cases::case;
use crate::{acme, best, levels, one_supplier, published_item};

#[test]
fn the_ranges_say_what_is_ordered_at_every_position() {
    for seed in 0..150 {
        for rule in best(&case(seed, 5, seed as usize % 3)).1.rules() {
            for position in rule.ranges().first().map_or(0, |range| range.from().min(0))..80 {
                let range = rule.ranges().iter().find(|range| (range.from()..=range.to()).contains(&position));
                let (mut level, mut read) = (position, Vec::new());
                for line in range.map_or(&[][..], |range| range.lines()) {
                    let packs = |up_to: i64| (up_to - level + line.multiple() - 1) / line.multiple();
                    let units = line.quantity().or(line.up_to().map(|up_to| packs(up_to) * line.multiple())).unwrap();
                    level += units;
                    read.push(Order::new(rule.period(), line.supplier(), units as f64).in_packaging(line.packaging()));
                }
                read.sort_by_key(|line| (line.supplier(), line.packaging()));
                assert_eq!(read, rule.lines_at(position), "seed {seed}, at {position}: {rule:?}");
                if let Some((reorder_point, order_up_to)) = rule.reorder_point().zip(rule.order_up_to()) {
                    assert_eq!(level, if position <= reorder_point { order_up_to } else { position }, "seed {seed}");
                }
            }
            let chance: f64 = rule.ranges().iter().map(|range| range.chance()).sum();
            assert!((chance - rule.chance_of_order()).abs() < 1e-9, "seed {seed}: {rule:?}");
        }
    }
}

#[test]
fn a_second_supplier_tops_up_what_the_first_cannot_deliver() {
    let (cheap, dear) =
        (acme(0.0, 1.0).capacity(0, 10.0), SupplierSpec::new("Bolt", 0.0).price(0, 2.0).multiple(0, 4.0));
    let instance = Instance::builder(1).item(published_item(1, 2.0)).supplier(cheap).supplier(dear).build().unwrap();
    let (_, policy) = best(&instance);
    assert_eq!(levels(&policy), [None]);
    let likely = policy.rules()[0].ranges().iter().find(|range| range.chance() == 1.0).unwrap();
    // The second supplier pays up to the quantile (10 − 2) / 11, which is 46.
    assert_eq!(likely.to_string(), "10 from Acme, and up to at least 45 from Bolt, in packs of 4");
}

#[test]
fn a_policy_is_written_as_a_list_of_rules() {
    let (_, policy) = best(&one_supplier(4, published_item(4, 1.0), acme(100.0, 0.0).lead_time(1)));
    let written = serde_json::to_value(&policy).unwrap();
    assert_eq!(written.as_array().unwrap().len(), 4);
    let (first, last) = (&written[0], &written[3]);
    assert_eq!((&first["period"], &first["chance_of_order"]), (&json!(1), &json!(1.0)));
    assert_eq!(first["ranges"][0]["to"], first["reorder_point"]);
    assert_eq!(first["ranges"][0]["lines"], json!([{"supplier": "Acme", "up_to": first["order_up_to"]}]));
    assert_eq!((last.get("reorder_point"), &last["ranges"]), (None, &json!([])));
}

#[test]
fn packs_take_one_range() {
    let (_, policy) = best(&one_supplier(4, published_item(4, 1.0), acme(100.0, 1.0).multiple(0, 12.0)));
    let [range] = policy.rules()[3].ranges() else { panic!("{policy:?}") };
    assert!(range.to_string().starts_with("up to at least") && range.to_string().ends_with("in packs of 12"));
}

#[test]
fn a_deviation_that_the_distribution_cannot_have_is_noted() {
    let solve = |distribution| {
        let item = ItemSpec::unnamed(9.0).demand_sd(2.0).distribution(distribution).holding_cost(1.0);
        best(&one_supplier(2, item.backlog_cost(5.0), acme(3.0, 1.0)))
    };
    let (poisson, binomial) = (solve(Distribution::Poisson), solve(Distribution::NegativeBinomial));
    assert_eq!(poisson.0, binomial.0);
    assert!(poisson.1.notes().concat().contains("is ignored") && binomial.1.notes().concat().contains("In 2 of"));
}
