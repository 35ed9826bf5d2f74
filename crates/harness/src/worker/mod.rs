//! Each run has a child process of its own, so that a crash, an overrun or a lack of memory costs one row.
//!
//! The parent sends a [`Job`] as one line of JSON and keeps the pipe open. The child answers with [`Message`]s.

mod job;
mod processes;
mod serve;
mod supervise;
mod timing;

pub(crate) use job::{Job, Origin, Subject};
use serde::{Deserialize, Serialize};
pub use serve::serve;
pub use supervise::Worker;
pub(crate) use timing::NEARLY_ALL;

use crate::runs::Run;

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Message {
    /// The instance is in memory, and the clock starts.
    Searching,
    /// The first solve is over. The check and any repeats follow.
    Searched,
    /// The row as it stands. It is sent again when untimed extras have been added.
    Measured(Box<Run>),
}
