//! The solver for several products, supplier capacities and warehouse space.
//!
//! The problem is NP-hard. Relaxing what the products share leaves one DP for each, which gives a lower bound
//! (`dual`). Local search over which supplier is used in which period gives plans (`primal`). A MILP, with most
//! variables fixed by the bound, closes the gap where time allows (`closing`).
//!
//! ```
//! use lotsize_core::{Instance, ItemSpec, Settings, Solver, Status, SupplierSpec};
//!
//! // One order of 50 brings both products for both periods.
//! let instance = Instance::builder(2)
//!     .item(ItemSpec::new("nut", [10.0, 20.0]).holding_cost(1.0))
//!     .item(ItemSpec::new("bolt", [5.0, 5.0]).holding_cost(2.0))
//!     .supplier(SupplierSpec::new("Acme", 50.0).price(0, 2.0).price(1, 3.0))
//!     .build()?;
//! let solution = lotsize_lagrange::Lagrange.solve(&instance, &Settings::default())?;
//! assert_eq!((solution.status(), solution.cost()), (Status::Optimal, Some(170.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod closing;
mod dual;
mod primal;
mod problem;
mod record;
mod solver;

pub use solver::Lagrange;
