use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use crate::ReadError;
use crate::limits::MAX_FILE_BYTES;
use crate::tree::Tree;

/// The bytes of a file, and its name for messages. The format is told from the bytes, never from the name.
/// A clone shares the bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    name: String,
    body: Body,
    pub(crate) cautions: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Bytes(Arc<Vec<u8>>),
    Document(Arc<Tree>),
    Rows(Arc<Tree>),
}

impl PartialEq for Body {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Bytes(own), Self::Bytes(other)) => own == other,
            (Self::Document(own), Self::Document(other)) | (Self::Rows(own), Self::Rows(other)) => {
                Arc::ptr_eq(own, other)
            }
            _ => false,
        }
    }
}

impl Eq for Body {}

impl Input {
    /// Reads a file, or standard input if the path is `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let path = path.as_ref();
        let (name, bytes) = if path == Path::new("-") {
            ("standard input".into(), read_within_limit(io::stdin().lock(), 0))
        } else {
            let bytes = File::open(path).and_then(|file| read_within_limit(&file, file.metadata()?.len()));
            (path.display().to_string(), bytes)
        };
        let bytes = bytes.map_err(|cause| ReadError::new(&name, cause))?;
        Ok(Self::from_bytes(name, bytes))
    }

    /// Bytes that are already in memory.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(name.into(), Body::Bytes(Arc::new(bytes.into())))
    }

    /// What a JSON file would hold.
    pub fn from_document(name: impl Into<String>, document: Tree) -> Self {
        Self::new(name.into(), Body::Document(document.into()))
    }

    /// A table, as a list of rows. Its numbers and texts keep their kinds, as in a workbook.
    pub fn from_rows(name: impl Into<String>, rows: Tree) -> Self {
        Self::new(name.into(), Body::Rows(rows.into()))
    }

    fn new(name: String, body: Body) -> Self {
        Self { name, body, cautions: Vec::new() }
    }

    /// Adds something that was assumed in making this input, to be shown among the [cautions](crate::Context::cautions).
    #[must_use]
    pub fn with_caution(mut self, caution: impl Into<String>) -> Self {
        self.cautions.push(caution.into());
        self
    }

    /// What messages call this input.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn body(&self) -> Result<&Body, ReadError> {
        if let Body::Bytes(bytes) = &self.body {
            check_length(bytes.len() as u64).map_err(|cause| ReadError::new(&self.name, cause))?;
        }
        Ok(&self.body)
    }
}

/// A pipe declares no length, so the limit is also applied while reading.
fn read_within_limit(source: impl Read, declared_length: u64) -> io::Result<Vec<u8>> {
    check_length(declared_length)?;
    let mut bytes = Vec::with_capacity(declared_length as usize);
    source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    check_length(bytes.len() as u64)?;
    Ok(bytes)
}

fn check_length(length: u64) -> io::Result<()> {
    if length > MAX_FILE_BYTES {
        return Err(io::Error::other(format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)));
    }
    Ok(())
}
