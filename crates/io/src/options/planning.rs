//! The options that say what is planned: from when, how far, on what history, and at what cost of falling short.

use chrono::{Local, NaiveDate};
use lotsize_core::End;

use super::{ReadOptions, Unmet};
use crate::input::Input;

/// The machine's date, or the one in the environment variable `LOTSIZE_TODAY`, such as `2027-01-04`.
pub fn today() -> NaiveDate {
    let given = std::env::var("LOTSIZE_TODAY").ok().and_then(|date| date.parse().ok());
    given.unwrap_or_else(|| Local::now().date_naive())
}

impl ReadOptions {
    /// `--end open|closed`: whether demand goes on after the last period, whatever the files say.
    pub fn with_end(self, end: End) -> Self {
        Self { end: Some(end), ..self }
    }

    /// `--as-of DATE`: the first period is the one that holds this day. Earlier demand is history.
    pub fn with_as_of(self, day: NaiveDate) -> Self {
        Self { as_of: Some(day), ..self }
    }

    /// The date, usually [`today`], by which a plan for the past gets a caution. It changes nothing else, and without
    /// it no clock is read.
    pub fn with_today(self, day: NaiveDate) -> Self {
        Self { today: Some(day), ..self }
    }

    /// `--horizon N`: how many periods are planned, whatever the files say.
    pub fn with_horizon(self, periods: usize) -> Self {
        Self { horizon: Some(periods), ..self }
    }

    /// `--season N`: the periods in a year, whatever the files or their dates say.
    pub fn with_season(self, periods: usize) -> Self {
        Self { season: Some(periods), ..self }
    }

    /// `--service-level 95%`, here 0.95: the share of uncertain demand to serve from stock, for every item.
    pub fn with_service_level(self, share: f64) -> Self {
        Self { service_level: Some(share), ..self }
    }

    /// `--unmet lost`: an item with no `lost_sale_cost` or `backlog_cost` loses sales at its `selling_price`.
    pub fn with_unmet(self, unmet: Unmet) -> Self {
        Self { unmet: Some(unmet), ..self }
    }

    /// `--lost-sale-cost C`: that of every item which has none, and no backlog cost.
    pub fn with_lost_sale_cost(self, cost: f64) -> Self {
        Self { lost_sale_cost: Some(cost), ..self }
    }

    /// `--backlog-cost C`: that of every item which has none, and no lost-sale cost.
    pub fn with_backlog_cost(self, cost: f64) -> Self {
        Self { backlog_cost: Some(cost), ..self }
    }

    /// `--safety-stock-cost C`: that of every item which has a safety stock, and no cost of falling below it.
    pub fn with_safety_stock_cost(self, cost: f64) -> Self {
        Self { safety_stock_cost: Some(cost), ..self }
    }

    /// `--lead-time N`: the periods from every order to its arrival, in place of any in the files.
    pub fn with_lead_time(self, periods: usize) -> Self {
        Self { lead_time: Some(periods), ..self }
    }

    /// `--history FILE`: past demand, in any shape that demand takes.
    ///
    /// Where no other table holds demand, the plan continues this one's periods. The same input may then be given in
    /// place of the demand, to [`read_tidy`](crate::read_tidy) or [`read_instance`](crate::read_instance).
    ///
    /// ```
    /// use lotsize_io::{Input, ReadOptions, read_tidy};
    ///
    /// let sales = Input::from_bytes("sales", "item,2027-01,2027-02,2027-03\nnut,12,,9\n");
    /// let quotes = Input::from_bytes("quotes", "supplier,item,order_cost,price\nAcme,nut,50,2\n");
    /// let options = ReadOptions::default().with_history(sales.clone()).with_horizon(2).with_holding_cost(0.1);
    /// let instance = read_tidy(&sales, &quotes, &options)?.into_instance();
    ///
    /// assert_eq!(instance.items()[0].history(), Some(&[Some(12.0), None, Some(9.0)][..]));
    /// assert_eq!(instance.period_labels().unwrap(), ["2027-04", "2027-05"]);
    /// # Ok::<(), lotsize_io::ReadError>(())
    /// ```
    pub fn with_history(self, history: Input) -> Self {
        Self { history: Some(history), ..self }
    }

    /// `--firm PLAN`: the lines of [`read_firm_orders`](crate::read_firm_orders), in place of any in the file.
    pub fn with_firm_orders(self, plan: Input) -> Self {
        Self { firm_orders: Some(plan), ..self }
    }
}
