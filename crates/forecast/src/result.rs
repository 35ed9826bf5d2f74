//! What is reported of a forecast.

use std::fmt;

use lotsize_core::InstanceError;
use serde::{Deserialize, Serialize};

use crate::MIN_HISTORY;

/// Each item's forecast and cushion, and what was assumed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Forecast {
    pub(crate) season: Option<usize>,
    pub(crate) items: Vec<ItemForecast>,
    pub(crate) warnings: Vec<String>,
}

impl Forecast {
    /// The periods in a year, if any item got a seasonal index.
    pub fn season(&self) -> Option<usize> {
        self.season
    }

    /// One for each item of the instance, in its order.
    pub fn items(&self) -> &[ItemForecast] {
        &self.items
    }

    /// What was assumed or ignored, as sentences.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// One item's past and expected demand.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ItemForecast {
    pub(crate) name: String,
    pub(crate) method: Method,
    pub(crate) history: Vec<Option<f64>>,
    pub(crate) spikes: Vec<usize>,
    pub(crate) forecast: Vec<f64>,
    pub(crate) low: Vec<f64>,
    pub(crate) high: Vec<f64>,
    pub(crate) error: Option<f64>,
    pub(crate) safety_stock: Vec<f64>,
    pub(crate) fill_rate: Option<f64>,
}

impl ItemForecast {
    /// The item's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where the forecast comes from.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Past demand as it was given, oldest first; empty if none was.
    pub fn history(&self) -> &[Option<f64>] {
        &self.history
    }

    /// The periods of the history whose demand was capped as a one-off.
    pub fn spikes(&self) -> &[usize] {
        &self.spikes
    }

    /// The expected demand of each period. The certain instance plans for this in whole units, or for less where it is
    /// best to stock less.
    pub fn forecast(&self) -> &[f64] {
        &self.forecast
    }

    /// The lower edge of the [band](crate::BAND), by period.
    pub fn low(&self) -> &[f64] {
        &self.low
    }

    /// The upper edge of the [band](crate::BAND), by period.
    pub fn high(&self) -> &[f64] {
        &self.high
    }

    /// The standard deviation of the first period's demand; `None` if nothing is known of it.
    pub fn error(&self) -> Option<f64> {
        self.error
    }

    /// The closing stock to keep, by period. It is 0 before a new order could arrive.
    pub fn safety_stock(&self) -> &[f64] {
        &self.safety_stock
    }

    /// The share of demand that this cushion is expected to serve from stock; `None` if no cushion was sized.
    pub fn fill_rate(&self) -> Option<f64> {
        self.fill_rate
    }
}

/// Where a forecast comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// It is the user's own demand.
    Given,
    /// Exponential smoothing.
    Level,
    /// A smoothed rate of demand, for an item that sells in fewer than half of the periods.
    Intermittent,
    /// A smoothed level times a seasonal index.
    Seasonal,
    /// No past demand is known, and none is forecast.
    NoHistory,
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Given => "as given",
            Self::Level => "level",
            Self::Intermittent => "intermittent",
            Self::Seasonal => "level and season",
            Self::NoHistory => "no history",
        })
    }
}

/// Why there is no forecast.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ForecastError {
    /// Demand is to be forecast, and no item has [`MIN_HISTORY`] known periods.
    #[error("history: a forecast needs at least {MIN_HISTORY} known periods, and no item has more than {longest}")]
    #[non_exhaustive]
    TooShort {
        /// The most known periods of any item.
        longest: usize,
    },
    /// A forecast or a cushion is past the limits of an instance.
    #[error("the forecast cannot be planned for: {0}")]
    Instance(#[from] InstanceError),
}
