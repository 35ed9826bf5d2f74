//! The DP for one product with terms. `docs/algorithms.md` explains it.

mod buying;
mod closing;
mod curve;
mod dense;
mod engine;
mod horizon;
mod packs;
mod problem;
mod refusal;
mod relaxation;
mod search;
mod step;
mod task;
#[cfg(test)]
mod tests;

use std::time::Instant;

use engine::MOST_BYTES;
pub use engine::{Purchase, StockEngine};
use lotsize_core::{Instance, Outcome, Plan, Settings, SolveError, Solver, Term};
pub use problem::StockProblem;
pub use refusal::Refusal;

use crate::Dp;
use crate::scope::{is_exact_for, several_products};

/// `dp-stock`: exact for one product with any terms and limits.
///
/// With G<sub>t</sub>(X) the least cost from period t on, once X has been bought in all, and R<sub>t</sub> the need
/// until the end of t,
///
/// ```text
/// G_t(X) = min over Q of  (the cheapest lines that bring Q in t) + holding or backlog(X + Q − R_t) + G_t+1(X + Q)
/// ```
///
/// as in Florian, Lenstra and Rinnooy Kan (1980). G is kept as linear pieces, and only where a bound without packs says
/// that X may lie on a cheapest plan, so the work does not follow the size of the quantities.
///
/// It refuses an instance whose states would take more than 1 GiB, or that has a demand below 10<sup>−10</sup> of the
/// total. It has no plan to show until it has the optimum.
///
/// ```
/// use lotsize_core::{Instance, ItemSpec, Settings, Solver, SupplierSpec};
///
/// let instance = Instance::builder(2)
///     .item(ItemSpec::unnamed([10.0, 20.0]).holding_cost(0.5))
///     .supplier(SupplierSpec::new("Acme", 50.0).price(0, 3.0).multiple(0, 12.0))
///     .build()?;
/// let solution = lotsize_dp::StockDp.solve(&instance, &Settings::default())?;
/// // Three packs at once, of which 26 and then 6 units are held.
/// assert_eq!(solution.cost(), Some(50.0 + 36.0 * 3.0 + 13.0 + 3.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct StockDp;

impl Solver for StockDp {
    fn name(&self) -> &'static str {
        "dp-stock"
    }

    fn search(&self, instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
        if is_exact_for(instance) {
            return Dp.search(instance, settings);
        }
        instance.search_with_rounding(settings, |instance, settings| {
            self.search_with(&mut StockEngine::default(), instance, settings)
        })
    }
}

impl StockDp {
    fn search_with(
        self,
        engine: &mut StockEngine,
        instance: &Instance,
        settings: &Settings,
    ) -> Result<Outcome, SolveError> {
        if instance.items().len() > 1 {
            return Err(several_products(self.name()));
        }
        instance.ensure_honoured(self.name(), honours)?;
        let started = Instant::now();
        let should_stop = || settings.should_stop(started);
        let cause = match pose(instance, &should_stop).and_then(|problem| engine.solve(&problem, &should_stop)) {
            Ok(Some(cost)) => return Ok(Outcome::optimal(plan_of(instance, engine.purchases())).with_bound(cost)),
            Ok(None) => return Ok(Outcome::infeasible()),
            Err(Refusal::Stopped) => return Ok(Outcome::unknown()),
            Err(Refusal::Memory) => "its states would pass the limit of 1 GiB",
            Err(Refusal::Rounding) => "its quantities differ too much in size",
        };
        Err(SolveError::Unsupported(format!("`dp-stock` cannot solve this instance, since {cause}; `lagrange` can")))
    }
}

fn honours(term: Term) -> bool {
    match term {
        // These shape the levels.
        Term::Storage | Term::Receipts | Term::SafetyStock | Term::BacklogCost => true,
        Term::LostSaleCost | Term::SafetyStockCost => true,
        // An order of a sole product has one line, so all of these are in that line's offers.
        Term::ItemLeadTime
        | Term::Capacity
        | Term::MinQuantity
        | Term::Multiple
        | Term::LineCost
        | Term::AllUnitsBreaks
        | Term::IncrementalBreaks
        | Term::MinOrderValue
        | Term::FreeFrom
        | Term::TotalCapacity
        | Term::ChangeCost => true,
        // An order may then have two lines, which share its cost.
        Term::Packagings => false,
    }
}

fn pose(instance: &Instance, should_stop: &dyn Fn() -> bool) -> Result<StockProblem, Refusal> {
    const PERIODS_BETWEEN_CLOCK_CHECKS: usize = 64;
    let (item, mut problem, mut offers) = (&instance.items()[0], StockProblem::default(), Vec::new());
    problem.reset(item);
    for arrival in 0..instance.periods() {
        if let Some(storage) = instance.storage(arrival).filter(|_| item.space() > 0.0) {
            problem.limit_stock(arrival, storage / item.space());
        }
        for (source, quote) in instance.quotes().iter().enumerate() {
            let Some(placed) = arrival.checked_sub(quote.lead_time()) else { continue };
            offers.clear();
            instance.offers_alone(quote, placed, &mut offers);
            let drop_cost = instance.add_change_cost(quote, placed, &mut offers, 0);
            problem.add_line_with_drop_cost(arrival, source, &offers, drop_cost);
        }
        if problem.bytes() > MOST_BYTES {
            return Err(Refusal::Memory);
        } else if arrival % PERIODS_BETWEEN_CLOCK_CHECKS == 0 && should_stop() {
            return Err(Refusal::Stopped);
        }
    }
    Ok(problem)
}

fn plan_of(instance: &Instance, purchases: &[Purchase]) -> Plan {
    let order = |line: &Purchase| instance.quotes()[line.source].order_arriving(line.arrival, line.quantity);
    Plan::new(purchases.iter().map(order).collect())
}
