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
//!
//! A decomposition that solves one product many times can keep an [`Engine`] or a [`StockEngine`], and give it bare
//! costs in place of an instance.

mod lot;
mod paper;
mod rules;
mod scope;
mod stock;
mod tuned;
mod vectors;

pub use lot::Lot;
pub use paper::{PaperDp, Tableau};
pub use rules::RuleOfThumb;
pub use scope::is_exact_for;
pub use stock::{Purchase, Refusal, StockDp, StockEngine, StockProblem};
pub use tuned::{Dp, Engine, certify};
pub use vectors::lesser;
