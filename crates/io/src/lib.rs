//! Reads and writes lot-sizing instances and plans: JSON, CSV and spreadsheets. `docs/formats.md` gives the formats.
//!
//! Files are read as people save them, but nothing is guessed in silence: an assumption becomes a [`Diagnostic`], and an
//! ambiguity is an error that names the cell and the [`ReadOptions`] setting that settles it.
//!
//! Tables pass through these modules in turn. JSON goes straight to the last.
//!
//! | Module | Makes | Knows |
//! |---|---|---|
//! | `cells`, `view` | Sheets from bytes, seen either way round | File formats, and no meanings |
//! | `guess` | A mapping, unless [one is given](ReadOptions::with_mapping) | Headings, sheets' names and known exports |
//! | `mapping` | Plain data, and its TOML: each table's role, each column's field, unit and statuses | Nothing else |
//! | `table` | Records, and numbers in the plan's units | The mapping, and no heading's words |
//! | `meaning` | Periods, items and quotes | How tables join, and which item a fault costs |
//! | `draft` | The instance | What options supply, and which periods are history |
//! | `matching` | A plan's lines, for the instance | How the periods of an earlier plan have moved |
//!
//! `words` tells what one text says by itself: a heading, a number, a unit, a date. Its words are in `vocabulary.txt`.
//!
//! ```
//! use lotsize_io::{Input, ReadOptions, read_instance};
//!
//! let table = "period,demand,Acme order_cost,Acme price\n1,30,50,2\n2,35,45,2.5\n";
//! let options = ReadOptions::default().with_holding_cost(1.0);
//! let loaded = read_instance(&Input::from_bytes("buying.csv", table), &options)?;
//!
//! assert_eq!(loaded.instance().price(0, 0, 1), Some(2.5));
//! # Ok::<(), lotsize_io::ReadError>(())
//! ```

mod cells;
mod context;
mod diagnostic;
mod draft;
mod error;
mod formula_guard;
mod guess;
mod input;
mod json;
pub mod limits;
mod loaded;
mod mapping;
mod matching;
mod meaning;
mod names;
mod notes;
mod options;
mod read;
mod series;
mod table;
mod tree;
mod view;
mod words;
mod write;

pub use chrono::NaiveDate;
pub use context::{Context, Purchase};
pub use diagnostic::{Diagnostic, DiagnosticKind};
pub use error::{ParseOptionError, ReadError, WriteError, printable};
pub use formula_guard::spreadsheet_text;
pub use input::Input;
pub use loaded::{Loaded, LoadedPlan};
pub use meaning::plan_stamp;
pub use options::{
    Bucket, Currency, DateOrder, Decimal, Delimiter, Duplicates, Encoding, Gaps, LeadTimeUnit, PeriodDates,
    ReadOptions, Unmet, today,
};
pub use read::{read_firm_orders, read_instance, read_plan, read_previous_plan, read_tidy};
pub use tree::Tree;
pub use words::dates::{Calendar, period_starts};
pub use write::{between_writes, ensure_writable, is_standard_output, sync_file};
pub use write::{write_instance_csv, write_instance_json, write_tidy_csv, write_whole};
