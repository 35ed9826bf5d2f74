//! An optimum must not depend on how the problem is written: on its units, its order, or what cannot matter.

use lotsize_core::Instance;
use lotsize_harness::{Disguise, Grain, edge_case, edge_case_with_terms, terms_in_turn};

use crate::cross_check::{CrossCheck, answers};
use crate::{least_cost, seeds};

/// One product or two: plain, with limits, or with terms.
fn undisguised(seed: u64) -> Instance {
    let items = 1 + usize::from(seed.is_multiple_of(3));
    match seed % 4 {
        0 => edge_case(seed, items, seed.is_multiple_of(8)),
        1 => edge_case_with_terms(seed, items, &terms_in_turn(seed / 4), Grain::Fine),
        _ => edge_case_with_terms(seed, items, &terms_in_turn(seed / 2), Grain::Countable),
    }
}

/// The disguise of each case is chosen by a number that counts up.
fn assert_seen_through(disguise: impl Fn(usize) -> Disguise) {
    let mut check = CrossCheck::default();
    for seed in seeds(120) {
        // A prime, so that every kind of instance meets every disguise.
        let (instance, disguise) = (undisguised(seed), disguise((seed + seed / 7) as usize));
        let optimum = least_cost(&answers(&instance));
        if optimum.is_some() || (disguise.placeholder, disguise.no_limit) == (None, None) {
            let (disguised, expected) = (disguise.apply(&instance).unwrap(), optimum.map(|cost| cost * disguise.money));
            check.judge(&format!("seed {seed} under {disguise:?}"), &disguised, answers(&disguised), expected);
        }
    }
    check.assert_passed();
    assert!(check.instances - check.infeasible > 60);
}

fn huge(turn: usize) -> Option<f64> {
    Some(Disguise::HUGE[turn % Disguise::HUGE.len()])
}

#[test]
fn the_optimum_scales_with_the_units() {
    assert_seen_through(|turn| {
        let (goods, money) = Disguise::UNITS[turn % Disguise::UNITS.len()];
        Disguise { goods, money, ..Disguise::NONE }
    });
}

#[test]
fn the_order_of_the_rows_changes_nothing() {
    assert_seen_through(|_| Disguise { is_reversed: true, ..Disguise::NONE });
}

#[test]
fn useless_quotes_change_nothing() {
    assert_seen_through(|turn| Disguise { placeholder: huge(turn), ..Disguise::NONE });
}

#[test]
fn useless_limits_change_nothing() {
    assert_seen_through(|turn| Disguise { no_limit: huge(turn), ..Disguise::NONE });
}

#[test]
fn all_of_them_together_change_only_the_unit() {
    assert_seen_through(|turn| Disguise {
        goods: 0.25,
        money: 0.01,
        placeholder: huge(turn),
        no_limit: huge(turn / 5),
        is_reversed: true,
        ..Disguise::NONE
    });
}
