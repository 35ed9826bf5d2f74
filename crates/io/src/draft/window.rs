//! Which of the stated periods are planned. Those before are history, and the plan may run on past the last.

use std::ops::Range;

use lotsize_core::limits::check_shape;
use lotsize_core::{Series, Term};

use super::{Draft, DraftItem, DraftSupplier};
use crate::diagnostic::DiagnosticKind::{Assumed, Recognised, Requested, UnusedOption};
use crate::error::ReadError;
use crate::limits::{MAX_HISTORY_PERIODS, MAX_HORIZON};
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::series::{BLANK, at, compact, stored};
use crate::words::calendar::Length;
use crate::words::dates::Calendar;

/// A quarter of a year, in weeks and in days.
const DEFAULT_HORIZON: usize = 13;
const DEFAULT_HORIZON_IN_DAYS: usize = 91;

#[derive(Clone, Copy)]
pub(crate) struct Window {
    /// How many periods the file states.
    pub stated: usize,
    /// The stated period, from 0, that is the plan's first. It may lie before or after them all.
    pub first: i64,
    pub periods: usize,
}

/// What a window is chosen for.
pub(crate) struct Stated<'a> {
    pub place: &'a str,
    pub periods: usize,
    pub calendar: Option<&'a Calendar>,
    pub options: &'a ReadOptions,
    pub notes: &'a Notes,
}

impl Stated<'_> {
    /// The period that holds `--as-of`, or else the first. Beside demand with no dates, that day places only a history.
    pub fn first_planned(&self) -> Result<i64, ReadError> {
        let is_for_history = self.calendar.is_none() && self.options.history.is_some();
        Ok(if is_for_history { 0 } else { self.period_of_today()?.unwrap_or(0) })
    }

    pub fn period_of_today(&self) -> Result<Option<i64>, ReadError> {
        let Some(day) = self.options.as_of else { return Ok(None) };
        let calendar = self.calendar.filter(|calendar| calendar.length.is_some());
        let cause = "--as-of needs periods that are dated with their year, and whose length is known";
        calendar.map(|calendar| Some(calendar.period_of(day))).ok_or_else(|| ReadError::new(self.place, cause))
    }

    /// The window from period `first` on, over the demand that is stated from there.
    pub fn window_of_demand(&self, first: i64) -> Result<Window, ReadError> {
        let later = (self.periods as i64 - first) as usize;
        let periods = self.options.horizon.unwrap_or(later).min(later);
        let window = self.window(first, periods)?;
        let note = |kind, message: String| self.notes.add(kind, self.place, message);
        if self.options.horizon > Some(later) {
            note(UnusedOption, format!("--horizon reaches past the demand, so only its {later} periods are planned"));
        } else if periods < later {
            note(Requested, format!("left out the demand after the first {periods} periods, as --horizon says"));
        }
        if first < 0 {
            note(Assumed, format!("the demand starts {} periods after --as-of, and there is none until then", -first));
        } else if first > 0 && later == 1 && self.options.as_of.is_some() {
            let fix = "if it holds only the sales so far, give this file as --history";
            note(Assumed, format!("planned only the period of --as-of, which is the last; {fix}"));
        }
        Ok(window)
    }

    /// The window from period `first` on, where only a history tells of the demand. `horizon` is that of the files.
    pub fn window_of_forecast(&self, first: i64, horizon: Option<usize>) -> Result<Window, ReadError> {
        let is_daily = self.calendar.is_some_and(|calendar| calendar.length == Some(Length::Days(1.0)));
        let periods = self.options.horizon.or(horizon).unwrap_or_else(|| {
            let periods = if is_daily { DEFAULT_HORIZON_IN_DAYS } else { DEFAULT_HORIZON };
            let message = format!("planned {periods} periods from the history; --horizon gives another number");
            self.notes.add(Recognised, self.place, message);
            periods
        });
        check_horizon(periods).map_err(|cause| ReadError::new(self.place, cause))?;
        self.window(first, periods)
    }

    pub fn window(&self, first: i64, periods: usize) -> Result<Window, ReadError> {
        let cause = if first > MAX_HISTORY_PERIODS as i64 {
            format!("a history of {first} periods is longer than the limit of {MAX_HISTORY_PERIODS}")
        } else if first < -(MAX_HORIZON as i64) {
            format!("--as-of lies {} periods before the first, and the limit is {MAX_HORIZON}", -first)
        } else if periods == 0 {
            "the horizon must be at least one period".into()
        } else {
            return Ok(Window { stated: self.periods, first, periods });
        };
        Err(ReadError::new(self.place, cause))
    }

    /// Says where the history does not end with the stated periods.
    pub fn note_history(&self, window: Window, is_all_history: bool) {
        let label = self.calendar.and_then(|calendar| calendar.label(window.first));
        let start = label.unwrap_or_else(|| "the first period".into());
        let unless = if self.options.history.is_some() { ", where --history gives none" } else { "" };
        let (kind, message) = match window.first - self.periods as i64 {
            gap @ 1.. => {
                (Assumed, format!("the history ends {gap} periods before {start}, and those were taken as unknown"))
            }
            ..=-1 if is_all_history => {
                (Requested, format!("left out the history from {start} on, where the plan starts"))
            }
            _ if !is_all_history && window.first > 0 => {
                (Requested, format!("took the demand before {start} as history{unless}"))
            }
            _ => return,
        };
        self.notes.add(kind, self.place, message);
    }
}

