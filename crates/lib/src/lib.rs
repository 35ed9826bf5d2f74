//! All of the library `lotsize`, without the command line's dependencies. Depend on it under that name:
//!
//! ```toml
//! lotsize = { package = "lotsize-lib", path = "../lotsize/crates/lib" }
//! ```
//!
//! ```
//! # use lotsize_lib as lotsize;
//! use lotsize::{Instance, Request};
//!
//! let answer = Request::new(Instance::paper_example()).solve()?;
//! assert!(answer.report().text(false).contains("455.00"));
//! # Ok::<(), lotsize::Error>(())
//! ```
//!
//! This is a package and not a feature of `lotsize`, because `cargo install lotsize --no-default-features` gives the
//! command without HiGHS. With every feature off, that package must therefore still have what the command needs.

mod answer;
mod certify;
mod check;
mod comparison;
mod error;
mod event;
mod export;
mod files;
mod output;
pub mod parse;
mod policy;
mod problem;
mod replay;
mod request;
mod solve;
mod source;
mod stored;
mod supervisor;
mod writing;

pub use lotsize_core::{
    Assessment, Certificate, CertificateError, Costs, Discount, Distribution, End, Instance, InstanceBuilder,
    InstanceError, Item, ItemSpec, Order, Outcome, Plan, PriceBreak, Progress, Quote, Series, Settings, Shortage,
    Solution, SolveError, Solver, Statistics, Status, Supplier, SupplierSpec, UNAVAILABLE, Violation, ViolationKind,
    check, costs_agree, find_infeasibility, limits,
};
pub use lotsize_forecast::{Forecast, ItemForecast, Method as ForecastMethod};
pub use lotsize_io::{
    Bucket, Calendar, Context, Currency, DateOrder, Decimal, Delimiter, Diagnostic, DiagnosticKind, Duplicates,
    Encoding, Gaps, Input, LeadTimeUnit, Loaded, LoadedPlan, NaiveDate, ParseOptionError, PeriodDates, Purchase,
    ReadError, ReadOptions, Tree, Unmet, WriteError, limits as file_limits, read_instance, read_plan, read_tidy,
    write_instance_csv, write_instance_json, write_tidy_csv, write_whole,
};
pub use lotsize_milp::{Formulation, ModelFormat};
pub use lotsize_planner::{AllowShortage, Estimate, Method, Worth, highs_version, solve, solve_batch};
pub use lotsize_replay::{Point as ServicePoint, Policy as ReplayPolicy, PolicyResult, Replay};
pub use lotsize_report::{
    Buyer, Change, ChangeKind, CheckReport, Erp, OrderImport, OrderNumber, ParseSettingError, ReplayReport, Report,
};
pub use lotsize_stochastic::{Policy, PolicyLine, PositionRange, Rule};

pub use self::answer::Answer;
pub use self::check::Verdict;
pub use self::comparison::Comparison;
pub use self::error::Error;
pub use self::event::{Event, Stage};
pub use self::files::{File, Files};
pub use self::output::{Destination, Format, Output};
pub use self::replay::Replayed;
pub use self::request::Request;
pub use self::source::{InstanceSource, PlanSource};
