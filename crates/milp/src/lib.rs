//! MILP formulations of lot sizing with supplier selection, solved through good_lp or exported for other solvers.
//!
//! HiGHS is behind the default feature `highs`, which needs a C++ compiler, cmake and libclang. The plain
//! branch-and-bound is pure Rust and always there.
//!
//! ```
//! use lotsize_core::{Instance, Settings, Solver, Status};
//!
//! let solution = lotsize_milp::Milp::BRANCH_AND_BOUND.solve(&Instance::paper_example(), &Settings::default())?;
//! assert_eq!((solution.status(), solution.cost()), (Status::Optimal, Some(455.0)));
//! # Ok::<(), lotsize_core::SolveError>(())
//! ```

mod attempt;
mod backend;
mod cycles;
mod export;
mod formulation;
mod model;
mod scaling;
mod search;
mod solver;
mod top_up;

pub use backend::highs_version;
#[doc(hidden)]
pub use cycles::{CyclePoint, CycleStart, ScheduledOrder, schedule_cycles};
#[doc(hidden)]
pub use export::ExportedModel;
pub use export::{ModelFormat, export};
pub use formulation::Formulation;
pub use solver::Milp;
