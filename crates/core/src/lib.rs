//! The lot-sizing model, plans, and the checkers that price and prove them. This crate depends on no solver.
//!
//! Periods, suppliers and items are counted from 0 here; files and messages count periods from 1.
//!
//! ```
//! use lotsize_core::{Instance, ItemSpec, Order, Plan, SupplierSpec, check};
//!
//! let instance = Instance::builder(4)
//!     .item(ItemSpec::new("nut", [30.0, 35.0, 40.0, 20.0]).holding_cost(1.0))
//!     .supplier(SupplierSpec::new("Acme", [50.0, 45.0, 60.0, 60.0]).price(0, [2.0, 2.5, 3.0, 3.0]))
//!     .supplier(SupplierSpec::new("Bolt", [70.0, 75.0, 80.0, 80.0]).price(0, [2.5, 2.0, 2.5, 2.0]))
//!     .build()?;
//! let plan = Plan::new(vec![Order::new(0, 0, 30.0), Order::new(1, 1, 95.0)]);
//!
//! let assessment = check(&instance, &plan);
//! assert!(assessment.is_feasible());
//! assert_eq!(assessment.costs().total(), 455.0);
//! # Ok::<(), lotsize_core::InstanceError>(())
//! ```

mod certificate;
mod checker;
mod costs;
mod expectation;
mod feasibility;
mod instance;
mod ledger;
pub mod limits;
mod plan;
mod quiet;
mod rounding;
mod settings;
mod shortage;
mod solution;
mod solver;
mod sum;
mod term;
mod violation;

pub use certificate::{Certificate, CertificateError};
pub use checker::{Assessment, check, check_allowing_shortage};
pub use costs::{Costs, costs_agree};
pub use expectation::Expectation;
pub use feasibility::{find_infeasibility, is_decided_by_count, unavoidable_deficits};
pub use instance::{
    Arrivals, Discount, Distribution, End, Equivalent, Instance, InstanceBuilder, InstanceError, Item, ItemSpec, Offer,
    PriceBreak, Quote, Series, Supplier, SupplierSpec, UNAVAILABLE, UsualLot,
};
pub use ledger::Ledger;
pub use plan::{Order, Plan};
pub use quiet::quietly;
pub use rounding::{FLOAT_ERROR, nearest, reaches};
pub use settings::{Progress, Settings};
pub use shortage::Shortage;
pub use solution::Solution;
pub use solver::{Outcome, SolveError, Solver, Statistics, Status};
pub use sum::Sum;
#[doc(hidden)]
pub use term::{Dimension, Term};
pub use violation::{Violation, ViolationKind};
