//! Every exact solver beside brute force, on one thread, for each term alone and for mixtures. It fails on any
//! difference, and shows the smallest instance.

#[path = "../solvers/cross_check.rs"]
mod cross_check;
#[path = "../solvers/every_plan/mod.rs"]
mod every_plan;

use comfy_table::{Table, presets};
use cross_check::CrossCheck;
use lotsize_core::Term;
use lotsize_harness::{Grain, edge_case_with_terms, terms_in_turn};
use lotsize_planner::Method;

/// Of each term alone. There are as many mixtures as all of those together.
const INSTANCES: u64 = 50;

fn main() {
    let alone: Vec<Term> = (0..).map(terms_in_turn).take(14).flatten().collect();
    let kinds: Vec<&str> = alone.iter().copied().map(Term::name).chain(["mixtures"]).collect();
    for items in [1, 2] {
        let mut checks: Vec<CrossCheck> = kinds.iter().map(|_| CrossCheck::default()).collect();
        // The tests take the first seeds.
        for seed in (1_000_000..).take(2 * alone.len() * INSTANCES as usize) {
            let terms = terms_in_turn(seed);
            let row = alone.iter().position(|&term| terms == [term]).unwrap_or(alone.len());
            let instance = edge_case_with_terms(seed, items, &terms, Grain::Countable);
            checks[row].against_brute_force(&format!("seed {seed}"), &instance);
        }
        println!("Products: {items}. The instances on which each solver proves what brute force finds.");
        println!("Where the optimum is `split` into fractions, the solvers agree on it and brute force bounds it.\n");
        println!("{}\n", table(&kinds, &checks));
        checks.iter().for_each(CrossCheck::assert_passed);
    }
}

fn table(kinds: &[&str], checks: &[CrossCheck]) -> Table {
    let solvers: Vec<Method> = checks[0].agreed.keys().copied().collect();
    let headings = ["term", "instances", "infeasible", "split"].map(String::from);
    let mut table = Table::new();
    table
        .load_style(presets::ASCII_MARKDOWN)
        .set_header(headings.into_iter().chain(solvers.iter().map(Method::to_string)));
    for (kind, check) in kinds.iter().zip(checks) {
        let agreed = solvers.iter().map(|solver| check.agreed.get(solver).copied().unwrap_or(0));
        let counts = [check.instances, check.infeasible, check.split].into_iter().chain(agreed);
        table.add_row([kind.to_string()].into_iter().chain(counts.map(|count| count.to_string())));
    }
    table
}
