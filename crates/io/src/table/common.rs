use std::cell::{Cell, RefCell};

use super::money::Money;
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::words::calendar::Length;

/// What all the tables of one reading have in common.
pub(crate) struct Common<'a> {
    pub options: &'a ReadOptions,
    pub notes: &'a Notes,
    pub money: Money<'a>,
    /// Known once the periods of the demand have been read, if at all.
    pub period_length: Cell<Option<Length>>,
    /// Whether the demand is dated lines that are added up.
    pub is_bucketed: Cell<bool>,
    /// Whether orders may arrive after the last period.
    pub has_open_end: Cell<bool>,
    /// Whether the items are those of a history.
    pub has_only_history: Cell<bool>,
    /// Whether any demand has a history or a distribution.
    pub is_uncertain: Cell<bool>,
    pub has_open_orders: Cell<bool>,
    pub has_holding_rates: Cell<bool>,
    /// The unit of any item that has none: that of the prices' heading, or else of the first heading that names one.
    pub assumed_unit: RefCell<String>,
}

impl<'a> Common<'a> {
    pub fn new(options: &'a ReadOptions, notes: &'a Notes) -> Self {
        let (period_length, is_bucketed, has_open_orders, has_holding_rates, assumed_unit) = Default::default();
        let (money, (has_open_end, has_only_history, is_uncertain)) = (Money::new(options, notes), Default::default());
        #[rustfmt::skip]
        let common = Self {
            options, notes, money, period_length, is_bucketed, has_open_end, has_only_history, is_uncertain,
            has_open_orders, has_holding_rates, assumed_unit,
        };
        common
    }
}
