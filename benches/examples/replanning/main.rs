//! What it costs to follow plans week after week with perfect forecasts, and how long those plans take.
//!
//! `cargo run --release --example replanning -- STUDY [FIRST_SEED [SEEDS]]` writes CSV. The studies are `one-product`,
//! `far-supplier`, `catalogue` and `times`. `docs/replanning.md` has the method.

mod cases;
mod rolling;
mod times;

use std::ops::Range;
use std::process::ExitCode;

use cases::Demand;
use lotsize_core::{End, Instance, Settings, Solver};
use lotsize_planner::Method;
use rayon::prelude::*;
use rolling::Outlook;

/// Earlier seeds were tuned on.
const FIRST_SEED: u64 = 1001;
const DEMANDS: [(&str, Demand); 4] = [
    ("smooth", Demand::Smooth),
    ("steady", Demand::Steady),
    ("erratic", Demand::Erratic),
    ("seasonal", Demand::Seasonal),
];

/// One kind of instance, followed for so many periods.
struct Trial<'a> {
    name: String,
    draw: &'a (dyn Fn(usize, u64) -> Instance + Sync),
    periods: usize,
    windows: &'a [usize],
    /// The periods by which to extend the demand, as a rival to the open end.
    extension: Option<usize>,
    /// The limits on work for each plan, and for hindsight.
    work: [f64; 2],
}

impl Trial<'_> {
    fn run(&self, seeds: Range<u64>) {
        let rows: Vec<String> = seeds.into_par_iter().flat_map_iter(|seed| self.rows(seed)).collect();
        rows.iter().for_each(|row| println!("{row}"));
    }

    fn rows(&self, seed: u64) -> Vec<String> {
        let whole =
            (self.draw)(self.periods + self.windows[self.windows.len() - 1] + self.extension.unwrap_or(0), seed);
        let judged = rolling::window(&whole, 0..self.periods, &[], End::Closed);
        let [weekly, once] = self.work.map(|units| Settings::default().with_work_limit(units));
        let best = Method::best_for(&judged).solve(&judged, &once).expect("it can be solved");
        let hindsight = rolling::avoidable_cost(&judged, best.plan().expect("it has a plan").orders());
        let unproved = best.possible_saving().expect("it has a bound");
        let row = |&window: &usize| {
            let cost = |outlook| {
                let orders = rolling::follow(&whole, self.periods, window, outlook, &weekly);
                format!("{:.2}", rolling::avoidable_cost(&judged, &orders))
            };
            let extended = self.extension.map(|periods| cost(Outlook::Extended(periods))).unwrap_or_default();
            let [closed, open] = [Outlook::Closed, Outlook::Open].map(cost);
            format!("{},{window},{seed},{hindsight:.2},{unproved:.2},{closed},{extended},{open}", self.name)
        };
        self.windows.iter().map(row).collect()
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let number = |index: usize| arguments.get(index).and_then(|text| text.parse::<u64>().ok());
    let first_seed = number(1).unwrap_or(FIRST_SEED);
    let seeds = |usual: u64| first_seed..first_seed + number(2).unwrap_or(usual);
    let heading = || println!("case,window,seed,hindsight,hindsight_unproved,closed,extended,open");
    match arguments.first().map_or("", String::as_str) {
        "one-product" => {
            heading();
            for (name, demand) in DEMANDS {
                let draw = &|periods, seed| cases::one_product(demand, periods, seed);
                let name = format!("one product with {name} demand");
                Trial { name, draw, periods: 156, windows: &[6, 8, 13], extension: Some(40), work: [1.0; 2] }
                    .run(seeds(40));
            }
        }
        "far-supplier" => {
            heading();
            for (name, demand) in DEMANDS.into_iter().take(3) {
                let draw = &|periods, seed| cases::far_supplier(demand, periods, seed);
                let name = format!("far supplier with {name} demand");
                Trial { name, draw, periods: 104, windows: &[13], extension: Some(20), work: [0.03, 3.0] }
                    .run(seeds(4));
            }
        }
        "catalogue" => {
            heading();
            let (name, draw) = ("catalogue-terms".into(), &|periods, seed| cases::catalogue(200, periods, seed));
            Trial { name, draw, periods: 104, windows: &[13], extension: None, work: [0.3, 20.0] }.run(seeds(3));
        }
        "times" => times::run(seeds(3)),
        _ => {
            eprintln!("expected one-product, far-supplier, catalogue or times");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}
