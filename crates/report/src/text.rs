//! The report for a terminal.

use std::fmt;

use anstyle::Style;
use lotsize_core::Status;

use crate::model::Purchases;
use crate::report::Report;
use crate::tables::stock::{Excerpt, RECORDS_TITLE};
use crate::tables::{self, orders, stock};
use crate::terminal::{BAD, DOUBTFUL, GOOD, HEADING, TerminalText};
use crate::warnings::{CAUTIONS_TITLE, REMARKS_TITLE};
use crate::words::count;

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
    /// Tables for a terminal: what to order now, later orders, stock, and costs. Very long ones are cut, and say so.
    pub fn text(&self, colour: bool) -> String {
        let mut screen = self.opening(colour);
        screen.list(CAUTIONS_TITLE, DOUBTFUL, &self.warnings.cautions);
        self.show_shortages(&mut screen);
        if let Some(purchases) = &self.purchases {
            let now = orders::now(&self.captions, purchases, MOST_ROWS_NOW);
            for table in [now].into_iter().chain(orders::later(&self.captions, purchases, MOST_ROWS_LATER)) {
                screen.forms(&table, |form| orders::heading(&self.captions, form));
            }
            self.show_records(&mut screen, purchases);
            tables::summaries(self, purchases, MOST_PRODUCT_ROWS).iter().for_each(|table| screen.table(table));
        }
        screen.list(REMARKS_TITLE, HEADING, &self.warnings.remarks);
        screen.line("");
        screen.lines(&self.method());
        if screen.height() > SCREEN_HEIGHT {
            self.repeat_the_top(&mut screen);
        }
        screen.finish()
    }

    /// The headline, how good the plan is, and the shortages: for a terminal, when the report goes elsewhere.
    pub fn briefing(&self) -> String {
        let mut screen = self.opening(false);
        self.show_shortages(&mut screen);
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

    fn show_shortages(&self, screen: &mut TerminalText) {
        if let Some(table) = stock::shortages(&self.captions, self.solution.shortages(), MOST_ROWS_NOW) {
            screen.table(&table);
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
