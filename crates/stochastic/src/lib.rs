//! Ordering policies for one product with uncertain demand. `docs/uncertain.md` gives the model.
//!
//! [`StochasticDp`] finds the best [`Policy`], and [`expected_cost`] prices any policy apart from it. A [`Rival`]
//! is one of the usual ways to do without it.

mod convolution;
mod demand;
mod evaluator;
mod horizon;
mod market;
mod pmf;
mod policy;
mod recursion;
mod refusal;
mod rival;
mod scope;
mod solver;

pub use evaluator::expected_cost;
pub use policy::{Policy, PolicyLine, PositionRange, Rule};
pub use rival::Rival;
pub use scope::{is_exact_for, why_not_exact};
pub use solver::StochasticDp;
