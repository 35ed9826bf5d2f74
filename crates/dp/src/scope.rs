//! Which instances the paper's recurrence solves, and what its value says of them.

use lotsize_core::{Arrivals, Instance, Outcome, Plan, SolveError, Term};

/// Whether [`Dp`](crate::Dp) and [`PaperDp`](crate::PaperDp) solve this instance exactly: one product, with no
/// term that makes it worth ordering before the stock is used up.
pub fn is_exact_for(instance: &Instance) -> bool {
    instance.items().len() == 1 && instance.terms().all(keeps_the_lemmas)
}

/// Whether the paper's lemmas hold with this term, once it is netted out of the demand or filed by arrival.
fn keeps_the_lemmas(term: Term) -> bool {
    match term {
        Term::Receipts | Term::SafetyStock | Term::ItemLeadTime => true,
        Term::Storage
        | Term::BacklogCost
        | Term::Capacity
        | Term::MinQuantity
        | Term::Multiple
        | Term::LineCost
        | Term::AllUnitsBreaks
        | Term::IncrementalBreaks
        | Term::MinOrderValue
        | Term::FreeFrom
        | Term::TotalCapacity
        | Term::Packagings
        | Term::LostSaleCost
        | Term::SafetyStockCost
        | Term::ChangeCost => false,
    }
}

pub fn several_products(method: &str) -> SolveError {
    SolveError::Unsupported(format!(
        "`{method}` cannot solve an instance with several products exactly; `lagrange`, `milp-strong` and `milp` can"
    ))
}

#[inline]
pub fn sole_product<'a>(instance: &'a Instance, method: &str) -> Result<Arrivals<'a>, SolveError> {
    instance.ensure_honoured(method, keeps_the_lemmas)?;
    instance.sole_arrivals().ok_or_else(|| several_products(method))
}

/// Claims a plan as optimal, with the recurrence's `value` as the bound, so that the checker's price tests both. That
/// value is of the net demand, and lacks the holding of opening stock, receipts and safety stock.
#[inline]
pub fn optimal(instance: &Instance, plan: Plan, value: f64) -> Outcome {
    let item = &instance.items()[0];
    let mut bound = value;
    if item.initial_inventory() > 0.0 || item.terms().next().is_some() {
        bound += item.unavoidable_stock().zip(item.holding_cost()).map(|(stock, cost)| stock * cost).sum::<f64>();
    }
    Outcome::optimal(plan).with_bound(bound)
}
