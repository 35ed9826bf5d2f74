use std::fmt;

use crate::{Instance, Term};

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
    /// A line is below its minimum quantity.
    MinQuantity,
    /// A line is not a whole number of packs.
    Multiple,
    /// The closing stock is below the safety stock.
    SafetyStock,
    /// The goods of an order cost less than the supplier accepts.
    MinOrderValue,
    /// An order holds more units than the supplier's total capacity.
    TotalCapacity,
    /// No one term is at fault, but a solver has proved that no plan keeps to all of them.
    Terms,
    /// A firm line is missing, or has another quantity.
    FirmOrder,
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

    /// That no plan keeps to all terms, where counting cannot say which is at fault.
    pub(crate) fn of_all_terms(instance: &Instance) -> Self {
        let (period, terms) = (instance.periods() - 1, instance.terms().filter(|term| term.restricts()));
        let names: Vec<&str> = terms.map(Term::name).collect();
        let message = format!(
            "the demand up to {} within these terms together: {}",
            instance.describe_period(period),
            names.join(", ")
        );
        Self { kind: ViolationKind::Terms, period, item: None, message }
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
