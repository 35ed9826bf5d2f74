//! The solver for several products, with any terms and limits. `docs/lagrange.md` explains it.
//!
//! The problem is NP-hard. Relaxing the constraints that the products share leaves one small problem for each (`single`),
//! and their sum is a lower bound (`dual`). Annealing over which orders are placed gives plans (`primal`). Searches of
//! its own (`proof`) or a MILP (`closing`) close the gap where time allows. `rounds` shares the time among them.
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
mod location;
mod pace;
mod primal;
mod problem;
mod product;
mod proof;
mod record;
mod rounds;
mod single;
mod solver;

pub use solver::Lagrange;
