//! What a reading says beside its result.

use std::fmt;

/// One thing that was assumed, left out or converted. It displays as `place: message`.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Diagnostic {
    pub(crate) kind: DiagnosticKind,
    pub(crate) place: String,
    pub(crate) message: String,
}

/// What a [`Diagnostic`] is about. Its weight follows from this alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The file leaves something open, and the likeliest meaning was taken.
    Assumed,
    /// A sheet, a column, a word of a heading or a figure was not used.
    Unread,
    /// Rows or periods that might belong in the plan are not in it.
    LeftOut,
    /// A status kept rows out of the plan, or is not known.
    Status,
    /// An item is not planned, because one of its rows cannot be read.
    BadRow,
    /// A figure does not fit its peers.
    OutOfScale,
    /// A spreadsheet does not show all that was read, or shows more.
    Hidden,
    /// An option had nothing to apply to.
    UnusedOption,
    /// The file shows plainly what something is.
    Recognised,
    /// Figures were turned into other units, as the file or an option says.
    Converted,
    /// Titles, totals and other cells that have no bearing on the plan were passed over.
    Skipped,
    /// An option did what it says.
    Requested,
}

impl DiagnosticKind {
    /// Whether a quantity or a price would be different if the file meant something else. The rest are remarks.
    pub fn is_caution(self) -> bool {
        !matches!(self, Self::Recognised | Self::Converted | Self::Skipped | Self::Requested)
    }
}

impl Diagnostic {
    /// What it is about.
    pub fn kind(&self) -> DiagnosticKind {
        self.kind
    }

    /// The file, and the sheet and first cell where it has them.
    pub fn place(&self) -> &str {
        &self.place
    }

    /// What was done, and the option that would change it, if one would.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.place, self.message)
    }
}
