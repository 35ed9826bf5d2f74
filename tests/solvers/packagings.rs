//! One supplier that sells one item in several packagings.

use lotsize_core::{Instance, ItemSpec, Order, Settings, Solver, SupplierSpec, Term, UNAVAILABLE};
use lotsize_harness::{Grain, edge_case_with_terms, terms_in_turn};
use lotsize_planner::Method;

use crate::cross_check::{CrossCheck, answers};
use crate::seeds;

#[test]
fn a_reel_and_cut_tape_share_one_order() {
    let acme = SupplierSpec::new("Acme", 40.0).packaging(0, "cut tape").price(0, 0.05);
    let acme = acme.packaging(0, "reel").price(0, 0.02).multiple(0, 5000.0);
    let instance = Instance::builder(1).item(ItemSpec::unnamed(5300.0)).supplier(acme).build().unwrap();
    let mut check = CrossCheck::default();
    check.judge("a reel and cut tape", &instance, answers(&instance), Some(40.0 + 100.0 + 15.0));
    check.assert_passed();

    let solution = Method::best_for(&instance).solve(&instance, &Settings::default()).unwrap();
    let lines = [Order::new(0, 0, 300.0), Order::new(0, 0, 5000.0).in_packaging(1)];
    assert_eq!(solution.plan().unwrap().orders(), lines);
    assert_eq!(instance.quote_of(&lines[1]).unwrap().packaging_name(), "reel");
}

/// The first supplier of a drawn instance, with the first two suppliers' quotes as its packagings.
fn with_packagings(seed: u64) -> Option<Instance> {
    let drawn = edge_case_with_terms(seed, 1, &terms_in_turn(seed), Grain::Countable);
    let series = |value: &dyn Fn(usize) -> Option<f64>| -> Vec<f64> {
        (0..drawn.periods()).map(|period| value(period).unwrap_or(UNAVAILABLE)).collect()
    };
    let (item, first) = (&drawn.items()[0], &drawn.suppliers()[0]);
    let mut supplier = SupplierSpec::new("Acme", series(&|t| drawn.order_cost(0, t))).discount(first.discount());
    for term in Term::ORDER_SERIES {
        supplier = supplier.term(term, series(&|t| Some(first.term(term, t))));
    }
    for (quote, name) in drawn.quotes().get(..2)?.iter().zip(["box", "crate"]) {
        supplier =
            supplier.packaging(0, name).price(0, series(&|t| quote.price(t))).item_lead_time(0, quote.lead_time());
        supplier = quote.multiple().into_iter().fold(supplier, |supplier, multiple| supplier.multiple(0, multiple));
        for next in quote.price_breaks() {
            supplier = supplier.price_break(0, next.from(), series(&|t| next.price(t)));
        }
        for term in Term::LINE_SERIES {
            supplier = supplier.line_term(term, 0, series(&|t| Some(quote.term(term, t))));
        }
    }
    let builder = Instance::builder(drawn.periods()).storage(series(&|t| drawn.storage(t)));
    builder.item(item.with_demand(item.demand().to_vec())).supplier(supplier).build().ok()
}

#[test]
fn solvers_match_brute_force_with_two_packagings_and_every_other_term() {
    let (mut check, mut mixed) = (CrossCheck::default(), 0);
    for (seed, instance) in seeds(420).filter_map(|seed| Some((seed, with_packagings(seed)?))) {
        check.against_brute_force(&format!("seed {seed}"), &instance);
        let solution = Method::Lagrange.solve(&instance, &Settings::default()).unwrap();
        let uses = |packaging| {
            solution.plan().is_some_and(|plan| plan.orders().iter().any(|line| line.packaging() == packaging))
        };
        mixed += usize::from(uses(0) && uses(1));
    }
    check.assert_passed();
    assert!(check.instances > 150 && mixed > 10, "{mixed} of {} plans use both", check.instances);
}
