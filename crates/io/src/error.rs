use std::borrow::Cow;
use std::fmt;

/// Why a file cannot be read. It displays as `file, place: cause`, with a further line for each thing that
/// the files lack, and is safe to print on a terminal.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(String);

impl ReadError {
    pub(crate) fn new(place: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self(printable(&format!("{place}: {cause}")).into())
    }

    pub(crate) fn names_an_option(&self) -> bool {
        self.0.contains(" --")
    }

    pub(crate) fn reworded(self, reword: impl FnOnce(String) -> String) -> Self {
        Self(reword(self.0))
    }

    /// Joins lines that are already printable.
    pub(crate) fn of_lines(lines: &[String]) -> Self {
        Self(lines.join("\n  "))
    }
}

/// Why an instance cannot be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The format cannot hold this instance. Nothing was written.
    #[error("{0}")]
    Unsupported(String),
    /// The destination failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

/// Why a word is not a value of an option.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected {expected}")]
pub struct ParseOptionError {
    pub(crate) expected: &'static str,
}

/// A user's text for a message: quoted, escaped and cut short.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The first few of a list, and how many more there are.
pub(crate) fn listed(entries: impl IntoIterator<Item = String>) -> String {
    const MOST: usize = 20;
    let mut entries = entries.into_iter();
    let shown = entries.by_ref().take(MOST).collect::<Vec<_>>().join(", ");
    // Counting would word every entry.
    let (least, most) = entries.size_hint();
    match if most == Some(least) { least } else { entries.count() } {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// The text with its control characters written out (`\n`, `\u{1b}`), so that it cannot steer a terminal or a page.
pub fn printable(text: &str) -> Cow<'_, str> {
    // The overrides and isolates of writing direction would reorder the figures beside a name.
    let is_control =
        |letter: char| letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_control) {
        return text.into();
    }
    let mut shown = String::new();
    for letter in text.chars() {
        if is_control(letter) {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    shown.into()
}
