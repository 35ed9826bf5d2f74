//! Every lot-sizing solver by name, and what a plan is worth. Start here to use `lotsize` from Rust.
//!
//! ```
//! use lotsize_core::{Instance, Settings, Solver};
//! use lotsize_planner::Method;
//!
//! let instance = Instance::paper_example();
//! let solution = Method::best_for(&instance).solve(&instance, &Settings::default())?;
//! assert_eq!((solution.solver(), solution.cost()), ("dp", Some(455.0)));
//! # Ok::<(), lotsize_core::SolveError>(())
//! ```

mod batch;
mod method;
mod worth;

pub use batch::solve_batch;
pub use lotsize_milp::highs_version;
pub use method::Method;
pub use worth::{Estimate, Worth};
