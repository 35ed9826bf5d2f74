use std::io;

use lotsize_core::SolveError;
use lotsize_io::ReadError;

/// Why a [`Request`](crate::Request) has no result. An instance without a plan is a result, and no error.
///
/// Messages call a setting by the command's flag, such as `--time-limit`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request asks for what cannot be done.
    #[error("{0}")]
    Invalid(String),
    /// A file cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// An output cannot be written.
    #[error(transparent)]
    Write(#[from] io::Error),
    /// The solver cannot honour the instance, failed, or was refuted.
    #[error(transparent)]
    Solve(#[from] SolveError),
    /// The time limit passed before there was anything to report.
    #[error("{0}")]
    OutOfTime(String),
    /// The observer ended the call, or the stop flag a replay.
    #[error("cancelled")]
    Cancelled,
    /// The named work panicked.
    #[error("internal fault: {0} broke down. Please report this, with your files")]
    Panicked(&'static str),
}

impl Error {
    pub(crate) fn of_input(cause: impl ToString) -> Self {
        Self::Invalid(cause.to_string())
    }

    /// Whether the fault lies in the request or its files, and not in the solving.
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::Invalid(_) | Self::Read(_) | Self::Write(_) | Self::Solve(SolveError::Unsupported(_)))
    }
}

pub(crate) type Result<Value> = std::result::Result<Value, Error>;

pub(crate) fn invalid<Value>(cause: impl Into<String>) -> Result<Value> {
    Err(Error::Invalid(cause.into()))
}
