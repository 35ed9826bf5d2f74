//! Presents lot-sizing answers: as text, HTML and xlsx for people, as JSON and CSV for programs, and as
//! the files that a planning system imports.
//!
//! [`Report`] shows a plan or a policy, [`CheckReport`] the verdict on a given plan, and [`ReplayReport`] a replay.
//! Periods count from 1 in every output, and names stay text whatever they hold.
//!
//! ```
//! use lotsize_core::{Instance, Settings, Solver};
//! use lotsize_report::Report;
//!
//! let instance = Instance::paper_example();
//! let solution = lotsize_dp::Dp.solve(&instance, &Settings::default())?;
//! let report = Report::new(&instance, &solution);
//!
//! println!("{report}");
//! assert!(report.text(false).contains("455.00"));
//! assert!(report.csv()?.starts_with(b"period,supplier,quantity,"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alternatives;
mod buyer;
mod captions;
mod check;
mod erp;
mod html;
mod json;
mod model;
mod parallel;
mod plan_sheet;
mod quoted;
mod replay;
mod report;
mod table;
mod tableau;
mod tables;
mod terminal;
mod text;
mod verdict;
mod warnings;
mod words;
mod xlsx;

pub use buyer::{Buyer, OrderNumber, ParseSettingError};
pub use check::CheckReport;
pub use erp::{Erp, OrderImport};
pub use json::json_without_answer;
#[doc(inline)]
pub use lotsize_io::printable;
pub use model::changes::{Change, ChangeKind};
pub use replay::ReplayReport;
pub use report::Report;
pub use tableau::tableau_text;
pub use words::{money, percent};
