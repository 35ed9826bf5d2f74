//! The report for a terminal.

use std::fmt;

use anstyle::Style;
use lotsize_core::Status;

use crate::model::Purchases;
use crate::report::Report;
use crate::tables::stock::{Excerpt, RECORDS_TITLE};
use crate::tables::{self, costs, decisions, line, orders, stock, suppliers, worth};
use crate::terminal::{BAD, DOUBTFUL, GOOD, HEADING, TerminalText};
use crate::warnings::{CAUTIONS_TITLE, REMARKS_TITLE};
use crate::words::count;

/// A plan within both of these is shown with its lines, and none of its tables is cut.
const SMALL_PLAN_LINES: usize = 40;
const SMALL_PLAN_PRODUCTS: usize = 10;
/// The rows of a summary's tables.
const MOST_SUPPLIERS: usize = 20;
const MOST_SUMMARY_ROWS: usize = 5;
const MOST_POLICY_PERIODS: usize = 13;
/// What is to be done now gets the most room.
const MOST_ROWS_NOW: usize = 5_000;
const MOST_ROWS_LATER: usize = 1_000;
const MOST_PRODUCT_ROWS: usize = 100;
const MOST_RECORDS: usize = 20;
const MOST_RECORD_PERIODS: usize = 60;
const MOST_RECORD_CELLS: usize = 300;
/// The characters that a record's periods may take before they go on in another block.
const RECORD_WIDTH: usize = 96;
/// What a period's figures are expected to take.
const FIGURE_WIDTH: usize = 6;
/// The lines that a terminal is expected to show at once.
const SCREEN_HEIGHT: usize = 40;

