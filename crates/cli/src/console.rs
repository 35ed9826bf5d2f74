//! Standard output and standard error, neither of which may panic when its reader has gone.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use anyhow::Result;
use lotsize_lib::Destination;
use lotsize_report::printable;

/// Writes a result. A closed pipe is no error, so the command still gives its own exit code.
pub fn print(bytes: &[u8]) -> Result<()> {
    Ok(Destination::STDOUT.write(bytes)?)
}

/// Writes progress, a note or an error.
pub fn say(message: impl Display) {
    for line in message.to_string().lines() {
        let _ = writeln!(io::stderr(), "{}", printable(line));
    }
}

pub fn say_notes(notes: &[String]) {
    notes.iter().for_each(|note| say(format_args!("note: {note}")));
}

pub fn say_written(path: &Path) {
    say(format_args!("Wrote {}", path.display()));
}

pub fn has_colour() -> bool {
    Destination::STDOUT.has_colour()
}
