//! Dynamic programs and rules of thumb for lot sizing with supplier selection, in pure Rust.
//!
//! ```
//! use lotsize_core::{Instance, Settings, Solver};
//!
//! let instance = Instance::paper_example();
//! let solution = lotsize_dp::Dp.solve(&instance, &Settings::default())?;
//! assert_eq!(solution.cost(), Some(455.0));
//!
//! let bound = lotsize_dp::certify(&instance)?.verify(&instance, solution.plan().unwrap())?;
//! assert!((bound - 455.0).abs() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod lot;
mod paper;
mod rules;
mod tuned;

#[doc(hidden)]
pub use lot::Lot;
pub use paper::{PaperDp, Tableau};
pub use rules::RuleOfThumb;
#[doc(hidden)]
pub use tuned::Engine;
pub use tuned::{Dp, certify};

use lotsize_core::{Arrivals, Instance, SolveError};

/// Whether the DPs solve this instance exactly: one product, with no capacity or storage limit.
pub fn is_exact_for(instance: &Instance) -> bool {
    instance.items().len() == 1 && !instance.has_limits()
}

fn sole_product<'a>(instance: &'a Instance, method: &str) -> Result<Arrivals<'a>, SolveError> {
    if is_exact_for(instance) {
        return Ok(instance.arrivals(0));
    }
    let feature = if instance.has_limits() { "supplier capacities or a storage limit" } else { "several products" };
    Err(SolveError::Unsupported(format!(
        "`{method}` cannot solve an instance with {feature} exactly; `lagrange`, `milp-strong` and `milp` can"
    )))
}
