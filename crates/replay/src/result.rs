//! What a replay found.

use std::fmt;

use lotsize_core::{InstanceError, SolveError};
use lotsize_forecast::ForecastError;
use serde::{Deserialize, Serialize};

/// What each policy would have cost.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Replay {
    pub(crate) from: usize,
    pub(crate) periods: usize,
    pub(crate) items: usize,
    pub(crate) demand: f64,
    pub(crate) policies: Vec<PolicyResult>,
    pub(crate) assumptions: Vec<String>,
}

impl Replay {
    /// The first period replayed, counted from 0 in the longest history.
    pub fn from(&self) -> usize {
        self.from
    }

    /// How many periods were replayed.
    pub fn periods(&self) -> usize {
        self.periods
    }

    /// How many items there are.
    pub fn items(&self) -> usize {
        self.items
    }

    /// The units demanded in those periods.
    pub fn demand(&self) -> f64 {
        self.demand
    }

    /// Ours, min/max, the periodic top-up and hindsight.
    pub fn policies(&self) -> &[PolicyResult] {
        &self.policies
    }

    /// What was assumed or left out, as sentences.
    pub fn assumptions(&self) -> &[String] {
        &self.assumptions
    }

    /// The result of one policy.
    pub fn policy(&self, policy: Policy) -> Option<&PolicyResult> {
        self.policies.iter().find(|result| result.policy == policy)
    }

    /// The share of the better simple rule's avoidable cost that our orders save. It is negative if they cost more, and
    /// `None` if that rule has no avoidable cost.
    pub fn saving(&self) -> Option<f64> {
        let avoidable = |policy| self.policy(policy).map(PolicyResult::avoidable);
        let rule = avoidable(Policy::MinMax)?.min(avoidable(Policy::TopUp)?);
        Some(1.0 - avoidable(Policy::Lotsize)? / rule).filter(|_| rule > 0.0)
    }
}

/// A way to decide each period's orders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Policy {
    /// Forecast, solve, and place the first period's orders.
    Lotsize,
    /// When an item falls below its minimum, order up to its maximum.
    MinMax,
    /// Every so many periods, order all of a supplier's items up to their levels.
    TopUp,
    /// One plan, made with all demand known.
    Hindsight,
}

impl fmt::Display for Policy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Lotsize => "lotsize",
            Self::MinMax => "min/max",
            Self::TopUp => "periodic top-up",
            Self::Hindsight => "hindsight",
        })
    }
}

/// One policy's costs and service over the replayed periods.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PolicyResult {
    pub(crate) policy: Policy,
    pub(crate) setting: String,
    pub(crate) purchase: f64,
    pub(crate) ordering: f64,
    pub(crate) holding: f64,
    pub(crate) backlog: f64,
    pub(crate) lost_sales: f64,
    pub(crate) stock_change: f64,
    pub(crate) total: f64,
    pub(crate) avoidable: f64,
    pub(crate) fill_rate: f64,
    pub(crate) mean_stock: f64,
    pub(crate) mean_stock_value: f64,
    pub(crate) orders: usize,
    pub(crate) lines: usize,
    pub(crate) periods_over_storage: usize,
    pub(crate) curve: Vec<Point>,
}

impl PolicyResult {
    /// Whose result it is.
    pub fn policy(&self) -> Policy {
        self.policy
    }

    /// A simple rule's chosen setting, in words; empty for the other policies.
    pub fn setting(&self) -> &str {
        &self.setting
    }

    /// What was paid for goods.
    pub fn purchase(&self) -> f64 {
        self.purchase
    }

    /// What was paid for orders and their lines.
    pub fn ordering(&self) -> f64 {
        self.ordering
    }

    /// What the stock cost to hold.
    pub fn holding(&self) -> f64 {
        self.holding
    }

    /// What waiting demand cost.
    pub fn backlog(&self) -> f64 {
        self.backlog
    }

    /// What lost sales cost.
    pub fn lost_sales(&self) -> f64 {
        self.lost_sales
    }

    /// The opening value of the stock, less the closing value of stock and open orders, at the lowest prices.
    pub fn stock_change(&self) -> f64 {
        self.stock_change
    }

    /// The sum of all costs and the stock change.
    pub fn total(&self) -> f64 {
        self.total
    }

    /// The total, less the demand at its lowest prices.
    pub fn avoidable(&self) -> f64 {
        self.avoidable
    }

    /// The share of all units demanded that were served from stock in their own period, once an order could have
    /// arrived.
    pub fn fill_rate(&self) -> f64 {
        self.fill_rate
    }

    /// The units in stock at the end of a period, on average.
    pub fn mean_stock(&self) -> f64 {
        self.mean_stock
    }

    /// The same at the lowest prices.
    pub fn mean_stock_value(&self) -> f64 {
        self.mean_stock_value
    }

    /// How many orders were placed.
    pub fn orders(&self) -> usize {
        self.orders
    }

    /// How many lines they had.
    pub fn lines(&self) -> usize {
        self.lines
    }

    /// The periods at whose end the stock did not fit the storage.
    pub fn periods_over_storage(&self) -> usize {
        self.periods_over_storage
    }

    /// Cost against service, by rising fill rate. For a simple rule these are the settings that no other beats in
    /// both. Any other policy has one point.
    pub fn curve(&self) -> &[Point] {
        &self.curve
    }
}

/// The cost and service of one setting of a policy.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub(crate) fill_rate: f64,
    pub(crate) avoidable: f64,
}

impl Point {
    /// As [`PolicyResult::fill_rate`].
    pub fn fill_rate(&self) -> f64 {
        self.fill_rate
    }

    /// As [`PolicyResult::avoidable`].
    pub fn avoidable(&self) -> f64 {
        self.avoidable
    }
}

/// Why there is no replay.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReplayError {
    /// No item has a history with enough known periods to forecast from, and one more to replay.
    #[error("history: a replay needs an item with at least {} known periods", lotsize_forecast::MIN_HISTORY + 1)]
    NoHistory,
    /// The first period leaves too little history before it, or none after it.
    #[error("a replay can start in periods {} to {} of the history, and not in {}", first + 1, last + 1, given.saturating_add(1))]
    #[non_exhaustive]
    From {
        /// The period that was asked for, counted from 0.
        given: usize,
        /// The earliest that would do.
        first: usize,
        /// The latest that would do.
        last: usize,
    },
    /// The stop flag was set.
    #[error("the replay was stopped")]
    Stopped,
    /// The checker refused a policy's orders, which is a fault of this crate.
    #[error("the orders of {0} break a term: {1}")]
    BrokenTerm(Policy, String),
    /// A period's forecast failed.
    #[error(transparent)]
    Forecast(#[from] ForecastError),
    /// A period's plan failed.
    #[error(transparent)]
    Solve(#[from] SolveError),
    /// The replayed periods are past the limits of an instance.
    #[error(transparent)]
    Instance(#[from] InstanceError),
}
