use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use lotsize_io::printable;
use same_file::Handle;

use crate::error::{Result, invalid};
use crate::files::is_dash;

/// Where a result goes. Whatever is wrong with that is found before the work starts.
///
/// A file is written [whole or not at all](crate::write_whole). A pipe whose reader has gone is no error.
#[derive(Clone, Debug)]
pub struct Destination(pub(crate) Option<PathBuf>);

impl Destination {
    /// Standard output.
    pub const STDOUT: Self = Self(None);

    /// Standard output for no path, `-` or `/dev/stdout`. A file must be writable, and none of the `inputs`.
    pub fn new(path: Option<&Path>, inputs: &[&Path]) -> Result<Self> {
        let Some(path) = path.filter(|path| !is_dash(path)) else { return Ok(Self::STDOUT) };
        if let Some(output) = regular_file(path)
            && inputs.iter().filter_map(|input| regular_file(input)).any(|input| input == output)
        {
            let path = path.display();
            return invalid(format!("{path} is an input file, and will not be overwritten; choose another name"));
        }
        if names_stdout(path) {
            return Ok(Self::STDOUT);
        }
        lotsize_io::ensure_writable(path)?;
        Ok(Self(Some(path.into())))
    }

    /// `None` for standard output.
    pub fn path(&self) -> Option<&Path> {
        self.0.as_deref()
    }

    /// Whether it is standard output, and that is a terminal.
    pub fn is_terminal(&self) -> bool {
        self.0.is_none() && io::stdout().is_terminal()
    }

    /// Whether it is a terminal that takes colour, and `NO_COLOR` is not set.
    pub fn has_colour(&self) -> bool {
        self.0.is_none() && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
    }

    /// Whether it is a device or a pipe, which may keep its writer waiting.
    pub(crate) fn is_stream(&self) -> bool {
        self.path().is_none_or(|path| path.metadata().is_ok_and(|found| !found.is_file()))
    }

    /// Whether it is this file, under any of its names.
    pub(crate) fn is_file(&self, path: &Path) -> bool {
        self.path().and_then(regular_file).is_some_and(|file| Some(file) == regular_file(path))
    }

    /// Whether writing to one would spoil what was written to the other.
    pub(crate) fn clashes_with(&self, other: &Self) -> bool {
        match (self.path(), other.path()) {
            (None, None) => true,
            (Some(first), Some(second)) => resolved(first) == resolved(second) || self.is_file(second),
            (Some(path), None) | (None, Some(path)) => lotsize_io::is_standard_output(path),
        }
    }

    /// Writes text that was made for a terminal, or any bytes to a file.
    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        match self.path().map_or_else(|| print(bytes), |path| lotsize_io::write_whole(path, bytes)) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            written => Ok(written?),
        }
    }

    /// Writes data, which holds names exactly. Only a terminal gets their control characters written out.
    pub fn write_data(&self, bytes: &[u8]) -> Result<()> {
        if !self.is_terminal() {
            return self.write(bytes);
        }
        let shown: String =
            String::from_utf8_lossy(bytes).lines().map(|line| format!("{}\n", printable(line))).collect();
        self.write(shown.as_bytes())
    }
}

/// A link with an extension stays a file, since that names its format.
pub(crate) fn names_stdout(path: &Path) -> bool {
    is_dash(path) || path.extension().is_none() && lotsize_io::is_standard_output(path)
}

fn print(bytes: &[u8]) -> io::Result<()> {
    // Whether there is colour was settled before; this only lets a Windows console show it.
    let mut stdout = anstream::AutoStream::always(io::stdout().lock());
    let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
    written.map_err(|error| io::Error::new(error.kind(), format!("cannot write to standard output: {error}")))
}

/// The identity of a regular file under any of its names. Pipes are left alone, since opening one can block.
fn regular_file(path: &Path) -> Option<Handle> {
    if is_dash(path) {
        return Handle::stdin().ok();
    }
    path.is_file().then(|| Handle::from_path(path).ok())?
}

/// The path without links or `..`, though the file need not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let folder = path.with_file_name(".");
    let in_its_folder = |_| folder.canonicalize().map(|folder| folder.join(path.file_name().unwrap_or_default()));
    path.canonicalize().or_else(in_its_folder).unwrap_or_else(|_| path.into())
}