pub(crate) fn check_horizon(periods: usize) -> Result<(), String> {
    if (1..=MAX_HORIZON).contains(&periods) {
        return Ok(());
    }
    Err(format!("the horizon of a history is from 1 to {MAX_HORIZON} periods, and not {periods}"))
}

impl Window {
    pub fn whole(periods: usize) -> Self {
        Self { stated: periods, first: 0, periods }
    }

    pub fn is_whole(self) -> bool {
        self.first == 0 && self.periods == self.stated
    }

    /// How many periods of history it makes.
    pub fn past(self) -> usize {
        self.first.max(0) as usize
    }

    /// Refuses more cells than an instance may have. Call it before cutting any item.
    pub fn check_items(self, items: usize) -> Result<(), String> {
        check_shape(1, items, self.stated.max(self.past() + self.periods)).map_err(|cause| cause.to_string())
    }

    /// The plan's periods in which the terms of a stated period hold. Those of the first and last hold beyond them.
    pub fn periods_of(self, stated: usize) -> Range<usize> {
        let planned = |stated: usize| (stated as i64 - self.first).clamp(0, self.periods as i64) as usize;
        let start = if stated == 0 { 0 } else { planned(stated) };
        start..if stated + 1 == self.stated { self.periods } else { planned(stated + 1) }
    }

    fn stated_periods(self) -> Range<i64> {
        self.first..self.first + self.periods as i64
    }

    /// The plan's labels. Only dates can be continued.
    pub fn labels(self, stated: Option<&[String]>, calendar: Option<&Calendar>) -> Option<Vec<String>> {
        let label = |period: i64| {
            let own = usize::try_from(period).ok().and_then(|period| stated?.get(period));
            own.cloned().or_else(|| calendar?.label(period))
        };
        self.stated_periods().map(label).collect()
    }

    /// Keeps a cost or a limit for the plan's periods, as [`periods_of`](Self::periods_of) places it.
    pub fn cut(self, series: &mut Series) {
        if !self.is_whole() && stored(series).len() > 1 {
            *series = compact(self.stated_periods().map(|period| at(series, period.max(0) as usize)).collect());
        }
    }

    /// Quantities from the plan's first period on, for at least all of its periods.
    fn shifted(self, values: &[f64]) -> Vec<f64> {
        let mut shifted = vec![0.0; (-self.first).max(0) as usize];
        shifted.extend(values.get(self.past()..).unwrap_or_default());
        shifted.resize(shifted.len().max(self.periods), 0.0);
        shifted
    }
}

