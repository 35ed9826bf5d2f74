use std::fmt;

use crate::Instance;

/// A rule that a plan breaks, or that every plan must break. It displays as a sentence that names the place.
#[derive(Clone, Debug, PartialEq)]
pub struct Violation {
    kind: ViolationKind,
    period: usize,
    item: Option<usize>,
    message: String,
}

/// The rule that a [`Violation`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViolationKind {
    /// Demand is not met.
    Shortage,
    /// The order cannot be placed, or would arrive after the last period.
    InvalidOrder,
    /// A supplier's capacity is exceeded.
    Capacity,
    /// The warehouse overflows.
    Storage,
}

impl Violation {
    pub(crate) fn new(
        instance: &Instance,
        kind: ViolationKind,
        period: usize,
        item: Option<usize>,
        cause: impl fmt::Display,
    ) -> Self {
        let place = instance.describe_period(period);
        let message = match item.and_then(|item| instance.items().get(item)).filter(|item| !item.name().is_empty()) {
            Some(item) => format!("{place}, item {:?}: {cause}", item.name()),
            None => format!("{place}: {cause}"),
        };
        Self { kind, period, item, message }
    }

    /// Which rule is broken.
    pub fn kind(&self) -> ViolationKind {
        self.kind
    }

    /// When it is broken.
    pub fn period(&self) -> usize {
        self.period
    }

    /// The item at fault, unless the fault is shared.
    pub fn item(&self) -> Option<usize> {
        self.item
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

/// A quantity for a message, without the rounding noise of sums.
pub(crate) fn tidy(quantity: f64) -> f64 {
    format!("{quantity:.11e}").parse().unwrap_or(quantity)
}
