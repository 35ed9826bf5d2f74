//! Completes what a draft says of shortages, uncertain demand and the end.

use lotsize_core::{End, Series, Term};

use super::given::{checked, whose};
use super::{Draft, DraftItem};
use crate::diagnostic::DiagnosticKind::{Assumed, LeftOut, Requested, Skipped, Unread, UnusedOption};
use crate::error::{ReadError, listed};
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::words::dates::Calendar;

impl DraftItem {
    fn may_fall_short(&self) -> bool {
        self.lost_sale_cost.is_some() || self.has(Term::BacklogCost)
    }

    fn set(&mut self, term: Term, value: f64) {
        self.terms.retain(|(held, _)| *held != term);
        self.terms.push((term, value.into()));
    }
}

impl Draft {
    pub fn calendar(&self) -> Option<Calendar> {
        Calendar::of(self.labels.as_ref()?, self.period_dates, self.period_length.filter(|_| self.periods <= 2))
    }

    fn titles(&self, is_meant: impl Fn(&DraftItem) -> bool) -> String {
        listed(self.items.iter().filter(|item| is_meant(item)).map(DraftItem::title))
    }

    pub(super) fn supply_shortage_costs(
        &mut self,
        file: &str,
        options: &ReadOptions,
        notes: &Notes,
    ) -> Result<(), ReadError> {
        if options.backlog_cost.is_some() && (options.lost_sale_cost.is_some() || options.unmet.is_some()) {
            let cause = "demand either waits or is lost, so this cannot be used with --lost-sale-cost or --unmet";
            return Err(ReadError::new("--backlog-cost", cause));
        }
        if options.unmet.is_some() {
            self.lose_selling_prices(file, options.lost_sale_cost.is_some(), notes);
        }
        let all = self.items.len();
        let mut supply = |flag, cost, lacks: fn(&DraftItem) -> bool, set: fn(&mut DraftItem, f64)| {
            let Some(cost) = checked(flag, cost)? else { return Ok::<_, ReadError>(()) };
            let lacking: Vec<_> = self.items.iter_mut().filter(|item| lacks(item)).collect();
            if lacking.is_empty() {
                notes.add(UnusedOption, file, format!("{flag} was not used, since no item lacks such a cost"));
            } else {
                let whose = whose(lacking.iter().map(|item| item.name.as_str()), all);
                notes.add(Requested, file, format!("took the cost{whose} from {flag} {cost}"));
            }
            lacking.into_iter().for_each(|item| set(item, cost));
            Ok(())
        };
        let must_be_met = |item: &DraftItem| !item.may_fall_short();
        supply("--lost-sale-cost", options.lost_sale_cost, must_be_met, |item, cost| item.lost_sale_cost = Some(cost))?;
        supply("--backlog-cost", options.backlog_cost, must_be_met, |item, cost| item.set(Term::BacklogCost, cost))?;
        let is_limit = |item: &DraftItem| item.has(Term::SafetyStock) && !item.has(Term::SafetyStockCost);
        supply("--safety-stock-cost", options.safety_stock_cost, is_limit, |item, cost| {
            item.set(Term::SafetyStockCost, cost)
        })?;
        if options.unmet.is_some() || options.lost_sale_cost.or(options.backlog_cost).is_some() {
            let names = self.titles(|item| is_limit(item) && item.may_fall_short());
            if !names.is_empty() {
                let fix = "give --safety-stock-cost C, or a safety_stock_cost in the file";
                notes.lack("safety_stock_cost", || {
                    format!("{file}: {names} may fall short, and so below safety stock; {fix}")
                });
            }
        }
        Ok(())
    }

