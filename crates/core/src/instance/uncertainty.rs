//! What is known of a demand that is not certain. It is plain data, for those who forecast or find a policy.

use std::fmt;
use std::str::FromStr;

use super::{Instance, Item, Series};

/// How a period's demand is spread about its mean. It parses from and displays as its name in files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distribution {
    /// Rounded to the nearest whole unit, and 0 for all below 0.5.
    Normal,
    /// Its variance is its mean.
    Poisson,
    /// For a variance above the mean.
    NegativeBinomial,
}

impl fmt::Display for Distribution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Normal => "normal",
            Self::Poisson => "poisson",
            Self::NegativeBinomial => "negative-binomial",
        })
    }
}

impl FromStr for Distribution {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let name = name.trim().to_ascii_lowercase().replace([' ', '_'], "-");
        let found = [Self::Normal, Self::Poisson, Self::NegativeBinomial].into_iter().find(|it| it.to_string() == name);
        found.ok_or_else(|| "expected normal, poisson or negative-binomial".into())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Uncertainty {
    pub history: Option<Vec<Option<f64>>>,
    pub lacks_demand: bool,
    pub demand_sd: Option<Series>,
    pub distribution: Option<Distribution>,
    pub service_level: Option<f64>,
}

impl Item {
    /// Past demand, oldest first, if any was given. `None` in it is unknown, and not zero.
    pub fn history(&self) -> Option<&[Option<f64>]> {
        self.uncertainty.as_ref()?.history.as_deref()
    }

    /// Whether its [demand](Self::demand) was given. Otherwise that is all zeros, and is to be forecast.
    pub fn has_demand(&self) -> bool {
        self.uncertainty.as_ref().is_none_or(|it| !it.lacks_demand)
    }

    /// The standard deviation of the demand of `period`, if one was given.
    pub fn demand_sd(&self, period: usize) -> Option<f64> {
        Some(self.uncertainty.as_ref()?.demand_sd.as_ref()?.at(period))
    }

    /// How its demand is spread, if that was given. A standard deviation alone means normal.
    pub fn distribution(&self) -> Option<Distribution> {
        let given = self.uncertainty.as_ref()?;
        given.distribution.or(given.demand_sd.as_ref().map(|_| Distribution::Normal))
    }

    /// The share of its demand to serve from stock, if one was given.
    pub fn service_level(&self) -> Option<f64> {
        self.uncertainty.as_ref()?.service_level
    }
}

impl Instance {
    /// Whether any item has a history, a distribution or a service level. Solvers for certain demand refuse it then.
    #[inline]
    pub fn is_uncertain(&self) -> bool {
        self.is_uncertain
    }

    /// The periods in a year, if they were given.
    pub fn season(&self) -> Option<usize> {
        self.season
    }
}
