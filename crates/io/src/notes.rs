use std::cell::RefCell;
use std::collections::HashSet;
use std::fmt::Display;

use crate::error::printable;

/// What the readers assumed or left out. Every stage of reading holds a shared reference, and adds to it.
#[derive(Default)]
pub(crate) struct Notes {
    lines: RefCell<Vec<String>>,
    seen: RefCell<HashSet<String>>,
}

impl Notes {
    pub fn add(&self, file: impl Display, note: impl Display) {
        self.add_once(&file, || file.to_string(), &note.to_string());
    }

    /// Adds a note at the first place in a file where it applies.
    pub fn add_once(&self, file: impl Display, place: impl FnOnce() -> String, note: &str) {
        if self.seen.borrow_mut().insert(format!("{file}: {note}")) {
            self.lines.borrow_mut().push(printable(&format!("{}: {note}", place())));
        }
    }

    pub fn into_lines(self) -> Vec<String> {
        self.lines.into_inner()
    }
}
