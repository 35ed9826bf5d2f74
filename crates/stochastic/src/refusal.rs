//! Why there is no exact policy.

use std::fmt;
use std::time::Instant;

use lotsize_core::{Settings, SolveError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Out of time, or told to stop.
    Stopped,
    SeveralProducts,
    NoDemand,
    Certain,
    Distribution,
    ServiceLevel,
    NoShortageCost,
    LeadTimesDiffer,
    LostSalesWithLeadTime,
    Storage,
    ChangeCost,
    Fractions,
    PackagingsWithOrderTerms,
    TooLarge,
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = match self {
            Self::Stopped => "the solve was stopped",
            Self::SeveralProducts => "there are several products",
            Self::NoDemand => "the demand is forecast from history",
            Self::Certain => "the demand has no `demand_sd` or `distribution`",
            Self::Distribution => "the distribution of the demand is not supported",
            Self::ServiceLevel => "a service level takes the place of the cost of a shortage",
            Self::NoShortageCost => "not every period has a `backlog_cost` or a `lost_sale_cost`",
            Self::LeadTimesDiffer => "the suppliers' lead times differ",
            Self::LostSalesWithLeadTime => "sales are lost and there is a lead time",
            Self::Storage => "the storage is limited",
            Self::ChangeCost => "changes to a previous plan have a cost",
            Self::Fractions => "the opening stock, a receipt or a firm line is no whole number of units",
            Self::PackagingsWithOrderTerms => "several packagings share an order's value or total capacity",
            Self::TooLarge => "the quantities are too large to go through unit by unit",
        };
        write!(formatter, "No exact policy can be computed, since {cause}.")
    }
}

impl From<Refusal> for SolveError {
    fn from(refusal: Refusal) -> Self {
        Self::Unsupported(refusal.to_string())
    }
}

/// The time limit and the stop flag of one solve.
pub struct Watch<'a> {
    pub settings: &'a Settings,
    pub started: Instant,
}

impl<'a> Watch<'a> {
    pub fn start(settings: &'a Settings) -> Self {
        Self { settings, started: Instant::now() }
    }

    pub fn check(&self) -> Result<(), Refusal> {
        if self.settings.should_stop(self.started) { Err(Refusal::Stopped) } else { Ok(()) }
    }
}
