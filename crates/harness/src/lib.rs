//! Seeded instances, timed studies, validation and Table 7.
//!
//! A [`Study`] starts a [`Worker`] process for each run and appends the result to `runs.csv`, from which a [`Summary`]
//! derives every table and plot. An [`Engine`] enters an outside solver. [`validate`] compares solvers on one instance.
//! `docs/studies.md` gives the files.
//!
//! ```
//! use lotsize_core::Settings;
//! use lotsize_harness::{Family, Recipe, Verdict, validate};
//! use lotsize_planner::Method;
//!
//! let instance = Recipe::new(2, 8, 1).with_family(Family::Seasonal).generate()?;
//! let verdict = validate(&instance, &[&Method::Dp, &Method::Bb], &Settings::default());
//! assert!(matches!(verdict, Verdict::Optimal(_)));
//! # Ok::<(), lotsize_core::InstanceError>(())
//! ```

mod agreement;
mod engine;
mod error;
mod files;
mod generate;
mod paper;
mod plot;
mod results;
mod runs;
mod size;
mod study;
mod summary;
mod text;
mod validate;
mod worker;

pub use engine::Engine;
pub use error::HarnessError;
#[doc(hidden)]
pub use generate::{Disguise, Grain, edge_case_with_terms, terms_in_turn};
pub use generate::{Family, QuantityFactor, Recipe, edge_case};
pub use lotsize_stochastic::Rival;
pub use size::Size;
pub use study::{Merged, Runner, Shard, Study, merge};
pub use summary::Summary;
pub use validate::{Case, Cases, Verdict, save_disagreement, solvers_to_validate, validate, validate_cut_short};
pub use worker::{Worker, serve};
