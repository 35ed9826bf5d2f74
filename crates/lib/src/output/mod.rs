//! What a request writes, and where.

mod destination;
mod format;

use std::path::PathBuf;

pub use self::destination::Destination;
pub use self::format::Format;

/// A file to write an answer to, and its format. A path makes one.
///
/// Without a plan, CSV and xlsx are not written, since an empty list would read as "order nothing".
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Output {
    pub(crate) path: PathBuf,
    format: Option<Format>,
}

impl Output {
    /// In the format that the path's extension names. `-` is standard output, which gets a table.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), format: None }
    }

    /// In this format, whatever the extension.
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Whether it goes to standard output.
    pub fn is_stdout(&self) -> bool {
        destination::names_stdout(&self.path)
    }

    /// The format that it gets, if that can be told.
    pub fn format(&self) -> Option<Format> {
        let by_extension = || self.path.extension()?.to_str()?.parse().ok();
        self.format.or_else(by_extension).or_else(|| self.is_stdout().then_some(Format::Table))
    }
}

impl<Named: Into<PathBuf>> From<Named> for Output {
    fn from(path: Named) -> Self {
        Self::new(path)
    }
}
