use std::fmt::Display;
use std::path::Path;

/// Why a study or a validation cannot go on. The text names the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct HarnessError(String);

impl HarnessError {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self(cause.to_string())
    }

    pub(crate) fn at(path: &Path, cause: impl Display) -> Self {
        Self(crate::text::one_line(&format!("{}: {cause}", path.display())))
    }
}

pub(crate) trait AtPath<T> {
    /// Names the file that an error is about.
    fn at(self, path: &Path) -> Result<T, HarnessError>;
}

impl<T, E: Display> AtPath<T> for Result<T, E> {
    fn at(self, path: &Path) -> Result<T, HarnessError> {
        self.map_err(|cause| HarnessError::at(path, cause))
    }
}
