//! What to order, when, and from whom, at the least total cost.
//!
//! Read a file, solve it and print the plan:
//!
//! ```
//! use lotsize::{Input, ReadOptions, Report, Status, read_instance};
//!
//! # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../data/example.csv");
//! let loaded = read_instance(&Input::open(path)?, &ReadOptions::default())?;
//! let solution = lotsize::solve(loaded.instance())?;
//! assert_eq!((solution.status(), solution.cost()), (Status::Optimal, Some(455.0)));
//!
//! // The context carries what was assumed or ignored in reading, and the report shows it.
//! print!("{}", Report::new(loaded.instance(), &solution).with_context(loaded.context()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`solve`] chooses the solver, and gives it every core and 60 seconds. Or build an instance, and choose for yourself:
//!
//! ```
//! use std::time::Duration;
//!
//! use lotsize::{Instance, ItemSpec, Method, Order, Settings, Solver, SupplierSpec};
//!
//! let instance = Instance::builder(3)
//!     .item(ItemSpec::new("nut", [10.0, 20.0, 25.0]).holding_cost(0.1))
//!     .supplier(SupplierSpec::new("Acme", 50.0).price(0, 3.0).multiple(0, 12.0).price_break(0, 60.0, 2.7))
//!     .build()?;
//! let solution = Method::DpStock.solve(&instance, &Settings::default().with_time_limit(Duration::from_secs(5)))?;
//! assert_eq!(solution.plan().unwrap().orders(), [Order::new(0, 0, 60.0)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`check`] prices a plan of your own, and [`AllowShortage`] plans for demand that cannot be met on time. Periods,
//! suppliers and items count from 0 here, and from 1 in files and messages.
//!
//! # Depending on it
//!
//! | In `Cargo.toml` | Builds |
//! |---|---|
//! | `lotsize = { git = "…" }` | The library, and what the command line needs. |
//! | `lotsize = { package = "lotsize-lib", git = "…" }` | The same library alone. |
//!
//! With `default-features = false` either needs only Rust: HiGHS is left out, and with it `milp` and `milp-strong`.

mod breakdown;
mod buying;
#[doc(hidden)]
pub mod call;
#[doc(hidden)]
pub mod command;
mod console;
mod exit;
mod read_args;
mod research;
mod signals;

#[doc(inline)]
pub use lotsize_lib::*;
