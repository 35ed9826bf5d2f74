//! What a replay of the sales history shows: each policy's cost, service, stock and orders.

mod page;
mod programs;

use std::fmt;

use lotsize_io::Context;
use lotsize_replay::{Policy, PolicyResult, Replay};

use crate::table::{Cell, Column, Table};
use crate::terminal::{DOUBTFUL, GOOD, HEADING, TerminalText};
use crate::warnings::{CAUTIONS_TITLE, REMARKS_TITLE, Warnings};
use crate::words::{count, in_currency, money, percent, rough, with_currency};

const AVOIDABLE: &str = "Avoidable cost is the total, less the demand at its lowest prices. The fill rate is the share of demand served from stock.";
const STOCK_CHANGE: &str = "Stock used up is the value of stock and open orders at the start, less that at the end.";

/// A [`Replay`], ready to be shown in any format. It displays as its [`text`](Self::text).
#[must_use]
pub struct ReplayReport<'a> {
    replay: &'a Replay,
    context: Option<&'a Context>,
    warnings: Warnings,
}

/// A figure of a policy: its key for programs, its name for people, and how it is shown.
struct Figure {
    key: &'static str,
    name: &'static str,
    value: fn(&PolicyResult) -> f64,
    cell: fn(f64) -> Cell,
}

const fn cost(key: &'static str, name: &'static str, value: fn(&PolicyResult) -> f64) -> Figure {
    Figure { key, name, value, cell: Cell::Money }
}

const COSTS: [Figure; 6] = [
    cost("purchase", "Purchase", PolicyResult::purchase),
    cost("ordering", "Ordering", PolicyResult::ordering),
    cost("holding", "Holding", PolicyResult::holding),
    cost("backlog", "Backlog", PolicyResult::backlog),
    cost("lost_sales", "Lost sales", PolicyResult::lost_sales),
    cost("stock_change", "Stock used up", PolicyResult::stock_change),
];

const RESULTS: [Figure; 7] = [
    cost("total_cost", "Total cost", PolicyResult::total),
    cost("avoidable_cost", "Avoidable cost", PolicyResult::avoidable),
    Figure { key: "fill_rate", name: "Fill rate", value: PolicyResult::fill_rate, cell: Cell::Share },
    Figure { key: "mean_stock", name: "Mean stock, units", value: PolicyResult::mean_stock, cell: Cell::Rough },
    cost("mean_stock_value", "Mean stock, value", PolicyResult::mean_stock_value),
    Figure { key: "orders", name: "Orders", value: |result| result.orders() as f64, cell: Cell::Number },
    Figure { key: "lines", name: "Order lines", value: |result| result.lines() as f64, cell: Cell::Number },
];

impl<'a> ReplayReport<'a> {
    /// A report of `replay`.
    pub fn new(replay: &'a Replay) -> Self {
        Self {
            replay,
            context: None,
            warnings: Warnings { cautions: Vec::new(), remarks: replay.assumptions().to_vec() },
        }
    }

    /// Adds what the files say: their warnings, the currency, and the labels of the history.
    pub fn with_context(mut self, context: &'a Context) -> Self {
        self.warnings.add(context);
        Self { context: Some(context), ..self }
    }

    /// Adds warnings that could change the result.
    pub fn with_cautions(mut self, cautions: &[String]) -> Self {
        self.warnings.append(cautions, &[]);
        self
    }

    /// Every warning, first those that could change the result.
    pub fn warnings(&self) -> Vec<&str> {
        self.warnings.all()
    }

    /// The result in one sentence: what planning saved or lost against the better simple rule.
    pub fn headline(&self) -> String {
        let Some((rule, lead)) = self.lead() else { return "The history was replayed".into() };
        let amount = with_currency(money(lead.abs()), self.currency());
        let share = self.replay.saving().map(|share| format!(": {} of its avoidable cost", percent(share.abs())));
        match (lead.abs() < 0.005, lead > 0.0) {
            (true, _) => format!("lotsize would have cost the same as {rule}"),
            (_, true) => format!("lotsize would have cost {amount} less than {rule}{}", share.unwrap_or_default()),
            _ => format!("lotsize would have cost {amount} more than {rule}{}", share.unwrap_or_default()),
        }
    }

    /// The result for a terminal.
    pub fn text(&self, colour: bool) -> String {
        let mut screen = TerminalText::new(colour);
        screen.styled_line(&self.headline(), if self.has_won() { GOOD } else { DOUBTFUL });
        screen.line(&self.scope());
        screen.list(CAUTIONS_TITLE, DOUBTFUL, &self.warnings.cautions);
        screen.table(&self.table());
        screen.list(SETTINGS_TITLE, HEADING, &self.settings());
        screen.list(REMARKS_TITLE, HEADING, &self.warnings.remarks);
        screen.finish()
    }

    /// The better simple rule, and how much more it cost than planning did.
    fn lead(&self) -> Option<(Policy, f64)> {
        let rules = [Policy::MinMax, Policy::TopUp].into_iter().filter_map(|rule| self.replay.policy(rule));
        let best = rules.min_by(|first, second| first.total().total_cmp(&second.total()))?;
        Some((best.policy(), best.total() - self.replay.policy(Policy::Lotsize)?.total()))
    }

    fn has_won(&self) -> bool {
        self.lead().is_some_and(|(_, lead)| lead > 0.0)
    }

    fn currency(&self) -> Option<&'a str> {
        self.context?.currency()
    }

    fn first_label(&self) -> Option<&'a str> {
        Some(self.context?.history_labels()?.get(self.replay.from())?)
    }

    /// What was replayed.
    fn scope(&self) -> String {
        let replay = self.replay;
        let first = self.first_label().map_or_else(|| format!("period {}", replay.from() + 1), String::from);
        let (periods, products) = (count(replay.periods(), "period"), count(replay.items(), "product"));
        format!("{periods} from {first}, {products}, a demand of {} units.", rough(replay.demand()))
    }

    /// A column for each policy. A kind of cost that none has is left out.
    fn table(&self) -> Table {
        let policies = self.replay.policies();
        let has_any = |figure: &&Figure| policies.iter().any(|result| (figure.value)(result) != 0.0);
        let rows: Vec<&Figure> = COSTS.iter().filter(has_any).chain(&RESULTS).collect();
        let mut table = Table::new(in_currency("Cost, service and stock", self.currency()))
            .column("", &rows, |figure| Cell::text(figure.name))
            .note(Some(AVOIDABLE.into()))
            .note(policies.iter().any(|result| result.stock_change() != 0.0).then(|| STOCK_CHANGE.into()));
        let cells = |result| rows.iter().map(|figure| (figure.cell)((figure.value)(result))).collect();
        table.columns.extend(policies.iter().map(|result| Column::new(result.policy().to_string(), cells(result))));
        table
    }

    fn settings(&self) -> Vec<String> {
        let with_setting = self.replay.policies().iter().filter(|result| !result.setting().is_empty());
        with_setting.map(|result| format!("{}: {}", result.policy(), result.setting())).collect()
    }
}

const SETTINGS_TITLE: &str = "How each policy was set";

impl fmt::Display for ReplayReport<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.text(false).trim_end())
    }
}