    fn lose_selling_prices(&mut self, file: &str, has_fallback: bool, notes: &Notes) {
        let waiting = self.titles(|item| item.has(Term::BacklogCost));
        if !waiting.is_empty() {
            notes.add(Assumed, file, format!("despite --unmet lost, demand waits at the backlog_cost of {waiting}"));
        }
        let is_priced = |item: &DraftItem| !item.may_fall_short() && item.selling_price.is_some();
        let priced: Vec<&str> = self.items.iter().filter(|item| is_priced(item)).map(|item| &*item.name).collect();
        if !priced.is_empty() {
            let whose = whose(priced.into_iter(), self.items.len());
            notes.add(Requested, file, format!("took the selling price as the cost of a lost sale{whose}"));
        }
        self.items.iter_mut().filter(|item| is_priced(item)).for_each(|item| item.lost_sale_cost = item.selling_price);
        let (lacking, fix) = (self.titles(|item| !item.may_fall_short()), "give --lost-sale-cost C");
        if lacking.is_empty() || has_fallback {
            return;
        }
        if self.items.iter().any(|item| item.lost_sale_cost.is_some()) {
            let cause = "have no selling_price or lost_sale_cost, and are planned as without --unmet lost";
            notes.add(Assumed, file, format!("{lacking} {cause}; {fix}"));
        } else {
            let cause = "--unmet lost needs a selling_price, and there is none";
            notes.lack("selling_price", || format!("{file}: {cause}; {fix}, or --column selling_price=HEADING"));
        }
    }

    /// A service level and a season bear only on demand that is uncertain.
    pub(super) fn settle_uncertainty(&mut self, file: &str, options: &ReadOptions, notes: &Notes) {
        let is_stated = self.service_level.is_some() || self.items.iter().any(|item| item.service_level.is_some());
        let is_uncertain = self.items.iter().any(DraftItem::is_uncertain);
        let cause = "was not used, since there is no history or demand_sd";
        match options.service_level {
            Some(_) if !is_uncertain => notes.add(UnusedOption, file, format!("--service-level {cause}")),
            None if is_stated && !is_uncertain => notes.add(Unread, file, format!("the service level {cause}")),
            Some(_) if is_stated => notes.add(Requested, file, "--service-level replaces the value in the file"),
            _ => {}
        }
        for item in &mut self.items {
            let level = options.service_level.or(item.service_level).or(self.service_level);
            item.service_level = level.filter(|_| item.is_uncertain());
        }
        let has_history = self.items.iter().any(|item| item.history.is_some());
        if options.season.is_some() && !has_history {
            notes.add(UnusedOption, file, "--season was not used, since there is no history");
        }
        let in_a_year = self.period_length.map(|length| (1.0 / length.share_of_year(1.0)).round() as usize);
        let by_dates = in_a_year.filter(|&periods| periods > 1 && has_history);
        self.season = Some(options.season.or(self.season.unwrap_or(by_dates)));
        let is_unknown =
            |item: &DraftItem| item.demand.is_empty() && item.history.iter().flatten().all(|demand| demand.is_nan());
        let unknown = self.titles(is_unknown);
        if !unknown.is_empty() {
            notes.add(LeftOut, file, format!("there is no history for {unknown}, and so no demand is expected"));
        }
    }

    /// The end, with a closed one rid of what arrives after it.
    pub(super) fn settle_end(&mut self, file: &str, options: &ReadOptions, notes: &Notes) -> End {
        if let Some(end) = options.end.filter(|&end| self.end.is_some_and(|stated| stated != end)) {
            notes.add(Requested, file, format!("--end {end} replaces the value in the file"));
        }
        let has_history = self.items.iter().any(|item| item.history.is_some());
        let end = options.end.or(self.end).unwrap_or(if has_history { End::Open } else { End::Closed });
        for (_, series) in self.items.iter_mut().filter(|_| end == End::Closed).flat_map(|item| &mut item.terms) {
            if let Series::PerPeriod(receipts) = series
                && receipts.split_off(self.periods.min(receipts.len())).iter().any(|&quantity| quantity > 0.0)
            {
                notes.add(Skipped, file, "left out the receipts after the last period; --end open counts them");
            }
        }
        end
    }

    /// Without `--as-of`, a plan's first orders are shown as those to place now, whatever their date.
    pub(super) fn doubt_the_past(&self, calendar: &Calendar, file: &str, options: &ReadOptions, notes: &Notes) {
        let Some(today) = options.today.filter(|_| options.as_of.is_none()) else { return };
        let (period, start) = (calendar.period_of(today), calendar.starts[0]);
        let what = match self.items.iter().all(|item| item.demand.is_empty()) {
            true if period > 0 => "the history ends in the past",
            false if period >= self.periods as i64 => "all of the demand lies in the past",
            _ => return,
        };
        let fix = "to plan from today, give --as-of today; to keep this date, give it as --as-of";
        notes.add(Assumed, file, format!("{what}, so the orders to place now are those of {start}; {fix}"));
    }
}
