//! A seed must give the same instance on every platform and in every release. Never change a value here.

use std::collections::BTreeSet;

use lotsize_core::{Instance, Quote, find_infeasibility};
use lotsize_harness::{Family, Recipe, edge_case};

/// FNV-1a over every number of the instance.
fn fingerprint(instance: &Instance) -> u64 {
    let mut numbers = Vec::new();
    for (index, item) in instance.items().iter().enumerate() {
        numbers.extend(item.demand().iter().chain(item.holding_cost()).map(|&value| Some(value)));
        // Certain demand adds nothing.
        for period in (0..instance.periods()).filter(|_| item.distribution().is_some()) {
            numbers.extend([item.demand_sd(period), item.backlog_cost(period)]);
        }
        numbers.extend([Some(item.initial_inventory()), Some(item.space())]);
        for (supplier, seller) in instance.suppliers().iter().enumerate() {
            numbers.push(Some(seller.lead_time() as f64));
            for period in 0..instance.periods() {
                numbers.extend([instance.order_cost(supplier, period), instance.price(index, supplier, period)]);
                numbers.extend([instance.capacity(index, supplier, period), instance.storage(period)]);
            }
        }
    }
    // Quotes without purchase terms add nothing.
    for quote in instance.quotes().iter().filter(|quote| quote.multiple().is_some()) {
        numbers.extend([quote.multiple(), Some(quote.min_quantity(0))]);
        for next in quote.price_breaks() {
            numbers.extend((0..instance.periods()).map(|period| next.price(period)).chain([Some(next.from())]));
        }
    }
    let bytes = numbers.into_iter().flat_map(|number| number.unwrap_or(-1.0).to_le_bytes());
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

#[test]
fn every_family_is_pinned() {
    let draw =
        |family, items| fingerprint(&Recipe::new(3, 60, 7).with_family(family).with_items(items).generate().unwrap());
    let found: Vec<_> = Family::ALL.iter().map(|&family| (family.name(), draw(family, 1), draw(family, 2))).collect();
    let pinned = [
        ("uniform", 1392649757075798402, 7935243463350767122),
        ("seasonal", 8281316061983472532, 6091751921698977030),
        ("intermittent", 12928818035365086463, 3185610763722695470),
        ("rising-prices", 14956794924354900868, 9363542076095671112),
        ("long-lots", 8154807448200536963, 4861558329604097943),
        ("near-ties", 7736456665005194308, 7474905656104218040),
        ("large-hull", 1773994664974299093, 1026290558199932940),
        ("buyer", 16830581105048239270, 2569634055536952268),
        ("basnet-leung", 2245424334515064273, 11227517738439438291),
        ("tight-capacity", 15965628410446911398, 4375631912087049848),
        ("terms", 12129784662720280413, 13521878023519108518),
        ("costly-orders", 16959989104720511137, 279334446871080227),
        ("catalogue", 14541057937838552429, 7827435884146185615),
        ("catalogue-terms", 5234345097270217645, 1599146406684635037),
        ("uncertain", 18033535160535069987, 4796297693320489197),
    ];
    assert_eq!(found, pinned);
}

fn at_factor(family: Family, factor: u64) -> Instance {
    let recipe = Recipe::new(3, 60, 7).with_family(family).with_items(2);
    recipe.with_quantity_factor(factor.try_into().unwrap()).generate().unwrap()
}

#[test]
fn larger_quantities_are_pinned() {
    let certain = Family::ALL.iter().filter(|family| !family.is_uncertain());
    let all = certain.map(|&family| fingerprint(&at_factor(family, 1000)));
    assert_eq!(all.fold(0, u64::wrapping_add), 2452907498053431324);
    assert_eq!(fingerprint(&at_factor(Family::Uncertain, 1000)), 8831155994608380921);
}

#[test]
fn a_quantity_factor_scales_the_same_draws_and_keeps_the_packs() {
    for &family in Family::ALL {
        let [own, large] = [1, 1000].map(|factor| at_factor(family, factor));
        assert!(find_infeasibility(&large).is_none(), "{family}");
        for (own, large) in own.items().iter().zip(large.items()) {
            assert!(own.demand().iter().zip(large.demand()).all(|(&own, large)| own == (large / 1e3).ceil()));
            assert!(large.demand().iter().any(|demand| demand % 10.0 != 0.0), "{family}");
            assert_eq!(own.holding_cost()[9] / 1e3, large.holding_cost()[9]);
        }
        for (index, (own, large)) in own.quotes().iter().zip(large.quotes()).enumerate() {
            let scaled = |quote: &Quote, factor: f64| {
                let breaks =
                    quote.price_breaks().iter().map(|it| (it.from() * factor, it.price(9).map(|it| it / factor)));
                let limits = (quote.min_quantity(9) * factor, quote.capacity(9).map(|capacity| capacity * factor));
                (quote.multiple(), quote.price(9).map(|price| price / factor), limits, breaks.collect::<Vec<_>>())
            };
            assert_eq!(scaled(own, 1e3), scaled(large, 1.0), "{family}, quote {index}");
        }
        assert_eq!(
            (own.order_cost(0, 9), own.storage(9).map(|it| it * 1e3)),
            (large.order_cost(0, 9), large.storage(9))
        );
    }
}

#[test]
fn edge_cases_are_pinned() {
    let all = (0..200).map(|seed| fingerprint(&edge_case(seed, 1 + seed as usize % 3, seed % 2 == 1)));
    assert_eq!(all.fold(0, u64::wrapping_add), 11418628825244850710);
}

#[test]
fn the_default_family_keeps_to_its_ranges() {
    let instance = Recipe::new(3, 5000, 1).generate().unwrap();
    let range = |values: &[f64]| values.iter().fold((f64::MAX, 0.0_f64), |(low, high), &v| (low.min(v), high.max(v)));
    let product = instance.sole_arrivals().unwrap();
    assert_eq!([range(product.demand), range(product.holding_cost)], [(1.0, 200.0), (1.0, 5.0)]);
    assert_eq!([range(product.order_cost), range(product.price)], [(1000.0, 2000.0), (20.0, 50.0)]);
}

#[test]
fn the_family_with_terms_keeps_to_its_draws() {
    let instance = Recipe::new(50, 3, 1).with_items(40).with_family(Family::Terms).generate().unwrap();
    let drawn = |value: fn(&Quote) -> f64| instance.quotes().iter().map(|quote| value(quote) as u32).collect();
    let [minimums, multiples, first, second]: [BTreeSet<u32>; 4] = [
        drawn(|quote| quote.min_quantity(2)),
        drawn(|quote| quote.multiple().unwrap()),
        drawn(|quote| quote.price_breaks()[0].from()),
        drawn(|quote| quote.price_breaks()[1].from()),
    ];
    assert_eq!((minimums, multiples), ([0, 50, 100, 200].into(), [1, 5, 10, 12, 25].into()));
    assert_eq!([first.first(), first.last(), second.first(), second.last()], [&200, &400, &500, &800].map(Some));
    for quote in instance.quotes() {
        let shares = quote.price_breaks().iter().map(|next| next.price(1).unwrap() / quote.price(1).unwrap());
        assert!(shares.zip([0.95, 0.9]).all(|(share, expected)| (share - expected).abs() < 1e-12));
    }
}

#[test]
fn a_catalogue_is_sparse_and_a_few_suppliers_carry_much_of_it() {
    let instance = Recipe::new(500, 52, 1).with_items(5000).with_family(Family::CatalogueTerms).generate().unwrap();
    assert!((0..5000).all(|item| (1..=3).contains(&instance.quotes_for(item).len())));
    let mean =
        |value: fn(&Quote) -> f64| instance.quotes().iter().map(value).sum::<f64>() / instance.quotes().len() as f64;
    assert!((0.35..0.5).contains(&mean(|quote| f64::from(quote.supplier() < 10))));
    assert!((0.38..0.42).contains(&mean(|quote| quote.price_breaks().len() as f64)));
    assert!((1.75..1.85).contains(&mean(|quote| quote.price(0).unwrap().ln())));
    assert_eq!(find_infeasibility(&instance), None);
}

#[test]
fn every_recipe_has_a_plan() {
    for &family in Family::ALL {
        for seed in 0..100 {
            let recipe = Recipe::new(1 + seed % 3, 1 + seed % 11, seed as u64).with_items(1 + seed % 2);
            assert_eq!(find_infeasibility(&recipe.with_family(family).generate().unwrap()), None, "{family} {seed}");
        }
    }
}

#[test]
fn sizes_past_the_limits_are_refused_before_allocating() {
    for (suppliers, periods) in [(0, 1), (1, 0), (usize::MAX, usize::MAX), (10_000, 10_000_000)] {
        assert!(Recipe::new(suppliers, periods, 1).generate().is_err());
    }
    // Each break has prices of its own.
    assert!(Recipe::new(100, 400_000, 1).with_family(Family::Terms).generate().is_err());
}