impl Draft {
    /// Applies `--as-of` and `--horizon` to a draft of all the stated periods.
    pub fn move_to_window(&mut self, file: &str, options: &ReadOptions, notes: &Notes) -> Result<Window, ReadError> {
        if options.as_of.is_none() && options.horizon.is_none() {
            return Ok(Window::whole(self.periods));
        }
        let calendar = self.calendar();
        let stated = Stated { place: file, periods: self.periods, calendar: calendar.as_ref(), options, notes };
        let first = stated.first_planned()?;
        let has_demand = self.items.iter().any(|item| !item.demand.is_empty());
        let window = match has_demand && first < self.periods as i64 {
            true => stated.window_of_demand(first)?,
            false => stated.window_of_forecast(first, Some(self.periods).filter(|_| !has_demand))?,
        };
        window.check_items(self.items.len()).map_err(|cause| ReadError::new(file, cause))?;
        // A history ends where the stated periods start.
        Stated { periods: if has_demand { self.periods } else { 0 }, ..stated }.note_history(window, !has_demand);
        if window.first > 0
            && self.items.iter().any(|item| item.initial_inventory > Some(0.0) || item.has(Term::Receipts))
        {
            notes.add(Assumed, file, "took initial_inventory for the stock at --as-of, and left out earlier receipts");
        }
        self.items.iter_mut().for_each(|item| item.cut(window));
        self.suppliers.iter_mut().for_each(|supplier| supplier.cut(window));
        self.storage.iter_mut().for_each(|storage| window.cut(storage));
        (self.periods, self.labels) = (window.periods, window.labels(self.labels.as_deref(), calendar.as_ref()));
        Ok(window)
    }
}

impl DraftItem {
    /// Moves the demand before the window into the history. With none from there on, the item has none of its own.
    pub fn cut(&mut self, window: Window) {
        if window.is_whole() {
            return;
        }
        let demand = std::mem::take(&mut self.demand);
        if window.first > 0 {
            let earlier = (0..window.past()).map(|period| demand.get(period).copied().unwrap_or(BLANK));
            self.history.get_or_insert_default().extend(earlier);
        } else if let Some(history) = &mut self.history {
            history.truncate(history.len().saturating_sub(-window.first as usize));
        }
        if demand.len() > window.past() {
            self.demand = window.shifted(&demand);
            self.demand.truncate(window.periods);
        }
        let own = [&mut self.holding_cost, &mut self.holding_rate, &mut self.unit_cost, &mut self.demand_sd];
        own.into_iter().flatten().for_each(|series| window.cut(series));
        for (term, series) in &mut self.terms {
            match series {
                Series::PerPeriod(receipts) if *term == Term::Receipts => *receipts = window.shifted(receipts),
                _ => window.cut(series),
            }
        }
    }

    /// Takes what another table says of the item, where this one says nothing.
    pub fn complete_from(&mut self, other: Self) {
        self.history = other.history;
        if self.holding_rate.is_none() {
            self.holding_cost = self.holding_cost.take().or(other.holding_cost);
            self.holding_rate = other.holding_rate;
        }
        self.unit_cost = self.unit_cost.take().or(other.unit_cost);
        self.initial_inventory = self.initial_inventory.or(other.initial_inventory);
        self.space = self.space.or(other.space);
        self.lost_sale_cost = self.lost_sale_cost.or(other.lost_sale_cost);
        self.selling_price = self.selling_price.or(other.selling_price);
        self.service_level = self.service_level.or(other.service_level);
        self.demand_sd = self.demand_sd.take().or(other.demand_sd);
        self.distribution = self.distribution.or(other.distribution);
        let new: Vec<_> = other.terms.into_iter().filter(|(term, _)| !self.has(*term)).collect();
        self.terms.extend(new);
    }
}

impl DraftSupplier {
    pub fn cut(&mut self, window: Window) {
        self.order_cost.iter_mut().for_each(|series| window.cut(series));
        self.terms.iter_mut().for_each(|(_, series)| window.cut(series));
        for quote in &mut self.quotes {
            window.cut(&mut quote.price);
            quote.breaks.iter_mut().for_each(|(_, series)| window.cut(series));
            quote.terms.iter_mut().for_each(|(_, series)| window.cut(series));
        }
    }
}
