//! What to order, when, and from whom, at the least total cost.
//!
//! Fill a [`Request`], as the command does, and print its answer:
//!
//! ```
//! use std::time::Duration;
//!
//! use lotsize::{Files, Request, Status};
//!
//! # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../data/example.csv");
//! let answer = Request::new(Files::new().with_file(path)).with_time_limit(Duration::from_secs(30)).solve()?;
//! assert_eq!((answer.status(), answer.cost()), (Status::Optimal, Some(455.0)));
//!
//! // The report also shows what was assumed or ignored in reading.
//! print!("{}", answer.report());
//! # Ok::<(), lotsize::Error>(())
//! ```
//!
//! A request also forecasts, [plans again](Request::with_previous), compares, certifies and writes. It
//! [checks](Request::check) a plan of your own, [replays](Request::replay) a history, and [exports](Request::export) the
//! model. Or build an instance, and call a solver yourself:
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
//! Periods, suppliers and items count from 0 here, and from 1 in files and messages.
//!
//! # Depending on it
//!
//! | In `Cargo.toml` | Builds |
//! |---|---|
//! | `lotsize = { git = "…" }` | The library, and what the command line needs. |
//! | `lotsize = { package = "lotsize-lib", git = "…" }` | The same library alone. |
//!
//! With `default-features = false` either needs only Rust: HiGHS is left out, and with it `milp` and `milp-strong`.

#[doc(inline)]
pub use lotsize_lib::*;
