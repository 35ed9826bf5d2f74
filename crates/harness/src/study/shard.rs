use std::fmt;
use std::str::FromStr;

use crate::HarnessError;

/// Part K of a study that is split in N, written `K/N` with K from 1 to N.
///
/// The instances are dealt out in turn, so all solvers meet an instance on the same machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    part: usize,
    parts: usize,
}

impl Shard {
    pub(super) const WHOLE: Self = Self { part: 1, parts: 1 };

    pub(super) fn holds(self, instance: usize) -> bool {
        instance % self.parts == self.part - 1
    }
}

impl FromStr for Shard {
    type Err = HarnessError;

    fn from_str(text: &str) -> Result<Self, HarnessError> {
        match text.split_once('/').map(|(part, parts)| (part.parse(), parts.parse())) {
            Some((Ok(part), Ok(parts))) if (1..=parts).contains(&part) => Ok(Self { part, parts }),
            _ => Err(HarnessError::new("a shard is K/N with K from 1 to N, such as 2/8")),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.part, self.parts)
    }
}