impl Report<'_> {
    /// For a terminal: the verdict, what is spent now with each supplier, what needs a decision, and the costs. A small
    /// plan also shows its lines, and [`with_detail`](Self::with_detail) adds the rest. Tables that are cut say so.
    pub fn text(&self, colour: bool) -> String {
        let is_small = self.lines().len() <= SMALL_PLAN_LINES && self.instance.items().len() <= SMALL_PLAN_PRODUCTS;
        let (is_full, captions) = (self.shows_detail || is_small, &self.captions);
        let (most_suppliers, most_rows) = match (self.shows_detail, is_small) {
            (true, _) => (MOST_ROWS_NOW, MOST_ROWS_NOW),
            (_, true) => (SMALL_PLAN_LINES, SMALL_PLAN_LINES),
            _ => (MOST_SUPPLIERS, MOST_SUMMARY_ROWS),
        };
        let mut screen = self.opening(colour);
        if let Some(purchases) = &self.purchases {
            screen.table(&suppliers::overview(captions, purchases, most_suppliers));
        }
        screen.list(CAUTIONS_TITLE, DOUBTFUL, &self.warnings.cautions);
        decisions::all(self, most_rows).iter().for_each(|(_, table)| screen.table(table));
        self.policy_table(if self.shows_detail { MOST_ROWS_LATER } else { MOST_POLICY_PERIODS })
            .iter()
            .for_each(|table| screen.table(table));
        let by_period = is_full.then(|| decisions::shortages(captions, &self.shortfall, most_rows));
        by_period.flatten().iter().for_each(|table| screen.table(table));
        match &self.purchases {
            Some(purchases) if is_full => self.show_plan(&mut screen, purchases),
            Some(purchases) => self.show_main_costs(&mut screen, purchases),
            None => {}
        }
        screen.list(REMARKS_TITLE, HEADING, &self.warnings.remarks);
        screen.line("");
        screen.lines(&self.method());
        if !self.shows_detail && !self.solution.is_expected() && (self.purchases.is_some() || !is_small) {
            let rest = if is_small {
                "each product's stock"
            } else {
                "every line, each product's stock and all that is cut here"
            };
            screen.line(&format!("--detail shows {rest}, as do --report plan.html and --output plan.xlsx."));
        }
        if screen.height() > SCREEN_HEIGHT {
            self.repeat_the_top(&mut screen);
        }
        screen.finish()
    }

    /// The headline, how good the plan is, and the products that fall short: for a terminal, when the report goes elsewhere.
    pub fn briefing(&self) -> String {
        let mut screen = self.opening(false);
        let most_rows = if self.purchases.is_some() { MOST_SUMMARY_ROWS } else { MOST_ROWS_NOW };
        decisions::short_items(&self.captions, &self.shortfall, most_rows).iter().for_each(|table| screen.table(table));
        screen.finish()
    }

    fn verdict_style(&self) -> Style {
        match self.status() {
            Status::Optimal => GOOD,
            Status::Feasible | Status::Short if self.internal_fault.is_none() => DOUBTFUL,
            _ => BAD,
        }
    }

    /// A terminal shows the end of a long report, and the verdict must not pass without its warnings.
    fn repeat_the_top(&self, screen: &mut TerminalText) {
        screen.heading(&self.headline(), self.verdict_style());
        self.purchases.iter().for_each(|purchases| screen.line(&orders::spend_now(&self.captions, purchases).0));
        if !self.warnings.cautions.is_empty() {
            let warnings = count(self.warnings.cautions.len(), "warning");
            screen.styled_line(&format!("Check first: {warnings} at the top could change the plan."), DOUBTFUL);
        }
    }

    fn opening(&self, colour: bool) -> TerminalText {
        let mut screen = TerminalText::new(colour);
        screen.styled_line(&self.headline(), self.verdict_style());
        screen.lines(&self.quality());
        screen
    }

    fn show_plan(&self, screen: &mut TerminalText, purchases: &Purchases) {
        let now = Some(orders::now(&self.captions, purchases, MOST_ROWS_NOW)).filter(|table| table.row_count() > 0);
        let later = orders::later(&self.captions, purchases, MOST_ROWS_LATER);
        for table in now.iter().chain(&later) {
            screen.forms(table, |form| orders::heading(&self.captions, form));
        }
        if let Some(method) = line::next_best_method(now.iter().chain(&later)) {
            screen.line("");
            screen.line(method);
        }
        if self.shows_detail && !purchases.is_expected {
            self.show_records(screen, purchases);
        }
        tables::summaries(self, purchases, MOST_PRODUCT_ROWS).iter().for_each(|table| screen.table(table));
    }

    fn show_main_costs(&self, screen: &mut TerminalText, purchases: &Purchases) {
        screen.table(&costs::by_kind(&self.captions, purchases.assessment));
        if let Some(alternatives) = self.worth {
            screen.table(&worth::savings(self, purchases, alternatives));
            screen.table(&worth::losses(self, purchases, alternatives, MOST_SUMMARY_ROWS));
        }
    }

    fn show_records(&self, screen: &mut TerminalText, purchases: &Purchases) {
        let Excerpt { items, periods, notes } =
            Excerpt::new(purchases, MOST_RECORDS, MOST_RECORD_PERIODS, MOST_RECORD_CELLS);
        screen.heading(RECORDS_TITLE, HEADING);
        screen.lines(&notes);
        let widest = (0..periods).map(|period| self.captions.period(period).len()).fold(FIGURE_WIDTH, usize::max);
        let blocks = periods.div_ceil((RECORD_WIDTH / (widest + 2)).max(1));
        let in_a_block = periods.div_ceil(blocks);
        for item in items {
            if self.captions.product(item).is_some() {
                screen.heading(&self.captions.product_in_full(item), HEADING);
            }
            let record = purchases.record(item);
            for first in (0..periods).step_by(in_a_block) {
                if first > 0 {
                    screen.line("");
                }
                screen.untitled(&stock::record(&self.captions, &record, first..periods.min(first + in_a_block)));
            }
        }
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.text(false).trim_end())
    }
}
